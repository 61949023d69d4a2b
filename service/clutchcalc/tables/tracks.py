"""A file of a track's corners, one to a row, as the `polyline` of a track."""

import warnings
from math import isclose, radians
from typing import Annotated

from pydantic import Field

from clutchcalc.cad.track_reader import is_dxf, read_dxf_track
from clutchcalc.calculations.core.fields import Number, Text, numeric_field
from clutchcalc.calculations.core.models import Record, ResultWarning
from clutchcalc.calculations.core.parsing import validate
from clutchcalc.calculations.core.units import UNITS
from clutchcalc.calculations.parts.file_readings import FileReading, FromFile
from clutchcalc.calculations.parts.tracks import MAX_POINTS, Polyline, TrackPoint
from clutchcalc.tables import faults, headings, vocabulary
from clutchcalc.tables.account import account_of
from clutchcalc.tables.cells import rough_value
from clutchcalc.tables.column_units import cell_units, column_factor
from clutchcalc.tables.layout import read_table
from clutchcalc.tables.options import TableOptions
from clutchcalc.tables.table import Column, Table, check_distinct
from clutchcalc.tables.values import numbers

_LIKELY_DEPTHS_MM = (0.2, 20)
_AXES = {"x", "y", "z"}
_ANGLE = Number("An angle about the clutch's axis.", -720, 720, example=7.5)


class TrackOptions(TableOptions):
    """A column is given by its heading, or by its number from 1."""

    position_column: Text | None = Field(default=None, description="Distances along the ball circle, or angles.")
    height_column: Text | None = Field(default=None, description="Heights towards the spring.")
    length_unit: Text | None = Field(default=None, description="Unit of the lengths. Default: the file's, or mm.")
    ball_circle_diameter_mm: (
        Annotated[float, Number("Only if the positions are angles: it turns them into distances.", 1, 5000, example=90)]
        | None
    ) = None
    layer: Text | None = Field(
        default=None, description="The layer of a DXF. Default: the only one that holds a track."
    )
    scale: (
        Annotated[float, Number("The scale of a DXF's view: 2 or 2:1 if it is twice life size.", 1e-3, 1e3, example=2)]
        | None
    ) = None
    explain: bool = Field(default=False, description="Add `file`, which says how the file was read, to the answer.")


class TrackFromFile(Record):
    """A track's corners. Without `file` and `warnings`, it is a track's `polyline` as it stands."""

    points: list[TrackPoint] = Field(description="The corners, in the file's order.")
    warnings: list[ResultWarning] | None = Field(
        default=None, description="Only if the seat's depth suggests another unit. Set `length_unit` to settle it."
    )
    file: FromFile = None


def read_track(data: bytes, options: TrackOptions) -> Polyline:
    """The points in the file's order. Raises `Refusal`."""
    track = explain_track(data, options)
    for warning in track.warnings or ():
        warnings.warn(warning.message, stacklevel=2)
    return Polyline(points=track.points)


def explain_track(data: bytes, options: TrackOptions) -> TrackFromFile:
    """The points, and how they were read. A doubt about the reading of a table is refused."""
    track = (_from_dxf if is_dxf(data) else _from_table)(data, options)
    heights = [point.height_mm for point in track.points]
    depth, (least, most) = max(heights) - min(heights), _LIKELY_DEPTHS_MM
    if options.length_unit or not depth or least <= depth <= most:
        return track
    message = (
        f"The seat would be {depth:.3g} mm deep, so the file's unit is probably not the one that it is drawn in. "
        "Set length_unit, to correct the unit or to confirm it."
    )
    return track.model_copy(update={"warnings": [ResultWarning(code="unlikely_size", message=message)]})


def _from_table(data: bytes, options: TrackOptions) -> TrackFromFile:
    table = read_table(data, options)
    if len(table.rows) > MAX_POINTS:
        raise faults.too_large(f"The track has {len(table.rows)} points. Export it with at most {MAX_POINTS}.")
    if len(table.rows) < 2:
        raise faults.unreadable(f"Row {table.rows[0].number} is the only point. Give at least two.")
    position, height = _choose_columns(table, options)
    table.use(position, "position")
    table.use(height, "height")
    arcs = _arcs(table, position, options)
    lengths = {"height_mm": height} if arcs else {"position_mm": position, "height_mm": height}
    values = {"position_mm": arcs} | _lengths(table, lengths, options)
    if table.doubts:
        raise faults.ambiguous("", table.doubts[0].message)
    points = [dict(zip(values, point, strict=True)) for point in zip(*values.values(), strict=True)]
    return TrackFromFile(points=validate(Polyline, {"points": points}).points, file=account_of(table))


def _from_dxf(data: bytes, options: TrackOptions) -> TrackFromFile:
    unit = options.length_unit
    factor = None if unit is None else headings.factor(unit, UNITS["mm"])
    if unit is not None and factor is None:
        detail = f"{faults.quoted(unit)} is not a known unit of length. Set length_unit to one, such as mm."
        raise faults.unreadable(detail, "length_unit", UNITS["mm"].spellings)
    points = read_dxf_track(data, factor, options.layer, options.scale).points
    layer = f" on layer {faults.quoted(options.layer)}" if options.layer else ""
    source = f"{unit} as you set" if unit else "the drawing's own unit"
    source += f", at a scale of {options.scale:g}:1" if options.scale else ""
    summary = f"Read the curve{layer} as {len(points)} points, with x as position and y as height, in {source}."
    return TrackFromFile(points=points, file=FileReading(summary=summary, format="dxf"))


