"""One step. The linear part of the machine moves exactly, under forces that are parabolas in time.

Those forces are the ports: the clutch's torque, what is not linear of the axial force, the motor's torque, and each
coupling's damper. They are found as in a Runge-Kutta method of Nyström's kind, at three stages:

    the middle, under the forces' tangents from the last step
    a first guess at the end, under the line through the start and the middle
    the end, under the parabola through those three
"""

from typing import NamedTuple

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics import clutches, modal, state
from clutchcalc.physics.dynamics.bank import Tables
from clutchcalc.physics.dynamics.contact import spring_force
from clutchcalc.physics.dynamics.ends import motor_torque, resistance
from clutchcalc.physics.dynamics.hints import rarely
from clutchcalc.physics.dynamics.oscillator import moved
from clutchcalc.physics.dynamics.state import (
    AXIAL_PORT,
    CLUTCH_PORT,
    DAMPER_PORTS,
    MOTOR_PORT,
    Anchor,
    Basis,
    Clutch,
    Forces,
    Motion,
    Records,
    Run,
    World,
)

_STEADY, _TANGENT, _LINE, _PARABOLA = range(4)


class Stage(NamedTuple):
    """The machine at one moment of a step."""

    motion: Motion
    forces: Forces
    slip_acceleration: float
    motor_speed: float
    load_speed: float
    damping_power: float


_NO_STAGE = Stage(Motion(0.0, 0.0, 0.0, 0.0), Forces(0.0, 0.0, 0.0, 0.0, 0.0), 0.0, 0.0, 0.0, 0.0)


@inner
def linear_rate(clutch: Clutch) -> float:
    """The part of the spring that moves exactly with the moving half."""
    return max(clutch.rate, 0.0)


@inner
def begin(world: World, run: Run, basis: Basis) -> None:
    """Set each mode's force at the start of a step."""
    line, modes, ports = world.line, world.modes, world.ports
    if rarely(basis.top_up_step > 0):
        modal.clear(modes.drag)
        for row in range(state.TOP_UPS * run.engaged):
            modal.add(basis, basis.top_ups[row], modes.drag, modal.dot(basis.top_ups[row], modes.velocity))
    load = run.load_direction * resistance(world, run, run.time)
    modal.set_forces(basis, modes, ports[CLUTCH_PORT].start, ports[MOTOR_PORT].start, load, run.jam_acceleration)
    for i, link in enumerate(line.dampers):
        modal.add(basis, basis.twists[link], modes.force, -ports[DAMPER_PORTS + i].start)


@inner
def take(
    world: World,
    run: Run,
    basis: Basis,
    tables: Tables,
    rows: tuple[int, int],
    anchor: Anchor,
    h: float,
    steady: bool,
) -> tuple[Stage, Stage]:
    """Try a step, and give its middle and its end. `rows` are those of the tables for the step and for its half.

    While the ports are `steady` the end needs no guess, and the middle only serves the damping's heat.
    """
    ports, inverse, middle = world.ports, 1 / h if h > 0 else 0.0, _NO_STAGE
    _fit(ports, _STEADY if steady else _TANGENT, inverse)
    if not steady or basis.damped:
        middle = _reach(world, run, basis, tables, rows[1], anchor, h / 2)
    if not steady:
        _fit(ports, _LINE, inverse)
        _reach(world, run, basis, tables, rows[0], anchor, h)
        _fit(ports, _PARABOLA, inverse)
    end = _reach(world, run, basis, tables, rows[0], anchor, h)
    _set_torques(world, run, basis, h)
    return middle, end


@inner
def _reach(world: World, run: Run, basis: Basis, tables: Tables, row: int, anchor: Anchor, time: float) -> Stage:
    """Move under the ports' present parabolas, and set each port's `end` to the force that is found there."""
    line, clutch, modes, ports = world.line, world.clutch, world.modes, world.ports
    torque, axial, motor, mobility = ports[CLUTCH_PORT], ports[AXIAL_PORT], ports[MOTOR_PORT], basis.clutch_mobility
    if rarely(len(line.dampers)):
        _spread_dampers(world, basis)
    load_slope = run.load_direction * world.load_table[run.knot, 2]
    forcing = modal.Forcing(torque.slope, torque.bend, motor.slope, motor.bend, load_slope)
    turn, slip, acceleration, motor_speed, power = modal.respond(basis, tables.line[row], modes, forcing, time)
    for i, link in enumerate(line.dampers):
        winding = modal.dot(basis.twists[link], modes.new_velocity)
        damper = ports[DAMPER_PORTS + i]
        damper.end = abs(world.links[link].flank) * line.damping[link] * winding
        power += damper.end * winding

    slope, bend = axial.slope * (1 / clutch.moving_mass), axial.bend * (1 / clutch.moving_mass)
    rise, lift_speed = moved(tables.lift[row], run.lift_speed, run.lift_acceleration, slope, bend)
    y = Motion(run.travel + clutch.arm * turn, run.lift + rise, clutch.arm * slip, lift_speed)
    assumed = torque.start + time * (torque.slope + time * torque.bend / 2)
    found = clutches.forces(clutch, world.track, run, anchor, y, assumed + acceleration / mobility, mobility)
    torque.end = found.torque
    axial.end = found.axial - spring_force(clutch, y.lift) + linear_rate(clutch) * y.lift
    motor.end = motor_torque(world, run, run.time + time, motor_speed)
    acceleration = clutch.arm * (acceleration + mobility * (assumed - found.torque))
    return Stage(y, found, acceleration, motor_speed, modal.dot(basis.modes.load, modes.new_velocity), power)


