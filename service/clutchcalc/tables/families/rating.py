"""Rating each row of a family. A bad row spoils no other."""

import logging
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from time import monotonic
from typing import Any, Literal

from pydantic import BaseModel

from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyRequest
from clutchcalc.calculations.core.models import Result
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.refusal import Fault, Refusal
from clutchcalc.calculations.core.units import ending_of
from clutchcalc.calculations.overrunning_assembly import OverrunningAssemblyRequest
from clutchcalc.tables.cells import Row
from clutchcalc.tables.families.requests import Family

Status = Literal["pass", "caution", "fail", "error"]
Figure = float | str

_NOT_FIGURES = frozenset(Result.model_fields) | {"file"}
OTHER_CLUTCH = (
    "No hub and cage fit this design, so its assembly and drawings are of another clutch for the same duty. "
    "Add a column for the bore diameter to design whole clutches."
)

_REQUESTS = ("base", "assembly", "overrunning_assembly")
_SHORT_LIST = 12
_MOST_FAULTS = 5

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class RatedRow:
    """A row with its outcome. `error` means that it has no result, and `problem` then says why."""

    row: Row
    verdict: Status
    problem: str = ""
    summary: str = ""
    warnings: str = ""
    assumptions: str = ""
    figures: dict[str, Figure] = field(default_factory=dict)
    """By dotted path, the headline figures first."""
    assembly: ClutchAssemblyRequest | OverrunningAssemblyRequest | None = None
    """What the row's drawings are made from, if it has any."""


def rate(family: Family[Operation[Any, Any]], seconds: float | None = None) -> list[RatedRow]:
    """Every row, in order. With `seconds` a caller is waiting: long runs are refused, and so are late rows."""
    deadline = None if seconds is None else monotonic() + seconds
    rated: list[RatedRow] = []
    for row in family.table.rows:
        if rated and deadline is not None and monotonic() > deadline:
            problem = "Not rated: the call ran out of time. Send this row again, or raise max_seconds."
            rated.append(RatedRow(row, "error", problem))
        else:
            rated.append(_rated(family, row, direct=deadline is not None))
    return rated


def _rated(family: Family[Operation[Any, Any]], row: Row, *, direct: bool) -> RatedRow:
    operation = family.operation
    try:
        result: Result = operation.run(operation.parse(family.request(row)), direct=direct)
    except Refusal as refusal:
        found = [in_the_files_words(family, row, fault) for fault in refusal.faults[:_MOST_FAULTS]]
        return RatedRow(row, "error", " ".join(found) or refusal.detail)
    except Exception:
        log.exception("A row could not be rated.")
        return RatedRow(row, "error", "clutchcalc has a fault with this row. Its log has the details.")
    assert result.verdict is not None
    figures = dict(_figures(result, "", _NOT_FIGURES))
    figures = {item.path: figures[item.path] for item in result.headline or () if item.path in figures} | figures
    design = _best_design(result)
    # A design that overruns is not drawn as its `assembly`, which does not.
    overruns = getattr(design, "clutch_type", None) == "safety_overrunning"
    assembly = getattr(design, "overrunning_assembly" if overruns else "assembly", None) if design else result.inputs
    # CSV has no other place for the file's warnings.
    warnings = [item.message for item in family.table.doubts + result.warnings + getattr(design, "warnings", [])]
    drawn_otherwise = design is not None and assembly is not None and not _builds(assembly, design)
    return RatedRow(
        row,
        result.verdict.status,
        summary=result.verdict.summary,
        warnings=" ".join(warnings + [OTHER_CLUTCH] * drawn_otherwise),
        assumptions=" ".join(item.message for item in result.assumptions or ()),
        figures=_design_figures(operation, design) | figures if design else figures,
        assembly=assembly if isinstance(assembly, ClutchAssemblyRequest | OverrunningAssemblyRequest) else None,
    )


def _best_design(result: Result) -> BaseModel | None:
    """The design of a search that its headline is about, or else its first."""
    designs: list[BaseModel] = getattr(result, "designs", [])
    named = (item.path.split(".")[1] for item in result.headline or () if item.path.startswith("designs."))
    return designs[int(next(named, 0))] if designs else None


def _builds(assembly: Any, design: Any) -> bool:
    sizes = ("ball_circle_diameter_mm", "ball_diameter_mm", "ball_count", "spring")
    built, designed = getattr(assembly, "clutch", assembly), design.clutch or design
    return all(getattr(built, name, None) == getattr(designed, name, None) for name in sizes)


def _design_figures(operation: Operation[Any, Any], design: Any) -> dict[str, Figure]:
    """Its sizes and springs, the margin of each check, and as JSON the requests that rate it and build it."""
    requests = {name: value for name in _REQUESTS if (value := getattr(design, name, None)) is not None}
    figures = dict(_figures(design, "design.", frozenset({*_REQUESTS, "clutch", "jam_simulation", "worst_event"})))
    margins = {check.name: round(100 * (1 - check.utilization), 3) for check in design.checks}
    if margins:
        nearest = min(margins, key=margins.__getitem__)
        figures |= {"design.least_margin_percent": margins[nearest], "design.nearest_limit": operation.label(nearest)}
    for name, margin in margins.items():
        figures[f"design.margin.{name.removesuffix(f'_{ending_of(name)}')}_percent"] = margin
    return figures | {f"design.{name}": item.model_dump_json(exclude_none=True) for name, item in requests.items()}


def in_the_files_words(family: Family[Any], row: Row, fault: Fault) -> str:
    """A fault, under the heading of the column that it is about and in that column's unit."""
    path = fault.pointer.strip("/").replace("/", ".")
    detail = fault.detail.replace("This field is required. Add it.", "A value is required.")
    index = next((index for index, match in family.matches.items() if match.path == path), None)
    if index is None:
        return f"{path}: {detail}" if path else detail
    with suppress(ValueError):
        match = family.match_in(row, index)
        if match.unit and (factor := match.factor()) != 1:

            def limit(found: re.Match[str]) -> str:
                inwards = Context(prec=4, rounding=ROUND_CEILING if found[1] == "least" else ROUND_FLOOR)
                value = float(inwards.create_decimal(f"{float(found[2]) / factor:.12g}"))
                return f"at {found[1]} {value:.12g} {match.spelling}"

            symbol = re.escape(match.unit.symbol)
            detail = detail.replace(f"one number in {match.unit.symbol},", f"one number in {match.spelling},")
            detail = re.sub(rf"at (least|most) (-?\d[\d.]*(?:e[-+]?\d+)?) ?{symbol}(?![\w/·])", limit, detail)
    return f"{family.table.columns[index].heading}: {detail}"


def _figures(record: BaseModel, prefix: str, skipped: frozenset[str] = frozenset()) -> Iterator[tuple[str, Figure]]:
    """Each number, word and truth value, and each item of a short list of numbers. Curves and tables have no place."""
    for name, value in record.__dict__.items():
        if name in skipped:
            continue
        if isinstance(value, int | float | str):
            yield prefix + name, value
        elif isinstance(value, BaseModel):
            yield from _figures(value, f"{prefix}{name}.")
        elif isinstance(value, list) and len(value) <= _SHORT_LIST and not prefix:
            yield from ((f"{name}.{index}", item) for index, item in enumerate(value) if isinstance(item, int | float))
