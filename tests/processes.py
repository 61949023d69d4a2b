"""Real clutchcalc processes for tests and benchmarks, on loopback and in a folder of the caller's."""

import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx
import psutil

ROOT = Path(__file__).parents[1]
PATIENCE_S = 120
"""Long enough for a loaded machine to compile the kernel. Nothing waits this long unless it is failing."""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition, timeout=PATIENCE_S, interval=0.05):
    """The first true value that `condition` returns."""
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Still false after {timeout} s: {condition}")
        time.sleep(interval)
    return value


class Process:
    """A `clutchcalc` command. It sees no CLUTCHCALC_ variable but those in `env`, and writes its output to `log`."""

    def __init__(self, *arguments, log, env=None):
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("CLUTCHCALC_")}
        self.log = Path(log)
        self.log.parent.mkdir(parents=True, exist_ok=True)
        with self.log.open("ab") as output:
            self.popen = subprocess.Popen(
                [sys.executable, "-m", "clutchcalc", *map(str, arguments)],
                env=inherited | {"PYTHONPATH": str(ROOT / "service"), "PYTHONUNBUFFERED": "1"} | (env or {}),
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
            )
        self.pid = self.popen.pid

    def output(self):
        return self.log.read_text(encoding="utf-8", errors="replace")

    def children(self):
        return psutil.Process(self.pid).children(recursive=True) if self.popen.poll() is None else []

    def kill(self):
        """End it and its children with no warning, as a power cut would."""
        for process in [self.popen, *self.children()]:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        self.popen.wait()

    def stop(self):
        """Ask it to end, as a service manager would, and give its exit status."""
        self.popen.terminate()
        try:
            return self.popen.wait(30)
        except subprocess.TimeoutExpired:
            self.kill()
            raise


class Server(Process):
    """`clutchcalc serve` on a free port, with `folder`/data as its data folder."""

    def __init__(self, folder, *arguments, workers=0, env=None):
        port = free_port()
        self.url = f"http://127.0.0.1:{port}"
        self.data_dir = Path(folder) / "data"
        options = ["--port", port, "--data-dir", self.data_dir, "--workers", workers]
        super().__init__("serve", *options, *arguments, log=Path(folder) / f"serve-{port}.log", env=env)

    def is_ready(self):
        if self.popen.poll() is not None:
            raise RuntimeError(f"The service ended with status {self.popen.returncode}:\n{self.output()}")
        try:
            return httpx.get(f"{self.url}/readyz", trust_env=False).is_success
        except httpx.TransportError:
            return False


@contextmanager
def serve(folder, *arguments, workers=0, env=None):
    """A `Server` that is ready, and is stopped afterwards.

    with serve(tmp_path, workers=1, env={"CLUTCHCALC_MAX_QUEUE_DEPTH": "5"}) as server:
        httpx.get(f"{server.url}/v1/calculations")
    """
    server = Server(folder, *arguments, workers=workers, env=env)
    try:
        wait_for(server.is_ready, interval=0.1)
        yield server
    finally:
        server.stop()
