"""Finding the table among a file's rows: below any title, under its header and units, and above any footnote."""

import re
from collections import Counter
from dataclasses import replace

from clutchcalc.calculations.core.units import UNITS
from clutchcalc.tables import delimited, faults, serial_logs, summaries, workbook
from clutchcalc.tables.cells import Cell, Row, is_number, sample, shown
from clutchcalc.tables.decoding import decode
from clutchcalc.tables.header import MAX_ROWS_ABOVE, Header, find_header, given_header
from clutchcalc.tables.headings import is_unit, mentioned_factors
from clutchcalc.tables.options import TableOptions
from clutchcalc.tables.table import Column, Ledger, Table
from clutchcalc.tables.vocabulary import EXTREME, UNIT_LABEL

_MAX_HEADING = 150
_MAX_ROWS_BESIDE = 40
_LABVIEW = re.compile(r"\s*LabVIEW Measurement([\t,])")


def read_rows(data: bytes, options: TableOptions) -> Table:
    """Every row of a text file or of a workbook's sheet, with no columns yet. The bytes tell which it is."""
    if kind := workbook.format_of(data):
        sheet = workbook.open_sheet(data, options.sheet)
        table = Table([], sheet.rows, [], "", options.decimal_mark, sheet.warnings, Ledger(kind, sheet.title))
    else:
        text = decode(data, options.encoding)
        if options.delimiter is None and (labview := _LABVIEW.match(text)):
            options = options.model_copy(update={"delimiter": delimited.NAMES[labview[1]]})
        if options.decimal_mark is None and (mark := re.search(r"^Decimal_Separator[\t,]([.,])", text[:1000], re.M)):
            options = options.model_copy(update={"decimal_mark": "point" if mark[1] == "." else "comma"})
        rows, delimiter = delimited.split(text, options)
        table = Table([], rows, [], delimiter, options.decimal_mark)
    if skipped := options.skipped():
        table.leave_out([row for row in table.rows if any(row.number in span for span in skipped)], "set in skip_rows")
    return table


def read_table(data: bytes, options: TableOptions) -> Table:
    """The table of readings in a text file or a workbook. Raises `Refusal`."""
    table = read_rows(data, options)
    numeric = _usual_number_columns(table.rows)
    _take_details_from_header(table, numeric)
    if options.header_row is None:
        header = find_header(table.rows, numeric)
    else:
        header = given_header(table.rows, numeric, options.header_row)
    take_header(table, header)
    _leave_out_repeated_headers(table, header)
    table.leave_out(summaries.labelled(table.rows, numeric), summaries.REASON)
    _leave_out_notes(table, numeric)
    if not table.rows:
        detail = "There are no numbers below the header. Set header_row to a row above them."
        raise faults.unreadable(detail, "header_row")
    if table.delimiter in (",", " "):
        _check_widths(header.names, table.rows, table.delimiter)
    table.columns.extend(columns_of(header, table.rows))
    _join_unit_columns(table)
    _take_details_from_beside(table)
    table.remarks.extend(_remarks(table))
    return table


def take_header(table: Table, header: Header) -> None:
    """Leave only the rows below the header in the table."""
    table.ledger.header_row, table.ledger.unit_row = header.names.number, header.units.number
    above = [
        row for row in table.rows[: header.start] if row.number not in (0, header.names.number, header.units.number)
    ]
    table.ledger.rows_left_out += [(row, "a title or details above the table") for row in above]
    del table.rows[: header.start]


def columns_of(header: Header, body: list[Row]) -> list[Column]:
    columns: list[Column] = []
    rows = sample(body)
    for index in range(max(len(row.cells) for row in (header.names, *rows))):
        cells = [cell for row in rows if (cell := row.cell(index)) != ""]
        cells = cells or [cell for row in body[:_MAX_ROWS_BESIDE] if (cell := row.cell(index)) != ""]
        name, unit = _heading(header.names.cell(index)), _heading(header.units.cell(index)).strip("()[]-–— ")
        if body and not cells and columns and is_unit(name) and not columns[-1].has_unit:
            columns[-1] = replace(columns[-1], unit=name.strip("()[]"))  # A comma has split a heading such as "M, %".
        elif name or cells:
            columns.append(Column(index, name, unit, bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells)))
    return columns


