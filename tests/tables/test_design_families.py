"""A sheet of duties comes back with a design for each, and with the family's drawings."""

import csv
import io
import json
import zipfile

import numpy as np
import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from clutchcalc.calculations.catalogue import CALCULATIONS
from clutchcalc.operations import find
from clutchcalc.tables.families._drawings import drawings_zip
from clutchcalc.tables.families.examples import example_csv
from clutchcalc.tables.families.output import RatedFamily
from clutchcalc.tables.families.rating import rate
from clutchcalc.tables.families.requests import FamilyOptions, read_family
from tests.support import run
from tests.tables.test_families import rated

HEADINGS = (
    "Part no.,Min. trip torque (Nm),Max. trip torque (Nm),Speed (rpm),Min. friction,Max. friction,"
    "Max. ball circle diameter (mm),Bore diameter (mm)"
)
SPOILT = {1: (1, "n/a", "Min. trip torque (Nm)"), 3: (3, "", "Speed (rpm)"), 4: (6, 8, "No clutch meets")}
"""By the row's place in every twenty: the cell, what it holds, and what the reason must name."""


def duties(count):
    random, lines = np.random.default_rng(1), [HEADINGS]
    for index in range(count):
        torque = round(10 ** random.uniform(1, 2.7), 1)
        row = [f"D-{index}", torque, round(torque * random.uniform(1.5, 2)), 100, 0.06, 0.1, round(50 * torque**0.3)]
        if spoilt := SPOILT.get(index % 20):
            row[spoilt[0]] = spoilt[1]
        lines.append(",".join(map(str, [*row, 5 * round(1.1 * torque ** (1 / 3))])))
    return "\n".join(lines)


def assert_designed_as_stated(rows):
    for index, row in enumerate(rows):
        if spoilt := SPOILT.get(index % 20):
            assert row["verdict"] in ("error", "fail") and not row["design.assembly"]
            assert spoilt[2] in row["problem"] + row["summary"]
            continue
        assembly = json.loads(row["design.assembly"])
        rating, request = run("clutch-assembly", assembly), assembly["clutch"]
        assert rating.outer_diameter_mm == float(row["design.outer_diameter_mm"])
        assert request["ball_diameter_mm"] == float(row["design.ball_diameter_mm"])
        assert request["spring"]["preload_deflection_mm"] == float(row["design.spring.preload_deflection_mm"])
        stated = [float(row[f"design.{end}_trip_torque_nm"]) for end in ("min", "max")]
        assert [rating.min_trip_torque_nm, rating.max_trip_torque_nm] == pytest.approx(stated)
        assert float(row["Min. trip torque (Nm)"]) <= stated[0] <= stated[1] <= float(row["Max. trip torque (Nm)"])
        assert all(check.passed for check in rating.checks) and float(row["design.least_margin_percent"]) >= 0


def test_each_duty_gets_a_design_that_rates_as_stated_or_else_a_reason(client):
    route, headers = "/v1/studies/design-search/batch/csv", {"Content-Type": "text/csv"}
    answer = client.post(route, content=duties(5), params={"max_seconds": 900, "format": "zip"}, headers=headers)
    assert_designed_and_drawn(answer.content)


def assert_designed_and_drawn(content):
    archive, drawings = contents(content)
    headings, *rows = load_workbook(io.BytesIO(archive.read("results.xlsx")))["Results"].values
    assert_designed_as_stated(
        [{name: "" if x is None else x for name, x in zip(headings, row, strict=True)} for row in rows]
    )
    for index, row in enumerate(drawings):
        assert (
            (f"{row['folder']}/clutch-drawings.pdf" in archive.namelist())
            == (index % 20 not in SPOILT)
            == (not row["problem"])
        )


def test_a_row_says_so_if_its_drawings_are_of_another_clutch():
    file = duties(1).replace("Bore diameter (mm)", "Clutch types").rpartition(",")[0] + ",Safety overrunning"
    family = read_family(find("design-search"), file.encode(), FamilyOptions())
    (row,) = rate(family)
    assert row.figures["design.clutch_type"] == "safety_overrunning"
    assert isinstance(row.assembly, find("overrunning-assembly").request_model)
    archive, (drawn,) = contents(drawings_zip(RatedFamily(family, [row])))
    assert "another clutch" in row.warnings and "another clutch" in drawn["problem"]
    assert f"{drawn['folder']}/clutch-drawings.pdf" in archive.namelist()


def contents(content):
    archive = zipfile.ZipFile(io.BytesIO(content))
    return archive, list(csv.DictReader(io.StringIO(archive.read("drawings.csv").decode("utf-8-sig"))))


def test_a_familys_drawings_are_one_download(client):
    headings, row = example_csv(CALCULATIONS["clutch-assembly"]).splitlines()
    file = "\n".join([headings, row.replace("A-001", "../K 1"), row.replace(",16,16,", ",16,99,")])
    headers = {"Content-Type": "text/csv"}
    answer = client.post("/v1/calculations/clutch-assembly/batch/csv?format=zip", content=file, headers=headers)
    archive, (drawn, bad) = contents(answer.content)
    files = ["clutch-drawings.pdf", "clutch-drawings.dxf", "clutch-parts-list.csv"]
    assert archive.namelist() == ["results.xlsx", *(f"row-002-K-1/{name}" for name in files), "drawings.csv"]
    assert "../K 1" in PdfReader(archive.open(f"{drawn['folder']}/{files[0]}")).pages[0].extract_text()
    assert (bad["folder"], "balls" in bad["problem"]) == ("", True)
    _, (late, _) = contents(drawings_zip(rated(file, "clutch-assembly"), seconds=-1))
    assert "ran out of time" in late["problem"]
