"""A face detent with V-grooves or cones, in closed form. Any of its numbers may be an array."""

from dataclasses import dataclass
from functools import cached_property

from clutchcalc.physics.arrays import Array
from clutchcalc.physics.clutches._face_detent import FaceDetentModel
from clutchcalc.physics.clutches.ball_detent import Peak, Seat, greatest_pressure, peak_under, pressure_at
from clutchcalc.physics.elements.constructions import BallForces


@dataclass(frozen=True, kw_only=True)
class VDetent(FaceDetentModel):
    seat: Seat
    cone: bool = False
    """Whether the seat's curvature across the path is that of a countersink."""

    @property
    def trip_angle(self) -> Array:
        return self.seat.angle

    @property
    def max_lift(self) -> Array:
        return self.seat.lift

    @property
    def trip_torque(self) -> Array:
        """Infinite where the clutch self-locks."""
        return self.arm * self.spring.seated_force * self.law.climbing(self.seat.angle).tangential

    @cached_property
    def peak(self) -> Peak:
        return peak_under(self.seat, self.spring, self.law)

    @property
    def peak_forces(self) -> BallForces:
        return BallForces(self.peak.tangential_force, self.peak.normal_force)

    @cached_property
    def track_pressure(self) -> Array:
        share = self.load_sharing_factor / self.ball_count
        return greatest_pressure(self.seat, self.spring, self.law, share, cone=self.cone)

    @property
    def peak_pressure(self) -> Array:
        """On the track at peak torque. A cone fits the seated ball closely, so there it is the greatest of all."""
        if self.cone:
            return self.track_pressure
        force = self.load_sharing_factor * self.peak.normal_force / self.ball_count
        return pressure_at(self.seat, force, self.peak.lift, self.peak.angle, cone=False)
