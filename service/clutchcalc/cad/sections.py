"""Each part cut by the plane through the axis and the first ball. Points are (z, x) in m, with the key on top."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from math import copysign, cos, dist, pi, sin

import numpy as np
from scipy.optimize import linear_sum_assignment

from clutchcalc.physics.assembly.parts import Part
from clutchcalc.physics.assembly.seats import Seats
from clutchcalc.physics.assembly.shapes import Ball, Bar, Flutes, Helix, Holes, Place, Point, Race, Radial, Slot, Turned

Loop = list[Point]
_Box = tuple[float, float, float, float]
"""From z, to z, from radius, to radius."""


@dataclass
class Section:
    """`loops` and `circles` bound what is cut. `behind` are edges of holes and slots, seen through the cut."""

    loops: list[Loop] = field(default_factory=list)
    circles: list[tuple[Point, float]] = field(default_factory=list)
    behind: list[Loop] = field(default_factory=list)
    hatched: bool = True
    """Balls, keys and wire are not hatched."""

    def point_inside(self, side: int) -> Point | None:
        """A place to point at, above the axis for a `side` of 1 and below it for −1."""
        centres = [centre for centre, _ in self.circles if side * centre[1] > 0]
        if centres:
            return max(centres[len(centres) // 2 :], key=lambda centre: abs(centre[1]))
        spots = [spot for loop in self.loops if max(side * x for _, x in loop) > 0 for spot in _spots(loop)]
        return max(spots)[1] if spots else None


def section_of(part: Part) -> Section:
    body, section = part.body, Section(hatched=isinstance(part.body, Turned))
    for place in part.places:
        for side, angle in ((1, 0.0), (-1, pi)):
            if isinstance(body, Turned):
                loops, behind = _half(body, angle)
                section.loops += [_placed(loop, place, side) for loop in loops]
                section.behind += [_placed(loop, place, side) for loop in behind]
            elif isinstance(body, Helix) and not body.offset:
                _add_wire(section, body, 0.0, (side,))
            elif _same(place.angle, angle):
                _add_whole(section, body, side)
    return section


def _same(angle: float, other: float) -> bool:
    return cos(angle - other) > 1 - 1e-10


def _placed(loop: Loop, place: Place, side: int) -> Loop:
    return [(place.shift + (-z if place.flipped else z), side * radius) for z, radius in loop]


def _add_whole(section: Section, body: Ball | Bar | Helix | Radial, side: int) -> None:
    if isinstance(body, Ball):
        section.circles.append(((body.z, side * body.offset), body.radius))
    elif isinstance(body, Bar):
        section.loops.append(_corners((body.start, body.end, side * body.bottom, side * (body.bottom + body.height))))
    elif isinstance(body, Radial):
        section.loops.append(_corners(_box_of(body)))
    else:
        _add_wire(section, body, side * body.offset, (1, -1))
        wires = sorted(centre for centre, _ in section.circles if side * centre[1] > 0)
        section.behind += [[first, second] for first, second in pairwise(wires)][::2]


def _add_wire(section: Section, helix: Helix, axis: float, sides: tuple[int, ...]) -> None:
    """The wire where it crosses the plane, every half turn."""
    radius = helix.wire_diameter / 2
    for half_turn in range(int(2 * helix.turns + 1e-9) + 1):
        if (side := -1 if half_turn % 2 else 1) in sides:
            z = helix.start + radius + helix.rise * half_turn / (2 * helix.turns)
            section.circles.append(((z, axis + side * helix.mean_diameter / 2), radius))


def _corners(box: _Box) -> Loop:
    left, right, low, high = box
    return [(left, low), (right, low), (right, high), (left, high)]


def _box_of(radial: Radial) -> _Box:
    return radial.z - radial.thread.tap_drill / 2, radial.z + radial.thread.tap_drill / 2, radial.inner, radial.outer


def _half(body: Turned, angle: float) -> tuple[list[Loop], list[Loop]]:
    """The loops of the cut at one angle, and the edges behind it, as (z, radius)."""
    outline = [(z, radius) for radius, z in body.outline]
    added: list[_Box] = []
    removed: list[_Box] = []
    hollows: list[Loop] = []
    for feature in body.features:
        if isinstance(feature, Holes) and any(_same(hole, angle) for hole in feature.angles):
            reach = feature.diameter / 2
            removed.append((feature.start, feature.end, feature.radius - reach, feature.radius + reach))
        elif isinstance(feature, Slot) and _same(feature.angle, angle):
            low, high = sorted((feature.surface, feature.floor))
            (added if feature.kind == "tongue" else removed).append((feature.start, feature.end, low, high))
        elif isinstance(feature, Radial) and _same(0.0, angle):
            removed.append(_box_of(feature))
        elif isinstance(feature, Flutes) and any(_same(groove, angle) for groove in feature.angles):
            # By convention a helical groove is drawn as if it lay in the plane.
            bottom = feature.radius + copysign(feature.groove_radius, feature.surface - feature.radius)
            removed.append((feature.start, feature.end, min(bottom, feature.surface), max(bottom, feature.surface)))
        elif isinstance(feature, Race):
            centre, size = feature.bottom - feature.groove_radius, feature.groove_radius
            turns = np.linspace(-feature.half_angle, feature.half_angle, 15).tolist()
            hollows.append([(centre + size * cos(turn), feature.radius + size * sin(turn)) for turn in turns])
        elif isinstance(feature, Seats) and feature.kind == "round":
            if any(_same(place, angle) for place in feature.angles):
                hollows.append([(height, feature.radius + x) for x, height in feature.profile()])
        elif isinstance(feature, Seats):
            band = feature.radius - feature.band_width / 2, feature.radius + feature.band_width / 2
            height = feature.height_at(angle)
            removed.append((height + feature.groove_depth, feature.crest, *band))
            if feature.kind != "straight":
                added.append((feature.band_base, height + feature.groove_depth, *band))
            if feature.kind == "grooved":
                offsets = (np.linspace(-0.5, 0.5, 15) * feature.groove_width).tolist()
                hollows.append([(height + feature.groove_rise(x), feature.radius + x) for x in offsets])
    removed = [box for box in removed if box[1] - box[0] > 1e-9]
    loops = _with_boxes(outline, added, removed) if added or removed else [outline]
    behind = [[*_corners(box), _corners(box)[0]] for box in removed]
    for hollow in hollows:
        loops = [_with_hollow(loop, hollow) for loop in loops]
    if any(isinstance(feature, Seats) and feature.kind == "round" for feature in body.features):
        behind += [[hollow[0], hollow[-1]] for hollow in hollows]
    return loops, behind


def _with_hollow(loop: Loop, hollow: Loop) -> Loop:
    """A loop with a hollow, listed from the axis outwards, let into the face on which its ends lie."""
    face, middle = hollow[0][0], hollow[len(hollow) // 2][1]
    for index, ((z, start), (other_z, end)) in enumerate(pairwise([*loop, loop[0]])):
        if max(abs(z - face), abs(other_z - face)) < 1e-8 and min(start, end) < middle < max(start, end):
            return [*loop[: index + 1], *(hollow if start < end else hollow[::-1]), *loop[index + 1 :]]
    return loop


def _with_boxes(outline: Loop, added: list[_Box], removed: list[_Box]) -> list[Loop]:
    """Each sloping side stands aside for a step while the boxes are added and removed."""
    stepped, slopes = [], {}
    for first, second in pairwise([*outline, outline[0]]):
        stepped.append(first)
        if min(abs(first[0] - second[0]), abs(first[1] - second[1])) > 1e-9:
            stepped.append(step := (first[0], second[1]))
            slopes[step] = first, second

    def restored(before: Point, corner: Point) -> list[Point]:
        ends = next((ends for step, ends in slopes.items() if dist(step, corner) < 1e-8), None)
        if ends is None:
            return [corner]
        return list(ends if abs(before[0] - corner[0]) < 1e-8 else ends[::-1])

    loops = _combined(stepped, added, removed)
    return [[point for pair in pairwise([loop[-1], *loop]) for point in restored(*pair)] for loop in loops]


def _crossings(loop: Loop, level: float) -> list[float]:
    """The z at which a line along the axis enters and leaves a loop, in order."""
    sides = pairwise([*loop, loop[0]])
    return sorted(
        z + (to_z - z) * (level - x) / (to_x - x) for (z, x), (to_z, to_x) in sides if (x > level) != (to_x > level)
    )


def _combined(outline: Loop, added: list[_Box], removed: list[_Box]) -> list[Loop]:
    """An outline of level and upright sides with boxes added and removed, found on the grid of all their corners."""
    corners = np.round([*outline, *(corner for box in (*added, *removed) for corner in _corners(box))], 9)
    zs, radii = np.unique(corners[:, 0]), np.unique(corners[:, 1])

    def filled(z: float, radius: float) -> bool:
        def within(boxes: list[_Box]) -> bool:
            return any(left < z < right and low < radius < high for left, right, low, high in boxes)

        turned = sum(crossing < z for crossing in _crossings(outline, radius)) % 2 == 1
        return (turned or within(added)) and not within(removed)

    cells = {
        (i, j)
        for i, (left, right) in enumerate(pairwise(zs))
        for j, (low, high) in enumerate(pairwise(radii))
        if filled((left + right) / 2, (low + high) / 2)
    }
    sides = {side for i, j in cells for side in pairwise([(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1), (i, j)])}
    border = sorted(side for side in sides if side[::-1] not in sides)
    loops = []
    while border:
        nodes = list(border.pop(0))
        while nodes[-1] != nodes[0]:
            border.remove(side := next(side for side in border if side[0] == nodes[-1]))
            nodes.append(side[1])
        turns = zip([nodes[-2], *nodes], nodes, nodes[1:], strict=False)
        loops.append([(float(zs[i]), float(radii[j])) for a, (i, j), b in turns if a[0] != b[0] and a[1] != b[1]])
    return loops


def _spots(loop: Loop) -> Iterator[tuple[float, Point]]:
    """Points inside a loop, each after a score that favours those with room around them and far from the axis."""
    levels = sorted({x for _, x in loop})
    for low, high in pairwise(levels):
        level = low + (high - low) * (0.7 if low > 0 else 0.3)
        crossings = _crossings(loop, level)
        for left, right in zip(crossings[::2], crossings[1::2], strict=True):
            yield min(right - left, high - low) * abs(level), ((left + right) / 2, level)


def circles_seen(body: Turned, side: int) -> list[float]:
    """The radius of each turned edge that is seen from the right, for a `side` of 1, or from the left for −1."""
    outline = [(side * z, radius) for radius, z in body.outline]
    return [
        radius
        for radius in sorted({round(radius, 9) for radius, _ in body.outline} - {0.0})
        for inside, outside in [[max(_crossings(outline, radius + step), default=1e3) for step in (-1e-7, 1e-7)]]
        if abs(inside - outside) > 1e-9
    ]


def is_inside(body: Turned, radius: float, z: float) -> bool:
    """Whether a point lies within the turned outline."""
    return sum(crossing < z for crossing in _crossings([(z, radius) for radius, z in body.outline], radius)) % 2 == 1


def faces_across_bore(body: Turned) -> list[tuple[float, float]]:
    """The z and the radius of each edge that is seen across the bore of a part cut in half."""
    outline = [(z, radius) for radius, z in body.outline]

    def bore_at(z: float) -> float:
        return min(_crossings([(radius, z) for z, radius in outline], z), default=np.inf)

    bores = {z: (bore_at(z - 1e-8), bore_at(z + 1e-8)) for z, _ in outline}
    return [(z, min(pair)) for z, pair in bores.items() if abs(pair[0] - pair[1]) > 1e-8]


def balloons(
    sections: Sequence[Section], left: float, right: float, level: float
) -> Iterator[tuple[int, Point, Point]]:
    """Each part's number, a point in it, and the end of its leader, `level` from the axis between `left` and `right`.

    Parts take the two sides in turn. The leaders of a side are as short as they can be in all, so that none cross.
    """
    sides: dict[int, list[tuple[Point, int]]] = {1: [], -1: []}
    along = sorted(enumerate(sections, 1), key=lambda pair: pair[1].point_inside(1) or (0.0, 0.0))
    for item, section in along:
        side = -1 if len(sides[-1]) < len(sides[1]) and section.point_inside(-1) else 1
        if point := section.point_inside(side):
            sides[side].append((point, item))
    for side, points in sides.items():
        ends = [(float(z), side * level) for z in np.linspace(left, right, len(points))]
        _, order = linear_sum_assignment([[dist(point, end) for end in ends] for point, _ in points])
        yield from ((item, point, ends[index]) for (point, item), index in zip(points, order, strict=True))
