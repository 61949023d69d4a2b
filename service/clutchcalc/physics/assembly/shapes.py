"""The few kinds of body that a clutch is made of, each with its volume and its moment about the axis.

The axis is z. An angle turns about it, from x. A `moment` is ∫r²·dV, in m⁵: times the density, it is the inertia.
"""

from dataclasses import dataclass
from itertools import pairwise
from math import acos, asin, atan, atan2, cos, hypot, pi, sin, sqrt
from typing import Literal

from clutchcalc.physics.assembly.seats import Seats
from clutchcalc.physics.assembly.standards import Bolt

Point = tuple[float, float]
Measure = tuple[float, float]
"""A volume and its moment."""


@dataclass(frozen=True)
class Holes:
    """Equal holes along the axis, on a circle of `radius`."""

    radius: float
    angles: tuple[float, ...]
    diameter: float
    start: float
    end: float
    fit: str = ""
    thread: Bolt | None = None
    """That of tapped holes, whose `diameter` is the drill's."""
    blind: bool = False

    def added(self) -> Measure:
        volume = -len(self.angles) * pi / 4 * self.diameter**2 * (self.end - self.start)
        return volume, volume * (self.radius**2 + self.diameter**2 / 8)


@dataclass(frozen=True)
class Slot:
    """A strip with parallel sides, between a cylinder of radius `surface` and a flat at `floor` from the axis.

    A `keyway` is cut outwards from a bore, and a `groove` inwards from an outside. A `tongue` stands in a bore,
    and a `cut` splits a ring.
    """

    kind: Literal["keyway", "groove", "tongue", "cut"]
    angle: float
    width: float
    surface: float
    floor: float
    start: float
    end: float
    fit: str = ""
    """Of its width."""
    depth_tolerance: float = 0.0
    """How much deeper a keyway may be."""

    def added(self) -> Measure:
        half = self.width / 2
        mean_surface = (
            half * sqrt(self.surface**2 - half**2) + self.surface**2 * asin(half / self.surface)
        ) / self.width
        depth = abs(mean_surface - self.floor)
        volume = (1 if self.kind == "tongue" else -1) * self.width * depth * (self.end - self.start)
        return volume, volume * ((mean_surface + self.floor) ** 2 / 4 + (self.width**2 + depth**2) / 12)


@dataclass(frozen=True)
class Race:
    """A groove of round section for the balls, in a part's left face. Its deepest line is at z = `bottom`."""

    radius: float
    bottom: float
    groove_radius: float
    depth: float

    @property
    def half_angle(self) -> float:
        return acos(1 - self.depth / self.groove_radius)

    def added(self) -> Measure:
        angle = self.half_angle
        volume = -2 * pi * self.radius * self.groove_radius**2 * (angle - sin(2 * angle) / 2)
        return volume, volume * self.radius**2


@dataclass(frozen=True)
class Radial:
    """A set screw along x, or as a feature its tapped hole. Both are as wide as the drill."""

    z: float
    thread: Bolt
    inner: float
    outer: float

    def measure(self) -> Measure:
        length = self.outer - self.inner
        volume = pi / 4 * self.thread.tap_drill**2 * length
        return volume, volume * ((self.inner + self.outer) ** 2 / 4 + length**2 / 12 + self.thread.tap_drill**2 / 16)

    def added(self) -> Measure:
        volume, moment = self.measure()
        return -volume, -moment


