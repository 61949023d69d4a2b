"""The springs of an assembly, as bodies that take room and as a force that the nut sets."""

from dataclasses import dataclass

from clutchcalc.physics.elements.disc_spring import Stack
from clutchcalc.physics.elements.helical_spring import CLASH_ALLOWANCE, Coil

LEAST_DISC_PRELOAD = 0.15
"""Share of the cone height. With less, a disc's inner edge may crack in service."""
MOST_DISC_DEFLECTION = 0.75
LEAST_COIL_PRELOAD = 0.1
"""Share of the travel to solid length. With less, the ends have not bedded down (our rule)."""


@dataclass(frozen=True)
class Discs:
    """A stack of disc springs round the hub."""

    stack: Stack

    @property
    def free_length(self) -> float:
        return float(self.stack.free_length)

    @property
    def least_preload(self) -> float:
        return LEAST_DISC_PRELOAD * float(self.stack.flat_deflection)

    @property
    def most_deflection(self) -> float:
        return MOST_DISC_DEFLECTION * float(self.stack.flat_deflection)

    def force(self, deflection: float) -> float:
        return float(self.stack.force(deflection))


@dataclass(frozen=True)
class Coils:
    """One helical spring round the hub, or several on a circle. `guided` springs stand in deep pockets."""

    coil: Coil
    count: int
    free_length: float
    guided: bool
    material: str = "Spring wire"

    @property
    def outer_diameter(self) -> float:
        return float(self.coil.mean_diameter + self.coil.wire_diameter)

    @property
    def inner_diameter(self) -> float:
        return float(self.coil.mean_diameter - self.coil.wire_diameter)

    @property
    def travel(self) -> float:
        """From the free length to the solid length."""
        return self.free_length - float(self.coil.solid_length)

    @property
    def least_preload(self) -> float:
        return LEAST_COIL_PRELOAD * self.travel

    @property
    def most_deflection(self) -> float:
        return self.travel / (1 + CLASH_ALLOWANCE)

    def force(self, deflection: float) -> float:
        return self.count * float(self.coil.rate) * deflection


Springs = Discs | Coils
