"""Rows and cells as a file holds them, and what a written number looks like."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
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

NOT_CALCULATED = "#NOT_CALCULATED!"
"""Stands for a formula that was saved without its value, so that every reader refuses it as it does an error."""
RECALCULATE = "was never calculated. Open the workbook in a spreadsheet, recalculate it and save it"

_NUMBER = re.compile(r"(?:([+-]) {0,6})?([.,]?\d+(?:[.,' ]\d+)*[.,]?)([eE][+-]?\d+)? ?(.*)", re.ASCII)
_WRITTEN_WITH: dict[DecimalMark, re.Pattern[str]] = {
    "point": re.compile(r"(?:\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\1\d{3})*)(?:\.\d*)?"),
    "comma": re.compile(r"(?:\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\1\d{3})*)(?:,\d*)?"),
}
_LOOKALIKES = str.maketrans("−–’\u00a0\u202f\u2009", "--'   ") | {
    code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFF01, 0xFF5F)
}
_RULE = re.compile(r"```.*|[-=_:+|*~ ]{3,}")


class Formatted(float):
    """A workbook's number with a format of its own, such as a part number that shows leading zeros."""

    number_format: str = "General"

    @property
    def shown(self) -> str:
        zeros = set(self.number_format) == {"0"} and self.is_integer()
        return f"{self:0{len(self.number_format)}.0f}" if zeros else f"{self:.15g}"


class Stored(str):
    """A workbook's date or truth value. It reads as text, and keeps its value and format to be written again."""

    value: object = None
    number_format: str = "General"


def stored(value: object, number_format: str = "General") -> Cell:
    """A workbook's value as a cell. A unit that only the number format shows, as in `0.0 "kgf·cm"`, is kept."""
    if value is None or isinstance(value, str):
        return (value or "").strip()
    if isinstance(value, bool) or not isinstance(value, int | float):
        text = Stored(str(value).removesuffix(" 00:00:00"))
        text.value, text.number_format = value, number_format
        return text
    if number_format == "General":
        return float(value)
    if unit := _unit_in_format(number_format):
        text = Stored(f"{value:.15e} {unit}")
        text.value, text.number_format = value, number_format
        return text
    number = Formatted(value)
    number.number_format = number_format
    return number


@lru_cache(maxsize=256)
def _unit_in_format(number_format: str) -> str:
    literal = "".join(a or b for a, b in re.findall(r'"([^"]*)"|\\(.)', number_format.split(";")[0])).strip()
    return literal if literal and is_unit(literal) else ""


class Row(NamedTuple):
    """`number` counts from 1, as an editor or a spreadsheet shows it."""

    number: int
    cells: Sequence[Cell]

    def cell(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]

    @property
    def text(self) -> str:
        """How the row begins, for a message."""
        text = " ".join(map(shown, self.filled[:8]))
        return "".join(filter(str.isprintable, faults.shortened(text)))


NO_ROW = Row(0, ())


Span = tuple[int, int, int, int]
"""The numbers of a merged cell's first and last row, and the indices of its first and last column."""


class Sheet(NamedTuple):
    """A workbook's sheet, whose rows are read only when they are asked for."""

    title: str
    visible: bool
    rows: Callable[[], Iterable[Row]]


def shown(cell: Cell) -> str:
    """A cell as a spreadsheet shows it."""
    if isinstance(cell, Stored) and type(cell.value) in (int, float):
        return f"{cell.value:.15g} {cell.partition(' ')[2]}"
    return cell if isinstance(cell, str) else cell.shown if isinstance(cell, Formatted) else f"{cell:.15g}"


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
    if exponent and len(marks) == 2 and not digits.isdecimal():  # No mantissa has its thousands grouped.
        marks = ("comma",) if "," in digits else ("point",)
    return Written(sign, digits, exponent, unit, marks) if marks and (not unit or is_unit(unit)) else None


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or written(cell) is not None


def rough_value(cell: Cell) -> float | None:
    """A cell's number with no regard to its unit or its neighbours: enough to tell what kind of column it is in."""
    if not isinstance(cell, str):
        return cell
    item = written(cell)
    return item.value(item.marks[0]) if item else None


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


def unmerged(rows: list[Row], merged: Iterable[Span]) -> list[Row]:
    """The rows with a merged cell's value in each row and column that it covers and that holds something of its own.

    Words spread only down, and only among rows of numbers, so that titles and headings stand once.
    """
    if not (spans := list(merged)):
        return rows
    used = sorted({index for row in rows for index, cell in enumerate(row.cells) if cell != ""})
    numbers, rows, work = [row.number for row in rows], list(rows), 0
    for first_row, last_row, first_column, last_column in spans:
        places = range(bisect_left(numbers, first_row), bisect_right(numbers, last_row))
        if not places or numbers[places[0]] != first_row or (value := rows[places[0]].cell(first_column)) == "":
            continue
        is_value = is_number(value) or is_unit(str(value))
        if not (is_value or any(is_number(cell) for place in places[:2] for cell in rows[place].cells)):
            continue
        columns = [index for index in used if first_column <= index <= (last_column if is_value else first_column)]
        if (work := work + len(places) * len(used)) > 4 * MAX_CELLS:
            raise faults.too_large("The sheet has too many merged cells. Unmerge them.")
        for place in places:
            cells = [*rows[place].cells, *[""] * (columns[-1] + 1 - len(rows[place].cells))]
            rows[place] = Row(numbers[place], [value if index in columns else cell for index, cell in enumerate(cells)])
    return rows


def sample(items: Sequence[T]) -> Sequence[T]:
    """A few hundred items, evenly spread: enough to tell a table's shape by."""
    return items[:: len(items) // _SAMPLE + 1]
