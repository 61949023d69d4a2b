"""The sizing that the layouts share. Each part is the smallest that bears the given loads."""

from collections.abc import Iterator
from dataclasses import replace
from math import pi, sin
from typing import NamedTuple

from clutchcalc.physics.assembly import fit, strength
from clutchcalc.physics.assembly.layout import (
    BUSH_SETBACK,
    DISHING,
    RING_CLEARANCE,
    Brief,
    Cage,
    Demand,
    Flange,
    Hub,
    Plate,
    SpringSide,
)
from clutchcalc.physics.assembly.springs import Coils
from clutchcalc.physics.assembly.standards import BOLTS, MM, Bolt, Key, Sleeve, round_down, round_up, shrink_disc
from clutchcalc.physics.assembly.strength import Annulus, Loads


def wall_bears(sleeve: Sleeve, key: Key, loads: Loads) -> bool:
    return strength.sleeve_stress(loads, key, sleeve) <= strength.STRESS_LIMIT


def needles_bear(sleeve: Sleeve, loads: Loads) -> bool:
    return strength.BEARING_SAFETY * loads.spring_force <= sleeve.bearing_rating


def cage_of(brief: Brief) -> Cage:
    ball, radius = brief.ball_diameter, brief.ball_diameter / 2
    gap = min(max(round_down(0.04 * ball, 0.1 * MM), 0.2 * MM), 0.8 * MM, round_down(0.08 * ball, 0.01 * MM))
    start = brief.seats.crest + gap
    thickness = round_down(radius - brief.seats.groove_depth - gap - start, 0.1 * MM)
    diameter = round_up(brief.ball_circle + ball + 2 * max(1.5 * MM, 0.2 * ball))
    return Cage(diameter, fit.hole_diameter(ball), start, start + thickness, gap)


class Spigot(NamedTuple):
    bore: float
    diameter: float
    length: float


def bolts_for(spigot: float, clear: float, torque: float, least: float) -> tuple[Bolt, int, float]:
    """The smallest bolts that grip the torque. Their heads clear the spigot, and their tips the diameter `clear`."""
    choices = (
        (bolt, count, circle)
        for bolt in BOLTS
        if bolt.diameter >= min(least, 11 * MM)
        for circle in [round_up(max(spigot + 2.2 * bolt.diameter, clear + bolt.diameter + 2 * fit.WALL))]
        for count in (6, 8, 12)
        if count == 6 or circle * sin(pi / count) >= 4 * bolt.diameter
    )
    for choice in choices:
        if strength.bolt_grip(*choice) >= torque:
            break
    return choice


def close_bolts(brief: Brief, spigot: Spigot, loads: Loads) -> tuple[Bolt, int, float]:
    """Bolts just outside the seats. They must not stand out of the flange, since the cage may lie over them."""
    clear = brief.ball_circle + brief.seats.radial_width
    return bolts_for(spigot.diameter, clear, loads.on_bolts, least=clear / 25)


def tilting(brief: Brief, flange: Flange, support: float, thrust_radius: float) -> Iterator[Demand]:
    """A chain's pull beside the bearing at z = `support` must not lift one side of a ring that the springs press."""
    if brief.loads.radial_force:
        yield Demand(
            "flange_tilting_moment_nm",
            brief.loads.radial_force * abs(support - flange.back + brief.pull_offset),
            brief.springs.force(brief.preload) * thrust_radius / 2,
            "Moment of the chain's or the belt's pull, against that which unloads one side of the flange's bearing.",
        )


def flange_of(
    brief: Brief, loads: Loads, spigot: Spigot, bolts: tuple[Bolt, int, float], bore: float, thrust_radius: float
) -> Flange:
    """As thin as the seats and the bolts allow. Its bearing pushes on it at `thrust_radius`."""
    seats, (bolt, count, circle) = brief.seats, bolts
    diameter = round_up(circle + 2 * bolt.diameter)
    annulus = Annulus(bore, diameter, abs(seats.radius - thrust_radius))
    face = seats.top
    if seats.kind != "round":
        face -= round_up(seats.top - seats.floor + 0.4 * MM, 0.5 * MM)
    body = max(under_seats(brief, annulus, loads) + max(face - seats.floor, 0), 1.3 * bolt.diameter)
    back, seats = face - round_up(body), replace(seats, band_base=face)
    return Flange(diameter, bore, back, face, *spigot, bolt, count, circle, annulus, seats)


def under_seats(brief: Brief, annulus: Annulus, loads: Loads) -> float:
    return max(annulus.thickness_for(loads.spring_force, DISHING), 0.4 * brief.ball_diameter, 3 * MM)


