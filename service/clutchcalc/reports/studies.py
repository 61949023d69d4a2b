"""The verdicts and tables of studies, whose results speak of many designs at once."""

from collections.abc import Sequence

import numpy as np

from clutchcalc.calculations.core.models import Result
from clutchcalc.calculations.core.paths import value_at
from clutchcalc.reports import wording
from clutchcalc.reports.document import Cell, Column, Group, Table, Tone, Value, Verdict
from clutchcalc.reports.tables import MAX_ROWS, grid_tables, leaves_of, left_out, value_cell
from clutchcalc.studies.calibration.models import CalibrationResult
from clutchcalc.studies.design_search.models import DesignSearchResult
from clutchcalc.studies.sweep import SweepResult
from clutchcalc.studies.tolerance.models import Chance, ToleranceResult

_DESIGNS_ACROSS, _MOST_DESIGNS = 4, 12
_NOT_TABULATED = ("checks", "warnings", "base.", "clutch.", "jam_simulation.")
_STATISTICS = {
    "count": "Samples with this figure",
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


def study_verdict(result: Result) -> Verdict | None:
    """None for a result that its checks speak for."""
    warnings = wording.warnings(len(result.warnings))
    match result:
        case SweepResult():
            infeasible, failed = (int(marked.sum()) for marked in _marks(result))
            sound, points = result.point_count - infeasible - failed, wording.counted(result.point_count, "point")
            tone: Tone = "fail" if not sound else "warn" if result.warnings else "pass"
            detail = f"Infeasible: {infeasible}. Feasible, but failing a check: {failed}."
            return Verdict(tone, f"Passes at {sound} of {points}, with {warnings}", detail)
        case ToleranceResult(any_failure=chance, inputs=inputs):
            detail = (
                "A sample fails if it is infeasible, self-locks, fails a check or leaves a limit. The chance is "
                f"{_interval(chance)} %, at {wording.number(100 * inputs.confidence)} % confidence."
            )
            tone = "fail" if chance.count else "warn" if result.warnings else "pass"
            return Verdict(tone, f"{chance.count} of {inputs.samples} samples fail, with {warnings}", detail)
        case DesignSearchResult(designs=[]):
            return Verdict(
                "fail", f"No design meets this duty, with {warnings}", "The results say what stands in the way."
            )
        case DesignSearchResult(designs=designs):
            doubted = sum(bool(design.warnings) for design in designs)
            detail = f"Each passes its checks. Designs with warnings of their own, listed in the results: {doubted}."
            headline = f"{wording.counted(len(designs), 'design')} found, with {warnings}"
            return Verdict("warn" if doubted or result.warnings else "pass", headline, detail)
    return None


def study_key_figures(result: Result) -> list[tuple[str, Value]]:
    """The figures that head a study's report, if a few can stand for it."""
    match result:
        case CalibrationResult():
            figures = [
                ("fitted", item.field, item.value, f"parameters.{n}.value") for n, item in enumerate(result.parameters)
            ]
        case ToleranceResult():
            figures = [
                ("median", item.name, item.p50, f"outputs.{n}.p50")
                for n, item in enumerate(result.outputs)
                if item.p50 is not None
            ]
        case _:
            return []
    return [
        (f"{wording.label(field)}, {kind}", Value(wording.quantity(value, field), path))
        for kind, field, value, path in figures[:4]
    ]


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
        rows.append([wording.heading(column.name)])
        if np.isnan(values).all():
            rows[-1] += ["–", "", "–", ""]
            continue
        for row in (int(np.nanargmin(values)), int(np.nanargmax(values))):
            where = ", ".join(wording.quantity(field.values[row] or 0.0, field.name, 7) for field in varied)
            rows[-1] += [value_cell(column.values[row], f"columns.{index}.values.{row}"), where]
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
            Column(wording.heading(column.name), 1, "number"),
            [value_cell(column.values[row], f"columns.{index}.values.{row}", column.role == "input") for row in shown],
        )
        for index, column in enumerate(result.columns)
    ]
    infeasible, failed = _marks(result)
    outcomes = ["infeasible" if infeasible[row] else "FAILS a check" if failed[row] else "passes" for row in shown]
    return grid_tables([*columns, (Column("Outcome", 1.1, "number"), outcomes)], "Points", note)


