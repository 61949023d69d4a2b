"""What the kernel knows of the drive line. `driveline.mesh` explains its nodes and links."""

from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.dynamics.lanes import Packs, StoredPack
from clutchcalc.physics.dynamics.records import Records

Index = Annotated[int, np.uint32]
"""Unsigned, so that compiled code need not allow for counting from the end."""


class Term:
    """One link's part in a sum of torques."""

    link: Index
    weight: float
    held_weight: float
    """The same while the jam holds the node that the sum is about."""


class Station:
    """A place at which the torque is read: that of a link, or else the sum of the terms from `first` up to `last`."""

    element: Index
    link: Index
    node: Index
    first: Index
    last: Index
    inertia: float


class Ripple:
    """One harmonic of a load, in the angle of its link."""

    link: int
    order: float
    amplitude: float


class Line(NamedTuple):
    inertias: Vector
    stiffness: Vector
    damping: Vector
    slack: Vector
    springs: NDArray[np.uint32]
    gaps: NDArray[np.intp]
    """The links that can open: those with backlash, and an obstacle."""
    stations: Records[Station]
    terms: Records[Term]
    first_terms: NDArray[np.uint32]
    """Where the sum of the torques on each node begins among the terms, and lastly where the last one ends."""
    clutch: int
    jam: int
    obstacle: int


class Link:
    twist: float
    """At the last change of the modes."""
    flank: float
    """±1 for a spring that is in contact. It is 0 in a gap, and for a link that is no spring."""
    torque: float
    new_torque: float
    curvature: float


class Load:
    link: Index
    end: Index
    torque: float
    """The main line's load, which is the first, follows the load table instead."""
    overhauls: bool
    highest: float
    """The greatest angle that a weight has been lifted to."""
    fall: float


class End:
    """A node that dry friction can hold: the motor's, which is the first, and each one that carries a load."""

    node: Index
    rubs: bool
    """Whether it has friction now, from a load or from the brake of a motor that is switched off."""
    direction: int
    """±1, or 0 while it is held."""
    holding: float
    """The torque that its friction bears while it is held."""


class Port:
    """A force that is not linear, at each stage of a step, and the parabolas of this step and of the last."""

    start: float
    middle: float
    predicted: float
    end: float
    slope: float
    bend: float
    last_slope: float
    last_bend: float
    link: int
    """For a coupling's damper or a load's ripple, the link that it acts in."""


CLUTCH_PORT, AXIAL_PORT, MOTOR_PORT, LINK_PORTS = range(4)


class Trigger:
    """An event of the line, as `events` describes it."""

    excess: float
    new_excess: float


JAM_TRIGGER, SLIP_TRIGGER, RELAY_TRIGGER, END_TRIGGERS = range(4)
"""One for each end follows, and then one for each gap."""
JAM_HELD, CLUTCH_HELD, FIRST_END = range(3)
"""The bits of a run's `key`. One for each end that is held follows, and then one for each gap that is open."""
KEY_BITS = 63


class ModeConstants:
    """Of a pack of modes. The last four are shapes, that of the clutch being its slip."""

    square: StoredPack
    damping: StoredPack
    compliance: StoredPack
    movable: StoredPack
    jam_inertia: StoredPack
    motor: StoredPack
    clutch: StoredPack
    drive_half: StoredPack
    load: StoredPack


class ModeState:
    """Of a pack of modes."""

    position: StoredPack
    """Counted from the last change of the modes."""
    velocity: StoredPack
    preload: StoredPack
    force: StoredPack
    drag: StoredPack
    shift: StoredPack
    """This and the next two are the trial state."""
    new_velocity: StoredPack
    strain: StoredPack
    swing: StoredPack
    port_slope: StoredPack
    port_bend: StoredPack


TOP_UPS = 3


class Basis(NamedTuple):
    """The modes of one state of the line."""

    modes: Records[ModeConstants]
    turns: Packs
    """A row for each node."""
    twists: Packs
    """A row for each link."""
    top_ups: Packs
    """`TOP_UPS` rows, which `bases` explains."""
    clutch_mobility: float
    top_up_step: float
    damped: bool
