"""The parts of a drive line. Every figure is in SI, on the element's own shaft.

A part that moves in a line is the same with metres for radians: a mass is an `Inertia` in kg, a spring is a `Coupling`
in N/m, and a screw or a rack is a `Stage` whose ratio is in rad/m. Their torques are forces.
"""

from dataclasses import dataclass
from math import asinh, hypot, inf, pi


@dataclass(frozen=True)
class Inertia:
    """A rigid part. Its torque is the greater of those at its two sides."""

    inertia: float


@dataclass(frozen=True)
class Coupling:
    """A spring with no mass. `backlash` is its whole free play, and `damping` acts on its rate of twist."""

    stiffness: float
    damping: float = 0.0
    backlash: float = 0.0


@dataclass(frozen=True)
class Shaft:
    """A shaft with its inertia spread evenly along it. Both figures are for its whole length."""

    stiffness: float
    inertia: float


@dataclass(frozen=True)
class Stage:
    """A belt, a chain or a gearbox. `ratio` is the input speed over the output speed.

    Its inertia is at its input. Its stiffness, its backlash and the torque that it is said to carry are at its output.
    A stage with backlash needs a finite stiffness.
    """

    ratio: float
    efficiency: float = 1.0
    inertia: float = 0.0
    stiffness: float = inf
    backlash: float = 0.0


@dataclass(frozen=True)
class Harmonic:
    """A torque of amplitude·sin(order·φ) at its shaft's angle φ."""

    order: float
    amplitude: float


@dataclass(frozen=True)
class Load:
    """The running torque at the end of a line. It resists like dry friction, and never drives."""

    torque: float
    overhauling: bool = False
    """Whether it is a weight instead, which pulls against the running direction at any speed."""
    ripple: tuple[Harmonic, ...] = ()


@dataclass(frozen=True)
class Branch:
    """A line that takes power off at its place in another. Its torque is the one that it takes."""

    elements: "tuple[Element, ...]"
    load: Load


Element = Inertia | Coupling | Shaft | Stage | Branch


def round_shaft(
    *,
    outer_diameter: float,
    length: float,
    shear_modulus: float,
    density: float,
    inner_diameter: float = 0.0,
    added_inertia: float = 0.0,
) -> Shaft:
    """A shaft or tube: k = G·I_p/L and J = ρ·I_p·L + J_added, with I_p = π·(D⁴ − d⁴)/32."""
    polar_moment = pi / 32 * (outer_diameter**4 - inner_diameter**4)
    return Shaft(shear_modulus * polar_moment / length, density * polar_moment * length + added_inertia)


def flight_inertia(
    *, inner_diameter: float, outer_diameter: float, pitch: float, thickness: float, length: float, density: float
) -> float:
    """Of a screw's helical blade, kg·m²: ρ·t·(L/p)·2π·∫r²·√(r² + a²) dr between its radii, with a = p/2π."""
    a = pitch / (2 * pi)

    def integral(r: float) -> float:
        return (r * (2 * r**2 + a**2) * hypot(r, a) - a**4 * asinh(r / a)) / 8

    return density * thickness * length / a * (integral(outer_diameter / 2) - integral(inner_diameter / 2))
