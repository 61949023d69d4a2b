"""What one request may cost. Each limit is applied before the work that it guards."""

import asyncio
import json
from collections.abc import Callable, Mapping
from contextlib import suppress
from contextvars import ContextVar
from time import monotonic

import numpy as np
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from clutchcalc.api.heavy_calls import HeavyCalls, too_busy
from clutchcalc.api.problems import Problem, problem_response

MAX_JSON_DEPTH = 32
MAX_JSON_VALUES = 2_000_000
MAX_JSON_MEMBERS = 200_000
"""Objects, lists and named fields together, which each cost far more than a number."""

SMALL_BODY_BYTES = 2**16
"""A body up to this size is always let in, and is parsed in about a millisecond."""
FULL_BODIES_AT_ONCE = 8
BODY_TIMEOUT_S = 60
LINGER_S = 5
LARGE_ANSWER_BYTES = 2**20
"""A larger answer is sent in pieces, as fast as its caller reads, and counts against an allowance until then."""
SENDING_BYTES = 2**27
"""The allowance, over all callers."""
_PIECE_BYTES = 2**18
_exchange: ContextVar["_Exchange"] = ContextVar("exchange")


async def hold_turn(scope: Scope, turns: HeavyCalls, size: int, *, until_sent: bool = False) -> None:
    """Take a turn for `size` bytes, which lasts until the request's answer is ready, or until it has been sent."""
    exchange = _exchange.get()
    (exchange.when_sent if until_sent else exchange.when_ready).append(await turns.take_turn(size))


def end_turns() -> None:
    """End the turns that last until this request's answer is ready, when all that is left of it is waiting."""
    _exchange.get().end_turns()


async def caller_hangs_up() -> None:
    """Return when this request's caller has closed the connection. Never, while its body is still to be read."""
    exchange = _exchange.get(None)
    await (exchange.hang_up() if exchange and exchange.is_read else asyncio.Future[None]())


class LimitBodies:
    """Bounds each body's size and time on the way, and the bytes of all the requests and answers that are in memory."""

    def __init__(self, app: ASGIApp, max_bytes: int, max_bytes_by_path: Mapping[str, int] | None = None) -> None:
        self.app = app
        self.max_bytes = max_bytes
        self.max_bytes_by_path = max_bytes_by_path or {}
        self.max_held_bytes = max([FULL_BODIES_AT_ONCE * max_bytes, *self.max_bytes_by_path.values()])
        self.held_bytes = 0
        self.sending_bytes = 0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return
        token = _exchange.set(exchange := _Exchange(self, scope, receive, send))
        try:
            await self.app(scope, exchange.receive, exchange.send)
        finally:
            _exchange.reset(token)
            self.held_bytes -= exchange.size
            self.sending_bytes -= exchange.answer_size
            for end_turn in exchange.when_ready + exchange.when_sent:
                end_turn()


class _Exchange:
    def __init__(self, limit: LimitBodies, scope: Scope, receive: Receive, send: Send) -> None:
        self._limit, self._scope, self._receive, self._send = limit, scope, receive, send
        headers = dict(scope["headers"])
        length = headers.get(b"content-length", b"").strip()
        self._max_bytes = limit.max_bytes_by_path.get(scope["path"], limit.max_bytes)
        self._declared = int(length) if length.isdigit() else 0
        self._arriving = self._declared > 0 or b"transfer-encoding" in headers
        self._awaits_continue = b"expect" in headers
        self._deadline = monotonic() + BODY_TIMEOUT_S
        self._refused = False
        self.is_read = scope["method"] == "GET" and not self._arriving
        self.size = self.answer_size = 0
        self.when_ready: list[Callable[[], None]] = []
        self.when_sent: list[Callable[[], None]] = []

    async def receive(self) -> Message:
        self._check_size(self._declared)
        self._awaits_continue = False
        message = await (self._receive_more() if self.size and self._arriving else self._receive())
        self._arriving = message.get("more_body", False)
        self.is_read = not self._arriving
        self.size += (size := len(message.get("body", b"")))
        self._limit.held_bytes += size
        self._check_size(self.size)
        if self.size > SMALL_BODY_BYTES and self._limit.held_bytes > self._limit.max_held_bytes:
            raise too_busy()
        return message

    async def hang_up(self) -> None:
        for _ in range(2):  # The empty body of a GET comes first.
            if (await self._receive())["type"] == "http.disconnect":
                return
        await asyncio.Future[None]()

    def end_turns(self) -> None:
        while self.when_ready:
            self.when_ready.pop()()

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
        if size > self._max_bytes:
            raise Problem(413, "body_too_large", f"The body is too large. Send at most {self._max_bytes} bytes.")

    async def send(self, message: Message) -> None:
        if message["type"] == "http.response.start":
            self.end_turns()
            self._refused = not self._make_room(int(dict(message.get("headers", ())).get(b"content-length", 0)))
            await (
                problem_response(too_busy())(self._scope, self._receive, self._send)
                if self._refused
                else self._send(message)
            )
        elif self._refused:
            return
        elif len(message.get("body", b"")) > LARGE_ANSWER_BYTES:
            await self._send_in_pieces(message)
        elif message.get("more_body") or not self._arriving or self._awaits_continue:
            await self._send(message)
        else:
            await self._send_and_linger(message)

    def _make_room(self, size: int) -> bool:
        """Whether an answer may be sent. One that has a turn until it is sent was counted before it was loaded."""
        if size <= LARGE_ANSWER_BYTES or self.when_sent:
            return True
        if self._limit.sending_bytes and self._limit.sending_bytes + size > SENDING_BYTES:
            return False
        self.answer_size = size
        self._limit.sending_bytes += size
        return True

    async def _send_in_pieces(self, message: Message) -> None:
        """The server would copy a whole answer into its buffer, and keep it for a caller who has stopped reading."""
        body = message["body"]
        for start in range(0, len(body), _PIECE_BYTES):
            more = start + _PIECE_BYTES < len(body) or message.get("more_body", False)
            try:
                async with asyncio.timeout(BODY_TIMEOUT_S):
                    await self._send({**message, "body": body[start : start + _PIECE_BYTES], "more_body": more})
            except TimeoutError:
                return
            await asyncio.sleep(0)

    async def _send_and_linger(self, message: Message) -> None:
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
