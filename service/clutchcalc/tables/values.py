"""A column's numbers: its decimal mark, its unit, and each cell's value."""

import re
from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.units import Unit
from clutchcalc.tables import faults, headings
from clutchcalc.tables.cells import NOT_CALCULATED, RECALCULATE, Row, Written, sample, written
from clutchcalc.tables.column_units import column_factor
from clutchcalc.tables.options import DecimalMark
from clutchcalc.tables.table import Column, Table
from clutchcalc.tables.vocabulary import SIGNAL

__all__ = ["column_factor", "numbers"]

_Texts = dict[str, tuple[int, Written]]
"""Each distinct text of a column, with the first row that holds it."""

_MARK_OF: dict[str, DecimalMark] = {".": "point", ",": "comma"}
_PLAIN: dict[DecimalMark, re.Pattern[str]] = {
    "point": re.compile(r"[-+0-9.eE\n]*"),
    "comma": re.compile(r"[-+0-9,eE\n]*"),
}
_LONG_COLUMN = 2000
_SURELY_GROUPED = re.compile(r"[.,]\d{3}[.,]")


def numbers(
    table: Table,
    column: Column,
    bounds: Number,
    *,
    unit: Unit | None = None,
    factor: float | None = None,
    rows: list[Row] | None = None,
) -> list[float]:
    """The column's value in each of `rows`, or in every row. A bare number is scaled by `factor`."""
    rows = table.rows if rows is None else rows
    if len(rows) > _LONG_COLUMN and (plain := _plain_numbers(table, column, rows, factor or 1, bounds)):
        return plain
    texts = _texts(column, rows)
    mark = _decimal_mark(table, column, texts)
    if any(character in item.digits for _, item in texts.values() for character in _MARK_OF):
        table.ledger.decimal_mark = mark
    factors = _cell_factors(column, texts, rows, unit, factor)
    by_text = {text: _scaled(item.value(mark), factors[item.unit]) for text, (_, item) in texts.items()}
    values = []
    for row in rows:
        cell = row.cell(column.index)
        value = by_text[cell] if isinstance(cell, str) else _scaled(cell, factors[""])
        if not bounds.low <= value <= bounds.high:
            raise faults.invalid_cell(
                f"Row {row.number}, {column}: {faults.quoted(cell)} is out of range. "
                f"Use {bounds.low:g} to {bounds.high:g}{f' {unit.symbol}' if unit else ''}."
            )
        values.append(value)
    return values


def _plain_numbers(table: Table, column: Column, rows: list[Row], factor: float, bounds: Number) -> list[float] | None:
    """A long column at once, if it holds only bare numbers whose decimal mark is beyond doubt. Otherwise None."""
    cells = [row.cell(column.index) for row in rows]
    if set(map(type, cells)) != {str}:
        return None
    text = "\n".join(cells)  # type: ignore[arg-type]
    marks = {
        item.marks[0] for cell in (*cells[:20], *sample(cells)) if (item := written(str(cell))) and len(item.marks) == 1
    }
    if table.decimal_mark or ("." not in text and "," not in text):
        marks = {table.decimal_mark or "point"}
    if len(marks) != 1 or not _PLAIN[mark := marks.pop()].fullmatch(text):
        return None
    with suppress(ValueError), np.errstate(over="ignore"):
        values = np.array(cells if mark == "point" else text.replace(",", ".").split("\n"), dtype=float)
        if len(values) == len(rows) and bounds.low <= values.min() * factor and values.max() * factor <= bounds.high:
            table.ledger.decimal_mark = mark
            return values.tolist() if factor == 1 else [_scaled(value, factor) for value in values.tolist()]
    return None


def _scaled(value: float, factor: float) -> float:
    """Rounded so that 254 N·mm is the same float as 0.254 N·m."""
    return value if factor == 1 else float(f"{value * factor:.15g}")


def _texts(column: Column, rows: list[Row]) -> _Texts:
    texts: _Texts = {}
    for row in rows:
        cell = row.cell(column.index)
        if isinstance(cell, str) and cell not in texts:
            if (item := written(cell)) is None:
                cause = f"{faults.quoted(cell)} is not a number" if cell else "the cell is empty"
                hint = "Give one number, or set skip_rows to leave the row out."
                if cell and row is not rows[-1] and not any(char.isdigit() for char in cell):
                    hint += " If the table starts lower down, set header_row."
                if cell == NOT_CALCULATED:
                    raise faults.invalid_cell(f"Row {row.number}, {column}: the formula {RECALCULATE}.")
                raise faults.invalid_cell(f"Row {row.number}, {column}: {cause}. {hint}")
            texts[cell] = row.number, item
    return texts


