"""The border, the title block, the notes and the tables of a sheet."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from clutchcalc.cad.drawings._symbols import third_angle
from clutchcalc.cad.drawings.sheet import HEIGHT, WIDTH, Item, Line, Point, Text, shortened, wrapped
from clutchcalc.cad.drawings.views import LINE
from clutchcalc.cad.marking import Marking

MARGIN = 10.0
LEFT, RIGHT, BOTTOM, TOP = MARGIN, WIDTH - MARGIN, MARGIN, HEIGHT - MARGIN
BLOCK_LEFT, BLOCK_TOP = 235.0, 40.0
_SMALL = 1.8
_TITLE, _SYMBOL = 9.5, 20.0
"""The height of the title's row, and the width of the projection's symbol in it."""


def box(left: float, bottom: float, right: float, top: float) -> Line:
    return Line([(left, bottom), (right, bottom), (right, top), (left, top)], "outline", closed=True)


def frame(title: str, rows: Sequence[Sequence[tuple[str, str, float]]], marking: Marking) -> Iterator[Item]:
    """The border and the title block. Rows of cells stand under the title, each a heading, a text and a width."""
    yield box(LEFT, BOTTOM, RIGHT, TOP)
    yield box(BLOCK_LEFT, BOTTOM, RIGHT, BLOCK_TOP)
    yield Text((BLOCK_LEFT + 2, BLOCK_TOP - 6.6), title, height=3.8)
    entries = {"Project": marking.project, "Part number": marking.part_number, "Author": marking.author}
    yield Line([(BLOCK_LEFT + 75, BLOCK_TOP), (BLOCK_LEFT + 75, BLOCK_TOP - _TITLE)])
    for row, (heading, entry) in enumerate(entries.items()):
        yield Text(
            (BLOCK_LEFT + 77, BLOCK_TOP - 2.8 * (row + 1)), shortened(f"{heading}: {entry}", 76, _SMALL), height=_SMALL
        )
    if marking.placeholders:
        yield Text((LEFT + 4, TOP - 6), "NOT FOR MANUFACTURE: this design rests on placeholders", height=3.5)
    height = (BLOCK_TOP - _TITLE - BOTTOM) / len(rows)
    for row, cells in enumerate(rows):
        top, left = BLOCK_TOP - _TITLE - height * row, BLOCK_LEFT
        yield Line([(BLOCK_LEFT, top), (RIGHT, top)])
        for heading, text, width in cells:
            yield Line([(left, top), (left, top - height)])
            yield Text((left + 1.5, top - 2.4), heading, height=_SMALL)
            yield Text((left + 1.5, top - height + 1), shortened(text, width - 3))
            left += width
    yield Line([(RIGHT - _SYMBOL, BLOCK_TOP), (RIGHT - _SYMBOL, BLOCK_TOP - _TITLE)])
    yield from third_angle((RIGHT - _SYMBOL / 2, BLOCK_TOP - _TITLE / 2))


def notes(heading: str, texts: Sequence[str], left: float, bottom: float, width: float) -> list[Item]:
    """Numbered notes, whose last line stands at `bottom`."""
    rows = [
        (f"{number}." if row == 0 else "", line)
        for number, text in enumerate(texts, 1)
        for row, line in enumerate(wrapped(text, width - 7))
    ]
    items: list[Item] = [Text((left, bottom + LINE * len(rows) + 1), heading, height=3)]
    for row, (number, line) in enumerate(rows):
        y = bottom + LINE * (len(rows) - 1 - row)
        items += [Text((left, y), number)] * bool(number) + [Text((left + 7, y), line)]
    return items


def table(corner: Point, widths: Sequence[float], rows: Sequence[Sequence[str]]) -> tuple[list[Item], float]:
    """A table from its upper left corner, with its first row as the heading, and the level of its foot."""
    edges, y = list(accumulate(widths, initial=corner[0])), corner[1]
    items: list[Item] = []
    for index, row in enumerate(rows):
        cells = [wrapped(text, width - 3) for text, width in zip(row, widths, strict=True)]
        for left, lines in zip(edges, cells, strict=False):
            items += [Text((left + 1.5, y - 4.1 - LINE * count), line) for count, line in enumerate(lines) if line]
        y -= 1.3 + LINE * max(map(len, cells))
        items.append(Line([(edges[0], y), (edges[-1], y)], "thin" if index else "outline"))
    items += [Line([(x, corner[1]), (x, y)]) for x in edges[1:-1]]
    return [*items, box(edges[0], y, edges[-1], corner[1])], y
