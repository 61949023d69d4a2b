"""The drive line in the coordinates of its modes, which are taken a pack at a time."""

from math import sqrt
from typing import NamedTuple

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics.lanes import Pack, Packs, magnitude, root, store, total, zeros
from clutchcalc.physics.dynamics.line_state import (
    Basis,
    Line,
    Link,
    ModeConstants,
    ModeState,
)
from clutchcalc.physics.dynamics.oscillator import moved
from clutchcalc.physics.dynamics.records import Records


class Forcing(NamedTuple):
    """The first and second derivatives in time of the clutch's, the motor's and the load's torques over a step."""

    clutch_slope: float
    clutch_bend: float
    motor_slope: float
    motor_bend: float
    load_slope: float


@inner
def dot(shape: Packs, values: Packs) -> float:
    products = zeros()
    for j in range(len(shape)):
        products += shape[j] * values[j]
    return float(total(products))


@inner
def add(basis: Basis, shape: Packs, forces: Packs, factor: float) -> None:
    """Add a force with this shape. It cannot move the jam."""
    for j in range(len(shape)):
        store(forces[j], forces[j] + factor * shape[j] * basis.modes[j].movable)


@inner
def clear(values: Packs) -> None:
    for j in range(len(values)):
        store(values[j], 0.0)


@inner
def set_forces(
    basis: Basis, modes: Records[ModeState], clutch: float, motor: float, load: float, jam_acceleration: float
) -> None:
    """Each mode's force at the start of a step, less that of its own spring."""
    for j in range(len(modes)):
        fixed, mode = basis.modes[j], modes[j]
        ports = motor * fixed.motor - clutch * fixed.clutch - load * fixed.load
        own = mode.preload - fixed.square * mode.position - mode.drag
        store(mode.force, fixed.movable * (ports + own) + fixed.jam_inertia * jam_acceleration)


@inner
def swings(basis: Basis, modes: Records[ModeState], last_step: float) -> tuple[float, float]:
    """Bounds on the swing of the slip's acceleration and on its rate. Each mode's own swing is kept, squared.

    A mode that is too fast for the last step to follow counts for less there: it can move a torque by no more than
    its amplitude, however sharply it bends it.
    """
    swing = jerk = zeros()
    for j in range(len(modes)):
        fixed, mode = basis.modes[j], modes[j]
        acceleration = mode.force - fixed.damping * mode.velocity
        size = acceleration * acceleration + fixed.square * mode.velocity * mode.velocity
        fading = 1 + fixed.square * (last_step * last_step / 2)
        store(mode.swing, size / (fading * fading))
        swing += magnitude(fixed.clutch) * root(size)
        jerk += magnitude(fixed.clutch) * root(size * fixed.square)
    return total(swing), total(jerk)


@inner
def curvatures(line: Line, basis: Basis, modes: Records[ModeState], links: Records[Link]) -> None:
    """How sharply the torque in each spring can bend in time: the root of the sum of its modes' squares."""
    for i in line.springs:
        shape, squares = basis.twists[i], zeros()
        for j in range(len(modes)):
            squares += shape[j] * shape[j] * modes[j].swing
        links[i].curvature = abs(links[i].flank) * line.stiffness[i] * sqrt(total(squares))


@inner
def respond(
    basis: Basis, table: Packs, modes: Records[ModeState], forcing: Forcing, time: float
) -> tuple[float, float, float, float, float]:
    """Move the line for the time of a table, and keep that as its trial state.

    Gives the turn, the speed and the acceleration of the clutch's slip, the motor's speed, and the damping's power.
    """
    turn = speed = acceleration = motor_speed = power = zeros()
    for j in range(len(modes)):
        fixed, mode = basis.modes[j], modes[j]
        slope, bend = _derivatives(fixed, mode, forcing)
        shift, velocity = moved(table[j], mode.velocity, mode.force, slope, bend)
        drag = fixed.damping * velocity
        turn += fixed.clutch * shift
        speed += fixed.clutch * velocity
        acceleration += fixed.clutch * (mode.force + time * (slope + time / 2 * bend) - fixed.square * shift - drag)
        motor_speed += fixed.motor * velocity
        power += drag * velocity
        store(mode.shift, shift)
        store(mode.new_velocity, velocity)
    return total(turn), total(speed), total(acceleration), total(motor_speed), total(power)


@inner
def _derivatives(fixed: ModeConstants, mode: ModeState, forcing: Forcing) -> tuple[Pack, Pack]:
    """The slope and the bend of a mode's force."""
    slope = fixed.motor * forcing.motor_slope - fixed.load * forcing.load_slope - fixed.clutch * forcing.clutch_slope
    bend = fixed.motor * forcing.motor_bend - fixed.clutch * forcing.clutch_bend
    return fixed.movable * slope + mode.port_slope, fixed.movable * bend + mode.port_bend


@inner
def spring_torques(line: Line, basis: Basis, modes: Records[ModeState], links: Records[Link]) -> None:
    """The torque in each spring in the trial state. A mode's `strain` stands for both its spring and its damping."""
    for j in range(len(modes)):
        fixed, mode = basis.modes[j], modes[j]
        drag = fixed.damping * mode.new_velocity + mode.drag
        store(mode.strain, mode.position + mode.shift + fixed.compliance * drag)
    for i in line.springs:
        links[i].new_torque = _torque(line, links, i, dot(basis.twists[i], modes.strain))


@inner
def _torque(line: Line, links: Records[Link], i: int, further_twist: float) -> float:
    link = links[i]
    return float(abs(link.flank) * line.stiffness[i] * (link.twist - link.flank * line.slack[i] + further_twist))


@inner
def twist(basis: Basis, modes: Records[ModeState], links: Records[Link], link: int) -> float:
    """Of a link, at the end of the last accepted step."""
    return float(links[link].twist + dot(basis.twists[link], modes.position))


@inner
def commit(basis: Basis, modes: Records[ModeState]) -> tuple[float, float, float, float]:
    """Make the trial state the state.

    Gives the motor's and the load's turns, the work against the drag, and the speed of the clutch's driving half.
    """
    motor = load = work = speed = zeros()
    for j in range(len(modes)):
        fixed, mode = basis.modes[j], modes[j]
        motor += fixed.motor * mode.shift
        load += fixed.load * mode.shift
        work += mode.drag * mode.shift
        speed += fixed.drive_half * mode.new_velocity
        store(mode.position, mode.position + mode.shift)
        store(mode.velocity, mode.new_velocity)
    return total(motor), total(load), total(work), total(speed)


@inner
def leave(basis: Basis, modes: Records[ModeState], links: Records[Link], speeds: Vector) -> None:
    """Turn the state into twists and speeds, since its modes are about to change."""
    for node in range(len(speeds)):
        speeds[node] = dot(basis.turns[node], modes.velocity)
    for i in range(len(links)):
        links[i].twist = twist(basis, modes, links, i)


@inner
def enter(line: Line, basis: Basis, modes: Records[ModeState], links: Records[Link], speeds: Vector) -> None:
    """Turn twists and speeds into the state of these modes. The springs' torques become a steady force on them."""
    clear(modes.position)
    clear(modes.preload)
    clear(modes.drag)
    for j in range(len(modes)):
        store(modes[j].velocity, basis.modes[j].jam_inertia * speeds[max(line.jam, 0)])
    for node in range(len(speeds)):
        add(basis, basis.turns[node], modes.velocity, line.inertias[node] * speeds[node])
    for i in line.springs:
        add(basis, basis.twists[i], modes.preload, -_torque(line, links, i, 0.0))
