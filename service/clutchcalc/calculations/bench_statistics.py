"""`bench-statistics`: how repeatable a clutch's trips are, and how their torque follows its setting."""

import csv
from collections.abc import Sequence
from importlib.resources import files
from itertools import groupby
from typing import Any

import numpy as np

from clutchcalc.calculations import next_steps
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Provenance, Verdict
from clutchcalc.calculations.core.operation import Figures, Headline, Operation, Table
from clutchcalc.calculations.core.verdicts import verdict_of_checks
from clutchcalc.calculations.core.wording import counted, number, quantity
from clutchcalc.calculations.core.working import Formula, Relation, Working
from clutchcalc.calculations.parts import sources
from clutchcalc.calculations.parts.readings import first_few, known, lack_of_fit_test, records
from clutchcalc.calculations.parts.trip_tests import (
    BenchStatisticsRequest,
    BenchStatisticsResult,
    SeriesStatistics,
    TripSeries,
)
from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.bench import statistics
from clutchcalc.physics.bench.least_squares import lack_of_fit, least_squares
from clutchcalc.physics.bench.statistics import Summary, ratio

EXAMPLE_FILE = files("clutchcalc.calculations") / "data" / "borys-2019-trip-torques.csv"
"""200 trips reported by A. O. Borys: table 4.1 of his thesis."""

LABELS = {
    "grubbs_g": "Grubbs's outlier statistic",
    "cochran_g": "Cochran's scatter statistic",
    "pooled_sd_nm": "Pooled standard deviation",
    "grand_mean_nm": "Mean of all readings",
    "reading_count": "Readings",
}

PROVENANCE = Provenance(
    method="Borys's eq. 4.15 to 4.24, with Grubbs's test for outliers and a lack-of-fit test of the line",
    status="rebuilt",
    sources=[sources.BORYS, sources.HEVKO],
    validation="From the 200 trips that Borys reported, it reproduces his Cochran ratio, deviation and relative error.",
)


def evaluate(request: BenchStatisticsRequest, findings: Findings) -> Figures:
    summary = statistics.summarize([series.torques_nm for series in request.series])
    deviation, pooled = np.sqrt(summary.variance), np.sqrt(summary.pooled_variance)
    t, grand_mean = statistics.student_t(request.confidence, summary.freedom), summary.readings.mean()
    quality = np.where(summary.count > 1, ratio(summary.high, summary.low), np.nan)
    stability = ratio(_means_after_slipping(request.series), summary.mean)
    _judge_counts(request, findings, summary)
    outliers, scatter = _outliers(request, findings, summary), _scatter(request, findings, summary)
    line, fitted = _line(request, findings, summary)
    columns = {
        "setting": [series.setting for series in request.series],
        "name": [series.name for series in request.series],
        "count": summary.count,
        "mean_nm": summary.mean,
        "min_nm": summary.low,
        "max_nm": summary.high,
        "variance": summary.variance,
        "sd_nm": deviation,
        "mean_margin_nm": statistics.student_t(request.confidence, summary.count - 1) * deviation / summary.count**0.5,
        "quality_coefficient": quality,
        "stability_factor": stability,
        "fitted_nm": fitted,
    }
    return scatter | {
        "reading_count": len(summary.readings),
        "grand_mean_nm": grand_mean,
        "degrees_of_freedom": summary.freedom,
        "pooled_sd_nm": known(pooled),
        "student_t": known(t),
        "reading_margin_nm": known(t * pooled),
        "relative_error_percent": known(100 * ratio(t * pooled, grand_mean)),
        "quality_coefficient": _farthest_from_one(quality),
        "stability_factor": _farthest_from_one(stability),
        "fit": line,
        "series": records(columns | outliers),
        "provenance": PROVENANCE,
    }


def _means_after_slipping(series: Sequence[TripSeries]) -> Vector:
    later = (item.torques_after_slipping_nm for item in series)
    return np.array([sum(torques) / len(torques) if torques else np.nan for torques in later])


def _farthest_from_one(ratios: Vector) -> float | None:
    return None if np.isnan(ratios).all() else known(ratios[np.nanargmax(np.abs(ratios - 1))])


