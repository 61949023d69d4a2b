from itertools import product
from math import prod

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from clutchcalc.calculations.core.refusal import Refusal
from tests.support import calculate, check, refusal, run, warned

CORNERS = list(product((-1, 1), repeat=2))


def fit(points, responses, **more):
    factors = [{"name": name} for name in "abcd"[: len(points[0])]]
    runs = [{"settings": list(point), "response": y} for point, y in zip(points, responses, strict=True)]
    return run("response-surface", {"factors": factors, "runs": runs} | more)


def test_montgomerys_central_composite_design():
    """The yield of a process by time and temperature: Design and Analysis of Experiments, example 11.2."""
    coded = [*CORNERS, *[(0, 0)] * 5, (1.414, 0), (-1.414, 0), (0, 1.414), (0, -1.414)]
    result = fit(
        [(85 + 5 * a, 175 + 5 * b) for a, b in coded],
        [76.5, 77.0, 78.0, 79.5, 79.9, 80.3, 80.0, 79.7, 79.8, 78.4, 75.6, 78.5, 77.0],
        factors=[{"name": "time", "low": 80, "high": 90}, {"name": "heat", "low": 170, "high": 180}],
    )
    printed = [79.94, 0.995, 0.515, 0.25, -1.376, -1.001]
    assert [term.coded_coefficient for term in result.terms] == pytest.approx(printed, abs=6e-4)
    assert [term.name for term in result.terms if not term.significant] == ["time × heat"]
    top = result.stationary_point
    assert (top.kind, top.extrapolated) == ("maximum", False)
    assert (*top.settings, top.response) == pytest.approx((86.95, 176.53, 80.21), abs=0.006)
    assert (result.lack_of_fit.degrees_of_freedom, result.lack_of_fit.pure_error_degrees_of_freedom) == (3, 4)
    assert result.warnings == []


def test_errors_and_predictions_agree_with_scipy():
    result = calculate("response-surface")
    x = np.array([item.settings for item in result.inputs.runs]).T
    y = np.array([item.response for item in result.inputs.runs])

    def about(centre, keep=slice(None)):
        a, b = (x[:, keep] - np.array(centre)[:, None]) / [[20], [5]]
        terms = np.column_stack([a * 0 + 1, a, b, a * b, a * a, b * b])
        return optimize.curve_fit(lambda _, *c: terms @ c, None, y[keep], np.zeros(6), jac=lambda *_: terms)

    coefficients, covariance = about([50, 30])
    p = 2 * stats.t.sf(np.abs(coefficients) / np.sqrt(np.diag(covariance)), 5)
    assert [term.p_value for term in result.terms] == pytest.approx(p, rel=1e-5)
    coefficients, covariance = about([60, 28])
    (point,) = result.predictions
    assert (point.response, point.mean_margin) == pytest.approx((coefficients[0], 2.570582 * covariance[0, 0] ** 0.5))
    left_out = [y[index] - about(x[:, index], np.arange(11) != index)[0][0] for index in range(11)]
    assert 1 - result.predicted_r_squared == pytest.approx(np.sum(np.square(left_out)) / (11 * y.var()))


@given(st.lists(st.integers(-9, 9), min_size=10, max_size=10))
def test_a_quadratic_is_recovered_in_natural_units(coefficients):
    terms = [(), (0,), (1,), (2,), (0, 1), (0, 2), (1, 2), (0, 0), (1, 1), (2, 2)]
    points = list(product((0, 20, 40), (60, 100, 150), (0.2, 0.4, 0.7)))
    values = [
        sum(c * prod(point[i] for i in term) for c, term in zip(coefficients, terms, strict=True)) for point in points
    ]
    result = fit(points, values)
    assert [term.natural_coefficient for term in result.terms] == pytest.approx(coefficients, abs=1e-6)
    assert "exact_fit" in warned(result)


def test_centre_points_show_curvature_but_do_not_say_whose():
    result = fit([*CORNERS, *[(0, 0)] * 5], [76.5, 77.0, 78.0, 79.5, 79.9, 80.3, 80.0, 79.7, 79.8])
    assert result.dropped_terms == ["a²", "b²"]
    assert warned(result) == {"terms_dropped", "lack_of_fit"}
    assert result.lack_of_fit.f_value == pytest.approx(201.09, abs=0.01)


def test_a_half_fraction_keeps_its_main_effects():
    result = fit([(a, b, a * b) for a, b in CORNERS], [1, 2, 4, 9], model="interactions")
    assert [term.name for term in result.terms] == ["constant", "a", "b", "c"]
    assert warned(result) == {"terms_dropped", "saturated_model"}
    assert result.terms[1].p_value is None


def test_factors_that_move_together_are_refused():
    with pytest.raises(Refusal, match="effects of: a; c"):
        fit([(a, b, 3 * a) for a, b in CORNERS], [1, 2, 4, 9])


def test_factors_that_nearly_do_fail_a_check():
    result = fit([(0, 0), (1, 1.1), (2, 1.9), (3, 3)], [1, 2, 4, 9], model="linear")
    correlation = np.corrcoef([0, 1, 2, 3], [0, 1.1, 1.9, 3])[0, 1]
    assert check(result, "variance_inflation").value == pytest.approx(1 / (1 - correlation**2))
    assert not check(result, "variance_inflation").passed


@pytest.mark.parametrize(
    ("changes", "pointer"),
    [
        ({"factors": [{"name": "a"}]}, "/runs/0/settings"),
        ({"factors": [{"name": "a"}, {"name": "a"}]}, "/factors/1/name"),
        ({"factors": [{"name": "a", "low": 80}, {"name": "b"}]}, "/factors/0"),
        ({"runs": [{"settings": [1, 2], "response": 1}, {"settings": [2, 2], "response": 1}]}, "/factors/1"),
        ({"predict_at": [{"settings": [1]}]}, "/predict_at/0/settings"),
    ],
)
def test_a_refusal_points_at_the_fault(changes, pointer):
    assert refusal("response-surface", **changes).faults[0].pointer == pointer


def test_a_prediction_beyond_the_runs_warns():
    assert "outside_tested_range" in warned(calculate("response-surface", predict_at=[{"settings": [90, 30]}]))


def test_the_charts_lie_on_the_surface():
    result = calculate("response-surface", predict_at=[{"settings": [70, 25]}, {"settings": [50, 35]}])
    on_charts = [result.grid.responses[len(result.grid.x_settings) - 1], result.profiles[1].responses[-1]]
    assert on_charts == pytest.approx([point.response for point in result.predictions])
