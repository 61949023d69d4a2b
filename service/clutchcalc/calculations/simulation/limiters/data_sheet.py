"""A bought ball limiter. Makers publish no ball circle, flank or moving mass, so it is run as several detents.

Each has the sheet's trip torque, stroke and re-engagement. Together they span what its diameter and mass allow.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import cycle
from math import cos, floor, pi, sin, tan
from typing import Annotated, Any, NamedTuple

from pydantic import Field

from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.units import DEG, RPM
from clutchcalc.calculations.core.working import Formula, Relation, Working
from clutchcalc.calculations.parts.clutch import Clutch, clutch_of
from clutchcalc.calculations.parts.tracks import Track, VGroove
from clutchcalc.calculations.simulation.limiters.ball_detent import AFTER_TRIP, QUIETER, half_inertias, seat_angle
from clutchcalc.calculations.simulation.limiters.protocol import Limiter, Site, Size
from clutchcalc.calculations.simulation.limiters.rated import LimiterHalves, LimiterKind, RatedLimiter, with_inertias
from clutchcalc.calculations.simulation.readings import Condition, Reading
from clutchcalc.physics.clutches.detent_clutch import DetentClutch, ReEngagement
from clutchcalc.physics.dynamics.detent import contact_stiffness
from clutchcalc.physics.elements.spring_law import SpringLaw

_AT = "limiter.data_sheet."
_STEEPEST_DEG = 66
_DEEPEST_CONTACT = 0.02
"""Of the ball's radius, at the trip torque. Hertz's law assumes no more."""


class _Shape(NamedTuple):
    circle: float
    """The ball circle over the outer diameter."""
    flank_deg: float
    moving: float
    """The moving mass over the whole mass."""
    rise: float
    """The share by which the spring's force rises over the stroke."""
    seats: int
    friction: float


_SHAPES = (
    _Shape(0.72, 32, 0.24, 0.05, 16, 0.1),
    _Shape(0.65, 18, 0.25, 0.1, 8, 0.1),
    _Shape(0.75, 18, 0.2, 0.05, 20, 0.15),
    _Shape(0.75, 52, 0.25, 0.15, 12, 0.1),
    _Shape(0.78, 33, 0.22, 0.0, 28, 0.05),
    _Shape(0.68, 42, 0.2, 0.05, 14, 0.05),
    _Shape(0.78, 27, 0.2, 0.0, 32, 0.15),
    _Shape(0.7, 24, 0.15, 0.05, 24, 0.05),
    _Shape(0.72, 38, 0.38, 0.1, 18, 0.15),
    _Shape(0.68, 40, 0.2, 0.0, 10, 0.05),
    _Shape(0.78, 32, 0.18, 0.0, 32, 0.05),
    _Shape(0.76, 30, 0.2, 0.0, 36, 0.1),
)
"""The first is the usual one, whose figures are the nominal ones."""


_HALVES = ((1.0, 1.0), (1.1, 0.5), (0.7, 0.9), (1.1, 0.65), (0.9, 0.45))
"""Factors on the estimated inertias of the driving and the driven half."""


