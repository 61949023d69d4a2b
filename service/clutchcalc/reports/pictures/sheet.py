"""A picture's sheet: panels from top to bottom, each with its legend above, and notes at the foot.

One point of a figure is one CSS pixel. The sheet is laid out by counting, since Matplotlib's layout engines draw
everything twice.

A picture is drawn in metric units. For a reader of US units, the sheet converts each axis whose label ends in a unit in
brackets, such as "Torque (N·m)", and each quantity in its texts, such as "Peak 12 N·m".
"""

import io
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import Formatter, MaxNLocator, ScalarFormatter

from clutchcalc.reports import wording
from clutchcalc.reports.fonts import printable, width_of
from clutchcalc.reports.style import FONT_SIZE, MUTED

SMALL = FONT_SIZE - 1
"""The size of ticks, legends and notes."""
LINE = 1.42 * FONT_SIZE
_UNIT_OF_AXIS = re.compile(r"(?<=\()[^\s()]+(?=\)$)")


@dataclass(frozen=True)
class _Panel:
    axes: Axes
    height: float
    framed: bool


class _Ticks(Formatter):
    """Whole values with no offset or common factor, which are easily missed."""

    def __init__(self, factor: float = 1.0, digits: int = 10) -> None:
        self.factor, self.digits = factor, digits

    def __call__(self, x: float, pos: int | None = None) -> str:
        return wording.number(float(x) * self.factor, self.digits).replace("-", "−")

    def format_ticks(self, values: list[float]) -> list[str]:
        largest = max(map(abs, values), default=0)
        return [self(value if abs(value) > 1e-9 * largest else 0) for value in values]


class _RoundTicks(MaxNLocator):
    """Ticks that are round once they are multiplied by `factor`."""

    factor = 1.0

    def tick_values(self, vmin: float, vmax: float) -> Sequence[float]:
        return [tick / self.factor for tick in super().tick_values(vmin * self.factor, vmax * self.factor)]


def axis_factor(label: str) -> float:
    """What the numbers along an axis with this label are multiplied by, to be in the reader's units."""
    unit = _UNIT_OF_AXIS.search(label)
    if unit is None or wording.is_typed(" ".join(label.split())) or wording.shown(0.0, unit[0])[0]:
        return 1.0
    return wording.shown(1.0, unit[0])[0]


def _convert(axis: Axis) -> None:
    """Relabel an axis in the reader's units. One with ticks that were worded by hand stays metric, and says so."""
    label = axis.get_label_text()
    if (factor := axis_factor(label)) == 1 or not isinstance(axis.get_major_formatter(), _Ticks | ScalarFormatter):
        return
    locator = axis.get_major_locator()
    if isinstance(locator, MaxNLocator) and not isinstance(locator, _RoundTicks):
        axis.set_major_locator(locator := _RoundTicks(6, steps=[1, 2, 5, 10]))
    if isinstance(locator, _RoundTicks):
        locator.factor = factor
    axis.set_major_formatter(_Ticks(factor, 10 if isinstance(locator, _RoundTicks) else wording.DIGITS))
    axis.label.set_text(_UNIT_OF_AXIS.sub(lambda unit: wording.shown(1.0, unit[0])[1], label))


