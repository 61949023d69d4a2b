"""The HTTP error contract."""

import json

import pytest

from tests.api.support import JSON, RATING, REQUEST, problem


@pytest.mark.parametrize(
    ("change", "pointer", "mend"),
    [
        ({"ball_diamter_mm": 9}, "/ball_diamter_mm", "ball_diameter_mm"),
        ({"friction": True}, "/friction", "not true or false"),
        ({"friction": float("nan")}, "/friction", "finite"),
        ({"speed_rpm": float("inf")}, "/speed_rpm", "finite"),
        ({"speed_rpm": "1,500"}, "/speed_rpm", "ambiguous"),
        ({"speed_rpm": "3 mm"}, "/speed_rpm", "length"),
        ({"groove_angle_deg": 90}, "/groove_angle_deg", "at most 89"),
        ({"ball_count": 10**400}, "/ball_count", "at most"),
        ({"a/b~": 1}, "/a~1b~0", "Unknown field"),
    ],
)
def test_a_bad_field_is_named_with_its_mend(client, change, pointer, mend):
    response = client.post(RATING, content=json.dumps(REQUEST | change), headers=JSON)
    [error] = problem(response, 422, "invalid_request")["errors"]
    assert error["pointer"] == pointer
    assert mend in error["detail"]


def test_every_bad_field_is_listed_at_once(client):
    errors = problem(client.post(RATING, json={}), 422, "invalid_request")["errors"]
    assert {"/ball_count", "/friction", "/speed_rpm"} <= {error["pointer"] for error in errors}


def test_an_impossible_design_is_a_422_and_a_weak_one_a_200(client):
    crowded = client.post(RATING, json=REQUEST | {"ball_count": 100})
    assert problem(crowded, 422, "balls_overlap")["errors"][0]["pointer"] == "/ball_count"
    weak = client.post(RATING, json=REQUEST | {"contact_pressure_limit_mpa": 10})
    assert weak.status_code == 200
    assert not all(check["passed"] for check in weak.json()["checks"])


@pytest.mark.parametrize("body", [b"", b"{", b"\xff\xfe\xfd", b'{"a": 1, "a": 2}', b"{} {}", b"9" * 5000])
def test_a_body_that_is_not_json_is_a_400(client, body):
    problem(client.post(RATING, content=body, headers=JSON), 400, "malformed_json")


@pytest.mark.parametrize("body", ["null", "[]", "3", '"text"', r'{"\ud800": 1}', r'{"friction": "\ud800"}'])
def test_json_that_is_no_request_is_a_422(client, body):
    problem(client.post(RATING, content=body, headers=JSON), 422, "invalid_request")


@pytest.mark.parametrize(
    "headers",
    [
        {},
        {"Content-Type": "text/plain"},
        {"Content-Type": "application/x-www-form-urlencoded"},
        JSON | {"Content-Encoding": "gzip"},
    ],
)
def test_a_missing_or_wrong_content_type_is_a_415(client, headers):
    problem(client.post(RATING, content=json.dumps(REQUEST), headers=headers), 415, "unsupported_media_type")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_request_saved_on_windows_is_read(client, encoding):
    body = json.dumps(REQUEST | {"groove_angle_deg": "30°"}, ensure_ascii=False).encode(encoding)
    response = client.post(RATING, content=body, headers={"Content-Type": "Application/JSON; charset=utf-8"})
    assert response.json()["inputs"]["groove_angle_deg"] == 30


def test_an_unknown_route_is_a_404(client):
    problem(client.get("/v2/anything"), 404, "not_found")


def test_a_wrong_method_is_a_405_that_names_the_right_one(client):
    response = client.get(RATING)
    problem(response, 405, "method_not_allowed")
    assert response.headers["allow"] == "POST"
