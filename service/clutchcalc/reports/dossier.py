"""The dossier of a protected machine: one design, from its verdict to its drawings.

A protection study's result holds the requests for each design's assembly and worst event. The dossier runs those of
one design, and rates its clutch, so that it can show their charts and formulas.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyResult
from clutchcalc.calculations.core.models import Assumption, Result
from clutchcalc.calculations.core.wording import in_sentence, listed, margin, quantity
from clutchcalc.calculations.machine_simulation.result import MachineSimulationResult
from clutchcalc.calculations.simulation.limiters.choice import FIELDS, has_limiter
from clutchcalc.operations import find
from clutchcalc.reports import assemblies, sections, wording
from clutchcalc.reports._chosen import assembly_of, assumed_in, with_design_first
from clutchcalc.reports.document import Beside, Block, Cell, Column, Group, Heading, Notice, Section, Table, Value
from clutchcalc.reports.machines import element_table, labels_of
from clutchcalc.reports.pictures.catalogue import pictures_of
from clutchcalc.reports.pictures.sheet import Picture
from clutchcalc.reports.steps import working_blocks
from clutchcalc.reports.tables import cell_at, tables_of
from clutchcalc.studies.machine_protection._constraints import switch_in_words
from clutchcalc.studies.machine_protection.models import MachineProtectionResult, ProtectionConstraint, ProtectionDesign

STUDY, ASSEMBLY, SIMULATION, RATING = "machine-protection", "clutch-assembly", "machine-simulation", "torque-curve"

_SECTION_WIDTH = 330
_COMPARED = ["trip_torque_nm", "margin_percent", "fastest_safe_stop_s", "outer_diameter_mm", "length_mm", "mass_kg"]
_NOT_FIGURES = [
    *("passed", "verdict", "best_for", "clutch", "safety_overrunning", "limiter", "assembly", "after_trip"),
    *("stops", "deciding_assumptions", "cases", "elements", "checks", "warnings", "worst_event"),
]
_CONSTANTS = (
    *("density_kg_per_m3", "modulus_mpa", "poisson_ratio", "key_standard", "contact_stiffness_factor", "seat_count"),
    *("ambient_celsius", "speed_droop_percent", "series_count", "parallel_count", "driven_by", "layout", "slip_turns"),
)
"""Endings of the assumed fields that go to the back."""
_NOT_INPUTS = ["why_chosen", *FIELDS]
_ONE_SETTING = (
    "The machine is shown to be protected only at this setting. The chart's safe range is that of the "
    "clutch's own parts: before you use another setting, verify the machine again with it."
)


@dataclass(frozen=True)
class Dossier:
    """`result` has the chosen design first, with its checks and warnings. `number` is its place among the designs."""

    result: MachineProtectionResult
    number: int = 1
    assembly: ClutchAssemblyResult | None = None
    event: MachineSimulationResult | None = None
    rating: Result | None = None

    @property
    def design(self) -> ProtectionDesign | None:
        return next(iter(self.result.designs), None)

    @property
    def title(self) -> str:
        count = len(self.result.designs)
        return "Overload protection" + (f": design {self.number} of {count}" if count > 1 else "")

    @property
    def summary(self) -> str:
        if has_limiter(self.result.inputs):
            return "The given torque limiter, verified in this machine."
        if self.design is None:
            return "What stands in the way of a torque limiter for this machine."
        return "A ball-type torque limiter for this machine, with its calculations and its drawings."


def dossier_of(result: MachineProtectionResult, number: int) -> Dossier:
    """Gather what the dossier shows of the design with this number, counting from 1. Raises `Refusal`."""
    result = with_design_first(result, number)
    if not result.designs:
        return Dossier(result)
    design = result.designs[0]
    rating = _run(RATING, design.clutch and find(RATING).request_model(clutch=design.clutch))
    return Dossier(result, number, assembly_of(result), _run(SIMULATION, design.worst_event), rating)


def _run(name: str, request: Any) -> Any:
    return None if request is None else find(name).run(request, direct=False)


def pages_of(dossier: Dossier, placeholders: Sequence[str]) -> tuple[list[Block], list[Section]]:
    """What stands on the first page under the verdict, and the sections that follow it."""
    result, design, assembly, plates = dossier.result, dossier.design, dossier.assembly, sections.Plates()
    overview = plates.of(_pictures(STUDY, result, "drive-line"))
    if design is not None:
        pictures = _pictures(ASSEMBLY, assembly, "section") if assembly else []
        section = plates.of(
            [replace(picture, title="Section through the clutch", with_notes=False) for picture in pictures],
            _SECTION_WIDTH,
        )
        overview += [Beside(section[0], _margins(design), 0.39) if section else _margins(design)]
    overview += [*_in_brief(result), *_changes(result), _scope(result)]
    main, lesser = _by_weight([*(result.assumptions or []), *assumed_in(assembly, result)], result)
    parts = [
        Section(
            "Assumptions", sections.assumptions(result.model_copy(update={"assumptions": result.assumptions and main}))
        ),
        Section("The machine", [*sections.inputs(result, placeholders, _NOT_INPUTS), *_duty(result)]),
    ]
    stops = _pictures(STUDY, result, "stops")
    if design is None:
        parts.append(
            Section("The nearest clutch", [*_nearest(result), *plates.of(stops), *sections.checks(result.checks)])
        )
    else:
        felt = element_table(design.elements, "designs.0.elements")
        parts += [
            Section("Cases", [_cases(design), felt, *plates.of(stops)]),
            Section("The worst event", _worst_event(dossier.event, plates)),
            Section(
                "The clutch" if design.limiter is None else "The limiter",
                [*_clutch(dossier, placeholders), *_other_designs(dossier)],
            ),
        ]
    parts.append(Section("Formulas", _formulas(dossier)))
    if assembly is not None:
        with wording.writing(assembly, find(ASSEMBLY).labels, wording.units()):
            parts.append(
                Section(
                    "Parts list",
                    _apart(ASSEMBLY, [replace(assemblies.parts_list(assembly), title=""), *_to_order(assembly)]),
                )
            )
            chart = plates.of(_pictures(ASSEMBLY, assembly, "setting-chart"))
            notice = Notice("warn", f"Set the nut to {assembly.setting.set_turns:.2f} turns", _ONE_SETTING)
            setting = [*chart, notice, assemblies.setting_table(assembly)]
            parts.append(Section("Setting chart", _apart(ASSEMBLY, setting)))
    parts.append(Section("Lesser assumptions", sections.assumptions(result.model_copy(update={"assumptions": lesser}))))
    return overview, [*parts, Section("Method and sources", _method(dossier))]


def _pictures(name: str, result: Result, *wanted: str) -> list[Picture]:
    return [picture for picture in pictures_of(name, result) if picture.name.startswith(wanted)]


def _apart(name: str, blocks: Sequence[Block]) -> list[Block]:
    """Blocks that quote the result of another operation, and say so in their cells' paths."""

    def moved(row: Sequence[Cell] | Group) -> Sequence[Cell] | Group:
        if isinstance(row, Group):
            return row
        return [replace(cell, path=f"{name}:{cell.path}") if isinstance(cell, Value) else cell for cell in row]

    return [replace(item, rows=list(map(moved, item.rows))) if isinstance(item, Table) else item for item in blocks]


