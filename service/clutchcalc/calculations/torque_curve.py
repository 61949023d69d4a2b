"""`torque-curve`: the torque of a face detent through one slow period of slip."""

import numpy as np
from pydantic import Field

from clutchcalc.calculations import next_steps
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Provenance, Record, Request
from clutchcalc.calculations.core.operation import Figures, Operation
from clutchcalc.calculations.core.units import DEG, MM, MPA
from clutchcalc.calculations.core.working import Formula, Relation, Working
from clutchcalc.calculations.parts import balls, ratings, sources
from clutchcalc.calculations.parts.clutch import SIMULATION_FIELDS, Clutch, clutch_of
from clutchcalc.calculations.parts.clutch_checks import check_clutch
from clutchcalc.calculations.parts.detent_formulas import built_as, law_formulas, law_symbols
from clutchcalc.calculations.parts.friction import range_figures
from clutchcalc.calculations.parts.outlines import TrackOutline, outline_of
from clutchcalc.physics.clutches.detent_clutch import DetentClutch
from clutchcalc.physics.clutches.torque_curve import stages
from clutchcalc.physics.elements.constructions import CAGES
from clutchcalc.physics.elements.track import hollow_half_width


class TorqueCurveRequest(Request):
    """A clutch to turn slowly through one period of its track."""

    clutch: Clutch = Field(description="The balls, their spring and their track.")


class TorqueCurveSeries(Record):
    """Arrays of equal length. Where the torque jumps, an angle is listed twice."""

    slip_angle_deg: list[float] = Field(description="Turn of one half against the other, from the seat.")
    travel_mm: list[float] = Field(description="The same turn, as a distance along the ball circle.")
    lift_mm: list[float] = Field(description="Axial travel of the spring-loaded part from the seat.")
    contact_angle_deg: list[float] = Field(description="Angle between the axis and the contact normal.")
    torque_nm: list[float] = Field(description="Torque that keeps the clutch slipping. Negative where it pulls ahead.")


class Stage(Record):
    """A stretch of the curve."""

    name: str = Field(
        description="leaving_seat, working_groove, top, return_groove, key, key_drop, seating or disengaged."
    )
    start_angle_deg: float = Field(description="Slip angle at which it starts.")
    end_angle_deg: float = Field(description="Slip angle at which it ends.")
    min_torque_nm: float = Field(description="Least torque in it.")
    max_torque_nm: float = Field(description="Greatest torque in it.")


class TorqueCurveResult(ratings.DetentRating):
    """The static torque curve. Inertia is left out: see `jam-simulation` for what a machine feels at speed."""

    inputs: TorqueCurveRequest
    rated_torque_nm: float = Field(description="Torque held with no help from friction.")
    trip_torque_nm: float = Field(description="Torque at which the balls start to leave their seats.")
    peak_torque_nm: float = Field(description="Greatest torque anywhere in the period.")
    min_torque_nm: float = Field(description="Least torque anywhere in the period.")
    release_angle_deg: float = Field(description="Slip angle at which a ball's centre passes its seat's edge.")
    period_deg: float = Field(description="Slip angle from one engagement to the next.")
    max_lift_mm: float = Field(description="Greatest axial travel of the spring-loaded part.")
    contact_angle_deg: float = Field(description="Angle between the axis and the contact normal as the clutch trips.")
    hole_diameter_mm: float | None = Field(
        default=None,
        description="For a hollow: the hole to machine so that, with its edge rounded, the ball sinks by `depth_mm`. "
        "Absent if the rounding leaves no straight wall.",
    )
    spring_force_n: float = Field(description="Force of all springs together, balls seated.")
    trip_spring_force_n: float = Field(description="Force of all springs together as the clutch trips.")
    normal_force_n: float = Field(description="Force between one ball and the track at peak torque, at an even share.")
    stages: list[Stage] = Field(description="The stretches of the curve, in order.")
    series: TorqueCurveSeries = Field(description="The curve.")
    track: TrackOutline = Field(description="The track, for drawing.")


PROVENANCE = Provenance(
    method="The detent law along the path of the ball's centre",
    status="ours",
    sources=[sources.BULGAKOV, sources.HEVKO, sources.ISO_76],
    validation="Reproduces Bulgakov's eq. 11 to 13 on a hollow and simulations of free balls, and conserves energy "
    "without friction. Not checked against measurements.",
)


