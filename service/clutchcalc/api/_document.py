"""The OpenAPI document."""

import copy
from collections.abc import Iterable, Iterator

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi

from clutchcalc.api import schemas as dialect
from clutchcalc.api.access import is_open
from clutchcalc.api.bodies import CSV, JSON
from clutchcalc.api.problems import MEDIA_TYPE, ProblemDetails
from clutchcalc.api.schemas import SCHEMAS, Json, ref
from clutchcalc.operations import OPERATIONS

_BYTES = "application/octet-stream"
_PROBLEMS = {
    "400": ("BadRequest", "The body cannot be read."),
    "401": ("Unauthorized", "The service has API keys, and the request holds none of them."),
    "403": ("Forbidden", "A service without keys does not trust the request's `Host` or `Origin`."),
    "404": ("NotFound", "There is no such thing, or it belongs to another key."),
    "408": ("RequestTimeout", "The body was too slow to arrive."),
    "409": ("Conflict", "The job's status does not allow this."),
    "413": ("ContentTooLarge", "The body is too large."),
    "415": ("UnsupportedMediaType", "`Content-Type` is missing or wrong."),
    "422": ("UnprocessableContent", "The request is invalid or the design impossible. `errors` says what to change."),
    "429": ("TooManyRequests", "The service or its queue is full. Try again after `Retry-After` seconds."),
    "500": ("InternalServerError", "A fault in clutchcalc."),
    "501": ("NotImplemented", "The service was installed without the extra that this needs."),
    "503": ("ServiceUnavailable", "The service is starting or stopping, or cannot use its database."),
}
_PROBLEMS_OF_ANY_BODY = ("400", "408", "413", "415", "422", "429")
_RETRY_AFTER = {"Retry-After": {"description": "Seconds to wait.", "schema": {"type": "integer"}}}
_RELEASED_NAMES = {
    "Clutch": "TrackedClutch",
    "ResolvedClutch": "ResolvedTrackedClutch",
    "TrackFromFile": "ResolvedPolyline",
}
"""Models whose schema was released under another name. Generated clients name their classes after it, so it stays."""
_SECURITY_SCHEMES = {
    "bearer": {"type": "http", "scheme": "bearer", "description": "An API key, if the service has keys."},
    "api_key": {
        "type": "apiKey",
        "in": "header",
        "name": "X-API-Key",
        "description": "The same key, in its own header.",
    },
}


def document(app: FastAPI) -> Json:
    """The OpenAPI 3.1 document. A route may bring schemas of its own, as `$defs` beside a body's `$ref`."""
    spec = get_openapi(
        title=app.title,
        version=app.version,
        description=app.description,
        routes=app.routes,
        separate_input_output_schemas=False,
    )
    problem = ProblemDetails.model_json_schema(ref_template=SCHEMAS + "{model}")
    schemas = spec["components"]["schemas"] | problem.pop("$defs") | {"ProblemDetails": problem}
    for path, operation in _operations(spec):
        _list_problems(path, operation)
        _list_media_types(operation["responses"].get("200", {}))
        _take_files_as_bytes(operation.get("requestBody", {}))
        if is_open(path):
            operation["security"] = []
    spec["security"] = [{}, *({name: []} for name in _SECURITY_SCHEMES)]
    spec["components"] = {"responses": dict(_problem_responses()), "securitySchemes": _SECURITY_SCHEMES}

    requests, responses = _request_schemas(spec), _response_schemas(spec)
    for schema in requests + responses:
        schemas = schema.pop("$defs", {}) | schemas
    for schema in _parameter_schemas(spec):
        dialect.simplify_parameter(schema)
    for schema in (*requests, *responses, *schemas.values()):
        dialect.simplify(schema)
    dialect.open_for_responses(responses, schemas)
    dialect.rename(_RELEASED_NAMES, requests + responses, schemas)
    used = dialect.reachable(requests + responses + _parameter_schemas(spec), schemas)
    spec["components"]["schemas"] = {name: schemas[name] for name in sorted(used)}
    return spec


def as_3_0(spec: Json) -> Json:
    """The same document in OpenAPI 3.0, for tools that read nothing newer."""
    spec = copy.deepcopy(spec) | {"openapi": "3.0.3"}
    inline = _request_schemas(spec) + _response_schemas(spec) + _parameter_schemas(spec)
    for schema in (*inline, *spec["components"]["schemas"].values()):
        dialect.downgrade(schema)
    return spec


def _list_problems(path: str, operation: Json) -> None:
    """Add the problems that the layers around a route can give to those that it names itself."""
    responses = operation["responses"]
    statuses = {"403", "500", "503", *(status for status in responses if status in _PROBLEMS)}
    if not is_open(path):
        statuses.add("401")
    if "requestBody" in operation:
        statuses.update(_PROBLEMS_OF_ANY_BODY)
    responses |= {status: {"$ref": f"#/components/responses/{_PROBLEMS[status][0]}"} for status in statuses}
    operation["responses"] = dict(sorted(responses.items()))


def _list_media_types(response: Json) -> None:
    """Generators take the first media type as the one that a call returns, and decode any `text/` type as text."""
    content = response.get("content", {})
    tables = [ref(item.result_model.__name__) for item in OPERATIONS.values() if item.table]
    if content.get(JSON, {}).get("schema") in tables:
        response["content"] = {JSON: content[JSON], CSV: {"schema": {"type": "string"}}}
    elif any(media.get("schema", {}).get("format") == "binary" for media in content.values()):
        response["content"] = {_BYTES: {"schema": {"type": "string", "format": "binary"}}} | content


def _take_files_as_bytes(body: Json) -> None:
    """Name `text/csv` in words only. As a request's media type, it fails the Python generator."""
    content = body.get("content", {})
    if _BYTES in content and CSV in content:
        content[_BYTES]["example"] = content.pop(CSV)["example"]
        body["description"] = f"The file as it was saved. `Content-Type: {CSV}` is taken too."


def _problem_responses() -> Iterator[tuple[str, Json]]:
    for status, (name, description) in _PROBLEMS.items():
        response: Json = {"description": description, "content": {MEDIA_TYPE: {"schema": ref("ProblemDetails")}}}
        yield name, response | ({"headers": _RETRY_AFTER} if status == "429" else {})


def _operations(spec: Json) -> Iterator[tuple[str, Json]]:
    return ((path, operation) for path, methods in spec["paths"].items() for operation in methods.values())


def _request_schemas(spec: Json) -> list[Json]:
    return _body_schemas(operation.get("requestBody", {}) for _, operation in _operations(spec))


def _response_schemas(spec: Json) -> list[Json]:
    """What the service sends: its answers, and the bodies of its callbacks."""
    own = [response for _, operation in _operations(spec) for response in operation["responses"].values()]
    own += [
        call["post"]["requestBody"]
        for _, operation in _operations(spec)
        for calls in operation.get("callbacks", {}).values()
        for call in calls.values()
    ]
    return _body_schemas([*own, *spec["components"]["responses"].values()])


def _body_schemas(bodies: Iterable[Json]) -> list[Json]:
    return [media["schema"] for body in bodies for media in body.get("content", {}).values() if "schema" in media]


def _parameter_schemas(spec: Json) -> list[Json]:
    return [item["schema"] for _, operation in _operations(spec) for item in operation.get("parameters", [])]
