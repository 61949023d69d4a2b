"""The OpenAPI documents."""

import json
from functools import cache
from threading import Lock

from fastapi import FastAPI, Response

from clutchcalc.api import _document as openapi
from clutchcalc.api.bodies import JSON
from clutchcalc.api.context import Context


def install(app: FastAPI, context: Context) -> None:
    app.openapi = cache(lambda: openapi.document(app))  # type: ignore[method-assign]
    # FastAPI's own route would build and encode the document on the event loop.
    app.router.routes[:] = [route for route in app.routes if getattr(route, "path", None) != app.openapi_url]

    building = Lock()

    @cache
    def encode(as_3_0: bool) -> bytes:
        return json.dumps(openapi.as_3_0(app.openapi()) if as_3_0 else app.openapi(), separators=(",", ":")).encode()

    def encoded(as_3_0: bool) -> bytes:
        with building:  # Callers who come together would each build a copy.
            return encode(as_3_0)

    @app.get("/openapi.json", include_in_schema=False)
    def openapi_3_1() -> Response:
        return Response(encoded(False), media_type=JSON)

    @app.get("/openapi-3.0.json", include_in_schema=False)
    def openapi_3_0() -> Response:
        return Response(encoded(True), media_type=JSON)
