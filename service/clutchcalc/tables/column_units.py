"""The unit of a column: as the caller set it, as its heading or a note states it, or else by assumption."""

from math import isclose

from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import UNITS, Unit
from clutchcalc.tables import faults, headings
from clutchcalc.tables.cells import Formatted, sample, written
from clutchcalc.tables.headings import Stated
from clutchcalc.tables.table import Column, Table
from clutchcalc.tables.vocabulary import UNIT_LABEL


def column_factor(
    table: Table, column: Column, unit: Unit, given: str | None, option: str, *, chosen: bool = False
) -> float | None:
    """From the column's unit to `unit`. None if nothing in the file could be stating one, or if each cell does.

    `chosen` says that the caller named the column. Raises `Refusal` where the file hints at a unit and is not plain.
    """
    if given is not None:
        return _given_factor(table, column, unit, given, option)
    cells = (row.cell(column.index) for row in sample(table.rows))
    if any(isinstance(cell, Formatted) and "%" in cell.number_format for cell in cells):
        raise _question(f"The cells of {column} are formatted as percentages.", unit, option)
    typed = cell_units(table, column)
    if typed and "" not in typed:
        table.ledger.units[column.index] = faults.listed(sorted(typed)), "cells"
        return None
    try:
        stated = headings.stated_unit(column.heading, unit, chosen=chosen)
    except ValueError:
        cause = f"The heading of {column} does not give a known unit of {unit.dimension}."
        raise _question(f"{cause} Check that it is the right column.", unit, option) from None
    if stated:
        table.ledger.units[column.index] = stated.spelling, "heading"
    elif stated := _noted(table, column, unit, option):
        table.ledger.units[column.index] = stated.spelling, "note"
    else:
        table.ledger.units[column.index] = unit.symbol, "assumed"
        table.assume(option, f"The file gives no unit for {column}, so it is taken to be in {unit.symbol}.")
    return stated.factor if stated else None


def cell_units(table: Table, column: Column) -> set[str]:
    """The units typed after the numbers in a sample of the column, with "" for a bare number."""
    cells = (row.cell(column.index) for row in sample(table.rows))
    items = (written(cell) if isinstance(cell, str) else None for cell in cells if cell != "")
    return {item.unit if item else "" for item in items}


def _given_factor(table: Table, column: Column, unit: Unit, given: str, option: str) -> float:
    value = headings.factor(given, unit)
    if value is None:
        detail = f"{faults.quoted(given)} is not a known unit of {unit.dimension}. {_hint(unit, option)}"
        raise faults.unreadable(detail, option, unit.spellings)
    try:
        stated = headings.stated_unit(column.heading, unit, chosen=True)
    except ValueError:
        stated = None
    if stated and not isclose(stated.factor, value):
        table.doubt(
            "unit_overridden", f"{faults.quoted(given)} contradicts the heading of {column}. Correct one of them."
        )
    table.ledger.units[column.index] = given, "option"
    return value


def _noted(table: Table, column: Column, unit: Unit, option: str) -> Stated | None:
    """The unit that a note such as "Units: kg-cm" declares. Any other mention of a unit makes a question."""
    declared: list[Stated] = []
    is_measured = unit.dimension != "time"  # What a note says of the signal does not hold for the times.
    for number, remark in table.remarks:
        label = UNIT_LABEL.match(remark)
        text = remark[label.end() :] if label else remark
        if (label or headings.is_unit(text)) and (value := headings.factor(text, unit)) is not None:
            declared.append(Stated(text, value))
            other = not isclose(value, declared[0].factor)
        else:
            factors = headings.mentioned_factors(text, unit)
            unknown = label is not None and not factors and ":" in remark and not any(map(str.isdecimal, text))
            angles = label is not None and unit.dimension == "length" and headings.mentioned_factors(text, UNITS["deg"])
            other = (is_measured and (unknown or bool(angles) or headings.mentions_a_signal(text))) or any(
                not isclose(value, 1) for value in factors
            )
        if other:
            raise _question(f"Row {number} says {faults.quoted(remark)}, but {column} states no unit.", unit, option)
    if unit.dimension == "torque":
        for item in table.columns:
            if any(not isclose(value, 1) for value in headings.mentioned_factors(item.heading, unit)):
                raise _question(f"There is a unit in {item}, but {column} states none.", unit, option)
    return declared[0] if declared else None


def _question(cause: str, unit: Unit, option: str) -> Refusal:
    scale = " For a raw signal such as volts or per cent, set torque_scale." if option == "torque_unit" else ""
    return faults.ambiguous(option, f"{cause} {_hint(unit, option)}{scale}", unit.spellings)


def _hint(unit: Unit, option: str) -> str:
    return f"Set {option} to the column's unit, such as {unit.symbol}."
