"""The workbench's page and its static files."""

import json
from functools import cache
from hashlib import sha256
from pathlib import Path

from fastapi import FastAPI, Request, Response

import clutchcalc
from clutchcalc.api.context import Context
from clutchcalc.api.problems import Problem
from clutchcalc.calculations.core.units import UNITS

WEB = Path(clutchcalc.__file__).parent / "web"

# Stated here because `mimetypes` reads the Windows registry, which often calls a script text/plain.
MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}

CONTENT_SECURITY_POLICY = "; ".join(
    [
        "default-src 'none'",
        "script-src 'self'",
        "style-src 'self'",
        "img-src 'self' data:",
        "connect-src 'self'",
        "base-uri 'none'",
        "form-action 'none'",
        "frame-ancestors 'none'",
        "require-trusted-types-for 'script'",
    ]
)


def install(app: FastAPI, context: Context) -> None:
    files = {path.relative_to(WEB).as_posix(): path for path in WEB.rglob("*") if path.suffix in MEDIA_TYPES}
    units = json.dumps({ending: unit.symbol for ending, unit in UNITS.items()}).encode()

    @app.api_route("/", methods=["GET", "HEAD"], include_in_schema=False)
    async def page(request: Request) -> Response:
        return _respond(request, _read(WEB / "index.html"), "text/html")

    @app.api_route("/static/{name:path}", methods=["GET", "HEAD"], include_in_schema=False)
    async def static_file(request: Request, name: str) -> Response:
        if name == "units.json":
            return _respond(request, units, "application/json")
        if name not in files:
            raise Problem(404, "not_found", "The workbench has no such file. Its page is at /.")
        return _respond(request, _read(files[name]), MEDIA_TYPES[files[name].suffix])


@cache
def _read(path: Path) -> bytes:
    return path.read_bytes()


def _respond(request: Request, body: bytes, media_type: str) -> Response:
    """A file that the browser must revalidate, so that an upgrade never mixes old modules with new."""
    headers = {
        "Cache-Control": "no-cache",
        "Content-Security-Policy": CONTENT_SECURITY_POLICY,
        "ETag": f'"{sha256(body).hexdigest()[:32]}"',
        "Referrer-Policy": "same-origin",
        "X-Content-Type-Options": "nosniff",
    }
    if headers["ETag"] in request.headers.get("if-none-match", ""):
        return Response(status_code=304, headers=headers)
    return Response(body, media_type=media_type, headers=headers)
