"""What changes the drive line between steps: a gap that opens or closes, an end that stops or starts, and the clock.

Each event of the first two kinds has an excess, which is positive once it is due. A step may overshoot it by an excess
of 1.
"""

from math import inf

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics import modal, slipping, state
from clutchcalc.physics.dynamics.ends import resistance
from clutchcalc.physics.dynamics.hints import rarely
from clutchcalc.physics.dynamics.seats import log
from clutchcalc.physics.dynamics.state import (
    GAP_TRIGGERS,
    JAM_TRIGGER,
    LOAD_TRIGGER,
    MOTOR_TRIGGER,
    RELAY_TRIGGER,
    SLIP_TRIGGER,
    Basis,
    Run,
    World,
)
from clutchcalc.physics.dynamics.step import Stage

MOTOR_HELD, LOAD_HELD, JAM_HELD, CLUTCH_HELD, FIRST_GAP = range(5)
"""The bits of a run's `key`."""
_SPEED_OVERSHOOT, _TORQUE_OVERSHOOT = 5e-5, 2e-3
"""As shares of the machine's speed and torque."""
_NOISE = 1e-6
_SWITCH_WORK = 10


@inner
def next_fixed_time(world: World, run: Run) -> float:
    end = run.end_time if run.switched_off else min(run.end_time, run.off_time)
    if run.knot + 1 < len(world.load_table):
        end = min(end, world.load_table[run.knot + 1, 0])
    jam = world.plan.jam_time + (world.plan.stop_time if run.jam_stage != state.TURNING else 0.0)
    return float(min(end, jam) if jam > run.time or run.jam_stage == state.TURNING else end)


@inner
def share_in_time(world: World, run: Run, basis: Basis, h: float, end: Stage, fine: bool) -> float:
    """The share of a trial step that would end just past its first event, or 1 if it overshoots none by much.

    A step that is already `fine` may overshoot an end's event that was due at its start, so that an end which
    chatters between rest and motion cannot stall the run.
    """
    line, links, triggers, plan = world.line, world.links, world.triggers, world.plan
    motor, load, last = triggers[MOTOR_TRIGGER], triggers[LOAD_TRIGGER], len(line.inertias) - 1
    for i in range(GAP_TRIGGERS):
        triggers[i].new_excess = -1.0
    if rarely(run.jam_stage == state.SLOWING or run.jam_stage == state.LAGGING):
        triggers[JAM_TRIGGER].new_excess = _jam_excess(world, run, basis, h)
    if rarely(world.clutch.kind == state.SLIPPING and world.clutch.trip_torque < inf and not run.latched):
        triggers[SLIP_TRIGGER].new_excess = _slip_excess(world, run, basis, end)
    if rarely(plan.switch_off_torque < inf and run.off_time == inf):
        torque = abs(world.ports[state.MOTOR_PORT].end)
        triggers[RELAY_TRIGGER].new_excess = (torque / plan.switch_off_torque - 1) / _TORQUE_OVERSHOOT
    if rarely(run.switched_off):
        motor.new_excess = _end_excess(
            world, run.motor_direction, end.motor_speed, links[0].new_torque, plan.brake_torque
        )
    if line.jam != last or run.jam_stage < state.SLOWING:
        limit = resistance(world, run, run.time + h)
        load.new_excess = _end_excess(world, run.load_direction, end.load_speed, links[last].new_torque, limit)
    for i, gap in enumerate(line.gaps):
        link, shape, slack = links[gap], basis.twists[gap], line.slack[gap]
        twist = link.twist + modal.dot(shape, world.modes.position) + modal.dot(shape, world.modes.shift)
        past = slack - link.flank * twist if link.flank else abs(twist) - slack
        triggers[GAP_TRIGGERS + i].new_excess = past * line.stiffness[gap] / (_TORQUE_OVERSHOOT * plan.torque_scale)
    share = 1.0
    for i in range(len(triggers)):
        before, after = triggers[i].excess, triggers[i].new_excess
        if after > 1 and before < -_NOISE:
            share = min(share, (0.5 - before) / (after - before), 0.9)
        elif after > 1 and not (fine and i < GAP_TRIGGERS):
            share = min(share, 0.05)
    return share


