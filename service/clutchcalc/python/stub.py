"""Writes `clutchcalc/__init__.pyi`, from which editors and type checkers learn the Python API. `make stub` runs it."""

import sys
import textwrap
from typing import Any

from clutchcalc.calculations.core.operation import Operation
from clutchcalc.operations import OPERATIONS
from clutchcalc.python.signatures import docstring, request_models, signature

_HEAD = """\
# Written by `make stub` from the request models. Change those, and not this file.
# mypy: disable-error-code="overload-overlap, overload-cannot-match"
# fmt: off
# ruff: noqa: E501, I001

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, Protocol, TypeAlias, overload

import numpy as np

from clutchcalc.calculations.core.refusal import Refusal as Refusal
from clutchcalc.python._compare import Comparison as Comparison, compare as compare
from clutchcalc.python.array_results import ArrayResult as ArrayResult
from clutchcalc.python.files import read as read, read_limiters as read_limiters, read_track as read_track
from clutchcalc.python.results import Presented
"""

_TYPES = """
__version__: str

class _Quantity(Protocol):
    def to_root_units(self) -> Any: ...

class _Array(Protocol):
    def __array__(self) -> Any: ...

Number: TypeAlias = float | str | np.number[Any] | _Quantity
Numbers: TypeAlias = Number | _Array | Sequence[Number]
Fields: TypeAlias = Mapping[str, Any]
Progress: TypeAlias = Callable[[float], object]
"""


def stub() -> str:
    """The whole file."""
    operations = list(OPERATIONS.values())
    imports = [f"from {model.__module__} import {model.__name__} as {model.__name__}" for model in request_models()]
    results = [operation.result_model for operation in operations]
    imports += [f"from {model.__module__} import {model.__name__} as _{model.__name__}" for model in results]
    classes = [f"class {model.__name__}(_{model.__name__}, Presented): ..." for model in results]
    return "\n".join([_HEAD + "\n".join(sorted(imports)), _TYPES, *classes, "", *map(_overloads, operations)])


def _overloads(operation: Operation[Any, Any]) -> str:
    """By keywords, by keywords with arrays, and from a whole request with keywords in place of some of its fields."""
    start = f"@overload\ndef {operation.key}"
    described = textwrap.indent(f'"""{docstring(operation)}\n"""', " " * 4)
    whole = f"(request: {operation.request_model.__name__} | Fields, /, **changes: "
    result = operation.result_model.__name__
    if not operation.broadcasts:
        return f"{start}{signature(operation)}:\n{described}\n{start}{whole}Any) -> {result}: ...\n"
    return (
        f"{start}{signature(operation)}:\n{described}\n"
        f"{start}{signature(operation, arrays=True)}: ...\n"
        f"{start}(request: {operation.request_model.__name__} | Fields, /) -> {result}: ...\n"
        f"{start}{whole}Any) -> Any: ...\n"
    )


if __name__ == "__main__":
    sys.stdout.buffer.write(stub().encode())
