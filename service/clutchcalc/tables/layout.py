"""Finding the table among a file's rows: below any title, under its header and units, and above any footnote."""

import re
from collections import Counter

from clutchcalc.tables import delimited, faults, workbook
from clutchcalc.tables.cells import Cell, Row, is_number, sample
from clutchcalc.tables.decoding import decode
from clutchcalc.tables.headings import is_unit
from clutchcalc.tables.options import TableOptions
from clutchcalc.tables.table import Column, Table

MAX_ROWS_ABOVE = 1000
_MAX_HEADING = 150
_MISTYPED_NUMBER = re.compile(r"^\W{0,2}\d|\d[.,]\d|^(#[^ ]+[!?]|#?n/?a|nan|-?inf(inity)?|null|none|err(or)?)$", re.I)
_SUMMARY = re.compile(
    r"(mean|average|avg|total|sum|median|std ?dev|mittelwert|summe|середнє|среднее|сума|сумма|разом|итого)\b.{0,20}",
    re.IGNORECASE,
)
_NO_UNIT_OR_BRACKETED = re.compile(r"[-–—]+|\(.*\)|\[.*\]")
_NO_ROW = Row(0, [])


def read_table(data: bytes, options: TableOptions) -> Table:
    """The table in a delimited text file or an .xlsx workbook. The bytes tell which it is. Raises `Refusal`."""
    if data.startswith(workbook.SIGNATURE):
        (rows, doubts), delimiter = workbook.read_sheet(data, options.sheet), ""
    else:
        (rows, delimiter), doubts = delimited.split(decode(data, options.encoding), options), []
    numeric = _usual_number_columns(rows)
    if options.header_row is None:
        names, units, start = _find_header(rows, numeric)
    else:
        names, units, start = _given_header(rows, numeric, options.header_row)
    body, footnotes = _without_footnotes(rows[start:], numeric)
    if not body:
        raise faults.unreadable(
            "There are no numbers below the header. Set header_row to a row above them.", "header_row"
        )
    if delimiter in (",", " "):
        _check_widths(names, body, delimiter)
    columns = _columns(names, units, body)
    around = [row for row in rows[:start] if row not in (names, units)] + footnotes
    table = Table(columns, body, _remarks(around, names, body, columns), delimiter, options.decimal_mark, doubts)
    if footnotes:
        table.doubt(
            "rows_skipped",
            f"From row {footnotes[0].number} on there is only text, which is no part of the table. Remove it.",
        )
    _check_no_summary(body, columns[0])
    return table


def _number_columns(row: Row) -> frozenset[int]:
    return frozenset(index for index, cell in enumerate(row.cells) if is_number(cell))


def _usual_number_columns(rows: list[Row]) -> frozenset[int]:
    """Where a typical row has numbers. Fuller rows count for more, to outvote notes such as `Speed, 1500`."""
    shapes = Counter(filter(None, map(_number_columns, sample(rows))))
    if not shapes:
        found = f"Row {rows[-1].number} starts {faults.quoted(rows[-1].cells[0])}." if rows else "It is empty."
        raise faults.unreadable(f"The file has no rows of numbers. {found} Give a table with one reading in each row.")
    return max(shapes, key=lambda shape: shapes[shape] * len(shape) ** 2)


def _is_words(row: Row, numeric: frozenset[int]) -> bool:
    """Whether a row can be a header or a note. A mistyped reading cannot, or it would be lost without a word."""
    return not _number_columns(row) and not any(_MISTYPED_NUMBER.search(str(row.cell(index))) for index in numeric)


def _is_readings(row: Row, numeric: frozenset[int]) -> bool:
    filled = [cell for index in numeric if (cell := row.cell(index)) != ""]
    return len(filled) >= min(2, len(numeric)) and all(map(is_number, filled))


def _is_units(row: Row) -> bool:
    texts = [str(cell) for cell in row.cells if cell != ""]
    units = [text for text in texts if (is_unit(text) and text != "M") or _NO_UNIT_OR_BRACKETED.fullmatch(text)]
    return bool(units) and all(text in units or len(text) <= 8 for text in texts)


