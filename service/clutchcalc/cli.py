"""The `clutchcalc` command."""

import sys
from typing import Annotated

import typer

from clutchcalc import __version__
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.commands import _compare, calculate, export, families, report, serve, submit, tables, worker


def build() -> typer.Typer:
    app = typer.Typer(
        help="Calculate ball-type safety and overrunning clutches.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
    )
    app.callback()(_options)
    for module in (serve, calculate, report, _compare, export, families, tables, submit, worker):
        module.register(app)
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"clutchcalc {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    pass


def main() -> None:
    """Run a command. A refused request ends it with status 1, and each fault on a line of standard error."""
    try:
        build()()
    except Refusal as refusal:
        lines = [f"{fault.pointer}: {fault.detail}" if fault.pointer else fault.detail for fault in refusal.faults]
        for line in lines or [refusal.detail]:
            print(f"clutchcalc: {refusal.code}: {line}", file=sys.stderr)
        sys.exit(1)
