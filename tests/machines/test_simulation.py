"""`machine-simulation` as an operation: its refusals, checks, assumptions, job, table, studies and pictures."""

import json

import numpy as np
import pytest

from clutchcalc.calculations.core.findings import no_tick
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.machine_simulation import CALCULATION
from clutchcalc.calculations.simulation import runs
from clutchcalc.reports.pictures.catalogue import pictures_of
from clutchcalc.reports.style import drawing
from tests.machines.seeded import changed
from tests.support import check, run, warned

NAME = "machine-simulation"
PLATE, SCREW = "machine.motor.induction", "machine.driven.0"
SERVO = {"speed_controlled": {"speed_rpm": 1450, "max_torque_nm": 20, "inertia_kg_m2": 0.01}}
RANGE = {"clutch.friction_min": 0.06, "clutch.friction_max": 0.14}


def simulate(changes=None):
    return run(NAME, changed(CALCULATION.example, changes or {}))


@pytest.mark.parametrize(
    ("changes", "code", "field", "fix"),
    [
        ({"machine.load.torque_nm": 1100}, "motor_too_weak", "machine.load.torque_nm", "below 1072 N·m"),
        ({"machine.motor": SERVO}, "motor_too_weak", "machine.load.torque_nm", "max_torque_nm"),
        ({f"{PLATE}.starting_ratio": 0.5, "event": {"start": {}}}, "motor_too_weak", "machine.load.torque_nm", "start"),
        ({"machine.load.torque_nm": 900}, "load_above_trip", "machine.load.torque_nm", "stronger spring"),
        ({"machine.drive.0.name": " Screw"}, "invalid_request", f"{SCREW}.name", "machine.drive.0"),
        ({"event.jam.position_mm": 6001}, "impossible_geometry", "event.jam.position_mm", "at most 6000 mm"),
        ({"event.jam.element": "scerw"}, "unknown_element", "event.jam.element", "‘screw’"),
        ({"event.jam.element": "gearbox"}, "invalid_request", "event.jam.position_mm", "Leave the position out"),
        ({f"{SCREW}.shaft.inner_diameter_mm": 60}, "impossible_geometry", f"{SCREW}.shaft.inner_diameter_mm", "60 mm"),
        ({f"{PLATE}.rated_speed_rpm": 1750}, "inconsistent_inputs", f"{PLATE}.rated_speed_rpm", "supply_hz"),
        ({f"{PLATE}.rated_speed_rpm": 1500}, "inconsistent_inputs", f"{PLATE}.rated_speed_rpm", "nameplate"),
        ({f"{PLATE}.rated_speed_rpm": 3450}, "inconsistent_inputs", f"{PLATE}.rated_speed_rpm", "3000 rpm"),
        (
            {"machine.drive.1.stage.backlash_deg": 1},
            "invalid_request",
            "machine.drive.1.stage.stiffness_nm_per_rad",
            "Add it",
        ),
        ({"clutch.moving_mass_kg": None}, "invalid_request", "clutch.moving_mass_kg", "clutch-assembly"),
        ({"clutch": None}, "invalid_request", "clutch", "safety_overrunning"),
        ({"event": {"overload": {"added_torque_nm": 9}}}, "invalid_request", "event.overload.rise_time_s", "table"),
        ({f"{SCREW}.inertia": {"inertia_kg_m2": 1}}, "invalid_request", SCREW, "exactly one"),
        ({"duration_s": 11}, "use_job", "duration_s", "/machine-simulation/jobs"),
    ],
)
def test_a_machine_that_cannot_run_is_refused_with_the_field_and_the_fix(changes, code, field, fix):
    with pytest.raises(Refusal) as caught:
        simulate(changes)
    assert (caught.value.code, caught.value.faults[0].pointer) == (code, "/" + field.replace(".", "/"))
    assert fix in caught.value.detail


def test_the_example_passes_its_checks_and_comes_to_rest():
    result = simulate()
    assert all(item.passed for item in result.checks)
    assert result.first_release.time_s + 0.05 < result.standstill_time_s
    for element in result.elements:
        assert element.running_torque_nm <= element.first_release_torque_nm <= element.peak_torque_nm
        assert element.running_torque_nm == pytest.approx(min(element.unavoidable_torque_nm, element.running_torque_nm))
    assert max(result.elements[3].along.peak_torque_nm) == result.elements[3].peak_torque_nm


def test_an_element_is_checked_at_the_worst_end_of_the_friction_range():
    nominal, rough = (simulate({"clutch.friction": friction}).elements[3].peak_torque_nm for friction in (0.1, 0.14))
    result = simulate(RANGE | {f"{SCREW}.allowed_torque_nm": (nominal + rough) / 2})
    screw = result.elements[3]
    assert (screw.peak_torque_nm, screw.max_peak_torque_nm) == (nominal, rough)
    assert not check(result, "element_4_torque_nm").passed
    assert result.verdict.status == "fail"
    assert "screw" in result.verdict.summary


def test_a_clutch_that_slips_in_running_at_its_lowest_friction_fails():
    trip = simulate().static_trip_torque_nm
    assert not check(simulate(RANGE | {"machine.load.torque_nm": 0.97 * trip}), "min_trip_torque_nm").passed


