"""The formulas that a report shows for a calculation."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any


def _always(result: Any) -> bool:
    return True


@dataclass(frozen=True)
class Formula:
    """An equation such as `T = D * F / (4 * tan(alpha))`, which a report typesets and puts the numbers into.

    It is written in Python's syntax and holds in SI. It may use `pi` and sin, cos, tan, cot, asin, acos, atan, sqrt,
    cbrt, exp, ln, abs, min and max. Every other name is a symbol of the `Working`; an underscore starts its subscript.
    The tests evaluate each formula against the result, so a report cannot show one that the code does not follow.
    A formula is left out when `when(result)` is false or one of its symbols is absent from the result.
    """

    title: str
    equation: str
    source: str
    when: Callable[[Any], bool] = _always


@dataclass(frozen=True)
class Relation:
    """A law with no one set of numbers to put in, such as an equation of motion, in Matplotlib's mathtext."""

    title: str
    tex: str
    source: str
    when: Callable[[Any], bool] = _always
    where: str = ""
    """What its symbols are, in plain text."""


@dataclass(frozen=True)
class Working:
    """`symbols` maps each symbol to a dotted path into the result, such as `inputs.ball_count`."""

    symbols: Mapping[str, str] = field(default_factory=dict)
    steps: Sequence[Formula | Relation] = ()
