"""The seats in a flange's face, in three dimensions. Cut at the ball circle, each kind gives the rated track."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from math import asin, atan2, cos, dist, inf, pi, sin, sqrt, tan
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.assembly.standards import MM, round_down, round_up
from clutchcalc.physics.elements.contact import GROOVE_WIDTH

Point = tuple[float, float]
Station = tuple[float, float, float]
"""The travel and the z of a ball's centre, and its contact angle."""
_SHORTEST_SIDE = 3e-6
ROOT_RADIUS = 0.8
"""Of a grooved seat, over the ball's radius. The seated ball clears it, and bears on both flanks."""


@dataclass(frozen=True)
class Seats:
    """Seats at `angles` on a circle of `radius`. Heights are z, which is zero at the centre of a seated ball.

    - `round`: a hole or a countersink. `corners` is half of its profile, from its middle to its edge.
    - `straight`: that profile and its mirror image, milled radially across a raised band.
    - `grooved`: that profile along the bottom of a groove of `groove_radius`, which runs round a raised band.
    - `ruled`: a raised band whose height depends on the angle alone. `corners` is the track from one seat to the next.
    """

    kind: Literal["round", "straight", "grooved", "ruled"]
    radius: float
    angles: tuple[float, ...]
    corners: tuple[Point, ...]
    edge_radius: float = 0.0
    """Rounds the last corner of a `round` or `straight` seat. A `ruled` track has its roundings as short lines."""
    band_width: float = 0.0
    band_base: float = 0.0
    """Height of the face on which the band stands."""
    groove_radius: float = inf
    ball_radius: float = 0.0
    """Given with a groove, whose width and root it sets."""

    @classmethod
    def grooved(
        cls,
        radius: float,
        angles: tuple[float, ...],
        ball: float,
        flank: float,
        reach: float,
        edge: float,
        groove: float,
    ) -> "Seats":
        """V-seats whose rounded edges meet the land `reach` from their middle, for a ball of the radius `ball`."""
        root, corner = -ball / cos(flank), reach - edge * tan(flank / 2)
        corners = (0.0, root), (corner, root + corner * tan(flank))
        return cls("grooved", radius, angles, corners, edge, round_up(1.6 * ball, 0.5 * MM), 0.0, groove, ball)

    @cached_property
    def groove_depth(self) -> float:
        """That of the rated width, rounded up."""
        return round_up(self._arc_rise(GROOVE_WIDTH * self.ball_radius), 0.01 * MM) if self.kind == "grooved" else 0.0

    @property
    def groove_width(self) -> float:
        return 2 * sqrt(self.groove_depth * (2 * self.groove_radius - self.groove_depth))

    def groove_rise(self, offset: float) -> float:
        """How far the groove's surface stands over its bottom, at an offset across it. Its shoulders are flat."""
        if self.kind != "grooved":
            return 0.0
        return self._arc_rise(self._within_groove(offset))

    def _within_groove(self, offset: float) -> float:
        return min(max(offset, -self.groove_width / 2), self.groove_width / 2)

    def _arc_rise(self, offset: float) -> float:
        return self.groove_radius - sqrt(max(self.groove_radius**2 - offset**2, 0.0))

    @property
    def crest(self) -> float:
        """The greatest height of all: that of the groove's shoulders, or else the `top` of the track."""
        return self.top + self.groove_depth

    @property
    def root_radius(self) -> float:
        """Rounds the root of a `grooved` seat. It is that of the finishing tool, which is smaller than the ball."""
        return round_down(ROOT_RADIUS * self.ball_radius, 0.25 * MM)

    @property
    def root_centre(self) -> float:
        return self.corners[0][1] + self.root_radius / cos(self.flank_angle)

    @property
    def top(self) -> float:
        return max(height for _, height in self.corners)

    @property
    def floor(self) -> float:
        if self.kind == "grooved":
            return self.root_centre - self.root_radius
        return min(height for _, height in self.corners)

    @property
    def flank_angle(self) -> float:
        """Between the face and the last side of a `round` or `straight` seat, rad."""
        (x0, z0), (x1, z1) = self.corners[-2:]
        return atan2(z1 - z0, x1 - x0)

    @property
    def half_width(self) -> float:
        """From the middle of a `round` or `straight` seat to where its rounding meets the face."""
        return self.corners[-1][0] + self.edge_radius * tan(self.flank_angle / 2)

    @property
    def radial_width(self) -> float:
        """How much of the face the seats take, across the ball circle."""
        return 2 * self.half_width if self.kind == "round" else self.band_width

    def rounding(self, count: int) -> list[Point]:
        """Points at even steps along the edge's rounding, from the flank to the face."""
        x, z, size = self.half_width, self.top - self.edge_radius, self.edge_radius
        slopes = (self.flank_angle * (1 - step / (count - 1)) for step in range(count))
        return [(x - size * sin(slope), z + size * cos(slope)) for slope in slopes]

    @cached_property
    def half_profile(self) -> list[Point]:
        """A `round` or `straight` seat from its middle outwards, with the rounding as short lines."""
        start = list(self.corners[:-1])
        if self.kind == "grooved":
            slopes = np.linspace(0, self.flank_angle, 9).tolist()
            start = [(self.root_radius * sin(at), self.root_centre - self.root_radius * cos(at)) for at in slopes]
        return [*start, *self.rounding(13)] if self.edge_radius else list(self.corners)

    def ways_through_seat(self, count: int) -> list[list[Station]]:
        """The ball's way over a `grooved` seat's edge, flank, root, flank and edge, each as `count` stations.

        The ball never reaches the root, so the stations there are those of a ball that could.
        """
        ball, flank, steps = self.ball_radius, self.flank_angle, np.linspace(0, 1, count).tolist()

        def station(x: float, z: float, angle: float) -> Station:
            return x - ball * sin(angle), z + ball * cos(angle), angle

        edge = [station(*point, flank * (1 - step)) for point, step in zip(self.rounding(count), steps, strict=True)]
        root = [
            station(self.root_radius * sin(angle), self.root_centre - self.root_radius * cos(angle), angle)
            for angle in np.linspace(-flank, flank, 2 * count).tolist()
        ]
        (x0, z0, _), (x1, z1, _) = root[-1], edge[0]
        climb = [(x0 + step * (x1 - x0), z0 + step * (z1 - z0), flank) for step in steps]
        return [*([(-x, z, -angle) for x, z, angle in way[::-1]] for way in (edge, climb)), root, climb, edge]

    def surface(self, station: Station, offset: float) -> tuple[float, float, float]:
        """The groove's (radius, angle, z) under a ball at a station, `offset` outside the ball circle."""
        travel, z, slope = station
        radius, across = self.radius + offset, offset
        for _ in range(3):
            reach = self.ball_radius - self._arc_rise(across + self._within_groove(offset) - offset)
            across = sqrt(radius**2 - (reach * sin(slope)) ** 2) - self.radius
        return radius, travel / self.radius + asin(reach * sin(slope) / radius), z - reach * cos(slope)

    def profile(self) -> list[Point]:
        """One whole seat, or one period of a `ruled` track, along the ball circle."""
        if self.kind == "ruled":
            x, z = self.corners[0]
            return [*self.corners, (x + 2 * pi * self.radius / len(self.angles), z)]
        return [*((-x, z) for x, z in self.half_profile[:0:-1]), *self.half_profile]

    def faces(self) -> list[list[Point]]:
        """The profile, split at its corners. Short lines that stand for a curve, within a few µm, stay together."""
        points = self.profile()
        steps = np.diff(points, axis=0)
        lengths, bends = np.hypot(*steps.T), np.abs(np.diff(np.arctan2(steps[:, 1], steps[:, 0])))
        longer, shorter = np.maximum(lengths[1:], lengths[:-1]), np.minimum(lengths[1:], lengths[:-1])
        close = longer * bends / 8 < max(4e-6, 0.003 * self.edge_radius)
        alike = (longer < 3 * shorter) | (longer < 0.18 * self.edge_radius)
        ends = [0, *(np.flatnonzero(~(close & alike & (bends < np.radians(10)))) + 1), len(steps)]
        return [points[first : last + 1] for first, last in pairwise(ends)]

    def sharp_corners(self) -> list[Point]:
        """The corners of a `ruled` track before its edges were rounded, or all its points if that cannot be told."""
        lengths, bends = self._sides()
        gentle, short = (bends > 0) & (bends < np.radians(10)), lengths < 0.18 * self.edge_radius
        return list(self.corners) if (short & ~(gentle & np.roll(gentle, -1))).any() else self._without(short)

    def tidied(self) -> "Seats":
        """A `ruled` track without the slivers that rounding its edges leaves, which CAD kernels stumble on."""
        lengths, bends = self._sides()
        inner = (bends < 0) & (np.roll(bends, -1) < 0) & (lengths < 0.05 * self.edge_radius)
        runs = np.cumsum(~inner)
        slivers = inner & (np.bincount(runs, lengths * inner)[runs] < 0.05 * self.edge_radius)
        *corners, end = replace(self, corners=tuple(self._without(slivers))).profile()
        kept = corners[:1]
        for corner in corners[1:]:
            if min(dist(corner, kept[-1]), dist(corner, end)) > _SHORTEST_SIDE:
                kept.append(corner)
        return replace(self, corners=tuple(kept))

    def under_ball(self, ball_radius: float) -> "Seats":
        """A `ruled` track, lowered until a ball at the origin just rests on it.

        The ball meets the radial line at the angle φ at a distance of R·sin φ, and not of R·φ as on the unrolled track,
        so it sits higher than rated by a few thousandths of its diameter.
        """
        x, z = np.transpose(self.profile())
        period = x[-1] - x[0]
        x, z = np.concatenate([x - period, x, x + period]), np.tile(z, 3)
        between = np.linspace(-1.1, 1.1, 401) * ball_radius
        x, z = np.append(x, between), np.append(z, np.interp(between, x, z))
        room = ball_radius**2 - (self.radius * np.sin(np.clip(x / self.radius, -pi / 2, pi / 2))) ** 2
        rise = max(float((z + np.sqrt(np.abs(room)))[room > 0].max()), 0.0)
        return replace(self, corners=tuple((x, z - rise) for x, z in self.corners))

    def _sides(self) -> tuple[Vector, Vector]:
        """Each side's length, and the bend at its start, which is positive at an outer edge."""
        steps = np.diff(self.profile(), axis=0)
        slopes = np.arctan2(steps[:, 1], steps[:, 0])
        return np.hypot(*steps.T), np.roll(slopes, 1) - slopes

    def _without(self, dropped: NDArray[np.bool_]) -> list[Point]:
        """The corners when some sides are dropped, and their neighbours are lengthened to meet."""
        points, sides = np.array(self.profile()), np.flatnonzero(~dropped).tolist()
        if len(sides) < 2:
            return list(self.corners)
        steps, corners = np.diff(points, axis=0), []
        for before, side in zip([sides[-1], *sides[:-1]], sides, strict=True):
            x, z = points[side]
            if dropped[side - 1]:
                start = points[before] - (points[-1] - points[0]) * (before > side)
                along = np.linalg.lstsq(np.column_stack([steps[before], -steps[side]]), points[side] - start)[0][0]
                x, z = start + along * steps[before]
            corners.append((float(x), float(z)))
        return corners

    def height_at(self, angle: float) -> float:
        """Height of the track on the ball circle, at an angle about the axis."""
        x, z = np.transpose(self.profile())
        behind = min((angle - seat) % (2 * pi) for seat in self.angles)
        ahead = min((seat - angle) % (2 * pi) for seat in self.angles)
        on_this_seat = self.radius * behind <= x[-1]
        return float(np.interp(self.radius * (behind if on_this_seat else -ahead), x, z))

    def added(self) -> tuple[float, float]:
        """The volume that the seats add to the turned flange, and its moment ∫r²·dV. Cuts add less than nothing."""
        x, z = np.transpose(self.half_profile if self.kind == "round" else self.profile())
        if self.kind == "round":
            each = -pi / 3 * _total(np.diff(z) * (x[1:] ** 2 + x[1:] * x[:-1] + x[:-1] ** 2))
            spread = x[-1] ** 2 / 3
        elif self.kind == "grooved":
            land = 2 * pi * self.radius / len(self.angles) - 2 * x[-1]
            area = _total(np.diff(x) * ((z[1:] + z[:-1]) / 2 - self.band_base)) + land * (self.top - self.band_base)
            shoulders = self.groove_depth * (self.band_width - 2 / 3 * self.groove_width)
            each = self.band_width * area + shoulders * (_total(np.hypot(np.diff(x), np.diff(z))) + land)
            spread = self.band_width**2 / 4
        else:
            level = self.band_base if self.kind == "ruled" else self.top
            each = self.band_width * _total(np.diff(x) * ((z[1:] + z[:-1]) / 2 - level))
            spread = self.band_width**2 / (4 if self.kind == "ruled" else 12)
        volume = each * len(self.angles)
        return volume, volume * (self.radius**2 + float(spread))


def _total(values: Vector) -> float:
    return float(values.sum())
