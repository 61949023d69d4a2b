"""From an .xlsx workbook to the rows of one sheet."""

import io
import re
import zipfile
from typing import Any

from clutchcalc.calculations.core.models import ResultWarning
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.tables import faults
from clutchcalc.tables.cells import MAX_ROWS, Cell, Row, gather, is_number, sample

SIGNATURE = b"PK\x03\x04"
MAX_UNPACKED_BYTES = 64 * 2**20
MAX_TAGS = 4_000_000
MAX_PARTS = 2000
MAX_SHEETS = 100
MAX_PACKING_RATIO = 100
"""A real sheet packs to about a tenth of its size."""

_CHUNK = 2**20
_SHEET_ENTRY = re.compile(rb"<(?:\w{1,20}:)?sheet\s")
_UNCALCULATED = re.compile(rb'<c r="(\w+)"(?: s="\d+")?><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


def read_sheet(data: bytes, wanted: str | None) -> tuple[list[Row], list[ResultWarning]]:
    """The rows of the sheet that is `wanted`, or else of the only one that holds a table, and any doubts about them."""
    from openpyxl import load_workbook

    try:
        unpacked = _unpacked(data)
        book = load_workbook(io.BytesIO(unpacked), read_only=True, data_only=True, keep_links=False)
        rows = _only_table(book.worksheets) if wanted is None else _rows(_named(book.worksheets, wanted))
    except Refusal:
        raise
    except Exception as error:  # A damaged archive or part can make zipfile and openpyxl raise almost anything.
        detail = "This is not an .xlsx workbook, or it is damaged. Save the table again, as .xlsx or .csv."
        raise faults.unreadable(detail) from error
    if formula := _UNCALCULATED.search(unpacked):
        message = (
            f"Formulas such as that in cell {formula[1][:12].decode()} were never calculated, and count as empty. "
            "Open the workbook in a spreadsheet and save it."
        )
        return rows, [ResultWarning(code="formulas_not_calculated", message=message)]
    return rows, []


def _unpacked(data: bytes) -> bytes:
    """The same archive with nothing compressed. It is read a chunk at a time, since a part may understate its size."""
    out, tags, sheets = io.BytesIO(), 0, 0
    with zipfile.ZipFile(io.BytesIO(data)) as packed, zipfile.ZipFile(out, "w") as plain:
        parts = {part.filename: part for part in packed.infolist()}
        size = sum(part.file_size for part in parts.values())
        if size > min(MAX_UNPACKED_BYTES, max(_CHUNK, MAX_PACKING_RATIO * len(data))) or len(parts) > MAX_PARTS:
            raise _too_large(f"unpacks to {size / 2**20:.0f} MiB in {len(parts)} parts")
        for name, part in parts.items():
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile(name)
            with packed.open(part) as source:
                content = b"".join(iter(lambda: source.read(_CHUNK), b""))
            tags, sheets = tags + content.count(b"<"), sheets + len(_SHEET_ENTRY.findall(content))
            if tags > MAX_TAGS or sheets > MAX_SHEETS:
                raise _too_large("has too many cells or sheets")
            plain.writestr(name, content)
    return out.getvalue()


def _too_large(cause: str) -> Refusal:
    return faults.too_large(f"The workbook {cause}, which is too much to read. Save the one sheet as .csv.")


def _named(sheets: list[Any], wanted: str) -> Any:
    by_number = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
    choices = by_number | {sheet.title.strip().casefold(): sheet for sheet in sheets}
    if (sheet := choices.get(wanted.strip().casefold())) is None:
        titles = faults.listed(faults.quoted(sheet.title) for sheet in sheets)
        raise faults.unreadable(f"There is no sheet {faults.quoted(wanted)}. The sheets are {titles}.", "sheet")
    return sheet


def _only_table(sheets: list[Any]) -> list[Row]:
    visible = {sheet.title: _rows(sheet) for sheet in sheets if sheet.sheet_state == "visible"}
    tables = [title for title, rows in visible.items() if sum(map(_is_readings, sample(rows))) > 1]
    tables = tables or [title for title, rows in visible.items() if any(any(map(is_number, row.cells)) for row in rows)]
    if len(tables) > 1:
        titles = faults.listed(map(faults.quoted, tables))
        raise faults.ambiguous("sheet", f"Several sheets hold numbers: {titles}. Set sheet to one of them.")
    return visible[tables[0]] if tables else next(filter(None, visible.values()), [])


def _is_readings(row: Row) -> bool:
    """A label with one number beside it is a note."""
    return sum(map(is_number, row.cells)) >= min(2, sum(cell != "" for cell in row.cells))


def _rows(sheet: Any) -> list[Row]:
    sheet.reset_dimensions()  # Some programs state too small a size, and rows past it would be lost.
    rows = enumerate(sheet.values, 1)
    return gather(Row(number, [*map(_cell, values)]) for number, values in rows if values or number > MAX_ROWS)


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value).strip()
