"""Reports to sign, and the pictures in them.

`compose` turns a result into a `Document`, which `html` and `pdf` lay out. Only `title_block` and `render` are light
enough to import at start-up: the rest bring in Matplotlib or ReportLab.
"""
