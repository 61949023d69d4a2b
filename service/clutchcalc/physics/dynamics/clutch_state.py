"""What the kernel knows of a clutch: its fixed numbers, its motion and its forces. All in SI."""

from math import inf
from typing import NamedTuple

import numpy as np

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.dynamics.outline import Segment
from clutchcalc.physics.dynamics.records import Records, blank

DETENT, RIGID, OVERRUNNING, SLIPPING = range(4)


class Spring(NamedTuple):
    """Its force is a cubic in the lift."""

    seated_force: float = 0.0
    rate: float = 0.0
    quadratic: float = 0.0
    cubic: float = 0.0


class Balls(NamedTuple):
    radius: float = 1.0
    number: float = 1.0
    hertz_stiffness: float = 0.0
    impact_damping: float = 0.0


class Seats(NamedTuple):
    """Places along the ball circle, from the middle of a seat, and lifts."""

    period: float = inf
    rear_edge: float = -inf
    front_edge: float = inf
    crest: float = inf
    """The lift above which the balls clear all of the track."""
    stop: float = inf
    """The lift at which the moving half meets its axial stop."""


class Grooves(NamedTuple):
    """Of a safety-overrunning clutch."""

    slope: float = 0.0
    """The tangent of a groove's angle to the axis."""
    friction: float = 0.0
    unbalance: float = 0.0
    """The balls' mass times their arm."""


class Slip(NamedTuple):
    """Of a `scenario.SlipClutch`."""

    stiffness: float = 0.0
    torque: float = 0.0
    parting_angle: float = inf


class Clutch(NamedTuple):
    """What every kind has, and then the parts that a kind is made of. Numba needs one type for all kinds."""

    kind: int
    arm: float
    trip_torque: float
    penetration: float
    """Of the balls under the seated spring force: the length that contact is measured in."""
    seat_depth: float
    """The lift at the release."""
    moving_mass: float = 1.0
    releases: bool = True
    latches: bool = False
    """Whether it passes no torque from the release on."""
    spring: Spring = Spring()
    balls: Balls = Balls()
    seats: Seats = Seats()
    grooves: Grooves = Grooves()
    slip: Slip = Slip()

    def as_floats(self) -> "Clutch":
        """Numba compiles anew for each mix of types, so every number is made a float."""
        parts = [tuple.__new__(type(part), map(float, part)) for part in self[8:]]
        return Clutch._make([self.kind, *map(float, self[1:6]), self.releases, self.latches, *parts])


class Track(NamedTuple):
    """The tables of a face detent. Only `grips` changes during a run."""

    outline: Records[Segment]
    segments_per_period: int
    grips: Vector
    frictions: Vector
    """The friction in use on the flank and in the guide during a slip, against the sine of the contact angle."""


NO_TRACK = Track(blank(Segment, 0), 0, np.zeros(0), np.zeros((2, 0)))


class ClutchState:
    """What a run remembers of its clutch. `Motion` and `Forces` explain the first fields."""

    travel: float
    lift: float
    slip_speed: float
    lift_speed: float
    slip_acceleration: float
    lift_acceleration: float
    torque: float
    normal_force: float
    drive_half_speed: float
    engaged: bool
    latched: bool
    side: int
    """The edge that a rigid ball is climbing or the direction of a slip clutch's slip, or 0 while it holds."""
    slipped: float
    """A slip clutch's whole slip so far, in either direction."""
    guide_grip: float
    depth: float
    """The deepest penetration."""
    touching: bool
    on_stop: bool


class SeatState:
    """Where a face detent's balls are among its seats."""

    passed: int
    in_new_seat: bool
    last_slip_speed: float
    contact_lost: bool
    """Whether a rigid ball was pulled on."""
    chaotic: bool
    """Whether the balls have landed or ratcheted since the first release."""


class Seated(NamedTuple):
    """A clutch that is ready to run, at rest under its starting torque."""

    clutch: Clutch
    track: Track = NO_TRACK
    travel: float = 0.0
    lift: float = 0.0
    grip: float = 0.0


class Motion(NamedTuple):
    """The clutch's own motion. The travel is the slip between its halves, measured along the ball circle."""

    travel: float
    lift: float
    slip_speed: float
    lift_speed: float


class Anchor(NamedTuple):
    """Where the present step began, the guide's grip there, and the segments that a ball may touch during it."""

    travel: float
    lift: float
    guide_grip: float
    first: int
    last: int


class Forces(NamedTuple):
    """What a clutch does in one state of its motion."""

    torque: float
    axial: float
    """On the moving half, against its spring."""
    heat: float
    """W."""
    rubbing: float
    """The part of the heat from friction between the balls and their track."""
    normal_force: float
    """The greatest on one ball."""
    edge_force: float = 0.0
    """The same, counting only contacts with an edge of the track."""
    locked: bool = False
    """Whether the halves turn as one."""
