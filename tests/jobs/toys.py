"""Operations for testing the queue. They can hold still, crash or refuse on demand, and note who did which part."""

import hashlib
import os
import time
from pathlib import Path

from clutchcalc.calculations.core.long_runs import Chunked, Slice, Sliced
from clutchcalc.calculations.core.models import Provenance, Request, Result
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.refusal import Refusal

PROVENANCE = Provenance(method="toy", status="ours", sources=[], validation="none")
BAD_PREVIEW = -1


class ToyRequest(Request):
    parts: int = 3
    seed: int = 0
    padding: int = 0
    diary: str | None = None
    """A file that gains the line `seed part pid` when a part begins."""
    hold_at: list[int] = []  # noqa: RUF012
    """These parts keep the CPU busy until the file `<diary>.go<part>` exists."""
    crash_at: int | None = None
    refuse_at: int | None = None
    break_at: int | None = None


class ToyResult(Result):
    inputs: ToyRequest
    digests: list[str]
    padding: str


def digests(seed, parts):
    return [hashlib.sha256(f"{seed} {part}".encode()).hexdigest()[:8] for part in range(parts)]


def check(request):
    if request.parts < 1:
        raise Refusal.at("parts", "no_parts", "Give at least one part.")
    return request.parts


def do_part(request, part, tick):
    if request.diary:
        with Path(request.diary).open("a") as diary:
            diary.write(f"{request.seed} {part} {os.getpid()}\n")
    while part in request.hold_at and not Path(f"{request.diary}.go{part}").exists():
        tick(0.5)
        until = time.monotonic() + 0.02
        while time.monotonic() < until:
            hashlib.sha256(bytes(100_000))
    if part == request.crash_at:
        os._exit(9)
    if part == request.refuse_at:
        raise Refusal.at("seed", "unlucky_seed", "Use another seed.")
    if part == request.break_at:
        raise ZeroDivisionError("a secret of the implementation")
    return {"digest": digests(request.seed, part + 1)[part]}


def advance(request, checkpoint, tick):
    done = checkpoint["digests"] if checkpoint else []
    outcome = do_part(request, len(done), lambda share: tick((len(done) + share) / request.parts))
    done = [*done, outcome["digest"]]
    return Slice({"digests": done}, len(done) / request.parts, len(done) == request.parts)


def finish(request, checkpoint):
    padding = "x" * request.padding
    return ToyResult(inputs=request, warnings=[], checks=[], provenance=PROVENANCE, padding=padding, **checkpoint)


def evaluate(request, findings):
    done = [do_part(request, part, findings.tick)["digest"] for part in range(check(request))]
    return {"digests": done, "padding": "x" * request.padding, "provenance": PROVENANCE}


def merge(request, outcomes, tick):
    tick(0.5)
    return finish(request, {"digests": [outcome["digest"] for outcome in outcomes]})


def preview(request, outcomes):
    assert request.seed != BAD_PREVIEW
    return {"digests": [outcome["digest"] for outcome in outcomes.values()]}


def toy(name, group, job):
    return Operation(
        name=name,
        title=name,
        summary=name,
        group=group,
        request_model=ToyRequest,
        result_model=ToyResult,
        example={},
        evaluate=evaluate,
        broadcasts=False,
        table=lambda result: {"digest": result.digests},
        job=job,
    )


SLICED = toy("toy-sliced", "dynamics", Sliced(check, advance, finish))
CHUNKED = toy("toy-chunked", "study", Chunked(check, do_part, merge, preview))
TOYS = {operation.name: operation for operation in (SLICED, CHUNKED)}
