"""A study as three steps, which serve the direct call and the job alike, so that both give the same result."""

import base64
import math
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from clutchcalc.calculations.core.findings import Findings, Tick
from clutchcalc.calculations.core.long_runs import Chunked, Json, Req, Res
from clutchcalc.calculations.core.models import Provenance, Verdict
from clutchcalc.calculations.core.operation import Figures, Headline, NextStep, Operation, Table, conclude
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.working import Working
from clutchcalc.physics.arrays import Vector
from clutchcalc.studies.core.points import BLOCK, Points, part_of

DIRECT_SECONDS = 10.0
_TRIAL_SECONDS, _LEAST_TRIAL_SHARE = 2.0, 1 / 300
"""A direct call that has not done this share of its work after this much of a core would take ten minutes. Progress is
uneven, so a stricter share would turn sound studies away."""
CHUNK_SECONDS = 2.0
MAX_SECONDS = 24 * 3600.0
MAX_CHUNKS = 4096
MAX_CHUNKS_OF_MANY_POINTS, MANY_POINTS = 256, 2**22
"""A chunk stores some thousands of its points, so a study of millions is cut more coarsely, to bound what it stores."""


@dataclass(frozen=True)
class Plan:
    """Work on `count` points, each guessed to take `seconds_each`. The cut into chunks follows from these alone."""

    count: int
    seconds_each: float
    chunk_seconds: float | None = None

    @property
    def seconds(self) -> float:
        return self.count * self.seconds_each

    @property
    def chunks(self) -> int:
        most = MAX_CHUNKS if self.count <= MANY_POINTS else MAX_CHUNKS_OF_MANY_POINTS
        return max(1, min(self.count, most, math.floor(self.seconds / (self.chunk_seconds or CHUNK_SECONDS))))

    def span(self, index: int) -> range:
        """The points of one chunk."""
        return range(self.count * index // self.chunks, self.count * (index + 1) // self.chunks)

    def check(self, field: str) -> "Plan":
        """Refuse more than a day's work. `field` is the one that sets the count."""
        if self.seconds > MAX_SECONDS:
            most = math.floor(MAX_SECONDS / self.seconds_each)
            detail = (
                f"These {self.count:,} runs would take about {self.seconds / 3600:.3g} hours of one core, and a study "
                f"may take 24. Ask for at most {most:,} runs, or shorten each."
            )
            raise Refusal.at(field, "too_much_work", detail)
        return self


def blocks(span: range, tick: Tick) -> Iterator[tuple[range, Tick]]:
    """A chunk's points in pieces that are evaluated at once, each with a tick for its share."""
    for start in range(0, len(span), BLOCK):
        block = span[start : start + BLOCK]
        yield block, part_of(tick, start, len(block), len(span))


def pack(values: Vector) -> str:
    """Floats as JSON text that keeps every bit, and NaN too."""
    return base64.b64encode(values.astype("<f8").tobytes()).decode("ascii")


def unpack(text: str) -> Vector:
    return np.frombuffer(base64.b64decode(text), dtype="<f8")


def provenance_json(points: Points) -> Json | None:
    """The calculation's provenance, for a chunk's outcome."""
    return points.provenance.model_dump() if points.provenance else None


def provenance_over(method: str, outcomes: Sequence[Json], sources: Sequence[str] = ()) -> Provenance:
    """A study's provenance: its own method, over the model that its chunks ran."""
    model = next((outcome["provenance"] for outcome in outcomes if outcome["provenance"]), None)
    if model is None:
        return Provenance(method=method, status="ours", sources=list(sources), validation="No point gave a result.")
    return Provenance(
        method=f"{method}. Model: {model['method']}",
        status=model["status"],
        sources=[*model["sources"], *sources],
        validation=model["validation"],
    )


class _Overrun(Exception):
    """Not a `Refusal`, which would be taken for that of the point in hand."""


def _on_trial(tick: Tick) -> Tick:
    """A tick that stops work whose first moments show that its plan is far out. After those it never does."""
    last, used, reached = time.thread_time(), 0.0, 0.0

    def counting(share: float) -> None:
        nonlocal last, used, reached
        if used < _TRIAL_SECONDS:
            now = time.thread_time()
            last, used = now, used + min(now - last, 0.5)  # A longer gap is the kernel being compiled, once.
            reached = max(reached, share)
            if used >= _TRIAL_SECONDS and reached < _LEAST_TRIAL_SHARE:
                raise _Overrun
        tick(share)

    return counting


def study(
    *,
    name: str,
    title: str,
    summary: str,
    request_model: type[Req],
    result_model: type[Res],
    example: Mapping[str, Any],
    plan: Callable[[Req], Plan],
    run_chunk: Callable[[Req, int, Tick], Json],
    merge: Callable[[Req, Sequence[Json], Findings], Figures],
    table: Callable[[Res], Table],
    working: Working,
    verdict: Callable[[Res], Verdict] | None = None,
    headline: Sequence[str | Headline] | Callable[[Res], Sequence[str | Headline]] = (),
    labels: Mapping[str, str] | None = None,
    next_steps: Callable[[Res], Sequence[NextStep]] = lambda result: (),
    preview: Callable[[Req, Mapping[int, Json]], Json | None] | None = None,
) -> Operation[Req, Res]:
    """The catalogue's entry for a study. `plan` raises every refusal that can be known before the work starts.

    `preview` is that of `Chunked`.
    """

    def evaluate(request: Req, findings: Findings) -> Figures:
        work = plan(request)
        advice = f"A direct call may take {DIRECT_SECONDS:.0f} s. POST the same request to /v1/studies/{name}/jobs."
        too_long = findings.direct and work.seconds > DIRECT_SECONDS
        findings.refuse(too_long, "use_job", "", f"This study would take about {work.seconds:.0f} s. {advice}")
        tick = _on_trial(findings.tick) if findings.direct else findings.tick
        try:
            outcomes = [quietly(request, index, part_of(tick, index, 1, work.chunks)) for index in range(work.chunks)]
            findings.tick = part_of(tick, 1, 0, 1)
            return merge(request, outcomes, findings)
        except _Overrun:
            raise Refusal.at("", "use_job", f"This study is much more work than it looked. {advice}") from None

    def quietly(request: Req, index: int, tick: Tick) -> Json:
        with np.errstate(all="ignore"):
            return run_chunk(request, index, tick)

    def finish(request: Req, outcomes: Sequence[Json], tick: Tick) -> Res:
        findings = Findings(direct=False, tick=tick)
        return conclude(result_model, request, lambda request, findings: merge(request, outcomes, findings), findings)

    return Operation(
        name=name,
        title=title,
        summary=summary,
        group="study",
        request_model=request_model,
        result_model=result_model,
        example=example,
        evaluate=evaluate,
        working=working,
        table=table,
        broadcasts=False,
        seconds=lambda request: plan(request).seconds,
        job=Chunked(lambda request: plan(request).chunks, quietly, finish, preview),
        verdict=verdict,
        headline=headline,
        labels=labels or {},
        next_steps=next_steps,
    )
