"""The parts that the layouts share, each with its body and what to make or order it by."""

from collections.abc import Sequence
from dataclasses import replace
from math import degrees, pi

from clutchcalc.physics.assembly import strength
from clutchcalc.physics.assembly.layout import RESERVE, Brief, Layout, Plate
from clutchcalc.physics.assembly.parts import (
    BRONZE_DENSITY,
    GROOVE_ANGLE,
    KEY_ANGLES,
    Control,
    Making,
    Part,
    Thread,
    around,
)
from clutchcalc.physics.assembly.shapes import (
    Ball,
    Bar,
    Feature,
    Flutes,
    Helix,
    Holes,
    Place,
    Point,
    Race,
    Slot,
    Turned,
    ring,
)
from clutchcalc.physics.assembly.springs import Coils, Discs
from clutchcalc.physics.assembly.standards import (
    MM,
    THIN_WASHER,
    TONGUE_CLEARANCE,
    Sleeve,
    in_mm,
    inch_fraction,
    round_up,
)
from clutchcalc.physics.elements.standard_sizes import ball_size, disc_name

CASE_HARDENED, THROUGH_HARDENED = "16MnCr5, case-hardened", "100Cr6, hardened"
DISC_STEEL = "Spring steel, such as 51CrV4"
TRUE_RUNNING = 0.02 * MM
Step = tuple[float, float, float]
"""A cylinder: its radius, from z, to z."""


def corners(*steps: Step) -> list[Point]:
    """The corners along cylinders that follow one another. Equal neighbours are joined."""
    found: list[Point] = []
    for radius, start, end in steps:
        if abs(end - start) < 1e-9:
            continue
        if found and abs(found[-1][0] - radius) < 1e-9:
            found[-1] = (radius, end)
        else:
            found += [(radius, start), (radius, end)]
    return found


def hardness(brief: Brief) -> str:
    return f"{brief.hardness_hrc:g} to {brief.hardness_hrc + 3:g} HRC"


def case_of(brief: Brief) -> str:
    """It is twice as deep as the contact's radius at 4200 MPa, which is 6 % of the ball's diameter (our rule)."""
    return f"{hardness(brief)}, {in_mm(round_up(max(0.06 * brief.ball_diameter, 0.6 * MM), 0.1 * MM))} deep"


def pitch_note(what: str, angles: Sequence[float], error: float) -> str:
    if max(abs(angle - even) for angle, even in zip(angles, around(len(angles)), strict=True)) > 1e-9:
        listed = ", ".join(f"{round(degrees(angle), 3):g}°" for angle in angles)
        places = f"The {what} are unequally spaced, at {listed}, anticlockwise from the top of the end view."
    else:
        places = f"The {what} are equally spaced, {round(360 / len(angles), 3):g}° apart."
    if not error:
        return f"{places} The rating assumes no pitch error: match the seats to the cage by lapping."
    return f"{places} Pitch tolerance: each within ±{in_mm(error)} of its true place, along and across the circle."


def groove(sleeve: Sleeve, surface: float, start: float, end: float) -> Slot:
    return Slot("groove", GROOVE_ANGLE, sleeve.groove_width, surface, sleeve.groove_floor, start, end, "H11")


def outer_thread(sleeve: Sleeve, start: float, end: float) -> Thread:
    return Thread(f"{sleeve.thread}-6g", sleeve.diameter, sleeve.root_diameter, start, end)


