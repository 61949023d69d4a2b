"""A column of times: seconds since the start, or the readings of a clock."""

import re
from math import isclose

import numpy as np

from clutchcalc.calculations.core.units import UNITS
from clutchcalc.physics.arrays import Vector
from clutchcalc.tables import headings, vocabulary
from clutchcalc.tables.cells import rough_value, sample, written
from clutchcalc.tables.column_units import cell_units
from clutchcalc.tables.table import Column, Table

_CLOCK = re.compile(r"(?<![\d:])(?:(\d\d?):)?(\d\d?):(\d\d(?:[.,]\d+)?)(?![\d:])")
_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}")
_VALUE = (
    r"[\s:=,;]*(?:[(\[](?P<before>[^()\[\]]{1,12})[)\]])?[\s:=,;]*"
    r"(?P<number>\d+(?:[.,]\d+)*(?:e[-+]?\d+)?)(?![ .,:]?\d)"
)
_SAMPLES_A_SECOND = r"(?:samples?|readings?|points?|scans?|sa?) ?(?:/|per) ?s(?:ec|econd)?\b|sps\b"
_RATE_NOTES = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        r"(?:(?:sampl|scan|log|acqui|record|data|abtast|mess)\w*[ _]?(?:rate|freq\w*|speed)(?:_hz)?"
        r"|^\W*(?:rate|fs)(?:_hz)?"
        rf"|(?:sampl|logg|record|acquir)\w+(?: at| @)?|частота (?:дискрет|опрос|опит)\w+|{_SAMPLES_A_SECOND}){_VALUE}"
        rf"[\s:,;]*(?P<after>[km]?(?:{_SAMPLES_A_SECOND})|[^\W\d]*)",
        rf"(?<![\d.,:] )(?<![\d.,])(?P<before>)(?P<number>\d[\d.,]*) ?(?P<after>[km]?(?:{_SAMPLES_A_SECOND}))",
    )
]
_INTERVAL_NOTE = re.compile(
    r"(?:(?:sampl|scan|log|abtast)\w*[ _]?(?:interval+|period|zeit)|sample[ _]?time|time[ _]?(?:step|increment)"
    rf"|^\W*(?:x[ _]?)?(?:interval|increment)|delta[ _]?[xt]|\b[dδ]t|\b[tx]inc){_VALUE}[\s:,;]*(?P<after>[^\W\d]*)",
    re.IGNORECASE,
)
_HERTZ = {"hz": 1, "гц": 1, "khz": 1e3, "кгц": 1e3}
_DAY_S = 86_400


def is_time(table: Table, column: Column) -> bool:
    """Whether a column is headed as a time or a date, is in a unit of time, or holds the readings of a clock."""
    if column.says(vocabulary.TIME) or column.name == "X_Value" or is_clock(table, column):
        return True
    units = [column.unit, *re.findall(r"[(\[,/_ ]\s*(\w+)[)\]]?$", column.name), *cell_units(table, column)]
    if column.name in ("s", "ms", "us", "ns", "sec", "seconds", "millis") or any(
        unit != "min" and headings.is_unit(unit) and UNITS["s"].sizes(unit) for unit in units if unit
    ):
        return True
    return any(isinstance(cell, str) and _DATE.fullmatch(cell) for cell in table.rows[0].cells[column.index :][:1])


def is_clock(table: Table, column: Column) -> bool:
    cells = [row.cell(column.index) for row in sample(table.rows)[:20]]
    return 2 * sum(isinstance(cell, str) and _CLOCK.search(cell) is not None for cell in cells) > len(cells)


def clock_seconds(table: Table, column: Column) -> Vector:
    """Seconds since the first row, across midnight too. NaN where a cell is no time of day."""
    matches = (_CLOCK.search(str(row.cell(column.index))) for row in table.rows)
    times = np.array(
        [3600 * int(m[1] or 0) + 60 * int(m[2]) + float(m[3].replace(",", ".")) if m else np.nan for m in matches]
    )
    steps = np.diff(times, prepend=times[0])
    # A clock runs on through midnight, and a twelve-hour clock through one o'clock.
    laps = np.where(steps < -0.9 * _DAY_S, _DAY_S, np.where(steps < -0.45 * _DAY_S, _DAY_S / 2, 0))
    elapsed: Vector = np.round(times - times[0] + np.cumsum(laps), 9)
    return elapsed


def seconds_of(table: Table, column: Column) -> Vector | None:
    """A column's times in seconds, roughly and without refusing anything. None if they cannot be told."""
    if is_clock(table, column):
        times = clock_seconds(table, column)
        return (
            times
            if any(str(cell).count(":") > 1 for cell in table.cells(column)[:1]) and np.isfinite(times).all()
            else None
        )
    try:
        stated = headings.stated_unit(column.heading, UNITS["s"], chosen=True)
    except ValueError:
        return None
    typed = [size for unit in cell_units(table, column) for size in UNITS["s"].sizes(unit)]
    values = np.array([rough_value(row.cell(column.index)) for row in table.rows[:2000]], dtype=float)
    return values * (typed[0] if typed else stated.factor if stated else 1) if np.isfinite(values).all() else None


def noted_interval(table: Table) -> tuple[int, float] | None:
    """The row of a note that gives the sample rate or interval, and that interval in seconds. None if notes differ."""
    found = [
        (number, interval)
        for number, remark in table.remarks
        for pattern in (_INTERVAL_NOTE, *_RATE_NOTES)
        for note in pattern.finditer(remark)
        if (interval := _interval(note)) and 1e-8 <= interval <= 1e3
    ]
    return found[0] if found and all(isclose(value, found[0][1], rel_tol=0.01) for _, value in found) else None


def _interval(note: re.Match[str]) -> float | None:
    """The unit decides, since a "sampling rate" of 20 ms is an interval. With none, a rate is in Hz."""
    item = written(note["number"].rstrip(".,"))
    if item is None or not (value := item.value(item.marks[0])) or value != item.value(item.marks[-1]):
        return None
    unit = re.sub(_SAMPLES_A_SECOND, "Hz", note["before"] or note["after"], flags=re.IGNORECASE)
    is_rate = re.search(f"rate|speed|freq|fs|{_SAMPLES_A_SECOND}", note[0], re.IGNORECASE) is not None
    if seconds := headings.factor(unit, UNITS["s"]):
        return value * seconds if is_rate or note.re is _INTERVAL_NOTE else None
    if hertz := _HERTZ.get(unit.casefold()):
        return 1 / (value * hertz)
    if unit:
        return None
    if note.re is _INTERVAL_NOTE:
        return value if value < 1 else None
    return 1 / value if is_rate else None
