"""Shear pins: they hold their break torque while they shear through, and then the halves are free."""

from dataclasses import dataclass
from math import degrees, pi, sqrt
from typing import Annotated, Any, Literal

from pydantic import Field

from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.paths import with_values
from clutchcalc.calculations.core.units import DEG, MM, MPA
from clutchcalc.calculations.core.wording import listed
from clutchcalc.calculations.core.working import Formula, Relation, Working
from clutchcalc.calculations.simulation.limiters.protocol import Limiter, Site
from clutchcalc.calculations.simulation.limiters.rated import LimiterHalves, LimiterKind, RatedLimiter, completed
from clutchcalc.calculations.simulation.readings import Condition
from clutchcalc.physics.dynamics.scenario import SlipClutch

_AT = "limiter.shear_pin."
_STRENGTHS = {"8.8": (800, 0.65), "10.9": (1000, 0.62), "12.9": (1200, 0.60), "structural": (360, 0.8)}
"""The least tensile strength in MPa, and the shear strength as a share of it (VDI 2230)."""
_SIZES = ("pin_diameter_mm", "pin_circle_diameter_mm")
_PINS = (*_SIZES, "pin_count", "shear_planes", "grade", "shear_strength_mpa")
_SHEARED_SHARE = 0.5
"""Of its diameter, by which a pin is offset when it parts."""


class ShearPin(LimiterKind):
    """Pins that shear. Give `break_torque_nm`, or the pins' diameter and circle."""

    break_torque_nm: Annotated[float, Number("Torque at which the pins shear.", 1e-3, 1e8, example=900)] | None = None
    pin_diameter_mm: Annotated[float, Number("Diameter of a pin where it shears.", 0.2, 200, example=6)] | None = None
    pin_circle_diameter_mm: (
        Annotated[float, Number("Diameter of the circle on which the pins shear.", 2, 5000, example=120)] | None
    ) = None
    pin_count: Annotated[int, Number("Number of pins. Default: 1.", 1, 100, example=1)] | None = None
    shear_planes: (
        Annotated[int, Number("Places at which each pin shears: 2 across a shaft. Default: 1.", 1, 4, example=1)] | None
    ) = None
    grade: Literal["8.8", "10.9", "12.9", "structural"] | None = Field(
        default=None, description="A bolt's property class, or `structural` for S235 steel. Default: 8.8."
    )
    shear_strength_mpa: (
        Annotated[float, Number("Shear strength of the pins, in place of `grade`.", 10, 3000, example=520)] | None
    ) = None
    break_angle_deg: (
        Annotated[float, Number("Further twist at the break torque until the pins part.", 0, 90, example=3)] | None
    ) = None
    scatter_percent: (
        Annotated[float, Number("How far the break torque may be off, either way. Default: 20 %.", 0, 80, example=20)]
        | None
    ) = None

    def fitted(self, whole: LimiterHalves, site: Site, findings: Findings) -> Limiter:
        torque, angle, why = self.break_torque_nm, 3.0, "a guess for a pin on a flange"
        if torque is None:
            torque, angle = self._sheared(findings)
            why = "as when the pin is offset by half its diameter"
        elif given := [name for name in _PINS if getattr(self, name) is not None]:
            hint = "Give either break_torque_nm or the pins. Leave this out, or leave out {names}."
            findings.refuse(True, "inconsistent_inputs", f"{_AT}break_torque_nm", hint, names=listed(given))
        angle = findings.default(f"{_AT}break_angle_deg", self.break_angle_deg, angle, why)
        scatter = findings.default(f"{_AT}scatter_percent", self.scatter_percent, 20.0, "a guess for bought pins")
        whole = completed(whole, torque, findings)
        return _Pin(whole=whole, torque=torque, scatter_percent=scatter, request=self, angle_deg=angle)

    def _sheared(self, findings: Findings) -> tuple[float, float]:
        """The break torque of these pins, and the twist in degrees over which they shear."""
        for name in _SIZES:
            hint = "Give break_torque_nm, or else both pin_diameter_mm and pin_circle_diameter_mm."
            findings.refuse(getattr(self, name) is None, "invalid_request", _AT + name, hint)
        pin, circle = self.pin_diameter_mm, self.pin_circle_diameter_mm
        assert pin is not None and circle is not None
        count = findings.default(f"{_AT}pin_count", self.pin_count, 1, "the usual number")
        planes = findings.default(f"{_AT}shear_planes", self.shear_planes, 1, "as between two flanges")
        findings.refuse(
            pin >= circle or count * pin >= pi * circle,
            "impossible_geometry",
            f"{_AT}pin_diameter_mm",
            "These pins do not fit on their circle. Use a diameter below {most:.3g} mm, or a larger circle.",
            most=min(circle, pi * circle / count),
        )
        findings.refuse(
            self.grade is not None and self.shear_strength_mpa is not None,
            "inconsistent_inputs",
            f"{_AT}shear_strength_mpa",
            "Give either grade or shear_strength_mpa, and leave the other out.",
        )
        strength = self.shear_strength_mpa
        if strength is None:
            if self.grade is None:
                findings.assume(f"{_AT}grade", "8.8", "the usual class of a shear bolt")
            tensile, share = _STRENGTHS[self.grade or "8.8"]
            reason = f"{share:g} of the grade's least tensile strength; real pins are often stronger, so test one"
            strength = tensile * share
            findings.assume(f"{_AT}shear_strength_mpa", strength, reason)
        torque = count * planes * strength * MPA * pi / 4 * (pin * MM) ** 2 * circle * MM / 2
        return torque, float(f"{degrees(_SHEARED_SHARE * pin / (circle / 2)):.3g}")


