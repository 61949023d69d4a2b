"""What a run found. All in SI; peaks are sizes, in either direction, from every step of the solver."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.clutches.detent_clutch import DetentClutch


@dataclass(frozen=True)
class ElementOutcome:
    """Torques anywhere along one element, on its own shaft."""

    running_torque: float
    first_release_torque: float
    """The greatest up to the release; in the whole run if there is none."""
    later_torque: float
    """The greatest after the release; zero if there is none."""
    positions: Vector
    """Places along a shaft, as shares of its length; a jam's is listed twice, for its two sides. Else empty."""
    peaks_along: Vector
    """The greatest torque at each of those places in the whole run."""

    @property
    def peak_torque(self) -> float:
        return max(self.first_release_torque, self.later_torque)


@dataclass(frozen=True)
class ClutchPeaks:
    """The clutch's greatest figures in a stretch of the run."""

    time: float
    """When the stretch ends."""
    torque: float
    normal_force: float
    """On one ball, at an even share."""
    lift: float
    edge_force: float = 0.0
    """As `normal_force`, counting only contacts with an edge of the track."""

    def pressure(self, detent: DetentClutch, stretch: slice) -> float:
        """The greatest Hertz pressure, Pa, with each force at the worst place of its kind in a stretch of the path."""
        forces = np.where(detent.path.on_corners[stretch], self.edge_force, self.normal_force)
        return float(np.asarray(detent.pressure(forces, stretch)).max())


class LoggedEvent(NamedTuple):
    kind: str
    time: float
    slip_angle: float
    lift: float


@dataclass(frozen=True)
class EnergyBalance:
    """In J from the start of the run, referred to the clutch, so that the stages' own losses are left out."""

    motor_work: float
    load_work: float
    """On the load and on the jam."""
    kinetic_change: float
    elastic_change: float
    dissipated: float
    """In the clutch, the dampers and the brake."""

    @property
    def residual(self) -> float:
        return self.motor_work - self.load_work - self.kinetic_change - self.elastic_change - self.dissipated

    @property
    def exchanged(self) -> float:
        """The largest of the five terms."""
        return float(max(abs(term) for term in vars(self).values()))


@dataclass(frozen=True)
class Series:
    """The solver's own steps, thinned so that every peak survives. Each speed and torque is on its own shaft."""

    time: Vector
    clutch_torque: Vector
    lift: Vector
    slip_angle: Vector
    motor_speed: Vector
    drive_half_speed: Vector
    driven_half_speed: Vector
    load_speed: Vector
    element_torques: Vector
    """One row for each element: its torque wherever along it that is then greatest in size."""
    obstacle_torque: Vector | None = None


@dataclass(frozen=True, kw_only=True)
class Outcome:
    time: float
    """When the run ended."""
    tripped: bool
    first: ClutchPeaks
    """Up to the release, or the whole run if there is none."""
    later: ClutchPeaks | None
    elements: list[ElementOutcome]
    """In the order of `Machine.elements`."""
    events: list[LoggedEvent]
    """The first hundred of each kind, in order of time."""
    event_counts: dict[str, int]
    """release, flight, landing, ratchet, re_engagement, axial_stop, load_stop, load_restart, switch_off, standstill."""
    energy: EnergyBalance
    residual_share: float
    """The size of the energy's residual, as a share of the energy exchanged."""
    clutch_heat: float
    """From friction and impacts in the clutch, J."""
    sliding_work: float
    """The part of that heat from friction between the balls and their track, J."""
    peak_slip_power: float = 0.0
    """The most that a `SlipClutch` turns into heat while it slips, W."""
    peak_motor_torque: float = 0.0
    """On the motor's own shaft, up to its switch-off."""
    switch_off_time: float | None = None
    """When the motor was switched off, if it was."""
    obstacle_peak: float | None = None
    """In a crash, the greatest torque on the obstacle, on the shaft that meets it."""
    dropped: bool = False
    """Whether the clutch has let go of a weight."""
    falls: tuple[float, ...] = ()
    """For each of `Machine.loads`, the furthest that it has run back, on its own shaft; zero unless it is a weight."""
    standstill_time: float | None
    """When the motor first came to rest after it was switched off."""
    motor_speeds: tuple[float, float]
    """The lowest and the highest, on the motor's own shaft."""
    engaged: bool
    """Whether the balls were caught in a seat at the end."""
    chaotic: bool
    """Whether the balls landed or ratcheted after the release, so that later peaks are one sample of many."""
    crushed: bool
    """Whether the run was ended by an impact that drove the balls so deep that the contact law means nothing."""
    stop_time: float | None
    """The time in which the jam was made to stop. On a shaft it is no shorter than the mesh can follow."""
    steps: int
    series: Series | None
