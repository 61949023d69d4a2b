"""How the rated track is cut into the flange."""

from math import atan2, pi, sin, tan
from typing import NoReturn

import numpy as np

from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import DEG, MM
from clutchcalc.calculations.parts.clutch import Clutch
from clutchcalc.physics.assembly.parts import around
from clutchcalc.physics.assembly.seats import Seats
from clutchcalc.physics.assembly.standards import round_up
from clutchcalc.physics.clutches.detent_clutch import DetentClutch
from clutchcalc.physics.elements.ball_path import BallPath, surface_of

_WIDEST_STRAIGHT = 0.3
"""A groove's half width over the ball circle's radius. A wider one, milled straight, strays from the rated track."""


def seats_of(clutch: Clutch, model: DetentClutch) -> Seats:
    """Holes, countersinks or straight grooves where those give the track, and else a band that follows it."""
    once_a_turn = model.re_engagement == "one_position"
    angles = tuple(map(float, model.ball_angles)) if once_a_turn else around(model.seat_count)
    band = round_up(1.2 * model.ball_radius, 0.5 * MM)
    path = model.path.scaled(1 / model.law.scale)
    if clutch.groove_radius_mm is not None:
        return _grooved(clutch, model, path, angles)
    if (plain := _plain(clutch, model, path, angles, band)) is not None:
        return plain
    surface = surface_of(path.track, model.edge_radius, most_points=60)
    positions, heights = surface.repeated(-surface.period, 2 * surface.period)
    first = int(np.searchsorted(positions, path.rear_edge - 1e-9 * surface.period))
    period = slice(first, first + len(surface.positions))
    corners = tuple(zip(positions[period].tolist(), heights[period].tolist(), strict=True))
    return Seats("ruled", model.arm, angles, corners, model.edge_radius, band).tidied().under_ball(model.ball_radius)


def _grooved(clutch: Clutch, model: DetentClutch, path: BallPath, angles: tuple[float, ...]) -> Seats:
    def refuse(field: str, message: str) -> NoReturn:
        raise Refusal.at(f"clutch.{field}", "unsupported_clutch", message)

    if (seat := clutch.track.v_groove or clutch.track.cone) is None:
        refuse("track", "A groove is drawn along V-shaped seats only. Use v_groove, or leave out groove_radius_mm.")
    if not model.edge_radius:
        refuse("edge_radius_mm", "A tool that follows the track rounds the seats' edges. Add this field.")
    flank = seat.flank_angle_deg * DEG
    if path.angle[path.steepest] < flank - 1e-3:
        refuse(
            f"track.{clutch.track.shape}.depth_mm",
            "The ball sits on the edges of so shallow a seat, where no tool can cut its groove. Leave this out.",
        )
    sizes = model.ball_radius, flank, path.front_edge, model.edge_radius, model.groove_radius
    return Seats.grooved(model.arm, angles, *sizes)


def _plain(clutch: Clutch, model: DetentClutch, path: BallPath, angles: tuple[float, ...], band: float) -> Seats | None:
    """A symmetric seat in a flat land, from its core: the sharp outline that lies one edge radius under it."""
    hollow, core, rounding = clutch.track.hollow, path.track, model.edge_radius
    if clutch.track.polyline or (hollow and (hollow.key or hollow.working_angle_deg)):
        return None
    edge, top, depth = path.front_edge, float(core.heights.max()) + rounding, float(np.ptp(core.heights))
    flank = pi / 2 if hollow else atan2(depth, edge)
    corner = edge - rounding * tan(flank / 2)
    if edge <= rounding * sin(flank) * (1 + 1e-6):
        return None
    if hollow:
        floor = top - max(depth, rounding + 0.1 * MM)
        return Seats("round", model.arm, angles, ((0.0, floor), (corner, floor), (corner, top)), rounding)
    corners = ((0.0, top - corner * tan(flank)), (corner, top))
    if clutch.track.cone:
        return Seats("round", model.arm, angles, corners, rounding)
    inner = model.arm - band / 2
    narrow = edge < min(_WIDEST_STRAIGHT * model.arm, inner * tan(min(pi / len(angles), 1.5)))
    return (
        Seats("straight", model.arm, angles, corners, rounding, band)
        if narrow or model.re_engagement == "one_position"
        else None
    )
