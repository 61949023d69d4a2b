"""Query parameters that a route does not know. Released programs may send some, so they are named and not refused."""

from functools import cached_property
from re import Pattern
from urllib.parse import quote

from fastapi import Request
from fastapi.routing import iter_route_contexts
from starlette.datastructures import QueryParams
from starlette.routing import BaseRoute
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from clutchcalc.api._preferences import preference
from clutchcalc.api.problems import problem_response
from clutchcalc.calculations.core.models import ResultWarning
from clutchcalc.calculations.core.refusal import Fault, Refusal, pointer

HEADER = "X-Ignored-Parameters"
_MOST_NAMED, _LONGEST_NAME = 10, 40


def warnings_of(request: Request) -> list[ResultWarning] | None:
    """One for each parameter that was ignored, for an answer that has room for them."""
    faults = request.scope.get("state", {}).get("ignored_faults", ())
    return [ResultWarning(code="unknown_parameter", message=fault.detail) for fault in faults] or None


class NameUnknownParameters:
    """Names them in a header of the answer and in the log. With `Prefer: handling=strict` they are a 422."""

    def __init__(self, app: ASGIApp, routes: list[BaseRoute]) -> None:
        self.app = app
        self._routes = routes

    @cached_property
    def _known(self) -> list[tuple[set[str], Pattern[str], list[str]]]:
        """The methods, path and query parameters of each route of the public API."""
        known = []
        for route in iter_route_contexts(self._routes):
            if route.methods and getattr(route, "include_in_schema", False) and hasattr(route, "dependant"):
                described = (route.openapi_extra or {}).get("parameters", [])
                names = [item["name"] for item in described if item["in"] == "query"]
                for field in route.dependant.query_params:
                    names += getattr(field.field_info.annotation, "model_fields", [field.alias])
                known.append((route.methods, route.path_regex, names))
        return known

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not (faults := self._faults(scope) if scope.get("query_string") else {}):
            await self.app(scope, receive, send)
            return
        if preference(scope, "handling") == "strict":
            refusal = Refusal("unknown_parameter", next(iter(faults.values())).detail, faults.values())
            await problem_response(refusal)(scope, receive, send)
            return
        names = ", ".join(quote(name, safe="") for name in faults)
        scope.setdefault("state", {}).update(ignored_parameters=names, ignored_faults=list(faults.values()))

        async def send_with_names(message: Message) -> None:
            if message["type"] == "http.response.start" and message["status"] < 400:
                message["headers"] = [*message.get("headers", ()), (HEADER.lower().encode(), names.encode())]
            await send(message)

        await self.app(scope, receive, send_with_names)

    def _faults(self, scope: Scope) -> dict[str, Fault]:
        for methods, path, known in self._known:
            if scope["method"] in methods and path.match(scope["path"]):
                unknown = [name[:_LONGEST_NAME] for name in QueryParams(scope["query_string"]) if name not in known]
                return {name: _fault(name, known) for name in unknown[:_MOST_NAMED]}
        return {}


def _fault(name: str, known: list[str]) -> Fault:
    takes = f"It takes {', '.join(known)}." if known else "It takes none."
    advice = "To wait for a job, send the header `Prefer: wait=30`." if name == "wait" else takes
    return Fault(pointer([name]), f"This route has no query parameter {name!r}. {advice}")
