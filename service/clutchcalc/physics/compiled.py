"""Compilation by Numba, with a disk cache that never gives stale code and never stops a run."""

import hashlib
import re
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

import numpy as np
from numba import config, njit
from numba.core.compiler import Compiler
from numba.extending import is_jitted

from clutchcalc.physics.code_cache import keep_on_disk

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE = __name__.partition(".")[0]
_IMPORTS_COMPILER = re.compile(rb"^(?:from|import) (?:numba\b|\w+\.physics(?:\.| import .*\b)compiled\b)", re.MULTILINE)
_SOURCES = filter(_IMPORTS_COMPILER.search, map(Path.read_bytes, sorted(Path(__file__).parent.rglob("*.py"))))
FINGERPRINT = hashlib.sha256(b"".join(_SOURCES)).hexdigest()[:12]
"""A hash of every module of the physics that imports this one or Numba, and so can hold compiled code."""


class _PlainLoops(Compiler):  # type: ignore[misc]
    """Keeps LLVM from vectorising. Most loops here go over three or four records, and gathering those is slow.

    Numba has only a global switch for it. It compiles one function at a time, so no other code is affected.
    """

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        usual, config.LOOP_VECTORIZE = config.LOOP_VECTORIZE, 0
        try:
            return super().compile_extra(function)
        finally:
            config.LOOP_VECTORIZE = usual


_OPTIONS = {"error_model": "numpy", "pipeline_class": _PlainLoops}
_INNER_OPTIONS = _OPTIONS | {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": True}


def compiled(function: Function) -> Function:
    """An entry point from Python. It releases the GIL, and its machine code is kept for the next start.

    Numba's cache notices a change to the function's own file only, and would go on running the old code of what it
    calls in other files. So the cache's key also holds the fingerprint, and the constants that the code can reach.
    """
    return _cached(function, _OPTIONS)


def outer(function: Function) -> Function:
    """As `compiled`, for one that allocates nothing. Its arguments are then unpacked with no counts of references."""
    return _cached(function, _OPTIONS | {"_nrt": False})


def pasted(function: Function) -> Function:
    """A large function with one caller, which is an `outer`. It is compiled there, and not once more on its own."""
    return cast(Function, njit(inline="always")(function))


def _cached(function: Function, options: dict[str, Any]) -> Function:
    function.__qualname__ += f"_{FINGERPRINT}"
    dispatcher = njit(nogil=True, **options)(function)
    if is_jitted(dispatcher):  # It is plain Python under NUMBA_DISABLE_JIT.
        keep_on_disk(dispatcher, lambda: "\n".join(sorted(_constants(function.__module__, set()))))
    return cast(Function, dispatcher)


def inner(function: Function) -> Function:
    """A function that only compiled code calls. It allocates nothing, so reference counting is switched off.

    A product and a sum may be fused, and a division may become a product. Infinities and NaNs keep their meaning.
    """
    return cast(Function, njit(**_INNER_OPTIONS, fastmath={"arcp", "contract"})(function))


def unfused(function: Function) -> Function:
    """As `inner`, but rounded as it is written, so that it gives the same bits wherever it is inlined."""
    return cast(Function, njit(**_INNER_OPTIONS, fastmath=False)(function))


def _constants(module: str, seen: set[str]) -> Iterator[str]:
    """The values and record layouts that Numba can freeze into a module's code, wherever they were defined."""
    if module in seen or module.partition(".")[0] != _PACKAGE:
        return
    seen.add(module)
    for name, value in list(vars(sys.modules[module]).items()):
        if isinstance(value, ModuleType):
            yield from _constants(value.__name__, seen)
        elif is_jitted(value):  # Its source may be a plain module, which the fingerprint leaves out.
            code = value.py_func.__code__
            yield f"{module}.{name} = {code.co_code.hex()} {_as_text((*code.co_consts, *code.co_names))}"
            yield from _constants(value.py_func.__module__, seen)
        elif isinstance(value, type) and (fields := getattr(value, "_fields", None)):
            yield f"{module}.{name} = {fields}"
            yield from _constants(value.__module__, seen)
        elif not name.startswith("__") and (text := _as_text(value)):
            yield f"{module}.{name} = {text}"


def _as_text(value: object) -> str:
    """A constant in full. Empty for anything else, whose text might differ from one process to the next."""
    if isinstance(value, tuple):
        return f"({', '.join(map(_as_text, value))})"
    if isinstance(value, np.ndarray):
        return f"{value.dtype} {value.shape} {hashlib.sha256(value.tobytes()).hexdigest()}"
    return repr(value) if isinstance(value, int | float | complex | str | np.generic | np.dtype) else ""
