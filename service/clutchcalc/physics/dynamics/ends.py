"""The torques at the two ends of the drive line: the motor's and the load's."""

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.driveline.motors import DROOP, induction_torque
from clutchcalc.physics.dynamics.state import CONSTANT, GOVERNED, LINEAR, Run, World

_induction_torque = inner(induction_torque)


@inner
def motor_torque(world: World, run: Run, time: float, speed: float) -> float:
    """By the laws of `driveline.motors`; once it is switched off, its brake's."""
    motor = world.motor
    if run.switched_off:
        return float(-run.motor_direction * world.plan.brake_torque)
    if motor.kind == CONSTANT:
        return motor.torque
    if motor.kind == GOVERNED:
        wanted = time / motor.start_time if time < motor.start_time else 1.0
        torque = motor.running_torque + motor.torque / DROOP * (wanted - speed / motor.free_speed)
        return min(max(torque, -motor.torque), motor.torque)
    slip = 1 - speed / motor.free_speed
    if motor.kind == LINEAR:
        return motor.torque * slip
    return _induction_torque(slip, motor.torque, motor.breakdown_slip, motor.starting_boost)


@inner
def resistance(world: World, run: Run, time: float) -> float:
    """The most that the load resists with. It does so while it turns; at rest it holds any torque up to that."""
    table = world.load_table
    return float(table[run.knot, 1] + table[run.knot, 2] * (time - table[run.knot, 0]))
