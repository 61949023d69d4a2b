"""Drawings and CAD files of a clutch's assembly and of its track."""

from collections.abc import Callable
from typing import Any

from fastapi import FastAPI, Request, Response
from pydantic import Field

from clutchcalc.api._files import file_response, query_parameters
from clutchcalc.api.bodies import json_body, read_json
from clutchcalc.api.context import Context
from clutchcalc.api.problems import Problem, problems
from clutchcalc.cad import step
from clutchcalc.cad.exports import (
    MEDIA_TYPES,
    AssemblyFormat,
    ExportedFile,
    TrackFormat,
    export_assembly,
    export_track,
)
from clutchcalc.cad.marking import Marking
from clutchcalc.calculations import clutch_assembly, overrunning_assembly, torque_curve
from clutchcalc.calculations.core import models
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.parsing import validate
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.us_units import UnitSystem
from clutchcalc.reports.options import Pointer
from clutchcalc.reports.title_block import TitleBlock

_UNITS = "`us` gives drawings and parameters in inches. A STEP file is always in millimetres."


class _AssemblyQuery(TitleBlock):
    format: AssemblyFormat = Field(
        default="pdf",
        description="`pdf` and `dxf`: the drawings. `step`: the solids. `solidworks` and `fusion`: parameter files. "
        "`csv`: the parts list. `zip`: all of them.",
    )
    units: UnitSystem = Field(default="si", description=_UNITS)
    placeholder: list[Pointer] = Field(
        default=[],
        max_length=500,
        description="A JSON Pointer to an input that the user did not choose. Repeat it for each. With any, every "
        "sheet is stamped as not for manufacture.",
    )

    def marking(self) -> Marking:
        from clutchcalc.reports.fonts import printable  # Matplotlib takes a while to load.

        entries = {name: printable(getattr(self, name)) for name in TitleBlock.model_fields}
        return Marking(**entries, placeholders=bool(self.placeholder))


class _TrackQuery(models.Request):
    format: TrackFormat = Field(
        default="dxf", description="`dxf`: one period, unrolled along the ball circle. `step`: a ring with the track."
    )
    units: UnitSystem = Field(default="si", description=_UNITS)


def install(app: FastAPI, context: Context) -> None:
    curve = torque_curve.CALCULATION

    async def answer(request: Request, export: Callable[[], ExportedFile]) -> Response:
        try:
            file = await context.heavy(export)
        except Refusal as refusal:
            if refusal.code == step.UNAVAILABLE:
                raise Problem(501, refusal.code, refusal.detail) from refusal
            raise
        return file_response(request, file.content, file.name, file.media_type)

    def add_assembly(assembly: Operation[Any, Any]) -> None:
        @app.post(
            f"{assembly.route}/export", **_described(assembly, "drawings and CAD files", _AssemblyQuery, *MEDIA_TYPES)
        )
        async def assembly_export(request: Request) -> Response:
            """Builds the assembly and gives one file of it. STEP needs the extra `cad`, and is a 501 without it."""
            data, placeholders = await read_json(request), request.query_params.getlist("placeholder")
            query = validate(_AssemblyQuery, {**request.query_params, "placeholder": placeholders})

            def export() -> ExportedFile:
                return export_assembly(assembly.run(assembly.parse(data)), query.format, query.units, query.marking())

            return await answer(request, export)

    add_assembly(clutch_assembly.CALCULATION)
    add_assembly(overrunning_assembly.CALCULATION)

    @app.post(f"{curve.route}/export", **_described(curve, "the track as a CAD file", _TrackQuery, ".dxf", ".step"))
    async def track_export(request: Request) -> Response:
        """Gives the track of any clutch. STEP needs the extra `cad`, and is a 501 without it."""
        data, query = await read_json(request), validate(_TrackQuery, dict(request.query_params))
        return await answer(request, lambda: export_track(curve.parse(data).clutch, query.format, query.units))


def _described(
    operation: Operation[Any, Any], what: str, query: type[models.Request], *suffixes: str
) -> dict[str, Any]:
    content = {MEDIA_TYPES[suffix]: {"schema": {"type": "string", "format": "binary"}} for suffix in sorted(suffixes)}
    return {
        "operation_id": f"{operation.key}_export",
        "summary": f"{operation.title}: {what}",
        "tags": ["files"],
        "response_class": Response,
        "responses": {200: {"description": "The file.", "content": content}} | problems(400, 415, 422, 429, 501),
        "openapi_extra": json_body(operation.request_model, operation.example) | query_parameters(query),
    }
