"""`torque-curve`: the torque of a face detent through one slow period of slip."""

import numpy as np
from pydantic import Field

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Provenance, Record, Request, Result
from clutchcalc.calculations.core.operation import Figures, Operation
from clutchcalc.calculations.core.units import DEG, MM, MPA
from clutchcalc.calculations.core.working import Formula, Relation, Working
from clutchcalc.calculations.parts import balls, sources
from clutchcalc.calculations.parts.tracked_clutch import TrackedClutch, TrackOutline, detent_of
from clutchcalc.physics.clutches.torque_curve import stages
from clutchcalc.physics.elements.detent import normal_force


class TorqueCurveRequest(Request):
    """A clutch to turn slowly through one period of its track."""

    clutch: TrackedClutch = Field(description="The balls, their spring and their track.")


class TorqueCurveSeries(Record):
    """Arrays of equal length. Where the torque jumps, an angle is listed twice."""

    slip_angle_deg: list[float] = Field(description="Turn of one half against the other, from the seat.")
    travel_mm: list[float] = Field(description="The same turn, as a distance along the ball circle.")
    lift_mm: list[float] = Field(description="Axial travel of the balls from the seat.")
    contact_angle_deg: list[float] = Field(description="Angle between the axis and the contact normal.")
    torque_nm: list[float] = Field(description="Torque that keeps the clutch slipping. Negative where it pulls ahead.")


class Stage(Record):
    """A stretch of the curve."""

    name: str = Field(description="leaving_seat, working_groove, top, return_groove, key, key_drop or seating.")
    start_angle_deg: float = Field(description="Slip angle at which it starts.")
    end_angle_deg: float = Field(description="Slip angle at which it ends.")
    min_torque_nm: float = Field(description="Least torque in it.")
    max_torque_nm: float = Field(description="Greatest torque in it.")


class TorqueCurveResult(Result):
    """The static torque curve. Inertia is left out: see `jam-simulation` for what a machine feels at speed."""

    inputs: TorqueCurveRequest
    rated_torque_nm: float = Field(description="Torque held with no help from friction.")
    trip_torque_nm: float = Field(description="Torque at which the balls start to leave their seats.")
    peak_torque_nm: float = Field(description="Greatest torque anywhere in the period.")
    min_torque_nm: float = Field(description="Least torque anywhere in the period.")
    release_angle_deg: float = Field(description="Slip angle at which a ball's centre passes its seat's edge.")
    period_deg: float = Field(description="Slip angle from one seat to the next.")
    max_lift_mm: float = Field(description="Greatest axial travel of the balls.")
    contact_angle_deg: float = Field(description="Angle between the axis and the contact normal as the clutch trips.")
    effective_guide_friction: float = Field(description="The guide's friction, referred to the ball circle.")
    spring_force_n: float = Field(description="Force of all springs together, balls seated.")
    trip_spring_force_n: float = Field(description="Force of all springs together as the clutch trips.")
    normal_force_n: float = Field(description="Force between one ball and the track at peak torque.")
    contact_pressure_mpa: float = Field(description="Hertz pressure at peak torque.")
    stages: list[Stage] = Field(description="The stretches of the curve, in order.")
    series: TorqueCurveSeries = Field(description="The curve.")
    track: TrackOutline = Field(description="The track, for drawing.")


PROVENANCE = Provenance(
    method="The detent law along the path of the ball's centre",
    status="ours",
    sources=[sources.BULGAKOV, sources.HEVKO, sources.ISO_76],
    validation="Reproduces Bulgakov's eq. 11 to 13 on a hollow, and conserves energy without friction. "
    "Not checked against measurements.",
)


