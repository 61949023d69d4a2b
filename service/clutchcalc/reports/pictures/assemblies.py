"""A clutch's assembly: its section with numbered parts, and its setting chart."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from matplotlib.patches import Circle, Polygon

from clutchcalc.cad._built import built_of
from clutchcalc.cad.sections import balloons, section_of
from clutchcalc.calculations.clutch_assembly.models import WholeClutchResult
from clutchcalc.calculations.core.units import MM
from clutchcalc.physics.assembly.parts import Part
from clutchcalc.physics.assembly.shapes import Ball
from clutchcalc.physics.materials import STEEL_DENSITY
from clutchcalc.reports.pictures import marks
from clutchcalc.reports.pictures.sheet import SMALL, Picture, Sheet
from clutchcalc.reports.pictures.sketch import BALL, Sketch, at
from clutchcalc.reports.style import BLUE, GREEN, INK, RED, SKY, STEEL
from clutchcalc.reports.wording import number


def _colour(part: Part) -> str:
    """By what the part does."""
    if isinstance(part.body, Ball):
        return BALL
    if part.lifted:
        return "#f6dca8" if part.making else "#eeb48b"
    if part.making:
        return "#d9b577" if part.density != STEEL_DENSITY else "#c5e3d6" if part.half == "flange" else STEEL
    return SKY if part.crossed else "#f7f8fa"


def clutch_assembly(result: WholeClutchResult) -> Iterator[Picture]:
    yield Picture("section", "Section through the clutch", partial(_section, result))
    yield Picture("setting-chart", "Trip torque against turns of the adjusting nut", partial(_setting_chart, result))


def _section(result: WholeClutchResult, sheet: Sheet) -> None:
    assembly = built_of(result)
    layout, sections = assembly.layout, [section_of(part) for part in assembly.parts]
    start, end, radius = layout.hub.start / MM, layout.hub.end / MM, layout.outer_diameter / 2 / MM
    leftmost = min(z for section in sections for loop in section.loops for z, _ in loop) / MM
    sketch = Sketch(sheet, (leftmost, -radius), (end, radius), tallest=400, margin=42)
    for part, section in zip(assembly.parts, sections, strict=True):
        look: dict[str, Any] = {"facecolor": _colour(part), "edgecolor": INK, "linewidth": 0.7}
        for loop in section.loops:
            sketch.axes.add_artist(Polygon(np.array(loop) / MM, **look))
        for (z, x), size in section.circles:
            sketch.axes.add_artist(Circle((z / MM, x / MM), size / MM, **look))
        for edge in section.behind if part.shows_behind else ():
            sketch.line(*np.array(edge) / MM)
    bore, pixel = result.inputs.bore_diameter_mm / 2, sketch.pixel
    for z in (start, end):
        sketch.line((z, -bore), (z, layout.brief.key.keyway_floor / MM), colour=INK)
    sketch.line((start - 8 * pixel, 0), (end + 8 * pixel, 0), dashes="-.")

    middle, spread = (start + end) / 2, max((end - start) / 2, 90 * pixel)
    places = (middle - spread) * MM, (middle + spread) * MM, (radius + 18 * pixel) * MM
    for item, point, (z, x) in balloons(sections, *places):
        tip, centre = np.array(point) / MM, at(z / MM, x / MM + np.copysign(10 * pixel, x))
        sketch.line(tip, (z / MM, x / MM))
        sketch.axes.plot(*tip, "o", color=INK, markersize=2.5)
        sketch.axes.add_artist(
            Circle((centre[0], centre[1]), 10 * pixel, facecolor="white", edgecolor=INK, linewidth=0.7)
        )
        sketch.axes.text(centre[0], centre[1] - 0.7 * pixel, str(item), ha="center", va="center", size=SMALL)
    for line in result.parts:
        sheet.note(f"{line.item}: {line.name}" + (f" ({line.count})" if line.count > 1 else ""))
    sheet.note(f"Diameter {number(result.outer_diameter_mm)} mm, length {number(result.length_mm)} mm")


def _setting_chart(result: WholeClutchResult, sheet: Sheet) -> None:
    setting, axes = result.setting, sheet.chart("Turns of the adjusting nut", "Trip torque (N·m)")
    turns, lowest, highest = setting.nut_turns, setting.min_trip_torque_nm, setting.max_trip_torque_nm
    if setting.min_safe_turns is not None and setting.max_safe_turns is not None:
        label = f"Safe from {setting.min_safe_turns:.2f} to {setting.max_safe_turns:.2f} turns"
        axes.axvspan(setting.min_safe_turns, setting.max_safe_turns, color=GREEN, alpha=0.13, linewidth=0, label=label)
    else:
        sheet.note("No setting passes every check.")
    if lowest != highest:
        axes.fill_between(turns, lowest, highest, color=BLUE, alpha=0.2, linewidth=0, label="Trip band")
    marks.curve(axes, turns, setting.trip_torque_nm, "Nominal friction")
    label = f"As designed: {setting.set_turns:.2f} turns, {number(result.trip_torque_nm)} N·m"
    marks.dot(axes, setting.set_turns, result.trip_torque_nm, label, RED)
    marks.from_zero(axes)
    sheet.note("Count the turns from where the springs are just free of play, and confirm the torque by measurement.")
