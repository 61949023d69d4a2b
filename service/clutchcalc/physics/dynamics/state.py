"""What the compiled kernel knows: the machine, which is fixed, and its state, which moves.

All of it is in SI and referred to the clutch's shaft. `driveline.mesh` explains the nodes and the links.
"""

from math import inf
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.dynamics.lanes import Packs, record_of
from clutchcalc.physics.dynamics.outline import SEGMENT

Records: TypeAlias = Any
"""An array of records, whose fields compiled code reads as attributes."""

CONSTANT, LINEAR, KLOSS, GOVERNED = range(4)


class Motor(NamedTuple):
    """`torque` is the constant torque, the linear law's at standstill, Kloss's breakdown torque, or a limit."""

    kind: int
    torque: float
    free_speed: float = 1.0
    """At which it gives no torque; for a governed motor, its set speed."""
    breakdown_slip: float = 1.0
    starting_boost: float = 0.0
    running_torque: float = 0.0
    start_time: float = 0.0
    """Of a governed motor's ramp from rest; zero if it is already running."""


class Shaft(NamedTuple):
    """One side of a four-inertia machine: a far mass, an elastic shaft, and that side's half of the clutch."""

    inertia: float
    half_inertia: float
    stiffness: float
    damping: float


DETENT, RIGID, OVERRUNNING, SLIPPING = range(4)


class Clutch(NamedTuple):
    """The numbers of any kind of clutch. A kind leaves those that it has no use for at their defaults."""

    kind: int
    arm: float
    trip_torque: float
    penetration: float
    """Of the balls under the seated spring force: the length that contact is measured in."""
    seat_depth: float
    """The lift at the release."""
    moving_mass: float = 1.0
    ball_radius: float = 1.0
    ball_count: float = 1.0
    seated_force: float = 0.0
    rate: float = 0.0
    quadratic: float = 0.0
    cubic: float = 0.0
    friction: float = 0.0
    hertz_stiffness: float = 0.0
    impact_damping: float = 0.0
    stop: float = inf
    """Lift at which the moving half meets its axial stop."""
    period: float = inf
    rear_edge: float = -inf
    front_edge: float = inf
    crest: float = inf
    """The lift above which the balls clear all of the track."""
    slope: float = 0.0
    """The tangent of a groove's angle to the axis."""
    unbalance: float = 0.0
    """The balls' mass times their arm."""
    stiffness: float = 0.0
    slip_torque: float = 0.0
    parting_angle: float = inf
    releases: bool = True
    latches: bool = False
    """Whether it passes no torque from the release on."""

    def as_floats(self) -> "Clutch":
        """Numba compiles anew for each mix of types, so every number is made a float."""
        return Clutch._make([self.kind, *map(float, self[1:-2]), self.releases, self.latches])


class Track(NamedTuple):
    """The tables of a face detent. Only `grips` changes during a run."""

    outline: Records
    """Of the type `outline.SEGMENT`."""
    segments_per_period: int
    grips: Vector
    frictions: Vector
    """The friction in use on the flank and in the guide during a slip, against the sine of the contact angle."""


NO_TRACK = Track(np.zeros(0, SEGMENT), 0, np.zeros(0), np.zeros((2, 0)))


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


class Line(NamedTuple):
    """The mesh, as `driveline.mesh.Mesh` describes it."""

    inertias: Vector
    stiffness: Vector
    damping: Vector
    slack: Vector
    springs: NDArray[np.uint32]
    gaps: NDArray[np.intp]
    """The links that have backlash."""
    dampers: NDArray[np.intp]
    """The links that have a damper of their own."""
    stations: Records
    """Of the type `STATION`."""
    clutch: int
    jam: int


class Plan(NamedTuple):
    """What happens when, and how it is to be solved."""

    duration: float
    jam_time: float
    stop_time: float
    switch_off_delay: float
    switch_off_torque: float
    """The motor's torque that starts the delay. If it is infinite, the release does."""
    brake_torque: float
    settling_time: float
    """How long the run goes on after the standstill."""
    stop_at_release: bool
    tolerance: float
    speed_scale: float
    torque_scale: float
    least_speed: float
    """The speed, m/s, against which the clutch's errors are measured while nothing slips."""


class World(NamedTuple):
    """All that the kernel is given, but for the record of the run."""

    line: Line
    motor: Motor
    clutch: Clutch
    track: Track
    plan: Plan
    load_table: Vector
    """Each row is a time, the load's torque then, and its slope from then on."""
    modes: Records
    links: Records
    ports: Records
    triggers: Records
    peaks: Vector
    """Of each station, up to the release and after it."""
    rows: Vector
    """The series, from `SERIES_ROWS` on. Before it are the release, and a row to write in where no series is kept."""


class Basis(NamedTuple):
    """The modes of one state of the line."""

    modes: Records
    """Of the type `FIXED`."""
    turns: Packs
    """A row for each node."""
    twists: Packs
    """A row for each link."""
    top_ups: Packs
    """`TOP_UPS` rows, which `bases` explains."""
    clutch_mobility: float
    top_up_step: float
    damped: bool


FIXED = record_of("square", "damping", "compliance", "movable", "jam_inertia", "motor", "clutch", "drive_half", "load")
"""The constants of a pack of modes. The last four are shapes, that of the clutch being its slip."""
TOP_UPS = 3

