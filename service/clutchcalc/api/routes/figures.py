"""A result's pictures and summary, for the workbench. These routes are no part of the public contract."""

from collections.abc import Callable
from functools import partial
from typing import Annotated, Any

from fastapi import Depends, FastAPI, Query, Request, Response
from pydantic import Field

from clutchcalc.api.bodies import JSON, read_body
from clutchcalc.api.context import Context
from clutchcalc.api.job_desk import typed_result
from clutchcalc.api.limits import SMALL_BODY_BYTES
from clutchcalc.calculations.core.models import Record, Result
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.parsing import parse_json, validate
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.us_units import UnitSystem
from clutchcalc.operations import find
from clutchcalc.reports._chosen import with_design_first
from clutchcalc.reports.options import ReportOptions
from clutchcalc.reports.render import SvgFigure, render_figures
from clutchcalc.reports.summary import summary_of
from clutchcalc.studies.machine_protection.models import MachineProtectionResult

Width = Annotated[float, Query(allow_inf_nan=False, description="Of the page's column, in CSS pixels.")]
View = Callable[[Operation[Any, Any], Result], Record]
_DEFAULT_WIDTH, _NARROWEST, _WIDEST = 640, 260, 1200


class Figures(Record):
    figures: list[SvgFigure] = Field(description="In the order in which a report shows them.")


def _drawing(
    width: Width = _DEFAULT_WIDTH,
    units: UnitSystem = "si",
    design: Annotated[int, Query(ge=1)] = 1,
    only: Annotated[list[str] | None, Query()] = None,
) -> View:
    """The pictures of the chosen `design`, or `only` those with these names."""

    def view(operation: Operation[Any, Any], result: Result) -> Figures:
        shown = with_design_first(result, design) if isinstance(result, MachineProtectionResult) else result
        pixels = round(min(max(width, _NARROWEST), _WIDEST))
        return Figures(figures=render_figures(operation, shown, pixels, units, only))

    return view


_Drawing = Annotated[View, Depends(_drawing)]


def install(app: FastAPI, context: Context) -> None:
    @app.post("/workbench/figures/{name}", include_in_schema=False)
    async def figures(name: str, request: Request, view: _Drawing) -> Response:
        operation, body = find(name), await read_body(request, JSON)
        return await context.heavy(lambda: _of_sent(operation, body, view))

    @app.get("/workbench/figures/{name}/jobs/{id}", include_in_schema=False)
    async def figures_of_job(name: str, id: str, request: Request, view: _Drawing) -> Response:
        return await of_job(request, find(name), id, view)

    @app.post("/workbench/summary/{name}", include_in_schema=False)
    async def summary(name: str, request: Request) -> Response:
        operation, body = find(name), await read_body(request, JSON)
        answer = partial(_of_sent, operation, body, _summary_for(request))
        return answer() if len(body) <= SMALL_BODY_BYTES else await context.heavy(answer)

    @app.get("/workbench/summary/{name}/jobs/{id}", include_in_schema=False)
    async def summary_of_job(name: str, id: str, request: Request) -> Response:
        return await of_job(request, find(name), id, _summary_for(request))

    async def of_job(request: Request, operation: Operation[Any, Any], job_id: str, view: View) -> Response:
        result = await typed_result(request, operation, job_id)
        return await context.heavy(lambda: Response(view(operation, result).to_json(), media_type=JSON))


def _summary_for(request: Request) -> View:
    query = {**request.query_params, "placeholder": request.query_params.getlist("placeholder")}
    return partial(summary_of, options=validate(ReportOptions, query))


def _of_sent(operation: Operation[Any, Any], body: bytes, view: View) -> Response:
    """A view of a result that the caller sent back, whose parts need not agree with each other."""
    result = validate(operation.result_model, parse_json(body))
    try:
        return Response(view(operation, result).to_json(), media_type=JSON)
    except (ArithmeticError, AssertionError, AttributeError, LookupError, TypeError, ValueError) as error:
        detail = f"This cannot be shown as a result of {operation.name}. Send one as the service gave it."
        raise Refusal.at("", "inconsistent_result", detail) from error
