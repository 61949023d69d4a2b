"""Comparing two revisions in Python."""

from collections.abc import Mapping
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import PrivateAttr

from clutchcalc.calculations.core.models import Request, Result
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.parsing import validate
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.us_units import UnitSystem
from clutchcalc.calculations.core.wording import number, with_unit
from clutchcalc.operations import OPERATIONS, find
from clutchcalc.python.arguments import naming_fields
from clutchcalc.reports.options import ReportOptions
from clutchcalc.reports.title_block import TitleBlock
from clutchcalc.revisions import comparing, models

_Revision = Result | Request | Mapping[str, Any]
_MOST_PRINTED = 12


class Comparison(models.Comparison):
    """What a revision changed. It prints in brief, and can report itself."""

    _after: Result = PrivateAttr()

    def report(
        self,
        path: str | PathLike[str],
        *,
        project: str = "",
        part_number: str = "",
        author: str = "",
        units: UnitSystem = "si",
    ) -> Path:
        """Write the comparison as a report to sign, as .pdf or .html."""
        from clutchcalc.revisions.report import render_comparison

        file = Path(path)
        with naming_fields():
            title_block = validate(TitleBlock, {"project": project, "part_number": part_number, "author": author})
            options = comparing.report_format(file), validate(ReportOptions, {"units": units}).units
        file.write_bytes(render_comparison(find(self.kind), self, self._after, title_block, *options))
        return file

    def __repr__(self) -> str:
        def shown(value: float | None, text: str | None, unit: str) -> str:
            return (text or "none") if value is None else with_unit(number(value, 6), unit)

        lines = [
            f"  {item.path}: {shown(item.before, item.before_text, item.unit)} -> "
            f"{shown(item.after, item.after_text, item.unit)}"
            for item in (*self.inputs[:_MOST_PRINTED], *self.figures[:_MOST_PRINTED])
        ]
        more = len(self.inputs) + len(self.figures) - len(lines)
        return "\n".join([self.summary, *lines, *[f"  and {more} more"] * bool(more)])

    __str__ = __repr__


def compare(
    before: _Revision, after: _Revision, /, *, kind: str | None = None, labels: tuple[str, str] = ("", "")
) -> Comparison:
    """The inputs, figures and checks that differ between two results or requests, which may also be dicts of JSON.

    `kind` names the calculation or study, if both are dicts. `labels` name the two revisions.
    """
    with naming_fields():
        operation = _operation(kind, before, after)
        results = [_result(operation, side, item) for side, item in (("before", before), ("after", after))]
    comparison = Comparison(**dict(comparing.compare(operation, results[0], results[1], labels)))
    comparison._after = results[1]
    return comparison


def _operation(kind: str | None, *revisions: _Revision) -> Operation[Any, Any]:
    kinds = {find(kind.replace("_", "-")).name} if kind else set()
    for name, operation in OPERATIONS.items():
        if any(isinstance(item, operation.result_model) or type(item) is operation.request_model for item in revisions):
            kinds.add(name)
    if len(kinds) != 1:
        detail = f"Give two of one kind, and not {' and '.join(sorted(kinds))}." if kinds else "Give the `kind`."
        raise Refusal.at("kind", "invalid_request", detail)
    return OPERATIONS[kinds.pop()]


def _result(operation: Operation[Any, Any], side: str, revision: _Revision) -> Result:
    if isinstance(revision, Result):
        return revision
    run = partial(operation.run, direct=False)
    with comparing.within(side):
        if isinstance(revision, Request):
            result: Result = run(revision)
            return result
        data = dict(revision) if isinstance(revision, Mapping) else revision
        return comparing.result_of(operation, comparing.revision_of(data), run)
