"""The symbols of a drawing: datums and tolerance frames by ISO 1101, and the projection's by ISO 5456-2."""

from collections.abc import Iterator

from clutchcalc.cad.drawings.sheet import Arc, Fill, Item, Line, Point, Text, arrow, width_of

_HEIGHT = 5.5


def _cell(left: float, bottom: float, width: float, text: str = "") -> Iterator[Item]:
    top, right = bottom + _HEIGHT, left + width
    yield Line([(left, bottom), (right, bottom), (right, top), (left, top)], closed=True)
    if text:
        yield Text((left + width / 2, bottom + 1.5), text, "middle")


def datum_over(foot: Point, level: float) -> Iterator[Item]:
    """Datum A, whose triangle stands on a level line at `foot`, with its letter at `level`."""
    x, y = foot
    yield Fill([[(x - 1.5, y), (x + 1.5, y), (x, y + 2.6)]])
    yield Line([foot, (x, level)])
    yield from _cell(x - _HEIGHT / 2, level, _HEIGHT, "A")


def datum_beside(foot: Point) -> Iterator[Item]:
    """Datum A, to the left of an upright line at `foot`."""
    x, y = foot
    yield Fill([[(x, y - 1.5), (x, y + 1.5), (x - 2.6, y)]])
    yield Line([foot, (x - 6, y)])
    yield from _cell(x - 6 - _HEIGHT, y - _HEIGHT / 2, _HEIGHT, "A")


def frame_width(tolerance: str) -> float:
    return 2 * _HEIGHT + width_of(tolerance) + 3


def tolerance_frame(corner: Point, kind: str, tolerance: str) -> Iterator[Item]:
    """A run-out or a parallelism against datum A, from its lower left corner."""
    (x, y), middle = corner, frame_width(tolerance) - 2 * _HEIGHT
    yield from _cell(x, y, _HEIGHT)
    yield from _cell(x + _HEIGHT, y, middle, tolerance)
    yield from _cell(x + _HEIGHT + middle, y, _HEIGHT, "A")
    if kind == "runout":
        tail, tip = (x + 1.3, y + 0.9), (x + 4.3, y + 4.7)
        yield from (Line([tail, tip]), arrow(tail, tip))
    else:
        yield from (Line([(x + left, y + 1), (x + left + 1.8, y + 4.5)]) for left in (1.1, 2.6))


def third_angle(centre: Point) -> Iterator[Item]:
    """A cone, and to the left of its small end the view from there."""
    x, y = centre
    yield from (Arc((x - 4.5, y), radius) for radius in (1.2, 2.4))
    yield Line([(x + 0.5, y - 1.2), (x + 6.5, y - 2.4), (x + 6.5, y + 2.4), (x + 0.5, y + 1.2)], "outline", closed=True)
    yield Line([(x - 8, y), (x + 7.5, y)], "centre")
    yield Line([(x - 4.5, y - 3), (x - 4.5, y + 3)])
