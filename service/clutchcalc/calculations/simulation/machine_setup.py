"""From the `machine` object to its SI model, with each assumption noted and each impossible machine refused."""

from math import inf, pi

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.units import DEG, KW, MM, MPA, RPM
from clutchcalc.calculations.simulation.machine import (
    Machine,
    MachineElement,
    MachineMotor,
    NameplateMotor,
    ShaftElement,
    StageElement,
)
from clutchcalc.physics.driveline import elements, motors
from clutchcalc.physics.driveline.machine import Machine as MachineModel
from clutchcalc.physics.materials import STEEL_DENSITY, STEEL_MODULUS, STEEL_POISSON_RATIO

DAMPING_RATIO = 0.02
EFFICIENCY = 0.95
SUPPLY_HZ = 50.0
BREAKDOWN_RATIO = 3.0
STARTING_RATIO = 2.5
START_TIME_S = 1.0
STEEL_SHEAR_MODULUS_MPA = round(STEEL_MODULUS / (2 * (1 + STEEL_POISSON_RATIO)) / MPA, -1)

USUAL_SLIP, MAX_SLIP = 0.1, 0.18
"""Rated slips above these more likely come from the wrong supply frequency than from the motor."""
MAX_CLUTCH_SPEED_RPM = 100_000
MIN_CLUTCH_SPEED_RPM = 0.01


def machine_of(machine: Machine, findings: Findings, *, starts: bool) -> MachineModel:
    """The machine in SI. `starts` tells whether it is to be started from rest, which more of its figures govern."""
    _refuse_repeated_names(machine, findings)
    parts = [
        _element(element, findings, f"machine.{machine.path_of(index)}.")
        for index, element in enumerate(machine.elements)
    ]
    model = MachineModel(
        motor=_motor(machine.motor, findings, starts=starts),
        drive=tuple(parts[: len(machine.drive)]),
        driven=tuple(parts[len(machine.drive) :]),
        load_torque=machine.load.torque_nm,
        damping_ratio=findings.default(
            "machine.damping_ratio", machine.damping_ratio, DAMPING_RATIO, "which is usual for a steel drive line"
        ),
    )
    _refuse_weak_motor(model, findings, starts=starts)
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
    return model


def _refuse_repeated_names(machine: Machine, findings: Findings) -> None:
    """Names that differ only in case or spacing are alike too, since a reader could not tell them apart."""
    names = [" ".join(element.name.split()).casefold() for element in machine.elements]
    for index, name in enumerate(names):
        field = f"machine.{machine.path_of(index)}.name"
        findings.refuse(not name, "invalid_request", field, "The name is blank. Give the element a name.")
        findings.refuse(
            name in names[:index],
            "invalid_request",
            field,
            "The element at machine.{other} is also named ‘{name}’. Give each element a name of its own.",
            other=machine.path_of(names.index(name)),
            name=machine.elements[index].name,
        )


def _element(element: MachineElement, findings: Findings, at: str) -> elements.Element:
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
    if starts:
        findings.assume(
            "electrical_transients", "left out", "though they can double the motor's torque for some cycles"
        )
    power = plate.power_kw * KW
    return motors.InductionMotor.from_nameplate(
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


def _refuse_weak_motor(machine: MachineModel, findings: Findings, *, starts: bool) -> None:
    motor, needed = machine.motor, machine.motor_torque

    def refuse_below(most: float, what: str, remedy: str) -> None:
        findings.refuse(
            needed >= most,
            "motor_too_weak",
            "machine.load.torque_nm",
            "This load asks {needed:.4g} N·m of the motor, and {what} is {most:.4g} N·m. Use a load below {load:.4g} "
            "N·m, {remedy} or a greater ratio.",
            needed=needed,
            most=most,
            what=what,
            remedy=remedy,
            load=machine.load_torque * most / max(needed, most),
        )

    if isinstance(motor, motors.InductionMotor):
        refuse_below(motor.breakdown_torque, "its breakdown torque", "a larger motor")
        if starts and motor.starting_torque is not None:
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
