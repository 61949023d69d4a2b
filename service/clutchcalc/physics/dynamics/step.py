"""One step. The linear part of the machine moves exactly, under forces that are parabolas in time.

Those forces are the ports: the clutch's torque, what is not linear of the axial force, the motor's torque, each
coupling's damper and each load's ripple. They are found as in a Runge-Kutta method of Nyström's kind, at three stages:

    the middle, under the forces' tangents from the last step
    a first guess at the end, under the line through the start and the middle
    the end, under the parabola through those three
"""

from typing import NamedTuple

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics import clutches, jam, loads, modal, state
from clutchcalc.physics.dynamics.bank import Tables
from clutchcalc.physics.dynamics.clutch_state import (
    DETENT,
    Anchor,
    Clutch,
    Forces,
    Motion,
)
from clutchcalc.physics.dynamics.contact import spring_force
from clutchcalc.physics.dynamics.hints import rarely
from clutchcalc.physics.dynamics.line_state import (
    AXIAL_PORT,
    CLUTCH_PORT,
    LINK_PORTS,
    MOTOR_PORT,
    TOP_UPS,
    Basis,
    Port,
)
from clutchcalc.physics.dynamics.motor import advance_fluxes, motor_torque
from clutchcalc.physics.dynamics.oscillator import moved
from clutchcalc.physics.dynamics.records import Records
from clutchcalc.physics.dynamics.state import Run, World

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
    return max(clutch.spring.rate, 0.0)


@inner
def begin(world: World, run: Run, basis: Basis) -> None:
    """Set each mode's force at the start of a step."""
    modes, ports = world.modes, world.ports
    if rarely(basis.top_up_step > 0):
        modal.clear(modes.drag)
        for row in range(TOP_UPS * run.clutch.engaged):
            modal.add(basis, basis.top_ups[row], modes.drag, modal.dot(basis.top_ups[row], modes.velocity))
    load = loads.sense(world, 0) * loads.size(world, run, 0, run.time)
    modal.set_forces(basis, modes, ports[CLUTCH_PORT].start, ports[MOTOR_PORT].start, load, run.jam.acceleration)
    for i in range(1, len(world.loads)):
        modal.add(basis, basis.twists[world.loads[i].link], modes.force, -loads.sense(world, i) * world.loads[i].torque)
    for i in range(LINK_PORTS, len(ports)):
        modal.add(basis, basis.twists[ports[i].link], modes.force, -ports[i].start)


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
    clutch, modes, ports = world.clutch, world.modes, world.ports
    torque, axial, motor, mobility = ports[CLUTCH_PORT], ports[AXIAL_PORT], ports[MOTOR_PORT], basis.clutch_mobility
    if rarely(len(ports) > LINK_PORTS):
        _spread_ports(world, basis)
    load_slope = loads.sense(world, 0) * world.load_table[run.load.knot, 2]
    forcing = modal.Forcing(torque.slope, torque.bend, motor.slope, motor.bend, load_slope)
    turn, slip, acceleration, motor_speed, power = modal.respond(basis, tables.line[row], modes, forcing, time)
    for i in range(LINK_PORTS, len(ports)):
        power += _find_link_port(world, basis, ports[i])

    slope, bend = axial.slope * (1 / clutch.moving_mass), axial.bend * (1 / clutch.moving_mass)
    rise, lift_speed = moved(tables.lift[row], run.clutch.lift_speed, run.clutch.lift_acceleration, slope, bend)
    y = Motion(run.clutch.travel + clutch.arm * turn, run.clutch.lift + rise, clutch.arm * slip, lift_speed)
    assumed = torque.start + time * (torque.slope + time * torque.bend / 2)
    found = clutches.forces(clutch, world.track, run, anchor, y, assumed + acceleration / mobility, mobility)
    torque.end = found.torque
    axial.end = found.axial - spring_force(clutch, y.lift) + linear_rate(clutch) * y.lift
    if rarely(world.motor.kind == state.CIRCUIT):
        advance_fluxes(world, run, time, modal.dot(basis.modes.motor, modes.shift), motor_speed)
    motor.end = motor_torque(world, run, run.time + time, motor_speed)
    acceleration = clutch.arm * (acceleration + mobility * (assumed - found.torque))
    return Stage(y, found, acceleration, motor_speed, modal.dot(basis.modes.load, modes.new_velocity), power)


@inner
def _fit(ports: Records[Port], curve: int, inverse: float) -> None:
    """The ports that every machine has are counted apart, so that the compiler can keep them in registers."""
    for i in range(LINK_PORTS):
        _fit_port(ports[i], curve, inverse)
    for i in range(LINK_PORTS, len(ports)):
        _fit_port(ports[i], curve, inverse)


@inner
def _fit_port(port: Port, curve: int, inverse: float) -> None:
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
def _spread_ports(world: World, basis: Basis) -> None:
    """Turn the parabolas of the links' ports into one for each mode."""
    modes = world.modes
    modal.clear(modes.port_slope)
    modal.clear(modes.port_bend)
    for i in range(LINK_PORTS, len(world.ports)):
        port = world.ports[i]
        modal.add(basis, basis.twists[port.link], modes.port_slope, -port.slope)
        modal.add(basis, basis.twists[port.link], modes.port_bend, -port.bend)


