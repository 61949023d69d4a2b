"""How a report writes numbers and names: with its operation's labels, and in the units that its reader asked for.

Pictures and sentences are made in metric units, with `number`, `quantity` and `heading`, and converted as they are laid
out. Tables and formulas convert their own numbers, with `shown`.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

from pydantic import BaseModel

from clutchcalc.calculations.core import wording as core
from clutchcalc.calculations.core.models import Check, Result
from clutchcalc.calculations.core.us_units import UnitSystem, UsProse, convert, has_quantity
from clutchcalc.calculations.core.wording import DIGITS, counted, number, quantity, unit_at, unit_symbol, with_unit

__all__ = ["DIGITS", "counted", "number", "quantity", "unit_at", "unit_symbol", "with_unit"]

_NAME = re.compile(r"`([a-z][\w.]*)`|(?<![\w'/.\"“-])(?:[a-z]+\.)*[a-z]+(?:_[a-z0-9]+)+(?:\.[a-z0-9_]+)*(?![\w'/\"”])")
_SERIES, _LONG_LIST = 12, 200


@dataclass(frozen=True)
class _Reader:
    units: UnitSystem = "si"
    labels: Mapping[str, str] = field(default_factory=dict)
    in_us: UsProse = field(default_factory=UsProse)
    typed: frozenset[str] = frozenset()
    """The user's own words."""


_READER: ContextVar[_Reader | None] = ContextVar("reader", default=None)
_PLAIN = _Reader()


def _reader() -> _Reader:
    return _READER.get() or _PLAIN


@contextmanager
def writing(result: Result, labels: Mapping[str, str], units: UnitSystem) -> Iterator[None]:
    """Word everything inside as part of this result's report."""
    figures: dict[str, set[float]] = defaultdict(set)
    typed: set[str] = set()
    _gather(result, "", figures, typed)
    remedies = {
        (item.needed, unit_symbol(item.field)): 1 if item.needed > item.value else -1
        for item in getattr(result, "binding_constraints", [])
        if item.needed is not None and item.value is not None
    }
    in_us = UsProse(figures, list(filter(has_quantity, typed)), remedies)
    token = _READER.set(_Reader(units, labels, in_us, frozenset(typed)))
    try:
        yield
    finally:
        _READER.reset(token)


def _gather(value: Any, name: str, figures: dict[str, set[float]], typed: set[str], given: bool = False) -> None:
    """Collect a result's figures by their unit's symbol, and the names that the user typed. Series are passed over."""
    if isinstance(value, float):
        figures[unit_symbol(name)].add(value)
    elif isinstance(value, str):
        if given and value and (name.endswith("name") or not value.isidentifier()):
            typed.add(value)
    elif isinstance(value, Check):
        figures[unit_symbol(value.name)] |= {value.value, value.limit}
    elif isinstance(value, BaseModel):
        for key, item in value:
            _gather(item, key, figures, typed, given or key == "inputs")
    elif (
        isinstance(value, list)
        and value
        and len(value) <= (_SERIES if isinstance(value[0], float) and not given else _LONG_LIST)
    ):
        for item in value:
            _gather(item, name, figures, typed, given)


def units() -> UnitSystem:
    return _reader().units


def is_typed(text: str) -> bool:
    """Whether these are the user's own words, which stay as they are."""
    return text in _reader().typed


def shown(value: float, symbol: str) -> tuple[float, str]:
    """A number in a metric unit, as the number and the unit that the reader gets."""
    return convert(value, symbol, units())


def shown_symbol(path: str) -> str:
    return shown(0.0, unit_symbol(path))[1]


def shown_quantity(value: float, path: str, digits: int = DIGITS) -> str:
    value, symbol = shown(value, unit_symbol(path))
    return with_unit(number(value, digits), symbol)


def shown_heading(path: str, named: str = "") -> str:
    """The heading of a table's column or row. `named` is the field that tells its unit, if the path does not."""
    unit = shown_symbol(named or path)
    return f"{label(path)} ({unit})" if unit else label(path)


def converted(text: str) -> str:
    """A text with its quantities in the reader's units."""
    reader = _reader()
    return reader.in_us(text) if reader.units == "us" else text


def prose(text: str) -> str:
    """A message or a description for people: in the reader's units, and with each field's name in words.

    >>> prose("Lower `spring_force_n`, or raise drive.speed_rpm.")
    'Lower “spring force”, or raise “drive: speed”.'
    """

    def in_words(match: re.Match[str]) -> str:
        if any(match[0] in words for words in _reader().typed) or re.search(r"\.(csv|txt|json|xlsx?|ods)$", match[0]):
            return match[0]
        return f"“{core.in_sentence(label(match[1] or match[0]))}”"

    return converted(_NAME.sub(in_words, text).replace("`", ""))


def given(value: float, symbol: str = "") -> str:
    """An input in the reader's units, with every digit typed. One that never ends gets six, or five if converted.

    >>> given(29.7400125), given(0.375 * 25.4), given(2**0.5)
    ('29.7400125', '9.525', '1.41421')
    """
    value, unit = shown(value, symbol)
    if unit != symbol:
        return number(value, 7 if number(value, 7) == number(value, 11) else 5)
    return number(value, 11 if number(value, 11) == number(value, 14) else 6)


def label(path: str) -> str:
    """A field's name, a choice or a code in words, without its unit. Indices count from one."""
    return core.label(path, _reader().labels)


def heading(path: str) -> str:
    """The label of a chart's axis.

    >>> heading("trip_torque_nm"), heading("friction")
    ('Trip torque (N·m)', 'Friction')
    """
    unit = unit_symbol(path)
    return f"{label(path)} ({unit})" if unit else label(path)


def warnings(count: int) -> str:
    return counted(count, "warning") if count else "no warnings"