def hub_part(
    layout: Layout,
    *features: Feature,
    journal_fit: str = "f7",
    left: Sequence[Step] = (),
    right: Sequence[Step] = (),
    notes: Sequence[str] = (),
    flutes: Flutes | None = None,
) -> Part:
    """`left` and `right` are the cylinders from the hub's left end to the cage, and from there to the guide's end."""
    brief, hub, cage, journal, side = layout.brief, layout.hub, layout.cage, layout.journal, layout.side
    key, guide, thread = brief.key, side.guide_diameter / 2, side.thread.diameter / 2
    outside = corners(
        *(left or [(journal.diameter / 2, hub.start, cage.start)]),
        (cage.diameter / 2, cage.start, cage.end),
        *(right or [(guide, cage.end, hub.guide_end)]),
        (thread, hub.guide_end, hub.thread_end),
        (hub.clamp.bore / 2 if hub.clamp else thread, hub.thread_end, hub.end),
    )
    grooves = [groove(side.thread, thread, cage.end, hub.thread_end)]
    if guide > thread + 1e-9:
        grooves = [groove(side.thread, guide, cage.end, hub.guide_end), replace(grooves[0], start=hub.guide_end)]
    keyway = Slot(
        "keyway", 0.0, key.width, key.bore / 2, key.keyway_floor, hub.start, hub.end, "JS9", key.depth_tolerance
    )
    keyways = (replace(keyway, angle=angle) for angle in KEY_ANGLES[: hub.key_count])
    holes = flutes or Holes(brief.seats.radius, brief.ball_angles, cage.hole_diameter, cage.start, cage.end, "H8")
    what, holder = ("grooves", "shoulder") if flutes else ("holes", "cage")
    body = Turned(
        ((key.bore / 2, hub.start), *outside, (key.bore / 2, hub.end)), (holes, *keyways, *grooves, *features)
    )
    making = Making(
        notes=(
            f"Case-harden the {what} for the balls, the journal and the Ø{in_mm(2 * guide)} guide to {case_of(brief)}. "
            f"Keep the threads and the bore soft. Finish the {what} and the journal to Ra 0.8 µm.",
            # The rating takes the cage as exact, so it is held closer than the seats.
            pitch_note(what, brief.ball_angles, brief.pitch_error / (1 if flutes else 2)),
            f"The groove on the right runs up to the {holder}, where its end may be round.",
            *notes,
            "Thread lengths are of full thread. Chamfer their ends by one pitch at 45°. Inner corners have radii of "
            "0.3 mm at most.",
        ),
        fits=(
            (key.bore, "H7"),
            (journal.diameter, journal_fit),
            (2 * guide, "h9"),
            *([(hub.clamp.bore, "h8")] if hub.clamp else []),
        ),
        close_lengths=((cage.start, cage.end, 0.05 * MM),),
        threads=(
            outer_thread(journal, hub.start, hub.journal_start),
            outer_thread(side.thread, hub.thread_end, hub.thread_start),
        ),
        controls=(
            Control("runout", (journal.diameter / 2, hub.journal_start + 2 * MM), TRUE_RUNNING),
            Control(
                "runout",
                ((cage.diameter / 2 + guide) / 2 if flutes else cage.diameter / 2 - MM, cage.end),
                TRUE_RUNNING,
            ),
            Control("runout", (guide, max(hub.guide_end - MM, cage.end)), TRUE_RUNNING),
        ),
    )
    return Part("Hub", body, material=CASE_HARDENED, making=making)


def flange_part(layout: Layout, slip: float, inside: Sequence[Point] = (), housing: str = "") -> Part:
    """`inside` are the corners from the flange's bore to the spigot's. `housing` is the fit of a bearing in that."""
    brief, flange, seats = layout.brief, layout.flange, layout.flange.seats
    back, face, spigot_end = flange.back, flange.face, flange.back - flange.spigot_length
    inner, outer = seats.radius - seats.band_width / 2, seats.radius + seats.band_width / 2
    band = [(outer, face), (outer, seats.top), (inner, seats.top), (inner, face)] if seats.kind == "straight" else []
    outline = (
        *(inside or [(flange.bore / 2, back), (flange.spigot_bore / 2, back)]),
        (flange.spigot_bore / 2, spigot_end),
        (flange.spigot_diameter / 2, spigot_end),
        (flange.spigot_diameter / 2, back),
        (flange.diameter / 2, back),
        (flange.diameter / 2, face),
        *band,
        (flange.bore / 2, face),
    )
    bolts = around(flange.bolt_count)
    holes = Holes(flange.bolt_circle / 2, bolts, flange.bolt.tap_drill, back, face, thread=flange.bolt)
    edge = (
        f"Round their outer edges to R{in_mm(seats.edge_radius)}." if seats.edge_radius else "Leave their edges sharp."
    )
    notes = [
        f"Case-harden the seats and their face to {case_of(brief)} after finishing. Keep the tapped holes soft.",
        f"Finish the seats and their face to Ra 0.4 µm after hardening. {edge} Their sizes are to the sharp corners.",
        pitch_note("seats", seats.angles, brief.pitch_error),
    ]
    if seats.kind == "grooved":
        notes.append(
            f"Cut the groove, R{in_mm(seats.groove_radius)} and {in_mm(seats.groove_depth)} deep, with a ball-nosed "
            f"tool of Ø{in_mm(2 * seats.groove_radius)} whose centre follows the chain line of the detail, on the ball "
            f"circle. That tool cannot reach the root. Finish each seat's lower flanks, root and shoulders with one "
            f"of Ø{in_mm(2 * seats.root_radius)}, in passes along the STEP model."
        )
    thrust_face = flange.spigot_bore / 2 - MM, back + flange.recess
    making = Making(
        notes=(*notes, "Grind the face on which the bearing lies to Ra 0.8 µm. The seats run true within 0.01 mm."),
        fits=((flange.spigot_bore, housing) if housing else (flange.bore, "H7"), (flange.spigot_diameter, "h7")),
        controls=(
            Control("runout", thrust_face, TRUE_RUNNING / 2),
            Control("runout", (flange.spigot_diameter / 2, (spigot_end + back) / 2), TRUE_RUNNING),
            Control("runout", (flange.diameter / 2 - MM / 2, back), TRUE_RUNNING),
        ),
    )
    body = Turned(outline, (holes, seats))
    return Part("Flange", body, (Place(-slip),), "flange", material=CASE_HARDENED, making=making)


