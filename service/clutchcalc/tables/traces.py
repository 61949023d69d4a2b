"""A transducer's log, one sample to a row, as a `trip-trace` request."""

import re
from dataclasses import replace
from math import isclose, log10
from typing import Any, get_args

import numpy as np
from pydantic import Field

from clutchcalc.calculations.core.fields import Text
from clutchcalc.calculations.core.units import UNITS
from clutchcalc.calculations.parts.traces import Instant, MaxRelease, MinPause, MinPeak, SampleRate, Source, Zero
from clutchcalc.calculations.trip_trace import CALCULATION
from clutchcalc.physics.arrays import Vector
from clutchcalc.tables import faults, times, vocabulary
from clutchcalc.tables.cells import rough_value, sample, shown
from clutchcalc.tables.column_units import cell_units, column_factor
from clutchcalc.tables.layout import read_table
from clutchcalc.tables.table import Column, Table, check_distinct
from clutchcalc.tables.torques import TorqueOptions, holds_torques, torque_column, torques_of
from clutchcalc.tables.upload import Upload
from clutchcalc.tables.values import numbers

_START = re.compile(r"(?:start|[xt]0)(?:[ _]?time)?\W*?[:=] ?(\S+)", re.IGNORECASE)
_MOST_SIGNALS = 200
_UNIT_NAMES = {"ms": "ms", "millis": "ms", "us": "us", "micros": "us", "ns": "ns", "nanos": "ns"}


class TraceOptions(TorqueOptions):
    """A column is given by its heading, or by its number from 1."""

    time_column: Text | None = Field(default=None, description="The times. Default: the column headed as a time.")
    time_unit: Text | None = Field(default=None, description="Unit of the times. Default: the file's, or seconds.")
    sample_rate_hz: SampleRate | None = None
    signal: Text | None = Field(
        default=None, description="The torque's name, in a log that gives each row a signal's name and its value."
    )
    min_peak_torque_nm: MinPeak | None = None
    min_pause_s: MinPause | None = None
    max_release_s: MaxRelease | None = None
    zero: Zero = "rests"
    source: Source | None = None


def read_trace(data: bytes, options: TraceOptions) -> Upload:
    """Raises `Refusal`."""
    table = read_table(data, options)
    signal = _keep_one_signal(table, options)
    if len(table.rows) < 3:
        raise faults.unreadable(f"The log has only {len(table.rows)} samples. Give the whole recording.")
    time, torque = table.given(options, "time_column"), table.given(options, "torque_column")
    if options.sample_rate_hz and time:
        raise faults.unreadable("Leave out time_column or sample_rate_hz. One of them is enough.", "sample_rate_hz")
    clocks = [column for column in table.columns if column != torque and _tells_time(table, column)]
    free = [item for item in table.columns if item not in (time, *clocks) and item.index not in table.ledger.reasons]
    free = [item for item in free if len(table.columns) == 1 or not item.says(vocabulary.NOT_LOGGED)]
    torque = torque or torque_column(table, free, options, vocabulary.SETTING - {"load", "force"})
    if signal:  # Its name may give its unit.
        named = replace(torque, name=f"{signal} {torque.name}")
        table.columns[table.columns.index(torque)] = torque = named
    if time is None and not options.sample_rate_hz:
        time = _time_column(table, clocks)
    check_distinct([column for column in (time, torque) if column], "time_column")
    table.use(time, "time")
    table.use(torque, "torque")
    request = {"torque_nm": torques_of(table, torque, options)} | _timing(table, time, options)
    rules = options.chosen("min_peak_torque_nm", "min_pause_s", "max_release_s", "zero", "source")
    return Upload.of(CALCULATION, request | rules, table)


