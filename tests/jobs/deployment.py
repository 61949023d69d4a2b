"""Real services and workers on one database, and a caller's view of their jobs."""

import os
from contextlib import suppress

import httpx
import psutil
import sqlalchemy as sa

from clutchcalc.jobs.database import Database
from clutchcalc.settings import Settings
from tests.processes import ROOT, Process, Server, wait_for

WITH_TOYS = {"PYTHONPATH": os.pathsep.join(map(str, [ROOT / "tests" / "jobs" / "site", ROOT / "service", ROOT]))}


class Caller:
    """Shorthand over an HTTP client."""

    def __init__(self, http):
        self.http = http

    def submit(self, operation, /, **request):
        response = self.http.post(f"{operation.route}/jobs", json=request)
        assert response.status_code == 202, response.text
        return response.json()["id"]

    def job(self, job_id):
        response = self.http.get(f"/v1/jobs/{job_id}")
        assert response.status_code == 200, response.text
        return response.json()

    def ended(self, job_id):
        wait_for(lambda: "finished_at" in self.job(job_id))
        return self.job(job_id)

    def result(self, job_id):
        job = self.ended(job_id)
        assert job["status"] == "succeeded", job
        return self.http.get(job["result_url"]).json()


class Diary:
    """What the toy operations have begun, and the switch that lets a held part go on."""

    def __init__(self, path):
        self.file = path
        self.path = str(path)
        path.touch()

    def entries(self):
        return [tuple(map(int, line.split())) for line in self.file.read_text().split("\n")[:-1]]

    def parts(self):
        return [part for _, part, _ in self.entries()]

    def worker_on(self, part, attempt=1):
        """The process that begins this part for the given time, once one has."""
        wait_for(lambda: self.parts().count(part) >= attempt)
        return psutil.Process([pid for _, number, pid in self.entries() if number == part][attempt - 1])

    def release(self, part):
        self.file.with_name(f"{self.file.name}.go{part}").touch()


class Deployment(Caller):
    """As a caller, it talks to the service that it started last."""

    def __init__(self, folder, database_url=None):
        super().__init__(httpx.Client(trust_env=False, timeout=60))
        self.folder = folder
        self.settings = Settings(data_dir=folder / "data", database_url=database_url)
        self.env = WITH_TOYS | {"CLUTCHCALC_DATABASE_URL": database_url or ""}
        self.processes = []

    def serve(self, workers=0, *, ready=True, env=None):
        server = Server(self.folder, workers=workers, env=self.env | (env or {}))
        self.processes.append(server)
        self.http.base_url = server.url
        if ready:
            wait_for(server.is_ready, interval=0.1)
        return server

    def start_workers(self, count, *, ready=True):
        """On PostgreSQL each has a data folder of its own, as if on another machine."""
        for _ in range(count):
            name = f"worker-{len(self.processes)}"
            data_dir = self.folder / (name if self.settings.database_url else "data")
            self.processes.append(
                Process("worker", "--data-dir", data_dir, log=self.folder / f"{name}.log", env=self.env)
            )
        started = self.processes[-count:]
        if ready:
            wait_for(lambda: all("A worker is ready" in worker.output() for worker in started))
        return started

    def output(self):
        return "".join(process.output() for process in self.processes)

    def close(self):
        for process in self.processes:
            process.kill()
        self.http.close()


def count_rows(settings, table):
    database = Database(settings, patient=False)
    with database.transaction() as connection:
        count = connection.scalar(sa.select(sa.func.count()).select_from(table))
    database.engine.dispose()
    return count


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True
