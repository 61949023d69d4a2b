"""A jam over time."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from clutchcalc.calculations.jam_simulation.result import JamSimulationResult
from clutchcalc.reports import wording
from clutchcalc.reports.pictures import marks, tracks
from clutchcalc.reports.pictures.sheet import Picture, Sheet
from clutchcalc.reports.style import BLUE, GREEN, INK, MUTED, ORANGE, PURPLE, RED, SKY

_TORQUES = (
    ("clutch_torque_nm", "Clutch", GREEN),
    ("drive_torque_nm", "Drive shaft", BLUE),
    ("load_torque_nm", "Load shaft", RED),
)
_SPEEDS = (
    ("drive_half_speed_rpm", "Driving half", SKY),
    ("driven_half_speed_rpm", "Driven half", ORANGE),
    ("motor_speed_rpm", "Motor", BLUE),
    ("load_speed_rpm", "Load", RED),
)
_EVENTS = {
    "flight": ("^", SKY),
    "landing": ("v", ORANGE),
    "ratchet": (">", PURPLE),
    "re_engagement": ("o", GREEN),
    "axial_stop": ("X", RED),
    "load_stop": ("s", MUTED),
    "load_restart": ("D", BLUE),
}
_MOST_MARKS = 60
"""More events than this would hide the lift, and get a strip of their own."""


def jam_simulation(result: JamSimulationResult) -> Iterator[Picture]:
    yield Picture("jam", "Torques, lift and speeds over time", partial(_run, result))
    if (release := result.first_release) is not None:
        samples = np.searchsorted(result.series.time_s, release.time_s)
        if samples >= 8 and 3 * release.time_s < result.simulated_time_s:
            yield Picture("release", "The first release, whose peaks are the design figures", partial(_release, result))
    seat = (result.inputs.clutch, result.track, result.contact_angle_deg, result.trip_spring_force_n)
    yield Picture("seat", tracks.SEAT, partial(tracks.seat, *seat))


def _run(result: JamSimulationResult, sheet: Sheet) -> None:
    series, release = result.series, result.first_release
    clutch, *shafts = _TORQUES
    peaks = [np.abs(getattr(series, field)).max() for field, _, _ in _TORQUES]
    torques = sheet.chart("", "Torque (N·m)", 170)
    # Impacts on the balls can dwarf the shafts' torques, and then get a panel of their own.
    impacts = sheet.chart("", "Torque (N·m)", 90, below=torques) if peaks[0] > 2 * max(peaks[1:]) else torques
    lift = sheet.chart("", "Lift (mm)", 100, below=impacts)
    events = sheet.chart("", "Events", 64, below=lift) if len(result.events) > _MOST_MARKS else lift
    speeds = sheet.chart("Time (s)", "Speed (rpm)", 120, below=events)
    for axes, lines in ((impacts, [clutch]), (torques, shafts), (speeds, _SPEEDS)):
        for field, label, colour in lines:
            marks.curve(axes, series.time_s, getattr(series, field), label, colour, 1.1)
    marks.curve(lift, series.time_s, series.lift_mm, colour=INK, width=1.1)
    _mark_limits(result, torques)
    if release is not None:
        for axes in sheet.figure.axes:
            label = f"Release at {wording.number(release.time_s)} s" if axes is lift else ""
            marks.upright(axes, release.time_s, label, INK)
    _mark_events(result, events, on_lift=events is lift)
    if len(result.events) < sum(count for _, count in result.event_counts):
        sheet.note("Only the first events of each kind are marked.")
    if any(warning.code == "chaotic_ratcheting" for warning in result.warnings):
        sheet.note("After the first landing the motion is chaotic: later peaks are only indicative.")


def _mark_limits(result: JamSimulationResult, axes: Axes) -> None:
    trip = result.static_trip_torque_nm
    marks.level(axes, trip, f"Static trip {wording.number(trip)} N·m", INK, ":")
    if (allowed := result.inputs.load.allowed_torque_nm) is not None:
        marks.level(axes, allowed, f"Allowed {wording.number(allowed)} N·m", RED)


def _mark_events(result: JamSimulationResult, axes: Axes, on_lift: bool) -> None:
    """Mark each event at its lift, or else in a row for its kind."""
    kinds = [kind for kind in _EVENTS if getattr(result.event_counts, kind)]
    for row, kind in enumerate(kinds):
        events, (marker, colour) = [event for event in result.events if event.kind == kind], _EVENTS[kind]
        times, label = (
            [event.time_s for event in events],
            f"{wording.label(kind)} ({getattr(result.event_counts, kind)})",
        )
        if on_lift:
            marks.dot(axes, times, [event.lift_mm for event in events], label, colour, marker)
        else:
            axes.plot(times, [-row] * len(times), marker, color=colour, markersize=4, label=label)
    axes.margins(y=0.1)
    if not on_lift:
        axes.set(yticks=[], ylim=(0.4 - len(kinds), 0.6))


def _release(result: JamSimulationResult, sheet: Sheet) -> None:
    release, series = result.first_release, result.series
    assert release is not None
    shown = int(np.searchsorted(series.time_s, release.time_s, side="right"))
    axes = sheet.chart("Time (s)", "Torque (N·m)", 190)
    for field, name, colour in _TORQUES:
        label = f"{name}, peak {wording.number(getattr(release, f'peak_{field}'))} N·m"
        marks.curve(axes, series.time_s[:shown], getattr(series, field)[:shown], label, colour, 1.5)
    _mark_limits(result, axes)
    marks.upright(axes, release.time_s, f"Release at {wording.number(release.time_s)} s", INK)
