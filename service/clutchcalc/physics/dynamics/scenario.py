"""What is to be simulated: a machine, its clutch, and one event. All in SI."""

from dataclasses import dataclass
from math import inf

from clutchcalc.physics.clutches.detent_clutch import DetentClutch
from clutchcalc.physics.driveline.machine import Machine
from clutchcalc.physics.elements.spring_law import SpringLaw

GRIP_TIME = 0.05
"""s. For so long a jam holds its place both ways, as something that is caught does, and reflects the shafts' waves."""


@dataclass(frozen=True)
class RigidDetent:
    """The papers' model of a face detent: its balls follow the frictionless edge of a hollow, and never leave it."""

    detent: DetentClutch

    @property
    def drive_half_inertia(self) -> float | None:
        return self.detent.drive_half_inertia

    @property
    def driven_half_inertia(self) -> float | None:
        return self.detent.driven_half_inertia


@dataclass(frozen=True, kw_only=True)
class OverrunningClutch:
    """Malashchenko's safety-overrunning clutch, with the friction of its `equilibrium` rating."""

    arm: float
    """Radius of the ball circle."""
    ball_radius: float
    ball_count: int
    groove_angle: float
    spring: SpringLaw
    friction: float
    moving_mass: float
    drive_half_inertia: float
    driven_half_inertia: float
    impact_damping: float = 0.3


@dataclass(frozen=True, kw_only=True)
class SlipClutch:
    """A torsional spring between its halves up to `breakaway_torque`, in either direction. It then slips.

    With no `parting_angle` it is a friction clutch: the breakaway is its release, and it sticks again when the slip
    ends. With one it is a shear pin, which parts for good after that much slip, and that is its release. With an
    infinite `breakaway_torque` it never lets go.
    """

    stiffness: float
    breakaway_torque: float
    slip_torque: float
    """At most the breakaway torque."""
    parting_angle: float = inf
    drive_half_inertia: float
    driven_half_inertia: float

    def __post_init__(self) -> None:
        if self.slip_torque > self.breakaway_torque:
            raise ValueError("A clutch cannot slip at more than its breakaway torque.")


@dataclass(frozen=True, kw_only=True)
class IdealClutch:
    """A clutch that slips as soon as it would pass more than the running torque. No real clutch protects better.

    It has no release. With no halves of its own, it leaves the torques of the machine alone.
    """

    drive_half_inertia: float = 0.0
    driven_half_inertia: float = 0.0


Clutch = DetentClutch | RigidDetent | OverrunningClutch | SlipClutch | IdealClutch
"""A `DetentClutch` must have its moving mass and the inertias of its halves."""


def lets_go(clutch: Clutch) -> bool:
    """Whether it can stop passing a steady torque, so that a weight behind it falls."""
    return not (isinstance(clutch, IdealClutch) or (isinstance(clutch, SlipClutch) and clutch.parting_angle == inf))


@dataclass(frozen=True, kw_only=True)
class JamAt:
    """From steady running, one place is slowed evenly to rest and stays there.

    After `GRIP_TIME` a jam that still slows only resists: the place may fall behind, and is not dragged along.
    """

    element: int
    """Its index in `Machine.elements`. An element that is not a shaft jams at its output."""
    position: float = 1.0
    """Along a shaft, as a share of its length from the end nearer the motor."""
    stop_time: float = 0.005
    time: float = 0.0
    """When it starts to slow."""
    grips: bool = False
    """Whether it holds the place to its ramp both ways for as long as the motor is on."""


@dataclass(frozen=True)
class Overload:
    """From steady running, the main load follows straight lines through points of time and its own whole torque.

    It starts from the running torque at time zero, and stays level after the last point.
    """

    points: tuple[tuple[float, float], ...]
    jam: JamAt | None = None
    """A jam in which it ends."""


@dataclass(frozen=True)
class Start:
    """From rest against the load, wound by its weights alone, with all of each slack backlash still to be taken up."""

    transients: bool | None = None
    """Whether an induction motor follows its circuit, or one fitted to its curve. By default, if it has a circuit."""


@dataclass(frozen=True, kw_only=True)
class Crash:
    """From steady running, one place meets a fixed spring that can only push."""

    element: int
    position: float = 1.0
    """As for `JamAt`."""
    stiffness: float
    """On the element's own shaft."""


Event = JamAt | Overload | Start | Crash


@dataclass(frozen=True)
class SwitchOff:
    """This long after the release, the motor gives no torque and its brake acts on the motor's own shaft."""

    delay: float
    brake_torque: float = 0.0
    above_torque: float | None = None
    """With it, the delay starts when the size of the motor's own torque passes this, and not at the release."""


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """One run. The mesh and the modes of a machine are cached, so runs that share them are cheap to set up."""

    machine: Machine
    clutch: Clutch
    event: Event
    duration: float
    switch_off: SwitchOff | None = None
    stop_at_release: bool = False
    stop_at_standstill: bool = True
    """End once a motor that was switched off has come to rest, and the shafts have had time to swing."""
    tolerance: float = 1e-5
    samples: int = 2000
    """The most rows in the series. With none, only the peaks are kept. It never changes the solution."""
    seed: int | None = None
    """Changes the moving mass and the impact damping by up to 0.5 %, for another sample of a chaotic motion."""
    refinement: float = 1.0
    """Multiplies the number of lumps in each shaft, to see that it does not matter."""
    speed: float | None = None
    """Of the clutch in steady running, in place of the speed at which the motor meets the load."""
