"""A mesh under construction, depth first from the motor.

Parts with no spring between them share a node. To read the torque between two such parts, a node keeps all that was put
on it in order. What lies beyond a place is then one stretch of that list: from the place to the end of its branch.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple

GROUND = -1
_TOKEN, _TOKEN_HALF = 1e-4, 1e-6
"""The inertia of a node that has none of its own, and of such a half of the clutch, as a share of its side's."""


class Link(NamedTuple):
    stiffness: float = 0.0
    damping: float = 0.0
    slack: float = 0.0

    def in_series(self, other: "Link") -> "Link":
        """One spring for two with no mass between them. Its damper loses as much as theirs do in a slow swing."""
        stiffness = 1 / (1 / self.stiffness + 1 / other.stiffness)
        damping = sum(link.damping * (stiffness / link.stiffness) ** 2 for link in (self, other))
        return Link(stiffness, damping, self.slack + other.slack)


@dataclass
class _Part:
    """Something on a node: an inertia, a link that leaves it, or the jam."""

    inertia: float = 0.0
    link: int | None = None
    jams: bool = False


@dataclass
class _Node:
    inertia: float = 0.0
    parts: list[_Part] = field(default_factory=list)
    forks: bool = False
    shortest_stop: float = 0.0
    """The quickest stop that the shafts next to it can follow."""


@dataclass
class _Reading:
    """`first` and `last` bound the parts of its node that lie beyond it. The rest is as in `mesh.Station`."""

    node: int
    position: float
    first: int
    last: int | None = None
    inertia: float = 0.0
    links: tuple[tuple[int, float], ...] = ()


class Builder:
    def __init__(self, motor_inertia: float) -> None:
        self.nodes, self.links, self.ends = [_Node()], [Link()], [(GROUND, 0)]
        self.readings: list[_Reading] = []
        self.first_readings: list[int] = []
        self.clutch = self.jam = -1
        self._at = 0
        self._grounded: list[tuple[float, int, _Part, Link]] = []
        """The links to the ground, which are numbered last: each one's rank among them, node, part and spring."""
        self.add_inertia(motor_inertia)

    def begin_element(self) -> int:
        """Gives its index."""
        self.first_readings.append(len(self.readings))
        return len(self.first_readings) - 1

    def add_inertia(self, inertia: float, shortest_stop: float = 0.0) -> None:
        node = self.nodes[self._at]
        if inertia:
            node.inertia, node.shortest_stop = node.inertia + inertia, max(node.shortest_stop, shortest_stop)
            node.parts.append(_Part(inertia))

    def add_spring(self, link: Link) -> None:
        node = self.nodes[self._at]
        if self.links[self._at].stiffness and link.stiffness and not (node.parts or node.forks):
            self.links[self._at] = self.links[self._at].in_series(link)
            return
        node.parts.append(_Part(link=len(self.links)))
        self.ends.append((self._at, len(self.nodes)))
        self._at = len(self.nodes)
        self.links.append(link)
        self.nodes.append(_Node())

    def add_clutch(self, drive_half: float, driven_half: float) -> None:
        self.add_inertia(drive_half)
        self.clutch = len(self.links)
        self.add_spring(Link())
        self.add_inertia(driven_half)

    def read(self, position: float = 0.0) -> None:
        self.readings.append(_Reading(self._at, position, len(self.nodes[self._at].parts)))

    def stop_here(self, stiffness: float) -> None:
        """Put an obstacle of this stiffness here, or the jam if it is infinite."""
        if stiffness < inf:
            self._ground(inf, Link(stiffness))
        else:
            self.jam = self._at
            self.nodes[self._at].parts.append(_Part(jams=True))

    @contextmanager
    def branch(self, index: int) -> Iterator[None]:
        """What is added within it forms a branch, which ends in its load. Its first reading is its whole torque."""
        fork, first = self._at, len(self.readings)
        self.nodes[fork].forks = True
        self.read()
        yield
        self._ground(index, Link())
        for reading in self.readings[first:]:
            if reading.last is None:
                reading.last = len(self.nodes[reading.node].parts)
        self._at = fork

    def finish(self, side_inertias: list[float], clutch_stiffness: float) -> None:
        """End the main line in its load, and settle all that needs the whole tree."""
        self._ground(-1, Link())
        for _, at, part, link in sorted(self._grounded, key=lambda entry: entry[0]):
            part.link = len(self.links)
            self.links.append(link)
            self.ends.append((at, GROUND))
        for reading in self.readings:
            self._settle(reading)
        if self.links[-1].stiffness:
            self.begin_element()
            self.readings.append(_Reading(self.ends[-1][0], 0.0, 0, links=((len(self.links) - 1, 1.0),)))
        for number, node in enumerate(self.nodes):
            if node.inertia == 0:
                node.inertia = self._token(number, side_inertias[number >= self.clutch] or sum(side_inertias))
        self.links[self.clutch] = Link(clutch_stiffness)

    def _ground(self, rank: float, link: Link) -> None:
        self.nodes[self._at].parts.append(part := _Part())
        self._grounded.append((rank, self._at, part, link))

    def _settle(self, reading: _Reading) -> None:
        """A jam's own torque is not known, so a reading in its node is taken from the side that it is not on."""
        parts = self.nodes[reading.node].parts
        others = parts[: reading.first] + (parts[reading.last :] if reading.last is not None else [])
        if any(part.jams for part in others):
            beyond = parts[reading.first : reading.last]
            reading.inertia = -sum(part.inertia for part in beyond)
            reading.links = tuple((part.link, 1.0) for part in beyond if part.link is not None)
        else:
            reading.inertia = sum(part.inertia for part in others)
            reading.links = ((reading.node, 1.0), *((part.link, -1.0) for part in others if part.link is not None))

    def _token(self, node: int, side: float) -> float:
        """Beside a damper, a node is given enough to keep that damper from setting the solver's step."""
        beside = [link for link, ends in zip(self.links, self.ends, strict=True) if link.damping and node in ends]
        least = side * (_TOKEN_HALF if node in self.ends[self.clutch] else _TOKEN)
        return min(max(least, sum(link.damping**2 / link.stiffness for link in beside)), 100 * _TOKEN * side)
