"""A picture's sheet: panels from top to bottom, each with its legend above, and notes at the foot.

One point of a figure is one CSS pixel. The sheet is laid out by counting, since Matplotlib's layout engines draw
everything twice.
"""

import io
import re
import textwrap
from collections.abc import Callable
from dataclasses import dataclass

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.ticker import Formatter, MaxNLocator

from clutchcalc.reports import wording
from clutchcalc.reports.fonts import printable
from clutchcalc.reports.style import FONT_SIZE, MUTED

LETTER = 0.57 * FONT_SIZE
"""A generous width for the average letter."""
LINE = 1.42 * FONT_SIZE


@dataclass(frozen=True)
class _Panel:
    axes: Axes
    height: float
    framed: bool


class _Ticks(Formatter):
    """Whole values with no offset or common factor, which are easily missed."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return wording.number(float(x), 8).replace("-", "−")

    def format_ticks(self, values: list[float]) -> list[str]:
        largest = max(map(abs, values), default=0)
        return [self(value if abs(value) > 1e-9 * largest else 0) for value in values]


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
        axes.set_xlabel(_wrapped(x, self.width - 90))
        axes.set_ylabel(_wrapped(y, height + 20))
        for axis, count in ((axes.xaxis, self.width // 85), (axes.yaxis, max(height // 40, 3))):
            axis.set_major_locator(MaxNLocator(int(count), steps=[1, 2, 5, 10]))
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
        self._notes += _wrapped(text, self.width - 8).split("\n")

    def finish(self) -> Figure:
        charts = [panel.axes for panel in self._panels if panel.framed]
        labels = max((LINE * _lines(axes.get_ylabel()) for axes in charts), default=0)
        left = labels + 14 + max((_widest_tick(axes.yaxis) for axes in charts), default=0)
        right = max((max(_widest_tick(axes.xaxis) / 2, 10) for axes in charts), default=0)
        tops, y = [], 4.0
        for panel in self._panels:
            y += self._add_legend(panel, left if panel.framed else 0) + (6 if panel.framed else 0)
            tops.append(y)
            y += panel.height + (26 + LINE * _lines(panel.axes.get_xlabel()) if panel.axes.get_xlabel() else 8)
        height = round(y + LINE * len(self._notes) + 4)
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
            baseline = 1 - (y + LINE * (count + 0.8)) / height
            self.figure.text(4 / self.width, baseline, line, color=MUTED, size=FONT_SIZE - 0.5)
        return self.figure

    def _add_legend(self, panel: _Panel, left: float) -> float:
        """Put the legend above a panel, in as few rows as fit. Gives its height."""
        handles, labels = panel.axes.get_legend_handles_labels()
        if not labels:
            return 0
        room = self.width - left
        labels = [_wrapped(label, room - 36) for label in labels]
        widths = [max(map(len, label.split("\n"))) * LETTER * 0.95 + 40 for label in labels]
        columns = len(labels) if sum(widths) <= room else max(int(room // max(widths)), 1)
        panel.axes.legend(
            handles,
            labels,
            ncols=columns,
            loc="lower left",
            bbox_to_anchor=(0, 1),
            frameon=False,
            fontsize=FONT_SIZE - 1,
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

    def figure(self, width: float) -> Figure:
        sheet = Sheet(width)
        self.draw(sheet)
        return sheet.finish()


def to_svg(figure: Figure) -> str:
    """An SVG document sized in pixels, with its letters as outlines so that it looks the same everywhere."""
    out = io.StringIO()
    FigureCanvasSVG(figure).print_svg(out, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    svg = out.getvalue()
    return re.sub(r'(?<=\d)pt"', '"', svg[svg.index("<svg") :], count=2)


def _wrapped(text: str, width: float) -> str:
    return "\n".join(textwrap.wrap(printable(text), max(int(width / LETTER), 8), max_lines=8, placeholder="…"))


def _lines(text: str) -> int:
    return text.count("\n") + 1


def _widest_tick(axis: Axis) -> float:
    labels = axis.get_major_formatter().format_ticks(list(axis.get_majorticklocs()))
    return max(map(len, labels), default=0) * LETTER
