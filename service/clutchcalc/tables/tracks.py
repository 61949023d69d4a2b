"""A file of a track's corners, one to a row, as the `polyline` of a track."""

from pydantic import Field

from clutchcalc.calculations.core.fields import Text, numeric_field
from clutchcalc.calculations.core.parsing import validate
from clutchcalc.calculations.core.units import UNITS
from clutchcalc.calculations.parts.tracks import MAX_POINTS, Polyline, TrackPoint
from clutchcalc.tables import faults
from clutchcalc.tables.layout import read_table
from clutchcalc.tables.options import TableOptions
from clutchcalc.tables.table import Column, Table, check_distinct
from clutchcalc.tables.values import column_factor, numbers

_POSITION = ("x", "s", "position", "distance", "arc", "weg", "позиц", "положен", "відстан", "расстоян")
_HEIGHT = ("y", "z", "h", "height", "höhe", "hoehe", "hauteur", "висот", "высот")
_DEPTH = ("depth", "tiefe", "profondeur", "глибин", "глубин")


class TrackOptions(TableOptions):
    """A column is given by its heading, or by its number from 1."""

    position_column: Text | None = Field(default=None, description="Distances along the ball circle.")
    height_column: Text | None = Field(default=None, description="Heights towards the spring.")
    length_unit: Text | None = Field(default=None, description="Unit of both. Default: the headings', or mm.")


def read_track(data: bytes, options: TrackOptions) -> Polyline:
    """The points in the file's order. A polyline has no place for warnings, so a doubt is refused. Raises `Refusal`."""
    table = read_table(data, options)
    if len(table.rows) > MAX_POINTS:
        raise faults.too_large(f"The track has {len(table.rows)} points. Export it with at most {MAX_POINTS}.")
    if len(table.rows) < 2:
        raise faults.unreadable(f"Row {table.rows[0].number} is the only point. Give at least two.")
    columns = _choose_columns(table, options)
    factors = [column_factor(table, column, UNITS["mm"], options.length_unit, "length_unit") for column in columns]
    if None in factors and any(factor not in (None, 1) for factor in factors):
        detail = f"Only one of {faults.listed(columns)} states its unit. State both, or set length_unit."
        raise faults.ambiguous("length_unit", detail)
    values = []
    for name, column, factor in zip(TrackPoint.model_fields, columns, factors, strict=True):
        field = numeric_field(TrackPoint, name)
        assert field is not None
        values.append(numbers(table, column, field.number, unit=UNITS["mm"], factor=factor))
    if table.doubts:
        raise faults.ambiguous("", table.doubts[0].message)
    return validate(Polyline, {"points": [{"position_mm": x, "height_mm": y} for x, y in zip(*values, strict=True)]})


def _choose_columns(table: Table, options: TrackOptions) -> list[Column]:
    """As given, or as headed, or else the only two in the order position, height."""
    position = table.find(options.position_column, "position_column") if options.position_column else None
    height = table.find(options.height_column, "height_column") if options.height_column else None
    position = position or _only([column for column in table.candidates(height) if column.says(_POSITION)])
    height = height or _only([column for column in table.candidates(position) if column.says(_HEIGHT)])
    free = [column for column in table.columns if column not in (position, height) and not table.counts_rows(column)]
    if position is None and len(free) == (1 if height else 2):
        position = free.pop(0)
    if position is None:
        raise table.unclear("position_column", "the positions")
    if (height := height or _only(free)) is None:
        raise table.unclear("height_column", "the heights")
    if height.says(_DEPTH) and not options.height_column:
        detail = f"A height rises towards the spring, and {height} seems to be a depth. Change its sign and heading."
        raise faults.ambiguous("height_column", f"{detail} If it is a height already, set height_column to it.")
    check_distinct([position, height], "height_column")
    return [position, height]


def _only(columns: list[Column]) -> Column | None:
    return columns[0] if len(columns) == 1 else None