def _margins(design: ProtectionDesign) -> Table:
    rows: list[list[Cell]] = [
        [
            wording.converted(case.name),
            Value(margin(case.margin_percent), f"cases.{index}.margin_percent"),
            sections.meter(case.utilization, case.passed),
        ]
        for index, case in enumerate(design.cases)
    ]
    columns = [Column("Case", 4), Column("Margin", 1.2, "number"), Column("Utilisation", 2.2)]
    return Table(columns, rows, "Each case's margin")


def _by_weight(
    assumptions: Sequence[Assumption], result: MachineProtectionResult
) -> tuple[list[Assumption], list[Assumption]]:
    """Those to read first, and the constants of materials and standard parts, which no verdict turns on."""
    deciding = {item.field for item in result.deciding_assumptions or []}
    lesser = [item for item in assumptions if item.field.endswith(_CONSTANTS) and item.field not in deciding]
    return [item for item in assumptions if item not in lesser], lesser


def _in_brief(result: MachineProtectionResult) -> list[Block]:
    """What a reader of the first page alone must know."""
    design = next(iter(result.designs), None)
    rows: list[tuple[str, str | None]] = [
        ("Limiter", _limiter_in_words(result)),
        ("Why this one", result.inputs.why_chosen),
        ("Switch", switch_in_words(result.inputs.switch_off) if result.inputs.switch_off else None),
        ("After a trip", design.after_trip if design else None),
        *(("Check first", item.message) for item in result.deciding_assumptions or [] if item.field != "stop_time_s"),
    ]
    shown: list[list[Cell]] = [[name, wording.prose(text)] for name, text in rows if text]
    return [Table([Column("", 1.1), Column("", 7)], shown)] if shown else []


