"""`compare`: what changed between two revisions, with no server."""

from functools import partial
from pathlib import Path
from typing import Annotated, Literal

import typer

from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.commands.files import Name, print_text, read_file
from clutchcalc.commands.progress import run_with_progress

_File = Annotated[Path, typer.Argument(help="A request or a result, as JSON.")]


def register(app: typer.Typer) -> None:
    app.command()(compare)


def compare(
    name: Name,
    before: _File,
    after: _File,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write a report, as .pdf or .html, and print no JSON.")
    ] = None,
    project: Annotated[str, typer.Option(help="The project's name.")] = "",
    part_number: Annotated[str, typer.Option(help="The part that the report is filed with.")] = "",
    author: Annotated[str, typer.Option(help="Who prepared the comparison.")] = "",
    units: Annotated[Literal["si", "us"], typer.Option(help="The report's units.")] = "si",
) -> None:
    """Compare two requests or results, and print the inputs, figures and checks that changed."""
    from clutchcalc.calculations.core.parsing import parse_json, validate
    from clutchcalc.operations import find
    from clutchcalc.reports.title_block import TitleBlock
    from clutchcalc.revisions import comparing

    operation, results = find(name), []
    title_block = validate(TitleBlock, {"project": project, "part_number": part_number, "author": author})
    file_format = comparing.report_format(output) if output else None
    for side, file in (("before", before), ("after", after)):
        with comparing.within(side):
            revision = comparing.revision_of(parse_json(read_file(file)))
            results.append(comparing.result_of(operation, revision, partial(run_with_progress, operation)))
    labels = (before.stem, after.stem) if before.stem != after.stem else ("", "")
    comparison = comparing.compare(operation, results[0], results[1], labels)
    if output is None or file_format is None:
        print_text(comparison.model_dump_json(indent=2, exclude_none=True))
        return
    from clutchcalc.revisions.report import render_comparison

    try:
        output.write_bytes(render_comparison(operation, comparison, results[1], title_block, file_format, units))
    except OSError as error:
        raise Refusal("unwritable_file", f"Cannot write {output}: {error.strerror}.") from error
