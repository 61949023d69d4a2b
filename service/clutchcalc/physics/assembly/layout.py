"""Every size of a cage-type torque limiter, chosen from its balls, its springs and its bore.

From left to right on the hub stand the bearing nut with its tab washer, the thrust bearing, the flange on its bush,
the cage with the balls, the thrust ring, the springs, the spring plate, and the adjusting nut with its tab washer. The
springs' force closes through the two nuts. z is zero at the centre of a seated ball, and grows towards the springs.
"""

from dataclasses import dataclass, replace
from math import pi, sin

from clutchcalc.physics.assembly import fit, strength
from clutchcalc.physics.assembly.seats import Seats
from clutchcalc.physics.assembly.springs import Coils, Discs, Springs
from clutchcalc.physics.assembly.standards import BOLTS, MM, THIN_WASHER, Bolt, Key, Sleeve, round_down, round_up
from clutchcalc.physics.assembly.strength import Annulus, Loads

RESERVE = 1.25
"""The parts are sized for this many times the loads at the given setting, so that the nut can be tightened."""
DISHING = 0.05 * MM
"""How far the springs' force may dish the flange, the ring or the plate."""
BUSH_SETBACK = 0.5 * MM
"""The bush stops short of the thrust bearing, so that the springs do not press on it."""
RING_CLEARANCE = 0.1 * MM
"""Between the hub and the bores of the ring and the plate, on the diameter."""


@dataclass(frozen=True)
class Brief:
    """What the assembly is built around."""

    ball_diameter: float
    ball_angles: tuple[float, ...]
    seats: Seats
    lift: float
    """The most that the balls lift."""
    springs: Springs
    preload: float
    key: Key
    shaft_yield: float
    loads: Loads

    @property
    def ball_circle(self) -> float:
        return 2 * self.seats.radius

    @property
    def ball_gaps(self) -> list[float]:
        """The angles between neighbouring balls."""
        angles = sorted(self.ball_angles)
        return [after - before for before, after in zip(angles, [*angles[1:], angles[0] + 2 * pi], strict=True)]

    @property
    def web(self) -> float:
        """The least steel between two of the cage's holes."""
        return self.ball_circle * sin(min(self.ball_gaps) / 2) - fit.hole_diameter(self.ball_diameter)

    def ball_force(self, loads: Loads) -> float:
        """One ball's even share of the force along the ball circle."""
        return loads.torque / self.seats.radius / len(self.ball_angles)

    def bush_force(self, loads: Loads) -> float:
        """The pull on the flange, and what the most loaded ball bears beyond its share."""
        return loads.radial_force + (loads.load_sharing - 1) * self.ball_force(loads)

    def with_key(self, key: Key) -> "Brief":
        return replace(self, key=key)

    @property
    def most_preload(self) -> float:
        """The tightest setting for which the hub is threaded."""
        return max(self.preload, self.springs.most_deflection - self.lift)

    def sleeves(self) -> list[Sleeve]:
        """The sizes of the hub's ends that fit between the bore and both the seats and the springs."""
        return [sleeve for sleeve in fit.sleeves_around(self.key) if self._clears_seats(sleeve) and self._fits(sleeve)]

    def _clears_seats(self, sleeve: Sleeve) -> bool:
        return self.ball_circle >= fit.least_ball_circle(sleeve, self.ball_diameter, self.seats.radial_width) - 1e-9

    def _fits(self, sleeve: Sleeve) -> bool:
        springs = self.springs
        if isinstance(springs, Discs):
            return sleeve.diameter <= fit.disc_guide(float(springs.stack.inner_diameter)) + 1e-9
        if springs.count == 1:
            return springs.inner_diameter >= fit.least_coil_bore(sleeve) - 1e-9
        circle = fit.least_spring_circle(sleeve, springs.outer_diameter, springs.count)
        return circle <= fit.MOST_SPRING_CIRCLE * self.ball_circle + 1e-9


@dataclass(frozen=True)
class Cage:
    diameter: float
    hole_diameter: float
    start: float
    end: float
    gap: float
    """Between the cage and the flange, and at least as much between the cage and the ring."""


