"""The blocks that every report is built from: checks, assumptions, inputs, pictures and method."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import replace

from clutchcalc.calculations.core.models import Assumption, Check, Provenance, Result
from clutchcalc.calculations.core.wording import digits_apart
from clutchcalc.reports import wording
from clutchcalc.reports.document import FIGURE_WIDTH, Block, Cell, Column, Group, Meter, Plate, Table, Value
from clutchcalc.reports.pictures.sheet import Picture
from clutchcalc.reports.tables import tables_of

logger = logging.getLogger(__name__)

_ORIGINS = {
    "published": "The formulas are as their source prints them.",
    "corrected": "The formulas are their source's, with an error in its print corrected.",
    "rebuilt": "The formulas were derived from their source's text, which does not print them all.",
    "ours": "The formulas were derived for clutchcalc.",
}
_ROUNDING = (
    f"Results are shown to {wording.DIGITS} significant digits but calculated unrounded, so a step repeated by hand "
    "may differ slightly."
)
_US_UNITS = (
    "US customary units: lb is a mass and lbf a force. To repeat a step by hand, use 1 lbf = 32.174 lb·ft/s², "
    "1 ft = 12 in, 1 ksi = 1000 lbf/in² and 1 hp = 550 lbf·ft/s. The input hash is that of the metric request."
)
_MOST_ASSUMPTIONS = 60


def checks(items: Sequence[Check], at: str = "checks", title: str = "") -> list[Block]:
    """`at` is the list's dotted path in the result."""
    rows: list[list[Cell]] = []
    for index, check in enumerate(items):
        figures = [wording.shown(figure, wording.unit_symbol(check.name))[0] for figure in (check.value, check.limit)]
        digits = wording.DIGITS if check.passed else digits_apart(*figures)
        value, limit = (wording.shown_quantity(figure, check.name, digits) for figure in (check.value, check.limit))
        rows.append(
            [
                wording.label(check.name),
                Value(value, f"{at}.{index}.value"),
                Value(f"{'≤' if check.bound == 'upper' else '≥'} {limit}", f"{at}.{index}.limit"),
                meter(check.utilization, check.passed),
                wording.prose(check.description),
            ]
        )
    columns = [Column("Check", 2.1), Column("Value", 1.5, "number"), Column("Limit", 1.7, "number")]
    return [Table([*columns, Column("Utilisation", 1.9), Column("", 3.5, "remark")], rows, title)] if rows else []


def meter(share: float, passed: bool) -> Meter:
    """How much of a limit is in use."""
    percent = f"{100 * share:.0f} %" if passed or share >= 1.01 else "> 100 %"
    return Meter(f"{percent}, {'passes' if passed else 'FAILS'}", share, passed)


def assumptions(result: Result, more: Sequence[Assumption] = ()) -> list[Block]:
    if result.assumptions is None:
        return ["The version that calculated this did not record which inputs were defaults. Check each one below."]
    messages = list(dict.fromkeys(wording.prose(item.message) for item in (*result.assumptions, *more)))
    if not messages:
        return []
    rows = [[str(count), message] for count, message in enumerate(messages[:_MOST_ASSUMPTIONS], 1)]
    note = "The request did not give these values. Whoever signs accepts them."
    if len(messages) > len(rows):
        note += f" The JSON result lists {len(messages) - len(rows)} more."
    return [Table([Column("", 0.5, "number"), Column("", 12)], rows, note=note)]


def inputs(result: Result, placeholders: Sequence[str] = (), without: Sequence[str] = ()) -> list[Block]:
    """The request, with a mark on each value that the user did not choose."""
    return [marked(table, result, placeholders) for table in tables_of(result, "inputs", without)]


def marked(table: Table, result: Result, placeholders: Sequence[str]) -> Table:
    """A table with a mark on each input in it that is assumed, a placeholder or replaced by a study."""
    marks = {f"inputs.{item.field}": "assumed" for item in result.assumptions or []}
    marks |= {f"inputs.{path}": mark for path, mark in getattr(result.inputs, "marks", {}).items()}
    marks |= {f"inputs.{path}": "placeholder" for path in placeholders}

    def with_mark(cell: Cell) -> Cell:
        if not isinstance(cell, Value) or cell.text == "–":
            return cell
        keys = cell.path.split(".")
        around = [marks.get(".".join(keys[:count])) for count in range(len(keys), 1, -1)]
        within = [mark for path, mark in marks.items() if path.startswith(f"{cell.path}.")]
        return replace(cell, mark=next(filter(None, around + within), ""))

    return replace(table, rows=[row if isinstance(row, Group) else list(map(with_mark, row)) for row in table.rows])


class Plates:
    """Draws a report's pictures, and numbers them as they come."""

    def __init__(self) -> None:
        self._count = 0

    def of(self, pictures: Iterable[Picture], width: float = FIGURE_WIDTH) -> list[Block]:
        blocks: list[Block] = []
        for picture in pictures:
            self._count += 1
            caption = f"Figure {self._count}. {wording.converted(picture.title)}"
            try:
                blocks.append(Plate(caption, picture.figure(width)))
            except (ArithmeticError, ValueError):
                logger.exception("Could not draw %s", picture.name)
                blocks.append(f"{caption}: this could not be drawn for these inputs.")
        return blocks


def method(provenance: Provenance) -> list[Block]:
    rows = [
        ["Method", wording.prose(provenance.method)],
        ["Origin", _ORIGINS[provenance.status]],
        ["Validation", wording.prose(provenance.validation)],
    ]
    rows += [[f"Source {count}", source] for count, source in enumerate(provenance.sources, 1)]
    return [Table([Column("", 1), Column("", 6)], rows), f"{_ROUNDING} {_US_UNITS * (wording.units() == 'us')}".strip()]
