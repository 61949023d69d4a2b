"""The compact layout: flat nuts, thin bearing washers, and the flange's bolts close to the balls."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from clutchcalc.physics.assembly import _flat_nuts as flat_nuts
from clutchcalc.physics.assembly import _pieces as pieces
from clutchcalc.physics.assembly import _sizing as sizing
from clutchcalc.physics.assembly.layout import RESERVE, Brief, Demand, Layout
from clutchcalc.physics.assembly.parts import Part
from clutchcalc.physics.assembly.standards import MM, THIN_WASHER, Sleeve, round_up
from clutchcalc.physics.assembly.strength import Annulus, Loads


@dataclass(frozen=True)
class _Compact(Layout):
    lacks = ("journal_groove",)

    def parts(self, lift: float = 0.0, slip: float = 0.0) -> list[Part]:
        return [
            pieces.hub_part(self),
            pieces.flange_part(self, slip),
            pieces.bush_part(self, slip),
            pieces.thrust_ring(self, lift),
            pieces.ball_part(self.brief, lift),
            pieces.spring_part(self, lift),
            *flat_nuts.behind_springs(self),
            *pieces.needle_bearing(self, "Outer bearing washer", "AS"),
            *flat_nuts.nut_parts("Bearing", self.journal, self.flange.back - self.flange.spigot_length, -1),
            *pieces.mounting_parts(self, slip),
        ]

    def steps(self) -> list[str]:
        return [
            pieces.PRESSING,
            "From the left, put on the hub the flange, a washer {Thin bearing washer}, the needles "
            "{Needle thrust bearing}, the other washer {Outer bearing washer} and the bearing nut {Bearing nut}.",
            pieces.FILLING,
            f"Add the thrust ring {{Thrust ring}}, {pieces.springs_in_words(self)} and the adjusting nut "
            "{Adjusting nut}. Each nut is locked by its set screw, with a threadlocker.",
            f"With the springs just loaded, turn the bearing nut until {pieces.gap_in_words(self)}, and lock it.",
        ]

    @property
    def plates(self) -> list[tuple[Annulus, float]]:
        return [*super().plates[:2], *flat_nuts.plates_of(self)]

    def demands(self, loads: Loads) -> Iterator[Demand]:
        yield from super().demands(loads)
        bush_middle = (self.bush_start + self.flange.face) / 2
        yield from sizing.tilting(self.brief, self.flange, bush_middle, self.journal.bearing_radius)


def lay_out(brief: Brief) -> Layout:
    """The smallest sizes that bear the loads with their reserve, or else the strongest that fit."""
    loads, sleeves, cage = brief.loads.scaled(RESERVE), brief.sleeves(), sizing.cage_of(brief)
    sound = (item for item in sleeves if sizing.wall_bears(item, brief.key, loads) and sizing.needles_bear(item, loads))
    journal = _with_nut(next(sound, sleeves[-1]), loads)
    bore, length = journal.nut_diameter + MM, 2 * THIN_WASHER + journal.needle_diameter
    spigot = sizing.Spigot(bore, round_up(bore + 2 * max(1.5 * MM, 0.02 * bore)), length)
    flange = sizing.on_bush(brief, journal, loads, spigot, sizing.close_bolts(brief, spigot, loads), guidance=0.15)
    side = flat_nuts.spring_side(brief, journal, loads)
    hub = sizing.hub_of(brief, cage, side, loads, flange.back - length, journal.nut_width)
    return _Compact(brief, journal, cage, flange, side, hub)


def _with_nut(sleeve: Sleeve, loads: Loads) -> Sleeve:
    """The nut backs the whole of a thin washer."""
    diameter = max(sleeve.bearing_diameter, flat_nuts.least_diameter(sleeve.diameter))
    return flat_nuts.with_flat_nut(replace(sleeve, backing_thickness=THIN_WASHER), diameter, loads)