@dataclass(frozen=True)
class Flange:
    diameter: float
    bore: float
    back: float
    """z of the face to which a sprocket or a coupling is bolted, and on which the thrust bearing runs."""
    face: float
    """z of the face towards the cage, without the band that carries some kinds of seat."""
    spigot_bore: float
    spigot_diameter: float
    spigot_length: float
    bolt: Bolt
    bolt_count: int
    bolt_circle: float
    annulus: Annulus
    seats: Seats

    @property
    def thinnest(self) -> float:
        """The thickness that is left under the seats."""
        return min(self.face, self.seats.floor) - self.back


@dataclass(frozen=True)
class Plate:
    """The thrust ring or the spring plate. Its pockets, if any, add to its `web`."""

    annulus: Annulus
    web: float
    pocket_depth: float = 0.0

    @property
    def thickness(self) -> float:
        return self.web + self.pocket_depth


@dataclass(frozen=True)
class SpringSide:
    """The hub beyond the cage, and what stands on it."""

    thread: Sleeve
    guide_diameter: float
    ring: Plate
    plate: Plate
    spring_circle: float = 0.0
    """Zero for springs that go round the hub."""
    pocket_diameter: float = 0.0

    @property
    def tongue_setback(self) -> float:
        """From the ring's face to its tongue, which so stays out of the round end of a milled groove."""
        return self.thread.groove_width / 2

    @property
    def tongue_length(self) -> float:
        """Of the ring's tongue."""
        recessed = self.pocket_diameter and not self.spring_circle
        return (self.ring.web if recessed else self.ring.thickness) - self.tongue_setback


@dataclass(frozen=True)
class Hub:
    start: float
    journal_start: float
    """z at which the bearing nut's thread ends."""
    guide_end: float
    thread_start: float
    end: float
    key_count: int
    key_start: float
    key_length: float


@dataclass(frozen=True)
class Layout:
    brief: Brief
    journal: Sleeve
    cage: Cage
    flange: Flange
    side: SpringSide
    hub: Hub

    @property
    def outer_diameter(self) -> float:
        side, springs = self.side, self.brief.springs
        discs = float(springs.stack.outer_diameter) if isinstance(springs, Discs) else 0.0
        return max(self.flange.diameter, side.ring.annulus.outer_diameter, side.thread.nut_diameter, discs)

    @property
    def length(self) -> float:
        return self.hub.end - self.hub.start

    @property
    def bush_start(self) -> float:
        return self.flange.back + BUSH_SETBACK

    def plate_start(self, preload: float) -> float:
        """z of the spring plate's face towards the springs."""
        return _free_plate_start(self.brief, self.side) - preload


def lay_out(brief: Brief) -> Layout:
    """The smallest standard sizes that bear the loads with their reserve, or else the strongest that fit.

    `brief.sleeves()` must not be empty.
    """
    loads, sleeves = brief.loads.scaled(RESERVE), brief.sleeves()
    journal = next((sleeve for sleeve in sleeves if _bears(sleeve, brief.key, loads)), sleeves[-1])
    cage = _cage(brief)
    flange = _flange(brief, journal, cage, loads)
    if isinstance(brief.springs, Discs):
        side = _disc_side(brief, brief.springs, loads)
    else:
        side = _coil_side(brief, brief.springs, journal, loads)
    return Layout(brief, journal, cage, flange, side, _hub(brief, journal, cage, flange, side, loads))


def _bears(sleeve: Sleeve, key: Key, loads: Loads) -> bool:
    return (
        strength.sleeve_stress(loads, key, sleeve) <= strength.STRESS_LIMIT
        and strength.thread_shear(loads.spring_force, sleeve) <= strength.THREAD_SHEAR_LIMIT
        and strength.BEARING_SAFETY * loads.spring_force <= sleeve.bearing_rating
    )


def _cage(brief: Brief) -> Cage:
    ball, radius = brief.ball_diameter, brief.ball_diameter / 2
    gap = min(max(round_down(0.04 * ball, 0.1 * MM), 0.2 * MM), 0.8 * MM, round_down(0.08 * ball, 0.01 * MM))
    start = brief.seats.top + gap
    thickness = round_down(radius - gap - start, 0.1 * MM)
    diameter = round_up(brief.ball_circle + ball + 2 * max(1.5 * MM, 0.2 * ball))
    return Cage(diameter, fit.hole_diameter(ball), start, start + thickness, gap)


