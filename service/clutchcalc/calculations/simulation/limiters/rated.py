"""What the kinds in a request's `limiter` share: two halves, and a setting that scatters by a share of itself."""

from abc import abstractmethod
from dataclasses import dataclass
from math import pi
from typing import Annotated, Any, ClassVar

from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Request
from clutchcalc.calculations.core.paths import with_values
from clutchcalc.calculations.core.units import MM
from clutchcalc.calculations.core.wording import significant
from clutchcalc.calculations.simulation.limiters.protocol import Levels, Limiter, Site, Size
from clutchcalc.calculations.simulation.readings import Condition
from clutchcalc.physics.materials import STEEL_DENSITY

_HALF = " Default: estimated from its size."
_STIFFNESS_PER_TORQUE = 300
"""N·m/rad for each N·m, which is a twist of about 0.2° at that torque."""
_STEEL_SHARE = 0.45
"""Of the cylinder that a limiter fills."""


class LimiterHalves(Request):
    """The two halves of a limiter."""

    drive_half_inertia_kg_m2: (
        Annotated[float, Number("Moment of inertia of the half on the motor's side." + _HALF, 1e-9, 1e6, example=0.005)]
        | None
    ) = None
    driven_half_inertia_kg_m2: (
        Annotated[float, Number("Moment of inertia of the half on the load's side." + _HALF, 1e-9, 1e6, example=0.005)]
        | None
    ) = None
    stiffness_nm_per_rad: (
        Annotated[
            float, Number("Stiffness between its halves while it holds. Default: estimated.", 1e-2, 1e11, example=2e5)
        ]
        | None
    ) = None


class LimiterKind(Request):
    """The request of one kind of limiter."""

    @abstractmethod
    def fitted(self, whole: LimiterHalves, site: Site, findings: Findings) -> Limiter:
        """The limiter in SI. `whole` is the `limiter` object that holds this kind. Raises `Refusal`."""


def usual_size(torque: float) -> Size:
    """Of a bought ball limiter for this torque in N·m: a fit to the KTR SYNTEX and Tsubaki TGB ranges."""
    diameter, length = 27.5 * torque**0.283, 21.7 * torque**0.203
    mass = _STEEL_SHARE * STEEL_DENSITY * pi / 4 * diameter**2 * length * MM**3
    return Size(*(float(f"{figure:.3g}") for figure in (diameter, length, mass)))


def with_inertias(whole: LimiterHalves, size: Size, findings: Findings) -> LimiterHalves:
    """A half that was left out gets half of the inertia of a disc of this size, m·D²/8."""
    assert size.mass_kg is not None and size.outer_diameter_mm is not None
    half = min(max(float(f"{size.mass_kg * (size.outer_diameter_mm * MM) ** 2 / 16:.3g}"), 1e-9), 1e6)
    reason = f"as for a limiter of {significant(size.mass_kg, 3)} kg and {significant(size.outer_diameter_mm, 3)} mm"
    names = ("drive_half_inertia_kg_m2", "driven_half_inertia_kg_m2")
    return with_values(whole, {n: findings.default(f"limiter.{n}", getattr(whole, n), half, reason) for n in names})


def completed(whole: LimiterHalves, torque: float, findings: Findings) -> LimiterHalves:
    """With whatever was left out estimated for a limiter of this torque."""
    guess, reason = float(f"{max(_STIFFNESS_PER_TORQUE * torque, 0.01):.2g}"), "a guess for an all-steel part"
    stiffness = findings.default("limiter.stiffness_nm_per_rad", whole.stiffness_nm_per_rad, guess, reason)
    return with_values(with_inertias(whole, usual_size(torque), findings), {"stiffness_nm_per_rad": stiffness})


@dataclass(frozen=True, kw_only=True)
class RatedLimiter(Limiter):
    """A limiter that is known by the torque that it is set to. A level is a factor on that torque."""

    whole: LimiterHalves
    """Its request, with whatever was estimated filled in."""
    torque: float
    scatter_percent: float

    torque_path: ClassVar[str] = ""
    scatter_path: ClassVar[str]
    """Where `torque` and `scatter_percent` stand in `whole`."""

    @property
    def levels(self) -> Levels:
        return Levels(1 - self.scatter_percent / 100, 1.0, 1 + self.scatter_percent / 100)

    @property
    def half_inertias(self) -> tuple[float, float]:
        drive, driven = self.whole.drive_half_inertia_kg_m2, self.whole.driven_half_inertia_kg_m2
        assert drive is not None and driven is not None
        return drive, driven

    @property
    def halves(self) -> dict[str, float]:
        """The arguments of a `SlipClutch` that every kind gives alike."""
        (drive, driven), stiffness = self.half_inertias, self.whole.stiffness_nm_per_rad
        assert stiffness is not None
        return {"drive_half_inertia": drive, "driven_half_inertia": driven, "stiffness": stiffness}

    def torques(self, level: float) -> tuple[float, float]:
        return level * self.torque, level * self.torque

    def fields(self, condition: Condition | None = None) -> dict[str, Any]:
        held = {} if condition is None else {self.torque_path: condition.level * self.torque, self.scatter_path: 0.0}
        return {"limiter": with_values(self.whole, held)}

    def setting_for(self, trip_torque: float) -> dict[str, float]:
        if not self.torque_path:
            return {}
        return {f"limiter.{self.torque_path}": self.torque * trip_torque / self.min_trip_torque}
