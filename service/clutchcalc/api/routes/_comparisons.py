"""The comparison of two revisions, as JSON and as a report."""

from functools import partial
from typing import Any, Literal

from fastapi import FastAPI, Request, Response
from pydantic import Field

from clutchcalc.api._files import file_response, query_parameters
from clutchcalc.api.bodies import JSON, json_body, read_json
from clutchcalc.api.context import Context, owner_of
from clutchcalc.api.job_desk import JobDesk, typed_result
from clutchcalc.api.problems import problems
from clutchcalc.api.schemas import SCHEMAS
from clutchcalc.calculations.core.models import Result
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.parsing import validate
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.us_units import UnitSystem
from clutchcalc.jobs.models import Job
from clutchcalc.operations import find
from clutchcalc.reports.title_block import TitleBlock
from clutchcalc.revisions.comparing import compare, result_of, within
from clutchcalc.revisions.models import Comparison, ComparisonRequest

_ROUTE = "/v1/comparisons"
_MEDIA_TYPES = {"html": "text/html", "pdf": "application/pdf"}
_FILE = {"schema": {"type": "string", "format": "binary"}}


class _Query(TitleBlock):
    format: Literal["html", "pdf"] = Field(default="html", description="The report's file format.")
    units: UnitSystem = Field(default="si", description="`si` for metric units, or `us` for US customary units.")


def install(app: FastAPI, context: Context) -> None:
    @app.post(
        _ROUTE,
        operation_id="compare",
        summary="Compare two revisions",
        tags=["comparisons"],
        response_model=Comparison,
        responses=problems(404, 409),
        openapi_extra=_body(),
    )
    async def comparison(request: Request) -> Response:
        """The inputs, figures and checks that differ between two requests, results or jobs of one kind."""
        _, found, _ = await _compared(request, context)
        return Response(found.to_json(), media_type=JSON)

    @app.post(
        f"{_ROUTE}/report",
        operation_id="compare_report",
        summary="Compare two revisions: report",
        tags=["comparisons"],
        response_class=Response,
        responses={200: {"description": "The report.", "content": dict.fromkeys(_MEDIA_TYPES.values(), _FILE)}}
        | problems(404, 409),
        openapi_extra=_body() | query_parameters(_Query),
    )
    async def report(request: Request) -> Response:
        """The same comparison as a report to sign, as self-contained HTML or as PDF."""
        query = validate(_Query, dict(request.query_params))
        operation, found, after = await _compared(request, context)

        def render() -> bytes:
            from clutchcalc.revisions.report import render_comparison

            return render_comparison(operation, found, after, query, query.format, query.units)

        name = f"{operation.name}-comparison.{query.format}"
        return file_response(request, await context.heavy(render), name, _MEDIA_TYPES[query.format], inline=True)


def _body() -> dict[str, Any]:
    example = dict(find("ball-detent").example)
    revisions = {"before": {"request": example}, "after": {"request": example | {"ball_count": 8}}}
    body = json_body(ComparisonRequest, {"kind": "ball-detent"} | revisions)
    schema = ComparisonRequest.model_json_schema(ref_template=SCHEMAS + "{model}")
    body["requestBody"]["content"][JSON]["schema"]["$defs"] = schema.pop("$defs") | {"ComparisonRequest": schema}
    return body


async def _compared(request: Request, context: Context) -> tuple[Operation[Any, Any], Comparison, Result]:
    asked = validate(ComparisonRequest, await read_json(request))
    revisions = {"before": asked.before, "after": asked.after}
    jobs = {side: await _job(request, item.job_id) for side, item in revisions.items() if item.job_id is not None}
    operation = _operation(asked.kind, jobs)
    results, labels = [], []
    for side, revision in revisions.items():
        with within(side):
            if job := jobs.get(side):
                results.append(await typed_result(request, operation, job.id))
            else:
                results.append(await context.heavy(partial(result_of, operation, revision, operation.run)))
        labels.append(revision.label or (job and job.name) or "")
    before, after = results
    return operation, await context.heavy(lambda: compare(operation, before, after, (labels[0], labels[1]))), after


async def _job(request: Request, job_id: str) -> Job:
    desk: JobDesk = request.app.state.job_desk
    return await desk.call(lambda store: store.get(owner_of(request), job_id))


def _operation(kind: str | None, jobs: dict[str, Job]) -> Operation[Any, Any]:
    if (kind := kind or next((job.kind for job in jobs.values()), None)) is None:
        raise Refusal.at("kind", "invalid_request", "Name the calculation or study, such as ball-detent.")
    for side, job in jobs.items():
        if job.kind != kind:
            detail = f"This is a {job.kind} job, which cannot be compared with a {kind}. Give two of one kind."
            raise Refusal.at(f"{side}.job_id", "invalid_request", detail)
    try:
        return find(kind)
    except Refusal as refusal:
        raise Refusal.at("kind", "invalid_request", refusal.detail) from None