def bush_part(layout: Layout, slip: float) -> Part:
    bore, diameter, start, end = layout.journal.diameter, layout.flange.bore, layout.bush_start, layout.flange.face
    making = Making(
        notes=(
            "Press the bush into the flange, flush with the face on the seats' side.",
            "Finish the bore after pressing, to Ra 0.8 µm and true to the flange's spigot within 0.02 mm.",
        ),
        fits=((bore, "H7"), (diameter, "r6")),
        close_lengths=((start, end, 0.1 * MM),),
        controls=(Control("runout", (diameter / 2, (start + end) / 2), TRUE_RUNNING),),
    )
    body = ring(bore, diameter, start, end)
    return Part("Bush", body, (Place(-slip),), "flange", 0.0, BRONZE_DENSITY, "CuSn12 bronze", making=making)


def tongue(layout: Layout, plate: Plate, start: float, end: float) -> Slot:
    """It runs in the hub's groove, and makes its plate turn with the hub."""
    thread, bore = layout.side.thread, plate.annulus.inner_diameter / 2
    width, floor = thread.groove_width - TONGUE_CLEARANCE, thread.groove_floor + TONGUE_CLEARANCE
    return Slot("tongue", GROOVE_ANGLE, width, bore, floor, start, end, "h11")


def race_of(brief: Brief, bottom: float) -> list[Race]:
    seats = brief.seats
    return [Race(seats.radius, bottom, seats.groove_radius, seats.groove_depth)] if seats.kind == "grooved" else []


def ground_plate(layout: Layout, name: str, body: Turned, *notes: str) -> Part:
    """A hardened ring that slides on the hub."""
    (radii, places), races = zip(*body.outline, strict=True), [item for item in body.features if isinstance(item, Race)]
    making = Making(
        notes=(
            f"Harden and temper to {hardness(layout.brief)}. Grind both faces to Ra 0.4 µm, flat within 0.01 mm.",
            *(
                f"Grind the groove, or cut it in one pass round its circle with a ball-nosed tool of "
                f"Ø{in_mm(2 * race.groove_radius)}, to Ra 0.4 µm and true to the bore within 0.02 mm."
                for race in races
            ),
            "Cut the bore and its tongue by wire or with a small end mill. Radii at the tongue's root are at most "
            "0.1 mm unless the edges of the hub's groove are chamfered. The part must slide freely on the hub.",
            *notes,
        ),
        fits=((2 * min(radii), "H9"),),
        datum="left face",
        controls=(Control("parallelism", (max(radii) - MM / 2, max(places)), 0.01 * MM),),
    )
    return Part(name, body, material=THROUGH_HARDENED, making=making)


def pocketed(
    layout: Layout, plate: Plate, start: float, setback: float, *features: Feature, lip: float = 0.0
) -> Turned:
    """A plate from z = `start`, with its pockets on the right. A `lip` adds to its left face."""
    side, springs, end = layout.side, layout.brief.springs, start + plate.thickness
    inner, outer, floor = plate.annulus.inner_diameter / 2, plate.annulus.outer_diameter / 2, start + plate.web
    if isinstance(springs, Coils) and springs.count == 1:
        inside = corners((inner, start - lip, floor), (side.pocket_diameter / 2, floor, end))
        return Turned(
            (*inside, (outer, end), (outer, start - lip)), (tongue(layout, plate, start + setback, floor), *features)
        )
    if isinstance(springs, Coils):
        pockets = Holes(side.spring_circle / 2, around(springs.count), side.pocket_diameter, floor, end, blind=True)
        features = (pockets, *features)
    return ring(2 * inner, 2 * outer, start - lip, end, tongue(layout, plate, start + setback, end), *features)


def thrust_ring(layout: Layout, lift: float) -> Part:
    brief, side, start = layout.brief, layout.side, layout.brief.ball_diameter / 2 + lift
    body = pocketed(layout, side.ring, start, side.tongue_setback, *race_of(brief, start), lip=brief.seats.groove_depth)
    note = "The balls run on the left face, from which the tongue is set back."
    return replace(ground_plate(layout, "Thrust ring", body, note), lifted=1)


