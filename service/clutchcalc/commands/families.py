"""`batch`: rate a part family, with a request in each row of a spreadsheet."""

from pathlib import Path
from typing import Annotated

import typer

from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.commands import tables
from clutchcalc.commands.files import print_text, read_file

_FORMATS = {".csv": "csv", ".txt": "csv", ".tsv": "csv", ".xlsx": "xlsx", ".json": "json", ".zip": "zip"}


def register(app: typer.Typer) -> None:
    app.command(epilog="A row that fails a check, or that cannot be rated, is marked and spoils no other.")(batch)


def batch(
    context: typer.Context,
    name: Annotated[str, typer.Argument(help="A calculation or a study, as `clutchcalc list` names it.")],
    file: tables.File,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="A .xlsx, .csv or .json file, or a .zip with each row's drawings."),
    ] = None,
    format: Annotated[
        str | None, typer.Option(help="csv, xlsx, json or zip. Default: by the output's name, or csv.")
    ] = None,
    keep_column: Annotated[
        list[str] | None, typer.Option(help="Pass a column through, though it looks like a field.")
    ] = None,
    encoding: tables.Encoding = None,
    delimiter: tables.Delimiter = None,
    decimal_mark: tables.DecimalMark = None,
    sheet: tables.Sheet = None,
    header_row: tables.HeaderRow = None,
    skip_rows: tables.SkipRows = None,
    units: Annotated[str | None, typer.Option(help="us for drawings in inches.")] = None,
) -> None:
    """Rate each row of a spreadsheet that has a field in each column."""
    from clutchcalc.operations import find
    from clutchcalc.tables.families._drawings import drawings_zip
    from clutchcalc.tables.families.output import RatedFamily
    from clutchcalc.tables.families.rating import rate
    from clutchcalc.tables.families.requests import FamilyOptions, read_family

    with tables.options_of(FamilyOptions, context) as options:
        kind = options.format or (_FORMATS.get(output.suffix.lower()) if output else "csv")
        if kind is None or (kind in ("xlsx", "zip") and output is None):
            raise typer.BadParameter("Name a file that ends in .xlsx, .csv, .json or .zip.", param_hint="--output")
        if output and output.exists() and file.exists() and output.samefile(file):
            raise typer.BadParameter(
                "This is the input, whose formulas and other sheets would be lost.", param_hint="--output"
            )
        family = read_family(find(name), read_file(file), options)
    rated = RatedFamily(family, rate(family))
    if kind == "zip":
        content = drawings_zip(rated, options.units)
    else:
        content = rated.to_xlsx() if kind == "xlsx" else rated.to_json() if kind == "json" else rated.to_csv().encode()
    if output is None:
        print_text(content.decode())
    else:
        try:
            output.write_bytes(content)
        except OSError as error:
            raise Refusal("unwritable_file", f"Cannot write {output}: {error.strerror}.") from error
    for line in (rated.file.summary, *(warning.message for warning in family.table.doubts), rated.summary):
        typer.echo(f"clutchcalc: {line}", err=True)