def evaluate(request: TorqueCurveRequest, findings: Findings) -> Figures:
    clutch = request.clutch
    model = clutch_of(clutch, findings)
    greatest_pressure = check_clutch(clutch, model, findings)
    for name in SIMULATION_FIELDS:
        findings.assume(f"clutch.{name}", None, "")
    path, torque, law, spring = model.path, model.torques, model.law, model.spring
    angle, trip, peak = path.travel / model.arm / DEG, model.trip, int(np.argmax(torque))
    held = np.arange(len(torque)) >= model.travelled.stop
    countersunk = clutch.track.cone and clutch.groove_radius_mm is None
    _warn_of_later_peak(model, findings)
    return _range_figures(clutch, model, findings) | {
        "rated_torque_nm": model.arm * spring.force(path.lift[trip]) * np.tan(path.angle[trip]),
        "trip_torque_nm": model.trip_torque,
        "peak_torque_nm": torque[peak],
        "min_torque_nm": torque.min(),
        "release_angle_deg": path.front_edge / model.arm / DEG,
        "period_deg": angle[-1],
        "max_lift_mm": model.max_lift / MM,
        "contact_angle_deg": path.angle[trip] / DEG,
        "hole_diameter_mm": _hole_diameter_mm(clutch),
        "effective_guide_friction": law.guide,
        "effective_ring_friction": law.ring if law.construction in CAGES else None,
        "spring_force_n": spring.seated_force,
        "trip_spring_force_n": spring.force(path.lift[trip]),
        "normal_force_n": model.forces.normal[peak] / clutch.ball_count,
        "load_sharing_factor": model.load_sharing_factor,
        "contact_pressure_mpa": (model.track_pressure if countersunk else model.pressures[peak]) / MPA,
        "max_contact_pressure_mpa": None if greatest_pressure is None else greatest_pressure / MPA,
        "ball_angles_deg": balls.angles_in_degrees(model.spacing) if clutch.re_engagement == "one_position" else None,
        "stages": _stages(clutch, model),
        "series": {
            "slip_angle_deg": angle.tolist(),
            "travel_mm": (path.travel / MM).tolist(),
            "lift_mm": (np.where(held, model.max_lift, path.lift) / MM).tolist(),
            "contact_angle_deg": (np.where(held, 0.0, path.angle) / DEG).tolist(),
            "torque_nm": torque.tolist(),
        },
        "track": outline_of(model),
        "provenance": PROVENANCE,
    }


def _warn_of_later_peak(model: DetentClutch, findings: Findings) -> None:
    """Of a peak beyond the seat, at the highest friction that shows one."""
    for clutch in (model.at_friction(model.friction_range[1]), model):
        releasing = clutch.torques[clutch.path.leaving].max()
        if np.inf > clutch.peak_torque > 1.001 * releasing:
            hint = (
                "The torque reaches {peak:.4g} N·m after the balls have left their seats, which is more than the "
                "{out:.4g} N·m that releases them. Use gentler slopes or a softer spring."
            )
            findings.warn(True, "peak_after_release", hint, peak=clutch.peak_torque, out=releasing)
            return


def _range_figures(clutch: Clutch, model: DetentClutch, findings: Findings) -> Figures:
    ends = clutch.friction_min, clutch.friction_max
    if ends == (None, None):
        return {}
    low, high = (model if friction is None else model.at_friction(friction) for friction in ends)
    highest_trip = high.trip_torque if high.peak_torque < np.inf else np.inf
    return range_figures(findings, low.trip_torque, highest_trip, high.peak_torque)


def _hole_diameter_mm(clutch: Clutch) -> float | None:
    """The ball's centre leaves on an arc about the centre of the rounding, which lies r_e outside the hole's wall."""
    if clutch.track.hollow is None:
        return None
    edge_mm = clutch.edge_radius_mm or 0.0
    radius = hollow_half_width(clutch.ball_diameter_mm / 2 + edge_mm, clutch.track.hollow.depth_mm) - edge_mm
    return float(2 * radius) if radius > 0 else None


