"""What `jam-simulation` says of a design: its checks, its verdict and its headline."""

import pytest

from clutchcalc import JamSimulationRequest
from clutchcalc._compat.jam_simulation import jam_of
from clutchcalc._compat.simulation import Simulation
from clutchcalc.calculations.core.findings import Findings, no_tick
from clutchcalc.calculations.jam_simulation import CALCULATION
from clutchcalc.calculations.parts.clutch import Clutch
from tests.support import calculate, check, example, warned

NAME, LOAD = "jam-simulation", "peak_load_torque_nm"
RANGE = {"clutch__friction": 0.1, "clutch__friction_min": 0.05, "clutch__friction_max": 0.2}


def test_the_load_check_fails_on_a_peak_after_the_release():
    result = calculate(NAME, duration_s=2, load__allowed_torque_nm=80)
    assert result.first_release.peak_load_torque_nm < 80 < result.after_release.peak_load_torque_nm
    assert check(result, LOAD).value == result.max_load_torque_nm == result.after_release.peak_load_torque_nm
    assert (result.verdict.status, result.headline[0].value) == ("fail", result.max_load_torque_nm)


def test_zero_damping_is_named_only_where_it_decides_the_check():
    rattling = {"duration_s": 10, "clutch__moving_mass_kg": 1, "drive__motor": {"linear": {"no_load_speed_rpm": 105}}}
    peak = calculate(NAME, **rattling).max_load_torque_nm
    decided = calculate(NAME, **rattling, load__allowed_torque_nm=0.95 * peak)
    assert "zero_damping" in warned(decided)
    assert "Zero damping" in decided.verdict.summary
    for allowed in (20, 1.01 * peak):
        assert "zero_damping" not in warned(calculate(NAME, **rattling, load__allowed_torque_nm=allowed))


@pytest.mark.parametrize("name", [LOAD, "contact_pressure_mpa"])
def test_each_check_is_made_at_the_worst_end_of_the_friction_range(name):
    short = {"stop_at_release": True, "load__allowed_torque_nm": 500}
    ends = [check(calculate(NAME, clutch__friction=friction, **short), name).value for friction in (0.05, 0.1, 0.2)]
    assert check(calculate(NAME, **RANGE, **short), name).value == pytest.approx(max(ends), rel=1e-9)
    assert max(ends) > 1.02 * ends[1]


def test_a_clutch_that_slips_in_normal_running_at_its_lowest_friction_fails():
    result = calculate(NAME, **RANGE, load__torque_nm=20, stop_at_release=True)
    assert not check(result, "min_trip_torque_nm").passed


def test_a_clutch_that_locks_at_its_highest_friction_fails():
    result = calculate(NAME, **RANGE | {"clutch__friction_max": 0.5}, load__allowed_torque_nm=200, duration_s=0.1)
    assert not check(result, LOAD).passed
    assert result.first_release.peak_load_torque_nm < 200


def test_a_clutch_that_holds_is_never_a_plain_pass():
    light = {"ramp": {"added_torque_nm": 1, "rise_time_s": 0.1}}
    result = calculate(NAME, load__overload=light, load__inertia_kg_m2=0.05, clutch__edge_radius_mm=1)
    assert (result.tripped, result.warnings, result.verdict.status) == (False, [], "caution")


@pytest.mark.parametrize("construction", ["cage", "cage_on_bearing", "ball_ramp"])
def test_it_takes_the_whole_clutch(construction):
    given = example(NAME, clutch__construction=construction, clutch__friction=0.1, clutch__re_engagement="manual")
    clutch = Clutch.model_validate(given["clutch"] | {"hardness_hrc": 45, "edge_radius_mm": 2})
    result = CALCULATION.run(JamSimulationRequest(**given | {"clutch": clutch}))
    assert result.static_trip_torque_nm == calculate("torque-curve", clutch=clutch.model_dump()).trip_torque_nm
    assert check(result, "contact_pressure_mpa").limit == 3150
    assert result.after_release.peak_clutch_torque_nm == 0


def test_a_study_gets_the_same_figures_without_the_history():
    request = CALCULATION.parse(example(NAME))
    brief, whole = CALCULATION.run(request, brief=True), CALCULATION.run(request)
    drawn = {"series", "events", "track"}
    assert brief.model_dump(exclude=drawn) == whole.model_dump(exclude=drawn)
    assert brief.series.time_s == []


@pytest.mark.parametrize("checkpoint", [{"status": "eJxjYIAAAAAIAAE=", "buckets": ""}, {"runs": [{"layout": 99}]}])
def test_a_checkpoint_of_another_layout_starts_again_and_finishes(checkpoint):
    request = CALCULATION.parse(example(NAME, **RANGE))
    piece = CALCULATION.job.advance(request, checkpoint, no_tick)
    assert piece.done
    for last in (piece.checkpoint, checkpoint):
        assert CALCULATION.job.finish(request, last).to_json() == CALCULATION.run(request).to_json()


@pytest.mark.parametrize("construction", ["fixed_balls", "cage", "ball_ramp"])
def test_the_simulation_of_the_first_version_runs_the_same_jam(construction):
    changes = {"clutch__construction": construction, "clutch__friction": 0.1, "stop_at_release": True}
    simulation = Simulation(jam_of(CALCULATION.parse(example(NAME, **changes)), Findings())[0])
    simulation.advance(10**6)
    result = calculate(NAME, **changes)
    assert simulation.series()["load_torque"].max() == pytest.approx(result.first_release.peak_load_torque_nm)
    assert simulation.swings_after_release()["drive"] == pytest.approx(result.drive_swing_torque_nm)
    assert simulation.energy().motor_work == pytest.approx(result.energy.motor_work_j)
