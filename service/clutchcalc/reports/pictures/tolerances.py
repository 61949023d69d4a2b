"""How a tolerance study's outputs scatter, and why."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from clutchcalc.reports import wording
from clutchcalc.reports.pictures import marks
from clutchcalc.reports.pictures.sheet import Picture, Sheet
from clutchcalc.reports.style import BLUE, INK, RED, SKY
from clutchcalc.studies.tolerance.models import ToleranceOutput, ToleranceResult

_MOST_OUTPUTS = 10
_MOST_FIELDS = 8


def tolerance(result: ToleranceResult) -> Iterator[Picture]:
    for output in result.outputs[:_MOST_OUTPUTS]:
        if output.histogram is not None:
            title = f"{wording.label(output.name)}: its scatter" + (
                ", and what causes it" if output.sensitivity else ""
            )
            yield Picture(output.name, title, partial(_histogram, result, output))


def _histogram(result: ToleranceResult, output: ToleranceOutput, sheet: Sheet) -> None:
    assert output.histogram is not None and output.p01 is not None and output.p50 is not None and output.p99 is not None
    axes = sheet.chart(wording.heading(output.name), "Share of samples (%)", 190)
    shares = 100 * np.array(output.histogram.counts) / result.inputs.samples
    axes.stairs(shares, output.histogram.edges, fill=True, facecolor=SKY, edgecolor=BLUE, linewidth=1)
    said = partial(wording.quantity, path=output.name)
    marks.upright(axes, output.p50, f"Median {said(output.p50)}", INK, "-")
    marks.upright(axes, output.p01, f"1 % to 99 %: {wording.number(output.p01)} to {said(output.p99)}", INK, ":")
    marks.upright(axes, output.p99, "", INK, ":")
    for risk in [risk for risk in result.limits if risk.output == output.name][:2]:
        for side, limit, chance in (("Below", risk.low, risk.below), ("Above", risk.high, risk.above)):
            if limit is not None:
                marks.upright(
                    axes, limit, f"{side} {said(limit)}: {wording.number(100 * chance.probability, 3)} %", RED
                )
    if missing := result.inputs.samples - output.count:
        sheet.note(f"Not drawn: {missing} of the {result.inputs.samples} samples, which have no such figure.")
    if causes := output.sensitivity[:_MOST_FIELDS]:
        names, totals = (
            [wording.label(cause.field) for cause in causes],
            [round(100 * cause.total, 1) for cause in causes],
        )
        marks.bars(sheet, "Share of the variance (total Sobol index, %)", names, totals, [BLUE] * len(causes))