MODE = record_of(
    "position",  # counted from the last change of the modes
    "velocity",
    "preload",
    "force",
    "drag",
    "shift",  # this and the next two are the trial state
    "new_velocity",
    "strain",
    "swing",
    "damper_slope",
    "damper_bend",
)
"""The state of a pack of modes."""

LINK = record_of(
    "twist",  # at the last change of the modes
    "speed",  # of the node that the link enters, at the same time
    "flank",  # ±1, or 0 in a gap
    "torque",
    "new_torque",
    "curvature",
    each="<f8",
)

STATION = np.dtype(
    [("element", "<u4"), ("link", "<u4"), ("node", "<u4"), ("inertia", "<f8"), ("share", "<f8")], align=True
)
"""As `mesh.Station`. `share` is its inertia over its node's."""

PORT = record_of("start", "middle", "predicted", "end", "slope", "bend", "last_slope", "last_bend", each="<f8")
"""A force that is not linear, at each stage of a step, and the parabolas of this step and of the last."""
CLUTCH_PORT, AXIAL_PORT, MOTOR_PORT, DAMPER_PORTS = range(4)

TRIGGER = record_of("excess", "new_excess", each="<f8")
"""An event of the line, as `events` describes it."""
MOTOR_TRIGGER, LOAD_TRIGGER, JAM_TRIGGER, SLIP_TRIGGER, RELAY_TRIGGER, GAP_TRIGGERS = range(6)

COLUMNS = (
    "time",
    "clutch_torque",
    "lift",
    "slip_angle",
    "motor_speed",
    "drive_half_speed",
    "driven_half_speed",
    "load_speed",
)
"""Of a row of the series. Each element's torque follows."""
RELEASE_ROW, SPARE_ROW, SERIES_ROWS = range(3)

EVENTS = (
    "release",
    "flight",
    "landing",
    "ratchet",
    "re_engagement",
    "axial_stop",
    "load_stop",
    "load_restart",
    "switch_off",
    "standstill",
)
RELEASE, FLIGHT, LANDING, RATCHET, RE_ENGAGEMENT, AXIAL_STOP, LOAD_STOP, LOAD_RESTART = range(8)
SWITCH_OFF, STANDSTILL = range(8, 10)
LOGGED_EVENTS = 100
"""Of each kind. Later ones are only counted."""

RUNNING, FINISHED, CRUSHED = range(3)
TURNING, LAGGING, SLOWING, JAMMED = range(4)
"""The stages of a jam. From `SLOWING` on it holds its node, which in `LAGGING` has fallen behind the ramp."""
PEAK_TORQUE, PEAK_FORCE, PEAK_LIFT, PEAK_EDGE_FORCE = range(4)

_INTEGERS = (
    "status",
    "steps",
    "work",
    "stale",  # whether the forces must be worked out afresh, after an event has changed the state or its laws
    "after_event",  # whether that was the last step, so that the forces have no slope to go on from
    "key",  # which nodes are held and which gaps are open
    "entering",  # whether the state is held as twists and speeds, and waits for the modes of its key
    "knot",  # the row of the load table that the present stretch starts at
    "load_direction",  # ±1, or 0 while the load is at rest
    "motor_direction",  # the same for the motor, once it is switched off
    "switched_off",
    "jam_stage",
    "phase",  # 0 up to the first release, then 1
    "side",  # the edge that a rigid ball is climbing, or 0 while it is seated
    "seats_passed",
    "touching",
    "on_stop",
    "engaged",
    "latched",
    "in_new_seat",
    "contact_lost",  # whether a rigid ball was pulled on
    "chaotic",  # whether the balls have landed or ratcheted since the first release
    "sample_age",  # steps since `sample_due` was set
    "row_count",
)
_FLOATS = (
    "time",
    "end_time",
    "off_time",
    "standstill_time",
    "jam_speed",  # at the start of the ramp
    "jam_acceleration",
    "slipped",
    "peak_slip_power",
    "peak_motor_torque",
    "travel",
    "lift",
    "slip_speed",
    "lift_speed",
    "slip_acceleration",
    "lift_acceleration",
    "motor_speed",
    "drive_half_speed",
    "load_speed",
    "clutch_torque",
    "normal_force",
    "guide_grip",
    "depth",  # the deepest penetration
    "last_slip_speed",
    "contact_step",
    "flight_step",
    "last_step",
    "event_step",  # the longest next step, after a try that overshot an event or a landing
    "sample_due",  # the time by which the torques must be read again
    "slip_swing",  # bounds on the swing of the slip's acceleration, and on its rate
    "slip_jerk",
    "heat_power",
    "rubbing_power",
    "damping_power",
    "motor_work",
    "load_work",
    "clutch_heat",
    "sliding_work",
    "line_heat",
)
RUN = np.dtype(
    [
        *((name, "<i8") for name in _INTEGERS),
        *((name, "<f8") for name in _FLOATS),
        ("peaks", "<f8", (2, 4)),  # of the clutch, up to the release and after it
        ("motor_speeds", "<f8", (2,)),  # the lowest and the highest
        ("event_counts", "<i8", (len(EVENTS),)),
        ("events", "<f8", (len(EVENTS), LOGGED_EVENTS, 3)),  # time, slip angle, lift
    ],
    align=True,
)
"""What a run remembers between steps, beside the arrays of its `World`."""

Run: TypeAlias = Any
"""One record of the type `RUN`."""
