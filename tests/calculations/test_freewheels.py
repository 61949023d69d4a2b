from math import cos, pi, radians, sin

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import calculate, check, refusal, run, warned

RADIAL, AXIAL, ROLLER = "radial-freewheel", "axial-freewheel", "roller-freewheel"


@pytest.mark.parametrize("name", [RADIAL, AXIAL, ROLLER])
def test_the_example_passes_without_warnings(name):
    result = calculate(name)
    assert all(item.passed for item in result.checks)
    assert not result.warnings


@pytest.mark.parametrize("name", [RADIAL, AXIAL, ROLLER])
@given(torque=st.floats(0.1, 1000), limit=st.floats(500, 5000))
def test_the_permissible_torque_brings_the_pressure_to_its_limit(name, torque, limit):
    common = {"bicycle": None, "contact_pressure_limit_mpa": limit}
    most = calculate(name, torque_nm=torque, **common).permissible_torque_nm
    assert check(calculate(name, torque_nm=most, **common), "contact_pressure_mpa").value == pytest.approx(limit)


def start_angle(ball_radius, groove_radius):
    request = {"ball_diameter_mm": 2 * ball_radius, "groove_radius_mm": groove_radius}
    return run(RADIAL, request | {"groove_count": 10, "speed_rpm": 100}).start_angle_deg


def test_start_angles_match_table_2_2_apart_from_its_slip():
    printed = {(1, 2): 48.24, (2, 4): 48.17, (3, 9): 41.35, (4, 16): 36.87, (5, 25): 33.42, (8, 64): 27.26}
    assert [start_angle(*radii) for radii in printed] == pytest.approx(list(printed.values()), abs=0.15)
    assert start_angle(6, 36) == pytest.approx(31.00, abs=0.005)  # printed as 30.36


def test_start_angles_match_table_2_3():
    printed = {2: 59.97, 4: 48.24, 9: 34.99, 16: 27.02, 25: 22.15, 36: 18.67, 64: 14.14}
    assert [start_angle(2, radius) for radius in printed] == pytest.approx(list(printed.values()), abs=0.25)


def test_equal_sprockets_pass_the_torque_of_the_crank():
    assert calculate(RADIAL, bicycle__sprocket_teeth=44).torque_nm == pytest.approx(800 * 0.17)


def test_the_ball_load_follows_the_pedal_force_and_the_balls_that_share_it():
    one = calculate(RADIAL, bicycle__pedal_force_n=100).normal_force_n
    assert calculate(RADIAL, loaded_ball_count=2).normal_force_n == pytest.approx(4 * one)


@pytest.mark.parametrize(("name", "count"), [(RADIAL, "groove_count"), (AXIAL, "ball_count")])
@given(speed=st.floats(10, 3000), number=st.integers(1, 10))
def test_the_worst_case_waits_one_more_pitch(name, count, speed, number):
    result = calculate(name, speed_rpm=speed, **{count: number})
    assert result.max_engagement_time_s - result.min_engagement_time_s == pytest.approx(60 / speed / number)


def test_a_start_from_rest_stores_the_work_of_the_torque():
    result = calculate(AXIAL)
    speed = 40 / 0.004 * result.max_time_from_rest_s
    assert 0.004 * speed**2 / 2 == pytest.approx(result.engagement_energy_j)


@pytest.mark.parametrize(
    ("field", "low", "high", "sign"),
    [
        ("ball_circle_diameter_mm", 28, 52, -1),
        ("ball_diameter_mm", 4, 10, 1),
        ("ball_count", 1, 10, -1),
        ("groove_angle_deg", 10, 60, 1),
    ],
)
def test_engagement_time_over_the_ranges_of_table_2_5(field, low, high, sign):
    first, last = (calculate(AXIAL, groove_radius_mm=None, **{field: end}) for end in (low, high))
    assert sign * (last.max_engagement_time_s - first.max_engagement_time_s) > 0


