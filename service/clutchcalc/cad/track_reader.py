"""A track's `polyline` from a DXF of one period, drawn with x along the ball circle and y towards the spring."""

import re
from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE
from collections import defaultdict
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from clutchcalc.calculations.core.parsing import validate
from clutchcalc.calculations.core.refusal import Fault, Refusal
from clutchcalc.calculations.parts.tracks import MAX_POINTS, Polyline

if TYPE_CHECKING:
    from clutchcalc.cad.dxf_curves import Curve

Points = NDArray[np.float64]
MOST_BYTES = 4 * 2**20
JOIN_MM = 0.005
"""Ends that are closer than this are one point."""
_FINEST_TURN_DEG, _COARSEST_TURN_DEG = 0.15, 2.0
_LONGEST_MM, _TALLEST_MM, _SHORTEST_MM = 2e4, 5000, 0.5
_MOST_COMPARISONS = 2e7
_MOST_CHOICES = 12
_BINARY = b"AutoCAD Binary DXF"
_DWG = re.compile(rb"AC10\d\d\x00")


def is_dxf(data: bytes) -> bool:
    """Whether a file begins as a DXF does, or as a DWG, which `read_dxf_track` refuses with the fix."""
    return data.startswith(_BINARY) or bool(_DWG.match(data)) or _starts_a_section(_as_text(data[:8192]))


def _as_text(data: bytes) -> bytes:
    """A text DXF as CAD programs write it, whatever an editor has made of its encoding and its lines' ends."""
    if data.startswith((BOM_UTF16_LE, BOM_UTF16_BE)):
        data = data.decode("utf-16", "replace").encode()
    return b"\n".join(line.strip() for line in data.removeprefix(BOM_UTF8).strip().splitlines()) + b"\n"


def _starts_a_section(head: bytes) -> bool:
    lines = head.splitlines()
    tags = [tag for tag in zip(lines[::2], lines[1::2], strict=False) if tag[0] != b"999"]
    return tags[:1] == [(b"0", b"SECTION")]


def read_dxf_track(
    data: bytes, mm_per_unit: float | None = None, layer: str | None = None, scale: float | None = None
) -> Polyline:
    """The track in order of position. `mm_per_unit` overrides the file's own unit. Raises `Refusal`.

    `scale` is the view's, such as 2 for 2:1. Faults point at the options `length_unit`, `layer` and `scale`.
    """
    from clutchcalc.cad.dxf_curves import _contents  # ezdxf takes a while to load.

    if _DWG.match(data):
        raise _unreadable("This is a DWG file. Save the drawing as DXF.")
    if len(data) > MOST_BYTES:
        detail = f"The DXF is larger than {MOST_BYTES // 2**20} MB. Export the track alone."
        raise Refusal.at("", "table_too_large", detail)
    binary = data.startswith(_BINARY)
    curves, stated, dimensioned, noted = _contents(data if binary else _as_text(data), binary=binary)
    if not curves:
        raise _unreadable("The DXF has no visible lines, arcs, polylines or splines in its model space.")
    if (factor := mm_per_unit or stated) is None:
        raise _ask("length_unit", "The DXF does not state its unit. Set length_unit.", ["mm", "in", "cm", "m"])
    if scale is None and (scales := (dimensioned or noted) - {1.0}):
        choices = [f"{item:.4g}:1" if item > 1 else f"1:{1 / item:.4g}" for item in sorted(scales)]
        detail = (
            f"The DXF's {'dimensions show' if dimensioned else 'text speaks of'} a scale of {', '.join(choices[:4])}. "
            "Set scale to that of the track's view, or to 1:1 if it is drawn at its true size."
        )
        raise _ask("scale", detail, [*choices[:4], "1:1"])
    points = _thinned(_track_among(curves, factor / (scale or 1), layer))
    width, height = np.ptp(points, axis=0)
    if (
        not _SHORTEST_MM <= width <= _LONGEST_MM
        or height > _TALLEST_MM
        or (not mm_per_unit and factor >= 1000 and width > 1000)
    ):
        detail = (
            f"In this unit the track would be {width:.4g} mm long and its seat {height:.3g} mm deep. Set length_unit "
            "to the unit that it is drawn in."
        )
        raise _ask("length_unit", detail, ["mm", "in", "cm", "m"])
    if (np.abs(points).max(axis=0) > (_LONGEST_MM, _TALLEST_MM)).any():
        points = points - points[0]
    return validate(Polyline, {"points": [{"position_mm": x, "height_mm": y} for x, y in points.round(9).tolist()]})


def _unreadable(detail: str) -> Refusal:
    return Refusal.at("", "unreadable_table", detail)


def _ask(option: str, detail: str, choices: list[str]) -> Refusal:
    return Refusal("ambiguous_table", detail, [Fault(f"/{option}", detail, tuple(choices[:_MOST_CHOICES]))])


