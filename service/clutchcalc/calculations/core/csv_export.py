"""A result's table as CSV that a spreadsheet opens safely."""

import csv
import io

from clutchcalc.calculations.core.operation import Table

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def to_csv(table: Table) -> str:
    """RFC 4180 text. Numbers keep every digit, an absent one is an empty cell, and no text can become a formula."""
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(map(_cell, table))
    writer.writerows(map(_cell, row) for row in zip(*table.values(), strict=True))
    return out.getvalue()


def _cell(value: float | str | None) -> float | str | None:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, str) and (value.lstrip().startswith(_FORMULA_STARTS) or value.startswith(("\t", "\r"))):
        return "'" + value
    return value
