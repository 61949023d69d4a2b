"""What the parts of one running service share."""

import asyncio
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from fastapi import Request

from clutchcalc.api.heavy_calls import HeavyCalls
from clutchcalc.api.limits import caller_hangs_up, hold_turn
from clutchcalc.api.problems import Problem
from clutchcalc.calculations.core.findings import default_tick
from clutchcalc.settings import Settings

T = TypeVar("T")

INPUT_BYTES_PER_HEAVY_CALL = 2**23
"""The heavy calls that run together work on bodies and stored results of at most this size each, on average."""


class _CallerGone(BaseException):
    """Raised from a tick. It is no `Exception`, so that no calculation can swallow it."""


@dataclass
class Context:
    settings: Settings
    readiness_checks: list[Callable[[], None]] = field(default_factory=list)
    """Each may block briefly, and raises a `Problem` while its part cannot serve."""
    job_counts: Callable[[], Mapping[str, int]] | None = None
    """Stored jobs by status. It may block briefly, and raises a `Problem` while the database is down."""
    workload: Callable[[], Mapping[str, int]] | None = None
    """The number of live `workers`, and of jobs that are `waiting` for one. It blocks and raises likewise."""

    @cached_property
    def heavy_calls(self) -> HeavyCalls:
        return self._turns()

    @cached_property
    def downloads(self) -> HeavyCalls:
        """Turns at sending a large stored result. They are apart, so that a slow reader holds up no calculation."""
        return self._turns()

    def _turns(self) -> HeavyCalls:
        at_once = self.settings.max_heavy_calls
        return HeavyCalls(at_once, self.settings.heavy_wait_s, at_once * INPUT_BYTES_PER_HEAVY_CALL)

    async def heavy(self, work: Callable[[], T]) -> T:
        """Do work of more than a few milliseconds without stalling other requests. Raises a 429 in an overload.

        If the caller hangs up, the work stops at its next tick.
        """
        hang_up = asyncio.create_task(caller_hangs_up())

        def tick(share: float) -> None:
            if hang_up.done():
                raise _CallerGone

        def watched() -> T:
            default_tick.set(tick)  # The thread has a copy of the request's context.
            tick(0)
            return work()

        try:
            return await self.heavy_calls.run(watched)
        except _CallerGone:
            raise Problem(499, "caller_gone", "The caller hung up, so the work was stopped.") from None
        finally:
            hang_up.cancel()


def context_of(request: Request) -> Context:
    context: Context = request.app.state.context
    return context


async def begin_heavy_work(request: Request, size: int) -> None:
    """Take the request's heavy-call turn now, before `size` bytes are parsed. It lasts until the answer is ready."""
    await hold_turn(request.scope, context_of(request).heavy_calls, size)


def owner_of(request: Request) -> str:
    """A stable name for the caller's API key that does not reveal it. Empty on a service without keys."""
    return str(request.scope.get("state", {}).get("owner", ""))
