"""Reading and replacing values by dotted path, such as `clutch.track.hollow.depth_mm` or `series.0.mean_nm`."""

from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel

Model = TypeVar("Model", bound=BaseModel)


def value_at(root: Any, path: str) -> Any:
    """The value at a path through models, mappings and lists, or None where the path ends early."""
    value = root
    for key in path.split("."):
        if isinstance(value, BaseModel):
            value = value.__dict__.get(key)
        elif isinstance(value, Mapping):
            value = value.get(key)
        elif isinstance(value, list) and key.isdecimal() and int(key) < len(value):
            value = value[int(key)]
        else:
            return None
    return value


def with_values(model: Model, values: Mapping[str, Any]) -> Model:
    """A copy with the values at some paths replaced. Nothing is validated, so a number may become an array."""
    for path, value in values.items():
        model = _replaced(model, path.split("."), value)
    return model


def _replaced(parent: Any, keys: list[str], value: Any) -> Any:
    if not keys:
        return value
    key, *rest = keys
    if isinstance(parent, list):
        return [_replaced(item, rest, value) if index == int(key) else item for index, item in enumerate(parent)]
    return parent.model_copy(update={key: _replaced(getattr(parent, key), rest, value)})
