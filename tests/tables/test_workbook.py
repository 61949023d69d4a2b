import datetime
import io
import random
import re
import struct
import tracemalloc

import pytest
from openpyxl import load_workbook

from tests.tables.support import ods, refused, trips, with_part, xls, xlsx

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


@pytest.mark.parametrize("saved", [b"<v></v>", b"<v>0</v>", b""])
def test_a_formula_that_was_never_calculated_is_refused(saved):
    book = with_part(xlsx(*ROWS, [1, "=B3"]), lambda sheet: re.sub(rb"<v ?/>|<v></v>", saved, sheet))
    assert "Row 4, column 2 ('T'): the formula was never calculated" in refused(book).detail


def test_a_formula_that_a_spreadsheet_calculated_as_zero_is_read():
    book = with_part(xlsx(*ROWS, ["=A3-A3", 0.5]), lambda sheet: re.sub(rb"<v ?/>|<v></v>", b"<v>0</v>", sheet))
    book = with_part(book, lambda part: part.replace(b'fullCalcOnLoad="1"', b""), "xl/workbook.xml")
    assert trips(book, setting_column="1")[0] == [0.5]


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_setting_that_is_merged_down_holds_for_each_row(kind):
    rows = [["Bench 2"], ["Force (N)", "Torque (Nm)"], [1, 0.2], ["", 0.3], [2, 0.4], ["", 0.5]]
    book = {"xlsx": xlsx, "xls": xls, "ods": ods}[kind](*rows, merged=["A1:B1", "A3:A4", "A5:A6"])
    assert trips(book) == {1: [0.2, 0.3], 2: [0.4, 0.5]}


def test_readings_that_are_merged_over_empty_rows_and_columns_count_once():
    book = xlsx(["Torque (Nm)"], [0.2], [], [0.3], [], merged=["A1:B1", "A2:B3", "A4:B5"])
    assert trips(book) == {None: [0.2, 0.3]}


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


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_each_format_reads_alike_and_keeps_an_error_as_an_error(write):
    assert trips(write(*ROWS)) == READ
    assert "Row 3, column 1 ('T'): '#DIV/0!'" in refused(write(["T"], [0.25], ["#DIV/0!"], [0.26])).detail


def test_strict_open_xml_is_read():
    book = xlsx(*ROWS)
    for name in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/worksheets/sheet1.xml", "xl/styles.xml"):
        usual = rb"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/"
        book = with_part(book, lambda xml, usual=usual: re.sub(usual, rb"http://purl.oclc.org/ooxml/\1/", xml), name)
    assert trips(book) == READ


def test_a_unit_that_only_the_number_format_shows_is_read():
    book, out = load_workbook(io.BytesIO(xlsx(*ROWS))), io.BytesIO()
    for cell in ("B2", "B3"):
        book.active[cell].number_format = '0.00 "kNm"'
    book.save(out)
    assert trips(out.getvalue()) == {1: [250, 260]}


def repeated(rows, columns, cell="/>"):
    row = f'<table:table-row table:number-rows-repeated="{rows}">'
    return f'{row}<table:table-cell table:number-columns-repeated="{columns}"{cell}</table:table-row>'


def test_the_empty_runs_that_pad_a_sheet_cost_nothing():
    assert trips(ods(*ROWS, repeated(1_048_000, 16_384))) == READ


@pytest.mark.parametrize(
    "book",
    [
        ods(*ROWS, repeated(10**6, 200, ' office:value-type="float" office:value="1"/>')),
        ods(*ROWS, repeated(1, 10**9, ' office:value-type="float" office:value="1"/>')),
        with_part(xlsx(*ROWS), lambda xml: xml.replace(b'<row r="3"', b'<row r="9000"').replace(b'"B3"', b'"XFD9000"')),
    ],
    ids=["rows", "columns", "far cell"],
)
def test_a_small_workbook_that_spans_a_huge_range_takes_little_memory(book):
    code, peak = peak_bytes(book)
    assert code == "table_too_large"
    assert peak < 16 * 2**20
