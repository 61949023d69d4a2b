"""The safety-overrunning clutch of Malashchenko et al. (2021), on the hub and the bearing of the other layouts.

The balls lie half in helical grooves of the hub, and half in grooves of the other hand in a toothed band inside the
flange's bell. Driving presses them to the right against the thrust ring, which the springs hold on the hub's shoulder,
and an overload forces them out of the band there. Overrunning pushes them out to the left, against a light spring.

The paper takes each contact to lie on the ball circle. Two real grooves cannot both reach it, so here the contacts lean
45° out of it. That leaves the torque without friction as it is, and multiplies the grooves' force and friction by √2.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import cos, pi, sin, sqrt, tan

import numpy as np

from clutchcalc.physics.arrays import Array, larger
from clutchcalc.physics.assembly import _flat_nuts as flat_nuts
from clutchcalc.physics.assembly import _pieces as pieces
from clutchcalc.physics.assembly import _sizing as sizing
from clutchcalc.physics.assembly import strength
from clutchcalc.physics.assembly._ball_bearing import RELIEF, OnBallBearing, journal_for, land, spigot_round
from clutchcalc.physics.assembly.layout import RESERVE, Brief, Cage, Demand, Flange, Switch
from clutchcalc.physics.assembly.parts import Control, Making, Part, around
from clutchcalc.physics.assembly.seats import Seats
from clutchcalc.physics.assembly.shapes import Flutes, Holes, Place, Turned, ring
from clutchcalc.physics.assembly.springs import Coils
from clutchcalc.physics.assembly.standards import MM, Sleeve, ball_bearing, in_mm, round_down, round_up
from clutchcalc.physics.assembly.strength import Annulus, Loads
from clutchcalc.physics.clutches import safety_overrunning as paper
from clutchcalc.physics.elements import contact
from clutchcalc.physics.elements.balls import ball_mass
from clutchcalc.physics.elements.helical_spring import WIRES, Coil
from clutchcalc.physics.elements.load_sharing import sharing_factor

LEAN = pi / 4
EDGE_RADIUS = 0.5
"""Of the band's ends, over the ball's diameter."""
_GAP = 0.15
"""From the ball circle to the lands of each half, over the ball's diameter. The two rings reach the balls there."""
CONTACT_ROOM = LEAN - np.arcsin(2 * _GAP)
"""The width of the ellipse that just reaches a groove's edge, over the ball's diameter."""
_CLEARANCE = 0.2 * MM
_GRAVITY = 9.81


def slip_torque(clutch: paper.Clutch, spring_force: Array, friction: Array) -> Array:
    """The equilibrium torque, N·m, with the grooves' friction raised by the contacts' lean."""
    in_grooves = friction / cos(LEAN)
    on_ring = (in_grooves - friction) * spring_force * clutch.circle_diameter / 4
    return paper.equilibrium_torque(clutch, spring_force, in_grooves) - on_ring


def load_sharing(clutch: paper.Clutch, groove_radius: Array, spring_force: Array, pitch_error: Array) -> Array:
    """The most loaded ball's load over the even share. Errors e₁ and e₂ move a ball by (e₁ + e₂)/(2·tan α)."""
    radius, on_ring = clutch.ball_diameter / 2, spring_force / clutch.ball_count
    wedge = np.sin(clutch.groove_angle) * cos(LEAN)
    in_groove = np.cbrt(on_ring / (2 * wedge) / contact.groove_stiffness(radius, groove_radius)) ** 2
    approach = in_groove / wedge + np.cbrt(on_ring / contact.hertz_stiffness(radius)) ** 2
    return sharing_factor(clutch.ball_count, pitch_error / (2 * np.tan(clutch.groove_angle)) / approach, 2)


def contacts(clutch: paper.Clutch, groove_radius: Array, loads: Loads) -> tuple[Array, Array]:
    """The greatest pressure, Pa, on the band's rounded end or on the ring, and the ellipse's width in the groove."""
    radius, force = clutch.ball_diameter / 2, loads.load_sharing * paper.groove_force(clutch, loads.torque) / cos(LEAN)
    on_edge = contact.point_contact(force, (1 + 0.5 / EDGE_RADIUS) / radius, 1 / radius - 1 / groove_radius)
    on_ring = contact.pressure_on_plane(loads.load_sharing * loads.spring_force / clutch.ball_count, radius)
    return larger(on_edge.max_pressure, on_ring), 2 * on_edge.semi_major


def plain_seats(circle: float, ball: float, count: int) -> Seats:
    """What a `Brief` needs in the place of seats: the ring that the balls take up."""
    return Seats("round", circle / 2, around(count), ((0.0, -ball / 2), (ball / 2, -ball / 2)))


