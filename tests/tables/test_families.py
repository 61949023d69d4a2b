"""A part family goes in as a spreadsheet, and comes back with each row's result."""

import csv
import datetime
import io
import re
import zipfile

import pytest
import typer
from openpyxl import load_workbook
from typer.testing import CliRunner

from clutchcalc.api.routes.tables import XLSX
from clutchcalc.calculations.catalogue import CALCULATIONS
from clutchcalc.commands import families
from clutchcalc.tables.families.examples import example_csv
from clutchcalc.tables.families.output import RatedFamily
from clutchcalc.tables.families.rating import rate
from clutchcalc.tables.families.requests import FamilyOptions, read_family
from tests.support import run
from tests.tables.support import as_bytes, ods, refused, xls, xlsx

ROUTE = "/v1/calculations/ball-detent/batch/csv"
CLUTCH = {
    "ball_circle_diameter_mm": 90,
    "ball_diameter_mm": 12.7,
    "ball_count": 6,
    "flank_angle_deg": 45,
    "friction": 0.08,
    "spring_force_n": 200,
    "spring_rate_n_per_mm": 20,
}


def family(file, name="ball-detent", **options):
    return read_family(CALCULATIONS[name], as_bytes(file), FamilyOptions(**options))


def rated(file, name="ball-detent", **options):
    parts = family(file, name, **options)
    return RatedFamily(parts, rate(parts))


def text(*rows, without="", delimiter=","):
    """A file of `CLUTCH` with more columns, whose headings are the first of the rows."""
    fields = {name: value for name, value in CLUTCH.items() if name != without}
    out = io.StringIO()
    values = [str(value).replace(".", "," if delimiter == ";" else ".") for value in fields.values()]
    csv.writer(out, delimiter=delimiter).writerows([[*rows[0], *fields], *([*row, *values] for row in rows[1:])])
    return out.getvalue()


def post(client, content, accept="*/*", **query):
    headers = {"Content-Type": "application/octet-stream", "Accept": accept}
    return client.post(ROUTE, content=content, params=query, headers=headers)


def test_two_hundred_clutches_go_from_a_workbook_to_a_workbook(client):
    fields = [name for name in CLUTCH if name != "spring_force_n"]
    forces = {part: {7: "#DIV/0!", 50: None, 120: -5, 199: "12 mm"}.get(part, 20 + part) for part in range(200)}
    rows = [[f"{part:05}", force, *map(CLUTCH.get, fields)] for part, force in forces.items()]
    answer = post(client, xlsx(["Family 7"], ["Part no.", "Spring force (lbf)", *fields], *rows))
    assert (answer.headers["content-type"], answer.headers["x-passed-through"]) == (XLSX, "Part no.")
    book = load_workbook(io.BytesIO(answer.content))
    headings, *cells = book["Results"].values
    results = [dict(zip(headings, row, strict=True)) for row in cells]
    assert [row["Part no."] for row in results] == [f"{part:05}" for part in range(200)]
    assert [part for part, row in enumerate(results) if row["verdict"] == "error"] == [7, 50, 120, 199]
    for part, row in enumerate(results):
        if row["verdict"] == "error":
            assert row["problem"].startswith("Spring force (lbf): ") and row["trip_torque_nm"] is None
        else:
            direct = run("ball-detent", CLUTCH | {"spring_force_n": f"{forces[part]} lbf"})
            assert (row["trip_torque_nm"], row["verdict"]) == (
                pytest.approx(direct.trip_torque_nm),
                direct.verdict.status,
            )
    assert ("Column: Part no.", "Passed through unread.") in list(book["About"].values)


@pytest.mark.parametrize(
    "name", [name for name, item in CALCULATIONS.items() if item.broadcasts or item.group == "bench"]
)
def test_each_example_as_a_row_gives_the_examples_request(name):
    operation = CALCULATIONS[name]
    parts = family(example_csv(operation), name)
    assert operation.parse(parts.request(parts.table.rows[0])) == operation.parse(operation.example)


