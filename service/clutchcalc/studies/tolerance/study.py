"""The steps of a tolerance study.

Its runs stand in one row: first the samples themselves (the set A), and then, for the Sobol indices, the first few of
the set B and of A with each field in turn taken from B. A chunk is any stretch of that row.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import numpy as np

from clutchcalc.calculations.core.findings import Findings, Tick
from clutchcalc.calculations.core.long_runs import Json
from clutchcalc.calculations.core.models import Verdict
from clutchcalc.calculations.core.operation import Figures, Headline, Table
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.wording import counted, digits_apart, in_sentence, label, number, quantity
from clutchcalc.calculations.core.working import Relation, Working
from clutchcalc.physics.arrays import Vector
from clutchcalc.studies.core import chunks
from clutchcalc.studies.core.base import Subject, symbol_at
from clutchcalc.studies.core.points import check_shape, evaluate_points, part_of, seconds_a_point
from clutchcalc.studies.tolerance import statistics
from clutchcalc.studies.tolerance.models import ToleranceRequest, ToleranceResult
from clutchcalc.studies.tolerance.sampling import Sampler, Scatter, scatter_of
from clutchcalc.studies.tolerance.tally import SIDES, Tally

SALTELLI = "Saltelli et al. 2010, Variance based sensitivity analysis of model output"
DEFAULT_SENSITIVITY_SAMPLES = 8192
_BASE_CHECK = "base_values_within_scatter"


@dataclass(frozen=True)
class Layout:
    """The row of runs. `paired` is the number of samples behind the Sobol indices."""

    subject: Subject
    scatters: Sequence[Scatter]
    samples: int
    paired: int
    outputs: int

    @classmethod
    def of(cls, request: ToleranceRequest) -> "Layout":
        subject = Subject.of(request.base)
        scatters = [scatter_of(item, subject.field(item.field), f"vary.{i}") for i, item in enumerate(request.vary)]
        paired = request.sensitivity_samples
        if paired is None:
            affordable = request.samples // (1 if subject.operation.broadcasts else len(scatters) + 1)
            paired = min(1 << max(affordable.bit_length() - 1, 0), DEFAULT_SENSITIVITY_SAMPLES)
            paired *= paired >= statistics.MIN_SENSITIVITY_SAMPLES
        return cls(subject, scatters, request.samples, paired, len(request.outputs))

    @property
    def extra_sets(self) -> list[Sequence[int]]:
        """For each set of runs after A, the fields that it takes from B. A lone field causes all the scatter."""
        fields = range(len(self.scatters))
        return [fields, *([index] for index in fields)] if len(fields) > 1 else []

    @property
    def plan(self) -> chunks.Plan:
        each = seconds_a_point(self.subject, {scatter.path: scatter.likely_range for scatter in self.scatters})
        if self.subject.operation.broadcasts:  # Then the sampling and sorting count too, and bound a chunk's memory.
            each *= max((len(self.scatters) + 2 * self.outputs) / 7, 1)
        return chunks.Plan(self.samples + self.paired * len(self.extra_sets), each)

    def stretches(self, span: range, tick: Tick) -> Iterator[tuple[Sequence[int], range, Tick]]:
        """A span of the row in blocks: the fields from B, the samples' indices, and a tick for the block."""
        offset = 0
        for from_b, size in [((), self.samples), *((fields, self.paired) for fields in self.extra_sets)]:
            rows = range(max(span.start - offset, 0), min(span.stop - offset, size))
            for block, share in chunks.blocks(
                rows, part_of(tick, offset + rows.start - span.start, len(rows), len(span))
            ):
                yield from_b, block, share
            offset += size


def plan(request: ToleranceRequest) -> chunks.Plan:
    subject = Subject.of(request.base)
    subject.check_fields([item.field for item in request.vary], "vary.{}.field")
    subject.check_outputs(request.outputs, "outputs.{}")
    for index, limit in enumerate(request.limits):
        subject.check_outputs([limit.output], f"limits.{index}.output")
    layout, least = Layout.of(request), statistics.MIN_SENSITIVITY_SAMPLES
    if layout.paired and not least <= layout.paired <= request.samples:
        detail = f"The indices need at least {least} samples, and no more than `samples`. Use 0 to leave them out."
        raise Refusal.at("sensitivity_samples", "invalid_request", detail)
    check_shape(subject, {scatter.path: scatter.likely_range[0] for scatter in layout.scatters})
    return layout.plan.check("samples")


