"""From a result to what its report says."""

import hashlib
import json
import logging
from datetime import UTC, datetime
from typing import Any

from clutchcalc.calculations.core.models import Check, Provenance, Result
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.paths import value_at
from clutchcalc.reports import wording
from clutchcalc.reports.document import (
    FIGURE_WIDTH,
    Block,
    Cell,
    Column,
    Document,
    Meter,
    Plate,
    Section,
    Table,
    Value,
    Verdict,
)
from clutchcalc.reports.pictures.catalogue import pictures_of
from clutchcalc.reports.steps import working_blocks
from clutchcalc.reports.studies import study_key_figures, study_tables, study_verdict
from clutchcalc.reports.tables import tables_of
from clutchcalc.reports.title_block import TitleBlock

logger = logging.getLogger(__name__)

_STATUS = {
    "published": "Published: the formulas are as their source prints them.",
    "corrected": "Corrected: the source's print has an error, which is mended here.",
    "rebuilt": "Rebuilt: the formulas were derived from the source's text.",
    "ours": "Ours: derived for clutchcalc.",
}
_KEY_FIGURES = {
    "jam-simulation": [
        "static_trip_torque_nm",
        *(
            f"{stretch}.peak_{shaft}_torque_nm"
            for stretch in ("first_release", "while_holding")
            for shaft in ("drive", "load")
        ),
    ],
    "ball-detent-design": ["design_torque_nm", "free_length_mm", "preload_deflection_mm"],
    "spring-bolt": ["trip_torque_nm", "peak_torque_nm", "equilibrium_peak_torque_nm"],
    "radial-freewheel": ["min_engagement_time_s", "max_engagement_time_s", "permissible_torque_nm"],
    "axial-freewheel": ["min_engagement_time_s", "max_engagement_time_s", "permissible_torque_nm"],
    "bench-statistics": ["grand_mean_nm", "pooled_sd_nm", "relative_error_percent"],
}
_ROUNDING = (
    f"Results are shown to {wording.DIGITS} significant digits but calculated unrounded, so a step repeated by hand "
    "may differ slightly."
)


def compose(operation: Operation[Any, Any], result: Result, title_block: TitleBlock) -> Document:
    sections = [
        Section("Checks", [_checks(result.checks)] if result.checks else []),
        Section("Inputs", tables_of(result, "inputs")),
        Section("Results", study_tables(result) or tables_of(result, without=Result.model_fields)),
        Section("Figures", _plates(operation, result)),
        Section("Working", working_blocks(operation.working, result)),
        Section("Method and sources", [_method(result.provenance), _ROUNDING]),
    ]
    return Document(
        title=operation.title,
        summary=operation.summary.replace("`", ""),
        name=operation.name,
        title_block=title_block,
        date=datetime.now(UTC).date().isoformat(),
        version=result.provenance.service_version,
        input_hash=input_hash(result),
        verdict=study_verdict(result) or _verdict(result),
        key_figures=study_key_figures(result) or _key_figures(operation, result),
        warnings=result.warnings,
        sections=[section for section in sections if section.blocks],
    )


def input_hash(result: Result) -> str:
    """SHA-256 of the result's `inputs` as compact JSON with sorted keys, so that spelling and order do not count."""
    inputs = result.inputs.model_dump(mode="json", exclude_none=True)
    return hashlib.sha256(json.dumps(inputs, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def _verdict(result: Result) -> Verdict:
    total, failed = len(result.checks), [wording.label(check.name) for check in result.checks if not check.passed]
    warnings = wording.warnings(len(result.warnings))
    if failed:
        headline = f"Fails {len(failed)} of {wording.counted(total, 'check')}, with {warnings}"
        return Verdict("fail", headline, f"Not met: {'; '.join(failed)}.")
    if not total:
        detail = "Nothing here is compared with a limit, so this report neither passes nor fails a design."
        return Verdict("warn" if result.warnings else "none", f"No checks apply, with {warnings}", detail)
    checks = {1: "its one check", 2: "both checks"}.get(total, f"all {total} checks")
    worst = max(result.checks, key=lambda check: check.utilization)
    return Verdict(
        "warn" if result.warnings else "pass",
        f"Passes {checks}, with {warnings}",
        f"Nearest to its limit: {wording.label(worst.name)}, at {_percent(worst)}.",
    )


def _key_figures(operation: Operation[Any, Any], result: Result) -> list[tuple[str, Value]]:
    """The figures that head the report. A result lists its main ones first."""
    paths = _KEY_FIGURES.get(operation.name) or [name for name, value in result if isinstance(value, float)][:3]
    figures = {path: value for path in paths if (value := value_at(result, path)) is not None}
    return [(wording.label(path), Value(wording.quantity(value, path), path)) for path, value in figures.items()]


def _percent(check: Check) -> str:
    share = 100 * check.utilization
    return f"{share:.0f} %" if check.passed or share >= 101 else "> 100 %"


def _checks(checks: list[Check]) -> Table:
    rows: list[list[Cell]] = []
    for index, check in enumerate(checks):
        # A value that just misses its limit gets the digits that show it.
        apart = (
            n for n in range(wording.DIGITS, 18) if wording.number(check.value, n) != wording.number(check.limit, n)
        )
        digits = wording.DIGITS if check.passed else next(apart, wording.DIGITS)
        value, limit = (wording.quantity(figure, check.name, digits) for figure in (check.value, check.limit))
        rows.append(
            [
                wording.label(check.name),
                Value(value, f"checks.{index}.value"),
                Value(f"{'≤' if check.bound == 'upper' else '≥'} {limit}", f"checks.{index}.limit"),
                Meter(f"{_percent(check)}, {'passes' if check.passed else 'FAILS'}", check.utilization, check.passed),
                check.description.replace("`", ""),
            ]
        )
    columns = [Column("Check", 2.1), Column("Value", 1.4, "number"), Column("Limit", 1.6, "number")]
    return Table([*columns, Column("Utilisation", 1.9), Column("", 3.5, "remark")], rows)


def _plates(operation: Operation[Any, Any], result: Result) -> list[Block]:
    blocks: list[Block] = []
    for count, picture in enumerate(pictures_of(operation.name, result), 1):
        caption = f"Figure {count}. {picture.title}"
        try:
            blocks.append(Plate(caption, picture.figure(FIGURE_WIDTH)))
        except (ArithmeticError, ValueError):
            logger.exception("Could not draw %s of %s", picture.name, operation.name)
            blocks.append(f"{caption}: this could not be drawn for these inputs.")
    return blocks


def _method(provenance: Provenance) -> Table:
    rows = [
        ["Method", provenance.method],
        ["Standing", _STATUS[provenance.status]],
        ["Validation", provenance.validation],
    ]
    rows += [[f"Source {count}", source] for count, source in enumerate(provenance.sources, 1)]
    return Table([Column("", 1), Column("", 6)], rows)