@dataclass(frozen=True)
class Grooves:
    angle: float
    """From the axis, rad. It is negative if the hub's grooves are left-handed."""
    radius: float
    friction: float
    """The highest."""


@dataclass(frozen=True)
class _Overrunning(OnBallBearing):
    grooves: Grooves
    light_spring: Coils
    bell_diameter: float
    lacks = (*OnBallBearing.lacks, "seat", "cage_hole", "cage_gap")
    lubricant = "Oil of ISO VG 68"

    def parts(self, lift: float = 0.0, slip: float = 0.0) -> list[Part]:
        """A negative `lift` is the balls' way to the left in overrunning. `slip` follows from the lift."""
        brief, cage, raised = self.brief, self.cage, max(lift, 0.0)
        turn = self._twist * lift
        ball = pieces.ball_part(brief, lift)
        follower = -brief.ball_diameter / 2 + lift - _ring_width(brief)
        light = pieces.coil_part(self.light_spring, 0.0, cage.start, follower)
        hub = pieces.hub_part(self, journal_fit="j6", flutes=self._flutes(1, cage.diameter / 2, cage.start, cage.end))
        return [
            hub,
            self._bell(-2 * turn),
            self._thrust_ring(raised),
            self._follower(follower),
            self._spring_seat(),
            replace(ball, places=tuple(Place(angle + turn) for angle in brief.ball_angles)),
            pieces.spring_part(self, raised),
            replace(light, name="Light spring", lifted=0),
            *flat_nuts.behind_springs(self),
            *self.bearing_parts(),
            *pieces.mounting_parts(self, -2 * turn),
        ]

    def steps(self) -> list[str]:
        return [
            "Press the bearing {Ball bearing} into the flange {Flange}, with a retaining compound. Oil the grooves "
            "thinly, since grease would keep the balls from returning.",
            "From the left, put on the hub the light ring {Light ring}, the light spring {Light spring}, its seat "
            "{Spring seat} and the flange. Tighten the bearing nut {Bearing nut}.",
            "Stand the hub on its left end. Drop a ball {Ball} into each of its grooves, and turn the flange until "
            "they all enter its band.",
            f"Add the thrust ring {{Thrust ring}}, {pieces.springs_in_words(self)} and the adjusting nut "
            "{Adjusting nut}. Each nut is locked by its set screw, with a threadlocker.",
            f"Seen from the right, the hub must drive the flange {'' if self._twist > 0 else 'anti'}clockwise, and run "
            "free the other way.",
        ]

    @property
    def plates(self) -> list[tuple[Annulus, float]]:
        lip = self.flange.annulus, self.flange.face - self.bearing_end - RELIEF
        return [lip, super().plates[1], *flat_nuts.plates_of(self)]

    @property
    def max_speed(self) -> float:
        """Also that at which the light spring still has 1.5 times the force that it needs to return the balls."""
        brief, grooves = self.brief, self.grooves
        balls = len(brief.ball_angles) * float(ball_mass(brief.ball_diameter))
        spare = self.light_spring.force(_light_preload(brief)) / 1.5 - balls * _GRAVITY
        drag = max(grooves.friction, 0.01) / cos(grooves.angle) * balls * brief.seats.radius
        return min(super().max_speed, sqrt(max(spare, 1e-9) / drag))

    @property
    def switch(self) -> Switch:
        return Switch(self.side.ring.annulus.outer_diameter, self.cage.end, self.brief.lift)

    def demands(self, loads: Loads) -> Iterator[Demand]:
        brief, ball = self.brief, self.brief.ball_diameter
        yield from super().demands(loads)
        pitch = pi * self.cage.diameter / len(brief.ball_angles) * cos(self.grooves.angle)
        yield Demand(
            "groove_width_mm",
            2 * self.grooves.radius + 0.1 * ball,
            pitch,
            "A groove and a land of 0.1 ball diameters (our rule), against the pitch of the hub's grooves.",
        )
        coil = self.light_spring.coil
        yield Demand(
            "light_spring_stress_mpa",
            coil.shear_stress(self.light_spring.force(_light_preload(brief) + ball)),
            coil.shear_yield,
            "Shear stress in the light spring as the clutch overruns, against its shear yield (Shigley).",
        )
        yield Demand(
            "bell_stress_mpa",
            _bursting_force(brief, self.grooves, loads) / (ball * (self.bell_diameter - self._bell_bore) / 2),
            strength.STRESS_LIMIT,
            "Hoop stress over the band as the balls press outwards, against the yield strength over 1.5 (our rule).",
        )

    @property
    def _twist(self) -> float:
        return tan(self.grooves.angle) / self.brief.seats.radius

    @property
    def _bell_bore(self) -> float:
        return _bell_bore(self.brief, self.grooves)

    def _flutes(self, side: int, surface: float, start: float, end: float) -> Flutes:
        """Those of the hub for a `side` of 1, and of the bell for −1."""
        brief, grooves = self.brief, self.grooves
        radius = brief.seats.radius + side * _offset(brief, grooves)
        return Flutes(radius, brief.ball_angles, grooves.radius, surface, side * self._twist, start, end)

    def _bell(self, slip: float) -> Part:
        brief, flange, radius = self.brief, self.flange, self.brief.ball_diameter / 2
        bore, tips, end = self._bell_bore / 2, brief.ball_circle - self.cage.diameter / 2, self.cage.end - _CLEARANCE
        spigot_end = flange.back - flange.spigot_length
        outline = (
            *self.housing,
            (flange.spigot_bore / 2, spigot_end),
            *pieces.corners(
                (flange.spigot_diameter / 2, spigot_end, flange.back),
                (flange.diameter / 2, flange.back, flange.face),
                (self.bell_diameter / 2, flange.face, end),
            ),
            *pieces.corners((bore, end, radius), (tips, radius, -radius), (bore, -radius, flange.face)),
            (flange.bore / 2, flange.face),
        )
        places = flange.bolt_circle / 2, around(flange.bolt_count)
        holes = Holes(*places, flange.bolt.tap_drill, flange.back, flange.face, thread=flange.bolt)
        making = Making(
            notes=(
                f"Case-harden the band and the bore on both sides of it to {pieces.case_of(brief)}, and finish them to "
                "Ra 0.4 µm. Keep the tapped holes soft.",
                f"Cut the grooves with a spherical cutter of Ø{in_mm(2 * self.grooves.radius)} along their helices. "
                f"Round both ends of each groove's sides to R{in_mm(EDGE_RADIUS * brief.ball_diameter)}.",
                pieces.pitch_note("grooves", brief.ball_angles, brief.pitch_error),
            ),
            fits=((flange.spigot_bore, "M7"), (flange.spigot_diameter, "h7"), (2 * bore, "H8")),
            controls=(
                Control("runout", (flange.spigot_diameter / 2, (spigot_end + flange.back) / 2), pieces.TRUE_RUNNING),
                Control("runout", (flange.diameter / 2 - MM / 2, flange.back), pieces.TRUE_RUNNING),
            ),
        )
        body = Turned(outline, (holes, self._flutes(-1, tips, -radius, radius)))
        return Part("Flange", body, (Place(-slip),), "flange", material=pieces.CASE_HARDENED, making=making)

    def _thrust_ring(self, lift: float) -> Part:
        """Its nose reaches over the hub's grooves to the balls."""
        start, face = self.cage.end + lift, self.brief.ball_diameter / 2 + lift
        plate = pieces.pocketed(self, self.side.ring, start, self.side.tongue_setback)
        inner, outer = self.cage.diameter / 2 + _CLEARANCE / 2, self._bell_bore / 2 - 0.15 * self.brief.ball_diameter
        outer = round_down(outer, MM / 2)
        nose = (inner, start), (inner, face), (outer, face), (outer, start)
        bore, rim = min(plate.outline), max(point for point in plate.outline if abs(point[1] - start) < 1e-9)
        others = [point for point in plate.outline if point not in (bore, rim)]
        behind = others if others[0][0] > others[-1][0] else others[::-1]
        body = Turned((bore, *nose, rim, *behind), plate.features)
        note = "The balls bear on the nose, and the face behind it rests on the hub's shoulder."
        return replace(pieces.ground_plate(self, "Thrust ring", body, note), lifted=1)

    def _follower(self, start: float) -> Part:
        inner, outer = self._between_halves
        making = Making(
            (f"Harden to {pieces.hardness(self.brief)}. It must slide freely on the hub.",), ((inner, "H9"),)
        )
        body = ring(inner, outer, start, start + _ring_width(self.brief))
        return Part("Light ring", body, material=pieces.THROUGH_HARDENED, making=making)

    def _spring_seat(self) -> Part:
        """It also spaces the bearing from the hub's shoulder, and passes through the band."""
        start, end, bore = self.bearing_end, self.cage.start, self.journal.diameter
        rim = end - 2 * MM
        outside = pieces.corners((land(self.journal, 0.2) / 2, start, rim), (self._between_halves[1] / 2, rim, end))
        making = Making(
            fits=((bore, "H7"),),
            close_lengths=((start, end, 0.05 * MM),),
            controls=(Control("runout", (bore / 2 + MM, end), pieces.TRUE_RUNNING),),
        )
        return Part(
            "Spring seat", Turned(((bore / 2, start), *outside, (bore / 2, end))), material="C45", making=making
        )

    @property
    def _between_halves(self) -> tuple[float, float]:
        """The diameters of a ring that passes between the hub's lands and the bell's."""
        return self.cage.diameter + _CLEARANCE, 2 * self.brief.ball_circle - self.cage.diameter - _CLEARANCE


