"""`sweep`: any calculation over a full grid of its numeric fields."""

import math
from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, ValidationInfo, field_validator, model_validator

from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.findings import Findings, Tick
from clutchcalc.calculations.core.long_runs import Json
from clutchcalc.calculations.core.models import Record, Request, Result, Status, Verdict
from clutchcalc.calculations.core.operation import Figures, Headline, Table
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.wording import counted, in_sentence, label, listed
from clutchcalc.calculations.core.working import Relation, Working
from clutchcalc.physics.arrays import Vector
from clutchcalc.studies.core import chunks
from clutchcalc.studies.core.base import (
    LARGEST,
    FieldPath,
    OutputPath,
    StudyBase,
    Subject,
    in_unit_of,
    marks_in,
    symbol_at,
)
from clutchcalc.studies.core.points import Mark, check_shape, evaluate_points, seconds_a_point

MAX_POINTS = 500_000
MAX_CELLS = 2_000_000
MAX_LISTED_VALUES = 10_000
MAX_POINTS_WITH_OWN_REASON = 10_000


class SweepAxis(Request):
    """One field and its values: either `values`, or `steps` of them from `start` to `stop`."""

    field: FieldPath
    start: Annotated[float, Number("First value, in the field's unit.", -LARGEST, LARGEST, example=10)] | None = None
    stop: Annotated[float, Number("Last value, in the field's unit.", -LARGEST, LARGEST, example=30)] | None = None
    steps: Annotated[int, Number("Number of values, both ends included.", 1, MAX_POINTS, example=21)] | None = None
    spacing: Literal["linear", "logarithmic"] = Field(
        default="linear", description="Whether the steps have equal differences or equal ratios."
    )
    values: list[Annotated[float, Number("A value, in the field's unit.", -LARGEST, LARGEST, example=20)]] | None = (
        Field(default=None, min_length=1, max_length=MAX_LISTED_VALUES, description="The values, in place of a range.")
    )

    @field_validator("start", "stop", "values", mode="before")
    @classmethod
    def _in_the_fields_unit(cls, value: Any, info: ValidationInfo) -> Any:
        return in_unit_of(info.data.get("field"), value)

    @model_validator(mode="after")
    def _is_a_range_or_a_list(self) -> Self:
        given = [item is not None for item in (self.start, self.stop, self.steps)]
        if any(given) if self.values else not all(given):
            raise ValueError("Give either start, stop and steps, or values.")
        if not self.values and self.spacing == "logarithmic" and min(self.ends) <= 0:
            raise ValueError("Logarithmic steps need a start and a stop above zero.")
        return self

    @property
    def size(self) -> int:
        return self.steps or len(self.values or ())

    @property
    def ends(self) -> tuple[float, float]:
        return (min(self.values), max(self.values)) if self.values else (self.start or 0.0, self.stop or 0.0)

    def grid(self) -> Vector:
        """The values. Unless they are too many to read, steps are rounded: 0.06, and not 0.060000000000000005."""
        if self.values:
            return np.array(self.values)
        spaced = (np.linspace if self.spacing == "linear" else np.geomspace)(*self.ends, self.size)
        if self.size <= MAX_LISTED_VALUES:
            spaced[1:-1] = [float(f"{value:.14g}") for value in spaced[1:-1].tolist()]
        return spaced


class SweepRequest(Request):
    """A calculation, the fields to vary and the figures to tabulate."""

    base: StudyBase = Field(description="The request that every point starts from.")
    vary: list[SweepAxis] = Field(min_length=1, max_length=8, description="The grid. The last field varies fastest.")
    outputs: list[OutputPath] = Field(min_length=1, max_length=50, description="The figures to tabulate.")

    @property
    def marks(self) -> dict[str, str]:
        """The base's values that the study replaces."""
        return marks_in(self.base, (item.field for item in self.vary), "varied")


class SweepColumn(Record):
    """One varied field or one output, at every point."""

    name: str = Field(description="Its dotted path.")
    role: Literal["input", "output"] = Field(description="Whether it was varied or calculated.")
    unit: str | None = Field(default=None, description="Symbol of its unit. Absent for a pure number.")
    values: list[float | None] = Field(
        description="One for each row. Null where the point is infeasible or has no such figure. True is 1, false 0."
    )


class SweepFinding(Record):
    """A refusal, a failed check or a warning, and the rows that have it."""

    code: str = Field(description="The code of the refusal or warning, or the name of the check.")
    field: str | None = Field(default=None, description="For a refusal, the dotted path of the field to change.")
    message: str = Field(description="What is wrong. Where rows differ in their figures, it names the row it quotes.")
    rows: list[int] = Field(description="Indices into each column's values, from 0.")


