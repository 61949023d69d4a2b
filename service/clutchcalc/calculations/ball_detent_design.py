"""`ball-detent-design`: from a drive's power to the springs of a V-groove detent, as in Sudke et al. 2016."""

from typing import Annotated

from pydantic import Field, StrictBool

from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Provenance, Request, Result
from clutchcalc.calculations.core.operation import Figures, Operation
from clutchcalc.calculations.core.units import DEG, KW, MM, MPA, N_PER_MM, RPM
from clutchcalc.calculations.core.working import Formula, Working
from clutchcalc.calculations.parts import balls, concepts, sources
from clutchcalc.calculations.parts.coils import Winding, check_coil, coil_of
from clutchcalc.calculations.parts.detents import FLANK_MEND, guide_friction, least_groove_depth
from clutchcalc.physics.clutches import ball_detent as model
from clutchcalc.physics.elements import detent
from clutchcalc.physics.elements.balls import centre_distance
from clutchcalc.physics.elements.spring_law import SpringLaw


class BallDetentDesignRequest(Request):
    """A drive, the ring of balls, and the winding of the spring behind each ball."""

    power_kw: concepts.Power
    speed_rpm: concepts.RunningSpeed
    service_factor: concepts.ServiceFactor = 1.25
    ball_circle_diameter_mm: concepts.BallCircleDiameter
    ball_diameter_mm: concepts.BallDiameter
    ball_count: concepts.BallCount
    flank_angle_deg: concepts.FlankAngle
    friction: concepts.Friction
    guide_friction: concepts.GuideFriction | None = None
    guide_diameter_mm: concepts.GuideDiameter | None = None
    spring: Winding = Field(description="The spring behind each ball. Its free length and preload are the answer.")
    springs_guided: StrictBool = Field(default=False, description="Whether a bore keeps each spring from buckling.")
    coil_gap_mm: Annotated[float, Number("Gap left between coils at the greatest deflection.", 0, 50, example=1)] = 1.0
    edge_radius_mm: concepts.EdgeRadius | None = None
    contact_pressure_limit_mpa: concepts.PressureLimit = balls.PRESSURE_LIMIT_MPA


class BallDetentDesignResult(Result):
    """The springs to order, and the clutch that they make."""

    inputs: BallDetentDesignRequest
    design_torque_nm: float = Field(description="Torque at which the clutch is to trip.")
    peak_torque_nm: float = Field(description="Most torque that passes in a slow overload.")
    tangential_force_n: float = Field(description="Force along the ball circle at the design torque, on all balls.")
    spring_force_n: float = Field(description="Force of all springs together, balls seated.")
    spring_rate_n_per_mm: float = Field(description="Rate of all springs together.")
    force_per_spring_n: float = Field(description="Force of one spring, balls seated.")
    rate_per_spring_n_per_mm: float = Field(description="Rate of one spring.")
    preload_deflection_mm: float = Field(description="How far each spring is compressed with the balls seated.")
    ball_lift_mm: float = Field(description="Axial travel of the balls to release.")
    max_deflection_mm: float = Field(description="How far each spring is compressed at release.")
    free_length_mm: float = Field(description="Length of the unloaded spring.")
    installed_length_mm: float = Field(description="Length of the spring with the balls seated.")
    solid_length_mm: float = Field(description="Length of the spring with every coil closed.")
    groove_depth_mm: float = Field(description="The least depth of groove in which the ball sits on the flank.")
    effective_guide_friction: float = Field(description="The guide's friction, referred to the ball circle.")
    contact_pressure_mpa: float = Field(description="Hertz pressure at peak torque.")


PROVENANCE = Provenance(
    method="Sudke's design sequence, with the detent law for the spring force that the paper does not derive",
    status="rebuilt",
    sources=[sources.SUDKE, sources.SHIGLEY, sources.ISO_76],
    validation="Reproduces the paper's worked design. Not checked against measurements.",
)


