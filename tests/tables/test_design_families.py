"""A sheet of duties comes back with a design for each, and with the family's drawings."""

import csv
import io
import json
import zipfile

import numpy as np
import pytest
from pypdf import PdfReader

from clutchcalc.calculations.catalogue import CALCULATIONS
from clutchcalc.tables.families._drawings import drawings_zip
from clutchcalc.tables.families.examples import example_csv
from tests.support import run
from tests.tables.test_families import rated

HEADINGS = (
    "Part no.,Min. trip torque (Nm),Max. trip torque (Nm),Speed (rpm),Min. friction,Max. friction,"
    "Max. ball circle diameter (mm),Clutch types"
)
SPOILT = {1: (1, "n/a", "Min. trip torque (Nm)"), 3: (3, "", "Speed (rpm)"), 4: (6, 8, "max_ball_circle_diameter_mm")}
"""By the row's place in every twenty: the cell, what it holds, and what the reason must name."""


def duties(count):
    random, lines = np.random.default_rng(1), [HEADINGS]
    for index in range(count):
        torque = round(10 ** random.uniform(1, 2.7), 1)
        row = [f"D-{index}", torque, round(torque * random.uniform(1.5, 2)), 100, 0.06, 0.1, round(50 * torque**0.3)]
        if spoilt := SPOILT.get(index % 20):
            row[spoilt[0]] = spoilt[1]
        lines.append(",".join(map(str, [*row, "Ball detent" * (index % 2 == 0)])))
    return "\n".join(lines)


def assert_designed_as_stated(rows):
    for index, row in enumerate(rows):
        if spoilt := SPOILT.get(index % 20):
            assert row["verdict"] in ("error", "fail") and not row["design.base"]
            assert spoilt[2] in row["problem"] + row["summary"]
            continue
        ((name, request),) = json.loads(row["design.base"]).items()
        rating = run(name.replace("_", "-"), request)
        assert request["ball_diameter_mm"] == float(row["design.ball_diameter_mm"])
        assert request["spring"]["preload_deflection_mm"] == float(row["design.spring.preload_deflection_mm"])
        stated = [float(row[f"design.{end}_trip_torque_nm"]) for end in ("min", "max")]
        assert [rating.min_trip_torque_nm, rating.max_trip_torque_nm] == pytest.approx(stated)
        assert float(row["Min. trip torque (Nm)"]) <= stated[0] <= stated[1] <= float(row["Max. trip torque (Nm)"])
        assert all(check.passed for check in rating.checks) and float(row["design.least_margin_percent"]) >= 0


def test_each_duty_gets_a_design_that_rates_as_stated_or_else_a_reason(client):
    route, headers = "/v1/studies/design-search/batch/csv", {"Content-Type": "text/csv"}
    answer = client.post(route, content=duties(6), params={"max_seconds": 900}, headers=headers)
    assert_designed_as_stated(list(csv.DictReader(io.StringIO(answer.content.decode("utf-8-sig")))))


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
