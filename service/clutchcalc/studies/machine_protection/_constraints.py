"""A remedy in words: what to change, and why that helps."""

from collections.abc import Sequence
from typing import Any

from clutchcalc.calculations.core.paths import value_at, with_values
from clutchcalc.calculations.core.units import RPM
from clutchcalc.calculations.core.wording import fill, in_sentence, label, quantity
from clutchcalc.calculations.simulation.events import STOP_TIME_S, SwitchOff
from clutchcalc.calculations.simulation.machine import Machine
from clutchcalc.studies.machine_protection._appraisal import Appraisal
from clutchcalc.studies.machine_protection._cases import case_of_peak, in_words
from clutchcalc.studies.machine_protection._duty import Duty
from clutchcalc.studies.machine_protection._places import Place
from clutchcalc.studies.machine_protection._remedies import Changes, Remedies
from clutchcalc.studies.machine_protection.models import ProtectionConstraint

_NUMBERS = {
    "max_outer_diameter_mm": ("Allow a diameter of {needed} in place of {value}.", ""),
    "max_length_mm": ("Allow a length of {needed} in place of {value}.", ""),
    "bore_diameter_mm": (
        "Put the clutch on a shaft of {needed} in place of {value}.",
        "A thicker shaft takes a stronger key and hub.",
    ),
    "service_factor": (
        "Lower the service factor from {value} to {needed}. The clutch then trips more readily.",
        "Every peak falls with the setting.",
    ),
    "friction_min": ("Count on a lowest friction of {needed} in place of {value}.", ""),
    "friction_max": (
        "Keep the friction under {needed} in place of {value}, with a sealed clutch or regular greasing.",
        "The highest friction sets the highest trip torque.",
    ),
    "stop_time_s": (
        "If no jam can stop the machine in less than {needed}, state that in place of {value}.",
        "A slower stop gives lower peaks. This changes what is asked, and makes the machine no safer.",
    ),
}
_SETTING = (
    "Set the {name} to {needed} in place of {value}.",
    "That is the lowest setting that holds in running and in a start, and it gives the least peaks.",
)
_RE_ENGAGEMENTS = {
    "one_position": (
        "Use one-position re-engagement, which does not ratchet.",
        "The balls then strike their seats once in a turn, and not at every seat.",
    ),
    "manual": (
        "Use a disengaging clutch, which stays out until it is reset by hand.",
        "Nothing then strikes the machine or the seats after the release.",
    ),
}


def all_constraints(remedies: Remedies) -> list[ProtectionConstraint]:
    duty, nearest = remedies.duty, remedies.nearest
    found = [
        constraint
        for number, changes in enumerate(remedies.find(), 1)
        for constraint in constraints_of(duty, changes, remedies.unavoidable, nearest, number)
    ]
    return found or [no_clutch(duty, nearest)]


def constraints_of(
    duty: Duty, changes: Changes, unavoidable: Sequence[float] = (), nearest: Appraisal | None = None, remedy: int = 1
) -> list[ProtectionConstraint]:
    """One for each of the changes, which together protect the machine. `remedy` is their number."""
    limits = {duty.limit_path(index): index for index in duty.limits}
    named = {path: value for path, value in changes.items() if value is not None}
    if "machine" in named:  # The bore goes with the place.
        del named["bore_diameter_mm"]
    shared = {"enough_alone": len(named) == 1, "remedy": remedy, "request": with_values(duty.request, changes)}
    constraints: list[ProtectionConstraint] = []
    for field, needed in named.items():
        if field in limits:
            found = _element_limit(duty, limits[field], needed, unavoidable, nearest)
        else:
            found = _other_change(duty, field, needed, changes)
            found["reason"] = f"{_trouble(nearest) * (not constraints)} {found['reason']}".strip()
        constraints.append(ProtectionConstraint.model_validate(found | shared | {"field": field}))
    return constraints


def no_clutch(duty: Duty, nearest: Appraisal | None = None) -> ProtectionConstraint:
    message = fill(
        "None of the changes that were tried gives a ball clutch that holds {torque:.4g} N·m and bears these events at "
        "{speed:.4g} rpm. Compare other kinds of limiter and other places with protection-options.",
        torque=duty.required_trip_torque,
        speed=duty.machine.running_speed / RPM,
    )
    return ProtectionConstraint(
        kind="no_clutch", field="machine", enough_alone=False, message=message, reason=_trouble(nearest)
    )


