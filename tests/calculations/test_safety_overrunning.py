from math import cos, pi, radians, sin, tan

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import calculate, check, refusal, warned

NAME = "safety-overrunning"
methods = st.sampled_from(["published", "equilibrium"])
angles, frictions, forces = st.floats(20, 70), st.floats(0, 0.2), st.floats(5, 5000)


@given(methods, angles, frictions, forces)
def test_trip_rises_with_force_and_friction_and_never_exceeds_the_peak(method, angle, friction, force):
    def rate(force, friction):
        return calculate(NAME, method=method, groove_angle_deg=angle, friction=friction, spring_force_n=force)

    result = rate(force, friction)
    assert result.rated_torque_nm * (1 - 1e-12) <= result.trip_torque_nm <= result.peak_torque_nm
    assert rate(force * 1.1, friction).trip_torque_nm > result.trip_torque_nm
    assert rate(force, friction + 0.01).trip_torque_nm > result.trip_torque_nm


@given(methods, angles, forces)
def test_without_friction_it_trips_at_the_rated_torque(method, angle, force):
    result = calculate(NAME, method=method, groove_angle_deg=angle, friction=0, spring_force_n=force)
    assert result.trip_torque_nm == pytest.approx(0.058 * force / (4 * tan(radians(angle))), rel=1e-12)


def test_equilibrium_solves_the_forces_on_one_ball():
    alpha, f, ring = radians(30), 0.1, 50 / 8
    boss = f * 7850 * pi / 6 * 0.009128**3 * (1500 * pi / 30) ** 2 * 0.029
    # Unknowns: the normal forces of the two grooves. The ring's friction acts along the ball circle.
    along_axis, along_circle = sin(alpha) - f * cos(alpha), cos(alpha) + f * sin(alpha)
    driving, _ = np.linalg.solve([[along_axis, along_axis], [along_circle, -along_circle]], [ring + boss, f * ring])
    expected = 8 * 0.029 * driving * along_circle
    assert calculate(NAME, method="equilibrium").trip_torque_nm == pytest.approx(expected, rel=1e-12)


def test_at_rest_the_methods_agree_to_first_order_in_friction():
    result = calculate(NAME, speed_rpm=0, friction=1e-4)
    # Eq. 9 counts the ring's friction and the grooves' wedging alike: cot α + 2·tan α.
    gains = [
        (torque / result.rated_torque_nm - 1) / 1e-4
        for torque in (result.trip_torque_nm, result.equilibrium_trip_torque_nm)
    ]
    assert gains[0] == pytest.approx(gains[1], rel=1e-3)


def test_shallow_grooves_show_how_far_the_methods_part():
    published, equilibrium = (
        calculate(NAME, groove_angle_deg=10, method=name) for name in ("published", "equilibrium")
    )
    assert (published.trip_torque_nm, equilibrium.trip_torque_nm) == pytest.approx((6.9, 10.1), abs=0.05)
    assert (published.accuracy_coefficient, equilibrium.accuracy_coefficient) == pytest.approx((1.5, 5.0), abs=0.05)
    assert "methods_disagree" in warned(published) & warned(equilibrium)
    assert not warned(calculate(NAME))


@pytest.mark.parametrize("method", ["published", "equilibrium"])
def test_locking_at_the_highest_friction_warns_and_fails_a_check(method):
    result = calculate(NAME, groove_angle_deg=8, method=method)
    assert "self_locking" in warned(result)
    assert not check(result, "self_locking_margin_deg").passed
    assert (result.accuracy_coefficient is None) == (method == "equilibrium")


def test_a_clutch_that_locks_at_its_own_friction_is_refused_by_equilibrium():
    refused = refusal(NAME, groove_angle_deg=5, method="equilibrium")
    assert (refused.code, refused.faults[0].pointer) == ("self_locking", "/groove_angle_deg")


def test_the_published_method_says_when_equilibrium_would_lock():
    messages = {warning.code: warning.message for warning in calculate(NAME, groove_angle_deg=5).warnings}
    assert "never trips" in messages["methods_disagree"]


def test_overlapping_balls_are_refused_with_a_count_that_fits():
    refused = refusal(NAME, ball_count=20)
    assert refused.faults[0].pointer == "/ball_count"
    assert "at most 19" in refused.detail
    assert not check(calculate(NAME, ball_count=19), "ball_spacing_mm").passed


def test_a_conforming_groove_eases_the_pressure():
    flat, conforming = calculate(NAME, groove_angle_deg=15), calculate(NAME, groove_angle_deg=15, groove_radius_mm=4.8)
    assert conforming.contact_pressure_mpa < 0.9 * flat.contact_pressure_mpa
    assert refusal(NAME, groove_radius_mm=4).faults[0].pointer == "/groove_radius_mm"


def test_accuracy_is_not_claimed_without_a_friction_range():
    assert calculate(NAME, friction_min=None, friction_max=None).accuracy_coefficient is None
    assert refusal(NAME, friction_min=0.2).faults[0].pointer == "/friction_min"
