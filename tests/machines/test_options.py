"""`protection-options` on a small mixer."""

from functools import cache

import pytest

from clutchcalc.calculations.core.findings import no_tick
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.operations import find
from tests.machines.seeded import changed
from tests.reports.support import pdf_report
from tests.studies.support import as_job
from tests.support import run

NAME = "protection-options"
SHEET = {"trip_torque_nm": 90, "accuracy_percent": 10, "stroke_mm": 1.5, "outer_diameter_mm": 90, "mass_kg": 1.1}
MIXER = {
    "machine": {
        "motor": {"speed_controlled": {"speed_rpm": 1200, "max_torque_nm": 20, "inertia_kg_m2": 0.003}},
        "drive": [{"name": "gearbox", "stage": {"ratio": 12, "stiffness_nm_per_rad": 9000}, "allowed_torque_nm": 150}],
        "driven": [
            {"name": "coupling", "coupling": {"stiffness_nm_per_rad": 4000}, "allowed_torque_nm": 150},
            {"name": "paddles", "inertia": {"inertia_kg_m2": 0.004}},
        ],
        "load": {"torque_nm": 35},
    },
    "bore_diameter_mm": 22,
    "switch_off": {"delay_s": 0.03, "brake_torque_nm": 10},
    "limiters": [
        {"name": "=kept <b>", "limiter": {"data_sheet": SHEET | {"trip_torque_nm": 200, "re_engagement": "manual"}}},
        {"name": "set", "limiter": {"data_sheet": SHEET | {"re_engagement": "manual"}}, "min_setting_nm": 60},
    ],
}


@cache
def compared():
    return run(NAME, MIXER)


def option(name):
    return next(item for item in compared().options if item.name == name)


def test_every_kind_is_tried_and_the_simplest_that_passes_is_first():
    options = compared().options
    assert {item.kind for item in options} == {"none", "switch_off", "shear_pin", "friction", "given", "ball_clutch"}
    assert [item.passed for item in options] == sorted((item.passed for item in options), reverse=True)
    assert options[0].kind == "shear_pin"
    assert "A shear pin after ‘gearbox’ is enough" in compared().verdict.summary
    assert not option("No limiter").passed


@pytest.mark.parametrize("name", ["Shear pin", "Friction clutch", "Ball clutch", "set", "No limiter"])
def test_an_options_request_verifies_it_with_the_same_figures(name):
    own = option(name)
    (design,) = run("machine-protection", own.request.model_dump(exclude_none=True)).designs
    assert design.passed == own.passed
    assert design.margin_percent == pytest.approx(own.margin_percent)
    assert (design.min_trip_torque_nm, design.mass_kg) == pytest.approx((own.min_trip_torque_nm, own.mass_kg))
    assert design.fastest_safe_stop_s == own.fastest_safe_stop_s


def test_each_is_set_just_above_what_it_must_hold():
    for name in ("Friction clutch", "Ball clutch"):
        assert 1.25 * 35 <= option(name).min_trip_torque_nm < 1.3 * 35


def test_a_users_limiter_is_set_only_within_the_range_that_they_gave():
    assert (option("=kept <b>").trip_torque_nm, option("=kept <b>").passed) == (200, False)
    assert "The best setting here would be" in option("=kept <b>").setting
    assert (option("set").trip_torque_nm, option("set").passed) == (60, True)
    assert "in place of your 90 N·m" in option("set").setting


def test_a_limiter_that_fills_the_specification_passes():
    wanted = compared().specification
    (design,) = run("machine-protection", wanted.request.model_dump(exclude_none=True)).designs
    assert design.passed
    assert (design.min_trip_torque_nm, design.max_trip_torque_nm) == pytest.approx(
        (wanted.min_trip_torque_nm, wanted.max_trip_torque_nm)
    )


@pytest.mark.slow
def test_chunks_in_any_order_give_the_same_answer_and_show_as_they_end():
    count, result = as_job(NAME, MIXER)
    assert result.to_json() == compared().to_json()
    study = find(NAME)
    request = study.parse(MIXER)
    shown = study.job.preview(request, {2: study.job.run_chunk(request, 2, no_tick)})
    assert ([item["kind"] for item in shown["options"]], count) == (["shear_pin"], 8)


@pytest.mark.slow
def test_a_place_further_on_names_the_jams_that_it_cannot_help_and_ranks_lower():
    places = ["gearbox", {"after": "coupling", "bore_diameter_mm": 25}]
    options = run(NAME, changed(MIXER, {"places": places, "limiters": None})).options
    further = [item for item in options if item.after == "coupling"]
    assert {item.kind for item in further} == {"shear_pin", "friction", "ball_clutch"}
    assert all(item.not_covered == ["coupling"] and len(item.request.machine.drive) == 2 for item in further)
    assert options[0].after == "gearbox"


@pytest.mark.slow
def test_a_load_that_must_overrun_is_offered_a_safety_overrunning_clutch_with_its_drawings():
    roomy = {"machine.drive.0.allowed_torque_nm": 220, "machine.driven.0.allowed_torque_nm": 220}
    best = run(NAME, changed(MIXER, roomy | {"must_overrun": True, "limiters": None})).options[0]
    assert (best.kind, best.passed) == ("safety_overrunning", True)
    assert run("overrunning-assembly", best.overrunning_assembly.model_dump(exclude_none=True)).mass_kg == best.mass_kg


@pytest.mark.slow
def test_the_reports_compare_the_options_and_say_why_one_was_chosen():
    text = pdf_report(NAME, compared()).text
    assert "=kept <b>" in text and "For a maker's catalogue" in text and "could not be drawn" not in text
    result = run("machine-protection", compared().options[0].request.model_dump(exclude_none=True))
    first = pdf_report("machine-protection", result).pages[0]
    for words in ("It is the simplest that does", "fit a new pin", "Shear pin: pin diameter", "Fastest safe stop"):
        assert words in first


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"places": ["paddles"]}, "/places/0/after"),
        ({"places": ["coupling"]}, "/places/0/bore_diameter_mm"),
        ({"limiters.1.max_setting_nm": 50}, "/limiters/1/min_setting_nm"),
        ({"limiters.0.limiter.data_sheet.stroke_mm": 30}, "/limiters/0/limiter/data_sheet/stroke_mm"),
    ],
)
def test_what_cannot_be_compared_is_refused_before_the_work_starts(changes, field):
    study = find(NAME)
    with pytest.raises(Refusal) as caught:
        study.job.plan(study.parse(changed(MIXER, changes)))
    assert caught.value.faults[0].pointer == field
