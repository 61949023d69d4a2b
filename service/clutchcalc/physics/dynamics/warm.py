"""Getting the compiled code ready before anyone waits for it."""

import os
import tempfile
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path

from filelock import FileLock, Timeout

from clutchcalc._compat.simulation import Jam
from clutchcalc.physics.compiled import FINGERPRINT
from clutchcalc.physics.dynamics.machine_run import simulate
from clutchcalc.physics.dynamics.state import CONSTANT, Motor, Shaft
from clutchcalc.physics.elements import track
from clutchcalc.physics.elements.ball_path import trace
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
    shaft = Shaft(inertia=1.0, half_inertia=0.01, stiffness=1e3, damping=0.0)
    jam = Jam(
        rigid=False,
        motor=Motor(CONSTANT, 0.0),
        drive=shaft,
        load=shaft,
        speed=10.0,
        resistance=[(0.0, 0.0)],
        jam_time=0.0,
        running_torque=0.0,
        arm=0.05,
        path=trace(track.hollow(0.1, 0.01, 0.003, []), 0.01),
        ball_count=3,
        moving_mass=1.0,
        spring=SpringLaw(100.0, 1e4),
        friction=0.0,
        guide_friction=0.0,
        trip_torque=5.0,
        hertz_stiffness=1e10,
        impact_damping=0.3,
        duration=1e-3,
        stop_at_release=True,
        tolerance=1e-4,
        samples=10,
    )
    simulate(jam.scenario())