@inner
def _end_excess(world: World, direction: int, speed: float, torque: float, limit: float) -> float:
    """Of the load or the braked motor: how far it has turned back, or at rest how far its friction is overcome."""
    if direction:
        return -direction * speed / (_SPEED_OVERSHOOT * world.plan.speed_scale)
    return (abs(torque) - limit) / (_TORQUE_OVERSHOOT * world.plan.torque_scale)


@inner
def _ramp_speed(world: World, run: Run, time: float) -> float:
    """The most that the jam lets its node turn at."""
    return float(max(run.jam_speed + run.jam_acceleration * (time - world.plan.jam_time), 0.0))


@inner
def _jam_excess(world: World, run: Run, basis: Basis, h: float) -> float:
    """How hard the jam would have to pull to keep its node on the ramp, or how far a lagging node has caught up."""
    node, links, plan = world.line.jam, world.links, world.plan
    if run.jam_stage == state.LAGGING:
        ahead = modal.dot(basis.turns[node], world.modes.new_velocity) - _ramp_speed(world, run, run.time + h)
        return float(ahead / (_SPEED_OVERSHOOT * plan.speed_scale))
    pull = world.line.inertias[node] * run.jam_acceleration - links[node].new_torque + links[node + 1].new_torque
    return float(pull / (_TORQUE_OVERSHOOT * plan.torque_scale) - 1)


@inner
def _slip_excess(world: World, run: Run, basis: Basis, end: Stage) -> float:
    clutch, link = world.clutch, world.line.clutch
    twist = modal.twist(basis, world.modes, world.links, link) + end.motion.travel - run.travel
    excess = _end_excess(world, run.side, end.motion.slip_speed, clutch.stiffness * twist, clutch.trip_torque)
    if run.side and clutch.parting_angle < inf:
        return max(excess, slipping.past_parting(clutch, run, end.motion.travel) / _TORQUE_OVERSHOOT)
    return excess


@inner
def note_excesses(world: World) -> None:
    for i in range(len(world.triggers)):
        world.triggers[i].excess = world.triggers[i].new_excess


@inner
def update(world: World, run: Run, basis: Basis) -> None:
    """Act on every event that is due after an accepted step."""
    line, links, triggers, plan, clutch = world.line, world.links, world.triggers, world.plan, world.clutch
    while run.knot + 1 < len(world.load_table) and world.load_table[run.knot + 1, 0] <= run.time:
        run.knot, run.stale = run.knot + 1, True
    if rarely(triggers[MOTOR_TRIGGER].excess > _NOISE):
        _note_standstill(world, run)
        run.motor_direction = _turned(run.motor_direction, -links[1].torque, plan.brake_torque)
        run.stale = True
    if rarely(triggers[LOAD_TRIGGER].excess > _NOISE):
        direction = _turned(run.load_direction, links[len(line.inertias) - 1].torque, resistance(world, run, run.time))
        if run.load_direction:
            log(clutch, run, state.LOAD_STOP)
        if direction:
            log(clutch, run, state.LOAD_RESTART)
        run.load_direction, run.stale = direction, True
    if rarely(triggers[SLIP_TRIGGER].excess > _NOISE):
        slipping.switch(clutch, run)
    tripped = triggers[RELAY_TRIGGER].excess > 0 if plan.switch_off_torque < inf else run.phase > 0
    if tripped and run.off_time == inf:
        run.off_time = run.time + plan.switch_off_delay
    if rarely(not run.switched_off and run.time >= run.off_time):
        log(clutch, run, state.SWITCH_OFF)
        run.switched_off, run.motor_direction, run.stale = True, 1 if run.motor_speed >= 0 else -1, True
    _update_jam(world, run, basis)

    key = int(run.motor_direction == 0) << MOTOR_HELD | int(run.load_direction == 0) << LOAD_HELD
    key |= int(run.jam_stage >= state.SLOWING) << JAM_HELD | int(slipping.holds(clutch, run)) << CLUTCH_HELD
    for i, gap in enumerate(line.gaps):
        key |= int((links[gap].flank == 0) != (triggers[GAP_TRIGGERS + i].excess > _NOISE)) << FIRST_GAP + i
    if rarely(key != run.key):
        _change_modes(world, run, basis, key)