def _stages(clutch: Clutch, model: DetentClutch) -> list[Figures]:
    keyed = clutch.track.hollow is not None and clutch.track.hollow.key is not None
    found = stages(model.path, *(("key", "key_drop") if keyed else ("working_groove", "return_groove")))
    if clutch.re_engagement == "manual":
        found = [found[0], ("disengaged", found[0][2], len(model.torques) - 1)]
    angle = model.path.travel / model.arm / DEG
    return [
        {
            "name": name,
            "start_angle_deg": angle[first],
            "end_angle_deg": angle[last],
            "min_torque_nm": 0.0 if name == "disengaged" else model.torques[first : last + 1].min(),
            "max_torque_nm": 0.0 if name == "disengaged" else model.torques[first : last + 1].max(),
        }
        for name, first, last in found
    ]


def _seconds(request: TorqueCurveRequest) -> float:
    clutch = request.clutch
    points = len(clutch.track.polyline.points) if clutch.track.polyline else 0
    return 3e-3 + 1e-4 * points + 3e-7 * points**2 + (0.02 if clutch.re_engagement == "one_position" else 0.0)


def _on_hollows_edge(result: TorqueCurveResult) -> bool:
    return all(warning.code != "seat_on_groove" for warning in result.warnings)


_ALONG_THE_PATH = "s: travel along the ball circle; λ: lift; F(λ): spring force; θ(s): contact angle"

WORKING = Working(
    symbols={
        "D": "inputs.clutch.ball_circle_diameter_mm",
        "d": "inputs.clutch.ball_diameter_mm",
        "h": "inputs.clutch.track.hollow.depth_mm",
        "r_e": "inputs.clutch.edge_radius_mm",
        "d_h": "hole_diameter_mm",
        **law_symbols("inputs.clutch"),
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
            lambda result: _on_hollows_edge(result) and result.inputs.clutch.edge_radius_mm is None,
        ),
        Formula(
            "Contact angle in the hollow",
            "theta = acos(1 - h / (d / 2 + r_e))",
            "Bulgakov 2024, eq. 8, with a rounded edge",
            _on_hollows_edge,
        ),
        Formula(
            "Hole to machine",
            "d_h = 2 * (sqrt(h * (d + 2 * r_e - h)) - r_e)",
            "The ball's centre leaves on an arc of its own radius and the edge's together",
        ),
        Formula("Rated torque", "T = D / 2 * F * tan(theta)", "Bulgakov 2024, eq. 13, at rest"),
        *law_formulas("Trip torque", "T_b", "D / 2 * F", "theta", "contact_angle_deg", "inputs.clutch"),
        Relation(
            "Torque along the ball's path",
            r"T(s) = \frac{D}{2}\,\frac{F(\lambda(s))}{\cot(\theta(s) + \arctan f) - g}",
            "The detent law",
            built_as("inputs.clutch", "fixed_balls"),
            where=_ALONG_THE_PATH,
        ),
        Relation(
            "Torque along the ball's path",
            r"T(s) = \frac{D}{2}\,\frac{F(\lambda(s))}{\cot\theta(s) - g}",
            "The detent law of a ball that rolls between two seats",
            built_as("inputs.clutch", "ball_ramp"),
            where=_ALONG_THE_PATH,
        ),
        Relation(
            "Torque along the ball's path",
            r"T(s) = \frac{D}{2}\,F(\lambda(s))\,\min(k_1, k_2, k_3)",
            "A caged ball moves in the way that takes the least force",
            built_as("inputs.clutch", *CAGES),
            where=f"{_ALONG_THE_PATH}; k₁, k₂, k₃: the force ratio at θ(s) of a ball that does not spin, that rolls on "
            "the track, and that rolls on its bore",
        ),
    ],
)

CALCULATION = Operation(
    name="torque-curve",
    title="Torque curve",
    summary="Torque and lift through one slow period of slip, on hollows, grooves, cones, keys or your own track.",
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
    seconds=_seconds,
    next_steps=next_steps.of_torque_curve,
    headline=ratings.HEADLINE,
    labels=ratings.LABELS | {"min_torque_nm": "Least torque", "max_torque_nm": "Greatest torque"},
)
