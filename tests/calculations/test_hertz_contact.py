import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad, solve_ivp

from clutchcalc.physics.elements.contact import hertz_stiffness, impact_force, point_contact, pressure_on_plane
from tests.support import calculate, check, refusal, warned

NAME = "hertz-contact"
PLANE = {"race_radius_mm": None, "groove_radius_mm": None}


def test_the_example_passes_without_warnings():
    result = calculate(NAME)
    assert all(item.passed for item in result.checks)
    assert not result.warnings


@given(st.floats(6.42, 200), st.floats(5, 200))
def test_the_pressure_closes_the_gap_between_the_bodies(groove, race):
    """Hertz's potential integrals, taken numerically, must give back the curvatures and the approach."""
    result = calculate(NAME, race="convex", race_radius_mm=race, groove_radius_mm=groove)
    a, b = result.semi_major_mm, result.semi_minor_mm
    scale = result.max_pressure_mpa * a * b / result.contact_modulus_mpa

    def potential(power_a, power_b):
        return scale * 2 * quad(lambda u: (a**2 + u**2) ** -power_a * (b**2 + u**2) ** -power_b, 0, np.inf)[0]

    assert potential(1.5, 0.5) == pytest.approx(1 / 6.35 - 1 / groove, rel=1e-6)
    assert potential(0.5, 1.5) == pytest.approx(1 / 6.35 + 1 / race, rel=1e-6)
    assert potential(0.5, 0.5) / 2 == pytest.approx(result.approach_mm, rel=1e-6)


def test_two_equal_balls_press_like_a_half_size_ball_on_a_plane():
    pair = calculate(NAME, race="convex", race_radius_mm=6.35, groove_radius_mm=None, edge_radius_mm=6.35)
    assert pair.max_pressure_mpa == pytest.approx(calculate(NAME, ball_diameter_mm=6.35, **PLANE).max_pressure_mpa)


def test_the_short_forms_for_a_plane_agree_with_the_general_one():
    result = calculate(NAME, **PLANE)
    assert pressure_on_plane(1500, 6.35e-3) == pytest.approx(result.max_pressure_mpa * 1e6)
    assert hertz_stiffness(6.35e-3) * (result.approach_mm / 1e3) ** 1.5 == pytest.approx(1500)


def test_a_softer_race_lowers_the_pressure():
    assert calculate(NAME, race_elastic_modulus_mpa=70_000).max_pressure_mpa == pytest.approx(
        calculate(NAME).max_pressure_mpa * 0.5 ** (2 / 3)
    )


def test_the_permissible_force_brings_the_pressure_to_its_limit():
    loaded = calculate(NAME, force_n=calculate(NAME).permissible_force_n)
    assert check(loaded, "contact_pressure_mpa").utilization == pytest.approx(1)


def test_no_force_gives_no_pressure():
    assert point_contact(0.0, 100.0, 5.0).max_pressure == 0


def test_the_impact_force_matches_an_integrated_bounce():
    stiffness = hertz_stiffness(0.01)
    stopped = lambda t, y: y[1]  # noqa: E731
    stopped.terminal = True
    motion = solve_ivp(
        lambda t, y: (y[1], -stiffness * abs(y[0]) ** 1.5 / 2), (0, 1), [0, 0.5], events=stopped, rtol=1e-9, atol=1e-14
    )
    assert impact_force(2 * 0.5**2 / 2, 0.01) == pytest.approx(stiffness * motion.y[0, -1] ** 1.5, rel=1e-6)


@pytest.mark.parametrize("changes", [{"force_n": 10_000}, {"groove_radius_mm": None, "edge_radius_mm": 0.1}])
def test_a_contact_that_is_not_small_is_warned_of(changes):
    assert warned(calculate(NAME, **changes)) == {"large_contact"}


@pytest.mark.parametrize("field", ["groove_radius_mm", "race_radius_mm", "edge_radius_mm"])
def test_a_surface_that_cannot_hold_the_ball_is_refused_by_field(field):
    assert refusal(NAME, **{field: 6}).faults[0].pointer == f"/{field}"