def _number_columns(row: Row) -> frozenset[int]:
    """Where a row has numbers, up to any label of a summary that stands beside the table."""
    found: list[int] = []
    for index, cell in enumerate(row.cells):
        if is_number(cell):
            found.append(index)
        elif (
            found
            and cell != ""
            and (row.cell(index - 1) == "" or summaries.is_label(cell) or summaries.is_label(cell, EXTREME))
        ):
            break
    return frozenset(found)


def _usual_number_columns(rows: list[Row]) -> frozenset[int]:
    """Where a typical row has numbers. Fuller and lower rows count for more, to outvote notes such as `Speed, 1500`."""
    markers = [index for index, row in enumerate(rows[:MAX_ROWS_ABOVE]) if "End_of_Header" in str(row.cell(0))]
    below = rows[markers[:2][-1] :] if markers else rows
    readings = (row for row in sample(below) if not summaries.is_label(row.filled[0]))
    shapes = Counter(filter(None, map(_number_columns, readings))) or Counter(
        filter(None, map(_number_columns, sample(rows)))
    )
    if not shapes:
        found = f"Row {rows[-1].number} starts {faults.quoted(rows[-1].cells[0])}." if rows else "It is empty."
        raise faults.unreadable(f"The file has no rows of numbers. {found} Give a table with one reading in each row.")
    return max(shapes, key=lambda shape: shapes[shape] * len(shape) ** 2)


def _take_details_from_header(table: Table, numeric: frozenset[int]) -> None:
    """Numbers that stand once to the right of the header, such as 0.02 under `Increment`, are notes and no columns."""
    width = max(numeric) + 1
    for index, (names, row, below) in enumerate(zip(table.rows[:20], table.rows[1:], table.rows[2:], strict=False)):
        details = [(name, cell) for name, cell in zip(names.cells[width:], row.cells[width:], strict=False) if name]
        if (
            details
            and all(is_number(cell) for _, cell in details)
            and not any(map(is_number, [*names.cells, *row.cells[:width]]))
            and all(row.cell(place) != "" and is_number(below.cell(place)) for place in numeric)
            and not any(below.cells[width:])
        ):
            table.remarks.extend((row.number, _heading(f"{name}: {shown(cell)}")) for name, cell in details)
            table.rows[index : index + 2] = [Row(item.number, item.cells[:width]) for item in (names, row)]
            return


def _take_details_from_beside(table: Table) -> None:
    """Columns with no heading that end near the top of a long table hold notes, such as `Vertical Units  V`."""
    top, rest = table.rows[:_MAX_ROWS_BESIDE], sample(table.rows[_MAX_ROWS_BESIDE:])
    beside = [
        item for item in table.columns if rest and not item.name and all(row.cell(item.index) == "" for row in rest)
    ]
    for row in top if beside else ():
        if cells := [cell for column in beside if (cell := row.cell(column.index)) != ""]:
            table.remarks.append((row.number, _as_remark(cells)))
    for column in beside:
        table.pass_over(column, "details beside the table")
        table.columns[table.columns.index(column)] = replace(column, numeric=False)


def _as_remark(cells: list[Cell]) -> str:
    return _heading(": ".join(shown(cell).rstrip(":") for cell in cells[:20]))


def _leave_out_repeated_headers(table: Table, header: Header) -> None:
    """A logger writes its header again each time that it is started."""
    repeats = {tuple(row.cells) for row in header[:2] if isinstance(row, Row) and row.cells}
    firsts = {cells[0] for cells in repeats}
    again = [row for row in table.rows if row.cells[0] in firsts and tuple(row.cells) in repeats]
    table.leave_out(again, "the header again")
    if again:
        message = (
            f"The header stands again in row {again[0].number}, and the rows below it are taken to go on with the same "
            "test. If they do not, add a column that names each series. If they do, set skip_rows."
        )
        table.doubt("header_repeated", message)


def _leave_out_notes(table: Table, numeric: frozenset[int]) -> None:
    """Text below the table, comments among its rows, and a log's other messages."""
    rows, log = table.rows, table.delimiter == serial_logs.LOG
    end = len(rows)
    while end > max(0, len(rows) - MAX_ROWS_ABOVE) and _is_footnote(rows[end - 1], numeric):
        end -= 1
    notes = [row for row in rows[:end] if str(row.cells[0])[:2] in ("# ", "//") or (log and _is_message(row, numeric))]
    if notes := notes + rows[end:]:
        table.leave_out(notes, "text that is no reading")
        table.doubt(
            "rows_skipped",
            f"{'Row' if len(notes) == 1 else 'Rows'} {faults.listed(row.number for row in notes)} of the file, such as "
            f"{faults.quoted(notes[0].text)}, held text and no reading. Check that no reading is missing, then remove "
            "the text or set skip_rows.",
        )


