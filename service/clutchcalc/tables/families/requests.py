"""A family's file as a table of fields, and each of its rows as a request."""

import csv
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import takewhile
from math import isclose
from typing import Any, Generic, Literal, TypeVar, get_args, get_origin

from pydantic import Field

from clutchcalc.calculations.core.fields import Text, model_at, types_at
from clutchcalc.calculations.core.parsing import parse_json
from clutchcalc.calculations.core.quantities import parse_quantity
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import UNITS
from clutchcalc.calculations.core.us_units import UnitSystem
from clutchcalc.tables import delimited, faults, headings, workbook
from clutchcalc.tables.cells import (
    NO_ROW,
    NOT_CALCULATED,
    RECALCULATE,
    Cell,
    Formatted,
    Row,
    Stored,
    is_number,
    shown,
    written,
)
from clutchcalc.tables.decoding import decode, guessed_code_page
from clutchcalc.tables.families._unit_columns import units_beside
from clutchcalc.tables.families.columns import Fields, Match, RowSubject
from clutchcalc.tables.header import Header
from clutchcalc.tables.layout import read_rows, take_header
from clutchcalc.tables.options import DecimalMark, TableOptions
from clutchcalc.tables.table import Column, Table
from clutchcalc.tables.vocabulary import SUMMARY

RESULT_PREFIX = "result."
NOTE_COLUMNS = ("verdict", "problem", "summary", "warnings", "assumptions")
"""What is added to each row besides its figures."""

_ROWS_SEARCHED = 30
_MAX_HEADING = 120

_Subject = TypeVar("_Subject", bound=RowSubject)


class FamilyOptions(TableOptions):
    """A column is given by its heading, or by its number from 1."""

    keep_column: list[Text] = Field(
        default=[], max_length=256, description="A column to pass through unread, though it looks like a field."
    )
    format: Literal["csv", "xlsx", "json", "zip"] | None = Field(
        default=None,
        description="The answer's format. `zip` adds each row's drawings. Default: as `Accept` asks, or like the file.",
    )
    units: UnitSystem = Field(default="si", description="`us` gives the drawings in inches.")


