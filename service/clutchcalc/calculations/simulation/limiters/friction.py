"""A friction clutch: it breaks away, slips at a lower torque, and turns that work into heat."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import pi, sqrt
from typing import Annotated, Any

from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.units import MM
from clutchcalc.calculations.core.wording import fill
from clutchcalc.calculations.core.working import Formula, Relation, Working
from clutchcalc.calculations.simulation.limiters.protocol import Limiter, Site
from clutchcalc.calculations.simulation.limiters.rated import (
    LimiterHalves,
    LimiterKind,
    RatedLimiter,
    completed,
    usual_size,
)
from clutchcalc.calculations.simulation.readings import Condition, Reading
from clutchcalc.physics.dynamics.scenario import SlipClutch
from clutchcalc.physics.materials import STEEL_DENSITY

_AT = "limiter.friction."
_AMBIENT_CELSIUS = 40.0
_CONDUCTIVITY, _SPECIFIC_HEAT = 45.0, 460.0
"""Of steel, in W/(m·K) and J/(kg·K)."""
_INNER_SHARE = 0.6
"""A lining's inner diameter over its outer one."""
_SINTERED = "as for a dry sintered lining (Neale, Tribology Handbook)"


class FrictionClutch(LimiterKind):
    """A slip clutch with friction linings."""

    slip_torque_nm: Annotated[float, Number("Torque that it passes while it slips.", 1e-3, 1e8, example=620)]
    breakaway_ratio: (
        Annotated[float, Number("Torque at which it starts to slip, over the slip torque.", 1, 5, example=1.2)] | None
    ) = None
    scatter_percent: (
        Annotated[float, Number("How far both torques may be off, either way. Default: 20 %.", 0, 80, example=20)]
        | None
    ) = None
    lining_area_mm2: (
        Annotated[float, Number("Area of all its rubbing faces. Default: estimated.", 1, 1e8, example=29_000)] | None
    ) = None
    mass_kg: (
        Annotated[float, Number("Mass of the steel that takes the heat. Default: estimated.", 1e-3, 1e5, example=6)]
        | None
    ) = None
    slip_time_s: (
        Annotated[float, Number("How long it slips until someone stops the motor. Default: 10 s.", 0, 1e5, example=10)]
        | None
    ) = None
    max_temperature_celsius: (
        Annotated[float, Number("The most that the lining bears. Default: 300 °C.", 50, 1500, example=300)] | None
    ) = None
    max_heat_flux_w_per_mm2: (
        Annotated[float, Number("The most power for each area of lining. Default: 1.7 W/mm².", 1e-3, 100, example=1.7)]
        | None
    ) = None

    def fitted(self, whole: LimiterHalves, site: Site, findings: Findings) -> Limiter:
        diameter, _, mass = usual_size(self.slip_torque_nm)
        assert diameter is not None
        usual = "as for a bought limiter of this torque"
        defaults = {
            "breakaway_ratio": (1.2, _SINTERED),
            "scatter_percent": (20.0, "a guess for linings that age"),
            "lining_area_mm2": (float(f"{2 * pi / 4 * diameter**2 * (1 - _INNER_SHARE**2):.2g}"), usual),
            "mass_kg": (mass, usual),
            "slip_time_s": (10.0, "until someone stops the motor, unless a switch does"),
            "max_temperature_celsius": (300.0, _SINTERED),
            "max_heat_flux_w_per_mm2": (1.7, _SINTERED),
        }
        given = {name: findings.default(_AT + name, getattr(self, name), *usual) for name, usual in defaults.items()}
        findings.assume("ambient_celsius", _AMBIENT_CELSIUS, "the clutch's temperature before it slips")
        whole = completed(whole, self.slip_torque_nm, findings)
        return _Friction(whole=whole, torque=self.slip_torque_nm, site=site, **given)


