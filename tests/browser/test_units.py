"""The switch between metric and US customary units, and the words that the page shares with reports."""

from urllib.parse import unquote

import pytest
from playwright.sync_api import expect
from scipy.constants import foot, inch, lbf

from clutchcalc.calculations.core.quantities import parse_quantity
from clutchcalc.calculations.core.units import UNITS
from clutchcalc.calculations.core.us_units import US_UNITS
from clutchcalc.calculations.core.wording import label
from clutchcalc.operations import OPERATIONS
from tests.browser.workbench import METRIC
from tests.support import calculate, example


def test_us_units_reach_the_form_the_answer_the_pictures_and_the_report(tab):
    tab.open("ball-detent", example("ball-detent"))
    tab.switch_units("US")
    tab.page.get_by_label("Ball diameter, in").fill("0.5")
    tab.fill("/spring_force_n", 50)
    tab.fill("/ball_circle_diameter_mm", "3 1/2")

    expected = calculate("ball-detent", ball_diameter_mm=12.7, spring_force_n=50 * lbf, ball_circle_diameter_mm=88.9)
    assert tab.result()["trip_torque_nm"] == pytest.approx(expected.trip_torque_nm, rel=1e-12)
    assert tab.figure("Trip torque") == pytest.approx(expected.trip_torque_nm / (lbf * foot), rel=1e-3)
    assert not METRIC.findall(tab.page.locator("main").text_content())
    assert all("N·m" not in unquote(image.get_attribute("src")) for image in tab.charts().all())
    assert "lbf·ft" in tab.report()

    tab.switch_units("SI")
    expect(tab.field("/ball_diameter_mm")).to_have_value("12.7")
    tab.switch_units("US")
    expect(tab.field("/spring_force_n")).to_have_value("50")


def test_switching_changes_no_value_and_calculates_nothing(tab):
    request = example("ball-detent", ball_diameter_mm="9,5", spring_force_n=123.456789, groove_depth_mm="1/8 in")
    tab.open("ball-detent", request)
    result = tab.result()
    tab.page.route("**/v1/calculations/**", lambda call: call.abort())
    tab.switch_units("US")
    expect(tab.field("/ball_diameter_mm")).to_have_value("9,5 mm")
    assert float(tab.field("/ball_circle_diameter_mm").input_value()) == pytest.approx(0.09 / inch, rel=1e-5)
    tab.switch_units("SI")
    expect(tab.field("/spring_force_n")).to_have_value("123.456789")
    assert (tab.request(), tab.result()) == (request, result)


@pytest.mark.slow
def test_a_refusal_a_fitted_line_and_a_sweep_speak_us_units(tab):
    tab.tolerate(422)
    tab.open("torque-curve")
    tab.switch_units("US")
    tab.fill("/clutch/track/hollow/depth_mm", 2)
    expect(tab.status).to_contain_text("No answer")
    assert not METRIC.findall(tab.status.inner_text())

    tab.open("bench-statistics")
    slope = tab.result()["fit"]["slope"] / (lbf * foot)
    expect(tab.page.locator(".figures div", has_text="Slope").first).to_contain_text(f"{slope:#.4g}\u00a0lbf·ft")

    tab.open("ball-detent")
    tab.follow("Sweep", "Sweep")
    tab.pick("/vary/0/field", "Spring force, lbf")
    tab.fill("/vary/0/start", 10)
    assert tab.request()["vary"][0]["start"] == pytest.approx(10 * lbf)


def test_the_service_reads_every_us_symbol_that_a_form_can_send(client):
    schemas = client.get("/openapi.json").json()["components"]["schemas"].values()
    fields = [field for schema in schemas for field in schema.get("properties", {}).values() if "minimum" in field]
    typed = {field.get("x-unit") for field in fields}
    for ending, unit in US_UNITS.items():
        if UNITS[ending].symbol in typed:
            assert parse_quantity(f"1 {unit.symbol}", UNITS[ending]) == pytest.approx((1 - unit.offset) / unit.factor)


def test_the_page_labels_every_name_as_a_report_does(tab, client):
    schemas = client.get("/openapi.json").json()["components"]["schemas"].values()
    fields = [item for schema in schemas for item in schema.get("properties", {}).items()]
    names = {name for name, _ in fields} | {str(choice) for _, field in fields for choice in field.get("enum", ())}
    names = [*sorted(name for name in names if name.isidentifier()), "first_release.time_s", "inertias_kg_m2.0", "8.8"]
    tab.visit("#/calculations")
    ours = "async (names) => names.map((await import('./static/js/words.js')).labelOf)"
    assert tab.page.evaluate(ours, names) == [label(name) for name in names]


@pytest.mark.parametrize("name", ["spring-bolt", "jam-simulation"])
def test_the_verdict_and_the_headline_are_the_services(tab, name):
    tab.open(name, example(name))
    result = tab.result()
    assert tab.status.get_attribute("data-tone") == result["verdict"]["status"]
    expect(tab.status).to_contain_text(result["verdict"]["summary"])
    expect(tab.page.locator(".tile dt")).to_have_text([item["label"] for item in result["headline"]])
    expect(tab.page.locator(".checks tbody th")).to_contain_text(
        [OPERATIONS[name].label(check["name"]) for check in result["checks"]]
    )


def test_a_remedy_in_inches_is_rounded_the_safe_way(tab):
    tab.visit()
    tab.switch_units("US")
    remedy = {"field": "max_length_mm", "value": 100, "needed": 140.5}
    sentences = ["Allow 140.5 mm.", "Use more than 140.5 mm.", "Use a depth below 143 mm."]
    script = """async ([result, sentences]) => {
        const { figuresOf, inShownUnits } = await import("./static/js/units.js");
        return sentences.map((text, at) => inShownUnits(text, at ? undefined : figuresOf(result)));
    }"""
    shown = tab.page.evaluate(script, [{"checks": [], "binding_constraints": [remedy]}, sentences])
    assert [text.split()[-2] for text in shown] == ["5.532", "5.532", "5.629"]  # Of 5.5315 and 5.6299
