"""What a worker does with a task. Each step starts from what is stored, so any step may be repeated by any worker."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from clutchcalc.calculations.core.csv_export import csv_chunks
from clutchcalc.calculations.core.long_runs import Chunked, Sliced
from clutchcalc.calculations.core.models import Result
from clutchcalc.calculations.core.operation import Operation, Table
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.jobs.database import RETRY_S
from clutchcalc.jobs.ledger import Ledger, Order
from clutchcalc.jobs.models import Unavailable
from clutchcalc.operations import find

log = logging.getLogger(__name__)
T = TypeVar("T")

REPORT_S = 0.2
CSV_ROWS = 1000
STORE_TRIES = 3
MERGE_SHARE = 0.05
"""The part of a study's progress that is kept for merging its chunks."""


class JobEnded(BaseException):
    """Raised from a tick. It is no `Exception`, so that no calculation can swallow it."""


class Meter:
    """Progress out and cancellation in. A thread of its own does the talking, so a tick never waits on the database."""

    def __init__(self, ledger: Ledger, job_id: str) -> None:
        self._ledger = ledger
        self._job_id = job_id
        self._reading = (0.0, 0.0)
        self._ended = False

    def set(self, progress: float, per_part: float = 0.0) -> None:
        self._reading = (float(progress) if 0 <= progress <= 1 else 0.0, per_part)
        self.check()

    def check(self) -> None:
        if self._ended:
            raise JobEnded

    @contextmanager
    def running(self) -> Iterator[None]:
        done = threading.Event()
        threading.Thread(target=self._report_until, args=(done,), daemon=True).start()
        try:
            yield
        finally:
            done.set()

    def report(self) -> None:
        with suppress(Unavailable):
            self._ended = not self._ledger.report(self._job_id, *self._reading)

    def _report_until(self, done: threading.Event) -> None:
        while not done.wait(REPORT_S):
            self.report()


def advance(ledger: Ledger, job_id: str, index: int) -> bool:
    """Do a task's next slice, or its chunk. True if the task has more to do."""
    try:
        if (order := patiently(ledger.take_up, job_id)) is None:
            return False
        return _Step(ledger, job_id, order).run(index)
    except JobEnded:
        return False
    except Refusal as refusal:
        reason = refusal
    except Exception:
        log.exception("The job met a fault in clutchcalc.", extra={"fields": {"job_id": job_id}})
        reason = Refusal("internal_error", "A fault in clutchcalc stopped this job. The worker's log has the details.")
    patiently(ledger.fail, job_id, reason)
    return False


def patiently(call: Callable[..., T], *arguments: Any) -> T:
    """Repeat a call until the database takes it."""
    reason = None
    while True:
        try:
            return call(*arguments)
        except Unavailable as error:
            if reason != (reason := str(error)):
                log.warning("Waiting for the job database: %s", reason)
            time.sleep(RETRY_S)


class _Step:
    def __init__(self, ledger: Ledger, job_id: str, order: Order) -> None:
        self.ledger = ledger
        self.job_id = job_id
        self.order = order
        self.operation: Operation[Any, Any] = find(order.kind)
        self.request = self.operation.parse(order.request)
        self.meter = Meter(ledger, job_id)

    def run(self, index: int) -> bool:
        job = self.operation.job
        assert job is not None
        with self.meter.running():
            if isinstance(job, Sliced):
                return self._slice(job)
            self._chunk(job, index)
            return False

    def _slice(self, job: Sliced[Any, Any]) -> bool:
        slices = self.order.parts_done
        stored = patiently(self.ledger.parts, self.job_id, slices)
        if slices and not stored:
            return True  # Another worker has just moved the job on, or it has ended. The next step finds out which.
        reached = job.advance(self.request, stored[0] if slices else None, self.meter.set)
        self.meter.set(reached.progress)
        if reached.done:
            self._deliver(job.finish(self.request, reached.checkpoint))
        else:
            self._store(self.ledger.save_checkpoint, slices, reached.checkpoint)
            self.meter.report()
        return not reached.done

    def _chunk(self, job: Chunked[Any, Any], index: int) -> None:
        """Each chunk's worker queues the next chunk before it starts, and the last to finish merges them."""
        if self.order.chunks is not None:
            patiently(self.ledger.fan_out, self.job_id, self.order.chunks, index)
        chunks = job.plan(self.request)
        if self.order.chunks not in (None, chunks):
            detail = "An upgrade has changed how this study is cut up, so its chunks do not fit. Submit it again."
            raise Refusal("job_outdated", detail)
        weight = (1 - MERGE_SHARE) / chunks
        if self.order.chunks is None:
            patiently(self.ledger.fan_out, self.job_id, chunks, index)
        if stored := patiently(self.ledger.parts, self.job_id, index):
            outcome = stored[0]
        else:
            outcome = job.run_chunk(self.request, index, lambda share: self.meter.set(share * weight, weight))
        self.meter.set(0, weight)
        complete = self._store(self.ledger.save_chunk, index, chunks, outcome)
        self.meter.report()
        self._preview(job)
        if complete and len(outcomes := patiently(self.ledger.parts, self.job_id)) == chunks:
            self._deliver(job.merge(self.request, outcomes, lambda share: self.meter.set(share * MERGE_SHARE, weight)))

    def _preview(self, job: Chunked[Any, Any]) -> None:
        """The job does not depend on its preview, so no fault in it stops the job."""
        if job.preview is None:
            return
        try:
            if (outcomes := self.ledger.outcomes(self.job_id)) and (found := job.preview(self.request, outcomes)):
                self.ledger.save_preview(self.job_id, len(outcomes), found)
        except (Unavailable, Refusal):
            pass
        except Exception:
            log.exception("A preview met a fault in clutchcalc.", extra={"fields": {"job_id": self.job_id}})

    def _deliver(self, result: Result) -> None:
        body, limit = result.to_json(), self.order.max_result_bytes
        if len(body) > limit:
            raise Refusal(
                "result_too_large",
                f"The result takes {len(body)} bytes and the service keeps at most {limit}. Ask for fewer samples, "
                "points or outputs, or raise CLUTCHCALC_MAX_RESULT_BYTES.",
            )
        bodies = {"application/json": body}
        if self.operation.table is not None:
            bodies["text/csv"] = "".join(self._csv(self.operation.table(result))).encode()
        self._store(self.ledger.succeed, bodies)

    def _store(self, save: Callable[..., T], *arguments: Any) -> T:
        """Wait out an outage. If the database keeps refusing just this write, it is too large, and the job fails."""
        refusals = 0

        def attempt() -> T:
            nonlocal refusals
            try:
                return save(self.job_id, *arguments)
            except Unavailable as error:
                refusals = refusals + 1 if self.ledger.takes_small_writes(self.job_id) else 0
                if refusals < STORE_TRIES:
                    raise
                detail = (
                    "The job database has no room for this job's result. Ask for fewer samples, points or outputs, "
                    "delete old jobs, or ask the service's operator for more disk space."
                )
                raise Refusal("storage_full", detail) from error

        return patiently(attempt)

    def _csv(self, table: Table) -> Iterator[str]:
        """In pieces, since a large sweep takes seconds and a cancel must not wait for it."""
        for piece in csv_chunks(table, CSV_ROWS):
            self.meter.check()
            yield piece
