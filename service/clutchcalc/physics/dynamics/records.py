"""Records that compiled code changes in place, each declared as a class so that its fields have types.

No such class is ever instantiated. `layout` turns one into a NumPy record type, whose fields Numba reads as attributes.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any, Protocol, TypeVar, get_args, get_origin

import numpy as np

Record_co = TypeVar("Record_co", covariant=True)
_PLAIN = {float: "<f8", int: "<i8", bool: "?", complex: "<c16"}


class Records(Protocol[Record_co]):
    """An array of records. As an attribute, a field gives the array of that field."""

    def __len__(self) -> int: ...
    def __getitem__(self, index: int) -> Record_co: ...
    def __iter__(self) -> Iterator[Record_co]: ...
    def __getattr__(self, field: str) -> Any: ...


def blank(record: type, count: int) -> Any:
    """An array of so many records, all zeros."""
    return np.zeros(count, layout(record))


def copied(records: Any) -> Any:
    """As bytes, which is far quicker than NumPy's copy of one field after another."""
    return np.frombuffer(bytearray(records.tobytes()), records.dtype)


@cache
def layout(record: type) -> np.dtype[np.void]:
    """A field is a number, another such class, or `Annotated` with its NumPy type."""
    fields = [
        (name, get_args(kind)[1] if get_origin(kind) else _PLAIN.get(kind) or layout(kind))
        for name, kind in record.__annotations__.items()
    ]
    return np.dtype(fields, align=True)