def lay_out(brief: Brief, grooves: Grooves) -> OnBallBearing:
    """The smallest sizes that bear the loads with their reserve, or else the strongest that fit."""
    loads, ball = brief.loads.scaled(RESERVE), brief.ball_diameter
    journal, light = journal_for(brief, loads), _light_spring(brief)
    start = -ball / 2 - _ring_width(brief) - light.free_length + _light_preload(brief)
    diameter = brief.ball_circle - round_up(2 * _GAP * ball, 0.1 * MM)
    cage = Cage(diameter, 2 * grooves.radius, start, ball / 2 + round_up(0.75 * ball, MM / 2), _CLEARANCE)
    wall = _bursting_force(brief, grooves, loads) / (ball * strength.STRESS_LIMIT)
    bell = round_up(_bell_bore(brief, grooves) + 2 * max(wall, 3 * MM, 0.3 * ball))
    flange = _flange(brief, journal, loads, bell, start - 3 * MM)

    side = flat_nuts.spring_side(brief, journal, loads)
    annulus = replace(side.ring.annulus, outer_diameter=max(side.ring.annulus.outer_diameter, bell))
    side = replace(side, ring=replace(side.ring, annulus=annulus), latch_length=cage.end - ball / 2)
    hub = sizing.hub_of(brief, cage, side, loads, flange.back - flange.spigot_length, journal.nut_width + RELIEF)
    return _Overrunning(brief, journal, cage, flange, side, hub, grooves, light, bell)


