"""The job routes, on both databases."""

import time
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta

import pytest

from clutchcalc.jobs import store, tables
from tests.api.support import problem
from tests.jobs.deployment import count_rows
from tests.jobs.toys import CHUNKED, SLICED, digests
from tests.processes import wait_for

SUBMIT = f"{SLICED.route}/jobs"


def post(service, request, key):
    return service.http.post(SUBMIT, json=request, headers={"Idempotency-Key": key})


def listed(service, **query):
    return [job["id"] for job in service.http.get("/v1/jobs", params=query).json()["items"]]


def test_a_job_goes_from_queued_to_a_result_in_json_and_csv(start):
    service = start()
    accepted = service.http.post(SUBMIT, json={"parts": 2})
    job = accepted.json()
    assert (accepted.status_code, accepted.headers["Retry-After"]) == (202, "1")
    assert job.keys() == {"id", "kind", "status", "progress", "created_at"}
    assert (job["kind"], job["status"], job["progress"]) == ("toy-sliced", "queued", 0)
    assert service.http.get(accepted.headers["Location"]).json() == job
    problem(service.http.get(f"{SUBMIT}/{job['id']}/result"), 409, "job_not_finished")

    service.step(job["id"])
    job = service.job(job["id"])
    assert (job["status"], job["progress"]) == ("running", 0.5)

    service.work()
    job = service.job(job["id"])
    created, started, finished, expires = (
        datetime.fromisoformat(job[f"{name}_at"]) for name in ("created", "started", "finished", "expires")
    )
    assert (job["status"], job["progress"]) == ("succeeded", 1)
    assert created <= started <= finished == expires - timedelta(days=30)
    assert service.result(job["id"])["digests"] == digests(0, 2)
    table = service.http.get(job["result_url"], headers={"Accept": "text/csv"})
    assert (table.headers["Content-Type"], table.text.split()) == (
        "text/csv; charset=utf-8",
        ["digest", *digests(0, 2)],
    )
    problem(service.http.get(f"{CHUNKED.route}/jobs/{job['id']}/result"), 404, "not_found")


def test_a_bad_request_is_refused_and_nothing_is_queued(start):
    service = start()
    problem(service.http.post(SUBMIT, json={"prats": 2}), 422, "invalid_request")
    problem(service.http.post(SUBMIT, content="{}"), 415, "unsupported_media_type")
    for operation in (SLICED, CHUNKED):
        problem(service.http.post(f"{operation.route}/jobs", json={"parts": 0}), 422, "no_parts")
    for key in ("", "k" * 256, "é".encode()):
        problem(post(service, {}, key), 422, "invalid_request")
    for query in ("status=lost", "limit=0", "cursor=x", "cursor=%00", f"cursor={'9' * 19}-{'a' * 32}"):
        assert problem(service.http.get(f"/v1/jobs?{query}"), 422, "invalid_request")["errors"]
    for job_id in ("a" * 32, "%00", "'%20OR%201=1", "%25"):
        problem(service.http.get(f"/v1/jobs/{job_id}"), 404, "not_found")
        problem(service.http.delete(f"/v1/jobs/{job_id}"), 404, "not_found")
    assert listed(service) == service.waiting() == []


@pytest.mark.parametrize("operation", [SLICED, CHUNKED], ids=["sliced", "chunked"])
def test_a_failed_job_says_why_and_keeps_no_parts(start, operation):
    service = start(max_result_bytes=1000)
    refused, broken, large = (
        service.submit(operation, **request) for request in ({"refuse_at": 1}, {"break_at": 1}, {"padding": 1000})
    )
    service.work()

    faults = [{"pointer": "/seed", "detail": "Use another seed."}]
    assert service.job(refused)["error"] == {"code": "unlucky_seed", "detail": "Use another seed.", "errors": faults}
    assert problem(service.http.get(f"{operation.route}/jobs/{refused}/result"), 409, "job_failed")["errors"] == faults
    assert service.job(broken)["error"]["code"] == "internal_error"
    assert "secret" not in str(service.job(broken))
    assert service.job(large)["error"]["code"] == "result_too_large"
    assert service.job(large)["progress"] < 1
    assert [count_rows(service.settings, table) for table in (tables.parts, tables.requests, tables.results)] == [0] * 3


def test_cancel_ends_only_an_unfinished_job_and_delete_removes_any(start):
    service = start()
    done = service.submit(SLICED)
    service.work()
    queued, running = service.submit(SLICED), service.submit(CHUNKED)
    service.step(running)

    for job_id, status in ((queued, "cancelled"), (running, "cancelled"), (done, "succeeded")):
        job = service.http.post(f"/v1/jobs/{job_id}/cancel").json()
        assert job["status"] == status
        assert service.http.post(f"/v1/jobs/{job_id}/cancel").json() == job
    assert service.waiting() == []
    problem(service.http.get(f"{SUBMIT}/{queued}/result"), 409, "job_cancelled")
    assert service.result(done)["digests"] == digests(0, 3)

    for job_id in (done, queued, running, service.submit(SLICED)):
        assert service.http.delete(f"/v1/jobs/{job_id}").status_code == 204
        problem(service.http.get(f"/v1/jobs/{job_id}"), 404, "not_found")
    assert service.waiting() == []
    assert count_rows(service.settings, tables.results) == count_rows(service.settings, tables.parts) == 0


