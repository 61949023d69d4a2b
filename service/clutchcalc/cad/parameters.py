"""The sizes of an assembly as parameter files, which drive a model of your own in SolidWorks or Fusion."""

import csv
import io
from math import degrees
from typing import NamedTuple

from clutchcalc.cad.units import Units
from clutchcalc.physics.assembly.layout import Layout
from clutchcalc.physics.assembly.springs import Discs


class Parameter(NamedTuple):
    name: str
    value: str
    unit: str
    comment: str


def parameters_of(layout: Layout, units: Units) -> list[Parameter]:
    def text(value: float) -> str:
        return f"{value:z.6f}".rstrip("0").rstrip(".")

    lengths, angles, counts = _sizes(layout)
    lengths, angles, counts = (
        [row for row in rows if not row[0].startswith(layout.lacks)] for rows in (lengths, angles, counts)
    )
    return [
        *(Parameter(name, text(size / units.metres), units.symbol, comment) for name, size, comment in lengths),
        *(Parameter(name, text(degrees(angle)), "deg", comment) for name, angle, comment in angles),
        *(Parameter(name, text(count), "", comment) for name, count, comment in counts),
    ]


def for_solidworks(parameters: list[Parameter]) -> bytes:
    """Global variables, for Tools > Equations > Import."""
    return "".join(f'"{item.name}"= {item.value}{item.unit}\r\n' for item in parameters).encode("ascii")


def for_fusion(parameters: list[Parameter]) -> bytes:
    """User parameters, for Modify > Change Parameters > Import."""
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(["Name", "Unit", "Expression", "Value", "Comments", "Favorite"])
    for name, value, unit, comment in parameters:
        writer.writerow([name, unit, f"{value} {unit}".rstrip(), value, comment, "false"])
    return out.getvalue().encode()


_Rows = list[tuple[str, float, str]]


