"""Files as request bodies: bench readings, a torque log, a test's runs, a track's points and bought limiters."""

from collections.abc import Callable
from email.message import Message
from typing import Annotated, Any, TypeVar

from fastapi import FastAPI, Query, Request, Response

from clutchcalc.api.bodies import CSV, JSON, read_body, result_response
from clutchcalc.api.context import Context
from clutchcalc.api.problems import Problem
from clutchcalc.calculations import bench_statistics, response_surface, trip_trace
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.tables import faults
from clutchcalc.tables.limiters import LimiterOptions, LimitersFromFile, read_limiters
from clutchcalc.tables.options import TableOptions, known_encoding
from clutchcalc.tables.runs import RunOptions, read_runs
from clutchcalc.tables.traces import TraceOptions, read_trace
from clutchcalc.tables.tracks import TrackFromFile, TrackOptions, explain_track
from clutchcalc.tables.trips import TripOptions, read_trips
from clutchcalc.tables.upload import Upload

BINARY = "application/octet-stream"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# Browsers on Windows label a .csv as an Excel file. The bytes, not the label, decide how a file is read.
MEDIA_TYPES = (
    CSV,
    "text/tab-separated-values",
    "text/plain",
    XLSX,
    "application/vnd.ms-excel",
    "application/vnd.oasis.opendocument.spreadsheet",
    *(f"{kind}dxf" for kind in ("image/vnd.", "image/x-", "application/", "application/x-")),
    BINARY,
)

Options = TypeVar("Options", bound=TableOptions)


def install(app: FastAPI, context: Context) -> None:
    @app.post(
        f"{bench_statistics.CALCULATION.route}/csv",
        operation_id="bench_statistics_from_file",
        summary="Bench statistics from a file",
        response_model=bench_statistics.CALCULATION.result_model,
        **takes_a_file("force_n,torque_nm\n1,0.254\n1,0.268\n1,0.259\n2,0.732\n2,0.700\n2,0.708\n"),
    )
    async def trips(request: Request, options: Annotated[TripOptions, Query()]) -> Response:
        """Trip torques, one to a row, as text or a workbook. Rows with the same setting make a series."""
        return await answer_file(context, request, options, lambda *file: _result(request, read_trips(*file)))

    @app.post(
        f"{response_surface.CALCULATION.route}/csv",
        operation_id="response_surface_from_file",
        summary="Response surface from a file",
        response_model=response_surface.CALCULATION.result_model,
        **takes_a_file("force_n,angle_deg,torque_nm\n30,25,1.36\n30,35,0.92\n70,25,2.9\n70,35,1.93\n50,30,1.7\n"),
    )
    async def runs(request: Request, options: Annotated[RunOptions, Query()]) -> Response:
        """A factorial test, one run to a row, as text or a workbook."""
        return await answer_file(context, request, options, lambda *file: _result(request, read_runs(*file)))

    @app.post(
        f"{trip_trace.CALCULATION.route}/csv",
        operation_id="trip_trace_from_file",
        summary="Trips in a torque log, from a file",
        response_model=trip_trace.CALCULATION.result_model,
        **takes_a_file("time_s,torque_nm\n0,0\n0.5,4\n1,8\n1.5,12.4\n1.6,0\n2,0\n2.5,4\n3,8\n3.5,12.1\n3.6,0\n"),
    )
    async def trace(request: Request, options: Annotated[TraceOptions, Query()]) -> Response:
        """A transducer's log of torque over time, one sample to a row, as text or a workbook."""
        return await answer_file(context, request, options, lambda *file: _result(request, read_trace(*file)))

    @app.post(
        "/v1/tracks/csv",
        operation_id="track_from_file",
        summary="A track's points from a file",
        response_model=TrackFromFile,
        **takes_a_file("position_mm,height_mm\n-5,0\n0,-3\n5,0\n"),
    )
    async def track(request: Request, options: Annotated[TrackOptions, Query()]) -> Response:
        """A track's corners, one to a row, or its outline as a DXF. The answer is a track's `polyline`."""
        return await answer_file(context, request, options, _track)

    @app.post(
        "/v1/limiters/csv",
        operation_id="limiters_from_file",
        summary="Bought limiters from a file",
        response_model=LimitersFromFile,
        **takes_a_file(
            "Name,Trip torque (Nm),Accuracy (%),Stroke (mm),Outer diameter (mm),Mass (kg),Re-engagement\n"
            "Size 3,600,10,2.5,160,5.5,ratcheting\n"
        ),
    )
    async def limiters(request: Request, options: Annotated[LimiterOptions, Query()]) -> Response:
        """Bought limiters, one to a row, as text or a workbook. The answer holds `limiters` for protection-options."""
        return await answer_file(
            context, request, options, lambda *file: Response(read_limiters(*file).to_json(), media_type=JSON)
        )


async def answer_file(
    context: Context, request: Request, options: Options, respond: Callable[[bytes, Options], Response]
) -> Response:
    """The response to a request whose body is a file."""
    body = await read_body(request, *MEDIA_TYPES)
    # FastAPI sets every default, after which it could not be told from a value that the caller chose.
    given = options.model_dump(include=set(request.query_params))
    chosen = type(options).model_validate(given | {"encoding": options.encoding or _code_page(request)})
    try:
        return await context.heavy(lambda: respond(body, chosen))
    except Refusal as refusal:
        if refusal.code == faults.TOO_LARGE:
            raise Problem(413, refusal.code, refusal.detail, refusal.faults) from refusal
        raise


def _track(data: bytes, options: TrackOptions) -> Response:
    track = explain_track(data, options)
    return Response((track if options.explain else track.model_copy(update={"file": None})).to_json(), media_type=JSON)


def _result(request: Request, upload: Upload) -> Response:
    return result_response(request, upload.operation, upload.run())


def _code_page(request: Request) -> str | None:
    """The Content-Type's charset. Clients claim UTF-8 and Latin-1 by default, so those tell nothing."""
    header = Message()
    header["content-type"] = request.headers["content-type"]
    name = known_encoding(header.get_param("charset"))
    return None if name in ("utf-8", "iso-8859-1") else name


def takes_a_file(example: str) -> dict[str, Any]:
    file = {"type": "string", "format": "binary"}
    content = {BINARY: {"schema": file}, CSV: {"schema": {"type": "string"}, "example": example}}
    return {
        "tags": ["files"],
        "openapi_extra": {"requestBody": {"required": True, "content": content}},
    }
