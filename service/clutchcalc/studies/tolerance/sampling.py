"""Scrambled Sobol samples of the varied fields. A sample depends on the seed and its own index alone."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from clutchcalc.calculations.core.fields import NumericField
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.physics.arrays import Vector
from clutchcalc.studies.tolerance.models import ToleranceInput

_BITS = 30


@dataclass(frozen=True)
class Scatter:
    """One field's distribution between two ends: uniform, or normal if it has a `(mean, sd)`."""

    path: str
    low: float
    high: float
    whole: bool
    normal: tuple[float, float] | None = None

    def quantile(self, share: Vector) -> Vector:
        """The value that this share of the samples lies below."""
        low, high = (self.low - 0.5, self.high + 0.5) if self.whole else (self.low, self.high)
        if self.normal is None:
            values = low + share * (high - low)
        else:
            mean, sd = self.normal
            first, last = (ndtr((low - mean) / sd), ndtr((high - mean) / sd)) if sd else (0.5, 0.5)
            values = mean + sd * ndtri(first + share * (last - first))
        return np.clip(np.rint(values) if self.whole else values, self.low, self.high)

    @property
    def likely_range(self) -> tuple[float, float]:
        low, high = self.quantile(np.array([0.001, 0.999])).tolist()
        return low, high


def scatter_of(item: ToleranceInput, field: NumericField, at: str) -> Scatter:
    """The distribution, which is refused if it leaves the field's bounds. `at` is the item's path in the request."""
    given = item.uniform or item.normal
    assert given is not None
    at += ".uniform" if item.uniform else ".normal"
    least, most = field.number.low, field.number.high
    for name, value in given.model_dump(exclude={"sd"}, exclude_none=True).items():
        if not least <= value <= most:
            detail = f"{item.field} runs from {least:g} to {most:g}. Use a value in that range."
            raise Refusal.at(f"{at}.{name}", "invalid_request", detail)
        if field.whole and name != "mean" and value != round(value):
            raise Refusal.at(f"{at}.{name}", "invalid_request", f"{item.field} is a count. Use a whole number.")
    low, high = least if given.low is None else given.low, most if given.high is None else given.high
    if low > high:
        raise Refusal.at(f"{at}.low", "invalid_request", "The low end is above the high one. Swap them.")
    if item.normal is None:
        return Scatter(item.field, low, high, field.whole)
    if not low <= item.normal.mean <= high:
        raise Refusal.at(f"{at}.mean", "invalid_request", f"Use a mean between the cuts, {low:g} and {high:g}.")
    return Scatter(item.field, low, high, field.whole, (item.normal.mean, item.normal.sd))


class Sampler:
    """Two independent sets of samples, A and B, from one Sobol sequence with two dimensions for each field."""

    def __init__(self, scatters: Sequence[Scatter], seed: int) -> None:
        from scipy.stats import qmc

        self._scatters = scatters
        self._engine = qmc.Sobol(2 * len(scatters), bits=_BITS, rng=seed)

    def draw(self, rows: range, from_b: Sequence[int] = ()) -> dict[str, Vector]:
        """These samples of A, with the fields at the positions `from_b` taken from B."""
        if self._engine.num_generated > rows.start:
            self._engine.reset()
        if self._engine.num_generated == 0 and rows.start == 0:
            # SciPy warns if the first draw is no power of two. One point is, and the sequence is the same.
            shares = np.concatenate([self._engine.random(1), self._engine.random(len(rows) - 1)])
        else:
            if skip := rows.start - self._engine.num_generated:
                self._engine.fast_forward(skip)
            shares = self._engine.random(len(rows))
        shares += 0.5**_BITS / 2  # The middle of each cell, so that no share is exactly 0.
        count = len(self._scatters)
        return {
            scatter.path: scatter.quantile(shares[:, index + count * (index in from_b)])
            for index, scatter in enumerate(self._scatters)
        }
