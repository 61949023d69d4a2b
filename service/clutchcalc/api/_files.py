"""What the routes that answer with a file share."""

from typing import Any

from fastapi import Request, Response
from pydantic import BaseModel

_BYTES = "application/octet-stream"
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def query_parameters(query: type[BaseModel]) -> dict[str, Any]:
    """The `openapi_extra` of a route that validates its query as this model, and so refuses a misspelt parameter."""
    parameters = [
        {"name": name, "in": "query", "description": schema.pop("description"), "schema": schema}
        for name, schema in query.model_json_schema()["properties"].items()
    ]
    return {"parameters": parameters}


def file_response(request: Request, content: bytes, name: str, media_type: str, *, inline: bool = False) -> Response:
    """Generated clients ask for plain bytes, since they would decode text into a string."""
    headers = {"Content-Disposition": f'{"inline" if inline else "attachment"}; filename="{name}"', "Vary": "Accept"}
    if media_type == "text/html":
        headers["Content-Security-Policy"] = _POLICY
    return Response(content, 200, headers, _BYTES if request.headers.get("accept") == _BYTES else media_type)
