"""A short cut past FastAPI's router, which would cost a rating more than its arithmetic does."""

from collections.abc import Iterable

from fastapi import Request
from fastapi.routing import APIRoute
from starlette.routing import BaseRoute
from starlette.types import ASGIApp, Receive, Scope, Send

from clutchcalc.api.problems import problem_response
from clutchcalc.calculations.core.refusal import Refusal


class PlainRoute(APIRoute):
    """A POST to a fixed path, whose endpoint takes only the request and gives a whole response or raises `Refusal`."""


class ShortCut:
    """Finds a `PlainRoute` by look-up and calls its endpoint. The router would give the same answer, more slowly."""

    def __init__(self, app: ASGIApp, routes: Iterable[BaseRoute]) -> None:
        self.app = app
        self.routes = {("POST", route.path): route for route in routes if isinstance(route, PlainRoute)}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        route = self.routes.get((scope.get("method", ""), scope.get("path", "")))
        if route is None:
            await self.app(scope, receive, send)
            return
        scope["route"] = route
        try:
            response = await route.endpoint(Request(scope, receive))
        except Refusal as refusal:
            response = problem_response(refusal)
        await response(scope, receive, send)
