"""Uvicorn's HTTP/1.1, mended for clients that offer an upgrade.

Java's own client and `curl --http2` offer HTTP/2 with each request. The parser then stops at the end of the headers,
and uvicorn goes on without the body. Here the request is parsed again without the offer, which declines it.
"""

from httptools import HttpParserUpgrade, HttpRequestParser
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol


class _Parser(HttpRequestParser):
    unread = b""

    def feed_data(self, data: bytes | bytearray | memoryview) -> None:  # type: ignore[override]
        try:
            super().feed_data(data)
        except HttpParserUpgrade as stop:
            self.unread = bytes(data[stop.args[0] :])


class DecliningUpgrades(HttpToolsProtocol):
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