def evaluate(request: TorqueCurveRequest, findings: Findings) -> Figures:
    clutch = request.clutch
    detent = detent_of(clutch, findings)
    path, torque, law = detent.path, detent.torques, detent.spring.law
    angle = path.travel / detent.arm / DEG
    trip, peak = detent.trip, int(np.argmax(torque))
    force = normal_force(torque[peak] / detent.arm, path.angle[peak], detent.friction) / clutch.ball_count
    pressure = balls.seat_pressure(findings, force, path.ball_radius, path.on_corner(peak), clutch.edge_radius_mm)
    balls.check_pressure(findings, pressure, clutch.contact_pressure_limit_mpa)
    detent.spring.check(path.lift.max())
    findings.warn(
        torque[peak] > 1.001 * torque[path.leaving].max(),
        "peak_after_release",
        "The torque reaches {peak:.4g} N·m after the balls have left their seats, which is more than the {out:.4g} N·m "
        "that releases them. Use gentler slopes or a softer spring.",
        peak=torque[peak],
        out=torque[path.leaving].max(),
    )
    keyed = clutch.track.hollow is not None and clutch.track.hollow.key is not None
    return {
        "rated_torque_nm": detent.arm * law.force(path.lift[trip]) * np.tan(path.angle[trip]),
        "trip_torque_nm": detent.trip_torque,
        "peak_torque_nm": torque[peak],
        "min_torque_nm": torque.min(),
        "release_angle_deg": path.front_edge / detent.arm / DEG,
        "period_deg": angle[-1],
        "max_lift_mm": path.lift.max() / MM,
        "contact_angle_deg": path.angle[trip] / DEG,
        "effective_guide_friction": detent.guide_friction,
        "spring_force_n": law.seated_force,
        "trip_spring_force_n": law.force(path.lift[trip]),
        "normal_force_n": force,
        "contact_pressure_mpa": pressure / MPA,
        "stages": [
            {
                "name": name,
                "start_angle_deg": angle[first],
                "end_angle_deg": angle[last],
                "min_torque_nm": torque[first : last + 1].min(),
                "max_torque_nm": torque[first : last + 1].max(),
            }
            for name, first, last in stages(
                path, *(("key", "key_drop") if keyed else ("working_groove", "return_groove"))
            )
        ],
        "series": {
            "slip_angle_deg": angle.tolist(),
            "travel_mm": (path.travel / MM).tolist(),
            "lift_mm": (path.lift / MM).tolist(),
            "contact_angle_deg": (path.angle / DEG).tolist(),
            "torque_nm": torque.tolist(),
        },
        "track": detent.outline(),
        "provenance": PROVENANCE,
    }


WORKING = Working(
    symbols={
        "D": "inputs.clutch.ball_circle_diameter_mm",
        "d": "inputs.clutch.ball_diameter_mm",
        "h": "inputs.clutch.track.hollow.depth_mm",
        "f": "inputs.clutch.friction",
        "g": "effective_guide_friction",
        "F": "trip_spring_force_n",
        "theta": "contact_angle_deg",
        "T": "rated_torque_nm",
        "T_b": "trip_torque_nm",
    },
    steps=[
        Formula(
            "Contact angle in the hollow",
            "theta = acos(1 - 2 * h / d)",
            "Bulgakov 2024, eq. 8",
            lambda result: all(warning.code != "seat_on_groove" for warning in result.warnings),
        ),
        Formula("Rated torque", "T = D / 2 * F * tan(theta)", "Bulgakov 2024, eq. 13, at rest"),
        Formula(
            "Trip torque",
            "T_b = D / 2 * F / (cot(theta + atan(f)) - g)",
            "The detent law",
        ),
        Relation(
            "Torque along the ball's path",
            r"T(s) = \frac{D}{2}\,\frac{F(\lambda(s))}{\cot(\theta(s) + \arctan f) - g}",
            "The detent law",
            where="s: travel along the ball circle; λ: lift; F(λ): spring force; θ(s): contact angle",
        ),
    ],
)

CALCULATION = Operation(
    name="torque-curve",
    title="Torque curve",
    summary="Torque and lift through one slow period of slip, on hollows, grooves, keys or your own track.",
    group="clutch",
    request_model=TorqueCurveRequest,
    result_model=TorqueCurveResult,
    example={
        "clutch": {
            "ball_circle_diameter_mm": 115,
            "ball_diameter_mm": 24,
            "ball_count": 2,
            "spring_force_n": 150,
            "spring_rate_n_per_mm": 10,
            "friction": 0.05,
            "track": {"hollow": {"depth_mm": 4.6, "working_angle_deg": 5, "return_angle_deg": 20}},
        }
    },
    evaluate=evaluate,
    working=WORKING,
    table=lambda result: dict(result.series),
    broadcasts=False,
    seconds=lambda request: 2e-3 + (1e-4 * len(line.points) if (line := request.clutch.track.polyline) else 0),
)
