"""Counting the samples that fail, in each of the ways that they can."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from clutchcalc.calculations.core.units import UNITS
from clutchcalc.physics.arrays import Vector
from clutchcalc.studies.core.base import unit_at
from clutchcalc.studies.core.points import Mask, Points
from clutchcalc.studies.tolerance.models import ToleranceLimit

SIDES = ("below", "above", "unknown", "outside")


class Tally:
    """How many samples have each finding and leave each limit, under keys such as `warning sharp_edge`."""

    def __init__(self, limits: Sequence[ToleranceLimit]) -> None:
        self._limits = limits
        self.counts: Counter[str] = Counter()
        self.messages: dict[str, str] = {}

    def add(self, points: Points) -> None:
        found: dict[str, Mask] = {}
        for mark in sorted(points.marks, key=lambda mark: int(mark.where.argmax())):
            key = f"{mark.kind} {mark.code}"
            found[key] = found.get(key, False) | mark.where
            if key not in self.messages:
                self.messages[key] = mark.message(int(mark.where.argmax()))
        found["self_locking"] = points.having(code="self_locking")
        stuck = found["self_locking"] | points.having(code="spring_goes_solid")
        found["any_failure"] = stuck | ~points.feasible | points.having(kind="failed_check")
        for index, limit in enumerate(self._limits):
            sides = _sides(limit, points.outputs[limit.output], stuck)
            found |= {f"limit {index} {side}": where for side, where in zip(SIDES, sides, strict=True)}
            found["any_failure"] |= sides[-1]
        self.counts.update({key: int(np.count_nonzero(where)) for key, where in found.items()})


def _sides(limit: ToleranceLimit, values: Vector, stuck: Mask) -> tuple[Mask, Mask, Mask, Mask]:
    """Which samples are on each of the `SIDES`. A clutch that is `stuck` cannot release, so it passes any torque."""
    below = values < (-np.inf if limit.low is None else limit.low)
    above = values > (np.inf if limit.high is None else limit.high)
    if limit.high is not None and unit_at(limit.output) is UNITS["nm"]:
        below, above = below & ~stuck, above | stuck
    unknown = (stuck | np.isnan(values)) & ~below & ~above
    return below, above, unknown, below | above | unknown