class SweepResult(Result):
    """A table with one row for each point of the grid."""

    inputs: SweepRequest
    point_count: int = Field(description="Number of rows.")
    shape: list[int] = Field(description="Number of values of each varied field.")
    columns: list[SweepColumn] = Field(description="The varied fields, then the outputs.")
    infeasible: list[SweepFinding] = Field(description="Rows that a single request would have been refused for.")
    failed_checks: list[SweepFinding] = Field(description="Rows that have figures, but fail a check.")
    warned: list[SweepFinding] = Field(description="Rows that have figures, and a warning about them.")


def plan(request: SweepRequest) -> chunks.Plan:
    count = math.prod(axis.size for axis in request.vary)
    width = len(request.vary) + len(request.outputs)
    if count > (most := min(MAX_POINTS, MAX_CELLS // width)):
        detail = (
            f"The grid has {count:,} points, and a sweep of {width} columns may have {most:,} (the limits are "
            f"{MAX_POINTS:,} points and {MAX_CELLS:,} cells). Use fewer steps, or sample with a tolerance study."
        )
        raise Refusal.at("vary", "too_many_points", detail)
    subject = Subject.of(request.base)
    subject.check_fields([axis.field for axis in request.vary], "vary.{}.field")
    subject.check_outputs(request.outputs, "outputs.{}")
    check_shape(subject, {axis.field: axis.ends[0] for axis in request.vary})
    return _cut(request).check("vary")


def _cut(request: SweepRequest) -> chunks.Plan:
    each = seconds_a_point(Subject.of(request.base), {axis.field: axis.ends for axis in request.vary})
    return chunks.Plan(math.prod(axis.size for axis in request.vary), each)


def _values_at(grids: dict[str, Vector], rows: range) -> dict[str, Vector]:
    indices = np.unravel_index(np.arange(rows.start, rows.stop), [len(grid) for grid in grids.values()])
    return {path: grid[index] for (path, grid), index in zip(grids.items(), indices, strict=True)}


def run_chunk(request: SweepRequest, index: int, tick: Tick) -> Json:
    subject, cut = Subject.of(request.base), _cut(request)
    grids = {axis.field: axis.grid() for axis in request.vary}
    figures, findings, provenance = [], [], None
    for rows, share in chunks.blocks(cut.span(index), tick):
        points = evaluate_points(subject, _values_at(grids, rows), request.outputs, share)
        figures.append(list(points.outputs.values()))
        provenance = provenance or chunks.provenance_json(points)
        for mark in points.marks:
            findings += _findings(mark, rows.start, own_reasons=cut.count <= MAX_POINTS_WITH_OWN_REASON)
    columns = [chunks.pack(np.concatenate(parts)) for parts in zip(*figures, strict=True)]
    return {"columns": columns, "findings": findings, "provenance": provenance}


def _findings(mark: Mark, offset: int, *, own_reasons: bool) -> list[Json]:
    """A mark's rows. Those under one `wording` are merged; it is empty where the first row speaks for the rest."""
    indices = np.flatnonzero(mark.where).tolist()
    groups: dict[str, list[int]] = {}
    if mark.kind == "infeasible" and own_reasons:
        for index in indices:
            groups.setdefault(mark.message(index), []).append(index)
    else:
        groups[mark.message(indices[0]) if mark.kind == "failed_check" else ""] = indices
    return [
        {
            "key": [mark.kind, mark.code, mark.field, wording],
            "message": wording or f"At row {offset + group[0]}: {mark.message(group[0])}",
            "rows": [offset + index for index in group],
        }
        for wording, group in groups.items()
    ]


def merge(request: SweepRequest, outcomes: Sequence[Json], findings: Findings) -> Figures:
    shape = [axis.size for axis in request.vary]
    count = math.prod(shape)
    Subject.of(request.base).pressure_limits(findings, [axis.field for axis in request.vary])
    varied = _values_at({axis.field: axis.grid() for axis in request.vary}, range(count))
    columns = [_column(path, "input", values) for path, values in varied.items()]
    found = _merged_findings(outcomes)
    for index, name in enumerate(request.outputs):
        findings.tick(index / len(request.outputs))
        values = np.concatenate([chunks.unpack(outcome["columns"][index]) for outcome in outcomes])
        columns.append(_column(name, "output", values))
        findings.warn(
            np.isnan(values).all() and _row_count(found["infeasible"]) < count,
            "output_absent",
            "No point has a figure for {name}. Check its name, and that the base gives what it needs.",
            name=name,
        )
    for axis in request.vary:
        findings.warn(
            axis.steps == 1 and axis.start != axis.stop,
            "stop_not_reached",
            "With one step, {field} takes only its start. Use two steps or more to reach its stop.",
            field=axis.field,
        )
    _summarise(found, count, findings)
    return {
        "point_count": count,
        "shape": shape,
        "columns": columns,
        "infeasible": found["infeasible"],
        "failed_checks": found["failed_check"],
        "warned": found["warning"],
        "provenance": chunks.provenance_over("Full grid", outcomes),
    }


def _column(name: str, role: str, values: Vector) -> Figures:
    cells = values.astype(object)
    cells[np.isnan(values)] = None
    return {"name": name, "role": role, "unit": symbol_at(name), "values": cells.tolist()}


def _merged_findings(outcomes: Sequence[Json]) -> dict[str, list[Json]]:
    """The findings of each kind, in the order of their first rows."""
    merged: dict[tuple[str, ...], Json] = {}
    for part in sorted((part for item in outcomes for part in item["findings"]), key=lambda part: part["rows"][0]):
        _, code, field, _ = key = tuple(part["key"])
        first = {"code": code, "field": field or None, "message": part["message"], "rows": set()}
        merged.setdefault(key, first)["rows"].update(part["rows"])
    found: dict[str, list[Json]] = {"infeasible": [], "failed_check": [], "warning": []}
    for (kind, *_), finding in merged.items():
        found[kind].append(finding | {"rows": sorted(finding["rows"])})
    return found


def _row_count(found: Sequence[Json]) -> int:
    return len({row for finding in found for row in finding["rows"]})


def _summarise(found: dict[str, list[Json]], count: int, findings: Findings) -> None:
    for kind, code, text in (
        ("infeasible", "infeasible_points", "{some:,} of {count:,} points are infeasible: {codes}."),
        ("failed_check", "failed_checks", "{some:,} of {count:,} points fail a check: {codes}."),
    ):
        codes = ", ".join(dict.fromkeys(finding["code"] for finding in found[kind]))
        findings.warn(codes, code, text, some=_row_count(found[kind]), count=count, codes=codes)
    for finding in found["warning"]:
        text = "{some:,} of {count:,} points have this warning. {message}"
        findings.warn(True, finding["code"], text, some=len(finding["rows"]), count=count, message=finding["message"])


def table(result: SweepResult) -> Table:
    """The columns, then each row's findings. An output that shares a varied field's name is told from it."""
    columns: dict[str, Sequence[float | str | None]] = {}
    for column in result.columns:
        columns[f"result.{column.name}" if column.name in columns else column.name] = column.values
    for name, found, part in (
        ("infeasible", result.infeasible, "code"),
        ("reason", result.infeasible, "message"),
        ("failed_checks", result.failed_checks, "code"),
        ("warnings", result.warned, "code"),
    ):
        cells = [""] * result.point_count
        for finding in found:
            text = getattr(finding, part)
            for row in finding.rows:
                cells[row] = f"{cells[row]} {text}" if cells[row] else text
        columns[name] = cells
    return columns


def verdict(result: SweepResult) -> Verdict:
    """A sweep maps a field, so it fails only if no point is sound. Any point that is not sound makes it a caution."""
    infeasible, failed, warned = (
        {row for finding in findings for row in finding.rows}
        for findings in (result.infeasible, result.failed_checks, result.warned)
    )
    sound = result.point_count - len(infeasible | failed)
    found = [
        f"{len(rows)} {one if len(rows) == 1 else many}"
        for rows, one, many in (
            (infeasible, "is infeasible", "are infeasible"),
            (failed, "fails a check", "fail a check"),
            (warned, "has a warning", "have a warning"),
        )
        if rows
    ]
    status: Status = "fail" if not sound else "caution" if found or result.warnings else "pass"
    points = counted(result.point_count, "point")
    return Verdict(status=status, summary=f"Of {points}, {listed(found) if found else 'none fails a check'}.")


def headline(result: SweepResult) -> list[Headline]:
    """The lowest and the highest value of each output."""
    figures = []
    for index, column in enumerate(result.columns):
        values = np.array(column.values if column.role == "output" else [], dtype=float)
        if not np.isnan(values).all():
            name = in_sentence(label(column.name))
            for word, row in (("Lowest", np.nanargmin(values)), ("Highest", np.nanargmax(values))):
                figures.append(Headline(f"columns.{index}.values.{row}", f"{word} {name}", named=column.name))
    return figures


STUDY = chunks.study(
    name="sweep",
    title="Sweep",
    summary="Any calculation over a grid of its numeric fields, as a table.",
    request_model=SweepRequest,
    result_model=SweepResult,
    example={
        "base": {
            "safety_overrunning": {
                "ball_circle_diameter_mm": 58,
                "ball_diameter_mm": 9.128,
                "ball_count": 8,
                "groove_angle_deg": 30,
                "speed_rpm": 1500,
                "friction": 0.1,
                "spring_force_n": 50,
                "spring_rate_n_per_mm": 20,
            }
        },
        "vary": [{"field": "groove_angle_deg", "start": 10, "stop": 30, "steps": 21}],
        "outputs": ["rated_torque_nm", "trip_torque_nm", "peak_torque_nm"],
    },
    plan=plan,
    run_chunk=run_chunk,
    merge=merge,
    table=table,
    verdict=verdict,
    headline=headline,
    working=Working(
        steps=[
            Relation(
                "One row for each combination of values",
                r"y_{i \ldots k} = f(x_{1,i}, \ldots, x_{n,k})",
                "The base calculation, with the rules of a single request",
                where="x: the varied fields; f: the base calculation; y: its outputs",
            )
        ]
    ),
)