def _label(request: BenchStatisticsRequest, index: int | np.intp) -> str:
    series = request.series[index]
    if series.setting is None:
        return f"series {series.name or index + 1}"
    return f"setting {series.setting:.10g}" + (f" of {series.name}" if series.name else "")


def _judge_counts(request: BenchStatisticsRequest, findings: Findings, summary: Summary) -> None:
    short = [_label(request, index) for index in np.flatnonzero(summary.count < 3)]
    findings.warn(
        short,
        "few_readings",
        "Too few readings to look for an outlier at {places}. Take at least three at each setting.",
        places=first_few(short),
    )
    flat = [_label(request, index) for index in np.flatnonzero((summary.count > 1) & (summary.squares == 0))]
    findings.warn(
        flat,
        "identical_readings",
        "Every reading is the same at {places}. The gauge may be too coarse to show the scatter, and the true error "
        "is then up to half of its step.",
        places=first_few(flat),
    )


def _outliers(request: BenchStatisticsRequest, findings: Findings, summary: Summary) -> dict[str, Vector]:
    g, farthest = summary.grubbs, summary.farthest
    critical = statistics.grubbs_critical(summary.count, request.significance)
    if (summary.count >= 3).any():
        worst = np.nanargmax(g / critical)
        findings.at_most(
            "grubbs_g", g[worst], critical[worst], "Grubbs's test of the reading that is farthest from its mean."
        )
    places = [f"{farthest[index]:g} N·m at {_label(request, index)}" for index in np.flatnonzero(g > critical)]
    findings.warn(
        places,
        "outlier",
        "Some readings are farther from their series than chance explains: {places}. Every reading is kept in the "
        "figures. Look for the cause, and remove a reading only if you find one.",
        places=first_few(places),
    )
    return {"grubbs_g": g, "grubbs_critical": critical, "outlier_nm": np.where(g > critical, farthest, np.nan)}


def _scatter(request: BenchStatisticsRequest, findings: Findings, summary: Summary) -> Figures:
    test = statistics.cochran(summary, request.significance)
    if test is None:
        return {}
    findings.at_most("cochran_g", test.share, test.critical, "Cochran's test that all series have the same variance.")
    findings.warn(
        test.share > test.critical,
        "unequal_variances",
        "The readings at {place} scatter more than the rest, so the pooled deviation and the relative error "
        "understate their error. Use each series' own deviation.",
        place=_label(request, test.series),
    )
    return {"cochran_g": test.share, "cochran_critical": test.critical}


def _line(request: BenchStatisticsRequest, findings: Findings, summary: Summary) -> tuple[Figures | None, Vector]:
    """The line through all readings, if there is one, and its torque at each series."""
    settings = np.array([series.setting for series in request.series], dtype=float)
    unset = np.isnan(settings)
    findings.warn(
        unset.any() and not unset.all(),
        "missing_setting",
        "No line is fitted, because series {number} has no setting. Give every series one.",
        number=unset.argmax() + 1,
    )
    start, span = settings.min(), np.ptp(settings)
    if not span > 0:
        return None, np.full_like(settings, np.nan)
    coded = np.repeat((settings - start) / span, summary.count)
    fit = least_squares(np.column_stack([np.ones_like(coded), coded]), summary.readings)
    to_natural = np.array([[1, -start / span], [0, 1 / span]])
    (intercept, slope), errors = to_natural @ fit.coefficients, fit.standard_error(to_natural)
    fitted = fit.coefficients[0] + fit.coefficients[1] * (settings - start) / span
    test = lack_of_fit_test(lack_of_fit(fit, coded[:, None], request.significance))
    worst = np.abs(summary.mean - fitted).argmax()
    findings.warn(
        test is not None and test.rejected,
        "lack_of_fit",
        "The torque is not a straight line in the setting: the line misses the mean at {place} by {miss:.3g} N·m, "
        "more than the scatter explains. Set the clutch from the measured means, not from the line.",
        place=_label(request, worst),
        miss=abs(summary.mean - fitted)[worst],
    )
    line = {
        "slope": slope,
        "intercept": intercept,
        "slope_standard_error": known(errors[1]),
        "intercept_standard_error": known(errors[0]),
        "r_squared": known(fit.r_squared),
        "residual_sd_nm": known(np.sqrt(fit.variance)),
        "lack_of_fit": test,
    }
    return line, fitted


