import itertools

import numpy as np
import pytest

from clutchcalc.physics.arrays import larger, smaller, where

VALUES = [-np.inf, -1.5, 0.0, 2, np.float64(2.5), np.inf, np.nan, np.array([1.0, 3.0, np.nan])]


@pytest.mark.parametrize(("ours", "numpys"), [(larger, np.maximum), (smaller, np.minimum)])
def test_the_extremes_are_numpys(ours, numpys):
    for a, b in itertools.product(VALUES, repeat=2):
        np.testing.assert_array_equal(ours(a, b), numpys(a, b))


def test_dividing_by_an_extreme_of_zero_gives_infinity_as_an_array_would():
    with np.errstate(divide="ignore"):
        assert 1.0 / larger(-1.0, 0.0) == 1.0 / smaller(1.0, 0.0) == np.inf


def test_where_chooses_as_numpy_does():
    for condition in (True, np.False_, np.array([True, False, True])):
        for a, b in itertools.product(VALUES, repeat=2):
            np.testing.assert_array_equal(where(condition, a, b), np.where(condition, a, b))
