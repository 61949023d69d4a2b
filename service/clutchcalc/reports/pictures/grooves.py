"""Balls in inclined grooves."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from clutchcalc.calculations.safety_overrunning import SafetyOverrunningResult
from clutchcalc.reports.pictures.sheet import Picture, Sheet
from clutchcalc.reports.pictures.sketch import Sketch, at, towards


def safety_overrunning(result: SafetyOverrunningResult) -> Iterator[Picture]:
    yield Picture("seat", "The ball between its grooves, with the ball circle unrolled", partial(_grooves, result))


def _grooves(result: SafetyOverrunningResult, sheet: Sheet) -> None:
    inputs = result.inputs
    sketch = between_grooves(sheet, inputs.ball_diameter_mm, inputs.groove_angle_deg, result.ball_travel_mm)
    sketch.key("λ", result.ball_travel_mm, "mm", "travel to release, along the axis")
    sketch.key("F", result.spring_force_n, "N", "spring force on all balls, seated")


def between_grooves(sheet: Sheet, diameter: float, angle: float, travel: float) -> Sketch:
    """A ball that two opposite grooves squeeze against the spring. The shaft's axis points up the page."""
    r = diameter / 2
    sketch = Sketch(sheet, (-2.8 * r, -1.9 * r), (2.8 * r, travel + r))
    contact, up = r * towards(-angle), towards(90 - angle)
    top = contact + up * min(1.3 * r, (2.4 * r - contact[0]) / up[0])
    foot = contact - up * min(1.1 * r, (contact[0] - 0.02 * r) / up[0])
    flank = np.array([top, foot, (foot[0], -1.9 * r), (2.8 * r, -1.9 * r), (2.8 * r, top[1])])
    for side, name in ((-1, "driving"), (1, "driven")):
        sketch.solid(flank * (side, 1))
        sketch.text((side * 1.9 * r, -1.6 * r), name)
    sketch.ball((0, 0), r)
    sketch.ball((0, travel), r, ghost=True)
    sketch.angle(contact, 90, 90 - angle, "α", radius=0.95 * r / sketch.pixel)
    sketch.length(at(-r, 0), at(r, 0), "")
    sketch.text((0, -11 * sketch.pixel), "d")
    sketch.length(at(0, 0), at(0, travel), "λ", offset=2.8 * r / sketch.pixel + 12)
    sketch.force(at(0, r), -90, "F", length=min(26, 0.4 * r / sketch.pixel + 8))
    sketch.key("α", angle, "°", "groove angle, from the shaft's axis (up the page)")
    sketch.key("d", diameter, "mm", "ball diameter")
    return sketch