def _offset(brief: Brief, grooves: Grooves) -> float:
    """From the ball circle to a groove's centre, which sets the contact's lean."""
    return round((grooves.radius - brief.ball_diameter / 2) * sin(LEAN), 6)


def _bell_bore(brief: Brief, grooves: Grooves) -> float:
    """Just clear of the grooves' bottoms. It keeps the balls in the hub when they have left the band."""
    return round_up(brief.ball_circle + 2 * (grooves.radius - _offset(brief, grooves)) + 0.1 * MM, 0.1 * MM)


def _bursting_force(brief: Brief, grooves: Grooves, loads: Loads) -> float:
    """The hoop force in the bell, N."""
    return loads.torque / brief.seats.radius / cos(grooves.angle) * tan(LEAN) / (2 * pi)


def _ring_width(brief: Brief) -> float:
    return round_up(max(0.4 * brief.ball_diameter, 3 * MM))


def _light_preload(brief: Brief) -> float:
    return 2 * brief.ball_diameter


def _light_spring(brief: Brief) -> Coils:
    """It passes between the lands of the two halves, and leaves the balls their way out of the band."""
    ball, wire = brief.ball_diameter, WIRES["music_wire"]
    thickness = round_down(min(2 * _GAP * ball - 0.3 * MM, 0.22 * ball, wire.max_diameter), 0.1 * MM)
    coil = Coil(thickness, brief.ball_circle, 2.0, wire.shear_modulus, wire, "squared_ground")
    return Coils(coil, 1, round_up(coil.solid_length + 1.2 * ball + MM) + _light_preload(brief), True, "Music wire")


def _flange(brief: Brief, journal: Sleeve, loads: Loads, bell: float, face: float) -> Flange:
    """Its bolts pass outside the bell, which starts at z = `face`."""
    spigot, bore = spigot_round(journal), land(journal, 0.2) + MM
    bolt, count, circle = sizing.bolts_for(spigot.diameter, bell, loads.on_bolts, least=bell / 25)
    diameter = round_up(circle + 2 * bolt.diameter)
    annulus = Annulus(bore, diameter, abs(bell - land(journal, 0.9)) / 2)
    lip = round_up(sizing.under_seats(brief, annulus, loads))
    body = max(round_up(1.3 * bolt.diameter), lip + MM)
    length = max(ball_bearing(journal).width + RELIEF + lip - body, 3 * MM)
    recess = ball_bearing(journal).width + RELIEF - length
    sizes = spigot.bore, spigot.diameter, length, bolt, count, circle
    return Flange(diameter, bore, face - body, face, *sizes, annulus, brief.seats, recess)