def _find_header(rows: list[Row], numeric: frozenset[int]) -> tuple[Row, Row, int]:
    """The row of names, the row of units, and the index of the first row below them."""
    first = next((index for index, row in enumerate(rows[:MAX_ROWS_ABOVE]) if _is_readings(row, numeric)), 0)
    last = next((index for index in reversed(range(first)) if _is_words(rows[index], numeric)), None)
    if last is None:
        return _NO_ROW, _NO_ROW, 0
    row = rows[last]
    above = rows[last - 1] if last and _is_words(rows[last - 1], numeric) else _NO_ROW
    if _is_units(row) and _filled(above) >= _filled(row):
        return above, row, last + 1
    if len(numeric) > 1 and _filled(row) == 1 and _filled(above) > 1:
        return above, _NO_ROW, last
    if len(numeric) > 1 and len(row.cells) == 1:
        return _NO_ROW, _NO_ROW, last + 1
    return row, _NO_ROW, last + 1


def _given_header(rows: list[Row], numeric: frozenset[int], number: int) -> tuple[Row, Row, int]:
    if number == 0:
        return _NO_ROW, _NO_ROW, 0
    index = next((index for index, row in enumerate(rows) if row.number == number), None)
    if index is None:
        raise faults.unreadable(f"Row {number} is empty. Set header_row to the row of column names.", "header_row")
    below = rows[index + 1] if index + 1 < len(rows) else _NO_ROW
    if _is_words(below, numeric) and _is_units(below):
        return rows[index], below, index + 2
    return rows[index], _NO_ROW, index + 1


def _filled(row: Row) -> int:
    return sum(cell != "" for cell in row.cells)


def _without_footnotes(rows: list[Row], numeric: frozenset[int]) -> tuple[list[Row], list[Row]]:
    end = len(rows)
    while end > max(0, len(rows) - MAX_ROWS_ABOVE) and len(numeric) > 1 and _is_footnote(rows[end - 1]):
        end -= 1
    return rows[:end], rows[end:]


def _is_footnote(row: Row) -> bool:
    return _filled(row) == 1 and any(str(cell).lstrip("#* ")[:1].isalpha() for cell in row.cells)


def _check_widths(names: Row, body: list[Row], delimiter: str) -> None:
    """A comma or a space inside a number splits it in two, and moves every cell after it."""
    usual = Counter(len(row.cells) for row in sample(body)).most_common(1)[0][0]
    width = len(names.cells) or usual
    pointed = any("." in str(cell) for row in sample(body) for cell in row.cells)
    for row in body:
        count = len(row.cells)
        spilt = count > width and (any(row.cells[width:]) or not (pointed and count == usual))
        if spilt or (delimiter == " " and count != width):
            mend = "Separate the cells with semicolons or tabs."
            if delimiter == ",":
                mend += " If a decimal comma has split a number, a decimal point also mends it."
            other = f"the header in row {names.number} has" if names.cells else "most rows have"
            raise faults.invalid_cell(f"Row {row.number} has {count} cells, but {other} {width}. {mend}")


def _columns(names: Row, units: Row, body: list[Row]) -> list[Column]:
    columns = []
    for index in range(max(len(row.cells) for row in (names, *sample(body)))):
        cells = [cell for row in sample(body) if (cell := row.cell(index)) != ""]
        name, unit = _heading(names.cell(index)), _heading(units.cell(index)).strip("()[]-–— ")
        if name or cells:
            columns.append(
                Column(index, name, unit, numeric=bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells))
            )
    return columns


def _heading(cell: Cell) -> str:
    """One printable line. A long one loses its middle, since its unit is at the end."""
    text = " ".join(str(cell).lstrip("#").split()) or str(cell)
    if len(text) > _MAX_HEADING:
        text = f"{text[: _MAX_HEADING // 2]}…{text[-_MAX_HEADING // 2 :]}"
    return "".join(filter(str.isprintable, text))


def _remarks(around: list[Row], names: Row, body: list[Row], columns: list[Column]) -> list[tuple[int, str]]:
    """Titles and notes, and any cell beside the numbers that is just a unit."""
    texts = {_heading(cell): row.number for row in around for cell in row.cells if isinstance(cell, str) and cell}
    beside = {column.index for column in columns if not column.numeric}
    rows = reversed([names, *body]) if beside else ()
    cells = {str(cell): row.number for row in rows for index, cell in enumerate(row.cells) if index in beside}
    texts |= {text: number for text, number in list(cells.items())[-MAX_ROWS_ABOVE:] if text and is_unit(text)}
    return [(number, text) for text, number in texts.items()][-MAX_ROWS_ABOVE:]


def _check_no_summary(body: list[Row], first: Column) -> None:
    for row in body:
        if isinstance(label := row.cell(first.index), str) and _SUMMARY.fullmatch(label):
            raise faults.invalid_cell(f"Row {row.number} is a summary, {faults.quoted(label)}. Remove it.")
