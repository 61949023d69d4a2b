"""What changes the drive line between steps: the clock, and the triggers.

A trigger is a gap that opens or closes, an end that stops or starts, a jam that loses or catches its node, a clutch
that slips or sticks, or a motor's torque that passes its monitor's. Each has an excess, which is positive once it is
due. A step may overshoot it by an excess of 1.
"""

from math import inf

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics import jam, loads, modal, slipping, state
from clutchcalc.physics.dynamics.clutch_state import SLIPPING
from clutchcalc.physics.dynamics.hints import rarely
from clutchcalc.physics.dynamics.line_state import (
    CLUTCH_HELD,
    END_TRIGGERS,
    FIRST_END,
    JAM_HELD,
    JAM_TRIGGER,
    MOTOR_PORT,
    RELAY_TRIGGER,
    SLIP_TRIGGER,
    Basis,
)
from clutchcalc.physics.dynamics.seats import log
from clutchcalc.physics.dynamics.state import NOISE, SPEED_OVERSHOOT, TORQUE_OVERSHOOT, Run, World
from clutchcalc.physics.dynamics.step import Stage

_SWITCH_WORK = 10


@inner
def next_fixed_time(world: World, run: Run) -> float:
    end = run.end_time if run.motor.switched_off else min(run.end_time, run.motor.off_time)
    if run.load.knot + 1 < len(world.load_table):
        end = min(end, world.load_table[run.load.knot + 1, 0])
    if run.jam.stage == state.TURNING:
        return min(end, world.plan.jam_time)
    stop = world.plan.jam_time + world.plan.stop_time
    return min(end, stop) if stop > run.time else end


@inner
def share_in_time(world: World, run: Run, basis: Basis, h: float, stage: Stage, fine: bool) -> float:
    """The share of a trial step that would end just past its first event, or 1 if it overshoots none by much.

    A step that is already `fine` may overshoot an event other than a gap's that was due at its start, so that an end
    which chatters between rest and motion cannot stall the run.
    """
    line, triggers, plan, clutch = world.line, world.triggers, world.plan, world.clutch
    for i in range(END_TRIGGERS):
        triggers[i].new_excess = -1.0
    if rarely(jam.may_change(world, run)):
        triggers[JAM_TRIGGER].new_excess = jam.excess(world, run, basis, h)
    if rarely(clutch.kind == SLIPPING and clutch.trip_torque < inf and not run.clutch.latched):
        triggers[SLIP_TRIGGER].new_excess = _slip_excess(world, run, basis, stage)
    if rarely(plan.switch_off_torque < inf and run.motor.off_time == inf):
        torque = abs(world.ports[MOTOR_PORT].end)
        triggers[RELAY_TRIGGER].new_excess = (torque / plan.switch_off_torque - 1) / TORQUE_OVERSHOOT
    for i in range(len(world.ends)):
        end, excess = world.ends[i], -1.0
        if end.rubs and not (end.node == line.jam and jam.holds(run)):
            if end.direction:
                speed = modal.dot(basis.turns[end.node], world.modes.new_velocity)
                excess = _turned_back(world, end.direction, speed)
            else:
                excess = _overcome(world, end.holding, loads.friction(world, run, i, run.time + h))
        triggers[END_TRIGGERS + i].new_excess = excess
    first_gap = END_TRIGGERS + len(world.ends)
    for i, gap in enumerate(line.gaps):
        twist = modal.twist(basis, world.modes, world.links, gap) + modal.dot(basis.twists[gap], world.modes.shift)
        flank, slack = world.links[gap].flank, line.slack[gap]
        past = slack - flank * twist if flank else twist if gap == line.obstacle else abs(twist) - slack
        triggers[first_gap + i].new_excess = past * line.stiffness[gap] / (TORQUE_OVERSHOOT * plan.torque_scale)
    share = 1.0
    for i in range(len(triggers)):
        before, after = triggers[i].excess, triggers[i].new_excess
        if rarely(after > 1):
            if before < -NOISE:
                share = min(share, (0.5 - before) / (after - before), 0.9)
            elif not (fine and i < first_gap):
                share = min(share, 0.05)
    return share


@inner
def _turned_back(world: World, direction: int, speed: float) -> float:
    return -direction * speed / (SPEED_OVERSHOOT * world.plan.speed_scale)


@inner
def _overcome(world: World, torque: float, friction: float) -> float:
    return (abs(torque) - friction) / (TORQUE_OVERSHOOT * world.plan.torque_scale)


@inner
def _slip_excess(world: World, run: Run, basis: Basis, stage: Stage) -> float:
    clutch, travel = world.clutch, stage.motion.travel
    if run.clutch.side:
        parting = slipping.past_parting(clutch, run, travel) / TORQUE_OVERSHOOT
        return max(_turned_back(world, run.clutch.side, stage.motion.slip_speed), parting)
    twist = modal.twist(basis, world.modes, world.links, world.line.clutch) + travel - run.clutch.travel
    return _overcome(world, clutch.slip.stiffness * twist, clutch.trip_torque)


