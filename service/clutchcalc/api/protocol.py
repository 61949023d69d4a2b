"""Uvicorn's HTTP/1.1, with two changes."""

import asyncio
from typing import Any, cast

from httptools import HttpParserUpgrade, HttpRequestParser
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol


class _Parser(HttpRequestParser):
    unread = b""

    def feed_data(self, data: bytes | bytearray | memoryview) -> None:  # type: ignore[override]
        try:
            super().feed_data(data)
        except HttpParserUpgrade as stop:
            self.unread = bytes(data[stop.args[0] :])


class _DecliningUpgrades(HttpToolsProtocol):
    """Keeps the body of a request that offers an upgrade.

    Java's own client and `curl --http2` offer HTTP/2 with each request. The parser then stops at the end of the
    headers, and uvicorn goes on without the body. Here the request is parsed again without the offer.
    """

    _head_without_offer = b""

    def data_received(self, data: bytes) -> None:
        while data:
            if self._head_without_offer or not isinstance(self.parser, _Parser):
                self._head_without_offer = b""
                self.parser = _Parser(self)
                self.parser.set_dangerous_leniencies(lenient_data_after_close=True)  # As uvicorn's own parser has.
            parser = self.parser
            super().data_received(data)
            data = self._head_without_offer and self._head_without_offer + parser.unread

    def on_headers_complete(self) -> None:
        if self.parser.should_upgrade() and b"upgrade" in dict(self.headers):
            line = b"%b %b HTTP/%b" % (self.parser.get_method(), self.url, self.parser.get_http_version().encode())
            headers = [b"%b: %b" % header for header in self.headers if header[0] != b"upgrade"]
            self._head_without_offer = b"\r\n".join([line, *headers, b"", b""])
        else:
            super().on_headers_complete()

    def on_message_complete(self) -> None:
        if not self._head_without_offer:
            super().on_message_complete()


class _Gathering:
    """A transport that sends all that was written in one turn of the event loop together."""

    def __init__(self, transport: asyncio.Transport) -> None:
        self._transport = transport
        self._pending: list[bytes] = []
        self.is_closing = transport.is_closing

    def __getattr__(self, name: str) -> Any:
        return getattr(self._transport, name)

    def write(self, data: bytes) -> None:
        if not self._pending:
            asyncio.get_running_loop().call_soon(self._flush)
        self._pending.append(data)

    def close(self) -> None:
        self._flush()
        self._transport.close()

    def _flush(self) -> None:
        pending, self._pending = self._pending, []
        if not self._transport.is_closing():
            self._transport.write(b"".join(pending))


class HttpProtocol(_DecliningUpgrades):
    """Sends an answer's head and body in one packet. A second packet costs about as much as a rating does."""

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(cast(asyncio.Transport, _Gathering(transport)))
