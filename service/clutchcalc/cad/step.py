"""STEP files, each made by a process of its own, so that a crash or a hang in the CAD kernel costs one request."""

import logging
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from importlib.util import find_spec
from tempfile import TemporaryFile

from clutchcalc.cad import step_process
from clutchcalc.calculations.core.findings import default_tick
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.physics.assembly.parts import Part
from clutchcalc.physics.assembly.seats import Seats
from clutchcalc.physics.assembly.shapes import Turned

UNAVAILABLE, FAILED = "cad_unavailable", "cad_failed"
TIME_LIMIT_S = 60.0
MOST_TRACK_FACES = 2500
COMMAND = (sys.executable, "-P", "-m", step_process.__name__)
_HOW_TO_INSTALL = (
    "STEP files need the optional CAD kernel. Install it with pip install 'clutchcalc[cad]', or with pip install "
    "'.[cad]' in the source folder. On Debian or Ubuntu it also needs the packages libgl1 and libx11-6. Every other "
    "format works without it."
)

_TURNS = threading.BoundedSemaphore(2)
"""Each child takes about 400 MB."""

log = logging.getLogger(__name__)


def kernel_is_installed() -> bool:
    return find_spec("OCP") is not None


def to_step(name: str, parts: Sequence[Part]) -> bytes:
    """The parts as named solids in millimetres. Raises `Refusal` with the code `UNAVAILABLE` or `FAILED`."""
    if not kernel_is_installed():
        raise Refusal(UNAVAILABLE, _HOW_TO_INSTALL)
    _refuse_too_many_faces(parts)
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
    with _TURNS, TemporaryFile() as order:  # It has no name, so the system removes it even if this process is killed.
        pickle.dump((name, parts), order)
        order.seek(0)
        pipe = subprocess.PIPE
        with subprocess.Popen(COMMAND, stdin=order, stdout=pipe, stderr=pipe, env=environment) as child:
            try:
                file, messages = _output_of(child)
            finally:
                child.kill()
    if child.returncode == 0 and file:
        return file
    log.warning("The CAD kernel ended with status %s: %s", child.returncode, messages[-500:].decode(errors="replace"))
    if child.returncode == step_process.NO_KERNEL:
        raise Refusal(UNAVAILABLE, f"The CAD kernel cannot be loaded. {_HOW_TO_INSTALL}")
    raise _failure("could not build these solids")


def _output_of(child: subprocess.Popen[bytes]) -> tuple[bytes, bytes]:
    """Wait for the child, for as long as the time limit allows and the file is still wanted."""
    deadline = time.monotonic() + TIME_LIMIT_S
    while time.monotonic() < deadline:
        default_tick.get()(0)
        with suppress(subprocess.TimeoutExpired):
            return child.communicate(timeout=0.2)
    raise _failure(f"took more than {TIME_LIMIT_S:g} s")


def _failure(what: str) -> Refusal:
    return Refusal(FAILED, f"The CAD kernel {what}. Simplify the track or change a size a little, or use the DXF.")


def _refuse_too_many_faces(parts: Sequence[Part]) -> None:
    features = (feature for part in parts if isinstance(part.body, Turned) for feature in part.body.features)
    for seats in (feature for feature in features if isinstance(feature, Seats)):
        if (faces := len(seats.faces()) * len(seats.angles)) > MOST_TRACK_FACES:
            detail = (
                f"This track has {faces} faces round the circle, and a solid may have {MOST_TRACK_FACES}. Give it "
                "fewer points or seats, or use the DXF."
            )
            raise Refusal.at("clutch.track", FAILED, detail)
