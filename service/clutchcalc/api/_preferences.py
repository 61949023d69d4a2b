"""The `Prefer` header of RFC 7240."""

import re

from starlette.datastructures import Headers
from starlette.types import Scope

_PREFERENCE = re.compile(r'\s*([\w-]+)\s*(?:=\s*"?([\w.-]*)"?)?\s*(?:;.*)?')


def preference(scope: Scope, name: str) -> str:
    """Its value, or an empty text. As the RFC says, the first of a name counts, and one that is unknown is ignored."""
    items = ",".join(Headers(scope=scope).getlist("prefer")).lower().split(",")
    return next((match[2] or "" for item in items if (match := _PREFERENCE.fullmatch(item)) and match[1] == name), "")
