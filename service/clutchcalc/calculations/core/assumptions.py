"""The values that a result rests on and the user did not choose."""

import re
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from typing import Any, get_args

from pydantic import BaseModel

from clutchcalc.calculations.core.models import Assumption, Request, Result
from clutchcalc.calculations.core.paths import value_at
from clutchcalc.calculations.core.wording import in_sentence, label, listed, number, quantity, unit_symbol, with_unit

BY_DEFAULT = "by default"
_MOST_LISTED = 6
_IN_ITEM = re.compile(r"(.*\.\d+)\.(?:.*\.)?(\w+)")

RUN_SETTINGS = frozenset(
    {
        "samples",
        "sensitivity_samples",
        "seed",
        "tolerance",
        "histogram_bins",
        "max_designs",
        "spacing",
        "stop_at_release",
    }
)
"""Fields that set how a run is made or shown, and say nothing about the design. Their defaults are not listed."""


def assumptions_of(request: Request, noted: Mapping[str, tuple[Any, str]]) -> list[Assumption]:
    """What a calculation `noted`, as a value and a reason by dotted path, then each default that the request took."""
    values = [(path, value, reason) for path, (value, reason) in noted.items() if value is not None]
    values += [(path, value, BY_DEFAULT) for path, value in _defaults(request, "") if path not in noted]
    found = (
        _assumption(path, name_of(request, path) if "." in path else "", _frozen(value), reason)
        for path, value, reason in values
    )
    return [item for item in found if item is not None]


def _frozen(value: Any) -> Any:
    return tuple(value) if type(value) is list else value


def name_of(request: Request, path: str) -> str:
    """A field in words. One in a named item of a list, such as an element of a machine, goes by that name."""
    if (match := _IN_ITEM.fullmatch(path)) and isinstance(name := value_at(request, f"{match[1]}.name"), str):
        return f"{label(match[2])} of ‘{name}’"
    return label(path.removeprefix("machine."))


def as_given(result: Result) -> dict[str, Any]:
    """A result's `inputs` as JSON, without what was assumed, so that those values stay open in a further request."""
    request = result.inputs.model_dump(mode="json", exclude_none=True)
    for item in result.assumptions or []:
        parent, _, name = item.field.rpartition(".")
        if isinstance(holder := value_at(request, parent) if parent else request, dict):
            holder.pop(name, None)
    return request


def _defaults(model: BaseModel, at: str, given: bool = True) -> Iterator[tuple[str, Any]]:
    """The path and value of each field left at its default. In an object that was left out, that is every field."""
    chosen = model.model_fields_set if given else ()
    for name in _fields_to_visit(type(model)) if given else type(model).model_fields:
        value = getattr(model, name)
        if value is None or name in RUN_SETTINGS:
            continue
        if isinstance(value, BaseModel):
            inner = list(_defaults(value, f"{at}{name}.", name in chosen))
            if name not in chosen and len(options := [key for key, item in value if item is not None]) == 1:
                inner = inner or [(at + name, options[0])]  # A choice with nothing to set, such as a kind of motor.
            yield from inner
        elif isinstance(value, list) and value and isinstance(value[0], BaseModel):
            for index, item in enumerate(value):
                yield from _defaults(item, f"{at}{name}.{index}.", name in chosen)
        elif name not in chosen and value != []:
            yield at + name, value


@cache
def _fields_to_visit(model: Any) -> list[str]:
    """The fields that have a default, or that hold objects with such fields."""
    return [
        name
        for name, field in model.model_fields.items()
        if (not field.is_required() and field.default is not None) or _holds_defaults(field.annotation)
    ]


def _holds_defaults(annotation: Any) -> bool:
    """A model may hold itself, as a branch does."""
    pending, seen = [annotation], set()
    while pending:
        if not (isinstance(kind := pending.pop(), type) and issubclass(kind, BaseModel)):
            pending += get_args(kind)
        elif kind not in seen:
            seen.add(kind)
            if any(not field.is_required() and field.default is not None for field in kind.model_fields.values()):
                return True
            pending += [field.annotation for field in kind.model_fields.values()]
    return False


@lru_cache(maxsize=1024, typed=True)
def _assumption(path: str, name: str, value: Any, reason: str) -> Assumption | None:
    """Cached, since most requests make the same few. `name` is empty where the path alone tells it."""
    if path.rpartition(".")[2] in RUN_SETTINGS:
        return None
    numeric = isinstance(value, int | float) and not isinstance(value, bool)
    message = f"{name or label(path)}: {_in_words(value, path)}, {reason.rstrip('.')}."
    return Assumption(field=path, value=value if numeric else None, message=message)


def _in_words(value: Any, path: str) -> str:
    match value:
        case bool():
            return "yes" if value else "no"
        case int() | float():
            return quantity(value, path)
        case str():
            return in_sentence(label(value)) if value.isidentifier() else value
        case (int() | float(), *_) if len(value) > _MOST_LISTED:
            return (
                f"{len(value)} values from {number(min(value))} to {with_unit(number(max(value)), unit_symbol(path))}"
            )
    return listed([_in_words(item, path) for item in value])
