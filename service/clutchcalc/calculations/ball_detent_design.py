"""`ball-detent-design`: from a drive's power to the springs of a V-groove detent, as in Sudke et al. 2016."""

from typing import Annotated

from pydantic import Field, StrictBool, ValidationError

from clutchcalc.calculations import next_steps
from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Provenance, Request
from clutchcalc.calculations.core.operation import Figures, Headline, Operation
from clutchcalc.calculations.core.units import DEG, KW, MM, N_PER_MM, RPM
from clutchcalc.calculations.core.working import Formula, Working
from clutchcalc.calculations.parts import concepts, ratings, sources
from clutchcalc.calculations.parts.clutch import Clutch
from clutchcalc.calculations.parts.coils import Winding, check_coil, coil_of
from clutchcalc.calculations.parts.detent_formulas import law_formulas, law_symbols, lift_formulas
from clutchcalc.calculations.parts.detents import least_groove_depth, lifts_each_ball_alone
from clutchcalc.calculations.parts.grooved_detent import GroovedDetent, SeatShape
from clutchcalc.physics.elements.balls import centre_distance
from clutchcalc.physics.elements.spring_law import SpringLaw


class BallDetentDesignRequest(Request):
    """A drive, the ring of balls, and the winding of the springs, of which there is one for each ball."""

    power_kw: concepts.Power
    speed_rpm: concepts.RunningSpeed
    service_factor: concepts.ServiceFactor = 1.25
    ball_circle_diameter_mm: concepts.BallCircleDiameter
    ball_diameter_mm: concepts.BallDiameter
    ball_count: concepts.BallCount
    construction: concepts.Construction = "fixed_balls"
    seat: SeatShape = "v_groove"
    flank_angle_deg: concepts.FlankAngle
    friction: concepts.Friction
    friction_min: concepts.FrictionMin | None = None
    friction_max: concepts.FrictionMax | None = None
    guide_friction: concepts.GuideFriction | None = None
    guide_diameter_mm: concepts.GuideDiameter | None = None
    ring_friction: concepts.RingFriction | None = None
    spring: Winding = Field(description="The spring for each ball. Its free length and preload are the answer.")
    springs_guided: StrictBool = Field(default=False, description="Whether a bore keeps each spring from buckling.")
    coil_gap_mm: Annotated[float, Number("Gap left between coils at the greatest deflection.", 0, 50, example=1)] = 1.0
    edge_radius_mm: concepts.EdgeRadius | None = None
    groove_radius_mm: concepts.RaceRadius | None = None
    pitch_error_mm: concepts.PitchError | None = None
    hardness_hrc: concepts.Hardness | None = None
    contact_pressure_limit_mpa: concepts.SeatPressureLimit | None = None
    re_engagement: concepts.ReEngagement = "every_seat"


class BallDetentDesignResult(ratings.DetentRating):
    """The springs to order, and the clutch that they make."""

    inputs: BallDetentDesignRequest
    design_torque_nm: float = Field(description="Torque at which the clutch is to trip, at the nominal friction.")
    tangential_force_n: float = Field(description="Force along the ball circle at the design torque, on all balls.")
    spring_force_n: float = Field(description="Force of all springs together, balls seated.")
    spring_rate_n_per_mm: float = Field(description="Rate of all springs together.")
    force_per_spring_n: float = Field(description="Force of one spring, balls seated.")
    rate_per_spring_n_per_mm: float = Field(description="Rate of one spring.")
    preload_deflection_mm: float = Field(description="How far each spring is compressed with the balls seated.")
    ball_lift_mm: float = Field(description="Axial travel of the spring-loaded part to release.")
    max_deflection_mm: float = Field(description="How far each spring is compressed at release.")
    free_length_mm: float = Field(description="Length of the unloaded spring.")
    installed_length_mm: float = Field(description="Length of the spring with the balls seated.")
    solid_length_mm: float = Field(description="Length of the spring with every coil closed.")
    contact_angle_deg: float | None = Field(default=None, description="Angle between the axis and the contact normal.")
    groove_depth_mm: float = Field(description="The least depth of groove in which the ball sits on the flank.")
    clutch: Clutch | None = Field(
        default=None,
        description="The clutch with these springs, for any operation that takes a `clutch`. Absent if the springs "
        "come out too long or too short for one.",
    )


