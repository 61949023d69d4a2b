"""What a protection study's result says in brief: its verdict, its headline, its table and its next steps."""

from collections.abc import Sequence

from clutchcalc.calculations.core.models import ResultWarning, Verdict
from clutchcalc.calculations.core.operation import Headline, NextStep, Table
from clutchcalc.calculations.core.wording import counted, in_sentence, label, listed, number, quantity
from clutchcalc.calculations.machine_simulation import operation as simulation
from clutchcalc.calculations.simulation.limiters.choice import has_limiter
from clutchcalc.studies.machine_protection.models import (
    MachineProtectionRequest,
    MachineProtectionResult,
    ProtectionDesign,
)

LABELS = simulation.LABELS | {
    "max_peak_torque_nm": "Highest peak torque",
    "min_trip_torque_nm": "Lowest trip torque",
    "max_trip_torque_nm": "Highest trip torque",
    "max_outer_diameter_mm": "Largest diameter",
    "max_length_mm": "Greatest length",
    "max_designs": "Most designs",
    "needed_torque_nm": "Peak with reserve",
    "binding_constraints": "What must change",
    "start_torque_nm": "Torque in a start",
    "fastest_safe_stop_deg": "Turn of the jammed part in that stop",
    "fastest_safe_stop_mm": "Travel of the jammed part in that stop",
    "needed_force_n": "Peak with reserve",
    "overload_count": "Overloads to bear",
    "stop_time_s": "Stop time",
    "nearest": "The nearest clutch",
    "any": "Any",
    "impact_pressure": "Impacts while slipping",
}
_CASE_COLUMNS = ("name", "passed", "margin_percent", "element", "torque_nm", "limit_nm", "friction", "runs")


def verdict(result: MachineProtectionResult) -> Verdict:
    if not result.designs:
        summary = f"No design protects this machine as it stands. {_remedy(result)}"
        if result.nearest is not None and (stop := safe_stop_in_words(result.nearest)):
            summary += f" The nearest clutch protects it {stop}."
        return Verdict(status="fail", summary=summary)
    return verdict_of(result.designs[0], result.inputs, result.warnings)


def verdict_of(
    design: ProtectionDesign, request: MachineProtectionRequest, warnings: Sequence[ResultWarning]
) -> Verdict:
    """Of one design. `warnings` are its own and the machine's."""
    noun, stop = "clutch" if design.limiter is None else "limiter", safe_stop_in_words(design)
    protects = f" It protects the machine {stop}." * bool(stop)
    if failed := sorted((case for case in design.cases if not case.passed), key=lambda case: -case.utilization):
        summary = f"This {noun} fails {len(failed)} of {len(design.cases)} cases. {failed[0].name}: "
        return Verdict(
            status="fail", summary=summary + failed[0].description + protects.replace("machine", "machine only", 1)
        )
    if not design.passed:
        return Verdict(status="fail", summary=f"This {noun} keeps within every limit, but lacks the reserve.{protects}")
    subject = f"This {noun}" if has_limiter(request) else f"A clutch that trips at {_band(design, 3)}"
    summary = f"{subject} passes all {len(design.cases)} cases."
    if limited := [element for element in design.elements if element.utilization is not None]:
        nearest = max(limited, key=lambda element: element.utilization or 0.0)
        summary += (
            f" ‘{nearest.name}’ comes nearest to its limit, at {100 * (nearest.utilization or 0.0):.0f} %.{protects}"
        )
    if not warnings:
        return Verdict(status="pass", summary=summary)
    topics = listed([in_sentence(label(warning.code, LABELS)) for warning in warnings])
    count = "warning" if len(warnings) == 1 else counted(len(warnings), "warning")
    return Verdict(status="caution", summary=f"{summary} Read the {count}: {topics}.")


def safe_stop_in_words(design: ProtectionDesign) -> str:
    """A clause such as "in stops of 0.005 s (1.4° of ‘screw’) or slower". It is empty if there is no safe stop."""
    if design.fastest_safe_stop_s is None:
        return ""
    return f"in stops of {quantity(design.fastest_safe_stop_s, 'time_s')} ({_travel(design)}) or slower"


def _travel(design: ProtectionDesign) -> str:
    if design.fastest_safe_stop_mm is not None:
        return f"{quantity(design.fastest_safe_stop_mm, 'travel_mm', 2)} of ‘{design.jammed_element}’"
    return f"{quantity(design.fastest_safe_stop_deg or 0.0, 'turn_deg', 2)} of ‘{design.jammed_element}’"


def _band(design: ProtectionDesign, digits: int = 4) -> str:
    low, high = design.min_trip_torque_nm or 0.0, design.max_trip_torque_nm or 0.0
    return f"{number(low, digits)} to {quantity(high, 'torque_nm', digits)}"


def _remedy(result: MachineProtectionResult) -> str:
    """The first one. A result of version 0.2 does not number them, and has one set of changes that go together."""
    first, *_ = constraints = result.binding_constraints
    together = [item for item in constraints if not item.enough_alone and item.remedy == first.remedy]
    return " ".join(item.message for item in ([first] if first.enough_alone else together))


def headline(result: MachineProtectionResult) -> list[str | Headline]:
    if not result.designs:
        needs = [
            Headline(
                f"binding_constraints.{index}.needed",
                f"‘{item.element}’ must carry" if item.element else f"{label(item.field, LABELS)} needed",
                f"In place of {quantity(item.value, item.field)}",
                named=item.field,
            )
            for index, item in enumerate(result.binding_constraints)
            if item.value is not None and item.remedy in (None, 1)
        ]
        stop = Headline("nearest.fastest_safe_stop_s", "Fastest safe stop", "With the nearest clutch")
        return [*needs, stop, "running_torque_nm", "required_trip_torque_nm", "allowed_clutch_torque_nm"]
    design = result.designs[0]
    return [
        Headline("designs.0.trip_torque_nm", "Trip torque", f"{_band(design)} in service"),
        Headline("designs.0.margin_percent", "Least margin", "Of any element, in any case"),
        Headline("designs.0.fastest_safe_stop_s", "Fastest safe stop", f"Within {_travel(design)}"),
        Headline("designs.0.outer_diameter_mm", "Outer diameter"),
        Headline("designs.0.mass_kg", "Mass"),
        Headline("designs.0.max_peak_torque_nm", "Highest peak torque", "In a slow overload"),
    ]


def table(result: MachineProtectionResult) -> Table:
    """Each case of each design or, with no design, what must change."""
    if not result.designs:
        columns = ("kind", "field", "element", "value", "needed", "enough_alone", "message", "remedy", "reason")
        return {name: [getattr(item, name) for item in result.binding_constraints] for name in columns}
    rows = [(place, case) for place, design in enumerate(result.designs, 1) for case in design.cases]
    forces = ("force_n", "limit_n") * any(case.force_n is not None for _, case in rows)
    return {"design": [place for place, _ in rows]} | {
        name: [getattr(case, name) for _, case in rows] for name in (*_CASE_COLUMNS, *forces)
    }


def next_steps(result: MachineProtectionResult) -> list[NextStep]:
    """Those of each design, or else of the nearest clutch."""
    return [
        NextStep(text, operation, request.model_dump(exclude_none=True), design=index)
        for index, design in enumerate(result.designs or filter(None, [result.nearest]))
        for text, operation, request in (
            ("Watch its worst event", "machine-simulation", design.worst_event),
            ("See its parts and drawings", "clutch-assembly", design.assembly),
        )
        if request is not None
    ]
