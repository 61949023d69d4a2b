import json
import subprocess
import sys
from xml.etree import ElementTree

import httpx
import pytest

from tests.processes import ROOT, serve, wait_for
from tests.reports.support import Page, Pdf, example_result
from tests.support import example

ROUTE = "/v1/calculations/drive-duty/report"


def result_json(name):
    return json.loads(example_result(name).to_json())


def test_a_report_is_html_unless_a_pdf_is_asked_for(client):
    page = client.post(ROUTE, json=example("drive-duty"), params={"project": "Шнек №2", "part_number": "A&B=1"})
    assert page.headers["content-type"] == "text/html; charset=utf-8"
    assert "default-src 'none'" in page.headers["content-security-policy"]
    assert {"Шнек №2", "A&B=1"} <= set(Page(page.content).texts)

    pdf = client.post(ROUTE, json=example("drive-duty"), params={"format": "pdf", "author": "Конструктор"})
    assert pdf.headers["content-type"] == "application/pdf"
    assert pdf.headers["content-disposition"] == 'inline; filename="drive-duty-report.pdf"'
    assert "Конструктор" in Pdf(pdf.content).text


def test_a_generated_client_gets_plain_bytes(client):
    response = client.post(ROUTE, json=example("drive-duty"), headers={"Accept": "application/octet-stream"})
    assert response.headers["content-type"] == "application/octet-stream"
    assert response.content.startswith(b"<!doctype html>")


@pytest.mark.parametrize(
    ("query", "pointer", "mend"),
    [
        ("format=docx", "/format", "'html' or 'pdf'"),
        ("partnumber=7", "/partnumber", "part_number"),
        ("project=a%0Ab", "/project", "one line"),
        ("author=%CC%F3%F4%F2%E0", "/author", "UTF-8"),
        ("project=" + "x" * 201, "/project", "200"),
    ],
)
def test_a_bad_parameter_is_refused_by_name(client, query, pointer, mend):
    response = client.post(f"{ROUTE}?{query}", json=example("drive-duty"))
    assert response.status_code == 422
    (error,) = response.json()["errors"]
    assert error["pointer"] == pointer
    assert mend in error["detail"]


def test_a_report_refuses_what_its_calculation_refuses(client):
    route, request = "/v1/calculations/ball-detent", example("ball-detent", ball_count=200)
    assert (
        client.post(f"{route}/report", json=request).json()["errors"]
        == client.post(route, json=request).json()["errors"]
    )


@pytest.mark.parametrize(("asked", "drawn"), [("333.4", 333), ("1", 260), ("1e9", 1200)])
def test_figures_are_svg_at_the_width_asked_for(client, asked, drawn):
    response = client.post(f"/workbench/figures/disc-spring?width={asked}", json=result_json("disc-spring"))
    figures = response.json()["figures"]
    assert [figure["name"] for figure in figures] == ["spring", "disc"]
    assert {ElementTree.fromstring(figure["svg"]).get("width") for figure in figures} == {str(drawn)}


@pytest.mark.parametrize(
    ("name", "forgery"),
    [
        ("ball-detent", {"trip_torque_nm": "much"}),
        ("hertz-contact", {"curve": {"along_major_mm": [1], "along_minor_mm": [], "pressure_mpa": [1, 2]}}),
        ("sweep", {"shape": [10**12]}),
        ("sweep", {"failed_checks": [{"code": "x", "message": "x", "rows": [10**9]}]}),
        ("bench-statistics", {"series": []}),
        (
            "torque-curve",
            {
                "track": dict.fromkeys(("period_mm", "rear_edge_mm", "front_edge_mm"), 1e-9)
                | {"position_mm": [0], "height_mm": [0]}
            },
        ),
    ],
)
def test_a_forged_result_is_refused(client, name, forgery):
    assert client.post(f"/workbench/figures/{name}", json=result_json(name) | forgery).status_code == 422


def test_figures_of_an_unknown_name_are_not_found(client):
    assert client.post("/workbench/figures/ball-detnet", json={}).status_code == 404


def test_a_job_has_no_report_until_it_has_finished(client):
    job = client.post("/v1/studies/sweep/jobs", json=example("sweep")).json()["id"]
    assert client.get(f"/v1/studies/sweep/jobs/{job}/report").json()["code"] == "job_not_finished"
    assert client.get(f"/workbench/figures/sweep/jobs/{job}").status_code == 409
    client.post(f"/v1/jobs/{job}/cancel")


def test_a_finished_job_has_the_report_and_figures_of_the_direct_call(tmp_path):
    with serve(tmp_path, workers=1) as server, httpx.Client(base_url=server.url, timeout=120) as http:
        job = http.post("/v1/studies/sweep/jobs", json=example("sweep")).json()["id"]
        wait_for(lambda: http.get(f"/v1/jobs/{job}").json()["status"] == "succeeded")
        queued = Page(http.get(f"/v1/studies/sweep/jobs/{job}/report?project=Night").content)
        direct = Page(http.post("/v1/studies/sweep/report", json=example("sweep")).content)
        assert queued.cells == direct.cells
        assert "Night" in queued.texts
        figures = http.get(f"/workbench/figures/sweep/jobs/{job}").json()
        assert figures == http.post("/workbench/figures/sweep", json=result_json("sweep")).json()


def test_the_service_starts_without_the_drawing_libraries():
    check = "import sys, clutchcalc.api.app as app; app.create_app()"
    check += "; assert not {'matplotlib', 'reportlab'} & sys.modules.keys()"
    subprocess.run([sys.executable, "-c", check], cwd=ROOT / "service", check=True)


def test_the_workbench_is_served_a_results_verdict_headline_and_next_steps(client):
    result = client.post("/v1/calculations/drive-duty", json=example("drive-duty")).json()
    summary = client.post("/workbench/summary/drive-duty", json=result).json()
    assert (summary["verdict"], summary["headline"]) == (result["verdict"], result["headline"])
    (step,) = summary["next_steps"]
    assert (step["name"], step["request"]["speed_rpm"]) == ("design-search", 1430)
    assert "/speed_rpm" not in step["placeholders"]
    assert "/friction_max" in step["placeholders"]


def test_the_workbench_is_served_the_verdict_that_the_report_has(client):
    request, query = example("drive-duty"), "?placeholder=/power_kw&placeholder=/start_up"
    result = client.post("/v1/calculations/drive-duty", json=request).json()
    verdict = client.post(f"/workbench/summary/drive-duty{query}", json=result).json()["verdict"]
    assert (result["verdict"]["status"], verdict["status"]) == ("pass", "caution")
    assert verdict["summary"] in client.post(ROUTE + query, json=request).text


def test_the_query_chooses_units_placeholders_and_the_download(client):
    page = client.post(f"{ROUTE}?units=us&placeholder=/power_kw&placeholder=/start_up", json=example("drive-duty"))
    assert f"{1 + len(example('drive-duty')['start_up'])} inputs are placeholders" in page.text
    assert "N·m" not in page.text
    archive = client.post(f"{ROUTE}?format=zip", json=example("drive-duty"))
    assert (archive.headers["content-type"], archive.content[:2]) == ("application/zip", b"PK")