def _track_among(curves: list["Curve"], factor: float, wanted: str | None) -> Points:
    """All curves as one track, or else the only layer that holds a track which no other layer carries on."""
    layers: dict[str, list[Points]] = defaultdict(list)
    for curve in curves:
        layers[curve.layer].append(factor * curve.points)
    names = sorted(layers)
    shown = ", ".join(repr(name[:40]) for name in names[:_MOST_CHOICES])
    if wanted is not None:
        chosen = [piece for name in names if name.casefold() == wanted.casefold() for piece in layers[name]]
        if not chosen:
            raise _ask("layer", f"No visible curve is on that layer. The layers with curves are {shown}.", names)
        return _track(chosen)
    try:
        return _track([piece for name in names for piece in layers[name]])
    except Refusal:
        if len(names) == 1:
            raise
    tracks = {name: track for name in names if (track := _track_or_none(layers[name])) is not None}
    if len(tracks) == 1:
        ((name, track),) = tracks.items()
        others = np.array([piece[[0, -1], :2] for other in names if other != name for piece in layers[other]])
        nearest = min(np.hypot(*(others.reshape(-1, 2) - end).T).min() for end in track[[0, -1]])
        if nearest > 0.02 * np.ptp(track[:, 0]):
            return track
    detail = f"The DXF holds more than one track's outline. Set layer to the one with the track: {shown}."
    raise _ask("layer", detail, [*tracks, *(name for name in names if name not in tracks)])


def _track_or_none(pieces: list[Points]) -> Points | None:
    try:
        return _track(pieces)
    except Refusal:
        return None


def _track(pieces: list[Points]) -> Points:
    """One chain from left to right, with no overhang."""
    pieces = _in_plane(pieces)
    try:
        return _outline(pieces)
    except Refusal:
        return _outline(_cut_at_ends(pieces))


def _outline(pieces: list[Points]) -> Points:
    points, closed = _chained(pieces)
    if closed:
        points = _top_of(points)
    if points[0, 0] > points[-1, 0]:
        points = points[::-1]
    if np.ptp(points[:, 1]) <= JOIN_MM:
        raise _unreadable("The DXF's outline is flat, and has no seat. Draw the track with y towards the spring.")
    reached = np.maximum.accumulate(points[:, 0])
    if (overhang := reached - points[:, 0] > JOIN_MM).any():
        raise _unreadable(
            f"The outline doubles back at {_place(points[overhang.argmax()])}. Draw one period, unrolled along x and "
            "with no overhang."
        )
    return np.column_stack([reached, points[:, 1]])


def _in_plane(pieces: list[Points]) -> list[Points]:
    """The curves in the plane that they are drawn in: xy, xz or yz."""
    everything = np.concatenate(pieces)
    if not (np.abs(everything) < 1e12).all():
        raise _unreadable("The DXF has a coordinate that is not a usable number. Export it again.")
    x, y, z = np.ptp(everything, axis=0)
    if min(x, y, z) > JOIN_MM:
        raise _unreadable("The DXF's curves do not lie in one plane. Export the unrolled track as a flat sketch.")
    if z <= JOIN_MM or y <= JOIN_MM:
        return [piece[:, [0, 1 if z <= JOIN_MM else 2]] for piece in pieces]
    # Programs differ in which of y and z is up. A period is longer than its seat is deep.
    return [piece[:, [1, 2] if y >= z else [2, 1]] for piece in pieces]


def _cut_at_ends(pieces: list[Points]) -> list[Points]:
    """Each curve cut wherever another one ends on it, so that curves which overlap become curves drawn twice."""
    ends = np.unique(np.concatenate([piece[[0, -1]] for piece in pieces]), axis=0)
    if len(ends) * sum(map(len, pieces)) > _MOST_COMPARISONS:
        return pieces
    parts = []
    for piece in pieces:
        steps, cuts = np.diff(piece, axis=0), []
        near = ((ends > piece.min(axis=0) - JOIN_MM) & (ends < piece.max(axis=0) + JOIN_MM)).all(axis=1)
        for end in ends[near & (np.abs(ends[:, None] - piece[[0, -1]]).max(axis=2).min(axis=1) > JOIN_MM)]:
            shares = np.clip(((end - piece[:-1]) * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), 1e-30), 0, 1)
            gaps = np.hypot(*(piece[:-1] + shares[:, None] * steps - end).T)
            if gaps[step := int(gaps.argmin())] <= JOIN_MM:
                cuts.append((step, shares[step], *end))
        start, first = 1, piece[0]
        for step, _, *end in sorted(cuts):
            parts.append(np.vstack([first, piece[start : step + 1], end]))
            start, first = step + 1, np.array(end)
        parts.append(np.vstack([first, piece[start:]]))
    return parts


def _place(point: Points) -> str:
    return f"x = {point[0]:.6g} mm, y = {point[1]:.6g} mm"


