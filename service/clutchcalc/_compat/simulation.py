"""A jam in a machine of four inertias, by the names of version 0.1. `machine_run` simulates any machine."""

from dataclasses import dataclass
from math import inf
from typing import Any

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.clutches.detent_clutch import DetentClutch
from clutchcalc.physics.dynamics import four_inertias
from clutchcalc.physics.dynamics.machine_run import MachineRun
from clutchcalc.physics.dynamics.outcome import EnergyBalance
from clutchcalc.physics.dynamics.scenario import RigidDetent, Scenario
from clutchcalc.physics.dynamics.state import Motor, Shaft
from clutchcalc.physics.elements.ball_path import BallPath
from clutchcalc.physics.elements.constructions import Frictions
from clutchcalc.physics.elements.contact import STATIC_PRESSURE_LIMIT, hertz_stiffness
from clutchcalc.physics.elements.spring_law import SpringLaw

__all__ = ["EnergyBalance", "Jam", "Simulation"]


@dataclass(frozen=True, kw_only=True)
class Jam:
    """A machine and what befalls it, in SI."""

    rigid: bool
    motor: Motor
    drive: Shaft
    load: Shaft
    speed: float
    resistance: list[tuple[float, float]]
    """The load's torque over time, from time zero: straight lines between the points, and level after the last."""
    jam_time: float
    running_torque: float

    arm: float
    path: BallPath
    ball_count: int
    moving_mass: float
    spring: SpringLaw
    friction: float
    guide_friction: float
    trip_torque: float
    hertz_stiffness: float
    impact_damping: float
    stop: float = inf

    duration: float
    stop_at_release: bool
    tolerance: float
    samples: int
    detent: DetentClutch | None = None
    """The whole clutch that the fields above were taken from. Without it, the balls are fixed and they ratchet."""

    def scenario(self) -> Scenario:
        whole = self.detent
        detent = DetentClutch(
            arm=self.arm,
            ball_radius=whole.ball_radius if whole else self.path.ball_radius,
            ball_count=self.ball_count,
            seat_shape=whole.seat_shape if whole else "polyline",
            seat_count=whole.seat_count if whole else self.ball_count,
            edge_radius=whole.edge_radius if whole else 0.0,
            path=self.path,
            spring=self.spring,
            spring_for_each_ball=bool(whole and whole.spring_for_each_ball),
            frictions=(whole.frictions if whole else Frictions("fixed_balls"))._replace(
                guide=self.guide_friction, guide_leverage=1.0
            ),
            friction=self.friction,
            friction_range=(self.friction, self.friction),
            re_engagement=whole.re_engagement if whole else "every_seat",
            pitch_error=whole.pitch_error if whole else None,
            pressure_limit=whole.pressure_limit if whole else STATIC_PRESSURE_LIMIT,
            moving_mass=self.moving_mass,
            axial_stop=self.stop,
            impact_damping=self.impact_damping,
            contact_stiffness_factor=self.hertz_stiffness / hertz_stiffness((whole or self.path).ball_radius),
            drive_half_inertia=self.drive.half_inertia,
            driven_half_inertia=self.load.half_inertia,
        )
        return Scenario(
            machine=four_inertias.machine(self.motor, self.drive, self.load, self.speed, self.running_torque),
            clutch=RigidDetent(detent) if self.rigid else detent,
            event=four_inertias.overload(self.resistance, self.jam_time),
            duration=self.duration,
            stop_at_release=self.stop_at_release,
            tolerance=self.tolerance,
            samples=self.samples,
            speed=self.speed,
        )


class Simulation:
    """A `MachineRun` of a `Jam`."""

    def __init__(self, jam: Jam) -> None:
        self.jam = jam
        self.machine_run = MachineRun(jam.scenario())

    @property
    def done(self) -> bool:
        return self.machine_run.done

    @property
    def progress(self) -> float:
        return self.machine_run.progress

    @property
    def work(self) -> int:
        return self.machine_run.work

    def advance(self, work: int) -> None:
        self.machine_run.advance(work)

    def series(self) -> dict[str, Vector]:
        return four_inertias.columns(self.machine_run.series())

    def energy(self) -> EnergyBalance:
        return self.machine_run.energy()

    def swings_after_release(self) -> dict[str, float]:
        return four_inertias.swings_after_release(self.machine_run)

    def checkpoint(self) -> dict[str, Any]:
        return self.machine_run.checkpoint()

    def restore(self, checkpoint: dict[str, Any]) -> None:
        self.machine_run.restore(checkpoint)