@inner
def _find_link_port(world: World, basis: Basis, port: Port) -> float:
    """Set the `end` of a damper or a ripple from the trial state, and give the power that it turns into heat."""
    link, modes = port.link, world.modes
    if world.line.damping[link]:
        winding = modal.dot(basis.twists[link], modes.new_velocity)
        port.end = abs(world.links[link].flank) * world.line.damping[link] * winding
        return float(port.end * winding)
    angle = modal.twist(basis, modes, world.links, link) + modal.dot(basis.twists[link], modes.shift)
    port.end = loads.ripple(world, link, angle)
    return 0.0


@inner
def _set_torques(world: World, run: Run, basis: Basis, h: float) -> None:
    """The torque in every link at the end of the step."""
    line, links, ports = world.line, world.links, world.ports
    modal.spring_torques(line, basis, world.modes, links)
    links[0].new_torque = ports[MOTOR_PORT].end
    if not links[line.clutch].flank:
        links[line.clutch].new_torque = ports[CLUTCH_PORT].end
    for i in range(len(world.loads)):
        links[world.loads[i].link].new_torque = loads.sense(world, i) * loads.size(world, run, i, run.time + h)
    for i in range(LINK_PORTS, len(ports)):
        links[ports[i].link].new_torque += ports[i].end
    for i in range(len(world.ends)):
        if world.ends[i].direction == 0:
            loads.share_holding(world, run, i, run.time + h)


@inner
def accept(world: World, run: Run, basis: Basis, middle: Stage, end: Stage, h: float) -> None:
    """Move on to the end of a step, and book its work and its heat, by Simpson's rule."""
    links, ports, motor, sixth = world.links, world.ports, world.ports[MOTOR_PORT], h * (1 / 6)
    if rarely(run.jam.stage == state.SLOWING):
        jam.book(world, run, basis)
    if rarely(len(world.loads) > 1 or world.loads[0].overhauls):
        loads.book_branches_and_falls(world, run, basis)
    if rarely(len(world.ripples)):
        _book_ripples(world, run, basis, h)
    if rarely(world.motor.kind == state.CIRCUIT):
        for i in range(len(run.motor.fluxes)):
            run.motor.fluxes[i] = run.motor.new_fluxes[i]
    motor_turn, load_turn, drag_work, run.clutch.drive_half_speed = modal.commit(basis, world.modes)

    work = _work(motor, motor_turn, run.motor.speed, end.motor_speed, h)
    if run.motor.switched_off:
        run.ledger.line_heat -= work
    else:
        run.ledger.motor_work += work
    rising = world.load_table[run.load.knot, 2] * h * sixth / 2 * (end.load_speed - run.load.speed)
    run.ledger.load_work += loads.sense(world, 0) * (loads.size(world, run, 0, run.time + h / 2) * load_turn + rising)
    run.ledger.clutch_heat += sixth * (run.ledger.heat_power + 4 * middle.forces.heat + end.forces.heat)
    run.ledger.sliding_work += sixth * (run.ledger.rubbing_power + 4 * middle.forces.rubbing + end.forces.rubbing)
    run.ledger.line_heat += (
        sixth * (run.ledger.damping_power + 4 * middle.damping_power + end.damping_power) + drag_work
    )

    run.clutch.travel, run.clutch.lift, run.clutch.slip_speed, run.clutch.lift_speed = end.motion
    run.clutch.slip_acceleration = end.slip_acceleration
    run.clutch.lift_acceleration = (
        end.forces.axial - spring_force(world.clutch, run.clutch.lift)
    ) / world.clutch.moving_mass
    run.motor.speed, run.load.speed = end.motor_speed, end.load_speed
    run.ledger.heat_power, run.ledger.rubbing_power, run.ledger.damping_power = (
        end.forces.heat,
        end.forces.rubbing,
        end.damping_power,
    )
    run.clutch.torque, run.clutch.normal_force = end.forces.torque, end.forces.normal_force
    if rarely(links[world.line.clutch].flank):
        run.clutch.torque = world.clutch.slip.stiffness * modal.twist(basis, world.modes, links, world.line.clutch)
    if not run.motor.switched_off:
        run.log.peak_motor_torque = max(run.log.peak_motor_torque, abs(motor.end))
    run.stepping.last_step, run.stepping.after_event = h if h > 0 else run.stepping.last_step, run.stale
    for i in range(len(ports)):
        port = ports[i]
        port.start, port.last_slope, port.last_bend = port.end, port.slope + h * port.bend, port.bend
    if rarely(run.clutch.touching and end.forces.normal_force == 0 and world.clutch.kind == DETENT):
        for i in (CLUTCH_PORT, AXIAL_PORT):  # The balls have taken off.
            ports[i].last_slope = ports[i].last_bend = 0.0
    for i in range(len(links)):
        links[i].torque = links[i].new_torque


@inner
def _work(port: Port, turn: float, first_speed: float, last_speed: float, h: float) -> float:
    """Of the parabola that a port has acted with."""
    ends = (port.start - port.middle) * first_speed + (port.predicted - port.middle) * last_speed
    return port.middle * turn + h * (1 / 6) * ends


@inner
def _book_ripples(world: World, run: Run, basis: Basis, h: float) -> None:
    modes = world.modes
    for i in range(LINK_PORTS, len(world.ports)):
        port = world.ports[i]
        if not world.line.damping[port.link]:
            shape = basis.twists[port.link]
            speeds = modal.dot(shape, modes.velocity), modal.dot(shape, modes.new_velocity)
            run.ledger.load_work += _work(port, modal.dot(shape, modes.shift), speeds[0], speeds[1], h)