def _trouble(nearest: Appraisal | None) -> str:
    """What is wrong as the request stands."""
    if nearest is None:
        return "No clutch that holds this torque can be built on this shaft."
    troubles = [f"the {nearest.limiter.noun}'s {in_words(fault)}" for fault in nearest.faults[:1]]
    if nearest.shortfall > 1:
        limits = nearest.duty.limits
        index = max(limits, key=lambda index: nearest.demands[index] / limits[index])
        name, path = nearest.duty.request.machine.elements[index].name, nearest.duty.limit_path(index)
        needs, has = (quantity(torque, path) for torque in (nearest.demands[index], limits[index]))
        troubles.append(f"‘{name}’ must bear {needs} and may carry {has}")
    return f"As it stands, {', and '.join(troubles)}." if troubles else ""


def _other_change(duty: Duty, field: str, needed: Any, changes: Changes) -> dict[str, Any]:
    if isinstance(needed, SwitchOff):
        reason = "The peaks that follow the trip end when the motor does."
        return {"kind": "limit_switch", "message": switch_in_words(needed), "reason": reason}
    if isinstance(needed, Machine):
        place = Place(len(needed.drive), changes["bore_diameter_mm"])
        message = f"Put the clutch {place.name(needed)}, on a shaft of {quantity(place.bore_mm, 'bore_mm')}."
        return {"kind": "limit", "message": message, "reason": "There it meets other torques, speeds and inertias."}
    if isinstance(needed, str):
        message, reason = _RE_ENGAGEMENTS[needed]
        return {
            "kind": "one_position" if needed == "one_position" else "limit",
            "message": message,
            "reason": reason,
        }
    (low, high), name = duty.frictions, field.rpartition(".")[2]
    assumed = {"friction_min": low, "friction_max": high, "service_factor": duty.service_factor}
    value = value_at(duty.request, field) or assumed.get(name) or duty.request.stop_time_s or STOP_TIME_S
    message, reason = _NUMBERS.get(name, _SETTING)
    words = {"name": in_sentence(label(name)), "needed": quantity(needed, field), "value": quantity(value, field)}
    return _moved(value, needed) | {"message": message.format(**words), "reason": reason}


def _moved(value: float, needed: float) -> dict[str, Any]:
    return {"kind": "limit", "value": value, "needed": needed, "change_percent": 100 * (needed / value - 1)}


def _element_limit(
    duty: Duty, index: int, needed: float, unavoidable: Sequence[float], nearest: Appraisal | None
) -> dict[str, Any]:
    name, limit, path = duty.request.machine.elements[index].name, duty.limits[index], duty.limit_path(index)
    figures = _moved(limit, needed) | {"element": name}
    carry = f"must carry {quantity(needed, path)} in place of {quantity(limit, path)}."
    if not unavoidable or unavoidable[index] <= limit:
        where = f" Its worst case is: {in_sentence(case_of_peak(nearest, index))}." if nearest else ""
        if nearest is not None and nearest.slow_peaks[index] > limit:
            least, slow = nearest.limiter.min_trip_torque, quantity(nearest.slow_peaks[index], path)
            where = fill(
                " A limiter that always holds {least:.4g} N·m gives it {slow} even in a slow overload.",
                least=least,
                slow=slow,
            )
        return figures | {"message": f"‘{name}’ {carry}", "reason": f"That is its peak, with the reserve.{where}"}
    message = (
        f"No clutch at this place can help ‘{name}’: it feels {quantity(unavoidable[index], path)} even if the clutch "
        f"has no mass and never passes more than the running torque. It {carry}"
    )
    reason = "That torque comes from the machine's own inertia, which no limiter can keep from it."
    return figures | {"kind": "unavoidable", "message": message, "reason": reason}


def switch_in_words(switch: SwitchOff) -> str:
    brake = f" and applies a brake of {quantity(torque, 'torque_nm')}" if (torque := switch.brake_torque_nm) else ""
    cuts = f"cuts the motor within {quantity(switch.delay_s, 'delay_s')}{brake}"
    if switch.above_torque_nm is None:
        return f"Fit a limit switch that {cuts}."
    return f"Fit a relay that, above a motor torque of {quantity(switch.above_torque_nm, 'torque_nm')}, {cuts}."