@dataclass(frozen=True)
class Family(Generic[_Subject]):
    """A table whose columns are matched to an operation's fields. `matches` is by the column's index."""

    operation: _Subject
    fields: Fields
    table: Table
    matches: dict[int, Match]
    decimal_mark: DecimalMark | None
    """The one mark that the fields' cells show, if they do."""
    unit_columns: Mapping[int, Column] = field(default_factory=dict)
    """The column that gives a field's unit in each row, by the index of the field's column."""

    def request(self, row: Row) -> dict[str, Any]:
        """A row's request as JSON would hold it. An empty cell leaves its field out. Raises `Refusal`."""
        width = self.table.columns[-1].index + 1
        if self.table.delimiter == "," and any(map(is_number, row.cells[width:])):
            detail = "The row has more cells than the header. A decimal comma may have split a number: use a point."
            raise Refusal.at("", "invalid_cell", detail)
        request: dict[str, Any] = {}
        for index, match in self.matches.items():
            if (cell := row.cell(index)) != "":
                try:
                    _put(request, match.path.split("."), self._value(cell, self.match_in(row, index)))
                except ValueError as error:
                    raise Refusal.at(match.path, "invalid_cell", str(error)) from None
                except Refusal as refusal:
                    raise refusal.within(match.path) from None
        return {name: _with_lists(value) for name, value in request.items()}

    def match_in(self, row: Row, index: int) -> Match:
        """A column's field, in the unit that holds for this row. Raises ValueError."""
        match, column = self.matches[index], self.unit_columns.get(index)
        if column is None:
            return match
        if spelling := shown(row.cell(column.index)).strip("()[]-–— "):
            own = Match(match.path, spelling)
            if match.spelling and not isclose(own.factor(), match.factor()):
                raise ValueError(f"The heading says {match.spelling}, but {column} says {spelling}. Correct one.")
            return own
        if not match.spelling and self.bare_number(row.cell(index)) is not None:
            raise ValueError(f"Its unit is missing from {column}. Fill that in.")
        return match

    def bare_number(self, cell: Cell) -> float | None:
        """The number in a cell that holds nothing else. Raises ValueError if it reads in two ways."""
        if not isinstance(cell, str):
            return cell
        if (item := written(cell)) is None or item.unit:
            return None
        usual: DecimalMark | None = "point" if "," not in item.digits and self.table.delimiter != ";" else None
        mark = item.marks[0] if len(item.marks) == 1 else self.decimal_mark or usual
        grouped = len(item.marks) == 2 and (mark is None or ("." if mark == "comma" else ",") in item.digits)
        if item.value(item.marks[0]) != item.value(item.marks[-1]) and grouped and not self.table.decimal_mark:
            raise ValueError(
                f"{faults.quoted(cell)} is {item.value('point'):g} with a decimal point and {item.value('comma'):g} "
                "with a decimal comma. Set decimal_mark to point or comma."
            )
        return item.value(mark or "point")

    def _value(self, cell: Cell, match: Match) -> Any:
        if cell == NOT_CALCULATED:
            raise ValueError(f"The formula {RECALCULATE}.")
        if self.fields.is_number(match.path):
            return self._number(cell, match)
        if isinstance(cell, Stored) and isinstance(cell.value, bool):
            return cell.value
        text = shown(cell)
        types = list(types_at(self.fields.model, match.path.split(".")))
        if str not in types and text.startswith(("{", "[")):
            return parse_json(text.encode())
        if self.fields.is_number(f"{match.path}.0"):
            parts = re.split(r"[;\n]|, ", text) if isinstance(cell, str) else [cell]
            return [
                self._number(part.strip() if isinstance(part, str) else part, match) for part in parts if part != ""
            ]
        if (
            any(get_origin(item) is list for item in types)
            and model_at(self.fields.model, f"{match.path}.0".split(".")) is None
        ):
            return [
                self._value(part.strip(), Match(f"{match.path}.0"))
                for part in re.split(r"[;,\n]", text)
                if part.strip()
            ]
        name = re.sub(r"[\s-]+", "_", text.lower())
        if (model := model_at(self.fields.model, match.path.split("."))) and name in model.model_fields:
            return {name: {}}
        choices = [choice for item in types for choice in (get_args(item) if get_origin(item) is Literal else [item])]
        return name if name in choices else text

    def _number(self, cell: Cell, match: Match) -> float:
        """A unit in the cell comes before the heading's."""
        if isinstance(cell, str) and match.unit is UNITS["percent"]:  # A tolerance is written either way.
            cell = re.sub(r"^(?:±|\+/?-) ?", "", cell)
        if isinstance(cell, Formatted) and "%" in cell.number_format:
            return parse_quantity(f"{100 * cell:.12g} %", match.unit)
        if (value := self.bare_number(cell)) is None:
            text = str(cell)
            if (item := written(text)) and self.decimal_mark in item.marks and self.decimal_mark:
                text = f"{self.bare_number(text.removesuffix(item.unit).strip())!r} {item.unit}"
            value = parse_quantity(text, match.unit, match.name)
            if not re.search(r"[\d¼-¾⅐-⅞.]$", text) or re.search(r"\d\s*[^\W\d_eE¼-¾⅐-⅞]", text):
                return value
        factor = match.factor()
        return value if factor == 1 else float(f"{value * factor:.15g}")