class LimiterDataSheet(LimiterKind):
    """A bought ball limiter, as its maker's data sheet gives it."""

    trip_torque_nm: Annotated[float, Number("Torque that it is set to.", 1e-3, 1e7, example=600)]
    accuracy_percent: (
        Annotated[float, Number("How far the trip torque may be off, either way. Default: 15 %.", 0, 80, example=10)]
        | None
    ) = None
    stroke_mm: Annotated[float, Number("Axial travel of its switching ring in a trip.", 0.1, 100, example=2.5)]
    outer_diameter_mm: Annotated[float, Number("Its greatest diameter.", 5, 5000, example=160)]
    length_mm: Annotated[float, Number("Its length, to check against the room.", 1, 5000, example=80)] | None = None
    mass_kg: Annotated[float, Number("Its whole mass.", 0.005, 1e5, example=5.5)]
    re_engagement: ReEngagement = Field(
        default="every_seat",
        description="`every_seat` ratchets, `one_position` engages once in a turn, and `manual` stays out until reset.",
    )
    max_speed_rpm: Annotated[float, Number("The greatest speed that its maker allows.", 1, 2e5, example=300)] | None = (
        None
    )
    seat_count: (
        Annotated[int, Number("Places in a turn at which a ratcheting one engages.", 1, 200, example=24)] | None
    ) = None

    def fitted(self, whole: LimiterHalves, site: Site, findings: Findings) -> Limiter:
        self._refuse_conflicts(site, findings)
        size = Size(self.outer_diameter_mm, self.length_mm, self.mass_kg)
        usual = with_inertias(whole, size, estimates := Findings())
        findings.assumed |= estimates.assumed  # They are not filled in, since the equivalent detents vary them.
        accuracy = findings.default(f"{_AT}accuracy_percent", self.accuracy_percent, 15.0, "as makers often state")
        reason = "which span what its size, mass and stroke allow; the checks take the worst of them"
        findings.assume("equivalent_detents", len(_SHAPES), reason)
        detents = [
            self._equivalent(shape, _with_halves(whole, usual, shares), findings)
            for shape, shares in zip(_SHAPES, cycle(_HALVES))
        ]
        return _Bought(
            whole=whole, torque=self.trip_torque_nm, scatter_percent=accuracy, sheet=self, site=site, detents=detents
        )

    def _refuse_conflicts(self, site: Site, findings: Findings) -> None:
        findings.refuse(
            self.stroke_mm > self.outer_diameter_mm / 8,
            "impossible_geometry",
            f"{_AT}stroke_mm",
            "No ball that fits in this diameter lifts so far. Give the ring's travel, of at most {most:.3g} mm.",
            most=self.outer_diameter_mm / 8,
        )
        findings.refuse(
            self.re_engagement == "one_position" and self.seat_count not in (None, 1),
            "inconsistent_inputs",
            f"{_AT}seat_count",
            "A one-position limiter engages at one place in a turn. Leave this out, or use every_seat.",
        )
        findings.refuse(
            site.re_engagement not in (None, "any", self.re_engagement),
            "inconsistent_inputs",
            "re_engagement",
            "The limiter to verify has re_engagement {own}. Leave this out, or give the same.",
            own=self.re_engagement,
        )

    def _equivalent(self, shape: _Shape, whole: LimiterHalves, findings: Findings) -> DetentClutch:
        circle, stroke = shape.circle * self.outer_diameter_mm, self.stroke_mm
        given = self.seat_count if self.re_engagement != "one_position" else None
        for flank_deg in range(round(shape.flank_deg), _STEEPEST_DEG + 1, 3):  # Steeper, until the seats have room.
            flank = flank_deg * DEG
            radius = min(0.9 * stroke / (1 - cos(flank)), 0.08 * circle, 0.4 * pi * circle / (given or shape.seats))
            depth = stroke + radius * (1 / cos(flank) - 1)
            room = floor(0.95 * pi * circle * tan(flank) / (2 * depth))
            if room >= (given or 3):
                break
        hint = "So many seats of this stroke do not fit in this diameter. Check the stroke, or use at most {room}."
        findings.refuse(room < (given or 3), "impossible_geometry", f"{_AT}seat_count", hint, room=room)
        clutch = Clutch.model_construct(
            construction="cage",
            ball_circle_diameter_mm=circle,
            ball_diameter_mm=2 * radius,
            ball_count=given or min(shape.seats, room),
            track=Track(v_groove=VGroove.model_construct(flank_angle_deg=flank_deg, depth_mm=depth)),
            spring_force_n=1.0,
            spring_rate_n_per_mm=shape.rise / stroke,
            friction=shape.friction,
            re_engagement=self.re_engagement,
            moving_mass_kg=shape.moving * self.mass_kg,
            drive_half_inertia_kg_m2=whole.drive_half_inertia_kg_m2,
            driven_half_inertia_kg_m2=whole.driven_half_inertia_kg_m2,
        )
        unit = clutch_of(clutch, Findings())
        return _as_stiff_as(_scaled(unit, self.trip_torque_nm / unit.trip_torque), whole, findings)