def _flange(brief: Brief, journal: Sleeve, cage: Cage, loads: Loads) -> Flange:
    seats = brief.seats
    spigot_bore = max(journal.bearing_diameter, journal.nut_diameter) + MM
    # A sprocket with the spigot's bore goes on over the tab washer.
    spigot = round_up(max(spigot_bore + 2 * max(2 * MM, 0.03 * spigot_bore), journal.washer_diameter + MM))
    clear = max(cage.diameter, brief.ball_circle + seats.radial_width + 2 * fit.WALL)
    bolt, count, circle = _bolts(spigot, clear, loads.on_bolts)
    bore, diameter = journal.diameter + 2 * fit.bush_wall(journal), round_up(circle + 2 * bolt.diameter)
    annulus = Annulus(bore, diameter, abs(seats.radius - journal.bearing_radius))

    face = seats.top
    if seats.kind != "round":
        face -= round_up(seats.top - seats.floor + 0.4 * MM, 0.5 * MM)
    under_seats = max(annulus.thickness_for(loads.spring_force, DISHING), 0.4 * brief.ball_diameter, 3 * MM)
    body = max(under_seats + max(face - seats.floor, 0), 1.3 * bolt.diameter, 0.2 * journal.diameter)
    bush = brief.bush_force(loads) / (strength.BUSH_PRESSURE_LIMIT * journal.diameter)
    body = max(body, min(bush, journal.diameter) + BUSH_SETBACK)
    spigot_length = round_down(THIN_WASHER + journal.needle_diameter + journal.backing_thickness)
    return Flange(
        diameter=diameter,
        bore=bore,
        back=face - round_up(body),
        face=face,
        spigot_bore=spigot_bore,
        spigot_diameter=spigot,
        spigot_length=spigot_length,
        bolt=bolt,
        bolt_count=count,
        bolt_circle=circle,
        annulus=annulus,
        seats=replace(seats, band_base=face),
    )


def _bolts(spigot: float, cage: float, torque: float) -> tuple[Bolt, int, float]:
    """The smallest bolts that grip the torque. Their heads clear the spigot, and their tips pass outside the cage."""
    choices = [
        (bolt, count, circle)
        for bolt in BOLTS
        if bolt.diameter >= min(cage / 18, 11 * MM)
        for circle in [round_up(max(spigot + 2.2 * bolt.diameter, cage + bolt.diameter + 2 * fit.WALL))]
        for count in (6, 8, 12)
        if count == 6 or circle * sin(pi / count) >= 4 * bolt.diameter
    ]
    return next((choice for choice in choices if strength.bolt_grip(*choice) >= torque), choices[-1])


def _plate(guide: float, outer: float, lever: float, span: float, loads: Loads, least: float = 0.0) -> Plate:
    annulus = Annulus(guide + RING_CLEARANCE, round_up(outer), abs(lever), span)
    web = max(annulus.thickness_for(loads.spring_force, DISHING), 3 * MM, 0.08 * guide, least)
    return Plate(annulus, round_up(web, 0.5 * MM))


def _ring(brief: Brief, guide: float, outer: float, spring_radius: float, loads: Loads, least: float) -> Plate:
    outer = max(outer, brief.ball_circle + 0.6 * brief.ball_diameter)
    span = brief.seats.radius * max(brief.ball_gaps)
    return _plate(guide, outer, spring_radius - brief.seats.radius, span, loads, max(0.3 * brief.ball_diameter, least))


def _room_for_tongue(brief: Brief, guide: float, thread: Sleeve, loads: Loads) -> float:
    """The least thickness of a ring whose tongue bears the balls' friction, and is 2.5 mm long at least."""
    length = strength.tongue_pressure(loads, brief.seats.radius, guide, thread, 1.0) / strength.TONGUE_PRESSURE_LIMIT
    return thread.groove_width / 2 + min(max(length, 2.5 * MM), guide / 2)


def _nut_radius(guide: float, thread: Sleeve) -> float:
    """Where the nut presses on the spring plate."""
    return (guide + thread.nut_diameter - 2 * thread.nut_slot_depth) / 4


