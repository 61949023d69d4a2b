"""The balls, bores and hollows of a radial detent: whether they can work, and whether they are strong enough."""

from dataclasses import replace
from typing import Annotated

import numpy as np
from pydantic import Field

from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Request
from clutchcalc.calculations.core.operation import Figures
from clutchcalc.calculations.core.units import MM, MPA
from clutchcalc.calculations.parts import balls, concepts
from clutchcalc.calculations.parts.grooves import MIN_CONFORMITY, GroovedBalls, groove_pressure, load_balls
from clutchcalc.physics.arrays import Array
from clutchcalc.physics.clutches.radial_detent import Seat, line_contact_estimate
from clutchcalc.physics.elements.detent import locking_angle, normal_force

USUAL_BORE_RATIO = 1.02


class RadialSeats(Request):
    """The steel parts of a radial detent."""

    hub_diameter_mm: Annotated[float, Number("Diameter of the hub that holds the hollows.", 2, 5000, example=40)]
    ball_diameter_mm: concepts.BallDiameter
    hollow_depth_mm: Annotated[float, Number("How far a seated ball sinks into the hub.", 0.01, 150, example=2)]
    ball_count: concepts.BallCount
    bore_diameter_mm: (
        Annotated[float, Number("Bore that guides a ball. Default: 1.02 ball diameters.", 0.5, 600, example=10.2)]
        | None
    ) = None
    edge_radius_mm: concepts.EdgeRadius | None = None
    freewheel: GroovedBalls | None = Field(
        default=None, description="The axial freewheel in series, whose balls are checked at the detent's peak torque."
    )
    crushing_stress_limit_mpa: Annotated[
        float, Number("Crushing stress allowed. The default is our value for unhardened steel.", 1, 5000, example=150)
    ] = 150
    contact_pressure_limit_mpa: concepts.PressureLimit = balls.PRESSURE_LIMIT_MPA


def seat_of(parts: RadialSeats, findings: Findings, friction: Array, worst_friction: Array) -> Seat:
    """One seat in SI. It is refused if the balls have no room, or could never leave."""
    hub, ball = parts.hub_diameter_mm, parts.ball_diameter_mm
    findings.refuse(
        ball >= hub,
        "impossible_geometry",
        "ball_diameter_mm",
        "The ball is as large as the hub. Use a ball below {hub:g} mm; about a quarter of that is usual.",
        hub=hub,
    )
    findings.refuse(
        parts.hollow_depth_mm > ball / 2,
        "impossible_geometry",
        "hollow_depth_mm",
        "The hollow is deeper than the ball's radius. Use less than {most:g} mm; about {usual:.3g} mm is usual.",
        most=ball / 2,
        usual=ball / 5,
    )
    seat = Seat(hub * MM / 2, ball * MM / 2, parts.hollow_depth_mm * MM)
    balls.check_room(findings, 2 * seat.centre_radius / MM, ball, parts.ball_count)
    locks_at, worst = locking_angle(friction, friction), locking_angle(worst_friction, worst_friction)
    deepest_mm = np.maximum(seat.depth - seat.lift(worst), 0.0) / MM
    findings.refuse(
        seat.contact_angle >= locks_at,
        "self_locking",
        "hollow_depth_mm",
        "The detent self-locks and can never trip. Use a hollow shallower than {most:.3g} mm, or less friction.",
        most=deepest_mm,
    )
    findings.warn(
        seat.contact_angle >= worst,
        "self_locking",
        "At a friction of {worst:g} the detent self-locks and never trips. Use a hollow well below {most:.3g} mm.",
        worst=worst_friction,
        most=deepest_mm,
    )
    balls.check_locking_margin(findings, worst - seat.contact_angle)
    return seat


def strength(
    parts: RadialSeats, findings: Findings, seat: Seat, torque: Array, angle: Array, friction: Array
) -> Figures:
    """Check the stresses at the peak torque, which is met at the contact angle `angle`."""
    ball = parts.ball_diameter_mm
    bore = findings.default("bore_diameter_mm", parts.bore_diameter_mm, USUAL_BORE_RATIO * ball)
    findings.refuse(
        bore < 2 * MIN_CONFORMITY * ball * (1 - 1e-12),
        "impossible_geometry",
        "bore_diameter_mm",
        "The bore is too tight for the ball. Use at least {least:.6g} mm.",
        least=2 * MIN_CONFORMITY * ball,
    )
    tangential = torque / (parts.ball_count * (seat.centre_radius + seat.lift(angle)))
    normal = normal_force(tangential, angle, friction)
    on_bore = groove_pressure(findings, tangential, ball, bore / 2, "bore_diameter_mm")
    rolled_over = seat.ball_radius * (1 - np.cos(seat.contact_angle))
    balls.warn_of_rounding(findings, seat.contact_angle, rolled_over, seat.ball_radius, parts.edge_radius_mm)
    pressure = np.maximum(balls.seat_pressure(findings, normal, seat.ball_radius, True, parts.edge_radius_mm), on_bore)
    balls.check_pressure(findings, pressure, parts.contact_pressure_limit_mpa)
    crushing_mpa = tangential / seat.flank_area / MPA
    findings.at_most(
        "crushing_stress_mpa",
        crushing_mpa,
        parts.crushing_stress_limit_mpa,
        "Tangential force at peak torque, over the projected area of the ball's sunken cap.",
    )
    return _freewheel(parts, findings, torque) | {
        "tangential_force_per_ball_n": tangential,
        "normal_force_n": normal,
        "crushing_stress_mpa": crushing_mpa,
        "line_contact_stress_mpa": line_contact_estimate(tangential, seat.ball_radius, bore * MM / 2) / MPA,
        "bore_pressure_mpa": on_bore / MPA,
        "contact_pressure_mpa": pressure / MPA,
    }


def _freewheel(parts: RadialSeats, findings: Findings, torque: Array) -> Figures:
    ring = parts.freewheel
    if ring is None:
        return {}
    own = len(findings.limits)
    balls.check_room(findings, ring.ball_circle_diameter_mm, ring.ball_diameter_mm, ring.ball_count, "freewheel.")
    force, pressure = load_balls(ring, findings, torque, "freewheel.")
    balls.check_pressure(findings, pressure, parts.contact_pressure_limit_mpa)
    findings.limits[own:] = [replace(limit, name=f"freewheel_{limit.name}") for limit in findings.limits[own:]]
    return {"freewheel_normal_force_n": force, "freewheel_pressure_mpa": pressure / MPA}