def _limiter_in_words(result: MachineProtectionResult) -> str | None:
    """Its kind, and the figures of it that were given."""
    if (limiter := result.inputs.limiter) is None:
        return None
    assumed, kind = (
        {item.field for item in result.assumptions or []},
        next(name for name, own in limiter if own is limiter.kind),
    )
    given = [
        f"{in_sentence(wording.label(name))} {value if isinstance(value, str) else quantity(value, name)}".replace(
            "_", " "
        )
        for name, value in limiter.kind
        if value is not None and f"limiter.{kind}.{name}" not in assumed
    ]
    return f"{wording.label(kind)}{': ' * bool(given)}{', '.join(given)}."


def _nearest(result: MachineProtectionResult) -> list[Block]:
    if (nearest := result.nearest) is None:
        return []
    felt = element_table(nearest.elements, "nearest.elements")
    return [*tables_of(result, "nearest", _NOT_FIGURES), _cases(nearest, "nearest"), felt]


def _scope(result: MachineProtectionResult) -> Notice:
    """What the verdict does not cover."""
    unlimited = [f"‘{element.name}’" for element in result.inputs.machine.elements if element.allowed is None]
    text = f"The verdict does not cover {listed(unlimited)}, for which no limit was given. " if unlimited else ""
    text += "The figures are calculated, not measured: confirm the trip torque by test before the machine runs."
    return Notice("none", "Scope", text)


def _changes(result: MachineProtectionResult) -> list[Block]:
    remedies: dict[int | None, list[ProtectionConstraint]] = {}
    for index, item in enumerate(result.binding_constraints):
        remedies.setdefault(item.remedy or (-index - 1 if item.enough_alone else None), []).append(item)
    rows: list[list[Cell]] = [
        [
            str(number),
            wording.prose(" ".join(item.message for item in items)),
            wording.prose(" ".join(dict.fromkeys(item.reason or "" for item in items))),
        ]
        for number, items in enumerate(remedies.values(), 1)
    ]
    columns = [Column("", 0.4, "number"), Column("Change", 5), Column("Why", 5, "remark")]
    tried = all(item.kind != "no_clutch" for item in result.binding_constraints)
    return (
        [
            Table(
                columns,
                rows,
                "What must change",
                "Each was tried, and any one is enough. The cheapest is first." * tried,
            )
        ]
        if rows
        else []
    )


def _duty(result: MachineProtectionResult) -> list[Block]:
    first, *rest = tables_of(
        result, without=[*Result.model_fields, "designs", "nearest", "binding_constraints", "deciding_assumptions"]
    )
    return [replace(first, title="What the machine asks of a clutch"), *rest]


def _cases(design: ProtectionDesign, at: str = "designs.0") -> Table:
    rows: list[list[Cell]] = [
        [
            wording.converted(case.name),
            wording.prose(case.description),
            cell_at(case, "friction", f"{at}.cases.{index}."),
            cell_at(case, "runs", f"{at}.cases.{index}."),
            sections.meter(case.utilization, case.passed),
        ]
        for index, case in enumerate(design.cases)
    ]
    columns = [Column("Case", 3.3), Column("What was compared", 5), Column("Worst friction", 1, "number")]
    return Table([*columns, Column("Runs", 0.7, "number"), Column("Utilisation", 1.9)], rows)


