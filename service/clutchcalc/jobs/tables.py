"""Our own tables. Their layout is part of the job format. Times are microseconds since 1970, UTC."""

import time

import sqlalchemy as sa

FORMAT = 3
"""The job format: these tables, the names in `queue`, and the layout of every checkpoint and chunk."""

metadata = sa.MetaData()

job_format = sa.Table("job_format", metadata, sa.Column("number", sa.Integer, primary_key=True, autoincrement=False))

jobs = sa.Table(
    "jobs",
    metadata,
    sa.Column("id", sa.Text, primary_key=True),
    sa.Column("owner", sa.Text, nullable=False),
    sa.Column("kind", sa.Text, nullable=False),
    sa.Column("route", sa.Text, nullable=False),
    sa.Column("idempotency_key", sa.Text),
    sa.Column("request_hash", sa.Text, nullable=False),
    sa.Column("status", sa.Text, nullable=False),
    sa.Column("progress", sa.Double, nullable=False, default=0),
    sa.Column("stored_parts", sa.Integer, nullable=False, default=0),
    sa.Column("planned_chunks", sa.Integer),
    sa.Column("error", sa.Text),
    sa.Column("name", sa.Text),
    sa.Column("summary", sa.Text),
    # A job carries the limits of the service that accepted it, so workers need no settings but the database.
    sa.Column("max_result_bytes", sa.BigInteger, nullable=False),
    sa.Column("keep_for", sa.BigInteger, nullable=False),
    sa.Column("created_at", sa.BigInteger, nullable=False),
    sa.Column("started_at", sa.BigInteger),
    sa.Column("finished_at", sa.BigInteger),
    sa.Column("expires_at", sa.BigInteger, index=True),
    sa.UniqueConstraint("owner", "idempotency_key"),
    sa.Index("ix_jobs_listing", "owner", "created_at", "id"),
    sa.Index("ix_jobs_status", "status"),
)


def _job_id() -> sa.Column[str]:
    return sa.Column("job_id", sa.Text, sa.ForeignKey(jobs.c.id, ondelete="CASCADE"), primary_key=True)


requests = sa.Table("job_requests", metadata, _job_id(), sa.Column("body", sa.Text, nullable=False))
"""The request of each unfinished job, as the caller gave it."""

parts = sa.Table(
    "job_parts",
    metadata,
    _job_id(),
    sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),
    sa.Column("body", sa.Text, nullable=False),
)
"""The work so far of each running job: its latest checkpoint, or the outcome of each finished chunk."""

previews = sa.Table(
    "job_previews",
    metadata,
    _job_id(),
    sa.Column("chunks", sa.Integer, nullable=False),
    sa.Column("body", sa.Text, nullable=False),
)
"""What a running study has found so far, and from how many chunks."""

callbacks = sa.Table(
    "job_callbacks",
    metadata,
    _job_id(),
    sa.Column("url", sa.Text, nullable=False),
    sa.Column("origin", sa.Text, nullable=False),
    sa.Column("status", sa.Text, nullable=False, default="pending"),
    sa.Column("attempts", sa.Integer, nullable=False, default=0),
    sa.Column("error", sa.Text),
    sa.Column("due_at", sa.BigInteger, default=0, index=True),
)
"""The call that is owed when a job ends. `due_at` is the earliest time of its next try, and null if none is to come."""

results = sa.Table(
    "job_results",
    metadata,
    _job_id(),
    sa.Column("media_type", sa.Text, primary_key=True),
    sa.Column("body", sa.LargeBinary, nullable=False),
)
"""Each result as it goes over the wire, so that serving it never depends on a later release's models."""

workers = sa.Table(
    "job_workers", metadata, sa.Column("id", sa.Text, primary_key=True), sa.Column("beats", sa.BigInteger)
)
"""Each worker, with the time of its latest heartbeat by the database's clock."""


def now() -> int:
    return time.time_ns() // 1000
