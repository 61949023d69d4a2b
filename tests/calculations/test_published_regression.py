from math import pi

import pytest

from tests.support import calculate, check, refusal, run, warned


def flight(omega=20, mass=3, rate=7):
    factors = {"speed_rpm": omega * 30 / pi, "moving_mass_kg": mass, "spring_rate_n_per_mm": rate}
    return run("published-regression", {"flight_distance": factors})


def test_eq_29_reaches_956_newton_metres_inside_its_own_range():
    corner = {"incline_deg": 40, "speed_rpm": 150, "load_rise_time_s": 0.7}
    result = calculate("published-regression", conveyor_torque=corner)
    assert result.torque_nm == pytest.approx(956.1, abs=0.05)
    assert warned(result) == {"unreliable_regression"}
    assert check(result, "coded_distance").passed


@pytest.mark.parametrize(
    ("factor", "low", "high", "change"), [("omega", 13, 27, 29.26), ("mass", 2, 4.5, 8.35), ("rate", 5, 10, -8.5)]
)
def test_eq_30_changes_as_printed_and_not_as_the_text_says(factor, low, high, change):
    first, last = flight(**{factor: low}), flight(**{factor: high})
    assert last.flight_distance_mm - first.flight_distance_mm == pytest.approx(change)
    assert warned(first) == warned(last) == {"unreliable_regression"}


def test_outside_its_range_it_is_still_served_with_more_warnings():
    result = flight(rate=100)
    assert warned(result) == {"unreliable_regression", "outside_tested_range", "negative_result"}
    assert not check(result, "coded_distance").passed


def test_one_regression_must_be_chosen():
    assert "exactly one" in refusal("published-regression", conveyor_torque=None).detail
