"""A face detent: balls that are free to fly, and that press into whatever part of the track they meet.

A ball has no mass, so it always rolls or slides as its construction's static law says. That law is tabulated against
the contact angle as the friction that is in use on the flank and in the guide.
"""

from functools import lru_cache
from math import inf, sqrt

import numpy as np

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.clutches.detent_clutch import DetentClutch
from clutchcalc.physics.compiled import compiled, inner
from clutchcalc.physics.dynamics import seats, state
from clutchcalc.physics.dynamics.clutch_state import (
    DETENT,
    Anchor,
    Balls,
    Clutch,
    Forces,
    Motion,
    Seated,
    Seats,
    Spring,
    Track,
)
from clutchcalc.physics.dynamics.contact import (
    SKIN,
    gripped,
    is_near,
    push,
    spring_force,
    stored,
    time_to_bite,
    time_to_close,
    time_to_part,
)
from clutchcalc.physics.dynamics.hints import rarely
from clutchcalc.physics.dynamics.outline import Segment, counted_twice, offset, outline_of, touch
from clutchcalc.physics.dynamics.records import Records
from clutchcalc.physics.dynamics.state import Run
from clutchcalc.physics.elements.ball_path import BallPath
from clutchcalc.physics.elements.constructions import CAGES, DetentLaw
from clutchcalc.physics.elements.detent import force_ratio
from clutchcalc.physics.elements.resting import first_within

_SINES = np.linspace(-1.0, 1.0, 514)
_GRIPS = np.linspace(0.0, 1.0, 257)
_NEAR = np.linspace(-8.0, 8.0, 33)
_MOST_TRIES = 72
_BALANCED = 1e-10
"""The torque that a seated clutch may be off by, as a share of its spring force times its arm."""


def contact_stiffness(detent: DetentClutch) -> float:
    """K in N = K·δ^1.5. In a ball ramp δ is shared by two contacts in series."""
    return float(detent.contact_stiffness_factor * detent.hertz_stiffness / detent.law.scale**1.5)


def numbers_of(detent: DetentClutch) -> Clutch:
    assert detent.moving_mass is not None, "A simulation needs the moving mass."
    path, spring, stiffness = detent.path, detent.spring, contact_stiffness(detent)
    _, seat_depth, crest = _geometry(path)
    return Clutch(
        kind=DETENT,
        arm=detent.arm,
        trip_torque=detent.trip_torque,
        penetration=(spring.seated_force / (detent.ball_count * stiffness)) ** (2 / 3),
        seat_depth=seat_depth,
        moving_mass=detent.moving_mass,
        spring=Spring(spring.seated_force, spring.rate, spring.quadratic, spring.cubic),
        balls=Balls(path.ball_radius, detent.ball_count, stiffness, detent.impact_damping),
        seats=Seats(path.track.period, path.rear_edge, path.front_edge, crest, min(detent.axial_stop, spring.travel)),
        latches=detent.re_engagement == "manual",
    ).as_floats()


def seated(detent: DetentClutch, torque: float) -> Seated:
    """At rest under a torque. Friction takes the same share of what it could add as that is of the trip torque."""
    clutch, path, frictions = numbers_of(detent), detent.path, _frictions(detent.law)
    outline, steepest = _geometry(path)[0], path.steepest
    grip = _grip(frictions, float(path.angle[steepest]), torque / clutch.trip_torque)
    track = Track(outline, len(path.track.positions), np.full(len(outline), grip), frictions)
    # Try the rigid path up to its steepest point, and finely about the seat, where one edge hands over to the other.
    near = clutch.penetration * _NEAR
    places = np.sort(np.concatenate([near, path.travel[: steepest + 1], path.travel[steepest] + near]))
    lifts = np.interp(np.abs(places), path.travel, path.lift)
    return Seated(clutch, track, *_balance(clutch, track, places, lifts, grip, float(torque)), grip)


@lru_cache(maxsize=64)
def _geometry(path: BallPath) -> tuple[Records[Segment], float, float]:
    """The outline of a period and of all that a ball can reach from it, the seat's depth, and the crest."""
    reach = 5 * path.ball_radius
    outline = outline_of(*path.track.repeated(path.rear_edge - reach, path.rear_edge + path.track.period + reach))
    return outline, path.lift[path.leaving].max(), path.track.heights.max() + path.ball_radius


