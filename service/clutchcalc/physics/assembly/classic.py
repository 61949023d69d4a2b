"""The classic layout, of standard parts: lock nuts with tab washers, a thick bearing washer and a spring plate."""

from dataclasses import dataclass

from clutchcalc.physics.assembly import _pieces as pieces
from clutchcalc.physics.assembly import _sizing as sizing
from clutchcalc.physics.assembly import fit, strength
from clutchcalc.physics.assembly.layout import RESERVE, Brief, Cage, Flange, Layout, SpringSide
from clutchcalc.physics.assembly.parts import GROOVE_ANGLE, Part
from clutchcalc.physics.assembly.shapes import Slot, ring
from clutchcalc.physics.assembly.springs import Discs
from clutchcalc.physics.assembly.standards import MM, THIN_WASHER, Sleeve, in_mm, round_down, round_up
from clutchcalc.physics.assembly.strength import Loads


@dataclass(frozen=True)
class _Classic(Layout):
    def parts(self, lift: float = 0.0, slip: float = 0.0) -> list[Part]:
        journal, hub = self.journal, self.hub
        groove = pieces.groove(journal, journal.diameter / 2, hub.start, hub.journal_start + journal.groove_width / 2)
        note = (
            f"The groove on the left is in line with it, {in_mm(groove.width)} wide, "
            f"{in_mm(groove.surface - groove.floor)} deep and {in_mm(groove.end - groove.start)} long."
        )
        nut_face = self.plate_start(self.brief.preload) + self.side.plate.thickness
        return [
            pieces.hub_part(self, groove, notes=[note]),
            pieces.flange_part(self, slip),
            pieces.bush_part(self, slip),
            pieces.thrust_ring(self, lift),
            pieces.spring_plate(self),
            pieces.ball_part(self.brief, lift),
            pieces.spring_part(self, lift),
            *_locked_nut("Adjusting", self.side.thread, nut_face, 1),
            *pieces.needle_bearing(self, "Thick bearing washer", "LS"),
            *_locked_nut("Bearing", journal, self.flange.back - _bearing_height(journal), -1),
            *pieces.mounting_parts(self, slip),
        ]

    def steps(self) -> list[str]:
        return [
            pieces.PRESSING,
            "From the left, put on the hub the flange, the thin washer {Thin bearing washer}, the needles "
            "{Needle thrust bearing}, the thick washer {Thick bearing washer}, a tab washer and the bearing nut "
            "{Bearing nut}. The thick washer's unchamfered side, its raceway, faces the needles.",
            pieces.FILLING,
            f"Add the thrust ring {{Thrust ring}}, {pieces.springs_in_words(self)}, a tab washer and the adjusting nut "
            "{Adjusting nut}. Each nut is locked by bending a tab.",
            f"With the springs just loaded, turn the bearing nut until {pieces.gap_in_words(self)}, and lock it.",
        ]


def lay_out(brief: Brief) -> Layout:
    """The smallest standard sizes that bear the loads with their reserve, or else the strongest that fit.

    `brief.sleeves()` must not be empty.
    """
    loads, sleeves, cage = brief.loads.scaled(RESERVE), brief.sleeves(), sizing.cage_of(brief)
    journal = next((sleeve for sleeve in sleeves if _bears(sleeve, brief, loads)), sleeves[-1])
    flange = _flange(brief, journal, cage, loads)
    if isinstance(brief.springs, Discs):
        side = _disc_side(brief, brief.springs, loads)
    else:
        side = sizing.coil_side(brief, brief.springs, journal, loads)
    nut = flange.back - _bearing_height(journal), journal.washer_thickness + journal.nut_width
    return _Classic(brief, journal, cage, flange, side, sizing.hub_of(brief, cage, side, loads, *nut))


def _bears(sleeve: Sleeve, brief: Brief, loads: Loads) -> bool:
    holds = strength.thread_shear(loads.spring_force, sleeve) <= strength.THREAD_SHEAR_LIMIT
    return holds and sizing.wall_bears(sleeve, brief.key, loads) and sizing.needles_bear(sleeve, loads)


def _bearing_height(journal: Sleeve) -> float:
    return THIN_WASHER + journal.needle_diameter + journal.backing_thickness


def _flange(brief: Brief, journal: Sleeve, cage: Cage, loads: Loads) -> Flange:
    """A sprocket with the spigot's bore goes on over the tab washer. The bolts' tips pass outside the cage."""
    bore = max(journal.bearing_diameter, journal.nut_diameter) + MM
    diameter = round_up(max(bore + 2 * max(2 * MM, 0.03 * bore), journal.washer_diameter + MM))
    clear = max(cage.diameter, brief.ball_circle + brief.seats.radial_width + 2 * fit.WALL)
    spigot = sizing.Spigot(bore, diameter, round_down(_bearing_height(journal)))
    bolts = sizing.bolts_for(diameter, clear, loads.on_bolts, least=clear / 18)
    return sizing.on_bush(brief, journal, loads, spigot, bolts, guidance=0.2)


def _disc_side(brief: Brief, discs: Discs, loads: Loads) -> SpringSide:
    """The first disc's outer edge bears on the ring. The plate covers the guide's end at any setting."""
    inner, outer = float(discs.stack.inner_diameter), float(discs.stack.outer_diameter)
    guide = fit.disc_guide(inner)
    thread = [sleeve for sleeve in fit.sleeves_around(brief.key) if sleeve.diameter <= guide + 1e-9][-1]
    last_edge = inner if discs.stack.series % 2 else outer
    plate = sizing.plate_of(
        guide,
        max(last_edge + 2 * MM, thread.nut_diameter, guide + 8 * MM),
        last_edge / 2 - sizing.nut_radius(guide, thread),
        0.0,
        loads,
        least=brief.most_preload + 1.5 * MM + thread.pitch,
    )
    ring = sizing.ring_of(
        brief, guide, outer + 2 * MM, outer / 2, loads, sizing.room_for_tongue(brief, guide, thread, loads)
    )
    return SpringSide(thread, guide, ring, plate)


def _locked_nut(role: str, sleeve: Sleeve, face: float, outwards: int) -> list[Part]:
    """A nut and its tab washer, from z = `face` outwards. The washer's outer tabs are left out."""
    middle = face + outwards * sleeve.washer_thickness
    (first, last), (start, end) = sorted((face, middle)), sorted((middle, middle + outwards * sleeve.nut_width))
    inner = sleeve.diameter / 2
    tab = Slot("tongue", GROOVE_ANGLE, sleeve.tab_width, inner, inner - sleeve.tab_height, first, last)
    nut = ring(sleeve.diameter, sleeve.nut_diameter, start, end, *pieces.spanner_slots(sleeve, start, end))
    washer = ring(sleeve.diameter, sleeve.nut_diameter - 2 * sleeve.nut_slot_depth, first, last, tab)
    return [
        Part(f"{role} nut", nut, order=f"KM {sleeve.number}, DIN 981, {sleeve.thread}"),
        Part(f"{role} tab washer", washer, order=f"MB {sleeve.number}, DIN 5406"),
    ]