@inner
def note_excesses(world: World) -> None:
    for i in range(len(world.triggers)):
        world.triggers[i].excess = world.triggers[i].new_excess


@inner
def update(world: World, run: Run, basis: Basis) -> None:
    """Act on every event that is due after an accepted step."""
    triggers, ends = world.triggers, world.ends
    while run.load.knot + 1 < len(world.load_table) and world.load_table[run.load.knot + 1, 0] <= run.time:
        run.load.knot, run.stale = run.load.knot + 1, True
    for i in range(len(ends)):
        if rarely(triggers[END_TRIGGERS + i].excess > NOISE):
            _stop_or_start(world, run, i)
    if rarely(triggers[SLIP_TRIGGER].excess > NOISE):
        slipping.switch(world.clutch, run)
    jam.update(world, run, basis)
    _switch_off(world, run)

    key = int(jam.holds(run)) << JAM_HELD | int(slipping.holds(world.clutch, run)) << CLUTCH_HELD
    for i in range(len(ends)):
        key |= int(ends[i].direction == 0) << FIRST_END + i
    for i, gap in enumerate(world.line.gaps):
        is_open = (world.links[gap].flank == 0) != (triggers[END_TRIGGERS + len(ends) + i].excess > NOISE)
        key |= int(is_open) << FIRST_END + len(ends) + i
    if rarely(key != run.key):
        _change_modes(world, run, basis, key)


@inner
def _stop_or_start(world: World, run: Run, index: int) -> None:
    """An end has come to rest, and stays there unless it is driven back; or its friction is overcome."""
    end, friction = world.ends[index], loads.friction(world, run, index, run.time)
    direction = 1 if end.holding > 0 else -1
    if end.direction:
        backwards = -end.direction * loads.net_torque(world, end.node) - friction
        direction = -end.direction if friction == 0 or backwards > friction else 0
    if index == 0:
        _note_standstill(world, run)
    else:
        if end.direction:
            log(world.clutch, run, state.LOAD_STOP)
        if direction:
            log(world.clutch, run, state.LOAD_RESTART)
    end.direction, run.stale = direction, True


@inner
def _switch_off(world: World, run: Run) -> None:
    motor, end = run.motor, world.ends[0]
    if motor.off_time == inf:
        watches = world.plan.switch_off_torque < inf
        if world.triggers[RELAY_TRIGGER].excess > 0 if watches else run.phase > 0:
            motor.off_time = run.time + world.plan.switch_off_delay
    if rarely(not motor.switched_off and run.time >= motor.off_time):
        log(world.clutch, run, state.SWITCH_OFF)
        if not end.rubs:
            end.direction = 1 if motor.speed >= 0 else -1
        motor.switched_off = end.rubs = run.stale = True
    if rarely(end.direction == 0 or (world.line.jam == 0 and run.jam.stage == state.JAMMED)):
        _note_standstill(world, run)


@inner
def _note_standstill(world: World, run: Run) -> None:
    if run.motor.switched_off and run.motor.standstill_time == inf:
        log(world.clutch, run, state.STANDSTILL)
        run.motor.standstill_time, run.end_time = run.time, min(run.end_time, run.time + world.plan.settling_time)


@inner
def _change_modes(world: World, run: Run, basis: Basis, key: int) -> None:
    """Leave the present modes. What kinetic energy an end or the jam still has as it stops is taken from it."""
    line, ends, ledger = world.line, world.ends, run.ledger
    modal.leave(basis, world.modes, world.links, world.speeds)
    for i, gap in enumerate(line.gaps):
        link = world.links[gap]
        if key >> FIRST_END + len(ends) + i & 1:
            link.flank = 0.0
        elif link.flank == 0:
            link.flank = 1.0 if link.twist > 0 else -1.0
    if world.clutch.kind == SLIPPING:
        link, holds = world.links[line.clutch], key >> CLUTCH_HELD & 1
        if holds and not link.flank:
            link.twist = run.clutch.torque / world.clutch.slip.stiffness
        link.flank = holds
    for i in range(len(ends)):
        if ends[i].direction == 0:
            ledger.load_work += _set_speed(world, ends[i].node, 0.0)
    if jam.holds(run):
        ledger.load_work += _set_speed(world, line.jam, jam.ramp_speed(world, run, run.time))
    run.key, run.entering, run.stale = key, True, True
    run.work += _SWITCH_WORK


@inner
def _set_speed(world: World, node: int, speed: float) -> float:
    """Gives the energy that this takes from the node."""
    energy = world.line.inertias[node] * (world.speeds[node] ** 2 - speed**2) / 2
    world.speeds[node] = speed
    return float(energy)