def _is_footnote(row: Row, numeric: frozenset[int]) -> bool:
    """In a table of one column a single word may be a reading that failed, so a footnote there has several."""
    text = str(row.filled[0]).lstrip("#*=~-<[ ")
    if any(map(is_number, row.filled)) or not text[:1].isalpha():
        return False
    if len(row.filled) > 1:
        return UNIT_LABEL.match(text) is not None or text.endswith(":")
    return len(numeric) > 1 or (
        " " in text and (not re.search(r"\d[.,]\d", text) or summaries.is_label(text.partition(":")[0]))
    )


def _is_message(row: Row, numeric: frozenset[int]) -> bool:
    """A log's line of another shape. One that holds a torque may be a damaged reading, and is kept to be refused."""
    text = str(row.cells[0])
    return len(row.cells) == 1 and not is_number(text) and not mentioned_factors(text, UNITS["nm"])


def _check_widths(names: Row, body: list[Row], delimiter: str) -> None:
    """A comma or a space inside a number splits it in two, and moves every cell after it."""
    usual = Counter(len(row.cells) for row in sample(body)).most_common(1)[0][0]
    width = len(names.cells) or usual
    pointed = any("." in str(cell) for row in sample(body) for cell in row.cells)
    if delimiter == " " and width < usual:
        width += sum(is_unit(str(cell)) for cell in body[0].cells)
    for row in body:
        count = len(row.cells)
        spilt = count > width and (any(row.cells[width:]) or not (pointed and count == usual))
        if spilt and pointed and delimiter == "," and not is_number(row.cells[width]) and any(row.cells[width:]):
            continue
        if spilt or (delimiter == " " and count != width):
            hint = "Separate the cells with semicolons or tabs."
            if delimiter == ",":
                hint += " If a decimal comma has split a number, you may also write it with a point."
            other = f"the header in row {names.number} has" if names.cells else "most rows have"
            raise faults.invalid_cell(f"Row {row.number} has {count} cells, but {other} {width}. {hint}")


def _heading(cell: Cell) -> str:
    """One printable line. A long one loses its middle, since its unit is at the end."""
    text = " ".join(shown(cell).lstrip("#").split()) or shown(cell)
    if len(text) > _MAX_HEADING:
        text = f"{text[: _MAX_HEADING // 2]}…{text[-_MAX_HEADING // 2 :]}"
    return "".join(filter(str.isprintable, text))


def _join_unit_columns(table: Table) -> None:
    """A column that holds only units gives them to the numbers on its left."""
    for place, (left, column) in enumerate(zip(table.columns, table.columns[1:], strict=False)):
        if not left.numeric or column.numeric or (column.name and not UNIT_LABEL.fullmatch(column.name)):
            continue
        units = {str(row.cell(column.index)) for row in table.rows}
        if "" in units or len(units) > 20 or not all(map(is_unit, units)):
            continue
        table.pass_over(column, f"the unit of column {left.index + 1}")
        if len(units) == 1:
            table.columns[place] = replace(left, unit=" ".join(filter(None, [left.unit, *(units - {left.unit})])))
            continue
        for index, row in enumerate(table.rows):
            cells = list(row.cells)
            cells[left.index] = f"{shown(cells[left.index])} {cells[column.index]}"
            table.rows[index] = Row(row.number, cells)


def _remarks(table: Table) -> list[tuple[int, str]]:
    """Titles and notes, each row as one text, and any text beside the numbers that holds a unit."""
    rows = [row for row, reason in table.ledger.rows_left_out if reason != summaries.REASON][-MAX_ROWS_ABOVE:]
    texts = {_as_remark(row.filled): row.number for row in rows}
    for column in table.columns:
        if column.index not in table.ledger.reasons:
            searched = table.rows[:_MAX_ROWS_BESIDE] if column.numeric else table.rows
            cells = {str(row.cell(column.index)): row.number for row in reversed(searched)}
            words = [(text, number) for text, number in cells.items() if not column.numeric or is_unit(text)]
            texts |= {_heading(text): number for text, number in words[-100:] if text}
            texts |= {column.name: table.ledger.header_row} if "=" in column.name else {}
    return [(number, text) for text, number in texts.items()][-MAX_ROWS_ABOVE:]