def table(result: BenchStatisticsResult) -> Table:
    """One row for each series. There is a column of names only if a series has one."""
    named = any(series.name for series in result.series)
    fields = [name for name in SeriesStatistics.model_fields if name != "name" or named]
    return {name: [getattr(series, name) for series in result.series] for name in fields}


def verdict(result: BenchStatisticsResult) -> Verdict:
    trips, means = counted(result.reading_count, "trip"), [series.mean_nm for series in result.series]
    lead = f"The mean of {trips} is {quantity(means[0], 'mean_nm')}."
    if len(means) > 1:
        span = f"{number(min(means))} to {quantity(max(means), 'mean_nm')}"
        lead = f"There are {trips} in {len(means)} series, with means from {span}."
    return verdict_of_checks(result, lead, LABELS)


def headline(result: BenchStatisticsResult) -> list[str | Headline]:
    """The mean leads for one series. Over several settings it says little, and the scatter leads."""
    level = f"of one reading, at {number(100 * result.inputs.confidence)} % confidence"
    scatter: list[str | Headline] = ["pooled_sd_nm", Headline("relative_error_percent", note=level)]
    if len(result.series) == 1:
        return [Headline("grand_mean_nm", "Mean trip torque"), *scatter, "reading_count"]
    return [*scatter, "grand_mean_nm", "reading_count"]


def _example_series() -> list[dict[str, Any]]:
    rows = csv.DictReader(EXAMPLE_FILE.read_text(encoding="utf-8").splitlines())
    return [
        {"setting": force, "torques_nm": [float(row["trip_torque_nm"]) for row in trips]}
        for force, trips in groupby(rows, lambda row: int(row["spring_force_n"]))
    ]


WORKING = Working(
    symbols={
        "s": "pooled_sd_nm",
        "t": "student_t",
        "Delta": "reading_margin_nm",
        "T_m": "grand_mean_nm",
        "epsilon": "relative_error_percent",
    },
    steps=[
        Relation(
            "Variance of a series",
            r"s_i^2 = \frac{\sum_j (T_{ij} - \bar{T}_i)^2}{n_i - 1}",
            "Borys 2019, eq. 4.17",
            where="T: reading j of series i, with a bar for its mean; n: the number of readings in it",
        ),
        Relation("Grubbs's statistic", r"G_i = \frac{\max_j |T_{ij} - \bar{T}_i|}{s_i}", "Borys 2019, eq. 4.19"),
        Relation(
            "Cochran's statistic",
            r"G = \frac{(n_k - 1)\, s_k^2}{\sum_i (n_i - 1)\, s_i^2}",
            "Borys 2019, eq. 4.20, for the most scattered series k",
            lambda result: result.cochran_g is not None,
        ),
        Relation("Pooled variance", r"s^2 = \frac{\sum_i (n_i - 1)\, s_i^2}{\sum_i (n_i - 1)}", "Borys 2019, eq. 4.21"),
        Formula("Error of one reading", "Delta = t * s", "Borys 2019, eq. 4.23"),
        Formula("Relative error", "epsilon = Delta / T_m", "Borys 2019, eq. 4.24"),
        Relation("Quality coefficient", r"\gamma_m = T_{\max} / T_{\min}", "Hevko et al., section 3"),
        Relation(
            "Stability factor",
            r"k_s = \bar{T}_{\mathrm{after}} / \bar{T}_{\mathrm{before}}",
            "Hevko et al., section 3",
            lambda result: result.stability_factor is not None,
        ),
    ],
)

CALCULATION = Operation(
    name="bench-statistics",
    title="Bench statistics",
    summary="Scatter, outliers and straightness of measured trip torques.",
    group="bench",
    request_model=BenchStatisticsRequest,
    result_model=BenchStatisticsResult,
    example={"setting_name": "Spring force, N (Borys 2019)", "confidence": 0.99, "series": _example_series()},
    evaluate=evaluate,
    working=WORKING,
    table=table,
    verdict=verdict,
    headline=headline,
    labels=LABELS,
    next_steps=next_steps.of_bench_statistics,
    broadcasts=False,
    seconds=lambda request: 1e-3 + sum(3e-5 + 1e-6 * len(series.torques_nm) for series in request.series),
)
