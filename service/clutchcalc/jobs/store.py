"""What the API does with jobs. Every call blocks, and raises `Unavailable` while the database is down."""

import hashlib
import json
import re
import uuid
from datetime import UTC, datetime, timedelta
from typing import Any, get_args

import sqlalchemy as sa

from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.jobs._outbox import Outbox
from clutchcalc.jobs.database import Database
from clutchcalc.jobs.health import HealthCheck
from clutchcalc.jobs.ledger import Ledger
from clutchcalc.jobs.models import UNFINISHED, Job, JobCallback, JobPage, Status
from clutchcalc.jobs.queue import Queue
from clutchcalc.jobs.roster import count_workers
from clutchcalc.jobs.tables import callbacks, jobs, now, previews, requests, results
from clutchcalc.jobs.turns import has_room
from clutchcalc.settings import Settings

_ID = re.compile(r"[0-9a-f]{32}")
_CURSOR = re.compile(rf"([0-9]{{1,18}})-({_ID.pattern})")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MICROSECOND = timedelta(microseconds=1)
_EXPIRED_AT_ONCE = 20
_LARGEST_RESULT_BYTES = 500_000_000
"""Whatever the setting says. Neither database takes a value of a gigabyte."""
_JOBS = sa.select(jobs, *(column.label(f"callback_{column.name}") for column in callbacks.c)).outerjoin(callbacks)


class Store:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._database = Database(settings, patient=False)
        try:
            self._queue = Queue(self._database)
        except BaseException:
            self.close()
            raise
        self._ledger = Ledger(self._database, self._queue)
        self.outbox = Outbox(self._database)
        self._health = HealthCheck(self._database, self._queue)

    def close(self) -> None:
        self._database.engine.dispose()

    def check(self) -> None:
        """Raise unless a job could be stored now, and the stored ones read."""
        self._health.run()

    def submit(
        self,
        owner: str,
        operation: Operation[Any, Any],
        request: Any,
        idempotency_key: str | None,
        name: str | None = None,
        callback: tuple[str, str] | None = None,
    ) -> Job:
        """Queue a request that has been validated, or give the job that this key already names.

        `callback` is the address to call when the job ends, and its origin.
        """
        options = [[name, callback]] if name or callback else []
        canonical = json.dumps([operation.name, request, *options], sort_keys=True)
        request_hash = hashlib.sha256(canonical.encode()).hexdigest()
        self._database.require_room(len(canonical))
        with self._database.exclusive_transaction() as connection:
            if idempotency_key is not None and (earlier := _with_key(connection, owner, idempotency_key)):
                if earlier.request_hash != request_hash:
                    detail = (
                        "This Idempotency-Key came before with another request, name or callback_url. Use a new key "
                        "for each submission."
                    )
                    raise Refusal("idempotency_key_reused", detail)
                return _job(earlier)
            self._require_place(connection, owner)
            insert = jobs.insert().values(
                id=(job_id := uuid.uuid4().hex),
                name=name or None,
                owner=owner,
                kind=operation.name,
                route=operation.route,
                idempotency_key=idempotency_key,
                request_hash=request_hash,
                status="queued",
                max_result_bytes=min(self._settings.max_result_bytes, _LARGEST_RESULT_BYTES),
                keep_for=timedelta(days=self._settings.result_ttl_days) // _MICROSECOND,
                created_at=now(),
            )
            connection.execute(insert)
            connection.execute(requests.insert().values(job_id=job_id, body=json.dumps(request)))
            if callback:
                connection.execute(callbacks.insert().values(job_id=job_id, url=callback[0], origin=callback[1]))
            self._queue.add(connection, job_id, 0)
            return _job(connection.execute(_JOBS.where(jobs.c.id == job_id)).one())

    def _require_place(self, connection: sa.Connection, owner: str) -> None:
        query = sa.select(jobs.c.owner, sa.func.count()).where(jobs.c.status.in_(UNFINISHED)).group_by(jobs.c.owner)
        taken = dict(connection.execute(query).all())
        depth = self._settings.max_queue_depth
        waiting = _waiting(connection, max(count_workers(self._database, connection), 1))
        if waiting >= depth:
            raise Refusal("queue_full", f"The queue is full, with {waiting} waiting. Try again later.")
        if not has_room(depth + sum(taken.values()) - waiting, taken, owner, self._settings.caller_count):
            detail = (
                f"Your key has {taken.get(owner, 0)} unfinished jobs, and the rest of the queue is kept for other "
                "keys. Try again when one has ended."
            )
            raise Refusal("queue_full", detail)

    def get(self, owner: str, job_id: str) -> Job:
        if _ID.fullmatch(job_id):
            query = _visible_to(owner).add_columns(previews.c.body).outerjoin(previews, previews.c.job_id == jobs.c.id)
            with self._database.transaction() as connection:
                if row := connection.execute(query.where(jobs.c.id == job_id)).first():
                    return _job(row, row.body)
        raise _no_such_job()

    def page(self, owner: str, status: Status | None, cursor: str | None, limit: int) -> JobPage:
        query = _visible_to(owner).order_by(jobs.c.created_at.desc(), jobs.c.id.desc()).limit(limit + 1)
        if status is not None:
            query = query.where(jobs.c.status == status)
        if cursor:
            if not (match := _CURSOR.fullmatch(cursor)):
                raise Refusal.at("cursor", "invalid_request", "Give the `next_cursor` of the page before, unchanged.")
            query = query.where(sa.tuple_(jobs.c.created_at, jobs.c.id) < (int(match[1]), match[2]))
        with self._database.transaction() as connection:
            rows = connection.execute(query).all()
        next_cursor = f"{rows[limit - 1].created_at}-{rows[limit - 1].id}" if len(rows) > limit else None
        return JobPage(items=[_job(row) for row in rows[:limit]], next_cursor=next_cursor)

    def result(self, job_id: str, media_type: str) -> bytes | None:
        """The result of a job that `get` has shown to be the caller's. None if it is not stored in this form."""
        query = sa.select(results.c.body).where(results.c.job_id == job_id, results.c.media_type == media_type)
        with self._database.transaction() as connection:
            return connection.execute(query).scalar_one_or_none()

    def result_size(self, job_id: str, media_type: str) -> int | None:
        """The length of what `result` gives, which neither database has to read it for."""
        query = sa.select(sa.func.length(results.c.body))
        with self._database.transaction() as connection:
            size = connection.scalar(query.where(results.c.job_id == job_id, results.c.media_type == media_type))
        return None if size is None else int(size)

    def cancel(self, owner: str, job_id: str) -> Job:
        """Stop a job. One that has already ended stays as it is."""
        self._ledger.cancel(self.get(owner, job_id).id)
        return self.get(owner, job_id)

    def delete(self, owner: str, job_id: str) -> None:
        self._ledger.cancel(self.get(owner, job_id).id)
        with self._database.transaction() as connection:
            connection.execute(jobs.delete().where(jobs.c.id == job_id))

    def counts(self) -> dict[str, int]:
        query = sa.select(jobs.c.status, sa.func.count()).where(_unexpired()).group_by(jobs.c.status)
        with self._database.transaction() as connection:
            return dict.fromkeys(get_args(Status), 0) | dict(connection.execute(query).all())

    def workload(self) -> dict[str, int]:
        """The number of live `workers`, and of jobs that are `waiting` for one."""
        with self._database.transaction() as connection:
            workers = count_workers(self._database, connection)
            return {"workers": workers, "waiting": _waiting(connection, workers)}

    def delete_expired(self) -> bool:
        """Free the space of a few expired jobs, which are hidden already. True if there may be more."""
        expired = sa.select(jobs.c.id).where(jobs.c.expires_at <= now()).limit(_EXPIRED_AT_ONCE)
        with self._database.transaction() as connection:
            return connection.execute(jobs.delete().where(jobs.c.id.in_(expired))).rowcount == _EXPIRED_AT_ONCE


