import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from clutchcalc.physics.elements import detent

frictions = st.floats(0, 0.3)


@given(st.floats(0.05, 1.2), frictions, frictions)
def test_the_law_solves_the_balls_equilibrium(angle, friction, guide):
    assume(angle < detent.locking_angle(friction, guide) - 0.01)
    sine, cosine = np.sin(angle), np.cos(angle)
    balance = [[sine + friction * cosine, -1], [cosine - friction * sine, -guide]]
    normal, tangential = np.linalg.solve(balance, [0, 100])
    assert detent.tangential_force(100, angle, friction, guide) == pytest.approx(tangential, rel=1e-10)
    assert detent.normal_force(tangential, angle, friction) == pytest.approx(normal, rel=1e-10)


@given(frictions, frictions)
def test_it_locks_from_the_locking_angle_on(friction, guide):
    angle = detent.locking_angle(friction, guide)
    assert 1e5 < detent.force_ratio(angle - 1e-6, friction, guide) < np.inf
    assert detent.force_ratio(angle + 1e-6, friction, guide) == np.inf