@dataclass(frozen=True, kw_only=True)
class _Friction(RatedLimiter):
    site: Site
    breakaway_ratio: float
    lining_area_mm2: float
    mass_kg: float
    slip_time_s: float
    max_temperature_celsius: float
    max_heat_flux_w_per_mm2: float

    noun = "friction clutch"
    torque_path, scatter_path = "friction.slip_torque_nm", "friction.scatter_percent"
    working = Working(
        symbols={
            "T_s": f"inputs.{_AT}slip_torque_nm",
            "k_b": f"inputs.{_AT}breakaway_ratio",
            "s": f"inputs.{_AT}scatter_percent",
        },
        steps=[
            Formula("Breakaway torque", "T_b = k_b * T_s", "Static over sliding friction"),
            Formula("Lowest breakaway torque", "T_min = T_b * (1 - s)", "The scatter"),
            Formula("Highest breakaway torque", "T_max = T_b * (1 + s)", "The scatter"),
            Relation(
                "Heating of the linings",
                r"q = \frac{T_s\,\omega}{A}, \quad \Delta\vartheta = 2 q \sqrt{\frac{t}{\pi \lambda \rho c}}"
                r"\ \mathrm{at\ first}, \quad \Delta\vartheta = \frac{q A t}{m c} + \frac{q\,m}{3 \lambda \rho A}"
                r"\ \mathrm{later}",
                "A steel plate heated on one face, with no cooling",
                where="ω, t: speed and time of the slip; A: lining area; m: mass; λ, ρ, c: conductivity, density and "
                "specific heat of steel",
            ),
        ],
    )

    @property
    def after_trip(self) -> str:
        return "Stop the motor before the linings overheat, and clear the jam. It grips again by itself."

    def torques(self, level: float) -> tuple[float, float]:
        breakaway = level * self.breakaway_ratio * self.torque
        return breakaway, breakaway

    def at(self, condition: Condition) -> SlipClutch:
        breakaway, slip = self.torques(condition.level)[0], condition.level * self.torque
        return SlipClutch(breakaway_torque=breakaway, slip_torque=slip, **self.halves)

    def setting_for(self, trip_torque: float) -> dict[str, float]:
        gripping = 1.001 * self.site.running_torque * self.breakaway_ratio
        return super().setting_for(max(trip_torque, gripping))

    def figures(self, readings: Sequence[Reading]) -> dict[str, Any]:
        return {"slip_energy_j": readings[0].heat} if readings else {}

    def check(self, readings: Sequence[Reading], findings: Findings) -> None:
        description = "Slip torque at its lowest, against the running torque. With less it would never grip again."
        findings.at_least("min_slip_torque_nm", self.levels.low * self.torque, self.site.running_torque, description)
        if not (slipping := [reading for reading in readings if reading.tripped]):
            return
        # The shafts' swings add to the slip speed only for moments, so the running speed gives the power.
        power = max(reading.condition.level for reading in slipping) * self.torque * self.site.speed
        runs_on = any(not reading.switched_off for reading in slipping)
        heat = max(power * self.slip_time_s * runs_on, *(reading.heat for reading in slipping))
        findings.at_most(
            "heat_flux_w_per_mm2",
            power / self.lining_area_mm2,
            self.max_heat_flux_w_per_mm2,
            "Power of the slip at the running speed, for each area of lining, against what the lining bears.",
        )
        findings.at_most(
            "lining_temperature_celsius",
            _AMBIENT_CELSIUS + _surface_rise(power, heat / power, self.lining_area_mm2 * MM**2, self.mass_kg),
            self.max_temperature_celsius,
            fill(
                "Temperature of the faces after {time:.2g} s of slip, against what the lining bears.", time=heat / power
            ),
        )


def _surface_rise(power: float, time: float, area: float, mass: float) -> float:
    """Of a steel plate that is heated on one face and loses nothing, K. Each form holds within 2 % on its side."""
    flux, thickness, capacity = power / area, mass / (STEEL_DENSITY * area), STEEL_DENSITY * _SPECIFIC_HEAT
    if _CONDUCTIVITY / capacity * time < thickness**2 / pi:
        return 2 * flux * sqrt(time / (pi * _CONDUCTIVITY * capacity))
    return flux * (time / (capacity * thickness) + thickness / (3 * _CONDUCTIVITY))