def on_bush(
    brief: Brief, journal: Sleeve, loads: Loads, spigot: Spigot, bolts: tuple[Bolt, int, float], guidance: float
) -> Flange:
    """A flange on a bush that bears its load, and is `guidance` times the journal's diameter long at least."""
    bore = journal.diameter + 2 * fit.bush_wall(journal)
    flange = flange_of(brief, loads, spigot, bolts, bore, journal.bearing_radius)
    bush = brief.bush_force(loads) / (strength.BUSH_PRESSURE_LIMIT * journal.diameter)
    body = max(guidance * journal.diameter, min(bush, journal.diameter) + BUSH_SETBACK)
    return replace(flange, back=min(flange.back, flange.face - round_up(body)))


def plate_of(guide: float, outer: float, lever: float, span: float, loads: Loads, least: float = 0.0) -> Plate:
    annulus = Annulus(guide + RING_CLEARANCE, round_up(outer), abs(lever), span)
    web = max(annulus.thickness_for(loads.spring_force, DISHING), 3 * MM, 0.08 * guide, least)
    return Plate(annulus, round_up(web, 0.5 * MM))


def ring_of(brief: Brief, guide: float, outer: float, spring_radius: float, loads: Loads, least: float) -> Plate:
    outer = max(outer, brief.ball_circle + 0.6 * brief.ball_diameter)
    span = brief.seats.radius * max(brief.ball_gaps)
    return plate_of(
        guide, outer, spring_radius - brief.seats.radius, span, loads, max(0.3 * brief.ball_diameter, least)
    )


def room_for_tongue(brief: Brief, guide: float, thread: Sleeve, loads: Loads) -> float:
    """The least thickness of a ring whose tongue bears the balls' friction, and is 2.5 mm long at least."""
    length = strength.tongue_pressure(loads, brief.seats.radius, guide, thread, 1.0) / strength.TONGUE_PRESSURE_LIMIT
    return thread.groove_width / 2 + min(max(length, 2.5 * MM), guide / 2)


def nut_radius(guide: float, thread: Sleeve) -> float:
    """Where the nut presses on the spring plate."""
    return (guide + thread.nut_diameter - 2 * thread.nut_slot_depth) / 4


def coil_side(brief: Brief, coils: Coils, thread: Sleeve, loads: Loads) -> SpringSide:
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
    web = room_for_tongue(brief, thread.diameter, thread, loads) - (shallow if circle else 0)
    ring = ring_of(brief, thread.diameter, outer, radius, loads, web)
    lever = radius - nut_radius(thread.diameter, thread)
    plate = plate_of(thread.diameter, max(outer, thread.nut_diameter), lever, 0.0, loads)
    ring, plate = replace(ring, pocket_depth=shallow), replace(plate, pocket_depth=deep)
    return SpringSide(thread, thread.diameter, ring, plate, circle, pocket)


def hub_of(brief: Brief, cage: Cage, side: SpringSide, loads: Loads, nut_face: float, nut_length: float) -> Hub:
    """Each length from the cage is rounded. The nuts are wholly on their threads at every usable setting.

    The bearing nut, with any washer, takes `nut_length` to the left of z = `nut_face`.
    """

    def left(z: float) -> float:
        return cage.start - round_up(cage.start - z, 0.5 * MM)

    def right(z: float) -> float:
        return cage.end + round_up(z - cage.end, 0.5 * MM)

    start, thread, free = left(nut_face - nut_length - MM), side.thread, brief.free_plate_start(side)
    free_nut = free + side.plate.thickness + thread.washer_thickness
    loosest = min(brief.preload, brief.springs.least_preload)
    end = right(free_nut + max(thread.nut_width - loosest + MM, 3 * thread.pitch))
    thread_start = right(free_nut - brief.most_preload - MM)
    guide_end = right(free + MM) if side.guide_diameter > thread.diameter + 1e-9 else thread_start

    ends = left(nut_face + MM), guide_end, thread_start
    if brief.hub == "clamping":
        clamp = shrink_disc(brief.key.bore)
        return Hub(start, *ends, end + clamp.width + MM, 0, start, 0.0, clamp)

    count, length = _keys(brief, loads.on_key)
    end = max(end, right(start + length))
    key_start = min(max((cage.start + cage.end - length) / 2, start), end - length)
    return Hub(start, *ends, end, count, key_start, length)


def _keys(brief: Brief, torque: float) -> tuple[int, float]:
    """One key if it bears the torque at the given setting, and else two. Each is as long as the reserve needs."""
    key, limit = brief.key, strength.key_pressure_limit(brief.shaft_yield)
    longest = strength.KEY_BEARING_LENGTH * key.bore
    count = 1 if strength.key_pressure(brief.loads.on_key, key, longest, 1) <= limit else 2
    needed = longest * strength.key_pressure(torque, key, longest, count) / limit
    return count, key.length_for(min(max(needed, key.bore), longest))
