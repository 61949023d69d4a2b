"""What only a real connection shows."""

import json
import socket
import threading
from http.client import HTTPConnection, HTTPResponse

import pytest
import uvicorn
from fastapi import FastAPI, Request

from clutchcalc.api import problems
from clutchcalc.api.bodies import read_json
from clutchcalc.api.limits import LimitBodies
from clutchcalc.api.protocol import DecliningUpgrades
from tests.api.support import JSON
from tests.processes import wait_for

OFFER = {"Connection": "Upgrade, HTTP2-Settings", "Upgrade": "h2c", "HTTP2-Settings": "AAEAAEAAAAIAAAAB"}


@pytest.fixture(scope="module")
def address():
    app = FastAPI()
    problems.install(app)

    @app.post("/echo")
    async def echo(request: Request):
        return await read_json(request)

    config = uvicorn.Config(LimitBodies(app, 10_000), http=DecliningUpgrades, log_config=None)
    server = uvicorn.Server(config)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        wait_for(lambda: server.started)
        yield listener.getsockname()
        server.should_exit = True
        thread.join()


def test_a_body_survives_an_offer_of_http_2_on_every_request_of_a_connection(address):
    connection = HTTPConnection(*address, timeout=60)
    for number, headers in enumerate([OFFER, {}, OFFER, OFFER | {"Connection": "Upgrade, close"}]):
        connection.request("POST", "/echo", iter([b"[", b"%d]" % number]), JSON | headers)
        assert json.load(connection.getresponse()) == [number]


def test_a_body_in_the_same_packet_as_the_offer_survives(address):
    headers = "".join(f"{name}: {value}\r\n" for name, value in (OFFER | JSON).items())
    with socket.create_connection(address, timeout=60) as connection:
        connection.sendall(f"POST /echo HTTP/1.1\r\nHost: localhost\r\n{headers}Content-Length: 3\r\n\r\n[7]".encode())
        response = HTTPResponse(connection)
        response.begin()
        assert json.load(response) == [7]


def test_a_client_that_writes_all_of_too_large_a_body_still_reads_the_refusal(address):
    connection = HTTPConnection(*address, timeout=60)
    connection.request("POST", "/echo", b" " * 20_000_000, JSON | {"Connection": "close"})
    assert json.load(connection.getresponse())["code"] == "body_too_large"
