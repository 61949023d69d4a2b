"""A ball in a V-groove, or in a hollow on a hub."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from clutchcalc.calculations.ball_detent import BallDetentResult
from clutchcalc.calculations.ball_detent_design import BallDetentDesignResult
from clutchcalc.calculations.core.units import DEG
from clutchcalc.calculations.radial_detent import RadialDetentResult
from clutchcalc.physics.clutches.ball_detent import Seat
from clutchcalc.reports import wording
from clutchcalc.reports.pictures import marks
from clutchcalc.reports.pictures.grooves import SEAT
from clutchcalc.reports.pictures.sheet import Picture, Sheet
from clutchcalc.reports.pictures.sketch import Sketch, at, towards
from clutchcalc.reports.style import GREEN, RED


def ball_detent(result: BallDetentResult) -> Iterator[Picture]:
    assert result.inputs.groove_depth_mm is not None
    yield Picture("seat", SEAT, partial(_v_groove, result, result.inputs.groove_depth_mm))


def ball_detent_design(result: BallDetentDesignResult) -> Iterator[Picture]:
    yield Picture("seat", SEAT, partial(_v_groove, result, result.groove_depth_mm))
    yield Picture("spring", "Force of one spring against its deflection", partial(_spring, result))


def radial_detent(result: RadialDetentResult) -> Iterator[Picture]:
    yield Picture("seat", "The ball in its hollow, seen along the shaft", partial(_radial_seat, result))
    yield Picture("torque", "Torque as the ball leaves its seat", partial(_radial_curve, result))


def _v_groove(result: BallDetentResult | BallDetentDesignResult, depth: float, sheet: Sheet) -> None:
    r, flank, lift = result.inputs.ball_diameter_mm / 2, result.inputs.flank_angle_deg, result.ball_lift_mm
    contact_angle = float(Seat.in_v_groove(r, flank * DEG, depth).angle / DEG)
    edge = depth / np.tan(flank * DEG)
    centre = at(0, r - lift)
    side, floor = max(edge, r) + 1.3 * r, -depth - 0.3 * r
    sketch = Sketch(sheet, (-side, floor), (side, 2 * r))
    sketch.solid([(-side, 0), (-edge, 0), (0, -depth), (edge, 0), (side, 0), (side, floor), (-side, floor)])
    sketch.ball(centre, r)
    sketch.ball((edge, r), r, ghost=True)
    sketch.angle(at(-edge, 0), 180, 180 - flank, "α", radius=min(44, 1.0 * r / sketch.pixel))
    sketch.contact(centre, r, -90, contact_angle)
    sketch.length(centre + r * towards(205), centre + r * towards(25), "d", place=0.22)
    sketch.length(at(0, -depth), at(0, 0), "h", offset=side / sketch.pixel + 12)
    sketch.rise(centre, at(edge, r), side + 12 * sketch.pixel, "λ")
    sketch.force(centre + at(0, r), -90, "F")
    sketch.key("α", flank, "°", "flank angle, from the face")
    sketch.key("θ", contact_angle, "°", "contact angle, from the axis")
    sketch.key("d", 2 * r, "mm", "ball diameter")
    sketch.key("h", depth, "mm", "groove depth, from face to root")
    sketch.key("λ", lift, "mm", "lift to release (dashed ball)")
    sketch.key("F", result.spring_force_n, "N", "spring force on all balls, seated")
    sheet.note("The shaft's axis points up the page.")


def _spring(result: BallDetentDesignResult, sheet: Sheet) -> None:
    axes = sheet.chart("Deflection (mm)", "Force (N)")
    rate, solid = result.rate_per_spring_n_per_mm, result.free_length_mm - result.solid_length_mm
    marks.curve(axes, [0, solid], [0, rate * solid])
    points = (("Seated", result.preload_deflection_mm, GREEN), ("Released", result.max_deflection_mm, RED))
    for name, deflection, colour in points:
        label = f"{name}: {wording.number(rate * deflection)} N at {wording.number(deflection)} mm"
        marks.dot(axes, deflection, rate * deflection, label, colour)
    marks.upright(axes, solid, f"Solid at {wording.number(solid)} mm")
    marks.from_zero(axes)


def _radial_seat(result: RadialDetentResult, sheet: Sheet) -> None:
    """The hub's axis is the origin."""
    hub, r, depth = result.inputs.hub_diameter_mm / 2, result.inputs.ball_diameter_mm / 2, result.inputs.hollow_depth_mm
    centre = at(0, hub - depth + r)
    edge = centre + r * towards(result.contact_angle_deg - 90)
    start = np.degrees(np.arctan2(edge[1], edge[0]))
    rim = hub * towards(np.linspace(start, start - min(np.degrees(1.5 * r / hub), 60), 30))
    floor = min(hub - depth - 0.5 * r, rim[-1, 1] - 0.2 * r)
    half = np.array([(0, hub - depth - 0.1 * r), (edge[0], hub - depth - 0.1 * r), *rim, (rim[-1, 0], floor)])
    side = max(rim[:, 0].max(), 1.2 * r)
    sketch = Sketch(sheet, (-side, floor), (side, centre[1] + 1.2 * r), tallest=190)
    sketch.solid(np.concatenate([half, half[::-1] * (-1, 1)]))
    sketch.ball(centre, r)
    sketch.line(*hub * towards(np.linspace(start, 180 - start, 20)), dashes=":")
    sketch.contact(centre, r, -90, result.contact_angle_deg)
    sketch.length(centre + r * towards(205), centre + r * towards(25), "d", place=0.7)
    sketch.length(at(0, hub - depth), at(0, hub), "h", offset=side / sketch.pixel + 12)
    sketch.force(centre + at(0, r), -90, "F")
    sketch.key("θ", result.contact_angle_deg, "°", "contact angle, from the bore's axis")
    sketch.key("d", 2 * r, "mm", "ball diameter")
    sketch.key("h", depth, "mm", f"how far the ball sinks into the {wording.number(2 * hub)} mm hub")
    sketch.key("F", result.spring_force_per_ball_n, "N", "spring force on one ball, seated")


def _radial_curve(result: RadialDetentResult, sheet: Sheet) -> None:
    axes, curve = sheet.chart("Slip angle (°)", "Torque (N·m)", 200), result.curve
    marks.curve(axes, curve.slip_angle_deg, curve.torque_nm)
    marks.dot(axes, 0, result.trip_torque_nm, f"Trip {wording.number(result.trip_torque_nm)} N·m", GREEN)
    marks.level(axes, result.peak_torque_nm, f"Peak {wording.number(result.peak_torque_nm)} N·m", RED)
    marks.from_zero(axes)
