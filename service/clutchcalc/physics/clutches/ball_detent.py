"""The ball detent with V-grooves of Sudke et al. 2016, in closed form, so that any number may be an array.

The flank's angle α is measured from the face, so that it is also the contact angle while the ball is on the flank.
Lengths are in m, angles in rad and forces in N.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from clutchcalc.physics.arrays import Array, anywhere, asin, atan, clipped, cos, larger, sin, smaller, tan, where
from clutchcalc.physics.elements import contact
from clutchcalc.physics.elements.constructions import CAGES, DetentLaw
from clutchcalc.physics.elements.spring_law import SpringLaw
from clutchcalc.physics.elements.track import groove_half_width

_GRID = np.linspace(0.0, 1.0, 17)
_ZOOMS = 4


def tangent_depth(ball_radius: Array, flank_angle: Array) -> Array:
    """Height above the groove's root at which a seated ball touches the flank: r·sin²α / cos α."""
    return ball_radius * sin(flank_angle) * tan(flank_angle)


def least_depth(ball_radius: Array, flank_angle: Array, edge_radius: Array) -> Array:
    """The shallowest groove in which the ball still sits on the flank: r·sin²α / cos α + r_e·(1 − cos α)."""
    return tangent_depth(ball_radius, flank_angle) + edge_radius * (1 - cos(flank_angle))


@dataclass(frozen=True)
class Seat:
    """A ball's way out: up a straight flank by `climb`, at `angle`, then over the edge as the angle falls to zero.

    On the edge the ball's centre follows an arc of the radius r + r_e.
    """

    ball_radius: Array
    angle: Array
    climb: Array
    edge_radius: Array = 0.0
    scale: Array = 1
    """How many times as far as the ball the moving half lifts: 2 in a ball ramp."""
    groove_radius: Array = np.inf
    """Across the ball's path."""

    @classmethod
    def in_v_groove(
        cls,
        ball_radius: Array,
        flank_angle: Array,
        depth: Array,
        edge_radius: Array = 0.0,
        pitch: Array = np.inf,
        scale: int = 1,
    ) -> "Seat":
        """The climb is H − r_e·(1 − cos α) − r·sin α·tan α, for grooves that are `pitch` apart.

        Where that is negative the ball sits on the edges, at sin θ = (H/tan α + r_e·tan(α/2)) / (r + r_e).
        """
        half_width, arc = groove_half_width(pitch, flank_angle, depth, edge_radius), ball_radius + edge_radius
        climb = clipped((half_width - arc * sin(flank_angle)) * tan(flank_angle), 0.0, np.inf)
        angle = clipped(asin(half_width / arc), 0.0, flank_angle)
        return cls(ball_radius, angle, climb, edge_radius, scale)

    @property
    def half_width(self) -> Array:
        """The ball's travel from its seat to the top of the edge."""
        return self.climb / tan(self.angle) + (self.ball_radius + self.edge_radius) * sin(self.angle)

    def lift_on_edge(self, angle: Array) -> Array:
        """Lift of the moving half when the contact angle on the edge has fallen to `angle`."""
        return self.scale * (self.climb + (self.ball_radius + self.edge_radius) * (cos(angle) - cos(self.angle)))

    @property
    def lift(self) -> Array:
        """Lift of the moving half to release."""
        return self.lift_on_edge(0.0)

    def travel_at(self, lift: Array, angle: Array) -> Array:
        """The ball's travel from its seat, at a lift of the moving half and the contact angle that goes with it."""
        on_flank = smaller(lift / self.scale, self.climb) / tan(self.angle)
        return on_flank + (self.ball_radius + self.edge_radius) * (sin(self.angle) - sin(angle))


@dataclass(frozen=True)
class Peak:
    """The point of the way out that takes the most force. The forces are those on all balls together."""

    tangential_force: Array
    spring_force: Array
    angle: Array
    normal_force: Array = 0.0
    lift: Array = 0.0


def peak(seat: Seat, spring: SpringLaw, friction: Array, guide_friction: Array) -> Peak:
    """As `peak_under`, for balls that cannot spin."""
    return peak_under(seat, spring, DetentLaw("fixed_balls", friction, guide_friction))


def peak_under(seat: Seat, spring: SpringLaw, law: DetentLaw) -> Peak:
    """The most that the detent law gives on the way out, as the spring compresses and the contact angle falls."""
    angle, lift = seat.angle, spring.strongest_lift(seat.scale * seat.climb)
    # On the edge the law loses about 2 % or more for each 0.01 rad. A spring that gains less cannot make up for it.
    stiff = _edge_rate(seat, spring) * sin(angle) * (1 + law.ring) > 2 * spring.seated_force
    if anywhere(stiff):
        start = _tangential(angle, seat, spring, law)
        rising = stiff & (_tangential(angle * (1 - 1e-6), seat, spring, law) > start)
        if anywhere(rising):
            angle = _best_on_edge(_tangential, rising, _ZOOMS, seat, spring, law)
            lift = where(rising, seat.lift_on_edge(angle), lift)
    force, (tangential, normal) = spring.force(lift), law.climbing(angle)
    return Peak(force * tangential, force, angle, force * normal, lift)


def pressure_at(seat: Seat, force: Array, lift: Array, angle: Array, *, cone: bool) -> Array:
    """Hertz pressure, Pa, under a ball that carries `force` at a point of the way out. A sharp edge counts as flat."""
    on_edge = (lift >= seat.scale * seat.climb - 1e-9 * seat.ball_radius) & (seat.edge_radius > 0)
    edge = where(on_edge, 1 / clipped(seat.edge_radius, 1e-300, np.inf), 0.0)
    hoop = (
        contact.cone_curvature(seat.ball_radius, seat.travel_at(lift, angle), angle) if cone else 1 / seat.groove_radius
    )
    return contact.seat_pressure(force, seat.ball_radius, edge, hoop)


