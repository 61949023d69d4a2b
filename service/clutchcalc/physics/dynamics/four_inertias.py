"""The machine of Hevko et al., eq. 1, and Bulgakov 2024, eq. 1 to 5, with a damper on each shaft.

motor J₁ ── c₁, d₁ ── driving half J₂₁ ═ balls ═ driven half J₂₂ ── c₂, d₂ ── load J₃
"""

from collections.abc import Sequence
from functools import lru_cache
from math import inf

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.driveline import motors
from clutchcalc.physics.driveline.elements import Coupling, Inertia
from clutchcalc.physics.driveline.machine import Machine
from clutchcalc.physics.dynamics.machine_run import MachineRun
from clutchcalc.physics.dynamics.outcome import Series
from clutchcalc.physics.dynamics.scenario import JamAt, Overload
from clutchcalc.physics.dynamics.state import COLUMNS, CONSTANT, LINEAR, Motor, Shaft
from clutchcalc.physics.dynamics.swing import free_swing

DRIVE_SHAFT, LOAD_SHAFT, LOAD = range(3)
"""Its elements."""


@lru_cache(maxsize=64)
def machine(law: Motor, drive: Shaft, load: Shaft, speed: float, running_torque: float) -> Machine:
    motor: motors.Motor
    if law.kind == CONSTANT:
        motor = motors.ConstantMotor(speed=speed, inertia=drive.inertia, torque=law.torque)
    elif law.kind == LINEAR:
        motor = motors.LinearMotor(free_speed=law.free_speed, stall_torque=law.torque, inertia=drive.inertia)
    else:
        motor = motors.InductionMotor(
            synchronous_speed=law.free_speed,
            breakdown_torque=law.torque,
            breakdown_slip=law.breakdown_slip,
            inertia=drive.inertia,
        )
    return Machine(
        motor=motor,
        drive=(Coupling(drive.stiffness, drive.damping),),
        driven=(Coupling(load.stiffness, load.damping), Inertia(load.inertia)),
        load_torque=running_torque,
        damping_ratio=0.0,
    )


def overload(resistance: Sequence[tuple[float, float]], jam_time: float) -> Overload:
    """The load follows its points of time and torque, and stops dead at `jam_time` unless that is infinite."""
    return Overload(tuple(resistance), JamAt(element=LOAD, stop_time=0.0, time=jam_time) if jam_time < inf else None)


def columns(series: Series) -> dict[str, Vector]:
    named = {name: column for name, column in vars(series).items() if name in COLUMNS}
    return named | {
        "drive_torque": series.element_torques[DRIVE_SHAFT],
        "load_torque": series.element_torques[LOAD_SHAFT],
    }


def swings_after_release(run: MachineRun) -> dict[str, float]:
    """The greatest torques that the drive's and the load's shafts swing to once the clutch has let go, N·m."""
    at, (drive_torque, load_torque, _) = run.at_release()
    (motor, drive_half, driven_half, far), mesh = run.mesh.inertias.tolist(), run.mesh
    drive = Shaft(motor, drive_half, float(mesh.stiffness[1]), float(mesh.damping[1]))
    load = Shaft(far if at["load_speed"] else inf, driven_half, float(mesh.stiffness[3]), float(mesh.damping[3]))
    return {
        "drive": free_swing(drive, drive_torque, at["motor_speed"] - at["drive_half_speed"]),
        "load": free_swing(load, load_torque, at["driven_half_speed"] - at["load_speed"]),
    }
