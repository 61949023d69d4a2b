"""Following, cancelling and finding jobs."""

import re

import pytest
from playwright.sync_api import expect

from tests.support import example

pytestmark = pytest.mark.slow


def test_a_run_too_long_to_type_through_is_followed_to_its_end_as_a_job(tab):
    tab.tolerate(422)
    tab.open("jam-simulation", example("jam-simulation", duration_s=11))
    expect(tab.status).to_contain_text("too long")
    tab.button("Start the job").click()
    expect(tab.status).to_contain_text("trips after")
    assert tab.result()["simulated_time_s"] == 11
    assert tab.charts().count() > 0
    assert tab.download("CSV").read_text(encoding="utf-8-sig").startswith("time_s,")
    tab.button("Report").click()
    assert "Jam simulation" in tab.download("Download HTML").read_text(encoding="utf-8")


def test_a_finished_job_is_found_again_with_its_inputs_and_can_be_deleted(tab):
    tab.open("sweep", example("sweep", base__safety_overrunning__ball_count=7))
    tab.button("Run as a job").click()
    tab.settle()
    headline = tab.result()["headline"][0]["label"]
    tab.visit("#/jobs")
    expect(tab.page.get_by_role("row").nth(1)).to_contain_text(re.compile(f"Safety-overrunning.*{re.escape(headline)}"))
    tab.follow("Sweep", "Sweep")
    expect(tab.status).to_contain_text("21 points")
    assert tab.request()["base"]["safety_overrunning"]["ball_count"] == 7

    tab.tolerate(404)
    address = tab.page.url
    tab.visit("#/jobs")
    tab.button("Delete").first.click()
    tab.dialog.get_by_role("button", name="Delete").click()
    expect(tab.dialog).to_have_count(0)
    tab.page.goto(address)
    expect(tab.status).to_contain_text("No answer")


def test_a_job_that_ends_after_an_edit_does_not_pass_for_the_new_answer(tab):
    tab.open("sweep")
    poll = tab.hold_next("**/v1/jobs/*", tab.button("Run as a job").click)
    tab.fill("/vary/0/steps", 5)
    poll.continue_()

    expect(tab.page.locator(".job")).to_contain_text("other inputs")
    expect(tab.status).to_contain_text("5 points")
    tab.button("Go back to it").click()
    expect(tab.status).to_contain_text("21 points")
    expect(tab.field("/vary/0/steps")).to_have_value("21")


def test_a_running_job_outlasts_a_reload_and_can_be_cancelled(tab):
    tab.tolerate(422)
    tab.open("jam-simulation", example("jam-simulation", duration_s=3600, tolerance=1e-8))
    tab.button("Start the job").click()
    expect(tab.page.locator(".job")).to_contain_text("Job running")
    tab.page.reload()
    expect(tab.page.get_by_role("progressbar")).not_to_have_attribute("value", "0")
    tab.button("Cancel job").click()
    expect(tab.status).to_contain_text("The job was cancelled")
    expect(tab.button("Report")).to_be_disabled()

    tab.visit("#/jobs")
    expect(tab.page.get_by_role("row").nth(1)).to_contain_text("Cancelled")
    tab.follow("Jam simulation", "Jam simulation")
    expect(tab.field("/duration_s")).to_be_hidden()
