"""The free vibration of inertias that are joined by springs."""

import numpy as np
from numpy.typing import NDArray

from clutchcalc.physics.arrays import Vector


def twist_matrix(inertias: Vector, stiffnesses: Vector, ends: NDArray[np.intp] | None = None) -> Vector:
    """B = √k·Δ/√J, where Δ takes each spring's twist, so that BᵀB is the mass-normalised stiffness matrix.

    Its singular values are the angular frequencies. Unlike the eigenvalues of BᵀB, they hold no rigid mode to drop,
    and a soft coupling among stiff shafts keeps its digits.

    `ends` has each spring's two inertias, with −1 for the ground. Without it they form a chain. Leading axes of the
    inertias and stiffnesses are kept.
    """
    nodes = np.arange(inertias.shape[-1])
    first, second = (nodes[:-1], nodes[1:]) if ends is None else ends.T
    difference = (first[:, None] == nodes).astype(float) - (second[:, None] == nodes)
    return np.asarray(np.sqrt(stiffnesses)[..., :, None] * difference / np.sqrt(inertias)[..., None, :])
