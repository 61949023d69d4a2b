"""The comparison of two results of one calculation or study."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

from pydantic import ValidationError

from clutchcalc.calculations.core.models import Check, Result
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.refusal import Fault, Refusal, pointer
from clutchcalc.calculations.core.wording import counted, in_sentence, listed, number, with_unit
from clutchcalc.revisions._leaves import Leaves, Place
from clutchcalc.revisions.models import Change, CheckChange, ComparedRevision, Comparison, Revision

_SAME = 1e-9
_MOST_NAMED = 3
_CHECK_ORDER = ("now_fails", "now_passes", "removed", "added", "changed")


def revision_of(data: Any) -> Revision:
    """A request or a result as decoded JSON, told apart by the fields that every result has."""
    if not isinstance(data, dict):
        raise Refusal.at("", "invalid_request", "Give a request or a result, as a JSON object.")
    return Revision(result=data) if {"inputs", "provenance"} <= data.keys() else Revision(request=data)


def result_of(operation: Operation[Any, Any], revision: Revision, run: Callable[[Any], Result]) -> Result:
    """A revision's own result, or what `run` gives for its request. A refusal points into the revision."""
    if revision.request is not None:
        with within("request"):
            return run(operation.parse(revision.request))
    try:
        result: Result = operation.result_model.model_validate(revision.result)
        if result.verdict is None:
            operation.judged(result)
    except ValidationError as error:
        first = error.errors()[0]
        detail = f"This is not a whole result of {operation.name}: {first['msg'].lower()}. Give it as it was answered."
        raise Refusal("invalid_request", detail, [Fault(pointer(["result", *first["loc"]]), detail)]) from None
    except (ArithmeticError, AssertionError, LookupError, TypeError, ValueError):
        detail = f"The parts of this result of {operation.name} do not agree. Give it as it was answered."
        raise Refusal.at("result", "inconsistent_result", detail) from None
    return result


def report_format(file: Path) -> Literal["html", "pdf"]:
    """The form of report that a file's name asks for."""
    if file.suffix.lower() not in (".pdf", ".html", ".htm"):
        raise Refusal("invalid_request", f"End the name {file.name!r} in .pdf or .html.")
    return "pdf" if file.suffix.lower() == ".pdf" else "html"


@contextmanager
def within(field: str) -> Iterator[None]:
    """Have the faults of a refusal point into this field."""
    try:
        yield
    except Refusal as refusal:
        raise (refusal.within(field) if type(refusal) is Refusal else refusal) from None


def compare(
    operation: Operation[Any, Any], before: Result, after: Result, labels: tuple[str, str] = ("", "")
) -> Comparison:
    """The inputs, figures, checks and warnings that differ. `labels` name the two revisions."""
    from clutchcalc.reports.machines import labels_of  # Matplotlib takes a while to load.

    (old_inputs, old), (new_inputs, new) = (Leaves.of(item, labels_of(operation, item)) for item in (before, after))
    sides = _side(operation, before, labels[0] or "Before"), _side(operation, after, labels[1] or "After")
    given = _given(old_inputs, before) | _given(new_inputs, after)
    inputs = [
        item if item.path in given else item.model_copy(update={"assumed": True})
        for item in _changes(old_inputs.values, new_inputs.values)
    ]
    headlines = {item.path for side in sides for item in side.headline}
    leading = {path for side in (old, new) for path, (place, _) in side.values.items() if place.index_path in headlines}
    figures = sorted(_changes(old.values, new.values), key=lambda item: item.path not in leading)
    checks = sorted(_check_changes(old, new), key=lambda item: _CHECK_ORDER.index(item.change))
    warnings = _changes(old.warnings, new.warnings)
    counts = {"input": len(inputs), "figure": len(figures), "check": len(checks), "warning": len(warnings)}
    return Comparison(
        kind=operation.name,
        summary=_summary(*sides, counts, checks),
        identical=not any(counts.values()),
        before=sides[0],
        after=sides[1],
        inputs=inputs,
        figures=figures,
        checks=checks,
        warnings=warnings,
    )


def _side(operation: Operation[Any, Any], result: Result, label: str) -> ComparedRevision:
    from clutchcalc.reports.compose import input_hash

    judged = result if result.verdict else operation.judged(result)
    assert judged.verdict is not None
    return ComparedRevision(
        label=label,
        service_version=result.provenance.service_version,
        input_hash=input_hash(result),
        verdict=judged.verdict,
        headline=judged.headline or [],
    )