def greatest_pressure(seat: Seat, spring: SpringLaw, law: DetentLaw, share: Array, *, cone: bool) -> Array:
    """The greatest Hertz pressure anywhere on the way out, Pa, under a ball that carries this `share` of the load.

    It need not be at peak torque: a stiff spring presses hardest near the top, and a cone fits the ball ever less.
    """
    angle = seat.angle
    searched = True if cone else _edge_rate(seat, spring) > spring.seated_force
    if anywhere(searched):
        if cone or law.construction in CAGES or anywhere(spring.cubic):
            angle = _best_on_edge(_cone_pressure if cone else _normal, searched, 1, seat, spring, law)
        else:
            angle = _hardest_pressed(seat, spring, law)
    lift = seat.lift_on_edge(angle)
    on_edge = pressure_at(seat, share * spring.force(lift) * law.climbing(angle).normal, lift, angle, cone=cone)
    flank = seat.scale * seat.climb
    if not anywhere(spring.crest < flank):
        return on_edge
    # A disc spring passes its crest on the flank. In a cone the pressure can still rise for a while after that.
    greatest, crest, normal = on_edge, spring.strongest_lift(flank), share * law.climbing(seat.angle).normal
    for lift in (crest + step * (flank - crest) for step in (_GRID if cone else _GRID[:1])):
        greatest = larger(greatest, pressure_at(seat, normal * spring.force(lift), lift, seat.angle, cone=cone))
    return greatest


def _hardest_pressed(seat: Seat, spring: SpringLaw, law: DetentLaw) -> Array:
    """The contact angle on the edge with the greatest normal force, for a linear spring and balls not in a cage.

    That force is (a + b·cos θ)/cos(θ + φ) times a constant, where φ is what friction takes off the locking angle.
    It falls all the way, unless a is so far below 0 that it has a crest, at sin(θ + φ) = −(b/a)·sin φ.
    """
    b, lean = _edge_rate(seat, spring), atan(law.flank) + atan(law.guide)
    a = spring.force(seat.lift) - b
    crest = asin(b * sin(lean) / clipped(-a, 1e-300, np.inf)) - lean
    return where(a < 0, clipped(crest, 0.0, seat.angle), seat.angle)


def _edge_rate(seat: Seat, spring: SpringLaw) -> Array:
    """The spring's rate times the radius of the moving half's arc over the edge, N."""
    return spring.rate * seat.scale * (seat.ball_radius + seat.edge_radius)


def _tangential(angle: Array, seat: Seat, spring: SpringLaw, law: DetentLaw) -> Array:
    return spring.force(seat.lift_on_edge(angle)) * law.climbing(angle).tangential


def _normal(angle: Array, seat: Seat, spring: SpringLaw, law: DetentLaw) -> Array:
    return spring.force(seat.lift_on_edge(angle)) * law.climbing(angle).normal


def _cone_pressure(angle: Array, seat: Seat, spring: SpringLaw, law: DetentLaw) -> Array:
    return pressure_at(seat, _normal(angle, seat, spring, law), seat.lift_on_edge(angle), angle, cone=True)


def _best_on_edge(
    figure: Callable[[Array, Seat, SpringLaw, DetentLaw], Array],
    wanted: Array,
    zooms: int,
    seat: Seat,
    spring: SpringLaw,
    law: DetentLaw,
) -> Array:
    """The contact angle on the edge at which a figure is greatest, where `wanted`. Elsewhere it is the seated one."""
    numbers = (wanted, *vars(seat).values(), *vars(spring).values(), *law)
    shapes = [number.shape for number in numbers if isinstance(number, np.ndarray)]
    if not shapes:
        angle = reach = seat.angle / 2
        for _ in range(zooms):
            angles = np.minimum(np.maximum(angle - reach + 2 * reach * _GRID, 0.0), seat.angle)
            angle, reach = angles[figure(angles, seat, spring, law).argmax()], reach * 2 * _GRID[1]
        return angle

    shape = np.broadcast_shapes(*shapes)
    found, wanted = np.broadcast_to(seat.angle, shape).copy(), np.broadcast_to(wanted, shape)

    def picked(values: Any) -> list[Any]:
        return [np.broadcast_to(item, shape)[wanted] if isinstance(item, np.ndarray) else item for item in values]

    seat, spring = Seat(*picked(vars(seat).values())), SpringLaw(*picked(vars(spring).values()))
    law, angle = DetentLaw(*picked(law)), found[wanted] / 2
    reach = angle
    for _ in range(zooms):
        start, best = angle - reach, np.full(len(angle), -np.inf)
        # Few points take the whole grid at once, which spares NumPy's overhead. Many take it a step at a time.
        for steps in np.array_split(_GRID[:, None], 1 if len(angle) < 1000 else len(_GRID)):
            tried = np.clip(start + 2 * reach * steps, 0.0, seat.angle)
            values = figure(tried, seat, spring, law)
            top = (values.argmax(axis=0), np.arange(len(angle))) if len(steps) > 1 else 0
            angle, best = np.where(values[top] > best, tried[top], angle), np.maximum(values[top], best)
        reach = reach * 2 * _GRID[1]
    found[wanted] = angle
    return found
