"""What one request may cost. Each limit is applied before the work that it guards."""

import asyncio
import json
from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from typing import TypeVar

import anyio
import numpy as np
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from clutchcalc.api.problems import Problem

T = TypeVar("T")

MAX_JSON_DEPTH = 32
MAX_JSON_VALUES = 2_000_000
MAX_JSON_MEMBERS = 200_000
"""Objects, lists and named fields together, which each cost far more than a number."""

SMALL_BODY_BYTES = 2**16
"""A body up to this size is always let in, and is parsed in about a millisecond."""
FULL_BODIES_AT_ONCE = 8
BODY_TIMEOUT_S = 60
LINGER_S = 5
WAITING_PER_HEAVY_CALL = 8


def too_busy() -> Problem:
    detail = "The service is busy with other large requests. Try again shortly, or queue long work as jobs."
    return Problem(429, "too_busy", detail, headers={"Retry-After": "2"})


class HeavyCalls:
    """Runs a bounded number of calls, each in a thread. A bounded number more may wait a while for their turn."""

    def __init__(self, at_once: int, wait_s: float) -> None:
        self.at_once = at_once
        self.wait_s = wait_s
        self.running = 0
        self.waiting = 0
        self._turns = anyio.Semaphore(at_once)
        # Threads of their own, so that health checks and the job routes never wait behind them.
        self._threads = anyio.CapacityLimiter(at_once)

    async def run(self, work: Callable[[], T]) -> T:
        await self._take_turn()
        self.running += 1
        try:
            return await anyio.to_thread.run_sync(work, limiter=self._threads)
        finally:
            self.running -= 1
            self._turns.release()

    async def _take_turn(self) -> None:
        with suppress(anyio.WouldBlock):
            return self._turns.acquire_nowait()
        if self.waiting < WAITING_PER_HEAVY_CALL * self.at_once:
            self.waiting += 1
            try:
                with anyio.move_on_after(self.wait_s):
                    return await self._turns.acquire()
            finally:
                self.waiting -= 1
        raise too_busy()


class LimitBodies:
    """Bounds the size of each body, the time it takes to arrive, and the bytes of all bodies in hand."""

    def __init__(self, app: ASGIApp, max_bytes: int) -> None:
        self.app = app
        self.max_bytes = max_bytes
        self.held_bytes = 0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return
        upload = _Upload(self, dict(scope["headers"]), receive, send)
        try:
            await self.app(scope, upload.receive, upload.send)
        finally:
            self.held_bytes -= upload.size


class _Upload:
    def __init__(self, limit: LimitBodies, headers: dict[bytes, bytes], receive: Receive, send: Send) -> None:
        self._limit, self._receive, self._send = limit, receive, send
        length = headers.get(b"content-length", b"").strip()
        self._declared = int(length) if length.isdigit() else 0
        self._arriving = self._declared > 0 or b"transfer-encoding" in headers
        self._awaits_leave = b"expect" in headers
        self._deadline = monotonic() + BODY_TIMEOUT_S
        self.size = 0

    async def receive(self) -> Message:
        self._check_size(self._declared)
        self._awaits_leave = False
        message = await (self._receive_more() if self.size and self._arriving else self._receive())
        self._arriving = message.get("more_body", False)
        self.size += (size := len(message.get("body", b"")))
        self._limit.held_bytes += size
        self._check_size(self.size)
        if self.size > SMALL_BODY_BYTES and self._limit.held_bytes > FULL_BODIES_AT_ONCE * self._limit.max_bytes:
            raise too_busy()
        return message

    async def _receive_more(self) -> Message:
        """A body that has begun holds memory, so it has only so long to end."""
        try:
            async with asyncio.timeout(self._deadline - monotonic()):
                return await self._receive()
        except TimeoutError:
            self._arriving = False
            detail = f"The body did not arrive within {BODY_TIMEOUT_S} s. Check its Content-Length, and send it again."
            raise Problem(408, "request_timeout", detail, headers={"Connection": "close"}) from None

    def _check_size(self, size: int) -> None:
        if size > self._limit.max_bytes:
            raise Problem(413, "body_too_large", f"The body is too large. Send at most {self._limit.max_bytes} bytes.")

    async def send(self, message: Message) -> None:
        is_last = message["type"] == "http.response.body" and not message.get("more_body")
        if not (is_last and self._arriving) or self._awaits_leave:
            await self._send(message)
            return
        # Many clients write their whole body before they read. Hanging up on them would hide the refusal.
        await self._send({**message, "more_body": True})
        self._limit.held_bytes -= self.size
        self.size = 0
        with suppress(TimeoutError):
            async with asyncio.timeout(LINGER_S):
                while (await self._receive()).get("more_body"):
                    pass
        await self._send({"type": "http.response.body"})


_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{},:'))
_STEPS = bytes.maketrans(b"[{]}", np.array([1, 1, -1, -1], np.int8).tobytes())


def check_json_shape(body: bytes) -> None:
    """Refuse JSON that is nested too deeply or holds too much, without building any of it."""
    if len(body) <= SMALL_BODY_BYTES and body.count(b"[") + body.count(b"{") <= MAX_JSON_DEPTH:
        return
    depth, members, commas = _measure(body)
    if depth > MAX_JSON_DEPTH:
        detail = f"The JSON is nested too deeply to be a request. Use at most {MAX_JSON_DEPTH} levels."
        raise Problem(400, "malformed_json", detail)
    if members > MAX_JSON_MEMBERS:
        detail = f"The JSON holds too much. Send at most {MAX_JSON_MEMBERS} objects, lists and fields in all."
        raise Problem(413, "body_too_large", detail)
    if commas >= MAX_JSON_VALUES:
        raise Problem(413, "body_too_large", f"The JSON holds too much. Send at most {MAX_JSON_VALUES} values.")


def _measure(body: bytes) -> tuple[int, int, int]:
    """The depth, the members and the commas of JSON, from its punctuation outside strings."""
    if not (encoding := json.detect_encoding(body)).startswith("utf-8"):
        body = body.decode(encoding, "replace").encode()
    marks = np.frombuffer(body.replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, _NOT_STRUCTURE), np.uint8)
    outside = marks[~np.logical_xor.accumulate(marks == ord('"'))].tobytes()
    brackets = outside.translate(_STEPS, b'",:')[: 2 * MAX_JSON_MEMBERS]
    depth = np.frombuffer(brackets, np.int8).cumsum().max(initial=0)
    return int(depth), sum(map(outside.count, b"[{:")), outside.count(b",")
