"""The modes of each state of a drive line, laid out for the kernel.

The two sides have modes of their own, each with the machine's damping ratio. With the clutch engaged, the slowest modes
of the whole machine swing across it, and the sides' damping hardly reaches those. They are topped up to the same ratio,
but only while the machine turns freely. Against a jam the slowest mode is the motor winding the line up, and a damper
tuned to that would put a false torque on every shaft from the first instant.
"""

from functools import lru_cache

import numpy as np

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.driveline.mesh import Mesh
from clutchcalc.physics.driveline.modes import Modes, constraint_mode, engaged_modes, free_modes
from clutchcalc.physics.dynamics import line_state
from clutchcalc.physics.dynamics.lanes import LANES, PACK, packed
from clutchcalc.physics.dynamics.line_state import CLUTCH_HELD, FIRST_END, JAM_HELD, TOP_UPS, Basis
from clutchcalc.physics.dynamics.records import layout

_CONSTANTS = layout(line_state.ModeConstants)
_TOPPED_UP_RANGE = 10
"""Modes up to this multiple of the lowest frequency are topped up, if they lack a tenth of their damping or more."""


def packs_of(mesh: Mesh) -> int:
    """How many packs its modes fill."""
    return -(-len(mesh.inertias) // LANES)


def end_nodes(mesh: Mesh) -> list[int]:
    """The motor's node, and each one that carries a load."""
    return sorted({0, *mesh.ends[list(mesh.loads), 0].tolist()})


def gap_links(mesh: Mesh) -> list[int]:
    return np.flatnonzero(mesh.slack).tolist() + [mesh.obstacle] * (mesh.obstacle >= 0)


@lru_cache(maxsize=64)
def basis_of(mesh: Mesh, damping_ratio: float, key: int) -> Basis:
    """A jam's node is moved by a mode of its own, which comes last. The lanes that are left over never move."""
    count, width = len(mesh.inertias), LANES * packs_of(mesh)
    ends, gaps, joined = end_nodes(mesh), gap_links(mesh), bool(key >> CLUTCH_HELD & 1)
    bits = {JAM_HELD: mesh.jam} | dict(enumerate(ends, FIRST_END))
    held = frozenset(node for bit, node in bits.items() if key >> bit & 1)
    open_links = frozenset(link for bit, link in enumerate(gaps, FIRST_END + len(ends)) if key >> bit & 1)
    turns_freely = not held and (mesh.obstacle < 0 or mesh.obstacle in open_links)
    modes = free_modes(mesh, held, open_links, joined)

    fixed, turns, twists, top_ups = (
        np.zeros((rows, width)) for rows in (_CONSTANTS.itemsize // PACK.itemsize, count, len(mesh.ends), TOP_UPS)
    )
    square, damping, compliance, movable, jam_inertia = fixed[:5]
    used = slice(len(modes.frequencies))
    turns[:, used], twists[:, used], movable[used] = modes.shapes, modes.twists, 1
    square[used], damping[used] = modes.frequencies**2, 2 * damping_ratio * modes.frequencies
    if joined and not turns_freely and damping_ratio > 0:
        _spare_wind_up(damping[used], mesh, modes, free_modes(mesh, held, open_links), damping_ratio)
    np.divide(1, square, out=compliance, where=square > 0)
    if key >> JAM_HELD & 1:
        shape = constraint_mode(mesh, mesh.jam, held, open_links, joined)
        turns[:, count - 1], twists[:, count - 1] = shape, mesh.twists_of(shape)
        jam_inertia[used], jam_inertia[count - 1] = -(mesh.inertias * shape) @ modes.shapes, 1
    fixed[5:] = turns[0], twists[mesh.clutch], turns[mesh.ends[mesh.clutch, 0]], twists[mesh.loads[0]]
    top_up_step = 0.0
    if damping_ratio > 0 and turns_freely and not mesh.stiffness[mesh.clutch]:
        engaged = engaged_modes(mesh, open_links)
        top_up_step = _top_up(top_ups[:, used], mesh, modes, engaged, damping_ratio, compliance[used])
    mobility = float(modes.twists[mesh.clutch] @ modes.twists[mesh.clutch])
    shapes = turns.view(PACK), twists.view(PACK), top_ups.view(PACK)
    return Basis(packed(fixed, _CONSTANTS), *shapes, mobility, top_up_step, bool(damping_ratio > 0))


def _spare_wind_up(damping: Vector, mesh: Mesh, whole: Modes, sides: Modes, ratio: float) -> None:
    """Give the slowest mode across a clutch that is a spring only the damping that the sides' own modes give it."""
    across = np.flatnonzero((whole.twists[mesh.clutch] != 0) & (whole.frequencies > 0))
    if len(across):
        mode = across[np.argmin(whole.frequencies[across])]
        overlaps = (mesh.inertias * whole.shapes[:, mode]) @ sides.shapes
        damping[mode] = min(damping[mode], 2 * ratio * overlaps**2 @ sides.frequencies)


def _top_up(rows: Vector, mesh: Mesh, sides: Modes, engaged: Modes, ratio: float, compliance: Vector) -> float:
    """Fill the rows that are needed, and give the longest step that they allow, or zero if none is.

    Each row p gives the force −p·(p·q′). It reads one engaged mode's speed from the springs' rates of twist.
    """
    lowest, step = engaged.frequencies[:TOP_UPS], 0.0
    overlaps = (engaged.twists[:, :TOP_UPS].T * mesh.stiffness) @ sides.twists
    lacking = 2 * ratio * (lowest - (overlaps * compliance) ** 2 @ sides.frequencies)
    for mode, frequency in enumerate(lowest):
        if lacking[mode] > 0.2 * ratio * frequency and frequency <= _TOPPED_UP_RANGE * lowest[0]:
            rows[mode], step = np.sqrt(lacking[mode]) * overlaps[mode] / frequency**2, float(0.3 / frequency)
    return step
