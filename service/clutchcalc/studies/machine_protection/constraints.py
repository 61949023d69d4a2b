"""A change to a request, in words. `remedies` finds the changes."""

from collections.abc import Mapping
from typing import Any

from clutchcalc.calculations.core.paths import value_at, with_values
from clutchcalc.calculations.core.units import RPM
from clutchcalc.calculations.core.wording import fill, quantity
from clutchcalc.calculations.simulation.events import SwitchOff
from clutchcalc.studies.machine_protection.duty import Duty
from clutchcalc.studies.machine_protection.models import ProtectionConstraint

Changes = Mapping[str, Any]
"""New values, by their dotted paths in the request."""

_MESSAGES = {
    "max_outer_diameter_mm": "Allow a diameter of {needed} in place of {value}.",
    "max_length_mm": "Allow a length of {needed} in place of {value}.",
    "bore_diameter_mm": "Put the clutch on a shaft of {needed} in place of {value}.",
    "service_factor": "Lower the service factor from {value} to {needed}. The clutch then trips more readily.",
    "friction_min": "Count on a lowest friction of {needed} in place of {value}.",
    "friction_max": "Keep the friction under {needed} in place of {value}, with a sealed clutch or regular greasing.",
}


def limit_path(duty: Duty, index: int) -> str:
    return f"machine.{duty.request.machine.path_of(index)}.allowed_torque_nm"


def constraints_of(
    duty: Duty, changes: Changes, unavoidable: Mapping[int, float] | None = None
) -> list[ProtectionConstraint]:
    """One for each of the changes, which together give a design. `unavoidable` has torques by their element's index."""
    limits = {limit_path(duty, index): index for index in duty.limits}
    shared = {"enough_alone": len(changes) == 1, "request": with_values(duty.request, changes)}
    constraints = []
    for field, needed in changes.items():
        if field in limits:
            found = _element_limit(duty, limits[field], needed, (unavoidable or {}).get(limits[field], 0.0))
        elif field == "switch_off":
            found = {"kind": "limit_switch", "message": _fit_switch(needed)}
        elif field == "re_engagement":
            found = {"kind": "one_position", "message": "Use one-position re-engagement, which does not ratchet."}
        else:
            found = _number(duty, field, needed)
        constraints.append(ProtectionConstraint.model_validate(found | shared | {"field": field}))
    return constraints


def no_clutch(duty: Duty) -> ProtectionConstraint:
    message = fill(
        "No clutch that clutchcalc designs both holds {torque:.4g} N·m and bears these events at {speed:.4g} rpm, on "
        "any bore. Put it on another shaft: a slower one eases the impacts, and a faster one the torque. Or give a "
        "bought clutch to verify.",
        torque=duty.required_trip_torque,
        speed=duty.machine.running_speed / RPM,
    )
    return ProtectionConstraint(kind="no_clutch", field="machine", enough_alone=False, message=message)


def _moved(value: float, needed: float) -> dict[str, Any]:
    return {"kind": "limit", "value": value, "needed": needed, "change_percent": 100 * (needed / value - 1)}


def _number(duty: Duty, field: str, needed: float) -> dict[str, Any]:
    low, high = duty.frictions
    assumed = {"friction_min": low, "friction_max": high, "service_factor": duty.service_factor}
    value = assumed.get(field) or value_at(duty.request, field)
    message = _MESSAGES[field].format(needed=quantity(needed, field), value=quantity(value, field))
    return _moved(value, needed) | {"message": message}


def _element_limit(duty: Duty, index: int, needed: float, unavoidable: float) -> dict[str, Any]:
    name, limit = duty.request.machine.elements[index].name, duty.limits[index]
    figures = _moved(limit, needed) | {"element": name}
    values = {"name": name, "needed": needed, "limit": limit, "unavoidable": unavoidable}
    if unavoidable <= limit:
        return figures | {"message": fill("‘{name}’ must carry {needed:g} N·m in place of {limit:g} N·m.", **values)}
    message = fill(
        "No clutch at this place can help ‘{name}’: it feels {unavoidable:.4g} N·m even if the clutch never passes "
        "more than the running torque. It must carry {needed:g} N·m in place of {limit:g} N·m.",
        **values,
    )
    return figures | {"kind": "unavoidable", "message": message}


def _fit_switch(switch: SwitchOff) -> str:
    brake = f" and applies a brake of {quantity(torque, 'torque_nm')}" if (torque := switch.brake_torque_nm) else ""
    return f"Fit a limit switch that cuts the motor within {quantity(switch.delay_s, 'delay_s')}{brake}."
