"""The verdict that may be signed: the operation's own, lowered where something stands between it and a signature."""

from collections.abc import Sequence
from typing import Any

from clutchcalc.calculations.core.assumptions import RUN_SETTINGS, as_given
from clutchcalc.calculations.core.long_runs import Res
from clutchcalc.calculations.core.models import Result, Verdict
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.paths import value_at
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.wording import counted


def for_signing(operation: Operation[Any, Res], result: Res, placeholders: Sequence[str] = ()) -> Res:
    """The result with a verdict and a headline, even if it was stored without. `placeholders` are dotted paths."""
    for path in placeholders:
        if value_at(result.inputs, path) is None:
            detail = f"The request has no /{path.replace('.', '/')}. Point each placeholder at one of its inputs."
            raise Refusal.at("placeholder", "invalid_request", detail)
    reasons = []
    if result.verdict is None:
        result = operation.judged(result)
        version = result.provenance.service_version
        reasons.append(f"Version {version} calculated this, with fewer checks: run it again before you sign it.")
    if placeholders:
        count = _count_inputs(result, placeholders)
        reasons.append(f"{counted(count, 'input')} {'is a placeholder' if count == 1 else 'are placeholders'}.")
    verdict = verdict_of(result)
    if reasons:
        status = "caution" if verdict.status == "pass" else verdict.status
        verdict = Verdict(status=status, summary=" ".join([verdict.summary, *reasons]))
    return result.model_copy(update={"verdict": verdict})


def _count_inputs(result: Result, paths: Sequence[str]) -> int:
    """The values that the request gave at or within these paths. A list of numbers is one value."""

    def within(value: Any) -> int:
        if isinstance(value, dict):
            return sum(within(item) for key, item in value.items() if key not in RUN_SETTINGS)
        if isinstance(value, list) and all(isinstance(item, dict | list) for item in value):
            return sum(map(within, value))
        return 1

    given = as_given(result)
    return sum(max(within(value_at(given, path)), 1) for path in paths)


def verdict_of(result: Result) -> Verdict:
    assert result.verdict is not None
    return result.verdict


def is_the_example(operation: Operation[Any, Any], result: Result) -> bool:
    """Whether the request has every value of the operation's example."""

    def holds(inputs: Any, example: Any) -> bool:
        if isinstance(example, dict):
            return all(holds(getattr(inputs, key, None), item) for key, item in example.items())
        if isinstance(example, list):
            return isinstance(inputs, list) and len(inputs) == len(example) and all(map(holds, inputs, example))
        return bool(inputs == example)

    return holds(result.inputs, operation.parse(operation.example).model_dump(exclude_unset=True))
