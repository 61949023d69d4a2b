"""The four-mass drive train around the clutch. Hevko et al., eq. 1; Bulgakov 2024, eq. 1 to 5.

J1·φ1″ = Td − T1        J22·φ3″ = Tm − T2        T1 = c1·(φ1 − φ2) + d1·(φ1′ − φ2′)
J21·φ2″ = T1 − Tm       J3·φ4″ = T2 − Tr         T2 = c2·(φ3 − φ4) + d2·(φ3′ − φ4′)
"""

from typing import NamedTuple

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics.state import CONSTANT, JAMMED, LINEAR, STOPPED, Clutch, Machine, Motor, Run, State


class Coupling(NamedTuple):
    """What a model of the clutch gives back to the drive train."""

    torque: float
    lift_acceleration: float
    power_lost: float
    normal_force: float
    """The greatest on one ball."""
    locked: bool
    """Whether the halves turn as one."""


@inner
def motor_torque(motor: Motor, speed: float) -> float:
    """Td: constant, Bulgakov's linear eq. 3, or Kloss's 2·Tk / (s/sk + sk/s) with the slip s."""
    if motor.kind == CONSTANT:
        return motor.torque
    slip = 1 - speed / motor.free_speed
    if motor.kind == LINEAR:
        return motor.torque * slip
    return 2 * motor.torque * slip * motor.breakdown_slip / (slip**2 + motor.breakdown_slip**2)


@inner
def shaft_torques(machine: Machine, y: State) -> tuple[float, float]:
    """T1 and T2."""
    drive, load = machine.drive, machine.load
    return (
        drive.stiffness * y.drive_twist + drive.damping * (y.motor_speed - y.drive_half_speed),
        load.stiffness * y.load_twist + load.damping * (y.driven_half_speed - y.load_speed),
    )


@inner
def spring_force(clutch: Clutch, lift: float) -> float:
    return clutch.seated_force + lift * (clutch.rate + lift * (clutch.quadratic + lift * clutch.cubic))


@inner
def resistance(table: Vector, knot: int, time: float) -> float:
    """The most that the load resists with. Each row of `table` is a time, a torque and its slope from then on."""
    return float(table[knot, 1] + table[knot, 2] * (time - table[knot, 0]))


@inner
def rates(machine: Machine, run: Run, limit: float, y: State, coupling: Coupling) -> State:
    """The state's derivative. The load resists with `limit` while it turns; at rest it holds any torque up to that."""
    drive, load = machine.drive, machine.load
    drive_torque, load_torque = shaft_torques(machine, y)
    driving = motor_torque(machine.motor, y.motor_speed)
    if run.load_mode == JAMMED:
        resisting = load_torque
    elif run.load_mode == STOPPED:
        resisting = min(max(load_torque, -limit), limit)
    else:
        resisting = run.load_mode * limit
    drive_wind, load_wind = y.motor_speed - y.drive_half_speed, y.driven_half_speed - y.load_speed
    drive_half = (drive_torque - coupling.torque) * (1 / drive.half_inertia)
    driven_half = drive_half if coupling.locked else (coupling.torque - load_torque) * (1 / load.half_inertia)
    return State(
        drive_twist=drive_wind,
        load_twist=load_wind,
        travel=machine.clutch.arm * (y.drive_half_speed - y.driven_half_speed),
        lift=y.lift_speed,
        motor_speed=(driving - drive_torque) * (1 / drive.inertia),
        drive_half_speed=drive_half,
        driven_half_speed=driven_half,
        load_speed=(load_torque - resisting) * (1 / load.inertia),
        lift_speed=coupling.lift_acceleration,
        motor_work=driving * y.motor_speed,
        load_work=resisting * y.load_speed,
        dissipated=drive.damping * drive_wind**2 + load.damping * load_wind**2 + coupling.power_lost,
    )
