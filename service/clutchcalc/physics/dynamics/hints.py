"""Hints at which way a branch of the kernel goes. They change no result.

The whole step is compiled as one function. Without hints, LLVM gives a rare event as many registers as the usual path.
"""

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.extending import intrinsic


def _expecting(expected: bool) -> Callable[[object], bool]:
    def truth_of(_: Any, condition: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            truth = context.is_true(builder, condition, values[0])
            prototype = ir.FunctionType(truth.type, [truth.type] * 2)
            expect = builder.module.declare_intrinsic("llvm.expect", [truth.type], prototype)
            return builder.call(expect, [truth, truth.type(expected)])

        return types.boolean(condition), generate

    return cast(Callable[[object], bool], intrinsic(truth_of))


rarely, usually = _expecting(False), _expecting(True)
