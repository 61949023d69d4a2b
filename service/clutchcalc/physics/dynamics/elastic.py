"""The `elastic` clutch: a ball that is free to fly, and that presses into whatever part of the track it meets.

Each contact pushes with Hunt and Crossley's N = K·δ^1.5·(1 + 1.5·a·δ′) and rubs with f·N·μ. The grip μ, between −1
and 1, is an elasto-plastic bristle: it follows the sliding distance until it saturates, so friction holds a load for
ever without creep. Within a step μ is a function of position; it is carried forward only when a step is accepted.

The track is an `outline` with one row for each segment. A segment owns the corner at its start, which a ball touches
only from outside both neighbours, so that no corner is counted twice. Likewise, where a ball is over both segments of
a shallow inside corner, their shared point is taken off once. The force is then continuous, and a curve drawn with
many points is no stiffer than one drawn with few.
"""

from math import sqrt
from typing import NamedTuple

import numpy as np

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics.drive_train import Coupling, spring_force
from clutchcalc.physics.dynamics.state import Clutch, State

PRESLIDING = 0.2
"""The bristle's reach, as a share of the static penetration. Mindlin's theory gives about 1.2·f."""

X, Y, ALONG_X, ALONG_Y, LENGTH = range(5)


class Anchor(NamedTuple):
    """Where the present step began, the guide's grip there, and the segments that the ball may touch during it."""

    travel: float
    lift: float
    guide_grip: float
    first: int
    last: int


def outline_of(positions: Vector, heights: Vector) -> Vector:
    """Each segment's start, unit direction and length, column by column in memory."""
    runs, rises = np.diff(positions), np.diff(heights)
    lengths = np.hypot(runs, rises)
    return np.stack([positions[:-1], heights[:-1], runs / lengths, rises / lengths, lengths])


@inner
def touch(outline: Vector, i: int, radius: float, travel: float, lift: float) -> tuple[float, float, float]:
    """Penetration into segment `i` or its corner, and the contact's unit normal. All zero if they are apart."""
    dx, dy = travel - outline[X, i], lift - outline[Y, i]
    tx, ty = outline[ALONG_X, i], outline[ALONG_Y, i]
    along = dx * tx + dy * ty
    if along >= 0:
        distance = dy * tx - dx * ty
        if along < outline[LENGTH, i] and 0 < distance < radius:
            return radius - distance, -ty, tx
    elif i > 0 and dx**2 + dy**2 < radius**2:
        px, py = outline[ALONG_X, i - 1], outline[ALONG_Y, i - 1]
        if dx * px + dy * py >= 0 and px * ty - py * tx < 0:
            distance = sqrt(dx**2 + dy**2)
            return radius - distance, dx / distance, dy / distance
    return 0.0, 0.0, 0.0


@inner
def _counted_twice(outline: Vector, i: int, radius: float, travel: float, lift: float) -> tuple[float, float, float]:
    """As `touch`, for the inside corner at the start of segment `i` when the ball is over both of its segments."""
    dx, dy = travel - outline[X, i], lift - outline[Y, i]
    if i > 0 and dx**2 + dy**2 < radius**2:
        tx, ty, px, py = outline[ALONG_X, i], outline[ALONG_Y, i], outline[ALONG_X, i - 1], outline[ALONG_Y, i - 1]
        if dx * tx + dy * ty >= 0 > dx * px + dy * py and px * ty - py * tx > 0:
            distance = sqrt(dx**2 + dy**2)
            return radius - distance, dx / distance, dy / distance
    return 0.0, 0.0, 0.0


@inner
def clearance(outline: Vector, i: int, radius: float, travel: float, lift: float) -> tuple[float, float, float]:
    """Gap between the ball and segment `i` with both its ends, and the unit direction in which the gap grows."""
    dx, dy = travel - outline[X, i], lift - outline[Y, i]
    along = min(max(dx * outline[ALONG_X, i] + dy * outline[ALONG_Y, i], 0.0), outline[LENGTH, i])
    dx, dy = dx - along * outline[ALONG_X, i], dy - along * outline[ALONG_Y, i]
    distance = sqrt(dx**2 + dy**2)
    return distance - radius, dx / distance, dy / distance


