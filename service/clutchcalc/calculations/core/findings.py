"""What a calculation notes as it goes: refusals, warnings, checks and the values it assumed.

A calculation states each rule once, as a condition on its numbers. For one request the numbers are floats and a broken
rule raises at once. For a study they are arrays, and the rule marks the points that break it.

A message is a `str.format` template, filled from the keyword arguments at the point that it is about. Its
numbers are written as people read them, and one that is followed by its unit's symbol is converted in a US report.
"""

from collections.abc import Callable, Mapping
from contextvars import ContextVar
from dataclasses import dataclass
from math import inf
from typing import Any, Literal

import numpy as np

from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.wording import fill
from clutchcalc.physics.arrays import Array, clipped

MAX_UTILIZATION = 1000.0
FROM_OTHERS = "worked out from the other inputs"

Tick = Callable[[float], None]
"""Told the share of the work that is done, at least five times a second. It raises to stop the work."""


def no_tick(progress: float) -> None:
    """For callers that neither watch nor cancel."""


default_tick: ContextVar[Tick] = ContextVar("default_tick", default=no_tick)
"""The tick of work that is given none. The API sets one that raises once the request's caller has hung up."""


@dataclass(frozen=True)
class Note:
    """A refusal or a warning, with the points that it holds for."""

    where: Array
    code: str
    template: str
    values: Mapping[str, Any]
    field: str = ""

    def message(self, index: int | None = None) -> str:
        """The text for one request, or for the point at `index` of a study's one-dimensional arrays."""
        values = {name: value[index] if np.ndim(value) else value for name, value in self.values.items()}
        return fill(self.template, **values)


@dataclass(frozen=True)
class Limit:
    """A check, before it is rounded off into a result."""

    name: str
    description: str
    value: Array
    limit: Array
    bound: Literal["upper", "lower"]

    @property
    def passed(self) -> Array:
        return self.value <= self.limit if self.bound == "upper" else self.value >= self.limit

    @property
    def utilization(self) -> Array:
        demand, capacity = (self.value, self.limit) if self.bound == "upper" else (self.limit, self.value)
        return clipped(demand / clipped(capacity, 1e-300, inf), -inf, MAX_UTILIZATION)


class Findings:
    """The findings for one request.

    `direct` is true when a caller is waiting, so that long work must be refused. `brief` is true when only the numbers
    and the checks will be read, as in a study, so that series, events and drawings may be left out.
    """

    def __init__(self, *, direct: bool = True, tick: Tick = no_tick, brief: bool = False) -> None:
        self.brief = brief
        self.direct = direct
        self.tick = default_tick.get() if tick is no_tick else tick
        self.warnings: list[Note] = []
        self.limits: list[Limit] = []
        self.defaults: dict[str, Any] = {}
        self.assumed: dict[str, tuple[Any, str]] = {}
        """Each assumed value and its reason, by dotted path."""

    def refuse(self, where: Array, code: str, field: str, message: str, /, **values: Any) -> None:
        """The design is impossible `where`. `field` is the dotted path to change; the message says to what."""
        if where:
            raise Refusal.at(field, code, fill(message, **values))

    def warn(self, where: Array, code: str, message: str, /, **values: Any) -> None:
        """A figure is in doubt `where`."""
        if where:
            self.warnings.append(Note(True, code, message, values))

    def at_most(self, name: str, value: Array, limit: Array, description: str) -> None:
        """Check an upper limit. Both numbers are in the unit that `name` ends in."""
        self.limits.append(Limit(name, description, value, limit, "upper"))

    def at_least(self, name: str, value: Array, limit: Array, description: str) -> None:
        """Check a lower limit. Both numbers are in the unit that `name` ends in."""
        self.limits.append(Limit(name, description, value, limit, "lower"))

    def default(self, field: str, given: Array | None, fallback: Array, reason: str = FROM_OTHERS) -> Array:
        """The given value, or else a fallback, which the result then shows in its `inputs` and its `assumptions`."""
        if given is not None:
            return given
        self.defaults[field] = fallback
        self.assume(field, fallback, reason)
        return fallback

    def assume(self, field: str, value: Any, reason: str) -> None:
        """List a value that the user did not choose: a number in the unit that `field` ends in, a choice or some words.

        `field` is a dotted path into the request, or a name if no field holds the value. `reason` ends the sentence
        "Guide friction: 0.08, …". The defaults of the request's model are listed without being noted here; note one to
        give its reason, or with the value None if it plays no part in this result.
        """
        self.assumed[field] = value, reason

    def only(self, where: Array, value: Array) -> Array:
        """An optional figure that exists only `where`."""
        return value if where else None


class ArrayFindings(Findings):
    """The findings for a request whose numbers may be arrays. An absent figure is NaN."""

    def __init__(self) -> None:
        super().__init__(direct=False)
        self.refusals: list[Note] = []
        """In the order they were met. A point's first is the one that a single request would have raised."""

    def refuse(self, where: Array, code: str, field: str, message: str, /, **values: Any) -> None:
        if np.any(where):
            self.refusals.append(Note(where, code, message, values, field))

    def warn(self, where: Array, code: str, message: str, /, **values: Any) -> None:
        if np.any(where):
            self.warnings.append(Note(where, code, message, values))

    def only(self, where: Array, value: Array) -> Array:
        return np.where(where, value, np.nan)
