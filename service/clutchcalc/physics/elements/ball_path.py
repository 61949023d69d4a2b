"""The path of a ball's centre as it is pressed along a track."""

from dataclasses import dataclass
from math import asin, atan2, hypot, inf, sqrt

import numpy as np

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.compiled import compiled, inner
from clutchcalc.physics.elements.track import Track

_LEVEL = 1e-9  # of the ball's radius: heights closer than this are the same


@dataclass(frozen=True)
class BallPath:
    """One period, from the seat. Where the contact jumps, as from one edge to another, a travel is listed twice."""

    travel: Vector
    """Distance along the ball circle from the seat, m."""
    lift: Vector
    """Height above the seat, m."""
    angle: Vector
    """Contact angle, rad: positive on a climb."""
    contact_travel: Vector
    """Where the ball touches the track, in the same measure as `travel`."""
    track: Track
    """The track, moved so that the seated ball's centre is the origin."""
    ball_radius: float
    rear_edge: float
    front_edge: float
    """The travels between which the ball counts as in its seat. The first is negative."""

    @property
    def leaving(self) -> slice:
        """The part from the seat to its front edge."""
        return slice(int(np.searchsorted(self.travel, self.front_edge * (1 + 1e-9), side="right")))

    @property
    def steepest(self) -> int:
        """Index at which the way out of the seat first reaches its greatest contact angle: where the clutch trips.

        That is the seat itself, unless the seat is rounded and lets the ball creep up it under any torque.
        """
        angles = self.angle[self.leaving]
        return int(np.argmax(angles >= angles.max() - 1e-9))

    def on_corner(self, index: int) -> bool:
        """Whether the ball bears on a sharp corner of the track at this index."""
        positions, heights = self.track.repeated(-self.track.period, 2 * self.track.period)
        height = self.lift[index] - self.ball_radius * np.cos(self.angle[index])
        return bool(np.hypot(positions - self.contact_travel[index], heights - height).min() < 1e-6 * self.ball_radius)


def trace(track: Track, ball_radius: float) -> BallPath:
    """Follow the ball over one period. Its seat is the named one, or else the lowest place that it can reach."""
    start = track.edges[0] if track.edges else float(track.positions[0])
    places, heights, angles = _follow(track, ball_radius, start, (), 64)
    allowed = np.where(places <= track.edges[1], heights, inf) if track.edges else heights
    lowest = allowed <= allowed.min() + _LEVEL * ball_radius
    # In a slot with a flat floor, the running torque holds the ball at the front end.
    index = int(np.argmax(lowest & (angles > 0))) if np.any(lowest & (angles > 0)) else int(np.argmax(lowest))
    seat, level = float(places[index]), float(heights[index])

    moved = Track(track.positions - seat, track.heights - level, track.period)
    if track.edges:
        rear, front = track.edges[0] - seat, track.edges[1] - seat
    else:
        mirrored = Track(-moved.positions[::-1], moved.heights[::-1], track.period)
        rear, front = -_find_edge(mirrored, ball_radius), _find_edge(moved, ball_radius)
        rear = max(rear, front - track.period)
    marks = (*np.linspace(0, front, 201), *np.linspace(track.period + rear, track.period, 51))
    travel, lift, angle = _follow(moved, ball_radius, 0.0, marks, 360)
    contact = travel + ball_radius * np.sin(angle)
    return BallPath(travel, np.maximum(lift, 0.0), angle, contact, moved, ball_radius, rear, front)


def _find_edge(track: Track, ball_radius: float) -> float:
    """The corner at which the climb from a seat at the origin first flattens to half its steepest angle."""
    travel, _, angle = _follow(track, ball_radius, 0.0, (), 360)
    steepest = np.maximum.accumulate(angle)
    index = int(np.argmax((steepest > 0) & (steepest >= angle.max() / 10) & (angle <= steepest / 2)))
    return max(float(travel[index] + ball_radius * np.sin(angle[index])), _LEVEL * ball_radius)


def _follow(track: Track, radius: float, start: float, marks: tuple[float, ...], steps: int) -> tuple[Vector, ...]:
    """Position, height and contact angle of the centre, over one period, with both sides of every kink."""
    stop, nudge = start + track.period, 1e-12 * track.period
    xs, ys = track.repeated(start - radius, stop + radius)
    offsets = radius * np.sin(np.arctan2(np.diff(ys), np.diff(xs)))
    around_corners = xs[:, None] + radius * np.linspace(-1, 1, 33 if len(track.positions) < 20 else 3)
    wanted = [
        np.linspace(start, stop, steps + 1),
        np.array(marks),
        xs[:-1] - offsets,
        xs[1:] - offsets,
        around_corners.ravel(),
    ]
    places = np.sort(np.clip(np.concatenate(wanted), start + nudge, stop - nudge))
    places = places[np.diff(places, prepend=-inf) > nudge]
    rows = np.empty((3 * len(places), 3))
    rows = rows[: _rest_along(xs, ys, radius, places, rows)]
    rows[0, 0], rows[-1, 0] = start, stop
    return tuple(rows.T.copy())


@compiled
def _rest_along(xs: Vector, ys: Vector, radius: float, places: Vector, rows: Vector) -> int:
    """Fill `rows` for each place, adding both sides of a kink wherever the angle rises. Gives the number of rows."""
    count = 0
    for place in places:
        height, angle = _rest(xs, ys, radius, place)
        if count and angle > rows[count - 1, 2] + 1e-9:
            before, after, parting = rows[count - 1, 0], place, (rows[count - 1, 2] + angle) / 2
            for _ in range(48):
                middle = (before + after) / 2
                if _rest(xs, ys, radius, middle)[1] > parting:
                    after = middle
                else:
                    before = middle
            for side in (before, after):
                rows[count, 0] = after
                rows[count, 1], rows[count, 2] = _rest(xs, ys, radius, side)
                count += 1
        rows[count, 0], rows[count, 1], rows[count, 2] = place, height, angle
        count += 1
    return count


@inner
def first_within(xs: Vector, place: float) -> int:
    """Index of the first segment of the outline that reaches `place` or beyond."""
    low, high = 0, len(xs) - 2
    while low < high:
        middle = (low + high) // 2
        if xs[middle + 1] < place:
            low = middle + 1
        else:
            high = middle
    return low


@inner
def _rest(xs: Vector, ys: Vector, radius: float, place: float) -> tuple[float, float]:
    """Height and contact angle of a ball that is lowered onto the outline at `place`."""
    height, angle = -inf, 0.0
    for i in range(first_within(xs, place - radius), len(xs) - 1):
        ahead = xs[i] - place
        if ahead > radius:
            break
        if abs(ahead) < radius and ys[i] + sqrt(radius**2 - ahead**2) > height:
            height, angle = ys[i] + sqrt(radius**2 - ahead**2), asin(ahead / radius)
        run, rise = xs[i + 1] - xs[i], ys[i + 1] - ys[i]
        length = hypot(run, rise)
        touch = radius * rise / length - ahead
        if run > 0 and 0 <= touch <= run and ys[i] + rise * touch / run + radius * run / length >= height:
            height, angle = ys[i] + rise * touch / run + radius * run / length, atan2(rise, run)
    return height, angle
