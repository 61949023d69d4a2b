"""A report of each calculation and study."""

from functools import cache
from typing import Any

from fastapi import FastAPI, Request, Response
from pydantic import Field

from clutchcalc.api._files import file_response
from clutchcalc.api.bodies import json_body, read_json
from clutchcalc.api.context import Context
from clutchcalc.api.job_desk import typed_result
from clutchcalc.api.problems import problems
from clutchcalc.api.routes.jobs import JobId
from clutchcalc.calculations.core.models import Result
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.parsing import validate
from clutchcalc.operations import OPERATIONS
from clutchcalc.reports.options import ReportOptions
from clutchcalc.reports.render import ReportFormat, render_report
from clutchcalc.reports.title_block import TitleBlock

_MEDIA_TYPES = {"html": "text/html", "pdf": "application/pdf", "zip": "application/zip"}
_FILE = {"schema": {"type": "string", "format": "binary"}}
_REPORT: dict[int | str, dict[str, Any]] = {
    200: {"description": "The report, as one file.", "content": dict.fromkeys(sorted(_MEDIA_TYPES.values()), _FILE)}
}


class _Query(TitleBlock, ReportOptions):
    """Read as a body is, so that a misspelt parameter is refused and does not leave a blank in the report."""

    format: ReportFormat = Field(
        default="html",
        description="The report's file format. A `zip` holds both others, the request, the result and any CAD files.",
    )

    @classmethod
    def of(cls, request: Request) -> "_Query":
        return validate(cls, {**request.query_params, "placeholder": request.query_params.getlist("placeholder")})


def install(app: FastAPI, context: Context) -> None:
    for operation in OPERATIONS.values():
        _add_direct_report(app, context, operation)
        if operation.job is not None:
            _add_job_report(app, context, operation)


def _add_direct_report(app: FastAPI, context: Context, operation: Operation[Any, Any]) -> None:
    @app.post(
        f"{operation.route}/report",
        operation_id=f"{operation.key}_report",
        summary=f"{operation.title}: report",
        description="Calculates the request and gives a report to sign, as self-contained HTML or as PDF.",
        tags=["reports"],
        response_class=Response,
        responses=_REPORT | problems(400, 415, 422, 429),
        openapi_extra=json_body(operation.request_model, operation.example) | _parameters(),
    )
    async def report(request: Request) -> Response:
        data = await read_json(request)
        query = _Query.of(request)
        return await context.heavy(lambda: _response(request, operation, operation.run(operation.parse(data)), query))


def _add_job_report(app: FastAPI, context: Context, operation: Operation[Any, Any]) -> None:
    @app.get(
        f"{operation.route}/jobs/{{id}}/report",
        operation_id=f"get_{operation.key}_report",
        summary=f"{operation.title}: a job's report",
        description="The report of a finished job, which is not calculated again. 409 while there is no result.",
        tags=["reports"],
        response_class=Response,
        responses=_REPORT | problems(404, 409, 422, 429, 503),
        openapi_extra=_parameters(),
    )
    async def report(request: Request, id: JobId) -> Response:
        query = _Query.of(request)
        result = await typed_result(request, operation, id)
        return await context.heavy(lambda: _response(request, operation, result, query))


@cache
def _parameters() -> dict[str, Any]:
    schemas = _Query.model_json_schema()["properties"]
    return {
        "parameters": [
            {"name": name, "in": "query", "description": schemas[name].pop("description"), "schema": schemas[name]}
            for name in ("format", *TitleBlock.model_fields, *ReportOptions.model_fields)
        ]
    }


def _response(request: Request, operation: Operation[Any, Any], result: Result, query: _Query) -> Response:
    content = render_report(operation, result, query, query.format, query)
    name = f"{operation.name}-report.{query.format}"
    return file_response(request, content, name, _MEDIA_TYPES[query.format], inline=query.format != "zip")
