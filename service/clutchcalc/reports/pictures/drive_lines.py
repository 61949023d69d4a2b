"""A drive line as a row of symbols from the motor to the load, with a row below for each branch. It is not to scale."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Protocol

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Rectangle

from clutchcalc.calculations.core.wording import number, quantity
from clutchcalc.calculations.simulation.events import CrashOfElement, JamAtElement
from clutchcalc.calculations.simulation.machine import Machine, MachineElement, MachineLoad, MachineMotor
from clutchcalc.reports.pictures.sheet import LINE, SMALL, Sheet, fitted
from clutchcalc.reports.style import BLUE, INK, MUTED, RED, SKY, STEEL, TONES

Stop = JamAtElement | CrashOfElement

_NARROWEST, _WIDEST = 100, 170
"""The width of one part's column, in pixels."""
_SYMBOL_HEIGHT = 66
_TEXT_LINE = 0.85 * LINE


class Loaded(Protocol):
    """What a result says of one element."""

    def figure(self, name: str) -> Any: ...
    @property
    def peak_torque_nm(self) -> float | None: ...
    @property
    def utilization(self) -> float | None: ...


@dataclass(frozen=True)
class _Pen:
    """Draws about the middle of one part's column, in pixels, with y downwards."""

    axes: Axes
    x: float
    y: float
    reach: float
    """Half the width that a shaft may take."""

    def box(self, x: float, y: float, width: float, height: float, colour: str = STEEL) -> None:
        corner = (self.x + x - width / 2, self.y + y - height / 2)
        self.axes.add_artist(Rectangle(corner, width, height, facecolor=colour, edgecolor=INK, linewidth=1.1, zorder=2))

    def disc(self, x: float, y: float, radius: float, colour: str = STEEL) -> None:
        centre = (self.x + x, self.y + y)
        self.axes.add_artist(Circle(centre, radius, facecolor=colour, edgecolor=INK, linewidth=1.1, zorder=3))

    def line(self, x: Sequence[float], y: Sequence[float], colour: str = INK, width: float = 1.3) -> None:
        self.axes.plot(self.x + np.array(x), self.y + np.array(y), color=colour, linewidth=width, zorder=4)

    def text(self, x: float, y: float, text: str, colour: str = INK, weight: str = "normal") -> None:
        at = (self.x + x, self.y + y)
        self.axes.text(*at, text, color=colour, size=SMALL, weight=weight, ha="center", va="center", zorder=5)


@dataclass(frozen=True)
class _Part:
    symbol: Callable[[_Pen], None]
    name: str
    captions: list[tuple[str, str]]
    """Each line of text under the name, and its colour."""
    jam: float | None = None
    """Where it jams, from -1 at its near end to 1 at its far end."""
    mishap: str = "Jam"


