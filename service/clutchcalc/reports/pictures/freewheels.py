"""How a freewheel takes up its drive."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from clutchcalc.calculations.axial_freewheel import AxialFreewheelResult
from clutchcalc.calculations.radial_freewheel import RadialFreewheelResult
from clutchcalc.calculations.roller_freewheel import RollerFreewheelResult
from clutchcalc.reports.pictures import grooves, marks
from clutchcalc.reports.pictures.sheet import Picture, Sheet
from clutchcalc.reports.pictures.sketch import Sketch, at, towards
from clutchcalc.reports.style import BLUE, ORANGE, SKY
from clutchcalc.reports.wording import number

_ENGAGEMENT = "Time to engage against speed"


def radial_freewheel(result: RadialFreewheelResult) -> Iterator[Picture]:
    yield Picture("engagement", _ENGAGEMENT, partial(_engagement, result))


def axial_freewheel(result: AxialFreewheelResult) -> Iterator[Picture]:
    yield Picture("engagement", _ENGAGEMENT, partial(_engagement, result))
    inputs = result.inputs
    yield Picture("seat", grooves.SEAT, partial(grooves.in_groove, inputs.ball_diameter_mm, inputs.groove_angle_deg))


def roller_freewheel(result: RollerFreewheelResult) -> Iterator[Picture]:
    yield Picture("seat", "A roller in its wedge", partial(_wedge, result))


def _engagement(result: RadialFreewheelResult | AxialFreewheelResult, sheet: Sheet) -> None:
    axes, speed = sheet.chart("Speed (rpm)", "Time to engage (s)", 200), result.inputs.speed_rpm
    ratios = np.linspace(0.4, 2, 50)
    least, most = result.min_engagement_time_s, result.max_engagement_time_s
    axes.fill_between(speed * ratios, least / ratios, most / ratios, color=SKY, alpha=0.2, linewidth=0)
    cases = (("Worst", most, result.max_engagement_angle_deg, ORANGE), ("Best", least, result.start_angle_deg, BLUE))
    for name, time, turn, colour in cases:
        marks.curve(axes, speed * ratios, time / ratios, f"{name}: a turn of {number(turn)}°", colour)
    marks.dot(axes, [speed, speed], [least, most], f"At {number(speed)} rpm: {number(least)} to {number(most)} s")
    marks.from_zero(axes)


def _wedge(result: RollerFreewheelResult, sheet: Sheet) -> None:
    """The freewheel's axis is the origin, and the flat is level above it."""
    race, r, flat = (
        result.inputs.race_diameter_mm / 2,
        result.inputs.roller_diameter_mm / 2,
        result.inputs.flat_distance_mm,
    )
    wedge = result.wedge_angle_deg
    centre, touch = (race - r) * towards(90 - wedge), race * towards(90 - wedge)
    reach = min(np.degrees(3 * r / race), 60)
    arc = towards(np.linspace(90 + reach, 90 - wedge - reach, 60))
    ring = np.concatenate([race * arc, (race + 0.6 * r) * arc[::-1]])
    corner = 0.97 * np.sqrt(race**2 - flat**2)
    left, right, floor = max(ring[:, 0].min(), -corner), min(ring[:, 0].max(), corner), max(flat - 0.8 * r, 0)
    sketch = Sketch(sheet, (ring[:, 0].min(), min(floor, ring[:, 1].min())), ring.max(axis=0), tallest=190)
    sketch.solid(ring)
    sketch.solid([(left, flat), (right, flat), (right, floor), (left, floor)])
    sketch.ball(centre, r)
    sketch.axes.plot([centre[0], touch[0]], [flat, touch[1]], "o", color=ORANGE, markersize=4, zorder=5)
    sketch.angle(centre, 90, 90 - wedge, "α", radius=1.6 * r / sketch.pixel + 14)
    sketch.length(centre + at(r, 0), centre - at(r, 0), "d", place=0.7)
    sketch.line(centre, (centre[0], flat))
    sketch.text((ring[5] + ring[-6]) / 2, "race")
    sketch.text(((left + right) / 2, (flat + floor) / 2), "flat")
    sketch.key("α", wedge, "°", "wedge angle, between the normals of flat and race")
    sketch.key("d", 2 * r, "mm", "roller diameter")
    sheet.note(
        f"The race's bore is {number(2 * race)} mm. The flat is {number(flat)} mm from the axis, which lies below."
    )