def _keep_one_signal(table: Table, options: TraceOptions) -> str:
    """In a log with a row for each value of each signal, keep the torque's rows and return its name."""
    column, names = next(((item, names) for item in table.columns if (names := _signals(table, item))), (None, []))
    if column is None:
        if options.signal:
            raise faults.unreadable("No column holds the names of signals. Leave out signal.", "signal")
        return ""
    if options.signal:
        found = [name for name in names if name.casefold() == options.signal.strip().casefold()]
    else:
        found = [name for name in names if _is_measured_torque(name)] if len(names) > 1 else names
    if len(found) != 1:
        shown_names = faults.listed(map(faults.quoted, names))
        detail = f"The rows hold several signals, as {column} shows. Set signal to the torque: {shown_names}."
        raise faults.ambiguous("signal", detail, names)
    table.use(column, "signal")
    table.leave_out([row for row in table.rows if shown(row.cell(column.index)) != found[0]], "another signal")
    table.remarks[:] = [(number, text) for number, text in table.remarks if text not in names]
    return found[0]


def _signals(table: Table, column: Column) -> list[str]:
    """The names in a column that repeats them in turn, or that is headed as names or names a torque among others.

    Beside a column of torques only the first counts, since other words there tell the machine's state.
    """
    headed = column.says(vocabulary.SIGNAL_NAME) and not column.has_unit
    if column.index in table.ledger.reasons or (column.numeric and not headed):
        return []
    cells = [shown(row.cell(column.index)) for row in table.rows]
    names = list(dict.fromkeys(cells))
    if not 1 < len(names) <= min(_MOST_SIGNALS, len(cells) / 3) or "" in names or times.is_time(table, column):
        return []
    in_turn = sum(map(str.__eq__, cells, cells[len(names) :])) > 0.9 * (len(cells) - len(names))
    if in_turn and sum(map(str.__ne__, cells, cells[1:])) > len(cells) / 3:
        return names
    if column.numeric or any(item.numeric and holds_torques(item) for item in table.columns):
        return []
    return names if headed or any(map(_is_measured_torque, names)) else []


def _is_measured_torque(name: str) -> bool:
    label = Column(0, name[:200], "", numeric=True)
    return holds_torques(label) and not label.says(vocabulary.COMMANDED | vocabulary.ABOUT_A_TORQUE)


def _tells_time(table: Table, column: Column) -> bool:
    """As headed, or as `t` or a first column with no heading whose numbers only rise."""
    if times.is_time(table, column):
        return True
    if (
        not column.numeric
        or column.name.casefold()
        not in ("t", "x", "" if column is next(item for item in table.columns if item.numeric) else "t")
        or column.has_unit
    ):
        return False
    values = np.array([rough_value(row.cell(column.index)) for row in sample(table.rows)], dtype=float)
    return len(table.columns) > 1 and bool((np.diff(values) > 0).all())


def _time_column(table: Table, clocks: list[Column]) -> Column | None:
    """A column of seconds comes before a clock's. Dates, and counts with no heading, are no times."""
    varying = [column for column in clocks if table.rows[0].cell(column.index) != table.rows[-1].cell(column.index)]
    counts = [column for column in varying if not column.name and table.is_consecutive(column)]
    found = [column for column in varying if column.numeric and column not in counts]
    clocks = [column for column in varying if times.is_clock(table, column)]
    found = [column for column in found if not (clocks and _is_part_of_a_second(table, column))] or clocks
    if len(found) > 1 and len({tuple(row.cell(item.index) for row in sample(table.rows)) for item in found}) > 1:
        raise table.unclear("time_column", "the times")
    return found[0] if found else None


