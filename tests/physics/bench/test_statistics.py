"""The critical values, against the share of simulated normal readings that pass them."""

import numpy as np
import pytest
from scipy import stats

from clutchcalc.physics.bench.statistics import cochran, grubbs_critical, summarize


@pytest.mark.parametrize("count", [3, 8, 20])
def test_grubbs_raises_a_false_alarm_one_time_in_twenty(count):
    summary = summarize(np.random.default_rng(1).normal(size=(20_000, count)).tolist())
    assert np.mean(summary.grubbs > grubbs_critical(count, 0.05)) == pytest.approx(0.05, abs=0.005)


def test_cochran_does_so_for_unequal_series():
    random = np.random.default_rng(2)
    tests = [cochran(summarize([random.normal(size=count) for count in (2, 5, 30)]), 0.05) for _ in range(2000)]
    assert np.mean([test.share > test.critical for test in tests]) == pytest.approx(0.05, abs=0.015)


@pytest.mark.parametrize(("series", "count"), [(2, 2), (5, 4), (10, 20)])
def test_for_equal_series_it_is_the_classical_test(series, count):
    readings = np.random.default_rng(3).normal(size=(series, count))
    variances, f = readings.var(axis=1), stats.f.isf(0.05 / series, count - 1, (series - 1) * (count - 1))
    test = cochran(summarize(readings), 0.05)
    assert (test.share, test.critical) == pytest.approx((variances.max() / variances.sum(), f / (f + series - 1)))
