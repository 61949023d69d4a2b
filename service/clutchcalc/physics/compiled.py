"""Compilation by Numba, cached on disk."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])

_HERE = Path(__file__).parent
_SOURCES = [Path(__file__), _HERE / "elements" / "ball_path.py", *sorted((_HERE / "dynamics").glob("*.py"))]
FINGERPRINT = hashlib.sha256(b"".join(path.read_bytes() for path in _SOURCES)).hexdigest()[:12]


def compiled(function: Function) -> Function:
    """An entry point from Python. It releases the GIL, and its machine code is kept for the next start.

    Numba's cache notices a change to the function's own file only, and would go on running the old code of what it
    calls in other files. Putting the fingerprint of all compiled sources in its name makes any change a miss.
    """
    function.__qualname__ += f"_{FINGERPRINT}"
    return cast(Function, njit(cache=True, nogil=True, error_model="numpy")(function))


def inner(function: Function) -> Function:
    """A function that only compiled code calls. It allocates nothing, so reference counting is switched off."""
    options = {"error_model": "numpy", "_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, njit(**options, forceinline=True)(function))
