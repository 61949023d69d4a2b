import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import dblquad

from tests.support import calculate, check, refusal, warned

NAME = "disc-spring"

stacks = st.fixed_dictionaries(
    {
        "inner_diameter_mm": st.floats(32, 45),
        "thickness_mm": st.floats(1.6, 5),
        "cone_height_mm": st.floats(1, 4),
        "series_count": st.integers(1, 6),
        "parallel_count": st.integers(1, 3),
        "deflection_mm": st.none(),
    }
)


def test_the_example_works_on_the_falling_branch_and_passes():
    result = calculate(NAME)
    assert result.deflection_mm > result.falling_branch_start_mm
    assert result.rate_n_per_mm < 0
    assert all(item.passed for item in result.checks)
    assert not result.warnings


@pytest.mark.parametrize("bore", [32, 41, 45])
def test_stresses_and_energy_are_those_of_a_section_that_turns_rigidly(bore):
    """Almen and László's premise, integrated numerically, with none of their shape factors."""
    result = calculate(NAME, inner_diameter_mm=bore)
    inner, outer, modulus = bore / 2, 40, 206e3 / 0.91
    pivot = (outer - inner) / np.log(outer / inner)
    slope, turn = 3.4 / (outer - inner), 2.4 / (outer - inner)

    def stress(height, radius):
        return modulus * ((radius - pivot) * turn * (slope - turn / 2) - height * turn) / radius

    energy, _ = dblquad(lambda y, r: stress(y, r) ** 2 / (2 * modulus) * 2 * np.pi * r, inner, outer, -0.9, 0.9)
    corners = [stress(0.9, inner), stress(-0.9, inner), stress(-0.9, outer), stress(0.9, outer)]
    assert result.reference_stress_mpa == pytest.approx(stress(0.9, pivot) * ratio(result), rel=1e-9)
    got = [result.inner_top_stress_mpa, result.inner_bottom_stress_mpa]
    got += [result.outer_bottom_stress_mpa, result.outer_top_stress_mpa]
    assert got == pytest.approx(np.array(corners) * ratio(result), rel=1e-9)
    assert ratio(result) == pytest.approx(1, abs=0.015)
    assert result.energy_j == pytest.approx(energy / 1e3, rel=0.015)


def ratio(result):
    """The standard writes its stresses with the force's K₁, which is within 1.5 % of their own exact factor."""
    delta = result.diameter_ratio
    return 6 / np.pi * ((delta - 1) / delta) ** 2 / np.log(delta) / result.k1


@given(stacks)
def test_the_curve_agrees_with_its_slope_its_energy_and_its_crest(changes):
    result = calculate(NAME, **changes)
    deflection, force = np.array(result.curve.deflection_mm), np.array(result.curve.force_n)
    slopes = np.gradient(force, deflection, edge_order=2)
    assert result.curve.rate_n_per_mm == pytest.approx(slopes, abs=2e-4 * slopes[0])
    assert result.energy_j == pytest.approx(np.trapezoid(force[:76], deflection[:76]) / 1e3, rel=2e-4)
    assert result.max_force_n == pytest.approx(force.max(), rel=2e-4)
    assert (result.falling_branch_start_mm or deflection[-1]) == pytest.approx(
        deflection[force.argmax()], abs=deflection[1]
    )


@given(stacks, st.floats(0, 1))
def test_the_deflection_for_a_force_gives_that_force_on_the_rising_branch(changes, share):
    whole = calculate(NAME, **changes)
    result = calculate(NAME, **changes, force_n=share * whole.max_force_n)
    assert result.force_n == pytest.approx(share * whole.max_force_n, abs=1e-9 * whole.max_force_n)
    assert result.deflection_mm <= (whole.falling_branch_start_mm or whole.flat_deflection_mm) * (1 + 1e-6)


def test_series_adds_travel_and_parallel_adds_force():
    one, stack = calculate(NAME), calculate(NAME, series_count=3, parallel_count=2, deflection_mm=7.2)
    assert stack.force_n == pytest.approx(2 * one.force_n)
    assert stack.energy_j == pytest.approx(6 * one.energy_j)
    assert stack.reference_stress_mpa == pytest.approx(one.reference_stress_mpa)
    assert stack.free_length_mm == pytest.approx(3 * (3.4 + 2 * 1.8))
    assert warned(stack) == {"uneven_stack", "stack_friction"}


def test_a_standard_disc_pressed_flat_just_reaches_the_stress_limit():
    a40 = {"outer_diameter_mm": 40, "inner_diameter_mm": 20.4, "thickness_mm": 2.25, "cone_height_mm": 0.9}
    assert 0.98 < check(calculate(NAME, deflection_mm=0.9, **a40), "disc_stress_mpa").utilization <= 1


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"deflection_mm": 3}, "disc_near_flat"),
        ({"inner_diameter_mm": 60}, "disc_proportions"),
        ({"thickness_mm": 7}, "contact_flats"),
        ({"deflection_mm": None, "force_n": 4500}, "two_deflections"),
    ],
)
def test_doubtful_discs_are_warned_of(changes, code):
    assert code in warned(calculate(NAME, **changes))


@pytest.mark.parametrize(
    ("changes", "pointer"),
    [
        ({"inner_diameter_mm": 80}, "/inner_diameter_mm"),
        ({"deflection_mm": 3.5}, "/deflection_mm"),
        ({"force_n": 100}, "/force_n"),
        ({"deflection_mm": None, "force_n": 5000}, "/force_n"),
    ],
)
def test_impossible_discs_are_refused_by_field(changes, pointer):
    assert refusal(NAME, **changes).faults[0].pointer == pointer
