"""The arguments, input and output that commands share."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from clutchcalc.calculations.core.refusal import Refusal

Name = Annotated[str, typer.Argument(help="A calculation or a study, as `clutchcalc list` names it.")]
RequestFile = Annotated[Path, typer.Argument(help="The request as JSON, or - for standard input.", allow_dash=True)]


def read_file(path: Path) -> bytes:
    """The bytes of a file, or of standard input for `-`."""
    if str(path) == "-":
        return sys.stdin.buffer.read()
    try:
        return path.read_bytes()
    except OSError as error:
        raise Refusal("unreadable_file", f"Cannot read {path}: {error.strerror}.") from error


def print_text(text: str) -> None:
    """Write UTF-8 to standard output, whatever the console's code page."""
    sys.stdout.buffer.write((text if text.endswith("\n") else text + "\n").encode())
    sys.stdout.buffer.flush()
