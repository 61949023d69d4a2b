"""The seats' profile along the ball circle, enlarged and dimensioned."""

from collections.abc import Iterator
from math import acos, cos, degrees, sin

from clutchcalc.cad.drawings.frame import BLOCK_LEFT, BLOCK_TOP, RIGHT, table
from clutchcalc.cad.drawings.sheet import Arc, Hatch, Item, Line, Point, Text
from clutchcalc.cad.drawings.views import ROW, Size, View, leader, scale_for, scale_text
from clutchcalc.cad.units import Units
from clutchcalc.calculations.core.units import MM
from clutchcalc.physics.assembly.seats import Seats

MOST_LISTED = 10
_BOTTOM, _TOP = BLOCK_TOP + 5, 110.0


def seat_detail(seats: Seats, ball_diameter: float, units: Units) -> Iterator[Item]:
    """It stands over the title block."""
    yield from (_track if seats.kind == "ruled" else _seat)(seats, ball_diameter / 2, units)


def _solid(view: View, surface: list[Point], floor: float) -> Iterator[Item]:
    points = [view.at(point) for point in surface]
    bottom = view.at((0, floor))[1] - 4
    yield Hatch([[*points, (points[-1][0], bottom), (points[0][0], bottom)]])
    yield Line(points, "outline")


def _heading(scale: float) -> Text:
    return Text((BLOCK_LEFT + 2, _TOP + 3), f"Seat, cut along the ball circle ({scale_text(scale)})", height=3)


def _seat(seats: Seats, ball: float, units: Units) -> Iterator[Item]:
    corner, reach = seats.corners[-1][0], 1.35 * seats.half_width
    tool = seats.groove_radius if seats.kind == "grooved" else 0.0
    scale = scale_for((2 * reach, 80), (seats.top - seats.floor, 26), (seats.top - seats.floor + tool, 42))
    view = View((0, 0), scale)
    view = View((BLOCK_LEFT + 62, _BOTTOM + 12 - view.size(seats.floor)), scale)
    yield _heading(scale)
    yield from _solid(view, [(-reach, seats.top), *seats.profile(), (reach, seats.top)], seats.floor)
    sunk = ball + seats.top
    yield Arc(view.at((0, 0)), view.size(ball), "phantom", *_within(ball, sunk + 3 * MM / scale))

    (left, face), (right, _) = view.at((-reach, seats.top)), view.at((reach, seats.top))
    opening = units.diameter(2 * corner) if seats.kind == "round" else units.size(2 * corner)
    hole = len(seats.corners) == 3
    opening += f" ±{units.size(0.01 * MM)}" if hole else ""
    width = Size((-corner, seats.top), (corner, seats.top), opening)
    yield from view.dimensions([width], face + max(13, view.size(tool) + 4), ROW, upright=False)
    depth = Size((-corner if hole else 0, seats.floor), (-reach, seats.top), units.size(seats.top - seats.floor))
    yield from view.dimensions([depth], left - 6, ROW, upright=True)

    if tool:
        ways = seats.ways_through_seat(9)
        centres = [(x - (tool - ball) * sin(at), z + (tool - ball) * cos(at)) for way in ways[3:] for x, z, at in way]
        path = [*((x, z) for x, z in centres if x > 0), (reach, seats.top + tool)]
        yield from (Line([view.at((side * x, z)) for x, z in path], "centre") for side in (1, -1))
        knee = right + 5, view.at(path[-1])[1] + 1
        yield from leader(
            view.at(path[-1]), (knee[0], max(knee[1], face + 10)), ["Centre of the tool"], rightwards=True
        )
    if seats.edge_radius:
        text = f"R{units.size(seats.edge_radius)}, blended"
        yield from leader(view.at(seats.rounding(3)[1]), (right + 5, face + 3), [text], rightwards=True)
    if not hole:
        flank = view.at((corner / 2, (seats.top + seats.floor) / 2))
        angle = degrees(seats.flank_angle)
        lines = [f"{round(angle, 2):g}° ±0.25° to the face", f"({round(180 - 2 * angle, 2):g}° included)"]
        lines[1] += f", root R{units.size(seats.root_radius)}" if tool else ""
        yield from leader(flank, (right + 5, face - 3), lines, rightwards=True, below=True)
    height = f"{units.size(ball - seats.crest)} ±{units.size(0.02 * MM)}"
    gauge = f"A ball of {units.diameter(2 * ball)} stands {height} over the {'shoulders' if tool else 'face'}"
    yield Text((BLOCK_LEFT + 2, _BOTTOM), f"{gauge}, alike in all seats within {units.length(0.01 * MM)}.")


def _within(radius: float, rise: float) -> tuple[float, float]:
    """The angles of the part of a circle that lies within `rise` of its lowest point."""
    half = degrees(acos(max(1 - rise / radius, -1)))
    return 270 - half, 270 + half


def _track(seats: Seats, ball: float, units: Units) -> Iterator[Item]:
    profile, corners = seats.profile(), seats.sharp_corners()
    listed = len(corners) <= MOST_LISTED
    (first, _), (last, _) = profile[0], profile[-1]
    scale = scale_for((last - first, 100 if listed else 150), (seats.top - seats.floor, 24))
    view = View((0, 0), scale)
    view = View((BLOCK_LEFT + 14 - view.size(first), _BOTTOM + 16 - view.size(seats.floor)), scale)
    yield _heading(scale)
    yield from _solid(view, profile, seats.floor)
    yield Arc(view.at((0, 0)), view.size(ball), "phantom", *_within(ball, ball + seats.top + 2 * MM / scale))
    period = Size(profile[0], profile[-1], f"{units.size(last - first)} ({360 / len(seats.angles):.4g}°)")
    yield from view.dimensions([period], view.at((0, seats.top))[1] + 6, ROW, upright=False)
    depth = Size((first, seats.floor), (first, seats.top), units.size(seats.top - seats.floor))
    yield from view.dimensions([depth], view.at(profile[0])[0] - 5, ROW, upright=True)
    yield Text((BLOCK_LEFT + 2, _BOTTOM + 4.4), "Left to right here is anticlockwise in the end view.")
    if listed:
        yield Text((BLOCK_LEFT + 2, _BOTTOM), "Angles are from a seated ball, and depths from the top.")
        rows = [(f"{degrees(x / seats.radius):z.3f}°", units.size(seats.top - z)) for x, z in corners]
        yield from table((RIGHT - 48, BLOCK_TOP + 4 + 5.7 * (len(rows) + 1)), (23, 22), [("Angle", "Depth"), *rows])[0]
    else:
        yield Text((BLOCK_LEFT + 2, _BOTTOM), "Machine the track from the STEP model, or from the track's own DXF.")