def _disc_side(brief: Brief, discs: Discs, loads: Loads) -> SpringSide:
    """The first disc's outer edge bears on the ring. The plate covers the guide's end at any setting."""
    inner, outer = float(discs.stack.inner_diameter), float(discs.stack.outer_diameter)
    guide = fit.disc_guide(inner)
    thread = [sleeve for sleeve in fit.sleeves_around(brief.key) if sleeve.diameter <= guide + 1e-9][-1]
    last_edge = inner if discs.stack.series % 2 else outer
    plate = _plate(
        guide,
        max(last_edge + 2 * MM, thread.nut_diameter, guide + 8 * MM),
        last_edge / 2 - _nut_radius(guide, thread),
        0.0,
        loads,
        least=brief.most_preload + 1.5 * MM + thread.pitch,
    )
    ring = _ring(brief, guide, outer + 2 * MM, outer / 2, loads, _room_for_tongue(brief, guide, thread, loads))
    return SpringSide(thread, guide, ring, plate)


def _coil_side(brief: Brief, coils: Coils, thread: Sleeve, loads: Loads) -> SpringSide:
    pocket, wire = fit.pocket_diameter(coils.outer_diameter), float(coils.coil.wire_diameter)
    if coils.count == 1:
        circle, radius = 0.0, float(coils.coil.mean_diameter) / 2
    else:
        least = fit.least_spring_circle(thread, coils.outer_diameter, coils.count)
        circle = brief.ball_circle if least <= brief.ball_circle + 1e-9 else round_up(least)
        radius = circle / 2
    room = 0.9 * (coils.free_length - brief.most_preload - brief.lift)
    shallow = round_down(min(max((2 if circle else 1) * wire, 1.5 * MM), 0.45 * room), 0.1 * MM)
    deep = round_down(room - shallow, 0.1 * MM) if coils.guided else shallow

    outer = circle + pocket + 4 * fit.WALL
    web = _room_for_tongue(brief, thread.diameter, thread, loads) - (shallow if circle else 0)
    ring = _ring(brief, thread.diameter, outer, radius, loads, web)
    lever = radius - _nut_radius(thread.diameter, thread)
    plate = _plate(thread.diameter, max(outer, thread.nut_diameter), lever, 0.0, loads)
    ring, plate = replace(ring, pocket_depth=shallow), replace(plate, pocket_depth=deep)
    return SpringSide(thread, thread.diameter, ring, plate, circle, pocket)


def _free_plate_start(brief: Brief, side: SpringSide) -> float:
    return brief.ball_diameter / 2 + side.ring.web + brief.springs.free_length - side.plate.pocket_depth


def _hub(brief: Brief, journal: Sleeve, cage: Cage, flange: Flange, side: SpringSide, loads: Loads) -> Hub:
    """Each length from the cage is rounded. The nuts are wholly on their threads at every usable setting."""

    def left(z: float) -> float:
        return cage.start - round_up(cage.start - z, 0.5 * MM)

    def right(z: float) -> float:
        return cage.end + round_up(z - cage.end, 0.5 * MM)

    backing = flange.back - THIN_WASHER - journal.needle_diameter - journal.backing_thickness
    start = left(backing - journal.washer_thickness - journal.nut_width - MM)

    thread, free = side.thread, _free_plate_start(brief, side)
    free_nut = free + side.plate.thickness + thread.washer_thickness
    loosest = min(brief.preload, brief.springs.least_preload)
    end = right(free_nut + max(thread.nut_width - loosest + MM, 3 * thread.pitch))
    thread_start = right(free_nut - brief.most_preload - MM)
    guide_end = right(free + MM) if side.guide_diameter > thread.diameter + 1e-9 else thread_start

    count, length = _keys(brief, loads.on_key)
    end = max(end, right(start + length))
    key_start = min(max((cage.start + cage.end - length) / 2, start), end - length)
    return Hub(start, left(backing + MM), guide_end, thread_start, end, count, key_start, length)


def _keys(brief: Brief, torque: float) -> tuple[int, float]:
    """One key if it bears the torque at the given setting, and else two. Each is as long as the reserve needs."""
    key, limit = brief.key, strength.key_pressure_limit(brief.shaft_yield)
    longest = strength.KEY_BEARING_LENGTH * key.bore
    count = 1 if strength.key_pressure(brief.loads.on_key, key, longest, 1) <= limit else 2
    needed = longest * strength.key_pressure(torque, key, longest, count) / limit
    return count, key.length_for(min(max(needed, key.bore), longest))