def _worst_event(event: MachineSimulationResult | None, plates: sections.Plates) -> list[Block]:
    if event is None:
        return []
    with wording.writing(event, labels_of(find(SIMULATION), event), wording.units()):
        given = tables_of(
            event, "inputs", ["machine", *FIELDS, "switch_off", "duration_s", "samples", "tolerance", "seed"]
        )
        times = [
            f"{text} after {wording.quantity(time, 'time_s')}"
            for text, time in (
                ("the limiter lets go", event.first_release.time_s if event.first_release else None),
                ("the motor is switched off", event.switch_off_time_s),
                ("the motor first comes to rest", event.standstill_time_s),
                ("the run ends", event.simulated_time_s),
            )
            if time is not None
        ]
        trip = event.static_trip_torque_nm
        at_worst = f", with a trip torque of {wording.shown_quantity(trip, 'torque_nm')}" if trip else ""
        story = (
            f"This is the run that came nearest to a limit, simulated again{at_worst}. In it, "
            f"{'' if event.tripped else 'the limiter holds, '}"
            f"{listed(times)}. The solver accounts for all but {wording.number(event.energy.residual_percent, 2)} % of "
            "the energy."
        )
        charts = plates.of(_pictures(SIMULATION, event, "torques", "shafts", "clutch"))
        elements = replace(element_table(event.elements, "elements"), title="Torque in each element in this run")
        return _apart(SIMULATION, [Notice("none", "What happens", story), *given, elements, *charts])


def _clutch(dossier: Dossier, placeholders: Sequence[str]) -> list[Block]:
    """A clutch that was given is shown as an input, with its marks. One that was designed is shown as a result."""
    result = dossier.result
    figures = tables_of(result, "designs.0", _NOT_FIGURES)
    if field := next((name for name in FIELDS if getattr(result.inputs, name) is not None), None):
        sizes = [sections.marked(table, result, placeholders) for table in tables_of(result, f"inputs.{field}")]
    else:
        sizes = tables_of(result, "designs.0.clutch", ["impact_damping_s_per_m", "contact_stiffness_factor"])
    checks = sections.checks(result.designs[0].checks, "designs.0.checks", "Every check")
    title = "Its balls, seats and springs" if result.inputs.limiter is None else "As it was given"
    return [*figures, replace(sizes[0], title=title), *sizes[1:], *checks]


def _other_designs(dossier: Dossier) -> list[Block]:
    designs = dossier.result.designs
    numbers = [dossier.number, *(number for number in range(1, len(designs) + 1) if number != dossier.number)]
    rows: list[list[Cell]] = [
        [
            f"{number}{' (this one)' * (index == 0)}",
            *(cell_at(designs[index], name, f"designs.{index}.") for name in (*_COMPARED, "best_for")),
        ]
        for number, index in sorted(zip(numbers, range(len(designs)), strict=True))
    ]
    columns = [Column("Design"), *(Column(wording.shown_heading(name), 1, "number") for name in _COMPARED)]
    return [Table([*columns, Column("Best for")], rows, "The designs compared")] if len(designs) > 1 else []


def _formulas(dossier: Dossier) -> list[Block]:
    blocks: list[Block] = [Heading("The machine and its limiter"), *working_blocks(find(STUDY).working, dossier.result)]
    parts = ("The clutch's trip torque", RATING, dossier.rating), ("The clutch's parts", ASSEMBLY, dossier.assembly)
    for heading, name, result in parts:
        if result is not None:
            with wording.writing(result, find(name).labels, wording.units()):
                blocks += [Heading(heading), *_apart(name, working_blocks(find(name).working, result))]
    return blocks


def _to_order(assembly: ClutchAssemblyResult) -> list[Block]:
    titles = {"spring": "The springs", "mounting": "Mounting", "wear": "Heat and wear"}
    return [
        replace(table, title="" if count else title)
        for at, title in titles.items()
        for count, table in enumerate(tables_of(assembly, at))
    ]


def _method(dossier: Dossier) -> list[Block]:
    provenance = dossier.result.provenance
    if (assembly := dossier.assembly) is not None:
        own = assembly.provenance
        merged = {
            "method": f"{provenance.method}. {own.method}.",
            "validation": f"{provenance.validation} {own.validation}",
            "sources": list(dict.fromkeys(provenance.sources + own.sources)),
        }
        provenance = provenance.model_copy(update=merged)
    return sections.method(provenance)
