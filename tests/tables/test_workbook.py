import datetime
import random
import re
import struct
import tracemalloc

import pytest

from tests.tables.support import refused, trips, upload, with_part, xlsx

ROWS = [["F", "T"], [1, 0.25], [1, 0.26]]
READ = {1: [0.25, 0.26]}


def test_a_sheet_of_notes_is_passed_over():
    assert trips(xlsx(Notes=[["Speed", 1500], ["Year", 2019]], Data=ROWS)) == READ


def test_of_two_tables_one_must_be_named():
    book = xlsx(Dry=[[1, 9], [1, 8]], Greased=ROWS)
    assert "'Dry', 'Greased'" in refused(book).detail
    assert trips(book, sheet="greased") == trips(book, sheet="2") == READ
    assert refused(book, sheet="Wet").faults[0].pointer == "/sheet"


def test_rows_past_an_understated_size_are_read():
    assert trips(with_part(xlsx(*ROWS), lambda xml: xml.replace(b'ref="A1:B3"', b'ref="A1:B2"'))) == READ


@pytest.mark.parametrize("cell", [datetime.date(2024, 5, 1), True, "#REF!", "=B2*2"])
def test_a_cell_that_is_no_number_is_refused_by_its_row(cell):
    assert "Row 5, column 2" in refused(xlsx(*ROWS, [], [1, cell])).detail


def test_a_row_of_uncalculated_formulas_is_not_lost_in_silence():
    (doubt,) = upload(xlsx(*ROWS, ["=A3", "=B3"])).doubts
    assert doubt.code == "formulas_not_calculated"
    assert "A4" in doubt.message


def test_a_damaged_workbook_is_refused():
    assert refused(xlsx(*ROWS)[:-40]).code == "unreadable_table"


def test_entities_are_not_expanded():
    declared = b'<!DOCTYPE worksheet [<!ENTITY a "0.25">]>'
    book = with_part(xlsx(*ROWS), lambda xml: declared + re.sub(rb"<\?.*?>", b"", xml).replace(b"0.25", b"&a;"))
    assert refused(book).code == "unreadable_table"


@pytest.fixture(scope="module")
def huge():
    return with_part(xlsx(*ROWS), lambda xml: xml + b" " * 40 * 2**20)


def peak_bytes(book):
    tracemalloc.start()
    try:
        return refused(book).code, tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_workbook_that_unpacks_to_something_huge_is_not_unpacked(huge):
    code, peak = peak_bytes(huge)
    assert code == "table_too_large"
    assert peak < 2**20


def test_nor_is_one_that_understates_its_size(huge):
    entry = huge.rindex(b"PK\x01\x02", 0, huge.rindex(b"xl/worksheets/sheet1.xml"))
    code, peak = peak_bytes(huge[: entry + 24] + struct.pack("<I", 1000) + huge[entry + 28 :])
    assert code == "unreadable_table"
    assert peak < 8 * 2**20


def test_millions_of_empty_cells_are_refused_unparsed():
    ballast = random.Random(1).randbytes(200_000).hex().encode()
    assert refused(with_part(xlsx(*ROWS), lambda xml: xml + b"<c/>" * 4_100_000 + ballast)).code == "table_too_large"


def test_a_row_number_beyond_any_sheet_is_refused():
    book = with_part(xlsx(*ROWS), lambda xml: xml.replace(b'<row r="3"', b'<row r="9000000000"'))
    assert refused(book).code == "table_too_large"
