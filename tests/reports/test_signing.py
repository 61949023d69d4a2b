"""A value that the user did not choose is never signed unmarked."""

import gzip
import io
import json
import zipfile

import pytest

from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.operations import find
from clutchcalc.reports.summary import summary_of
from tests.jobs.make_stored import STORED
from tests.reports.support import Page, Pdf, example_result, html_report, pdf_report, report, result_of, worded
from tests.support import example


def as_stored_by_the_first_release(name):
    data = json.loads(example_result(name).to_json())
    old = {key: value for key, value in data.items() if key not in ("verdict", "headline", "assumptions")}
    return find(name).result_model.model_validate(old)


def test_a_default_is_listed_and_marked_where_it_stands():
    result = result_of("drive-duty", service_factor=None)
    for text in (html_report("drive-duty", result).text, pdf_report("drive-duty", result).text):
        assert "Service factor: 1.25, by default." in text
        assert "Service factor 1.25 assumed" in text
    assert "assumed" not in html_report("drive-duty", result_of("drive-duty", service_factor=1.25)).text


def test_a_placeholder_is_named_on_the_first_page_and_takes_the_pass_away():
    result = result_of("drive-duty", power_kw=1.6)
    assert result.verdict.status == "pass"
    pdf = pdf_report("drive-duty", result, placeholder=["/start_up"])
    count = len(example("drive-duty")["start_up"])
    assert f"Caution {result.verdict.summary} {count} inputs are placeholders." in pdf.pages[0]
    assert "nobody has confirmed them: start-up." in pdf.pages[0]
    assert "Starting torque 24 placeholder" in pdf.text
    assert "Power 1.6 kW" in pdf.text


def test_a_placeholder_does_not_soften_a_failure():
    result = result_of("drive-duty", trip_torque_nm=1)
    assert f"Fail {result.verdict.summary}" in html_report("drive-duty", result, placeholder=["/power_kw"]).text


def test_a_placeholder_that_points_at_nothing_is_refused():
    with pytest.raises(Refusal, match="has no /power"):
        html_report("drive-duty", placeholder=["/power"])


def test_the_untouched_example_says_that_it_is_one():
    assert "built-in example" in html_report("drive-duty").text
    assert "built-in example" not in html_report("drive-duty", result_of("drive-duty", power_kw=1.2)).text


def test_a_result_stored_without_a_verdict_gets_one_and_is_never_a_plain_pass():
    fresh, page = example_result("drive-duty"), html_report("drive-duty", as_stored_by_the_first_release("drive-duty"))
    assert f"Caution {fresh.verdict.summary}" in page.text
    assert "run it again before you sign it" in page.text
    assert fresh.headline[0].path in page.cells


@pytest.mark.slow
def test_every_result_that_the_first_release_stored_has_a_report_and_a_summary():
    records = json.loads(gzip.decompress((STORED / "format-1" / "sqlite.json.gz").read_bytes()))
    bodies = {item["job"]["kind"]: item["results"]["application/json"] for item in records if "results" in item}
    assert len(bodies) > 1
    for name, body in bodies.items():
        result = find(name).result_model.model_validate_json(body)
        summary = summary_of(find(name), result)
        assert summary.verdict.status != "pass"
        assert summary.headline
        text = html_report(name, result).text
        assert worded(name, result, summary.verdict.summary) in text
        assert "could not be drawn" not in text


def test_the_download_holds_a_request_that_gives_its_result_again():
    operation, result = find("helical-spring"), example_result("helical-spring")
    files = zipfile.ZipFile(io.BytesIO(report("helical-spring", result, "zip")))
    assert operation.run(operation.parse(json.loads(files.read("request.json")))).to_json() == files.read("result.json")
    assert result.verdict.summary in Pdf(files.read("report.pdf")).text
    assert result.verdict.summary in Page(files.read("report.html")).text
