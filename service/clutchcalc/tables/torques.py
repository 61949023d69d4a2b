"""The column of torques in a file of trips or in a transducer's log: which it is, and its numbers in N·m."""

import re
from collections.abc import Collection
from typing import Annotated

from pydantic import Field

from clutchcalc.calculations.core.fields import Number, Text
from clutchcalc.calculations.core.units import UNITS
from clutchcalc.tables import faults, headings, vocabulary
from clutchcalc.tables.cells import Row
from clutchcalc.tables.column_units import cell_units, column_factor
from clutchcalc.tables.options import TableOptions
from clutchcalc.tables.table import Column, Table
from clutchcalc.tables.values import numbers

SIGNED_TORQUE = Number("A torque in either direction.", -1e8, 1e8, example=12)
_SCALE_NOTE = re.compile(r"(?:scal\w+[ _]?factor|multiplier)\W+?(?!1(?:[.,]0*)?(?![\d.,]))-?\d", re.IGNORECASE)


class TorqueOptions(TableOptions):
    """A column is given by its heading, or by its number from 1."""

    torque_column: Text | None = Field(default=None, description="The torques. Default: the column headed as a torque.")
    torque_unit: Text | None = Field(default=None, description="Unit of the torques. Default: the file's, or N·m.")
    torque_scale: (
        Annotated[
            float,
            Number("For a raw signal: the N·m that one volt, count or per cent stands for.", 1e-12, 1e9, example=20),
        ]
        | None
    ) = None


def holds_torques(column: Column) -> bool:
    """Whether the heading names a torque or gives a unit of torque."""
    return column.says(vocabulary.TORQUE) or bool(headings.mentioned_factors(column.heading, UNITS["nm"]))


def torque_column(
    table: Table, free: list[Column], options: TorqueOptions, settings: Collection[str] = vocabulary.SETTING
) -> Column:
    """The one column among those that are `free` for which there is the best evidence. Raises `Refusal`.

    A column that is headed with one of `settings` is taken last, and a commanded torque is not taken beside any other.
    """
    free = [column for column in free if len(table.columns) == 1 or not column.says(vocabulary.COMMANDED)]
    free = [column for column in free if not table.counts_rows(column) and not column.says(vocabulary.ABOUT_A_TORQUE)]
    unset = [column for column in free if not column.says(settings)]
    in_cells = [item for item in free if any(UNITS["nm"].sizes(unit) for unit in cell_units(table, item))]
    named = [column for column in free if holds_torques(column) or column in in_cells]
    named = [column for column in named if column.numeric] or named
    hinted = [column for column in unset if column.numeric and column.says(vocabulary.READING) and not column.has_unit]
    if any(column in unset for column in named) or not hinted:
        named = [column for column in named if column in unset] or named
    else:
        named = []
    if len(named) > 1:
        named = [column for column in named if table.levels(column) > 1]
    if len(named) == len(free) == 2 and table.is_stepped(free[0]):
        named = named[1:]
    numeric = [column for column in unset if column.numeric] or unset[-1:]
    unnamed = not any(column.name for column in numeric) or options.torque_unit or options.torque_scale
    found = (
        named
        or hinted[-1:] * _is_time_then_torque(hinted)
        or hinted
        or (numeric[-1:] if unnamed and len(numeric) <= 2 else [])
    )
    if len(found) != 1:
        raise table.unclear("torque_column", "the torques")
    return found[0]


def _is_time_then_torque(hinted: list[Column]) -> bool:
    return len(hinted) == 2 and hinted[0].name == "t"


def torques_of(table: Table, column: Column, options: TorqueOptions, rows: list[Row] | None = None) -> list[float]:
    """The column's numbers in N·m, with their signs."""
    if options.torque_scale is None:
        if options.torque_unit is None:
            _check_no_scale(table)
        chosen = options.torque_column is not None or table.ledger.roles.get(column.index) != "torque"
        factor = column_factor(table, column, UNITS["nm"], options.torque_unit, "torque_unit", chosen=chosen)
        return numbers(table, column, SIGNED_TORQUE, unit=UNITS["nm"], factor=factor, rows=rows)
    if options.torque_unit is not None:
        raise faults.unreadable("torque_scale gives N·m by itself. Leave out torque_unit.", "torque_unit")
    table.ledger.units[column.index] = f"steps of {options.torque_scale:g} N·m", "option"
    return numbers(table, column, SIGNED_TORQUE, factor=options.torque_scale, rows=rows)


def _check_no_scale(table: Table) -> None:
    """Some programs apply the factor that they note, and others leave that to the reader."""
    for number, remark in table.remarks:
        if _SCALE_NOTE.search(remark):
            detail = (
                f"Row {number} says {faults.quoted(remark)}. If the torques are scaled already, set torque_unit. "
                "If they are not, set torque_scale."
            )
            raise faults.ambiguous("torque_unit", detail, UNITS["nm"].spellings)
