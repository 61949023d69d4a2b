"""The tables of studies, whose results speak of many designs at once."""

from collections.abc import Sequence

import numpy as np

from clutchcalc.calculations.core.models import Result
from clutchcalc.calculations.core.wording import in_sentence
from clutchcalc.reports import wording
from clutchcalc.reports.document import Cell, Column, Group, Table, Value
from clutchcalc.reports.tables import MAX_ROWS, cell_at, grid_tables, leaves_of, left_out, value_cell
from clutchcalc.studies.design_search.models import DesignSearchResult
from clutchcalc.studies.sweep import SweepResult
from clutchcalc.studies.tolerance.models import Chance, ToleranceOutput, ToleranceResult

_DESIGNS_ACROSS, _MOST_DESIGNS = 4, 12
_NOT_TABULATED = ("checks", "warnings", "base.", "clutch.", "jam_simulation.")
_STATISTICS = {
    "count": "Samples with this figure",
    "nominal": "The base itself",
    "mean": "Mean",
    "sd": "Standard deviation",
    "min": "Lowest",
    "p01": "1st percentile",
    "p05": "5th percentile",
    "p25": "25th percentile",
    "p50": "Median",
    "p75": "75th percentile",
    "p95": "95th percentile",
    "p99": "99th percentile",
    "max": "Highest",
}


def study_tables(result: Result) -> list[Table] | None:
    """None for a result that is laid out from its fields alone."""
    match result:
        case SweepResult():
            return [_sweep_ranges(result), *_sweep_rows(result), *_sweep_findings(result)]
        case ToleranceResult():
            return [_chances(result), *_statistics(result), *_sensitivities(result)]
        case DesignSearchResult():
            return [*_designs(result), *_design_warnings(result), *_obstacles(result)]
    return None


def _marks(result: SweepResult) -> np.ndarray:
    """Whether each row is infeasible, and whether it fails a check."""
    marks = np.zeros((2, result.point_count), dtype=bool)
    for marked, findings in zip(marks, (result.infeasible, result.failed_checks), strict=True):
        for finding in findings:
            marked[finding.rows] = True
    return marks


def _sweep_ranges(result: SweepResult) -> Table:
    varied = [column for column in result.columns if column.role == "input"]
    rows: list[list[Cell]] = []
    for index, column in enumerate(result.columns[len(varied) :], len(varied)):
        values = np.array(column.values, dtype=float)
        rows.append([wording.shown_heading(column.name)])
        if np.isnan(values).all():
            rows[-1] += ["–", "", "–", ""]
            continue
        for row in (int(np.nanargmin(values)), int(np.nanargmax(values))):
            where = ", ".join(wording.shown_quantity(field.values[row] or 0.0, field.name, 6) for field in varied)
            rows[-1] += [value_cell(column.values[row], f"columns.{index}.values.{row}", named=column.name), where]
    columns = [Column("Figure", 2), Column("Lowest", 1, "number"), Column("At", 1.6)]
    columns += [Column("Highest", 1, "number"), Column("At", 1.6)]
    fields = ", ".join(wording.label(field.name) for field in varied)
    return Table(columns, rows, "Extremes", f"Over every feasible point, passing or not. “At” gives: {fields}.")


