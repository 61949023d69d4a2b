import hashlib
import json
import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from clutchcalc import __version__
from clutchcalc.calculations.core.paths import value_at
from clutchcalc.calculations.core.wording import margin
from clutchcalc.operations import OPERATIONS, find
from clutchcalc.reports.render import render_figures
from tests.reports.support import EVERY_OPERATION, example_result, html_report, pdf_report, result_of, worded
from tests.support import check_formulas

NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?: × 10⁻?[⁰¹²³⁴-⁹]+)?")
LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
AWKWARD_NAMES = [
    "<script>alert(1)</script> & <b>\"x\" 'y' &amp;",
    '<img src="logo.png"/><font size=40></para>',
    "{{ 7 * 7 }} {% raw %} ${x} %s {0}",
    r"$\frac{1}{$ \input{x} (a) \) ^_~",
    "Запобіжна муфта № 7, ґанок — Größe Ωμέγα",
]


@pytest.mark.parametrize("name", EVERY_OPERATION)
def test_every_example_renders_in_both_formats_with_the_figures_of_its_json(name):
    result = example_result(name)
    data, page, pdf = json.loads(result.to_json()), html_report(name), pdf_report(name)

    quoted = {path: value_at(data, path) for path in page.cells}
    numbers = {path: value for path, value in quoted.items() if type(value) in (int, float)}
    assert numbers
    for path, value in numbers.items():
        shown = NUMBER.search(page.cells[path])[0]
        if re.fullmatch(r"options\.\d+\.margin_percent", path):
            assert f"{shown} %" == margin(value), path
        else:
            number = float(shown.replace(" × 10", "e").translate(LOWERED))
            assert number == pytest.approx(value, rel=5.01e-4, abs=0), path
        assert shown in pdf.text, path
    if OPERATIONS[name].group != "study":
        assert {key for key, value in data.items() if type(value) in (int, float)} <= numbers.keys()

    assert re.findall(r"\b[a-z]+_[a-z_0-9]+|\de[+-]\d", page.text) == []

    inputs = json.dumps(data["inputs"], sort_keys=True, separators=(",", ":"))
    expected = [hashlib.sha256(inputs.encode()).hexdigest(), f"clutchcalc {__version__}", "Approved by"]
    expected += [*result.provenance.sources, *(worded(name, result, warning.message) for warning in result.warnings)]
    for text in (page.text, pdf.text):
        assert [item for item in expected if item not in text] == []
        assert "could not be drawn" not in text
        assert "[U+" not in text
    steps = [tag for tag, attributes in page.tags if attributes.get("class") == "step"]
    assert len(steps) >= check_formulas(OPERATIONS[name], result)


def test_the_html_needs_no_other_file_and_runs_nothing():
    page = html_report("ball-detent")
    links = [value for _, attributes in page.tags for key, value in attributes.items() if key in ("src", "href")]
    assert links
    assert all(link.startswith(("data:", "#")) for link in links)
    assert "script" not in {tag for tag, _ in page.tags}


def test_every_page_of_a_pdf_has_its_number_and_the_hash_and_embeds_its_fonts():
    pdf = pdf_report("ball-detent")
    digest = re.search("SHA-256 ([0-9a-f]{16})", pdf.text)[1]
    for count, (text, page) in enumerate(zip(pdf.pages, pdf.reader.pages, strict=True), 1):
        assert re.search(rf"Page {count} of ?{len(pdf.pages)}\b", text)
        assert f"input hash {digest}" in text
        assert all("/FontFile2" in font["/FontDescriptor"] for font in page["/Resources"]["/Font"].values())


def test_the_hash_follows_the_inputs_and_not_their_spelling():
    def digest(**changes):
        return re.search("SHA-256 (\\w+)", html_report("drive-duty", result_of("drive-duty", **changes)).text)[1]

    assert digest(power_kw=2) == digest(power_kw="2000 W") != digest(power_kw=2.000001)


@pytest.mark.parametrize("text", AWKWARD_NAMES)
def test_a_name_comes_out_as_it_was_typed(text):
    names = {"project": f"P {text}", "part_number": f"N {text}", "author": f"A {text}"}
    page, pdf = html_report("drive-duty", **names), pdf_report("drive-duty", **names)
    for name in names.values():
        assert name in page.texts
        assert name in pdf.pages[0]
    assert [tag for tag, _ in page.tags] == [tag for tag, _ in html_report("drive-duty").tags]
    assert pdf.reader.metadata.author == names["author"]