def test_the_groove_forces_add_up_to_the_torque_and_the_thrust():
    result = calculate(AXIAL, load_sharing_factor=1)
    assert 6 * result.normal_force_n * cos(radians(30)) * 0.02 == pytest.approx(40)
    assert 6 * result.normal_force_n * sin(radians(30)) == pytest.approx(result.axial_force_n)


@given(st.floats(29.0, 29.99))
def test_a_wedged_roller_is_in_equilibrium(flat):
    result = calculate(ROLLER, flat_distance_mm=flat)
    centre = np.array([np.sqrt(35**2 - (flat + 5) ** 2), flat + 5])
    outwards = centre / 35
    along = np.array([-outwards[1], outwards[0]])
    grip = 60 / (5 * 0.04)
    # Unknown: the race's normal force, and the flat's normal force and friction. Last row: moments about the centre.
    balance = np.array([[-outwards[0], 0, 1], [-outwards[1], 1, 0], [0, 0, 1]])
    on_race, on_flat, _ = np.linalg.solve(balance, [grip * along[0], grip * along[1], grip])
    assert [abs(on_race), abs(on_flat)] == pytest.approx([result.normal_force_n] * 2)
    assert grip / result.normal_force_n == pytest.approx(result.required_friction)


def test_the_roller_pressure_matches_the_handbook_form_for_steel():
    result = calculate(ROLLER)
    assert result.max_pressure_mpa == pytest.approx(0.418 * (result.normal_force_n / 18 * 210e3 / 5) ** 0.5, rel=1e-3)


def test_it_slips_once_the_wear_allowance_is_used_up():
    last = 29.74 - calculate(ROLLER).wear_allowance_mm
    assert check(calculate(ROLLER, flat_distance_mm=last + 1e-6), "wedge_angle_deg").passed
    worn = calculate(ROLLER, flat_distance_mm=last - 1e-6)
    assert not check(worn, "wedge_angle_deg").passed
    assert (warned(worn), worn.permissible_torque_nm) == ({"rollers_slip"}, 0)
    assert worn.wedge_angle_deg == pytest.approx(2 * np.arctan(0.08) * 180 / pi, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "changes", "code"),
    [
        (RADIAL, {"groove_radius_mm": 3}, "tight_groove"),
        (RADIAL, {"ball_circle_diameter_mm": None}, "contact_unchecked"),
        (AXIAL, {"groove_angle_deg": 70}, "groove_angle"),
        (ROLLER, {"flat_distance_mm": 29.98}, "narrow_wedge"),
    ],
)
def test_doubtful_freewheels_are_warned_of(name, changes, code):
    assert warned(calculate(name, **changes)) == {code}


@pytest.mark.parametrize(
    ("name", "changes", "code", "pointer"),
    [
        (RADIAL, {"groove_count": 30}, "balls_overlap", "/groove_count"),
        (RADIAL, {"torque_nm": 5}, "invalid_request", "/torque_nm"),
        (RADIAL, {"loaded_ball_count": 11}, "inconsistent_inputs", "/loaded_ball_count"),
        (RADIAL, {"groove_section_radius_mm": 3}, "impossible_geometry", "/groove_section_radius_mm"),
        (AXIAL, {"ball_count": 20}, "balls_overlap", "/ball_count"),
        (AXIAL, {"torque_nm": None}, "invalid_request", "/torque_nm"),
        (ROLLER, {"flat_distance_mm": 30}, "impossible_geometry", "/flat_distance_mm"),
        (ROLLER, {"roller_diameter_mm": 40}, "impossible_geometry", "/roller_diameter_mm"),
        (ROLLER, {"roller_count": 30}, "rollers_overlap", "/roller_count"),
    ],
)
def test_impossible_freewheels_are_refused_by_field(name, changes, code, pointer):
    refused = refusal(name, **changes)
    assert (refused.code, refused.faults[0].pointer) == (code, pointer)
