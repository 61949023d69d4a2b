"""A machine as a tree of inertias at the clutch's shaft, in which each link names its two nodes.

The nodes are numbered depth first from the motor. The first link is the motor's torque, and comes from the ground. Then
come the clutch and the springs, each with the number of the node that it drives. The last lead to the ground: one for
each load, and then an obstacle's spring.

    motor ─0─ (0) ─1─ (1) ═2═ (2) ─4─ (4) ─5─ load
                               └──3─ (3) ─6─ a branch's load
"""

from dataclasses import dataclass, field
from functools import lru_cache
from math import ceil, inf, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.driveline._mesh_builder import GROUND as GROUND
from clutchcalc.physics.driveline._mesh_builder import Builder, Link
from clutchcalc.physics.driveline.elements import Branch, Coupling, Element, Inertia, Shaft, Stage
from clutchcalc.physics.driveline.machine import Machine, Referral

LONGEST_FRONT = 0.005
"""s. The mesh follows a change of speed that takes this long, or a jam's stop if that is quicker."""
LUMPS_IN_FRONT = 40
FEWEST_LUMPS_IN_FRONT = 16
"""A stop on a shaft is slowed until its wave front covers this many lumps, since a sharper one rings on any mesh.
It is never slowed beyond that shaft's transit time, so the wave still reaches its full height."""
MOST_LUMPS = 128
"""In all shafts together, beyond the few that each one gets."""
FEWEST_LUMPS = 8
"""In a shaft; down to three where a machine has many."""
_SLIGHT = 0.02
"""A shaft with less than this share of its side's inertia needs no more than two lumps, unless it is long."""


class Place(NamedTuple):
    """An index into `Machine.elements`, and a share of that element's length."""

    element: int
    position: float = 1.0
    stiffness: float = inf
    """Of an obstacle there, on the element's own shaft. A jam is rigid."""


class Station(NamedTuple):
    """A place at which the torque is read: that of its links, less `inertia` times the acceleration of a node."""

    link: int
    """The link that drives the node. `Mesh.station_links` has those that are read."""
    node: int
    inertia: float
    position: float


@dataclass(frozen=True, eq=False)
class Mesh:
    """`stiffness`, `damping` and `slack` have an entry for each link, which is zero unless the link is a spring."""

    inertias: Vector
    stiffness: Vector
    damping: Vector
    slack: Vector
    """Half the backlash."""
    clutch: int
    """The clutch's link."""
    jam: int
    """The node that jams, or −1."""
    shortest_stop: float
    """The quickest stop of that node that the mesh can follow, s."""
    stations: Vector
    """One row for each field of `Station`, and one column for each station, element by element."""
    first_stations: Vector
    """The column at which each element's stations begin, and lastly their number. An obstacle counts as an element."""
    ends: NDArray[np.intp] = field(default_factory=lambda: np.zeros((0, 2), np.intp))
    """For each link, the node that drives it and the node that it drives. Either may be the `GROUND`."""
    loads: tuple[int, ...] = ()
    """The link of each of `Machine.loads`."""
    obstacle: int = -1
    """The link of an obstacle's spring, or −1."""
    station_links: tuple[tuple[tuple[int, float], ...], ...] = ()
    """For each station, the links whose torques it adds up, each with its sign."""

    def twists_of(self, turns: Vector) -> Vector:
        """Of each link, from a row of turns for each node."""
        with_ground = np.concatenate([turns, np.zeros_like(turns[:1])])
        return np.asarray(with_ground[self.ends[:, 0]] - with_ground[self.ends[:, 1]])

    def beyond(self, at_nodes: Vector) -> Vector:
        """For each link, the sum of a quantity over all the nodes that it drives, however far on."""
        sums = [*at_nodes.tolist(), 0.0]
        for first, second in reversed(self.ends.tolist()):
            if first != GROUND and second != GROUND:
                sums[first] += sums[second]
        return np.array(sums)[self.ends[:, 1]]


