"""What the layouts share whose flange runs on a ball bearing, in its spigot, and so may slip at the shaft's speed."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import pi
from typing import ClassVar

from clutchcalc.physics.assembly import _flat_nuts as flat_nuts
from clutchcalc.physics.assembly import _pieces as pieces
from clutchcalc.physics.assembly import _sizing as sizing
from clutchcalc.physics.assembly import strength
from clutchcalc.physics.assembly.layout import Brief, Demand, Layout
from clutchcalc.physics.assembly.parts import Part
from clutchcalc.physics.assembly.shapes import Point, ring
from clutchcalc.physics.assembly.standards import MM, Sleeve, ball_bearing, round_up
from clutchcalc.physics.assembly.strength import Loads

RELIEF = 0.5 * MM
"""Between a ring of the bearing and a face that turns with the other ring."""
_SEALED_SPEED = 280 * pi / 30
"""The speed in rad/s times the mean diameter in m that a sealed ball bearing bears: 280,000 rpm·mm (our rule)."""
_FRICTION = 0.002


@dataclass(frozen=True)
class OnBallBearing(Layout):
    lacks: ClassVar[tuple[str, ...]] = ("journal_groove", "bush")

    @property
    def bearing_end(self) -> float:
        """z of the bearing's right face."""
        return self.flange.back + self.flange.recess - RELIEF

    @property
    def housing(self) -> list[Point]:
        """The flange's corners from its bore to the bearing's outside. Its shoulder touches the outer ring alone."""
        end, shoulder = self.bearing_end, land(self.journal, 0.8) / 2
        relief = [(self.flange.bore / 2, end + RELIEF), (shoulder, end + RELIEF), (shoulder, end)]
        return [*relief, (self.journal.bearing_diameter / 2, end)]

    def bearing_parts(self) -> list[Part]:
        bearing, end = ball_bearing(self.journal), self.bearing_end
        order = f"{bearing.code}, {pieces.needed_rating(_load(self.brief, self.brief.loads), bearing.rating)}"
        races = ring(self.journal.diameter, bearing.diameter, end - bearing.width, end)
        return [
            Part("Ball bearing", races, half="flange", material="Bearing steel", order=order, crossed=True),
            *flat_nuts.nut_parts("Bearing", self.journal, end - bearing.width, -1, (land(self.journal, 0.2), RELIEF)),
        ]

    @property
    def max_speed(self) -> float:
        return _SEALED_SPEED / (2 * self.journal.bearing_radius)

    def _bearing_drag(self, spring_force: float) -> float:
        return _FRICTION * (spring_force + self.brief.loads.radial_force) * self.journal.bearing_radius

    def demands(self, loads: Loads) -> Iterator[Demand]:
        bearing = ball_bearing(self.journal)
        yield Demand(
            "ball_bearing_load_n",
            _load(self.brief, loads),
            bearing.rating / strength.BEARING_SAFETY,
            "The springs' greatest force and the radial load, against half of the bearing's static rating (our rule).",
        )
        middle = self.bearing_end - bearing.width / 2
        yield from sizing.tilting(self.brief, self.flange, middle, self.journal.bearing_radius)


def _load(brief: Brief, loads: Loads) -> float:
    return loads.spring_force + brief.bush_force(loads)


def journal_for(brief: Brief, loads: Loads) -> Sleeve:
    """The smallest that bears the loads, or else the largest that fits, with its ball bearing and its flat nut."""
    sleeves, needed = brief.sleeves(), strength.BEARING_SAFETY * _load(brief, loads)
    strong = (sleeve for sleeve in sleeves if ball_bearing(sleeve).rating >= needed)
    journal = next((sleeve for sleeve in strong if sizing.wall_bears(sleeve, brief.key, loads)), sleeves[-1])
    journal = replace(journal, bearing_diameter=ball_bearing(journal).diameter)
    return flat_nuts.with_flat_nut(journal, flat_nuts.least_diameter(journal.diameter), loads)


def land(journal: Sleeve, share: float) -> float:
    """A diameter between the bearing's bore and its outside."""
    return round_up(journal.diameter + share * (journal.bearing_diameter - journal.diameter), MM / 2)


def spigot_round(journal: Sleeve) -> sizing.Spigot:
    """Its length is still to be found."""
    bore = journal.bearing_diameter
    return sizing.Spigot(bore, round_up(bore + 2 * max(3 * MM, 0.04 * bore)), 0.0)
