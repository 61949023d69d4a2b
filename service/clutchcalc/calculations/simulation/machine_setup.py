"""From the `machine` object to its SI model, with each assumption noted and each impossible machine refused."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf, pi

import numpy as np

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.units import DEG, KW, MM, MPA, N_PER_MM, RPM
from clutchcalc.calculations.core.wording import quantity
from clutchcalc.calculations.simulation._motion import refuse_mixed_motion
from clutchcalc.calculations.simulation._sizes import warn_of_other_units
from clutchcalc.calculations.simulation.machine import (
    Machine,
    MachineElement,
    MachineLoad,
    MachineMotor,
    MotorCircuit,
    NameplateMotor,
    ShaftElement,
    StageElement,
)
from clutchcalc.physics.driveline import elements, motors
from clutchcalc.physics.driveline.circuit import Circuit
from clutchcalc.physics.driveline.machine import Machine as MachineModel
from clutchcalc.physics.materials import STEEL_DENSITY, STEEL_MODULUS, STEEL_POISSON_RATIO

DAMPING_RATIO = 0.02
EFFICIENCY = 0.95
LINEAR_EFFICIENCY = 0.9
SUPPLY_HZ = 50.0
BREAKDOWN_RATIO = 3.0
STARTING_RATIO = 2.5
START_TIME_S = 1.0
STEEL_SHEAR_MODULUS_MPA = round(STEEL_MODULUS / (2 * (1 + STEEL_POISSON_RATIO)) / MPA, -1)

USUAL_SLIP, MAX_SLIP = 0.1, 0.18
"""Rated slips above these more likely come from the wrong supply frequency than from the motor."""
MAX_CLUTCH_SPEED_RPM = 100_000
MIN_CLUTCH_SPEED_RPM = 0.01
MAX_BACKLASHES = 40
_CIRCUIT_SPREAD = 1.5
"""The factor by which a circuit's torque at the rated speed may differ from the nameplate's."""


def machine_of(machine: Machine, findings: Findings, *, starts: bool, transients: bool | None = None) -> MachineModel:
    """The machine in SI.

    `starts` tells whether it is to be started from rest, which more of its figures govern, and `transients` is as in
    that start.
    """
    _refuse_repeated_names(machine, findings)
    refuse_mixed_motion(machine)
    load = _load(machine.load)
    model = MachineModel(
        drive=_line(machine.drive, findings, "machine.drive"),
        driven=_line(machine.driven, findings, "machine.driven"),
        motor=_motor(machine.motor, findings, starts=starts),
        load_torque=load.torque,
        overhauling=load.overhauling,
        ripple=load.ripple,
        damping_ratio=findings.default(
            "machine.damping_ratio", machine.damping_ratio, DAMPING_RATIO, "which is usual for a steel drive line"
        ),
    )
    _refuse_many_gaps(model, findings)
    if starts and isinstance(model.motor, motors.InductionMotor):
        _note_transients(model.motor, transients, findings)
    _refuse_weak_motor(machine, model, findings, starts=starts, transients=transients)
    speed = model.running_speed / RPM
    findings.refuse(
        not MIN_CLUTCH_SPEED_RPM <= speed <= MAX_CLUTCH_SPEED_RPM,
        "out_of_range",
        "machine.drive",
        "These stages turn the clutch at {speed:.4g} rpm, and it may run at {low:g} to {high:g} rpm. Check each ratio, "
        "which is the input speed over the output speed.",
        speed=speed,
        low=MIN_CLUTCH_SPEED_RPM,
        high=MAX_CLUTCH_SPEED_RPM,
    )
    warn_of_other_units(machine, model, greatest_motor_torque(model), findings)
    return model


def _refuse_repeated_names(machine: Machine, findings: Findings) -> None:
    """Names that differ only in case or spacing are alike too, since a reader could not tell them apart."""
    names = [" ".join(element.name.split()).casefold() for element in machine.elements]
    for index, name in enumerate(names):
        if not name or name in names[:index]:
            field = f"machine.{machine.path_of(index)}.name"
            findings.refuse(not name, "invalid_request", field, "The name is blank. Give the element a name.")
            findings.refuse(
                True,
                "invalid_request",
                field,
                "The element at machine.{other} is also named ‘{name}’. Give each element a name of its own.",
                other=machine.path_of(names.index(name)),
                name=machine.elements[index].name,
            )


def _refuse_many_gaps(model: MachineModel, findings: Findings) -> None:
    findings.refuse(
        sum(isinstance(part, elements.Coupling | elements.Stage) and part.backlash > 0 for part in model.elements)
        > MAX_BACKLASHES,
        "invalid_request",
        "machine",
        "At most {most} elements may have backlash. Add up those of neighbouring elements, or leave out the smallest.",
        most=MAX_BACKLASHES,
    )


def _line(line: Sequence[MachineElement], findings: Findings, at: str) -> tuple[elements.Element, ...]:
    return tuple(_element(element, findings, f"{at}.{index}.") for index, element in enumerate(line))


def _load(load: MachineLoad) -> elements.Load:
    ripple = tuple(elements.Harmonic(each.order, each.amplitude_nm) for each in load.ripple or () if each.amplitude_nm)
    return elements.Load(load.size, bool(load.overhauling), ripple)


def _element(element: MachineElement, findings: Findings, at: str) -> elements.Element:
    if (branch := element.branch) is not None:
        return elements.Branch(_line(branch.elements, findings, f"{at}branch.elements"), _load(branch.load))
    if (drive := element.linear_drive) is not None:
        travel = drive.lead_mm or pi * (drive.pitch_diameter_mm or 0.0)
        reason = "as for a ball screw, a rack or a belt; a sliding screw has far less"
        efficiency = findings.default(f"{at}linear_drive.efficiency", drive.efficiency, LINEAR_EFFICIENCY, reason)
        return elements.Stage(2 * pi / (travel * MM), efficiency)
    if (spring := element.spring) is not None:
        damping, backlash = (spring.damping_n_s_per_mm or 0.0) / MM, (spring.backlash_mm or 0.0) * MM
        return elements.Coupling(spring.stiffness_n_per_mm * N_PER_MM, damping, backlash)
    if element.mass is not None:
        return elements.Inertia(element.mass.mass_kg)
    if element.shaft is not None:
        return _shaft(element.shaft, findings, f"{at}shaft.")
    if element.stage is not None:
        return _stage(element.stage, findings, f"{at}stage.")
    if (coupling := element.coupling) is not None:
        backlash = (coupling.backlash_deg or 0.0) * DEG
        return elements.Coupling(coupling.stiffness_nm_per_rad, coupling.damping_nm_s_per_rad or 0.0, backlash)
    assert element.inertia is not None
    return elements.Inertia(element.inertia.inertia_kg_m2)


def _shaft(shaft: ShaftElement, findings: Findings, at: str) -> elements.Shaft:
    outer, inner = shaft.outer_diameter_mm, shaft.inner_diameter_mm or 0.0
    findings.refuse(
        inner >= outer,
        "impossible_geometry",
        f"{at}inner_diameter_mm",
        "The tube has no wall. Use an inner diameter below its outer diameter of {outer:g} mm.",
        outer=outer,
    )
    steel = "as for steel"
    modulus = findings.default(f"{at}shear_modulus_mpa", shaft.shear_modulus_mpa, STEEL_SHEAR_MODULUS_MPA, steel)
    density = findings.default(f"{at}density_kg_per_m3", shaft.density_kg_per_m3, STEEL_DENSITY, steel)
    added = shaft.added_inertia_kg_m2 or 0.0
    if (flight := shaft.flight) is not None:
        findings.refuse(
            flight.outer_diameter_mm <= outer,
            "impossible_geometry",
            f"{at}flight.outer_diameter_mm",
            "The flight does not stand out from its shaft. Use a diameter above {outer:g} mm.",
            outer=outer,
        )
        findings.refuse(
            flight.thickness_mm >= flight.pitch_mm,
            "impossible_geometry",
            f"{at}flight.thickness_mm",
            "The turns of the flight overlap. Use a thickness below its pitch of {pitch:g} mm.",
            pitch=flight.pitch_mm,
        )
        added += elements.flight_inertia(
            inner_diameter=outer * MM,
            outer_diameter=flight.outer_diameter_mm * MM,
            pitch=flight.pitch_mm * MM,
            thickness=flight.thickness_mm * MM,
            length=shaft.length_mm * MM,
            density=density,
        )
        if shaft.added_inertia_kg_m2 is None:
            reason = "so it has the inertia of its shaft and flight, and none from what it conveys"
            findings.assume(f"{at}added_inertia_kg_m2", 0.0, reason)
    return elements.round_shaft(
        outer_diameter=outer * MM,
        inner_diameter=inner * MM,
        length=shaft.length_mm * MM,
        shear_modulus=modulus * MPA,
        density=density,
        added_inertia=added,
    )


def _stage(stage: StageElement, findings: Findings, at: str) -> elements.Stage:
    if stage.stiffness_nm_per_rad is None:
        findings.refuse(
            bool(stage.backlash_deg),
            "invalid_request",
            f"{at}stiffness_nm_per_rad",
            "The blow as backlash closes depends on the stage's stiffness. Add it, or leave out the backlash.",
        )
        findings.assume(f"{at}stiffness_nm_per_rad", "rigid", "so it neither twists nor has backlash")
    if stage.inertia_kg_m2 is None:
        findings.assume(f"{at}inertia_kg_m2", 0.0, "so its own rotating parts are left out")
    return elements.Stage(
        stage.ratio,
        findings.default(f"{at}efficiency", stage.efficiency, EFFICIENCY, "as for a belt, a chain or helical gears"),
        stage.inertia_kg_m2 or 0.0,
        stage.stiffness_nm_per_rad or inf,
        (stage.backlash_deg or 0.0) * DEG,
    )


def _motor(motor: MachineMotor, findings: Findings, *, starts: bool) -> motors.Motor:
    if motor.induction is not None:
        return _induction_motor(motor.induction, findings, starts=starts)
    if (controlled := motor.speed_controlled) is not None:
        at, start_time = "machine.motor.speed_controlled.", controlled.start_time_s or START_TIME_S
        if starts:
            findings.default(f"{at}start_time_s", controlled.start_time_s, start_time, "a brisk ramp")
        findings.assume("speed_droop_percent", 100 * motors.DROOP, "the speed that the motor loses at its most torque")
        return motors.SpeedControlledMotor(
            speed=controlled.speed_rpm * RPM,
            max_torque=controlled.max_torque_nm,
            inertia=controlled.inertia_kg_m2,
            start_time=start_time,
        )
    assert motor.constant is not None
    return motors.ConstantMotor(speed=motor.constant.speed_rpm * RPM, inertia=motor.constant.inertia_kg_m2)


def _induction_motor(plate: NameplateMotor, findings: Findings, *, starts: bool) -> motors.InductionMotor:
    at, speed = "machine.motor.induction.", plate.rated_speed_rpm * RPM
    supply = findings.default(f"{at}supply_hz", plate.supply_hz, SUPPLY_HZ, "as in Europe")
    findings.refuse(
        speed >= 2 * pi * supply,
        "inconsistent_inputs",
        f"{at}rated_speed_rpm",
        "On {supply:g} Hz an induction motor runs below {most:g} rpm. Give the nameplate's speed and its supply_hz.",
        supply=supply,
        most=60 * supply,
    )
    synchronous = motors.synchronous_speed(speed, supply)
    slip = 1 - speed / synchronous
    doubt = (
        "On {supply:g} Hz, {rated:g} rpm is a slip of {slip:.0f} % from the field's {field:.4g} rpm. Give the speed at "
        "full load from the nameplate, not the field's own speed, and check supply_hz."
    )
    values = {"supply": supply, "rated": plate.rated_speed_rpm, "slip": 100 * slip, "field": synchronous / RPM}
    poles = 2 * pi * supply / speed
    at_field_speed = abs(poles - round(poles)) < 1e-9
    findings.refuse(slip > MAX_SLIP or at_field_speed, "inconsistent_inputs", f"{at}rated_speed_rpm", doubt, **values)
    findings.warn(slip > USUAL_SLIP, "high_slip", doubt, **values)
    power = plate.power_kw * KW
    motor = motors.InductionMotor.from_nameplate(
        power=power,
        rated_speed=speed,
        supply_frequency=supply,
        breakdown_ratio=findings.default(
            f"{at}breakdown_ratio", plate.breakdown_ratio, BREAKDOWN_RATIO, "high in the usual range of 2 to 3.3"
        ),
        starting_ratio=findings.default(
            f"{at}starting_ratio", plate.starting_ratio, STARTING_RATIO, "a guess at a standard cage motor"
        ),
        inertia=findings.default(
            f"{at}inertia_kg_m2",
            plate.inertia_kg_m2,
            min(max(float(f"{motors.typical_rotor_inertia(power / speed):.3g}"), 1e-8), 1e6),
            "estimated from the rated torque, and good to about a factor of two",
        ),
    )
    return (
        motor
        if plate.circuit is None
        else replace(motor, circuit=_circuit(plate.circuit, slip, power / speed, synchronous, findings))
    )


def _circuit(given: MotorCircuit, slip: float, rated: float, synchronous: float, findings: Findings) -> Circuit:
    circuit = Circuit(
        voltage=given.voltage_v,
        stator=complex(given.stator_resistance_ohm, given.stator_reactance_ohm),
        magnetizing_reactance=given.magnetizing_reactance_ohm,
        cages=(complex(given.rotor_resistance_ohm, given.rotor_reactance_ohm),),
    )
    own = float(circuit.torque(np.array([slip]), synchronous)[0])
    findings.warn(
        not 1 / _CIRCUIT_SPREAD < own / rated < _CIRCUIT_SPREAD,
        "circuit_disagrees",
        "At the rated speed the circuit gives {own:.4g} N·m, and the nameplate {rated:.4g} N·m. Give the voltage "
        "between lines, and ohms for one phase of a star: a third of those of a delta winding.",
        own=own,
        rated=rated,
    )
    return circuit


def _note_transients(motor: motors.InductionMotor, transients: bool | None, findings: Findings) -> None:
    if not motor.follows_circuit(transients):
        reason = "though they can double the motor's torque for some cycles; start.transients takes them in"
        findings.assume("electrical_transients", "left out", reason)
    elif motor.circuit is None:
        reason = "which keeps its rated, breakdown and starting torques, with a usual starting current"
        findings.assume("motor_circuit", "a double cage fitted to the nameplate", reason)


def lighter_load(given: Machine, machine: MachineModel, share: float, *, behind: bool = False) -> tuple[str, str]:
    """The field of the heaviest load, of all or of those `behind` the limiter, and advice to use this share of it."""
    loads = [pair for pair in zip(given.loads.items(), machine.loads, strict=True) if pair[1].behind_limiter >= behind]
    (path, load), _ = max(loads, key=lambda pair: pair[1].torque)
    advice = f"Use a load below {quantity(share * load.size, load.size_field)}"
    return f"machine.{path}.{load.size_field}", advice + " and lower the others alike" * (len(loads) > 1)


def _refuse_weak_motor(
    given: Machine, machine: MachineModel, findings: Findings, *, starts: bool, transients: bool | None
) -> None:
    motor, needed = machine.motor, machine.motor_torque

    def refuse_below(most: float, what: str, remedy: str) -> None:
        if needed >= most:
            field, lighter = lighter_load(given, machine, most / needed)
            message = (
                "This load asks {needed:.4g} N·m of the motor, and {what} is {most:.4g} N·m. {lighter}, "
                "{remedy} or a greater ratio."
            )
            values = {"needed": needed, "most": most, "what": what, "lighter": lighter, "remedy": remedy}
            findings.refuse(True, "motor_too_weak", field, message, **values)

    if isinstance(motor, motors.InductionMotor):
        refuse_below(motor.breakdown_torque, "its breakdown torque", "a larger motor")
        if starts and motor.circuit is not None and motor.follows_circuit(transients):
            at_rest = float(motor.circuit.torque(np.ones(1), motor.synchronous_speed)[0])
            refuse_below(at_rest, "its circuit's starting torque", "a motor that starts more strongly")
        elif starts and motor.starting_torque is not None:
            refuse_below(motor.starting_torque, "its starting torque", "a motor with a higher starting_ratio")
    elif isinstance(motor, motors.SpeedControlledMotor):
        refuse_below(motor.max_torque, "the most that it gives", "a higher max_torque_nm")
    else:
        findings.refuse(
            starts,
            "inconsistent_inputs",
            "machine.motor.constant",
            "A constant motor gives just the running torque, so it cannot start the machine. Use an induction or a "
            "speed_controlled motor.",
        )


def rated_torque(motor: MachineMotor) -> float | None:
    """An induction motor's, N·m: T_n = P/ω_n."""
    plate = motor.induction
    return None if plate is None else plate.power_kw * KW / (plate.rated_speed_rpm * RPM)


def warn_of_overloaded_motor(machine: Machine, model: MachineModel, findings: Findings) -> None:
    if (rated := rated_torque(machine.motor)) is not None:
        findings.warn(
            model.motor_torque > 1.05 * rated,
            "motor_overloaded",
            "The running load asks {needed:.4g} N·m of a motor that is rated for {rated:.4g} N·m. It would overheat. "
            "Check the load and the ratios, or use a larger motor.",
            needed=model.motor_torque,
            rated=rated,
        )


def greatest_motor_torque(machine: MachineModel) -> float:
    """The most that the motor gives in a slow overload, on its own shaft, N·m."""
    motor = machine.motor
    if isinstance(motor, motors.InductionMotor):
        return max(motor.breakdown_torque, motor.starting_torque or 0.0)
    return motor.max_torque if isinstance(motor, motors.SpeedControlledMotor) else machine.motor_torque