def _lengths(table: Table, columns: dict[str, Column], options: TrackOptions) -> dict[str, list[float]]:
    chosen = bool(options.position_column or options.height_column)
    factors = {
        name: column_factor(table, column, UNITS["mm"], options.length_unit, "length_unit", chosen=chosen)
        for name, column in columns.items()
    }
    units = [table.ledger.units[column.index] for column in columns.values()]
    if any(source == "assumed" for _, source in units) and any(
        headings.factor(unit, UNITS["mm"]) != 1 for unit, _ in units
    ):
        detail = f"Only one of {faults.listed(columns.values())} states its unit. State both, or set length_unit."
        raise faults.ambiguous("length_unit", detail, UNITS["mm"].spellings)
    values = {}
    for name, column in columns.items():
        field = numeric_field(TrackPoint, name)
        assert field is not None
        values[name] = numbers(table, column, field.number, unit=UNITS["mm"], factor=factors[name])
    return values


def _arcs(table: Table, column: Column, options: TrackOptions) -> list[float]:
    """Positions that are given as angles, as distances along the ball circle. Empty if they are lengths."""
    diameter, degree = options.ball_circle_diameter_mm, UNITS["deg"]
    if diameter is None:
        if _is_angle(table, column):
            detail = (
                f"It seems that {column} holds angles, and not a known unit of length. A position is a distance along "
                "the ball circle: set ball_circle_diameter_mm to have the angles converted."
            )
            raise faults.ambiguous("ball_circle_diameter_mm", detail)
        return []
    if column.name and not _is_angle(table, column):
        detail = f"{column} is not headed as an angle. Head it so, or leave out ball_circle_diameter_mm."
        raise faults.ambiguous("ball_circle_diameter_mm", detail[0].upper() + detail[1:])
    factor = column_factor(table, column, degree, None, "position_column", chosen=True)
    return [radians(angle) * diameter / 2 for angle in numbers(table, column, _ANGLE, unit=degree, factor=factor)]


def _is_angle(table: Table, column: Column) -> bool:
    in_cells = any(UNITS["deg"].sizes(unit) and not UNITS["mm"].sizes(unit) for unit in cell_units(table, column))
    by_unit = column.has_unit and bool(headings.mentioned_factors(column.heading.replace('"', ""), UNITS["deg"]))
    return (
        in_cells or by_unit or column.says(vocabulary.ANGLE) or column.name.casefold() in ("deg", "°", "degrees", "rad")
    )


def _choose_columns(table: Table, options: TrackOptions) -> tuple[Column, Column]:
    """As given, or as headed, or else the only two coordinates that vary, in the order position, height."""
    position, height = table.given(options, "position_column"), table.given(options, "height_column")
    free = _coordinates(
        table, [column for column in table.columns if column not in (position, height)], position, height
    )
    position = position or _only([item for item in free if item.says(vocabulary.POSITION) or _is_angle(table, item)])
    free = [column for column in free if column != position]
    if position is None and len(free) == (1 if height else 2) and _is_a_length(table, free[0], options):
        position = free.pop(0)
    if position is None:
        raise table.unclear("position_column", "the positions")
    height = height or _only([column for column in free if column.says(vocabulary.HEIGHT | vocabulary.DEPTH)])
    if height is None and len(free) == 1 and _is_a_length(table, free[0], options):
        height = free[0]
    if height is None:
        raise table.unclear("height_column", "the heights")
    if height.says(vocabulary.DEPTH) and not options.height_column:
        detail = f"A height rises towards the spring, and {height} seems to be a depth. Change its sign and heading."
        detail += " If it is a height already, set height_column to it."
        raise faults.ambiguous("height_column", detail, table.choices([height]))
    check_distinct([position, height], "height_column")
    return position, height


def _coordinates(table: Table, free: list[Column], *given: Column | None) -> list[Column]:
    """Without the columns that count the points, and without the flat coordinate of a sketch in a plane."""
    wanted = given.count(None)
    free = [column for column in free if (column.numeric or column.name) and not table.counts_rows(column)]
    for reason, spare in (
        ("words", lambda column: not column.numeric),
        ("the same at every point", lambda column: _is_flat(table, column)),
        (
            "a count of the points",
            lambda column: not column.name and column.index == 0 and table.is_consecutive(column),
        ),
    ):
        for column in filter(spare, list(free)):
            if len(free) > wanted:
                table.pass_over(column, reason)
                free.remove(column)
    return free


def _is_flat(table: Table, column: Column) -> bool:
    """CAD leaves rounding errors such as 1e-16 in a coordinate that is meant to be constant."""
    values = [rough_value(cell) for cell in table.cells(column)]
    return all(value is not None and isclose(value, values[0] or 0, abs_tol=1e-9) for value in values)


def _is_a_length(table: Table, column: Column, options: TrackOptions) -> bool:
    """Whether there is evidence that a column holds a coordinate: no heading, an axis's name, or a unit of length."""
    in_mm = column.has_unit and headings.mentioned_factors(column.heading, UNITS["mm"])
    return (
        not column.name
        or bool(_AXES & set(headings.words(column.name)))
        or bool(in_mm)
        or options.length_unit is not None
    )


def _only(columns: list[Column]) -> Column | None:
    return columns[0] if len(columns) == 1 else None