def _sizes(layout: Layout) -> tuple[_Rows, _Rows, _Rows]:
    """The lengths in m, the angles in rad, and the counts."""
    brief, hub, cage, flange, side = layout.brief, layout.hub, layout.cage, layout.flange, layout.side
    key, seats, journal, thread, springs = brief.key, flange.seats, layout.journal, side.thread, brief.springs
    lengths: _Rows = [
        ("bore_diameter", key.bore, "Bore of the hub"),
        ("key_width", key.width, "Width of the key and the keyway"),
        ("key_height", key.height, "Height of the key"),
        ("key_length", hub.key_length, "Length of the key"),
        ("keyway_floor", key.keyway_floor, "From the axis to the floor of the keyway"),
        ("hub_length", layout.length, "Length of the hub"),
        ("journal_diameter", journal.diameter, "Journal and thread on the side of the flange"),
        ("journal_length", cage.start - hub.start, "From the left end of the hub to the cage"),
        ("journal_thread_pitch", journal.pitch, "Thread of the bearing nut"),
        ("journal_thread_length", hub.journal_start - hub.start, "Thread of the bearing nut"),
        ("journal_groove_width", journal.groove_width, "Groove for the tab washer"),
        ("journal_groove_floor", journal.groove_floor, "From the axis to the floor of that groove"),
        ("guide_diameter", side.guide_diameter, "Hub under the thrust ring and the springs"),
        ("guide_length", hub.guide_end - cage.end, "From the cage to the end of the guide"),
        ("thread_diameter", thread.diameter, "Thread of the adjusting nut"),
        ("thread_pitch", thread.pitch, "Thread of the adjusting nut"),
        ("thread_length", hub.end - hub.thread_start, "Thread of the adjusting nut"),
        ("groove_width", thread.groove_width, "Groove for the tongues and the tab washer"),
        ("groove_floor", thread.groove_floor, "From the axis to the floor of that groove"),
        ("cage_diameter", cage.diameter, "Outside of the cage"),
        ("cage_thickness", cage.end - cage.start, "Thickness of the cage"),
        ("cage_hole_diameter", cage.hole_diameter, "Hole for one ball"),
        ("cage_gap", cage.gap, "From the top of the track to the cage"),
        ("ball_circle_diameter", brief.ball_circle, "Circle through the centres of the balls"),
        ("ball_diameter", brief.ball_diameter, "One ball"),
        ("ball_lift", brief.lift, "Greatest lift of the balls and the thrust ring"),
        ("seat_depth", seats.top - seats.floor, "From the top of the track to its floor"),
        ("flange_diameter", flange.diameter, "Outside of the flange"),
        ("flange_bore", flange.bore, "Bore of the flange and outside of the bush"),
        ("flange_thickness", flange.face - flange.back, "Without the spigot and the band"),
        ("bush_length", flange.face - layout.bush_start, "Length of the bush"),
        ("spigot_diameter", flange.spigot_diameter, "Centres the sprocket or the coupling"),
        ("spigot_bore", flange.spigot_bore, "Clears the thrust bearing"),
        ("spigot_length", flange.spigot_length, "Length of the spigot"),
        ("bolt_circle_diameter", flange.bolt_circle, "Circle of the tapped holes"),
        ("bolt_diameter", flange.bolt.diameter, "Coarse ISO thread"),
        ("spring_free_length", springs.free_length, "One spring or the whole stack"),
        ("spring_preload", brief.preload, "Deflection with the balls seated"),
    ]
    angles: _Rows = [(f"ball_angle_{n}", angle, "From the first key") for n, angle in enumerate(brief.ball_angles, 1)]
    counts: _Rows = [
        ("ball_count", len(brief.ball_angles), "Balls"),
        ("seat_count", len(seats.angles), "Seats"),
        ("bolt_count", flange.bolt_count, "Tapped holes in the flange"),
        ("key_count", hub.key_count, "Keys 120 degrees apart"),
    ]
    for name, plate in (("ring", side.ring), ("plate", side.plate)):
        part = "Thrust ring" if name == "ring" else "Spring plate"
        lengths += [
            (f"{name}_diameter", plate.annulus.outer_diameter, part),
            (f"{name}_bore", plate.annulus.inner_diameter, part),
            (f"{name}_thickness", plate.thickness, part),
        ]
        lengths += [(f"{name}_pocket_depth", plate.pocket_depth, part)] * bool(plate.pocket_depth)
    if seats.kind != "round":
        lengths.append(("band_width", seats.band_width, "Raised band that carries the track"))
        lengths.append(("band_height", seats.top - flange.face, "Raised band that carries the track"))
    if seats.kind == "grooved":
        lengths.append(("race_radius", seats.groove_radius, "Of the groove in the track and the thrust ring"))
        lengths.append(("race_depth", seats.groove_depth, "Of the groove in the track and the thrust ring"))
    if seats.kind != "ruled":
        lengths.append(("seat_width", 2 * seats.corners[-1][0], "Across the sharp corners of a seat"))
        lengths += [("seat_edge_radius", seats.edge_radius, "Rounds the edge of a seat")] * bool(seats.edge_radius)
        angles.append(("seat_flank_angle", seats.flank_angle, "Between the flank and the face"))
    if isinstance(springs, Discs):
        stack = springs.stack
        lengths += [
            ("disc_outer_diameter", stack.outer_diameter, "Disc spring"),
            ("disc_inner_diameter", stack.inner_diameter, "Disc spring"),
            ("disc_thickness", stack.thickness, "Disc spring"),
            ("disc_cone_height", stack.cone_height, "Free height less the thickness"),
        ]
        counts += [("disc_packs", stack.series, "Packs in series"), ("discs_in_pack", stack.parallel, "Nested discs")]
    else:
        lengths += [
            ("spring_outer_diameter", springs.outer_diameter, "Helical spring"),
            ("spring_wire_diameter", springs.coil.wire_diameter, "Helical spring"),
            ("pocket_diameter", side.pocket_diameter, "Pocket for one spring"),
        ]
        lengths += [("spring_circle_diameter", side.spring_circle, "Circle of the pockets")] * bool(side.spring_circle)
        counts += [
            ("spring_count", springs.count, "Springs"),
            ("active_coils", springs.coil.active_coils, "One spring"),
        ]
    return lengths, angles, counts
