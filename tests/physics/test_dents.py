"""The lasting dent of a ball, by an elastic, perfectly plastic contact."""

from math import pi, sqrt

import pytest

from clutchcalc.physics.elements._dents import YIELD_SHARE, dent_depth
from clutchcalc.physics.elements.contact import STATIC_PRESSURE_LIMIT, STEEL_ON_STEEL


def test_the_static_limit_leaves_about_the_dent_by_which_iso_76_defines_it():
    radius = 0.005
    approach = radius * (pi * STATIC_PRESSURE_LIMIT / (2 * STEEL_ON_STEEL)) ** 2
    assert dent_depth(approach, 1 / YIELD_SHARE) / (2 * radius) == pytest.approx(1e-4, rel=0.5)


def test_an_elastic_blow_leaves_none():
    assert dent_depth(1e-4, 1.0, 100) == 0
    assert dent_depth(1e-4, 1.001) == pytest.approx(0, abs=1e-9)


def test_a_very_hard_blow_spends_its_energy_as_on_a_fully_plastic_seat():
    """There F = π·p·R·δ, so U = π·p·R·δ²/2. Hertz gives U = 0.4·F·δ for the same blow."""
    radius, modulus, yields_at, overload = 0.005, 1.1e11, 3e7, 300
    approach = radius * (pi * overload * yields_at / (2 * modulus)) ** 2
    energy = 0.4 * 4 / 3 * modulus * sqrt(radius) * approach**2.5
    assert dent_depth(approach, overload) == pytest.approx(sqrt(2 * energy / (pi * yields_at * radius)), rel=0.01)


def test_equal_blows_deepen_it_less_and_less():
    first, second, tenth, hundredth, thousandth = (dent_depth(1e-4, 2.5, blows) for blows in (1, 2, 10, 100, 1000))
    assert first < second < tenth < hundredth
    assert second < 2 * first
    assert thousandth == pytest.approx(hundredth)
