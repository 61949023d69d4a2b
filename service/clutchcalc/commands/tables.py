"""`read`: calculate from a table in a text file or a workbook. The options are the routes' query parameters."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from clutchcalc.calculations.core.refusal import Fault, Refusal
from clutchcalc.commands.files import print_text, read_file

if TYPE_CHECKING:
    from clutchcalc.calculations.core.models import ResultWarning
    from clutchcalc.calculations.parts.file_readings import FileReading
    from clutchcalc.tables.options import TableOptions
    from clutchcalc.tables.upload import Upload

Options = TypeVar("Options", bound="TableOptions")


def _about_the_file(text: str) -> Any:
    return typer.Option(help=text, rich_help_panel="Only when the file is ambiguous")


File = Annotated[Path, typer.Argument(help="A text file or a workbook, or - for standard input.", allow_dash=True)]
Encoding = Annotated[str | None, _about_the_file("Code page, such as windows-1250, if it is not Unicode.")]
Delimiter = Annotated[str | None, _about_the_file("comma, semicolon, tab, pipe or space.")]
DecimalMark = Annotated[str | None, _about_the_file("point or comma.")]
Sheet = Annotated[str | None, _about_the_file("A workbook's sheet, by name or number.")]
HeaderRow = Annotated[int | None, _about_the_file("Row of the column names, or 0 for none.")]
SkipRows = Annotated[str | None, _about_the_file("Rows to leave out, such as 7,12-14.")]
TorqueColumn = Annotated[str | None, typer.Option(help="The torques.")]
TorqueUnit = Annotated[str | None, typer.Option(help="Default: the file's, or Nm.")]
TorqueScale = Annotated[float | None, typer.Option(help="For a raw signal: the Nm that one volt or count stands for.")]
Confidence = Annotated[float | None, typer.Option(help="Of each interval. Default: 0.95.")]
Significance = Annotated[float | None, typer.Option(help="Of each test. Default: 0.05.")]
AsCsv = Annotated[bool, typer.Option("--csv", help="Print the result's table as CSV.")]
AsRequest = Annotated[bool, typer.Option("--request", help="Print the request as JSON, to edit or to report on.")]


def register(app: typer.Typer) -> None:
    read = typer.Typer(help="Calculate from a table in a text file or a workbook.", no_args_is_help=True)
    for command in (bench_statistics, trip_trace, response_surface, track, limiters):
        read.command(epilog="Give a column by its heading, or by its number from 1.")(command)
    app.add_typer(read, name="read")


def bench_statistics(
    context: typer.Context,
    file: File,
    setting_column: Annotated[str | None, typer.Option(help="The settings.")] = None,
    torque_column: TorqueColumn = None,
    after_slipping_column: Annotated[str | None, typer.Option(help="Torques after slipping.")] = None,
    torque_unit: TorqueUnit = None,
    one_series: Annotated[bool, typer.Option("--one-series", help="There are no settings.")] = False,
    fill_down: Annotated[bool, typer.Option("--fill-down", help="An empty setting repeats the one above.")] = False,
    confidence: Confidence = None,
    significance: Significance = None,
    csv: AsCsv = False,
    request: AsRequest = False,
    encoding: Encoding = None,
    delimiter: Delimiter = None,
    decimal_mark: DecimalMark = None,
    sheet: Sheet = None,
    header_row: HeaderRow = None,
    skip_rows: SkipRows = None,
    series_column: Annotated[str | None, typer.Option(help="The names of the series.")] = None,
    torque_scale: TorqueScale = None,
    directions: Annotated[str | None, typer.Option(help="separate or together, for torques of both signs.")] = None,
    rows_are_trips: Annotated[bool, typer.Option("--rows-are-trips", help="It only looks like a time trace.")] = False,
) -> None:
    """Statistics of trip torques, one to a row."""
    from clutchcalc.tables.trips import TripOptions, read_trips

    with options_of(TripOptions, context) as options:
        _print(read_trips(read_file(file), options), csv, request)


def trip_trace(
    context: typer.Context,
    file: File,
    time_column: Annotated[str | None, typer.Option(help="The times.")] = None,
    time_unit: Annotated[str | None, typer.Option(help="Default: the file's, or s.")] = None,
    sample_rate_hz: Annotated[str | None, typer.Option(help="Samples a second, if the log has no times.")] = None,
    torque_column: TorqueColumn = None,
    torque_unit: TorqueUnit = None,
    torque_scale: TorqueScale = None,
    min_peak_torque_nm: Annotated[str | None, typer.Option(help="The lowest peak that counts as a trip.")] = None,
    min_pause_s: Annotated[str | None, typer.Option(help="Peaks closer than this belong to one trip.")] = None,
    max_release_s: Annotated[str | None, typer.Option(help="A slower fall is an unloading, and no trip.")] = None,
    zero: Annotated[str | None, typer.Option(help="rests, which removes drift, or logged.")] = None,
    csv: AsCsv = False,
    request: AsRequest = False,
    encoding: Encoding = None,
    delimiter: Delimiter = None,
    decimal_mark: DecimalMark = None,
    sheet: Sheet = None,
    header_row: HeaderRow = None,
    skip_rows: SkipRows = None,
    signal: Annotated[str | None, typer.Option(help="The torque's name, if each row names its signal.")] = None,
    source: Annotated[str | None, typer.Option(help="bench or machine. Default: judged from the log.")] = None,
) -> None:
    """Find the trips in a log of torque over time."""
    from clutchcalc.tables.traces import TraceOptions, read_trace

    with options_of(TraceOptions, context) as options:
        _print(read_trace(read_file(file), options), csv, request)


def response_surface(
    context: typer.Context,
    file: File,
    response_column: Annotated[str | None, typer.Option(help="What was measured. Default: the last numbers.")] = None,
    factor_column: Annotated[
        list[str] | None, typer.Option(help="Once for each factor. Default: what was varied.")
    ] = None,
    model: Annotated[str | None, typer.Option(help="linear, interactions or quadratic, the default.")] = None,
    confidence: Confidence = None,
    significance: Significance = None,
    csv: AsCsv = False,
    request: AsRequest = False,
    encoding: Encoding = None,
    delimiter: Delimiter = None,
    decimal_mark: DecimalMark = None,
    sheet: Sheet = None,
    header_row: HeaderRow = None,
    skip_rows: SkipRows = None,
) -> None:
    """Fit a surface to a factorial test, one run to a row."""
    from clutchcalc.tables.runs import RunOptions, read_runs

    with options_of(RunOptions, context) as options:
        _print(read_runs(read_file(file), options), csv, request)


def track(
    context: typer.Context,
    file: File,
    position_column: Annotated[str | None, typer.Option(help="Distances along the ball circle.")] = None,
    height_column: Annotated[str | None, typer.Option(help="Heights towards the spring.")] = None,
    length_unit: Annotated[str | None, typer.Option(help="Default: the file's, or mm.")] = None,
    encoding: Encoding = None,
    delimiter: Delimiter = None,
    decimal_mark: DecimalMark = None,
    sheet: Sheet = None,
    header_row: HeaderRow = None,
    skip_rows: SkipRows = None,
    ball_circle_diameter_mm: Annotated[str | None, typer.Option(help="Only if the positions are angles.")] = None,
    explain: Annotated[bool, typer.Option("--explain", help="Add `file`: how the file was read.")] = False,
    layer: Annotated[str | None, typer.Option(help="The layer of a DXF that holds the track.")] = None,
    scale: Annotated[str | None, typer.Option(help="The scale of a DXF's view, such as 2:1.")] = None,
) -> None:
    """Print a track, from a table of its corners or a DXF, as the polyline of a request."""
    from clutchcalc.tables.tracks import TrackOptions, explain_track

    with options_of(TrackOptions, context) as options:
        read = explain_track(read_file(file), options)
    print_text(read.model_dump_json(indent=2, exclude_none=True, exclude=None if explain else {"file", "warnings"}))
    _tell(None if explain else read.file, read.warnings or ())


def limiters(
    context: typer.Context,
    file: File,
    keep_column: Annotated[list[str] | None, typer.Option(help="Leave a column unread.")] = None,
    encoding: Encoding = None,
    delimiter: Delimiter = None,
    decimal_mark: DecimalMark = None,
    sheet: Sheet = None,
    header_row: HeaderRow = None,
    skip_rows: SkipRows = None,
) -> None:
    """Print bought limiters, one to a row, as the limiters of a protection-options request."""
    from clutchcalc.tables.limiters import LimiterOptions, read_limiters

    with options_of(LimiterOptions, context) as options:
        read = read_limiters(read_file(file), options)
    print_text(read.model_dump_json(indent=2, exclude_none=True, include={"limiters"}))
    for line in (read.file.summary if read.file else "", *(warning.message for warning in read.warnings)):
        typer.echo(f"clutchcalc: {line}", err=True)


@contextmanager
def options_of(model: type[Options], context: typer.Context) -> Iterator[Options]:
    """The command's options. A refusal that names one spells it as a flag."""
    from clutchcalc.calculations.core.parsing import validate

    def as_flags(text: str) -> str:
        names = "|".join(model.model_fields)
        return re.sub(
            rf"(?:^/|(?<=[Ss]et )|(?<=eave out ))({names})\b", lambda match: "--" + match[1].replace("_", "-"), text
        )

    given = {name: value for name in model.model_fields if (value := context.params[name]) is not None}
    try:
        yield validate(model, given)
    except Refusal as refusal:
        faults = [Fault(as_flags(fault.pointer), as_flags(fault.detail)) for fault in refusal.faults]
        raise Refusal(refusal.code, refusal.detail, faults) from refusal


def _print(upload: "Upload", csv: bool, request: bool) -> None:
    """Where the output has no place for the warnings and for how the file was read, they go to standard error."""
    from clutchcalc.calculations.core.csv_export import to_csv

    if csv and request:
        raise typer.BadParameter("Give only one.", param_hint="--csv and --request")
    if request:
        text, warnings = upload.request.model_dump_json(indent=2, exclude_none=True, exclude_unset=True), upload.doubts
    elif csv and upload.operation.table is not None:
        result = upload.run()
        text, warnings = to_csv(upload.operation.table(result)), result.warnings
    else:
        text, warnings = upload.run().model_dump_json(indent=2, exclude_none=True), []
    print_text(text)
    _tell(upload.file if csv or request else None, warnings)


def _tell(file: "FileReading | None", warnings: "Iterable[ResultWarning]") -> None:
    """How the file was read, and the warnings, on standard error."""
    if file:
        typer.echo(f"clutchcalc: {file.summary}", err=True)
    for warning in warnings:
        typer.echo(f"clutchcalc: warning: {warning.code}: {warning.message}", err=True)
