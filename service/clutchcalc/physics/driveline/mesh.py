"""A machine as a chain of inertias and springs at the clutch's shaft.

Link `i` enters node `i`, and link `i + 1` leaves it. So link 0 is the motor's torque, the last link is the load's, the
link that enters the driven half is the clutch, and every other link is a spring.

    motor ─0─ (0) ─1─ (1) ═2═ (2) ─3─ (3) ─4─ load
"""

from dataclasses import dataclass
from functools import lru_cache
from math import ceil, inf, sqrt
from typing import NamedTuple

import numpy as np

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.driveline.elements import Coupling, Element, Inertia, Shaft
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
_TOKEN = 1e-4
"""The inertia of a node that has none of its own, as a share of its side's."""


class Place(NamedTuple):
    """An index into `Machine.elements`, and a share of that element's length."""

    element: int
    position: float = 1.0


class Station(NamedTuple):
    """A place at which the torque is read: that of a link, less `inertia` times the acceleration of a node."""

    link: int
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
    """The clutch's link, and the node of its driven half."""
    jam: int
    """The node that jams, or −1."""
    shortest_stop: float
    """The quickest stop of that node that the mesh can follow, s."""
    stations: Vector
    """One row for each field of `Station`, and one column for each station, element by element."""
    first_stations: Vector
    """The column at which each element's stations begin, and lastly their number."""