def test_a_limit_below_the_unavoidable_torque_is_named_as_such():
    assert "unavoidable_overload" in warned(simulate({f"{SCREW}.allowed_torque_nm": 500}))
    assert "unavoidable_overload" not in warned(simulate({f"{SCREW}.allowed_torque_nm": 700}))


def test_a_start_that_trips_the_clutch_fails():
    start = {"event": {"start": {}}, "duration_s": None}
    holding, tripping = simulate(start), simulate(start | {"clutch.spring_force_n": 4200})
    assert (holding.tripped, holding.verdict.status) == (False, "pass")
    assert holding.series.motor_speed_rpm[-1] == pytest.approx(holding.motor_speed_rpm, rel=0.02)
    assert (tripping.tripped, tripping.verdict.status) == (True, "fail")


def test_a_run_that_ends_before_the_release_says_so():
    assert "no_release" in warned(simulate({"duration_s": 0.002}))


def test_what_the_nameplate_leaves_out_is_listed():
    left_out = [f"{PLATE}.{name}" for name in ("breakdown_ratio", "starting_ratio", "inertia_kg_m2")]
    left_out += ["machine.drive.0.stage.efficiency", "duration_s", "event.jam.position_mm"]
    assumed = {item.field: item.value for item in simulate(dict.fromkeys(left_out)).assumptions}
    assert assumed.keys() >= {*left_out, "machine.damping_ratio", f"{PLATE}.supply_hz", "event.jam.stop_time_s"}
    assert assumed[f"{PLATE}.inertia_kg_m2"] == pytest.approx(1.93e-4 * (4000 / (48 * np.pi)) ** 1.41, rel=0.01)


def test_a_job_in_small_slices_gives_the_direct_calls_result(monkeypatch):
    request = CALCULATION.parse(changed(CALCULATION.example, RANGE))
    monkeypatch.setattr(runs, "TICKS_PER_SLICE", 1)
    checkpoint, shares = None, []
    while not shares or shares[-1] < 1:
        piece = CALCULATION.job.advance(request, checkpoint, no_tick)
        checkpoint = json.loads(json.dumps(piece.checkpoint, allow_nan=False))
        shares.append(piece.progress)
    assert len(shares) >= 4
    assert shares == sorted(shares)
    assert CALCULATION.job.finish(request, checkpoint).to_json() == CALCULATION.run(request).to_json()


def test_the_table_has_each_elements_series_with_its_peak():
    result = simulate()
    table = CALCULATION.table(result)
    assert len({len(column) for column in table.values()}) == 1
    for element in result.elements:
        assert np.abs(table[f"elements.{element.name}.torque_nm"]).max() == pytest.approx(element.peak_torque_nm)


@pytest.mark.parametrize("name", ["screw", "2.5 in. screw"])
def test_a_sweep_reaches_into_an_element_by_its_name(name):
    named = {f"{SCREW}.name": name, "event.jam.element": name}
    request = {
        "base": {"machine_simulation": changed(CALCULATION.example, named)},
        "vary": [{"field": f"machine.driven.{name}.shaft.length_mm", "values": ["4 m", 2000]}],
        "outputs": [f"elements.{name}.peak_torque_nm"],
    }
    result = run("sweep", request)
    expected = simulate({f"{SCREW}.shaft.length_mm": 4000}).elements[3].peak_torque_nm
    assert result.columns[1].values == [expected, None]
    assert result.infeasible[0].field == "event.jam.position_mm"
    assert result.verdict.status == "caution"
    with pytest.raises(Refusal, match=f"nearest known name is elements.{name}.peak_torque_nm"):
        run("sweep", request | {"outputs": [f"elements.{name}s.peak_torque_nm"]})


def test_a_tolerance_study_fails_when_a_sample_breaks_an_elements_limit():
    peak = simulate().elements[3].peak_torque_nm
    request = {
        "base": {"machine_simulation": changed(CALCULATION.example, {f"{SCREW}.allowed_torque_nm": peak})},
        "vary": [{"field": "machine.drive.gearbox.stage.ratio", "uniform": {"low": 6, "high": 10}}],
        "outputs": ["elements.screw.utilization"],
        "samples": 8,
    }
    result = run("tolerance", request)
    assert result.outputs[0].min < 1 < result.outputs[0].max
    assert result.verdict.status == "fail"


def test_a_long_drive_line_is_drawn_whole_with_its_names_as_text():
    names = [f"${index}$ <b>" for index in range(9)]
    extra = [{"name": name, "inertia": {"inertia_kg_m2": 1e-3}} for name in names]
    result = simulate({"machine.drive": extra + CALCULATION.example["machine"]["drive"], "duration_s": 0.01})
    pictures = {picture.name: picture for picture in pictures_of(NAME, result)}
    assert list(pictures) == ["drive-line", "torques", "torques-2", "torques-3", "torques-4", "shafts", "clutch"]
    with drawing():
        figure = pictures["drive-line"].figure(640)
    assert {text.get_text() for axes in figure.axes for text in axes.texts} >= {*names, "Motor", "Clutch", "Jam"}
