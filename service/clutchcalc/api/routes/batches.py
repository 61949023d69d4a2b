"""Many requests for one calculation in one call: as a JSON list, or as the rows of a spreadsheet."""

from time import monotonic
from typing import Annotated, Any
from urllib.parse import quote

from fastapi import FastAPI, Query, Request, Response
from pydantic import Field

from clutchcalc.api.bodies import CSV, JSON, read_body
from clutchcalc.api.context import Context
from clutchcalc.api.problems import Problem, details_of, internal_error
from clutchcalc.api.routes.tables import BINARY, XLSX, answer_file, takes_a_file
from clutchcalc.api.schemas import Json, ref
from clutchcalc.calculations.catalogue import CALCULATIONS
from clutchcalc.calculations.core import models
from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.parsing import parse_json, validate
from clutchcalc.calculations.core.refusal import Fault, Refusal
from clutchcalc.settings import Settings
from clutchcalc.studies.catalogue import STUDIES
from clutchcalc.tables import faults
from clutchcalc.tables.families._drawings import drawings_zip
from clutchcalc.tables.families.examples import example_csv
from clutchcalc.tables.families.output import FamilyResult, RatedFamily
from clutchcalc.tables.families.rating import rate
from clutchcalc.tables.families.requests import FamilyOptions, read_family

MAX_SECONDS = 20
"""No item is begun after this long, so that the answer comes before a client's usual time-out."""
ROWS_PER_ITEM = 10
"""A spreadsheet may have this many times `max_batch_items` rows, since a row's answer is that much smaller."""

_ZIP = "application/zip"
_FORMATS = {CSV: "csv", XLSX: "xlsx", JSON: "json", _ZIP: "zip"}
_FILE = {"schema": {"type": "string", "format": "binary"}}
_MAX_HEADER = 2000


class Batch(models.Request):
    """The envelope. Each item is validated on its own, so that a bad one spoils no other."""

    items: list[Any] = Field(min_length=1)


class _FamilyQuery(FamilyOptions):
    max_seconds: Annotated[
        float, Number("No row is begun after this long. Let your client wait longer still.", 1, 900, example=300)
    ] = MAX_SECONDS


def install(app: FastAPI, context: Context) -> None:
    for operation in CALCULATIONS.values():
        _add_batch(app, context, operation)
        _add_family(app, context, operation)
    _add_family(app, context, STUDIES["design-search"])


def _add_batch(app: FastAPI, context: Context, operation: Operation[Any, Any]) -> None:
    request_schema, result_schema = _schemas(operation, context.settings.max_batch_items)
    request_content = {"schema": request_schema, "example": {"items": [operation.example]}}

    @app.post(
        f"{operation.route}/batch",
        operation_id=f"{operation.key}_batch",
        summary=f"{operation.title}: a batch",
        description="Gives a result or a problem for each request, in order. A bad request spoils no other.",
        tags=["batches"],
        responses={200: {"content": {JSON: {"schema": result_schema}}}},
        openapi_extra={"requestBody": {"required": True, "content": {JSON: request_content}}},
    )
    async def batch(request: Request) -> Response:
        body = await read_body(request, JSON)
        answer = await context.heavy(lambda: _answer(operation, parse_json(body), context.settings))
        return Response(answer, media_type=JSON)


def _add_family(app: FastAPI, context: Context, operation: Operation[Any, Any]) -> None:
    @app.post(
        f"{operation.route}/batch/csv",
        operation_id=f"{operation.key}_batch_from_file",
        summary=f"{operation.title}: a part family",
        description="Takes CSV or a workbook with a field in each column, and gives the same rows with their results, "
        "verdicts and problems. Other columns pass through unchanged.",
        response_model=FamilyResult,
        responses={
            200: {"description": "The rows with their results.", "content": {CSV: _FILE, XLSX: _FILE, _ZIP: _FILE}}
        },
        **takes_a_file(example_csv(operation)),
    )
    async def family(request: Request, options: Annotated[_FamilyQuery, Query()]) -> Response:
        limit = ROWS_PER_ITEM * context.settings.max_batch_items
        return await answer_file(context, request, options, lambda *file: _family(request, operation, limit, *file))


