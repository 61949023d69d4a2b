"""`Prefer: wait=N`, which holds an answer until its job has ended."""

import asyncio
from contextlib import suppress
from time import monotonic

from fastapi import Request

from clutchcalc.api._preferences import preference
from clutchcalc.api.context import context_of, owner_of
from clutchcalc.api.job_desk import JobDesk
from clutchcalc.api.limits import caller_hangs_up, end_turns
from clutchcalc.api.problems import Problem
from clutchcalc.jobs.models import UNFINISHED, Job

PREFER = {
    "name": "Prefer",
    "in": "header",
    "description": "`wait=N` holds the answer until the job has ended, for up to N seconds. The service allows 60 "
    "unless its operator has set another limit.",
    "schema": {"type": "string"},
}
_MOST_WAITING = 200
"""Each asks the database twice a second. Any more are answered at once, as the RFC allows."""
_FIRST_PAUSE_S, _LONGEST_PAUSE_S = 0.05, 0.5


class Waiting:
    def __init__(self, desk: JobDesk) -> None:
        self._desk = desk
        self._count = 0

    async def for_end(self, request: Request, job: Job) -> tuple[Job, dict[str, str]]:
        """The job after as long a wait as the request prefers, and the header that says how long that could be."""
        wanted = preference(request.scope, "wait")
        if not wanted.isdecimal() or self._count >= _MOST_WAITING:
            return job, {}
        seconds = int(min(float(wanted), context_of(request).settings.max_wait_s))
        deadline, pause, job_id = monotonic() + seconds, _FIRST_PAUSE_S, job.id
        end_turns()
        hang_up = asyncio.create_task(caller_hangs_up())
        self._count += 1
        try:
            while job.status in UNFINISHED and not hang_up.done() and (left := deadline - monotonic()) > 0:
                await asyncio.sleep(min(pause, left))
                pause = min(1.5 * pause, _LONGEST_PAUSE_S)
                with suppress(Problem):  # The job is stored, so an outage must not look like a refusal.
                    job = await self._desk.call(lambda store: store.get(owner_of(request), job_id))
        finally:
            self._count -= 1
            hang_up.cancel()
        return job, {"Preference-Applied": f"wait={seconds}"}
