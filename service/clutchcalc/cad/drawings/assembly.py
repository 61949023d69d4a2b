"""The assembly's section with its numbered parts, and the sheet of the springs and the setting."""

from collections.abc import Iterator
from dataclasses import replace

from clutchcalc.cad.drawings import frame
from clutchcalc.cad.drawings.sheet import Arc, Item, Line, Point, Sheet, Text, dot, width_of
from clutchcalc.cad.drawings.views import ROW, Size, View, across, scale_for
from clutchcalc.cad.sections import Section, balloons, section_of
from clutchcalc.cad.units import Units
from clutchcalc.calculations.clutch_assembly._mounting import Built
from clutchcalc.calculations.clutch_assembly.models import AssemblyPart, ClutchAssemblyResult, WholeClutchResult
from clutchcalc.calculations.core.units import MM
from clutchcalc.calculations.core.us_units import UsProse
from clutchcalc.calculations.core.wording import in_sentence, label, listed
from clutchcalc.physics.assembly.layout import Layout
from clutchcalc.physics.assembly.parts import Part

_AXIS, _MIDDLE = 160.0, 128.0
_BALLOON = 4.0


def assembly_sheet(assembly: Built, result: WholeClutchResult, units: Units, number: str = "") -> Sheet:
    """`number` is the clutch's, from which those of its parts follow."""
    layout, hub = assembly.layout, assembly.layout.hub
    radius, bore, flange = layout.outer_diameter / 2, layout.brief.key.bore, layout.flange
    sections = [section_of(part) for part in assembly.parts]
    start = min(z for section in sections for loop in section.loops for z, _ in loop)
    scale = scale_for((2 * radius, 200), (hub.end - start, 165))
    view = View((_MIDDLE - scale * (start + hub.end) / 2 / MM, _AXIS), scale)
    sheet = Sheet("Assembly", scale)
    for index, (part, section) in enumerate(zip(assembly.parts, sections, strict=True)):
        sheet.extend(_cut(view, part, section, index))
    sheet.extend(_hub_lines(view, layout, start))

    spread, middle = max(view.size(hub.end - start), 90) / 2, (start + hub.end) / 2
    reach = spread * MM / scale
    for item, point, end in balloons(sections, middle - reach, middle + reach, radius + 9 * MM / scale):
        sheet.extend(_balloon(view.at(point), view.at(end), item))
    diameters = [
        across(hub.start, bore, units.diameter(bore, "H7")),
        across(
            flange.back - flange.spigot_length, flange.spigot_diameter, units.diameter(flange.spigot_diameter, "h7")
        ),
        across(flange.back, flange.bolt_circle, units.diameter(flange.bolt_circle)),
        across(flange.back, flange.diameter, units.diameter(flange.diameter)),
    ]
    sheet.extend(view.dimensions(diameters, _MIDDLE - spread - 9, -ROW, upright=True))
    if view.size(bore / 2) >= 9:  # The length stands in the bore, clear of the balloons' leaders.
        length = Size((hub.start, -bore / 2), (hub.end, -bore / 2), units.size(layout.length))
        sheet.extend(view.dimensions([length], _AXIS - view.size(bore / 4) - 1.5, ROW, upright=False))
    sheet.add(
        Text(
            (_MIDDLE, frame.BOTTOM + 12),
            f"The hub is {units.length(layout.length)} long. The flange's mounting face is "
            f"{units.length(round(flange.back - hub.start, 4))} from its left end.",
            "middle",
        )
    )
    rows = [
        (str(part.item), str(part.count), f"{number}-{part.item:02d}", part.name, _to_order(part, units))
        for part in result.parts
    ]
    heading, width = ("Item", "Qty", "Part number", "Part", "Material or order"), max(width_of(rows[-1][2]) + 4, 23)
    sheet.extend(frame.table((frame.BLOCK_LEFT, frame.TOP), (10, 9, width, 44, 112 - width), [heading, *rows])[0])
    steps = _steps(assembly, result, units)
    sheet.extend(
        frame.notes("Assembly", steps, frame.BLOCK_LEFT, frame.BLOCK_TOP + 5, frame.RIGHT - frame.BLOCK_LEFT - 3)
    )
    return sheet


