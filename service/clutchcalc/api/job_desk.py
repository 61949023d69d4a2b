"""The API's way to the job database. A database that is down, or hangs, costs a caller a few seconds at most."""

import asyncio
import gc
import logging
import threading
from collections.abc import AsyncIterator, Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import asynccontextmanager, contextmanager, suppress
from typing import TYPE_CHECKING, Any, TypeVar

from anyio import to_thread
from fastapi import Request
from pydantic import ValidationError

from clutchcalc.api.bodies import JSON
from clutchcalc.api.context import begin_heavy_work, context_of, owner_of
from clutchcalc.api.limits import LARGE_ANSWER_BYTES, hold_turn
from clutchcalc.api.problems import Problem
from clutchcalc.calculations.core.long_runs import Res
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.refusal import Fault, Refusal
from clutchcalc.jobs.models import Damaged, DiskFull, Job, Unavailable
from clutchcalc.settings import Settings

if TYPE_CHECKING:
    from clutchcalc.jobs.store import Store

log = logging.getLogger(__name__)
T = TypeVar("T")

POLL_AFTER = {"Retry-After": "1"}
_TRY_AFTER = {"Retry-After": "5"}
_ANSWER_S = 4.0
_DOWNLOAD_S = 60.0
_SWEEP_S = 60.0
_COLLECT_BYTES = 2**22
"""Charts refer to themselves, so the last one's data would stay in memory beside a result this large."""
_UNAVAILABLE = "The job database is unavailable. Try again shortly."
_TROUBLES: dict[type[Exception], str] = {
    DiskFull: "The job database's disk is full. Its operator must free some space.",
    Damaged: "The job database is damaged. Its operator must restore a backup.",
}


class JobDesk:
    """Calls run on threads of its own, so that a hung database cannot starve the direct calculations."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._threads: ThreadPoolExecutor | None = None
        self._store: Store | None = None
        self._opening = threading.Lock()
        self._outage: str | None = None

    @asynccontextmanager
    async def open(self) -> AsyncIterator[None]:
        """Set up the database. If it is down the service starts anyway, and each later call tries again."""
        await to_thread.run_sync(_load_queue)
        self._threads = ThreadPoolExecutor(8, thread_name_prefix="jobs")
        with suppress(Problem):
            await self.call(lambda store: None)
        sweeper = asyncio.create_task(self._sweep())
        try:
            yield
        finally:
            sweeper.cancel()
            self._threads.shutdown(wait=False, cancel_futures=True)
            if self._store is not None:
                self._store.close()
            self._threads = self._store = None

    async def call(self, work: Callable[["Store"], T], timeout: float = _ANSWER_S) -> T:
        with self._as_problems():
            async with asyncio.timeout(timeout):  # Before Python 3.12, `wait_for` can swallow its task's cancellation.
                return await asyncio.wrap_future(self._start(work))

    def call_blocking(self, work: Callable[["Store"], T]) -> T:
        with self._as_problems():
            future = self._start(work)
            try:
                return future.result(_ANSWER_S)
            finally:
                future.cancel()

    def _start(self, work: Callable[["Store"], T]) -> Future[T]:
        if self._threads is None:
            raise Unavailable("The service has not started.")
        return self._threads.submit(lambda: work(self._opened()))

    def _opened(self) -> "Store":
        with self._opening:
            if self._store is None:
                self._store = _load_queue()(self._settings)
            return self._store

    @contextmanager
    def _as_problems(self) -> Iterator[None]:
        try:
            yield
        except (Unavailable, TimeoutError) as error:
            if self._outage != (reason := str(error) or "It does not answer."):
                log.warning("The job database is unavailable: %s", reason)
            self._outage = reason
            detail = f"{_TROUBLES.get(type(error), _UNAVAILABLE)} Direct calculations still work."
            raise Problem(503, "database_unavailable", detail, headers=_TRY_AFTER) from error
        except Refusal as refusal:
            if refusal.code == "queue_full":
                raise Problem(429, refusal.code, refusal.detail, headers=_TRY_AFTER) from refusal
            raise
        if self._outage is not None:
            log.info("The job database is back.")
            self._outage = None

    async def _sweep(self) -> None:
        while True:
            with suppress(Problem):
                while await self.call(lambda store: store.delete_expired(), _DOWNLOAD_S):
                    await asyncio.sleep(0.1)
            await asyncio.sleep(_SWEEP_S)


def _load_queue() -> type["Store"]:
    """DBOS and SQLAlchemy are slow to import, and building the app or its OpenAPI document needs neither."""
    from clutchcalc.jobs.store import Store

    return Store


async def stored_result(request: Request, operation: Operation[Any, Any], job_id: str, media_type: str) -> bytes:
    """The result of the caller's job as it was stored, to be sent. Raises a 404, a 409, a 429 or a 503."""
    if (size := await _result_size(request, operation, job_id, media_type)) > LARGE_ANSWER_BYTES:
        await hold_turn(request.scope, context_of(request).downloads, size, until_sent=True)
    return await _load(request, job_id, media_type)


async def typed_result(request: Request, operation: Operation[Any, Res], job_id: str) -> Res:
    """The same as a model, which makes the request a heavy call. A result that no longer fits the model is a 409."""
    await begin_heavy_work(request, size := await _result_size(request, operation, job_id, JSON))
    if size > _COLLECT_BYTES:
        await context_of(request).heavy(gc.collect)
    body = await _load(request, job_id, JSON)
    try:
        return await context_of(request).heavy(lambda: operation.result_model.model_validate_json(body))
    except ValidationError as error:
        raise _outdated() from error


async def _result_size(request: Request, operation: Operation[Any, Any], job_id: str, media_type: str) -> int:
    desk: JobDesk = request.app.state.job_desk
    job = await desk.call(lambda store: store.get(owner_of(request), job_id))
    if job.kind != operation.name:
        raise Refusal("not_found", f"This is a {job.kind} job. Its result is under that route.")
    if job.status != "succeeded":
        raise _no_result(job)
    return await desk.call(lambda store: store.result_size(job_id, media_type)) or 0


async def _load(request: Request, job_id: str, media_type: str) -> bytes:
    desk: JobDesk = request.app.state.job_desk
    if (body := await desk.call(lambda store: store.result(job_id, media_type), _DOWNLOAD_S)) is None:
        await desk.call(lambda store: store.get(owner_of(request), job_id))  # It may have been deleted in between.
        raise _outdated()
    return body


def _no_result(job: Job) -> Problem:
    if job.error is not None:
        faults = [Fault(fault.pointer, fault.detail) for fault in job.error.errors]
        return Problem(409, "job_failed", f"The job failed with {job.error.code}: {job.error.detail}", faults)
    if job.status == "cancelled":
        return Problem(409, "job_cancelled", "The job was cancelled, so it has no result. Submit it again.")
    detail = f"The job is {job.status}. Ask /v1/jobs/{job.id} until it has succeeded."
    return Problem(409, "job_not_finished", detail, headers=POLL_AFTER)


def _outdated() -> Problem:
    detail = "An earlier release stored this result, so it comes only as JSON. Submit the job again for other forms."
    return Problem(409, "result_outdated", detail)
