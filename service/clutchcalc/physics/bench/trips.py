"""Finding a clutch's trips in a log of torque over time.

A trip is a peak that is loaded gradually and lost suddenly. The peaks that follow it closely, as the shafts ring and
the balls ratchet, belong to it. Times are in seconds, and torques in any one unit.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal

import numpy as np

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.bench import _working_log, trace_signal

LOST_SHARE = 0.3
"""A peak is over once the torque has fallen by this share of it."""
LEAST_SHARE = 0.2
"""By default a trip has at least this share of the highest peak."""
SUDDEN = 0.35
"""A release is sudden if the torque falls in this share of the time that it took to rise."""
SLOW_RELEASE_S = 0.5
QUICK_SUCCESSION_S = 1.0

Rejection = Literal["too_low", "slow_release", "cut_off", "start", "stop"]


@dataclass(frozen=True)
class Peak:
    """`height` is measured from the zero, in the direction of `sign`.

    `rise` and `fall` are the times that the whole height would take, at the rates just before and after the peak.
    `trough` is the lowest torque since the peak before it.
    """

    index: int
    time: float
    sign: int
    height: float
    rise: float
    fall: float
    trough: float
    lost: float
    """When the torque had fallen away. Infinite if the log ends first."""
    followers: int = 0
    """How many more peaks came in the ringing and ratcheting after it."""
    cause: _working_log.Cause | None = None
    """Only in a working machine's log."""

    @property
    def complete(self) -> bool:
        return self.lost < np.inf

    @property
    def sudden(self) -> bool:
        return self.fall < SUDDEN * self.rise


@dataclass(frozen=True)
class Rules:
    """What a caller may set. Each is worked out from the log when it is None."""

    least_peak: float | None = None
    least_pause: float | None = None
    longest_release: float | None = None
    follow_zero: bool = True
    working: bool | None = None
    """Whether the log is a working machine's, and not a bench's."""


@dataclass(frozen=True)
class Found:
    """`zero` is None if the log has no rests to take it from. `torque` is the log without its `glitches`."""

    torque: Vector
    zero: Vector | None
    noise: float
    glitches: int
    least_peak: float
    trips: list[Peak] = field(default_factory=list)
    rejected: list[tuple[Peak, Rejection]] = field(default_factory=list)
    working: bool = False


def find_trips(time: Vector, logged: Vector, rules: Rules) -> Found:
    """The trips in a log whose times rise."""
    noise = trace_signal.noise_of(logged)
    torque, glitches = trace_signal.without_glitches(logged, noise)
    if rules.working is not False and (found := _in_service(time, torque, noise, rules)):
        return replace(found, glitches=glitches)
    level, height, rise = _first_look(*trace_signal.smoothed(torque, noise))
    smooth, left = trace_signal.smoothed(torque, noise, widest=max(rise / 10, 3))
    zero = trace_signal.drifting_zero(torque, level, height, rise, noise) if rules.follow_zero and height else None
    net, smooth = (torque, smooth) if zero is None else (torque - zero, smooth - zero)
    highest = float(np.abs(smooth).max())
    least = rules.least_peak or max(LEAST_SHARE * highest, 9 * left)
    floor = max(6 * left, min(0.05 * highest, least / 2), 1e-12)
    peaks = _peaks(time, smooth, floor, left, 0.7 * least)
    if rules.least_peak is None and _is_only_noise(peaks, smooth, highest):
        return Found(torque, zero, noise, glitches, least)
    leaders, rejected = _leaders(peaks, least, rules, float(time[-1]))
    trips = [_measured(peak, time, net, smooth, noise) for peak in leaders]
    return Found(torque, zero, noise, glitches, least, trips, rejected)


def _in_service(time: Vector, torque: Vector, noise: float, rules: Rules) -> Found | None:
    """The trips of a working machine. None if the log shows no running torque, and the rules do not say that it has."""
    zero = _working_log.zero_of(time, torque, noise) if rules.follow_zero else None
    net = torque - (zero or 0.0)
    smooth, left = trace_signal.smoothed(net, noise, widest=3)
    size = np.abs(smooth)
    least = rules.least_peak or max(LEAST_SHARE * float(size.max()), 12 * left, 1e-12)
    pause = QUICK_SUCCESSION_S if rules.least_pause is None else rules.least_pause
    events = [
        (collapse, _working_log.cause_of(time, smooth, collapse.since, collapse.tops[0]))
        for collapse in _working_log.collapses(time, smooth, least, rules.longest_release or SLOW_RELEASE_S, pause)
    ]
    if not (rules.working or any(_working_log.is_running(smooth, *event, left) for event in events)):
        return None
    # A peak after which the machine runs on is a trip only if it is as high as those that stopped it.
    sure = [size[item.tops[0]] for item, cause in events if cause.kind in ("jam", "slow_overload") and not item.runs_on]
    highest = max((size[item.tops[0]] for item, _ in events), default=0.0)
    as_high, as_high_at_start = 0.85 * min(sure, default=highest), 0.95 * min(sure, default=np.inf)
    usual = float(np.median(sure)) if sure else 0.0
    found = Found(torque, None if zero is None else np.full_like(torque, zero), noise, 0, least, working=True)
    for collapse, cause in events:
        # The swings of a start come before its trip.
        top = next(
            (top for top in collapse.tops if cause.kind == "start" and size[top] > 0.8 * usual), collapse.tops[0]
        )
        if top != collapse.tops[0]:
            cause = replace(cause, rise=cause.rise + float(time[top] - time[collapse.tops[0]]))
        followers, rise = sum(later > top for later in collapse.tops), max(cause.rise, float(time[1] - time[0]))
        peak = Peak(
            top, float(time[top]), int(np.sign(smooth[top])), float(size[top]), rise, rise, 0.0, float(time[top])
        )
        if cause.kind is None:
            found.rejected.append((peak, "stop"))
        elif collapse.runs_on and peak.height < (as_high_at_start if cause.kind == "start" else as_high):
            found.rejected.append((peak, "start" if cause.kind == "start" else "too_low"))
        elif rules.least_peak is None and peak.height < 0.6 * usual:
            found.rejected.append((peak, "too_low"))
        else:
            # Ripple bends the way up, so less of it is fitted than on a bench.
            found.trips.append(_measured(replace(peak, followers=followers, cause=cause), time, net, smooth, noise, 5))
    return found


