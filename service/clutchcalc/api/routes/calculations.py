"""The catalogue, and a direct call for each calculation and study."""

from typing import Any

from fastapi import FastAPI, Request, Response
from pydantic import Field

from clutchcalc.api.bodies import JSON, json_body, read_body, result_response
from clutchcalc.api.context import Context
from clutchcalc.api.limits import SMALL_BODY_BYTES
from clutchcalc.api.routing import PlainRoute
from clutchcalc.calculations.catalogue import CALCULATIONS
from clutchcalc.calculations.core.models import Record
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.parsing import parse_json
from clutchcalc.operations import OPERATIONS
from clutchcalc.studies.catalogue import STUDIES


class CatalogueItem(Record):
    """One calculation or study."""

    name: str = Field(description="Its name in routes and commands.")
    title: str = Field(description="Its name for people.")
    summary: str = Field(description="What it gives.")
    group: str = Field(description="clutch, dynamics, element, bench or study.")
    route: str = Field(description="Where to POST a request.")
    has_job: bool = Field(description="Whether long runs can be queued at the route's `/jobs`.")
    has_table: bool = Field(description="Whether `Accept: text/csv` gives its series or table.")
    example: dict[str, Any] = Field(description="A valid request.")


class Catalogue(Record):
    """What the service can calculate."""

    items: list[CatalogueItem] = Field(description="The entries.")


def install(app: FastAPI, context: Context) -> None:
    _add_listing(app, "calculations", CALCULATIONS)
    _add_listing(app, "studies", STUDIES)
    for operation in OPERATIONS.values():
        _add_direct_call(app, context, operation)


def _add_listing(app: FastAPI, kind: str, operations: dict[str, Operation[Any, Any]]) -> None:
    items = [
        CatalogueItem(
            name=item.name,
            title=item.title,
            summary=item.summary,
            group=item.group,
            route=item.route,
            has_job=item.job is not None,
            has_table=item.table is not None,
            example=dict(item.example),
        )
        for item in operations.values()
    ]
    body = Catalogue(items=items).to_json()

    @app.get(
        f"/v1/{kind}", operation_id=f"list_{kind}", summary=f"List the {kind}", tags=[kind], response_model=Catalogue
    )
    async def listing() -> Response:
        return Response(body, media_type=JSON)


def _add_direct_call(app: FastAPI, context: Context, operation: Operation[Any, Any]) -> None:
    async def call(request: Request) -> Response:
        body = await read_body(request, JSON)

        def answer() -> Response:
            return result_response(request, operation, operation.run(operation.parse(parse_json(body))))

        return answer() if operation.broadcasts and len(body) <= SMALL_BODY_BYTES else await context.heavy(answer)

    app.router.add_api_route(
        operation.route,
        call,
        methods=["POST"],
        route_class_override=PlainRoute,
        operation_id=operation.key,
        summary=operation.title,
        description=operation.summary,
        tags=["studies" if operation.group == "study" else "calculations"],
        response_model=operation.result_model,
        openapi_extra=json_body(operation.request_model, operation.example),
    )
