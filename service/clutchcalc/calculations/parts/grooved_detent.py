"""The flat form of a clutch with V-grooves or cones, which `ball-detent` and `ball-detent-design` share."""

from dataclasses import replace
from typing import Annotated, Any, Literal, Protocol

import numpy as np
from pydantic import Field

from clutchcalc.calculations.core.findings import ArrayFindings, Findings
from clutchcalc.calculations.core.operation import Figures
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import DEG, MM, MPA
from clutchcalc.calculations.parts import balls, concepts
from clutchcalc.calculations.parts.clutch import Clutch
from clutchcalc.calculations.parts.clutch_checks import check_detent
from clutchcalc.calculations.parts.detents import (
    FLANK_HINT,
    Constructed,
    FaceDetent,
    frictions_of,
    groove_depth,
    groove_radius_of,
)
from clutchcalc.calculations.parts.friction import range_figures
from clutchcalc.physics.arrays import Array, smaller, tan
from clutchcalc.physics.clutches import ball_detent as model
from clutchcalc.physics.clutches._v_detent import VDetent
from clutchcalc.physics.elements.constructions import CAGES, DetentLaw
from clutchcalc.physics.elements.spacing import Spacing, one_position_spacing, search_key
from clutchcalc.physics.elements.spring_law import SpringLaw

SeatShape = Annotated[
    Literal["v_groove", "cone"],
    Field(description="Radial V-grooves, or countersunk cones of the same section, which lower the contact pressure."),
]

MAX_SPACINGS = 100
"""The most spacings for `one_position` that one block of a study may have to search for."""

_SHARED_FIELDS = tuple(FaceDetent.model_fields)


class _Grooved(Constructed, Protocol):
    """A request to rate or to design a detent with grooves or cones."""

    @property
    def ball_diameter_mm(self) -> float: ...
    @property
    def ball_count(self) -> int: ...
    @property
    def seat(self) -> SeatShape: ...
    @property
    def flank_angle_deg(self) -> float: ...
    @property
    def edge_radius_mm(self) -> float | None: ...
    @property
    def groove_radius_mm(self) -> float | None: ...
    @property
    def pitch_error_mm(self) -> float | None: ...
    @property
    def hardness_hrc(self) -> float | None: ...
    @property
    def contact_pressure_limit_mpa(self) -> float | None: ...
    @property
    def re_engagement(self) -> concepts.ReEngagement: ...


