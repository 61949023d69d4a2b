"""The modes of a mesh, with some of its nodes held and some of its gaps open. No mode is left out."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.driveline.mesh import Mesh


@dataclass(frozen=True)
class Modes:
    """One column for each mode. The shapes are scaled to a modal inertia of 1."""

    frequencies: Vector
    """rad/s; zero for a piece that turns freely as a whole."""
    shapes: Vector
    """The turn of each node."""
    twists: Vector
    """The twist of each link: the turn of the node before it less that of the node after it."""


def free_modes(mesh: Mesh, held: frozenset[int], open_links: frozenset[int], joined: bool = False) -> Modes:
    """One mode for each node that is not held. The clutch is open, unless its spring has `joined` the two sides."""
    count = len(mesh.inertias)
    frequencies, shapes = np.zeros(count - len(held)), np.zeros((count, count - len(held)))
    twists = np.zeros((count + 1, count - len(held)))
    cuts, column = open_links | {0, 0 if joined else mesh.clutch, count}, 0
    for first, last in pairwise(sorted(cuts | held | {node + 1 for node in held})):
        if first not in held:
            links = slice(first + (first in cuts), last + (last not in cuts))
            piece = _piece(mesh.inertias[first:last].tobytes(), mesh.stiffness[links].tobytes(), first not in cuts)
            columns = slice(column, column := column + last - first)
            frequencies[columns], shapes[first:last, columns] = piece.frequencies, piece.shapes
            twists[links, columns] = piece.twists
    for link in cuts - {0, count}:
        twists[link] = shapes[link - 1] - shapes[link]
    return Modes(frequencies, shapes, twists)


def engaged_modes(mesh: Mesh, open_links: frozenset[int] = frozenset()) -> Modes:
    """The elastic modes, lowest first, of the free piece that holds the clutch, with its two halves turning as one.

    The shapes are left empty.
    """
    count, clutch = len(mesh.inertias), mesh.clutch
    cuts = open_links | {0, count}
    first, last = max(cut for cut in cuts if cut < clutch), min(cut for cut in cuts if cut > clutch)
    inertias = mesh.inertias[first:last].tolist()
    inertias[clutch - 1 - first] += inertias.pop(clutch - first)
    links = [link for link in range(first + 1, last) if link != clutch]
    piece = _piece(np.array(inertias).tobytes(), mesh.stiffness[links].tobytes(), False)
    elastic = piece.frequencies > 0
    twists = np.zeros((count + 1, np.count_nonzero(elastic)))
    twists[links] = piece.twists[:, elastic]
    return Modes(piece.frequencies[elastic], np.zeros((0, 0)), twists)


def constraint_mode(
    mesh: Mesh, node: int, held: frozenset[int], open_links: frozenset[int], joined: bool = False
) -> Vector:
    """How far each node turns when one held node is slowly turned by a radian. Craig and Bampton, 1968."""
    count, shape = len(mesh.inertias), np.zeros(len(mesh.inertias))
    cuts = open_links | {0, 0 if joined else mesh.clutch, count}
    first, last = max(cut for cut in cuts if cut <= node), min(cut for cut in cuts if cut > node)
    compliance = np.cumsum([0.0, *1 / mesh.stiffness[first + 1 : last]])
    ends = sorted(other for other in held if first <= other < last)
    shape[first:last] = np.interp(compliance, compliance[np.subtract(ends, first)], [end == node for end in ends])
    return shape


@lru_cache(maxsize=128)
def _piece(inertia_bytes: bytes, stiffness_bytes: bytes, starts_held: bool) -> Modes:
    """The modes of free nodes in a row, lowest first. A spring at either end may tie them to a held node.

    The singular values of √k·Δ/√J, where Δ takes each spring's twist, are the frequencies. Unlike eigenvalues, they
    keep the digits of a soft coupling among stiff shafts.
    """
    roots, stiffness_roots = np.sqrt(np.frombuffer(inertia_bytes)), np.sqrt(np.frombuffer(stiffness_bytes))
    nodes, springs = len(roots), len(stiffness_roots)
    difference = np.eye(springs, nodes, -int(starts_held)) - np.eye(springs, nodes, 1 - int(starts_held))
    strains, found, swings = np.linalg.svd(stiffness_roots[:, None] * difference / roots, full_matrices=False)
    # A checkpoint may be taken up on another computer, whose library may choose the opposite signs.
    signs = np.copysign(1.0, swings @ np.sqrt(np.arange(2.0, nodes + 2)))
    frequencies, shapes, twists = np.zeros(nodes), np.empty((nodes, nodes)), np.zeros((springs, nodes))
    rigid = nodes - len(found)
    frequencies[rigid:] = found[::-1]
    shapes[:, :rigid] = 1 / np.linalg.norm(roots)
    shapes[:, rigid:] = (swings.T * signs / roots[:, None])[:, ::-1]
    twists[:, rigid:] = (strains * (signs * found) / stiffness_roots[:, None])[:, ::-1]
    return Modes(frequencies, shapes, twists)
