"""A result's verdict and headline, which its job shows so that a list of jobs needs no result to be read."""

import json

from pydantic_core import from_json

from clutchcalc.calculations.core.models import HeadlineFigure, Record, Verdict

OPENING_BYTES = 2**15
"""Both stand first in a result's JSON, and well within this much of it."""


class _Summary(Record):
    verdict: Verdict | None = None
    headline: list[HeadlineFigure] | None = None


def summary_of(result: bytes) -> str | None:
    """Both as JSON, from the opening of a result's JSON. None for a result of release 0.1, which has neither."""
    try:
        opening = from_json(result[:OPENING_BYTES].decode(errors="ignore"), allow_partial=True)
        found = _Summary.model_validate(opening).model_dump(exclude_none=True)
    except ValueError:
        return None
    return json.dumps(found) if found else None
