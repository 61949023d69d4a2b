"""What changes the drive line between steps: a gap that opens or closes, an end that stops or starts, and the clock.

Each event of the first two kinds has an excess, which is positive once it is due. A step may overshoot it by an excess
of 1.
"""

from math import inf

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics import modal, state
from clutchcalc.physics.dynamics.ends import resistance
from clutchcalc.physics.dynamics.hints import rarely
from clutchcalc.physics.dynamics.seats import log
from clutchcalc.physics.dynamics.state import GAP_TRIGGERS, LOAD_TRIGGER, MOTOR_TRIGGER, Basis, Run, World
from clutchcalc.physics.dynamics.step import Stage

MOTOR_HELD, LOAD_HELD, JAM_HELD, FIRST_GAP = range(4)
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
    if run.jam_stage == state.JAMMED:
        return float(end)
    return float(min(end, world.plan.jam_time + (world.plan.stop_time if run.jam_stage == state.SLOWING else 0.0)))


@inner
def share_in_time(world: World, run: Run, basis: Basis, h: float, end: Stage, fine: bool) -> float:
    """The share of a trial step that would end just past its first event, or 1 if it overshoots none by much.

    A step that is already `fine` may overshoot an end's event that was due at its start, so that an end which
    chatters between rest and motion cannot stall the run.
    """
    line, links, triggers, plan = world.line, world.links, world.triggers, world.plan
    motor, load, last = triggers[MOTOR_TRIGGER], triggers[LOAD_TRIGGER], len(line.inertias) - 1
    motor.new_excess = load.new_excess = -1.0
    if rarely(run.switched_off):
        motor.new_excess = _end_excess(
            world, run.motor_direction, end.motor_speed, links[0].new_torque, plan.brake_torque
        )
    if line.jam != last or run.jam_stage == state.TURNING:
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
    if run.phase and run.off_time == inf:
        run.off_time = run.time + plan.switch_off_delay
    if rarely(not run.switched_off and run.time >= run.off_time):
        log(clutch, run, state.SWITCH_OFF)
        run.switched_off, run.motor_direction, run.stale = True, 1 if run.motor_speed >= 0 else -1, True
    _update_jam(world, run, basis)

    key = int(run.motor_direction == 0) << MOTOR_HELD | int(run.load_direction == 0) << LOAD_HELD
    key |= int(run.jam_stage != state.TURNING) << JAM_HELD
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
        run.jam_stage, run.jam_acceleration = state.SLOWING, -speed / plan.stop_time if plan.stop_time else 0.0
    if rarely(run.jam_stage == state.SLOWING and run.time >= plan.jam_time + plan.stop_time):
        if node == last and (run.load_direction and (run.jam_acceleration or run.load_speed)):
            log(world.clutch, run, state.LOAD_STOP)
        run.jam_stage, run.jam_acceleration = state.JAMMED, 0.0
        run.key = -1  # The change of modes sets its speed to exactly zero.
    if run.jam_stage != state.TURNING:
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
    if run.motor_direction == 0:
        run.line_heat += _halt(world, 0)
    if run.load_direction == 0:
        run.load_work += _halt(world, last)
    if run.jam_stage == state.JAMMED:
        run.load_work += _halt(world, line.jam)
    run.key, run.entering, run.stale = key, True, True
    run.work += _SWITCH_WORK


@inner
def _halt(world: World, node: int) -> float:
    energy = world.line.inertias[node] * world.links[node].speed ** 2 / 2
    world.links[node].speed = 0.0
    return float(energy)
