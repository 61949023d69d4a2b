"""Rows and cells as a file holds them, and what a written number looks like."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeVar

from clutchcalc.tables import faults
from clutchcalc.tables.headings import is_unit
from clutchcalc.tables.options import DecimalMark

MAX_ROWS = 1_048_576
MAX_COLUMNS = 256
MAX_CELLS = 6_000_000
_MAX_NUMBER_LENGTH = 64
_SAMPLE = 500

T = TypeVar("T")
Cell = str | float
"""Trimmed text, or a number that a workbook stored as one."""

_NUMBER = re.compile(r"([+-]?)([.,]?\d+(?:[.,' ]\d+)*[.,]?)([eE][+-]?\d+)? ?(.*)", re.ASCII)
_WRITTEN_WITH: dict[DecimalMark, re.Pattern[str]] = {
    "point": re.compile(r"(?:\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\1\d{3})*)(?:\.\d*)?"),
    "comma": re.compile(r"(?:\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\1\d{3})*)(?:,\d*)?"),
}
_LOOKALIKES = str.maketrans("−–’\u00a0\u202f\u2009", "--'   ") | {
    code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFF01, 0xFF5F)
}
_RULE = re.compile(r"```.*|[-=_:+| ]{3,}")


class Row(NamedTuple):
    """`number` counts from 1, as an editor or a spreadsheet shows it."""

    number: int
    cells: Sequence[Cell]

    def cell(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""


class Written(NamedTuple):
    """A number as text. `marks` are the decimal marks that it can be read with: both for "12" and for "1,234"."""

    sign: str
    digits: str
    exponent: str
    unit: str
    marks: tuple[DecimalMark, ...]

    def value(self, mark: DecimalMark) -> float:
        digits = self.digits.replace("," if mark == "point" else ".", "").replace(" ", "").replace("'", "")
        return float(self.sign + digits.replace(",", ".") + self.exponent)


def written(text: str) -> Written | None:
    """The number in a cell, with any unit after it. None if the cell holds anything else.

    >>> written("1 234,5 Nm").value("comma"), written("1,234").marks, written("1.2.3"), written("5 or 6")
    (1234.5, ('point', 'comma'), None, None)
    """
    if len(text) > _MAX_NUMBER_LENGTH:
        return None
    match = _NUMBER.fullmatch(text if text.isascii() else text.translate(_LOOKALIKES))
    if match is None:
        return None
    sign, digits, exponent, unit = match.groups("")
    marks = tuple([mark for mark, pattern in _WRITTEN_WITH.items() if pattern.fullmatch(digits)])
    return Written(sign, digits, exponent, unit, marks) if marks and (not unit or is_unit(unit)) else None


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or written(cell) is not None


def gather(rows: Iterable[Row]) -> list[Row]:
    """The rows that hold something other than a ruled line, within the limits of size."""
    kept, cells = [], 0
    for row in rows:
        cells += len(row.cells)
        if row.number > MAX_ROWS or cells > MAX_CELLS:
            raise faults.too_large(
                f"At row {row.number} the table passes {MAX_ROWS} rows or {MAX_CELLS} cells. "
                "Keep only the rows and columns that you need."
            )
        if len(row.cells) > MAX_COLUMNS:
            if any(cell != "" for cell in row.cells[MAX_COLUMNS:]):
                raise faults.too_large(f"Row {row.number} has over {MAX_COLUMNS} columns. Put one reading in a row.")
            row = Row(row.number, row.cells[:MAX_COLUMNS])
        for cell in row.cells:
            if not isinstance(cell, str) or (cell and not _RULE.fullmatch(cell)):
                kept.append(row)
                break
    return kept


def sample(items: Sequence[T]) -> Sequence[T]:
    """A few hundred items, evenly spread: enough to tell a table's shape by."""
    return items[:: len(items) // _SAMPLE + 1]