@lru_cache(maxsize=64)
def _frictions(law: DetentLaw) -> Vector:
    """The flank's friction force over its normal force, and the guide's over the tangential force, in forward slip.

    Balls that cannot choose how to roll need one column only.
    """
    table = np.array([[float(law.flank)], [float(law.guide)]])
    if law.construction in CAGES:
        sines, cosines = _SINES[1:-1], np.sqrt(1 - _SINES[1:-1] ** 2)
        with np.errstate(all="ignore"):
            tangential, normal = law.anywhere(np.arcsin(sines))
            flank = (tangential / normal - sines) / cosines
            guide = np.sign(sines) * (normal * (cosines - flank * sines) - 1) / np.abs(tangential)
        # Where the balls lock, the last angle at which they move stands in.
        moves = np.isfinite(flank + guide)
        if not moves.any():  # They lock at every angle, as they would if they slid.
            return table
        table = np.empty((2, len(_SINES)))
        table[0] = np.interp(_SINES, sines[moves], flank[moves]).clip(min=0)
        table[1] = np.interp(_SINES, sines[moves], guide[moves]).clip(0, 1)
    return table


def _grip(frictions: Vector, angle: float, share: float) -> float:
    flank, guide = (row[0] if len(row) == 1 else np.interp(np.sin(angle), _SINES, row) for row in frictions)
    if flank + guide < 1e-12:
        return 0.0
    ratios = force_ratio(angle, _GRIPS * flank, _GRIPS * guide)
    if ratios[-1] == inf:
        return 1.0
    return float(np.interp(ratios[0] + share * (ratios[-1] - ratios[0]), ratios, _GRIPS))


@compiled
def _balance(
    clutch: Clutch, track: Track, places: Vector, lifts: Vector, grip: float, torque: float
) -> tuple[float, float]:
    """The first travel at which the balls carry `torque`, and the lift; if none does, the one that comes nearest."""
    travel, lift, most, low, short = places[0], lifts[0], -inf, places[0], 0.0
    for i in range(len(places)):
        settled, carried = _settled(clutch, track, grip, places[i], lifts[i])
        if carried > most:
            travel, lift, most = places[i], settled, carried
        if carried >= torque:
            break
        low, short = places[i], torque - carried
    high, over = travel, most - torque
    if not (over > 0 and short > 0):
        return travel, lift
    # False position, with the Illinois rule: an end that stays put counts for half as much each time.
    moved_high = True
    for _ in range(_MOST_TRIES):
        travel = (low * over + high * short) / (over + short)
        lift, carried = _settled(clutch, track, grip, travel, lift)
        if abs(carried - torque) <= _BALANCED * clutch.arm * clutch.spring.seated_force:
            break
        if carried > torque:
            high, over, short = travel, carried - torque, short / 2 if moved_high else short
        else:
            low, short, over = travel, torque - carried, over if moved_high else over / 2
        moved_high = carried > torque
    return travel, lift


@inner
def _settled(clutch: Clutch, track: Track, grip: float, travel: float, lift: float) -> tuple[float, float]:
    """The lift, near this one, at which the contacts bear the spring, and the torque that they then carry.

    It takes secant steps, and halves the bracket where those would leave it.
    """
    radius, places = clutch.balls.radius, track.outline.x
    first, last = first_within(places, travel - radius), first_within(places, travel + radius) + 1
    last = min(last, len(places) - 1)
    low, high, torque = lift - 0.2 * radius, lift + 0.2 * radius, 0.0
    before, excess_before = inf, 0.0
    for _ in range(_MOST_TRIES):
        found = forces(clutch, track, Anchor(travel, lift, grip, first, last), Motion(travel, lift, 0.0, 0.0))
        excess, torque = found.axial / spring_force(clutch, lift) - 1, found.torque
        if abs(excess) < 1e-11:
            break
        low, high = (lift, high) if excess > 0 else (low, lift)
        guess = lift + 0.3 * excess * clutch.penetration
        if before < inf:
            guess = lift - excess * (lift - before) / (excess - excess_before)
        before, excess_before = lift, excess
        lift = guess if low < guess < high else (low + high) / 2
    return lift, torque


@inner
def _friction(track: Track, row: int, sine: float) -> float:
    if track.frictions.shape[1] == 1:
        return float(track.frictions[row, 0])
    place = (min(max(sine, -1.0), 1.0) + 1) * ((track.frictions.shape[1] - 1) / 2)
    i = min(int(place), track.frictions.shape[1] - 2)
    return float(track.frictions[row, i] + (place - i) * (track.frictions[row, i + 1] - track.frictions[row, i]))


@inner
def _contact(
    clutch: Clutch, track: Track, grip: float, anchor: Anchor, y: Motion, depth: float, nx: float, ny: float
) -> tuple[float, float, float, float, float]:
    """One contact's forces against the slip and along the axis, its heat from impact and from rubbing, and its N."""
    force, heat = push(clutch, depth, -(y.slip_speed * nx + y.lift_speed * ny))
    grip = gripped(clutch, grip, (y.travel - anchor.travel) * ny - (y.lift - anchor.lift) * nx)
    rub = _friction(track, 0, -nx if grip > 0 else nx) * grip
    rubbing = rub * (y.slip_speed * ny - y.lift_speed * nx)
    return force * (rub * ny - nx), force * (ny + rub * nx), heat, force * rubbing, force


