"""A call to each route that calculates, from the examples in the OpenAPI document. As a script, it prints them as JSON.

The routes that are left over list or manage jobs, or describe the service. The clients' examples call those.
"""

import json
import sys
from pathlib import Path

SPEC = Path(__file__).parents[2] / "openapi" / "openapi.json"
ONE_JAM = {"events": [{"jam": {"element": "screw", "position_mm": 3000}}]}
ONE_OVERLOAD = {"events": [{"overload": {"added_torque_nm": 900, "rise_time_s": 0.2}}]}
QUICKER = {
    "machine_protection": ONE_JAM | {"max_designs": 1},
    "protection_options": ONE_OVERLOAD | {"places": [{"after": "output shaft"}], "re_engagement": "manual"},
}
"""Additions to an example that would take seconds at each of its routes."""


def calls(spec):
    """In an order in which a job is submitted just before its result and its report are asked for."""
    for path, methods in sorted(spec["paths"].items()):
        for method, operation in methods.items():
            call = {"method": method.upper(), "path": path, "id": operation["operationId"], "tag": operation["tags"][0]}
            if content := operation.get("requestBody", {}).get("content"):
                media_type, media = next(iter(content.items()))
                call["json" if media_type == "application/json" else "file"] = media["example"]
                for name in filter(lambda name: name in call["id"], QUICKER):
                    call["json"] = call["json"] | QUICKER[name]
            elif not path.startswith(("/v1/calculations/", "/v1/studies/")):
                continue
            answers = operation["responses"].get("200", {}).get("content", {})
            formats = [item["schema"]["enum"] for item in operation.get("parameters", []) if item["name"] == "format"]
            yield call | {
                "submits": path.endswith("/jobs"),
                "binary": next(iter(answers), "") == "application/octet-stream",
                "formats": formats[0] if formats else [],
                "format": next((name for name in ("html", "xlsx", "dxf") if formats and name in formats[0]), None),
            }


if __name__ == "__main__":
    json.dump(list(calls(json.loads(SPEC.read_text(encoding="utf-8")))), sys.stdout)
