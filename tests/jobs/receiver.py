"""A receiver of callbacks on loopback. The last part of a path says how it answers."""

import json
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from standardwebhooks import Webhook

SECRET = "whsec_" + "c2VjcmV0" * 4


@dataclass
class Call:
    path: str
    headers: dict
    body: bytes
    time: float

    def verified(self, secret=SECRET):
        """The event, once the specification's own library has checked its signature and its time."""
        Webhook(secret).verify(self.body, self.headers)
        return json.loads(self.body)


class Receiver(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.origin = f"http://127.0.0.1:{self.server_port}"
        self.calls = []
        self.closing = threading.Event()
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def __exit__(self, *error):
        self.closing.set()
        self.shutdown()
        self.server_close()


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        is_first = all(call.path != self.path for call in self.server.calls)
        self.server.calls.append(Call(self.path, dict(self.headers), body, time.monotonic()))
        manner = self.path.rpartition("/")[2]
        if manner == "hang" or (manner == "hang-first" and is_first):
            self.server.closing.wait()
        elif manner == "drip":
            with suppress(OSError):
                self.wfile.write(b"HTTP/1.1 200 OK\r\nX-Slow: ")
                while not self.server.closing.wait(0.05):
                    self.wfile.write(b"x")
        else:
            self.send_response(
                int(manner) if manner.isdecimal() else 500 if manner == "fail-first" and is_first else 204
            )
            self.send_header("Location", "/elsewhere")
            self.end_headers()

    do_GET = do_POST

    def log_message(self, *arguments):
        pass
