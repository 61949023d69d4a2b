"""A clutch with a friction that only the test knows is tripped, set as advised, and tripped again."""

from copy import deepcopy

import numpy as np
import pytest

from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.operations import find
from tests.simulated_logs import simulate
from tests.support import example, run, warned

RISING = example("clutch-assembly")
FALLING = deepcopy(RISING)
FALLING["clutch"]["spring"] = {
    "disc": {
        "outer_diameter_mm": 112,
        "inner_diameter_mm": 57,
        "thickness_mm": 1.5,
        "cone_height_mm": 4.5,
        "series_count": 10,
    },
    "preload_deflection_mm": 27,
}
COILED = deepcopy(RISING)
COILED["clutch"]["spring"] = {
    "helical": {
        "wire_diameter_mm": 2.5,
        "outer_diameter_mm": 14.5,
        "active_coils": 8,
        "free_length_mm": 45,
        "count": 12,
    },
    "preload_deflection_mm": 6,
}
COMPACT = RISING | {"clutch": RISING["clutch"] | {"groove_radius_mm": 8.5}}
LATCHED = RISING | {"clutch": COMPACT["clutch"] | {"re_engagement": "manual"}}
CLUTCHES = {"rising": RISING, "falling": FALLING, "coiled": COILED, "compact": COMPACT, "latched": LATCHED}


def real(assembly, friction, turns=0.0):
    """The torque curve of the clutch with its true friction, and with its nut turned."""
    clutch = deepcopy(assembly["clutch"]) | {"friction": friction, "friction_min": None, "friction_max": None}
    clutch["spring"]["preload_deflection_mm"] += turns * run("clutch-assembly", assembly).setting.thread_pitch_mm
    return run("torque-curve", {"clutch": clutch})


def advice(assembly, peaks, target, **more):
    return run(
        "clutch-setting", {"assembly": assembly, "peak_torques_nm": peaks, "target_trip_torque_nm": target, **more}
    )


def failed(result):
    return {check.name for check in result.checks if not check.passed}


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("spring", CLUTCHES)
def test_a_clutch_that_is_set_from_its_log_trips_at_its_target(spring, seed):
    assembly, random = CLUTCHES[spring], np.random.default_rng(seed)
    friction = random.uniform(0.07, 0.13)
    if spring == "falling":  # Near the crest to lower the torque, and far beyond it to raise it.
        assembly = deepcopy(assembly)
        assembly["clutch"]["spring"]["preload_deflection_mm"] = [25, 30][seed % 2]
    before = real(assembly, friction)
    log = simulate(seed, list(before.peak_torque_nm * random.normal(1, 0.01, 6)), rate=200, ringing=0.4)
    trips = run("trip-trace", {"torque_nm": log.torque.tolist(), "sample_rate_hz": 200}).trips
    change = ([0.95, 1.05] if spring == "falling" else [0.85, 1.25])[seed % 2]
    result = advice(assembly, [trip.peak_torque_nm for trip in trips], change * before.trip_torque_nm)
    assert result.friction == pytest.approx(friction, abs=0.005)
    assert real(assembly, friction, result.nut_turns).trip_torque_nm == pytest.approx(
        change * before.trip_torque_nm, rel=0.02
    )
    assert (result.nut_turns > 0) == ((change > 1) != (spring == "falling"))
    assert ("falling_branch" in warned(result)) == (spring == "falling")


def test_exact_peaks_give_the_friction_and_a_clutch_that_rates_as_stated():
    result = advice(RISING, [real(RISING, 0.12).peak_torque_nm], 250)
    assert (result.friction, result.verdict.status) == (pytest.approx(0.12), "pass")
    (step,) = find("clutch-setting").next_steps(result)
    clutch = step.request["clutch"]
    assert run("torque-curve", {"clutch": clutch}).trip_torque_nm == pytest.approx(250)


def test_a_second_setting_starts_from_the_first():
    first = advice(RISING, [real(RISING, 0.1).peak_torque_nm], 250)
    peak = real(RISING, 0.1, first.nut_turns).peak_torque_nm
    second = advice(RISING, [peak], real(RISING, 0.1).trip_torque_nm, present_preload_mm=first.preload_deflection_mm)
    assert second.nut_turns == pytest.approx(-first.nut_turns)


def test_the_parts_are_checked_as_they_were_made():
    made = run("clutch-assembly", RISING)
    target = 1.1 * made.setting.max_safe_trip_torque_nm
    result = advice(RISING, [real(RISING, 0.1).peak_torque_nm], target)
    assert failed(result) == {"key_pressure_mpa", "preload_deflection_mm"}
    # An assembly that is made for this preload gets a longer key.
    assert (
        run("clutch-assembly", RISING | {"clutch": result.clutch.model_dump(exclude_none=True)}).verdict.status
        != "fail"
    )
    assert result.verdict.summary.startswith("Do not set")


@pytest.mark.parametrize(("friction", "check"), [(0.2, "friction_below_highest"), (0.03, "friction_above_lowest")])
def test_a_friction_outside_its_range_means_wear_or_a_wrong_preload(friction, check):
    result = advice(RISING, [real(RISING, friction).peak_torque_nm], 200)
    assert result.friction == pytest.approx(friction)
    assert check in failed(result) and "wear_or_wrong_preload" in warned(result)
    assert result.clutch.friction_min <= result.friction <= result.clutch.friction_max


def test_peaks_that_no_friction_explains_are_put_down_to_lost_preload():
    lost = real(RISING, 0.06, turns=-0.8)
    result = advice(RISING, [lost.peak_torque_nm], real(RISING, 0.06).trip_torque_nm)
    assert result.nut_turns == pytest.approx(0.8)
    assert failed(result) == {"explained_peak_nm"}


@pytest.mark.parametrize(
    ("change", "pointer"),
    [
        ({"target_trip_torque_nm": 5000}, "/target_trip_torque_nm"),
        ({"present_preload_mm": 50}, "/present_preload_mm"),
        ({"peak_torques_nm": [1e-5]}, "/peak_torques_nm"),
        ({"assembly": RISING | {"bore_diameter_mm": 100}}, "/assembly/"),
    ],
)
def test_what_cannot_be_is_refused_by_its_field(change, pointer):
    with pytest.raises(Refusal) as caught:
        run("clutch-setting", example("clutch-setting") | change)
    assert caught.value.faults[0].pointer.startswith(pointer)