class Sheet:
    def __init__(self, width: float) -> None:
        self.width = width
        self.figure = Figure(dpi=72)
        self._panels: list[_Panel] = []
        self._notes: list[str] = []

    def chart(self, x: str, y: str, height: float = 230, below: Axes | None = None) -> Axes:
        """A panel with labelled axes. One `below` another shares its x axis."""
        axes = self.figure.add_axes((0, 0, 1, 1), sharex=below)
        if below is not None:
            below.set_xlabel("")
            below.tick_params(labelbottom=False)
        axes.set_xlabel(fitted(x, 0.9 * self.width - 80, 3))
        axes.set_ylabel(fitted(y, 0.9 * height + 15, 3))
        for axis, count in ((axes.xaxis, self.width // 70 + 1), (axes.yaxis, max(height // 32, 4))):
            axis.set_major_locator(_RoundTicks(int(count), steps=[1, 2, 5, 10]))
            axis.set_major_formatter(_Ticks())
        self._panels.append(_Panel(axes, height, framed=True))
        return axes

    def blank(self, height: float) -> Axes:
        """A panel with no axes, as wide as the sheet."""
        axes = self.figure.add_axes((0, 0, 1, 1))
        axes.set_axis_off()
        self._panels.append(_Panel(axes, height, framed=False))
        return axes

    def note(self, text: str) -> None:
        """A remark at the foot."""
        # On a coarse screen, hinting sets a line up to 3 % wider than its letters.
        self._notes += fitted(text, 0.97 * (self.width - 8)).split("\n")

    def drop_notes(self) -> None:
        self._notes.clear()

    def finish(self) -> Figure:
        if wording.units() != "si":
            self._convert()
        charts = [panel.axes for panel in self._panels if panel.framed]
        labels = max((LINE * _lines(axes.get_ylabel()) for axes in charts), default=0)
        left = labels + 14 + max((_widest_tick(axes.yaxis) for axes in charts), default=0)
        right = max((max(_widest_tick(axes.xaxis) / 2, 10) for axes in charts), default=0)
        for axes in charts:
            locator, fitting = axes.xaxis.get_major_locator(), (self.width - left) // (_widest_tick(axes.xaxis) + 12)
            if isinstance(locator, MaxNLocator) and fitting < self.width // 70 + 1:
                locator.set_params(nbins=max(int(fitting) - 1, 1))
        tops, y = [], 4.0
        for panel in self._panels:
            y += self._add_legend(panel, left if panel.framed else 0) + (6 if panel.framed else 0)
            tops.append(y)
            y += panel.height + (26 + LINE * _lines(panel.axes.get_xlabel()) if panel.axes.get_xlabel() else 8)
        rows = len(self._notes)
        if rows > 3 and all(width_of(line, SMALL) < self.width / 2 - 16 for line in self._notes):
            rows = (rows + 1) // 2
        height = round(y + LINE * rows + 4)
        self.figure.set_size_inches(self.width / 72, height / 72)
        for panel, top in zip(self._panels, tops, strict=True):
            start, room = (left, self.width - left - right) if panel.framed else (0, self.width)
            bottom = height - top - panel.height
            panel.axes.set_position((start / self.width, bottom / height, room / self.width, panel.height / height))
            if panel.framed:
                # Placing the labels and the title here spares Matplotlib from measuring every tick to do so.
                panel.axes.yaxis.set_label_coords((labels + 2 - left) / room, 0.5)
                panel.axes.xaxis.set_label_coords(0.5, -24 / panel.height)
            panel.axes.set_title("", y=1)
        for count, line in enumerate(self._notes):
            baseline = 1 - (y + LINE * (count % rows + 0.8)) / height
            self.figure.text(4 / self.width + count // rows / 2, baseline, line, color=MUTED, size=SMALL)
        return self.figure

    def _convert(self) -> None:
        texts: list[Text] = list(self.figure.texts)
        for axes in self.figure.axes:
            texts += axes.texts
            for axis in (axes.xaxis, axes.yaxis):
                _convert(axis)
        for text in texts:
            text.set_text(wording.converted(text.get_text()))

    def _add_legend(self, panel: _Panel, left: float) -> float:
        """Put the legend above a panel, in as few rows as fit. Gives its height."""
        handles, labels = panel.axes.get_legend_handles_labels()
        if not labels:
            return 0
        room = self.width - left
        labels = [fitted(label, room - 36, 2) for label in labels]
        widths = [max(width_of(line, SMALL) for line in label.split("\n")) + 38 for label in labels]
        columns = len(labels) if sum(widths) <= room else max(int(room // max(widths)), 1)
        panel.axes.legend(
            handles,
            labels,
            ncols=columns,
            loc="lower left",
            bbox_to_anchor=(0, 1),
            frameon=False,
            fontsize=SMALL,
            handlelength=1.7,
            handletextpad=0.5,
            columnspacing=1.2,
            labelspacing=0.35,
            borderaxespad=0.2,
        )
        return LINE * (-(-len(labels) // columns) + sum(_lines(label) - 1 for label in labels)) + 2


@dataclass(frozen=True)
class Picture:
    name: str
    title: str
    draw: Callable[[Sheet], None]
    with_notes: bool = True

    def figure(self, width: float) -> Figure:
        sheet = Sheet(width)
        self.draw(sheet)
        if not self.with_notes:
            sheet.drop_notes()
        return sheet.finish()


def to_svg(figure: Figure) -> str:
    """An SVG document sized in pixels, with its letters as outlines so that it looks the same everywhere."""
    out = io.StringIO()
    metadata = dict.fromkeys(("Date", "Creator", "Format", "Type"))
    FigureCanvasSVG(figure).print_svg(out, metadata=metadata)  # type: ignore[no-untyped-call]
    svg = out.getvalue()
    return re.sub(r'(?<=\d)pt"', '"', svg[svg.index("<svg") :], count=2)


def fitted(text: str, width: float, lines: int = 6) -> str:
    """Any text, printable, in the reader's units and wrapped to a width. What does not fit on the lines is cut."""
    rest, rows = " ".join(printable(wording.converted(text[:600])).split()), list[str]()
    while rest and len(rows) < lines:
        room = max(int(np.searchsorted(np.cumsum([width_of(letter, SMALL) for letter in rest]), width)), 2)
        if room < len(rest) and len(rows) == lines - 1:
            rest = rest[: room - 2] + "…"
        cut = room if room >= len(rest) or " " not in rest[: room + 1] else rest.rindex(" ", 0, room + 1)
        rows.append(rest[:cut])
        rest = rest[cut:].lstrip()
    return "\n".join(rows)


def _lines(text: str) -> int:
    return len(text.splitlines())


def _widest_tick(axis: Axis) -> float:
    labels = axis.get_major_formatter().format_ticks(list(axis.get_majorticklocs()))
    return max((width_of(label, SMALL) for label in labels), default=0)
