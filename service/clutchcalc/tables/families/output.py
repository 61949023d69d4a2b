"""A rated family as CSV, as an .xlsx workbook or as JSON: its own columns, and then the outcome of each row."""

import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pydantic import Field

from clutchcalc import __version__
from clutchcalc.calculations.core.csv_export import BYTE_ORDER_MARK, Verbatim, csv_lines
from clutchcalc.calculations.core.models import Record, ResultWarning
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.parts.file_readings import FileReading
from clutchcalc.tables import faults
from clutchcalc.tables.account import account_of
from clutchcalc.tables.cells import Cell, Formatted, Stored, shown, written
from clutchcalc.tables.families.rating import Figure, RatedRow, Status
from clutchcalc.tables.families.requests import NOTE_COLUMNS, RESULT_PREFIX, Family
from clutchcalc.tables.table import Column

_FILLS = {"pass": "C6EFCE", "caution": "FFEB9C", "fail": "FFC7CE", "error": "D9D9D9"}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class FamilyRow(Record):
    """One row of the file, with its outcome."""

    row: int = Field(description="Its number in the file, from 1.")
    verdict: Status = Field(description="`error` if the row has no result.")
    problem: str | None = Field(default=None, description="Why it has no result.")
    summary: str | None = Field(default=None, description="The verdict in one line.")
    cells: list[str] = Field(description="The text of each of `columns`.")


class FamilyResult(Record):
    """A part family, rated row by row."""

    summary: str = Field(description="How many rows pass and fail, and which columns were passed through.")
    succeeded: int = Field(description="How many rows have a result, whether or not its checks passed.")
    failed: int = Field(description="How many rows have a problem.")
    passed_through: list[str] = Field(description="The headings of the columns that were copied and not read.")
    warnings: list[ResultWarning] = Field(description="Warnings about the file as a whole.")
    file: FileReading = Field(description="How the file was read.")
    columns: list[str] = Field(description="The file's own headings, and then those of the results.")
    rows: list[FamilyRow] = Field(description="In the file's order.")