@pytest.mark.parametrize(
    ("field", "heading", "cell", "value"),
    [
        *(
            ("ball_diameter_mm", heading, "0.5", 12.7)
            for heading in ("Ball diameter (in)", "ball_diameter_in", "BALL DIA., inch")
        ),
        *(
            ("ball_diameter_mm", heading, "1/2", 12.7)
            for heading in ("ball_diameter_mm [in]", "Ball diameter in inches")
        ),
        ("ball_diameter_mm", "Ball diameter (in)", "10 mm", 10),
        ("ball_diameter_mm", "Ball diameter (in)", "⌀.5", 12.7),
        ("ball_diameter_mm", "Ball diameter (in)", '1/2"', 12.7),
        ("ball_diameter_mm", "Ball diameter (in)", "1/2 in.", 12.7),
        ("ball_diameter_mm", "ballDiameterMm", "9.525", 9.525),
        ("ball_diameter_mm", "Ball diameter", "12", 12),
        ("ball_count", "Number of balls", "8", 8),
        ("flank_angle_deg", "Flank angle, °", "37°30'", 37.5),
        ("friction", "Friction (%)", "8", 0.08),
        ("friction", "Friction [-]", "0.1", 0.1),
        ("friction_min", "Min. friction", "0.05", 0.05),
        ("spring_rate_n_per_mm", "spring_rate_lbf_per_in", "100", 17.5126835),
        ("spring_force_n", "Spring force (кгс)", "10", 98.0665),
    ],
)
def test_a_heading_names_its_field_and_unit(field, heading, cell, value):
    parts = family(text([heading], [cell], without=field))
    assert parts.request(parts.table.rows[0])[field] == pytest.approx(value)


@pytest.mark.parametrize(
    "heading", ["edge_raduis_mm", "Edge rad (mm)", "Edge radius (furlong)", "guide_fricton", "frictoin_max"]
)
def test_a_heading_like_a_field_is_questioned_until_it_is_kept(heading):
    file = text([heading], [3])
    (fault,) = refused(file, family).faults
    assert (fault.pointer, fault.choices) == ("/keep_column", (heading,))
    assert rated(file, keep_column=[heading]).passed_through == [heading]


def test_ordinary_headings_pass_through_unquestioned():
    headings = ["Part", "No.", "Description", "Price (EUR)", "Mass (kg)", "Ball supplier", "Drawing", "Rev", "Артикул"]
    assert rated(text(headings, ["x"] * len(headings))).passed_through == headings


@pytest.mark.parametrize(
    ("file", "says"),
    [
        (text(["Ball diameter (N)"], [3], without="ball_diameter_mm"), "unit of force"),
        (text(["Ball diameter"], [3]), "Both"),
        (text(["PCD"], [3], without="ball_circle_diameter_mm"), "PCD"),
        ("All sizes in inches\n" + text(["Ball diameter"], [0.5], without="ball_diameter_mm"), "Row 1 says"),
        ("a,b\n1,2\n", "No heading names a field"),
        (text(["Part"]), "no rows"),
    ],
    ids=range(6),
)
def test_what_concerns_every_row_refuses_the_file(file, says):
    assert says in refused(file, family).detail


def test_a_row_of_units_and_lists_and_nested_fields():
    file = 'Inertias;stiffnesses_nm_per_rad.0\nkg·cm²;\n"100; 250,5";1000\n'
    parts = family(file, "drive-modes")
    assert parts.request(parts.table.rows[0]) == {"inertias_kg_m2": [0.01, 0.02505], "stiffnesses_nm_per_rad": [1000]}


def test_a_number_that_reads_in_two_ways_marks_its_row():
    file = text(["spring_force_n"], ["1.250"], ["1250"], without="spring_force_n", delimiter=";")
    assert ["decimal_mark" in row.problem for row in rated(file).rows] == [True, False]
    parts = family(file, decimal_mark="comma")
    assert parts.request(parts.table.rows[0])["spring_force_n"] == 1250


