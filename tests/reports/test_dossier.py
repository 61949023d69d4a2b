"""The dossier of a protected machine, and its one download."""

import io
import json
import zipfile
from functools import cache

import pytest
from typer.testing import CliRunner

from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.wording import margin
from clutchcalc.cli import build
from clutchcalc.operations import find
from clutchcalc.reports.options import ReportOptions
from clutchcalc.reports.render import render_report
from clutchcalc.reports.title_block import TitleBlock
from tests.reports.support import Page, Pdf, html_report, pdf_report, report
from tests.reports.test_us_units import METRIC

NAME = "machine-protection"
STUDY = find(NAME)
BELT = "<b>25 mm belt & $x$"


def axis(allowed=40, **changes):
    motor = {"speed_rpm": 1500, "max_torque_nm": 45, "inertia_kg_m2": 0.002, "start_time_s": 0.5}
    machine = {
        "motor": {"speed_controlled": motor},
        "drive": [{"name": "coupling", "coupling": {"stiffness_nm_per_rad": 8000}}],
        "driven": [
            {"name": BELT, "coupling": {"stiffness_nm_per_rad": 3000}, "allowed_torque_nm": allowed},
            {"name": "star_wheel", "inertia": {"inertia_kg_m2": 0.004}},
        ],
        "load": {"torque_nm": 12},
    }
    return {
        "machine": machine,
        "bore_diameter_mm": 19,
        "friction_min": 0.06,
        "friction_max": 0.14,
        "re_engagement": "one_position",
        "switch_off": {"delay_s": 0.015, "brake_torque_nm": 45},
        "events": [{"overload": {"added_torque_nm": 60, "rise_time_s": 0.1}}],
    } | changes


def stored(request):
    """The result as a job's report gets it: read back from its JSON."""
    return STUDY.result_model.model_validate_json(STUDY.run(STUDY.parse(request), direct=False).to_json())


@cache
def designed():
    return stored(axis())


@cache
def dossier():
    return pdf_report(NAME, designed(), project="Bottling line")


def test_the_first_page_has_the_verdict_the_drive_line_the_section_and_each_margin():
    first, result = dossier().pages[0], designed()
    assert f"{result.verdict.status.capitalize()} {result.verdict.summary}" in first
    assert "The drive line" in first
    assert "Section through the clutch" in first
    for case in result.designs[0].cases:
        assert f"{case.name} {margin(case.margin_percent)}" in first
    assert "does not cover ‘coupling’ and ‘star_wheel’" in first


def test_the_evidence_follows_in_order_and_ends_in_a3_drawings():
    titles = ["Assumptions", "The worst event", "Formulas", "Parts list", "Setting chart", "Signatures"]
    places = [dossier().text.index(f". {title} ") for title in titles]
    assert places == sorted(places)
    sheets = [
        text for text, page in zip(dossier().pages, dossier().reader.pages, strict=True) if page.mediabox.width > 1190
    ]
    assert len(sheets) >= 5
    assert all("Bottling line" in text and "input hash" in text for text in sheets)
    assert "could not be drawn" not in dossier().text


def test_the_assemblys_own_defaults_are_among_the_assumptions():
    assumptions = dossier().text.partition(". Assumptions")[2].partition(". The machine")[0]
    assert "Service factor: 1.25" in assumptions
    assert "Shaft yield: 340 MPa" in assumptions


@pytest.mark.slow
def test_in_us_units_only_the_users_own_words_stay_metric():
    page = html_report(NAME, designed(), units="us")
    assert BELT in page.text
    assert "<b>25" not in report(NAME, designed(), "html", units="us").decode()
    assert METRIC.findall(page.text.partition("Source 1")[0].replace(BELT, "belt")) == []
    assert page.cells["inputs.machine.driven.0.allowed_torque_nm"] == "29.502"


@pytest.mark.slow
def test_another_design_gets_its_own_verdict_and_one_that_is_not_there_is_refused():
    result = designed()
    page = Page(render_report(STUDY, result, TitleBlock(), "html", ReportOptions(design=2)))
    assert f"design 2 of {len(result.designs)}" in page.text
    assert float(page.cells["designs.0.mass_kg"].split()[0]) == pytest.approx(result.designs[1].mass_kg, rel=1e-3)
    assert float(page.cells["designs.0.checks.0.value"].split()[0]) == pytest.approx(
        result.designs[1].checks[0].value, rel=1e-3
    )
    with pytest.raises(Refusal, match="This result has"):
        render_report(STUDY, result, TitleBlock(), "html", ReportOptions(design=len(result.designs) + 1))


@pytest.mark.slow
def test_with_no_design_the_first_page_says_what_must_change():
    result = stored(axis(allowed=14))
    pdf = pdf_report(NAME, result)
    assert not result.designs
    assert f"Fail {result.verdict.summary}" in pdf.pages[0]
    assert all(item.message in pdf.pages[0] for item in result.binding_constraints)
    assert "Parts list" not in pdf.text


@pytest.mark.slow
@pytest.mark.parametrize("force", [200, 900, 4000])
def test_a_given_clutch_that_cannot_be_drawn_has_a_dossier_without_drawings(force):
    clutch = {
        "ball_circle_diameter_mm": 70,
        "ball_diameter_mm": 10,
        "ball_count": 12,
        "track": {"v_groove": {"flank_angle_deg": 35}},
        "spring_force_n": force,
        "spring_rate_n_per_mm": 20,
        "friction": 0.1,
        "moving_mass_kg": 0.3,
        "drive_half_inertia_kg_m2": 0.001,
        "driven_half_inertia_kg_m2": 0.001,
    }
    result = stored(axis(clutch=clutch, re_engagement=None))
    pdf = pdf_report(NAME, result, placeholder=["/clutch/friction"])
    assert result.verdict.summary in pdf.pages[0]
    assert "Friction 0.1 placeholder" in pdf.text
    assert "Signatures" in pdf.pages[-1]


@pytest.mark.slow
def test_one_command_gives_the_dossier_the_cad_files_and_requests_that_run(tmp_path):
    (tmp_path / "axis.json").write_text(json.dumps(axis()))
    arguments = ["report", NAME, str(tmp_path / "axis.json"), "-o", str(tmp_path / "axis.zip")]
    assert CliRunner().invoke(build(), arguments).exit_code == 0
    files = zipfile.ZipFile(io.BytesIO((tmp_path / "axis.zip").read_bytes()))
    assert designed().verdict.summary in Pdf(files.read("report.pdf")).pages[0]
    assert {"report.html", "result.csv", "cad/clutch-drawings.dxf", "cad/clutch-drawings.pdf"} <= set(files.namelist())
    assert stored(json.loads(files.read("request.json"))).to_json() == files.read("result.json")
    for name, file in (("clutch-assembly", "clutch-assembly.json"), ("machine-simulation", "worst-event.json")):
        assert find(name).run(find(name).parse(json.loads(files.read(file))), direct=False).verdict.status != "fail"
