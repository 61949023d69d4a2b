"""What the queue costs: the wait until a job starts, and a long job's time against the bare kernel's.

python -m benchmarks.jobs [POSTGRESQL_URL]
"""

import random
import statistics
import sys
import tempfile
import time
from datetime import datetime

import httpx

from clutchcalc._compat.jam_simulation import jam_of
from clutchcalc._compat.simulation import Simulation
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.simulation.runs import TICK_WORK
from clutchcalc.operations import find
from clutchcalc.physics.dynamics.warm import warm_up
from tests.jobs.deployment import Caller
from tests.processes import serve, wait_for
from tests.support import example

START_BAR_S = 0.3
OVERHEAD_BAR = 1.15
JAM = find("jam-simulation")
SHORT = example("jam-simulation", duration_s=0.02)
LONG = example("jam-simulation", duration_s=3600, drive__speed_rpm=200)


def seconds_until(event: str, caller: Caller, request: dict) -> float:
    """From just before the request is sent until the job's `started_at` or `finished_at`."""
    sent = time.time()
    job_id = caller.submit(JAM, **request)
    wait_for(lambda: "finished_at" in caller.job(job_id), interval=0.25)
    job = caller.job(job_id)
    if job["status"] != "succeeded":
        sys.exit(f"The job did not succeed: {job}")
    return datetime.fromisoformat(job[event]).timestamp() - sent


def bare_seconds(request: dict) -> float:
    simulation = Simulation(jam_of(JAM.parse(request), Findings())[0])
    started = time.perf_counter()
    while not simulation.done:
        simulation.advance(1000 * TICK_WORK)
    return time.perf_counter() - started


def main(database_url: str = "") -> int:
    warm_up()
    with (
        tempfile.TemporaryDirectory() as folder,
        serve(folder, workers=1, env={"CLUTCHCALC_DATABASE_URL": database_url}) as server,
        httpx.Client(base_url=server.url, trust_env=False) as http,
    ):
        caller = Caller(http)
        seconds_until("finished_at", caller, SHORT)  # The worker starts after the service.
        waits = []
        for _ in range(30):
            time.sleep(random.uniform(0, 0.1))  # Meet the worker's polling at every phase.
            waits.append(seconds_until("started_at", caller, SHORT))
        rounds = [(bare_seconds(LONG), seconds_until("finished_at", caller, LONG)) for _ in range(3)]

    wait = statistics.quantiles(waits, n=20)[-1]
    bare, job = map(min, zip(*rounds, strict=True))
    print(f"Submit to start: median {statistics.median(waits):.3f} s, 95 % within {wait:.3f} s (bar {START_BAR_S} s)")
    print(f"A simulated hour: {job:.2f} s as a job, {bare:.2f} s bare, ratio {job / bare:.3f} (bar {OVERHEAD_BAR})")
    return int(wait > START_BAR_S or job / bare > OVERHEAD_BAR)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