def evaluate(request: BallDetentDesignRequest, findings: Findings) -> Figures:
    circle_mm, count, friction = request.ball_circle_diameter_mm, request.ball_count, request.friction
    balls.check_room(findings, circle_mm, request.ball_diameter_mm, count)
    guide = guide_friction(request, findings)
    radius, flank, arm = request.ball_diameter_mm * MM / 2, request.flank_angle_deg * DEG, circle_mm * MM / 2
    balls.refuse_self_locking(findings, flank, friction, guide, "flank_angle_deg", FLANK_MEND)
    balls.check_locking_margin(findings, detent.locking_angle(friction, guide) - flank)

    torque = request.service_factor * request.power_kw * KW / (request.speed_rpm * RPM)
    force = torque / arm / detent.force_ratio(flank, friction, guide)
    depth = least_groove_depth(radius, flank, request.edge_radius_mm)
    coil, seat = coil_of(request.spring, findings, "spring."), model.Seat.in_v_groove(radius, flank, depth)
    preload = force / (count * coil.rate)
    deflection = preload + seat.lift
    free_length = coil.solid_length + deflection + (coil.active_coils + 1) * request.coil_gap_mm * MM
    check_coil(findings, coil, free_length, deflection, guided=request.springs_guided)
    findings.at_most(
        "spring_outer_diameter_mm",
        request.spring.outer_diameter_mm,
        centre_distance(circle_mm, count),
        "Diameter of a spring, against the distance to its neighbour's centre.",
    )

    peak = model.peak(seat, SpringLaw(force, count * coil.rate), friction, guide)
    normal_force = detent.normal_force(peak.tangential_force, peak.angle, friction) / count
    pressure = balls.seat_pressure(findings, normal_force, radius, True, request.edge_radius_mm)
    balls.check_pressure(findings, pressure, request.contact_pressure_limit_mpa)
    return {
        "design_torque_nm": torque,
        "peak_torque_nm": arm * peak.tangential_force,
        "tangential_force_n": torque / arm,
        "spring_force_n": force,
        "spring_rate_n_per_mm": count * coil.rate / N_PER_MM,
        "force_per_spring_n": force / count,
        "rate_per_spring_n_per_mm": coil.rate / N_PER_MM,
        "preload_deflection_mm": preload / MM,
        "ball_lift_mm": seat.lift / MM,
        "max_deflection_mm": deflection / MM,
        "free_length_mm": free_length / MM,
        "installed_length_mm": (free_length - preload) / MM,
        "solid_length_mm": coil.solid_length / MM,
        "groove_depth_mm": depth / MM,
        "effective_guide_friction": guide,
        "contact_pressure_mpa": pressure / MPA,
        "provenance": PROVENANCE,
    }


WORKING = Working(
    symbols={
        "P": "inputs.power_kw",
        "omega": "inputs.speed_rpm",
        "K": "inputs.service_factor",
        "D": "inputs.ball_circle_diameter_mm",
        "d": "inputs.ball_diameter_mm",
        "z": "inputs.ball_count",
        "alpha": "inputs.flank_angle_deg",
        "f": "inputs.friction",
        "g": "effective_guide_friction",
        "G": "inputs.spring.shear_modulus_mpa",
        "d_w": "inputs.spring.wire_diameter_mm",
        "D_o": "inputs.spring.outer_diameter_mm",
        "n": "inputs.spring.active_coils",
        "r_e": "inputs.edge_radius_mm",
        "e": "inputs.coil_gap_mm",
        "T": "design_torque_nm",
        "F_t": "tangential_force_n",
        "F": "spring_force_n",
        "k": "rate_per_spring_n_per_mm",
        "delta_0": "preload_deflection_mm",
        "lambda_0": "ball_lift_mm",
        "L_s": "solid_length_mm",
        "L_0": "free_length_mm",
    },
    steps=[
        Formula("Design torque", "T = K * P / omega", "Sudke 2016, 7.2"),
        Formula("Tangential force", "F_t = 2 * T / D", "Sudke 2016, 8.1"),
        Formula("Spring force", "F = F_t * (cot(alpha + atan(f)) - g)", "The detent law; Sudke 2016, 8.2"),
        Formula("Rate of one spring", "k = G * d_w**4 / (8 * (D_o - d_w)**3 * n)", "Shigley, chapter 10"),
        Formula("Preload deflection", "delta_0 = F / (z * k)", "Sudke 2016, 8.4"),
        Formula(
            "Lift to release",
            "lambda_0 = d / 2 * (1 - cos(alpha))",
            "Sudke 2016, 8.5",
            lambda result: result.inputs.edge_radius_mm is None,
        ),
        Formula(
            "Lift to release", "lambda_0 = (d / 2 + r_e) * (1 - cos(alpha))", "Sudke 2016, 8.5, with a rounded edge"
        ),
        Formula("Free length", "L_0 = L_s + delta_0 + lambda_0 + (n + 1) * e", "Sudke 2016, 8.7"),
    ],
)

CALCULATION = Operation(
    name="ball-detent-design",
    title="Springs for a ball detent",
    summary="The spring force, preload and free length that make a V-groove detent trip at a drive's design torque.",
    group="clutch",
    request_model=BallDetentDesignRequest,
    result_model=BallDetentDesignResult,
    example={
        "power_kw": 0.09325,
        "speed_rpm": 1500,
        "service_factor": 1.25,
        "ball_circle_diameter_mm": 90,
        "ball_diameter_mm": 14,
        "ball_count": 3,
        "flank_angle_deg": 45,
        "friction": 0.08,
        "spring": {"wire_diameter_mm": 1, "outer_diameter_mm": 12, "active_coils": 6, "shear_modulus_mpa": 85000},
    },
    evaluate=evaluate,
    working=WORKING,
)