@dataclass(frozen=True, kw_only=True)
class _Pin(RatedLimiter):
    request: ShearPin
    angle_deg: float

    noun = "shear pin"
    start_margin = 1.5
    """More than a detent's, since every start fatigues a pin. It is our rule."""
    torque_path, scatter_path = "shear_pin.break_torque_nm", "shear_pin.scatter_percent"
    working = Working(
        symbols={"s": f"inputs.{_AT}scatter_percent"},
        steps=[
            Relation(
                "Break torque of the pins",
                r"T_b = z\, n\, \tau_B\, \frac{\pi d^2}{4}\, \frac{D}{2}",
                "Shear across each pin",
                lambda result: result.inputs.limiter.shear_pin.break_torque_nm is None,
                where="z: pins; n: shear planes; τB: shear strength; d, D: diameters of a pin and of their circle",
            ),
            Formula("Lowest break torque", "T_min = T_b * (1 - s)", "The scatter"),
            Formula("Highest break torque", "T_max = T_b * (1 + s)", "The scatter"),
            Relation(
                "Torque through the pins",
                r"T = \min(k\,\psi,\ T_b), \quad T = 0 \ \mathrm{beyond}\ \psi = T_b/k + \psi_b",
                "Elastic, then plastic until they part",
                where="k, ψ: stiffness and twist between the halves; ψb: break angle",
            ),
        ],
    )

    @property
    def after_trip(self) -> str:
        return "Switch off, clear the jam and fit a new pin of the same size and grade."

    def at(self, condition: Condition) -> SlipClutch:
        torque = condition.level * self.torque
        return SlipClutch(
            breakaway_torque=torque, slip_torque=torque, parting_angle=self.angle_deg * DEG, **self.halves
        )

    def fields(self, condition: Condition | None = None) -> dict[str, Any]:
        if condition is None:
            return super().fields()
        held = ShearPin(
            break_torque_nm=condition.level * self.torque, break_angle_deg=self.angle_deg, scatter_percent=0
        )
        return {"limiter": with_values(self.whole, {"shear_pin": held})}

    def setting_for(self, trip_torque: float) -> dict[str, float]:
        if self.request.pin_diameter_mm is None:
            return super().setting_for(trip_torque)
        return {f"{_AT}pin_diameter_mm": self.request.pin_diameter_mm * sqrt(trip_torque / self.min_trip_torque)}
