"""Hertz contact between elastic bodies."""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from scipy.special import ellipe, ellipkm1, elliprd

from clutchcalc.physics.arrays import Array, Vector, anywhere, cbrt, larger, smaller
from clutchcalc.physics.materials import STEEL_MODULUS, STEEL_POISSON_RATIO

STATIC_PRESSURE_LIMIT = 4200e6
"""Pa. ISO 76's pressure for hardened balls and races, which leaves a dent of about 1/10 000 of the ball's diameter."""

STATIC_LINE_PRESSURE_LIMIT = 4000e6
"""Pa. The same for rollers."""

MIN_CONFORMITY = 0.505
"""The tightest hollow, as its radius over the ball's diameter, in which the contact is still a point."""

GROOVE_WIDTH = 0.6
"""Of the groove that a ball runs in, over the ball's diameter (our rule)."""


def static_pressure_limit(hardness_hrc: Array) -> Array:
    """The pressure that steel of this Rockwell C hardness bears, Pa: 4200 MPa × min(HRC/60, 1).

    HIWIN's ball-screw catalogue lowers the static load by (HRC/60)³, and the pressure goes with the load's cube root.
    """
    return STATIC_PRESSURE_LIMIT * smaller(hardness_hrc / 60, 1.0)


def contact_modulus(modulus: Array, poisson_ratio: Array, other_modulus: Array, other_poisson_ratio: Array) -> Array:
    """The pair's effective modulus E*, Pa: 1/E* = (1 − ν₁²)/E₁ + (1 − ν₂²)/E₂."""
    return 1 / ((1 - poisson_ratio**2) / modulus + (1 - other_poisson_ratio**2) / other_modulus)


STEEL_ON_STEEL: float = contact_modulus(STEEL_MODULUS, STEEL_POISSON_RATIO, STEEL_MODULUS, STEEL_POISSON_RATIO)


@dataclass(frozen=True)
class PointContact:
    """The contact ellipse, in m, its central pressure, in Pa, and how far the bodies approach, in m."""

    semi_major: Array
    semi_minor: Array
    max_pressure: Array
    approach: Array


def hertz_stiffness(ball_radius: Array, modulus: Array = STEEL_ON_STEEL) -> Array:
    """K in N = K·δ^1.5 for a ball on a plane, N/m^1.5: (4/3)·E*·√r."""
    return 4 / 3 * modulus * np.sqrt(ball_radius)


def groove_stiffness(ball_radius: Array, groove_radius: Array) -> Array:
    """The same K for a steel ball in a straight steel groove. An infinite `groove_radius` is a plane."""
    if not anywhere(groove_radius < np.inf):
        return hertz_stiffness(ball_radius)
    return point_contact(1.0, 1 / ball_radius, 1 / ball_radius - 1 / groove_radius).approach ** -1.5


def impact_force(energy: Array, ball_radius: Array, modulus: Array = STEEL_ON_STEEL) -> Array:
    """Peak force as a ball on a plane takes up an energy, N. The contact stores (2/5)·N·δ."""
    return (2.5 * energy) ** 0.6 * hertz_stiffness(ball_radius, modulus) ** 0.4


def pressure_on_plane(force: Array, ball_radius: Array, modulus: Array = STEEL_ON_STEEL) -> Array:
    """Central pressure of a ball on a plane, Pa: ∛(6·N·E*² / (π³·r²))."""
    return np.cbrt(6 * force * modulus**2 / (np.pi**3 * ball_radius**2))