@pytest.mark.parametrize("text", AWKWARD_NAMES[2:])
def test_a_label_in_a_request_stays_text_in_tables_and_charts(text):
    pdf = pdf_report("bench-statistics", result_of("bench-statistics", setting_name=text))
    assert pdf.text.count(text) >= 2


@pytest.mark.parametrize(
    ("text", "codes"), [("軸 7", "[U+8EF8] 7"), ("אב", "[U+05D0][U+05D1]"), ("a\u202eb", "a[U+202E]b")]
)
def test_a_pdf_says_so_when_it_cannot_set_a_name(text, codes):
    pdf = pdf_report("drive-duty", project=text)
    assert codes in pdf.pages[0]
    assert "cannot set some characters" in pdf.pages[0]
    assert text in pdf.reader.metadata.title
    assert text in html_report("drive-duty", project=text).texts


def test_a_pdf_says_so_too_when_it_cannot_set_a_label():
    assert (
        "cannot set some characters"
        in pdf_report("bench-statistics", result_of("bench-statistics", setting_name="軸")).text
    )


def test_the_longest_names_still_fit():
    names = {"project": "軸" * 200, "part_number": "W" * 200, "author": "軸" * 200}
    result = result_of("response-surface", factors=[{"name": "軸" * 200}, {"name": "Ж" * 200}], response_name="W" * 200)
    assert "W" * 200 in pdf_report("response-surface", result, **names).text.replace(" ", "")


def test_a_failed_check_heads_the_report_and_stands_by_the_signatures():
    result = result_of("ball-detent", contact_pressure_limit_mpa=100)
    pdf, verdict = pdf_report("ball-detent", result), result.verdict.summary
    assert result.verdict.status == "fail"
    assert f"Fail {verdict}" in pdf.pages[0]
    assert verdict in pdf.pages[-1].partition("Signatures")[2]
    assert html_report("ball-detent", result).text.count(verdict) == 2


def test_a_check_that_just_fails_shows_the_digits_that_fail_it():
    pressure = example_result("hertz-contact").max_pressure_mpa
    page = html_report("hertz-contact", result_of("hertz-contact", contact_pressure_limit_mpa=pressure * (1 - 1e-7)))
    value, limit = (float(NUMBER.search(page.cells[f"checks.0.{field}"])[0]) for field in ("value", "limit"))
    assert value > limit
    assert "> 100 %, FAILS" in page.text


def test_a_result_with_no_checks_is_not_called_a_pass():
    text = html_report("drive-modes", result_of("drive-modes", excitation_hz=None)).text
    assert "Caution No figure is checked against a limit." in text


@pytest.mark.parametrize("name", ["sweep", "tolerance"])
def test_a_studys_report_shows_the_studys_own_verdict(name):
    verdict = example_result(name).verdict
    assert f"{verdict.status.capitalize()} {verdict.summary}" in html_report(name).text


def test_a_search_that_finds_nothing_says_what_stands_in_the_way():
    result = result_of("design-search", max_ball_circle_diameter_mm=20)
    text = html_report("design-search", result).text
    assert worded("design-search", result, result.verdict.summary) in text
    assert worded("design-search", result, result.binding_constraints[0].message) in text


@pytest.mark.slow
def test_huge_results_give_short_reports_that_say_what_they_leave_out():
    torques = np.random.default_rng(1).normal(10, 0.1, (500, 200)) + np.arange(500)[:, None]
    series = [{"setting": index, "torques_nm": row} for index, row in enumerate(torques.tolist())]
    axes = [{"field": field, "start": 20, "stop": 60, "steps": 400} for field in ("groove_angle_deg", "spring_force_n")]
    for name, changes, notice in (
        ("bench-statistics", {"series": series}, "The first 40 of 500 rows"),
        ("sweep", {"vary": axes}, "of the 160000 rows"),
    ):
        pdf = pdf_report(name, result_of(name, **changes))
        assert notice in pdf.text
        assert len(pdf.pages) <= 8
        assert pdf.size < 1e6


def test_threads_draw_what_one_thread_draws():
    names = ["ball-detent", "disc-spring", "drive-modes"] * 2

    def draw(name):
        return render_figures(find(name), example_result(name), 400)

    with ThreadPoolExecutor(6) as threads:
        assert list(threads.map(draw, names)) == list(map(draw, names))


def test_a_setting_sheet_is_one_page_even_with_warnings_and_failed_checks():
    result = result_of("clutch-setting", peak_torques_nm=[250, 330], target_trip_torque_nm=640)
    (page,) = pdf_report("clutch-setting", result).pages
    assert "Tighten the nut by" in page and "wear or a wrong preload" in " ".join(page.split())
