"""The motor's torque: by its steady curve, or by the two-axis model of an induction motor that is started on line.

That model has a flux Ψ for the stator and for each cage, as a phasor in a frame that turns with the supply's field:

    Ψ′ = ω·(V − R·I − j·s·Ψ),    I = X⁻¹·Ψ,    T = 3·Im(Ψ̄·I of the stator)/ω_field

ω is the supply's angular frequency. The stator has s = 1 and the phase's voltage V, and a cage has the slip and none.
The fluxes are counted in units of V.
"""

from math import inf, pi

import numpy as np

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.driveline import motors
from clutchcalc.physics.driveline.machine import Machine
from clutchcalc.physics.driveline.motors import DROOP, induction_torque
from clutchcalc.physics.dynamics.state import CIRCUIT, CONSTANT, GOVERNED, KLOSS, LINEAR, Motor, Run, Windings, World

Fluxes = tuple[complex, complex, complex]

_induction_torque = inner(induction_torque)
_NO_WINDINGS = Windings(np.zeros((3, 3)), np.zeros(3), 0.0, inf)


def law_of(machine: Machine, *, starts: bool, transients: bool) -> tuple[Motor, Windings]:
    """The motor at the clutch's shaft."""
    motor, referral, windings = machine.motor, machine.motor_referral, _NO_WINDINGS
    if isinstance(motor, motors.ConstantMotor):
        law = Motor(CONSTANT, machine.motor_torque if motor.torque is None else motor.torque)
    elif isinstance(motor, motors.LinearMotor):
        law = Motor(LINEAR, motor.stall_torque, motor.free_speed)
    elif isinstance(motor, motors.SpeedControlledMotor):
        law = Motor(GOVERNED, motor.max_torque, motor.speed, start_time=starts * motor.start_time)
    elif transients:
        circuit, crest, boost = motor.starting_circuit()
        law = Motor(CIRCUIT, circuit.voltage**2 / motor.synchronous_speed, motor.synchronous_speed, crest, boost)
        resistances, supply = np.real([circuit.stator, *circuit.cages]), 2 * pi * motor.supply_frequency
        size, inverse = len(resistances), np.linalg.inv(circuit.reactances)
        fastest = max(3.0, np.linalg.eigvals(resistances[:, None] * inverse).real.max())
        windings = Windings(
            np.pad(inverse, (0, 3 - size)), np.pad(resistances, (0, 3 - size)), supply, 1 / (supply * fastest)
        )
    else:
        law = Motor(KLOSS, motor.breakdown_torque, motor.synchronous_speed, motor.breakdown_slip, motor.starting_boost)
    referred = Motor(
        kind=law.kind,
        torque=float(law.torque * referral.torque),
        free_speed=float(law.free_speed / referral.speed),
        breakdown_slip=float(law.breakdown_slip),
        starting_boost=float(law.starting_boost * referral.torque),
        running_torque=float(machine.motor_torque * referral.torque),
        start_time=float(law.start_time),
    )
    return referred, windings


@inner
def motor_torque(world: World, run: Run, time: float, speed: float) -> float:
    """By the laws of `driveline.motors` or from the trial fluxes; once it is switched off, its brake's."""
    motor = world.motor
    if run.motor.switched_off:
        return float(-world.ends[0].direction * world.plan.brake_torque)
    if motor.kind == CONSTANT:
        return motor.torque
    if motor.kind == GOVERNED:
        wanted = time / motor.start_time if time < motor.start_time else 1.0
        torque = motor.running_torque + motor.torque / DROOP * (wanted - speed / motor.free_speed)
        return min(max(torque, -motor.torque), motor.torque)
    slip = 1 - speed / motor.free_speed
    if motor.kind == LINEAR:
        return motor.torque * slip
    torque = _induction_torque(slip, motor.torque * (motor.kind == KLOSS), motor.breakdown_slip, motor.starting_boost)
    if motor.kind == CIRCUIT:
        fluxes = run.motor.new_fluxes
        current = _current(world.windings, 0, (fluxes[0], fluxes[1], fluxes[2]))
        torque += motor.torque * (fluxes[0].real * current.imag - fluxes[0].imag * current.real)
    return torque


@inner
def advance_fluxes(world: World, run: Run, h: float, turn: float, speed: float) -> None:
    """One classical Runge-Kutta step to the trial state, in which the motor has made this turn and has this speed."""
    middle = 1.5 * turn / h - (run.motor.speed + speed) / 4 if h > 0 else speed
    first = run.motor.fluxes[0], run.motor.fluxes[1], run.motor.fluxes[2]
    trial, angle = first, world.windings.supply * h
    run.motor.new_fluxes[0], run.motor.new_fluxes[1], run.motor.new_fluxes[2] = first
    for rotor_speed, weight, reach in (
        (run.motor.speed, 1 / 6, 0.5),
        (middle, 1 / 3, 0.5),
        (middle, 1 / 3, 1.0),
        (speed, 1 / 6, 0.0),
    ):
        rates = _rates(world.windings, trial, 1 - rotor_speed / world.motor.free_speed)
        for i in range(3):
            run.motor.new_fluxes[i] += weight * angle * rates[i]
        step = reach * angle
        trial = first[0] + step * rates[0], first[1] + step * rates[1], first[2] + step * rates[2]


@inner
def _current(windings: Windings, winding: int, fluxes: Fluxes) -> complex:
    row = windings.inverse_reactances[winding]
    return complex(row[0] * fluxes[0] + row[1] * fluxes[1] + row[2] * fluxes[2])


@inner
def _rates(windings: Windings, fluxes: Fluxes, slip: float) -> Fluxes:
    resistances = windings.resistances
    return (
        1 - resistances[0] * _current(windings, 0, fluxes) - 1j * fluxes[0],
        -resistances[1] * _current(windings, 1, fluxes) - 1j * slip * fluxes[1],
        -resistances[2] * _current(windings, 2, fluxes) - 1j * slip * fluxes[2],
    )
