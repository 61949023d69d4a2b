"""An entry of the catalogue. Its route, command, form, report and sweep all follow from this one object."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Literal

import numpy as np
from pydantic import ValidationError

from clutchcalc.calculations.core.findings import ArrayFindings, Findings, Tick, no_tick
from clutchcalc.calculations.core.long_runs import Chunked, Req, Res, Sliced
from clutchcalc.calculations.core.parsing import validate
from clutchcalc.calculations.core.paths import with_values
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.working import Working
from clutchcalc.physics.arrays import Array

Figures = dict[str, Any]
"""A result's own fields and its `provenance`, by name. Nested objects are nested dicts."""

Table = Mapping[str, Sequence[float | str | None]]
"""Columns of equal length, by name."""

Group = Literal["clutch", "dynamics", "element", "bench", "study"]

OUT_OF_RANGE = "These inputs are too far from any real machine to give finite figures. Check their sizes and units."


@dataclass(frozen=True, kw_only=True)
class Operation(Generic[Req, Res]):
    """A calculation or a study."""

    name: str
    title: str
    summary: str
    group: Group
    request_model: type[Req]
    result_model: type[Res]
    example: Mapping[str, Any]
    evaluate: Callable[[Req, Findings], Figures]
    working: Working = field(default_factory=Working)
    table: Callable[[Res], Table] | None = None
    """The result's series or table, for CSV."""
    broadcasts: bool = True
    """Whether `evaluate` takes an array for any number, and is quick enough to run without a thread of its own."""
    seconds: Callable[[Req], float] = lambda request: 1e-3
    """A rough, repeatable guess at the work in one request, by which studies size their chunks."""
    job: Sliced[Req, Res] | Chunked[Req, Res] | None = None

    @property
    def route(self) -> str:
        return f"/v1/{'studies' if self.group == 'study' else 'calculations'}/{self.name}"

    @property
    def key(self) -> str:
        """The name in snake_case, as in a study's `base` and in operation ids."""
        return self.name.replace("-", "_")

    def parse(self, data: Any) -> Req:
        """The request that decoded JSON holds. Raises `Refusal`."""
        return validate(self.request_model, data)

    def run(self, request: Req, *, direct: bool = True, tick: Tick = no_tick) -> Res:
        """The result for one request. Raises `Refusal`. With `direct` false, long work is done and not refused."""
        return conclude(self.result_model, request, self.evaluate, Findings(direct=direct, tick=tick))

    def run_arrays(self, request: Req, values: Mapping[str, Array]) -> tuple[Figures, ArrayFindings]:
        """The figures with arrays at some dotted paths. The caller keeps the arrays within their fields' bounds."""
        findings = ArrayFindings()
        with np.errstate(all="ignore"):
            return self.evaluate(with_values(request, values), findings), findings


def conclude(model: type[Res], request: Req, evaluate: Callable[[Req, Findings], Figures], findings: Findings) -> Res:
    """Evaluate a request and gather its figures and findings into a typed result."""
    try:
        with np.errstate(all="ignore"):
            figures = evaluate(request, findings)
            checks = [vars(item) | {"utilization": item.utilization, "passed": item.passed} for item in findings.limits]
    except ArithmeticError as error:
        raise Refusal.at("", "out_of_range", OUT_OF_RANGE) from error
    defaults = {path: np.asarray(value).tolist() for path, value in findings.defaults.items()}
    warnings = [{"code": note.code, "message": note.message()} for note in findings.warnings]
    try:
        return model.model_validate(
            figures | {"inputs": with_values(request, defaults), "warnings": warnings, "checks": checks}
        )
    except ValidationError as error:
        if all(item["type"] == "finite_number" for item in error.errors()):
            raise Refusal.at("", "out_of_range", OUT_OF_RANGE) from error
        raise
