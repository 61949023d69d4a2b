"""Balls in inclined grooves."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from clutchcalc.calculations.safety_overrunning import SafetyOverrunningResult
from clutchcalc.calculations.spring_bolt import SpringBoltResult
from clutchcalc.reports.pictures import marks
from clutchcalc.reports.pictures.sheet import Picture, Sheet
from clutchcalc.reports.pictures.sketch import Sketch, at, towards
from clutchcalc.reports.style import GREEN, RED
from clutchcalc.reports.wording import number

SEAT = "The ball in its groove, with the ball circle unrolled"


def safety_overrunning(result: SafetyOverrunningResult) -> Iterator[Picture]:
    yield Picture(
        "seat", "The ball between its grooves, with the ball circle unrolled", partial(_overrunning_seat, result)
    )


def spring_bolt(result: SpringBoltResult) -> Iterator[Picture]:
    yield Picture("torque", "Torque as the driven half backs away", partial(_bolt_curve, result))
    yield Picture("seat", SEAT, partial(in_groove, result.inputs.ball_diameter_mm, result.inputs.groove_angle_deg))


def _overrunning_seat(result: SafetyOverrunningResult, sheet: Sheet) -> None:
    """Two opposite grooves squeeze the ball against the spring. The shaft's axis points up the page."""
    r, angle, travel = result.inputs.ball_diameter_mm / 2, result.inputs.groove_angle_deg, result.ball_travel_mm
    sketch = Sketch(sheet, (-2.8 * r, -1.9 * r), (2.8 * r, travel + r))
    contact, up = r * towards(-angle), towards(90 - angle)
    top = contact + up * min(1.3 * r, (2.4 * r - contact[0]) / up[0])
    foot = contact - up * min(1.1 * r, (contact[0] - 0.01 * r) / up[0])
    flank = np.array([top, foot, (foot[0], -1.9 * r), (2.8 * r, -1.9 * r), (2.8 * r, top[1])])
    for side, name in ((-1, "driving"), (1, "driven")):
        sketch.solid(flank * (side, 1))
        sketch.text((side * 1.9 * r, -1.6 * r), name)
    sketch.ball((0, 0), r)
    sketch.ball((0, travel), r, ghost=True)
    sketch.angle(top, 90, 90 - angle, "α", radius=34)
    sketch.length(at(r, 0), at(-r, 0), "d")
    sketch.length(at(0, 0), at(0, travel), "λ", offset=2.8 * r / sketch.pixel + 12)
    sketch.force(at(0, r), -90, "F")
    sketch.key("α", angle, "°", "groove angle, from the axis")
    sketch.key("d", 2 * r, "mm", "ball diameter")
    sketch.key("λ", travel, "mm", "travel to release (dashed ball)")
    sketch.key("F", result.spring_force_n, "N", "spring force on all balls, seated")
    sheet.note("The shaft's axis points up the page.")
    sheet.note("One side of each half's groove is drawn.")


def in_groove(diameter: float, angle: float, sheet: Sheet) -> None:
    """A ball in one straight groove. The shaft's axis points up the page."""
    r, along, across = diameter / 2, towards(90 - angle), towards(-angle)
    sketch = Sketch(sheet, (-2.7 * r, -2.7 * r), (2.7 * r, 2.7 * r), tallest=200, margin=14)
    for side in (-1, 1):
        sketch.solid([r * (a * along + side * b * across) for a, b in ((-2, 1), (2, 1), (2, 1.7), (-2, 1.7))])
    sketch.ball((0, 0), r)
    sketch.line((0, -2.7 * r), (0, 2.7 * r), dashes="-.")
    sketch.line(-2.4 * r * along, 2.4 * r * along, dashes="-.")
    sketch.angle(at(0, 0), 90, 90 - angle, "α", radius=1.35 * r / sketch.pixel)
    sketch.length(-r * across - 1.5 * r * along, r * across - 1.5 * r * along, "d", offset=-0.01, place=0.7)
    sketch.key("α", angle, "°", "groove angle, from the axis")
    sketch.key("d", diameter, "mm", "ball diameter")
    sheet.note("The shaft's axis points up the page.")


def _bolt_curve(result: SpringBoltResult, sheet: Sheet) -> None:
    axes, lift = sheet.chart("Lift (mm)", "Torque (N·m)", 200), result.curve.lift_mm
    marks.curve(axes, lift, result.curve.torque_nm)
    marks.dot(axes, lift[0], result.trip_torque_nm, f"Trip {number(result.trip_torque_nm)} N·m", GREEN)
    marks.dot(axes, lift[-1], result.peak_torque_nm, f"Peak {number(result.peak_torque_nm)} N·m", RED)
    if (whole := number(result.equilibrium_peak_torque_nm)) != number(result.peak_torque_nm):
        marks.level(axes, result.equilibrium_peak_torque_nm, f"Peak by equilibrium {whole} N·m", RED)
    marks.from_zero(axes)