@dataclass(frozen=True)
class Flutes:
    """Helical grooves of round section in a cylinder of the radius `surface`, at `angles` where z is zero.

    Their centres lie at `radius`: outside the surface of a shaft, or inside that of a bore.
    """

    radius: float
    angles: tuple[float, ...]
    groove_radius: float
    surface: float
    twist: float
    """Anticlockwise turn for each length along z, rad/m."""
    start: float
    end: float

    @property
    def helix_angle(self) -> float:
        """From the axis, rad."""
        return atan(abs(self.twist) * self.radius)

    def outline(self, count: int) -> list[Point]:
        """One whole groove cut at z = 0, as (radius, angle) at even steps round it from its outermost point."""
        slope, points = atan(self.twist * self.radius), []
        for turn in (2 * pi * step / count for step in range(count)):
            outwards, sideways = self.radius + self.groove_radius * cos(turn), self.groove_radius * sin(turn)
            along = sideways * cos(slope)
            points.append((hypot(outwards, along), atan2(along, outwards) + self.twist * sideways * sin(slope)))
        return points

    def cut(self) -> list[Point]:
        """The part of that outline which lies in the steel, from one edge of the groove to the other."""
        points, in_bore = self.outline(240), self.radius < self.surface
        points = [*points[120:], *points[:120]] if in_bore else points
        return [point for point in points if (point[0] > self.surface) == in_bore]

    def added(self) -> Measure:
        cut, length = self.cut(), len(self.angles) * (self.end - self.start)
        sides = [((a + b) / 2, abs(second - first)) for (a, first), (b, second) in pairwise(cut)]
        area, moment = (sum(abs(r**n - self.surface**n) / n * turn for r, turn in sides) for n in (2, 4))
        return -length * area, -length * moment


Feature = Holes | Slot | Seats | Race | Radial | Flutes


@dataclass(frozen=True)
class Turned:
    """An outline of (radius, z) corners turned about the axis, with what is then cut from it or stands on it."""

    outline: tuple[Point, ...]
    features: tuple[Feature, ...] = ()

    def measure(self) -> Measure:
        """By Green's theorem, V = π·∮r²·dz and ∫r²·dV = (π/2)·∮r⁴·dz."""
        volume = moment = 0.0
        for (a, start), (b, end) in zip(self.outline, (*self.outline[1:], self.outline[0]), strict=True):
            volume += pi / 3 * (end - start) * (a * a + a * b + b * b)
            moment += pi / 10 * (end - start) * (a**4 + a**3 * b + a * a * b * b + a * b**3 + b**4)
        added = [feature.added() for feature in self.features]
        return abs(volume) + sum(item[0] for item in added), abs(moment) + sum(item[1] for item in added)


def ring(inner_diameter: float, outer_diameter: float, start: float, end: float, *features: Feature) -> Turned:
    """A plain ring from z = `start` to `end`."""
    inner, outer = inner_diameter / 2, outer_diameter / 2
    return Turned(((inner, start), (outer, start), (outer, end), (inner, end)), features)


@dataclass(frozen=True)
class Ball:
    """A ball with its centre at x = `offset`."""

    offset: float
    z: float
    radius: float

    def measure(self) -> Measure:
        volume = 4 / 3 * pi * self.radius**3
        return volume, volume * (self.offset**2 + 0.4 * self.radius**2)


@dataclass(frozen=True)
class Bar:
    """A block along the axis, from x = `bottom` outwards."""

    bottom: float
    height: float
    width: float
    start: float
    end: float

    def measure(self) -> Measure:
        volume = self.height * self.width * (self.end - self.start)
        return volume, volume * ((self.bottom + self.height / 2) ** 2 + (self.height**2 + self.width**2) / 12)


@dataclass(frozen=True)
class Helix:
    """Round wire at an even pitch, about an axis at x = `offset`. It just fills z = `start` to `end`."""

    offset: float
    mean_diameter: float
    wire_diameter: float
    turns: float
    start: float
    end: float

    @property
    def rise(self) -> float:
        """Of the wire's centre line, from end to end."""
        return self.end - self.start - self.wire_diameter

    def measure(self) -> Measure:
        volume = pi / 4 * self.wire_diameter**2 * hypot(pi * self.mean_diameter * self.turns, self.rise)
        return volume, volume * (self.offset**2 + self.mean_diameter**2 / 4 + 3 / 16 * self.wire_diameter**2)


Body = Turned | Ball | Bar | Helix | Radial


@dataclass(frozen=True)
class Place:
    """Where one copy of a body goes: turned over about x if `flipped`, then turned by `angle`, then shifted along z."""

    angle: float = 0.0
    shift: float = 0.0
    flipped: bool = False
