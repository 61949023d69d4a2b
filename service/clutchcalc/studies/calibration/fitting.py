"""Bounded least squares, and what the readings can and cannot say of each parameter."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import fdtrc

from clutchcalc.physics.arrays import Array, Vector

Model = Callable[[Array], Array]
"""From rows of parameters to rows of predictions, one for each group of readings. NaN where it has none."""

MAX_STEPS = 100


@dataclass(frozen=True)
class Problem:
    """Groups of readings as their means and counts. `step` is the relative step for derivatives."""

    model: Model
    means: Vector
    counts: Vector
    start: Vector
    low: Vector
    high: Vector
    scale: Vector
    step: float

    def residuals(self, values: Vector) -> Array:
        return np.sqrt(self.counts) * (self.model(values[None])[0] - self.means)

    def jacobian(self, values: Vector) -> Array:
        """By central differences, or by one side where the other is out of bounds or infeasible."""
        steps = self._steps(values)
        ahead, behind = np.minimum(values + steps, self.high), np.maximum(values - steps, self.low)
        here, *others = self.model(np.vstack([values, ahead, behind]))
        columns = []
        for index, value in enumerate(values):
            (x1, y1), (x0, y0) = (
                (x[index, index], y) if np.isfinite(y).all() else (value, here)
                for x, y in ((ahead, others[index]), (behind, others[len(values) + index]))
            )
            above_rounding = np.abs(y1 - y0) > 1e-14 * np.abs(here)
            columns.append(np.where(above_rounding, (y1 - y0) / (x1 - x0), 0.0))
        return np.sqrt(self.counts)[:, None] * np.transpose(columns)

    def at_edge(self, values: Vector) -> Array:
        """Which parameters are within a step of a bound, or of where the model gives nothing."""
        nearby = np.vstack([values + self._steps(values), values - self._steps(values)])
        outside = ((nearby < self.low) | (nearby > self.high)).any(axis=1) | np.isnan(self.model(nearby)).any(axis=1)
        return outside.reshape(2, -1).any(axis=0)

    def _steps(self, values: Vector) -> Array:
        return np.diag(self.step * np.maximum(np.abs(values), self.scale))


def solve(problem: Problem) -> tuple[Vector, bool]:
    """The least-squares parameters, and whether the search converged."""
    from scipy.optimize import least_squares

    # In these units every parameter starts at 1 and the readings' size is 1, so that the tolerances are relative.
    size = np.linalg.norm(np.sqrt(problem.counts) * problem.means) or 1.0

    def natural(scaled: Vector) -> Array:
        return np.clip(problem.start + (scaled - 1) * problem.scale, problem.low, problem.high)

    found = least_squares(
        lambda scaled: problem.residuals(natural(scaled)) / size,
        np.ones_like(problem.start),
        lambda scaled: problem.jacobian(natural(scaled)) * problem.scale / size,
        bounds=[1 + (end - problem.start) / problem.scale for end in (problem.low, problem.high)],
        ftol=1e-10,
        xtol=problem.step**2,
        gtol=1e-14,
        max_nfev=MAX_STEPS,
    )
    return natural(found.x), bool(found.success)


@dataclass(frozen=True)
class Precision:
    """What the Jacobian says of each parameter."""

    rank: int
    has_effect: Array
    determined: Array
    error_factor: Vector
    """The standard error for each unit of the readings' standard deviation."""
    inflation: Vector
    """How many times wider the interval is than if this were the only parameter."""
    correlation: Array


def precision_of(jacobian: Array, noise: float) -> Precision:
    """From the singular values of the Jacobian with unit columns. Those below `noise` count as zero."""
    norms = np.linalg.norm(jacobian, axis=0)
    has_effect = norms > 0
    norms = np.where(has_effect, norms, 1.0)
    padded = np.vstack([jacobian / norms, np.zeros((len(norms), len(norms)))])
    _, singular, directions = np.linalg.svd(padded, full_matrices=False)
    seen = singular > noise
    determined = np.linalg.norm(directions[~seen], axis=0) < np.sqrt(noise)
    inflation = np.linalg.norm(directions[seen] / singular[seen, None], axis=0)
    spread = directions / np.maximum(singular, noise)[:, None]
    spread /= np.linalg.norm(spread, axis=0)
    correlation = np.clip(spread.T @ spread, -1, 1)
    return Precision(int(seen.sum()), has_effect, determined, inflation / norms, inflation, correlation)


def lack_of_fit(total_squares: float, pure_squares: float, readings: int, settings: int, rank: int) -> float | None:
    """The F test's p-value: the model's misses at each setting, against the scatter of repeats there."""
    if not rank < settings < readings or pure_squares <= 0:
        return None
    ratio = max(total_squares - pure_squares, 0.0) / (settings - rank) / (pure_squares / (readings - settings))
    return float(fdtrc(settings - rank, readings - settings, ratio))
