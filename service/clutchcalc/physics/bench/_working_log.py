"""The trips in the log of a working machine, and what led to each.

On a bench the torque rests at zero and is raised until the clutch trips. A machine carries a running torque with
ripple, starts with a peak, and stops. So its trips are found from the other end: where the torque collapses. Times
are in seconds.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.ndimage import maximum_filter1d

from clutchcalc.physics.arrays import Vector

Kind = Literal["start", "jam", "slow_overload"]

COLLAPSED_SHARE = 0.35
"""The torque has collapsed when it is under this share of what it was a moment before."""
LONGEST_JAM_S = 2.0
"""A slower rise is a slow overload."""
_SHORTEST_RUN_S = 1.5
_LONGEST_START_S = 20.0
_AT_REST = 0.04
_LEAST_RISE = 0.1
"""This and `_AT_REST` are shares of the peak."""


@dataclass(frozen=True)
class Collapse:
    """A fall of the torque, with any ringing and ratcheting after it. `tops` are the indices of their peaks.

    `settled` is the level to which the torque fell, and `runs_on` says that the machine then carried its load again.
    `since` is the index at which the collapse before this one ended.
    """

    tops: list[int]
    settled: float
    runs_on: bool
    since: int


@dataclass(frozen=True)
class Cause:
    """`running` is the steady torque before the rise, if there was one. `kind` is None for an ordinary stop."""

    kind: Kind | None
    running: float | None
    rise: float


def collapses(time: Vector, torque: Vector, least: float, release: float, pause: float) -> Iterator[Collapse]:
    """Each fall from above `least` that takes at most `release`. Falls within `pause` of each other are one."""
    width = min(max(round(release / float(np.median(np.diff(time)))), 2), len(time)) + 1
    forwards, backwards = (
        maximum_filter1d(x, width, origin=(width - 1) // 2, mode="nearest") for x in (torque, -torque)
    )
    held = np.maximum(forwards, backwards)
    down = (held > least) & (np.where(forwards >= backwards, torque, -torque) < COLLAPSED_SHARE * held)
    size, since = np.abs(torque), 0
    falls = np.flatnonzero(down[1:] & ~down[:-1]) + 1
    ends = np.append(np.flatnonzero(down[:-1] & ~down[1:]), len(time) - 1)[np.arange(len(falls))]
    after = np.append(0, ends[:-1] + 1)
    tops = np.array(
        [
            start + size[start:fall].argmax()
            for fall, start in zip(falls, np.maximum(falls - width, after), strict=True)
        ],
        dtype=int,
    )
    high = np.flatnonzero(size[tops] > least)
    for group in np.split(high, np.flatnonzero(np.diff(time[tops[high]]) > pause) + 1) if len(high) else ():
        first, last = int(falls[group[0]]), int(falls[group[-1]])
        low = torque[first : last + width][down[first : last + width]]
        settled = min(float(np.median(low)), float(np.median(low[-width // 2 :])), key=abs)
        later = np.sign(torque[tops[group[0]]]) * torque[last + width // 2 : last + 2 * width]
        runs_on = len(later) > 0 and float(np.quantile(later, 0.25)) > _AT_REST * size[tops[group[0]]]
        yield Collapse(tops[group].tolist(), settled, runs_on, since)
        since = last


def cause_of(time: Vector, torque: Vector, since: int, top: int) -> Cause:
    """What led to the peak at `top`, judged from the samples after `since`."""
    time, torque = time[since : top + 1], np.sign(torque[top]) * torque[since : top + 1]
    peak = float(torque[-1])
    resting = np.flatnonzero(torque < _AT_REST * peak)
    first = int(resting[-1]) if len(resting) else 0
    time, torque, duration = time[first:], torque[first:], float(time[-1] - time[first])
    # The first moments after a start or a collapse hold its swings.
    settled = time >= time[0] + min(_SHORTEST_RUN_S, duration / 4) * bool(since or len(resting))
    if duration > _SHORTEST_RUN_S and (steady := _level_before(time[settled], torque[settled])):
        running, fitted = steady
        rise = _rise(time, torque, running)
        # Over a long rise, the fit sees through the ripple.
        return (
            Cause("slow_overload", running, fitted)
            if min(fitted, 2 * rise) > LONGEST_JAM_S
            else Cause("jam", running, rise)
        )
    if duration > _SHORTEST_RUN_S and not _stands_out(
        peak, before := torque[settled & (time < time[-1] - duration / 2)]
    ):
        return Cause(None, float(np.median(before)), 0.0)
    if len(resting) and duration < _LONGEST_START_S:
        return Cause("start", None, _rise(time, torque, 0.0))
    rise = _rise(time, torque, float(torque[0]))
    return Cause("jam" if rise <= LONGEST_JAM_S else "slow_overload", None, rise)


def _stands_out(peak: float, before: Vector) -> bool:
    return not len(before) or peak - float(np.quantile(before, 0.95)) > _LEAST_RISE * peak


def _level_before(time: Vector, torque: Vector) -> tuple[float, float] | None:
    """The steady level from which the torque rose to its last sample, if there is one, and how long that took.

    A level and a ramp are fitted to stretches that double in length, so that a jam of 10 ms and an overload that builds
    for ten minutes are both found. The first level counts that the next stretch does not lower by much.
    """
    peak, age = float(torque[-1]), float(time[-1] - time[0])
    lengths = 4 * 2.0 ** np.arange(max(np.ceil(np.log2(max(age, 1) / 4)), 0) + 1)
    found: tuple[float, float] | None = None
    for start in np.searchsorted(time, time[-1] - lengths):
        onset = start + _onset(time[start:], torque[start:])
        level = float(torque[start : onset + 1].mean())
        fit = level, float(time[-1] - time[onset])
        if found and (lowered := (found[0] - level) / (peak - found[0])) < 0.2:
            return fit if abs(lowered) < 0.1 else found
        steady = time[onset] - time[start] > max(0.7, 0.15 * (time[-1] - time[start]) * bool(start))
        found = fit if steady and _stands_out(peak, torque[start : onset + 1]) else None
    return found


def _onset(time: Vector, torque: Vector) -> int:
    """The index b for which a + c · max(t − t_b, 0), with c > 0, fits best by least squares."""

    def onwards(values: Vector) -> Vector:
        return np.cumsum(values[::-1])[::-1]

    t, rest, count = time - time[-1], torque - torque.mean(), np.arange(len(time), 0, -1)
    total = onwards(t) - count * t
    squares = onwards(t**2) - 2 * t * onwards(t) + count * t**2
    with_rest = np.maximum(onwards(t * rest) - t * onwards(rest), 0)
    return int((with_rest**2 / np.maximum(squares - total**2 / len(t), 1e-300))[:-1].argmax()) if len(t) > 1 else 0


def _rise(time: Vector, torque: Vector, base: float) -> float:
    """The time from `base` to the last sample, at the mean rate between 20 % and 80 % of the way."""

    def passed(share: float) -> float:
        level = base + share * (torque[-1] - base)
        below = np.flatnonzero(torque[:-1] < level)
        if not len(below):
            return float(time[0])
        return float(np.interp(level, torque[below[-1] :][:2], time[below[-1] :][:2]))

    return (passed(0.8) - passed(0.2)) / 0.6


def is_running(torque: Vector, collapse: Collapse, cause: Cause, noise: float) -> bool:
    """Whether a steady torque before a collapse is a machine's load, and no offset or load held on a bench."""
    top = collapse.tops[0]
    sign, peak = np.sign(torque[top]), abs(float(torque[top]))
    if cause.running is None or cause.running - sign * collapse.settled < _AT_REST * peak:
        return False
    if cause.kind is not None:
        return True
    # A bench's load only grows. A machine's has ripple, or falls back after its start.
    loaded = sign * torque[collapse.since : top + 1]
    loaded = loaded[np.flatnonzero(np.append(True, loaded[1:] < 0.5 * peak))[-1] :]
    return float((np.maximum.accumulate(loaded) - loaded).max()) > 0.01 * peak + 9 * noise


def zero_of(time: Vector, torque: Vector, noise: float) -> float | None:
    """The level at a standstill: that of the calm stretches nearest to the logged zero. None if none is near it.

    A calm level further off is more often the drag of a clutch that has tripped than an offset.
    """
    size, top = max(round(0.3 / float(np.median(np.diff(time)))), 3), float(np.abs(torque).max())
    blocks = torque[: len(torque) // size * size].reshape(-1, size)
    means = blocks.mean(axis=1)
    calm = means[(blocks.std(axis=1) < 1.5 * noise + 0.002 * top) & (np.abs(means) < _AT_REST * top)]
    if not len(calm):
        return None
    nearest = calm[np.abs(calm).argmin()]
    return float(np.median(calm[np.abs(calm - nearest) < 0.01 * top + noise]))
