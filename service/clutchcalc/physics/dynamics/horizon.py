"""How far the next step may reach without passing over a contact or an event."""

from math import inf, sqrt

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics.drive_train import shaft_torques
from clutchcalc.physics.dynamics.elastic import Anchor, X, clearance
from clutchcalc.physics.dynamics.recorder import CLUTCH_TORQUE
from clutchcalc.physics.dynamics.state import LANDING, Run, State, World
from clutchcalc.physics.elements.ball_path import first_within

_SKIN = 0.05
"""A gap this small, as a share of the static penetration, counts as closed."""
_FIRST_BITE = 0.15
"""How much of an impact's expected penetration its first step may take."""
_STEPS_OUT_OF_SEAT = 200
_CREST_RESOLUTION = 1e-3
"""Near a record clutch torque, the share by which one step may bend the penetration, or move an impact's torque."""


@inner
def time_to_close(gap: float, rate: float, acceleration: float) -> float:
    """The first time at which gap + rate·t + acceleration·t²/2 is zero, for a positive gap."""
    discriminant = rate**2 - 2 * acceleration * gap
    if discriminant < 0 or (rate >= 0 and acceleration >= 0):
        return inf
    root = sqrt(discriminant)
    return 2 * gap / (root - rate) if rate < 0 else -(rate + root) / acceleration


@inner
def before_contact(world: World, run: Run, y: State, k: State, h: float) -> tuple[float, Anchor, int]:
    """Shorten a step to end at the next contact. Also gives the segments within its reach, and how many were tried.

    The distance to a segment is a convex function of position, so it never falls faster than its tangent. Following
    that tangent, with a margin for the change in acceleration, cannot jump even a corner that the ball only grazes.
    """
    machine, clutch, outline = world.machine, world.machine.clutch, world.outline
    radius, skin = clutch.ball_radius, _SKIN * clutch.penetration
    drive_torque, load_torque = shaft_torques(machine, y)
    drive, load = machine.drive, machine.load
    acceleration = clutch.arm * (k.drive_half_speed - k.driven_half_speed)
    jerk = abs(drive.stiffness * k.drive_twist / drive.half_inertia + load.stiffness * k.load_twist / load.half_inertia)
    swing = abs(drive_torque) / drive.half_inertia + abs(load_torque) / load.half_inertia
    margin_along = clutch.arm * h * (jerk + h * world.shaft_frequency**2 * swing) / 2
    margin_up = abs(clutch.rate * y.lift_speed) * h / clutch.moving_mass / 2
    if run.touching:
        margin_along, margin_up = margin_along + abs(acceleration), margin_up + abs(k.lift_speed)

    if (abs(k.travel) + (abs(acceleration) + margin_along) * h / 2) * h > radius:
        h = time_to_close(radius, -abs(k.travel), -abs(acceleration) - margin_along)
    reach = radius + skin + 2 * (abs(k.travel) + (abs(acceleration) + margin_along) * h) * h
    first, last, limit = outline.shape[1], -1, h
    start = i = first_within(outline[X], y.travel - reach)
    while i < outline.shape[1] and outline[X, i] <= y.travel + reach:
        gap, nx, ny = clearance(outline, i, radius, y.travel, y.lift)
        rate = nx * k.travel + ny * k.lift
        worst = nx * acceleration + ny * k.lift_speed - abs(nx) * margin_along - abs(ny) * margin_up
        meeting = 0.0
        if gap > skin:
            meeting = time_to_close(gap + skin / 2, rate, worst)
            limit = min(limit, meeting)
        elif gap > -skin:
            limit = min(limit, time_to_close(gap + skin + _bite(world, rate), rate, worst))
        if meeting < 1.5 * h:
            first, last = min(first, i), i
        i += 1
    if clutch.stop < inf and y.lift < clutch.stop + skin:
        gap = clutch.stop + skin - y.lift
        gap += _bite(world, -k.lift) if gap < 2.5 * skin else -skin / 2
        limit = min(limit, time_to_close(gap, -k.lift, -k.lift_speed - margin_up))
    return limit, Anchor(y.travel, y.lift, run.guide_grip, first, last), i - start


@inner
def _bite(world: World, rate: float) -> float:
    """The depth that the first step of an impact may reach: a share of Hertz's (5·m·v² / 4K)^0.4."""
    clutch = world.machine.clutch
    if rate >= 0:
        return _FIRST_BITE * clutch.penetration
    impact = (1.25 * clutch.moving_mass * rate**2 / (clutch.ball_count * clutch.hertz_stiffness)) ** 0.4
    return float(_FIRST_BITE * (clutch.penetration + impact))


@inner
def before_event(world: World, run: Run, y: State, k: State, h: float) -> float:
    """Shorten a step to end at the seat's edge, at a stop of the load, or at the crest of a record torque."""
    machine, clutch = world.machine, world.machine.clutch
    acceleration = clutch.arm * (k.drive_half_speed - k.driven_half_speed)
    limit = h
    if run.phase == 0:
        limit = min(
            limit,
            time_to_close(clutch.front_edge / _STEPS_OUT_OF_SEAT, -abs(k.travel), -abs(acceleration)),
            time_to_close(clutch.front_edge - y.travel, -k.travel, -acceleration),
            time_to_close(y.travel - clutch.rear_edge, k.travel, acceleration),
        )
        if run.depth > 0 and abs(run.last_row[CLUTCH_TORQUE]) > 0.97 * run.peaks[0, 1]:
            shaking = abs(acceleration) + abs(k.lift_speed)
            limit = min(limit, time_to_close(_CREST_RESOLUTION * run.depth, 0.0, -shaking))
            if run.event_counts[LANDING]:  # An impact may peak at a kink, where its friction turns round.
                limit = min(limit, _CREST_RESOLUTION * run.peaks[0, 1] / abs(run.torque_slope))
    if run.side * k.travel < 0:
        limit = min(limit, time_to_close(max(run.side * y.travel, 0.0), run.side * k.travel, run.side * acceleration))
    if y.load_speed * k.load_speed < 0:
        limit = min(limit, -y.load_speed / k.load_speed)
    drive_torque, load_torque = shaft_torques(machine, y)
    if abs(drive_torque) > 0.9 * run.peaks[run.phase, 0]:
        limit = _to_crest(limit, drive_torque, k.drive_twist, k.motor_speed - k.drive_half_speed)
    if abs(load_torque) > 0.9 * run.peaks[run.phase, 2]:
        limit = _to_crest(limit, load_torque, k.load_twist, k.driven_half_speed - k.load_speed)
    return max(limit, 1e-4 * h)


@inner
def _to_crest(h: float, torque: float, rate: float, acceleration: float) -> float:
    rising = torque * rate > 0 and rate * acceleration < 0
    return -rate / acceleration if rising and 0.1 * h < -rate / acceleration < h else h


@inner
def overshoot(world: World, run: Run, y: State) -> float:
    """How far a step has run past an event that it should have ended at, as a share of that quantity's size."""
    machine, clutch = world.machine, world.machine.clutch
    past = -run.side * y.travel
    if run.phase == 0:
        past = max(past, y.travel - clutch.front_edge, clutch.rear_edge - y.travel)
    reversed_by = -run.load_mode * y.load_speed if abs(run.load_mode) == 1 else 0.0
    return float(max(past / clutch.front_edge, reversed_by / machine.start_speed))
