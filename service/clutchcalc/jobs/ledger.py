"""How a job moves from queued to its end.

Every change is conditional on the job's row, which it locks first. So when two workers hold one task, or a cancel meets
a result, exactly one of them counts.
"""

import json
import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from clutchcalc.calculations.core.long_runs import Json
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.jobs._summary import summary_of
from clutchcalc.jobs.database import Database
from clutchcalc.jobs.models import UNFINISHED, JobError, Status, Unavailable
from clutchcalc.jobs.queue import Queue
from clutchcalc.jobs.tables import jobs, now, parts, previews, requests, results

log = logging.getLogger(__name__)

CHUNKS_AT_ONCE = 1
"""The chunks of one study that wait on the queue. Each queues the next as it starts, so jobs take equal turns."""
_LARGE_BYTES = 2**16


@dataclass(frozen=True)
class Order:
    """What a worker needs to know of a job."""

    kind: str
    request: Any
    max_result_bytes: int
    parts_done: int
    chunks: int | None
    """How many chunks a study was cut into when it began."""


class Ledger:
    def __init__(self, database: Database, queue: Queue) -> None:
        self._database = database
        self._queue = queue

    def take_up(self, job_id: str) -> Order | None:
        """Mark a job as running and say what it is. None if it has ended."""
        started = {"status": "running", "started_at": sa.func.coalesce(jobs.c.started_at, now())}
        with self._database.transaction() as connection:
            job = connection.execute(_unfinished(job_id).values(started).returning(jobs)).first()
            if job is None:
                return None
            body = connection.execute(sa.select(requests.c.body).where(requests.c.job_id == job_id)).scalar_one()
        return Order(job.kind, json.loads(body), job.max_result_bytes, job.stored_parts, job.planned_chunks)

    def report(self, job_id: str, progress: float, per_part: float) -> bool:
        """Raise a job's progress to `progress`, plus `per_part` for each stored part. False if it has ended."""
        value = jobs.c.stored_parts * sa.literal(per_part, sa.Double) + progress
        highest = sa.case((value > 0.999, 0.999), (value > jobs.c.progress, value), else_=jobs.c.progress)
        with self._database.transaction() as connection:
            return connection.execute(_unfinished(job_id).values(progress=highest)).rowcount > 0

    def parts(self, job_id: str, number: int | None = None) -> list[Json]:
        """A job's stored parts in order, or just the one with this number."""
        query = sa.select(parts.c.body).where(parts.c.job_id == job_id).order_by(parts.c.number)
        with self._database.transaction() as connection:
            bodies = connection.scalars(query if number is None else query.where(parts.c.number == number)).all()
        return [json.loads(body) for body in bodies]

    def save_checkpoint(self, job_id: str, slices_before: int, checkpoint: Json) -> None:
        """Replace the checkpoint that this one was advanced from, unless another worker already has."""
        body = _encode(checkpoint)
        advance = _unfinished(job_id).where(jobs.c.stored_parts == slices_before).values(stored_parts=slices_before + 1)
        with self._storing(len(body)) as connection:
            if connection.execute(advance).rowcount:
                connection.execute(parts.delete().where(parts.c.job_id == job_id))
                connection.execute(parts.insert().values(job_id=job_id, number=slices_before + 1, body=body))

    def pass_turn(self, job_id: str, index: int, worker_id: str | None = None) -> bool:
        """Between two slices, go to the back of the queue if another job waits. True if this task is to end.

        A worker that was taken for dead has no turn to pass, since another now runs its task.
        """
        with self._database.transaction() as connection:
            # A task that is tried again after it had passed its turn finds that a later one carries the job.
            if _lock(connection, job_id) is None or self._queue.last_index(connection, job_id) > index:
                return True
            if self._queue.holder(connection, job_id, index) != worker_id:
                return False
            if others_wait := self._queue.others_wait(connection, job_id):
                self._queue.add(connection, job_id, index + 1)
            return others_wait

    def fan_out(self, job_id: str, chunks: int, index: int = 0) -> None:
        """Note how a study is cut up, and queue what follows the chunk that is starting, once."""
        note = _unfinished(job_id).values(planned_chunks=sa.func.coalesce(jobs.c.planned_chunks, chunks))
        with self._database.transaction() as connection:
            if connection.execute(note).rowcount:
                for later in range(index + 1, min(chunks, index + 1 + CHUNKS_AT_ONCE)):
                    if not (_is_stored(connection, job_id, later) or self._queue.holds(connection, job_id, later)):
                        self._queue.add(connection, job_id, later)

    def save_chunk(self, job_id: str, index: int, chunks: int, outcome: Json) -> bool:
        """Store a chunk's outcome, unless another worker already has. True if no chunk is missing now."""
        body = _encode(outcome)
        with self._storing(len(body)) as connection:
            if (done := _lock(connection, job_id)) is None:
                return False
            if _is_stored(connection, job_id, index):
                return done == chunks
            connection.execute(parts.insert().values(job_id=job_id, number=index, body=body))
            connection.execute(_unfinished(job_id).values(stored_parts=done + 1))
            return done + 1 == chunks

    def outcomes(self, job_id: str) -> dict[int, Json]:
        """The stored chunks of a study, by index."""
        query = sa.select(parts.c.number, parts.c.body).where(parts.c.job_id == job_id).order_by(parts.c.number)
        with self._database.transaction() as connection:
            return {number: json.loads(body) for number, body in connection.execute(query).all()}

    def save_preview(self, job_id: str, chunks: int, preview: Json) -> None:
        """Store what this many chunks have found, unless another worker has stored what more have."""
        body, ours = _encode(preview), previews.c.job_id == job_id
        with self._storing(len(body)) as connection:
            if _lock(connection, job_id) is None:
                return
            if (connection.scalar(sa.select(previews.c.chunks).where(ours)) or 0) < chunks:
                connection.execute(previews.delete().where(ours))
                connection.execute(previews.insert().values(job_id=job_id, chunks=chunks, body=body))

    def succeed(self, job_id: str, bodies: Mapping[str, bytes]) -> None:
        """Store the result, by media type, unless the job has already ended."""
        summary = summary_of(bodies.get("application/json", b""))
        with self._storing(sum(map(len, bodies.values()))) as connection:
            if ended := _end(connection, job_id, "succeeded", progress=1, summary=summary):
                for media_type, body in bodies.items():
                    connection.execute(results.insert().values(job_id=job_id, media_type=media_type, body=body))
        if ended:
            _log_end(job_id, status="succeeded")

    def fail(self, job_id: str, refusal: Refusal) -> None:
        if self._stop(job_id, "failed", error=json.dumps(JobError.of(refusal).model_dump())):
            _log_end(job_id, status="failed", code=refusal.code)

    def cancel(self, job_id: str) -> None:
        if self._stop(job_id, "cancelled"):
            _log_end(job_id, status="cancelled")

    def takes_small_writes(self, job_id: str) -> bool:
        """Whether the database is at work. The value must change, or SQLite would write nothing."""
        try:
            self._database.require_room(0)
            with self._database.transaction() as connection:
                for change in (1, -1):
                    connection.execute(_unfinished(job_id).values(keep_for=jobs.c.keep_for + change))
        except Unavailable:
            return False
        return True

    @contextmanager
    def _storing(self, size: int) -> Iterator[sa.Connection]:
        """A transaction that writes this many bytes, and leaves the disk as it was if they do not fit."""
        if size >= _LARGE_BYTES:
            self._database.require_room(size)
        try:
            with self._database.transaction() as connection:
                yield connection
        except Unavailable:
            if size >= _LARGE_BYTES:
                self._database.shrink_log()
            raise

    def _stop(self, job_id: str, status: Status, **values: Any) -> bool:
        with self._database.transaction() as connection:
            ended = _end(connection, job_id, status, **values)
        if ended:
            self._queue.withdraw(job_id)
        return ended


