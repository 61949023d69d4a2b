"""A value that the user did not choose is never signed unmarked."""

import pytest
from playwright.sync_api import expect

from tests.support import example

SMALL_SEARCH = {"clutch_types": ["ball_detent"], "max_designs": 1, "sizes": {"ball_counts": [6]}}


def test_the_examples_starting_torque_is_marked_under_a_new_motor_until_it_is_kept(tab):
    tab.open("drive-duty")
    for pointer in tab.placeholders():
        if not pointer.startswith("/start_up/"):
            tab.keep(pointer)
    tab.fill("/power_kw", 1.6)
    left = tab.placeholders()
    assert set(left) == {f"/start_up/{name}" for name in example("drive-duty")["start_up"]}

    tab.page.reload()
    expect(tab.status).to_contain_text(f"{len(left)} inputs are placeholders")
    assert " ".join(tab.status.inner_text().split()) in " ".join(tab.report().split())
    expect(tab.status).to_have_attribute("data-tone", "caution")
    assert tab.placeholders_reported == ["/start_up"]

    tab.button("Keep them").click()
    expect(tab.notice).to_be_hidden()
    expect(tab.status).to_have_attribute("data-tone", "pass")
    assert "placeholder" not in tab.report().lower()


def test_what_follows_from_a_placeholder_is_one_too(tab):
    tab.open("drive-duty")
    tab.fill("/speed_rpm", 1400)
    tab.page.get_by_role("link", name="Find a clutch for this duty").click()
    expect(tab.field("/min_trip_torque_nm")).to_be_visible()
    assert "/min_trip_torque_nm" in tab.placeholders()
    assert "/speed_rpm" not in tab.placeholders()


@pytest.mark.slow
def test_a_step_marks_only_what_it_makes_up(tab):
    tab.open("ball-detent", example("ball-detent"))
    assert tab.placeholders() == []
    tab.follow("Simulate a jam", "Jam simulation")
    marked = tab.placeholders()
    assert {"/drive/speed_rpm", "/load/torque_nm", "/clutch/moving_mass_kg"} <= set(marked)
    assert "/clutch/ball_count" not in marked
    tab.fill("/drive/speed_rpm", 60)
    assert set(marked) - set(tab.placeholders()) == {"/drive/speed_rpm"}


@pytest.mark.slow
def test_an_added_drive_train_runs_at_the_searchs_speed_and_the_rest_is_marked(tab):
    tab.tolerate(422)
    tab.open("design-search", example("design-search", **SMALL_SEARCH, speed_rpm=90))
    tab.button("Add drive train").click()
    assert tab.request()["drive_train"]["drive"]["speed_rpm"] == 90
    boxes = tab.page.locator('input[data-pointer^="/drive_train/"]')
    filled = boxes.evaluate_all("(all) => all.filter((box) => box.value).map((box) => box.dataset.pointer)")
    assert set(tab.placeholders()) == set(filled) - {"/drive_train/drive/speed_rpm"}


@pytest.mark.slow
def test_marks_stay_with_their_values_through_every_change_of_shape(tab):
    tab.tolerate(422)
    series = [{"setting": force, "torques_nm": [force, force + 0.1]} for force in (1, 2, 3)]
    tab.open("bench-statistics", {"series": series})
    tab.button("Add another to series").click()
    tab.fill("/series/3/setting", 4)
    tab.button("Remove no. 1 from series").click()
    assert tab.placeholders() == ["/series/2/torques_nm"]

    tab.open("ball-detent", example("ball-detent"))
    tab.pick("/spring", "Helical")
    marked = tab.placeholders()
    assert "/spring/helical/wire_diameter_mm" in marked
    tab.pick("/spring", "Force and rate")
    assert tab.placeholders() == []
    tab.pick("/spring", "Helical")
    assert tab.placeholders() == marked

    tab.button("Edit as JSON").click()
    tab.button("Apply").click()
    assert tab.placeholders() == marked


def test_an_upload_takes_the_confidence_only_if_the_user_chose_it(tab):
    readings = b"force_n,torque_nm\n1,2.0\n1,2.2\n2,4.1\n2,4.5\n"
    tab.open("bench-statistics")
    assert tab.request()["confidence"] != 0.95
    tab.upload("Upload a file", "rig.csv", readings)
    expect(tab.field("/series/1/torques_nm")).to_have_value("4.1; 4.5")
    assert tab.result()["inputs"]["confidence"] == 0.95
    assert "confidence" not in tab.request()
    assert tab.placeholders() == []

    tab.fill("/confidence", 0.8)
    tab.upload("Upload a file", "rig.csv", readings + b"2,4.3\n")
    expect(tab.field("/series/1/torques_nm")).to_have_value("4.1; 4.5; 4.3")
    assert tab.request()["confidence"] == 0.8


@pytest.mark.slow
def test_a_job_that_is_found_again_keeps_its_marks(tab):
    tab.open("sweep")
    tab.button("Run as a job").click()
    tab.settle()
    tab.visit("#/jobs")
    tab.follow("Sweep", "Sweep")
    assert "/base/safety_overrunning/ball_count" in tab.placeholders()
