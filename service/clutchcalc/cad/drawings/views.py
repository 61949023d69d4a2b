"""The views of a part on a sheet, and the dimensions and leaders round them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import asin, cos, degrees, sin, sqrt
from typing import NamedTuple

from clutchcalc.cad.drawings.sheet import Arc, Dimension, Hatch, Item, Line, Point, Text, arrow, width_of
from clutchcalc.cad.sections import Section
from clutchcalc.calculations.core.units import MM
from clutchcalc.physics.assembly.seats import Seats
from clutchcalc.physics.assembly.shapes import Flutes, Holes, Slot, Turned

ROW = 7.0
"""From one dimension line to the next."""
LINE = 4.4
"""From one line of text to the next."""
_SCALES = (50, 20, 10, 5, 2, 1, *(1 / size for size in (2, 5, 10, 20, 50, 100, 200)))
"""Those of ISO 5455."""


def scale_for(*fits: tuple[float, float]) -> float:
    """The largest standard scale at which each length, in m, fits its room on the paper."""
    return next((scale for scale in _SCALES if all(scale * size / MM <= room for size, room in fits)), _SCALES[-1])


def scale_text(scale: float) -> str:
    return f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}"


class Size(NamedTuple):
    """A dimension between two points of a view, in m."""

    start: Point
    end: Point
    text: str


def across(z: float, diameter: float, text: str) -> Size:
    """A diameter, taken at z in a section."""
    return Size((z, -diameter / 2), (z, diameter / 2), text)


@dataclass(frozen=True)
class View:
    """Puts points in m on the paper."""

    origin: Point
    scale: float

    def at(self, point: Point) -> Point:
        return self.origin[0] + self.scale * point[0] / MM, self.origin[1] + self.scale * point[1] / MM

    def size(self, length: float) -> float:
        return self.scale * length / MM

    def polar(self, radius: float, angle: float, aside: float = 0.0) -> Point:
        """A point of an end view from the springs' side, where angles run anticlockwise from the top."""
        return self.at((-radius * sin(angle) - aside * cos(angle), radius * cos(angle) - aside * sin(angle)))

    def cut(self, section: Section, angle: float = 45.0, spacing: float = 2.5) -> Iterator[Item]:
        loops = [[self.at(point) for point in loop] for loop in section.loops]
        if section.hatched:
            yield Hatch(loops, angle, spacing)
        for loop, drawn in zip(section.loops, loops, strict=True):
            # A solid part has no edge along the axis.
            axis = [index for index in range(len(loop)) if abs(loop[index][1]) + abs(loop[index - 1][1]) < 1e-9]
            yield (
                Line([*drawn[axis[0] :], *drawn[: axis[0]]], "outline") if axis else Line(drawn, "outline", closed=True)
            )
        yield from (Arc(self.at(centre), self.size(radius)) for centre, radius in section.circles)

    def centre_line(self, start: float, end: float, radius: float = 0.0) -> Line:
        (left, y), (right, _) = self.at((start, radius)), self.at((end, radius))
        return Line([(left - 2, y), (right + 2, y)], "centre")

    def dimensions(self, sizes: Sequence[Size], first: float, step: float, *, upright: bool) -> Iterator[Dimension]:
        """Dimensions in rows from the level `first`, shortest first. No extension line crosses a text."""
        axis = int(upright)
        ends = [(self.at(size.start)[axis], self.at(size.end)[axis]) for size in sizes]
        spans = [(min(pair), max(pair), size) for pair, size in zip(ends, sizes, strict=True)]
        spans.sort(key=lambda span: span[1] - span[0])
        for row, (low, high, size) in enumerate(spans):
            crossing = sorted(end for span in spans[row:] for end in span[:2])
            middle = _free_place(low, high, crossing, width_of(size.text) + 2)
            yield Dimension(
                self.at(size.start), self.at(size.end), first + row * step, middle, size.text, upright, self.scale
            )

    def end(self, body: Turned, circles: Sequence[float]) -> Iterator[Item]:
        """A part from the springs' side. `circles` are the diameters of its edges that are seen from there."""
        slots = [feature for feature in body.features if isinstance(feature, Slot)]
        for diameter in sorted({round(diameter, 9) for diameter in circles}):
            yield from self._circle(diameter / 2, [slot for slot in slots if _opens(slot, diameter / 2)])
        for cut in (slot for slot in slots if slot.kind == "cut"):
            for aside in (-cut.width / 2, cut.width / 2):
                ends = (sqrt(radius**2 - aside**2) for radius in (cut.surface, cut.floor))
                yield Line([self.polar(along, cut.angle, aside) for along in ends], "outline")
        for feature in body.features:
            if isinstance(feature, Holes | Seats):
                yield Arc(self.origin, self.size(feature.radius), "centre")
                for angle in feature.angles:
                    yield from self._hole(feature, angle)
            elif isinstance(feature, Flutes):
                yield Arc(self.origin, self.size(feature.radius), "centre")
                for angle in (angle + feature.twist * feature.end for angle in feature.angles):
                    yield Line([self.polar(radius, angle + turn) for radius, turn in feature.cut()[::4]], "outline")
        (x, y), reach = self.origin, self.size(max(circles) / 2) + 2
        yield Line([(x - reach, y), (x + reach, y)], "centre")
        yield Line([(x, y - reach), (x, y + reach)], "centre")

    def _circle(self, radius: float, slots: list[Slot]) -> Iterator[Item]:
        """A circle that is open where each slot meets it, and the slots."""
        gaps = sorted({(slot.angle, slot.width / 2, slot.floor) for slot in slots})
        if not gaps:
            yield Arc(self.origin, self.size(radius))
        for (angle, half, floor), (following, other_half, _) in pairwise([*gaps, *gaps[:1]]):
            mouth = sqrt(radius**2 - half**2)
            corners = ((mouth, -half), (floor, -half), (floor, half), (mouth, half))
            if slots[0].kind != "cut":
                yield Line([self.polar(along, angle, aside) for along, aside in corners], "outline")
            start = 90 + degrees(angle + asin(half / radius))
            sweep = (90 + degrees(following - asin(other_half / radius)) - start) % 360
            yield Arc(self.origin, self.size(radius), "outline", start, start + sweep)

    def _hole(self, feature: Holes | Seats, angle: float) -> Iterator[Item]:
        centre = self.polar(feature.radius, angle)
        if isinstance(feature, Holes):
            yield Arc(centre, self.size(feature.diameter / 2))
        elif feature.kind == "round":
            yield Arc(centre, self.size(feature.corners[-1][0]))
        else:
            inner, outer = feature.radius - feature.band_width / 2, feature.radius + feature.band_width / 2
            if feature.kind != "ruled":
                for aside in (-feature.corners[-1][0], 0.0, feature.corners[-1][0]):
                    ends = (sqrt(max(radius**2 - aside**2, 0)) for radius in (inner, outer))
                    yield Line([self.polar(along, angle, aside) for along in ends], "outline")
            else:
                corners = feature.sharp_corners()
                corners = corners if len(corners) < 12 else [face[0] for face in feature.faces()]
                for turn in (angle + x / feature.radius for x, _ in corners[:: len(corners) // 12 + 1]):
                    yield Line([self.polar(inner, turn), self.polar(outer, turn)], "outline")


def _opens(slot: Slot, radius: float) -> bool:
    return slot.kind == "cut" or abs(slot.surface - radius) < 1e-8


def _free_place(low: float, high: float, lines: list[float], width: float) -> float:
    """The place nearest the middle of a dimension at which a text of this width lies between the lines that cross."""
    middle, arrows = (low + high) / 2, 4.0
    gaps = pairwise([lines[0] - width - arrows, *lines, lines[-1] + width + arrows])
    places = []
    for start, end in gaps:
        start, end = start + (arrows if start == high else 0), end - (arrows if end == low else 0)
        if end - start >= width - 1e-9:
            places.append(min(max(middle, start + width / 2), end - width / 2))
    return min(places, key=lambda place: (round(abs(place - middle), 6), -place))


def leader(tip: Point, knee: Point, lines: Sequence[str], *, rightwards: bool, below: bool = False) -> Iterator[Item]:
    """An arrow to a feature from a note, which stands on a level line from `knee`, or hangs `below` it."""
    width = max(map(width_of, lines)) + 2
    left = knee[0] if rightwards else knee[0] - width
    yield Line([tip, knee, (left + width if rightwards else left, knee[1])])
    yield arrow(knee, tip)
    top = knee[1] - 3.7 if below else knee[1] + 1.2 + LINE * (len(lines) - 1)
    yield from (Text((left + 1, top - LINE * row), line) for row, line in enumerate(lines))