def test_csv_comes_back_as_it_was_written():
    answer = rated(
        text(["Деталь", "Offset"], ["007", "-0,5"], ["=1+1", "a,=2"], delimiter=";").encode("cp1251")
    ).to_csv()
    first, second = csv.DictReader(io.StringIO(answer.removeprefix("\ufeff")), delimiter=";")
    assert answer.startswith("\ufeffДеталь;Offset;")
    assert (first["Деталь"], first["Offset"], second["Деталь"], second["Offset"]) == ("007", "-0,5", "'=1+1", "a,'=2")
    assert float(first["trip_torque_nm"].replace(",", ".")) == run("ball-detent", CLUTCH).trip_torque_nm


def test_text_stays_text_in_a_workbook():
    texts = ["=1+1", "+A1", "@SUM(A1)", "#N/A", "007", "1e5", "1-2"]
    written = rated(text(["=Part"], *([item] for item in [*texts, "a\x01b"]))).to_xlsx()
    column = load_workbook(io.BytesIO(written))["Results"]["A"]
    assert [(cell.value, cell.data_type) for cell in column] == [(item, "s") for item in ["=Part", *texts, "ab"]]
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(written)).read("xl/worksheets/sheet1.xml")


def test_a_workbooks_dates_and_number_formats_pass_through():
    when = datetime.datetime(2026, 2, 3)
    book, out = load_workbook(io.BytesIO(xlsx(["Part", "Due", *CLUTCH], [42, when, *CLUTCH.values()]))), io.BytesIO()
    book.active["A2"].number_format = "00000"
    book.save(out)
    answer = rated(out.getvalue())
    part, due = load_workbook(io.BytesIO(answer.to_xlsx()))["Results"][2][:2]
    assert (part.value, part.number_format, due.value) == (42, "00000", when)
    assert "\r\n00042,2026-02-03," in answer.to_csv()


@pytest.mark.parametrize("write", [xls, ods])
def test_older_and_open_workbooks_are_rated(write):
    assert rated(write(["Part", *CLUTCH], ["007", *CLUTCH.values()])).rows[0].figures["trip_torque_nm"] > 0


def test_a_rated_file_can_be_rated_again_and_keeps_no_old_result():
    once = rated(text(["Part", "trip_torque_nm"], ["007", "measured"]))
    assert "result.trip_torque_nm" in once.to_csv()
    assert rated(once.to_csv()).to_csv() == rated(once.to_xlsx()).to_csv() == once.to_csv()


def test_rows_that_the_time_does_not_reach_are_marked():
    rows = rate(family(text(["Part"], ["a"], ["b"])), seconds=0)
    assert [("out of time" in row.problem) for row in rows] == [False, True]


def test_the_answer_is_in_the_format_asked_for(client):
    file = text(["Деталь"], ["007"])
    assert post(client, file).headers["content-type"].startswith("text/csv")
    assert post(client, file, XLSX).content[:2] == post(client, file, format="xlsx").content[:2] == b"PK"
    answer = post(client, file, "application/json").json()
    assert (answer["passed_through"], answer["succeeded"], answer["rows"][0]["cells"][0]) == (["Деталь"], 1, "007")


def test_too_many_rows_are_refused(client):
    assert post(client, text(["Part"], *[["a"]] * 10_001)).status_code == 413


def test_the_command_writes_a_workbook_and_spares_its_input(tmp_path):
    app, source, target = typer.Typer(), tmp_path / "family.csv", tmp_path / "rated.xlsx"
    families.register(app)
    source.write_text(text(["Part"], ["007"]))
    done = CliRunner().invoke(app, ["ball-detent", str(source), "-o", str(target)])
    assert "Passed through unread: 'Part'" in done.stderr
    assert load_workbook(target)["Results"]["A2"].value == "007"
    assert CliRunner().invoke(app, ["ball-detent", str(source), "-o", str(source)]).exit_code == 2


def test_a_guessed_code_page_is_said_in_each_row():
    file = text(["Part"], ["离合器"]).encode("gb18030")
    assert "set encoding" in rated(file).rows[0].warnings
    assert "离合器" in rated(file, encoding="gb18030").to_csv()


def requests_of(file, **options):
    parts = family(file, **options)
    return [parts.request(row) for row in parts.table.rows]


