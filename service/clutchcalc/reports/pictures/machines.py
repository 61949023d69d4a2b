"""What a machine's elements feel: over time, along each shaft, and in each case of a protection study."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import ceil

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import NullFormatter

from clutchcalc.calculations.core.wording import quantity
from clutchcalc.calculations.machine_simulation.result import ElementTorques, MachineSimulationResult
from clutchcalc.reports.pictures import marks
from clutchcalc.reports.pictures.drive_lines import drive_line
from clutchcalc.reports.pictures.sheet import Picture, Sheet
from clutchcalc.reports.style import BLUE, GREEN, INK, MUTED, ORANGE, RED, SKY
from clutchcalc.studies.machine_protection.models import MachineProtectionResult, ProtectionDesign
from clutchcalc.studies.protection_options.models import ProtectionOptionsResult

_PANELS_A_PICTURE, _MOST_BARS = 4, 16
_COLOURS = BLUE, ORANGE, GREEN, SKY, MUTED
_AXES = {"torque_nm": "Torque (N·m)", "force_n": "Force (N)"}
_DRIVE_LINE = "The drive line, with each element's peak on its own shaft or slide"


def machine_simulation(result: MachineSimulationResult) -> Iterator[Picture]:
    request = result.inputs
    yield Picture(
        "drive-line",
        _DRIVE_LINE,
        partial(drive_line, request.machine, result.elements, request.event.jam or request.event.crash),
    )
    for suffix, indices in _in_pages(range(len(result.elements))):
        yield Picture(f"torques{suffix}", "Each element's torque over time", partial(_torques, result, indices))
    for suffix, indices in _in_pages([index for index, element in enumerate(result.elements) if element.along]):
        yield Picture(f"shafts{suffix}", "The peak torque along each shaft", partial(_along, result, indices))
    if result.obstacle is not None:
        yield Picture("obstacle", "What the obstacle takes over time", partial(_obstacle, result))
    yield Picture("clutch", "The clutch and the speeds over time", partial(_clutch, result))


def machine_protection(result: MachineProtectionResult, design: int = 0) -> Iterator[Picture]:
    """The pictures of one design or else of the nearest clutch, or the drive line alone if there is neither."""
    if (chosen := result.designs[design] if result.designs else result.nearest) is None:
        yield Picture("drive-line", "The drive line", partial(drive_line, result.inputs.machine, [], None))
        return
    yield Picture("drive-line", _DRIVE_LINE, partial(drive_line, result.inputs.machine, chosen.elements, None))
    yield Picture("margins", "The share of its limit that each case uses", partial(_margins, chosen))
    if chosen.stops is not None:
        yield Picture("stops", "Each element's peak against the time in which a jam stops", partial(_stops, chosen))


def protection_options(result: ProtectionOptionsResult) -> Iterator[Picture]:
    yield Picture("drive-line", "The drive line", partial(drive_line, result.inputs.machine, [], None))
    if any(option.margin_percent is not None for option in result.options):
        yield Picture(
            "options", "The share of its limit that each option's worst element uses", partial(_shares, result)
        )


def _in_pages(indices: Sequence[int]) -> Iterator[tuple[str, Sequence[int]]]:
    """As many panels as fit on a page, each time with the ending of that picture's name."""
    for page, first in enumerate(range(0, len(indices), _PANELS_A_PICTURE)):
        yield f"-{page + 1}" if page else "", indices[first : first + _PANELS_A_PICTURE]


def _torques(result: MachineSimulationResult, indices: Sequence[int], sheet: Sheet) -> None:
    axes = None
    for index in indices:
        element = result.elements[index]
        axes = sheet.chart("Time (s)", _AXES[element.carries], 105, below=axes)
        torques, where = np.array(getattr(result.series.elements[index], element.carries)), ""
        if element.along is not None:  # The sign would jump whenever another place becomes the most loaded.
            torques, where = np.abs(torques), " at its most loaded place"
        label = f"‘{element.name}’{where}, peak {quantity(element.figure('peak'), element.carries)}"
        marks.curve(axes, result.series.time_s, torques, label, BLUE, 1.1)
        _mark_limits(element, axes)
        _mark_release(result, axes, labelled=False)
    if result.first_release is not None:
        sheet.note(f"The upright line marks the release, at {quantity(result.first_release.time_s, 'time_s')}.")
    _note_friction(result, sheet)


def _obstacle(result: MachineSimulationResult, sheet: Sheet) -> None:
    carries = "force_n" if result.series.obstacle_force_n else "torque_nm"
    axes, values = sheet.chart("Time (s)", _AXES[carries], 120), getattr(result.series, f"obstacle_{carries}")
    marks.curve(axes, result.series.time_s, values, f"Peak {quantity(max(values), carries)}", ORANGE, 1.1)
    _mark_release(result, axes, labelled=True)


