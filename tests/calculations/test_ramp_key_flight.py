from math import pi, radians, tan

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from tests.support import calculate, check, refusal, warned

NAME = "ramp-key-flight"

flights = st.fixed_dictionaries(
    {
        "key_height_mm": st.floats(1.2, 3),
        "key_angle_deg": st.floats(6, 28),
        "moving_mass_kg": st.floats(0.5, 20),
        "spring_force_n": st.floats(50, 500),
        "spring_rate_n_per_mm": st.floats(0, 50),
        "friction_force_n": st.floats(0, 30),
        "speed_rpm": st.floats(50, 600),
    }
)


def test_the_example_lands_inside_its_window():
    result = calculate(NAME)
    assert all(item.passed for item in result.checks)
    assert warned(result) == {"rebound"}
    assert result.min_speed_rpm < result.inputs.speed_rpm < result.max_speed_rpm


@given(flights)
def test_the_closed_form_matches_an_integration_of_the_motion(changes):
    result = calculate(NAME, **changes)
    mass, rate, friction = changes["moving_mass_kg"], changes["spring_rate_n_per_mm"] * 1e3, changes["friction_force_n"]
    force = changes["spring_force_n"] + rate * 2e-3

    def leg(start, sign, ends):
        ends.terminal, ends.direction = True, -1
        motion = lambda t, y: (y[1], (-force - rate * y[0] - sign * friction) / mass)  # noqa: E731
        return solve_ivp(motion, (0, 10), start, events=ends, rtol=1e-10, atol=1e-13, dense_output=True)

    launch_speed = changes["speed_rpm"] * pi / 30 * 0.08 * tan(radians(changes["key_angle_deg"]))
    rise = leg([result.launch_lift_mm / 1e3, launch_speed], 1, lambda t, y: y[1])
    fall = leg([rise.y[0, -1], 0], -1, lambda t, y: y[0])
    assert result.flight_time_s == pytest.approx(rise.t[-1] + fall.t[-1], rel=1e-7)
    assert result.max_lift_mm == pytest.approx(1e3 * rise.y[0, -1], rel=1e-7)
    assert result.landing_speed_m_per_s == pytest.approx(-fall.y[1, -1], rel=1e-7)
    path = [(rise.sol(t) if t < rise.t[-1] else fall.sol(t - rise.t[-1]))[0] for t in result.curve.time_s[::10]]
    assert result.curve.lift_mm[::10] == pytest.approx(1e3 * np.array(path), abs=1e-5)


def test_a_constant_force_without_friction_gives_a_parabola():
    result = calculate(NAME, spring_rate_n_per_mm=0, friction_force_n=0)
    gravity, up, height = 70 / 2, result.launch_speed_m_per_s, result.launch_lift_mm / 1e3
    assert result.flight_time_s == pytest.approx((up + np.sqrt(up**2 + 2 * gravity * height)) / gravity, rel=1e-12)


@given(flights)
def test_each_end_of_the_window_flies_exactly_to_its_mark(changes):
    result = calculate(NAME, **changes)
    for speed, mark in (
        (result.min_speed_rpm, result.min_flight_distance_mm),
        (result.max_speed_rpm, result.max_flight_distance_mm),
    ):
        assert calculate(NAME, **changes | {"speed_rpm": speed}).flight_distance_mm == pytest.approx(mark, rel=1e-9)


@given(flights)
def test_the_flight_grows_with_mass_and_speed_and_shrinks_with_spring_force(changes):
    def distance(field):
        return calculate(NAME, **changes | {field: changes[field] * 1.2}).flight_distance_mm

    base = calculate(NAME, **changes).flight_distance_mm
    assert distance("spring_force_n") < base < min(distance("moving_mass_kg"), distance("speed_rpm"))


def test_the_flight_grows_with_the_key_angle_as_in_the_paper():
    steep = {"key_height_mm": 7, "hollow_depth_mm": None}
    distances = [calculate(NAME, key_angle_deg=angle, **steep).flight_distance_mm for angle in range(20, 71, 10)]
    assert distances == sorted(distances)


def test_the_window_is_measured_from_the_centre_of_the_ball_at_launch():
    result = calculate(NAME, key_angle_deg=30, key_height_mm=2, key_gap_mm=3)
    assert result.min_flight_distance_mm == pytest.approx(5 + 3 + 12)  # r·sin β, the gap, and a 3-4-5 hollow
    assert result.max_flight_distance_mm == pytest.approx(160 * pi / 6 - result.launch_lift_mm * 3**0.5)


@pytest.mark.parametrize(("speed", "failed"), [(120, "flight_past_hollow_mm"), (450, "flight_to_next_key_mm")])
def test_a_speed_outside_the_window_fails_a_check(speed, failed):
    assert not check(calculate(NAME, speed_rpm=speed), failed).passed


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"key_angle_deg": 75, "key_height_mm": 8, "hollow_depth_mm": None}, "steep_key"),
        ({"speed_rpm": 60}, "rolls_over_key"),
        ({"moving_mass_kg": 20}, "hard_landing"),
        ({"hollow_depth_mm": None}, "no_window"),
        ({"hollow_depth_mm": 0.05, "key_height_mm": 8}, "slow_window"),
    ],
)
def test_doubtful_flights_are_warned_of(changes, code):
    assert code in warned(calculate(NAME, **changes))


def test_friction_above_the_spring_force_leaves_no_window():
    result = calculate(NAME, friction_force_n=81)
    assert "held_by_friction" in warned(result)
    assert result.min_speed_rpm is None


@pytest.mark.parametrize(
    ("changes", "code", "pointer"),
    [
        ({"key_angle_deg": 40}, "key_too_low", "/key_height_mm"),
        ({"friction_force_n": 200}, "held_by_friction", "/friction_force_n"),
        ({"hollow_depth_mm": 10}, "impossible_geometry", "/hollow_depth_mm"),
        ({"key_gap_mm": 0.1}, "impossible_geometry", "/key_gap_mm"),
        ({"seat_count": 30}, "impossible_geometry", "/key_height_mm"),
        ({"ball_count": None}, "invalid_request", "/ball_count"),
    ],
)
def test_impossible_flights_are_refused_by_field(changes, code, pointer):
    refused = refusal(NAME, **changes)
    assert (refused.code, refused.faults[0].pointer) == (code, pointer)
