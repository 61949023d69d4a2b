"""Links, the curl command and the API key."""

import json
import shlex
from urllib.parse import parse_qs

import httpx
import pytest
from playwright.sync_api import expect

from tests.browser.workbench import encoded, request_in
from tests.processes import serve
from tests.support import example

MARKUP = """<img src=x onerror="document.title='ran'"> it's $(Сила) {{7*7}}"""
KEY = "a-key-for-this-test-only"


@pytest.mark.slow
def test_a_copied_link_opens_the_same_inputs_and_answer_elsewhere(tab, new_tab):
    tab.open("safety-overrunning")
    tab.fill("/ball_diameter_mm", "3/8 in")
    other = new_tab(tab.url)
    other.page.goto(tab.copied("Copy link"))
    other.settle()
    expect(other.field("/ball_diameter_mm")).to_have_value("3/8 in")
    assert other.result() == tab.result()


@pytest.mark.slow
def test_the_curl_command_holds_the_request_whatever_its_text(tab):
    tab.open("bench-statistics", example("bench-statistics", setting_name=MARKUP))
    _, url, _, header, _, body = shlex.split(tab.copied("Copy curl").replace("\\\n", ""))
    assert json.loads(body)["setting_name"] == MARKUP
    assert httpx.post(url, content=body, headers=[header.split(": ")], trust_env=False).json() == tab.result()


def test_markup_in_a_link_stays_text(tab):
    tab.open("response-surface", example("response-surface", factors=[{"name": MARKUP}, {"name": "b"}]))
    expect(tab.field("/factors/0/name")).to_have_value(MARKUP)
    expect(tab.page.get_by_role("region", name="Terms")).to_contain_text(MARKUP)
    assert tab.charts().count() == tab.page.locator("main img").count()


@pytest.mark.slow
def test_what_does_not_belong_in_a_link_is_shown_and_can_be_removed(tab):
    tab.tolerate(422)
    tab.open("ball-detent", example("ball-detent") | {"__proto__": {"friction": 1}, "<b>": 1, "spring": [3]})
    expect(tab.status).to_contain_text("No answer")
    for name in ("__proto__", "<b>", "spring"):
        tab.button(f"Remove {name}").click()
    tab.settle()
    assert tab.request() == example("ball-detent")
    expect(tab.button("Report")).to_be_enabled()


@pytest.mark.parametrize(
    "request_",
    [
        {},
        {"base": 3, "vary": {}, "outputs": "x"},
        {"base": {"constructor": {}}, "vary": [None, 1, [], {"field": {}}], "outputs": [None, {}]},
        {"base": {"ball_detent": [], "drive_duty": {}}, "vary": [{"field": "nope", "values": 1}], "outputs": []},
    ],
)
@pytest.mark.slow
def test_a_request_of_the_wrong_shape_is_refused_and_breaks_nothing(tab, request_):
    tab.tolerate(422)
    tab.open("sweep", request_)
    expect(tab.status).to_contain_text("No answer for these inputs")
    tab.pick("/base", "Hertz contact")
    expect(tab.button("Report")).to_be_enabled()


def test_a_link_cut_short_is_not_answered_with_the_example(tab):
    tab.visit(f"#/ball-detent?request={encoded(example('ball-detent'))[:-20]}")
    expect(tab.page.get_by_role("heading", level=1)).to_have_text("This link is damaged")
    tab.visit("#/no-such-thing")
    expect(tab.page.get_by_role("heading", level=1)).to_have_text("No such calculation")


@pytest.mark.slow
def test_a_key_is_asked_for_once_and_goes_into_nothing_that_is_shared(new_tab, tmp_path):
    with serve(tmp_path, env={"CLUTCHCALC_API_KEYS": KEY}) as server:
        tab = new_tab(server.url)
        tab.tolerate(401)
        tab.visit("#/ball-detent")
        for key in ("a-wrong-key", KEY):
            expect(tab.dialog).to_contain_text("did not accept" if key == KEY else "needs an API key")
            tab.dialog.get_by_label("Key", exact=True).fill(key)
            tab.button("Continue").click()
        tab.settle()
        assert tab.charts().count() > 0

        link, command = tab.copied("Copy link"), tab.copied("Copy curl")
        address, _, query = link.partition("?")
        assert (address, set(parse_qs(query))) == (f"{server.url}/#/ball-detent", {"request", "assumed"})
        assert KEY not in link
        assert request_in(link) == example("ball-detent")
        assert KEY not in command
        assert "Bearer $API_KEY" in command

        tab.page.reload()
        expect(tab.button("Report")).to_be_enabled()
        tab.button("Forget key").click()
        expect(tab.dialog).to_contain_text("needs an API key")
        tab.page.close()  # Before its service ends, which would fail any call still on its way.


def test_an_answer_is_compared_with_a_saved_one(tab):
    tab.open("ball-detent", example("ball-detent"))
    saved = tab.download("JSON")
    tab.fill("/ball_count", 8)
    tab.button("Compare").click()
    tab.dialog.get_by_label("File").set_input_files(saved)
    tab.dialog.get_by_role("button", name="Compare").click()
    row = tab.page.get_by_role("region", name="Input", exact=True).get_by_role("row").filter(has_text="Ball count")
    expect(row.get_by_role("cell")).to_have_text(["Ball count", str(example("ball-detent")["ball_count"]), "8"])
    assert "Ball count" in tab.download("Download HTML").read_text(encoding="utf-8")
