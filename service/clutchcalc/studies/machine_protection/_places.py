"""The places on the main line at which a limiter can sit."""

from dataclasses import dataclass
from typing import Any

from clutchcalc.calculations.simulation.machine import Machine


@dataclass(frozen=True)
class Place:
    """`count` elements of the main line lie between the motor and it."""

    count: int
    bore_mm: float

    def after(self, machine: Machine) -> str | None:
        """The name of the element before it. None is the motor's own shaft."""
        return [*machine.drive, *machine.driven][self.count - 1].name if self.count else None

    def name(self, machine: Machine) -> str:
        return f"after ‘{self.after(machine)}’" if self.count else "on the motor's shaft"

    def changes(self, machine: Machine) -> dict[str, Any]:
        """What moves a request's limiter here."""
        line = [*machine.drive, *machine.driven]
        moved = machine.model_copy(update={"drive": line[: self.count], "driven": line[self.count :]})
        return {"machine": moved, "bore_diameter_mm": self.bore_mm}

    def passed_by(self, machine: Machine) -> list[str]:
        """The elements that are now driven, and would lie before it."""
        return [element.name for element in machine.driven[: max(self.count - len(machine.drive), 0)]]


def bore_at(machine: Machine, count: int) -> float | None:
    """The diameter of the shaft before this place, or else of the one behind it, if either is a shaft."""
    line = [*machine.drive, *machine.driven]
    return next((item.shaft.outer_diameter_mm for item in line[max(count - 1, 0) : count + 1] if item.shaft), None)


def other_places(machine: Machine, bores: tuple[float, float]) -> list[Place]:
    """Each place but the present one whose shaft size is known, and lies within `bores`."""
    counts = (count for count in range(len(machine.drive) + len(machine.driven)) if count != len(machine.drive))
    return [Place(n, bore) for n in counts if (bore := bore_at(machine, n)) and bores[0] <= bore <= bores[1]]