def _cell_factors(
    column: Column, texts: _Texts, rows: list[Row], unit: Unit | None, factor: float | None
) -> dict[str, float]:
    """The factor for each unit that is typed after a number, and under "" the factor for a bare number."""
    typed = {item.unit: (number, text) for text, (number, item) in reversed(texts.items()) if item.unit}
    bare = bool(typed) and any(cell not in texts or not texts[cell][1].unit for cell in _cells(column, rows))
    factors = {"": factor or 1.0}
    for spelling, (number, text) in typed.items():
        place = f"Row {number}, {column}: {faults.quoted(text)}"
        value = (factor or 1.0) if unit is None else headings.factor(spelling, unit)
        if value is None:
            raise faults.invalid_cell(
                f"{place} is not in a unit of {unit.dimension if unit else ''}. Check the column."
                + (" For a raw signal such as volts, set torque_scale." if SIGNAL.fullmatch(spelling) else "")
            )
        if (len(typed) > 1 or bare) if unit is None else (bare and factor is None and value != 1):
            raise faults.invalid_cell(f"{place} has a unit that other cells lack. Use one unit for the whole column.")
        factors[spelling] = value
    return factors


def _cells(column: Column, rows: Iterable[Row]) -> set[str]:
    return {str(row.cell(column.index)) if isinstance(row.cell(column.index), str) else "" for row in rows}


def _decimal_mark(table: Table, column: Column, texts: _Texts) -> DecimalMark:
    """The mark that the caller gave or the numbers show. "1,234" shows none: it may be 1234 or 1.234."""
    shown: dict[DecimalMark, tuple[int, str]] = {
        item.marks[0]: (number, text) for text, (number, item) in reversed(texts.items()) if len(item.marks) == 1
    }
    for used, (number, text) in shown.items():
        if table.decimal_mark not in (None, used):
            detail = (
                f"Row {number}, {column}: {faults.quoted(text)} is not written with a decimal {table.decimal_mark}."
            )
            raise faults.invalid_cell(f"{detail} Correct the cell, or set decimal_mark to {used}.")
    if len(shown) > 1:
        places = " and ".join(f"{faults.quoted(text)} in row {number}" for number, text in sorted(shown.values()))
        raise faults.invalid_cell(f"Two decimal marks are mixed in {column}: {places}. Use one.")
    if table.decimal_mark:
        return table.decimal_mark
    mark: DecimalMark | None = next(iter(shown), None)
    for character in _MARK_OF:
        two_ways = (text for text, (_, item) in texts.items() if len(item.marks) == 2 and character in item.digits)
        if (unsure := next(two_ways, None)) is not None:
            mark = _settle(table, column, texts, unsure, character, mark)
    return mark or "point"


def _settle(
    table: Table, column: Column, texts: _Texts, text: str, character: str, shown: DecimalMark | None
) -> DecimalMark:
    """The decimal mark of a column in which `text` reads two ways. `shown` is what its other cells show."""
    own = _MARK_OF[character]
    others = [cell for row in sample(table.rows) for cell in row.cells if isinstance(cell, str)]
    everywhere = [*filter(None, map(written, others)), *(item for _, item in texts.values())]
    marks = {shown} if shown else {item.marks[0] for item in everywhere if len(item.marks) == 1}
    if marks == {own}:
        return own
    if len(marks) == 1 and any(_SURELY_GROUPED.search(item.digits) for item in everywhere):
        return marks.pop()
    number, item = texts[text]
    place = f"Row {number}, {column}: {faults.quoted(text)}"
    beside_hundreds = any(len(item.digits) == 3 and item.digits.isdecimal() for _, item in texts.values())
    if not marks and not beside_hundreds and own == ("comma" if table.delimiter == ";" else "point"):
        if table.delimiter in (";", "\t"):
            message = f"{place} is read as {item.value(own):g}. Set decimal_mark to confirm that or to change it."
            table.doubt("decimal_mark_assumed", message)
        return own
    raise faults.ambiguous(
        "decimal_mark",
        f"{place} is {item.value('point'):g} with a decimal point and {item.value('comma'):g} with a decimal comma. "
        "Set decimal_mark to point or comma.",
        ["point", "comma"],
    )
