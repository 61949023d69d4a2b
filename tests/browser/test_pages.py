"""Every page opens, fits a phone, and can be used without a mouse."""

import re

import pytest
from playwright.sync_api import expect

from clutchcalc.operations import OPERATIONS
from tests.browser.workbench import METRIC, OVERFLOW, PHONE, UNNAMED


def test_the_catalogue_leads_with_four_tasks_and_lists_everything(tab):
    tab.visit()
    tasks = ["Size a clutch", "Check a clutch", "Simulate a jam", "Evaluate a test"]
    expect(tab.page.locator(".task h2")).to_have_text(tasks)
    links = tab.page.locator(".task a").evaluate_all("(all) => all.map((link) => link.hash.slice(2))")
    assert set(links) - OPERATIONS.keys() == {"family"}
    assert set(tab.page.locator(".catalogue a").all_inner_texts()) == {item.title for item in OPERATIONS.values()}


@pytest.mark.parametrize("name", [name for name in OPERATIONS if "protection" not in name])
@pytest.mark.slow
def test_each_example_is_answered_in_words_and_fits_a_phone(tab, name):
    tab.page.set_viewport_size(PHONE)
    tab.open(name)
    expect(tab.button("Report")).to_be_enabled()
    assert all(tab.charts().evaluate_all("(all) => Promise.all(all.map((i) => i.decode().then(() => i.width)))"))
    expect(tab.page.locator(".charts").last).not_to_contain_text("could not be drawn")
    assert tab.page.evaluate(OVERFLOW) == 0
    assert tab.page.evaluate(UNNAMED) == 0
    assert not re.findall(r"undefined|NaN|\[object|\bnull\b|\b[a-z]+_[a-z_]+\b", tab.page.locator("main").inner_text())
    tab.switch_units("US")
    assert not METRIC.findall(
        " ".join(tab.page.locator(".status, .tiles, .checks, .warnings, .fields").all_inner_texts())
    )


@pytest.mark.parametrize("width", [880, 1000, 1100, 1200])
@pytest.mark.slow
def test_a_headline_figure_stays_whole_in_a_narrow_window(tab, width):
    tab.page.set_viewport_size({"width": width, "height": 700})
    tab.open("ball-detent")
    whole = "(all) => all.map((b) => b.getClientRects().length === 1 && b.offsetWidth <= b.parentNode.clientWidth)"
    assert tab.page.locator(".tile b").evaluate_all(whole) == [True] * 4


def test_a_phone_keeps_the_verdict_in_view_while_the_form_is_edited(tab):
    tab.page.set_viewport_size(PHONE)
    tab.open("safety-overrunning")
    tab.fill("/spring_force_n", 50_000)
    digest = tab.page.locator(".digest")
    expect(digest).to_contain_text("Fail. 1 of 3 checks fails")
    expect(digest).to_be_in_viewport()
    digest.click()
    expect(tab.tile("Trip torque")).to_be_in_viewport()


@pytest.mark.slow
def test_a_clutch_can_be_checked_and_reported_by_keyboard_alone(tab):
    keyboard = tab.page.keyboard

    def tab_to(target):
        expect(target).to_be_visible()
        for _ in range(60):
            keyboard.press("Tab")
            if target.evaluate("(element) => element === document.activeElement"):
                return
        pytest.fail(f"The Tab key never reaches {target}")

    tab.visit()
    tab_to(tab.page.get_by_role("link", name="Check a clutch"))
    keyboard.press("Enter")
    tab.settle()
    before = tab.figure("Trip torque")

    tab_to(tab.page.get_by_label("Ball circle diameter, mm"))
    expect(tab.page.locator(".help-strip")).to_contain_text("circle through the balls")
    keyboard.type(str(2 * tab.request()["ball_circle_diameter_mm"]))
    tab.settle()
    assert tab.figure("Trip torque") == pytest.approx(2 * before, rel=1e-3)

    tab_to(tab.button("Report"))
    keyboard.press("Enter")
    keyboard.type("Conveyor")
    with tab.page.expect_download() as download:
        keyboard.press("Enter")
    assert download.value.path().read_bytes().startswith(b"%PDF")
    expect(tab.button("Report")).to_be_focused()