def _given(inputs: Leaves, result: Result) -> set[str]:
    """The paths of the inputs that the result does not list as assumed."""
    assumed = tuple(f"{item.field}." for item in result.assumptions or [])
    return {path for path, (place, _) in inputs.values.items() if not f"{place.index_path}.".startswith(assumed)}


def _changes(old: Mapping[str, tuple[Place, Any]], new: Mapping[str, tuple[Place, Any]]) -> list[Change]:
    changes = []
    for path, (place, _) in {**new, **old, **new}.items():
        before, after = (side[path][1] if path in side else None for side in (old, new))
        if _same(before, after):
            continue
        fields = _shown("before", before, place.unit) | _shown("after", after, place.unit)
        if (
            _is_number(before)
            and _is_number(after)
            and before
            and math.isfinite(rise := (after - before) / abs(before) * 100)
        ):
            fields["change_percent"] = rise
        if isinstance(before, list) and isinstance(after, list) and len(before) == len(after):
            fields["after_text"] += f", {sum(not _same(*pair) for pair in zip(before, after, strict=True))} changed"
        change = "added" if before is None else "removed" if after is None else "changed"
        changes.append(
            Change.model_validate(fields | {"path": path, "label": place.label, "unit": place.unit, "change": change})
        )
    return changes


def _is_number(value: Any) -> bool:
    return type(value) in (int, float)


def _same(one: Any, other: Any) -> bool:
    if one == other:
        return True
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_same, one, other))
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(_same(value, other[key]) for key, value in one.items())
    return _is_number(one) and _is_number(other) and math.isclose(one, other, rel_tol=_SAME)


def _shown(side: str, value: Any, unit: str) -> dict[str, Any]:
    if value is None or _is_number(value):
        return {side: value}
    if isinstance(value, list):
        numbers = list(filter(_is_number, value))
        span = f" from {number(min(numbers))} to {with_unit(number(max(numbers)), unit)}" if numbers else ""
        value = f"{len(value)} {'values' if numbers else 'items'}{span}"
    elif not isinstance(value, str):
        value = "no" if value is False else "yes"  # An empty object is a choice that has nothing to set.
    return {f"{side}_text": value}


def _check_changes(old: Leaves, new: Leaves) -> Iterator[CheckChange]:
    """A study's own checks repeat those of its first design, and each such pair is given once."""
    seen = set()
    for key, (place, _) in {**new.checks, **old.checks, **new.checks}.items():
        before, after = (side.checks[key][1] if key in side.checks else None for side in (old, new))
        if (before, after) not in seen and (change := _check_change(before, after)):
            seen.add((before, after))
            found = {"path": place.path, "label": place.label, "change": change, "before": before, "after": after}
            yield CheckChange.model_validate(found)


def _check_change(before: Check | None, after: Check | None) -> str | None:
    if after is None:
        return "removed"
    if before is None:
        return "added" if after.passed else "now_fails"
    if before.passed != after.passed:
        return "now_passes" if after.passed else "now_fails"
    return None if _same([before.value, before.limit], [after.value, after.limit]) else "changed"


def _summary(
    before: ComparedRevision, after: ComparedRevision, counts: Mapping[str, int], checks: list[CheckChange]
) -> str:
    was, now = before.verdict.status, after.verdict.status
    sentences = [f"The verdict stays at {now}." if was == now else f"The verdict goes from {was} to {now}."]
    for change, words in (
        ("now_fails", "Now failing"),
        ("now_passes", "Now passing"),
        ("removed", "No longer checked"),
    ):
        if names := [in_sentence(item.label) for item in checks if item.change == change]:
            more = [f"{len(names) - _MOST_NAMED} more"] * (len(names) > _MOST_NAMED)
            sentences.append(f"{words}: {listed(names[:_MOST_NAMED] + more)}.")
    changed = listed([counted(count, noun) for noun, count in counts.items() if count])
    sentences.append(f"{changed or 'Nothing'} changed.")
    if before.service_version != after.service_version:
        versions = f"{before.service_version} and {after.service_version}"
        sentences.append(f"Versions {versions} calculated them, so figures may differ for that reason too.")
    return " ".join(sentences)
