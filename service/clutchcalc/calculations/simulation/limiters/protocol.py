"""What the simulations, the studies and the reports know of a limiter. None of them asks for its kind."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.working import Working
from clutchcalc.calculations.simulation.readings import Condition, Reading
from clutchcalc.physics.dynamics import scenario
from clutchcalc.physics.dynamics.outcome import Outcome


@dataclass(frozen=True, kw_only=True)
class Site:
    """Where a limiter works, in SI, and what a study asks of it there. A single simulation gives only the speed."""

    speed: float
    running_torque: float
    bore_mm: float | None = None
    """With it, a limiter that can be built is also checked as an assembly."""
    frictions: tuple[float | None, float | None] | None = None
    """The range of friction that a study asks for. An end that is None is left to the limiter."""
    re_engagement: str | None = None
    shocks: tuple[float, float] | None = None
    """The torques that a ball clutch's key and bolts are made for. Without them, those are chosen to bear the runs."""
    spring_factor: float | None = None
    """On the force of a ball clutch's springs, to run it at one end of their tolerance."""
    overloads: int = 1
    """How many times it must bear the worst event and keep its setting."""


class Levels(NamedTuple):
    """The range of a `Condition.level`. The limiter holds least at `low`, and passes most at `high`."""

    low: float
    nominal: float
    high: float


class Size(NamedTuple):
    """Of the whole limiter. A figure is None if it is not known."""

    outer_diameter_mm: float | None = None
    length_mm: float | None = None
    mass_kg: float | None = None


class Limiter(ABC):
    """A limiter at its site. Torques are in N·m, and are infinite where it never lets go."""

    field: ClassVar[str] = "limiter"
    """Its place in a request."""
    noun: ClassVar[str] = "clutch"
    scatter: ClassVar[str] = "scatter"
    """What its levels stand for, as in "at the worst friction"."""
    start_margin: ClassVar[float] = 1.1
    """The least ratio of its lowest trip torque to the greatest torque in a start."""
    working: ClassVar[Working] = Working()
    """Its formulas. They may use `T_b`, `T_min` and `T_max` for its trip torques, and any path into `inputs`."""

    @property
    @abstractmethod
    def levels(self) -> Levels: ...

    @property
    @abstractmethod
    def half_inertias(self) -> tuple[float, float]:
        """Of the driving and the driven half, kg·m²."""

    @property
    @abstractmethod
    def after_trip(self) -> str:
        """What must be done before the machine can work again, in a sentence."""

    @abstractmethod
    def torques(self, level: float) -> tuple[float, float]:
        """The trip torque, and the peak torque of a slow overload."""

    @abstractmethod
    def at(self, condition: Condition) -> scenario.Clutch:
        """The model that the kernel runs."""

    @abstractmethod
    def fields(self, condition: Condition | None = None) -> dict[str, Any]:
        """The fields that describe it in a request: over its whole range, or held in one condition."""

    @property
    def shapes(self) -> int:
        """How many models span what is not known of it."""
        return 1

    @property
    def seat_angle(self) -> float:
        """The slip after which it can engage again, rad. It is 0 if it has no seats to wait for."""
        return 0.0

    @property
    def size(self) -> Size:
        return Size()

    @property
    def least_diameter_mm(self) -> float | None:
        """A diameter that it is known to exceed, for when its `size` is not known."""
        return None

    def read(self, outcome: Outcome) -> dict[str, float]:
        """Those fields of a `Reading` that only this kind can tell."""
        return {}

    def check(self, readings: Sequence[Reading], findings: Findings) -> None:  # noqa: B027
        """Make its own checks, with the loads that the runs found."""

    def figures(self, readings: Sequence[Reading]) -> dict[str, Any]:
        """What a result may show of this kind alone, by the name of the result's field."""
        return {}

    def sized_for(self, readings: Sequence[Reading]) -> "Limiter":
        """The same limiter, with any key or bolts that are still to be chosen made to bear these runs."""
        return self

    def setting_for(self, trip_torque: float) -> dict[str, float]:
        """The change to its request, by dotted path, that makes this its lowest trip torque. Empty if there is none."""
        return {}

    def other_re_engagements(self) -> list[dict[str, Any]]:
        """Changes to its request that make it strike less after a trip."""
        return []

    def friction_at(self, level: float) -> float | None:
        """The friction at its balls, if that is what scatters."""
        return level if self.scatter == "friction" else None

    @property
    def trip_torque(self) -> float:
        return self.torques(self.levels.nominal)[0]

    @property
    def min_trip_torque(self) -> float:
        return self.torques(self.levels.low)[0]

    @property
    def max_trip_torque(self) -> float:
        return self.torques(self.levels.high)[0]

    @property
    def peak_torque(self) -> float:
        """At its highest level."""
        return self.torques(self.levels.high)[1]
