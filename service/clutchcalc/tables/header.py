"""Finding a table's names and units among the titles, export details and channel details above its readings."""

import re
from itertools import groupby
from typing import NamedTuple

from clutchcalc.tables import faults, vocabulary
from clutchcalc.tables.cells import NO_ROW, Row, is_number
from clutchcalc.tables.headings import is_unit

MAX_ROWS_ABOVE = 1000
_MISTYPED_NUMBER = re.compile(r"^\W{0,2}\d|\d[.,]\d|^(#[^ ]+[!?]|#?n/?a|nan|-?inf(inity)?|null|none|err(or)?)$", re.I)
_NO_UNIT_OR_BRACKETED = re.compile(r"[-–—]+|\(.*\)|\[.*\]")
_LONG_WORD = re.compile(r"[^\W\d_]{4}")
_STARTS_AS_NUMBER = re.compile(r"[-+]?\d")
_STEADY_RUN = 3


class Header(NamedTuple):
    """The row of names, the row of units, and the index of the first row of the table's body."""

    names: Row
    units: Row
    start: int


def given_header(rows: list[Row], numeric: frozenset[int], number: int) -> Header:
    """The header in the row with this number, or none for 0."""
    if number == 0:
        return Header(NO_ROW, NO_ROW, 0)
    index = next((index for index, row in enumerate(rows) if row.number == number), None)
    if index is None:
        raise faults.unreadable(f"Row {number} is empty. Set header_row to the row of column names.", "header_row")
    if (found := find_header(rows, numeric)).names is rows[index]:
        return found
    below = rows[index + 1] if index + 1 < len(rows) else NO_ROW
    if _is_words(below, numeric) and _is_units(below):
        return Header(rows[index], below, index + 2)
    return Header(rows[index], NO_ROW, index + 1)


def find_header(rows: list[Row], numeric: frozenset[int]) -> Header:
    """`numeric` holds the indices of the columns in which a typical row has numbers."""
    top = rows[: MAX_ROWS_ABOVE + _STEADY_RUN]
    markers = [index for index, row in enumerate(top) if vocabulary.DATA_MARKER.fullmatch(str(row.filled[0]))]
    after = markers[:2][-1] + 1 if markers else 0
    if listed := _listed_properties(top, numeric, after):
        return listed
    header = _with_channel_details(top, numeric, after) or _above_readings(top, numeric, after)
    width = max(len(row.cells) for row in top[header.start :][:_STEADY_RUN] or top)
    above = top[: header.start]
    names = header.names
    if not names.cells or len(names.filled) > width:
        labelled = _labelled(above, vocabulary.NAME_LABEL, numeric, width)
        names = labelled if labelled.cells and names.number in (0, labelled.number) else names
    units = header.units if header.units.cells else _labelled(above, vocabulary.UNIT_LABEL, numeric, width)
    return Header(names, units, header.start)


def _above_readings(rows: list[Row], numeric: frozenset[int], after: int) -> Header:
    """The usual case: the last row of words above the first reading, or the last two."""
    first = next((index for index in range(after, len(rows)) if _is_readings(rows[index], numeric)), after)
    last = next((index for index in reversed(range(after, first)) if _is_words(rows[index], numeric)), None)
    if last is None:
        return Header(NO_ROW, NO_ROW, after)
    row = rows[last]
    above = rows[last - 1] if last > after and _is_words(rows[last - 1], numeric) else NO_ROW
    if vocabulary.UNIT_LABEL.match(str(row.filled[0])) and not _names_a_torque(row):
        row, last = (above, last) if len(above.filled) >= len(numeric) else (NO_ROW, last)
        return Header(row, NO_ROW, last + 1)
    if _is_units(row) and len(above.filled) >= len(row.filled):
        return Header(above, row, last + 1)
    if above.cells and vocabulary.UNIT_LABEL.match(str(above.filled[0])):
        above = NO_ROW
    if _is_units(above) and len(above.filled) > 1 and not _is_units(row):
        return Header(row, above, last + 1)
    if len(numeric) > 1 and len(row.filled) == 1 and len(above.filled) > 1:
        return Header(above, NO_ROW, last)
    if len(numeric) > 1 and (len(row.cells) == 1 or (len(row.filled) == 1 and row.cell(0) != "")):
        return Header(NO_ROW, NO_ROW, last + 1)
    return Header(row, NO_ROW, last + 1)


def _with_channel_details(rows: list[Row], numeric: frozenset[int], after: int) -> Header | None:
    """Names and units, and then a block of details for each channel, as catman and DIAdem write them."""
    start = _steady_start(rows, numeric, after)
    for index in range(after + 1, start - 1):
        names, units, details = rows[index - 1], rows[index], rows[index + 1 : start]
        stated = sum(is_unit(str(units.cell(column))) for column in numeric)
        if 2 * stated >= len(numeric) and _is_units(units) and _is_words(units, numeric) and _is_words(names, numeric):
            end = max((place for place, row in enumerate(details, 1) if _is_detail(row, numeric)), default=0)
            named = all(names.cell(column) != "" for column in numeric) and not _is_detail(names, numeric, "[=:]")
            if named and end and not _names_a_torque(details[end - 1], plain=True):
                return Header(names, units, index + 1 + end)
    return None


