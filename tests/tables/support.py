"""Files to read, and shorthand for reading them."""

import io
import zipfile

import pytest
from openpyxl import Workbook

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


def xlsx(*rows, **sheets):
    book, out = Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, content in (sheets or {"Sheet": rows}).items():
        sheet = book.create_sheet(title)
        for row in content:
            sheet.append(row)
    book.save(out)
    return out.getvalue()


def with_part(workbook, change, name="xl/worksheets/sheet1.xml"):
    """A workbook with the bytes of one part changed."""
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as old, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as new:
        for part in old.namelist():
            new.writestr(part, change(old.read(part)) if part == name else old.read(part))
    return out.getvalue()