def _first_look(smooth: Vector, left: float) -> tuple[float, float, float]:
    """Roughly, the level at rest, the height of a trip, and the number of samples that loading takes."""
    level, _ = trace_signal.spread_of(smooth)
    nearest = float(np.clip(0, smooth.min(), smooth.max()))
    if abs(level - nearest) > 0.45 * np.ptp(smooth):
        level = nearest
    height = float(np.abs(smooth - level).max())
    peaks = _peaks(np.arange(len(smooth), dtype=float), smooth - level, max(0.4 * height, 6 * left, 1e-12), left)
    rises = [peak.rise for peak in peaks if peak.complete]
    # Ratcheting may give far more peaks than loading does, but they take little of the time.
    rise = np.average(rises, weights=rises) if sum(rises) else len(smooth) / 10
    return level, height, float(rise)


def _peaks(time: Vector, torque: Vector, floor: float, noise: float, least_fall: float = 0) -> list[Peak]:
    """Every peak above `floor`, in either direction, in order of time."""
    found = [
        _timed(time, along, sign, *span)
        for sign in (1, -1)
        for along in [np.maximum(sign * torque, 0)]
        for span in _spans(along, floor, 8 * noise, least_fall)
    ]
    return sorted(found, key=lambda peak: peak.index)


def _spans(torque: Vector, floor: float, margin: float, least_fall: float) -> Iterator[tuple[int, int, int]]:
    """For each peak, the indices of the trough before it, of its top, and of a sample by which it is over, or -1.

    A dip of less than `least_fall` on the way up is stick-slip, and ends no peak unless most of the load goes.
    """
    coarse = np.where(torque > floor / 2, torque, 0)
    steps = np.sign(np.diff(coarse))
    turns = np.concatenate([[0], np.flatnonzero(steps[:-1] != steps[1:]) + 1, [len(torque) - 1]])
    low = top = 0
    lowest, highest, rising = np.inf, 0.0, False
    for index, value in zip(turns.tolist(), coarse[turns].tolist(), strict=True):
        if rising and value > highest:
            top, highest = index, value
        elif rising and highest - value > max(LOST_SHARE * highest, margin, min(least_fall, 0.65 * highest)):
            yield low, top, index
            low, lowest, rising = index, value, False
        elif not rising and value <= lowest:
            low, lowest = index, value
        elif not rising and value - lowest > max(floor, 0.2 * value):
            top, highest, rising = index, value, True
    if rising:
        yield low, top, -1


def _timed(time: Vector, torque: Vector, sign: int, low: int, top: int, over: int) -> Peak:
    height, trough = float(torque[top]), float(torque[low])

    def crossing(before: int, level: float) -> float:
        """When the torque passes a level between one sample and the next."""
        share = (level - torque[before]) / (torque[before + 1] - torque[before])
        return float(time[before] + share * (time[before + 1] - time[before]))

    # The middle one of three stretches, so that a load that was held on the way up does not count.
    levels = [trough + share * (height - trough) for share in (0.15, 0.4, 0.65, 0.9)]
    loading = torque[low : low + int((torque[low : top + 1] >= levels[-1]).argmax())]
    passed = [crossing(low + int(np.flatnonzero(loading < level)[-1]), level) for level in levels]
    rise = sorted(b - a for a, b in pairwise(passed))[1] * height / (levels[1] - levels[0])
    if over < 0:
        return Peak(top, float(time[top]), sign, height, rise, np.inf, trough, np.inf)
    upper, lower = 0.9 * height, (1 - LOST_SHARE) * height
    end = top + int((torque[top : over + 1] < lower).argmax()) - 1 if torque[over] < lower else over - 1
    last = top + int(np.flatnonzero(torque[top : end + 1] >= upper)[-1])
    fall = (crossing(end, lower) - crossing(last, upper)) * height / (upper - lower) if torque[over] < lower else np.inf
    return Peak(top, float(time[top]), sign, height, rise, fall, trough, float(time[end]))