def run_chunk(request: ToleranceRequest, index: int, tick: Tick) -> Json:
    layout = Layout.of(request)
    sampler, tally = Sampler(layout.scatters, request.seed), Tally(request.limits)
    watched = [*request.outputs, *(limit.output for limit in request.limits)]
    sampled: dict[str, list[Vector]] = {name: [np.empty(0)] for name in request.outputs}
    paired: dict[str, list[Vector]] = {name: [np.empty(0)] for name in request.outputs}
    provenance = None
    for from_b, rows, share in layout.stretches(layout.plan.span(index), tick):
        points = evaluate_points(layout.subject, sampler.draw(rows, from_b), watched, share)
        provenance = provenance or chunks.provenance_json(points)
        if not from_b:
            tally.add(points)
        for name in request.outputs:
            if not from_b:
                sampled[name].append(points.outputs[name])
            if layout.extra_sets and rows.start < layout.paired:
                paired[name].append(points.outputs[name][: layout.paired - rows.start])
    digests = []
    for name in request.outputs:
        digests.append(statistics.digest(np.concatenate(sampled.pop(name))))
        tick(1.0)
    return {
        "digests": digests,
        "paired": [chunks.pack(np.concatenate(parts)) for parts in paired.values()],
        "counts": dict(tally.counts),
        "messages": tally.messages,
        "provenance": provenance,
    }


def merge(request: ToleranceRequest, outcomes: Sequence[Json], findings: Findings) -> Figures:
    layout = Layout.of(request)
    findings.default("sensitivity_samples", request.sensitivity_samples, layout.paired)
    counts = sum((Counter(outcome["counts"]) for outcome in outcomes), Counter[str]())
    messages = {key: text for outcome in reversed(outcomes) for key, text in outcome["messages"].items()}
    chance = partial(statistics.chance, samples=request.samples, confidence=request.confidence)
    found: dict[str, list[Figures]] = {"infeasible": [], "failed_check": [], "warning": []}
    for key in sorted(messages, key=lambda key: (-counts[key], key)):
        kind, code = key.split()
        found[kind].append({"code": code, "message": messages[key], "chance": chance(counts[key])})
    _summarise(found, counts["self_locking"], request.samples, findings)
    _compare_with_base(layout, findings)
    layout.subject.pressure_limits(findings, [scatter.path for scatter in layout.scatters])
    nominal = _nominal(layout.subject, request.outputs, part_of(findings.tick, 0, 0, 1))
    method = "Scrambled Sobol samples, with Clopper-Pearson intervals and Saltelli's and Jansen's indices"
    return {
        "outputs": [
            _output(request, layout, index, outcomes, findings) | {"nominal": nominal.get(name)}
            for index, name in enumerate(request.outputs)
        ],
        "limits": [
            limit.model_dump() | {side: chance(counts[f"limit {index} {side}"]) for side in SIDES}
            for index, limit in enumerate(request.limits)
        ],
        "self_locking": chance(counts["self_locking"]),
        "any_failure": chance(counts["any_failure"]),
        "infeasible": found["infeasible"],
        "failed_checks": found["failed_check"],
        "warned": found["warning"],
        "provenance": chunks.provenance_over(method, outcomes, [SALTELLI]),
    }


def _nominal(subject: Subject, outputs: Sequence[str], tick: Tick) -> dict[str, float]:
    """The base's own figures. It has none if it is refused without the fields that are varied."""
    with suppress(Refusal):
        figures = evaluate_points(subject, {}, outputs, tick).outputs
        return {name: float(column[0]) for name, column in figures.items() if np.isfinite(column[0])}
    return {}


