import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from clutchcalc.calculations.bench_statistics import CALCULATION, EXAMPLE_FILE
from tests.support import calculate, check, refusal, warned

BORYS = CALCULATION.example["series"]


def of(*series, settings=None, **more):
    settings = range(len(series)) if settings is None else settings
    items = [{"setting": setting, "torques_nm": list(item)} for setting, item in zip(settings, series, strict=True)]
    return calculate("bench-statistics", series=items, **more)


def test_the_example_gives_the_figures_of_borys_thesis():
    result = calculate("bench-statistics")
    assert result.reading_count == 200
    assert round(result.cochran_g, 3) == 0.161
    assert round(result.pooled_sd_nm, 4) == 0.0176
    assert round(result.relative_error_percent, 1) == 2.3
    assert warned(result) == {"lack_of_fit"}
    assert all(item.passed for item in result.checks)


def test_his_table_4_2_follows_from_the_drum_torques_before_rounding():
    with EXAMPLE_FILE.open() as file:
        drum = np.loadtxt(file, delimiter=",", skiprows=1, usecols=3)
    printed = [0.0100, 0.0135, 0.0156, 0.0195, 0.0223, 0.0170, 0.0193, 0.0138, 0.0218, 0.0196]
    assert [round(series.sd_nm, 4) for series in of(*drum.reshape(10, 20) / 7.8).series] == printed


def test_a_true_line_with_his_scatter_is_not_rejected():
    scatter = np.random.default_rng(1).normal(0, 0.0176, (10, 20))
    assert "lack_of_fit" not in warned(of(*(0.26 + 0.4 * np.arange(10)[:, None] + scatter)))


def test_unequal_series_agree_with_scipy():
    series = [item["torques_nm"][: 3 + 2 * index] for index, item in enumerate(BORYS)]
    x, y = np.repeat(range(10), [len(item) for item in series]), np.concatenate(series)
    result, line = of(*series, confidence=0.9), stats.linregress(x, y)
    fit = result.fit
    assert (fit.slope, fit.intercept, fit.r_squared) == pytest.approx((line.slope, line.intercept, line.rvalue**2))
    assert (fit.slope_standard_error, fit.intercept_standard_error) == pytest.approx(
        (line.stderr, line.intercept_stderr)
    )
    pure = np.var(y) * len(y) / (1 + stats.f_oneway(*series).statistic * 9 / (len(y) - 10))
    assert result.pooled_sd_nm**2 == pytest.approx(pure / (len(y) - 10))
    misses = np.sum((y - line.intercept - line.slope * x) ** 2) - pure
    assert fit.lack_of_fit.f_value == pytest.approx(misses / 8 / result.pooled_sd_nm**2)
    interval = stats.ttest_1samp(series[0], 0).confidence_interval(0.9)
    assert result.series[0].mean_margin_nm == pytest.approx((interval.high - interval.low) / 2)


def test_an_outlier_is_named_and_kept():
    result = of([*BORYS[0]["torques_nm"], 0.35], BORYS[1]["torques_nm"])
    assert [series.outlier_nm for series in result.series] == [0.35, None]
    assert result.series[0].grubbs_g > result.series[0].grubbs_critical
    assert (result.series[0].count, check(result, "grubbs_g").passed) == (21, False)
    assert "0.35 N·m at setting 0" in next(item.message for item in result.warnings if item.code == "outlier")


def test_a_series_that_scatters_more_fails_cochrans_test():
    result = of([1, 1.01, 0.99, 1], [2, 2.3, 1.7, 2.1], [3, 3.01, 2.99, 3])
    assert "unequal_variances" in warned(result)
    assert not check(result, "cochran_g").passed


def test_one_series_needs_no_setting_and_has_no_line():
    result = of([1, 2, 3], settings=[None])
    assert (result.pooled_sd_nm, result.fit, result.cochran_g, result.warnings) == (1, None, None, [])


def test_one_reading_has_a_mean_and_no_scatter():
    result = of([2])
    assert (result.grand_mean_nm, result.pooled_sd_nm, result.quality_coefficient) == (2, None, None)
    assert warned(result) == {"few_readings"}


def test_identical_readings_have_exactly_no_scatter():
    result = of([0.1] * 3, [0.2] * 7, [0.3] * 5)
    assert (result.pooled_sd_nm, result.relative_error_percent, result.quality_coefficient) == (0, 0, 1)
    assert warned(result) == {"identical_readings"}
    assert "lack_of_fit" in warned(of([0.1] * 3, [0.2] * 7, [0.4] * 5))


def test_two_series_at_one_setting_are_repeats_and_not_curvature():
    result = of([1, 1.01], [1.2, 1.21], [2.1, 2.11], [3.1, 3.11], settings=[1, 1, 2, 3])
    assert (result.fit.lack_of_fit.degrees_of_freedom, result.fit.lack_of_fit.rejected) == (1, False)


def test_a_missing_setting_is_not_passed_over():
    assert "missing_setting" in warned(of([1], [2], [3], settings=[1, None, 3]))


def test_quality_and_stability_are_those_of_the_worst_series():
    series = [
        {"torques_nm": [160, 200], "torques_after_slipping_nm": [179]},
        {"torques_nm": [199, 201], "torques_after_slipping_nm": [188, 190]},
    ]
    result = calculate("bench-statistics", series=series)
    assert (result.quality_coefficient, result.stability_factor) == pytest.approx((1.25, 0.945))


def test_a_negative_reading_is_refused_by_its_place():
    assert refusal("bench-statistics", series=[{"torques_nm": [1, -1]}]).faults[0].pointer == "/series/0/torques_nm/1"


@given(st.lists(st.lists(st.integers(0, 9999), min_size=2, max_size=5), min_size=2, max_size=4))
def test_a_change_of_units_changes_no_test(series):
    def figures(result):
        return [result.cochran_g, result.relative_error_percent, *(item.grubbs_g for item in result.series)]

    scaled = of(*(np.array(item) / 1024 for item in series), settings=[1e9 + index for index in range(len(series))])
    assert figures(scaled) == pytest.approx(figures(of(*series)))
    assert 1024 * scaled.fit.slope == pytest.approx(of(*series).fit.slope, abs=1e-9)
