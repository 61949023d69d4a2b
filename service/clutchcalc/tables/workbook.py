"""From an .xlsx, .xls or .ods workbook to the rows of one sheet."""

import io
import re
import warnings
from collections.abc import Iterator
from functools import partial
from itertools import repeat
from typing import Any, NamedTuple

from clutchcalc.calculations.core.models import ResultWarning
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.parts.file_readings import FileFormat
from clutchcalc.tables import faults, open_document
from clutchcalc.tables.archives import (
    MAX_PACKING_RATIO,
    MAX_PARTS,
    MAX_SHEETS,
    MAX_TAGS,
    MAX_UNPACKED_BYTES,
    too_large,
    unpacked,
)
from clutchcalc.tables.cells import (
    MAX_CELLS,
    MAX_ROWS,
    NOT_CALCULATED,
    RECALCULATE,
    Cell,
    Row,
    Sheet,
    gather,
    is_number,
    sample,
    stored,
    unmerged,
)

__all__ = [
    "MAX_PACKING_RATIO",
    "MAX_PARTS",
    "MAX_SHEETS",
    "MAX_TAGS",
    "MAX_UNPACKED_BYTES",
    "SIGNATURE",
    "format_of",
    "open_sheet",
    "read_sheet",
]

SIGNATURE = b"PK\x03\x04"
_XLS_SIGNATURES = (b"\xd0\xcf\x11\xe0", b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00")
_FORMULA_WITHOUT_VALUE = re.compile(rb"(?:[/:]f>|[<:]f [^<>]*/>)\s*<(?:/|(?:\w+:)?v ?(?:/>|>(?:0|0\.0)?<))")
_RECALCULATE_ON_LOAD = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_ESCAPED = re.compile(r"_x(00[01][0-9A-F]|005F)_")


class OpenSheet(NamedTuple):
    title: str
    rows: list[Row]
    warnings: list[ResultWarning]


def format_of(data: bytes) -> FileFormat | None:
    """The kind of workbook that a file is, or None if it is no workbook."""
    if data.startswith(SIGNATURE):
        return (
            "ods" if b"opendocument.spreadsheet" in data[:200] or b"META-INF/manifest.xml" in data[-4000:] else "xlsx"
        )
    return "xls" if data.startswith(_XLS_SIGNATURES) else None


def open_sheet(data: bytes, wanted: str | None) -> OpenSheet:
    """The sheet that is `wanted`, or else the only one that holds a table. Raises `Refusal`."""
    kind = format_of(data)
    try:
        if kind == "xls":
            sheets = _xls_sheets(data)
        else:
            sheets = (open_document.sheets if kind == "ods" else _xlsx_sheets)(unpacked(data))
        if wanted is None:
            title, rows = _only_table(sheets)
        else:
            sheet = _named(sheets, wanted)
            title, rows = sheet.title, list(sheet.rows())
        return OpenSheet(title, rows, _uncalculated(rows))
    except Refusal:
        raise
    except Exception as error:  # A damaged file can make zipfile, openpyxl and xlrd raise almost anything.
        detail = (
            f"This is not an .{kind} workbook, or it is damaged or has a password. Save the table as .xlsx or .csv."
        )
        raise faults.unreadable(detail) from error


def read_sheet(data: bytes, wanted: str | None) -> tuple[list[Row], list[ResultWarning]]:
    """The rows and the warnings of `open_sheet`."""
    return open_sheet(data, wanted)[1:]


def _named(sheets: list[Sheet], wanted: str) -> Sheet:
    by_number = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
    choices = by_number | {sheet.title.strip().casefold(): sheet for sheet in sheets}
    if (sheet := choices.get(wanted.strip().casefold())) is None:
        titles = [sheet.title for sheet in sheets]
        detail = (
            f"There is no sheet {faults.quoted(wanted)}. The sheets are {faults.listed(map(faults.quoted, titles))}."
        )
        raise faults.unreadable(detail, "sheet", titles)
    return sheet


def _only_table(sheets: list[Sheet]) -> tuple[str, list[Row]]:
    visible, cells = {}, 0
    for sheet in sheets:
        if sheet.visible:
            visible[sheet.title] = rows = list(sheet.rows())
            if (cells := cells + sum(len(row.cells) for row in rows)) > MAX_CELLS:
                raise too_large("has too many cells")
    tables = [title for title, rows in visible.items() if sum(map(_is_readings, sample(rows))) > 1]
    tables = tables or [title for title, rows in visible.items() if any(any(map(is_number, row.cells)) for row in rows)]
    if len(tables) > 1:
        titles = faults.listed(map(faults.quoted, tables))
        raise faults.ambiguous("sheet", f"Several sheets hold numbers: {titles}. Set sheet to one of them.", tables)
    title = next(iter(tables or [title for title, rows in visible.items() if rows]), "")
    return title, visible.get(title, [])


def _is_readings(row: Row) -> bool:
    """A label with one number beside it is a note."""
    return sum(map(is_number, row.cells)) >= min(2, len(row.filled))


def _xlsx_sheets(plain: bytes) -> list[Sheet]:
    """openpyxl gives a workbook's values or its formulas, so one that may lack a value is opened twice."""
    from openpyxl import load_workbook

    def opened(*, values: bool) -> list[Any]:
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # They are about styles and extensions.
            return list(load_workbook(io.BytesIO(plain), read_only=True, data_only=values, keep_links=False).worksheets)

    sheets = opened(values=True)
    formulas = opened(values=False) if _FORMULA_WITHOUT_VALUE.search(plain) else [None] * len(sheets)
    # Libraries that cannot calculate save nothing or 0, and ask the spreadsheet to calculate when it opens the file.
    no_values = (None, 0) if _RECALCULATE_ON_LOAD.search(plain) else (None,)
    return [
        Sheet(sheet.title, sheet.sheet_state == "visible", partial(_xlsx_table, sheet, twin, no_values))
        for sheet, twin in zip(sheets, formulas, strict=True)
    ]


def _xlsx_table(sheet: Any, formulas: Any, no_values: tuple[int | None, ...]) -> list[Row]:
    from openpyxl.utils import range_boundaries

    with sheet._get_source() as source:  # A sheet that is read as a stream does not list its merged cells.
        merged: list[Any] = [range_boundaries(span.decode()) for span in _MERGED.findall(source.read())]
    rows = gather(_xlsx_rows(sheet, formulas, no_values))
    return unmerged(rows, ((top, bottom, left - 1, right - 1) for left, top, right, bottom in merged))


def _xlsx_rows(sheet: Any, formulas: Any, no_values: tuple[int | None, ...]) -> Iterator[Row]:
    for item in filter(None, (sheet, formulas)):
        item.reset_dimensions()  # Some programs state too small a size, and rows past it would be lost.
    twins = formulas.iter_rows() if formulas else repeat(())
    for number, (cells, twin) in enumerate(zip(sheet.iter_rows(), twins, strict=False), 1):
        values = [_xlsx_cell(cell) for cell in cells]
        for index, formula in enumerate(twin):
            if formula.data_type == "f" and cells[index].data_type == "n" and cells[index].value in no_values:
                values[index] = NOT_CALCULATED
        if cells or number > MAX_ROWS:
            yield Row(number, tuple(values))


def _xlsx_cell(cell: Any) -> Cell:
    if isinstance(cell.value, str):
        return stored(_ESCAPED.sub(lambda code: chr(int(code[1], 16)), cell.value))
    return "" if cell.value is None else stored(cell.value, cell.number_format)


def _uncalculated(rows: list[Row]) -> list[ResultWarning]:
    if (row := next((row for row in rows if NOT_CALCULATED in row.cells), None)) is None:
        return []
    return [ResultWarning(code="formulas_not_calculated", message=f"A formula in row {row.number} {RECALCULATE}.")]


def _xls_sheets(data: bytes) -> list[Sheet]:
    """Rows are kept ragged and sheets are loaded one at a time, so that a far cell costs no block of empty ones."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), ragged_rows=True, on_demand=True, formatting_info=True
    )
    if book.nsheets > MAX_SHEETS:
        raise too_large("has too many sheets")
    hidden = book._sheet_visibility  # A sheet's own `visibility` would need it loaded.
    return [
        Sheet(title, not hidden[index], partial(_xls_rows, book, index))
        for index, title in enumerate(book.sheet_names())
    ]


def _xls_rows(book: Any, index: int) -> list[Row]:
    sheet = book.sheet_by_index(index)
    rows = gather(Row(n + 1, tuple(_xls_cell(book, cell) for cell in sheet.row(n))) for n in range(sheet.nrows))
    if book.on_demand:
        book.unload_sheet(index)
    return unmerged(rows, ((top + 1, bottom, left, right - 1) for top, bottom, left, right in sheet.merged_cells))


def _xls_cell(book: Any, cell: Any) -> Cell:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#ERROR!"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return stored(bool(cell.value))
    if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return stored(cell.value)
    style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    value = xlrd.xldate_as_datetime(cell.value, book.datemode) if cell.ctype == xlrd.XL_CELL_DATE else cell.value
    return stored(value, (style and style.format_str) or "General")
