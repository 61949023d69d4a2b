"""The one SI model of a face detent: balls that a spring presses into seats in a face."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import inf
from typing import Literal

import numpy as np

from clutchcalc.physics.arrays import Array, Vector
from clutchcalc.physics.clutches._face_detent import FaceDetentModel
from clutchcalc.physics.elements import contact
from clutchcalc.physics.elements.ball_path import BallPath
from clutchcalc.physics.elements.constructions import BallForces, DetentLaw
from clutchcalc.physics.elements.spacing import Spacing, even_spacing, one_position_spacing
from clutchcalc.physics.elements.track import SeatShape

ReEngagement = Literal["every_seat", "one_position", "manual"]


@dataclass(frozen=True, kw_only=True)
class DetentClutch(FaceDetentModel):
    """A face detent on any track, at one friction. Lengths are in m, masses in kg and torques in N·m."""

    seat_shape: SeatShape
    seat_count: int
    path: BallPath
    """The lift of the moving half against the slip, over one period.

    In a ball ramp it is that of a ball and a track of twice the size. With `one_position` the period is a whole turn of
    the balls, and holds one seat.
    """
    re_engagement: ReEngagement
    pressure_limit: float
    """Pa."""
    moving_mass: float | None = None
    axial_stop: float = inf
    impact_damping: float = 0.3
    """s/m."""
    contact_stiffness_factor: float = 1.0
    drive_half_inertia: float | None = None
    driven_half_inertia: float | None = None

    @property
    def travelled(self) -> slice:
        """The part of the path that the balls run on. With `manual` re-engagement it ends at the release."""
        return self.path.leaving if self.re_engagement == "manual" else slice(len(self.path.travel))

    @property
    def max_lift(self) -> float:
        """A drawn edge may be rounded, and then the balls finish their climb after the release."""
        last = self.travelled.stop - 1
        while last + 1 < len(self.path.angle) and self.path.angle[last] > 1e-3:
            last += 1
        return float(self.path.lift[: last + 1].max())

    @property
    def steepest_angle(self) -> float:
        """The greatest contact angle that the balls meet, rad."""
        return float(self.path.angle[self.travelled].max())

    @cached_property
    def forces(self) -> BallForces:
        """The forces on all balls together at each point of the path, N. They are 0 where the balls are held out."""
        pressing = np.zeros_like(self.path.lift)
        pressing[self.travelled] = self.spring.force(self.path.lift[self.travelled])
        tangential, normal = _force_ratios(self.law, np.where(pressing > 0, self.path.angle, 0.0).tobytes())
        return BallForces(pressing * tangential, pressing * normal)

    @cached_property
    def torques(self) -> Vector:
        """The torque that keeps the clutch slipping slowly, at each point of the path. Infinite where it locks."""
        return np.asarray(self.arm * self.forces.tangential)

    @cached_property
    def trip(self) -> int:
        """Index of the greatest torque on the way to the seat's steepest part."""
        return int(np.argmax(self.torques[: self.path.steepest + 1]))

    @property
    def trip_torque(self) -> float:
        """The torque at which the balls start to leave their seats."""
        return float(self.torques[self.trip])

    @property
    def trip_angle(self) -> float:
        return float(self.path.angle[self.path.steepest])

    @property
    def peak_forces(self) -> BallForces:
        peak = self.torques.argmax()
        return BallForces(float(self.forces.tangential[peak]), float(self.forces.normal[peak]))

    def pressure(self, force: Array, index: Array) -> Array:
        """Hertz pressure, Pa, under the most loaded ball at an index of the path, if the even share is `force`, N.

        A sharp edge has no Hertz pressure, and counts as flat.
        """
        sizes = self.ball_radius, self.edge_radius, self.groove_radius
        unit = _unit_pressures(self.path, *sizes, self.seat_shape, self.law.scale)
        return unit[index] * np.cbrt(self.load_sharing_factor * force)

    @cached_property
    def pressures(self) -> Vector:
        """That pressure at each point of a slow overload, Pa. It is 0 on descents, which a real ball flies over."""
        climbing = np.where(self.path.angle > -1e-9, self.forces.normal, 0.0)
        return np.asarray(self.pressure(climbing / self.ball_count, slice(None)))

    @property
    def track_pressure(self) -> float:
        return float(self.pressures.max())

    @cached_property
    def spacing(self) -> Spacing:
        """Where the balls are on their circle."""
        if self.re_engagement != "one_position":
            return even_spacing(self.ball_count)
        path = self.path
        on_land = path.travel[path.lift >= path.lift.max() - 1e-6 * self.ball_radius]
        reach = max(on_land[0], path.track.period - on_land[-1]) / self.law.scale
        return one_position_spacing(self.ball_count, self.ball_radius / self.arm, reach / self.arm, self.law.scale)

    @property
    def ball_angles(self) -> Vector:
        """Each ball's angle from the first, rad. With `one_position` they are unequal, and the seats have the same."""
        return np.array(self.spacing.angles)


@lru_cache(maxsize=64)
def _force_ratios(law: DetentLaw, angles: bytes) -> BallForces:
    """Kept, since they stay the same while a study tries other springs, masses and machines."""
    return law.anywhere(np.frombuffer(angles))


@lru_cache(maxsize=64)
def _unit_pressures(
    path: BallPath, ball_radius: float, edge_radius: float, groove_radius: float, shape: SeatShape, scale: int
) -> Vector:
    """The pressure under 1 N at each point of the path, Pa. It grows with the cube root of the force."""
    edge, hoop = path.on_corners / edge_radius if edge_radius else 0.0, 1 / groove_radius
    if shape == "cone" and not hoop:
        travel = np.minimum(path.travel, path.track.period - path.travel) / scale
        hoop = contact.cone_curvature(ball_radius, travel, np.abs(path.angle))
    return np.asarray(contact.seat_pressure(np.ones_like(path.travel), ball_radius, edge, hoop))