def read_family(
    operation: _Subject, data: bytes, options: FamilyOptions, fields: Fields | None = None
) -> Family[_Subject]:
    """The table and what its columns mean. Raises `Refusal` for what concerns the whole file."""
    fields = fields or Fields(operation)
    if options.delimiter is None and not workbook.format_of(data):
        options = options.model_copy(update={"delimiter": _delimiter(decode(data, options.encoding), fields)})
    table = read_rows(data, options)
    if table.delimiter and options.encoding is None and (guess := guessed_code_page(data)):
        message = f"The file is not sound Unicode, and was read as {guess}. If its text looks wrong, set encoding."
        table.doubt("encoding_assumed", message)
    header = _header(table.rows, fields, options.header_row)
    take_header(table, header)
    totals = takewhile(lambda row: SUMMARY.fullmatch(shown(row.filled[0]).casefold().rstrip(":s")), table.rows[:0:-1])
    table.leave_out(totals, "a summary of the rows above")
    if not table.rows:
        raise faults.unreadable("There are no rows below the header. Give one part in each row.")
    table.columns.extend(_columns(table, header))
    kept = [table.find(wanted, "keep_column") for wanted in options.keep_column]
    _drop_earlier_results(table, fields, kept)
    free = [column for column in table.columns if column not in kept and column.index not in table.ledger.reasons]
    matches, unit_columns = _matches(table, fields, free)
    texts = {cell for row in table.rows for index in matches if isinstance(cell := row.cell(index), str)}
    marks = {item.marks[0] for item in map(written, texts) if item and len(item.marks) == 1}
    table.ledger.decimal_mark = mark = options.decimal_mark or (marks.pop() if len(marks) == 1 else None)
    return Family(operation, fields, table, matches, mark, unit_columns)


def _named(cells: list[str], fields: Fields) -> int:
    return sum(
        fields.match(cell) is not None for cell in cells[:256] if 0 < len(cell) <= _MAX_HEADING and not is_number(cell)
    )


def _delimiter(text: str, fields: Fields) -> str:
    """The one that splits some line near the top into the most names of fields."""
    lines = [line[:10_000] for line in re.split(r"[\r\n]+", text[:100_000])[:_ROWS_SEARCHED]]

    def most_named(character: str) -> int:
        rows = (next(csv.reader([line], delimiter=character), []) for line in lines if character in line)
        return max((_named([cell.strip() for cell in row], fields) for row in rows), default=0)

    return delimited.NAMES[max(",;\t|", key=most_named)]


def _header(rows: list[Row], fields: Fields, number: int | None) -> Header:
    """The row that names the most fields, and the row of units below it, if there is one."""
    top = rows[:_ROWS_SEARCHED] if number is None else [row for row in rows if row.number == number]
    counts = [_named([shown(cell) for cell in row.cells], fields) for row in top]
    if not any(counts):
        required = [name for name, item in fields.model.model_fields.items() if item.is_required()]
        detail = f"No heading names a field. Use headings such as {faults.listed(required or fields.paths)}."
        raise faults.unreadable(detail, "" if number is None else "header_row")
    index = rows.index(top[counts.index(max(counts))])
    below = rows[index + 1] if index + 1 < len(rows) else NO_ROW
    units = not any(map(is_number, below.cells)) and 2 * sum(
        headings.is_unit(shown(cell)) for cell in below.filled
    ) >= max(1, sum(cell not in ("-", "–") for cell in below.filled))
    return Header(rows[index], below if units else NO_ROW, index + 1 + units)


def _columns(table: Table, header: Header) -> list[Column]:
    """Every column up to the last one in use, with its heading as it was typed."""
    rows = [header.names] if table.delimiter == "," else [header.names, *table.rows]
    width = max(
        len(header.names.cells), *(index + 1 for row in rows for index, cell in enumerate(row.cells) if cell != "")
    )
    while not any(row.cell(width - 1) != "" for row in (header.names, *table.rows)):
        width -= 1
    return [
        Column(index, shown(header.names.cell(index)), shown(header.units.cell(index)).strip("()[]-–— "), numeric=False)
        for index in range(width)
    ]