def _compare_with_base(layout: Layout, findings: Findings) -> None:
    """The samples come from `vary` alone. If they miss the base's own value, they say nothing of that design."""
    missed = []
    for scatter in layout.scatters:
        if (given := layout.subject.given(scatter.path)) is None:
            continue
        low, high = scatter.likely_range if scatter.normal else (scatter.low, scatter.high)
        mean = scatter.normal[0] if scatter.normal else given
        base = f"The base has {in_sentence(label(scatter.path))} {quantity(given, scatter.path, 6)}"
        if not (low <= given <= high or (scatter.normal and math.isclose(given, mean))):
            missed.append(f"{base}, but its samples lie from {number(low)} to {quantity(high, scatter.path)}.")
        else:
            findings.warn(
                not math.isclose(given, mean),
                "base_off_centre",
                "{base}, but its samples are centred on {mean}. The statistics and chances are for that mean. Give "
                "the same value in `base` and in `vary`.",
                base=base,
                mean=quantity(mean, scatter.path, 6),
            )
    if missed:
        advice = "The statistics and chances are for another design. Make `base` and `vary` agree."
        fields = len(layout.scatters)
        findings.at_least(_BASE_CHECK, fields - len(missed), fields, " ".join([*missed, advice]))


def _output(
    request: ToleranceRequest, layout: Layout, index: int, outcomes: Sequence[Json], findings: Findings
) -> Figures:
    findings.tick(index / len(request.outputs))
    name, fields = request.outputs[index], [scatter.path for scatter in layout.scatters]
    figures = statistics.describe([outcome["digests"][index] for outcome in outcomes], request.histogram_bins)
    findings.warn(
        figures["count"] < request.samples,
        "output_absent" if figures["count"] == 0 else "partial_statistics",
        "{missing:,} of {samples:,} samples have no {name}. Its statistics and indices describe only the rest, and "
        "may flatter the design. The chances count every sample.",
        missing=request.samples - figures["count"],
        samples=request.samples,
        name=name,
    )
    indices = []
    if layout.paired and layout.extra_sets:
        runs = np.concatenate([chunks.unpack(outcome["paired"][index]) for outcome in outcomes])
        indices = statistics.sobol_indices(runs.reshape(-1, layout.paired), fields, request.confidence)
    elif layout.paired and figures.get("sd"):
        indices = [{"field": fields[0], "first_order": 1, "total": 1, "first_order_margin": 0, "total_margin": 0}]
    return figures | {"name": name, "unit": symbol_at(name), "sensitivity": indices}


def _summarise(found: dict[str, list[Figures]], locked: int, samples: int, findings: Findings) -> None:
    findings.warn(
        locked,
        "self_locking",
        "{locked:,} of {samples:,} samples self-lock, at their own friction or at friction_max. They never trip, and "
        "count as a failure to protect.",
        locked=locked,
        samples=samples,
    )
    for kind, code, text in (
        ("infeasible", "infeasible_points", "Of {samples:,} samples, some are infeasible: {codes}."),
        ("failed_check", "failed_checks", "Of {samples:,} samples, some fail a check: {codes}."),
    ):
        codes = ", ".join(f"{finding['code']} ({finding['chance']['count']:,})" for finding in found[kind])
        findings.warn(codes, code, text, samples=samples, codes=codes)
    for finding in found["warning"]:
        findings.warn(
            finding["code"] != "self_locking",
            finding["code"],
            "{some:,} of {samples:,} samples have this warning. In the first: {message}",
            some=finding["chance"]["count"],
            samples=samples,
            message=finding["message"],
        )


def table(result: ToleranceResult) -> Table:
    """One row of statistics for each output."""
    names = ["name", "unit", "count", "mean", "sd", "min", *(f"p{rank:02}" for rank in statistics.PERCENTILES), "max"]
    return {name: [getattr(output, name) for output in result.outputs] for name in names}


