"""A dimensioned sheet for each part that is made. All of it follows from the part's body and its `making`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from math import degrees, pi
from typing import Literal

from clutchcalc.cad.drawings import _symbols as symbols
from clutchcalc.cad.drawings import frame
from clutchcalc.cad.drawings.seats import seat_detail
from clutchcalc.cad.drawings.sheet import Arc, Item, Line, Point, Sheet, Text, arrow, width_of
from clutchcalc.cad.drawings.views import ROW, Size, View, across, leader, scale_for
from clutchcalc.cad.sections import circles_seen, faces_across_bore, is_inside, section_of
from clutchcalc.cad.units import Units
from clutchcalc.calculations.clutch_assembly._mounting import Built
from clutchcalc.calculations.core.units import MM
from clutchcalc.physics.assembly.parts import Control, Making, Part, Thread
from clutchcalc.physics.assembly.seats import Seats
from clutchcalc.physics.assembly.shapes import Flutes, Holes, Place, Race, Radial, Slot, Turned

Corner = Literal["top left", "top right", "bottom left", "bottom right"]
_AXIS, _SECTION, _END = 196.0, 122.0, 322.0
"""The level of the axis, and the middles of the section and of the end view."""
_GENERAL = (
    "Sizes without a tolerance follow ISO 2768-mK. Break sharp edges by 0.3 mm unless a note says otherwise. Faces "
    "without a finish are Ra 3.2 µm."
)


@dataclass
class PartDrawing:
    """What a part's sheet says. Points are (z, x) in its section, and (radius, angle) in its end view."""

    left: list[Size] = field(default_factory=list)
    right: list[Size] = field(default_factory=list)
    lengths: list[Size] = field(default_factory=list)
    threads: list[Thread] = field(default_factory=list)
    circles: list[float] = field(default_factory=list)
    callouts: dict[Corner, tuple[Point, list[str]]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    from_balls: bool = False
    """Unused: every end view is seen from the right."""


def part_sheet(assembly: Built, part: Part, units: Units) -> Sheet:
    """The part's sheet, without its frame, in third-angle projection."""
    body, making = part.body, part.making
    assert isinstance(body, Turned) and making is not None
    drawing, section = _described(body, making, units), section_of(replace(part, places=(Place(),)))
    zs = [z for loop in (*section.loops, *section.behind) for z, _ in loop]
    start, end, radius = min(zs), max(zs), max(radius for radius, _ in body.outline)
    notes = frame.notes("Notes", drawing.notes, frame.LEFT + 4, frame.BOTTOM + 4, frame.BLOCK_LEFT - frame.LEFT - 8)
    under = _AXIS - max(item.box()[3] for item in notes if isinstance(item, Text)) - ROW * len(drawing.lengths) - 6
    scale = scale_for((2 * radius, min(128, 2 * under)), (end - start, 125))
    side, end_view = View((_SECTION - scale * (start + end) / 2 / MM, _AXIS), scale), View((_END, _AXIS), scale)
    sheet = Sheet(part.name, scale, [*side.cut(section), *notes])

    sheet.extend(Line([side.at(point) for point in edge], "outline") for edge in section.behind)
    sheet.extend(Line([side.at((z, -bore)), side.at((z, bore))], "outline") for z, bore in faces_across_bore(body))
    sheet.add(side.centre_line(start, end))
    for thread in drawing.threads:
        sheet.extend(_thread(side, thread))
    for feature in body.features:
        if isinstance(feature, Holes):
            sheet.extend(_holes(side, end_view, feature))
        elif isinstance(feature, Seats):
            sheet.extend(seat_detail(feature, assembly.layout.brief.ball_diameter, units))

    (left, bottom), (right, top) = side.at((start, -radius)), side.at((end, radius))
    diameters = list(side.dimensions(drawing.left, left - 9, -ROW, upright=True))
    diameters += side.dimensions(drawing.right, right + 10, ROW, upright=True)
    top = max(top, *(item.label().box()[3] - 2 for item in diameters))
    sheet.extend(diameters)
    sheet.extend(side.dimensions(drawing.lengths, bottom - 9, -ROW, upright=False))
    if making.datum == "bore":
        bore = next(item for item in diameters if item.text == drawing.left[0].text)
        sheet.extend(symbols.datum_over((bore.level, bore.end[1]), top + 5))
    else:
        face = max(radius for radius, z in body.outline if z < start + 1e-9)
        sheet.add(Line([side.at((start, face)), (left, top + 9)]), *symbols.datum_beside((left, top + 6)))
    sheet.extend(_controls(side, body, making.controls, (left, top), units))
    if body.features:
        sheet.extend(_end_view(end_view, body, drawing))
    return sheet


def _described(body: Turned, making: Making, units: Units) -> PartDrawing:
    general = _GENERAL + " Fits are those of ISO 286, and threads are metric." * (units.system == "us")
    drawing = PartDrawing(
        lengths=_lengths(body, making, units),
        threads=list(making.threads),
        circles=[2 * radius for radius in circles_seen(body, 1)],
        callouts=dict(_callouts(body, units)),
        notes=[units.prose(note) for note in (*making.notes, general)],
    )
    _add_diameters(drawing, body, making, units)
    return drawing


def _add_diameters(drawing: PartDrawing, body: Turned, making: Making, units: Units) -> None:
    """Each on the side from which it is seen. The datum comes first on the left."""
    threaded = {round(thread.diameter / 2, 9) for thread in making.threads}
    datum = round(making.fits[0][0] / 2, 9) if making.fits else None
    only_from_left = set(circles_seen(body, -1)) - set(circles_seen(body, 1))

    def add(on_left: bool, radius: float, zs: Sequence[float], text: str) -> None:
        (drawing.left if on_left else drawing.right).append(across(min(zs) if on_left else max(zs), 2 * radius, text))

    for radius in sorted({round(radius, 9) for radius, _ in body.outline} - {0.0}, key=lambda r: (r != datum, r)):
        zs = [z for other, z in body.outline if abs(other - radius) < 1e-9]
        fits = [fit for diameter, fit in making.fits if abs(diameter / 2 - radius) < 1e-9]
        # Where the two ends of a hub have one diameter, the first fit is the left end's.
        sides = [True, False] if len(fits) == 2 else [radius == datum or radius in only_from_left]
        for on_left, fit in zip(sides, fits or [""] * (radius not in threaded), strict=False):
            add(on_left, radius, zs, units.diameter(2 * radius, fit))
    for thread in making.threads:
        on_left = datum is None or thread.start < thread.end
        add(on_left, thread.diameter / 2, [thread.start, thread.end], thread.designation)
    for feature in body.features:
        if isinstance(feature, Holes):
            add(False, feature.radius, [feature.end], units.diameter(2 * feature.radius))
        elif isinstance(feature, Flutes):
            add(False, feature.radius, [feature.end], f"{units.diameter(2 * feature.radius)} ±{units.size(0.01 * MM)}")
        elif isinstance(feature, Race):
            add(True, feature.radius, [feature.bottom], units.diameter(2 * feature.radius))
        elif isinstance(feature, Seats):
            band = _band(feature) if feature.kind != "straight" else []
            drawing.circles += band
            for diameter in (2 * feature.radius, *band):
                add(False, diameter / 2, [feature.crest], units.diameter(diameter))


def _band(seats: Seats) -> list[float]:
    return [2 * seats.radius + way * seats.band_width for way in (-1, 1) if seats.band_width]


def _lengths(body: Turned, making: Making, units: Units) -> list[Size]:
    """From the left end to every other face, but for those that a close length places."""
    places = [*body.outline, *((thread.diameter / 2, thread.end) for thread in making.threads)]
    for feature in body.features:
        if isinstance(feature, Slot) and feature.kind == "tongue":
            places.append((feature.floor, feature.start))
        elif isinstance(feature, Seats) and feature.kind != "round":
            places.append((feature.radius + feature.band_width / 2, feature.crest))
    reach = {round(z, 8): radius for radius, z in sorted(places)}

    def along(start: float, end: float, tolerance: float = 0.0) -> Size:
        text = units.size(end - start) + (f" ±{units.size(tolerance)}" if tolerance else "")
        return Size((start, -reach[round(start, 8)]), (end, -reach[round(end, 8)]), text)

    first, *others = sorted(reach)
    placed = {round(end, 8) for _, end, _ in making.close_lengths}
    return [*(along(*length) for length in making.close_lengths), *(along(first, z) for z in others if z not in placed)]


def _callouts(body: Turned, units: Units) -> Iterator[tuple[Corner, tuple[Point, list[str]]]]:
    slots = sorted((item for item in body.features if isinstance(item, Slot)), key=lambda slot: (slot.kind, slot.end))
    for _, alike in groupby(slots, lambda slot: slot.kind):
        *others, last = alike
        angles = sorted({slot.angle for slot in (*others, last)})
        angle = angles[0] if angles[0] == 0 else _nearest(angles, 150)
        yield "bottom left" if angle else "top left", ((last.floor, angle), _slot_in_words(last, angles, units))
    corners: list[tuple[Corner, float]] = [("bottom right", 220), ("top right", 320)]
    for feature in body.features:
        if isinstance(feature, Holes):
            corner, wanted = corners.pop()
            size = f"{feature.thread.thread}-6H" if feature.thread else units.diameter(feature.diameter, feature.fit)
            depth = f", {units.size(feature.end - feature.start)} deep, flat bottoms" if feature.blind else " through"
            tip = feature.radius + feature.diameter / 2, _nearest(feature.angles[1:], wanted)
            yield corner, (tip, [f"{len(feature.angles)}× {size}{depth}"])
        elif isinstance(feature, Seats):
            tip = feature.radius, _nearest(feature.angles, 35)
            yield "top left", (tip, [f"{len(feature.angles)} {_seats_in_words(feature)}", "See the seat's detail"])
        elif isinstance(feature, Flutes):
            corner, wanted = corners.pop()
            hand, lead = "right" if feature.twist > 0 else "left", units.size(2 * pi / abs(feature.twist))
            lines = [f"{len(feature.angles)} grooves R{units.size(feature.groove_radius)}, {hand}-hand helix,"]
            angle = _nearest([angle + feature.twist * feature.end for angle in feature.angles], wanted)
            yield corner, ((feature.radius, angle), [*lines, f"lead {lead} ({degrees(feature.helix_angle):.0f}°)"])
        elif isinstance(feature, Radial):
            yield (
                "top left",
                ((feature.outer, 0.0), [f"{feature.thread.thread}-6H radial,", "in the middle of the rim"]),
            )
        elif isinstance(feature, Race):
            lines = [
                f"Groove R{units.size(feature.groove_radius)} in the far face,",
                f"{units.size(feature.depth)} ±{units.size(0.01 * MM)} deep",
            ]
            yield "top left", ((feature.radius, pi / 5), lines)


def _slot_in_words(slot: Slot, angles: Sequence[float], units: Units) -> list[str]:
    width, depth = f"{units.size(slot.width)} {slot.fit}".rstrip(), units.size(abs(slot.surface - slot.floor))
    name = slot.kind.capitalize()
    if len(angles) > 1:
        name = f"{len(angles)} {slot.kind}s {degrees(angles[1] - angles[0]):.0f}° apart,"
    if slot.kind == "keyway":
        over = units.size(slot.surface + slot.floor)
        return [f"{name} {width}", f"{over} +{units.size(slot.depth_tolerance)} over the bore"]
    second = {"groove": f"{depth} deep", "tongue": f"{depth} high from the bore", "cut": "right through"}
    return [f"{name} {width} wide,", second[slot.kind]]


def _seats_in_words(seats: Seats) -> str:
    return {
        "round": "holes" if len(seats.corners) == 3 else "countersinks",
        "straight": "straight radial grooves",
        "grooved": "seats in the groove",
        "ruled": "seats on radial lines",
    }[seats.kind]


def _nearest(angles: Sequence[float], degrees_wanted: float) -> float:
    return min(angles, key=lambda angle: abs(degrees(angle) % 360 - degrees_wanted))


def _thread(view: View, thread: Thread) -> Iterator[Item]:
    for side in (1, -1):
        root, crest = side * thread.root_diameter / 2, side * thread.diameter / 2
        yield Line([view.at((thread.start, root)), view.at((thread.end, root)), view.at((thread.end, crest))])


def _holes(side: View, end: View, holes: Holes) -> Iterator[Item]:
    yield from (side.centre_line(holes.start, holes.end, way * holes.radius) for way in (1, -1))
    if holes.thread:
        crest, ways = holes.thread.diameter / 2, (1,) if len(holes.angles) % 2 else (1, -1)
        for radius in (way * holes.radius + offset for way in ways for offset in (crest, -crest)):
            yield Line([side.at((holes.start, radius)), side.at((holes.end, radius))])
        yield from (Arc(end.polar(holes.radius, angle), end.size(crest), "thin", 100, 370) for angle in holes.angles)


def _controls(view: View, body: Turned, controls: Sequence[Control], corner: Point, units: Units) -> Iterator[Item]:
    """Frames in a row over the section, from its upper left `corner`. Each leader meets its surface squarely."""

    def way_to(control: Control) -> list[Point]:
        (radius, z), (x, y) = control.at, view.at(control.at[::-1])
        before, behind = (is_inside(body, radius - 1e-6, z + step) for step in (-1e-6, 1e-6))
        knee = x + 4 * (before - behind)
        return [(knee, corner[1] + 4), *[(knee, y)] * (before != behind), (x, y)]

    left, level = corner[0] - 3, corner[1] + 13
    for way, control in sorted(((way_to(control), control) for control in controls), key=lambda pair: pair[0][0]):
        tolerance = units.size(control.tolerance)
        yield from symbols.tolerance_frame((left, level), control.kind, tolerance)
        yield from (Line([(left + 3, level), *way]), arrow(way[-2], way[-1]))
        left += symbols.frame_width(tolerance) + 4


def _end_view(view: View, body: Turned, drawing: PartDrawing) -> Iterator[Item]:
    yield from view.end(body, drawing.circles)
    yield from (Arc(view.origin, view.size(race.radius), "centre") for race in body.features if isinstance(race, Race))
    reach = view.size(max(drawing.circles) / 2) + 5
    for corner, ((radius, angle), lines) in drawing.callouts.items():
        below, rightwards = corner.startswith("bottom"), corner.endswith("right")
        tip, width = view.polar(radius, angle), max(map(width_of, lines)) + 4
        if rightwards:
            x = min(max(tip[0] + 4, _END + 8), frame.RIGHT - width)
        else:
            x = max(min(tip[0] - 4, _END - 8), frame.BLOCK_LEFT + width)
        yield from leader(tip, (x, _AXIS + (-reach if below else reach)), lines, rightwards=rightwards, below=below)