def _no_such_job() -> Refusal:
    return Refusal("not_found", "There is no such job. It may have been deleted, or have expired.")


def _waiting(connection: sa.Connection, workers: int) -> int:
    """The jobs that have not started, and those that have and wait for their next turn."""
    counts = sa.select(
        sa.func.count().filter(jobs.c.status == "queued"), sa.func.count().filter(jobs.c.status == "running")
    )
    queued, running = connection.execute(counts.where(jobs.c.status.in_(UNFINISHED))).one()
    return int(queued + max(running - workers, 0))


def _unexpired() -> sa.ColumnElement[bool]:
    return sa.or_(jobs.c.expires_at.is_(None), jobs.c.expires_at > now())


def _visible_to(owner: str) -> sa.Select[Any]:
    return _JOBS.where(jobs.c.owner == owner, _unexpired())


def _with_key(connection: sa.Connection, owner: str, key: str) -> sa.Row[Any] | None:
    """The job that holds this key. One that has expired gives it up."""
    holds_key = sa.and_(jobs.c.owner == owner, jobs.c.idempotency_key == key)
    connection.execute(jobs.delete().where(holds_key, jobs.c.expires_at <= now()))
    return connection.execute(_JOBS.where(holds_key)).first()


def _job(row: sa.Row[Any], preview: str | None = None) -> Job:
    return Job(
        id=row.id,
        kind=row.kind,
        name=row.name,
        status=row.status,
        progress=row.progress,
        created_at=_time(row.created_at),
        started_at=row.started_at and _time(row.started_at),
        finished_at=row.finished_at and _time(row.finished_at),
        expires_at=row.expires_at and _time(row.expires_at),
        result_url=f"{row.route}/jobs/{row.id}/result" if row.status == "succeeded" else None,
        error=row.error and json.loads(row.error),
        preview=json.loads(preview) if preview else None,
        callback=_callback(row) if row.callback_url else None,
        **json.loads(row.summary or "{}"),
    )


def _callback(row: sa.Row[Any]) -> JobCallback:
    return JobCallback(
        url=row.callback_url,
        status=row.callback_status,
        attempts=row.callback_attempts,
        next_attempt_at=_time(row.callback_due_at) if row.callback_due_at else None,
        last_error=row.callback_error,
    )


def _time(microseconds: int) -> datetime:
    return _EPOCH + microseconds * _MICROSECOND
