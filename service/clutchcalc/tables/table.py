"""A table's columns, and how a caller names one."""

from collections.abc import Collection
from dataclasses import dataclass, field

from clutchcalc.calculations.core.models import ResultWarning
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.tables import faults
from clutchcalc.tables.cells import Row
from clutchcalc.tables.headings import without_unit, words
from clutchcalc.tables.options import DecimalMark

_COUNTERS = {
    *("", "no", "nr", "num", "number", "id", "index", "row", "run", "trial", "test", "trip", "sample", "point"),
    *("reading", "order", "std", "versuch", "lfd", "номер", "дослід", "досліду", "опыт", "опыта", "п", "з"),
}


@dataclass(frozen=True)
class Column:
    """`name` and `unit` are its cells in the header and in a row of units, and are empty where there is none."""

    index: int
    name: str
    unit: str
    numeric: bool

    @property
    def heading(self) -> str:
        return f"{self.name} ({self.unit})" if self.name and self.unit else self.name or self.unit

    def __str__(self) -> str:
        return f"column {self.index + 1}" + (f" ({faults.quoted(self.heading)})" if self.heading else "")

    def says(self, stems: Collection[str]) -> bool:
        """Whether a word of the name holds one of these stems. A stem of one letter must be the whole name."""
        name = without_unit(self.name)
        return any([stem] == name if len(stem) == 1 else any(stem in word for word in name) for stem in stems)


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
    """What was skipped or assumed in reading it."""

    def doubt(self, code: str, message: str) -> None:
        self.doubts.append(ResultWarning(code=code, message=message))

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
                raise faults.ambiguous(option, detail)
        detail = f"There is no column {faults.quoted(wanted)}. Set {option} to one of: {faults.listed(self.columns)}."
        raise faults.unreadable(detail, option)

    def candidates(self, *taken: Column | None) -> list[Column]:
        """The columns of numbers that are not `taken`, and do not just count the rows."""
        return [item for item in self.columns if item.numeric and item not in taken and not self.counts_rows(item)]

    def counts_rows(self, column: Column) -> bool:
        named = column.numeric and column.name and not column.unit and set(words(column.name)) <= _COUNTERS
        return bool(named) and len({row.cell(column.index) for row in self.rows}) == len(self.rows)

    def unclear(self, option: str, meaning: str, otherwise: str = "") -> Refusal:
        return faults.ambiguous(
            option,
            f"It is not clear which column holds {meaning}. Set {option} to the name or number of one of: "
            f"{faults.listed(self.columns)}. {otherwise}".strip(),
        )


def check_distinct(chosen: list[Column], option: str) -> None:
    for index, column in enumerate(chosen):
        if column in chosen[:index]:
            raise faults.unreadable(f"Two things are to be read from {column}. Give each its own column.", option)
