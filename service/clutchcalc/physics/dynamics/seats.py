"""The events of a clutch, and which seat a face detent's balls are over."""

from math import inf

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics import state
from clutchcalc.physics.dynamics.clutch_state import (
    Clutch,
    Track,
)
from clutchcalc.physics.dynamics.contact import time_to_close
from clutchcalc.physics.dynamics.hints import rarely
from clutchcalc.physics.dynamics.state import Run

STEPS_OUT_OF_SEAT = 150
_SEATED_LIFT, _SEATED_SLIP = 0.1, 0.05
"""A ball this low in a seat, as a share of its depth, has re-engaged once its slip is this share of the speed."""


@inner
def slip_angle(clutch: Clutch, run: Run) -> float:
    return float(
        (run.clutch.travel + (run.seats.passed * clutch.seats.period if run.seats.passed else 0.0)) / clutch.arm
    )


@inner
def log(clutch: Clutch, run: Run, kind: int) -> None:
    count = run.log.event_counts[kind]
    if count < state.LOGGED_EVENTS:
        run.log.events[kind, count, 0] = run.time
        run.log.events[kind, count, 1] = slip_angle(clutch, run)
        run.log.events[kind, count, 2] = run.clutch.lift
    run.log.event_counts[kind] = count + 1
    run.seats.chaotic |= run.phase == 1 and (kind == state.LANDING or kind == state.RATCHET)


@inner
def release(clutch: Clutch, run: Run) -> None:
    log(clutch, run, state.RELEASE)
    run.phase, run.clutch.engaged = 1, False


@inner
def time_to_edge(clutch: Clutch, run: Run) -> float:
    """The longest step that follows the way out of the seat closely, and ends at its edge."""
    if run.phase:
        return inf
    speed, acceleration = run.clutch.slip_speed, run.clutch.slip_acceleration
    return min(
        time_to_close(clutch.seats.front_edge / STEPS_OUT_OF_SEAT, -abs(speed), -abs(acceleration)),
        time_to_close(clutch.seats.front_edge - run.clutch.travel, -speed, -acceleration),
        time_to_close(run.clutch.travel - clutch.seats.rear_edge, speed, acceleration),
    )


@inner
def past_edge(clutch: Clutch, run: Run, travel: float) -> float:
    """How far a step has run past the first release, as a share of the seat's half width."""
    return (
        0.0
        if run.phase
        else max(travel - clutch.seats.front_edge, clutch.seats.rear_edge - travel) / clutch.seats.front_edge
    )


@inner
def update_seat(clutch: Clutch, track: Track, run: Run) -> None:
    """Note a release, a ratchet or a re-engagement, and keep the travel within one period."""
    slip, close = run.clutch.slip_speed, 1e-7 * clutch.seats.front_edge
    if rarely(run.phase and run.clutch.travel >= clutch.seats.rear_edge + clutch.seats.period + 2 * close):
        _shift(clutch, track, run, 1)
    elif run.phase and run.clutch.travel < clutch.seats.rear_edge:
        _shift(clutch, track, run, -1)
    outside = not clutch.seats.rear_edge + close < run.clutch.travel < clutch.seats.front_edge - close
    if rarely(run.phase == 0):
        if outside:
            release(clutch, run)
    elif outside:
        if run.clutch.engaged or (run.seats.in_new_seat and run.clutch.travel > 0):
            log(clutch, run, state.RATCHET)
        run.clutch.engaged = run.seats.in_new_seat = False
    elif not run.clutch.engaged and run.clutch.touching:
        halted = abs(slip) < _SEATED_SLIP * clutch.arm * abs(run.motor.speed) or slip * run.seats.last_slip_speed <= 0
        if halted and run.clutch.lift < _SEATED_LIFT * clutch.seat_depth:
            log(clutch, run, state.RE_ENGAGEMENT)
            run.clutch.engaged = True
    run.seats.last_slip_speed = slip


@inner
def _shift(clutch: Clutch, track: Track, run: Run, seats: int) -> None:
    """Renumber the track by one period."""
    run.clutch.travel -= seats * clutch.seats.period
    run.seats.passed += seats
    run.seats.in_new_seat = seats > 0
    grips, count = track.grips, track.segments_per_period
    for i in range(len(grips) - count):
        if seats > 0:
            grips[i] = grips[i + count]
        else:
            grips[-1 - i] = grips[-1 - i - count]
