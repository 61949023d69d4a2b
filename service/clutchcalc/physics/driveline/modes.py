"""The modes of a mesh, with some of its nodes held and some of its gaps open. No mode is left out."""

from dataclasses import dataclass
from functools import lru_cache
from math import inf

import numpy as np
from numpy.typing import NDArray

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.driveline.mesh import GROUND, Mesh
from clutchcalc.physics.elements._vibration import twist_matrix


@dataclass(frozen=True)
class Modes:
    """One column for each mode. The shapes are scaled to a modal inertia of 1."""

    frequencies: Vector
    """rad/s; zero for a piece that turns freely as a whole."""
    shapes: Vector
    """The turn of each node."""
    twists: Vector
    """The twist of each link: the turn of its first node less that of its second."""


def free_modes(mesh: Mesh, held: frozenset[int], open_links: frozenset[int], joined: bool = False) -> Modes:
    """One mode for each node that is not held. The clutch is open, unless its spring has `joined` the two sides."""
    count, springs = len(mesh.inertias), _springs(mesh, open_links, joined)
    moving = np.arange(count + 1)
    moving[[*held, GROUND]] = GROUND
    ends = moving[mesh.ends]
    pieces = _pieces(ends[springs], moving)
    frequencies, shapes = np.zeros(count - len(held)), np.zeros((count, count - len(held)))
    twists, column = np.zeros((len(ends), count - len(held))), 0
    for name in np.unique(pieces[pieces != GROUND]):
        nodes, links = np.flatnonzero(pieces == name), np.flatnonzero(springs & (pieces[ends].max(axis=1) == name))
        piece = _modes_of(nodes, mesh.inertias, ends[links], mesh.stiffness[links])
        columns = slice(column, column := column + len(nodes))
        frequencies[columns], shapes[nodes, columns] = piece.frequencies, piece.shapes
        twists[links, columns] = piece.twists
    twists[~springs] = mesh.twists_of(shapes)[~springs]
    return Modes(frequencies, shapes, twists)


def engaged_modes(mesh: Mesh, open_links: frozenset[int] = frozenset()) -> Modes:
    """The elastic modes, lowest first, of the free piece that holds the clutch, with its two halves turning as one.

    The shapes are left empty.
    """
    (drive_half, driven_half), inertias = mesh.ends[mesh.clutch], mesh.inertias.copy()
    inertias[drive_half] += inertias[driven_half]
    merged = np.append(np.arange(len(inertias)), GROUND)
    merged[driven_half] = drive_half
    ends = merged[mesh.ends]
    springs = _springs(mesh, open_links, joined=False) & (ends[:, 1] != GROUND)
    pieces = _pieces(ends[springs], np.append(np.arange(len(inertias)), GROUND))
    nodes = np.flatnonzero(pieces == pieces[drive_half])
    links = np.flatnonzero(springs & (pieces[ends[:, 0]] == pieces[drive_half]))
    piece = _modes_of(nodes, inertias, ends[links], mesh.stiffness[links])
    twists = np.zeros((len(ends), len(nodes) - 1))
    twists[links] = piece.twists[:, 1:]
    return Modes(piece.frequencies[1:], np.zeros((0, 0)), twists)


def constraint_mode(
    mesh: Mesh, node: int, held: frozenset[int], open_links: frozenset[int], joined: bool = False
) -> Vector:
    """How far each node turns when one held node is slowly turned by a radian. Craig and Bampton, 1968."""
    neighbours: list[list[tuple[int, float]]] = [[] for _ in range(len(mesh.inertias) + 1)]
    springs = _springs(mesh, open_links, joined)
    for (first, second), stiffness in zip(mesh.ends[springs].tolist(), mesh.stiffness[springs].tolist(), strict=True):
        neighbours[first].append((second, stiffness))
        neighbours[second].append((first, stiffness))
    outward = [(node, other, stiffness) for other, stiffness in neighbours[node]]
    for near, far, _ in outward:  # It grows as it is read.
        if far != GROUND and far not in held:
            outward += [(far, other, stiffness) for other, stiffness in neighbours[far] if other != near]
    # What lies beyond a node ties it to the ground like one spring.
    beyond = [inf if other in held else 0.0 for other in range(len(mesh.inertias))] + [inf]
    for near, far, stiffness in reversed(outward):
        beyond[near] += 1 / (1 / stiffness + 1 / beyond[far]) if beyond[far] else 0.0
    shape = np.zeros(len(beyond))
    shape[node] = 1.0
    for near, far, stiffness in outward:
        shape[far] = shape[near] * (stiffness / (stiffness + beyond[far]))
    return shape[:-1]


def _springs(mesh: Mesh, open_links: frozenset[int], joined: bool) -> NDArray[np.bool_]:
    """Which links pass a torque by their twist."""
    springs = mesh.stiffness > 0
    springs[list(open_links)] = False
    springs[mesh.clutch] &= joined
    return springs


def _pieces(ends: NDArray[np.intp], nodes: NDArray[np.intp]) -> NDArray[np.intp]:
    """For each node, the first node of the piece that these springs join it to. Links come in order from the motor."""
    pieces = nodes.tolist()
    for first, second in ends.tolist():
        if first != GROUND and second != GROUND:
            pieces[second] = pieces[first]
    return np.array(pieces)


def _modes_of(nodes: NDArray[np.intp], inertias: Vector, ends: NDArray[np.intp], stiffness: Vector) -> Modes:
    """Of one piece. Its nodes are numbered afresh, so that a piece that comes again in another state is known."""
    own_ends = np.where(ends == GROUND, GROUND, nodes.searchsorted(ends))
    return _piece(inertias[nodes].tobytes(), stiffness.tobytes(), own_ends.tobytes())


@lru_cache(maxsize=128)
def _piece(inertia_bytes: bytes, stiffness_bytes: bytes, end_bytes: bytes) -> Modes:
    """The modes of free nodes that springs join to each other and perhaps to the ground, lowest first."""
    inertias, stiffness = np.frombuffer(inertia_bytes), np.frombuffer(stiffness_bytes)
    matrix = twist_matrix(inertias, stiffness, np.frombuffer(end_bytes, np.intp).reshape(-1, 2))
    (springs, nodes), roots = matrix.shape, np.sqrt(inertias)
    strains, found, swings = np.linalg.svd(matrix, full_matrices=False)
    # A checkpoint may be taken up on another computer, whose library may choose the opposite signs.
    signs = np.copysign(1.0, swings @ np.sqrt(np.arange(2.0, nodes + 2)))
    frequencies, shapes, twists = np.zeros(nodes), np.empty((nodes, nodes)), np.zeros((springs, nodes))
    rigid = nodes - len(found)
    frequencies[rigid:] = found[::-1]
    shapes[:, :rigid] = 1 / np.linalg.norm(roots)
    shapes[:, rigid:] = (swings.T * signs / roots[:, None])[:, ::-1]
    twists[:, rigid:] = (strains * (signs * found) / np.sqrt(stiffness)[:, None])[:, ::-1]
    return Modes(frequencies, shapes, twists)
