"""What changes between steps: the load's mode, the seat that the ball is over, and the events that mark them."""

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics import state
from clutchcalc.physics.dynamics.recorder import slip_angle
from clutchcalc.physics.dynamics.state import LIFT, LOAD_SPEED, TRAVEL, Machine, Run, State, World

_AT_REST = 1e-7
"""A load this slow, as a share of its starting speed, has stopped."""
_SEATED_LIFT, _SEATED_SLIP = 0.1, 0.05
"""A ball this low in a seat, as a share of its depth, has re-engaged once its slip is this share of the speed."""


@inner
def log(machine: Machine, run: Run, kind: int) -> None:
    count = run.event_counts[kind]
    if count < state.LOGGED_EVENTS:
        run.events[kind, count, 0] = run.time
        run.events[kind, count, 1] = slip_angle(machine, run, run.state[TRAVEL])
        run.events[kind, count, 2] = run.state[LIFT]
    run.event_counts[kind] = count + 1
    run.chaotic |= run.phase == 1 and (kind == state.LANDING or kind == state.RATCHET)


@inner
def update_load(world: World, run: Run, acceleration: float) -> None:
    """Move on through the load's table, and stop, jam or restart the load."""
    machine, speed = world.machine, run.state[LOAD_SPEED]
    while run.knot + 1 < len(world.load_table) and world.load_table[run.knot + 1, 0] <= run.time:
        run.knot, run.rates_stale = run.knot + 1, True
    if run.load_mode == state.JAMMED:
        return
    jams = run.time >= machine.jam_time
    slowing = run.load_mode * acceleration < 0 or run.load_mode * speed <= 0
    if jams or (run.load_mode != state.STOPPED and slowing and run.load_mode * speed < _AT_REST * machine.start_speed):
        if run.load_mode != state.STOPPED:
            log(machine, run, state.LOAD_STOP)
        run.state[state.LOAD_WORK] += machine.load.inertia * speed**2 / 2
        run.state[LOAD_SPEED] = 0.0
        run.load_mode, run.rates_stale = state.JAMMED if jams else state.STOPPED, True
    elif run.load_mode == state.STOPPED and speed != 0:
        run.load_mode, run.rates_stale = 1 if speed > 0 else -1, True
        log(machine, run, state.LOAD_RESTART)


@inner
def update_contact(machine: Machine, run: Run, y: State, touching: bool) -> None:
    if touching != run.touching:
        run.touching = touching
        log(machine, run, state.LANDING if touching else state.FLIGHT)
    if y.lift > machine.clutch.stop and not run.on_stop:
        log(machine, run, state.AXIAL_STOP)
    run.on_stop = y.lift > machine.clutch.stop


@inner
def update_seat(world: World, run: Run, y: State) -> None:
    """Note a release, a ratchet or a re-engagement, and keep the travel within one period."""
    machine, clutch = world.machine, world.machine.clutch
    slip, close = y.drive_half_speed - y.driven_half_speed, 1e-7 * clutch.front_edge
    outside = not clutch.rear_edge + close < y.travel < clutch.front_edge - close
    if run.phase == 0:
        if outside:
            log(machine, run, state.RELEASE)
            run.phase, run.engaged = 1, False
            run.bucket_origin[1] = run.time
    elif outside:
        if run.engaged or (run.in_new_seat and y.travel > 0 and slip > 0):
            log(machine, run, state.RATCHET)
        run.engaged = run.in_new_seat = False
    elif not run.engaged and run.touching:
        halted = abs(slip) < _SEATED_SLIP * abs(y.motor_speed) or slip * run.last_slip <= 0
        if halted and y.lift < _SEATED_LIFT * clutch.seat_depth:
            log(machine, run, state.RE_ENGAGEMENT)
            run.engaged = True
    run.last_slip = slip

    if y.travel >= clutch.rear_edge + clutch.period + 2 * close:
        _shift(world, run, 1)
    elif y.travel < clutch.rear_edge:
        _shift(world, run, -1)


@inner
def _shift(world: World, run: Run, seats: int) -> None:
    """Renumber the track by one period."""
    run.state[TRAVEL] -= seats * world.machine.clutch.period
    run.seats_passed += seats
    run.in_new_seat = seats > 0
    grips, count = world.grips, world.segments_per_period
    for i in range(len(grips) - count):
        if seats > 0:
            grips[i] = grips[i + count]
        else:
            grips[-1 - i] = grips[-1 - i - count]