def _chained(pieces: list[Points]) -> tuple[Points, bool]:
    """The pieces joined end to end, whatever their order and direction, and whether they close on themselves."""
    ends = np.array([piece[[0, -1]] for piece in pieces]).reshape(-1, 2)
    nodes = _joints(ends).reshape(-1, 2)
    leaving: dict[int, list[tuple[int, Points]]] = defaultdict(list)
    for (first, last), piece in zip(nodes.tolist(), pieces, strict=True):
        tiny = first == last and np.ptp(piece, axis=0).max() <= 10 * JOIN_MM
        if not tiny and not any(node == last and _alike(piece, other) for node, other in leaving[first]):
            leaving[first].append((last, piece))
            leaving[last].append((first, piece[::-1]))
        if max(len(leaving[first]), len(leaving[last])) > 2:
            fork = piece[0] if len(leaving[first]) > 2 else piece[-1]
            raise _unreadable(f"More than two curves meet at {_place(fork)}. Leave only the track's outline.")
    leaving = {node: ways for node, ways in leaving.items() if ways}
    if not leaving:
        raise _ask("length_unit", "The DXF's curves are too small to be a track. Check length_unit.", ["mm", "in", "m"])
    loose = sorted(
        (node for node, ways in leaving.items() if len(ways) == 1), key=lambda node: leaving[node][0][1][0, 0]
    )
    node, chain = loose[0] if loose else next(iter(leaving)), list[Points]()
    while leaving[node]:
        following, piece = leaving[node].pop()
        leaving[following] = [way for way in leaving[following] if way[0] != node or not _alike(way[1], piece[::-1])]
        chain.append(piece[1:] if chain else piece)
        node = following
    points = np.concatenate(chain)
    if any(leaving.values()):
        raise _unreadable(
            f"The outline ends at {_place(points[-1])}, and other curves are not joined to it. Close the gap to within "
            f"{JOIN_MM} mm, or delete what is not the track."
        )
    return points, not loose


def _joints(ends: Points) -> NDArray[np.intp]:
    """A number for each end, which those that meet share. Ends that coincide are paired before those that are near."""
    places, numbers = np.unique(np.round(ends / 1e-6), axis=0, return_inverse=True)
    distinct = np.unique(np.sort(numbers.reshape(-1, 2)), axis=0)
    counts = np.bincount(distinct[distinct[:, 0] != distinct[:, 1]].ravel(), minlength=len(places))
    groups = np.arange(len(places))
    loose = np.flatnonzero(counts <= 1)
    if len(loose) > 1:
        distances, nearest = KDTree(1e-6 * places[loose]).query(1e-6 * places[loose], k=2)
        near = distances[:, 1] <= JOIN_MM
        links = coo_matrix((np.ones(near.sum()), (loose[near], loose[nearest[near, 1]])), shape=(len(places),) * 2)
        _, groups = connected_components(links, directed=False)
    return np.asarray(groups[numbers.ravel()])


def _alike(piece: Points, other: Points) -> bool:
    """Whether two curves between the same ends are one curve drawn twice."""
    return bool(np.abs(_middle(piece) - _middle(other)).max() <= JOIN_MM)


def _middle(piece: Points) -> Points:
    along = np.append(0, np.cumsum(np.hypot(*np.diff(piece, axis=0).T)))
    return np.array([np.interp(along[-1] / 2, along, values) for values in piece.T])


def _top_of(loop: Points) -> Points:
    """The track of a closed section, which has upright ends and a flat underside."""
    (left, bottom), (right, _) = loop.min(axis=0), loop.max(axis=0)
    loop = loop[:-1]
    under = loop[:, 1] <= bottom + JOIN_MM
    loop = np.roll(loop, -int(under.argmax()), axis=0)
    over = np.flatnonzero(loop[:, 1] > bottom + JOIN_MM)
    top = loop[over]
    if not len(over) or over[-1] - over[0] >= len(over) or abs(top[0, 0] - top[-1, 0]) < right - left - JOIN_MM:
        raise _unreadable(
            "The outline is closed, and its track cannot be told. Leave only the face that the balls run on."
        )
    while len(top) > 2 and abs(top[1, 0] - top[0, 0]) <= JOIN_MM and top[1, 1] > top[0, 1]:
        top = top[1:]
    while len(top) > 2 and abs(top[-2, 0] - top[-1, 0]) <= JOIN_MM and top[-2, 1] > top[-1, 1]:
        top = top[:-1]
    return top


def _thinned(points: Points) -> Points:
    """The corners, and as many points of each curve as a polyline may hold, at even steps of its direction."""
    points = points[np.append(True, np.hypot(*np.diff(points, axis=0).T) > 1e-9)]
    steps = np.diff(points, axis=0)
    turns = np.abs(np.diff(np.degrees(np.arctan2(steps[:, 1], steps[:, 0]))))
    kept, step = turns > 1e-7, _FINEST_TURN_DEG
    while kept.sum() + 2 > MAX_POINTS and step <= _COARSEST_TURN_DEG:
        # Both ends of a straight stay, or the chord that replaced it would tilt.
        lengths = np.hypot(*steps.T)
        beside_straight = np.maximum(lengths[1:] / lengths[:-1], lengths[:-1] / lengths[1:]) > 20
        kept = (np.diff(np.cumsum(turns) // step, prepend=0) > 0) | (beside_straight & (turns > 1e-7))
        step *= 1.2
    if kept.sum() + 2 > MAX_POINTS:
        detail = f"The track needs more than {MAX_POINTS} points. Export one period only, with fewer corners."
        raise Refusal.at("", "table_too_large", detail)
    return np.concatenate([points[:1], points[1:-1][kept], points[-1:]])
