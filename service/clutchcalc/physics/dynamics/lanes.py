"""Four floats that compiled code adds or multiplies in one instruction.

LLVM vectorises a loop by itself only if it is long, and a machine may have as few as four modes. So the loops over
modes are written in packs. A `PACK` in an array or a record can stand on either side of `+`, `-`, `*` and `/`, beside
another pack or a number. The result stays in a register until `store` puts it back.
"""

import operator
from collections.abc import Callable
from typing import Annotated, Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import from_dtype, types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from clutchcalc.physics.arrays import Vector

LANES = 4
PACK = np.dtype([("lanes", "<f8", (LANES,))])

Pack: TypeAlias = Any
"""Four floats, in memory or in a register."""
StoredPack: TypeAlias = Annotated[Any, PACK]
"""A field of a record."""
Packs: TypeAlias = Any
"""An array of the type `PACK`."""


def packed(rows: Vector, record: np.dtype[np.void]) -> Any:
    """One row for each field of a record, as an array of such records. The rows' length is a multiple of `LANES`."""
    return np.ascontiguousarray(rows.reshape(len(rows), -1, LANES).swapaxes(0, 1)).reshape(-1).view(record)


_intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = intrinsic


class _Register(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(name=f"float64x{LANES}")


_REGISTER, _STORED = _Register(), from_dtype(PACK)
_VECTOR, _INDEX = ir.VectorType(ir.DoubleType(), LANES), ir.IntType(32)
register_model(_Register)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _in_register(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    """A stored pack is loaded, and a number is put in every lane."""
    if kind == _REGISTER:
        return value
    if kind == _STORED:
        return builder.load(builder.bitcast(value, _VECTOR.as_pointer()), align=8)
    first = builder.insert_element(_VECTOR(ir.Undefined), context.cast(builder, value, kind, types.float64), _INDEX(0))
    return _shuffled(builder, first, [0] * LANES)


def _shuffled(builder: Any, vector: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.VectorType(_INDEX, len(order))(order))


def _define(function: Callable[..., Any], instruction: str) -> None:
    """Teach Numba an operator on packs. A product and a sum may be fused into one instruction."""
    packs = (_REGISTER, _STORED)

    def result_type(left, right):  # type: ignore[no-untyped-def]  # Numba allows no annotations here.
        numbers = all(kind in packs or isinstance(kind, types.Float | types.Integer) for kind in (left, right))
        return _REGISTER if numbers and (left in packs or right in packs) else None

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        operands = (_in_register(context, builder, *pair) for pair in zip(values, signature.args, strict=True))
        return getattr(builder, instruction)(*operands, flags=["contract"])

    type_callable(function)(lambda _: result_type)
    for left in (*packs, types.Number):
        for right in packs if left is types.Number else (*packs, types.Number):
            lower_builtin(function, left, right)(generate)


_define(operator.add, "fadd")
_define(operator.iadd, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")


def _each_lane(name: str) -> Callable[[Pack], Pack]:
    def typed(_: Any, pack: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            prototype = ir.FunctionType(_VECTOR, [_VECTOR])
            function = cgutils.get_or_insert_function(builder.module, prototype, f"llvm.{name}.v{LANES}f64")
            return builder.call(function, [_in_register(context, builder, values[0], pack)])

        return _REGISTER(pack), generate

    return _intrinsic(typed)


root, magnitude = _each_lane("sqrt"), _each_lane("fabs")


@_intrinsic
def zeros(_: Any) -> Any:
    """A pack to begin a sum with."""
    return _REGISTER(), lambda *_: _VECTOR([0.0] * LANES)


@_intrinsic
def store(_: Any, target: Any, source: Any) -> Any:
    """Set a stored pack to a pack or a number."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        address = builder.bitcast(values[0], _VECTOR.as_pointer())
        builder.store(_in_register(context, builder, values[1], source), address, align=8)

    return (types.none(target, source), generate) if target == _STORED else None


@_intrinsic
def total(_: Any, pack: Any) -> Any:
    """The sum of the lanes."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector, width = _in_register(context, builder, values[0], pack), LANES
        while width := width // 2:
            halves = (_shuffled(builder, vector, list(range(first, first + width))) for first in (0, width))
            vector = builder.fadd(*halves)
        return builder.extract_element(vector, _INDEX(0))

    return types.float64(pack), generate
