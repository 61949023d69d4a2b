"""What every layout of a cage-type torque limiter has: its brief, and the sizes of its hub, cage, flange and springs.

From left to right on the hub stand a nut, the flange on its bearing, the cage with the balls, the thrust ring, the
springs and the adjusting nut. The springs' force closes through the two nuts. z is zero at the centre of a seated ball,
and grows towards the springs. Each layout is a module of its own.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile
from math import pi, sin
from typing import ClassVar, Literal, NamedTuple

from clutchcalc.physics.assembly import fit, strength
from clutchcalc.physics.assembly.parts import Part
from clutchcalc.physics.assembly.seats import Seats
from clutchcalc.physics.assembly.springs import Discs, Springs
from clutchcalc.physics.assembly.standards import MM, Bolt, Key, ShrinkDisc, Sleeve
from clutchcalc.physics.assembly.strength import Annulus, Loads

RESERVE = 1.25
"""The parts are sized for this many times the loads at the given setting, so that the nut can be tightened."""
DISHING = 0.05 * MM
"""How far the springs' force may dish the flange, the ring or the plate."""
BUSH_SETBACK = 0.5 * MM
"""The bush stops short of the thrust bearing, so that the springs do not press on it."""
RING_CLEARANCE = 0.1 * MM
"""Between the hub and the bores of the ring and the plate, on the diameter."""
USUAL_PITCH_ERROR = 0.02 * MM
_NEEDLE_SPEED = 70 * pi / 30
"""The speed in rad/s times the mean diameter in m that greased needles bear: 70,000 rpm·mm (our rule)."""


@dataclass(frozen=True)
class Brief:
    """What the assembly is built around."""

    ball_diameter: float
    ball_angles: tuple[float, ...]
    seats: Seats
    lift: float
    """The most that the balls lift."""
    springs: Springs
    preload: float
    key: Key
    shaft_yield: float
    loads: Loads
    hub: Literal["keyed", "clamping"] = "keyed"
    adaptor: bool = False
    """Whether the flange carries an adaptor for a flexible coupling."""
    pull_offset: float = 0.0
    """From the flange's mounting face to the line of a chain or a belt."""
    hardness_hrc: float = 60.0
    pitch_error: float = USUAL_PITCH_ERROR

    @property
    def ball_circle(self) -> float:
        return 2 * self.seats.radius

    @cached_property
    def ball_gaps(self) -> list[float]:
        """The angles between neighbouring balls."""
        angles = sorted(self.ball_angles)
        return [after - before for before, after in zip(angles, [*angles[1:], angles[0] + 2 * pi], strict=True)]

    @property
    def web(self) -> float:
        """The least steel between two of the cage's holes."""
        return self.ball_circle * sin(min(self.ball_gaps) / 2) - fit.hole_diameter(self.ball_diameter)

    def ball_force(self, loads: Loads) -> float:
        """One ball's even share of the force along the ball circle."""
        return loads.torque / self.seats.radius / len(self.ball_angles)

    def bush_force(self, loads: Loads) -> float:
        """The pull on the flange, and what the most loaded ball bears beyond its share."""
        return loads.radial_force + (loads.load_sharing - 1) * self.ball_force(loads)

    def with_key(self, key: Key) -> "Brief":
        return replace(self, key=key)

    @cached_property
    def most_preload(self) -> float:
        """The tightest setting for which the hub is threaded."""
        return max(self.preload, self.springs.most_deflection - self.lift)

    def free_plate_start(self, side: "SpringSide") -> float:
        """z of the spring plate's face towards the springs, when those are just free of play."""
        ring = self.ball_diameter / 2 + side.latch_length + side.ring.web
        return ring + self.springs.free_length - side.plate.pocket_depth

    def sleeves(self) -> list[Sleeve]:
        """The sizes of the hub's ends that fit between the bore and both the seats and the springs."""
        return self._sleeves

    @cached_property
    def _sleeves(self) -> list[Sleeve]:
        return list(takewhile(lambda size: self._clears_seats(size) and self._fits(size), fit.sleeves_around(self.key)))

    def _clears_seats(self, sleeve: Sleeve) -> bool:
        return self.ball_circle >= fit.least_ball_circle(sleeve, self.ball_diameter, self.seats.radial_width) - 1e-9

    def _fits(self, sleeve: Sleeve) -> bool:
        springs = self.springs
        if isinstance(springs, Discs):
            return sleeve.diameter <= fit.disc_guide(float(springs.stack.inner_diameter)) + 1e-9
        if springs.count == 1:
            return springs.inner_diameter >= fit.least_coil_bore(sleeve) - 1e-9
        circle = fit.least_spring_circle(sleeve, springs.outer_diameter, springs.count)
        return circle <= fit.MOST_SPRING_CIRCLE * self.ball_circle + 1e-9


