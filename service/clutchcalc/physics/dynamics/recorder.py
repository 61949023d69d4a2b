"""Peaks, and a series that keeps every spike in bounded memory.

Time is cut into buckets. Each keeps the solver's own steps at which the three torques were highest and lowest and the
lift was highest. When the buckets run out, neighbours merge. The first release has buckets of its own, so that it stays
sharp at the start of a long run.
"""

import numpy as np

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics.drive_train import Coupling, shaft_torques
from clutchcalc.physics.dynamics.state import Machine, Run, State

COLUMNS = (
    "time",
    "drive_torque",
    "clutch_torque",
    "load_torque",
    "lift",
    "motor_speed",
    "drive_half_speed",
    "driven_half_speed",
    "load_speed",
    "slip_angle",
)
CLUTCH_TORQUE = COLUMNS.index("clutch_torque")
_KEPT = ((1, 1.0), (1, -1.0), (2, 1.0), (2, -1.0), (3, 1.0), (3, -1.0), (4, 1.0))
"""For each row of a bucket, the column that it is the extreme of, and in which direction."""
_EMPTY = -1.0


def new_buckets(samples: int) -> Vector:
    """Room for both phases, indexed by phase, bucket, kept row and column."""
    return np.full((2, 2 * (samples // 8 + 1), len(_KEPT), len(COLUMNS)), _EMPTY)


@inner
def slip_angle(machine: Machine, run: Run, travel: float) -> float:
    return float((travel + run.seats_passed * machine.clutch.period) / machine.clutch.arm)


@inner
def record(machine: Machine, run: Run, buckets: Vector, y: State, coupling: Coupling) -> None:
    """Take note of the state at the end of an accepted step."""
    drive_torque, load_torque = shaft_torques(machine, y)
    phase, peaks = run.phase, run.peaks
    peaks[phase, 0] = max(peaks[phase, 0], abs(drive_torque))
    if coupling.normal_force >= 0:  # The rigid model's pull on a ball that has really left is no load.
        peaks[phase, 1] = max(peaks[phase, 1], abs(coupling.torque))
    peaks[phase, 2] = max(peaks[phase, 2], abs(load_torque))
    peaks[phase, 3] = max(peaks[phase, 3], coupling.normal_force)
    peaks[phase, 4] = max(peaks[phase, 4], y.lift)
    run.motor_speeds[0] = min(run.motor_speeds[0], y.motor_speed)
    run.motor_speeds[1] = max(run.motor_speeds[1], y.motor_speed)

    if run.phase == 0 and run.time > run.last_row[0]:
        run.torque_slope = (coupling.torque - run.last_row[CLUTCH_TORQUE]) / (run.time - run.last_row[0])

    row = (
        run.time, drive_torque, coupling.torque, load_torque, y.lift,
        y.motor_speed, y.drive_half_speed, y.driven_half_speed, y.load_speed, slip_angle(machine, run, y.travel),
    )  # fmt: skip
    for column in range(len(row)):
        run.last_row[column] = row[column]
    while run.time - run.bucket_origin[phase] >= buckets.shape[1] * run.bucket_width[phase]:
        _merge_pairs(buckets[phase])
        run.bucket_width[phase] *= 2
    index = min(int((run.time - run.bucket_origin[phase]) / run.bucket_width[phase]), buckets.shape[1] - 1)
    _offer(buckets[phase, index], run.last_row)


@inner
def _offer(bucket: Vector, row: Vector) -> None:
    for kept in range(len(_KEPT)):
        column, sign = _KEPT[kept]
        if bucket[kept, 0] == _EMPTY or sign * row[column] > sign * bucket[kept, column]:
            copy_row(row, bucket[kept])


@inner
def copy_row(source: Vector, target: Vector) -> None:
    for column in range(len(COLUMNS)):
        target[column] = source[column]


@inner
def _merge_pairs(buckets: Vector) -> None:
    for source in range(1, len(buckets)):
        for kept in range(len(_KEPT)):
            if buckets[source, kept, 0] != _EMPTY:
                _offer(buckets[source // 2], buckets[source, kept])
                buckets[source, kept, 0] = _EMPTY


def series(buckets: Vector, ends: list[Vector], samples: int) -> Vector:
    """At most `samples` rows in order of time: the `ends` of the run and of its first release, and every extreme."""
    first, later = (_in_order(phase.reshape(-1, len(COLUMNS))) for phase in buckets)
    room = samples - len(ends)
    if room < 2 * len(_KEPT):
        first, later = first[:0], _in_order(np.concatenate([first, later]))
    first = _thinned(first, max(room // 4, len(_KEPT), room - len(later)))
    return _in_order(np.concatenate([ends, first, _thinned(later, room - len(first))]))


def _in_order(rows: Vector) -> Vector:
    """The rows that are in use, sorted by time, each once."""
    order = np.argsort(rows[:, 0], kind="stable")
    return np.asarray(rows.take(order[np.diff(rows[order, 0], prepend=_EMPTY) > 0], axis=0))


def _thinned(rows: Vector, most: int) -> Vector:
    """The extremes of as many equal groups of rows as fit in `most`."""
    chosen, size = np.ones(len(rows), dtype=bool), 1
    while (count := int(chosen.sum())) > most:
        size = max(size + 1, int(size * min((count / most) ** 2, 4)))
        groups = -(-len(rows) // size)
        scores = np.full((len(_KEPT), groups * size), -np.inf)
        scores[:, : len(rows)] = [sign * rows[:, column] for column, sign in _KEPT]
        chosen[:] = False
        chosen[scores.reshape(len(_KEPT), groups, size).argmax(axis=2) + size * np.arange(groups)] = True
    return rows[chosen]