@inner
def _fit(ports: Records, curve: int, inverse: float) -> None:
    """The ports that every machine has are counted apart, so that the compiler can keep them in registers."""
    for i in range(DAMPER_PORTS):
        _fit_port(ports[i], curve, inverse)
    for i in range(DAMPER_PORTS, len(ports)):
        _fit_port(ports[i], curve, inverse)


@inner
def _fit_port(port: Records, curve: int, inverse: float) -> None:
    """Keep what the last stage has found, and draw the curve that the next one moves under."""
    if curve == _LINE:
        port.middle, port.slope = port.end, 2 * inverse * (port.end - port.start)
    elif curve == _PARABOLA:
        half, whole, port.predicted = port.middle - port.start, port.end - port.start, port.end
        port.slope, port.bend = (4 * half - whole) * inverse, 4 * inverse**2 * (whole - 2 * half)
    else:
        port.middle = port.predicted = port.start
        port.slope, port.bend = port.last_slope if curve == _TANGENT else 0.0, 0.0


@inner
def _spread_dampers(world: World, basis: Basis) -> None:
    """Turn the dampers' parabolas into one for each mode."""
    line, modes = world.line, world.modes
    modal.clear(modes.damper_slope)
    modal.clear(modes.damper_bend)
    for i, link in enumerate(line.dampers):
        shape, port = basis.twists[link], world.ports[DAMPER_PORTS + i]
        modal.add(basis, shape, modes.damper_slope, -port.slope)
        modal.add(basis, shape, modes.damper_bend, -port.bend)


@inner
def _set_torques(world: World, run: Run, basis: Basis, h: float) -> None:
    """The torque in every link at the end of the step. An end that is at rest takes whatever reaches it."""
    line, links, ports, last = world.line, world.links, world.ports, len(world.line.inertias)
    modal.spring_torques(line, basis, world.modes, links)
    for i, link in enumerate(line.dampers):
        links[link].new_torque += ports[DAMPER_PORTS + i].end
    if not links[line.clutch].flank:
        links[line.clutch].new_torque = ports[CLUTCH_PORT].end
    links[0].new_torque = ports[MOTOR_PORT].end if run.motor_direction else links[1].new_torque
    load = run.load_direction * resistance(world, run, run.time + h)
    links[last].new_torque = load if run.load_direction else links[last - 1].new_torque


@inner
def accept(world: World, run: Run, basis: Basis, middle: Stage, end: Stage, h: float) -> None:
    """Move on to the end of a step, and book its work and its heat, by Simpson's rule."""
    links, ports, motor, sixth = world.links, world.ports, world.ports[MOTOR_PORT], h * (1 / 6)
    if rarely(run.jam_stage == state.SLOWING):
        _book_jam(world, run, basis)
    motor_turn, load_turn, drag_work, run.drive_half_speed = modal.commit(basis, world.modes)

    work = motor.middle * motor_turn + sixth * (motor.start - motor.middle) * run.motor_speed
    work += sixth * (motor.predicted - motor.middle) * end.motor_speed
    if run.switched_off:
        run.line_heat -= work
    else:
        run.motor_work += work
    rising = world.load_table[run.knot, 2] * h * sixth / 2 * (end.load_speed - run.load_speed)
    run.load_work += run.load_direction * (resistance(world, run, run.time + h / 2) * load_turn + rising)
    run.clutch_heat += sixth * (run.heat_power + 4 * middle.forces.heat + end.forces.heat)
    run.sliding_work += sixth * (run.rubbing_power + 4 * middle.forces.rubbing + end.forces.rubbing)
    run.line_heat += sixth * (run.damping_power + 4 * middle.damping_power + end.damping_power) + drag_work

    run.travel, run.lift, run.slip_speed, run.lift_speed = end.motion
    run.slip_acceleration = end.slip_acceleration
    run.lift_acceleration = (end.forces.axial - spring_force(world.clutch, run.lift)) / world.clutch.moving_mass
    run.motor_speed, run.load_speed = end.motor_speed, end.load_speed
    run.heat_power, run.rubbing_power, run.damping_power = end.forces.heat, end.forces.rubbing, end.damping_power
    run.clutch_torque, run.normal_force = end.forces.torque, end.forces.normal_force
    if rarely(links[world.line.clutch].flank):
        run.clutch_torque = world.clutch.stiffness * modal.twist(basis, world.modes, links, world.line.clutch)
    if not run.switched_off:
        run.peak_motor_torque = max(run.peak_motor_torque, abs(motor.end))
    run.last_step, run.after_event = h if h > 0 else run.last_step, run.stale
    for i in range(len(ports)):
        port = ports[i]
        port.start, port.last_slope, port.last_bend = port.end, port.slope + h * port.bend, port.bend
    if rarely(run.touching and end.forces.normal_force == 0 and world.clutch.kind == state.DETENT):
        for i in (CLUTCH_PORT, AXIAL_PORT):  # The balls have taken off.
            ports[i].last_slope = ports[i].last_bend = 0.0
    for i in range(len(links)):
        links[i].torque = links[i].new_torque


@inner
def _book_jam(world: World, run: Run, basis: Basis) -> None:
    """The jam takes the work of the torques on its node, and that node's kinetic energy."""
    node, into, out = world.line.jam, world.links[world.line.jam], world.links[world.line.jam + 1]
    torque = (into.torque - out.torque + into.new_torque - out.new_torque) / 2
    turn = modal.dot(basis.turns[node], world.modes.shift)
    run.load_work += (torque - world.line.inertias[node] * run.jam_acceleration) * turn
