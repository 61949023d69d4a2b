"""Getting the compiled code ready before anyone waits for it."""

import os
import tempfile
import zlib
from contextlib import suppress
from functools import cache
from math import inf
from pathlib import Path

from filelock import FileLock, Timeout

from clutchcalc.physics.clutches.detent_clutch import DetentClutch
from clutchcalc.physics.compiled import FINGERPRINT
from clutchcalc.physics.driveline.elements import Coupling, Inertia
from clutchcalc.physics.driveline.machine import Machine
from clutchcalc.physics.driveline.motors import ConstantMotor
from clutchcalc.physics.dynamics.machine_run import simulate
from clutchcalc.physics.dynamics.scenario import JamAt, Scenario
from clutchcalc.physics.elements import track
from clutchcalc.physics.elements.ball_path import trace
from clutchcalc.physics.elements.constructions import Frictions
from clutchcalc.physics.elements.spring_law import SpringLaw


@cache
def warm_up() -> None:
    """Load the kernel from Numba's cache, or compile it on the first start.

    Processes that start together take turns, so that one compiles and the others load its work. The lock only saves
    time, and one that cannot be had is done without.
    """
    lock = FileLock(_lock_path(), timeout=300)
    with suppress(Timeout, OSError):
        lock.acquire()
    try:
        _simulate_anything()
    finally:
        lock.release()


def _lock_path() -> Path:
    """One for each cache, since another install's work is of no use to this one and need not be waited for."""
    cache_name = zlib.crc32(os.fsencode(__file__ + os.environ.get("NUMBA_CACHE_DIR", "")))
    return Path(tempfile.gettempdir()) / f"clutchcalc-{FINGERPRINT}-{cache_name:08x}.lock"


def _simulate_anything() -> None:
    """It reaches every compiled entry point. All kinds of clutch and machine share them."""
    machine = Machine(
        motor=ConstantMotor(speed=10.0, inertia=1.0), drive=(), driven=(Coupling(1e3), Inertia(1.0)), load_torque=1.0
    )
    clutch = DetentClutch(
        arm=0.05,
        ball_radius=0.01,
        ball_count=3,
        edge_radius=0.0,
        spring=SpringLaw(100.0, 1e4),
        spring_for_each_ball=False,
        frictions=Frictions("fixed_balls"),
        friction=0.0,
        friction_range=(0.0, 0.0),
        pitch_error=None,
        seat_shape="hollow",
        seat_count=3,
        path=trace(track.hollow(0.1, 0.01, 0.003, []), 0.01),
        re_engagement="every_seat",
        pressure_limit=inf,
        moving_mass=1.0,
        drive_half_inertia=0.01,
        driven_half_inertia=0.01,
    )
    simulate(Scenario(machine=machine, clutch=clutch, event=JamAt(element=1), duration=1e-3, samples=10))
