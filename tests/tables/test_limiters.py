"""Bought limiters come from a spreadsheet, in a catalogue's words and units."""

import pytest

import clutchcalc
from clutchcalc.operations import find
from tests.tables.support import xlsx

ROWS = [
    ["Our shortlist"],
    [
        "Model",
        "Torque (lbf·ft)",
        "Min. torque (Nm)",
        "Max. torque (Nm)",
        "Accuracy (±%)",
        "Stroke (in)",
        "OD",
        "Weight (lb)",
        "Re-engagement",
        "Price",
    ],
    ["A 50", 400, None, None, "±10", 0.1, 160, 12, "Synchronous", 310],
    [70, None, 300, 700, None, 0.125, "7 in", 20, None, 480],
]


def test_each_row_is_a_named_data_sheet():
    first, second = clutchcalc.read_limiters(xlsx(*ROWS, ["Total", 400, None, None, 10, 0.2, 300, 32]))
    sheet = {"trip_torque_nm": 542.3272, "accuracy_percent": 10, "stroke_mm": 2.54, "outer_diameter_mm": 160}
    assert first["name"] == "A 50"
    assert first["limiter"]["data_sheet"] == pytest.approx(
        sheet | {"mass_kg": 5.443108, "re_engagement": "one_position"}
    )
    assert (second["name"], second["min_setting_nm"], second["max_setting_nm"]) == ("70", 300, 700)
    assert second["limiter"]["data_sheet"]["outer_diameter_mm"] == 177.8
    study = find("protection-options")
    assert len(study.parse(study.example | {"limiters": [first, second]}).limiters) == 2


def test_each_bad_row_is_named_with_its_heading(client):
    rows = [*ROWS, ["B", None, None, None, 5, 0.1, 160, 12], ["C", 400, None, None, 5, "far", 160, 12]]
    answer = client.post("/v1/limiters/csv", content=xlsx(*rows), headers={"Content-Type": "application/octet-stream"})
    missing, words = (error["detail"] for error in answer.json()["errors"])
    assert missing == "Row 5, Torque (lbf·ft): A value is required."
    assert words.startswith("Row 6, Stroke (in): 'far' is not a quantity. Give one number in in,")
