"""`python -m clutchcalc.api.openapi [3.0]` prints the OpenAPI document."""

import json
import sys
from typing import Any

from clutchcalc.api._document import as_3_0, document
from clutchcalc.api.app import create_app

__all__ = ["as_3_0", "as_text", "document"]


def as_text(spec: Any) -> str:
    """A document as it is committed."""
    return json.dumps(spec, indent=1) + "\n"


if __name__ == "__main__":
    latest = document(create_app())
    sys.stdout.write(as_text(as_3_0(latest) if sys.argv[1:] == ["3.0"] else latest))
