"""The flight off a key, over the hollow."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from clutchcalc.calculations.ramp_key_flight import RampKeyFlightResult
from clutchcalc.reports.pictures import marks
from clutchcalc.reports.pictures.sheet import Picture, Sheet
from clutchcalc.reports.pictures.sketch import Sketch, at, towards
from clutchcalc.reports.style import GREEN, INK, RED, STEEL
from clutchcalc.reports.wording import number


def ramp_key_flight(result: RampKeyFlightResult) -> Iterator[Picture]:
    title = "The flight over the hollow" if result.hollow_start_mm is not None else "The flight off the key"
    yield Picture("flight", title, partial(_flight, result))
    yield Picture("key", "The ball as it leaves the key", partial(_key, result))


def _flight(result: RampKeyFlightResult, sheet: Sheet) -> None:
    inputs, crest, landing = result.inputs, result.crest_distance_mm, result.flight_distance_mm
    height, slope = inputs.key_height_mm, np.radians(inputs.key_angle_deg)
    ramp = height / np.tan(slope)
    near, far, next_key = result.hollow_start_mm, result.min_flight_distance_mm, result.max_flight_distance_mm
    face = [(crest - 1.2 * ramp, 0.0), (crest - ramp, 0), (crest, height), (crest, 0)]
    if near is not None and far is not None and inputs.hollow_depth_mm is not None:
        face += [(near, 0), (near, -inputs.hollow_depth_mm), (far, -inputs.hollow_depth_mm), (far, 0)]
    if next_key is not None:
        foot = next_key + inputs.ball_diameter_mm / 2 * np.tan(slope / 2)
        face += [(foot, 0), (foot + ramp, height), (foot + ramp, 0)]
    end = 1.05 * max(face[-1][0], landing)
    x, y = np.transpose([*face, (end, 0)])
    floor = y.min() - 0.15 * (result.max_lift_mm - y.min())

    axes = sheet.chart("Distance from launch (mm)", "Height above the face (mm)", 220)
    axes.fill_between(x, floor, y, color=STEEL, linewidth=0)
    axes.plot(x, y, color=INK, linewidth=1.1)
    label = f"Underside of the ball, up to {number(result.max_lift_mm)} mm"
    marks.curve(axes, result.curve.distance_mm, result.curve.lift_mm, label)
    clears = (far is None or landing >= far) and (next_key is None or landing <= next_key)
    marks.dot(axes, landing, 0, f"Lands at {number(landing)} mm", INK if clears else RED)
    if far is not None and next_key is not None and far < next_key:
        label = f"Quiet landing: {number(far)} to {number(next_key)} mm"
        axes.plot([far, next_key], [0, 0], color=GREEN, linewidth=4, solid_capstyle="butt", label=label)
    axes.set(xlim=(x[0], end), ylim=(floor, 1.1 * max(result.max_lift_mm, height)))
    sheet.note("Heights and distances have different scales.")
    if result.min_speed_rpm is not None and result.max_speed_rpm is not None:
        sheet.note(f"It slips quietly from {number(result.min_speed_rpm)} to {number(result.max_speed_rpm)} rpm.")


def _key(result: RampKeyFlightResult, sheet: Sheet) -> None:
    """The origin is on the face, below the key's crest."""
    r, height, angle = result.inputs.ball_diameter_mm / 2, result.inputs.key_height_mm, result.inputs.key_angle_deg
    crest, foot = at(0, height), at(-height / np.tan(np.radians(angle)), 0)
    centre = crest + r * towards(90 + angle)
    left, right, floor = min(foot[0], centre[0] - r) - 0.8 * r, 1.6 * r, -0.45 * r
    sketch = Sketch(sheet, (left, floor), (right, centre[1] + r), tallest=170, margin=32)
    sketch.solid([(left, 0), (foot[0], 0), (0, height), (0, 0), (right, 0), (right, floor), (left, floor)])
    sketch.ball(centre, r)
    sketch.angle(foot, 180, 180 + angle, "β", radius=0.6 * r / sketch.pixel)
    sketch.length(centre + r * towards(205), centre + r * towards(25), "d", place=0.7)
    sketch.rise(at(right, 0), crest, right + 10 * sketch.pixel, "h")
    sketch.key("β", angle, "°", "the ramp's angle, from the face")
    sketch.key("h", height, "mm", "height of the key")
    sketch.key("d", 2 * r, "mm", "ball diameter")