def _timing(table: Table, column: Column | None, options: TraceOptions) -> dict[str, Any]:
    """The request's fields for the times: a rate if the samples are evenly spaced, and else every time."""
    if column is None:
        return {"sample_rate_hz": options.sample_rate_hz} if options.sample_rate_hz else _noted_timing(table)
    seconds = _seconds(table, column, options)
    steps = np.diff(seconds)
    if (bad := np.isnan(steps) | (steps < 0)).any() or not steps.any():
        row = table.rows[bad.argmax() + 1]
        raise faults.invalid_cell(
            f"Row {row.number}, {column}: {faults.quoted(row.cell(column.index))} is not a time later than the one "
            "above it. Give one recording at a time, or set sample_rate_hz."
        )
    if np.ptp(steps) < 1e-6 * steps.mean() and 1e-8 < steps.mean() < 1e3:
        return {"sample_rate_hz": float(f"{1 / steps.mean():.12g}"), "start_time_s": float(seconds[0])}
    return {"time_s": seconds.tolist()}


def _is_part_of_a_second(table: Table, column: Column) -> bool:
    """Whether a column holds the milliseconds or the microseconds of a clock beside it, and so keeps starting again."""
    if not column.numeric or _UNIT_NAMES.get((column.unit or column.name).casefold()) is None:
        return False
    values = np.array([rough_value(row.cell(column.index)) for row in table.rows[:5000]], dtype=float)
    return bool((np.diff(values) < 0).any())


def _seconds(table: Table, column: Column, options: TraceOptions) -> Vector:
    def in_seconds(item: Column, factor: float | None) -> Vector:
        return np.array(numbers(table, item, get_args(Instant)[1], unit=UNITS["s"], factor=factor))

    if times.is_clock(table, column):
        seconds = times.clock_seconds(table, column)
        for part in table.columns if (seconds % 1 == 0).all() else ():
            if _is_part_of_a_second(table, part):
                table.use(part, "time")
                seconds += in_seconds(part, UNITS["s"].spellings[_UNIT_NAMES[(part.unit or part.name).casefold()]])
        elapsed: Vector = np.round(seconds - seconds[0], 9)
        return elapsed
    values = np.array([rough_value(row.cell(column.index)) for row in table.rows[:2000]], dtype=float)
    step = float(np.median(np.nan_to_num(np.diff(values))))
    counts = Column(0, column.unit, "", numeric=True).says({"sequence", "index", "sample", "point"})
    unit = options.time_unit or _UNIT_NAMES.get(column.name)
    if (
        not (unit or (column.has_unit and not counts) or any(cell_units(table, column)))
        and step > 0
        and (noted := times.noted_interval(table))
    ):
        # The note shows the unit, if the column counts the samples or steps by the same digits.
        factor = noted[1] / step
        power = 10.0 ** round(log10(factor))
        if step == 1 or isclose(factor, power, rel_tol=0.02):
            factor = factor if step == 1 else power
            table.ledger.units[column.index] = "s" if factor == 1 else f"steps of {factor:g} s", "note"
            return in_seconds(column, factor)
    stated = column_factor(table, column, UNITS["s"], unit, "time_unit", chosen=True)
    if table.ledger.units[column.index][1] == "assumed" and step >= 1:
        detail = (
            f"There is no unit for {column}, and in seconds its steps would be too long to catch a trip. "
            "Set time_unit, or set sample_rate_hz if the column only counts the samples."
        )
        raise faults.ambiguous("time_unit", detail, ["s", "ms", "us", "ns"])
    return in_seconds(column, stated)


def _noted_timing(table: Table) -> dict[str, Any]:
    """The rate that a note states, and any time of the first sample."""
    if (noted := times.noted_interval(table)) is None:
        detail = "No column holds the times. Set sample_rate_hz to the samples a second, or set time_column."
        raise faults.ambiguous("sample_rate_hz", detail)
    rate = float(f"{1 / noted[1]:.12g}")
    table.assume("sample_rate_hz", f"The sample rate is {rate:g} Hz, as row {noted[0]} says.")
    notes = (_START.fullmatch(remark) for number, remark in table.remarks if number == noted[0])
    start = next(filter(None, notes), None)
    return {"sample_rate_hz": rate} | ({"start_time_s": rough_value(start[1])} if start else {})
