"""Every study, by name."""

from typing import Any

from clutchcalc.calculations.core.operation import Operation

STUDIES: dict[str, Operation[Any, Any]] = {}
