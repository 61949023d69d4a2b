"""The papers' face detent: a ball that never leaves the frictionless edge of its hollow.

It follows from Bulgakov 2024, eq. 13 and 14. The printed eq. 20, like Hevko's eq. 3 to 5, has the clutch's slip where
the shafts' twists belong, and wrong signs and dimensions in its speed terms.
"""

from math import cos, inf, sqrt

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics import detent, seats
from clutchcalc.physics.dynamics.clutch_state import (
    RIGID,
    Clutch,
    Forces,
    Motion,
    Seated,
    Track,
)
from clutchcalc.physics.dynamics.contact import spring_force, time_to_close
from clutchcalc.physics.dynamics.scenario import RigidDetent
from clutchcalc.physics.dynamics.state import Run


def seated(rigid: RigidDetent) -> Seated:
    path = rigid.detent.path
    depth = path.ball_radius * (1 - cos(path.angle[0]))
    return Seated(detent.numbers_of(rigid.detent)._replace(kind=RIGID, seat_depth=depth, latches=False))


@inner
def forces(clutch: Clutch, side: int, y: Motion, holding: float, mobility: float) -> Forces:
    """Tm = u·[F + m·u·(T1/J21 + T2/J22) − m·(R·ψ′·r)²/q³] / [1 + m·u²·(1/J21 + 1/J22)].

    Here q = √(r² − (s₀ − s)²) and u = R·(s₀ − s)/q. The `mobility` is 1/J21 + 1/J22, and `holding` is the torque that
    keeps the halves together. The normal force comes out negative where a real ball has left.
    """
    r, mass = clutch.balls.radius, clutch.moving_mass
    if side == 0 and abs(holding) <= clutch.trip_torque:
        normal = abs(holding) * r / (clutch.balls.number * clutch.arm * clutch.seats.front_edge)
        return Forces(holding, spring_force(clutch, y.lift), 0.0, 0.0, normal, normal, True)

    sign = side if side else (1 if holding > 0 else -1)
    offset = clutch.seats.front_edge - sign * y.travel
    q = sqrt(r**2 - offset**2)
    u = sign * clutch.arm * offset / q
    spring = spring_force(clutch, clutch.seat_depth - r + q)
    curving = (y.slip_speed * r) ** 2 / q**3
    axial = (spring + mass * (u * holding * mobility - curving)) / (1 + mass * u**2 * mobility)
    normal = axial * r / q / clutch.balls.number
    return Forces(u * axial, axial, 0.0, 0.0, normal, normal, False)


@inner
def limit_step(clutch: Clutch, run: Run, h: float) -> float:
    """Shorten a step to end at the seat's edge, or where a ball that falls back meets the other edge."""
    side, back = run.clutch.side, inf
    if side * run.clutch.slip_speed < 0:
        back = time_to_close(
            max(side * run.clutch.travel, 0.0), side * run.clutch.slip_speed, side * run.clutch.slip_acceleration
        )
    return max(min(h, seats.time_to_edge(clutch, run), back), 1e-4 * h)


@inner
def overshoot(clutch: Clutch, run: Run, travel: float) -> float:
    return float(max(seats.past_edge(clutch, run, travel), -run.clutch.side * travel / clutch.seats.front_edge))


@inner
def after_step(clutch: Clutch, track: Track, run: Run, found: Forces) -> bool:
    """Whether the halves are to turn as one. A ball that has fallen back is stopped without a bounce."""
    run.seats.contact_lost |= found.normal_force < 0
    if run.clutch.side == 0:
        if not found.locked:
            run.clutch.side = 1 if found.torque > 0 else -1
    elif (
        run.clutch.side * run.clutch.slip_speed < 0
        and run.clutch.side * run.clutch.travel <= 1e-9 * clutch.seats.front_edge
    ):
        run.ledger.clutch_heat += clutch.moving_mass * run.clutch.lift_speed**2 / 2
        run.clutch.side, run.stale = 0, True
    if run.clutch.side == 0:
        run.clutch.travel = run.clutch.lift = run.clutch.lift_speed = 0.0
    seats.update_seat(clutch, track, run)
    return bool(run.clutch.side == 0)
