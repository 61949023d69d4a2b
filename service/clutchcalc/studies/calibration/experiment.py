"""What was measured, and the calculation at the same settings."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from clutchcalc.calculations.core.findings import Tick
from clutchcalc.calculations.core.paths import value_at
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.physics.arrays import Array, Vector
from clutchcalc.studies.calibration.models import CalibrationRequest
from clutchcalc.studies.core.base import Subject
from clutchcalc.studies.core.points import Points, evaluate_points


@dataclass(frozen=True)
class Experiment:
    """The distinct settings that were measured at. `setting_of` gives each measurement's index among them."""

    request: CalibrationRequest
    subject: Subject
    settings: Mapping[str, Vector]
    setting_of: Array

    @classmethod
    def of(cls, request: CalibrationRequest) -> "Experiment":
        subject = Subject.of(request.base)
        given = [{setting.field: setting.value for setting in item.settings} for item in request.measurements]
        paths = list(dict.fromkeys(path for settings in given for path in settings))
        rows = [tuple(settings.get(path, value_at(subject.request, path)) for path in paths) for settings in given]
        for index, row in enumerate(rows):
            if None in row:
                detail = f"Other measurements set {paths[row.index(None)]}. Set it here too, or in the base."
                raise Refusal.at(f"measurements.{index}.settings", "invalid_request", detail)
        distinct = list(dict.fromkeys(rows))
        columns = np.array(distinct, dtype=float).T
        return cls(request, subject, dict(zip(paths, columns, strict=True)), np.array(list(map(distinct.index, rows))))

    @property
    def size(self) -> int:
        return int(self.setting_of.max()) + 1

    @property
    def fields(self) -> list[str]:
        return [item.field for item in self.request.fit]

    @property
    def step(self) -> float:
        """The relative step for derivatives. A simulation's figures are less smooth than a closed form's."""
        return 1e-5 if self.subject.operation.broadcasts else 2e-3

    @property
    def bounds(self) -> tuple[Vector, Vector]:
        ends = []
        for item in self.request.fit:
            number = self.subject.field(item.field).number
            low, high = -np.inf if item.low is None else item.low, np.inf if item.high is None else item.high
            ends.append((max(low, number.low), min(high, number.high)))
        low_ends, high_ends = np.array(ends, dtype=float).T
        return low_ends, high_ends

    @property
    def typical_sizes(self) -> Vector:
        """The size of each fitted field in a real clutch, from its example."""
        return np.abs([self.subject.field(path).number.example or 1.0 for path in self.fields])

    def readings(self) -> tuple[Vector, Array]:
        """Every reading, and the index of its setting."""
        torques = [item.torques_nm for item in self.request.measurements]
        return np.concatenate(torques), np.repeat(self.setting_of, list(map(len, torques)))

    def evened(self, torques: Vector) -> Vector:
        """Torques on the scale on which their scatter is the same everywhere."""
        return np.log(torques) if self.request.scatter == "proportional" else torques

    def run(self, parameters: Array, tick: Tick) -> Points:
        """The calculation at every setting, for each row of parameters in turn."""
        values = {path: np.tile(column, len(parameters)) for path, column in self.settings.items()}
        values |= dict(zip(self.fields, np.repeat(parameters, self.size, axis=0).T, strict=True))
        return evaluate_points(self.subject, values, [self.request.output], tick)


def starting_values(experiment: Experiment, tick: Tick) -> Vector:
    """The base's values, or the defaults that it resolves to. They must give a torque at every setting."""
    subject, output = experiment.subject, experiment.request.output
    start: Vector = np.array([value_at(subject.request, path) for path in experiment.fields], dtype=float)
    if np.isnan(start).any():
        first = {path: column[:1] for path, column in experiment.settings.items()}
        resolved = evaluate_points(subject, first, [f"inputs.{path}" for path in experiment.fields], tick)
        start = np.concatenate(list(resolved.outputs.values()))
        start = np.where(np.isnan(start), [subject.field(path).number.example for path in experiment.fields], start)
    start = np.clip(start, *experiment.bounds)
    points = experiment.run(start[None], tick)
    for index, setting in enumerate(experiment.setting_of.tolist()):
        at = f"measurements.{index}"
        for mark in points.marks:
            if mark.kind == "infeasible" and mark.where[setting]:
                detail = f"The fit cannot start from the base's values at these settings. {mark.message(setting)}"
                raise Refusal.at(at, mark.code, detail)
        if not points.outputs[output][setting] > 0:
            detail = f"The base gives no {output} at these settings. Change the base, or name another output."
            raise Refusal.at(at, "output_absent", detail)
    return start
