"""The worker processes that `serve` keeps running.

Each reads a pipe from the service, and stops when it closes. That asks a worker to stop on any system, and leaves no
orphan when the service is killed.
"""

import logging
import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import psutil

from clutchcalc.settings import Settings

log = logging.getLogger(__name__)

_NICENESS = 10
_STOP_S = 7.0
_SHORTEST_LIFE_S = 2.0
"""A worker that cannot start at all is not started more often than this."""


@contextmanager
def local_workers(settings: Settings) -> Iterator[None]:
    stop = threading.Event()
    count = usable_cores() if settings.workers is None else settings.workers
    keepers = [threading.Thread(target=_keep_one, args=(settings, stop), daemon=True) for _ in range(count)]
    for keeper in keepers:
        keeper.start()
    try:
        yield
    finally:
        stop.set()
        for keeper in keepers:
            keeper.join()


def usable_cores() -> int:
    with suppress(AttributeError):  # macOS has no affinity.
        return len(psutil.Process().cpu_affinity() or [0])
    return os.cpu_count() or 1


def stop_with_supervisor(stop: threading.Event) -> None:
    """In a supervised worker, set `stop` when the service's end of the pipe closes."""
    # On Windows, loading a library hangs while a thread is reading standard input itself. So read a copy.
    pipe = os.dup(0)
    with open(os.devnull, "rb") as nothing:  # noqa: PTH123
        os.dup2(nothing.fileno(), 0)

    def wait() -> None:
        with suppress(OSError):
            os.read(pipe, 1)
        stop.set()

    threading.Thread(target=wait, daemon=True).start()


def _keep_one(settings: Settings, stop: threading.Event) -> None:
    # -P keeps the current folder off the import path, as the `clutchcalc` command does.
    command = [sys.executable, "-P", "-m", "clutchcalc", "worker", "--supervised", f"--data-dir={settings.data_dir}"]
    url = settings.database_url.get_secret_value() if settings.database_url else ""
    while not stop.is_set():
        started = time.monotonic()
        try:
            worker = subprocess.Popen(command, stdin=subprocess.PIPE, env=os.environ | {"CLUTCHCALC_DATABASE_URL": url})
        except OSError as error:
            log.error("Cannot start a worker: %s", error)
        else:
            _give_way(worker.pid)
            _watch(worker, stop)
        stop.wait(max(0.3, started + _SHORTEST_LIFE_S - time.monotonic()))


def _give_way(pid: int) -> None:
    """With a worker busy on every core, the API would otherwise wait its turn for each request."""
    with suppress(psutil.Error):
        worker = psutil.Process(pid)
        worker.nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", None) or min(worker.nice() + _NICENESS, 19))


def _watch(worker: subprocess.Popen[bytes], stop: threading.Event) -> None:
    with worker:
        while worker.poll() is None and not stop.wait(0.1):
            pass
        if worker.returncode:
            log.warning("A worker has died.", extra={"fields": {"pid": worker.pid, "exit_status": worker.returncode}})
        try:
            worker.communicate(timeout=_STOP_S)
        except subprocess.TimeoutExpired:
            worker.kill()