class GroovedDetent:
    """A request's seats and frictions in SI. It is refused if it cannot be built or cannot trip."""

    def __init__(
        self,
        request: _Grooved,
        findings: Findings,
        depth_mm: Array | None,
        depth_field: str,
    ) -> None:
        """`depth_field` is the field to change if the grooves are too deep."""
        self.request, self.findings = request, findings
        balls.refuse_overlap(findings, request.ball_circle_diameter_mm, request.ball_diameter_mm, request.ball_count)
        self.frictions, self.span = frictions_of(request, findings)
        self.law = self.frictions.law(request.friction)
        self.arm = request.ball_circle_diameter_mm * MM / 2
        radius, flank, edge_mm = (
            request.ball_diameter_mm * MM / 2,
            request.flank_angle_deg * DEG,
            request.edge_radius_mm,
        )
        pitch = 2 * np.pi * self.arm / request.ball_count
        self.depth = groove_depth(findings, depth_mm, radius, flank, edge_mm, pitch, depth_field)
        edge = 0.0 if edge_mm is None else edge_mm * MM
        seat = model.Seat.in_v_groove(radius, flank, self.depth, edge, pitch, self.law.scale)
        self.seat = replace(
            seat, groove_radius=groove_radius_of(request.groove_radius_mm, request.ball_diameter_mm, findings)
        )
        balls.refuse_locked(findings, self.seat.angle, self.law.locking_angle, "flank_angle_deg", FLANK_HINT)

    def trip_torque(self, spring_force: Array, law: DetentLaw) -> Array:
        """N·m. Infinite where the clutch self-locks."""
        return self.arm * spring_force * law.climbing(self.seat.angle).tangential

    def rate(self, spring: SpringLaw, spring_for_each_ball: Array) -> Figures:
        """Make every check but the spring's, at its worst friction, and give the figures of a rating."""
        request, findings, seat, span, law = self.request, self.findings, self.seat, self.span, self.law
        detent = VDetent(
            arm=self.arm,
            ball_radius=seat.ball_radius,
            ball_count=request.ball_count,
            edge_radius=seat.edge_radius,
            groove_radius=seat.groove_radius,
            spring=spring,
            spring_for_each_ball=spring_for_each_ball,
            frictions=self.frictions,
            friction=request.friction,
            friction_range=(smaller(span.low, request.friction), span.worst) if span.given else (span.low, span.high),
            pitch_error=None if request.pitch_error_mm is None else request.pitch_error_mm * MM,
            seat=seat,
            cone=request.seat == "cone" and request.groove_radius_mm is None,
        )
        angles, peak = self._space_balls(), detent.peak
        limit = balls.pressure_limit(findings, request.contact_pressure_limit_mpa, request.hardness_hrc)
        greatest = check_detent(detent, findings, seat.angle, limit)
        balls.warn_of_sharp_edge(findings, request.edge_radius_mm is None)

        figures = {
            "rated_torque_nm": self.arm * spring.seated_force * tan(seat.angle),
            "trip_torque_nm": detent.trip_torque,
            "peak_torque_nm": detent.peak_torque,
            "contact_angle_deg": seat.angle / DEG,
            "peak_contact_angle_deg": peak.angle / DEG,
            "ball_lift_mm": seat.lift / MM,
            "effective_guide_friction": law.guide,
            "effective_ring_friction": law.ring if law.construction in CAGES else None,
            "spring_force_n": spring.seated_force,
            "peak_spring_force_n": peak.spring_force,
            "normal_force_n": peak.normal_force / request.ball_count,
            "load_sharing_factor": detent.load_sharing_factor,
            "contact_pressure_mpa": detent.peak_pressure / MPA,
            "max_contact_pressure_mpa": None if greatest is None else greatest / MPA,
            "ball_angles_deg": angles,
        }
        if span.given:
            low, high = detent.at_friction(span.low), detent.at_friction(span.high)
            figures |= range_figures(findings, low.trip_torque, high.trip_torque, high.peak_torque)
        return figures

    def whole_clutch(self, **changes: Any) -> Clutch | dict[str, Any]:
        """The request as a `clutch`. What it left to a default stays out, and so goes on following the other fields."""
        given = vars(self.request)
        groove = {"flank_angle_deg": self.request.flank_angle_deg, "depth_mm": self.depth / MM}
        if given.get("groove_depth_mm") is not None:
            groove["depth_mm"] = given["groove_depth_mm"]
        fields = {name: given[name] for name in _SHARED_FIELDS if given.get(name) is not None}
        fields |= {"track": {self.request.seat: groove}, **changes}
        return Clutch.model_construct(**fields) if isinstance(self.findings, ArrayFindings) else fields

    def _space_balls(self) -> list[float] | None:
        """Check the balls' spacing. Gives the angles of one clutch that re-engages in one position."""
        request, findings = self.request, self.findings
        circle, ball, count = request.ball_circle_diameter_mm, request.ball_diameter_mm, request.ball_count
        if request.re_engagement != "one_position":
            balls.check_spacing(findings, circle, ball, count)
            return None
        sizes = (count, ball / circle, self.seat.half_width / self.arm)
        spacing = _spacings(sizes, self.law.scale) if any(map(np.ndim, sizes)) else None
        spacing = spacing or one_position_spacing(int(count), sizes[1], sizes[2], self.law.scale)
        balls.check_one_position(findings, circle, ball, spacing)
        return balls.angles_in_degrees(spacing) or None


def _spacings(sizes: tuple[Array, Array, Array], faces: int) -> Spacing:
    """The figures of each point's spacing, as arrays. Points of nearly the same size share one search."""
    counts, ratios, reaches = np.broadcast_arrays(*sizes)
    keys = np.stack([counts, *search_key(ratios, reaches)], axis=-1).reshape(-1, 3)
    _, firsts, inverse = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    if len(firsts) > MAX_SPACINGS:
        detail = (
            "Each size of clutch needs its own search for the balls' angles, and this study has too many. Use "
            "every_seat, which has the same torques, and then rate the chosen size with one_position."
        )
        raise Refusal.at("re_engagement", "too_much_work", detail)
    found = [one_position_spacing(int(counts.flat[i]), ratios.flat[i], reaches.flat[i], faces)[1:] for i in firsts]
    return Spacing((), *np.array(found)[inverse.ravel()].T.reshape(3, *counts.shape))