def _cut(view: View, part: Part, section: Section, index: int) -> Iterator[Item]:
    """Parts that follow one another are hatched in turn one way and the other, and bought ones more closely."""
    if part.crossed:
        section = replace(section, hatched=False)
        yield from (Line([view.at(loop[end]), view.at(loop[end + 2])]) for loop in section.loops for end in (0, 1))
    spacing = 1.0 if part.making is None else 2.5 if index < 2 else 1.2 + 0.3 * (index % 3)
    yield from view.cut(section, 135 if index % 2 else 45, spacing)
    if part.shows_behind:
        yield from (Line([view.at(point) for point in edge]) for edge in section.behind)


def _hub_lines(view: View, layout: Layout, start: float) -> Iterator[Item]:
    """The axis, the edges that are seen in the bore, and the roots of the threads."""
    hub, key = layout.hub, layout.brief.key
    yield view.centre_line(start, hub.end)
    for end, key_end in ((hub.start, hub.key_start), (hub.end, hub.key_start + hub.key_length)):
        yield Line(
            [view.at((end, -key.bore / 2)), view.at((end, key.bore / 2 if hub.clamp else key.keyway_floor))], "outline"
        )
        yield Line([view.at((z, key.bore / 2)) for z in (end, key_end)], "outline")
    threads = (layout.journal, (hub.start, hub.journal_start)), (layout.side.thread, (hub.thread_end, hub.thread_start))
    for sleeve, ends in threads:
        yield Line([view.at((z, sleeve.root_diameter / 2)) for z in ends])


def _to_order(part: AssemblyPart, units: Units) -> str:
    """A metric part is ordered by its metric size, so a US drawing gives both."""
    if part.source == "make":
        return f"{part.material}"
    converted = UsProse()(part.specification) if units.system == "us" else part.specification
    metric = " mm" in part.specification and converted != part.specification
    return f"{converted} ({part.specification})" if metric else converted


def _balloon(point: Point, end: Point, item: int) -> Iterator[Item]:
    centre = end[0], end[1] + (_BALLOON if end[1] > point[1] else -_BALLOON)
    yield dot(point)
    yield Line([point, end])
    yield Arc(centre, _BALLOON, "thin")
    yield Text((centre[0], centre[1] - 1.5), str(item), "middle", 3)


def _steps(assembly: Built, result: WholeClutchResult, units: Units) -> list[str]:
    layout, mounting = assembly.layout, result.mounting
    items = {part.name: f"({part.item})" for part in result.parts}
    switch = layout.switch
    return [
        *(units.prose(step.format_map(items)) for step in layout.steps()),
        f"From where the springs are just free of play, tighten the adjusting nut {result.setting.set_turns:.2f} "
        f"turns, for {units.torque(result.trip_torque_nm)}. Measure the trip torque, correct the nut, and lock it.",
        units.prose(mounting.axial_retention or ""),
        f"Fasten what the flange carries with {mounting.bolt_count} bolts "
        f"{layout.flange.bolt.thread} of class 10.9, at {units.torque(mounting.bolt_tightening_torque_nm, 2)}. They "
        "must not stand out of the flange.",
        f"A limit switch senses the rim of {units.diameter(switch.diameter)}, which moves "
        f"{units.length(round(switch.stroke, 5))} in a trip. "
        f"Run the clutch at {10 * ((mounting.max_speed_rpm or 0) // 10):.0f} rpm at most. "
        f"Lubricant: {layout.lubricant}. Guard it, and keep dirt out of it.",
        *_failures(result),
    ]