@inner
def gripped(clutch: Clutch, grip: float, slide: float) -> float:
    return min(max(grip + slide * (1 / (PRESLIDING * clutch.penetration)), -1.0), 1.0)


@inner
def _push(clutch: Clutch, depth: float, closing: float) -> tuple[float, float]:
    """Normal force of one contact, and the power that it turns into heat."""
    elastic = clutch.hertz_stiffness * depth * sqrt(depth)
    force = max(elastic * (1 + 1.5 * clutch.impact_damping * closing), 0.0)
    return force, (force - elastic) * closing


@inner
def _contact(
    clutch: Clutch, grip: float, anchor: Anchor, y: State, depth: float, nx: float, ny: float
) -> tuple[float, float, float, float]:
    """One contact's force against the slip, its force along the axis, its heat, and its normal force."""
    slip = clutch.arm * (y.drive_half_speed - y.driven_half_speed)
    force, heat = _push(clutch, depth, -(slip * nx + y.lift_speed * ny))
    slide = (y.travel - anchor.travel) * ny - (y.lift - anchor.lift) * nx
    rub = clutch.friction * force * gripped(clutch, grip, slide)
    return rub * ny - force * nx, force * ny + rub * nx, heat + rub * (slip * ny - y.lift_speed * nx), force


@inner
def coupling(clutch: Clutch, outline: Vector, grips: Vector, anchor: Anchor, y: State) -> Coupling:
    """Sum the contacts of one ball, and apply them to all balls and to the moving half."""
    tangential = axial = lost = greatest = 0.0
    for i in range(anchor.first, anchor.last + 1):
        depth, nx, ny = touch(outline, i, clutch.ball_radius, y.travel, y.lift)
        if depth > 0:
            along, up, heat, force = _contact(clutch, grips[i], anchor, y, depth, nx, ny)
            tangential, axial, lost, greatest = tangential + along, axial + up, lost + heat, max(greatest, force)
        depth, nx, ny = _counted_twice(outline, i, clutch.ball_radius, y.travel, y.lift)
        if depth > 0:
            along, up, heat, _ = _contact(clutch, grips[i], anchor, y, depth, nx, ny)
            tangential, axial, lost = tangential - along, axial - up, lost - heat
    if y.lift > clutch.stop:
        force, heat = _push(clutch, y.lift - clutch.stop, y.lift_speed)
        axial -= force
        lost += heat
    guide = clutch.guide_friction * abs(tangential) * gripped(clutch, anchor.guide_grip, y.lift - anchor.lift)
    count = clutch.ball_count
    acceleration = (count * (axial - guide) - spring_force(clutch, y.lift)) * (1 / clutch.moving_mass)
    return Coupling(
        count * clutch.arm * tangential, acceleration, count * (lost + guide * y.lift_speed), greatest, False
    )


@inner
def carry_grips(clutch: Clutch, outline: Vector, grips: Vector, anchor: Anchor, y: State) -> float:
    """Keep each contact's grip at the end of an accepted step, and give the deepest penetration.

    A free segment next to a touched one takes on its grip, so that friction runs smoothly on over a corner.
    """
    deepest = handed_on = 0.0
    behind_is_free = True
    for i in range(max(anchor.first - 1, 0), min(anchor.last + 2, len(grips))):
        depth, nx, ny = touch(outline, i, clutch.ball_radius, y.travel, y.lift)
        if depth > 0:
            slide = (y.travel - anchor.travel) * ny - (y.lift - anchor.lift) * nx
            grips[i] = handed_on = gripped(clutch, grips[i], slide)
            if behind_is_free and i > 0:
                grips[i - 1] = handed_on
        else:
            grips[i], handed_on = handed_on, 0.0
        behind_is_free, deepest = depth <= 0, max(deepest, depth)
    return deepest


@inner
def contact_energy(clutch: Clutch, outline: Vector, travel: float, lift: float) -> float:
    """Elastic energy in all contacts and in the axial stop, J."""
    total = max(lift - clutch.stop, 0.0) ** 2.5
    for i in range(outline.shape[1]):
        total += touch(outline, i, clutch.ball_radius, travel, lift)[0] ** 2.5
        total -= _counted_twice(outline, i, clutch.ball_radius, travel, lift)[0] ** 2.5
    return float(0.4 * clutch.ball_count * clutch.hertz_stiffness * total)
