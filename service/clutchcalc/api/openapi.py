"""The OpenAPI document, in the plain dialect that client generators understand."""

import json
import sys
from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi

from clutchcalc.api.problems import ProblemDetails, problems
from clutchcalc.calculations.core.units import unit_of

Json = dict[str, Any]


def document(app: FastAPI) -> Json:
    spec = get_openapi(
        title=app.title,
        version=app.version,
        description=app.description,
        routes=app.routes,
        separate_input_output_schemas=False,
    )
    schemas = spec["components"]["schemas"]
    problem = ProblemDetails.model_json_schema(ref_template="#/components/schemas/{model}")
    schemas |= problem.pop("$defs") | {"ProblemDetails": problem}
    for name in ("HTTPValidationError", "ValidationError"):
        schemas.pop(name, None)
    for schema in schemas.values():
        for name, field in schema.get("properties", {}).items():
            _simplify(field)
            if unit := unit_of(name):
                field["x-unit"] = unit.symbol
    for operation in (operation for path in spec["paths"].values() for operation in path.values()):
        if "422" in operation["responses"]:
            operation["responses"]["422"] = problems(422)[422]
        for parameter in operation.get("parameters", []):
            _simplify(parameter["schema"])
    return spec


def _simplify(schema: Json) -> None:
    """Make an optional field plainly optional, and give each number a format."""
    schema.pop("title", None)
    options = [option for option in schema.get("anyOf", []) if option != {"type": "null"}]
    if len(options) == 1:
        del schema["anyOf"]
        schema.update(options[0] | schema)
    if schema.get("type") == "number":
        schema["format"] = "double"
    if "items" in schema:
        _simplify(schema["items"])


if __name__ == "__main__":
    from clutchcalc.api.app import create_app

    json.dump(create_app().openapi(), sys.stdout, indent=1)
    print()
