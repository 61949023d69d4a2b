"""A table's columns, what they look like, and how a caller names one."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from itertools import groupby

from clutchcalc.calculations.core.models import Assumption, ResultWarning
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.parts.file_readings import FileFormat, UnitSource
from clutchcalc.tables import faults, vocabulary
from clutchcalc.tables.cells import Cell, Row, rough_value, sample
from clutchcalc.tables.headings import has_unit, without_unit, words
from clutchcalc.tables.options import DecimalMark


@dataclass(frozen=True)
class Column:
    """`name` and `unit` are its cells in the header and in a row of units, and are empty where there is none."""

    index: int
    name: str
    unit: str
    numeric: bool

    @property
    def heading(self) -> str:
        adds_unit = self.name and self.unit and not self.name.endswith((f"({self.unit})", f"[{self.unit}]"))
        return f"{self.name} ({self.unit})" if adds_unit else self.name or self.unit

    @property
    def has_unit(self) -> bool:
        return bool(self.unit) or has_unit(self.name)

    def __str__(self) -> str:
        return f"column {self.index + 1}" + (f" ({faults.quoted(self.heading)})" if self.heading else "")

    def says(self, stems: Collection[str]) -> bool:
        """Whether the name holds one of these stems, by the rules in `vocabulary`."""
        name = without_unit(self.name)
        letters = [word for word in name if not word.isdecimal()]
        joined = "".join(name)
        return any(
            [stem] == letters if len(stem) == 1 else stem in (joined if _is_long(stem) else name) for stem in stems
        )


def _is_long(stem: str) -> bool:
    return len(stem) > 3 or stem > "\u3000"


@dataclass
class Ledger:
    """What a reader did with the file, from which `account` writes the result's `file`."""

    format: FileFormat = "text"
    sheet: str | None = None
    header_row: int = 0
    unit_row: int = 0
    decimal_mark: DecimalMark | None = None
    roles: dict[int, str] = field(default_factory=dict)
    units: dict[int, tuple[str, UnitSource]] = field(default_factory=dict)
    reasons: dict[int, str] = field(default_factory=dict)
    """Why a column was not used. This and the two above are by the column's index."""
    rows_left_out: list[tuple[Row, str]] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)


@dataclass(frozen=True)
class Table:
    """The rows below the header."""

    columns: list[Column]
    rows: list[Row]
    remarks: list[tuple[int, str]]
    """Text outside the header that may name a unit, with its row."""
    delimiter: str
    """Empty for a workbook."""
    decimal_mark: DecimalMark | None
    doubts: list[ResultWarning] = field(default_factory=list)
    """Warnings about the reading, for the result."""
    ledger: Ledger = field(default_factory=Ledger)

    @property
    def headed(self) -> bool:
        return any(column.name for column in self.columns)

    def doubt(self, code: str, message: str) -> None:
        self.doubts.append(ResultWarning(code=code, message=message))

    def assume(self, option: str, message: str) -> None:
        """Note something that the file does not say and that `option` would."""
        self.ledger.assumptions.append(Assumption(field=option, message=message))

    def use(self, column: Column | None, role: str) -> None:
        if column:
            self.ledger.roles[column.index] = role

    def pass_over(self, column: Column, reason: str) -> None:
        self.ledger.reasons.setdefault(column.index, reason)

    def leave_out(self, rows: Iterable[Row], reason: str) -> None:
        if gone := {id(row): row for row in rows}:
            self.ledger.rows_left_out += [(row, reason) for row in gone.values()]
            self.rows[:] = [row for row in self.rows if id(row) not in gone]

    def find(self, wanted: str, option: str) -> Column:
        """The column with this heading, in any case and with or without its unit, or with this number from 1."""
        key = words(wanted)
        for matches in (
            [column for column in self.columns if wanted.strip() in (column.name, column.heading) and column.heading],
            [column for column in self.columns if wanted.strip() == str(column.index + 1)],
            [column for column in self.columns if key and key in (words(column.name), words(column.heading))],
            [column for column in self.columns if key and key == without_unit(column.name)],
        ):
            if len(matches) == 1:
                return matches[0]
            if matches:
                detail = f"{faults.quoted(wanted)} fits {faults.listed(matches)}. Set {option} to a number."
                raise faults.ambiguous(option, detail, [column.index + 1 for column in matches])
        detail = f"There is no column {faults.quoted(wanted)}. Set {option} to one of: {faults.listed(self.columns)}."
        raise faults.unreadable(detail, option, self.choices(self.columns))

    def given(self, options: object, option: str) -> Column | None:
        """The column that an option names, if it is set."""
        wanted = getattr(options, option)
        return self.find(wanted, option) if wanted else None

    def choices(self, columns: Iterable[Column]) -> list[str]:
        """For each column, a value that names it in an option."""
        headings = [column.heading for column in self.columns]
        return [
            item.heading if item.heading and headings.count(item.heading) == 1 else str(item.index + 1)
            for item in columns
        ]

    def cells(self, column: Column) -> list[Cell]:
        """The column's filled cells."""
        return [cell for row in self.rows if (cell := row.cell(column.index)) != ""]

    def candidates(self, *taken: Column | None) -> list[Column]:
        """The columns of numbers that are not `taken`, and do not just count the rows."""
        return [item for item in self.columns if item.numeric and item not in taken and not self.counts_rows(item)]

    def counts_rows(self, column: Column) -> bool:
        """Whether the column is named as a counter, or has an empty heading and runs 1, 2, 3."""
        if not column.numeric or column.unit:
            return False
        if not column.name:
            return self.headed and self.is_consecutive(column)
        values = filter(None, (rough_value(row.cell(column.index)) for row in sample(self.rows)))
        named = {word for word in words(column.name) if not word.isdecimal()} <= vocabulary.COUNTER
        return named and all(value.is_integer() for value in values) and not self.is_stepped(column)

    def is_consecutive(self, column: Column) -> bool:
        """Whether the column holds each whole number once from 0 or 1 up, in any order."""
        first = [rough_value(cell) for row in self.rows[:20] if (cell := row.cell(column.index)) != ""]
        if not all(value is None or value.is_integer() for value in first):
            return False
        values = sorted(value for cell in self.cells(column) if (value := rough_value(cell)) is not None)
        return len(values) > 1 and values[0] in (0, 1) and values == [values[0] + step for step in range(len(values))]

    def is_stepped(self, column: Column) -> bool:
        """Whether each value stands in one unbroken run of rows, two or more long on average."""
        steps = [cell for cell, _ in groupby(self.cells(column))]
        return len(steps) == len(set(steps)) <= len(self.rows) / 2

    def levels(self, column: Column) -> int:
        """How many different values the column holds."""
        return len(set(self.cells(column)))

    def unclear(self, option: str, meaning: str, otherwise: str = "") -> Refusal:
        return faults.ambiguous(
            option,
            f"It is not clear which column holds {meaning}. Set {option} to the name or number of one of: "
            f"{faults.listed(self.columns)}. {otherwise}".strip(),
            self.choices(self.columns),
        )


def check_distinct(chosen: list[Column], option: str) -> None:
    for index, column in enumerate(chosen):
        if column in chosen[:index]:
            raise faults.unreadable(f"Two things are to be read from {column}. Give each its own column.", option)