@lru_cache(maxsize=256)
def mesh_of(
    machine: Machine,
    half_inertias: tuple[float, float],
    jam: Place | None = None,
    front: float = LONGEST_FRONT,
    refinement: float = 1.0,
    clutch_stiffness: float = 0.0,
) -> Mesh:
    """The tree, with a node at the jam, and with lumps short enough for a wave front that lasts `front` seconds."""
    sides = [side + half for side, half in zip(side_inertias(machine), half_inertias, strict=True)]
    transit = sum(_transit_time(element) for element in machine.elements)
    lump_time = max(min(front, LONGEST_FRONT) / LUMPS_IN_FRONT, transit / MOST_LUMPS)
    shafts = sum(isinstance(element, Shaft) for element in machine.elements)
    fewest = min(max(MOST_LUMPS // max(3 * shafts, 1), 3), FEWEST_LUMPS)
    tree = Builder(machine.motor.inertia * machine.motor_referral.inertia)

    def add(line: tuple[Element, ...]) -> None:
        for element in line:
            index = tree.begin_element()
            own, stop = machine.referrals[index], jam if jam is not None and jam.element == index else None
            if isinstance(element, Branch):
                with tree.branch(index):
                    add(element.elements)
                _stop(tree, stop, own)
            elif isinstance(element, Shaft):
                slight = element.inertia * own.inertia < _SLIGHT * sides[machine.behind_limiter(index)]
                lumps = max(_transit_time(element) / lump_time, 2 if slight else fewest)
                if stop is not None:
                    lumps = max(lumps, LUMPS_IN_FRONT * min(_transit_time(element) / max(front, 1e-12), 1.0))
                # A sliver of shaft would be a spring of no length.
                split = 1.0 if stop is None else round(stop.position, 6)
                _add_lumps(tree, element, own, lumps * refinement, 0.0, split)
                _stop(tree, stop, own)
                _add_lumps(tree, element, own, lumps * refinement, split, 1.0)
            else:
                _add_lumped(tree, element, machine.inlets[index], own, stop)

    add(machine.drive)
    tree.add_clutch(*half_inertias)
    add(machine.driven)
    tree.finish(sides, clutch_stiffness)
    stiffness, damping, slack = np.array(tree.links, dtype=float).T.copy()
    stations = [Station(reading.node, reading.node, reading.inertia, reading.position) for reading in tree.readings]
    return Mesh(
        inertias=np.array([node.inertia for node in tree.nodes], dtype=float),
        stiffness=stiffness,
        damping=damping,
        slack=slack,
        clutch=tree.clutch,
        jam=tree.jam,
        shortest_stop=tree.nodes[tree.jam].shortest_stop,
        stations=np.array(stations, dtype=float).reshape(-1, len(Station._fields)).T.copy(),
        first_stations=np.array([*tree.first_readings, len(stations)]),
        ends=np.array(tree.ends, dtype=np.intp),
        loads=tuple(range(len(tree.nodes), len(tree.nodes) + len(machine.loads))),
        obstacle=len(tree.links) - 1 if jam is not None and jam.stiffness < inf else -1,
        station_links=tuple(reading.links for reading in tree.readings),
    )


def side_inertias(machine: Machine) -> tuple[float, float]:
    """Of the driving and of the driven side, at the clutch and without its halves, kg·m²."""
    sides = [machine.motor.inertia * machine.motor_referral.inertia, 0.0]
    for index, (element, inlet) in enumerate(zip(machine.elements, machine.inlets, strict=True)):
        if not isinstance(element, Coupling | Branch):
            sides[machine.behind_limiter(index)] += element.inertia * inlet.inertia
    return sides[0], sides[1]


def _transit_time(element: Element) -> float:
    """The time in which a wave runs along it, s: √(J/k)."""
    return sqrt(element.inertia / element.stiffness) if isinstance(element, Shaft) else 0.0


def _stop(tree: Builder, place: Place | None, own: Referral) -> None:
    if place is not None:
        tree.stop_here(place.stiffness * own.inertia)


def _add_lumped(
    tree: Builder, element: Inertia | Coupling | Stage, inlet: Referral, own: Referral, stop: Place | None
) -> None:
    if isinstance(element, Inertia):
        tree.read()
        tree.add_inertia(element.inertia * own.inertia)
        if stop is not None and stop.stiffness < inf:  # It bears the obstacle's whole force.
            tree.read()
        _stop(tree, stop, own)
        tree.read()
        return
    damping = element.damping if isinstance(element, Coupling) else 0.0
    tree.add_inertia(0.0 if isinstance(element, Coupling) else element.inertia * inlet.inertia)
    if element.stiffness < inf:
        tree.add_spring(Link(element.stiffness * own.inertia, damping * own.inertia, element.backlash / 2 / own.speed))
    tree.read()
    _stop(tree, stop, own)


def _add_lumps(tree: Builder, shaft: Shaft, own: Referral, lumps: float, start: float, end: float) -> None:
    """Each lump is a spring with half of its inertia at each end."""
    if end <= start:
        return
    count = ceil(lumps * (end - start) - 1e-9) or 1
    length = (end - start) / count
    half, link = shaft.inertia * own.inertia * length / 2, Link(shaft.stiffness * own.inertia / length)
    shortest_stop = _transit_time(shaft) * min(FEWEST_LUMPS_IN_FRONT * length, 1.0)
    tree.read(start)
    for lump in range(count):
        tree.add_inertia(half, shortest_stop)
        tree.add_spring(link)
        tree.read(start + (lump + 0.5) * length)
        tree.add_inertia(half, shortest_stop)
    tree.read(end)
