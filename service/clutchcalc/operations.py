"""Calculations and studies under one set of names."""

from difflib import get_close_matches
from typing import Any

from clutchcalc.calculations.catalogue import CALCULATIONS
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.studies.catalogue import STUDIES

OPERATIONS: dict[str, Operation[Any, Any]] = CALCULATIONS | STUDIES


def find(name: str) -> Operation[Any, Any]:
    """The calculation or study with this name. Raises `Refusal`, with the nearest name."""
    if name not in OPERATIONS:
        nearest = get_close_matches(name[:80], OPERATIONS, n=1, cutoff=0)[0]
        raise Refusal("not_found", f"Nothing is named {name[:80]!r}. The nearest name is {nearest}.")
    return OPERATIONS[name]
