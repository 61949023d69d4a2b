"""A study's `base`: one calculation's request, and the dotted paths that lead into it and into its result."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any, get_args, get_origin

import numpy as np
from pydantic import BaseModel, Field, create_model

from clutchcalc.calculations.catalogue import CALCULATIONS
from clutchcalc.calculations.core.fields import Number, NumericField, Text, numeric_field
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Choice, Request
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.paths import by_index, value_at, with_values
from clutchcalc.calculations.core.quantities import as_number
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import Unit, unit_of
from clutchcalc.calculations.parts.balls import pressure_limit
from clutchcalc.calculations.simulation.machine import MAX_BRANCH_DEPTH, Machine, MachineElement

LARGEST = 1e15
"""Bound on a number that stands for another field's value. That field's own bounds apply as well."""

_INDEX = re.compile(r"(?<=\.)(?:0|[1-9][0-9]{0,6})(?=\.|$)")
_NOT_FIGURES = ("checks.", "headline.", "assumptions.")
_CHECK_FIGURE = re.compile(r"checks\.([a-z][a-z0-9_]*)\.(value|limit|utilization|passed)")

if TYPE_CHECKING:

    class StudyBase(Choice): ...

else:
    StudyBase = create_model(
        "StudyBase",
        __base__=Choice,
        __doc__="Exactly one calculation's request, under the calculation's name in snake_case.",
        **{
            item.key: (item.request_model | None, Field(default=None, description=item.title))
            for item in CALCULATIONS.values()
        },
    )

FieldPath = Annotated[Text, Field(description="Dotted path to a number in the base request.", examples=["friction"])]
OutputPath = Annotated[
    Text, Field(description="Dotted path to a number in the base's result.", examples=["trip_torque_nm"])
]
Confidence = Annotated[float, Number("Confidence level of the intervals.", 0.5, 0.9999, example=0.95)]


@dataclass(frozen=True)
class Subject:
    """The calculation that a study runs, and the request that it starts from."""

    operation: Operation[Any, Any]
    request: Request

    @classmethod
    def of(cls, base: StudyBase) -> "Subject":
        operation = next(item for item in CALCULATIONS.values() if getattr(base, item.key) is not None)
        return cls(operation, getattr(base, operation.key))

    @property
    def path(self) -> str:
        """Where the request stands in the study's own."""
        return f"base.{self.operation.key}"

    @property
    def _fields(self) -> dict[str, NumericField]:
        return _fields_in(type(self.request))

    @property
    def _result_numbers(self) -> dict[str, bool]:
        model: type = self.operation.result_model
        return _numbers_in(model)

    def field(self, path: str) -> NumericField:
        """The field at a path that `check_fields` has accepted."""
        return self._fields[_INDEX.sub("0", by_index(self.request, path))]

    def given(self, path: str) -> float | None:
        """The base's value of a field, unless it has none or only the default."""
        parent, _, name = path.rpartition(".")
        holder, value = value_at(self.request, parent) if parent else self.request, value_at(self.request, path)
        is_default = isinstance(holder, BaseModel) and value == type(holder).model_fields[name].default
        return None if is_default else value

    def pressure_limits(self, findings: Findings, changing: Collection[str]) -> dict[str, float]:
        """The contact pressure limit that each clutch in the base takes by default, by path, noted in `findings`.

        One is left open if the study changes it, or the hardness that it follows.
        """
        limits = {}
        for path in self._fields:
            at = path.removesuffix("contact_pressure_limit_mpa")
            holder = value_at(self.request, at[:-1]) if at else self.request
            if at == path or holder is None or value_at(self.request, path) is not None:
                continue
            if path not in changing and f"{at}hardness_hrc" not in changing:
                hardness = value_at(holder, "hardness_hrc")
                limits[path] = float(pressure_limit(findings, None, hardness, f"{self.path}.{at}"))
        return limits

    def parse(self, values: Mapping[str, float]) -> Request:
        """The request with these values, validated as if it had been sent alone. Raises `Refusal`."""
        changed = with_values(self.request, values)
        request: Request = self.operation.parse(changed.model_dump(exclude_none=True, warnings=False))
        return request

    def check_fields(self, paths: Sequence[str], at: str) -> None:
        """Refuse paths that cannot be varied. `at` is where each stands in the study, with `{}` for its index."""
        known, indexed = self._fields, [by_index(self.request, path) for path in paths]
        for index, path in enumerate(paths):
            place = at.format(index)
            if _INDEX.sub("0", indexed[index]) not in known:
                nearest = _nearest(path, self._named(known, in_request=True))
                raise Refusal.at(
                    place, "unknown_field", f"{self.operation.name} has no numeric field {path!r}.{nearest}"
                )
            parent, _, last = path.rpartition(".")
            holder = path if last.isdecimal() else parent
            if holder and value_at(self.request, holder) is None:
                raise Refusal.at(place, "unknown_field", f"The base has no {holder}. Add it there, to change it here.")
            _refuse_repeat(indexed, index, place)
        added = {path: self.field(path).number.example for path in paths if value_at(self.request, path) is None}
        try:
            self.parse(added)
        except Refusal as refusal:
            raise refusal.within(self.path) from None

    def check_outputs(self, paths: Sequence[str], at: str) -> None:
        """Refuse paths that lead to no number in the result. `at` is as for `check_fields`."""
        known = [path for path in self._result_numbers if not path.startswith(_NOT_FIGURES)]
        named = self._named(known, in_request=False)
        for index, path in enumerate(paths):
            plain = _INDEX.sub("0", by_index({"inputs": self.request}, path))
            if plain not in known and path not in named and check_figure(path) is None:
                hint = " Name a check as in checks.ball_spacing_mm.utilization." if path.startswith("checks") else ""
                detail = f"The result of {self.operation.name} has no number {path!r}.{hint or _nearest(path, named)}"
                raise Refusal.at(at.format(index), "unknown_output", detail)
            _refuse_repeat(paths, index, at.format(index))

    def may_be_absent(self, output: str) -> bool:
        """Whether a result can be without this figure."""
        return self._result_numbers.get(_INDEX.sub("0", output), True)

    def _named(self, paths: Collection[str], *, in_request: bool) -> list[str]:
        """The paths, with each that leads into a list of elements written out by the names in the request."""
        machine = value_at(self.request, "machine")
        if not isinstance(machine, Machine):
            return list(paths)
        at = "machine" if in_request else "inputs.machine"
        lists = {f"{at}.drive": machine.drive, f"{at}.driven": machine.driven, "elements": machine.elements}

        def by_name(head: str, line: Sequence[MachineElement], tail: str) -> Iterator[str]:
            inner = tail.removeprefix("branch.elements.0.")
            for element in line:
                if inner == tail:
                    yield f"{head}.{element.name}.{tail}"
                elif element.branch is not None:
                    yield from by_name(f"{head}.{element.name}.branch.elements", element.branch.elements, inner)

        named = []
        for path in paths:
            head, _, tail = path.partition(".0.")
            named += list(by_name(head, lists[head], tail)) if head in lists else [path]
        return named


