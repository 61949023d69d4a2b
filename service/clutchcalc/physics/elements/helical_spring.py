"""Helical compression springs of round wire, after Shigley's Mechanical Engineering Design, chapter 10."""

from dataclasses import dataclass

import numpy as np

from clutchcalc.physics.arrays import Array


@dataclass(frozen=True)
class Wire:
    """A spring wire. Its tensile strength is A / d^m, in MPa for d in mm."""

    strength_a: float
    strength_m: float
    shear_yield_ratio: float
    shear_modulus: float
    elastic_modulus: float
    min_diameter: float
    max_diameter: float


WIRES = {
    "music_wire": Wire(2211, 0.145, 0.45, 81.0e9, 196.5e9, 0.1e-3, 6.5e-3),
    "oil_tempered": Wire(1855, 0.187, 0.50, 77.2e9, 196.5e9, 0.5e-3, 12.7e-3),
    "hard_drawn": Wire(1783, 0.190, 0.45, 79.3e9, 197.2e9, 0.7e-3, 12.7e-3),
    "chrome_vanadium": Wire(2005, 0.168, 0.50, 77.2e9, 203.4e9, 0.8e-3, 11.1e-3),
    "chrome_silicon": Wire(1974, 0.108, 0.50, 77.2e9, 203.4e9, 1.6e-3, 9.5e-3),
    "stainless_302": Wire(1867, 0.146, 0.35, 69.0e9, 193.0e9, 0.3e-3, 2.5e-3),
}

SOLID_EXTRA_COILS = {"plain": 1, "plain_ground": 1, "squared": 3, "squared_ground": 2}
"""Wire diameters that each type of end adds to the active coils when the spring is solid."""

CLASH_ALLOWANCE = 0.15
"""Spare travel before solid, as a share of the working deflection. The last coils close unevenly."""


@dataclass(frozen=True)
class Coil:
    """The wound part of a spring. Lengths in m, modulus in Pa."""

    wire_diameter: Array
    mean_diameter: Array
    active_coils: Array
    shear_modulus: Array
    wire: Wire
    ends: str

    @property
    def index(self) -> Array:
        """The spring index, C = D_m / d."""
        return self.mean_diameter / self.wire_diameter

    @property
    def rate(self) -> Array:
        """Stiffness, N/m: G·d⁴ / (8·D_m³·n)."""
        return self.shear_modulus * self.wire_diameter / (8 * self.index**3 * self.active_coils)

    @property
    def solid_length(self) -> Array:
        """Length with every coil closed, m."""
        return (self.active_coils + SOLID_EXTRA_COILS[self.ends]) * self.wire_diameter

    @property
    def tensile_strength(self) -> Array:
        """The wire's least tensile strength, Pa."""
        return 1e6 * self.wire.strength_a / (1e3 * self.wire_diameter) ** self.wire.strength_m

    @property
    def shear_yield(self) -> Array:
        """The shear stress at which the spring takes a set, Pa."""
        return self.wire.shear_yield_ratio * self.tensile_strength

    def shear_stress(self, force: Array) -> Array:
        """Stress at the inside of the coil, Pa: K_B·8·F·D_m / (π·d³), with Bergsträsser's K_B = (4C + 2)/(4C − 3)."""
        index = self.index
        return (4 * index + 2) / (4 * index - 3) * 8 * force * index / (np.pi * self.wire_diameter**2)

    def buckling_deflection(self, free_length: Array, end_constant: Array = 0.5) -> Array:
        """Deflection at which an unguided spring buckles, m; its free length if it is too short ever to buckle.

        y = L₀·C₁·(1 − √(1 − C₂/λ²)), with λ = α·L₀/D_m. The end constant α is 0.5 between flat parallel plates.
        """
        elastic, shear = self.wire.elastic_modulus, self.shear_modulus
        c1 = elastic / (2 * (elastic - shear))
        c2 = 2 * np.pi**2 * (elastic - shear) / (2 * shear + elastic)
        room = 1 - c2 / (end_constant * free_length / self.mean_diameter) ** 2
        return np.where(room > 0, free_length * c1 * (1 - np.sqrt(np.abs(room))), free_length)[()]
