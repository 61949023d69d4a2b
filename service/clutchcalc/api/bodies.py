"""Reading a request's body and writing a result's.

Routes read their own bodies, so that the service, the command line and the queue refuse a request in the same words.
"""

from typing import Any

import anyio
from fastapi import Request, Response
from pydantic import BaseModel
from starlette.requests import ClientDisconnect

from clutchcalc.api.limits import SMALL_BODY_BYTES, check_json_shape
from clutchcalc.api.problems import Problem
from clutchcalc.calculations.core.csv_export import to_csv
from clutchcalc.calculations.core.models import Result
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.parsing import parse_json

JSON = "application/json"
CSV = "text/csv"


async def read_body(request: Request, *media_types: str) -> bytes:
    """The body, which must be of one of these media types."""
    if request.headers.get("content-type", "").partition(";")[0].strip().lower() not in media_types:
        raise Problem(415, "unsupported_media_type", f"Send the header Content-Type: {' or '.join(media_types)}.")
    if request.headers.get("content-encoding", "identity").lower() not in ("identity", "utf-8"):
        raise Problem(415, "unsupported_media_type", "Send the body uncompressed, with no Content-Encoding.")
    try:
        return await request.body()
    except ClientDisconnect:
        raise Problem(400, "incomplete_body", "The connection closed before the body had arrived.") from None


async def read_json(request: Request) -> Any:
    """The decoded body. A large one is decoded in a thread, so that other requests go on."""
    body = await read_body(request, JSON)
    return decode(body) if len(body) <= SMALL_BODY_BYTES else await anyio.to_thread.run_sync(decode, body)


def decode(body: bytes) -> Any:
    """The JSON in a body, if its shape is within the limits."""
    check_json_shape(body)
    return parse_json(body)


def json_body(model: type[BaseModel], example: Any = None) -> dict[str, Any]:
    """The `openapi_extra` of a route that reads this model with `read_json`."""
    content: dict[str, Any] = {"schema": {"$ref": f"#/components/schemas/{model.__name__}"}}
    if example is not None:
        content["example"] = example
    return {"requestBody": {"required": True, "content": {JSON: content}}}


def result_response(request: Request, operation: Operation[Any, Any], result: Result) -> Response:
    """The result as JSON, or its table as CSV if the caller prefers that."""
    if operation.table is None:
        return Response(result.to_json(), media_type=JSON)
    if prefers_csv(request):
        headers = {"Vary": "Accept", "Content-Disposition": f'attachment; filename="{operation.name}.csv"'}
        return Response(to_csv(operation.table(result)), media_type=CSV, headers=headers)
    return Response(result.to_json(), media_type=JSON, headers={"Vary": "Accept"})


def prefers_csv(request: Request) -> bool:
    return _quality(request, CSV) > _quality(request, JSON)


def _quality(request: Request, media_type: str) -> float:
    for item in request.headers.get("accept", "").lower().replace(" ", "").split(","):
        name, *parameters = item.split(";")
        if name == media_type:
            try:
                return next((float(text[2:]) for text in parameters if text.startswith("q=")), 1.0)
            except ValueError:
                break
    return 0.0
