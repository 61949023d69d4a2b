"""Jobs and callers take turns at the workers, and no caller can fill the queue."""

from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clutchcalc.jobs.turns import has_room
from clutchcalc.operations import find
from tests.api.support import problem
from tests.jobs.toys import CHUNKED, SLICED, digests
from tests.processes import wait_for
from tests.support import example

KEYS = {name: f"the-key-of-{name}-with-twenty-letters" for name in ("plm", "cad", "lab")}
API_KEYS = ",".join(f"{name}:{key}" for name, key in KEYS.items())


def acting_for(service, name):
    service.http.headers["X-API-Key"] = KEYS[name]
    return service


def seeds(diary):
    return [seed for seed, _, _ in diary.entries()]


def test_a_callers_jobs_take_equal_turns_whether_sliced_or_chunked(start, diary):
    service = start()
    jobs = [service.submit(kind, seed=n, parts=4, diary=diary.path) for n, kind in enumerate([CHUNKED, SLICED] * 2)]
    service.work()
    assert seeds(diary) == [0, 1, 2, 3] * 4
    assert [service.result(job)["digests"] for job in jobs] == [digests(seed, 4) for seed in range(4)]


@pytest.mark.parametrize("kind", [SLICED, CHUNKED], ids=["sliced", "chunked"])
def test_callers_take_equal_turns_however_many_jobs_each_has(start, diary, kind):
    service = start(api_keys=API_KEYS)
    for _ in range(10):
        acting_for(service, "plm").submit(CHUNKED, seed=0, parts=1000, diary=diary.path)
    service.work(tasks=5)
    acting_for(service, "cad").submit(kind, seed=1, parts=1000, diary=diary.path)
    acting_for(service, "lab").submit(SLICED, seed=2, parts=1000, diary=diary.path)
    service.work(tasks=2 + 12)
    assert Counter(seeds(diary)[-12:]) == {0: 4, 1: 4, 2: 4}


def test_a_job_keeps_its_task_while_none_waits_and_a_task_that_is_tried_again_starts_no_second_line(start):
    service = start()
    job_id = service.submit(SLICED, parts=9)
    assert not service.ledger.pass_turn(job_id, 0)
    other = service.submit(SLICED)
    assert service.ledger.pass_turn(job_id, 0)
    assert service.ledger.pass_turn(job_id, 1)
    service.queue.client.delete_workflows([f"{job_id}.1"])
    service.ledger.cancel(other)
    assert service.ledger.pass_turn(job_id, 0)
    assert service.waiting() == [f"{job_id}.0", f"{job_id}.2"]


def test_a_worker_that_was_taken_for_dead_passes_no_turn_for_the_one_that_took_over(start):
    service = start()
    job_id, other = service.submit(SLICED), service.submit(SLICED)
    table = service.queue.tables[0]
    with service.database.transaction() as connection:
        taken = {"status": "PENDING", "executor_id": "second"}
        connection.execute(table.update().where(table.c.workflow_uuid == f"{job_id}.0").values(taken))
    assert not service.ledger.pass_turn(job_id, 0, "first")
    assert service.waiting() == [f"{other}.0"]
    assert service.ledger.pass_turn(job_id, 0, "second")
    assert service.waiting() == [f"{other}.0", f"{job_id}.1"]


def test_one_key_cannot_fill_the_queue_even_with_jobs_that_have_started(start):
    service = start(api_keys=API_KEYS, max_queue_depth=12)

    def fill(name):
        answers = [acting_for(service, name).http.post(f"{SLICED.route}/jobs", json={"parts": 99}) for _ in range(9)]
        problem(answers[-1], 429, "queue_full")
        return sum(answer.is_success for answer in answers)

    assert fill("plm") == 8
    service.work(tasks=8)
    assert [fill("plm"), fill("cad"), fill("lab")] == [1, 2, 2]  # One of them has a worker.


@given(st.integers(1, 60), st.integers(1, 5), st.lists(st.integers(0, 4), max_size=200))
def test_each_caller_can_always_have_its_share_and_the_queue_never_overflows(places, callers, arrivals):
    taken = Counter()
    for caller in (str(number % callers) for number in arrivals):
        admitted = has_room(places, taken, caller, callers)
        if callers == 1:
            assert admitted == (taken.total() < places)
        elif places >= callers and taken[caller] < max(1, places // (2 * callers)):
            assert admitted
        taken[caller] += admitted
    assert taken.total() <= places


@pytest.mark.slow
def test_a_short_job_ends_while_three_hour_long_ones_share_one_worker(deployment):
    deployment.serve(workers=1)
    jam = find("jam-simulation")
    hour = example(jam.name, duration_s=3600, drive__speed_rpm=1500, tolerance=1e-8, samples=10)
    long = [deployment.submit(jam, **hour) for _ in range(3)]
    wait_for(lambda: deployment.job(long[0])["status"] == "running")

    assert deployment.ended(deployment.submit(jam, **example(jam.name, duration_s=0.02)))["status"] == "succeeded"
    assert all(job["status"] == "running" and job["progress"] > 0 for job in map(deployment.job, long))
    assert "clutchcalc_workers 1.0" in deployment.http.get("/metrics").text
