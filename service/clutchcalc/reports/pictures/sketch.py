"""A drawing to scale, in millimetres. Each dimension is a letter on the drawing and a line in the key below it."""

import numpy as np
from matplotlib.patches import Circle, Polygon
from numpy.typing import ArrayLike, NDArray

from clutchcalc.reports import wording
from clutchcalc.reports.pictures.sheet import Sheet
from clutchcalc.reports.style import BLUE, INK, MUTED, RED, STEEL

Point = NDArray[np.float64]
BALL = "#e3f0f9"
_MARGIN = 34
_GROUND = {"boxstyle": "round,pad=0.12", "facecolor": "white", "edgecolor": "none", "alpha": 0.85}


def towards(degrees: ArrayLike) -> Point:
    """The unit vector at an angle, anticlockwise from the right."""
    return np.stack([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))], axis=-1)


def at(x: float, y: float) -> Point:
    return np.array([x, y], dtype=float)


class Sketch:
    """Shows the box from `low` to `high`, with a margin for dimensions. Offsets and radii of marks are in pixels."""

    def __init__(self, sheet: Sheet, low: ArrayLike, high: ArrayLike, tallest: float = 250) -> None:
        size, middle = np.subtract(high, low), np.add(high, low) / 2
        self.pixel = float(max(size[0] / (sheet.width - 2 * _MARGIN), size[1] / tallest))
        """The length that one pixel stands for."""
        height = size[1] / self.pixel + 2 * _MARGIN
        self.sheet, self.axes = sheet, sheet.blank(height)
        reach = at(sheet.width, height) * self.pixel / 2
        self.axes.set(
            xlim=(middle[0] - reach[0], middle[0] + reach[0]), ylim=(middle[1] - reach[1], middle[1] + reach[1])
        )

    def solid(self, outline: ArrayLike, colour: str = STEEL) -> None:
        self.axes.add_artist(Polygon(np.asarray(outline), facecolor=colour, edgecolor=INK, linewidth=1.2))

    def ball(self, centre: ArrayLike, radius: float, ghost: bool = False) -> None:
        """A ball, or with `ghost` another place that it takes."""
        x, y = np.asarray(centre)
        face, dashes = ("none", "--") if ghost else (BALL, "-")
        self.axes.add_artist(Circle((x, y), radius, facecolor=face, edgecolor=BLUE, linestyle=dashes, linewidth=1.3))
        self.axes.plot(x, y, "+", color=BLUE, markersize=7)

    def line(self, *points: ArrayLike, dashes: str = "-", colour: str = MUTED) -> None:
        self.axes.plot(*np.transpose(np.array(points)), linestyle=dashes, color=colour, linewidth=0.8)

    def text(self, point: ArrayLike, text: str, colour: str = INK, align: str = "center") -> None:
        x, y = np.asarray(point)
        self.axes.text(x, y, text, color=colour, ha=align, va="center", bbox=_GROUND, zorder=6)

    def key(self, letter: str, value: float, unit: str, meaning: str) -> None:
        self.sheet.note(f"{letter} = {wording.with_unit(wording.number(value), unit)}: {meaning}")

    def force(self, tip: Point, direction: float, letter: str, length: float = 30) -> None:
        """An arrow that points in a direction, in degrees, and ends at `tip`."""
        along = towards(direction) * self.pixel
        self.axes.plot(*np.transpose([tip - length * along, tip - 6 * along]), color=RED, linewidth=1.8)
        self._head(tip, towards(direction), RED, 10)
        self.text(tip - (length + 9) * along, letter, RED)

    def length(self, start: Point, end: Point, letter: str, offset: float = 0) -> None:
        """Dimension the distance between two points, `offset` to the left of the way from `start` to `end`."""
        span = float(np.hypot(*(end - start)))
        along = (end - start) / span if span else at(0, 1)
        aside = at(-along[1], along[0]) * self.pixel
        first, second = start + offset * aside, end + offset * aside
        side = 1 if offset >= 0 else -1
        if offset:
            self.line(start, first + 4 * side * aside)
            self.line(end, second + 4 * side * aside)
        outside = span < 22 * self.pixel
        overrun = along * self.pixel * (14 if outside else 0)
        self.line(first - overrun, second + overrun, colour=INK)
        self._head(first, along if outside else -along, INK)
        self._head(second, -along if outside else along, INK)
        self.text((first + second) / 2 + side * aside * (11 + 3 * (len(letter) - 1) * abs(along[1])), letter)

    def angle(self, apex: Point, start: float, end: float, letter: str, radius: float = 44) -> None:
        """Mark the angle between two directions, in degrees, and draw both of its arms."""
        reach = radius * self.pixel
        for direction in (start, end):
            self.line(apex, apex + 1.2 * reach * towards(direction))
        self.axes.plot(*(apex + reach * towards(np.linspace(start, end, 24))).T, color=RED, linewidth=1.4)
        narrow = np.radians(abs(end - start)) * radius < 14
        self.text(
            apex + (1.2 * reach if narrow else reach) * towards((start + end) / 2) * (1 + 11 / radius), letter, RED
        )

    def _head(self, tip: Point, along: Point, colour: str, size: float = 7) -> None:
        back, aside = tip - along * size * self.pixel, at(-along[1], along[0]) * size * self.pixel / 3
        self.axes.add_artist(Polygon(np.array([tip, back + aside, back - aside]), color=colour, linewidth=0, zorder=5))
