"""A torque log with the trips that were found in it, to be checked by eye, and the setting that follows from them."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from clutchcalc.calculations.clutch_setting.models import ClutchSettingResult
from clutchcalc.calculations.parts.traces import Trip, TripTraceResult
from clutchcalc.calculations.trip_trace import times_of
from clutchcalc.reports.pictures import marks
from clutchcalc.reports.pictures.sheet import Picture, Sheet
from clutchcalc.reports.style import BLUE, GREEN, INK, MUTED, ORANGE, RED
from clutchcalc.reports.wording import number

_KINDS = {
    None: ("Trip", "o"),
    "jam": ("Jam", "o"),
    "slow_overload": ("Slow overload", "s"),
    "start": ("Trip in a start", "^"),
}


def trip_trace(result: TripTraceResult) -> Iterator[Picture]:
    yield Picture("trace", "The log and its trips", partial(_trace, result))
    if result.trips:
        yield Picture("trip", "The highest trip, close up", partial(_close_up, result))
    if len(result.trips) > 1:
        yield Picture("peaks", "The peak of each trip", partial(_peaks, result))


def clutch_setting(result: ClutchSettingResult) -> Iterator[Picture]:
    yield Picture("setting", "Trip torque against turns of the nut", partial(_setting, result))


def _setting(result: ClutchSettingResult, sheet: Sheet) -> None:
    chart, axes = result.setting, sheet.chart("Turns of the nut: loosen (−) or tighten (+)", "Trip torque (N·m)", 170)
    now = result.preload_deflection_mm / chart.thread_pitch_mm - result.nut_turns
    if chart.min_safe_turns is not None and chart.max_safe_turns is not None:
        safe = chart.min_safe_turns - now, chart.max_safe_turns - now
        axes.axvspan(*safe, color=GREEN, alpha=0.13, linewidth=0, label="Settings that the parts bear")
    marks.curve(axes, np.array(chart.nut_turns) - now, chart.trip_torque_nm, "At the fitted friction")
    marks.dot(axes, 0, result.present_trip_torque_nm, "Now", MUTED, "s")
    marks.dot(axes, result.nut_turns, result.trip_torque_nm, "Target", RED)
    marks.from_zero(axes)


def _trace(result: TripTraceResult, sheet: Sheet) -> None:
    axes, outline = sheet.chart("Time (s)", "Torque (N·m)"), result.outline
    marks.curve(axes, outline.time_s, outline.torque_nm, "Log", BLUE, 0.8)
    marks.curve(axes, outline.time_s, outline.zero_nm, "Zero", ORANGE, 1.1)
    trips = [result.trips[index] for index in marks.spread(len(result.trips), marks.MAX_DOTS)]
    for kind, (label, marker) in _KINDS.items():
        _mark(axes, [trip for trip in trips if trip.kind == kind], label, marker)
    if others := result.rejected_peaks:
        marks.dot(axes, [peak.time_s for peak in others], [peak.torque_nm for peak in others], "Not a trip", MUTED, "X")
    if later := sum(trip.later_peak_count for trip in result.trips):
        sheet.note(f"Peaks of ringing and ratcheting, which are not marked: {later}.")


def _close_up(result: TripTraceResult, sheet: Sheet) -> None:
    """From where its loading began, to as long again after it."""
    trip = max(result.trips, key=lambda item: item.peak_torque_nm)
    time, torque = times_of(result.inputs), np.array(result.inputs.torque_nm)
    top = min(int(np.searchsorted(time, trip.time_s)), len(time) - 1)
    unloaded = np.flatnonzero(np.abs(torque[:top] - trip.zero_nm) < 0.2 * trip.peak_torque_nm)
    began = np.searchsorted(time, trip.time_s - (trip.rise_time_s or 0)) if trip.kind else [0, *unloaded][-1]
    reach = int(1.6 * (top - began)) + 2
    shown = slice(max(top - reach, 0), top + reach)
    axes = sheet.chart("Time (s)", "Torque (N·m)", 190)
    marks.curve(axes, time[shown], torque[shown], "Log", BLUE, 1.0)
    marks.level(axes, trip.zero_nm, "Zero", ORANGE, "-")
    _mark(axes, [trip], f"Peak {number(trip.peak_torque_nm)} N·m")


def _peaks(result: TripTraceResult, sheet: Sheet) -> None:
    axes = sheet.chart("Time (s)", "Peak torque (N·m)", 160)
    for direction, colour, marker in (("positive", RED, "o"), ("negative", BLUE, "s")):
        if trips := [trip for trip in result.trips if trip.direction == direction]:
            trips = [trips[index] for index in marks.spread(len(trips), marks.MAX_DOTS)]
            peaks = [trip.peak_torque_nm for trip in trips]
            marks.dot(axes, [trip.time_s for trip in trips], peaks, direction.capitalize(), colour, marker)
    mean = result.mean_peak_torque_nm or 0.0
    marks.level(axes, mean, f"Mean {number(mean)} N·m", INK)


def _mark(axes: Axes, trips: list[Trip], label: str, marker: str = "o") -> None:
    if trips:
        logged = [trip.zero_nm + trip.peak_torque_nm * (1 if trip.direction == "positive" else -1) for trip in trips]
        marks.dot(axes, [trip.time_s for trip in trips], logged, label, RED, marker)
