"""Curves in a result: columns of equal length, which one request gets and a study skips."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from clutchcalc.calculations.core.findings import ArrayFindings, Findings
from clutchcalc.calculations.core.operation import Table
from clutchcalc.physics.arrays import Vector

POINTS = 101


def sampled(findings: Findings, columns: Callable[[Vector], Mapping[str, Vector]]) -> dict[str, list[float]] | None:
    """The columns at even steps from 0 to 1, or None in a study."""
    if isinstance(findings, ArrayFindings):
        return None
    return {name: column.tolist() for name, column in columns(np.linspace(0.0, 1.0, POINTS)).items()}


def curve_table(result: Any) -> Table:
    """The table of a result that has a `curve`."""
    return dict(result.curve)
