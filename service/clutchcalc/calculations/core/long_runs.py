"""How long work is cut up for the job queue. Nothing here knows the queue.

A checkpoint and a chunk's outcome are plain JSON, with no NaN or infinity. They are stored, so their layout is part of
the job format. Any function here may raise `Refusal`, which fails the job with that reason.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from clutchcalc.calculations.core.findings import Tick
from clutchcalc.calculations.core.models import Request, Result

Req = TypeVar("Req", bound=Request)
Res = TypeVar("Res", bound=Result)
Json = dict[str, Any]


@dataclass(frozen=True)
class Slice:
    """Where a sliced run stands."""

    checkpoint: Json
    progress: float
    done: bool


@dataclass(frozen=True)
class Sliced(Generic[Req, Res]):
    """One sequence of work, resumable after each slice. The result does not depend on where it was resumed."""

    check: Callable[[Req], None]
    """Quickly raises every refusal that can be known before the work starts."""
    advance: Callable[[Req, Json | None, Tick], Slice]
    """Works for a second or two from a checkpoint, or from the start. It ticks the share of the whole run."""
    finish: Callable[[Req, Json], Res]
    """Turns the last checkpoint into the result."""


@dataclass(frozen=True)
class Chunked(Generic[Req, Res]):
    """Independent chunks that any workers may run in any order. The cut depends on the request alone."""

    plan: Callable[[Req], int]
    """Quickly raises every refusal that can be known before the work starts, and gives the number of chunks."""
    run_chunk: Callable[[Req, int, Tick], Json]
    """Does the chunk with this index: a second's work or more. It ticks the share of this chunk."""
    merge: Callable[[Req, Sequence[Json], Tick], Res]
    """Turns the outcomes of all chunks, in index order, into the result."""
    preview: Callable[[Req, Mapping[int, Json]], Json | None] | None = None
    """Quickly turns the outcomes so far, by index, into some of the result's fields, which the running job shows."""
