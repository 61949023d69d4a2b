"""The formulas that a report shows for a calculation."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, get_args, get_origin

from pydantic import BaseModel


def _always(result: Any) -> bool:
    return True


@dataclass(frozen=True)
class Formula:
    """An equation such as `T = D * F / (4 * tan(alpha))`, which a report typesets and puts the numbers into.

    It is written in Python's syntax and holds in SI. It may use `pi` and sin, cos, tan, cot, asin, acos, atan, sqrt,
    cbrt, exp, ln, abs, min and max. Every other name is a symbol of the `Working`; an underscore starts its subscript.
    The tests evaluate each formula against the result, so a report cannot show one that the code does not follow.
    A formula is left out when `when(result)` is false or one of its symbols is absent from the result.
    An `empirical` one holds in SI alone, so a report puts bare SI numbers into it, whatever units it is in.
    """

    title: str
    equation: str
    source: str
    when: Callable[[Any], bool] = _always
    empirical: bool = False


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
    more: "Callable[[Any], Working] | None" = None
    """Gives further formulas for a result, such as those of its kind of limiter."""

    def of(self, result: Any) -> "Working":
        """With the further formulas that this result has."""
        more = self.more(result) if self.more else Working()
        return Working({**self.symbols, **more.symbols}, [*self.steps, *more.steps])

    def unknown_paths(self, result_model: type[BaseModel]) -> list[str]:
        """The symbols' paths that can lead to no number in such a result. Their formulas would never be shown."""
        return [path for path in self.symbols.values() if not leads_to_number(result_model, path)]


def leads_to_number(annotation: Any, path: str) -> bool:
    """Whether a dotted path can lead from a value of this type to a number. An item of a list has its index."""
    key, _, rest = path.partition(".")
    if get_origin(annotation) is list:
        return key.isdecimal() and leads_to_number(get_args(annotation)[0], rest)
    if get_origin(annotation) is not None:
        return any(leads_to_number(member, path) for member in get_args(annotation))
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return key in annotation.model_fields and leads_to_number(annotation.model_fields[key].annotation, rest)
    return not path and annotation in (int, float)
