"""Files to read, and shorthand for reading them."""

import io
import zipfile
from xml.sax.saxutils import escape

import pytest
import xlwt
from openpyxl import Workbook
from openpyxl.utils import range_boundaries

from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.tables.trips import TripOptions, read_trips


def as_bytes(file):
    return file.encode() if isinstance(file, str) else file


def upload(file, **options):
    return read_trips(as_bytes(file), TripOptions(**options))


def trips(file, **options):
    """The readings at each setting, from a file that leaves no doubt."""
    read = upload(file, **options)
    assert read.doubts == []
    return {series.setting: series.torques_nm for series in read.request.series}


def refused(file, read=upload, **options):
    with pytest.raises(Refusal) as caught:
        read(file, **options)
    return caught.value


def xlsx(*rows, merged=(), **sheets):
    book, out = Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, content in (sheets or {"Sheet": rows}).items():
        sheet = book.create_sheet(title)
        for row in content:
            sheet.append(row)
        for span in merged:
            sheet.merge_cells(span)
    book.save(out)
    return out.getvalue()


def with_part(workbook, change, name="xl/worksheets/sheet1.xml"):
    """A workbook with the bytes of one part changed."""
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as old, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as new:
        for part in old.namelist():
            new.writestr(part, change(old.read(part)) if part == name else old.read(part))
    return out.getvalue()


def xls(*rows, merged=()):
    book, out = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Sheet")
    for number, row in enumerate(rows):
        for index, cell in enumerate(row):
            if str(cell).startswith("#"):
                sheet.row(number).set_cell_error(index, cell)
            else:
                sheet.write(number, index, cell)
    sheet.merged_ranges.extend(
        (top - 1, low - 1, left - 1, right - 1) for left, top, right, low in map(range_boundaries, merged)
    )
    book.save(out)
    return out.getvalue()


def ods(*rows, merged=()):
    """A row is a list of cells, or its XML."""

    spans = {
        (top, left): f' table:number-rows-spanned="{low - top + 1}" table:number-columns-spanned="{right - left + 1}"'
        for left, top, right, low in map(range_boundaries, merged)
    }

    def cell(value, place):
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        kind += spans.get(place, "")
        return f"<table:table-cell office:value-type={kind}><text:p>{escape(str(value))}</text:p></table:table-cell>"

    body = "".join(
        row
        if isinstance(row, str)
        else f"<table:table-row>{''.join(cell(x, (n, i)) for i, x in enumerate(row, 1))}</table:table-row>"
        for n, row in enumerate(rows, 1)
    )
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        table = f'<table:table table:name="Sheet">{body}</table:table>'
        archive.writestr("content.xml", f"<office:document-content {spaces}>{table}</office:document-content>")
    return out.getvalue()
