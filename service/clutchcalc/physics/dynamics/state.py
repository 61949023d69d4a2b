"""What the compiled kernel knows: the machine, which is fixed, and its state, which moves.

All of it is in SI and referred to the clutch's shaft. `clutch_state` and `line_state` have the parts.
"""

from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.dynamics.clutch_state import Clutch, ClutchState, SeatState, Track
from clutchcalc.physics.dynamics.line_state import End, Line, Link, Load, ModeState, Port, Ripple, Trigger
from clutchcalc.physics.dynamics.records import Records

CONSTANT, LINEAR, KLOSS, GOVERNED, CIRCUIT = range(5)


class Motor(NamedTuple):
    """`torque` is constant, or the linear law's at rest, or Kloss's greatest, or a limit, or a circuit's factor."""

    kind: int
    torque: float
    free_speed: float = 1.0
    """At which it gives no torque; for a governed motor, its set speed."""
    breakdown_slip: float = 1.0
    starting_boost: float = 0.0
    running_torque: float = 0.0
    start_time: float = 0.0
    """Of a governed motor's ramp from rest; zero if it is already running."""


class Windings(NamedTuple):
    """Of a motor of the kind `CIRCUIT`: its stator and two cages, in ohms. `motor` has the equations."""

    inverse_reactances: Vector
    resistances: Vector
    supply: float
    """rad/s."""
    longest_step: float


class Shaft(NamedTuple):
    """One side of a four-inertia machine: a far mass, an elastic shaft, and that side's half of the clutch."""

    inertia: float
    half_inertia: float
    stiffness: float
    damping: float


class Plan(NamedTuple):
    """What happens when, and how it is to be solved."""

    duration: float
    jam_time: float
    stop_time: float
    jam_grips: bool
    switch_off_delay: float
    switch_off_torque: float
    """The motor's torque that starts the delay. If it is infinite, the release does."""
    brake_torque: float
    settling_time: float
    """How long the run goes on after the standstill."""
    stop_at_release: bool
    drops_load: bool
    """Whether a weight falls once the clutch has released."""
    tolerance: float
    speed_scale: float
    torque_scale: float
    least_speed: float
    """The speed, m/s, against which the clutch's errors are measured while nothing slips."""


SPEED_OVERSHOOT, TORQUE_OVERSHOOT = 5e-5, 2e-3
"""How far a step may pass an event, as shares of the plan's scales."""
NOISE = 1e-6
"""An event is due once it is passed by this share of that."""


class World(NamedTuple):
    """All that the kernel is given, but for the record of the run."""

    line: Line
    motor: Motor
    windings: Windings
    clutch: Clutch
    track: Track
    plan: Plan
    load_table: Vector
    """Each row is a time, the main load's torque then, and its slope from then on."""
    ripples: Records[Ripple]
    loads: Records[Load]
    ends: Records[End]
    modes: Records[ModeState]
    links: Records[Link]
    speeds: Vector
    """Of each node, at the last change of the modes."""
    ports: Records[Port]
    triggers: Records[Trigger]
    peaks: Vector
    """Of each station, up to the release and after it."""
    rows: Vector
    """The series, from `SERIES_ROWS` on. Before it are the release, and a row to write in where no series is kept."""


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


class Stepping:
    """What the choice of the next step rests on."""

    contact_step: float
    flight_step: float
    last_step: float
    event_step: float
    """The longest next step, after a try that overshot an event or a landing."""
    after_event: bool
    """Whether the last step had no length, so that the forces have no slope to go on from."""
    sample_due: float
    """The time by which the torques must be read again."""
    sample_age: int
    """Steps since that was set."""
    slip_swing: float
    slip_jerk: float
    """Bounds on the swing of the slip's acceleration, and on its rate."""


class MotorState:
    speed: float
    switched_off: bool
    off_time: float
    standstill_time: float
    fluxes: Annotated[Vector, (np.complex128, 3)]
    new_fluxes: Annotated[Vector, (np.complex128, 3)]


class LoadState:
    """Of the main line's load."""

    speed: float
    knot: int
    """The row of the load table that the present stretch starts at."""


class JamState:
    stage: int
    speed: float
    """At the start of its ramp."""
    acceleration: float


class Ledger:
    """The energy so far, and the powers at the end of the last step."""

    motor_work: float
    load_work: float
    clutch_heat: float
    sliding_work: float
    line_heat: float
    heat_power: float
    rubbing_power: float
    damping_power: float


class Log:
    peaks: Annotated[Vector, (float, (2, 4))]
    """Of the clutch, up to the release and after it."""
    peak_slip_power: float
    peak_motor_torque: float
    motor_speeds: Annotated[Vector, (float, 2)]
    """The lowest and the highest."""
    row_count: int
    event_counts: Annotated[NDArray[np.int64], (np.int64, len(EVENTS))]
    events: Annotated[Vector, (float, (len(EVENTS), LOGGED_EVENTS, 3))]
    """Each one's time, slip angle and lift."""


class Run:
    """What a run remembers between steps, beside the arrays of its `World`."""

    status: int
    steps: int
    work: int
    time: float
    end_time: float
    phase: int
    """0 up to the first release, then 1."""
    key: int
    """Which nodes are held and which links are open."""
    entering: bool
    """Whether the state is held as twists and speeds, and waits for the modes of its key."""
    stale: bool
    """Whether the forces must be worked out afresh, after an event has changed the state or its laws."""
    stepping: Stepping
    clutch: ClutchState
    seats: SeatState
    motor: MotorState
    load: LoadState
    jam: JamState
    ledger: Ledger
    log: Log
