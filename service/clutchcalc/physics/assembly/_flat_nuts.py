"""Flat nuts, which are made as thin as their load allows, and the springs' side of a hub that has one."""

from dataclasses import replace

from clutchcalc.physics.assembly import _pieces as pieces
from clutchcalc.physics.assembly import _sizing as sizing
from clutchcalc.physics.assembly import fit, strength
from clutchcalc.physics.assembly.layout import DISHING, Brief, Layout, Plate, SpringSide
from clutchcalc.physics.assembly.parts import Control, Making, Part, Thread
from clutchcalc.physics.assembly.shapes import Radial, Turned
from clutchcalc.physics.assembly.springs import Discs
from clutchcalc.physics.assembly.standards import MM, SET_SCREWS, SLEEVES, Bolt, Sleeve, in_mm, round_down, round_up
from clutchcalc.physics.assembly.strength import Annulus, Loads


def _set_screw(diameter: float) -> Bolt:
    return SET_SCREWS[min(int(diameter / (36 * MM)), len(SET_SCREWS) - 1)]


def least_diameter(thread: float) -> float:
    """Of a nut that has room for its set screw."""
    return round_up(thread + 4 * _set_screw(thread).diameter)


def annulus_of(sleeve: Sleeve) -> Annulus:
    """A nut is taken to be pressed in the middle of its face."""
    return Annulus(sleeve.diameter, sleeve.nut_diameter, (sleeve.nut_diameter - sleeve.diameter) / 4)


def with_flat_nut(sleeve: Sleeve, nut_diameter: float, loads: Loads) -> Sleeve:
    """The sleeve with a fine thread, and a nut of four pitches at least."""
    pitch = min(sleeve.pitch, (1.5 if sleeve.diameter < 101 * MM else 2) * MM)
    sleeve = replace(sleeve, pitch=pitch, nut_diameter=nut_diameter, nut_width=1.0, washer_thickness=0.0)
    widths = (
        4 * pitch,
        _set_screw(sleeve.diameter).diameter + 2 * MM,
        strength.thread_shear(loads.spring_force, sleeve) / strength.THREAD_SHEAR_LIMIT,
        annulus_of(sleeve).thickness_for(loads.spring_force, DISHING),
    )
    return replace(sleeve, nut_width=round_up(max(widths), 0.5 * MM))


def spring_side(brief: Brief, journal: Sleeve, loads: Loads) -> SpringSide:
    """Discs are guided by the thread's own diameter, and the last bears straight on the nut with its inner edge."""
    springs = brief.springs
    guide = journal.diameter
    if isinstance(springs, Discs):
        guide = round_down(fit.disc_guide(float(springs.stack.inner_diameter)))
    nearest = next(sleeve for sleeve in reversed(SLEEVES) if sleeve.diameter <= guide + 1e-9)
    thread = with_flat_nut(replace(nearest, diameter=guide), least_diameter(guide), loads)
    if not isinstance(springs, Discs):
        return sizing.coil_side(brief, springs, thread, loads)
    inner_edge_first = springs.stack.series % 2 == 0
    edge = float(springs.stack.inner_diameter if inner_edge_first else springs.stack.outer_diameter)
    outer = max(edge + 2 * MM, brief.ball_circle + brief.seats.band_width)
    ring = sizing.ring_of(brief, guide, outer, edge / 2, loads, sizing.room_for_tongue(brief, guide, thread, loads))
    return SpringSide(thread, guide, ring, Plate(annulus_of(thread), 0.0), inner_edge_first=inner_edge_first)


def plates_of(layout: Layout) -> list[tuple[Annulus, float]]:
    """As `Layout.plates`, for what stands behind the springs, and the bearing nut."""
    plate = layout.side.plate
    nuts = [(annulus_of(sleeve), sleeve.nut_width) for sleeve in (layout.journal, layout.side.thread)]
    return [*nuts, (plate.annulus, plate.web)] if plate.web else nuts


def nut_parts(role: str, sleeve: Sleeve, face: float, outwards: int, nose: tuple[float, float] = (0, 0)) -> list[Part]:
    """A nut and its set screw, from z = `face` outwards. A `nose`, its diameter and length, stands before its body."""
    inner, outer, screw = sleeve.diameter / 2, sleeve.nut_diameter / 2, _set_screw(sleeve.diameter)
    near = face + outwards * nose[1]
    far = near + outwards * sleeve.nut_width
    (start, end), hole = sorted((near, far)), Radial((near + far) / 2, screw, inner, outer)
    outline = (inner, face), *pieces.corners((nose[0] / 2, face, near), (outer, near, far)), (inner, far)
    making = Making(
        notes=(
            "Nitride, or harden the face that bears the load to 50 HRC or more. Finish that face to Ra 0.8 µm, in one "
            "setting with the thread.",
            "Break the thread's edge on that face by 0.3 mm at most. The slots take a hook spanner.",
        ),
        threads=(Thread(f"{sleeve.thread}-6H", sleeve.diameter, sleeve.diameter + 1.08 * sleeve.pitch, face, far),),
        controls=(Control("runout", ((nose[0] or sleeve.nut_diameter) / 2 - MM / 2, face), pieces.TRUE_RUNNING),),
    )
    body = Turned(outline, (hole, *pieces.spanner_slots(sleeve, start, end)))
    length = max(size * MM for size in (3, 4, 5, 6, 8, 10, 12) if size * MM < outer - inner - 0.4 * MM)
    order = f"{screw.thread}, {in_mm(length)} long, with a brass tip"
    return [
        Part(f"{role} nut", body, material="42CrMo4, quenched and tempered", making=making),
        Part(f"{role} nut's set screw", replace(hole, outer=inner + length), order=order),
    ]


def behind_springs(layout: Layout) -> list[Part]:
    """The adjusting nut, and the plate that helical springs need."""
    side = layout.side
    nut = nut_parts("Adjusting", side.thread, layout.plate_start(layout.brief.preload) + side.plate.thickness, 1)
    return [pieces.spring_plate(layout), *nut] if side.plate.web else nut
