"""`export`: drawings and CAD files, with no server."""

import sys
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.commands.files import RequestFile, read_file

Format = Literal["pdf", "dxf", "step", "solidworks", "fusion", "csv", "zip"]


def register(app: typer.Typer) -> None:
    app.command()(export)


def export(
    name: Annotated[
        Literal["clutch-assembly", "overrunning-assembly", "torque-curve"],
        typer.Argument(help="An assembly for a whole clutch, or torque-curve for the track of any clutch."),
    ],
    request: RequestFile,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The file to write. Default: standard output.")
    ] = None,
    file_format: Annotated[
        Format | None, typer.Option("--format", help="Default: by the file's ending. A track has dxf and step only.")
    ] = None,
    units: Annotated[Literal["si", "us"], typer.Option(help="us gives drawings and parameters in inches.")] = "si",
    project: Annotated[str, typer.Option(help="The project's name, for the title block.")] = "",
    part_number: Annotated[str, typer.Option(help="The clutch's part number.")] = "",
    author: Annotated[str, typer.Option(help="Who prepared the drawings.")] = "",
    revision: Annotated[str, typer.Option(help="The drawings' revision.")] = "",
    owner: Annotated[str, typer.Option(help="Whose drawings they are.")] = "",
    approver: Annotated[str, typer.Option(help="Who approved them.")] = "",
) -> None:
    """Write a clutch's drawings, solids or parameter files, or its track."""
    from clutchcalc.cad import exports
    from clutchcalc.cad.marking import Marking
    from clutchcalc.calculations.core.parsing import parse_json, validate
    from clutchcalc.operations import find
    from clutchcalc.reports.fonts import printable
    from clutchcalc.reports.title_block import TitleBlock

    output = None if output is None or str(output) == "-" else output
    if output is None and sys.stdout.isatty():
        raise typer.BadParameter("Name a file to write, such as clutch.pdf or clutch.step.", param_hint="--output")
    if output is not None and output.resolve() == request.resolve():
        raise Refusal("unwritable_file", f"The export would overwrite the request, {request}. Name another file.")
    chosen, operation = exports.format_of(output, file_format), find(name)
    result = operation.run(operation.parse(parse_json(read_file(request))))
    entries = {"project": project, "part_number": part_number, "author": author}
    title_block = validate(TitleBlock, entries | {"revision": revision, "owner": owner, "approver": approver})
    texts: dict[str, Any] = {entry: printable(text) for entry, text in title_block}
    file = exports.export(result, chosen, units, Marking(**texts))
    if result.verdict is not None and result.verdict.status == "fail":
        print(f"clutchcalc: {result.verdict.summary}", file=sys.stderr)
    if output is None:
        sys.stdout.buffer.write(file.content)
        return
    try:
        output.write_bytes(file.content)
    except OSError as error:
        raise Refusal("unwritable_file", f"Cannot write {output}: {error.strerror}.") from error
