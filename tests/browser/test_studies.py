"""Studies, whose paths are picked from lists."""

import csv

import pytest
from playwright.sync_api import expect

from clutchcalc.calculations.catalogue import CALCULATIONS
from tests.support import calculate, example

pytestmark = pytest.mark.slow


def test_a_sweep_is_built_from_a_rating_by_picking(tab):
    tab.open("ball-detent")
    tab.fill("/spring_force_n", "0.1 kN")
    tab.follow("Sweep", "Sweep")
    tab.pick("/vary/0/field", "Spring force, N")
    assert tab.request()["vary"] == [{"field": "spring_force_n", "start": 75, "stop": 125, "steps": 21}]
    expect(tab.page.get_by_label("Start, N")).to_have_value("75")

    tab.page.get_by_label("Given as").select_option("List")
    tab.fill("/vary/0/values", "50; 80")
    tab.button("Add another to outputs").click()
    tab.pick("/outputs/1", "Contact pressure, MPa")
    rows = list(csv.DictReader(tab.download("CSV").read_text(encoding="utf-8-sig").splitlines()))
    expected = [calculate("ball-detent", spring_force_n=force).contact_pressure_mpa for force in (50, 80)]
    assert [float(row["contact_pressure_mpa"]) for row in rows] == pytest.approx(expected)


def test_a_sweep_marks_the_points_that_are_infeasible(tab):
    tab.open("sweep")
    tab.pick("/vary/0/field", "Ball count")
    tab.page.get_by_label("Given as").select_option("List")
    tab.fill("/vary/0/values", "8; 100")
    expect(tab.status).to_contain_text("Of 2 points, 1 is infeasible")
    expect(tab.page.get_by_role("region", name="Points").get_by_role("row").last).to_contain_text("balls overlap")


def test_every_calculation_can_be_picked_for_a_sweep_that_runs(tab):
    tab.open("sweep")
    for operation in CALCULATIONS.values():
        tab.pick("/base", operation.title)
        assert tab.status.get_attribute("data-tone") != "refused", tab.status.inner_text()
        assert "None" not in tab.page.locator(".tile b").all_inner_texts(), operation.name


def test_a_scatter_keeps_to_its_field_when_its_kind_changes(tab):
    tab.open("ball-detent")
    tab.follow("Tolerance study", "Tolerance study")
    tab.pick("/vary/0/field", "Ball circle diameter, mm")
    tab.pick("/vary/0", "Normal")
    assert tab.request()["vary"] == [{"field": "ball_circle_diameter_mm", "normal": {"mean": 90, "sd": 1.5}}]
    assert tab.figure("Median trip torque") == pytest.approx(calculate("ball-detent").trip_torque_nm, rel=1e-3)


def test_a_calibrated_clutch_goes_on_to_its_rating(tab):
    tab.open("calibration")
    fitted = tab.result()["parameters"][0]["value"]
    tab.follow("Rate the calibrated clutch", "Ball detent")
    assert tab.request()["friction"] == fitted


def test_a_suggested_range_spans_the_default_that_this_clutch_has(tab):
    tab.open("ball-detent", example("ball-detent", hardness_hrc=45))
    limit = next(check["limit"] for check in tab.result()["checks"] if check["name"] == "contact_pressure_mpa")
    tab.follow("Sweep", "Sweep")
    tab.pick("/vary/0/field", "Contact pressure limit, MPa")
    [varied] = tab.request()["vary"]
    assert (varied["start"], varied["stop"]) == pytest.approx((0.75 * limit, 1.25 * limit), rel=0.005)


@pytest.mark.parametrize("first", ["clutch", "readings"])
def test_a_rated_clutch_and_its_readings_meet_in_a_calibration_in_either_order(tab, first):
    tab.tolerate(422)
    clutch = example("ball-detent", ball_circle_diameter_mm=100)
    trips = {
        force: calculate("ball-detent", ball_circle_diameter_mm=100, spring_force_n=force, friction=0.1).trip_torque_nm
        for force in (150, 250)
    }
    series = [{"setting": force, "torques_nm": [0.99 * trip, 1.01 * trip]} for force, trip in trips.items()]
    pages = [("ball-detent", clutch), ("bench-statistics", {"series": series})]
    for name, request in pages if first == "clutch" else pages[::-1]:
        tab.open(name, request)
    tab.follow("Calibrate", "Calibration")
    expect(tab.status).to_contain_text("No answer")

    tab.page.get_by_role("button", name=f"Use the {first}").click()
    tab.settle()
    assert tab.request()["base"]["ball_detent"]["ball_circle_diameter_mm"] == 100
    assert tab.result()["parameters"][0]["value"] == pytest.approx(0.1, rel=1e-3)
    assert tab.placeholders() == [f"/measurements/{at}/settings/0/field" for at in (0, 1)]
