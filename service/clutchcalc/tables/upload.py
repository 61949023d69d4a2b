"""A request that came from a file."""

from dataclasses import dataclass
from typing import Any

from clutchcalc.calculations.core.models import Request, Result, ResultWarning
from clutchcalc.calculations.core.operation import Operation


@dataclass(frozen=True)
class Upload:
    """`doubts` says what was skipped or assumed in reading the file."""

    operation: Operation[Any, Any]
    request: Request
    doubts: list[ResultWarning]

    def run(self) -> Result:
        """The request's result, with the doubts first among its warnings."""
        result: Result = self.operation.run(self.request)
        return result.model_copy(update={"warnings": self.doubts + result.warnings})
