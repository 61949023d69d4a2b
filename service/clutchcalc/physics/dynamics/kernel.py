"""The compiled loop. All that it remembers is in its arguments, so a run is the same wherever it is paused."""

from math import inf

from clutchcalc.physics.compiled import inner, outer, pasted
from clutchcalc.physics.dynamics import clutches, events, modal, recorder, state, step, step_control
from clutchcalc.physics.dynamics.bank import Bank, Tables, rows_for, slot_of
from clutchcalc.physics.dynamics.clutch_state import (
    Anchor,
)
from clutchcalc.physics.dynamics.hints import rarely
from clutchcalc.physics.dynamics.line_state import (
    LINK_PORTS,
    Basis,
)
from clutchcalc.physics.dynamics.oscillator import LADDER, rung_below
from clutchcalc.physics.dynamics.records import Records
from clutchcalc.physics.dynamics.state import Run, World

CRUSHING_DEPTH = 0.2
"""A penetration of this share of the ball's radius ends the run: the contact law means nothing by then."""
LONGEST_STEP = 0.01
SHORTEST_CAP, CAP_SHARE = 1e-4, 0.004
"""A step is at most this share of the time so far, or this long, so that the series of any run shows its swings."""
_STEPS_IN_STOP = 64
_OLDEST_SAMPLE_STEP = 8

PAUSED, NEEDS_MODES, NEEDS_ROOM = range(3)


@outer
def advance(world: World, bank: Bank, runs: Records[Run], work: int) -> int:
    """Step the run in `runs[0]` until it ends or its total work reaches `work`. A unit of work is about one step.

    It returns early for the modes of a `key` that the bank lacks, and for room in the series.
    """
    run = runs[0]
    while run.status == state.RUNNING and run.work < work:
        slot = slot_of(bank, run.key)
        if slot < 0:
            return NEEDS_MODES
        banked = bank.states[slot]
        arrays = bank.modes[slot], bank.turns[slot], bank.twists[slot], bank.top_ups[slot]
        basis = Basis(*arrays, banked.clutch_mobility, banked.top_up_step, banked.damped)
        tables = Tables(bank.tables.times[slot], bank.tables.line[slot], bank.tables.lift[slot])
        while run.status == state.RUNNING and run.work < work and run.key == banked.key:
            if run.log.row_count == len(world.rows) > state.SERIES_ROWS:
                return NEEDS_ROOM
            _try_step(world, run, basis, tables)
    return PAUSED


@pasted
def _try_step(world: World, run: Run, basis: Basis, tables: Tables) -> None:
    """After an event the step has no length, and only brings the forces up to date."""
    clutch = world.clutch
    if rarely(run.entering):
        modal.enter(world.line, basis, world.modes, world.links, world.speeds)
        run.entering = False
    step.begin(world, run, basis)
    wanted = run.stepping.contact_step if run.clutch.touching else run.stepping.flight_step
    h, anchor, steady, fine = _choose_step(world, run, basis, wanted)
    end_time = events.next_fixed_time(world, run)
    arrives = run.time + h >= end_time
    limited = h < wanted or arrives
    rung = rung_below(h)
    h = 0.0 if run.stale else end_time - run.time if arrives else LADDER[rung]
    rows = rows_for(tables, basis, step.linear_rate(clutch) / clutch.moving_mass, h, rung)
    run.work += 1 + len(world.modes) // 6 + len(world.modes) ** 2 // 1200

    middle, end = step.take(world, run, basis, tables, rows, anchor, h, steady)
    share = events.share_in_time(world, run, basis, h, end, fine)
    if not run.stale:
        error = step_control.error_of(world, run, basis, middle, end, h, steady)
        run.stepping.event_step = share * h if share < 1 and error <= 1 else inf
        lands = end.forces.normal_force > 0 or end.motion.lift > clutch.seats.stop
        step_control.resize(run, h, wanted, error, limited, lands)
        if rarely(not error <= 1 or (share < 1 and h > LADDER[-1] * 1e3)):
            return

    step.accept(world, run, basis, middle, end, h)
    events.note_excesses(world)
    if rarely(run.stale):
        run.stale, run.stepping.sample_due = False, run.time
        if run.steps == 0:
            recorder.record(world, run, end.forces)
            run.steps = 1
        return
    before, run.time = run.time, end_time if arrives else run.time + h
    if run.time > before:
        recorder.record(world, run, end.forces)
    run.steps += 1
    touched = run.clutch.touching
    if rarely(clutches.after_step(clutch, world.track, run, anchor, end.forces)):
        _lock_halves(world, run, basis)
    if touched and not run.clutch.touching:
        run.stepping.sample_due = run.time
    events.update(world, run, basis)
    if run.clutch.depth > CRUSHING_DEPTH * clutch.balls.radius:
        run.status = state.CRUSHED
    elif run.time >= run.end_time or (run.phase == 1 and world.plan.stop_at_release):
        run.status = state.FINISHED


@inner
def _choose_step(world: World, run: Run, basis: Basis, h: float) -> tuple[float, Anchor, bool, bool]:
    """The step to try, its anchor, whether every port is steady during it, and whether it is cut fine for an event."""
    line, clutch = world.line, world.clutch
    if rarely(run.stale):
        return (
            0.0,
            Anchor(run.clutch.travel, run.clutch.lift, run.clutch.guide_grip, 0, len(world.track.grips) - 1),
            False,
            True,
        )
    h = min(h, LONGEST_STEP, world.windings.longest_step, max(SHORTEST_CAP, CAP_SHARE * run.time))
    if rarely(run.jam.stage == state.SLOWING):
        h = min(h, world.plan.stop_time / _STEPS_IN_STOP)
    if rarely(run.clutch.engaged and basis.top_up_step > 0):
        h = min(h, basis.top_up_step)
    run.stepping.sample_age += 1
    if run.time + h > run.stepping.sample_due or run.stepping.sample_age > _OLDEST_SAMPLE_STEP:
        run.stepping.slip_swing, run.stepping.slip_jerk = modal.swings(basis, world.modes, run.stepping.last_step)
        modal.curvatures(line, basis, world.modes, world.links)
        longest = recorder.sample_step(world, run)
        run.stepping.sample_due, run.stepping.sample_age, h = run.time + longest, 0, min(h, longest)
    fine, h = run.stepping.event_step <= h / 16, min(h, run.stepping.event_step)
    margin = clutch.arm * min(run.stepping.slip_jerk * h / 3, 2 * run.stepping.slip_swing)
    h, anchor, free = clutches.limit_step(clutch, world.track, run, h, margin)
    linear = run.clutch.latched or (
        clutch.spring.rate >= 0 and clutch.spring.quadratic == 0 and clutch.spring.cubic == 0
    )
    steady = (
        free
        and linear
        and len(world.ports) == LINK_PORTS
        and (run.motor.switched_off or world.motor.kind == state.CONSTANT)
    )
    return h, anchor, bool(steady), fine


@inner
def _lock_halves(world: World, run: Run, basis: Basis) -> None:
    """Bring the clutch's halves to one speed, as in an impact with no bounce."""
    slip, mobility = run.clutch.slip_speed / world.clutch.arm, basis.clutch_mobility
    modal.add(basis, basis.modes.clutch, world.modes.velocity, -slip / mobility)
    run.ledger.clutch_heat += slip**2 / mobility / 2
    run.clutch.slip_speed = 0.0