@inner
def forces(clutch: Clutch, track: Track, anchor: Anchor, y: Motion) -> Forces:
    """Sum the contacts of one ball, and apply them to all balls and to the moving half."""
    tangential = axial = lost = rubbed = greatest = on_edge = steepness = 0.0
    for i in range(anchor.first, anchor.last + 1):
        depth, nx, ny = touch(track.outline[i], clutch.balls.radius, y.travel, y.lift)
        if depth > 0:
            along, up, heat, rubbing, force = _contact(clutch, track, track.grips[i], anchor, y, depth, nx, ny)
            tangential, axial, lost, rubbed = tangential + along, axial + up, lost + heat, rubbed + rubbing
            if force > greatest:
                greatest, steepness = force, abs(nx)
            if nx != -track.outline[i].along_y:
                on_edge = max(on_edge, force)
        depth, nx, ny = counted_twice(track.outline[i], clutch.balls.radius, y.travel, y.lift)
        if rarely(depth > 0):
            along, up, heat, rubbing, _ = _contact(clutch, track, track.grips[i], anchor, y, depth, nx, ny)
            tangential, axial, lost, rubbed = tangential - along, axial - up, lost - heat, rubbed - rubbing
    if rarely(y.lift > clutch.seats.stop):
        force, heat = push(clutch, y.lift - clutch.seats.stop, y.lift_speed)
        axial, lost = axial - force, lost + heat
    grip = gripped(clutch, anchor.guide_grip, y.lift - anchor.lift)
    guide = _friction(track, 1, steepness if grip > 0 else -steepness) * grip * abs(tangential)
    count, heat = clutch.balls.number, lost + rubbed + guide * y.lift_speed
    return Forces(
        count * clutch.arm * tangential, count * (axial - guide), count * heat, count * rubbed, greatest, on_edge, False
    )


@inner
def limit_step(clutch: Clutch, track: Track, run: Run, h: float, margin: float) -> tuple[float, Anchor, bool]:
    """Shorten a step to end at the next contact. Also gives the segments within its reach, and whether there are none.

    `margin` bounds the change of the slip's acceleration within the step. Above the crest of the track no segment
    need be looked at, and the step ends where the balls come down to that height.
    """
    speed, acceleration, rising, lifting = (
        run.clutch.slip_speed,
        run.clutch.slip_acceleration,
        run.clutch.lift_speed,
        run.clutch.lift_acceleration,
    )
    if rarely(run.phase == 0):
        h = max(min(h, seats.time_to_edge(clutch, run)), 1e-4 * h)
    margin_up = _spring_margin(clutch, run, h)
    if run.clutch.touching:
        margin, margin_up = margin + abs(acceleration), margin_up + abs(lifting)
    if rarely(run.clutch.on_stop):
        h = time_to_part(clutch, run.clutch.lift - clutch.seats.stop, -rising, h)
    to_stop = (
        time_to_bite(clutch, clutch.seats.stop - run.clutch.lift, -rising, -lifting - margin_up)
        if clutch.seats.stop < inf
        else inf
    )
    clear_of_stop = to_stop > 1.5 * h and not is_near(clutch, clutch.seats.stop - run.clutch.lift, -rising)
    aloft = not is_near(clutch, run.clutch.lift - clutch.seats.crest, rising)
    if aloft:
        h = min(h, time_to_close(run.clutch.lift - clutch.seats.crest, rising, lifting - margin_up))
    farthest = clutch.seats.period / 2 if aloft else min(clutch.balls.radius, clutch.seats.period / 2)
    if (abs(speed) + (abs(acceleration) + margin) * h / 2) * h > farthest:
        h = time_to_close(farthest, -abs(speed), -abs(acceleration) - margin)
    h, first, last = (h, len(track.outline), -1) if aloft else _meet_track(clutch, track, run, h, margin, margin_up)
    return (
        min(h, to_stop),
        Anchor(run.clutch.travel, run.clutch.lift, run.clutch.guide_grip, first, last),
        clear_of_stop and last < first,
    )


@inner
def _spring_margin(clutch: Clutch, run: Run, h: float) -> float:
    """A steady acceleration that moves the half at least as far as the change of its spring's force can in a step."""
    rising, lifting = abs(run.clutch.lift_speed), abs(run.clutch.lift_acceleration)
    lift = abs(run.clutch.lift) + (rising + lifting * h) * h
    stiffest = abs(clutch.spring.rate) + lift * (2 * abs(clutch.spring.quadratic) + 3 * abs(clutch.spring.cubic) * lift)
    return float(stiffest * (1 / clutch.moving_mass) * h * (rising / 3 + lifting * h / 12))