@inner
def _turned(direction: int, torque: float, limit: float) -> int:
    """The new direction of an end that has come to rest or is overcome, under the torque that drives it forward."""
    if direction == 0:
        return 1 if torque > 0 else -1
    return -direction if limit == 0 or -direction * torque > limit else 0


@inner
def _note_standstill(world: World, run: Run) -> None:
    if run.standstill_time == inf:
        log(world.clutch, run, state.STANDSTILL)
        run.standstill_time, run.end_time = run.time, min(run.end_time, run.time + world.plan.settling_time)


@inner
def _update_jam(world: World, run: Run, basis: Basis) -> None:
    """Begin or end the jam's stop. The jam alone then moves its node, even if that is the motor or the load."""
    plan, node, last = world.plan, world.line.jam, len(world.line.inertias) - 1
    if rarely(run.jam_stage == state.TURNING and run.time >= plan.jam_time):
        speed = modal.dot(basis.turns[node], world.modes.velocity)
        run.jam_stage, run.jam_speed = state.SLOWING, max(speed, 0.0)
        run.jam_acceleration = -run.jam_speed / plan.stop_time if plan.stop_time else 0.0
    elif rarely(run.jam_stage == state.LAGGING):
        at_rest = run.time >= plan.jam_time + plan.stop_time and world.triggers[JAM_TRIGGER].excess > -_NOISE
        if at_rest or world.triggers[JAM_TRIGGER].excess > _NOISE:
            run.jam_stage = state.SLOWING
    elif rarely(world.triggers[JAM_TRIGGER].excess > _NOISE and run.time < plan.jam_time + plan.stop_time):
        run.jam_stage = state.LAGGING
    if rarely(run.jam_stage == state.SLOWING and run.time >= plan.jam_time + plan.stop_time):
        if node == last and run.load_direction and (run.jam_acceleration or run.load_speed):
            log(world.clutch, run, state.LOAD_STOP)
        run.jam_stage, run.jam_speed, run.jam_acceleration = state.JAMMED, 0.0, 0.0
        run.key = -1  # The change of modes sets its speed to exactly zero.
    if run.jam_stage >= state.SLOWING:
        if node == last:
            run.load_direction = run.load_direction or 1
        elif node == 0:
            run.motor_direction = run.motor_direction or 1
            if run.switched_off and run.jam_stage == state.JAMMED:
                _note_standstill(world, run)


@inner
def _change_modes(world: World, run: Run, basis: Basis, key: int) -> None:
    """Leave the present modes. What kinetic energy an end or the jam still has as it stops is taken from it."""
    line, last = world.line, len(world.line.inertias) - 1
    modal.leave(line, basis, world.modes, world.links)
    for i, gap in enumerate(line.gaps):
        link = world.links[gap]
        if key >> FIRST_GAP + i & 1:
            link.flank = 0.0
        elif link.flank == 0:
            link.flank = 1.0 if link.twist > 0 else -1.0
    if world.clutch.kind == state.SLIPPING:
        link, holds = world.links[line.clutch], key >> CLUTCH_HELD & 1
        if holds and not link.flank:
            link.twist = run.clutch_torque / world.clutch.stiffness
        link.flank = holds
    if run.motor_direction == 0:
        run.line_heat += _set_speed(world, 0, 0.0)
    if run.load_direction == 0:
        run.load_work += _set_speed(world, last, 0.0)
    if run.jam_stage >= state.SLOWING:
        run.load_work += _set_speed(world, line.jam, _ramp_speed(world, run, run.time))
    run.key, run.entering, run.stale = key, True, True
    run.work += _SWITCH_WORK


@inner
def _set_speed(world: World, node: int, speed: float) -> float:
    """Gives the energy that this takes from the node."""
    energy = world.line.inertias[node] * (world.links[node].speed ** 2 - speed**2) / 2
    world.links[node].speed = speed
    return float(energy)