@lru_cache(maxsize=256)
def mesh_of(
    machine: Machine,
    half_inertias: tuple[float, float],
    jam: Place | None = None,
    front: float = LONGEST_FRONT,
    refinement: float = 1.0,
    clutch_stiffness: float = 0.0,
) -> Mesh:
    """The chain, with a node at the jam, and with lumps short enough for a wave front that lasts `front` seconds."""
    sides = _side_inertias(machine, half_inertias)
    transit = sum(_transit_time(element) for element in machine.elements)
    lump_time = max(min(front, LONGEST_FRONT) / LUMPS_IN_FRONT, transit / MOST_LUMPS)
    shafts = sum(isinstance(element, Shaft) for element in machine.elements)
    fewest = min(max(MOST_LUMPS // max(3 * shafts, 1), 3), FEWEST_LUMPS)
    chain = _Chain(machine.motor.inertia * machine.motor_referral.inertia)
    before = machine.motor_referral
    for index, (element, referral) in enumerate(zip(machine.elements, machine.referrals, strict=True)):
        if index == len(machine.drive):
            chain.add_clutch(*half_inertias)
        chain.first_stations.append(len(chain.stations))
        jam_at = jam.position if jam is not None and jam.element == index else None
        if isinstance(element, Shaft):
            slight = element.inertia * referral.inertia < _SLIGHT * sides[index >= len(machine.drive)]
            lumps = max(_transit_time(element) / lump_time, 2 if slight else fewest)
            if jam_at is not None:
                lumps = max(lumps, LUMPS_IN_FRONT * min(_transit_time(element) / max(front, 1e-12), 1.0))
            chain.add_shaft(element, referral, lumps * refinement, jam_at)
        else:
            chain.add_lumped(element, before, referral, jams=jam_at is not None)
        before = referral
    if not machine.driven:
        chain.add_clutch(*half_inertias)
    return chain.finished(sides, clutch_stiffness)


def _transit_time(element: Element) -> float:
    """The time in which a wave runs along it, s: √(J/k)."""
    return sqrt(element.inertia / element.stiffness) if isinstance(element, Shaft) else 0.0


def _side_inertias(machine: Machine, half_inertias: tuple[float, float]) -> list[float]:
    sides = [machine.motor.inertia * machine.motor_referral.inertia + half_inertias[0], half_inertias[1]]
    inputs = (machine.motor_referral, *machine.referrals)
    for index, element in enumerate(machine.elements):
        if not isinstance(element, Coupling):
            sides[index >= len(machine.drive)] += element.inertia * inputs[index].inertia
    return sides


class _Link(NamedTuple):
    stiffness: float = 0.0
    damping: float = 0.0
    slack: float = 0.0

    def in_series(self, other: "_Link") -> "_Link":
        """One spring for two with no mass between them. Its damper loses as much as theirs do in a slow swing."""
        stiffness = 1 / (1 / self.stiffness + 1 / other.stiffness)
        damping = sum(link.damping * (stiffness / link.stiffness) ** 2 for link in (self, other))
        return _Link(stiffness, damping, self.slack + other.slack)


class _Chain:
    """A mesh under construction, from the motor on."""

    def __init__(self, motor_inertia: float) -> None:
        self.inertias, self.links = [motor_inertia], [_Link()]
        self.stations: list[Station] = []
        self.first_stations: list[int] = []
        self.clutch = self.jam = -1
        self.beyond_jam = 0
        """The first station that lies beyond the point at which the jam acts."""
        self.shortest_stops = [0.0]
        """For each node, the quickest stop that the shafts next to it can follow."""

    @property
    def node(self) -> int:
        return len(self.inertias) - 1

    def add_clutch(self, drive_half: float, driven_half: float) -> None:
        self.inertias[-1] += drive_half
        self._add_node(_Link(), driven_half)
        self.clutch = self.node

    def add_lumped(self, element: Element, before: Referral, after: Referral, *, jams: bool) -> None:
        if isinstance(element, Inertia):
            self._read()
            self.inertias[-1] += element.inertia * after.inertia
            if jams:
                self._jam_here()
            self._read()
            return
        assert not isinstance(element, Shaft)
        damping = element.damping if isinstance(element, Coupling) else 0.0
        self.inertias[-1] += 0.0 if isinstance(element, Coupling) else element.inertia * before.inertia
        if element.stiffness < inf:
            link = _Link(element.stiffness * after.inertia, damping * after.inertia, element.backlash / 2 / after.speed)
            if self.inertias[-1] == 0 and self.links[-1].stiffness and self.jam != self.node:
                self.links[-1] = self.links[-1].in_series(link)
            else:
                self._add_node(link, 0.0)
        self._read()
        if jams:
            self._jam_here()

    def add_shaft(self, shaft: Shaft, referral: Referral, lumps: float, jam_at: float | None) -> None:
        if jam_at is None:
            self._add_lumps(shaft, referral, lumps, 0.0, 1.0)
            return
        jam_at = round(jam_at, 6)  # A sliver of shaft would be a spring of no length.
        self._add_lumps(shaft, referral, lumps, 0.0, jam_at)
        self._jam_here()
        self._add_lumps(shaft, referral, lumps, jam_at, 1.0)

    def _add_lumps(self, shaft: Shaft, referral: Referral, lumps: float, start: float, end: float) -> None:
        """Each lump is a spring with half of its inertia at each end."""
        if end <= start:
            return
        count = ceil(lumps * (end - start) - 1e-9) or 1
        length = (end - start) / count
        half, link = shaft.inertia * referral.inertia * length / 2, _Link(shaft.stiffness * referral.inertia / length)
        time = _transit_time(shaft) * min(FEWEST_LUMPS_IN_FRONT * length, 1.0)
        self._read(start)
        self.shortest_stops[-1] = max(self.shortest_stops[-1], time)
        for lump in range(count):
            self.inertias[-1] += half
            self._add_node(link, half, time)
            self.stations.append(Station(self.node, self.node, 0.0, start + (lump + 0.5) * length))
        self._read(end)

    def _add_node(self, link: _Link, inertia: float, shortest_stop: float = 0.0) -> None:
        self.links.append(link)
        self.inertias.append(inertia)
        self.shortest_stops.append(shortest_stop)

    def _read(self, position: float = 0.0) -> None:
        self.stations.append(Station(self.node, self.node, self.inertias[-1], position))

    def _jam_here(self) -> None:
        self.jam, self.beyond_jam = self.node, len(self.stations)

    def finished(self, sides: list[float], clutch_stiffness: float) -> Mesh:
        # The jam's own torque acts within its node, so what lies beyond is read from the link that leaves.
        for index in range(self.beyond_jam, len(self.stations)):
            _, node, inertia, position = self.stations[index]
            if node == self.jam:
                self.stations[index] = Station(node + 1, node, inertia - self.inertias[node], position)
        for node in range(len(self.links)):
            if self.inertias[node] == 0:
                # Behind a damper it is given enough to keep that damper from setting the solver's step.
                least = _TOKEN * (sides[node >= self.clutch] or sum(sides))
                damped = sum(link.damping**2 / link.stiffness for link in self.links[node : node + 2] if link.damping)
                fewest = least / 100 if node in (self.clutch - 1, self.clutch) else least
                self.inertias[node] = min(max(fewest, damped), 100 * least)
        self.links[self.clutch] = _Link(clutch_stiffness)
        stiffness, damping, slack = np.array([*self.links, _Link()], dtype=float).T.copy()
        return Mesh(
            inertias=np.array(self.inertias, dtype=float),
            stiffness=stiffness,
            damping=damping,
            slack=slack,
            clutch=self.clutch,
            jam=self.jam,
            shortest_stop=self.shortest_stops[self.jam],
            stations=np.array(self.stations, dtype=float).reshape(-1, len(Station._fields)).T.copy(),
            first_stations=np.array([*self.first_stations, len(self.stations)]),
        )
