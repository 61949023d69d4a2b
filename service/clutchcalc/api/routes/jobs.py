"""Jobs: submit one at its calculation's route, then follow, cancel or delete it under /v1/jobs."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Annotated, Any

from anyio import CapacityLimiter, to_thread
from fastapi import APIRouter, FastAPI, Header, Path, Query, Request, Response

from clutchcalc.api import _callbacks
from clutchcalc.api._query import warnings_of
from clutchcalc.api._waiting import PREFER, Waiting
from clutchcalc.api.bodies import CSV, JSON, json_body, prefers_csv, read_json
from clutchcalc.api.context import Context, context_of, owner_of
from clutchcalc.api.job_desk import POLL_AFTER, JobDesk, stored_result
from clutchcalc.api.problems import problems
from clutchcalc.calculations.core.fields import Text
from clutchcalc.calculations.core.long_runs import Chunked, Sliced
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.jobs.models import UNFINISHED, Job, JobPage, Status
from clutchcalc.jobs.supervisor import local_workers
from clutchcalc.operations import OPERATIONS

JobId = Annotated[str, Path(description="The job's `id`.")]
IdempotencyKey = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        min_length=1,
        max_length=255,
        pattern=r"^[ -~]+$",
        description="A text of your own, such as a UUID. The same key with the same request gives the same job.",
    ),
]
_Name = Annotated[Text | None, Query(description="A name of your own, by which to tell this job from others.")]
_CallbackUrl = Annotated[
    str | None,
    Query(
        max_length=2000,
        description="Where to POST a signed `JobEvent` when the job ends. The operator must have listed its origin.",
    ),
]

_CHECKS_AT_ONCE = 4
"""Submissions are checked on threads of their own, so that jobs can be queued while all heavy calls are taken."""
_WAITED_HEADERS = {
    "Preference-Applied": {
        "description": "`wait=N`, with the wait that was allowed.",
        "schema": {"type": "string"},
    }
}
_ACCEPTED_HEADERS = _WAITED_HEADERS | {
    "Location": {"description": "Where to follow the job.", "schema": {"type": "string"}},
    "Retry-After": {"description": "Seconds to wait before asking.", "schema": {"type": "integer"}},
}


def install(app: FastAPI, context: Context) -> None:
    desk = app.state.job_desk = JobDesk(context.settings)
    context.readiness_checks.append(lambda: desk.call_blocking(lambda store: store.check()))
    context.job_counts = lambda: desk.call_blocking(lambda store: store.counts())
    context.workload = lambda: desk.call_blocking(lambda store: store.workload())
    checks, waiting = CapacityLimiter(_CHECKS_AT_ONCE), Waiting(desk)

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        async with desk.open(), _callbacks.calling_back(desk, context.settings):
            with local_workers(context.settings):
                yield

    router = APIRouter(tags=["jobs"], responses=problems(503))
    for operation in OPERATIONS.values():
        if operation.job is not None:
            _add_submission(router, desk, waiting, checks, operation)
            _add_result(router, operation)
    _add_management(router, desk, waiting)
    app.router.routes.extend(router.routes)
    app.include_router(APIRouter(lifespan=lifespan))


def _add_submission(
    router: APIRouter, desk: JobDesk, waiting: Waiting, checks: CapacityLimiter, operation: Operation[Any, Any]
) -> None:
    def validate(data: Any) -> None:
        match operation.job:
            case Sliced(check=check) | Chunked(plan=check):
                check(operation.parse(data))

    @router.post(
        f"{operation.route}/jobs",
        operation_id=f"submit_{operation.key}",
        summary=f"{operation.title}, as a job",
        description="Checks the request in full, queues it, and answers at once unless you prefer to wait.",
        status_code=202,
        response_model=Job,
        responses={202: {"description": "Accepted", "headers": _ACCEPTED_HEADERS}, **problems(400, 415, 422, 429)},
        openapi_extra=json_body(operation.request_model, operation.example)
        | _callbacks.described()
        | {"parameters": [PREFER]},
    )
    async def submit(
        request: Request, idempotency_key: IdempotencyKey = None, name: _Name = None, callback_url: _CallbackUrl = None
    ) -> Response:
        data, owner, callback = await read_json(request), owner_of(request), None
        if callback_url is not None:
            callback = callback_url, _callbacks.allowed_origin(callback_url, context_of(request).settings)
        await to_thread.run_sync(validate, data, limiter=checks)
        job = await desk.call(lambda store: store.submit(owner, operation, data, idempotency_key, name, callback))
        data = None  # A large request is not kept in memory through the wait.
        job, headers = await waiting.for_end(request, job)
        return _answer(request, job, 202, headers | POLL_AFTER | {"Location": f"/v1/jobs/{job.id}"})


def _answer(request: Request, job: Job, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    return Response(job.model_copy(update={"warnings": warnings_of(request)}).to_json(), status, headers, JSON)


def _add_result(router: APIRouter, operation: Operation[Any, Any]) -> None:
    @router.get(
        f"{operation.route}/jobs/{{id}}/result",
        operation_id=f"get_{operation.key}_result",
        summary=f"{operation.title}: a job's result",
        description="The same result as the direct call gives. 409 while there is none.",
        response_model=operation.result_model,
        responses=problems(404, 409, 429),
    )
    async def result(request: Request, id: JobId) -> Response:
        headers = {} if operation.table is None else {"Vary": "Accept"}
        media_type = JSON
        if operation.table is not None and prefers_csv(request):
            media_type = CSV
            headers["Content-Disposition"] = f'attachment; filename="{operation.name}.csv"'
        return Response(await stored_result(request, operation, id, media_type), 200, headers, media_type)


def _add_management(router: APIRouter, desk: JobDesk, waiting: Waiting) -> None:
    @router.get("/v1/jobs", operation_id="list_jobs", summary="List your jobs", response_model=JobPage)
    async def list_jobs(
        request: Request,
        status: Annotated[Status | None, Query(description="Only jobs with this status.")] = None,
        cursor: Annotated[str | None, Query(description="The `next_cursor` of the page before.")] = None,
        limit: Annotated[int, Query(ge=1, le=1000, description="The most jobs on a page.")] = 50,
    ) -> Response:
        page = await desk.call(lambda store: store.page(owner_of(request), status, cursor, limit))
        return Response(page.to_json(), media_type=JSON)

    @router.get(
        "/v1/jobs/{id}",
        operation_id="get_job",
        summary="Read a job",
        response_model=Job,
        responses={200: {"headers": _WAITED_HEADERS}, **problems(404)},
        openapi_extra={"parameters": [PREFER]},
    )
    async def get_job(request: Request, id: JobId) -> Response:
        job = await desk.call(lambda store: store.get(owner_of(request), id))
        job, headers = await waiting.for_end(request, job)
        return _answer(request, job, 200, headers | (POLL_AFTER if job.status in UNFINISHED else {}))

    @router.post(
        "/v1/jobs/{id}/cancel",
        operation_id="cancel_job",
        summary="Cancel a job",
        description="A job that has already ended stays as it is, so read the `status` in the answer.",
        response_model=Job,
        responses=problems(404),
    )
    async def cancel_job(request: Request, id: JobId) -> Response:
        job = await desk.call(lambda store: store.cancel(owner_of(request), id))
        return _answer(request, job)

    @router.delete(
        "/v1/jobs/{id}",
        operation_id="delete_job",
        summary="Delete a job and its result",
        description="A job that has not ended is cancelled first.",
        status_code=204,
        responses=problems(404),
    )
    async def delete_job(request: Request, id: JobId) -> None:
        await desk.call(lambda store: store.delete(owner_of(request), id))