def _listed_properties(rows: list[Row], numeric: frozenset[int], after: int) -> Header | None:
    """No header, but a list of each channel's properties, as TwinCAT writes it: `Name  Torque` down to `Offset  0`."""
    start = _steady_start(rows, numeric, after)
    above = rows[after:start]
    if 0 not in numeric or len(above) < 3 or not _LONG_WORD.match(str(above[-1].cell(0))):
        return None
    if not (vocabulary.UNIT_LABEL.match(str(above[-1].cell(0))) or _STARTS_AS_NUMBER.match(str(above[-1].cell(1)))):
        return None

    def values(label: re.Pattern[str]) -> Row:
        row = next((row for row in reversed(above) if label.fullmatch(str(row.cell(0))) and row.cell(1)), NO_ROW)
        return Row(row.number, ["" if cell == row.cell(0) else cell for cell in row.cells])

    names = values(vocabulary.NAME_LABEL)
    below = [row for row in above if row.number > names.number]
    if not names.cells or len(below) < 2 or any(is_number(row.cell(0)) for row in below) or is_number(names.cell(1)):
        return None
    # A first reading that is mistyped ends no list: it stands under a header, and is kept to be refused.
    if _names_a_torque(below[-2]) and not vocabulary.UNIT_LABEL.match(str(below[-2].cell(0))):
        return None
    return Header(names, values(vocabulary.UNIT_LABEL), start)


def _steady_start(rows: list[Row], numeric: frozenset[int], after: int) -> int:
    """The index at which the first unbroken run of several readings begins, or else the last run."""
    start = index = after
    for readings, run in groupby(rows[after:], lambda row: _is_readings(row, numeric)):
        length = len(list(run))
        if readings:
            start = index
            if length >= _STEADY_RUN:
                break
        index += length
    return start


def _labelled(rows: list[Row], label: re.Pattern[str], numeric: frozenset[int], width: int) -> Row:
    """A row such as `Y_Unit_Label  N  Nm`, with its values over their columns and without its label."""
    for row in reversed(rows):
        if label.fullmatch(first := str(row.cell(0))) and not any(map(is_number, row.filled)):
            if first.casefold().startswith("y_") or 0 not in numeric:
                return Row(row.number, ["", *row.cells[1:]])
            if len(row.filled) > 2:
                return Row(row.number, row.cells[1:] if len(row.filled) > width else ["", *row.cells[1:]])
    return NO_ROW


def _is_words(row: Row, numeric: frozenset[int]) -> bool:
    """Whether a row can be a header or a note. A mistyped reading cannot, or it would be lost without a word."""
    if any(map(is_number, row.cells)):
        return False
    texts = [str(cell) for index in numeric if (cell := row.cell(index)) != ""]
    mistyped = [text for text in texts if _MISTYPED_NUMBER.search(text)]
    worded = len(mistyped) < len(texts) and all(_LONG_WORD.search(text) or is_unit(text) for text in mistyped)
    worded = worded or all(len(_LONG_WORD.findall(text)) > 1 or text.count(" ") > 3 for text in mistyped)
    return worded or _names_a_torque(row) or vocabulary.UNIT_LABEL.match(mistyped[0]) is not None


def _is_detail(row: Row, numeric: frozenset[int], mark: str = r"[=:]|[^\W\d_]{4}|\d[./-]\d+[./-]\d") -> bool:
    """Whether each channel has words or a date here, as in "dt = 20 ms" or "Serial No. 12"."""
    texts = [cell for index in numeric if (cell := row.cell(index)) != ""]
    return bool(texts) and all(isinstance(text, str) and text[0] != "#" and re.search(mark, text) for text in texts)


def _names_a_torque(row: Row, *, plain: bool = False) -> bool:
    """With `plain`, the name must be short, as a heading is and a sensor's description is not."""
    texts = [str(cell).casefold() for cell in row.filled if not plain or len(str(cell).split()) <= 2]
    return any(stem in text and "unit" not in text for text in texts for stem in vocabulary.TORQUE)


def _is_readings(row: Row, numeric: frozenset[int]) -> bool:
    filled = [cell for index in numeric if (cell := row.cell(index)) != ""]
    return len(filled) >= min(2, len(numeric)) and all(map(is_number, filled))


def _is_units(row: Row) -> bool:
    texts = [str(cell) for cell in row.filled]
    units = [text for text in texts if is_unit(text) or _NO_UNIT_OR_BRACKETED.fullmatch(text)]
    return (
        bool(units)
        and all(text in units or len(text) <= 8 or not _LONG_WORD.search(text) for text in texts)
        and not _names_a_torque(row)
    )