@pytest.mark.parametrize("heading", ["Unit", "", "UoM", "Ball diameter unit", "Length units", "Einheit"])
def test_a_column_of_units_gives_each_rows_unit(heading):
    file = text(["Ball diameter", heading], [12.7, "mm"], [0.5, "in"], without="ball_diameter_mm")
    assert requests_of(file) == [CLUTCH, CLUTCH]
    assert rated(file).passed_through == []


def test_a_column_of_units_that_is_not_plain_is_not_guessed():
    both = text(["Edge radius", "Ball diameter", "Unit"], [0.1, 0.5, "in"], without="ball_diameter_mm")
    assert requests_of(both) == [CLUTCH | {"edge_radius_mm": 2.54}]
    file = text(["Edge radius", "Note", "Ball diameter", "Unit"], [0.1, "x", 0.5, "in"], without="ball_diameter_mm")
    assert refused(file, family).faults[0].pointer == "/keep_column"
    weight = text(["Spring force", "Weight", "Unit"], [45, 3, "kg"], without="spring_force_n")
    assert refused(weight, family).faults[0].pointer == "/keep_column"
    system = text(["System of units", "Ball diameter"], ["imperial", 0.5], without="ball_diameter_mm")
    assert refused(system, family).faults[0].pointer == "/keep_column"
    rows = rated(text(["Ball diameter", "Unit"], [0.5, ""], [0.5, "lbf"], [0.5, "in"], without="ball_diameter_mm")).rows
    assert [row.verdict == "error" for row in rows] == [True, True, False]
    assert requests_of(text(["Quantity", "Unit"], [4, "pcs"])) == [CLUTCH]


def test_merged_units_and_values_hold_for_each_cell_that_they_cover():
    names = ["Ball circle diameter", "Ball diameter", *list(CLUTCH)[2:]]
    values = [90 / 25.4, 0.5, *list(CLUTCH.values())[2:]]
    book = xlsx(
        ["Sizes"],
        names,
        ["in"],
        values,
        values[:3],
        merged=["A1:G1", "A3:B3", "C2:C3", *(f"{x}4:{x}5" for x in "DEFG")],
    )
    assert requests_of(book) == [pytest.approx(CLUTCH)] * 2


def test_a_formula_that_was_never_calculated_takes_no_default():
    rows = rated(xlsx([*CLUTCH, "guide_friction"], [*CLUTCH.values(), "=1/10"], [*CLUTCH.values(), 0.1])).rows
    assert "never calculated" in rows[0].problem
    assert rows[1].verdict != "error"


def test_a_bad_cell_is_answered_in_its_columns_unit():
    words, large = rated(text(["Spring force (lbf)"], ["abc"], [1e12], without="spring_force_n")).rows
    assert "Give one number in lbf," in words.problem
    most = re.fullmatch(r"Spring force \(lbf\): Too large\. Use at most (\S+) lbf\.", large.problem)[1]
    assert "Too large" not in rated(text(["Spring force (lbf)"], [most], without="spring_force_n")).rows[0].problem


def test_an_answer_that_a_spreadsheet_saved_again_is_read_again():
    first = rated(text(["Part", "Ball diameter", "Unit"], ["_x0041_", 0.5, "in"], without="ball_diameter_mm"))
    answer = first.to_xlsx()
    assert b"_x005F_x0041_" in zipfile.ZipFile(io.BytesIO(answer)).read("xl/worksheets/sheet1.xml")
    book, out = load_workbook(io.BytesIO(answer)), io.BytesIO()
    book.save(out)
    assert rated(out.getvalue()).to_csv() == first.to_csv()
    sheet = book["Results"]
    sheet.delete_cols(sheet.max_column)
    sheet.insert_cols(13)
    sheet["M1"], sheet["M2"] = "Guide friction", 0.1
    german = io.StringIO()
    csv.writer(german, delimiter=";").writerows(
        [str(cell).replace(".", ",") if isinstance(cell, float) else cell for cell in row] for row in sheet.values
    )
    assert requests_of(german.getvalue().encode("cp1252", "replace")) == [CLUTCH | {"guide_friction": 0.1}]
