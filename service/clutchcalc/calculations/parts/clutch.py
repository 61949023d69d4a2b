"""The one `clutch` object, which every operation with a clutch takes whole, and its translation to SI."""

from math import inf
from typing import Annotated

import numpy as np
from pydantic import Field

from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.units import DEG, MM, MPA
from clutchcalc.calculations.parts import balls, concepts
from clutchcalc.calculations.parts.detents import FaceDetent, frictions_of, groove_radius_of
from clutchcalc.calculations.parts.springs import pressing_of
from clutchcalc.calculations.parts.tracks import Track, track_of
from clutchcalc.physics.clutches.detent_clutch import DetentClutch
from clutchcalc.physics.elements.ball_path import traced

DriveHalfInertia = Annotated[
    float, Number("Moment of inertia of the half on the motor's side, for a machine.", 1e-9, 1e6, example=0.002)
]
DrivenHalfInertia = Annotated[
    float, Number("Moment of inertia of the half on the load's side, for a machine.", 1e-9, 1e6, example=0.0015)
]

SIMULATION_FIELDS = ("impact_damping_s_per_m", "contact_stiffness_factor")
"""The fields with a default that only a simulation reads."""


class Clutch(FaceDetent):
    """Spring-loaded balls on a track. An operation ignores the fields that it does not need."""

    track: Track = Field(description="The face that the balls run on.")
    moving_mass_kg: concepts.MovingMass | None = None
    drive_half_inertia_kg_m2: DriveHalfInertia | None = None
    driven_half_inertia_kg_m2: DrivenHalfInertia | None = None
    axial_stop_mm: (
        Annotated[float, Number("Lift at which the moving half meets a stop.", 0.001, 5000, example=20)] | None
    ) = None
    impact_damping_s_per_m: Annotated[
        float, Number("Restitution falls from 1 by about this times the speed of impact.", 0, 100, example=0.3)
    ] = 0.3
    contact_stiffness_factor: Annotated[
        float,
        Number("Multiplies Hertz's stiffness of steel on steel, to see how much it matters.", 1e-3, 1e3, example=1),
    ] = 1.0


def clutch_of(clutch: Clutch, findings: Findings, at: str = "clutch.") -> DetentClutch:
    """The clutch in SI at its nominal friction, refused if it cannot be built or cannot slip.

    `at` prefixes the fields' paths. `at_friction` gives the same clutch anywhere in its friction range, and
    `check_clutch` makes its checks.
    """
    balls.refuse_overlap(findings, clutch.ball_circle_diameter_mm, clutch.ball_diameter_mm, clutch.ball_count, at)
    radius, edge_radius = clutch.ball_diameter_mm * MM / 2, (clutch.edge_radius_mm or 0.0) * MM
    core = track_of(clutch.track, clutch, findings, f"{at}track.", once_a_turn=clutch.re_engagement == "one_position")
    path = traced(core, radius + edge_radius)
    findings.refuse(
        path.angle[path.steepest] < 0.05 * DEG or path.lift.max() < 1e-6 * radius,
        "impossible_geometry",
        f"{at}track",
        "This ball finds no seat on the track. Use a deeper and wider seat, or a smaller ball.",
    )
    frictions, span = frictions_of(clutch, findings, at)
    law = frictions.law(clutch.friction)
    travelled = path.leaving if clutch.re_engagement == "manual" else slice(None)
    steepest = int(np.argmax(path.angle[travelled]))
    beyond_seat = path.travel[steepest] > path.front_edge
    field, hint = _what_flattens(clutch, path.angle[steepest], beyond_seat, path.ball_radius, law.locking_angle)
    balls.refuse_locked(findings, path.angle[steepest], law.locking_angle, f"{at}track.{field}", hint)

    lift = law.scale * float(path.lift[travelled].max())
    stop = inf if clutch.axial_stop_mm is None else clutch.axial_stop_mm * MM
    findings.refuse(
        stop <= lift,
        "impossible_geometry",
        f"{at}axial_stop_mm",
        "The stop keeps the balls from passing over the track, which locks the clutch. Use more than {least:.5g} mm.",
        least=lift / MM,
    )
    return DetentClutch(
        arm=clutch.ball_circle_diameter_mm * MM / 2,
        ball_radius=radius,
        ball_count=clutch.ball_count,
        seat_shape=clutch.track.shape,
        seat_count=clutch.track.seat_count or clutch.ball_count,
        edge_radius=edge_radius,
        groove_radius=groove_radius_of(clutch.groove_radius_mm, clutch.ball_diameter_mm, findings, at),
        path=path if law.scale == 1 else traced(core, radius + edge_radius, law.scale),
        spring=pressing_of(clutch, findings, lift, at).law,
        spring_for_each_ball=clutch.has_spring_for_each_ball,
        frictions=frictions,
        friction=clutch.friction,
        friction_range=(min(span.low, clutch.friction), float(span.worst)),
        re_engagement=clutch.re_engagement,
        pitch_error=None if clutch.pitch_error_mm is None else clutch.pitch_error_mm * MM,
        pressure_limit=balls.pressure_limit(findings, clutch.contact_pressure_limit_mpa, clutch.hardness_hrc, at) * MPA,
        moving_mass=clutch.moving_mass_kg,
        axial_stop=stop,
        impact_damping=clutch.impact_damping_s_per_m,
        contact_stiffness_factor=clutch.contact_stiffness_factor,
        drive_half_inertia=clutch.drive_half_inertia_kg_m2,
        driven_half_inertia=clutch.driven_half_inertia_kg_m2,
    )


def _what_flattens(clutch: Clutch, angle: float, beyond_seat: bool, radius: float, locks_at: float) -> tuple[str, str]:
    """The field that sets the track's steepest climb, and the hint for when that climb self-locks."""
    hollow, slope = clutch.track.hollow, "Use a slope below {most:.3g}°, or less friction."
    if hollow is None:
        return ("polyline.points" if clutch.track.polyline else f"{clutch.track.shape}.flank_angle_deg"), slope
    if hollow.working_angle_deg is not None and angle <= hollow.working_angle_deg * DEG + 1e-9:
        return "hollow.working_angle_deg", slope
    if hollow.key is not None and beyond_seat:
        return "hollow.key.angle_deg", slope
    deepest = radius * (1 - np.cos(max(locks_at, 0))) / MM
    return "hollow.depth_mm", f"Use a depth below {deepest:.3g} mm, or less friction."