PROVENANCE = Provenance(
    method="Sudke's design sequence, with the detent law for the spring force that the paper does not derive",
    status="rebuilt",
    sources=[sources.SUDKE, sources.SHIGLEY, sources.ISO_76],
    validation="Reproduces the paper's worked design. Not checked against measurements.",
)


def evaluate(request: BallDetentDesignRequest, findings: Findings) -> Figures:
    radius, flank, count = request.ball_diameter_mm * MM / 2, request.flank_angle_deg * DEG, request.ball_count
    depth_mm = least_groove_depth(radius, flank, request.edge_radius_mm) / MM
    detent = GroovedDetent(request, findings, depth_mm, "ball_count")
    seat, arm = detent.seat, detent.arm

    torque = request.service_factor * request.power_kw * KW / (request.speed_rpm * RPM)
    force = torque / detent.trip_torque(1.0, detent.law)
    coil = coil_of(request.spring, findings, "spring.")
    preload = force / (count * coil.rate)
    deflection = preload + seat.lift
    free_length = coil.solid_length + deflection + (coil.active_coils + 1) * request.coil_gap_mm * MM
    alone = lifts_each_ball_alone(request.construction, request.re_engagement)
    rating = detent.rate(SpringLaw(force, count * coil.rate), alone)
    check_coil(findings, coil, free_length, deflection, guided=request.springs_guided)
    findings.at_most(
        "spring_outer_diameter_mm",
        request.spring.outer_diameter_mm,
        centre_distance(request.ball_circle_diameter_mm, count),
        "Diameter of a spring, against the distance to its neighbour's centre.",
    )
    if detent.span.given:
        findings.warn(
            detent.trip_torque(force, detent.frictions.law(detent.span.low)) * request.service_factor < torque,
            "trips_in_service",
            "At the lowest friction the clutch trips below the drive's running torque. Raise the service factor.",
        )

    helical = vars(request.spring) | {"free_length_mm": free_length / MM, "count": count}
    helical["guided"] = request.springs_guided
    clutch = detent.whole_clutch(spring={"helical": helical, "preload_deflection_mm": preload / MM})
    return rating | {
        "design_torque_nm": torque,
        "tangential_force_n": torque / arm,
        "spring_rate_n_per_mm": count * coil.rate / N_PER_MM,
        "force_per_spring_n": force / count,
        "rate_per_spring_n_per_mm": coil.rate / N_PER_MM,
        "preload_deflection_mm": preload / MM,
        "max_deflection_mm": deflection / MM,
        "free_length_mm": free_length / MM,
        "installed_length_mm": (free_length - preload) / MM,
        "solid_length_mm": coil.solid_length / MM,
        "groove_depth_mm": depth_mm,
        "clutch": _if_valid(clutch),
        "provenance": PROVENANCE,
    }


def _if_valid(clutch: Clutch | dict[str, object]) -> Clutch | None:
    try:
        return Clutch.model_validate(clutch)
    except ValidationError:
        return None


WORKING = Working(
    symbols={
        "P": "inputs.power_kw",
        "omega": "inputs.speed_rpm",
        "K": "inputs.service_factor",
        "D": "inputs.ball_circle_diameter_mm",
        "d": "inputs.ball_diameter_mm",
        "z": "inputs.ball_count",
        "alpha": "inputs.flank_angle_deg",
        "theta": "contact_angle_deg",
        **law_symbols("inputs"),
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
        *law_formulas("Spring force, from the tangential force", "F_t", "F", "theta", "contact_angle_deg", "inputs"),
        Formula("Rate of one spring", "k = G * d_w**4 / (8 * (D_o - d_w)**3 * n)", "Shigley, chapter 10"),
        Formula("Preload deflection", "delta_0 = F / (z * k)", "Sudke 2016, 8.4"),
        *lift_formulas(
            sharp="d / 2 * (1 - cos(theta))",
            rounded="(d / 2 + r_e) * (1 - cos(theta))",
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
    headline=[
        "design_torque_nm",
        Headline("force_per_spring_n", "Force of each spring", "balls seated"),
        "free_length_mm",
        "installed_length_mm",
    ],
    labels=ratings.LABELS,
    next_steps=next_steps.of_ball_detent_design,
)
