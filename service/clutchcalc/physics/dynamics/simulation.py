"""A jam simulation that can be advanced a little at a time, put away, and taken up again."""

import base64
import zlib
from dataclasses import dataclass
from math import inf, sqrt
from typing import Any

import numpy as np

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.dynamics import kernel, recorder, start, state
from clutchcalc.physics.dynamics.elastic import outline_of
from clutchcalc.physics.dynamics.state import Clutch, Machine, Motor, Shaft, State, World
from clutchcalc.physics.dynamics.swing import free_swing
from clutchcalc.physics.elements.ball_path import BallPath
from clutchcalc.physics.elements.spring_law import SpringLaw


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


@dataclass(frozen=True)
class EnergyBalance:
    """In J, from the start of the run."""

    motor_work: float
    load_work: float
    kinetic_change: float
    elastic_change: float
    dissipated: float

    @property
    def residual(self) -> float:
        return self.motor_work - self.load_work - self.kinetic_change - self.elastic_change - self.dissipated

    @property
    def exchanged(self) -> float:
        """The largest of the five terms."""
        return float(max(abs(term) for term in vars(self).values()))


class Simulation:
    """`run` is the record that `state.RUN` describes."""

    def __init__(self, jam: Jam) -> None:
        self.jam = jam
        self.world = _world(jam)
        self._runs = np.zeros(1, state.RUN)
        self._buckets = recorder.new_buckets(jam.samples)
        self.run = run = self._runs[0]
        travel, lift, grip = (0.0, 0.0, 0.0) if jam.rigid else start.seated(self.world, jam.path, jam.running_torque)
        twists = jam.running_torque / jam.drive.stiffness, jam.running_torque / jam.load.stiffness
        turning = jam.jam_time > 0
        speeds = jam.speed, jam.speed, jam.speed, jam.speed if turning else 0.0
        self._start = State(*twists, travel, lift, *speeds, 0.0, 0.0, 0.0, 0.0)
        run["state"], run["guide_grip"], run["motor_speeds"] = self._start, grip, jam.speed
        run["knot"] = np.count_nonzero(self.world.load_table[:, 0] <= 0) - 1
        run["load_mode"] = 1 if turning else state.JAMMED
        run["rates_stale"] = run["touching"] = run["engaged"] = True
        run["contact_step"] = run["flight_step"] = 1e-3 / self.world.shaft_frequency
        run["bucket_width"] = jam.duration / self._buckets.shape[1] * (1 + 1e-9) * np.array([2.0**-20, 2.0**-3])

    @property
    def done(self) -> bool:
        return bool(self.run["status"] != state.RUNNING)

    @property
    def progress(self) -> float:
        return 1.0 if self.done else float(self.run["time"] / self.jam.duration)

    @property
    def work(self) -> int:
        """Done so far, in units of about one step. It is the same on every machine, which a clock is not."""
        return int(self.run["work"])

    def advance(self, work: int) -> None:
        """Go on for this much work, or to the end."""
        kernel.advance(self.world, self._runs, self._buckets, self.work + work)

    def series(self) -> dict[str, Vector]:
        ends = [self.run["first_row"], self.run["release_row"], self.run["last_row"]]
        return dict(zip(recorder.COLUMNS, recorder.series(self._buckets, ends, self.jam.samples).T, strict=True))

    def energy(self) -> EnergyBalance:
        now = State(*self.run["state"].tolist())
        kinetic, elastic = np.subtract(start.energies(self.world, now), start.energies(self.world, self._start))
        return EnergyBalance(now.motor_work, now.load_work, kinetic, elastic, now.dissipated)

    def swings_after_release(self) -> dict[str, float]:
        """The greatest torques that the drive's and the load's shafts swing to once the clutch has let go, N·m."""
        at = dict(zip(recorder.COLUMNS, self.run["release_row"].tolist(), strict=True))
        load = self.jam.load if at["load_speed"] else self.jam.load._replace(inertia=inf)
        return {
            "drive": free_swing(self.jam.drive, at["drive_torque"], at["motor_speed"] - at["drive_half_speed"]),
            "load": free_swing(load, at["load_torque"], at["driven_half_speed"] - at["load_speed"]),
        }

    def checkpoint(self) -> dict[str, Any]:
        """Everything that has changed since the start, as JSON that restores it to the last bit."""
        arrays = {name: self._runs[name] for name in state.RUN.names or ()} | self._tables()
        return {name: base64.b64encode(zlib.compress(array.tobytes(), 1)).decode() for name, array in arrays.items()}

    def restore(self, checkpoint: dict[str, Any]) -> None:
        for name, text in checkpoint.items():
            target = self._tables()[name] if name in self._tables() else self._runs[name]
            target[...] = np.frombuffer(zlib.decompress(base64.b64decode(text)), target.dtype).reshape(target.shape)

    def _tables(self) -> dict[str, Vector]:
        return {"grips": self.world.grips, "buckets": self._buckets}


def _world(jam: Jam) -> World:
    path, spring, radius = jam.path, jam.spring, jam.path.ball_radius
    penetration = (spring.seated_force / (jam.ball_count * jam.hertz_stiffness)) ** (2 / 3)
    clutch = Clutch(
        arm=jam.arm,
        ball_radius=radius,
        ball_count=jam.ball_count,
        moving_mass=jam.moving_mass,
        seated_force=spring.seated_force,
        rate=spring.rate,
        quadratic=spring.quadratic,
        cubic=spring.cubic,
        friction=jam.friction,
        guide_friction=jam.guide_friction,
        hertz_stiffness=jam.hertz_stiffness,
        impact_damping=jam.impact_damping,
        stop=jam.stop,
        period=path.track.period,
        rear_edge=path.rear_edge,
        front_edge=path.front_edge,
        seat_depth=radius * (1 - np.cos(path.angle[0])) if jam.rigid else path.lift[path.leaving].max(),
        trip_torque=jam.trip_torque,
        penetration=penetration,
    )
    # Numba compiles anew for each mix of types, so every number is made a float.
    motor = Motor(jam.motor.kind, *map(float, jam.motor[1:]))
    drive, load = Shaft(*map(float, jam.drive)), Shaft(*map(float, jam.load))
    machine = Machine(jam.rigid, motor, drive, Clutch(*map(float, clutch)), load, float(jam.speed), float(jam.jam_time))
    outline = outline_of(*path.track.repeated(path.rear_edge - 5 * radius, path.rear_edge + clutch.period + 5 * radius))
    times, torques = np.array(jam.resistance, dtype=float).T
    slopes = np.append(np.diff(torques) / np.maximum(np.diff(times), 1e-300), 0.0)
    far_load = 0.0 if jam.jam_time == 0 else 1 / load.inertia
    frequency = sqrt(
        max(
            drive.stiffness * (1 / drive.inertia + 1 / drive.half_inertia),
            load.stiffness * (far_load + 1 / load.half_inertia),
        )
    )
    return World(
        machine=machine,
        outline=outline,
        segments_per_period=len(path.track.positions),
        grips=np.zeros(outline.shape[1]),
        load_table=np.column_stack([times, torques, slopes]),
        duration=float(jam.duration),
        stop_at_release=jam.stop_at_release or jam.rigid,
        tolerance=float(jam.tolerance),
        shaft_frequency=frequency,
        least_speed=sqrt(spring.seated_force * penetration / jam.moving_mass),
    )
