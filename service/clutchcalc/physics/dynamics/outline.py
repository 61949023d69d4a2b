"""Where a ball touches a track.

The track is an `outline` with one record for each segment. A segment owns the corner at its start, which a ball touches
only from outside both neighbours, so that no corner is counted twice. Likewise, where a ball is over both segments of
a shallow inside corner, their shared point is taken off once. The force is then continuous, and a curve drawn with
many points is no stiffer than one drawn with few.

A rounded edge needs nothing more: the ball is then as much larger as the outline lies below the surface.
"""

from math import sqrt
from typing import Any

import numpy as np

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics.records import layout


class Segment:
    x: float
    y: float
    """Its start."""
    along_x: float
    along_y: float
    """Its unit direction."""
    before_x: float
    before_y: float
    """That of the segment before."""
    length: float
    turn: float
    """The sine between the two directions, which is negative over an edge."""


def outline_of(positions: Vector, heights: Vector) -> Any:
    runs, rises = np.diff(positions), np.diff(heights)
    lengths = np.hypot(runs, rises)
    along = np.stack([runs, rises]) / lengths
    before = np.hstack([along[:, :1], along[:, :-1]])
    turns = before[0] * along[1] - before[1] * along[0]
    return (
        np.column_stack([positions[:-1], heights[:-1], *along, *before, lengths, turns]).ravel().view(layout(Segment))
    )


@inner
def touch(segment: Segment, radius: float, travel: float, lift: float) -> tuple[float, float, float]:
    """Penetration into a segment or its corner, and the contact's unit normal. All zero if they are apart."""
    dx, dy = travel - segment.x, lift - segment.y
    along = dx * segment.along_x + dy * segment.along_y
    if along >= 0:
        distance = dy * segment.along_x - dx * segment.along_y
        if along < segment.length and 0 < distance < radius:
            return radius - distance, -segment.along_y, segment.along_x
    elif segment.turn < 0 and dx**2 + dy**2 < radius**2 and dx * segment.before_x + dy * segment.before_y >= 0:
        distance = sqrt(dx**2 + dy**2)
        return radius - distance, dx / distance, dy / distance
    return 0.0, 0.0, 0.0


@inner
def counted_twice(segment: Segment, radius: float, travel: float, lift: float) -> tuple[float, float, float]:
    """As `touch`, for the inside corner at a segment's start when the ball is over both of its segments."""
    dx, dy = travel - segment.x, lift - segment.y
    if (
        segment.turn > 0
        and dx**2 + dy**2 < radius**2
        and dx * segment.along_x + dy * segment.along_y >= 0 > dx * segment.before_x + dy * segment.before_y
    ):
        distance = sqrt(dx**2 + dy**2)
        return radius - distance, dx / distance, dy / distance
    return 0.0, 0.0, 0.0


@inner
def offset(segment: Segment, travel: float, lift: float) -> tuple[float, float]:
    """Of the ball's centre from the nearest point of a segment with both its ends."""
    dx, dy = travel - segment.x, lift - segment.y
    along = min(max(dx * segment.along_x + dy * segment.along_y, 0.0), segment.length)
    return dx - along * segment.along_x, dy - along * segment.along_y