def _sweep_rows(result: SweepResult) -> list[Table]:
    most = max(8, min(MAX_ROWS, 320 // len(result.columns)))
    shown: Sequence[int] = range(result.point_count)
    note = ""
    if result.point_count > most + 10:
        shown = np.linspace(0, result.point_count - 1, most).round().astype(int).tolist()
        note = f"{most} of the {result.point_count} rows, evenly spread. The JSON and CSV results have them all."
    columns: list[tuple[Column, Sequence[Cell]]] = [
        (
            Column(wording.shown_heading(column.name), 1, "number"),
            [
                value_cell(column.values[row], f"columns.{index}.values.{row}", column.role == "input", column.name)
                for row in shown
            ],
        )
        for index, column in enumerate(result.columns)
    ]
    infeasible, failed = _marks(result)
    outcomes = ["infeasible" if infeasible[row] else "FAILS a check" if failed[row] else "passes" for row in shown]
    return grid_tables([*columns, (Column("Outcome", 1.1, "number"), outcomes)], "Points", note)


def _sweep_findings(result: SweepResult) -> list[Table]:
    kinds = (("Infeasible", result.infeasible), ("Failed check", result.failed_checks))
    rows = [
        [_finding(kind, item.code), str(len(item.rows)), wording.prose(item.message)]
        for kind, items in kinds
        for item in items
    ]
    columns = [Column("Finding", 2.4), Column("Points", 0.8, "number"), Column("", 4, "remark")]
    return [Table(columns, rows[:MAX_ROWS], "Why points fail", left_out(MAX_ROWS, len(rows)))] if rows else []


def _finding(kind: str, code: str) -> str:
    return f"{kind}: {in_sentence(wording.label(code))}"


def _interval(chance: Chance) -> str:
    return f"{wording.number(100 * chance.low, 3)} to {wording.number(100 * chance.high, 3)}"


def _chances(result: ToleranceResult) -> Table:
    events = [("Any failure", "any_failure", result.any_failure), ("Self-locks", "self_locking", result.self_locking)]
    for index, risk in enumerate(result.limits):
        name = wording.label(risk.output)
        for side, limit, chance in (("below", risk.low, risk.below), ("above", risk.high, risk.above)):
            if limit is not None:
                text = f"{name} {side} {wording.shown_quantity(limit, risk.output, 6)}"
                events.append((text, f"limits.{index}.{side}", chance))
        if risk.unknown.count:
            events.append((f"{name} unknown", f"limits.{index}.unknown", risk.unknown))
    for kind, field in (("Infeasible", "infeasible"), ("Failed check", "failed_checks"), ("Warning", "warned")):
        findings = enumerate(getattr(result, field))
        events += [(_finding(kind, item.code), f"{field}.{index}.chance", item.chance) for index, item in findings]
    rows: list[list[Cell]] = [
        [text, Value(str(chance.count), f"{path}.count"), wording.number(100 * chance.probability), _interval(chance)]
        for text, path, chance in events
    ]
    interval = f"{wording.number(100 * result.inputs.confidence)} % interval (%)"
    columns = [Column("Event", 3), Column("Samples", 1, "number"), Column("Chance (%)", 1, "number")]
    return Table([*columns, Column(interval, 1.6, "number")], rows, "Chances")


def _statistics(result: ToleranceResult) -> list[Table]:
    tables = []
    for start in range(0, len(result.outputs), 5):
        outputs = list(enumerate(result.outputs))[start : start + 5]
        columns = [Column("", 1.5), *(Column(wording.shown_heading(output.name), 1, "number") for _, output in outputs)]
        rows: list[list[Cell]] = [
            [text, *(_statistic(output, field, index) for index, output in outputs)]
            for field, text in _STATISTICS.items()
        ]
        tables.append(Table(columns, rows, "Scatter, continued" if start else "Scatter"))
    return tables


def _statistic(output: ToleranceOutput, field: str, index: int) -> Value:
    return value_cell(getattr(output, field), f"outputs.{index}.{field}", named="" if field == "count" else output.name)


def _sensitivities(result: ToleranceResult) -> list[Table]:
    rows: list[list[Cell] | Group] = []
    for output in result.outputs:
        if output.sensitivity:
            rows.append(Group(wording.label(output.name)))
        rows += [
            [
                wording.label(cause.field),
                f"{100 * cause.first_order:.1f} ± {100 * cause.first_order_margin:.1f}",
                f"{100 * cause.total:.1f} ± {100 * cause.total_margin:.1f}",
            ]
            for cause in output.sensitivity[:8]
        ]
    columns = [Column("Varied field", 2), Column("Alone (%)", 1, "number"), Column("With others (%)", 1, "number")]
    note = (
        "First-order and total Sobol indices: shares of each figure's variance, for its eight largest causes at most."
    )
    return [Table(columns, rows, "What causes the scatter", note)] if rows else []


def _designs(result: DesignSearchResult) -> list[Table]:
    shown, tables = list(enumerate(result.designs[:_MOST_DESIGNS])), []
    for start in range(0, len(shown), _DESIGNS_ACROSS):
        designs = shown[start : start + _DESIGNS_ACROSS]
        rows: list[list[Cell]] = [
            [
                wording.shown_heading(field.replace("helical.", "")),
                *(cell_at(item, field, f"designs.{index}.") for index, item in designs),
            ]
            for field in leaves_of([design for _, design in designs])
            if not field.startswith(_NOT_TABULATED)
        ]
        tightest = [max(design.checks, key=lambda check: check.utilization) for _, design in designs]
        rows.append(
            ["Nearest to its limit", *(f"{wording.label(c.name)}, {100 * c.utilization:.0f} %" for c in tightest)]
        )
        columns = [Column("", 1.7), *(Column(f"Design {index + 1}", 1, "number") for index, _ in designs)]
        note = f"{len(shown)} of the {result.pareto_count} designs that no other beats in every merit."
        tables.append(
            Table(columns, rows, "Designs, continued" if start else "Designs", note * (designs[-1] is shown[-1]))
        )
    return tables


def _design_warnings(result: DesignSearchResult) -> list[Table]:
    rows = [
        [str(count), wording.label(warning.code), wording.prose(warning.message)]
        for count, design in enumerate(result.designs[:_MOST_DESIGNS], 1)
        for warning in design.warnings
    ]
    return [Table([Column("Design", 1), Column("Warning", 2.4), Column("", 8)], rows, "Their warnings")] if rows else []


def _obstacles(result: DesignSearchResult) -> list[Table]:
    if result.designs:
        return []
    rows = [[wording.label(item.field), wording.prose(item.message)] for item in result.binding_constraints]
    return [Table([Column("", 1), Column("", 3)], rows or [["–", "See the warnings."]], "What stands in the way")]
