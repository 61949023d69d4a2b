"""`ball-detent`: rate a torque limiter whose balls sit in V-grooves."""

import numpy as np
from pydantic import Field

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Provenance, Result
from clutchcalc.calculations.core.operation import Figures, Operation
from clutchcalc.calculations.core.units import DEG, MM, MPA
from clutchcalc.calculations.core.working import Formula, Working
from clutchcalc.calculations.parts import balls, concepts, sources
from clutchcalc.calculations.parts.detents import FLANK_MEND, FaceDetent, guide_leverage, least_groove_depth
from clutchcalc.calculations.parts.friction import friction_range, range_figures
from clutchcalc.calculations.parts.springs import pressing_of
from clutchcalc.physics.arrays import Array
from clutchcalc.physics.clutches import ball_detent as model
from clutchcalc.physics.elements import detent


class BallDetentRequest(FaceDetent):
    """Spring-loaded balls in radial V-grooves."""

    flank_angle_deg: concepts.FlankAngle
    groove_depth_mm: concepts.GrooveDepth | None = None
    friction_min: concepts.FrictionMin | None = None
    friction_max: concepts.FrictionMax | None = None


class BallDetentResult(Result):
    """The torques of a ball detent."""

    inputs: BallDetentRequest
    rated_torque_nm: float = Field(description="Torque held with no help from friction.")
    trip_torque_nm: float = Field(description="Torque at which the balls start to move.")
    peak_torque_nm: float = Field(description="Most torque that passes in a slow overload.")
    min_trip_torque_nm: float | None = Field(default=None, description="Trip torque at the lowest friction.")
    max_trip_torque_nm: float | None = Field(
        default=None, description="Trip torque at the highest friction. Absent if the clutch then self-locks."
    )
    max_peak_torque_nm: float | None = Field(
        default=None, description="Peak torque at the highest friction. Absent if the clutch then self-locks."
    )
    overload_coefficient: float = Field(description="Trip torque over rated torque.")
    accuracy_coefficient: float | None = Field(
        default=None, description="Trip torque at the highest friction over that at the lowest. 1 is ideal."
    )
    sensitivity_coefficient: float = Field(description="Trip torque over peak torque. 1 is ideal.")
    contact_angle_deg: float = Field(description="Angle between the axis and the contact normal, balls seated.")
    peak_contact_angle_deg: float = Field(description="The same angle at peak torque.")
    ball_lift_mm: float = Field(description="Axial travel of the balls to release.")
    groove_width_mm: float = Field(description="Width of a groove at the face.")
    effective_guide_friction: float = Field(description="The guide's friction, referred to the ball circle.")
    spring_force_n: float = Field(description="Force of all springs together, balls seated.")
    peak_spring_force_n: float = Field(description="Force of all springs together at peak torque.")
    normal_force_n: float = Field(description="Force between one ball and its groove at peak torque.")
    contact_pressure_mpa: float = Field(description="Hertz pressure at peak torque.")


PROVENANCE = Provenance(
    method="The detent law, up the flank and over the groove's edge",
    status="rebuilt",
    sources=[sources.SUDKE, sources.ISO_76],
    validation="Reproduces the paper's worked design. Not checked against measurements.",
)


def evaluate(request: BallDetentRequest, findings: Findings) -> Figures:
    balls.check_room(findings, request.ball_circle_diameter_mm, request.ball_diameter_mm, request.ball_count)
    friction, arm = request.friction, request.ball_circle_diameter_mm * MM / 2
    span = friction_range(findings, friction, request.friction_min, request.friction_max)
    leverage = guide_leverage(request, findings)
    if not span.given:  # With a range, a guide friction that is left out has no one value: it follows `friction`.
        findings.default("guide_friction", request.guide_friction, friction)

    def guide(friction: Array) -> Array:
        return leverage * (friction if request.guide_friction is None else request.guide_friction)

    seat, width = _seat(request, findings)
    balls.refuse_self_locking(findings, seat.angle, friction, guide(friction), "flank_angle_deg", FLANK_MEND)
    _judge_locking(findings, seat.angle, span.worst, guide(span.worst))
    spring = pressing_of(request, findings, seat.lift)

    def trip_at(friction: Array) -> Array:
        return arm * detent.tangential_force(spring.law.seated_force, seat.angle, friction, guide(friction))

    rated, trip = arm * detent.tangential_force(spring.law.seated_force, seat.angle, 0.0, 0.0), trip_at(friction)
    peak = model.peak(seat, spring.law, friction, guide(friction))
    normal_force = detent.normal_force(peak.tangential_force, peak.angle, friction) / request.ball_count
    pressure = balls.seat_pressure(findings, normal_force, seat.ball_radius, True, request.edge_radius_mm)
    balls.check_pressure(findings, pressure, request.contact_pressure_limit_mpa)
    balls.warn_of_rounding(findings, seat.angle, seat.lift, seat.ball_radius, request.edge_radius_mm)
    spring.check(seat.lift)
    figures = {
        "rated_torque_nm": rated,
        "trip_torque_nm": trip,
        "peak_torque_nm": arm * peak.tangential_force,
        "overload_coefficient": trip / rated,
        "sensitivity_coefficient": trip / (arm * peak.tangential_force),
        "contact_angle_deg": seat.angle / DEG,
        "peak_contact_angle_deg": peak.angle / DEG,
        "ball_lift_mm": seat.lift / MM,
        "groove_width_mm": width / MM,
        "effective_guide_friction": guide(friction),
        "spring_force_n": spring.law.seated_force,
        "peak_spring_force_n": peak.spring_force,
        "normal_force_n": normal_force,
        "contact_pressure_mpa": pressure / MPA,
        "provenance": PROVENANCE,
    }
    if span.given:
        highest_peak = arm * model.peak(seat, spring.law, span.high, guide(span.high)).tangential_force
        figures |= range_figures(findings, trip_at(span.low), trip_at(span.high), highest_peak)
    return figures


