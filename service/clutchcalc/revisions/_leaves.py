"""A result as flat tables of values, in which the same thing has the same key in every revision."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from clutchcalc.calculations.core.models import Check, Result
from clutchcalc.calculations.core.wording import in_sentence, label, unit_symbol

_MOST_NUMBERS, _MOST_OBJECTS = 12, 60
"""A longer list is a series, and is compared as a whole."""
_NAMING_FIELDS = (("name",), ("field",), ("output",), ("code",), ("kind", "place"))
_IN_NAMED_UNIT = re.compile(r"values?|limit|low|high|start|stop|mean|sd|min|max|nominal|p\d\d|standard_error|edges")
"""A study's fields whose unit is that of the field or the output that their object names."""
_HOLDS_NAMED_UNIT = ("uniform", "normal", "histogram")
_CODE = re.compile(r"[a-z][a-z0-9]*(?:[_.][a-z0-9]+)+")


@dataclass(frozen=True)
class Place:
    """`path` goes by the names of a list's items, and `index_path` by their places in this revision."""

    path: str = ""
    index_path: str = ""
    label: str = ""
    unit: str = ""
    named_unit: str = ""

    def then(self, key: str, index: str, words: str) -> "Place":
        return replace(self, path=_joined(self.path, key), index_path=_joined(self.index_path, index), label=words)


@dataclass
class Leaves:
    """The values, the checks and the warnings in some JSON."""

    labels: Mapping[str, str]
    values: dict[str, tuple[Place, Any]] = field(default_factory=dict)
    checks: dict[str, tuple[Place, Check]] = field(default_factory=dict)
    """By label, since the name of a check of a machine's element changes when another is put before it."""
    warnings: dict[str, tuple[Place, Any]] = field(default_factory=dict)

    @classmethod
    def of(cls, result: Result, labels: Mapping[str, str]) -> tuple["Leaves", "Leaves"]:
        """Those of the inputs, and those of all that was calculated."""
        data = result.model_dump(mode="json", exclude_none=True, exclude={"verdict", "headline", "assumptions"})
        inputs, figures = cls(labels), cls(labels)
        inputs._add(data.pop("inputs"), Place())
        data["provenance"] = {"method": data["provenance"]["method"]}
        figures._add(data, Place())
        return inputs, figures

    def _add(self, value: Any, place: Place) -> None:
        if isinstance(value, dict) and value:
            self._add_members(value, place)
        elif isinstance(value, list) and _is_short(value):
            self._add_items(value, place)
        else:
            self.values[place.path] = place, value

    def _add_members(self, members: Mapping[str, Any], place: Place) -> None:
        for key, value in members.items():
            if key == "checks":
                self._add_checks(value, place)
            elif key == "warnings":
                self._add_warnings(value, place)
            else:
                unit = place.named_unit if _IN_NAMED_UNIT.fullmatch(key) else unit_symbol(key)
                inner = place.then(key, key, self._words(place, key))
                self._add(value, replace(inner, unit=unit, named_unit=place.named_unit * (key in _HOLDS_NAMED_UNIT)))

    def _add_items(self, items: Sequence[Any], place: Place) -> None:
        naming = next((keys for keys in _NAMING_FIELDS if _tell_apart(keys, items)), None)
        if naming is None:
            for index, item in enumerate(items):
                self._add(item, place.then(str(index), str(index), f"{place.label} {index + 1}"))
            return
        names = [" at ".join(item[key] for key in naming) for item in items]
        words = [in_sentence(label(name, self.labels)) if _CODE.fullmatch(name) else name for name in names]
        self.values[place.path] = place, ", ".join(words)  # The order of a machine's elements matters.
        for index, (item, name) in enumerate(zip(items, names, strict=True)):
            inner = place.then(name, str(index), f"{place.label} ‘{words[index]}’")
            rest = {key: value for key, value in item.items() if key not in naming}
            self._add_members(rest, replace(inner, named_unit=item.get("unit") or unit_symbol(name)))

    def _add_checks(self, checks: Sequence[Mapping[str, Any]], place: Place) -> None:
        for check in map(Check.model_validate, checks):
            inner = place.then(f"checks.{check.name}", "", self._words(place, check.name))
            key = inner.label + unit_symbol(check.name) + check.bound
            while key in self.checks:
                key += "+"
            self.checks[key] = inner, check

    def _add_warnings(self, warnings: Sequence[Mapping[str, str]], place: Place) -> None:
        for code in dict.fromkeys(item["code"] for item in warnings):
            inner = replace(place.then(f"warnings.{code}", "", self._words(place, code)), unit="")
            self.warnings[inner.path] = inner, " ".join(item["message"] for item in warnings if item["code"] == code)

    def _words(self, place: Place, key: str) -> str:
        words = self.labels.get(key) or label(key)
        return f"{place.label}: {in_sentence(words)}" if place.label not in ("", "Machine") else words


def _joined(path: str, key: str) -> str:
    return f"{path}.{key}" if path else key


def _is_short(items: Sequence[Any]) -> bool:
    return len(items) <= (_MOST_OBJECTS if items and isinstance(items[0], dict) else _MOST_NUMBERS)


def _tell_apart(keys: Sequence[str], items: Sequence[Any]) -> bool:
    """Whether every item has texts in these fields that no other has."""
    if not items or not all(
        isinstance(item, dict) and isinstance(item.get(key), str) for item in items for key in keys
    ):
        return False
    return len({tuple(item[key] for key in keys) for item in items}) == len(items)