def marks_in(base: StudyBase, fields: Iterable[str], mark: str) -> dict[str, str]:
    """A word for a report to print beside each of these fields of the base, by its path in the study's request."""
    subject = Subject.of(base)
    return {f"{subject.path}.{by_index(subject.request, field)}": mark for field in fields}


def check_figure(output: str) -> tuple[str, str] | None:
    """The check and its figure that an output such as `checks.ball_spacing_mm.utilization` names."""
    match = _CHECK_FIGURE.fullmatch(output)
    return (match[1], match[2]) if match else None


def unit_at(path: str) -> Unit | None:
    """The unit of the number at a dotted path.

    >>> unit_at("natural_frequencies_hz.2").symbol, unit_at("checks.ball_spacing_mm.value").symbol
    ('Hz', 'mm')
    """
    if named := check_figure(path):
        return unit_of(named[0]) if named[1] in ("value", "limit") else None
    return unit_of(_INDEX.sub("", path).rstrip("."))


def symbol_at(path: str) -> str | None:
    """The symbol of that unit."""
    unit = unit_at(path)
    return unit.symbol if unit else None


def in_unit_of(path: str | None, value: Any) -> Any:
    """Decoded JSON with each quantity, such as "3/8 in", converted to the unit of the number at `path`."""

    named = check_figure(path or "")
    field = _INDEX.sub("", path or "").rstrip(".").rpartition(".")[2]
    if named and named[1] in ("value", "limit"):
        field = named[0]

    def convert(item: Any) -> Any:
        return as_number(item, field)

    if isinstance(value, dict):
        return {key: convert(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [convert(item) for item in value]
    converted = convert(value)
    return converted.tolist() if isinstance(converted, np.ndarray) else converted


@cache
def _fields_in(model: Any) -> dict[str, NumericField]:
    return {path: field for path in _numbers_in(model) if (field := numeric_field(model, path))}


@cache
def _numbers_in(model: Any) -> dict[str, bool]:
    """The path to each number or flag in a model, and whether it is optional. An item of a list has the index 0."""
    return dict(_numbers(model, "", optional=False))


def _numbers(
    annotation: Any, path: str, *, optional: bool, within: tuple[type, ...] = ()
) -> Iterator[tuple[str, bool]]:
    """`within` are the models on the way here. One that holds itself, as a branch does, is followed only so deep."""
    arguments = get_args(annotation)
    if annotation in (float, int, bool):
        yield path.lstrip("."), optional
    elif get_origin(annotation) is list:
        yield from _numbers(arguments[0], f"{path}.0", optional=optional, within=within)
    elif arguments:
        for member in arguments:
            yield from _numbers(member, path, optional=optional or type(None) in arguments, within=within)
    elif (
        isinstance(annotation, type)
        and issubclass(annotation, BaseModel)
        and within.count(annotation) <= MAX_BRANCH_DEPTH
    ):
        for name, field in annotation.model_fields.items():
            yield from _numbers(field.annotation, f"{path}.{name}", optional=optional, within=(*within, annotation))


def _nearest(path: str, known: Collection[str]) -> str:
    nested = [name for name in known if name.endswith(f".{path}") and not name.startswith("inputs.")]
    nearest = nested or get_close_matches(path.lower(), known, n=1, cutoff=0)
    return f" The nearest known name is {nearest[0]}." if nearest else ""


def _refuse_repeat(paths: Sequence[str], index: int, place: str) -> None:
    if paths[index] in paths[:index]:
        raise Refusal.at(place, "invalid_request", f"{paths[index]} is listed twice. Keep one.")
