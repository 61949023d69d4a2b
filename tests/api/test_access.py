import pytest
from fastapi import Request
from fastapi.routing import iter_route_contexts

from clutchcalc.api.access import is_open
from clutchcalc.api.context import owner_of
from tests.api.support import RATING, REQUEST, problem
from tests.support import example

PLM = "https://plm.example.com"


@pytest.fixture(scope="module")
def keyed(start):
    client = start(api_keys="first-key, second-key, plm:old-key, plm:new-key", cors_origins=PLM)

    @client.app.get("/whose", include_in_schema=False)
    def whose(request: Request):
        return owner_of(request)

    return client


@pytest.fixture(scope="module")
def trusting(start):
    return start(allowed_hosts="Calc.example.com", cors_origins=PLM)


def bearer(key):
    return {"Authorization": f"Bearer {key}"}


@pytest.mark.parametrize(
    "headers",
    [
        bearer("first-key"),
        {"Authorization": "bearer  second-key"},
        {"X-API-Key": "new-key"},
        bearer("a-proxy's-token") | {"X-API-Key": "first-key"},
        bearer("first-key") | {"Host": "calc.example.com", "Origin": "https://calc.example.com"},
    ],
)
def test_a_key_opens_the_service(keyed, headers):
    assert keyed.post(RATING, json=REQUEST, headers=headers).status_code == 200


@pytest.mark.parametrize(
    "headers",
    [
        {},
        {"Authorization": "Bearer"},
        {"Authorization": "Basic first-key"},
        {"X-API-Key": ""},
        {"X-API-Key": "clé".encode()},
        *map(bearer, ["first", "first-key2", "FIRST-KEY", "plm", "plm:new-key"]),
    ],
)
def test_anything_else_is_unauthorized(keyed, headers):
    response = keyed.post(RATING, json=REQUEST, headers=headers)
    problem(response, 401, "unauthorized")
    assert response.headers["www-authenticate"].startswith("Bearer")


def test_every_route_needs_a_key_unless_it_is_named_as_open(keyed):
    for route in iter_route_contexts(keyed.app.routes):
        if (path := route.path or "").startswith(("/v1/", "/workbench/", "/metrics")):
            assert not is_open(path)
            for method in route.methods:
                assert keyed.request(method, path).status_code == 401, path


@pytest.mark.parametrize(
    "path", ["/docs", "/docs/static/swagger-ui.css", "/openapi.json", "/openapi-3.0.json", "/healthz"]
)
def test_the_docs_and_probes_need_no_key(keyed, path):
    assert keyed.get(path).status_code == 200


def test_each_key_has_its_own_owner_and_a_name_outlives_its_key(keyed):
    first, second, old, new = (
        keyed.get("/whose", headers=bearer(f"{key}-key")).json() for key in ("first", "second", "old", "new")
    )
    assert old == new == "plm"
    assert len({first, second, old}) == 3
    assert first == "key-e41b85b38f49f84e"  # Stored jobs are filed under it.


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "localhost:8000", "Origin": "http://localhost:8000"},
        {"Host": "127.0.0.1:8000", "Origin": "http://127.0.0.1:8000"},
        {"Host": "[::1]:8000", "Origin": "http://[::1]:8000"},
        {"Host": "[::1]"},
        {"Host": "LOCALHOST."},
        {"Host": "192.0.2.7:8000"},
    ],
)
def test_a_keyless_service_answers_scripts_and_its_own_pages(client, headers):
    assert client.post(RATING, json=REQUEST, headers=headers).status_code == 200


@pytest.mark.parametrize(
    "origin", ["https://other.example", "null", "http://127.0.0.1:3000", "http://127.0.0.1.other.example"]
)
def test_a_keyless_service_refuses_foreign_pages(client, origin):
    response = client.post(RATING, json=REQUEST, headers={"Origin": origin})
    assert "CLUTCHCALC_CORS_ORIGINS" in problem(response, 403, "forbidden_origin")["detail"]


@pytest.mark.parametrize("host", ["other.example:8000", "127.0.0.1.other.example", "localhost.other.example"])
def test_a_keyless_service_refuses_a_rebound_name(client, host):
    response = client.get("/v1/calculations", headers={"Host": host, "Origin": f"http://{host}"})
    assert "CLUTCHCALC_ALLOWED_HOSTS" in problem(response, 403, "forbidden_host")["detail"]


def preflight(client, origin):
    asked = {"Access-Control-Request-Method": "POST", "Access-Control-Request-Headers": "authorization, content-type"}
    return client.options(RATING, headers={"Origin": origin, **asked})


def test_cors_is_off_unless_configured(client):
    assert "access-control-allow-origin" not in preflight(client, PLM).headers


def test_a_listed_origin_passes_its_preflight_with_no_key_and_can_read_a_refusal(keyed):
    assert preflight(keyed, PLM).headers["access-control-allow-origin"] == PLM
    assert "access-control-allow-origin" not in preflight(keyed, "https://other.example").headers
    refused = keyed.post(RATING, json=REQUEST, headers={"Origin": PLM})
    assert (refused.status_code, refused.headers["access-control-allow-origin"]) == (401, PLM)


def test_a_keyless_service_trusts_only_the_names_and_origins_that_are_listed(trusting):
    assert trusting.post(RATING, json=REQUEST, headers={"Host": "calc.example.com:443", "Origin": PLM}).is_success
    problem(trusting.post(RATING, json=REQUEST, headers={"Host": "other.example"}), 403, "forbidden_host")
    problem(trusting.post(RATING, json=REQUEST, headers={"Origin": "https://other.example"}), 403, "forbidden_origin")


def test_a_key_sees_only_its_own_jobs(keyed):
    job = keyed.post("/v1/studies/sweep/jobs", json=example("sweep"), headers=bearer("old-key")).json()
    path = f"/v1/jobs/{job['id']}"
    assert keyed.get(path, headers=bearer("new-key")).json() == job
    assert keyed.get("/v1/jobs", headers=bearer("first-key")).json()["items"] == []
    at_study = f"/v1/studies/sweep/jobs/{job['id']}"
    for method, url in [
        ("GET", path),
        ("DELETE", path),
        ("POST", f"{path}/cancel"),
        ("GET", f"{at_study}/result"),
        ("GET", f"{at_study}/report"),
        ("GET", f"/workbench/figures/sweep/jobs/{job['id']}"),
    ]:
        assert keyed.request(method, url, headers=bearer("first-key")).status_code == 404
