"""What a result says, and where it can go next, for the workbench."""

from collections.abc import Iterator
from typing import Any

from pydantic import Field

from clutchcalc.calculations.core.assumptions import as_given
from clutchcalc.calculations.core.models import Assumption, HeadlineFigure, Record, Result, ResultWarning, Verdict
from clutchcalc.calculations.core.operation import NextStep, Operation
from clutchcalc.calculations.core.paths import value_at
from clutchcalc.calculations.core.refusal import pointer
from clutchcalc.calculations.core.wording import margin
from clutchcalc.reports._chosen import assembly_of, assumed_in, with_design_first
from clutchcalc.reports.options import ReportOptions
from clutchcalc.reports.signing import for_signing, verdict_of
from clutchcalc.studies.machine_protection.models import MachineProtectionResult


class Step(Record):
    """A request that carries the result on."""

    label: str = Field(description="What it does.")
    name: str = Field(description="The operation that takes it.")
    request: dict[str, Any] = Field(description="The request.")
    placeholders: list[str] = Field(description="JSON Pointers to the values in it that had to be made up.")
    design: int | None = Field(default=None, description="Index of the design that it is for, among several.")


class Summary(Record):
    """What the result's report would say, so that the page judges, rounds and counts nothing itself."""

    verdict: Verdict
    headline: list[HeadlineFigure]
    next_steps: list[Step]
    warnings: list[ResultWarning] = Field(default=[], description="Those of the chosen design and of the machine.")
    assumptions: list[Assumption] = Field(default=[], description="With those of the chosen design's assembly.")
    margins: dict[str, str] = Field(default={}, description="Each margin as it is written, by its JSON Pointer.")


def summary_of(operation: Operation[Any, Any], result: Result, options: ReportOptions | None = None) -> Summary:
    """`options` name the placeholders and the design, as they do for a report."""
    options, chosen, assumptions = options or ReportOptions(), result, result.assumptions or []
    if isinstance(result, MachineProtectionResult):
        chosen = protection = with_design_first(result, options.design)
        assumptions = (protection.assumptions or []) + assumed_in(assembly_of(protection), result)
    chosen = for_signing(operation, chosen, options.placeholder_paths)
    steps = [
        Step(
            label=step.label,
            name=step.operation,
            request=dict(step.request),
            placeholders=[pointer(path.split(".")) for path in step.placeholders],
            design=step.design,
        )
        for step in (*operation.next_steps(result), *_to_measuring(operation, result))
    ]
    return Summary(
        verdict=verdict_of(chosen),
        headline=chosen.headline or [],
        next_steps=steps,
        warnings=chosen.warnings,
        assumptions=list({item.message: item for item in assumptions}.values()),
        margins=dict(_margins(result, "")),
    )


def _to_measuring(operation: Operation[Any, Any], result: Result) -> list[NextStep]:
    """An assembly can be set, and any rating of a trip torque calibrated. The readings are for the user to give."""
    if operation.name == "clutch-assembly":
        return [NextStep("Set it from measured trips", "clutch-setting", {"assembly": as_given(result)})]
    if operation.name == "overrunning-assembly":
        return []
    if operation.group != "clutch" or "trip_torque_nm" not in type(result).model_fields:
        return []
    given = as_given(result)
    return [
        NextStep(
            "Calibrate on your readings",
            "calibration",
            {"base": {operation.key: given}, "fit": [{"field": field}], "measurements": [{}]},
        )
        for field in ("friction", "clutch.friction")
        if value_at(given, field) is not None
    ]


def _margins(holder: Record, at: str) -> Iterator[tuple[str, str]]:
    for name, value in holder:
        if name == "margin_percent" and value is not None:
            yield f"{at}/{name}", margin(value)
        elif isinstance(value, Record):
            yield from _margins(value, f"{at}/{name}")
        elif isinstance(value, list) and value and isinstance(value[0], Record):
            for index, item in enumerate(value):
                yield from _margins(item, f"{at}/{name}/{index}")
