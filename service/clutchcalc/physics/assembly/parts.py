"""The parts of a laid-out clutch. This one description gives the masses, the drawings and the solids."""

from dataclasses import dataclass, replace
from math import pi
from typing import Literal, NamedTuple

from clutchcalc.physics.assembly.seats import Seats
from clutchcalc.physics.assembly.shapes import Body, Helix, Place, Point, Turned, ring
from clutchcalc.physics.materials import STEEL_DENSITY

BRONZE_DENSITY = 8800.0  # kg/m³
GROOVE_ANGLE = pi
"""The grooves for the tabs and the tongues lie opposite the first key."""
KEY_ANGLES = (0.0, 2 * pi / 3)


class Thread(NamedTuple):
    """A thread on a part's outside or in its bore. z = `start` is the end that it is cut from."""

    designation: str
    diameter: float
    root_diameter: float
    start: float
    end: float


class Control(NamedTuple):
    """A geometric tolerance, against the part's datum, of the surface through a point (radius, z)."""

    kind: Literal["runout", "parallelism"]
    at: Point
    tolerance: float


@dataclass(frozen=True)
class Making:
    """What a part's drawing says beyond its shape. The notes give their sizes in millimetres."""

    notes: tuple[str, ...] = ()
    fits: tuple[tuple[float, str], ...] = ()
    """Each a diameter and its fit by ISO 286. The first, or else the first thread, is the `bore` that is the datum."""
    close_lengths: tuple[tuple[float, float, float], ...] = ()
    """Each from z, to z, and its tolerance either way."""
    threads: tuple[Thread, ...] = ()
    datum: Literal["bore", "left face"] = "bore"
    controls: tuple[Control, ...] = ()


@dataclass(frozen=True)
class Part:
    name: str
    body: Body
    places: tuple[Place, ...] = (Place(),)
    half: Literal["hub", "flange"] = "hub"
    """What it turns with."""
    lifted: float = 0.0
    """The share of its mass that counts as lifted by the balls. A spring counts with a third."""
    density: float = STEEL_DENSITY
    material: str = "Steel"
    order: str = ""
    """What to order a bought part by."""
    making: Making | None = None
    """None for a part that is bought."""
    crossed: bool = False
    """Whether a section shows it as a bearing: crossed, and not hatched."""

    @property
    def shows_behind(self) -> bool:
        """Whether a section through the whole clutch also shows this part's edges behind the cut."""
        features = self.body.features if isinstance(self.body, Turned) else ()
        return isinstance(self.body, Helix) or any(isinstance(feature, Seats) for feature in features)


@dataclass(frozen=True)
class Masses:
    """In kg and kg·m². `each` holds the mass and the inertia about the axis of one copy of each part."""

    each: dict[str, tuple[float, float]]
    total: float
    moving: float
    hub_inertia: float
    flange_inertia: float


def masses_of(parts: list[Part]) -> Masses:
    each, total, moving, inertia = {}, 0.0, 0.0, {"hub": 0.0, "flange": 0.0}
    for part in parts:
        volume, moment = part.body.measure()
        each[part.name] = part.density * volume, part.density * moment
        total += len(part.places) * part.density * volume
        moving += len(part.places) * part.density * volume * part.lifted
        inertia[part.half] += len(part.places) * part.density * moment
    return Masses(each, total, moving, inertia["hub"], inertia["flange"])


def around(count: int) -> tuple[float, ...]:
    """Evenly spaced angles, from zero."""
    return tuple(2 * pi * index / count for index in range(count))


def track_ring(seats: Seats, ball_radius: float) -> Part:
    """A plain ring that carries a track, to join to a part of your own. Half a ball is left under the seats."""
    reach = seats.radial_width / 2 + (0 if seats.kind == "straight" else 0.2 * ball_radius)
    inner, outer = max(seats.radius - reach, 0.02 * seats.radius), seats.radius + reach
    face = seats.floor - 0.1 * ball_radius if seats.kind in ("ruled", "grooved") else seats.top
    outline = ring(2 * inner, 2 * outer, seats.floor - ball_radius, face).outline
    return Part("Track ring", Turned(outline, (replace(seats, band_base=face),)))
