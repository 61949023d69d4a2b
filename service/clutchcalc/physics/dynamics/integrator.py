"""One step of Dormand and Prince's 5(4) Runge-Kutta pair, with its error in units of the tolerance."""

from math import sqrt

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics import elastic, rigid
from clutchcalc.physics.dynamics.drive_train import Coupling, rates, resistance
from clutchcalc.physics.dynamics.elastic import Anchor
from clutchcalc.physics.dynamics.state import Run, State, World, plus

MAX_GROWTH = 4.0
_ZERO = State(*[0.0] * len(State._fields))


@inner
def derivative(world: World, run: Run, anchor: Anchor, time: float, y: State) -> tuple[State, Coupling]:
    machine = world.machine
    if machine.rigid:
        coupling = rigid.coupling(machine, run.side, y)
    else:
        coupling = elastic.coupling(machine.clutch, world.outline, world.grips, anchor, y)
    return rates(machine, run, resistance(world.load_table, run.knot, time), y, coupling), coupling


@inner
def step(world: World, run: Run, anchor: Anchor, y: State, k1: State, h: float) -> tuple[State, State, Coupling, State]:
    """The state after `h`, its derivative and coupling there, and the estimate of its error."""
    t = run.time
    k2, _ = derivative(world, run, anchor, t + h / 5, plus(y, h * (1 / 5), k1))
    k3, _ = derivative(world, run, anchor, t + h * 0.3, plus(plus(y, h * (3 / 40), k1), h * (9 / 40), k2))
    stage = plus(plus(plus(y, h * (44 / 45), k1), h * (-56 / 15), k2), h * (32 / 9), k3)
    k4, _ = derivative(world, run, anchor, t + h * 0.8, stage)
    stage = plus(plus(y, h * (19372 / 6561), k1), h * (-25360 / 2187), k2)
    stage = plus(plus(stage, h * (64448 / 6561), k3), h * (-212 / 729), k4)
    k5, _ = derivative(world, run, anchor, t + h * (8 / 9), stage)
    stage = plus(plus(plus(y, h * (9017 / 3168), k1), h * (-355 / 33), k2), h * (46732 / 5247), k3)
    k6, _ = derivative(world, run, anchor, t + h, plus(plus(stage, h * (49 / 176), k4), h * (-5103 / 18656), k5))
    stage = plus(plus(plus(y, h * (35 / 384), k1), h * (500 / 1113), k3), h * (125 / 192), k4)
    after = plus(plus(stage, h * (-2187 / 6784), k5), h * (11 / 84), k6)
    k7, coupling = derivative(world, run, anchor, t + h, after)
    error = plus(plus(plus(_ZERO, h * (71 / 57600), k1), h * (-71 / 16695), k3), h * (71 / 1920), k4)
    error = plus(plus(plus(error, h * (-17253 / 339200), k5), h * (22 / 525), k6), h * (-1 / 40), k7)
    return after, k7, coupling, error


@inner
def relative_error(world: World, y: State, error: State, depth: float) -> float:
    """The greatest error as a share of its quantity's size.

    While the ball touches, `depth` is its penetration and sets the size of its position, since a micrometre decides the
    contact force. In flight it is the depth of the seat.
    """
    machine, clutch = world.machine, world.machine.clutch
    slip = abs(y.drive_half_speed - y.driven_half_speed)
    speed = world.least_speed + abs(y.lift_speed) + clutch.arm * slip
    spin = max(abs(error.motor_speed), abs(error.drive_half_speed), abs(error.driven_half_speed), abs(error.load_speed))
    drive, load = machine.drive.stiffness, machine.load.stiffness
    return max(
        drive * abs(error.drive_twist) / (clutch.trip_torque + drive * abs(y.drive_twist)),
        load * abs(error.load_twist) / (clutch.trip_torque + load * abs(y.load_twist)),
        max(abs(error.travel), abs(error.lift)) / (clutch.penetration + depth),
        max(clutch.arm * spin, abs(error.lift_speed)) / speed,
    )


@inner
def resized(h: float, error: float) -> float:
    """The step that would bring an error, in units of the tolerance, to just within it.

    The fourth root is cheaper than the usual fifth, and suits a contact force that is not smooth at its onset.
    """
    return h * min(max(0.85 / sqrt(sqrt(error)), 0.1), MAX_GROWTH) if error == error else 0.1 * h