def _failures(result: WholeClutchResult) -> list[str]:
    failed = [in_sentence(label(check.name)) for check in result.checks if not check.passed]
    return [f"DO NOT MAKE THIS CLUTCH. It fails its checks of {listed(failed)}."] if failed else []


def spring_sheet(result: WholeClutchResult, units: Units) -> Sheet:
    spring, setting, sheet = result.spring, result.setting, Sheet("Springs and setting", 1.0)
    whole = "the stack" if spring.kind == "disc" else "one spring"

    def length(millimetres: float | None) -> str:
        return "" if millimetres is None else units.length(millimetres * MM)

    def load(force: float, millimetres: float) -> str:
        return f"{units.figure(force, 'N', 4)} at {length(millimetres)}"

    data = {
        "Quantity": str(spring.count),
        "Material": spring.material,
        "Arrangement": spring.arrangement,
        "Outside diameter": length(spring.outer_diameter_mm),
        "Inside diameter": length(spring.inner_diameter_mm),
        "Thickness": length(spring.thickness_mm),
        "Height of one unloaded disc": length(spring.disc_height_mm),
        "Wire diameter": length(spring.wire_diameter_mm),
        "Active and total coils": f"{spring.active_coils:.4g} and {spring.total_coils:.4g}"
        if spring.active_coils
        else "",
        "Rate": units.figure(spring.rate_n_per_mm, "N/mm", 4) if spring.rate_n_per_mm else "",
        f"Free length of {whole}": length(spring.free_length_mm),
        "With the balls seated": load(spring.seated_force_n, spring.seated_length_mm),
        "With the balls at full lift": load(spring.released_force_n, spring.released_length_mm),
        "Tolerance of the seated force": f"±{spring.force_tolerance_percent:g} %"
        if spring.force_tolerance_percent
        else "",
        "Flat" if spring.kind == "disc" else "Solid": length(spring.solid_length_mm),
    }
    rows = [(f"{spring.kind.capitalize()} springs", "To order by"), *(row for row in data.items() if row[1])]
    sheet.extend(frame.table((frame.LEFT + 10, frame.TOP - 10), (60, 115), rows)[0])

    chart = [("Turns of the nut", "Trip torque", "Lowest", "Highest", "")]
    for turns, *torques in zip(
        setting.nut_turns, setting.trip_torque_nm, setting.min_trip_torque_nm, setting.max_trip_torque_nm, strict=True
    ):
        safe = (setting.min_safe_turns or 0) - 1e-6 <= turns <= (setting.max_safe_turns or -1) + 1e-6
        remark = ", ".join(["As designed"] * (turns == setting.set_turns) + ["not safe"] * (not safe))
        nominal, lowest, highest = (units.torque(torque) for torque in torques)
        chart.append((f"{turns:.2f}", nominal, lowest, highest, remark.capitalize()))
    sheet.extend(frame.table((215, frame.TOP - 10), (32, 32, 38, 38, 45), chart)[0])

    safe_range = "No setting passes every check."
    if setting.min_safe_turns is not None and setting.max_safe_turns is not None:
        safe_range = (
            f"Set the nut to {setting.set_turns:.2f} turns. The parts bear {setting.min_safe_turns:.2f} to "
            f"{setting.max_safe_turns:.2f} turns, but check the machine before you use another setting."
        )
    notes = [
        f"Count the turns from where the springs are just free of play. One turn is {length(setting.thread_pitch_mm)}.",
        safe_range,
        "The table is calculated. The real springs and friction move it, so measure the trip torque.",
    ]
    if isinstance(result, ClutchAssemblyResult):
        notes.append(
            f"Reset the nut when the gap between the thrust ring and the cage has closed by "
            f"{length(round(result.wear.allowed_sink_mm, 2))}. Renew the flange before the ring touches the cage."
        )
    sheet.extend(frame.notes("Notes", notes, frame.LEFT + 4, frame.BOTTOM + 4, frame.BLOCK_LEFT - frame.LEFT - 8))
    return sheet
