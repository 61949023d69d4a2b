"""No query parameter passes in silence."""

from tests.api.support import RATING, REQUEST, problem

STRICT = {"Prefer": "handling=strict"}


def test_an_unknown_parameter_is_named_and_changes_nothing(client):
    plain = client.post(RATING, json=REQUEST)
    answer = client.post(RATING, params={"units": "us", "a\r\nü": 1}, json=REQUEST)
    assert answer.json() == plain.json()
    assert answer.headers["X-Ignored-Parameters"] == "units, a%0D%0A%C3%BC"
    assert "X-Ignored-Parameters" not in plain.headers


def test_a_caller_may_prefer_a_refusal(client):
    refused = problem(client.get("/v1/jobs?state=queued", headers=STRICT), 422, "unknown_parameter")
    assert refused["errors"][0]["pointer"] == "/state"
    assert "status, cursor, limit" in refused["detail"]


def test_every_route_knows_just_the_parameters_that_the_document_gives_it(client):
    for path, methods in client.get("/openapi.json").json()["paths"].items():
        for method, operation in methods.items():
            names = [item["name"] for item in operation.get("parameters", []) if item["in"] == "query"]
            answer = client.request(method, path, params=dict.fromkeys([*names, "surprise"], ""), headers=STRICT)
            assert [fault["pointer"] for fault in answer.json()["errors"]] == ["/surprise"], path
