"""The statics that every face detent shares: its frictions, how its balls share the load, and their contacts.

A subclass adds the balls' way out of their seats. `DetentClutch` traces it along any track, and `VDetent` has it in
closed form, so that its numbers may be arrays.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from math import inf
from typing import Self

from clutchcalc.physics.arrays import Array, cbrt, clipped, larger, where
from clutchcalc.physics.elements import contact, load_sharing
from clutchcalc.physics.elements.constructions import CAGES, BallForces, Construction, DetentLaw, Frictions
from clutchcalc.physics.elements.spring_law import SpringLaw


@dataclass(frozen=True, kw_only=True)
class FaceDetentModel(ABC):
    """A face detent at one friction. Lengths are in m, forces in N, pressures in Pa and torques in N·m."""

    arm: float
    """Radius of the ball circle."""
    ball_radius: float
    ball_count: int
    edge_radius: float
    """0 for a sharp edge."""
    groove_radius: float = inf
    """Of the track and the ring, across the balls' path."""
    spring: SpringLaw
    spring_for_each_ball: bool
    frictions: Frictions
    friction: float
    """Between ball and track, as specified. `law` has the frictions that act."""
    friction_range: tuple[float, float]
    """The lowest and the highest friction in service. The nominal one is always within it."""
    pitch_error: float | None

    @property
    @abstractmethod
    def trip_angle(self) -> Array:
        """The steepest contact angle in the seat, rad."""

    @property
    @abstractmethod
    def max_lift(self) -> Array:
        """The greatest lift of the moving half in a slow overload."""

    @property
    @abstractmethod
    def peak_forces(self) -> BallForces:
        """The forces on all balls together where the torque is greatest. Infinite if the clutch locks."""

    @property
    @abstractmethod
    def track_pressure(self) -> Array:
        """The greatest Hertz pressure on the track in a slow overload, under the most loaded ball."""

    def at_friction(self, friction: Array) -> Self:
        """The same clutch at another friction. A guide or ring friction that was left out moves with it."""
        same = friction is self.friction or (isinstance(friction, float) and (friction == self.friction) is True)
        return self if same else replace(self, friction=friction)

    def with_spring_times(self, factor: Array) -> Self:
        """The same clutch with springs that are `factor` times as strong, as at one end of their tolerance."""
        return replace(self, spring=self.spring.times(factor))

    @property
    def construction(self) -> Construction:
        return self.frictions.construction

    @cached_property
    def law(self) -> DetentLaw:
        return self.frictions.law(self.friction)

    @cached_property
    def roughest(self) -> Self:
        """The clutch at its highest friction."""
        return self.at_friction(self.friction_range[1])

    @cached_property
    def smoothest(self) -> Self:
        """The clutch at its lowest friction."""
        return self.at_friction(self.friction_range[0])

    @property
    def peak_torque(self) -> float:
        """The most torque that passes in a slow overload."""
        return self.arm * self.peak_forces.tangential  # type: ignore[no-any-return]

    @property
    def greatest_spring_force(self) -> Array:
        return self.spring.force(self.spring.strongest_lift(self.max_lift))

    @property
    def hertz_stiffness(self) -> Array:
        """K in N = K·δ^1.5 between one ball and the track."""
        return contact.groove_stiffness(self.ball_radius, self.groove_radius)

    @cached_property
    def load_sharing_factor(self) -> Array:
        """The load on the most loaded ball over the even share. It is 1 without a pitch error."""
        if self.pitch_error is None:
            return 1.0
        sizes = self.ball_count, self.ball_radius, self.spring_for_each_ball, self.groove_radius
        return load_sharing.Ring(self.law, *sizes).sharing_factor(self.spring, self.trip_angle, self.pitch_error)

    @cached_property
    def greatest_pressure(self) -> Array:
        """On the track and, in a cage, on the ring and in the bore, which counts as the tightest of grooves."""
        if self.construction not in CAGES:
            return self.track_pressure
        share, radius = self.load_sharing_factor / self.ball_count, self.ball_radius
        ring = contact.seat_pressure(share * self.greatest_spring_force, radius, 0.0, 1 / self.groove_radius)
        bore = 0.5 / (contact.MIN_CONFORMITY * radius)
        in_bore = contact.seat_pressure(share * self.peak_forces.tangential, radius, 0.0, bore)
        return larger(self.track_pressure, larger(ring, in_bore))

    @property
    def worst_pressure(self) -> Array:
        """The greatest pressure at any friction in the range."""
        return reduce(larger, (end.greatest_pressure for end in self._hardest_pressed))

    def contact_width(self, pressure: Array = 0.0) -> Array:
        """The widest contact ellipse across the groove, at any friction. A simulation gives its greatest `pressure`."""
        radius, across = self.ball_radius, 1 / self.ball_radius - 1 / self.groove_radius
        edge = where(self.edge_radius > 0, 1 / clipped(self.edge_radius, 1e-300, inf), 0.0)
        on_edge, on_flat = (contact.point_contact(1.0, 1 / radius + along, across) for along in (edge, 0.0))
        reach = pressure / on_edge.max_pressure * on_edge.semi_major
        for end in self._hardest_pressed:
            force = larger(end.peak_forces.normal, self.greatest_spring_force) * end.load_sharing_factor
            reach = larger(reach, cbrt(force / self.ball_count) * on_flat.semi_major)
            reach = larger(reach, end.track_pressure / on_edge.max_pressure * on_edge.semi_major)
        return 2 * reach

    @property
    def _hardest_pressed(self) -> tuple[Self, ...]:
        """Friction loads the contacts, which evens out the sharing. So with a pitch error the lowest may be worst."""
        return (self.roughest,) if self.pitch_error is None else (self.roughest, self, self.smoothest)