def _family(
    request: Request, operation: Operation[Any, Any], limit: int, data: bytes, options: _FamilyQuery
) -> Response:
    family = read_family(operation, data, options)
    if (count := len(family.table.rows)) > limit:
        raise faults.too_large(f"The table has {count} rows. Send at most {limit} at a time, or use the command line.")
    accept = request.headers.get("accept", "").strip()
    kind = options.format or _FORMATS.get(accept) or ("csv" if family.table.delimiter else "xlsx")
    deadline = monotonic() + options.max_seconds
    rated = RatedFamily(family, rate(family, options.max_seconds * (0.7 if kind == "zip" else 1)))
    names = ", ".join(quote(name, safe=" ()/.", errors="replace") for name in rated.passed_through)
    headers = {
        "Vary": "Accept",
        "X-Rows-Not-Rated": str(rated.counts["error"]),
        "X-Passed-Through": names if len(names) <= _MAX_HEADER else names[:_MAX_HEADER].rpartition(", ")[0],
    }
    if kind == "json":
        return Response(rated.to_json(), media_type=JSON, headers=headers)
    headers["Content-Disposition"] = f'attachment; filename="{operation.name}-results.{kind}"'
    if kind == "zip":
        content, media_type = drawings_zip(rated, options.units, deadline - monotonic()), _ZIP
    else:
        content, media_type = (rated.to_xlsx(), XLSX) if kind == "xlsx" else (rated.to_csv().encode(), CSV)
    # Generated clients ask for plain bytes, since they would decode CSV into a string.
    return Response(content, media_type=BINARY if accept == BINARY else media_type, headers=headers)


def _answer(operation: Operation[Any, Any], data: Any, settings: Settings) -> bytes:
    items = validate(Batch, data).items
    if len(items) > settings.max_batch_items:
        detail = f"The batch holds {len(items)} requests. Send at most {settings.max_batch_items} at a time."
        raise Problem(413, "batch_too_large", detail, [Fault("/items", detail)])
    deadline = monotonic() + MAX_SECONDS
    outcomes: list[bytes] = []
    size = succeeded = 0
    for index, item in enumerate(items):
        if index and (monotonic() > deadline or size > settings.max_result_bytes):
            detail = f"The batch reached its limit of time or size. Send the items from {index} on in another."
            outcomes += [_problem(late, Problem(429, "not_attempted", detail)) for late in range(index, len(items))]
            break
        try:
            outcomes.append(b'{"index":%d,"result":%b}' % (index, operation.run(operation.parse(item)).to_json()))
            succeeded += 1
        except Refusal as refusal:
            outcomes.append(_problem(index, refusal.within(f"items.{index}")))
        except Exception:
            outcomes.append(_problem(index, internal_error()))
        size += len(outcomes[-1])
    return b'{"succeeded":%d,"failed":%d,"items":[%b]}' % (succeeded, len(items) - succeeded, b",".join(outcomes))


def _problem(index: int, refusal: Refusal) -> bytes:
    return b'{"index":%d,"problem":%b}' % (index, details_of(refusal).to_json())


def _schemas(operation: Operation[Any, Any], max_items: int) -> tuple[Json, Json]:
    """Written out, because three more Pydantic models for each calculation would only slow the service's start."""
    name = operation.key.title().replace("_", "") + "Batch"
    requests = {"type": "array", "items": ref(operation.request_model.__name__), "minItems": 1, "maxItems": max_items}
    request = _object(
        "Many requests for one calculation.", ["items"], items=requests | {"description": "The requests."}
    )
    item = _object(
        "The outcome of one request: either its result or its problem.",
        ["index"],
        index={"type": "integer", "description": "The request's place in the batch, from 0."},
        result=ref(operation.result_model.__name__) | {"description": "What a direct call would give."},
        problem=ref("ProblemDetails") | {"description": "Why there is no result."},
    )
    result = _object(
        "The outcome of each request.",
        ["succeeded", "failed", "items"],
        succeeded={"type": "integer", "description": "How many items have a result, whether or not its checks passed."},
        failed={"type": "integer", "description": "How many items have a problem."},
        items={"type": "array", "items": ref(f"{name}Item"), "description": "In the order of the requests."},
    )
    return (
        ref(f"{name}Request") | {"$defs": {f"{name}Request": request | {"additionalProperties": False}}},
        ref(f"{name}Result") | {"$defs": {f"{name}Result": result, f"{name}Item": item}},
    )


def _object(description: str, required: list[str], **properties: Json) -> Json:
    return {"type": "object", "description": description, "properties": properties, "required": required}