def _drop_earlier_results(table: Table, fields: Fields, kept: list[Column]) -> None:
    """A file that was rated before has its old results replaced, so that none of them can outlive its inputs."""
    names = [column.name.removeprefix(RESULT_PREFIX) for column in table.columns]
    notes = [index for index, name in enumerate(names) if name in NOTE_COLUMNS]
    if len(notes) < 2 or NOTE_COLUMNS[0] not in names:
        return
    start = len(names) - 1 - names[::-1].index(NOTE_COLUMNS[0])
    for column in table.columns[start : None if names[notes[-1]] == NOTE_COLUMNS[1] else notes[-1] + 1]:
        # Results go by their paths. A column that was put in among them has a field's name, or is in plain words.
        is_result = re.fullmatch(r"[a-z][a-z\d_.]*", column.name) and column.name not in fields.paths
        if is_result and column not in kept:
            table.pass_over(column, "an earlier result, which is replaced")


def _matches(table: Table, fields: Fields, columns: list[Column]) -> tuple[dict[int, Match], dict[int, Column]]:
    """The field of each column that has one, and the column of units of each that has one."""
    matches: dict[int, Match] = {}
    by_path: dict[str, Column] = {}
    for column in columns:
        if not column.name or len(column.heading) > _MAX_HEADING or (match := fields.match(column.heading)) is None:
            continue
        if other := by_path.get(match.path):
            detail = f"Both {other} and {column} are {match.path}. Remove one, or set keep_column to pass it through."
            raise faults.ambiguous("keep_column", detail, table.choices([other, column]))
        matches[column.index], by_path[match.path] = match, column
        table.use(column, match.path)
    unit_columns = units_beside(table, fields, matches, [column for column in columns if column.index not in matches])
    columns = [column for column in columns if column.name and column not in unit_columns.values()]
    for column in columns:
        if column.index in unit_columns:
            table.ledger.units[column.index] = f"the unit in column {unit_columns[column.index].index + 1}", "cells"
        elif column.index in matches:
            _note_unit(table, column, matches[column.index])
        elif path := fields.nearest(column.heading[:_MAX_HEADING], by_path):
            detail = (
                f"Is {column} meant to be {path}? If so, head it {path}. If not, set keep_column to it, and it is "
                "passed through unread."
            )
            raise faults.ambiguous("keep_column", detail, table.choices([column]))
    given = {path.partition(".")[0] for path in by_path}
    if missing := [
        name for name, item in fields.model.model_fields.items() if item.is_required() and name not in given
    ]:
        others = [column for column in columns if column.index not in matches]
        unread = f" These headings name no field: {faults.listed(others)}." if others else ""
        raise faults.unreadable(f"Each row needs {faults.listed(missing)}. Add a column for each.{unread}")
    return matches, unit_columns


def _note_unit(table: Table, column: Column, match: Match) -> None:
    try:
        match.factor()
    except ValueError as error:
        raise faults.unreadable(f"The heading of {column} does not suit {match.path}: {error}") from None
    if match.spelling:
        table.ledger.units[column.index] = match.spelling, "heading"
    elif unit := match.unit:
        for row, _ in table.ledger.rows_left_out[:_ROWS_SEARCHED]:
            remark = ": ".join(shown(cell)[:200] for cell in row.filled[:20])
            if any(not isclose(factor, 1) for factor in headings.mentioned_factors(remark, unit)):
                detail = f"Row {row.number} says {faults.quoted(remark)}, but {column} states no unit."
                raise faults.ambiguous("", f"{detail} Put the unit in the heading, in brackets.")
        table.ledger.units[column.index] = unit.symbol, "assumed"


def _put(parent: dict[str, Any], keys: list[str], value: Any) -> None:
    key, *rest = keys
    present = parent.get(key, {})
    if not isinstance(present, dict) or (not rest and key in parent and not isinstance(value, dict)):
        raise ValueError("Another column gives this field too. Leave one of them empty.")
    if rest:
        _put(parent.setdefault(key, present), rest, value)
    else:
        parent[key] = value | present if isinstance(value, dict) else value


def _with_lists(value: Any) -> Any:
    """Objects whose keys are indices become lists. A gap in one stays, as None, to be refused."""
    if not isinstance(value, dict):
        return value
    items = {key: _with_lists(item) for key, item in value.items()}
    if items and all(key.isdecimal() and len(key) < 4 for key in items):
        return [items.get(str(index)) for index in range(max(map(int, items)) + 1)]
    return items
