"""A face detent on any track: what the torque curve and the jam simulation both start from."""

from dataclasses import dataclass

import numpy as np
from pydantic import Field

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Record
from clutchcalc.calculations.core.units import DEG, MM
from clutchcalc.calculations.parts import balls
from clutchcalc.calculations.parts.detents import FaceDetent, guide_friction
from clutchcalc.calculations.parts.springs import Pressing, pressing_of
from clutchcalc.calculations.parts.tracks import Track, track_of
from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.clutches.torque_curve import torques
from clutchcalc.physics.elements import detent
from clutchcalc.physics.elements.ball_path import BallPath, trace


class TrackedClutch(FaceDetent):
    """Spring-loaded balls on a track."""

    track: Track = Field(description="The face that the balls run on.")


class TrackOutline(Record):
    """One period of the unrolled track, from the seat's rear edge, for drawing.

    The origin is the centre of the seated ball. A ball's centre is at (slip angle × ball circle radius, lift).
    """

    position_mm: list[float] = Field(description="Each corner's distance along the ball circle.")
    height_mm: list[float] = Field(description="Each corner's height towards the spring.")
    period_mm: float = Field(description="Distance after which the track repeats.")
    rear_edge_mm: float = Field(description="Position of the seat's edge behind the ball.")
    front_edge_mm: float = Field(description="Position of the edge over which an overload drives the ball.")


@dataclass(frozen=True)
class Detent:
    """The clutch in SI, with its static torque at each point of the ball's path."""

    arm: float
    path: BallPath
    spring: Pressing
    friction: float
    guide_friction: float
    torques: Vector

    @property
    def trip(self) -> int:
        """Index of the greatest torque on the way to the seat's steepest part."""
        return int(np.argmax(self.torques[: self.path.steepest + 1]))

    @property
    def trip_torque(self) -> float:
        return float(self.torques[self.trip])

    def outline(self) -> TrackOutline:
        track, rear = self.path.track, self.path.rear_edge
        positions, heights = track.repeated(rear - track.period, rear + track.period)
        first = int(np.searchsorted(positions, rear - 1e-9 * track.period))
        period = slice(first, first + len(track.positions) + 1)
        return TrackOutline(
            position_mm=(positions[period] / MM).tolist(),
            height_mm=(heights[period] / MM).tolist(),
            period_mm=track.period / MM,
            rear_edge_mm=rear / MM,
            front_edge_mm=self.path.front_edge / MM,
        )


def detent_of(clutch: TrackedClutch, findings: Findings) -> Detent:
    """The request's `clutch` in SI, refused if it cannot be built or cannot slip."""
    balls.check_room(findings, clutch.ball_circle_diameter_mm, clutch.ball_diameter_mm, clutch.ball_count, "clutch.")
    arm, radius = clutch.ball_circle_diameter_mm * MM / 2, clutch.ball_diameter_mm * MM / 2
    path = trace(track_of(clutch.track, clutch, findings, "clutch.track."), radius)
    findings.refuse(
        path.angle[path.steepest] < 0.05 * DEG or path.lift.max() < 1e-6 * radius,
        "impossible_geometry",
        "clutch.track",
        "This ball finds no seat on the track. Use a deeper and wider seat, or a smaller ball.",
    )
    friction, guide = clutch.friction, guide_friction(clutch, findings, "clutch.")
    steepest = int(np.argmax(path.angle))
    field, mend = _what_flattens(clutch, path, steepest)
    balls.refuse_self_locking(findings, path.angle[steepest], friction, guide, f"clutch.track.{field}", mend)
    balls.check_locking_margin(findings, detent.locking_angle(friction, guide) - path.angle[steepest])
    if clutch.edge_radius_mm is not None and (clutch.track.v_groove or path.on_corner(path.steepest)):
        on_flank = path.angle[path.leaving] >= path.angle[path.steepest] - 1e-9
        lift = np.ptp(path.lift[path.leaving][on_flank]) + radius * (1 - np.cos(path.angle[path.steepest]))
        balls.warn_of_rounding(findings, path.angle[path.steepest], lift, radius, clutch.edge_radius_mm)
    spring = pressing_of(clutch, findings, float(path.lift.max()), "clutch.")
    return Detent(arm, path, spring, friction, guide, torques(path, arm, spring.law, friction, guide))


def _what_flattens(clutch: TrackedClutch, path: BallPath, steepest: int) -> tuple[str, str]:
    """The field that sets the track's steepest climb, and the mend for when that climb self-locks."""
    hollow, slope = clutch.track.hollow, "Use a slope below {most:.3g}°, or less friction."
    if hollow is None:
        return ("v_groove.flank_angle_deg" if clutch.track.v_groove else "polyline.points"), slope
    if hollow.working_angle_deg is not None and path.angle[steepest] <= hollow.working_angle_deg * DEG + 1e-9:
        return "hollow.working_angle_deg", slope
    if hollow.key is not None and path.travel[steepest] > path.front_edge:
        return "hollow.key.angle_deg", slope
    guide = guide_friction(clutch, Findings())
    deepest = path.ball_radius * (1 - np.cos(max(detent.locking_angle(clutch.friction, guide), 0))) / MM
    return "hollow.depth_mm", f"Use a depth below {deepest:.3g} mm, or less friction."
