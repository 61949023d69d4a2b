"""The ball detent with V-grooves of Sudke et al. 2016.

The flank's angle α is measured from the face, so that it is also the contact angle while the ball is on the flank.
"""

from dataclasses import dataclass

import numpy as np

from clutchcalc.physics.arrays import Array, larger, smaller, where
from clutchcalc.physics.elements.detent import tangential_force
from clutchcalc.physics.elements.spring_law import SpringLaw

_GRID = np.linspace(0.0, 1.0, 17)
_ZOOMS = 4


def tangent_depth(ball_radius: Array, flank_angle: Array) -> Array:
    """Height above the groove's root at which a seated ball touches the flank, m: r·sin²α / cos α."""
    return ball_radius * np.sin(flank_angle) * np.tan(flank_angle)


def least_depth(ball_radius: Array, flank_angle: Array, edge_radius: Array) -> Array:
    """The shallowest groove in which the ball still sits on the flank, below its rounded edge, m."""
    return tangent_depth(ball_radius, flank_angle) + edge_radius * (1 - np.cos(flank_angle))


@dataclass(frozen=True)
class Seat:
    """A ball's way out: up a straight flank by `climb`, at `angle`, then over the edge as the angle falls to zero."""

    ball_radius: Array
    angle: Array
    climb: Array

    @classmethod
    def in_v_groove(cls, ball_radius: Array, flank_angle: Array, depth: Array) -> "Seat":
        """In a groove shallower than the tangent depth, the ball sits on the edges and never touches the flanks."""
        on_edges = np.arcsin(smaller(depth / np.tan(flank_angle) / ball_radius, 1.0))
        climb = larger(depth - tangent_depth(ball_radius, flank_angle), 0.0)
        return cls(ball_radius, smaller(flank_angle, on_edges), climb)

    def lift_on_edge(self, angle: Array) -> Array:
        """Lift when the contact angle on the edge has fallen to `angle`, m."""
        return self.climb + self.ball_radius * (np.cos(angle) - np.cos(self.angle))

    @property
    def lift(self) -> Array:
        """Lift to release, m."""
        return self.lift_on_edge(0.0)


@dataclass(frozen=True)
class Peak:
    """The point of the way out that takes the most force. Forces in N, for all balls together."""

    tangential_force: Array
    spring_force: Array
    angle: Array


def peak(seat: Seat, spring: SpringLaw, friction: Array, guide_friction: Array) -> Peak:
    """The most that the detent law gives on the way out, as the spring compresses and the contact angle falls."""
    force = spring.force(spring.strongest_lift(seat.climb))
    on_flank = Peak(tangential_force(force, seat.angle, friction, guide_friction), force, seat.angle)
    # On the edge the detent law loses at least 2 % for each 0.01 rad. A spring that gains less cannot make up for it.
    if not np.count_nonzero(spring.rate * seat.ball_radius * np.sin(seat.angle) > 2 * spring.seated_force):
        return on_flank

    grid = _GRID.reshape(-1, *[1] * np.ndim(on_flank.tangential_force + spring.force(seat.lift)))
    angle, reach = seat.angle / 2, seat.angle / 2
    for _ in range(_ZOOMS):
        angles = np.clip(angle + reach * (2 * grid - 1), 0.0, seat.angle)
        forces = tangential_force(spring.force(seat.lift_on_edge(angles)), angles, friction, guide_friction)
        best = np.argmax(forces, axis=0, keepdims=True)
        angle = np.take_along_axis(np.broadcast_to(angles, forces.shape), best, axis=0)[0]
        reach = reach * 2 * _GRID[1]
    on_edge = forces.max(axis=0) > on_flank.tangential_force
    force = where(on_edge, spring.force(seat.lift_on_edge(angle)), force)
    angle = where(on_edge, angle, seat.angle)
    return Peak(tangential_force(force, angle, friction, guide_friction), force, angle)
