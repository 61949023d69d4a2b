"""Measured torques beside the calibrated model."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from clutchcalc.reports import wording
from clutchcalc.reports.pictures import marks
from clutchcalc.reports.pictures.sheet import Picture, Sheet
from clutchcalc.reports.style import ORANGE, SKY
from clutchcalc.studies.calibration.models import CalibrationResult


def calibration(result: CalibrationResult) -> Iterator[Picture]:
    yield Picture("readings", "Readings beside the calibrated model", partial(_readings, result))


def _readings(result: CalibrationResult, sheet: Sheet) -> None:
    """Against the one field that was varied, or else against the model's own torque."""
    measurements = result.inputs.measurements
    fitted = np.array([item.fitted_nm for item in result.measurements])
    settings = [{setting.field: setting.value for setting in item.settings} for item in measurements]
    varied = {
        field for item in settings for field in item if any(other.get(field) != item[field] for other in settings)
    }
    x, name = fitted, "Torque by the calibrated model (N·m)"
    if len(varied) == 1 and all(varied <= item.keys() for item in settings):
        (field,) = varied
        x, name = np.array([item[field] for item in settings]), wording.heading(field)
    counts, readings = [len(item.torques_nm) for item in measurements], [item.torques_nm for item in measurements]
    places, torques = np.repeat(x, counts), np.concatenate(readings)
    residuals = torques - np.repeat(fitted, counts)
    kept, order = marks.sample(sheet, residuals, "readings"), np.argsort(x)
    axes = sheet.chart(name, "Torque (N·m)", 200)
    axes.plot(places[kept], torques[kept], ".", color=SKY, markersize=7, label="Reading")
    axes.plot(x[order], fitted[order], "_-", color=ORANGE, linewidth=1.4, markersize=10, label="Calibrated model")
    misses = sheet.chart(name, "Residual (N·m)", 110, below=axes)
    misses.plot(places[kept], residuals[kept], ".", color=SKY, markersize=7)
    marks.level(misses, 0, "", ORANGE, "-")
    for parameter in result.parameters:
        interval = "not determined"
        if parameter.low is not None and parameter.high is not None:
            interval = f"{wording.number(parameter.low)} to {wording.number(parameter.high)}"
        sheet.note(
            f"{wording.label(parameter.field)}: {wording.quantity(parameter.value, parameter.field)} ({interval})"
        )
