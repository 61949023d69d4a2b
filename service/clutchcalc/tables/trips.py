"""A file of trip torques, one to a row, as a `bench-statistics` request."""

from collections import defaultdict
from itertools import groupby
from typing import Any, get_args

from pydantic import Field

from clutchcalc.calculations.bench_statistics import CALCULATION
from clutchcalc.calculations.core.fields import Text
from clutchcalc.calculations.core.units import UNITS
from clutchcalc.calculations.parts.readings import Confidence, Setting, Significance
from clutchcalc.calculations.parts.trip_tests import MAX_READINGS, MAX_SERIES, Reading
from clutchcalc.tables import faults
from clutchcalc.tables.cells import Row
from clutchcalc.tables.headings import mentioned_factors
from clutchcalc.tables.layout import read_table
from clutchcalc.tables.options import TableOptions
from clutchcalc.tables.table import Column, Table, check_distinct
from clutchcalc.tables.upload import Upload
from clutchcalc.tables.values import column_factor, numbers

_TORQUE = ("torque", "moment", "момент", "couple", "coppia")
_SETTING = ("f", "setting", "force", "preload", "kraft", "einstell", "зусилля", "сила", "усилие")


class TripOptions(TableOptions):
    """A column is given by its heading, or by its number from 1."""

    setting_column: Text | None = Field(default=None, description="The settings. A file of two columns needs none.")
    torque_column: Text | None = Field(default=None, description="The torques. A file of two columns needs none.")
    after_slipping_column: Text | None = Field(default=None, description="Torques after slipping. Cells may be empty.")
    torque_unit: Text | None = Field(default=None, description="Unit of the torques. Default: the heading's, or N·m.")
    one_series: bool = Field(default=False, description="Take all readings as one series, with no setting.")
    fill_down: bool = Field(default=False, description="An empty setting repeats the one above, as in merged cells.")
    confidence: Confidence = 0.95
    significance: Significance = 0.05


def read_trips(data: bytes, options: TripOptions) -> Upload:
    """Rows with the same setting make a series, in the order that the settings first appear. Raises `Refusal`."""
    table = read_table(data, options)
    setting, torque, after = _choose_columns(table, options)
    settings = _settings(table, setting, options.fill_down)
    if len(settings) > MAX_READINGS or len(set(settings.values())) > MAX_SERIES:
        raise faults.too_large(f"Give at most {MAX_READINGS} readings, at no more than {MAX_SERIES} settings.")
    series: dict[float | None, dict[str, Any]] = defaultdict(lambda: defaultdict(list))
    for field, column in (("torques_nm", torque), ("torques_after_slipping_nm", after)):
        if column is None:
            continue
        rows = table.rows if column is torque else _filled(table, column)
        factor = column_factor(table, column, UNITS["nm"], options.torque_unit, "torque_unit")
        torques = numbers(table, column, get_args(Reading)[1], unit=UNITS["nm"], factor=factor, rows=rows)
        for row, value in zip(rows, torques, strict=True):
            series[settings[row.number]][field].append(value)
    request = {
        "series": [{"setting": value, **readings} for value, readings in series.items()],
        "setting_name": (setting and setting.heading) or None,
        "confidence": options.confidence,
        "significance": options.significance,
    }
    return Upload(CALCULATION, CALCULATION.parse(request), table.doubts)


def holds_torques(column: Column) -> bool:
    return column.says(_TORQUE) or bool(mentioned_factors(column.heading, UNITS["nm"]))


def _choose_columns(table: Table, options: TripOptions) -> tuple[Column | None, Column, Column | None]:
    if options.one_series and options.setting_column:
        raise faults.unreadable(
            "One series has no settings. Either set one_series or set setting_column.", "one_series"
        )
    setting, torque, after = (
        table.find(wanted, option) if (wanted := getattr(options, option)) else None
        for option in ("setting_column", "torque_column", "after_slipping_column")
    )
    if torque is None:
        torque = _torque_column(table, [column for column in table.columns if column not in (setting, after)])
        if setting is None and not options.one_series:
            setting = _setting_column(table, torque, after)
            _check_order(table, setting, torque)
    elif setting is None and not options.one_series:
        setting = _setting_column(table, torque, after)
    check_distinct([column for column in (setting, torque, after) if column], "torque_column")
    return setting, torque, after


def _torque_column(table: Table, free: list[Column]) -> Column:
    unset = [column for column in free if not column.says(_SETTING)]
    named = [column for column in unset if holds_torques(column)]
    if len(free) == len(named) == 2 and _is_stepped(table, free[0]):
        named = named[1:]
    elif not named and len(free) <= 2:
        named = unset[-1:]
    if len(named) != 1:
        raise table.unclear("torque_column", "the trip torques")
    return named[0]


def _setting_column(table: Table, torque: Column, after: Column | None) -> Column | None:
    if all(column in (torque, after) or table.counts_rows(column) for column in table.columns):
        return None
    candidates = table.candidates(torque, after)
    named = [column for column in table.columns if column not in (torque, after) and column.says(_SETTING)]
    if len(named or candidates) != 1:
        raise table.unclear("setting_column", "the settings", "If there are none, set one_series.")
    return (named or candidates)[0]


def _check_order(table: Table, setting: Column | None, torque: Column) -> None:
    """Refuse a choice that the headings leave open, and that the order or the look of the columns speaks against."""
    if setting is None or setting.says(_SETTING) or _is_stepped(table, setting):
        return
    varies = len({row.cell(torque.index) for row in table.rows}) > 1
    if torque.index < setting.index or (not holds_torques(torque) and varies and _is_stepped(table, torque)):
        raise table.unclear("torque_column", "the trip torques")


def _is_stepped(table: Table, column: Column) -> bool:
    """Whether it looks like a setting: each value in one unbroken run of rows, two or more long on average."""
    steps = [cell for cell, _ in groupby(row.cell(column.index) for row in table.rows)]
    return len(steps) == len(set(steps)) <= len(table.rows) / 2


def _filled(table: Table, column: Column) -> list[Row]:
    return [row for row in table.rows if row.cell(column.index) != ""]


def _settings(table: Table, column: Column | None, fill_down: bool) -> dict[int, float | None]:
    """The setting of each row, by the row's number."""
    if column is None:
        return {row.number: None for row in table.rows}
    rows = _filled(table, column)
    given = dict(
        zip((row.number for row in rows), numbers(table, column, get_args(Setting)[1], rows=rows), strict=True)
    )
    settings: dict[int, float | None] = {}
    latest = None
    for row in table.rows:
        settings[row.number] = latest = given.get(row.number, latest if fill_down else None)
        if latest is None:
            raise faults.ambiguous(
                "fill_down",
                f"Row {row.number}, {column}: the setting is empty. Fill it in, or remove the row. "
                "If an empty cell means the setting above it, set fill_down.",
            )
    return settings
