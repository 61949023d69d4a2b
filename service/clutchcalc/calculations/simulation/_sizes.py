"""Warnings of sizes that are possible, but far more likely to have been given in another unit."""

from math import degrees, inf, pi

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.units import MM, MPA
from clutchcalc.calculations.simulation.machine import Machine, MachineElement, ShaftElement
from clutchcalc.physics.driveline import elements, motors
from clutchcalc.physics.driveline.machine import Machine as MachineModel

_LONGEST_RUN_UP_S = 20.0
"""Of one part alone, under the motor's greatest torque. Only a flywheel, a large fan or a centrifuge takes longer."""
_ROTOR_SPREAD = 30.0
"""How far an induction motor's inertia may be from the usual one, as a factor."""
_LEAST_LOAD_SHARE = 0.004
_MOST_TWIST_DEG, _MOST_STRETCH_MM, _MOST_SHEAR_MPA = 25.0, 500.0, 600.0
"""In steady running."""
_MOST_BACKLASH_DEG, _MOST_STIFFNESS_N_PER_MM = 12.0, 2e7
_LEAST_LEAD_MM, _LEAST_PITCH_DIAMETER_MM = 0.5, 6.0


def warn_of_other_units(machine: Machine, model: MachineModel, most_torque: float, findings: Findings) -> None:
    """`most_torque` is the motor's greatest, on its own shaft."""
    motor = model.motor
    at_clutch = inf if isinstance(motor, motors.ConstantMotor) else most_torque * model.motor_referral.torque
    heaviest = _LONGEST_RUN_UP_S * at_clutch / model.running_speed
    if (plate := machine.motor.induction) is not None:
        rated, at = 3e4 * plate.power_kw / (pi * plate.rated_speed_rpm), "motor.induction."
        if 0 < model.motor_torque < _LEAST_LOAD_SHARE * rated:
            share = f"The load takes only {100 * model.motor_torque / rated:.2g} % of the motor's rated torque"
            _warn(findings, share, f"{at}power_kw", "in W, or the load in kN·m or kN")
        elif (
            not 1 / _ROTOR_SPREAD < (ratio := motor.inertia / motors.typical_rotor_inertia(rated)) < 10 * _ROTOR_SPREAD
        ):
            usual = f"The rotor has {ratio:.3g} times the usual inertia for its rated torque"
            _warn(
                findings,
                usual,
                f"{at}inertia_kg_m2",
                "in kg·cm² or g·cm²" if ratio > 1 else "in another unit, or the power in W",
            )
    elif motor.inertia * model.motor_referral.inertia > heaviest:
        slow = f"The motor needs over {_LONGEST_RUN_UP_S:g} s to bring its own rotor up to speed"
        _warn(findings, slow, "motor.speed_controlled.inertia_kg_m2", "in kg·cm² or g·cm²")
    for index, (element, part) in enumerate(zip(machine.elements, model.elements, strict=True)):
        if isinstance(part, elements.Branch):
            continue
        doubts = _of_element(element, part, model.running_torques[index])
        if not isinstance(part, elements.Coupling) and part.inertia * model.inlets[index].inertia > heaviest:
            field = "mass_kg" if element.mass else "added_inertia_kg_m2" if element.shaft else "inertia_kg_m2"
            slow = f"takes the motor over {_LONGEST_RUN_UP_S:g} s to bring up to speed"
            doubts.append((slow, field, "in g" if element.mass else "in kg·cm² or g·cm²"))
        for sign, field, units in doubts:
            _warn(findings, f"‘{element.name}’ {sign}", f"{machine.path_of(index)}.{element.kind}.{field}", units)


def _of_element(element: MachineElement, part: elements.Element, running: float) -> list[tuple[str, str, str]]:
    """Each doubt as what is odd, the field, and the units that it may have been given in."""
    if element.shaft is not None:
        return _of_shaft(element.shaft, running)
    doubts = []
    if (drive := element.linear_drive) is not None:
        if (drive.lead_mm or inf) < _LEAST_LEAD_MM:
            doubts.append(("has a very fine lead", "lead_mm", "in m or in inches"))
        if (drive.pitch_diameter_mm or inf) < _LEAST_PITCH_DIAMETER_MM:
            doubts.append(("has a very small pitch diameter", "pitch_diameter_mm", "in m or in inches"))
    elif (spring := element.spring) is not None:
        if (stretch := running / spring.stiffness_n_per_mm) > _MOST_STRETCH_MM:
            doubts.append((f"stretches by {stretch:.4g} mm in plain running", "stiffness_n_per_mm", "in N/µm or kN/mm"))
        if spring.stiffness_n_per_mm > _MOST_STIFFNESS_N_PER_MM:
            doubts.append(("is stiffer than any nut or bearing", "stiffness_n_per_mm", "in N/m"))
    elif isinstance(part, elements.Coupling | elements.Stage):
        if (twist := degrees(running / part.stiffness)) > _MOST_TWIST_DEG:
            units = "for a degree or an arcminute, or in kN·m/rad"
            doubts.append((f"twists by {twist:.3g}° in plain running", "stiffness_nm_per_rad", units))
        if degrees(part.backlash) > _MOST_BACKLASH_DEG:
            doubts.append((f"has {degrees(part.backlash):.3g}° of free play", "backlash_deg", "in arcminutes"))
    return doubts


def _of_shaft(shaft: ShaftElement, running: float) -> list[tuple[str, str, str]]:
    outer, inner, length, flight = (
        shaft.outer_diameter_mm,
        shaft.inner_diameter_mm or 0.0,
        shaft.length_mm,
        shaft.flight,
    )
    doubts, other = [], "in m, cm, feet or inches"
    if flight is not None and length < flight.pitch_mm:
        doubts.append((f"is {length:g} mm long, which is less than one pitch of its flight", "length_mm", other))
    elif length < outer / 2:
        doubts.append((f"is {length:g} mm long and {outer:g} mm thick", "length_mm", other))
    if flight is not None and flight.pitch_mm < flight.outer_diameter_mm / 9:
        doubts.append(("has a very fine pitch for its diameter", "flight.pitch_mm", other))
    if (shear := 16 * running * outer / (pi * (outer**4 - inner**4) * MM**3) / MPA) > _MOST_SHEAR_MPA:
        doubts.append((f"is stressed to {shear:.4g} MPa in plain running", "outer_diameter_mm", other))
    return doubts


def _warn(findings: Findings, sign: str, field: str, units: str) -> None:
    message = "{sign}. Check machine.{field}, which may have been given {units}. A value may be typed with its unit."
    findings.warn(True, "probable_unit", message, sign=sign, field=field, units=units)
