"""A caller that hangs up stops the work that it asked for."""

import asyncio
import json
import threading
from dataclasses import replace

import pytest

from clutchcalc.api.app import create_app
from clutchcalc.operations import OPERATIONS
from clutchcalc.settings import Settings
from tests.jobs.toys import CHUNKED


@pytest.mark.parametrize("route", ["", "/report"])
def test_work_stops_at_its_next_tick(monkeypatch, route):
    working, patience = threading.Event(), iter(range(3000))

    def endless(request, findings):
        working.set()
        for _ in patience:
            findings.tick(0.5)
            threading.Event().wait(0.01)

    monkeypatch.setitem(OPERATIONS, CHUNKED.name, replace(CHUNKED, evaluate=endless))
    app, sent = create_app(Settings(workers=0)), []
    messages = [{"type": "http.request", "body": json.dumps({}).encode()}]

    async def receive():
        if messages:
            return messages.pop()
        await asyncio.to_thread(working.wait, 30)
        return {"type": "http.disconnect"}

    async def send(message):
        sent.append(message)

    headers = [(b"host", b"127.0.0.1"), (b"content-type", b"application/json"), (b"content-length", b"2")]
    scope = {"type": "http", "method": "POST", "path": CHUNKED.route + route, "query_string": b"", "headers": headers}
    asyncio.run(app(scope, receive, send))
    assert sent[0]["status"] == 499
    assert next(patience) < 1000
    assert app.state.context.heavy_calls.running == 0
