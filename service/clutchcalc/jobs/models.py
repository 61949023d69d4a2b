"""A job as its caller sees it."""

from datetime import datetime
from typing import Any, Literal

from pydantic import Field

from clutchcalc.calculations.core.models import HeadlineFigure, Record, ResultWarning, Verdict
from clutchcalc.calculations.core.refusal import Refusal

Status = Literal["queued", "running", "succeeded", "failed", "cancelled"]
UNFINISHED: tuple[Status, ...] = ("queued", "running")


class JobFault(Record):
    """One field to correct in a failed job's request."""

    pointer: str = Field(description="JSON Pointer to the field in the request. Empty for the request as a whole.")
    detail: str = Field(description="What is wrong, and what to change it to.")


class JobError(Record):
    """Why a job failed."""

    code: str = Field(description="Stable name of the problem, for programs.")
    detail: str = Field(description="What went wrong.")
    errors: list[JobFault] = Field(description="The fields at fault.")

    @classmethod
    def of(cls, refusal: Refusal) -> "JobError":
        faults = [JobFault(pointer=fault.pointer, detail=fault.detail) for fault in refusal.faults]
        return cls(code=refusal.code, detail=refusal.detail, errors=faults)


class JobCallback(Record):
    """The call that was asked for with `callback_url`."""

    url: str = Field(description="Where it goes.")
    status: Literal["pending", "delivered", "failed"] = Field(description="`failed` once no more tries are to come.")
    attempts: int = Field(description="Tries so far.")
    next_attempt_at: datetime | None = Field(default=None, description="When it is tried again.")
    last_error: str | None = Field(default=None, description="Why the last try failed.")


class Job(Record):
    """A long run on the queue."""

    id: str = Field(description="The job's identifier, as used in routes.")
    kind: str = Field(description="The calculation or study that it runs.")
    name: str | None = Field(default=None, description="The `name` that it was submitted with.")
    status: Status = Field(description="The job's state. Succeeded, failed and cancelled are final.")
    progress: float = Field(ge=0, le=1, description="Share of the work done. It never falls, and 1 means succeeded.")
    created_at: datetime = Field(description="When it was accepted.")
    started_at: datetime | None = Field(default=None, description="When a worker first started it.")
    finished_at: datetime | None = Field(default=None, description="When it succeeded, failed or was cancelled.")
    expires_at: datetime | None = Field(default=None, description="When the finished job will be deleted.")
    result_url: str | None = Field(default=None, description="The path of its result, once it has succeeded.")
    error: JobError | None = Field(default=None, description="Why it failed.")
    verdict: Verdict | None = Field(default=None, description="Its result's verdict.")
    headline: list[HeadlineFigure] | None = Field(default=None, description="Its result's headline figures.")
    preview: dict[str, Any] | None = Field(
        default=None,
        description="Some of the result's fields, from the work done so far, if a running study offers them. They may "
        "still change. A list of jobs leaves them out.",
    )
    callback: JobCallback | None = Field(default=None, description="How its callback stands.")
    warnings: list[ResultWarning] | None = Field(default=None, description="What was ignored in this call's query.")


class JobEvent(Record):
    """The body of a callback."""

    type: str = Field(description="`job.succeeded`, `job.failed` or `job.cancelled`.")
    timestamp: datetime = Field(description="When the job ended.")
    data: Job = Field(description="The job, without its `callback`.")

    @classmethod
    def of(cls, job: Job) -> "JobEvent":
        assert job.finished_at is not None
        return cls(type=f"job.{job.status}", timestamp=job.finished_at, data=job.model_copy(update={"callback": None}))


class JobPage(Record):
    """Jobs, the newest first."""

    items: list[Job] = Field(description="The jobs on this page.")
    next_cursor: str | None = Field(default=None, description="The `cursor` of the next page. Absent on the last.")


class Unavailable(Exception):
    """The job database cannot be used just now. The message is for the log, and holds no password."""


class DiskFull(Unavailable):
    """The disk under the job database has no room."""


class Damaged(Unavailable):
    """A table of the job database is corrupt or missing."""
