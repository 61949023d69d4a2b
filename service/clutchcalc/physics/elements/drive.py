"""The drive around a clutch: the torque of a start, and the torsional modes of a chain of inertias."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from clutchcalc.physics.arrays import Array, Vector
from clutchcalc.physics.elements._vibration import twist_matrix

_CHAINS_AT_ONCE = 1024


def start_up_torque(starting_torque: Array, load_torque: Array, inertia_ratio: Array) -> Array:
    """Torque between a drive and its load as they speed up together, N·m: (K·T_start + T_load) / (1 + K).

    K is the load's inertia over the drive's. From Tsubaki's selection guide.

    >>> start_up_torque(24.0, 4.0, 1.0)
    14.0
    """
    return (inertia_ratio * starting_torque + load_torque) / (1 + inertia_ratio)


@dataclass(frozen=True)
class Modes:
    """One row for each mode, lowest first."""

    amplitudes: Vector
    """The swing of each inertia, scaled so that the largest is 1 in size and the first is not negative."""
    strain_shares: Vector
    """Each shaft's share of the mode's strain energy."""


def natural_frequencies(inertias: Sequence[Array], stiffnesses: Sequence[Array]) -> list[Array]:
    """The natural frequencies of a chain with free ends, Hz, lowest first. Its rigid rotation is left out.

    Any inertia or stiffness may be an array, and each frequency then has that shape.
    """
    chains = np.stack(np.broadcast_arrays(*inertias, *stiffnesses), axis=-1)
    rows, count = chains.reshape(-1, chains.shape[-1]), len(inertias)
    speeds = [
        np.linalg.svd(twist_matrix(batch[:, :count], batch[:, count:]), compute_uv=False)
        for batch in np.split(rows, range(_CHAINS_AT_ONCE, len(rows), _CHAINS_AT_ONCE))
    ]
    return [mode.reshape(chains.shape[:-1])[()] / (2 * np.pi) for mode in np.concatenate(speeds).T[::-1]]


def mode_shapes(inertias: Sequence[float], stiffnesses: Sequence[float]) -> Modes:
    """The modes of one chain, in the order of `natural_frequencies`."""
    twists, _, swings = np.linalg.svd(twist_matrix(np.array(inertias), np.array(stiffnesses)), full_matrices=False)
    amplitudes = swings[::-1] / np.sqrt(inertias)
    scale = np.copysign(np.abs(amplitudes).max(axis=1), amplitudes[:, 0])
    return Modes(amplitudes / scale[:, None], twists.T[::-1] ** 2)
