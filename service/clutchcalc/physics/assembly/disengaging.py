"""The disengaging layout: a latch holds the springs off after a trip, and the flange runs free on a ball bearing.

The springs press a latch plate, that a split ring, and that the thrust ring through a shallow cone. Near the end of the
lift the split ring comes over a groove in the hub, and the cone closes it into that. It then holds the plate, and has
made room for the thrust ring, so that the balls pass over the lands with no force on them. A catch on the thrust ring
alone would not do, since it must drop in short of the full lift.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import atan, ceil, degrees, pi, radians, sqrt, tan

from clutchcalc.physics.assembly import _flat_nuts as flat_nuts
from clutchcalc.physics.assembly import _pieces as pieces
from clutchcalc.physics.assembly import _sizing as sizing
from clutchcalc.physics.assembly import fit, strength
from clutchcalc.physics.assembly._ball_bearing import RELIEF, OnBallBearing, journal_for, land, spigot_round
from clutchcalc.physics.assembly.layout import RESERVE, Brief, Demand, Flange, Layout, Plate, SpringSide, Switch
from clutchcalc.physics.assembly.parts import Control, Making, Part, around
from clutchcalc.physics.assembly.shapes import Holes, Slot, Turned
from clutchcalc.physics.assembly.springs import Discs
from clutchcalc.physics.assembly.standards import BOLTS, MM, Bolt, Sleeve, ball_bearing, round_down, round_up
from clutchcalc.physics.assembly.strength import Annulus, Loads
from clutchcalc.physics.materials import STEEL_MODULUS

_SPLIT_RING_STRESS = 1000e6
_STACKED_TOLERANCES = 0.12 * MM
_PLAY = 0.1 * MM
_RESET_SCREWS = 3


@dataclass(frozen=True)
class _Latch:
    thrust_ring: Plate
    cone: float
    """From the face, rad."""
    closing: float
    """How far the split ring closes, on the radius."""
    cone_width: float
    width: float
    """Of the split ring, along the axis."""
    stroke: float
    """The lift at which it catches."""
    screw: Bolt
    screw_circle: float

    @property
    def foot(self) -> float:
        """Height of the split ring's flat face, which bears on the groove's wall."""
        return self.closing + 2 * _PLAY

    @property
    def height(self) -> float:
        return self.foot + self.cone_width

    @property
    def face(self) -> float:
        """From the balls to that face."""
        return self.thrust_ring.web + round_up(self.foot * tan(self.cone), 0.01 * MM)


@dataclass(frozen=True)
class _Disengaging(OnBallBearing):
    latch: _Latch

    def parts(self, lift: float = 0.0, slip: float = 0.0) -> list[Part]:
        held = min(lift, self.latch.stroke)
        return [
            self._hub(),
            pieces.flange_part(self, slip, self.housing, housing="M7"),
            self._thrust_ring(lift),
            self._split_ring(held, (lift - held) / tan(self.latch.cone)),
            self._latch_plate(held),
            pieces.ball_part(self.brief, lift),
            pieces.spring_part(self, held),
            *flat_nuts.behind_springs(self),
            *self.bearing_parts(),
            *pieces.mounting_parts(self, slip),
        ]

    def steps(self) -> list[str]:
        return [
            "Press the bearing {Ball bearing} into the flange {Flange}, with a retaining compound. Grease the seats, "
            "the balls, the latch and the springs.",
            "From the left, put the flange on the hub, and tighten the bearing nut {Bearing nut}. Grind the hub's "
            f"shoulder or shim it until {pieces.gap_in_words(self)}.",
            pieces.FILLING,
            "Add the thrust ring {Thrust ring}, the split ring {Split ring} with its cone towards it, the latch plate "
            f"{{Latch plate}}, {pieces.springs_in_words(self)} and the adjusting nut {{Adjusting nut}}. Each nut is "
            "locked by its set screw, with a threadlocker.",
            f"To reset the clutch after a trip, stop the drive and turn the flange until the balls face their seats. "
            f"Run {_RESET_SCREWS} screws {self.latch.screw.thread} evenly into the latch plate until the split ring "
            "snaps open, and take them out again.",
        ]

    @property
    def plates(self) -> list[tuple[Annulus, float]]:
        thrust = self.latch.thrust_ring
        return [*super().plates[:2], (thrust.annulus, thrust.web), *flat_nuts.plates_of(self)]

    @property
    def tongue_length(self) -> float:
        return self.latch.thrust_ring.web - self.side.tongue_setback

    @property
    def switch(self) -> Switch:
        z = self.brief.ball_diameter / 2 + self.side.latch_length
        return Switch(self.side.ring.annulus.outer_diameter, z, self.latch.stroke)

    def drag(self, spring_force: float, trip_torque: float, friction: float) -> float:
        """The cone presses the split ring on to the hub, along which it slides."""
        return super().drag(spring_force, trip_torque, friction) + friction * tan(self.latch.cone) * trip_torque

    def demands(self, loads: Loads) -> Iterator[Demand]:
        latch, guide = self.latch, self.side.guide_diameter
        yield self.cage_demand(loads)
        yield from super().demands(loads)
        yield Demand(
            "latch_pressure_mpa",
            loads.spring_force / ((pi * guide - self._gap - self.side.thread.groove_width) * latch.closing),
            strength.TONGUE_PRESSURE_LIMIT,
            "The split ring's pressure on the wall of its groove, against 90 % of the hub's yield strength (our rule).",
        )
        yield Demand(
            "split_ring_stress_mpa",
            _closing_stress(guide, latch.height, latch.closing),
            _SPLIT_RING_STRESS,
            "Bending in the split ring as it closes, against 1000 MPa for hardened spring steel (our rule).",
        )
        yield Demand(
            "latch_groove_stress_mpa",
            _groove_stress(self.brief, self.side, latch.closing, loads),
            strength.STRESS_LIMIT,
            "Torsion and tension under the latch's groove, against the steel's yield strength over 1.5 (our rule).",
        )
        yield Demand(
            "latch_tolerance_mm",
            _STACKED_TOLERANCES,
            self.brief.lift - latch.stroke,
            "What the parts' tolerances add up to, against the lift that is left when the latch catches (our rule).",
        )

    @property
    def _gap(self) -> float:
        """Between the ends of the open split ring."""
        return round_up(2 * pi * (self.latch.closing + _PLAY) + MM / 2, MM / 2)

    def _hub(self) -> Part:
        hub, cage, latch, guide = self.hub, self.cage, self.latch, self.side.guide_diameter / 2
        wall = self.brief.ball_diameter / 2 + latch.face + latch.stroke
        far = wall + latch.width + 3 * _PLAY
        shoulder = self.flange.bore / 2 - MM / 2
        part = pieces.hub_part(
            self,
            journal_fit="j6",
            left=[(self.journal.diameter / 2, hub.start, self.bearing_end), (shoulder, self.bearing_end, cage.start)],
            right=[(guide, cage.end, wall), (guide - latch.closing - _PLAY, wall, far), (guide, far, hub.guide_end)],
            notes=["Harden the left wall of the latch's groove with the guide, and break its edge by 0.05 mm at most."],
        )
        return _held_to(part, cage.start, wall, 0.03 * MM)

    def _thrust_ring(self, lift: float) -> Part:
        brief, latch, plate = self.brief, self.latch, self.latch.thrust_ring
        inner, outer = plate.annulus.inner_diameter / 2, plate.annulus.outer_diameter / 2
        start = brief.ball_diameter / 2 + lift
        face, root, slope = start - brief.seats.groove_depth, start + latch.face, tan(latch.cone)
        bore_end, rim = root - latch.foot * slope, root + latch.cone_width * slope
        outline = (inner, face), (outer, face), (outer, rim), (inner + latch.height, rim), (inner, bore_end)
        tongue = pieces.tongue(self, plate, start + self.side.tongue_setback, bore_end)
        note = f"Grind the cone at {degrees(latch.cone):.0f}° ±0.5° to the face, to Ra 0.4 µm."
        body = Turned(outline, (tongue, *pieces.race_of(brief, start)))
        return _held_to(
            replace(pieces.ground_plate(self, "Thrust ring", body, note), lifted=1), face, bore_end, 0.02 * MM
        )

    def _split_ring(self, lift: float, closed: float) -> Part:
        latch, bore = self.latch, self.latch.thrust_ring.annulus.inner_diameter / 2 - closed
        start, outer = self.brief.ball_diameter / 2 + latch.face + lift, bore + latch.height
        end, cone_end = start + latch.width, start + latch.cone_width * tan(latch.cone)
        outline = (bore, start), (bore + latch.foot, start), (outer, cone_end), (outer, end), (bore, end)
        cut = Slot("cut", pi / 2, self._gap - 2 * pi * closed, bore, outer, start, end)
        making = Making(
            notes=(
                f"Harden and temper to 48 to 52 HRC. Grind the cone at {degrees(latch.cone):.0f}° ±0.5° to the face, "
                "and both faces and the bore, to Ra 0.4 µm. Then cut the ring through.",
                "The sizes are those of the free ring. Break the bore's left edge by 0.05 mm at most.",
            ),
            fits=((2 * bore, "H9"),),
            close_lengths=((start, end, 0.02 * MM),),
            datum="left face",
            controls=(Control("parallelism", (outer - MM / 2, end), 0.02 * MM),),
        )
        return Part("Split ring", Turned(outline, (cut,)), lifted=1, material="51CrV4, hardened", making=making)

    def _latch_plate(self, lift: float) -> Part:
        plate, screw = self.side.ring, self.latch.screw
        start = self.brief.ball_diameter / 2 + self.side.latch_length + lift
        places = self.latch.screw_circle / 2, around(_RESET_SCREWS)
        holes = Holes(*places, screw.tap_drill, start, start + plate.thickness, thread=screw)
        body = pieces.pocketed(self, plate, start, 0.0, holes)
        note = "The tapped holes take the screws that reset the clutch. Tap them before hardening."
        return replace(pieces.ground_plate(self, "Latch plate", body, note), lifted=1)


def lay_out(brief: Brief) -> Layout:
    """The smallest sizes that bear the loads with their reserve, or else the strongest that fit."""
    loads, cage = brief.loads.scaled(RESERVE), sizing.cage_of(brief)
    journal = journal_for(brief, loads)
    flange = _flange(brief, journal, loads)
    latch, side = _with_latch(brief, flat_nuts.spring_side(brief, journal, loads), loads)
    nut_face = flange.back - flange.spigot_length
    hub = sizing.hub_of(brief, cage, side, loads, nut_face, journal.nut_width + RELIEF)
    return _Disengaging(brief, journal, cage, flange, side, hub, latch)


def _held_to(part: Part, start: float, end: float, tolerance: float) -> Part:
    """A part with one more close length, on which the latch depends."""
    assert part.making is not None
    return replace(
        part, making=replace(part.making, close_lengths=(*part.making.close_lengths, (start, end, tolerance)))
    )


def _flange(brief: Brief, journal: Sleeve, loads: Loads) -> Flange:
    """The bearing stands in the spigot, under the sprocket, and as far into the flange as the seats allow."""
    bearing, spigot = ball_bearing(journal), spigot_round(journal)
    bore = journal.diameter + 2 * fit.bush_wall(journal) + 2 * MM
    flange = sizing.flange_of(
        brief, loads, spigot, sizing.close_bolts(brief, spigot, loads), bore, land(journal, 0.9) / 2
    )
    spare = flange.thinnest - sizing.under_seats(brief, flange.annulus, loads)
    recess = min(round_down(spare, MM / 2), bearing.width - 4 * MM)
    return replace(flange, recess=recess, spigot_length=bearing.width + RELIEF - recess)


def _closing_stress(guide: float, height: float, closing: float) -> float:
    """σ = E·(h/2)·Δκ, Pa, for the change of curvature Δκ of a ring whose radius shrinks."""
    radius = (guide + height) / 2
    return STEEL_MODULUS * height / 2 * (1 / (radius - closing) - 1 / radius)


def _groove_stress(brief: Brief, side: SpringSide, closing: float, loads: Loads) -> float:
    floor = replace(side.thread, diameter=side.guide_diameter - 2 * (closing + _PLAY), pitch=0.0)
    return strength.sleeve_stress(loads, brief.key, floor)


def _with_latch(brief: Brief, side: SpringSide, loads: Loads) -> tuple[_Latch, SpringSide]:
    """The latch, and the springs' side with the latch plate in the place of the thrust ring.

    The cone is 8° steeper than friction on both of the split ring's faces could lock. The ring closes in the last
    quarter of the lift at most.
    """
    guide, springs = side.guide_diameter, brief.springs
    cone = radians(max(ceil(degrees(2 * atan(loads.ring_friction))) + 8, 25))
    closing = max(round_down(min(0.25 * brief.lift / tan(cone), 0.014 * guide + 0.1 * MM), 0.01 * MM), 0.01 * MM)
    cone_width = round_up(max(1.5 * MM, 0.035 * guide), MM / 2)
    width = round_up(max((cone_width + closing) * tan(cone) + MM, 2.5 * MM), MM / 2)
    contact = guide / 2 + closing + cone_width / 2

    screw = next((bolt for bolt in BOLTS if 0.4 * _RESET_SCREWS * bolt.proof_load >= loads.spring_force), BOLTS[-1])
    if isinstance(springs, Discs):
        covered = float(springs.stack.outer_diameter)
        pressed = float(springs.stack.inner_diameter if side.inner_edge_first else covered) / 2
    else:
        covered, pressed = side.spring_circle + side.pocket_diameter, (side.spring_circle or side.pocket_diameter) / 2
    circle = round_up(covered + screw.diameter + 2 * fit.WALL)
    outer = circle + 2 * screw.diameter

    def jacked(plate: Plate, held_at: float) -> Plate:
        """Thick enough for the reset screws too."""
        annulus = replace(plate.annulus, lever=abs(circle / 2 - held_at), span=0.0)
        least = round_up(sqrt(annulus.stress(loads.spring_force, 1.0) / strength.STRESS_LIMIT), MM / 2)
        return replace(plate, web=max(plate.web, least))

    room = sizing.room_for_tongue(brief, guide, side.thread, loads)
    thrust_ring = jacked(sizing.ring_of(brief, guide, outer, contact, loads, room), brief.seats.radius)
    # The plate's bore stands over the hub's groove, and must reach beyond it.
    plate = jacked(sizing.plate_of(guide, outer, pressed - contact, 0.0, loads, brief.lift + 2 * MM), pressed)
    stroke = round_down(brief.lift - closing * tan(cone), 0.001 * MM)
    latch = _Latch(thrust_ring, cone, closing, cone_width, width, stroke, screw, circle)
    plate = replace(plate, pocket_depth=side.ring.pocket_depth)
    return latch, replace(side, ring=plate, latch_length=latch.face + width)
