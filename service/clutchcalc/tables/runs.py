"""A file of a factorial test's runs, one to a row, as a `response-surface` request."""

from typing import get_args

from pydantic import Field

from clutchcalc.calculations.core.fields import Text
from clutchcalc.calculations.parts.factorial_tests import MAX_FACTORS, MAX_RUNS, SurfaceModel
from clutchcalc.calculations.parts.readings import Confidence, Setting, Significance
from clutchcalc.calculations.response_surface import CALCULATION
from clutchcalc.tables import faults
from clutchcalc.tables.headings import without_unit
from clutchcalc.tables.layout import read_table
from clutchcalc.tables.options import TableOptions
from clutchcalc.tables.table import Column, Table, check_distinct
from clutchcalc.tables.trips import holds_torques
from clutchcalc.tables.upload import Upload
from clutchcalc.tables.values import numbers

_RESPONSE = ("y", "response", "result", "відгук", "отклик")


class RunOptions(TableOptions):
    """A column is given by its heading, or by its number from 1."""

    response_column: Text | None = Field(default=None, description="What was measured. Default: the last numbers.")
    factor_column: list[Text] = Field(
        default=[], max_length=MAX_FACTORS, description="Give it once a factor. Default: every other column of numbers."
    )
    model: SurfaceModel = Field(default="quadratic", description="The terms to fit.")
    confidence: Confidence = 0.95
    significance: Significance = 0.05


def read_runs(data: bytes, options: RunOptions) -> Upload:
    """Numbers stay in the file's own units, which the headings carry into the result. Raises `Refusal`."""
    table = read_table(data, options)
    if len(table.rows) > MAX_RUNS:
        raise faults.too_large(f"The table has {len(table.rows)} runs. Give at most {MAX_RUNS}.")
    if len(table.rows) < 2:
        raise faults.unreadable(f"Row {table.rows[0].number} is the only run. Give at least two.")
    factors = [table.find(wanted, "factor_column") for wanted in options.factor_column]
    if options.response_column:
        response = table.find(options.response_column, "response_column")
    else:
        response = _response_column(table, factors)
    factors = factors or _factor_columns(table, response)
    check_distinct([*factors, response], "factor_column")
    columns = [numbers(table, column, get_args(Setting)[1]) for column in (*factors, response)]
    headings = [column.heading for column in factors]
    request = {
        "factors": [{"name": _name(column, headings)} for column in factors],
        "response_name": response.heading or None,
        "runs": [{"settings": settings, "response": value} for *settings, value in zip(*columns, strict=True)],
        "model": options.model,
        "confidence": options.confidence,
        "significance": options.significance,
    }
    return Upload(CALCULATION, CALCULATION.parse(request), table.doubts)


def _response_column(table: Table, factors: list[Column]) -> Column:
    """The one that is headed so, or else the last column of numbers. A torque elsewhere may be a factor or not."""
    candidates = table.candidates(*factors)
    suggested = [column for column in table.columns if column not in factors and column.says(_RESPONSE)]
    suggested = suggested or [column for column in table.columns if column not in factors and holds_torques(column)]
    if len(suggested) == 1 and suggested[0].says(_RESPONSE):
        return suggested[0]
    if not candidates or suggested not in ([], candidates[-1:]):
        raise table.unclear("response_column", "the response")
    return candidates[-1]


def _factor_columns(table: Table, response: Column) -> list[Column]:
    factors = table.candidates(response)
    if not 1 <= len(factors) <= MAX_FACTORS:
        raise table.unclear("factor_column", f"each of the 1 to {MAX_FACTORS} factors")
    for column in factors:
        if response.name and _stem(column) == _stem(response):
            detail = f"It seems that {column} repeats {response}. Give each repeat its own row, or set factor_column."
            raise faults.ambiguous("factor_column", detail)
    if ignored := [column for column in table.columns if not column.numeric and column != response]:
        message = f"Not numbers, and so not factors: {faults.listed(ignored)}. Set factor_column to choose."
        table.doubt("columns_ignored", message)
    return factors


def _stem(column: Column) -> list[str]:
    return [word for word in without_unit(column.name) if not word.isdecimal()]


def _name(column: Column, headings: list[str]) -> str:
    unique = column.heading and headings.count(column.heading) == 1
    return column.heading if unique else f"{column.heading} column {column.index + 1}".strip()
