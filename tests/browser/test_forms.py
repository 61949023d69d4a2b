"""The generated forms."""

import pytest
from playwright.sync_api import expect

from tests.support import calculate, example

PASTE = """(input, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def test_the_answer_and_its_chart_follow_the_typing(tab):
    tab.open("safety-overrunning")
    before = tab.charts().first.get_attribute("src")
    tab.fill("/groove_angle_deg", 22)
    expected = calculate("safety-overrunning", groove_angle_deg=22)
    assert tab.figure("Trip torque") == float(f"{expected.trip_torque_nm:.4g}")
    assert tab.charts().first.get_attribute("src") != before


def test_an_invalid_field_is_marked_and_the_old_answer_is_withdrawn(tab):
    tab.tolerate(422)
    tab.open("safety-overrunning")
    tab.fill("/ball_diameter_mm", "12 s")
    field = tab.field("/ball_diameter_mm")
    expect(field).to_have_attribute("aria-invalid", "true")
    assert "is a unit of time" in field.locator("..").inner_text()
    expect(tab.answer).to_have_attribute("inert", "")
    expect(tab.button("Report")).to_be_disabled()

    field.blur()
    tab.status.get_by_role("button", name="Ball diameter").click()
    expect(field).to_be_focused()

    tab.fill("/ball_diameter_mm", "3/8 in")
    expect(field.locator("..")).to_contain_text("= 9.525 mm")
    expect(field).not_to_have_attribute("aria-invalid", "true")
    expect(tab.answer).not_to_have_attribute("inert", "")


@pytest.mark.slow
def test_an_impossible_design_says_what_to_change_at_the_nested_field(tab):
    tab.tolerate(422)
    tab.open("torque-curve")
    tab.fill("/clutch/track/hollow/depth_mm", 100)
    expect(tab.field("/clutch/track/hollow/depth_mm").locator("..")).to_contain_text("below the ball's radius")


@pytest.mark.slow
def test_an_error_unfolds_the_part_of_the_form_that_holds_it(tab):
    tab.tolerate(422)
    tab.open("sweep", example("sweep", base__safety_overrunning__ball_count="many"))
    expect(tab.field("/base/safety_overrunning/ball_count")).to_be_visible()
    expect(tab.field("/base/safety_overrunning/ball_count")).to_have_attribute("aria-invalid", "true")


def test_a_default_that_the_service_chose_shows_in_its_empty_field(tab):
    tab.open("ball-detent")
    tab.fill("/ball_circle_diameter_mm", 110)
    expect(tab.field("/guide_diameter_mm")).to_have_attribute("placeholder", "110")
    assert "guide_diameter_mm" not in tab.request()


@pytest.mark.slow
def test_a_choice_holds_one_member_and_remembers_the_others(tab):
    tab.open("torque-curve")
    tab.fill("/clutch/track/hollow/depth_mm", 4)
    hollow = tab.request()["clutch"]["track"]
    tab.pick("/clutch/track", "V-groove")
    assert list(tab.result()["inputs"]["clutch"]["track"]) == ["v_groove", "seat_count"]
    expect(tab.field("/clutch/track/hollow/depth_mm")).to_have_count(0)
    tab.pick("/clutch/track", "Hollow")
    assert tab.request()["clutch"]["track"] == hollow


@pytest.mark.slow
def test_a_real_spring_takes_the_place_of_the_force_and_the_rate(tab):
    tab.open("ball-detent")
    tab.pick("/spring", "Helical")
    inputs = tab.result()["inputs"]
    assert "helical" in inputs["spring"]
    assert "spring_force_n" not in inputs
    tab.pick("/spring", "Force and rate")
    assert tab.request() == example("ball-detent")


@pytest.mark.slow
def test_an_optional_group_can_be_removed_and_brought_back(tab):
    tab.open("drive-duty")
    tab.button("Remove start-up").click()
    assert "start_up" not in tab.request()
    expect(tab.button("Add start-up")).to_be_focused()
    tab.button("Add start-up").click()
    assert tab.request() == example("drive-duty")


@pytest.mark.parametrize(
    "typed", ["0.04; 0.5; 2", "0.04, 0.5, 2", "0,04\n0,5\n2\n", "0.04\t0.5\t2", "0.04 0.5 2", "400 kg cm2; 1/2; 2"]
)
@pytest.mark.slow
def test_a_list_of_numbers_is_read_however_it_is_separated(tab, typed):
    tab.open("drive-modes", {"inertias_kg_m2": [1, 1, 1], "stiffnesses_nm_per_rad": [1000, 1000]})
    tab.fill("/inertias_kg_m2", typed)
    assert tab.result()["inputs"]["inertias_kg_m2"] == pytest.approx([0.04, 0.5, 2])


@pytest.mark.slow
def test_rows_pasted_from_a_spreadsheet_take_the_place_of_the_old_ones(tab):
    points = [{"position_mm": 6 * at, "height_mm": height} for at, height in enumerate([0, -3, -3, -1, 0])]
    tab.open("torque-curve", example("torque-curve", clutch__track={"polyline": {"points": points}}))
    tab.field("/clutch/track/polyline/points/0/position_mm").evaluate(PASTE, "-9\t0\r\n0\t-4,5\r\n9\t0\r\n")
    tab.settle()
    read = tab.result()["inputs"]["clutch"]["track"]["polyline"]["points"]
    assert [tuple(point.values()) for point in read] == [(-9, 0), (0, -4.5), (9, 0)]
    tab.button("Undo").click()
    assert tab.request()["clutch"]["track"]["polyline"]["points"] == points


@pytest.mark.slow
def test_a_saved_result_pasted_as_json_becomes_the_request(tab):
    tab.open("ball-detent")
    tab.button("Edit as JSON").click()
    tab.dialog.get_by_role("textbox").fill("{ball_count: 4")
    tab.button("Apply").click()
    expect(tab.dialog.get_by_role("alert")).to_contain_text("JSON")
    tab.dialog.get_by_role("textbox").fill(calculate("ball-detent", ball_count=7).to_json().decode())
    tab.button("Apply").click()
    expect(tab.field("/ball_count")).to_have_value("7")


def test_a_construction_is_chosen_by_its_sketch_and_carried_on_with_the_whole_clutch(tab):
    tab.open("ball-detent", example("ball-detent", pitch_error_mm=0.01))
    sketches = tab.page.locator(".constructions img")
    assert all(sketches.evaluate_all("(all) => Promise.all(all.map((i) => i.decode().then(() => i.width)))"))
    expect(sketches).to_have_count(4)
    tab.page.locator(".constructions").get_by_text("Ball ramp").click()
    tab.settle()
    rating = tab.result()
    assert rating["inputs"]["construction"] == "ball_ramp"

    tab.follow("Torque curve", "Torque curve")
    assert (tab.request()["clutch"]["construction"], tab.request()["clutch"]["pitch_error_mm"]) == ("ball_ramp", 0.01)
    assert tab.result()["trip_torque_nm"] == pytest.approx(rating["trip_torque_nm"])
