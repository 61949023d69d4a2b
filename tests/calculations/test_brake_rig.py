import csv
from math import pi

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clutchcalc.calculations.bench_statistics import EXAMPLE_FILE
from tests.support import calculate, check, refusal, warned


def test_drum_torque_becomes_the_trip_torque_of_borys_table():
    result = calculate("brake-rig")
    for row in csv.DictReader(EXAMPLE_FILE.read_text().splitlines()):
        trip = float(row["drum_torque_nm"]) * result.trip_torque_nm / result.drum_torque_nm
        assert trip == pytest.approx(float(row["trip_torque_nm"]), abs=0.001)


def test_with_no_friction_the_wrench_does_only_the_screws_work():
    result = calculate("brake-rig", thread_friction=0)
    assert result.screw_force_n * 1.25e-3 == pytest.approx(2 * pi * 0.9)
    assert "unusual_friction" in warned(result)


def test_a_dry_bolt_follows_the_rule_that_torque_is_a_fifth_of_force_times_diameter():
    result = calculate("brake-rig", thread_pitch_mm=1.75)
    assert result.pitch_diameter_mm == pytest.approx(10.863, abs=5e-4)
    assert 0.9 / (result.screw_force_n * 0.012) == pytest.approx(0.2, rel=0.03)


def test_an_overtightened_screw_fails_its_check():
    result = calculate("brake-rig", wrench_torque_nm=60, thread_pitch_mm=1.75)
    assert 1 < result.screw_stress_mpa / (result.screw_force_n / 84.3) < 1.4  # M12's stress area is 84.3 mm².
    assert not check(result, "screw_stress_mpa").passed


@given(st.floats(0.05, 0.3), st.floats(-0.2, 0.2), st.floats(-0.2, 0.2))
def test_any_friction_within_the_uncertainty_gives_a_torque_within_the_range(friction, screw_error, shoe_error):
    stated = calculate("brake-rig", thread_friction=friction)
    true = calculate("brake-rig", thread_friction=friction * (1 + screw_error), shoe_friction=0.35 * (1 + shoe_error))
    assert stated.min_trip_torque_nm - 1e-12 <= true.trip_torque_nm <= stated.max_trip_torque_nm + 1e-12


@pytest.mark.parametrize("field", ["thread_pitch_mm", "nut_face_diameter_mm"])
def test_an_impossible_screw_is_refused(field):
    assert refusal("brake-rig", **{field: 8}).faults[0].pointer == f"/{field}"