def _seat(request: BallDetentRequest, findings: Findings) -> tuple[model.Seat, Array]:
    """The ball's way out, and the groove's width in m."""
    radius, flank = request.ball_diameter_mm * MM / 2, request.flank_angle_deg * DEG
    least = least_groove_depth(radius, flank, request.edge_radius_mm)
    depth = findings.default("groove_depth_mm", request.groove_depth_mm, least / MM) * MM
    width, pitch = 2 * depth / np.tan(flank), np.pi * request.ball_circle_diameter_mm * MM / request.ball_count
    findings.refuse(
        width > pitch,
        "impossible_geometry",
        "groove_depth_mm",
        "Neighbouring grooves cut into each other. Use a depth of at most {most:.4g} mm, or fewer balls.",
        most=depth * pitch / width / MM,
    )
    return model.Seat.in_v_groove(radius, flank, depth), width


def _judge_locking(findings: Findings, angle: Array, worst: Array, guide: Array) -> None:
    locks_at = detent.locking_angle(worst, guide)
    findings.warn(
        angle >= locks_at,
        "self_locking",
        "At a friction of {worst:g} the clutch self-locks and never trips. Use a flank angle well below {most:.3g}°.",
        worst=worst,
        most=locks_at / DEG,
    )
    balls.check_locking_margin(findings, locks_at - angle)


WORKING = Working(
    symbols={
        "D": "inputs.ball_circle_diameter_mm",
        "d": "inputs.ball_diameter_mm",
        "z": "inputs.ball_count",
        "alpha": "inputs.flank_angle_deg",
        "h": "inputs.groove_depth_mm",
        "f": "inputs.friction",
        "g": "effective_guide_friction",
        "F": "spring_force_n",
        "F_p": "peak_spring_force_n",
        "theta": "contact_angle_deg",
        "theta_p": "peak_contact_angle_deg",
        "lambda_0": "ball_lift_mm",
        "T": "rated_torque_nm",
        "T_b": "trip_torque_nm",
        "T_p": "peak_torque_nm",
        "T_min": "min_trip_torque_nm",
        "T_max": "max_trip_torque_nm",
        "N": "normal_force_n",
        "gamma_a": "accuracy_coefficient",
        "gamma_s": "sensitivity_coefficient",
    },
    steps=[
        Formula("Rated torque", "T = D / 2 * F * tan(theta)", "The detent law without friction"),
        Formula("Trip torque", "T_b = D / 2 * F / (cot(theta + atan(f)) - g)", "The detent law; Sudke 2016, 8.2"),
        Formula(
            "Lift to release",
            "lambda_0 = max(h - d / 2 * sin(alpha) * tan(alpha), 0) + d / 2 * (1 - cos(theta))",
            "Sudke 2016, 8.5, with the climb up a deeper groove",
        ),
        Formula("Peak torque", "T_p = D / 2 * F_p / (cot(theta_p + atan(f)) - g)", "The detent law at its greatest"),
        Formula("Accuracy coefficient", "gamma_a = T_max / T_min", "Malashchenko 2021, eq. 13"),
        Formula("Sensitivity coefficient", "gamma_s = T_b / T_p", "Malashchenko 2021, eq. 14"),
        Formula(
            "Force on a ball", "N = 2 * T_p / (z * D * (sin(theta_p) + f * cos(theta_p)))", "The ball's equilibrium"
        ),
    ],
)

CALCULATION = Operation(
    name="ball-detent",
    title="Ball detent",
    summary="Trip and peak torque of a torque limiter whose spring-loaded balls sit in V-grooves.",
    group="clutch",
    request_model=BallDetentRequest,
    result_model=BallDetentResult,
    example={
        "ball_circle_diameter_mm": 90,
        "ball_diameter_mm": 14,
        "ball_count": 3,
        "flank_angle_deg": 45,
        "friction": 0.08,
        "friction_min": 0.05,
        "friction_max": 0.12,
        "spring_force_n": 12.727,
        "spring_rate_n_per_mm": 3.99,
        "edge_radius_mm": 1,
    },
    evaluate=evaluate,
    working=WORKING,
)
