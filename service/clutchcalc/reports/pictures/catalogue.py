"""Which pictures each calculation and study has."""

from collections.abc import Callable, Iterable
from typing import Any

from clutchcalc.calculations.core.models import Result
from clutchcalc.reports.pictures import grooves
from clutchcalc.reports.pictures.sheet import Picture

_PICTURES: dict[str, Callable[[Any], Iterable[Picture]]] = {
    "safety-overrunning": grooves.safety_overrunning,
}


def pictures_of(name: str, result: Result) -> list[Picture]:
    """The pictures of an operation's result, not yet drawn. Some operations have none."""
    return list(_PICTURES[name](result)) if name in _PICTURES else []
