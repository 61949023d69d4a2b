import pytest

from clutchcalc.api.routes import batches
from clutchcalc.calculations.catalogue import CALCULATIONS
from clutchcalc.calculations.core.operation import Operation
from tests.api.support import RATING, REQUEST, problem

BATCH = f"{RATING}/batch"


def codes(response):
    return [item.get("problem", {}).get("code") for item in response.json()["items"]]


@pytest.mark.parametrize("operation", CALCULATIONS.values(), ids=CALCULATIONS)
def test_an_item_gets_what_a_direct_call_gives(client, operation):
    direct = client.post(operation.route, json=operation.example).json()
    batch = client.post(f"{operation.route}/batch", json={"items": [operation.example]}).json()
    assert batch == {"succeeded": 1, "failed": 0, "items": [{"index": 0, "result": direct}]}


def test_bad_items_spoil_no_others_and_order_is_kept(client):
    items = [REQUEST | {"ball_count": 6}, REQUEST | {"ball_count": 100}, None, {}, REQUEST | {"ball_count": 4}]
    response = client.post(BATCH, json={"items": items})
    assert codes(response) == [None, "balls_overlap", "invalid_request", "invalid_request", None]
    batch = response.json()
    assert (batch["succeeded"], batch["failed"]) == (2, 3)
    assert [item["index"] for item in batch["items"]] == [0, 1, 2, 3, 4]
    assert batch["items"][1]["problem"]["errors"][0]["pointer"] == "/items/1/ball_count"
    assert batch["items"][4]["result"]["inputs"]["ball_count"] == 4


def test_a_fault_in_one_item_spoils_no_other(client, monkeypatch):
    run = Operation.run
    monkeypatch.setattr(Operation, "run", lambda self, request: run(self, request) if request.friction else [][0])
    response = client.post(BATCH, json={"items": [REQUEST | {"friction": 0}, REQUEST]})
    assert codes(response) == ["internal_error", None]


@pytest.mark.parametrize("body", [[REQUEST], {}, {"items": []}, {"items": REQUEST}, {"items": [REQUEST], "more": 1}])
def test_a_bad_envelope_is_refused(client, body):
    problem(client.post(BATCH, json=body), 422, "invalid_request")


def test_the_number_of_items_is_limited(client):
    assert client.post(BATCH, json={"items": [REQUEST] * 1000}).json()["succeeded"] == 1000
    assert "1000" in problem(client.post(BATCH, json={"items": [REQUEST] * 1001}), 413, "batch_too_large")["detail"]


def test_a_batch_that_runs_out_of_time_keeps_what_it_has_done(client, monkeypatch):
    monkeypatch.setattr(batches, "MAX_SECONDS", -1)
    assert codes(client.post(BATCH, json={"items": [REQUEST] * 3})) == [None, "not_attempted", "not_attempted"]


def test_a_batch_that_outgrows_its_answer_keeps_what_it_has_done(start):
    response = start(max_result_bytes=100).post(BATCH, json={"items": [REQUEST] * 2})
    assert codes(response) == [None, "not_attempted"]
