"""Tables as people save them, turned into requests. What cannot be read for certain is refused, with its row.

A file passes through `decoding` and `delimited`, or through `workbook`, to become rows. `layout` finds the header and
the columns among them, and `values` reads a column's numbers. `trips`, `runs` and `tracks` know what the columns mean.
"""
