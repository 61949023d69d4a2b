"""Store jobs in every state in this release's job format, for later releases to open.

    python -m tests.jobs.make_stored

Run it when the format's number goes up, with PostgreSQL's server programs installed. The folder of a format that has
been released is never written again.
"""

import gzip
import json
import sqlite3
import subprocess
import tempfile
from contextlib import closing
from pathlib import Path
from unittest.mock import patch

from clutchcalc.calculations.core.findings import no_tick
from clutchcalc.jobs import tables
from clutchcalc.jobs.database import SQLITE_FILE
from clutchcalc.operations import find
from clutchcalc.settings import Settings
from tests.jobs import postgres
from tests.jobs.deployment import Deployment, count_rows
from tests.jobs.in_process import in_process
from tests.processes import wait_for
from tests.support import example

STORED = Path(__file__).parent / "stored"
MEDIA_TYPES = ("application/json", "text/csv")
JAM = find("jam-simulation")
SMALL = {
    "jam-simulation": example("jam-simulation", duration_s=0.02, samples=10),
    "sweep": example("sweep"),
    "tolerance": example("tolerance", samples=128),
    "design-search": example("design-search"),
    "calibration": example("calibration"),
    "machine-protection": example("machine-protection", max_designs=1, events=[example("machine-simulation")["event"]]),
}
MACHINE = find("machine-simulation")
SHORT_MACHINE = example(MACHINE.name, samples=10)
LONG_MACHINE = example(MACHINE.name, duration_s=5, switch_off=None, samples=10)
LONG_JAM = example("jam-simulation", duration_s=3600, tolerance=1e-8, samples=10)
"""It takes several slices, so that its worker can be killed between two."""


def fill(deployment):
    """Gives each job's request, its state and any result, as the service shows them."""
    settings = {"data_dir": deployment.settings.data_dir, "database_url": deployment.settings.database_url}
    settings |= {"workers": 0, "result_ttl_days": 36_500}
    requests = {}

    def submit(service, name, request):
        key = f"key-{len(requests)}"
        job = service.http.post(f"{find(name).route}/jobs", json=request, headers={"Idempotency-Key": key}).json()
        requests[job["id"]] = {"request": request, "idempotency_key": key}
        return job["id"]

    with in_process(Settings(**settings, max_result_bytes=100)) as service:
        submit(service, "sweep", SMALL["sweep"])
    with in_process(Settings(**settings)) as service:
        service.ledger.cancel(submit(service, JAM.name, SMALL[JAM.name]))
        for name, request in (SMALL | {MACHINE.name: SHORT_MACHINE}).items():
            submit(service, name, request)
        service.work()

        submit(service, JAM.name, LONG_JAM)
        (worker,) = deployment.start_workers(1)
        wait_for(lambda: count_rows(service.settings, tables.parts))
        worker.kill()

        with patch("clutchcalc.calculations.simulation.runs.TICKS_PER_SLICE", 1):
            assert service.step(submit(service, MACHINE.name, LONG_MACHINE))
        for name, request in SMALL.items():
            submit(service, name, request)
            if name != JAM.name:
                store_first_chunk(service, submit(service, name, request), find(name), request)
        return [record | shown(service, job_id) for job_id, record in requests.items()]


def store_first_chunk(service, job_id, study, request):
    parsed = study.parse(request)
    chunks = study.job.plan(parsed)
    service.ledger.take_up(job_id)
    service.ledger.fan_out(job_id, chunks)
    service.ledger.save_chunk(job_id, 0, chunks, study.job.run_chunk(parsed, 0, no_tick))


def shown(service, job_id):
    job = service.job(job_id)
    if "result_url" not in job:
        return {"job": job}
    results = {kind: service.http.get(job["result_url"], headers={"Accept": kind}).text for kind in MEDIA_TYPES}
    return {"job": job, "results": results}


def write(name, content):
    path = STORED / f"format-{tables.FORMAT}" / f"{name}.gz"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(gzip.compress(content, mtime=0))


def main(folder):
    deployment = Deployment(folder / "sqlite")
    write("sqlite.json", json.dumps(fill(deployment)).encode())
    with closing(sqlite3.connect(deployment.settings.data_dir / SQLITE_FILE)) as connection:
        connection.execute("VACUUM INTO ?", [str(folder / "copy")])
    write("sqlite.db", (folder / "copy").read_bytes())

    server = postgres.Postgres()
    try:
        url = server.new_database()
        write("postgres.json", json.dumps(fill(Deployment(folder / "postgres", url))).encode())
        write("postgres.sql", subprocess.check_output([postgres.programs() / "pg_dump", "--no-owner", url]))
    finally:
        server.remove()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
