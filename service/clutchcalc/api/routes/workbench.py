"""The workbench's page and its static files."""

import json
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any, get_args

from fastapi import FastAPI, Request, Response
from fastapi.concurrency import run_in_threadpool

import clutchcalc
from clutchcalc.api.context import Context
from clutchcalc.api.problems import Problem
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.units import UNITS
from clutchcalc.calculations.core.us_units import BOUNDS, US_BY_SYMBOL
from clutchcalc.calculations.core.wording import LABELS, WORDS
from clutchcalc.operations import OPERATIONS
from clutchcalc.physics.elements.constructions import Construction

WEB = Path(clutchcalc.__file__).parent / "web"

# Stated here because `mimetypes` reads the Windows registry, which often calls a script text/plain.
MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}

SKETCHES = {f"constructions/{name}.svg": name for name in get_args(Construction)}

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
    symbols = {ending: unit.symbol for ending, unit in UNITS.items()}
    tables = {"units.json": json.dumps(symbols).encode(), "vocabulary.json": json.dumps(_vocabulary(symbols)).encode()}

    @app.api_route("/", methods=["GET", "HEAD"], include_in_schema=False)
    async def page(request: Request) -> Response:
        return _respond(request, _read(WEB / "index.html"), "text/html")

    @app.api_route("/static/{name:path}", methods=["GET", "HEAD"], include_in_schema=False)
    async def static_file(request: Request, name: str) -> Response:
        if name in tables:
            return _respond(request, tables[name], "application/json")
        if name in SKETCHES:
            return _respond(request, await run_in_threadpool(_sketch, SKETCHES[name]), MEDIA_TYPES[".svg"])
        if name not in files:
            raise Problem(404, "not_found", "The workbench has no such file. Its page is at /.")
        return _respond(request, _read(files[name]), MEDIA_TYPES[files[name].suffix])


def _vocabulary(symbols: dict[str, str]) -> dict[str, Any]:
    """The units and labels that reports use, so that the page keeps none of its own."""
    return {
        "units": {
            "symbols": symbols,
            "us": {symbol: unit._asdict() for symbol, unit in US_BY_SYMBOL.items()},
            "bounds": BOUNDS,
        },
        "words": WORDS,
        "labels": LABELS,
        "operations": {
            name: {"labels": dict(operation.labels), "headline": _headline_paths(operation)}
            for name, operation in OPERATIONS.items()
        },
    }


def _headline_paths(operation: Operation[Any, Any]) -> list[str]:
    """What a new study of the operation follows first. A headline that depends on the result tells nothing here."""
    headline = () if callable(operation.headline) else operation.headline
    return [item if isinstance(item, str) else item.path for item in headline]


def _sketch(construction: Construction) -> bytes:
    from clutchcalc.reports.pictures.constructions import construction_sketch  # Loads Matplotlib, which is slow.

    return construction_sketch(construction).encode()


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
