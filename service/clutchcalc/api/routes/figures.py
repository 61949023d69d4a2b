"""A result's pictures, for the workbench. These routes are no part of the public contract."""

from typing import Annotated, Any

from fastapi import FastAPI, Query, Request, Response
from pydantic import Field

from clutchcalc.api.bodies import JSON, read_body
from clutchcalc.api.context import Context
from clutchcalc.api.job_desk import typed_result
from clutchcalc.calculations.core.models import Record, Result
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.parsing import parse_json, validate
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.operations import find
from clutchcalc.reports.render import SvgFigure, render_figures

Width = Annotated[float, Query(allow_inf_nan=False, description="Of the page's column, in CSS pixels.")]
_DEFAULT_WIDTH, _NARROWEST, _WIDEST = 640, 260, 1200


class Figures(Record):
    figures: list[SvgFigure] = Field(description="In the order in which a report shows them.")


def install(app: FastAPI, context: Context) -> None:
    @app.post("/workbench/figures/{name}", include_in_schema=False)
    async def figures(name: str, request: Request, width: Width = _DEFAULT_WIDTH) -> Response:
        operation, body = find(name), await read_body(request, JSON)

        def answer() -> Response:
            result = validate(operation.result_model, parse_json(body))
            try:
                return _response(operation, result, width)
            except (ArithmeticError, AssertionError, AttributeError, LookupError, TypeError, ValueError) as error:
                mend = f"This cannot be drawn as a result of {name}. Send one as the service gave it."
                raise Refusal.at("", "inconsistent_result", mend) from error

        return await context.heavy(answer)

    @app.get("/workbench/figures/{name}/jobs/{id}", include_in_schema=False)
    async def figures_of_job(name: str, id: str, request: Request, width: Width = _DEFAULT_WIDTH) -> Response:
        operation = find(name)
        result = await typed_result(request, operation, id)
        return await context.heavy(lambda: _response(operation, result, width))


def _response(operation: Operation[Any, Any], result: Result, width: float) -> Response:
    figures = render_figures(operation, result, round(min(max(width, _NARROWEST), _WIDEST)))
    return Response(Figures(figures=figures).to_json(), media_type=JSON)
