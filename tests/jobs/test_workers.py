"""Real workers on a good day, on both databases."""

import json
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest

from clutchcalc.jobs import tables
from tests.jobs.deployment import Diary, count_rows
from tests.jobs.toys import CHUNKED, SLICED, digests
from tests.processes import wait_for

pytestmark = pytest.mark.slow


def test_200_jobs_over_three_workers_each_run_once_and_have_one_result(deployment, diary):
    server = deployment.serve(ready=False)
    deployment.start_workers(3, ready=False)  # They and the service all meet an empty database at once.
    wait_for(server.is_ready)
    wait_for(lambda: deployment.output().count("A worker is ready") == 3)

    def submit(seed):
        return deployment.submit(SLICED if seed % 4 else CHUNKED, seed=seed, parts=2, diary=diary.path)

    with ThreadPoolExecutor(4) as callers:
        ids = list(callers.map(submit, range(200)))

    assert [deployment.result(job_id)["digests"] for job_id in ids] == [digests(seed, 2) for seed in range(200)]
    assert sorted(entry[:2] for entry in diary.entries()) == [(seed, part) for seed in range(200) for part in (0, 1)]
    assert len({pid for _, _, pid in diary.entries()}) == 3
    assert count_rows(deployment.settings, tables.parts) == count_rows(deployment.settings, tables.requests) == 0
    wait_for(lambda: deployment.output().count("A job has ended") >= 200)
    lines = [json.loads(line) for line in deployment.output().split("\n")[:-1]]
    assert Counter(line["job_id"] for line in lines if line.get("status") == "succeeded") == Counter(ids)
    # On SQLite, a worker that is up before the service says that it waits.
    assert {line["level"] for line in lines if not line["message"].startswith("Waiting for a service")} == {"info"}


def test_cancel_and_delete_free_every_worker(deployment, diary):
    """A held part never ends by itself, so a worker that begins other work has been stopped."""
    deployment.serve(workers=2)

    study = deployment.submit(CHUNKED, parts=50, hold_at=list(range(50)), diary=diary.path)
    workers = {diary.worker_on(part).pid for part in (0, 1)}
    assert deployment.http.post(f"/v1/jobs/{study}/cancel").json()["status"] == "cancelled"
    assert free_workers(deployment, "after-cancel") == workers
    assert sorted(diary.parts()) == [0, 1]

    run = deployment.submit(SLICED, parts=4, hold_at=[2], diary=diary.path)
    diary.worker_on(2)
    wait_for(lambda: deployment.job(run)["progress"] == 2.5 / 4)
    assert deployment.http.delete(f"/v1/jobs/{run}").status_code == 204
    assert free_workers(deployment, "after-delete") == workers

    assert deployment.result(deployment.submit(CHUNKED))["digests"] == digests(0, 3)
    assert deployment.job(study)["status"] == "cancelled"
    assert count_rows(deployment.settings, tables.parts) == 0
    assert '"level":"error"' not in deployment.output()


def free_workers(deployment, name):
    """The two processes that hold the two parts of a new study at the same time."""
    diary = Diary(deployment.folder / name)
    job_id = deployment.submit(CHUNKED, parts=2, hold_at=[0, 1], diary=diary.path)
    workers = {diary.worker_on(part).pid for part in (0, 1)}
    for part in (0, 1):
        diary.release(part)
    assert deployment.ended(job_id)["status"] == "succeeded"
    return workers
