"""The one design of a protection study that the dossier and the workbench speak of."""

from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyRequest, ClutchAssemblyResult
from clutchcalc.calculations.core.models import Assumption, Result
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.wording import counted
from clutchcalc.operations import find
from clutchcalc.studies.machine_protection._deciding import reordered
from clutchcalc.studies.machine_protection.models import MachineProtectionResult


def with_design_first(result: MachineProtectionResult, number: int) -> MachineProtectionResult:
    """The result with the verdict, checks and warnings of one design, counting from 1. Raises `Refusal`."""
    designs = result.designs
    if number > max(len(designs), 1):
        detail = f"This result has {counted(len(designs), 'design')}. Ask for one of those, or leave design out."
        raise Refusal.at("design", "invalid_request", detail)
    if number == 1:
        return result
    design = designs[number - 1]
    of_machine = [warning for warning in result.warnings if warning not in designs[0].warnings]
    chosen = {
        "designs": [design, *designs[: number - 1], *designs[number:]],
        "checks": design.checks,
        "deciding_assumptions": design.deciding_assumptions,
        "assumptions": result.assumptions and reordered(result.assumptions, design.deciding_assumptions or []),
        "warnings": design.warnings + of_machine,
    }
    judged: MachineProtectionResult = find("machine-protection").judged(result.model_copy(update=chosen))
    return judged


def assembly_of(result: MachineProtectionResult) -> ClutchAssemblyResult | None:
    """That of the first design. Its stored request spells out its defaults, which must not pass for given."""
    if not result.designs or (request := result.designs[0].assembly) is None:
        return None
    chosen = request.model_dump(exclude_defaults=True) | {"clutch": request.clutch.model_dump(exclude_none=True)}
    assembly: ClutchAssemblyResult = find("clutch-assembly").run(
        ClutchAssemblyRequest.model_validate(chosen), direct=False
    )
    return assembly


def assumed_in(assembly: ClutchAssemblyResult | None, result: Result) -> list[Assumption]:
    """The assembly's assumptions, less those that the study has listed."""
    listed_already = {item.field.removeprefix("clutch.") for item in result.assumptions or []}
    own = assembly.assumptions or [] if assembly else []
    return [item for item in own if item.field.removeprefix("clutch.") not in listed_already]
