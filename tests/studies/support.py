"""Shorthand for tests of studies."""

import json

from clutchcalc.calculations.core.findings import no_tick
from clutchcalc.operations import find
from tests.support import example


def base(name, /, **changes):
    """A study's `base` from a calculation's example."""
    return {find(name).key: example(name, **changes)}


def as_job(name, request):
    """The number of chunks and the result, with the chunks run backwards and stored as the queue stores them."""
    operation = find(name)
    parsed = operation.parse(request)
    count = operation.job.plan(parsed)
    stored = [json.dumps(operation.job.run_chunk(parsed, i, no_tick), allow_nan=False) for i in reversed(range(count))]
    return count, operation.job.merge(parsed, [json.loads(text) for text in reversed(stored)], no_tick)


def columns(result):
    return {column.name: column.values for column in result.columns}


def pointer(refusal):
    return refusal.faults[0].pointer
