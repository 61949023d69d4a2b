"""The compiled loop. All that it remembers is in its arguments, so a run is the same wherever it is paused."""

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.compiled import compiled, inner
from clutchcalc.physics.dynamics import elastic, events, horizon, integrator, rigid, state
from clutchcalc.physics.dynamics.drive_train import Coupling
from clutchcalc.physics.dynamics.elastic import Anchor
from clutchcalc.physics.dynamics.recorder import copy_row, record
from clutchcalc.physics.dynamics.state import Run, State, World, pack, unpacked

FIRST_RELEASE_TIGHTENING = 0.01
"""The design figures come from the first release, which is short, so its tolerance is this much finer."""
CRUSHING_DEPTH = 0.2
"""A penetration of this share of the ball's radius ends the run: the contact law means nothing by then."""


@compiled
def advance(world: World, runs: Run, buckets: Vector, work: int) -> None:
    """Step the run in `runs[0]` until it ends or its total work reaches `work`. A unit of work is about one step."""
    run, machine = runs[0], world.machine
    while run.status == state.RUNNING and run.work < work:
        y = unpacked(run.state)
        if run.rates_stale:
            _refresh(world, run, buckets, y)
        k = unpacked(run.rates)
        wanted = min(run.contact_step if run.touching else run.flight_step, 1 / world.shaft_frequency)
        h, anchor, tried = horizon.before_event(world, run, y, k, wanted), Anchor(0.0, 0.0, 0.0, 0, -1), 0
        if not machine.rigid:
            h, anchor, tried = horizon.before_contact(world, run, y, k, h)
        end = _next_fixed_time(world, run)
        arrives = run.time + h >= end
        h = end - run.time if arrives else h
        run.work += 1 + (tried + 4 * max(anchor.last - anchor.first, 0)) // 32

        after, rates, coupling, estimate = integrator.step(world, run, anchor, y, k, h)
        depth = _depth(world, run, coupling)
        error = max(integrator.relative_error(world, after, estimate, depth), horizon.overshoot(world, run, after))
        error /= world.tolerance * (1.0 if run.phase else FIRST_RELEASE_TIGHTENING)
        error += 0 * (after.travel + after.lift + after.dissipated)  # A state that overflowed is never accepted.
        proposal = integrator.resized(h, error)
        # A step that an event cut short, and that passed with ease, says nothing against the longer one.
        telling = h == wanted or not proposal >= integrator.MAX_GROWTH * h
        if run.touching:
            run.contact_step = proposal if telling else wanted
        else:
            run.flight_step = proposal if h == wanted or not error <= 1 else wanted
            run.contact_step = proposal  # in case this step has landed
        if error <= 1:
            run.time = end if arrives else run.time + h
            _accept(world, run, buckets, anchor, after, rates, coupling)


@inner
def _refresh(world: World, run: Run, buckets: Vector, y: State) -> None:
    """Work out the rates afresh: at the start, and after an event has changed the state or its laws."""
    anchor = Anchor(y.travel, y.lift, run.guide_grip, 0, len(world.grips) - 1)
    rates, coupling = integrator.derivative(world, run, anchor, run.time, y)
    pack(rates, run.rates)
    run.rates_stale = False
    record(world.machine, run, buckets, y, coupling)
    if run.steps == 0:
        copy_row(run.last_row, run.first_row)


@inner
def _next_fixed_time(world: World, run: Run) -> float:
    end = world.duration
    if run.knot + 1 < len(world.load_table):
        end = min(end, world.load_table[run.knot + 1, 0])
    return end if run.load_mode == state.JAMMED else min(end, world.machine.jam_time)


@inner
def _depth(world: World, run: Run, coupling: Coupling) -> float:
    """The length that errors of position are measured against."""
    clutch = world.machine.clutch
    if world.machine.rigid or not (run.touching or run.on_stop or coupling.normal_force > 0):
        return clutch.seat_depth
    return float(run.depth)


@inner
def _accept(
    world: World, run: Run, buckets: Vector, anchor: Anchor, y: State, rates: State, coupling: Coupling
) -> None:
    machine, clutch = world.machine, world.machine.clutch
    pack(y, run.state)
    pack(rates, run.rates)
    run.steps += 1
    record(machine, run, buckets, y, coupling)
    if machine.rigid:
        run.contact_lost |= coupling.normal_force < 0
        rigid.change_side(machine, run)
    else:
        depth = elastic.carry_grips(clutch, world.outline, world.grips, anchor, y)
        run.depth = max(depth, y.lift - clutch.stop)
        run.guide_grip = elastic.gripped(clutch, anchor.guide_grip, y.lift - anchor.lift)
        events.update_contact(machine, run, y, depth > 0)
    events.update_load(world, run, rates.load_speed)
    if run.phase == 0:
        copy_row(run.last_row, run.release_row)
    events.update_seat(world, run, y)
    if run.depth > CRUSHING_DEPTH * clutch.ball_radius:
        run.status = state.CRUSHED
    elif run.time >= world.duration or (run.phase == 1 and world.stop_at_release):
        run.status = state.FINISHED