@dataclass(frozen=True)
class Cage:
    diameter: float
    hole_diameter: float
    start: float
    end: float
    gap: float
    """Between the cage and the flange, and at least as much between the cage and the ring."""


@dataclass(frozen=True)
class Flange:
    diameter: float
    bore: float
    back: float
    """z of the face to which a sprocket or a coupling is bolted, and on which the thrust bearing runs."""
    face: float
    """z of the face towards the cage, without the band that carries some kinds of seat."""
    spigot_bore: float
    spigot_diameter: float
    spigot_length: float
    bolt: Bolt
    bolt_count: int
    bolt_circle: float
    annulus: Annulus
    seats: Seats
    recess: float = 0.0
    """How far the spigot's bore goes on into the flange, to house a bearing."""

    @property
    def thinnest(self) -> float:
        """The thickness that is left under the seats."""
        return min(self.face, self.seats.floor) - self.back - self.recess


@dataclass(frozen=True)
class Plate:
    """The thrust ring or the spring plate. Its pockets, if any, add to its `web`."""

    annulus: Annulus
    web: float
    pocket_depth: float = 0.0

    @property
    def thickness(self) -> float:
        return self.web + self.pocket_depth


@dataclass(frozen=True)
class SpringSide:
    """The hub beyond the cage, and what stands on it."""

    thread: Sleeve
    guide_diameter: float
    ring: Plate
    plate: Plate
    spring_circle: float = 0.0
    """Zero for springs that go round the hub."""
    pocket_diameter: float = 0.0
    inner_edge_first: bool = False
    """Whether the first disc bears on the ring with its inner edge."""
    latch_length: float = 0.0
    """From the balls to the `ring`, where a latch stands between them."""

    @property
    def tongue_setback(self) -> float:
        """From the ring's face to its tongue, which so stays out of the round end of a milled groove."""
        return self.thread.groove_width / 2

    @property
    def tongue_length(self) -> float:
        """Of the ring's tongue."""
        recessed = self.pocket_diameter and not self.spring_circle
        return (self.ring.web if recessed else self.ring.thickness) - self.tongue_setback


@dataclass(frozen=True)
class Hub:
    start: float
    journal_start: float
    """z at which the bearing nut's thread ends."""
    guide_end: float
    thread_start: float
    end: float
    key_count: int
    key_start: float
    key_length: float
    clamp: ShrinkDisc | None = None

    @property
    def thread_end(self) -> float:
        """z at which the adjusting nut's thread ends, and the clamp's seat begins."""
        return self.end - (self.clamp.width + MM if self.clamp else 0.0)


class Demand(NamedTuple):
    """A load in SI and its upper limit. The `name` ends in the unit in which it is shown."""

    name: str
    value: float
    limit: float
    description: str


class Switch(NamedTuple):
    """The rim that a limit switch senses: its diameter, the z of its left edge, and how far it moves in a trip."""

    diameter: float
    z: float
    stroke: float