@dataclass(frozen=True)
class RatedFamily:
    family: Family[Operation[Any, Any]]
    rows: list[RatedRow]

    @cached_property
    def passed_through(self) -> list[str]:
        others = [column for column in self._own if column.index not in self.family.table.ledger.roles]
        return [column.heading or f"column {column.index + 1}" for column in others]

    @property
    def counts(self) -> Counter[Status]:
        return Counter(row.verdict for row in self.rows)

    @property
    def summary(self) -> str:
        counts = self.counts
        text = (
            f"Of {len(self.rows)} {'row' if len(self.rows) == 1 else 'rows'}: {counts['pass']} pass, "
            f"{counts['caution']} with a caution, {counts['fail']} fail, {counts['error']} not rated."
        )
        if self.passed_through:
            text += f" Passed through unread: {faults.listed(map(faults.quoted, self.passed_through))}."
        return text

    @cached_property
    def file(self) -> FileReading:
        return account_of(self.family.table, rest="passed through unread")

    def to_csv(self) -> str:
        """With the delimiter and the decimal mark of the file that came in, so that it opens as that did."""
        delimiter = self.family.table.delimiter or ","
        mark = self.family.decimal_mark or ("comma" if delimiter == ";" else "point")
        rows = (
            [*(_as_text(item.row.cell(column.index)) for column in self._own), *self._added(item)] for item in self.rows
        )
        text = csv_lines([self._headings, *rows], delimiter, "," if mark == "comma" and delimiter != "," else ".")
        return text if text.isascii() else BYTE_ORDER_MARK + text

    def to_json(self) -> bytes:
        rows = [
            FamilyRow(
                row=item.row.number,
                verdict=item.verdict,
                problem=item.problem or None,
                summary=item.summary or None,
                cells=[shown(item.row.cell(column.index)) for column in self._own]
                + [
                    "" if cell is None else str(cell).lower() if isinstance(cell, bool) else str(cell)
                    for cell in self._added(item)
                ],
            )
            for item in self.rows
        ]
        failed = self.counts["error"]
        return FamilyResult(
            summary=self.summary,
            succeeded=len(rows) - failed,
            failed=failed,
            passed_through=self.passed_through,
            warnings=self.family.table.doubts,
            file=self.file,
            columns=self._headings,
            rows=rows,
        ).to_json()

    def to_xlsx(self) -> bytes:
        """A sheet of the rows, and a sheet that says how they were read. No cell is a formula."""
        from openpyxl import Workbook
        from openpyxl.styles import Font, PatternFill
        from openpyxl.utils import get_column_letter

        book, out = Workbook(write_only=True), io.BytesIO()
        sheet, bold = book.create_sheet("Results"), Font(bold=True)
        fills = {status: PatternFill("solid", fgColor=colour) for status, colour in _FILLS.items()}
        for place, heading in enumerate(self._headings, 1):
            wordy = heading.removeprefix(RESULT_PREFIX) in NOTE_COLUMNS[1:] and place > len(self._own)
            sheet.column_dimensions[get_column_letter(place)].width = (
                45 if wordy else min(max(len(heading) + 4, 12), 40)
            )
        sheet.freeze_panes = "A2"
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(self._headings))}{len(self.rows) + 1}"
        sheet.append([_styled(sheet, heading, font=bold) for heading in self._headings])
        for item in self.rows:
            verdict, *rest = self._added(item)
            own = [_for_xlsx(sheet, self._typed(item, column)) for column in self._own]
            sheet.append(
                [*own, _styled(sheet, verdict, fill=fills[item.verdict]), *(_for_xlsx(sheet, x) for x in rest)]
            )
        about = book.create_sheet("About")
        about.column_dimensions["A"].width, about.column_dimensions["B"].width = 32, 110
        for label, text in self._about():
            about.append([_styled(about, label, font=bold), _styled(about, text)])
        book.save(out)
        return out.getvalue()

    @cached_property
    def _own(self) -> list[Column]:
        table = self.family.table
        return [column for column in table.columns if column.index not in table.ledger.reasons]

    @cached_property
    def _paths(self) -> list[str]:
        return list(dict.fromkeys(path for item in self.rows for path in item.figures))

    @cached_property
    def _headings(self) -> list[str]:
        """A result that shares its name with a field, or with one of the file's columns, is told apart by a prefix."""
        own = [column.heading for column in self._own]
        taken = {*own, *self.family.fields.paths}
        added = [RESULT_PREFIX + path if path in NOTE_COLUMNS else path for path in self._paths]
        names = [*NOTE_COLUMNS[:2], *added, *NOTE_COLUMNS[2:]]
        return own + [RESULT_PREFIX + name if name in taken else name for name in names]

    def _added(self, item: RatedRow) -> list[Figure | None]:
        figures = [item.figures.get(path) for path in self._paths]
        return [item.verdict, item.problem, *figures, item.summary, item.warnings, item.assumptions]

    def _typed(self, item: RatedRow, column: Column) -> Cell:
        """A number that a text file gave for a field becomes a number. Whatever is passed through stays as it is."""
        cell, match = item.row.cell(column.index), self.family.matches.get(column.index)
        if match and self.family.table.delimiter and self.family.fields.is_number(match.path):
            with suppress(ValueError):
                number = self.family.bare_number(cell)
                return number if number is not None and abs(number) < 1e300 else cell
        return cell

    def _about(self) -> Iterator[tuple[str, str]]:
        yield "Calculation", f"{self.family.operation.title}, by clutchcalc {__version__}"
        yield "Outcome", self.summary
        yield from (("Warning", warning.message) for warning in self.family.table.doubts)
        for column in self.file.columns:
            unit = f", in {column.unit}" + " by assumption" * (column.unit_source == "assumed") if column.unit else ""
            yield f"Column: {column.heading}", f"Read as {column.role}{unit}."
        yield from (
            (f"Column: {item.heading or item.number}", f"{item.reason.capitalize()}.")
            for item in self.file.columns_left_out
        )
        yield from (
            (f"Rows {item.first_row} to {item.last_row}", f"Left out: {item.reason}.")
            for item in self.file.rows_left_out
        )


def _as_text(cell: Cell) -> str:
    text = shown(cell)
    number = written(text) if text[:1] in "+-" else None
    return Verbatim(text) if number and not number.unit else text


def _for_xlsx(sheet: Any, value: Figure | None) -> Any:
    if isinstance(value, Stored | Formatted):
        return _styled(
            sheet, value.value if isinstance(value, Stored) else float(value), number_format=value.number_format
        )
    if not isinstance(value, str):
        return value
    if value[:1].isalpha():
        return _escaped(value)
    return _styled(sheet, value, number_format="@") if value else None


def _escaped(text: str) -> str:
    """A workbook reads `_x0041_` as the letter A, unless the first underscore is itself written so (ECMA-376)."""
    return re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", _NOT_XML.sub("", text))


def _styled(sheet: Any, value: Any, **style: Any) -> Any:
    """A cell in which text stays text: openpyxl would take "=…" for a formula, and "#N/A" for an error."""
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, _escaped(value) if isinstance(value, str) else value)
    if isinstance(value, str):
        cell.data_type = "s"
        style["quotePrefix"] = value.startswith(("=", "+", "-", "@"))
    for name, setting in style.items():
        setattr(cell, name, setting)
    return cell