def point_contact(
    force: Array, curvature_a: Array, curvature_b: Array, modulus: Array = STEEL_ON_STEEL
) -> PointContact:
    """Elliptical contact, by complete elliptic integrals.

    Each curvature is the sum of both bodies' curvatures in one principal plane, 1/m; a hollow surface counts negative.
    With m₁ = (b/a)², a³ = 3·N·E(m) / (π·m₁·E*·Σκ) and δ = 3·N·K(m) / (2π·a·E*).
    """
    log_ratios, log_shapes = _ellipse_shapes()
    shape = np.exp(np.interp(np.abs(np.log(curvature_a / curvature_b)), log_ratios, log_shapes))
    # Sizes are found for 1 N and then scaled, so that no force gives no pressure and not 0/0.
    major = np.cbrt(3 * ellipe(1 - shape) / (np.pi * shape * modulus * (curvature_a + curvature_b)))
    minor, scale = major * np.sqrt(shape), np.cbrt(force)
    return PointContact(
        semi_major=scale * major,
        semi_minor=scale * minor,
        max_pressure=scale * 1.5 / (np.pi * major * minor),
        approach=scale**2 * 1.5 * ellipkm1(shape) / (np.pi * major * modulus),
    )


def point_pressure(force: Array, curvature_a: Array, curvature_b: Array, modulus: Array = STEEL_ON_STEEL) -> Array:
    """The central pressure of `point_contact` alone, Pa, for a fraction of the work: C·∛(N·(E*·Σκ)²)."""
    ratio = curvature_a / curvature_b
    factor = _pressure_factor(ratio) if isinstance(ratio, np.ndarray) else _one_pressure_factor(ratio)
    return factor * cbrt(force * (modulus * (curvature_a + curvature_b)) ** 2)


def _pressure_factor(curvature_ratio: Array) -> Array:
    return np.exp(np.interp(abs(np.log(curvature_ratio)), *_pressure_factors()))


@lru_cache(maxsize=64)
def _one_pressure_factor(curvature_ratio: float) -> float:
    """A rating asks for the same contact at each of its loads."""
    return float(_pressure_factor(curvature_ratio))


def seat_pressure(force: Array, ball_radius: Array, edge_curvature: Array, hoop_curvature: Array = 0.0) -> Array:
    """Central pressure of a ball in its seat, Pa.

    `edge_curvature` is 1/r_e on a rounded edge, and 0 on a flank. `hoop_curvature` is that of a round seat or
    a groove, across the ball's path, 1/m.
    """
    return point_pressure(force, 1 / ball_radius + edge_curvature, 1 / ball_radius - hoop_curvature)


def cone_curvature(ball_radius: Array, travel: Array, contact_angle: Array) -> Array:
    """The hoop curvature of a countersunk seat under a ball whose centre is `travel` off its axis, 1/m.

    It is sin θ over the contact's distance from the axis (Meusnier's theorem). The seated ball touches along a whole
    circle, where Hertz's point contact does not hold, so the curvature is capped at that of `MIN_CONFORMITY`.
    """
    sine = np.sin(contact_angle)
    return smaller(sine / larger(travel + ball_radius * sine, 1e-300), 0.5 / (MIN_CONFORMITY * ball_radius))


def line_pressure(force: Array, length: Array, curvature: Array, modulus: Array = STEEL_ON_STEEL) -> Array:
    """Central pressure between parallel cylinders whose curvatures sum to Σκ, Pa: √(N·E*·Σκ / (π·L))."""
    return np.sqrt(force * modulus * curvature / (np.pi * length))


@cache
def _pressure_factors() -> tuple[Vector, Vector]:
    """ln(curvature ratio) against ln C, the pressure under 1 N where E*·Σκ = 1."""
    log_ratios = _ellipse_shapes()[0]
    share = 1 / (1 + np.exp(log_ratios))
    return log_ratios, np.log(point_contact(1.0, 1 - share, share, 1.0).max_pressure)


@cache
def _ellipse_shapes() -> tuple[Vector, Vector]:
    """ln(curvature ratio) against ln m₁, to invert Hertz's transcendental equation for whole arrays at once.

    The ratio is (E/m₁ − K)/(K − E), written with Carlson's R_D to stay exact near the circle. The two logarithms are so
    nearly proportional that linear interpolation in this table is good to one part in 10⁷.
    """
    log_shapes = np.linspace(0.0, -30.0, 8001)
    shapes = np.exp(log_shapes)
    return np.log(elliprd(0, 1, shapes) / elliprd(0, shapes, 1)), log_shapes
