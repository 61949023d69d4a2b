"""The `clutchcalc` command."""

import pkgutil
import sys
from importlib import import_module

import typer

from clutchcalc import commands
from clutchcalc.calculations.core.refusal import Refusal


def build() -> typer.Typer:
    app = typer.Typer(
        help="Calculate ball-type safety and overrunning clutches.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
    )
    for module in pkgutil.iter_modules(commands.__path__):
        getattr(import_module(f"{commands.__name__}.{module.name}"), "register", lambda app: None)(app)
    return app


def main() -> None:
    """Run a command. A refused request ends it with status 1, and each fault on a line of standard error."""
    try:
        build()()
    except Refusal as refusal:
        lines = [f"{fault.pointer}: {fault.detail}" if fault.pointer else fault.detail for fault in refusal.faults]
        for line in lines or [refusal.detail]:
            print(f"clutchcalc: {refusal.code}: {line}", file=sys.stderr)
        sys.exit(1)
