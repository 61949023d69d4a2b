import asyncio
import json
import threading
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clutchcalc.api import limits
from clutchcalc.api.heavy_calls import WAITING_PER_HEAVY_CALL, HeavyCalls
from clutchcalc.api.limits import MAX_JSON_DEPTH, check_json_shape
from clutchcalc.api.problems import Problem
from clutchcalc.settings import Settings
from tests.api.support import JSON, RATING, REQUEST, call, problem

MAX_BYTES = Settings.model_fields["max_body_bytes"].default
CHUNKED = [(b"transfer-encoding", b"chunked")]


@pytest.fixture(scope="module")
def small(start):
    return start(max_body_bytes=100_000)


def test_a_body_may_fill_the_limit_but_not_pass_it(small):
    body = json.dumps(REQUEST).ljust(100_000)
    assert small.post(RATING, content=body, headers=JSON).status_code == 200
    assert (
        "100000 bytes" in problem(small.post(RATING, content=body + " ", headers=JSON), 413, "body_too_large")["detail"]
    )


def test_a_body_that_is_declared_too_large_is_never_asked_for(small):
    async def unread():
        pytest.fail("The body was read.")
        yield

    headers = [(b"content-length", b"100001"), (b"expect", b"100-continue")]
    assert asyncio.run(call(small.app, unread(), headers))[0]["status"] == 413


def test_an_endless_body_is_refused_and_then_let_go(small, monkeypatch):
    monkeypatch.setattr(limits, "LINGER_S", 0.01)

    async def endless():
        while True:
            await asyncio.sleep(0)
            yield b" " * 30_000

    sent = asyncio.run(call(small.app, endless(), CHUNKED))
    assert sent[0]["status"] == 413
    assert not sent[-1].get("more_body")


def test_a_body_that_stalls_times_out(small, monkeypatch):
    monkeypatch.setattr(limits, "BODY_TIMEOUT_S", 0.01)

    async def stalled():
        yield b"{"
        await asyncio.Event().wait()

    assert asyncio.run(call(small.app, stalled(), CHUNKED))[0]["status"] == 408


def test_large_bodies_share_one_allowance_while_small_ones_go_on(small):
    async def scenario():
        finish = asyncio.Event()

        async def body(size, held=False):
            yield json.dumps(REQUEST).ljust(size).encode()
            if held:
                await finish.wait()

        async def status(*args):
            return (await call(small.app, body(*args), CHUNKED))[0]["status"]

        holders = [asyncio.create_task(status(100_000, True)) for _ in range(limits.FULL_BODIES_AT_ONCE)]
        await asyncio.sleep(0)
        during = [await status(100_000), await status(1000)]
        finish.set()
        return during, set(await asyncio.gather(*holders)), await status(100_000)

    assert asyncio.run(scenario()) == ([429, 200], {200}, 200)


@pytest.mark.parametrize(
    ("unit", "status", "code"),
    [
        (b"[", 400, "malformed_json"),
        (b'{"a":', 400, "malformed_json"),
        (b"{},", 413, "body_too_large"),
        (b"0,", 413, "body_too_large"),
        (b'"",', 413, "body_too_large"),
    ],
)
def test_a_full_body_of_structure_is_refused_before_it_is_built(client, unit, status, code):
    body = b"[" + unit * (MAX_BYTES // len(unit) - 1)
    tracemalloc.start()
    try:
        problem(client.post(RATING, content=body, headers=JSON), status, code)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 10 * MAX_BYTES


@given(
    st.text(alphabet='[]{}",:\\ é≛∢', max_size=80),
    st.integers(MAX_JSON_DEPTH - 2, MAX_JSON_DEPTH + 2),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32-be"]),
)
def test_depth_is_counted_exactly_whatever_the_strings_hold(text, depth, encoding):
    value = text
    for level in range(depth):
        value = {text: value} if level % 2 else [text, value, text]
    body = json.dumps(value, ensure_ascii=False).encode(encoding)
    if depth <= MAX_JSON_DEPTH:
        check_json_shape(body)
    else:
        with pytest.raises(Problem, match="nested too deeply"):
            check_json_shape(body)


def overload(wait_s, callers):
    """Outcomes when callers meet two turns that are taken, and the most calls that ever ran at once."""
    heavy, release, seen = HeavyCalls(2, wait_s), threading.Event(), []

    def work():
        seen.append(heavy.running)
        return release.wait(60)

    async def scenario():
        tasks = [asyncio.create_task(heavy.run(work)) for _ in range(callers)]
        await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        release.set()
        return await asyncio.gather(*tasks, return_exceptions=True)

    outcomes = asyncio.run(scenario())
    assert (heavy.running, heavy.waiting) == (0, 0)
    return [getattr(outcome, "status", outcome) for outcome in outcomes], max(seen)


def test_heavy_calls_wait_their_turn_until_the_line_is_full():
    admitted = 2 + 2 * WAITING_PER_HEAVY_CALL
    assert overload(60, admitted + 3) == ([True] * admitted + [429] * 3, 2)


def test_a_heavy_call_does_not_wait_for_ever():
    assert overload(0.01, 3)[0] == [True, True, 429]


def test_a_heavy_call_that_fails_gives_back_its_turn():
    async def scenario():
        heavy = HeavyCalls(1, 0)
        with pytest.raises(ZeroDivisionError):
            await heavy.run(lambda: 1 / 0)
        return await heavy.run(lambda: "done")

    assert asyncio.run(scenario()) == "done"


def test_a_long_list_of_bad_items_is_refused_at_the_first(client):
    request = {"series": [{"setting": 1, "torques_nm": ["bad"] * 100_000}]}
    errors = problem(client.post("/v1/calculations/bench-statistics", json=request), 422, "invalid_request")["errors"]
    assert [error["pointer"] for error in errors if "torques_nm" in error["pointer"]] == ["/series/0/torques_nm/0"]


def test_an_object_of_countless_fields_is_refused_whole(client):
    problem(client.post(RATING, json=dict.fromkeys(map(str, range(1001)))), 400, "malformed_json")
