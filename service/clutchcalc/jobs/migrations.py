"""Bringing a database of an earlier job format up to this one. Stored results are never changed."""

import logging
from typing import Protocol

import sqlalchemy as sa

from clutchcalc.jobs._summary import OPENING_BYTES, summary_of
from clutchcalc.jobs.database import Database
from clutchcalc.jobs.models import UNFINISHED
from clutchcalc.jobs.tables import FORMAT, job_format, jobs, metadata, parts, results

log = logging.getLogger(__name__)

_COUNTERS = {1: ("parts_done", "chunks"), 2: ("part_count", "chunk_count")}
"""Each earlier format's names for `stored_parts` and `planned_chunks`."""


class _Tasks(Protocol):
    def clear(self, connection: sa.Connection) -> None: ...

    def add(self, connection: sa.Connection, job_id: str, index: int) -> None: ...


def upgrade(database: Database, queue: _Tasks) -> None:
    """It is one transaction, so it is done whole or not at all, and once however many processes start together."""
    with database.exclusive_transaction() as connection:
        stored = connection.execute(sa.select(job_format.c.number)).scalar_one()
        if stored >= FORMAT:
            return
        _change_tables(database, connection, stored)
        _summarise_results(connection)
        restarted = _restart_unfinished(connection, queue)
        connection.execute(job_format.update().values(number=FORMAT))
    fields = {"from_format": stored, "to_format": FORMAT, "restarted_jobs": restarted}
    log.info("The job database has been upgraded.", extra={"fields": fields})


def _change_tables(database: Database, connection: sa.Connection, stored: int) -> None:
    """The counters are renamed, so that a process of the earlier release that is still running can store no work."""
    alter = f"ALTER TABLE {database.qualified(jobs)}"
    for old, new in zip(_COUNTERS[stored], (jobs.c.stored_parts, jobs.c.planned_chunks), strict=True):
        connection.exec_driver_sql(f"{alter} RENAME COLUMN {old} TO {new.name}")
    for column in (jobs.c.name, jobs.c.summary):
        connection.exec_driver_sql(f"{alter} ADD COLUMN {column.name} TEXT")
    metadata.create_all(connection)


def _summarise_results(connection: sa.Connection) -> None:
    opening = sa.select(sa.func.substr(results.c.body, 1, OPENING_BYTES, type_=sa.LargeBinary))
    for job_id in connection.scalars(sa.select(jobs.c.id).where(jobs.c.status == "succeeded")).all():
        body = connection.scalar(opening.where(results.c.job_id == job_id, results.c.media_type == "application/json"))
        connection.execute(jobs.update().where(jobs.c.id == job_id).values(summary=summary_of(body or b"")))


def _restart_unfinished(connection: sa.Connection, queue: _Tasks) -> int:
    """Work done under other models cannot be joined to new work, so each job starts again from its request.

    Its progress, which never falls, stands still until the new run has caught up.
    """
    unfinished = jobs.c.status.in_(UNFINISHED)
    connection.execute(parts.delete())
    connection.execute(jobs.update().where(unfinished).values(stored_parts=0, planned_chunks=None))
    queue.clear(connection)
    job_ids = connection.scalars(sa.select(jobs.c.id).where(unfinished).order_by(jobs.c.created_at)).all()
    for job_id in job_ids:
        queue.add(connection, job_id, 0)
    return len(job_ids)