def verdict(result: ToleranceResult) -> Verdict:
    """One sample that is infeasible, self-locks, fails a check or leaves a limit fails the study."""
    failure, samples = result.any_failure, counted(result.inputs.samples, "sample")
    confidence = f"at {number(100 * result.inputs.confidence)} % confidence"
    if conflict := next((check for check in result.checks if check.name == _BASE_CHECK), None):
        return Verdict(status="fail", summary=conflict.description)
    if failure.count:
        fail = "fails" if failure.count == 1 else "fail"
        chance = f"{_percent(failure.low)} to {_percent(failure.high)} %"
        return Verdict(
            status="fail", summary=f"{failure.count} of {samples} {fail}. The chance is {chance}, {confidence}."
        )
    summary = f"None of {samples} fails. The chance is under {_percent(failure.high)} %, {confidence}."
    if result.warnings:
        return Verdict(status="caution", summary=f"{summary} Read the {counted(len(result.warnings), 'warning')}.")
    return Verdict(status="pass", summary=summary)


def _percent(share: float) -> str:
    """Three digits, or as many as keep "nearly all" from reading as 100."""
    return number(100 * share, digits_apart(100 * share, 100.0) if share > 0.999 else 3)


def headline(result: ToleranceResult) -> list[Headline]:
    """The median of each output, with its spread."""
    return [
        Headline(
            f"outputs.{index}.p50",
            f"Median {in_sentence(label(output.name))}",
            f"98 % lie from {number(output.p01)} to {quantity(output.p99, output.name)}",
            named=output.name,
        )
        for index, output in enumerate(result.outputs)
        if output.p01 is not None and output.p99 is not None
    ]


def _has_indices(result: ToleranceResult) -> bool:
    return any(output.sensitivity for output in result.outputs)


WORKING = Working(
    steps=[
        Relation(
            "A sample, from a scrambled Sobol point",
            r"x_{ij} = F_j^{-1}(u_{ij})",
            "Inverse transform",
            where="u: coordinate j of Sobol point i; F: the distribution of field j",
        ),
        Relation(
            "Interval on a chance, from k of n samples",
            r"B^{-1}(\alpha/2;\ k,\ n-k+1) \leq p \leq B^{-1}(1-\alpha/2;\ k+1,\ n-k)",
            "Clopper-Pearson",
            where="B: the beta distribution; 1 − α: the confidence; p: the chance",
        ),
        Relation(
            "First-order index",
            r"S_j = \frac{1}{nV} \sum_i f(B)_i\,[f(A_B^{\,j})_i - f(A)_i]",
            "Saltelli et al. 2010",
            _has_indices,
            where="A, B: two sets of n samples; A with B: A with field j taken from B; f: the output; V: its variance",
        ),
        Relation(
            "Total index",
            r"S_{Tj} = \frac{1}{2nV} \sum_i [f(A)_i - f(A_B^{\,j})_i]^2",
            "Jansen, in Saltelli et al. 2010",
            _has_indices,
        ),
    ]
)

STUDY = chunks.study(
    name="tolerance",
    title="Tolerance study",
    summary="The scatter of any calculation's figures, the chance of leaving their limits, and what drives it.",
    request_model=ToleranceRequest,
    result_model=ToleranceResult,
    example={
        "base": {
            "safety_overrunning": {
                "ball_circle_diameter_mm": 58,
                "ball_diameter_mm": 9.128,
                "ball_count": 8,
                "groove_angle_deg": 30,
                "speed_rpm": 1500,
                "friction": 0.1,
                "spring_force_n": 130,
                "spring_rate_n_per_mm": 10,
                "method": "equilibrium",
            }
        },
        "vary": [
            {"field": "friction", "uniform": {"low": 0.05, "high": 0.15}},
            {"field": "spring_force_n", "normal": {"mean": 130, "sd": 5}},
            {"field": "groove_angle_deg", "normal": {"mean": 30, "sd": 0.3, "low": 29, "high": 31}},
        ],
        "outputs": ["trip_torque_nm", "peak_torque_nm"],
        "limits": [{"output": "trip_torque_nm", "low": 3.6, "high": 5.4}],
        "samples": 65_536,
        "seed": 1,
    },
    plan=plan,
    run_chunk=run_chunk,
    merge=merge,
    table=table,
    verdict=verdict,
    headline=headline,
    working=WORKING,
)
