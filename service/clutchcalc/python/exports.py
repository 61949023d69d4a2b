"""The names that `import clutchcalc` offers. They follow from the catalogue."""

from typing import Any

from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.operations import OPERATIONS
from clutchcalc.python._compare import Comparison, compare
from clutchcalc.python.array_results import ArrayResult
from clutchcalc.python.files import read, read_limiters, read_track
from clutchcalc.python.functions import function_of
from clutchcalc.python.results import result_class
from clutchcalc.python.signatures import request_models

EXPORTS: dict[str, Any] = {
    "Refusal": Refusal,
    "ArrayResult": ArrayResult,
    "Comparison": Comparison,
    "compare": compare,
    "read": read,
    "read_limiters": read_limiters,
    "read_track": read_track,
    **{model.__name__: model for model in request_models()},
    **{operation.result_model.__name__: result_class(operation.name) for operation in OPERATIONS.values()},
    **{operation.key: function_of(operation) for operation in OPERATIONS.values()},
}
