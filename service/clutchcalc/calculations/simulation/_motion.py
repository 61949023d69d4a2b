"""Parts turn up to a linear drive, and move in a line after it. A machine that mixes the two is refused."""

from collections.abc import Sequence

from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.simulation.machine import Machine, MachineElement, MachineLoad


def refuse_mixed_motion(machine: Machine) -> None:
    for index, element in enumerate(machine.drive):
        if element.linear_drive is not None:
            advice = "Move it to driven, or into a branch."
            raise _refusal(
                f"drive.{index}.linear_drive",
                f"The limiter must be on a shaft, so ‘{element.name}’ cannot come before it. {advice}",
            )
    _check_line(machine.drive, "drive", None)
    _check_load(machine.load, "load", _check_line(machine.driven, "driven", None))


def _check_line(line: Sequence[MachineElement], at: str, drive: str | None) -> str | None:
    """`drive` names the linear drive that is passed so far. Gives the same for the end of the line."""
    for index, element in enumerate(line):
        path, name, slides = f"{at}.{index}", element.name, element.is_driven_in_a_line
        if (branch := element.branch) is not None:
            _check_load(
                branch.load, f"{path}.branch.load", _check_line(branch.elements, f"{path}.branch.elements", drive)
            )
        elif drive is not None and not slides:
            advice = "Put it before that drive, or describe it as a spring or a mass."
            raise _refusal(
                f"{path}.{element.kind}", f"‘{name}’ turns, but it follows the linear drive ‘{drive}’. {advice}"
            )
        elif drive is None and slides:
            advice = "Put a linear_drive before it, or describe it as a coupling or an inertia."
            raise _refusal(f"{path}.{element.kind}", f"‘{name}’ moves in a line, but what drives it turns. {advice}")
        wrong, motion = ("allowed_torque_nm", "moves in a line") if element.is_linear else ("allowed_force_n", "turns")
        if getattr(element, wrong) is not None:
            raise _refusal(f"{path}.{wrong}", f"‘{name}’ {motion}. Give {element.allowed_field} instead.")
        drive = name if element.linear_drive is not None else drive
    return drive


def _check_load(load: MachineLoad, at: str, drive: str | None) -> None:
    if drive is None:
        if load.force_n is not None:
            advice = "Give torque_nm instead, or put a linear_drive before it."
            raise _refusal(f"{at}.force_n", f"This load is on a shaft. {advice}")
    elif load.force_n is None:
        raise _refusal(f"{at}.torque_nm", f"This load follows the linear drive ‘{drive}’. Give force_n instead.")
    elif load.ripple:
        advice = f"Leave it out, or put it on a branch before ‘{drive}’."
        raise _refusal(f"{at}.ripple", f"Only a load on a shaft can have a ripple. {advice}")


def _refusal(field: str, message: str) -> Refusal:
    return Refusal.at(f"machine.{field}", "inconsistent_inputs", message)