def spring_plate(layout: Layout) -> Part:
    """It is drawn like the thrust ring, and put on the other way round."""
    plate = layout.side.plate
    note = "Break the bore's edges by 0.05 mm at most: a disc may bear beside them."
    if plate.pocket_depth:
        note = "The springs' seats are equally deep within 0.05 mm."
    part = ground_plate(layout, "Spring plate", pocketed(layout, plate, 0.0, 0.0), note)
    return replace(part, places=(Place(0.0, layout.plate_start(layout.brief.preload) + plate.thickness, flipped=True),))


def ball_part(brief: Brief, lift: float) -> Part:
    order = f"Ø{ball_size(round(brief.ball_diameter / MM, 6))}, ISO 3290 grade G20, all of one gauge"
    body, places = Ball(brief.seats.radius, lift, brief.ball_diameter / 2), tuple(map(Place, brief.ball_angles))
    return Part("Ball", body, places, lifted=1, material=THROUGH_HARDENED, order=order)


def spring_part(layout: Layout, lift: float) -> Part:
    """`lift` is that of the ring on which the springs bear."""
    brief, side, springs = layout.brief, layout.side, layout.brief.springs
    start = brief.ball_diameter / 2 + side.latch_length + lift + side.ring.web
    end = layout.plate_start(brief.preload) + side.plate.pocket_depth
    if isinstance(springs, Discs):
        return disc_part(springs, start, end, side.inner_edge_first)
    return coil_part(springs, side.spring_circle, start, end)


def coil_part(coils: Coils, circle: float, start: float, end: float) -> Part:
    coil = coils.coil
    wire, turns = float(coil.wire_diameter), float(coil.solid_length / coil.wire_diameter) - 1
    helix = Helix(circle / 2, float(coil.mean_diameter), wire, turns, start, end)
    order = (
        f"Wire {in_mm(wire)}, Ø{in_mm(coils.outer_diameter)}, {in_mm(coils.free_length)} long, "
        f"{coil.active_coils:.4g} active coils"
    )
    places = tuple(map(Place, around(coils.count)))
    return Part("Helical spring", helix, places, lifted=1 / 3, material=coils.material, order=order)


def disc_part(discs: Discs, start: float, end: float, inner_edge_first: bool) -> Part:
    stack = discs.stack
    inner, outer, thickness = float(stack.inner_diameter) / 2, float(stack.outer_diameter) / 2, float(stack.thickness)
    pack = (end - start) / stack.series
    cone = pack - stack.parallel * thickness
    places = tuple(
        Place(0.0, start + (index + 1) * pack - nested * thickness, flipped=True)
        if (index + inner_edge_first) % 2
        else Place(0.0, start + index * pack + nested * thickness)
        for index in range(stack.series)
        for nested in range(stack.parallel)
    )
    disc = Turned(((outer, 0.0), (outer, thickness), (inner, cone + thickness), (inner, cone)))
    sizes = stack.outer_diameter, stack.inner_diameter, stack.thickness
    name = disc_name(*(size / MM for size in (*sizes, stack.cone_height))) or "Made to order"
    order = f"{name}, {in_mm(*sizes)}, {in_mm(stack.thickness + stack.cone_height)} high"
    return Part("Disc spring", disc, places, lifted=1 / 3, material=DISC_STEEL, order=order)


def spanner_slots(sleeve: Sleeve, start: float, end: float) -> list[Slot]:
    outer = sleeve.nut_diameter / 2
    return [
        Slot("groove", angle + pi / 4, sleeve.nut_slot_width, outer, outer - sleeve.nut_slot_depth, start, end)
        for angle in around(4)
    ]


def needed_rating(load: float, rating: float) -> str:
    """The least static rating to order a bearing by: enough for the parts' reserve, if this size has that."""
    needed = max(min(strength.BEARING_SAFETY * RESERVE * load, rating), strength.BEARING_SAFETY * load)
    return f"static rating {round_up(needed, 1000):.0f} N or more"