def test_pages_miss_and_repeat_no_job_while_others_come_and_go(start, monkeypatch):
    service = start()
    instant = tables.now()
    with monkeypatch.context() as patch:
        patch.setattr(store, "now", lambda: instant)
        ids = sorted((service.submit(SLICED) for _ in range(6)), reverse=True)

    first = service.http.get("/v1/jobs?limit=3").json()
    service.http.delete(f"/v1/jobs/{ids[2]}")
    newest = service.submit(SLICED)
    second = service.http.get("/v1/jobs", params={"limit": 3, "cursor": first["next_cursor"]}).json()
    assert [job["id"] for job in first["items"] + second["items"]] == ids
    assert "next_cursor" not in second

    service.http.post(f"/v1/jobs/{ids[0]}/cancel")
    assert listed(service, status="cancelled") == [ids[0]]
    assert listed(service, status="queued", limit=2) == [newest, ids[1]]


def test_an_idempotency_key_names_one_job_even_in_a_race(start):
    service = start()
    with ThreadPoolExecutor(6) as callers:
        (job_id,) = set(callers.map(lambda _: post(service, {"parts": 2, "seed": 1}, "k").json()["id"], range(6)))
    service.work()
    again = post(service, {"seed": 1, "parts": 2}, "k").json()
    assert (again["id"], again["status"], listed(service)) == (job_id, "succeeded", [job_id])

    problem(post(service, {"parts": 2, "seed": 2}, "k"), 422, "idempotency_key_reused")
    elsewhere = service.http.post(
        f"{CHUNKED.route}/jobs", json={"parts": 2, "seed": 1}, headers={"Idempotency-Key": "k"}
    )
    problem(elsewhere, 422, "idempotency_key_reused")
    service.http.delete(f"/v1/jobs/{job_id}")
    assert post(service, {"seed": 2}, "k").status_code == 202


def test_a_full_queue_gives_429_but_still_knows_its_keys(start):
    service = start(max_queue_depth=3)
    with ThreadPoolExecutor(8) as callers:
        answers = dict(zip("abcdefgh", callers.map(lambda key: post(service, {}, key), "abcdefgh"), strict=True))
    assert sorted(answer.status_code for answer in answers.values()) == [202] * 3 + [429] * 5
    for key, answer in answers.items():
        assert answer.headers["Retry-After"].isdecimal()
        if answer.is_success:
            assert post(service, {}, key).json() == answer.json()
        else:
            problem(answer, 429, "queue_full")
    service.step(listed(service)[0])
    assert post(service, {}, "z").status_code == 202


def test_a_finished_job_expires_with_its_result_and_key_but_a_waiting_one_never_does(start):
    service = start(result_ttl_days=1e-7)
    done, other = post(service, {}, "k").json()["id"], service.submit(SLICED)
    service.work()
    waiting = service.submit(SLICED)
    time.sleep(0.02)

    problem(service.http.get(f"/v1/jobs/{other}"), 404, "not_found")
    problem(service.http.get(f"{SUBMIT}/{other}/result"), 404, "not_found")
    assert listed(service) == [waiting]
    assert post(service, {"seed": 1}, "k").json()["id"] != done
    start()  # A service sweeps as it starts, and each minute after.
    wait_for(lambda: count_rows(service.settings, tables.results) == 0)
    assert count_rows(service.settings, tables.jobs) == 2


def test_jobs_and_idempotency_keys_belong_to_one_api_key(start):
    service = start(api_keys="plm:first-key-of-twenty-letters,cad:second-key-of-twenty-letters")
    service.http.headers["X-API-Key"] = "first-key-of-twenty-letters"
    theirs = post(service, {}, "k").json()["id"]
    service.work()

    service.http.headers["X-API-Key"] = "second-key-of-twenty-letters"
    ours = post(service, {"seed": 1}, "k").json()["id"]
    assert listed(service) == [ours]
    problem(service.http.get(f"/v1/jobs/{theirs}"), 404, "not_found")
    problem(service.http.get(f"{SUBMIT}/{theirs}/result"), 404, "not_found")
    problem(service.http.post(f"/v1/jobs/{theirs}/cancel"), 404, "not_found")
    problem(service.http.delete(f"/v1/jobs/{theirs}"), 404, "not_found")

    metrics = service.http.get("/metrics").text
    assert '{status="queued"} 1' in metrics
    assert '{status="succeeded"} 1' in metrics