def _unfinished(job_id: str) -> sa.Update:
    return jobs.update().where(jobs.c.id == job_id, jobs.c.status.in_(UNFINISHED))


def _lock(connection: sa.Connection, job_id: str) -> int | None:
    """Lock an unfinished job's row, on either database, and give its number of stored parts."""
    touch = _unfinished(job_id).values(stored_parts=jobs.c.stored_parts).returning(jobs.c.stored_parts)
    return connection.execute(touch).scalar_one_or_none()


def _is_stored(connection: sa.Connection, job_id: str, number: int) -> bool:
    return bool(connection.scalar(sa.select(sa.exists().where(parts.c.job_id == job_id, parts.c.number == number))))


def _end(connection: sa.Connection, job_id: str, status: Status, **values: Any) -> bool:
    time = now()
    end = _unfinished(job_id).values(status=status, finished_at=time, expires_at=jobs.c.keep_for + time, **values)
    if not connection.execute(end).rowcount:
        return False
    for table in (requests, parts, previews):
        connection.execute(table.delete().where(table.c.job_id == job_id))
    return True


def _log_end(job_id: str, **fields: str) -> None:
    log.info("A job has ended.", extra={"fields": {"job_id": job_id, **fields}})


def _encode(part: Json) -> str:
    return json.dumps(part, allow_nan=False, separators=(",", ":"))
