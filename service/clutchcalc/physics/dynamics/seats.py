"""The events of a clutch, and which seat a face detent's balls are over."""

from math import inf

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics import state
from clutchcalc.physics.dynamics.contact import time_to_close
from clutchcalc.physics.dynamics.hints import rarely
from clutchcalc.physics.dynamics.state import Clutch, Run, Track

STEPS_OUT_OF_SEAT = 150
_SEATED_LIFT, _SEATED_SLIP = 0.1, 0.05
"""A ball this low in a seat, as a share of its depth, has re-engaged once its slip is this share of the speed."""


@inner
def slip_angle(clutch: Clutch, run: Run) -> float:
    return float((run.travel + (run.seats_passed * clutch.period if run.seats_passed else 0.0)) / clutch.arm)


@inner
def log(clutch: Clutch, run: Run, kind: int) -> None:
    count = run.event_counts[kind]
    if count < state.LOGGED_EVENTS:
        run.events[kind, count, 0] = run.time
        run.events[kind, count, 1] = slip_angle(clutch, run)
        run.events[kind, count, 2] = run.lift
    run.event_counts[kind] = count + 1
    run.chaotic |= run.phase == 1 and (kind == state.LANDING or kind == state.RATCHET)


@inner
def release(clutch: Clutch, run: Run) -> None:
    log(clutch, run, state.RELEASE)
    run.phase, run.engaged = 1, False


@inner
def time_to_edge(clutch: Clutch, run: Run) -> float:
    """The longest step that follows the way out of the seat closely, and ends at its edge."""
    if run.phase:
        return inf
    speed, acceleration = run.slip_speed, run.slip_acceleration
    return min(
        time_to_close(clutch.front_edge / STEPS_OUT_OF_SEAT, -abs(speed), -abs(acceleration)),
        time_to_close(clutch.front_edge - run.travel, -speed, -acceleration),
        time_to_close(run.travel - clutch.rear_edge, speed, acceleration),
    )


@inner
def past_edge(clutch: Clutch, run: Run, travel: float) -> float:
    """How far a step has run past the first release, as a share of the seat's half width."""
    return 0.0 if run.phase else max(travel - clutch.front_edge, clutch.rear_edge - travel) / clutch.front_edge


@inner
def update_seat(clutch: Clutch, track: Track, run: Run) -> None:
    """Note a release, a ratchet or a re-engagement, and keep the travel within one period."""
    slip, close = run.slip_speed, 1e-7 * clutch.front_edge
    if rarely(run.phase and run.travel >= clutch.rear_edge + clutch.period + 2 * close):
        _shift(clutch, track, run, 1)
    elif run.phase and run.travel < clutch.rear_edge:
        _shift(clutch, track, run, -1)
    outside = not clutch.rear_edge + close < run.travel < clutch.front_edge - close
    if rarely(run.phase == 0):
        if outside:
            release(clutch, run)
    elif outside:
        if run.engaged or (run.in_new_seat and run.travel > 0):
            log(clutch, run, state.RATCHET)
        run.engaged = run.in_new_seat = False
    elif not run.engaged and run.touching:
        halted = abs(slip) < _SEATED_SLIP * clutch.arm * abs(run.motor_speed) or slip * run.last_slip_speed <= 0
        if halted and run.lift < _SEATED_LIFT * clutch.seat_depth:
            log(clutch, run, state.RE_ENGAGEMENT)
            run.engaged = True
    run.last_slip_speed = slip


@inner
def _shift(clutch: Clutch, track: Track, run: Run, seats: int) -> None:
    """Renumber the track by one period."""
    run.travel -= seats * clutch.period
    run.seats_passed += seats
    run.in_new_seat = seats > 0
    grips, count = track.grips, track.segments_per_period
    for i in range(len(grips) - count):
        if seats > 0:
            grips[i] = grips[i + count]
        else:
            grips[-1 - i] = grips[-1 - i - count]