def _with_halves(given: LimiterHalves, usual: LimiterHalves, shares: tuple[float, float]) -> LimiterHalves:
    names = ("drive_half_inertia_kg_m2", "driven_half_inertia_kg_m2")
    halves = {
        name: getattr(given, name) or share * getattr(usual, name) for name, share in zip(names, shares, strict=True)
    }
    return given.model_copy(update=halves)


def _scaled(detent: DetentClutch, factor: float) -> DetentClutch:
    return replace(detent, spring=SpringLaw(factor * detent.spring.seated_force, factor * detent.spring.rate))


def _as_stiff_as(detent: DetentClutch, whole: LimiterHalves, findings: Findings) -> DetentClutch:
    """With contacts that give the stated stiffness at the trip torque, as far as Hertz's law reaches."""
    force = float(detent.forces.normal[detent.trip]) / detent.ball_count
    own, deepest = (force / contact_stiffness(detent)) ** (2 / 3), _DEEPEST_CONTACT * detent.ball_radius
    approach = own
    if (stiffness := whole.stiffness_nm_per_rad) is None:
        findings.assume("limiter.stiffness_nm_per_rad", "that of its balls", "in Hertz contact")
    else:
        approach = detent.trip_torque / stiffness * detent.arm * sin(detent.steepest_angle)
        if not own / 4 <= approach <= deepest:
            findings.assume(
                "contact_stiffness",
                "the nearest to the given stiffness that balls can have",
                "so give any flexible coupling that comes with the limiter as an element of the machine",
            )
    return replace(detent, contact_stiffness_factor=(own / min(max(approach, own / 4), deepest)) ** 1.5)


@dataclass(frozen=True, kw_only=True)
class _Bought(RatedLimiter):
    sheet: LimiterDataSheet
    site: Site
    detents: Sequence[DetentClutch]

    noun = "limiter"
    torque_path, scatter_path = "data_sheet.trip_torque_nm", "data_sheet.accuracy_percent"
    working = Working(
        symbols={"s": f"inputs.{_AT}accuracy_percent"},
        steps=[
            Formula("Lowest trip torque", "T_min = T_b * (1 - s)", "The maker's accuracy"),
            Formula("Highest trip torque", "T_max = T_b * (1 + s)", "The maker's accuracy"),
            Relation(
                "Torque through an equivalent detent",
                r"T \approx T_b\, \frac{F(\lambda) + m \ddot\lambda}{F(0)}, \quad 0 \leq \lambda \leq h",
                "The balls must lift the moving mass as well as the spring",
                where="F(λ): spring force at the lift λ; m: moving mass; h: stroke",
            ),
        ],
    )

    @property
    def after_trip(self) -> str:
        return AFTER_TRIP[self.sheet.re_engagement]

    @property
    def half_inertias(self) -> tuple[float, float]:
        return half_inertias(self.detents[0])

    @property
    def shapes(self) -> int:
        return len(self.detents)

    @property
    def seat_angle(self) -> float:
        return max(map(seat_angle, self.detents))

    @property
    def size(self) -> Size:
        return Size(self.sheet.outer_diameter_mm, self.sheet.length_mm, self.sheet.mass_kg)

    def other_re_engagements(self) -> list[dict[str, Any]]:
        return [{f"{_AT}re_engagement": kind, f"{_AT}seat_count": None} for kind in QUIETER[self.sheet.re_engagement]]

    def torques(self, level: float) -> tuple[float, float]:
        return level * self.torque, level * max(detent.peak_torque for detent in self.detents)

    def at(self, condition: Condition) -> DetentClutch:
        return _scaled(self.detents[condition.shape], condition.level)

    def check(self, readings: Sequence[Reading], findings: Findings) -> None:
        if self.sheet.max_speed_rpm is not None:
            description = "Speed of the limiter, against the greatest that its maker allows."
            findings.at_most("speed_rpm", self.site.speed / RPM, self.sheet.max_speed_rpm, description)
        else:
            findings.assume(f"{_AT}max_speed_rpm", "not given", "so its speed is not checked: ask its maker")