def drive_line(machine: Machine, loads: Sequence[Loaded], jam: Stop | None, sheet: Sheet) -> None:
    """`loads` follows `machine.elements`, or is empty if there is no result to show."""
    results = {element.name: load for element, load in zip(machine.elements, loads, strict=False)}

    def parts(line: Sequence[MachineElement]) -> list[_Part]:
        return [_element(element, results.get(element.name), jam) for element in line]

    motor = _Part(_draw_motor, "Motor", [(line, MUTED) for line in _nameplate(machine.motor)])
    main = [
        motor,
        *parts(machine.drive),
        _Part(_draw_clutch, "Clutch", []),
        *parts(machine.driven),
        _load(machine.load),
    ]
    rows = -(-len(main) // max(int(sheet.width // _NARROWEST), 2))
    branches = [
        [_Part(_draw_take_off, f"From ‘{element.name}’", []), *parts(fork.elements), _load(fork.load)]
        for element in machine.elements
        if (fork := element.branch) is not None
    ]
    across = min(max([-(-len(main) // rows), *map(len, branches)]), max(int(sheet.width // _NARROWEST), 2))
    for line in (main, *branches):
        for first in range(0, len(line), across):
            _row(sheet, line[first : first + across], across, opens=first == 0, closes=first + across >= len(line))


def _load(load: MachineLoad) -> _Part:
    notes = [quantity(load.size, load.size_field), *["overhauling"] * bool(load.overhauling)]
    notes += [f"± {quantity(sum(each.amplitude_nm for each in load.ripple), 'torque_nm')}"] if load.ripple else []
    letter = "T" if load.force_n is None else "F"
    return _Part(partial(_draw_load, letter=letter), "Load", [(note, MUTED) for note in notes])


def _row(sheet: Sheet, parts: Sequence[_Part], across: int, *, opens: bool, closes: bool) -> None:
    width = min(sheet.width / across, _WIDEST)
    texts = [
        [(line, INK, "bold") for line in fitted(part.name, 0.85 * width - 6, 2).split("\n")]
        + [(line, ink, "normal") for text, ink in part.captions for line in fitted(text, width - 6, 2).split("\n")]
        for part in parts
    ]
    height = _SYMBOL_HEIGHT + _TEXT_LINE * max(map(len, texts)) + 4
    axes, left, level = sheet.blank(height), (sheet.width - across * width) / 2, _SYMBOL_HEIGHT / 2 + 4
    axes.set(xlim=(0, sheet.width), ylim=(height, 0))
    ends = [left + (width / 2 if opens else 6), left + len(parts) * width - (width / 2 if closes else 6)]
    axes.plot(ends, [level, level], color=INK, linewidth=1.6, zorder=1)
    for end, continued in zip(ends, (not opens, not closes), strict=True):
        if continued:
            axes.plot(end, level, ">", color=INK, markersize=7)
    for column, (part, lines) in enumerate(zip(parts, texts, strict=True)):
        pen = _Pen(axes, left + (column + 0.5) * width, level, 0.38 * width)
        part.symbol(pen)
        for row, (line, colour, weight) in enumerate(lines):
            pen.text(0, _SYMBOL_HEIGHT / 2 + _TEXT_LINE * (row + 0.4), line, colour, weight)
        if part.jam is not None:
            for slope in (-7, 7):
                pen.line([part.jam * pen.reach - 7, part.jam * pen.reach + 7], [-slope, slope], RED, 3)
            pen.text(part.jam * pen.reach, -29, part.mishap, RED, "bold")


def _nameplate(motor: MachineMotor) -> list[str]:
    if motor.induction is not None:
        return [quantity(motor.induction.power_kw, "power_kw"), quantity(motor.induction.rated_speed_rpm, "speed_rpm")]
    if (controlled := motor.speed_controlled) is not None:
        return [quantity(controlled.speed_rpm, "speed_rpm"), f"up to {quantity(controlled.max_torque_nm, 'torque_nm')}"]
    assert motor.constant is not None
    return [quantity(motor.constant.speed_rpm, "speed_rpm"), "constant torque"]


def _element(element: MachineElement, load: Loaded | None, jam: Stop | None) -> _Part:
    symbol: Callable[[_Pen], None]
    place = 0.0
    if (shaft := element.shaft) is not None:
        symbol = partial(_draw_shaft, flighted=shaft.flight is not None)
        sizes = [f"Ø {quantity(shaft.outer_diameter_mm, 'size_mm')}", f"{quantity(shaft.length_mm, 'size_mm')} long"]
        place = 1.0 if jam is None or jam.position_mm is None else 2 * jam.position_mm / shaft.length_mm - 1
    elif (stage := element.stage) is not None:
        symbol = partial(_draw_stage, reduces=stage.ratio >= 1)
        sizes = [f"{number(stage.ratio)} : 1"]
    elif element.coupling is not None:
        symbol, sizes = _draw_coupling, [quantity(element.coupling.stiffness_nm_per_rad, "stiffness_nm_per_rad")]
    elif element.branch is not None:
        symbol, sizes = _draw_branch, ["branch, below"]
    elif (drive := element.linear_drive) is not None:
        symbol = _draw_screw if drive.lead_mm else _draw_rack
        size = quantity(drive.lead_mm or drive.pitch_diameter_mm or 0.0, "size_mm")
        sizes = [f"lead {size}" if drive.lead_mm else f"Ø {size}"]
    elif element.spring is not None:
        symbol, sizes = _draw_coupling, [quantity(element.spring.stiffness_n_per_mm, "stiffness_n_per_mm")]
    elif element.mass is not None:
        symbol, sizes = _draw_mass, [quantity(element.mass.mass_kg, "mass_kg")]
    else:
        assert element.inertia is not None
        symbol, sizes = _draw_inertia, [quantity(element.inertia.inertia_kg_m2, "inertia_kg_m2")]
    captions = [(size, MUTED) for size in sizes]
    if element.allowed is not None:
        captions.append((f"limit {quantity(element.allowed, element.carries)}", MUTED))
    if load is not None:
        ink = INK if load.utilization is None else TONES["fail" if load.utilization > 1 else "pass"][0]
        peak = load.figure("max_peak") or load.figure("peak")
        captions.append((f"peak {quantity(peak, element.carries)}", ink))
    mishap = "Crash" if isinstance(jam, CrashOfElement) else "Jam"
    return _Part(symbol, element.name, captions, place if jam and jam.element == element.name else None, mishap)


def _draw_motor(pen: _Pen) -> None:
    pen.box(0, 19, 50, 4)
    pen.box(0, 0, 44, 34)
    pen.text(0, 1, "M", weight="bold")


def _draw_inertia(pen: _Pen) -> None:
    pen.box(0, 0, 12, 44)


def _draw_coupling(pen: _Pen) -> None:
    pen.axes.plot([pen.x - 18, pen.x + 18], [pen.y, pen.y], color="white", linewidth=3, zorder=1.5)
    pen.line([-21, -18, -15, -9, -3, 3, 9, 15, 18, 21], [0, 0, -9, 9, -9, 9, -9, 9, 0, 0])


def _draw_shaft(pen: _Pen, *, flighted: bool) -> None:
    pen.box(0, 0, 2 * pen.reach, 10)
    if flighted:
        for x in np.arange(8 - pen.reach, pen.reach - 4, 14).tolist():
            pen.line([x - 5, x + 5], [17, -17])


def _draw_stage(pen: _Pen, *, reduces: bool) -> None:
    pen.box(0, 0, 56, 42, "white")
    side = 1 if reduces else -1
    pen.disc(-15 * side, 0, 8)
    pen.disc(8 * side, 0, 15)


def _draw_clutch(pen: _Pen) -> None:
    pen.axes.plot([pen.x - 5, pen.x + 5], [pen.y, pen.y], color="white", linewidth=3, zorder=1.5)
    for side in (-1, 1):
        pen.box(8 * side, 0, 9, 46, SKY)
        pen.disc(0, 13 * side, 6, BLUE)


def _draw_branch(pen: _Pen) -> None:
    pen.line([0, 0], [0, 23], width=1.6)
    pen.line([-5, 0, 5], [16, 24, 16], width=1.6)
    pen.disc(0, 0, 4, INK)


def _draw_take_off(pen: _Pen) -> None:
    pen.line([0, 0], [-26, 0], width=1.6)
    pen.line([-5, 0, 5], [-16, -8, -16], width=1.6)
    pen.disc(0, 0, 4, INK)


def _draw_screw(pen: _Pen) -> None:
    pen.box(0, 0, 56, 10, "white")
    for x in (-24, -18, 18, 24):
        pen.line([x - 2, x + 2], [5, -5], width=1)
    pen.box(0, 0, 24, 26)


def _draw_rack(pen: _Pen) -> None:
    pen.box(0, 18, 56, 7)
    pen.disc(0, 0, 14)


def _draw_mass(pen: _Pen) -> None:
    pen.box(0, 0, 44, 26)
    pen.line([-28, 28], [22, 22])
    for side in (-1, 1):
        pen.disc(13 * side, 17.5, 4, "white")


def _draw_load(pen: _Pen, *, letter: str) -> None:
    pen.box(0, 0, 34, 34)
    pen.text(0, 1, letter, weight="bold")
