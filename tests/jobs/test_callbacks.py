"""Signed callbacks, to receivers that these tests start."""

import asyncio
from concurrent.futures import Future, ThreadPoolExecutor
from unittest.mock import patch

import pytest
from standardwebhooks import WebhookVerificationError

from clutchcalc.api import _callbacks
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.jobs import _outbox
from clutchcalc.settings import load_settings
from tests.api.support import problem
from tests.jobs.conftest import on_sqlite
from tests.jobs.receiver import SECRET, Receiver
from tests.jobs.toys import CHUNKED
from tests.processes import wait_for

OTHER_SECRET = "whsec_" + "b3RoZXIh" * 4


@pytest.fixture
def receiver():
    with Receiver() as receiver:
        yield receiver


@pytest.fixture
def service(start, receiver, monkeypatch):
    monkeypatch.setattr(_callbacks, "_POLL_S", 0.02)
    return start(webhook_origins=receiver.origin, webhook_secret=SECRET)


def post(caller, url, headers=None, **request):
    return caller.http.post(f"{CHUNKED.route}/jobs", params={"callback_url": url}, json=request, headers=headers)


def submit(caller, url, **request):
    return post(caller, url, **request).raise_for_status().json()["id"]


def settled(caller, job_id):
    wait_for(lambda: caller.job(job_id)["callback"]["status"] != "pending")
    return caller.job(job_id)["callback"]


def test_each_way_to_end_is_told_once_and_signed(service, receiver):
    url = f"{receiver.origin}/hook"
    ids = {"succeeded": submit(service, url), "failed": submit(service, url, refuse_at=1)}
    ids["cancelled"] = submit(service, url)
    service.http.post(f"/v1/jobs/{ids['cancelled']}/cancel")
    settled(service, ids["cancelled"])
    assert service.job(ids["succeeded"])["callback"] == {"url": url, "status": "pending", "attempts": 0}
    service.work()

    for status, job_id in ids.items():
        assert settled(service, job_id) == {"url": url, "status": "delivered", "attempts": 1}
        (event,) = [call.verified() for call in receiver.calls if job_id in call.headers["webhook-id"]]
        job = {name: value for name, value in service.job(job_id).items() if name != "callback"}
        assert event == {"type": f"job.{status}", "timestamp": job["finished_at"], "data": job}
    with pytest.raises(WebhookVerificationError):
        receiver.calls[0].verified(OTHER_SECRET)


@on_sqlite
def test_while_a_secret_is_replaced_either_verifies(start, receiver):
    service = start(webhook_origins=receiver.origin, webhook_secret=f"{SECRET},{OTHER_SECRET}")
    job_id = submit(service, f"{receiver.origin}/hook")
    service.work()
    settled(service, job_id)
    assert receiver.calls[0].verified(SECRET) == receiver.calls[0].verified(OTHER_SECRET)


@on_sqlite
def test_only_a_listed_origin_is_taken(service, receiver, start):
    with Receiver() as unlisted:
        listed, other = (item.origin.removeprefix("http://") for item in (receiver, unlisted))
        for url in (f"http://{other}/hook", f"https://{listed}/hook", f"http://{other}/{listed}"):
            assert problem(post(service, url), 422, "callback_not_allowed")["errors"][0]["pointer"] == "/callback_url"
        for url in ("", "/hook", f"ftp://{listed}", f"http://{listed}@{other}/", f"http://{listed}/a\nb"):
            problem(post(service, url), 422, "invalid_request")
        problem(post(start(), f"{receiver.origin}/hook"), 422, "callback_not_allowed")
        assert service.http.get("/v1/jobs").json()["items"] == unlisted.calls == receiver.calls == []


@on_sqlite
@pytest.mark.parametrize(
    ("manner", "attempts", "words"),
    [("307", 3, "No redirect"), ("500", 3, "500"), ("410", 1, "410"), ("hang", 3, "within"), ("drip", 3, "within")],
)
def test_a_receiver_that_never_takes_it_is_given_up(service, receiver, monkeypatch, manner, attempts, words):
    monkeypatch.setattr(_outbox, "RETRY_AFTER_S", (0.01, 0.01))
    monkeypatch.setattr(_callbacks, "ANSWER_S", 0.3 if words == "within" else 30)
    job_id = submit(service, f"{receiver.origin}/{manner}")
    service.work()
    callback = settled(service, job_id)
    assert (callback["status"], callback["attempts"]) == ("failed", attempts)
    assert words in callback["last_error"]
    assert {call.path for call in receiver.calls} <= {f"/{manner}"}
    assert service.job(job_id)["status"] == "succeeded"


