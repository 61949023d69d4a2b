"""The drive and the contact."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from clutchcalc.calculations.drive_duty import DriveDutyResult
from clutchcalc.calculations.drive_modes import DriveModesResult
from clutchcalc.calculations.hertz_contact import HertzContactResult
from clutchcalc.reports.pictures import marks
from clutchcalc.reports.pictures.sheet import Picture, Sheet
from clutchcalc.reports.style import BLUE, GREEN, ORANGE, RED, SERIES, SKY
from clutchcalc.reports.wording import number

_MODES_SHOWN = 4


def drive_duty(result: DriveDutyResult) -> Iterator[Picture]:
    yield Picture("torques", "The torques that size the clutch", partial(_duty, result))


def drive_modes(result: DriveModesResult) -> Iterator[Picture]:
    yield Picture("modes", "Shapes of the lowest torsional modes", partial(_modes, result))


def hertz_contact(result: HertzContactResult) -> Iterator[Picture]:
    yield Picture("pressure", "Pressure across the contact", partial(_pressure, result))


def _duty(result: DriveDutyResult, sheet: Sheet) -> None:
    torques = [
        ("Nominal", result.nominal_torque_nm, SKY),
        ("In service", result.service_torque_nm, SKY),
        ("At start-up", result.start_up_torque_nm, SKY),
        ("Design", result.design_torque_nm, BLUE),
        ("The clutch trips", result.inputs.trip_torque_nm, GREEN),
        ("The machine survives", result.inputs.permissible_torque_nm, RED),
    ]
    marks.bars(sheet, "Torque (N·m)", *zip(*(torque for torque in torques if torque[1] is not None), strict=True))


def _modes(result: DriveModesResult, sheet: Sheet) -> None:
    axes = sheet.chart("Inertia, counted from the motor", "Relative swing")
    places = np.arange(len(result.inputs.inertias_kg_m2)) + 1
    for count, (mode, colour) in enumerate(zip(result.modes[:_MODES_SHOWN], SERIES, strict=False), 1):
        label = f"Mode {count}: {number(mode.frequency_hz)} Hz"
        axes.plot(places, mode.amplitudes, "o-", color=colour, markersize=5 if len(places) < 30 else 0, label=label)
    axes.set_xticks(places[:: -(-len(places) // 10)])
    marks.level(axes, 0, "", dashes="-")


def _pressure(result: HertzContactResult, sheet: Sheet) -> None:
    axes, profile = sheet.chart("Distance from the centre (mm)", "Pressure (MPa)"), result.curve
    major, minor = number(result.semi_major_mm), number(result.semi_minor_mm)
    if major == minor:
        marks.curve(axes, profile.along_major_mm, profile.pressure_mpa, f"Circle of radius {major} mm")
    else:
        marks.curve(axes, profile.along_major_mm, profile.pressure_mpa, f"Major axis, ±{major} mm")
        marks.curve(axes, profile.along_minor_mm, profile.pressure_mpa, f"Minor axis, ±{minor} mm", ORANGE)
    limit = result.inputs.contact_pressure_limit_mpa
    marks.level(axes, limit, f"Limit {number(limit)} MPa", RED)
    marks.from_zero(axes)
