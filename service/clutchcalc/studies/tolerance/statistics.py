"""Statistics that are gathered chunk by chunk, in bounded space, and then merged."""

from collections.abc import Sequence

import numpy as np
from scipy.special import betaincinv, ndtri

from clutchcalc.calculations.core.long_runs import Json
from clutchcalc.calculations.core.operation import Figures
from clutchcalc.physics.arrays import Array, Vector
from clutchcalc.studies.core.chunks import pack, unpack

KEPT = 2**14
"""The most samples of one output that a chunk stores."""

PERCENTILES = (1, 5, 25, 50, 75, 95, 99)
MIN_SENSITIVITY_SAMPLES = 32
_NO_SCATTER = 1e-12


def digest(values: Vector) -> Json:
    """What a chunk keeps of one output: exact moments and extremes, and the middle sample of each run of ranks."""
    ordered = np.sort(values[~np.isnan(values)])
    if not len(ordered):
        return {"count": 0}
    edges, mean = _rank_edges(len(ordered)), ordered.mean()
    return {
        "count": len(ordered),
        "moments": pack(np.array([mean, np.square(ordered - mean).sum(), ordered[0], ordered[-1]])),
        "kept": pack(ordered[(edges[:-1] + edges[1:]) // 2]),
    }


def _rank_edges(count: int) -> Array:
    """Runs of one sample while they fit. Otherwise they are shortest in the tails, and under 1/10,000 of the count."""
    if count <= KEPT:
        return np.arange(count + 1)
    # Whole numbers throughout, so that every machine that merges cuts the ranks as the chunk's did.
    steps = np.arange(KEPT + 1, dtype=np.int64)
    return np.unique(count * (steps**2 * (3 * KEPT - 2 * steps) // KEPT) // KEPT**2)


def describe(digests: Sequence[Json], bins: int) -> Figures:
    """The count, moments, percentiles and histogram of all chunks' samples together."""
    digests = [item for item in digests if item["count"]]
    if not digests:
        return {"count": 0}
    counts = np.array([item["count"] for item in digests])
    means, squares, lows, highs = np.array([unpack(item["moments"]) for item in digests]).T
    count, low, high = int(counts.sum()), lows.min(), highs.max()
    mean = np.clip(counts @ means / count, low, high)
    variance = (squares.sum() + counts @ (means - mean) ** 2) / max(count - 1, 1) if high > low else 0.0

    kept = np.concatenate([unpack(item["kept"]) for item in digests])
    weights = np.concatenate([np.diff(_rank_edges(item["count"])) for item in digests])
    order = np.argsort(kept, kind="stable")
    ranks = np.cumsum(weights[order]) - (weights[order] + 1) / 2
    percentiles = np.interp(np.array(PERCENTILES) / 100 * (count - 1), ranks, kept[order])
    edges = np.linspace(low, high, bins + 1 if _scatters(low, high) else 2)
    return {
        "count": count,
        "mean": mean,
        "sd": np.sqrt(variance),
        "min": low,
        "max": high,
        **{f"p{rank:02}": value for rank, value in zip(PERCENTILES, percentiles, strict=True)},
        "histogram": {"edges": edges.tolist(), "counts": np.histogram(kept, edges, weights=weights)[0].tolist()},
    }


def _scatters(low: float, high: float) -> bool:
    return high - low > _NO_SCATTER * max(abs(low), abs(high))


def chance(count: int, samples: int, confidence: float) -> Figures:
    """A share with its two-sided Clopper-Pearson interval.

    >>> round(chance(0, 1000, 0.95)["high"], 5)
    0.00368
    """
    tail = (1 - confidence) / 2
    return {
        "count": count,
        "probability": count / samples,
        "low": float(betaincinv(count, samples - count + 1, tail)) if count else 0.0,
        "high": float(betaincinv(count + 1, samples - count, 1 - tail)) if count < samples else 1.0,
    }


def sobol_indices(runs: Array, fields: Sequence[str], confidence: float) -> list[Figures]:
    """First-order indices by Saltelli's estimator and total ones by Jansen's, the largest total first.

    The rows of `runs` are the output at A, at B, and at A with each field in turn from B. A sample that lacks the
    figure in any row is left out.
    """
    runs = runs[:, ~np.isnan(runs).any(axis=0)]
    if runs.shape[1] < MIN_SENSITIVITY_SAMPLES or not _scatters(runs[:2].min(), runs[:2].max()):
        return []
    runs = (runs - runs[:2].mean()) / np.ptp(runs[:2])
    a, b, mixed = runs[0], runs[1], runs[2:]
    variance = (a**2 + b**2) / 2
    indices: list[Figures] = [{"field": field} for field in fields]
    for name, terms in (("first_order", b * (mixed - a)), ("total", (mixed - a) ** 2 / 2)):
        shares = terms.mean(axis=1) / variance.mean()
        errors = (terms - np.outer(shares, variance)).std(axis=1, ddof=1) / variance.mean() / np.sqrt(len(a))
        for index, share, error in zip(indices, shares, errors, strict=True):
            index |= {name: np.clip(share, 0, 1), f"{name}_margin": ndtri((1 + confidence) / 2) * error}
    return sorted(indices, key=lambda index: -index["total"])
