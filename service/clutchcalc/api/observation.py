"""Each request gets an id, a line in the log and a place in the metrics, and an answer even if the code fails."""

import asyncio
import logging
import random
import re
from http import HTTPMethod
from time import perf_counter
from urllib.parse import quote

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from clutchcalc.api.metrics import Metrics
from clutchcalc.api.problems import Problem, internal_error, problem_response
from clutchcalc.logs import log_quickly, request_id

_USABLE_ID = re.compile(rb"[\w.:/+=@-]{1,128}")
_IDS = random.Random()
_POLLED = {"/healthz", "/readyz", "/metrics"}
_METHODS = set(HTTPMethod.__members__)

log = logging.getLogger("clutchcalc.requests")


def _shutting_down() -> Problem:
    detail = "The service is stopping, and could not finish this request in time. Send it again shortly."
    return Problem(503, "shutting_down", detail, headers={"Retry-After": "5", "Connection": "close"})


class Observe:
    def __init__(self, app: ASGIApp, metrics: Metrics) -> None:
        self.app = app
        self.metrics = metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return
        started = perf_counter()
        given = dict(scope["headers"]).get(b"x-request-id", b"")
        identifier = given if _USABLE_ID.fullmatch(given) else b"%032x" % _IDS.getrandbits(128)
        token = request_id.set(identifier.decode())
        status = 0

        async def send_with_id(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                message["headers"] = [*message.get("headers", ()), (b"x-request-id", identifier)]
            await send(message)

        try:
            await self.app(scope, receive, send_with_id)
        except Exception:
            if status:
                raise
            await problem_response(internal_error())(scope, receive, send_with_id)
        except asyncio.CancelledError:  # The server is stopping, and has waited as long as it will.
            if status:
                raise
            await problem_response(_shutting_down())(scope, receive, send_with_id)
        finally:
            self._record(scope, status, perf_counter() - started)
            request_id.reset(token)

    def _record(self, scope: Scope, status: int, seconds: float) -> None:
        # Labels come from fixed sets, so that no caller can make the metrics grow.
        method = scope["method"] if scope["method"] in _METHODS else "OTHER"
        path, route = scope["path"], getattr(scope.get("route"), "path", "other")
        self.metrics.latency(method, route, status).observe(seconds)
        state = scope.get("state", {})
        fields = {
            "method": method,
            "path": path if path == route else quote(path[:200], errors="replace"),
            "status": status,
            "duration_ms": round(seconds * 1000, 2),
            "client": (scope.get("client") or [None])[0],
        }
        for name in state.keys() & {"owner", "code", "ignored_parameters"}:
            fields[name] = state[name]
        log_quickly(log, logging.DEBUG if status == 200 and path in _POLLED else logging.INFO, "request", fields)