def needle_bearing(layout: Layout, backing_name: str, backing_series: str) -> list[Part]:
    """With its two washers. The needles and their cage count as one solid ring."""
    journal, back = layout.journal, layout.flange.back
    needles, code = back - THIN_WASHER - journal.needle_diameter, journal.bearing_code
    sizes, rating = (journal.diameter, journal.bearing_diameter), journal.bearing_rating
    order = f"AXK {code}, {needed_rating(layout.brief.loads.spring_force, rating)}"
    parts = [
        Part("Thin bearing washer", ring(*sizes, back - THIN_WASHER, back), half="flange", order=f"AS {code}"),
        Part(
            "Needle thrust bearing", ring(*sizes, needles, back - THIN_WASHER), half="flange", order=order, crossed=True
        ),
        Part(
            backing_name, ring(*sizes, needles - journal.backing_thickness, needles), order=f"{backing_series} {code}"
        ),
    ]
    return [replace(part, material="Bearing steel") for part in parts]


def mounting_parts(layout: Layout, slip: float) -> list[Part]:
    """The keys or the clamp, and any adaptor."""
    key, hub = layout.brief.key, layout.hub
    if clamp := hub.clamp:
        order = (
            f"Bore {in_mm(clamp.bore)}, at most Ø{in_mm(clamp.diameter, clamp.width)}, rated for "
            f"{max(min(RESERVE * layout.brief.loads.on_key, clamp.torque), layout.brief.loads.on_key):.0f} N·m or more "
            f"on a shaft of {in_mm(key.bore)}"
        )
        part = Part("Shrink disc", ring(clamp.bore, clamp.diameter, hub.end - clamp.width, hub.end), order=order)
    else:
        order = f"DIN 6885-1 form B, {in_mm(key.width, key.height, hub.key_length)}"
        if key.standard == "inch":
            order = f"ANSI B17.1, {inch_fraction(key.width)} in square, {inch_fraction(hub.key_length)} in long"
        bar = Bar(key.bottom, key.height, key.width, hub.key_start, hub.key_start + hub.key_length)
        part = Part("Key", bar, tuple(map(Place, KEY_ANGLES[: hub.key_count])), material="C45, cold-drawn", order=order)
    return [part, _adaptor(layout, slip)] if layout.brief.adaptor else [part]


def _adaptor(layout: Layout, slip: float) -> Part:
    """A cup over the hub's end and its end washer, with a stub like the shaft, on which any flexible coupling fits."""
    flange, key = layout.flange, layout.brief.key
    spigot, inside, spigot_end = flange.spigot_diameter / 2, flange.spigot_bore / 2, flange.spigot_length + MM / 2
    plate = spigot_end + max(3 * MM, round_up(flange.bolt.diameter / 2))
    floor = max(round_up(flange.back - layout.hub.start + 0.4 * key.bore + 2 * MM), plate)
    root = floor + round_up(max(0.25 * key.bore, 4 * MM))
    end = root + key.length_for(strength.KEY_BEARING_LENGTH * key.bore) + 2 * MM
    outline = (
        (0.0, floor),
        *corners((inside, floor, spigot_end), (spigot, spigot_end, 0.0)),
        *corners((flange.diameter / 2, 0.0, plate), (spigot + MM / 2, plate, root), (key.bore / 2, root, end)),
        (0.0, end),
    )
    holes = Holes(
        flange.bolt_circle / 2, around(flange.bolt_count), round_up(1.1 * flange.bolt.diameter, MM / 2), 0.0, plate
    )
    keyways = (
        Slot("groove", angle, key.width, key.bore / 2, key.bottom, root + 2 * MM, end, "N9")
        for angle in KEY_ANGLES[: layout.hub.key_count or 2]
    )
    making = Making(
        notes=(
            f"The keyway is {in_mm(end - root - 2 * MM)} long, with a round end. Round the stub's root to R1 mm.",
            "Fit a flexible coupling to the stub. The clutch itself takes no misalignment.",
        ),
        fits=((2 * spigot, "H7"), (key.bore, "k6")),
        controls=(Control("runout", (key.bore / 2, (root + end) / 2), TRUE_RUNNING),),
    )
    body, place = Turned(outline, (holes, *keyways)), Place(-slip, flange.back, flipped=True)
    return Part("Coupling adaptor", body, (place,), "flange", material="42CrMo4, quenched and tempered", making=making)


FILLING = "Stand the hub on its left end. Put the balls {Ball} into the cage, and turn the flange until they all drop."
PRESSING = "Press the bush {Bush} into the flange {Flange}. Grease the seats, the balls, the bearings and the springs."


def springs_in_words(layout: Layout) -> str:
    discs = isinstance(layout.brief.springs, Discs)
    plate = ", the spring plate {Spring plate}" if layout.side.plate.web else ""
    return ("the springs {Disc spring}" if discs else "the springs {Helical spring}") + plate


def gap_in_words(layout: Layout) -> str:
    return f"a feeler gauge shows {in_mm(layout.cage.gap)} between the cage and the top of the flange's track"
