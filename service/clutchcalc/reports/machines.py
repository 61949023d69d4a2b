"""The tables of a machine's simulation: what each element felt, and then the rest of the run."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from clutchcalc.calculations.core.models import Result
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.wording import margin
from clutchcalc.calculations.machine_simulation.result import MachineSimulationResult
from clutchcalc.calculations.simulation.judging import check_labels
from clutchcalc.calculations.simulation.machine import Machine
from clutchcalc.reports import sections, wording
from clutchcalc.reports.document import Block, Cell, Column, Notice, Table, Value
from clutchcalc.reports.tables import cell_at, tables_of
from clutchcalc.studies.protection_options.models import ProtectionOptionsResult

_FIGURES = {
    "running": "Running",
    "first_release": "Up to the release",
    "unavoidable": "Unavoidable",
    "peak": "Peak",
    "max_peak": "Peak at the worst",
    "allowed": "Allowed",
}
_NOTE = (
    "Each torque is on the element's own shaft; a stage's is at its output. The unavoidable torque is the peak that "
    "remains if the clutch has no mass and never passes more than the running torque."
)


def labels_of(operation: Operation[Any, Any], result: Result) -> Mapping[str, str]:
    """The operation's labels, with the check of each of a machine's elements under that element's name."""
    machine: Machine | None = getattr(result.inputs, "machine", None)
    return {**operation.labels, **(check_labels(machine) if machine else {})}


def simulation_tables(result: MachineSimulationResult) -> list[Block]:
    first, *rest = tables_of(result, without=[*Result.model_fields, "elements", "series"])
    return [element_table(result.elements, "elements"), replace(first, title="The run"), *rest]


def element_table(elements: Sequence[Any], at: str) -> Table:
    """The torques of each element, against its limit. `at` is the list's dotted path in the result."""
    fields = [name for name in _FIGURES if any(element.figure(name) is not None for element in elements)]
    cased, mixed = hasattr(elements[0], "case"), any(element.carries != "torque_nm" for element in elements)
    rows: list[list[Cell]] = []
    for index, element in enumerate(elements):
        used = element.utilization
        rows.append(
            [
                Value(element.name, f"{at}.{index}.name"),
                *[wording.shown_symbol(element.carries)] * mixed,
                *(cell_at(element, f"{name}_{element.carries}", f"{at}.{index}.") for name in fields),
                "no limit given" if used is None else sections.meter(used, used <= 1),
                *([wording.converted(element.case)] if cased else []),
            ]
        )
    unit = "" if mixed else f" ({wording.shown_symbol('torque_nm')})"
    columns = [Column("Element", 1.6), *[Column("Unit", 0.9)] * mixed]
    columns += [Column(_FIGURES[name] + unit, 1.6 if name == "unavoidable" else 1.25, "number") for name in fields]
    columns += [Column("Utilisation", 1.8), *[Column("Worst case", 3.4)] * cased]
    return Table(columns, rows, f"Torque {'or force ' * mixed}in each element", _NOTE)


def option_tables(result: ProtectionOptionsResult) -> list[Block]:
    """The options side by side, what each takes, and the specification for a catalogue."""
    figures = ("trip_torque_nm", "margin_percent", "fastest_safe_stop_s", "outer_diameter_mm", "mass_kg")
    compared: list[list[Cell]] = []
    told: list[list[Cell]] = []
    for index, option in enumerate(result.options):
        name = Value(f"{option.name}, {option.place}", f"options.{index}.name")
        cells = [cell_at(option, field, f"options.{index}.") for field in figures]
        if option.margin_percent is not None:
            cells[1] = Value(margin(option.margin_percent).removesuffix(" %"), cells[1].path)
        compared.append([str(index + 1), name, "passes" if option.passed else "FAILS", *cells])
        told.append([str(index + 1), *map(wording.prose, (option.setting, option.summary, option.after_trip or "–"))])
    columns = [Column("", 0.4, "number"), Column("Option", 3.2), Column("Result", 0.9)]
    columns += [Column(wording.shown_heading(field), 1.1, "number") for field in figures]
    headings = [columns[0], Column("What to fit", 3), Column("How it fares", 3.6), Column("After a trip", 2.6)]
    return [
        Table(columns, compared, "The options, the best first"),
        Table(headings, told, "Each option"),
        Notice("none", "For a maker's catalogue", wording.prose(result.specification.message)),
    ]
