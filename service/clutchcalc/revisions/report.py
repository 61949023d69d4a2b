"""A comparison as a report to sign."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any, Literal

from clutchcalc.calculations.core.models import Check, Result
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.us_units import UnitSystem
from clutchcalc.calculations.core.wording import digits_apart, in_sentence
from clutchcalc.reports import html, pdf, sections, wording
from clutchcalc.reports.document import Block, Cell, Column, Document, Section, Table, Tone, Value, Verdict
from clutchcalc.reports.machines import labels_of
from clutchcalc.reports.style import drawing
from clutchcalc.reports.title_block import TitleBlock
from clutchcalc.revisions.models import Change, CheckChange, Comparison
from clutchcalc.version import __version__

_TONES: dict[str, Tone] = {"pass": "pass", "caution": "warn", "fail": "fail"}
_MOST_INPUTS, _MOST_ROWS = 400, 100
_LONGEST_TEXT = 1000
_LEAST_PERCENT = 0.05
_POINT_BY_POINT = re.compile(r"(?:^|\.)(?:series|events|along)\.")
_ABSENT = "–"


def render_comparison(
    operation: Operation[Any, Any],
    comparison: Comparison,
    after: Result,
    title_block: TitleBlock,
    file_format: Literal["html", "pdf"],
    units: UnitSystem = "si",
) -> bytes:
    """`after` is the later revision's result. Its verdict is the report's."""
    with drawing(), wording.writing(after, labels_of(operation, after), units):
        names = comparison.before.label, comparison.after.label
        status = comparison.after.verdict.status
        parts = [
            Section("Revisions", [_revisions(comparison)]),
            Section("Inputs that changed", _changes(comparison.inputs, names, _MOST_INPUTS, given=True)),
            Section("Checks that changed", _checks(comparison.checks, names)),
            Section("Figures that changed", _figures(comparison.figures, names)),
            Section("Warnings that changed", _warnings(comparison.warnings)),
        ]
        document = Document(
            kind="Comparison of revisions",
            title=operation.title,
            summary=f"From {names[0]} to {names[1]}. The verdict and the input hash are those of {names[1]}.",
            name=operation.name,
            title_block=title_block,
            date=datetime.now(UTC).date().isoformat(),
            version=__version__,
            input_hash=comparison.after.input_hash,
            verdict=Verdict(_TONES[status], status.capitalize(), comparison.summary),
            key_figures=_key_figures(comparison),
            warnings=[],
            sections=parts,
        )
        return pdf.write(document) if file_format == "pdf" else html.write(document)


def _quantity(value: float, unit: str, digits: int = wording.DIGITS) -> str:
    value, unit = wording.shown(value, unit)
    return wording.with_unit(wording.number(value, digits), unit)


def _key_figures(comparison: Comparison) -> list[tuple[str, Value]]:
    earlier = {item.label: _quantity(item.value, item.unit) for item in comparison.before.headline}
    figures = []
    for index, item in enumerate(comparison.after.headline):
        text, was = _quantity(item.value, item.unit), earlier.get(item.label)
        mark = "" if was is None else "as before" if was == text else f"was {was}"
        figures.append((item.label, Value(text, f"after.headline.{index}.value", mark)))
    return figures


def _revisions(comparison: Comparison) -> Table:
    sides = {"before": comparison.before, "after": comparison.after}
    rows: list[list[Cell]] = [
        ["Name", *(Value(side.label, f"{key}.label") for key, side in sides.items())],
        ["Verdict", *(f"{s.verdict.status.capitalize()}. {wording.prose(s.verdict.summary)}" for s in sides.values())],
        ["Calculated by", *(f"clutchcalc {side.service_version}" for side in sides.values())],
        ["Input hash", *(side.input_hash[:16] for side in sides.values())],
    ]
    return Table([Column("", 1), Column("Earlier", 3), Column("Later", 3)], rows)


def _table(columns: list[Column], rows: list[list[Cell]], total: int) -> list[Block]:
    note = f"The first {len(rows)} of {total}. The comparison's JSON has them all." if len(rows) < total else ""
    return [Table(columns, rows, note=note) if rows else "None."]


def _figures(changes: Sequence[Change], names: tuple[str, str]) -> list[Block]:
    shown = [
        item
        for item in changes
        if abs(item.change_percent or _LEAST_PERCENT) >= _LEAST_PERCENT and not _POINT_BY_POINT.search(item.path)
    ]
    rest = (
        f"The comparison's JSON has {len(changes) - len(shown)} more, which changed by less than {_LEAST_PERCENT:g} % "
        "or are the points of a chart."
    )
    return [*_changes(shown, names, _MOST_ROWS), *[rest] * (len(shown) < len(changes))]


def _changes(changes: Sequence[Change], names: tuple[str, str], most: int, *, given: bool = False) -> list[Block]:
    rows: list[list[Cell]] = []
    for item in changes[:most]:
        at, mark = f"{'inputs' if given else 'figures'}.{item.path}", "assumed" if item.assumed else ""
        cells = [
            Value(_written(item, number, text, given), f"{at}.{side}", mark * (number is not None or text is not None))
            for side, number, text in (
                ("before", item.before, item.before_text),
                ("after", item.after, item.after_text),
            )
        ]
        rows.append([Value(item.label, f"{at}.label"), *cells, _rise(item)])
    columns = [Column("", 3.6), *(Column(name, 2.2, "number") for name in names), Column("Change", 1.2, "number")]
    return _table(columns, rows, len(changes))


def _written(item: Change, number: float | None, text: str | None, given: bool) -> str:
    if text is not None:
        is_choice = text.isidentifier() and "_" in text and not item.path.endswith("name")
        return in_sentence(wording.label(text)) if is_choice else wording.converted(text[:_LONGEST_TEXT])
    if number is None:
        return _ABSENT
    if given:
        return wording.with_unit(wording.given(number, item.unit), wording.shown(number, item.unit)[1])
    if item.before is None or item.after is None:
        return _quantity(number, item.unit)
    return _quantity(
        number, item.unit, digits_apart(*(wording.shown(n, item.unit)[0] for n in (item.before, item.after)))
    )


def _rise(item: Change) -> str:
    if item.change_percent is None:
        return item.change if item.change != "changed" else ""
    size = abs(item.change_percent)
    return f"{'+' if item.change_percent > 0 else '−'}{wording.number(size, 3 if size >= 1 else 2)} %"


def _checks(changes: Sequence[CheckChange], names: tuple[str, str]) -> list[Block]:
    rows: list[list[Cell]] = [
        [item.label, *_check(item.before), *_check(item.after), item.change.replace("_", " ")]
        for item in changes[:_MOST_ROWS]
    ]
    columns = [column for name in names for column in (Column(name, 2.2, "number"), Column("", 1.7))]
    return _table([Column("Check", 2.2), *columns, Column("Change", 1.3, "number")], rows, len(changes))


def _check(check: Check | None) -> list[Cell]:
    if check is None:
        return [_ABSENT, ""]
    unit = wording.unit_symbol(check.name)
    digits = wording.DIGITS if check.passed else digits_apart(check.value, check.limit)
    value, limit = (_quantity(figure, unit, digits) for figure in (check.value, check.limit))
    bound = "at most" if check.bound == "upper" else "at least"
    return [Value(value, "", f"{bound} {limit}"), sections.meter(check.utilization, check.passed)]


def _warnings(changes: Sequence[Change]) -> list[Block]:
    words = {"added": "new", "removed": "gone", "changed": "now reads"}
    rows: list[list[Cell]] = [
        [item.label, words[item.change], wording.prose((item.after_text or item.before_text or "")[:_LONGEST_TEXT])]
        for item in changes[:_MOST_ROWS]
    ]
    return _table([Column("Warning", 2.2), Column("Change", 1.1), Column("", 7, "remark")], rows, len(changes))