def _along(result: MachineSimulationResult, indices: Sequence[int], sheet: Sheet) -> None:
    jam = result.inputs.event.jam or result.inputs.event.crash
    for element in (result.elements[index] for index in indices):
        assert element.along is not None
        axes = sheet.chart("Distance from the end nearer the motor (mm)", "Peak torque (N·m)", 120)
        marks.curve(axes, element.along.position_mm, element.along.peak_torque_nm, f"‘{element.name}’")
        _mark_limits(element, axes)
        if jam is not None and jam.element == element.name and jam.position_mm is not None:
            marks.upright(axes, jam.position_mm, "Jam" if result.inputs.event.jam else "Crash", INK)
        marks.from_zero(axes)
    _note_friction(result, sheet)


def _clutch(result: MachineSimulationResult, sheet: Sheet) -> None:
    series, last = result.series, [element for element in result.elements if element.branch is None][-1]
    torque = sheet.chart("", "Torque (N·m)", 120)
    marks.curve(torque, series.time_s, series.clutch_torque_nm, "Through the limiter", GREEN, 1.1)
    if (trip := result.static_trip_torque_nm) is not None:
        marks.level(torque, trip, f"Static trip {quantity(trip, 'torque_nm')}", INK, ":")
    lift = torque
    if any(series.lift_mm):
        lift = sheet.chart("", "Lift (mm)", 80, below=torque)
        marks.curve(lift, series.time_s, series.lift_mm, colour=INK, width=1.1)
    speeds = sheet.chart("Time (s)", "Share of running speed (%)", 130, below=lift)
    for values, running, label, colour in (
        (series.drive_half_speed_rpm, result.running_speed_rpm, "Driving half", SKY),
        (series.driven_half_speed_rpm, result.running_speed_rpm, "Driven half", ORANGE),
        (series.motor_speed_rpm, result.motor_speed_rpm, "Motor", BLUE),
        (series.load_speed_rpm or series.load_speed_m_per_s, last.speed_rpm or last.speed_m_per_s or 1.0, "Load", RED),
    ):
        marks.curve(speeds, series.time_s, 100 * np.array(values) / running, label, colour, 1.1)
    for axes in dict.fromkeys((torque, lift, speeds)):
        _mark_release(result, axes, labelled=axes is torque)


def _mark_limits(element: ElementTorques, axes: Axes) -> None:
    if (most := element.figure("allowed")) is not None:
        marks.level(axes, most, f"Allowed {quantity(most, element.carries)}", RED)
    if (least := element.figure("unavoidable")) is not None:
        marks.level(axes, least, f"Unavoidable {quantity(least, element.carries)}", MUTED, ":")


def _mark_release(result: MachineSimulationResult, axes: Axes, *, labelled: bool) -> None:
    if (release := result.first_release) is not None:
        marks.upright(axes, release.time_s, f"Release at {quantity(release.time_s, 'time_s')}" * labelled, INK)


def _note_friction(result: MachineSimulationResult, sheet: Sheet) -> None:
    if any(element.figure("max_peak") is not None for element in result.elements):
        sheet.note("The curves are for the nominal limiter. The checks cover its whole range of friction or scatter.")


def _margins(design: ProtectionDesign, sheet: Sheet) -> None:
    names, shares = [case.name for case in design.cases], [round(100 * case.utilization) for case in design.cases]
    colours = [BLUE if case.passed else RED for case in design.cases]
    axes = marks.bars(sheet, "Share of the limit in use (%)", names, shares, colours)
    marks.upright(axes, 100, "Limit", RED)


def _stops(design: ProtectionDesign, sheet: Sheet) -> None:
    """Elements with a limit share one chart, as shares of it. If none has one, the torques themselves are drawn."""
    assert design.stops is not None
    limited = [element for element in design.stops.elements if element.figure("allowed")]
    turning = [element for element in design.stops.elements if element.peak_torque_nm]
    shown = sorted(limited, key=lambda item: -item.figure("peak")[0] / item.figure("allowed"))[: len(_COLOURS)]
    axes = sheet.chart("Stop time (s)", "Share of the limit (%)" if limited else "Peak torque (N·m)", 170)
    for element, colour in zip(shown or turning, _COLOURS, strict=False):
        scale = 100 / element.figure("allowed") if limited else 1.0
        marks.curve(
            axes, design.stops.stop_time_s, scale * np.array(element.figure("peak")), f"‘{element.name}’", colour
        )
    if limited:
        marks.level(axes, 100, "Limit", RED)
    if (stop := design.fastest_safe_stop_s) is not None:
        marks.upright(axes, stop, f"Fastest safe stop {quantity(stop, 'time_s')}", INK)
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter(lambda time, _: f"{time:g}")
    axes.xaxis.set_minor_formatter(NullFormatter())
    marks.from_zero(axes)
    sheet.note("Each point is the worst run at that stop or a slower one. A safe stop must also keep the reserve.")


def _shares(result: ProtectionOptionsResult, sheet: Sheet) -> None:
    options = [option for option in result.options if option.margin_percent is not None][:_MOST_BARS]
    names = [f"{option.name}, {option.place}" for option in options]
    shares = [ceil(100 - (option.margin_percent or 0.0)) for option in options]
    axes = marks.bars(
        sheet, "Share of the limit in use (%)", names, shares, [BLUE if item.passed else RED for item in options]
    )
    marks.upright(axes, 100, "Limit", RED)
    sheet.note("An option under the limit still fails if it lacks the reserve, or fails a check of its own.")