@on_sqlite
def test_an_origin_that_hangs_delays_no_job_and_no_other_origin(start, receiver, monkeypatch):
    monkeypatch.setattr(_callbacks, "ANSWER_S", 600)
    monkeypatch.setattr(_callbacks, "_AT_ONCE", 2)
    with Receiver() as stuck:
        service = start(webhook_origins=f"{stuck.origin},{receiver.origin}", webhook_secret=SECRET)
        held = [submit(service, f"{stuck.origin}/hang", parts=1) for _ in range(3)]
        service.work()
        wait_for(lambda: len(stuck.calls) == 2)
        job_id = submit(service, f"{receiver.origin}/hook")
        service.work()
        assert settled(service, job_id)["status"] == "delivered"
        assert {service.job(job_id)["status"] for job_id in held} == {"succeeded"}
        assert len(stuck.calls) == 2


def test_of_many_services_one_makes_each_try(start, receiver):
    service = start()
    store = service.http.app.state.job_desk.call_blocking(lambda store: store)
    ids = [store.submit("", CHUNKED, {}, None, callback=(receiver.origin, receiver.origin)).id for _ in range(8)]
    for job_id in ids:
        service.ledger.cancel(job_id)
    with ThreadPoolExecutor(4) as services:
        claims = [claim for some in services.map(store.outbox.claim, [{receiver.origin: 8}] * 4) for claim in some]
    assert sorted(claim.job_id for claim in claims) == sorted(ids)


@on_sqlite
def test_a_key_that_comes_again_with_another_address_is_refused(service, receiver):
    key = {"Idempotency-Key": "one"}
    first, again = (post(service, f"{receiver.origin}/a", key).json()["id"] for _ in range(2))
    assert first == again
    problem(post(service, f"{receiver.origin}/b", key), 422, "idempotency_key_reused")


@pytest.mark.parametrize(
    "settings",
    [
        {"webhook_origins": "https://plm.example.com"},
        {"webhook_origins": "*", "webhook_secret": SECRET},
        {"webhook_origins": "https://plm.example.com/hooks", "webhook_secret": SECRET},
        {"webhook_secret": "whsec_not-base64-not-base64-not-base64"},
        {"webhook_secret": "whsec_c2hvcnQ="},
    ],
)
def test_a_bad_setting_is_named_and_no_secret_shown(settings):
    with pytest.raises(Refusal) as caught:
        load_settings(**settings)
    assert "CLUTCHCALC_WEBHOOK_" in str(caught.value.faults)
    assert settings.get("webhook_secret", SECRET) not in str(caught.value.faults)


def test_an_origin_is_the_same_in_any_case_and_with_its_default_port():
    settings = load_settings(webhook_origins="https://PLM.example.com:443/", webhook_secret=SECRET)
    for url in ("https://plm.example.com/a?b=c", "HTTPS://Plm.Example.com:443"):
        assert _callbacks.allowed_origin(url, settings) == "https://plm.example.com"


@pytest.mark.slow
def test_a_callback_outlives_a_failing_receiver_and_a_killed_service(deployment, receiver):
    """The service is killed while one callback waits for its second try, and another is in the middle of its first."""
    env = {"CLUTCHCALC_WEBHOOK_ORIGINS": receiver.origin, "CLUTCHCALC_WEBHOOK_SECRET": SECRET}
    server = deployment.serve(workers=1, env=env)
    ids = {manner: submit(deployment, f"{receiver.origin}/{manner}") for manner in ("hang-first", "fail-first")}
    wait_for(lambda: len(receiver.calls) >= 2 and "next_attempt_at" in deployment.job(ids["fail-first"])["callback"])
    wait_for(lambda: "A callback failed" in server.output())
    server.kill()
    deployment.serve(env=env)

    for manner, job_id in ids.items():
        assert settled(deployment, job_id)["status"] == "delivered"
        first, second = (call for call in receiver.calls if call.path == f"/{manner}")
        assert first.verified() == second.verified()
        assert first.headers["webhook-id"] == second.headers["webhook-id"]
        assert second.time - first.time > 4.9
    assert SECRET not in deployment.output()


@on_sqlite
def test_a_task_that_is_cancelled_just_as_the_database_answers_stays_cancelled(start):
    """Otherwise a service that polls for callbacks could never stop."""
    desk = start().http.app.state.job_desk

    async def cancel_as_it_answers():
        answer = Future()
        with patch.object(desk, "_start", return_value=answer):
            task = asyncio.create_task(desk.call(lambda store: None))
            await asyncio.sleep(0)
        answer.set_result(None)
        await asyncio.sleep(0)
        task.cancel()
        await asyncio.wait([task])
        return task.cancelled()

    assert asyncio.run(cancel_as_it_answers())
