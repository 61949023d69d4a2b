"""What the parts of one running service share."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from fastapi import Request

from clutchcalc.api.limits import HeavyCalls
from clutchcalc.settings import Settings

T = TypeVar("T")


@dataclass
class Context:
    settings: Settings
    readiness_checks: list[Callable[[], None]] = field(default_factory=list)
    """Each may block briefly, and raises a `Problem` while its part cannot serve."""
    job_counts: Callable[[], Mapping[str, int]] | None = None
    """Stored jobs by status. It may block briefly, and raises a `Problem` while the database is down."""

    @cached_property
    def heavy_calls(self) -> HeavyCalls:
        return HeavyCalls(self.settings.max_heavy_calls, self.settings.heavy_wait_s)

    async def heavy(self, work: Callable[[], T]) -> T:
        """Do work of more than a few milliseconds without stalling other requests. Raises a 429 in an overload."""
        return await self.heavy_calls.run(work)


def owner_of(request: Request) -> str:
    """A stable name for the caller's API key that does not reveal it. Empty on a service without keys."""
    return str(request.scope.get("state", {}).get("owner", ""))
