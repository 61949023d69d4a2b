"""Following a job: its name, its headline, its preview, and an answer that waits for its end."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from clutchcalc.api import _waiting
from clutchcalc.operations import find
from tests.api.support import problem
from tests.jobs.conftest import on_sqlite
from tests.jobs.toys import BAD_PREVIEW, CHUNKED, digests
from tests.processes import wait_for

SUBMIT = f"{CHUNKED.route}/jobs"


def test_a_list_tells_jobs_apart_by_name_and_headline(start):
    service, sweep, name = start(), find("sweep"), "Förderschnecke <b>2</b> & 3"
    job = service.http.post(f"{sweep.route}/jobs", params={"name": name}, json=sweep.example).json()
    assert job["name"] == name and "headline" not in job
    service.work()
    (listed,), result = service.http.get("/v1/jobs").json()["items"], service.result(job["id"])
    assert (listed["name"], listed["verdict"], listed["headline"]) == (name, result["verdict"], result["headline"])
    for bad in ("x" * 201, "a\0b", "two\nlines"):
        problem(service.http.post(SUBMIT, params={"name": bad}, json={}), 422, "invalid_request")


def test_a_running_study_shows_what_its_chunks_have_found(start):
    service = start()
    job_id = service.submit(CHUNKED, parts=3)
    assert "preview" not in service.job(job_id)
    for done in (1, 2):
        service.work(1)
        assert service.job(job_id)["preview"] == {"digests": digests(0, done)}
    service.ledger.save_preview(job_id, 1, {"digests": ["from a slower worker"]})
    assert service.job(job_id)["preview"] == {"digests": digests(0, 2)}
    assert "preview" not in service.http.get("/v1/jobs").json()["items"][0]
    service.work()
    assert "preview" not in service.job(job_id)


@on_sqlite
def test_a_fault_in_a_preview_does_not_stop_the_job(start):
    service = start()
    job_id = service.submit(CHUNKED, seed=BAD_PREVIEW)
    service.work()
    assert service.result(job_id)["digests"] == digests(BAD_PREVIEW, 3)


def test_a_submission_and_a_poll_wait_for_the_end(start):
    service, prefer = start(), {"Prefer": "respond-async, wait=50"}
    with ThreadPoolExecutor(2) as callers:
        submission = callers.submit(service.http.post, SUBMIT, json={}, headers=prefer)
        (job,) = wait_for(lambda: service.http.get("/v1/jobs").json()["items"])
        poll = callers.submit(service.http.get, f"/v1/jobs/{job['id']}", headers=prefer)
        service.work()
    for answer, status in ((submission.result(), 202), (poll.result(), 200)):
        assert (answer.status_code, answer.json()["status"]) == (status, "succeeded")
        assert answer.headers["Preference-Applied"] == "wait=50"


@on_sqlite
def test_a_wait_ends_at_the_services_limit_and_holds_no_turn(start):
    service, begun = start(max_wait_s=1, max_heavy_calls=1, heavy_wait_s=0), time.monotonic()
    large = b"{" + b" " * 100_000 + b"}"
    headers = {"Prefer": f"wait={'9' * 5000}", "Content-Type": "application/json"}
    with ThreadPoolExecutor(1) as caller:
        submission = caller.submit(service.http.post, SUBMIT, content=large, headers=headers)
        wait_for(lambda: service.http.get("/v1/jobs").json()["items"])
        wait_for(lambda: not service.http.app.state.context.heavy_calls.running)
    assert time.monotonic() - begun >= 1
    assert (submission.result().json()["status"], submission.result().headers["Preference-Applied"]) == (
        "queued",
        "wait=1",
    )


@on_sqlite
@pytest.mark.parametrize(("prefer", "room"), [("wait", 9), ("wait=-1", 9), ("wait=soon", 9), ("wait=50", 0)])
def test_a_wait_that_makes_no_sense_or_has_no_room_is_not_applied(start, monkeypatch, prefer, room):
    monkeypatch.setattr(_waiting, "_MOST_WAITING", room)
    answer = start().http.post(SUBMIT, json={}, headers={"Prefer": prefer})
    assert answer.status_code == 202
    assert "Preference-Applied" not in answer.headers


@on_sqlite
def test_wait_in_the_query_still_queues_the_job_and_says_what_to_send(start):
    answer = start().http.post(SUBMIT, params={"wait": 30, "name": "mixer"}, json={})
    assert (answer.status_code, answer.headers["X-Ignored-Parameters"]) == (202, "wait")
    assert "Prefer: wait=30" in answer.json()["warnings"][0]["message"]