def _is_only_noise(peaks: list[Peak], torque: Vector, highest: float) -> bool:
    """Vibration and filtered noise fill the whole log, and their peaks fall as they rise."""
    high = [peak.rise * (1 if peak.sudden else -1) for peak in peaks if peak.height > 0.5 * highest and peak.complete]
    return highest < 8 * trace_signal.spread_of(torque)[1] and sum(high) <= 0


def _leaders(
    peaks: list[Peak], least: float, rules: Rules, end: float
) -> tuple[list[Peak], list[tuple[Peak, Rejection]]]:
    """The peaks that are trips, each with the count of its followers, and those that are neither trip nor follower."""
    falls = [peak.fall for peak in peaks if peak.sudden and peak.height >= least]
    slow = min(max(8 * float(np.median(falls)), 0.1), SLOW_RELEASE_S) if falls else SLOW_RELEASE_S
    leaders: list[Peak] = []
    rejected: list[tuple[Peak, Rejection]] = []
    pauses: list[float] = []
    latest = latest_low = -np.inf
    for peak in peaks:
        pause = peak.time - latest
        gradual = (
            not peak.sudden and peak.fall > slow if rules.longest_release is None else peak.fall > rules.longest_release
        )
        if leaders and _follows(peak, leaders[-1], pause, rules.least_pause):
            if peak.height >= least:
                leaders[-1], latest = replace(leaders[-1], followers=leaders[-1].followers + 1), min(peak.lost, end)
        elif peak.height < least:
            if min(pause, peak.time - latest_low) > QUICK_SUCCESSION_S:
                rejected.append((peak, "too_low"))
            latest_low = peak.time
        elif not peak.complete or gradual:
            rejected.append((peak, "slow_release" if peak.complete else "cut_off"))
        else:
            leaders.append(peak)
            pauses.append(pause)
            latest = peak.lost
    return (_without_bursts(leaders, pauses, end - latest) if rules.least_pause is None else leaders), rejected


def _follows(peak: Peak, leader: Peak, pause: float, least_pause: float | None) -> bool:
    """Whether a peak comes soon after a trip, and not as a fresh loading would."""
    if least_pause is not None:
        return pause < least_pause
    if pause > max(QUICK_SUCCESSION_S, leader.rise):
        return False
    faster = peak.height * leader.rise > 2 * leader.height * peak.rise
    lower = pause < QUICK_SUCCESSION_S and peak.height < 0.8 * leader.height
    return faster or lower or peak.trough > 0.25 * peak.height or pause < 0.25 * leader.rise


def _without_bursts(leaders: list[Peak], pauses: list[float], tail: float) -> list[Peak]:
    """A quick burst of like peaks is one trip and its ratcheting, if a far longer pause follows it.

    `tail` is the time from the last peak to the end of the log. It serves as that pause where there is only one burst.
    """
    alone = max(pauses[1:], default=np.inf) < QUICK_SUCCESSION_S / 2
    ordered = np.sort(pauses[1:] + [tail] * alone)
    jumps = np.where(ordered[:-1] < QUICK_SUCCESSION_S, ordered[1:] / np.maximum(ordered[:-1], 1e-12), 0)
    if not len(jumps) or jumps.max() < 2.5:
        return leaders
    longest_within = ordered[jumps.argmax()]
    merged: list[Peak] = []
    for peak, pause in zip(leaders, pauses, strict=True):
        if pause <= longest_within:
            merged[-1] = replace(merged[-1], followers=merged[-1].followers + 1 + peak.followers)
        else:
            merged.append(peak)
    return merged


def _measured(peak: Peak, time: Vector, torque: Vector, smooth: Vector, noise: float, depth: float = 12) -> Peak:
    """The peak with its height taken from the unsmoothed samples within `depth` times the noise of its top."""
    band = min(max(depth * noise, 0.01 * peak.height), 0.6 * peak.height)
    reach = np.searchsorted(time, [peak.time - 2 * peak.rise, peak.time + 2 * min(peak.fall, peak.rise) + peak.rise])
    first, last = max(min(int(reach[0]), peak.index - 2), 0), int(reach[1]) + 2
    below = np.flatnonzero(peak.sign * smooth[first : peak.index] < peak.height - band)
    start = first + int(below[-1]) + 1 if len(below) else first
    drop = min(max(4.5 * noise, 0.01 * peak.height), LOST_SHARE * peak.height + 2 * noise)
    after = np.flatnonzero(peak.sign * torque[peak.index + 1 : last] < peak.height - drop)
    end = peak.index + 1 + int(after[0]) if len(after) else min(last, len(torque))
    index, height = trace_signal.peak_under_noise(peak.sign * torque[start:end], noise)
    return replace(peak, index=start + index, time=float(time[start + index]), height=height)
