"""What only a real connection to `clutchcalc serve` shows."""

import json
import socket
from http.client import HTTPConnection, HTTPResponse

import httpx
import pytest

from tests.api.support import JSON
from tests.processes import serve
from tests.support import example

OFFER = {"Connection": "Upgrade, HTTP2-Settings", "Upgrade": "h2c", "HTTP2-Settings": "AAEAAEAAAAIAAAAB"}
ROUTE = "/v1/calculations/ball-detent"


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with serve(tmp_path_factory.mktemp("service")) as server:
        yield "127.0.0.1", httpx.URL(server.url).port


def clutch(ball_count):
    return json.dumps(example("ball-detent", ball_count=ball_count)).encode()


def test_a_body_survives_an_offer_of_http_2_on_every_request_of_a_connection(address):
    connection = HTTPConnection(*address, timeout=60)
    for count, headers in enumerate([OFFER, {}, OFFER, OFFER | {"Connection": "Upgrade, close"}], start=3):
        body = clutch(count)
        connection.request("POST", ROUTE, iter([body[:10], body[10:]]), JSON | headers)
        assert json.load(connection.getresponse())["inputs"]["ball_count"] == count


def test_a_body_in_the_same_packet_as_the_offer_survives(address):
    body = clutch(7)
    headers = OFFER | JSON | {"Host": "localhost", "Content-Length": len(body)}
    head = f"POST {ROUTE} HTTP/1.1\r\n" + "".join(f"{name}: {value}\r\n" for name, value in headers.items())
    with socket.create_connection(address, timeout=60) as connection:
        connection.sendall(f"{head}\r\n".encode() + body)
        response = HTTPResponse(connection)
        response.begin()
        assert json.load(response)["inputs"]["ball_count"] == 7


def test_a_client_that_writes_all_of_too_large_a_body_still_reads_the_refusal(address):
    connection = HTTPConnection(*address, timeout=60)
    connection.request("POST", ROUTE, b" " * 40_000_000, JSON | {"Connection": "close"})
    assert json.load(connection.getresponse())["code"] == "body_too_large"
