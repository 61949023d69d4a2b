"""From one calculation to the next, as the links between them lead."""

import re

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.support import example

SMALL_SEARCH = {"clutch_types": ["ball_detent"], "max_designs": 2, "sizes": {"ball_counts": [6, 12]}}
PROJECT = "Шнек <b>№2</b> {{ 7*7 }} & co"

pytestmark = pytest.mark.slow


def test_a_duty_becomes_a_design_a_jam_and_a_pdf(tab):
    tab.visit()
    tab.follow("Torque from the motor", "Drive duty")
    tab.fill("/power_kw", "2.5 hp")
    duty = tab.result()

    tab.follow("Find a clutch for this duty", "Design search")
    search = tab.result()
    design = search["designs"][0]
    assert design["min_trip_torque_nm"] >= duty["design_torque_nm"]

    tab.follow("Rate: design 1", "Ball detent")
    expect(tab.status).to_contain_text("checks pass")
    rating = tab.result()
    assert rating["min_trip_torque_nm"] == pytest.approx(design["min_trip_torque_nm"])

    tab.page.go_back()
    tab.follow("Jam: design 1", "Jam simulation")
    jam = tab.result()
    assert jam["tripped"]
    assert jam["static_trip_torque_nm"] == pytest.approx(rating["trip_torque_nm"], rel=1e-6)
    assert jam["inputs"]["drive"]["speed_rpm"] == duty["inputs"]["speed_rpm"]
    peak = jam["first_release"]["peak_load_torque_nm"]
    assert tab.charts().count() > 0

    tab.button("Report").click()
    tab.dialog.get_by_label("Project").fill(PROJECT)
    tab.dialog.get_by_label("Part number").fill("CL-0042")
    text = "".join(page.extract_text() for page in PdfReader(tab.download("Download PDF")).pages)
    assert PROJECT in text
    assert "CL-0042" in text
    assert f"{peak:.4g}" in text


def test_a_searchs_drive_train_reaches_the_jam_with_nothing_made_up(tab):
    jam = example("jam-simulation")
    train = {"drive": jam["drive"], "load": jam["load"] | {"allowed_torque_nm": 400}, "moving_mass_kg": 1.5}
    tab.open("design-search", example("design-search", **SMALL_SEARCH, speed_rpm=100, drive_train=train))
    tab.follow("Jam: design 1", "Jam simulation")
    request = tab.request()
    assert (request["drive"] | train["drive"], request["load"] | train["load"]) == (request["drive"], request["load"])
    assert request["clutch"]["moving_mass_kg"] == 1.5
    expect(tab.notice).to_be_hidden()


def test_a_searched_design_goes_on_to_its_assembly(tab):
    tab.open("design-search", example("design-search", **SMALL_SEARCH))
    wanted = tab.result()["designs"][0]["assembly"]
    tab.follow(re.compile("(Assembly|Whole detent.*): design 1"), "Clutch assembly")
    assert tab.request() == wanted
    expect(tab.status).to_contain_text("checks pass")


def test_designed_springs_trip_at_the_design_torque_when_rated(tab):
    tab.open("ball-detent-design")
    wanted = tab.result()["design_torque_nm"]
    tab.follow("Rate this design", "Ball detent")
    assert tab.result()["trip_torque_nm"] == pytest.approx(wanted, rel=1e-5)


def test_a_duty_that_nothing_fits_says_what_to_change(tab):
    tab.open("design-search", example("design-search", **SMALL_SEARCH, max_trip_torque_nm=40.5))
    expect(tab.status).to_contain_text("No clutch meets this duty")
    expect(tab.page.get_by_role("region", name="What stands in the way")).to_contain_text("Highest trip torque")


def test_back_returns_to_the_inputs_as_they_were_left(tab):
    tab.open("ball-detent")
    tab.fill("/ball_count", 5)
    tab.follow("Torque curve", "Torque curve")
    tab.page.go_back()
    expect(tab.field("/ball_count")).to_have_value("5")

    tab.button("Example").click()
    expect(tab.field("/ball_count")).to_have_value(str(example("ball-detent")["ball_count"]))
    tab.page.go_back()
    expect(tab.field("/ball_count")).to_have_value("5")