@dataclass(frozen=True)
class Layout:
    """By default the flange runs on a bush and a needle thrust bearing."""

    brief: Brief
    journal: Sleeve
    cage: Cage
    flange: Flange
    side: SpringSide
    hub: Hub
    lacks: ClassVar[tuple[str, ...]] = ()
    """How the names start of those sizes in a parameter file that this layout does not have."""
    lubricant: ClassVar[str] = "Lithium grease of NLGI grade 2 with EP additives"

    @property
    def outer_diameter(self) -> float:
        side, springs = self.side, self.brief.springs
        discs = float(springs.stack.outer_diameter) if isinstance(springs, Discs) else 0.0
        clamp = self.hub.clamp.diameter if self.hub.clamp else 0.0
        return max(self.flange.diameter, side.ring.annulus.outer_diameter, side.thread.nut_diameter, discs, clamp)

    @property
    def length(self) -> float:
        return self.hub.end - self.hub.start

    @property
    def bush_start(self) -> float:
        return self.flange.back + BUSH_SETBACK

    def plate_start(self, preload: float) -> float:
        """z of the spring plate's face towards the springs."""
        return self.brief.free_plate_start(self.side) - preload

    def parts(self, lift: float = 0.0, slip: float = 0.0) -> list[Part]:
        """The parts, with the balls lifted by `lift` once the hub has slipped ahead of the flange by `slip`, rad."""
        raise NotImplementedError

    def steps(self) -> list[str]:
        """How the parts go together, up to the adjusting nut. A part's name in braces stands for its number."""
        raise NotImplementedError

    @property
    def plates(self) -> list[tuple[Annulus, float]]:
        """Each ring that the springs' force bends, with its thickness."""
        ring, plate = self.side.ring, self.side.plate
        return [(self.flange.annulus, self.flange.thinnest), (ring.annulus, ring.web), (plate.annulus, plate.web)]

    @property
    def tongue_length(self) -> float:
        """Of the tongue that turns the thrust ring."""
        return self.side.tongue_length

    @property
    def max_speed(self) -> float:
        """The fastest that the flange's bearing may slip, rad/s."""
        return _NEEDLE_SPEED / (2 * self.journal.bearing_radius)

    @property
    def switch(self) -> Switch:
        face = self.brief.ball_diameter / 2 - self.brief.seats.groove_depth
        return Switch(self.side.ring.annulus.outer_diameter, face, self.brief.lift)

    def drag(self, spring_force: float, trip_torque: float, friction: float) -> float:
        """The most that the bearings and the ring's tongue add to a trip torque, N·m."""
        loads, side = self.brief.loads, self.side
        sideways = strength.tongue_force(loads, self.brief.seats.radius, side.guide_diameter, side.thread)
        return self._bearing_drag(spring_force) + friction * sideways / loads.spring_force * trip_torque

    def _bearing_drag(self, spring_force: float) -> float:
        needles = strength.NEEDLE_FRICTION * spring_force * self.journal.bearing_radius
        return needles + strength.BUSH_FRICTION * self.brief.loads.radial_force * self.journal.diameter / 2

    def cage_demand(self, loads: Loads) -> Demand:
        brief, cage = self.brief, self.cage
        force, taper = loads.load_sharing * brief.ball_force(loads), 2 * sin(min(brief.ball_gaps) / 2)
        return Demand(
            "cage_web_stress_mpa",
            strength.web_stress(force, brief.web, cage.hole_diameter, cage.end - cage.start, taper),
            strength.STRESS_LIMIT,
            "Bending and shear in the cage's narrowest web under the most loaded ball, against the steel's yield "
            "strength over 1.5 (our rule).",
        )

    def demands(self, loads: Loads) -> Iterator[Demand]:
        """The checks of what is this layout's own."""
        yield self.cage_demand(loads)
        yield Demand(
            "thrust_bearing_load_n",
            loads.spring_force,
            self.journal.bearing_rating / strength.BEARING_SAFETY,
            "The springs' greatest force, against half of a low estimate of the needle bearing's static rating "
            "(our rule).",
        )
        yield Demand(
            "bush_pressure_mpa",
            self.brief.bush_force(loads) / (self.journal.diameter * (self.flange.face - self.bush_start)),
            strength.BUSH_PRESSURE_LIMIT,
            "The radial load and the balls' uneven load on the flange's bush, against 20 MPa (our rule).",
        )


def parts_of(layout: Layout, lift: float = 0.0, slip: float = 0.0) -> list[Part]:
    return layout.parts(lift, slip)