@inner
def _meet_track(
    clutch: Clutch, track: Track, run: Run, h: float, margin: float, margin_up: float
) -> tuple[float, int, int]:
    """Shorten a step for the contacts that begin or end in it, and give the first and the last segment that may touch.

    The distance to a segment is a convex function of position, so it never falls faster than its tangent. Following
    that tangent, with margins for the change in the accelerations, cannot jump even a corner that the ball only grazes.
    """
    outline, radius, skin = track.outline, clutch.balls.radius, SKIN * clutch.penetration
    speed, acceleration, rising, lifting = (
        run.clutch.slip_speed,
        run.clutch.slip_acceleration,
        run.clutch.lift_speed,
        run.clutch.lift_acceleration,
    )
    reach = radius + skin + 2 * (abs(speed) + (abs(acceleration) + margin) * h) * h
    farthest = reach + 2 * (abs(rising) + (abs(lifting) + margin_up) * h) * h
    first, last, limit, deepest, parting = len(outline), -1, h, 0.0, 0.0
    start = i = first_within(outline.x, run.clutch.travel - reach)
    while i < len(outline) and outline[i].x <= run.clutch.travel + reach:
        dx, dy = offset(outline[i], run.clutch.travel, run.clutch.lift)
        if dx**2 + dy**2 < farthest**2:
            distance = sqrt(dx**2 + dy**2)
            gap, nx, ny = distance - radius, dx / distance, dy / distance
            rate = nx * speed + ny * rising
            worst = nx * acceleration + ny * lifting - abs(nx) * margin - abs(ny) * margin_up
            meeting = time_to_bite(clutch, gap, rate, worst)
            limit = min(limit, meeting)
            if meeting < 1.5 * h or is_near(clutch, gap, rate):
                first, last = min(first, i), i
            if -gap > deepest:
                deepest, parting = -gap, rate
        i += 1
    run.work += (i - start + 4 * max(last - first, 0)) // 32
    return time_to_part(clutch, deepest, parting, limit) if run.clutch.touching else limit, first, last


@inner
def after_step(clutch: Clutch, track: Track, run: Run, anchor: Anchor) -> None:
    depth = _carry_grips(clutch, track, run, anchor)
    run.clutch.depth = max(depth, run.clutch.lift - clutch.seats.stop)
    run.clutch.guide_grip = gripped(clutch, anchor.guide_grip, run.clutch.lift - anchor.lift)
    if rarely((depth > 0) != run.clutch.touching):
        run.clutch.touching = depth > 0
        seats.log(clutch, run, state.LANDING if run.clutch.touching else state.FLIGHT)
    if rarely(run.clutch.lift > clutch.seats.stop and not run.clutch.on_stop):
        seats.log(clutch, run, state.AXIAL_STOP)
    run.clutch.on_stop = run.clutch.lift > clutch.seats.stop
    seats.update_seat(clutch, track, run)


@inner
def _carry_grips(clutch: Clutch, track: Track, run: Run, anchor: Anchor) -> float:
    """Keep each contact's grip at the end of an accepted step, and give the deepest penetration.

    A free segment next to a touched one takes on its grip, so that friction runs smoothly on over a corner.
    """
    grips, deepest, handed_on, behind_is_free = track.grips, 0.0, 0.0, True
    for i in range(max(anchor.first - 1, 0), min(anchor.last + 2, len(grips))):
        depth = nx = ny = 0.0
        if anchor.first <= i <= anchor.last:
            depth, nx, ny = touch(track.outline[i], clutch.balls.radius, run.clutch.travel, run.clutch.lift)
        if depth > 0:
            slide = (run.clutch.travel - anchor.travel) * ny - (run.clutch.lift - anchor.lift) * nx
            grips[i] = handed_on = gripped(clutch, grips[i], slide)
            if behind_is_free and i > 0:
                grips[i - 1] = handed_on
        else:
            grips[i], handed_on = handed_on, 0.0
        behind_is_free, deepest = depth <= 0, max(deepest, depth)
    return deepest


@inner
def contact_energy(clutch: Clutch, track: Track, travel: float, lift: float) -> float:
    """In all contacts and in the axial stop, J."""
    total = stored(clutch, lift - clutch.seats.stop)
    for i in range(len(track.outline)):
        total += stored(clutch, touch(track.outline[i], clutch.balls.radius, travel, lift)[0])
        total -= stored(clutch, counted_twice(track.outline[i], clutch.balls.radius, travel, lift)[0])
    return total
