"""What the simulation knows: the machine, which is fixed, and its state, which moves. All in SI."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.compiled import inner

CONSTANT, LINEAR, KLOSS = range(3)


class Motor(NamedTuple):
    """`torque` is the constant torque, the linear law's torque at standstill, or Kloss's breakdown torque."""

    kind: int
    torque: float
    free_speed: float = 1.0
    breakdown_slip: float = 1.0


class Shaft(NamedTuple):
    """One side of the clutch: a far mass, an elastic shaft, and that side's half of the clutch."""

    inertia: float
    half_inertia: float
    stiffness: float
    damping: float


class Clutch(NamedTuple):
    arm: float
    ball_radius: float
    ball_count: float
    moving_mass: float
    seated_force: float
    rate: float
    quadratic: float
    cubic: float
    friction: float
    guide_friction: float
    hertz_stiffness: float
    impact_damping: float
    stop: float
    """Lift at which the moving half meets its axial stop."""
    period: float
    rear_edge: float
    front_edge: float
    seat_depth: float
    """Lift of a ball whose centre is over the front edge."""
    trip_torque: float
    penetration: float
    """Of the balls under the seated spring force: the length that contact is measured in."""


class Machine(NamedTuple):
    rigid: bool
    motor: Motor
    drive: Shaft
    clutch: Clutch
    load: Shaft
    start_speed: float
    jam_time: float
    """When the load stops dead; infinite if it never does."""


class State(NamedTuple):
    """Twists and travel stand in for the four angles, so that no digits are lost however far the shafts have turned."""

    drive_twist: float
    load_twist: float
    travel: float
    lift: float
    motor_speed: float
    drive_half_speed: float
    driven_half_speed: float
    load_speed: float
    lift_speed: float
    motor_work: float
    load_work: float
    dissipated: float


@inner
def plus(y: State, h: float, k: State) -> State:
    """y + h·k. Written out, so that a state stays in the processor's registers."""
    return State(
        y[0] + h * k[0], y[1] + h * k[1], y[2] + h * k[2], y[3] + h * k[3], y[4] + h * k[4], y[5] + h * k[5],
        y[6] + h * k[6], y[7] + h * k[7], y[8] + h * k[8], y[9] + h * k[9], y[10] + h * k[10], y[11] + h * k[11],
    )  # fmt: skip


@inner
def unpacked(y: Vector) -> State:
    return State(y[0], y[1], y[2], y[3], y[4], y[5], y[6], y[7], y[8], y[9], y[10], y[11])


@inner
def pack(y: State, into: Vector) -> None:
    for i in range(len(y)):
        into[i] = y[i]


DRIVE_TWIST, LOAD_TWIST, TRAVEL, LIFT, MOTOR_SPEED, DRIVE_HALF_SPEED, DRIVEN_HALF_SPEED, LOAD_SPEED = range(8)
LIFT_SPEED, MOTOR_WORK, LOAD_WORK, DISSIPATED = range(8, 12)

STOPPED, JAMMED = 0, 2
"""The load's modes, beside +1 and −1 for its direction of turning."""

EVENTS = ("release", "flight", "landing", "ratchet", "re_engagement", "axial_stop", "load_stop", "load_restart")
RELEASE, FLIGHT, LANDING, RATCHET, RE_ENGAGEMENT, AXIAL_STOP, LOAD_STOP, LOAD_RESTART = range(len(EVENTS))
LOGGED_EVENTS = 100
"""Of each kind. Later ones are only counted."""

PEAKS = ("drive_torque", "clutch_torque", "load_torque", "normal_force", "lift")
RUNNING, FINISHED, CRUSHED = range(3)

RUN = np.dtype(
    [
        ("status", "<i8"),
        ("time", "<f8"),
        ("state", "<f8", (len(State._fields),)),
        ("rates", "<f8", (len(State._fields),)),
        ("rates_stale", "<i8"),
        ("contact_step", "<f8"),
        ("flight_step", "<f8"),
        ("steps", "<i8"),
        ("work", "<i8"),
        ("knot", "<i8"),  # the row of the load table that the present stretch starts at
        ("load_mode", "<i8"),
        ("side", "<i8"),  # rigid model: the edge that the ball is climbing, or 0 while it is seated
        ("guide_grip", "<f8"),
        ("seats_passed", "<i8"),
        ("phase", "<i8"),  # 0 up to the first release, then 1
        ("touching", "<i8"),
        ("depth", "<f8"),  # the deepest penetration
        ("on_stop", "<i8"),
        ("engaged", "<i8"),
        ("in_new_seat", "<i8"),
        ("torque_slope", "<f8"),  # of the clutch torque, over the last step
        ("last_slip", "<f8"),
        ("contact_lost", "<i8"),
        ("chaotic", "<i8"),  # whether the balls have landed or ratcheted since the first release
        ("peaks", "<f8", (2, len(PEAKS))),
        ("motor_speeds", "<f8", (2,)),  # the lowest and the highest
        ("bucket_origin", "<f8", (2,)),
        ("bucket_width", "<f8", (2,)),
        ("first_row", "<f8", (10,)),
        ("last_row", "<f8", (10,)),
        ("release_row", "<f8", (10,)),
        ("event_counts", "<i8", (len(EVENTS),)),
        ("events", "<f8", (len(EVENTS), LOGGED_EVENTS, 3)),  # time, slip angle, lift
    ],
    align=True,
)
"""Everything that a run remembers between steps. It is stored in checkpoints, field by field, by these names."""

Run: TypeAlias = Any
"""One record of the type `RUN`."""


class World(NamedTuple):
    """A machine with its tables, and how to solve it. Only `grips` changes during a run."""

    machine: Machine
    outline: Vector
    segments_per_period: int
    grips: Vector
    load_table: Vector
    duration: float
    stop_at_release: bool
    tolerance: float
    shaft_frequency: float
    """A bound on the drive train's highest natural frequency, rad/s."""
    least_speed: float
    """The speed, m/s, against which errors are measured while nothing slips."""