def _sweep_findings(result: SweepResult) -> list[Table]:
    kinds = (("Infeasible", result.infeasible), ("Failed check", result.failed_checks))
    rows = [[f"{kind}: {item.code}", str(len(item.rows)), item.message] for kind, items in kinds for item in items]
    columns = [Column("Finding", 2.4), Column("Points", 0.8, "number"), Column("", 4, "remark")]
    return [Table(columns, rows[:MAX_ROWS], "Why points fail", left_out(MAX_ROWS, len(rows)))] if rows else []


def _interval(chance: Chance) -> str:
    return f"{wording.number(100 * chance.low, 3)} to {wording.number(100 * chance.high, 3)}"


def _chances(result: ToleranceResult) -> Table:
    events = [("Any failure", "any_failure", result.any_failure), ("Self-locks", "self_locking", result.self_locking)]
    for index, risk in enumerate(result.limits):
        name = wording.label(risk.output)
        for side, limit, chance in (("below", risk.low, risk.below), ("above", risk.high, risk.above)):
            if limit is not None:
                text = f"{name} {side} {wording.quantity(limit, risk.output, 10)}"
                events.append((text, f"limits.{index}.{side}", chance))
        if risk.unknown.count:
            events.append((f"{name} unknown", f"limits.{index}.unknown", risk.unknown))
    for kind, field in (("Infeasible", "infeasible"), ("Failed check", "failed_checks"), ("Warning", "warned")):
        findings = enumerate(getattr(result, field))
        events += [(f"{kind}: {item.code}", f"{field}.{index}.chance", item.chance) for index, item in findings]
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
        columns = [Column("", 1.5), *(Column(wording.heading(output.name), 1, "number") for _, output in outputs)]
        rows: list[list[Cell]] = [
            [text, *(value_cell(getattr(output, field), f"outputs.{index}.{field}") for index, output in outputs)]
            for field, text in _STATISTICS.items()
        ]
        tables.append(Table(columns, rows, "Scatter, continued" if start else "Scatter"))
    return tables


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
                wording.heading(field.replace("helical.", "")),
                *(_in_words(value_cell(value_at(item, field), f"designs.{index}.{field}")) for index, item in designs),
            ]
            for field in leaves_of([design for _, design in designs])
            if not field.startswith(_NOT_TABULATED)
        ]
        tightest = [max(design.checks, key=lambda check: check.utilization) for _, design in designs]
        rows.append(
            ["Nearest to its limit", *(f"{wording.label(c.name)}, {100 * c.utilization:.0f} %" for c in tightest)]
        )
        columns = [Column("", 1.7), *(Column(f"Design {index + 1}", 1, "number") for index, _ in designs)]
        note = f"{len(shown)} of the Pareto set's {result.pareto_count}. The JSON result has each one's request."
        tables.append(
            Table(columns, rows, "Designs, continued" if start else "Designs", note * (designs[-1] is shown[-1]))
        )
    return tables


def _in_words(cell: Value) -> Value:
    """A name with spaces for its underscores, so that it can wrap in a narrow column."""
    return Value(cell.text.replace("_", " "), cell.path)


def _design_warnings(result: DesignSearchResult) -> list[Table]:
    rows = [
        [str(count), warning.code, warning.message]
        for count, design in enumerate(result.designs[:_MOST_DESIGNS], 1)
        for warning in design.warnings
    ]
    return [Table([Column("Design", 1), Column("Warning", 2.4), Column("", 8)], rows, "Their warnings")] if rows else []


def _obstacles(result: DesignSearchResult) -> list[Table]:
    if result.designs:
        return []
    rows = [[wording.label(item.field), item.message] for item in result.binding_constraints]
    return [Table([Column("", 1), Column("", 3)], rows or [["–", "See the warnings."]], "What stands in the way")]
