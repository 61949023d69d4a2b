"""Which field of a request each heading stands for: `ball_diameter_mm`, "Ball diameter (in)", `clutch.friction`."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Protocol

from pydantic import BaseModel

from clutchcalc.calculations.core.fields import model_at, numeric_field, types_at
from clutchcalc.calculations.core.quantities import conversion
from clutchcalc.calculations.core.units import Unit, ending_of, unit_of
from clutchcalc.tables.headings import is_unit, words

_NAME_AND_UNIT = re.compile(r"(.+?)\s*(?:[(\[](.*)[)\]]|,(.*))")
_WORD_BREAK = re.compile(r"[\s_.:/-]+|(?<=[a-z]{2})(?=[A-Z][a-z])")
_SYNONYMS = {
    "minimum": "min",
    "lowest": "min",
    "maximum": "max",
    "highest": "max",
    "dia": "diameter",
    "diam": "diameter",
}
_NO_UNIT = ("", "-", "–", "—", "1", "pcs")
_MOST_DEPTH = 6
_LIKENESS = 0.8


@dataclass(frozen=True)
class Match:
    """The dotted path that a heading names, and the unit that it states, if any."""

    path: str
    spelling: str = ""

    @property
    def name(self) -> str:
        """The last key of the path that is no index."""
        return next(key for key in reversed(self.path.split(".")) if not key.isdecimal())

    @property
    def unit(self) -> Unit | None:
        return unit_of(self.name)

    def factor(self) -> float:
        """From the heading's unit to the field's. Raises ValueError."""
        return conversion(self.spelling, self.unit) if self.spelling else 1.0


class RowSubject(Protocol):
    """What each row of a table describes. An `Operation` is one."""

    @property
    def request_model(self) -> type[BaseModel]: ...
    def label(self, path: str) -> str: ...


class Fields:
    """The fields of one operation's request, by the words that name them."""

    def __init__(self, operation: RowSubject, other_names: Mapping[str, Sequence[str]] | None = None) -> None:
        self.model: type[BaseModel] = operation.request_model
        self.paths = list(_paths(self.model))
        self._numbers: dict[str, bool] = {}
        self._by_words: dict[tuple[str, ...], set[str]] = {}
        for path in self.paths:
            for name in (_stem(path), operation.label(path), *(other_names or {}).get(path, ())):
                self._by_words.setdefault(_key(name), set()).add(path)
        # A nested field may go by its last keys alone, where no other field has them.
        whole = set(self._by_words)
        for path in self.paths:
            keys = _stem(path).split(".")
            for start in range(1, len(keys)):
                if (key := _key(" ".join(keys[start:]))) not in whole:
                    self._by_words.setdefault(key, set()).add(path)

    def match(self, heading: str) -> Match | None:
        """The field that a heading plainly names. Its unit may be of the wrong dimension."""
        matches = list(self._matches(heading))
        for match in matches:
            with suppress(ValueError):
                match.factor()
                return match
        return matches[0] if matches else None

    def _matches(self, heading: str) -> Iterator[Match]:
        for name, stated in _splits(heading):
            stated = "" if stated in _NO_UNIT else stated
            exact = re.sub(r"\[(\d+)\]", r".\1", name.strip("/ ").replace("/", ".")).lower()
            if self._exists(exact) and (not stated or self._measures(exact, stated)):
                unit = unit_of(Match(exact).name)
                yield Match(exact, stated or (unit.symbol if unit else ""))
            found = self._by_words.get(_key(name), set())
            numbers = {path for path in found if self._measures(path, stated)} if stated else found
            if len(numbers) == 1:
                yield Match(min(numbers), stated)

    def nearest(self, heading: str, taken: Mapping[str, object]) -> str | None:
        """The field that a heading may be meant for, among those that have no column."""
        names = [
            _key(name, ordered=True) for name, unit in _splits(heading) if not unit or is_unit(unit) or "(" in heading
        ]
        scores = [
            (max(_likeness(name, key) for name in names), path)
            for path in self.paths
            if not any(f"{other}.".startswith(f"{path}.") or path.startswith(f"{other}.") for other in taken)
            for key in (_key(_stem(path), ordered=True), _key(_stem(path).rpartition(".")[2], ordered=True))
            if names
        ]
        score, path = max(scores, key=lambda item: item[0], default=(0, ""))
        return path if score >= _LIKENESS else None

    def is_number(self, path: str) -> bool:
        if path not in self._numbers:
            self._numbers[path] = numeric_field(self.model, path) is not None
        return self._numbers[path]

    def _exists(self, path: str) -> bool:
        keys = path.split(".")
        small = all(int(key[:9]) < 1000 for key in keys if key.isdecimal())
        return small and not keys[0].isdecimal() and any(True for _ in types_at(self.model, keys))

    def _measures(self, path: str, spelling: str) -> bool:
        """Whether the field is a number, and the text looks like a unit, of whatever dimension."""
        unit = unit_of(Match(path).name)
        known = is_unit(spelling) or bool(unit and unit.sizes(spelling))
        return known and (self.is_number(path) or self.is_number(f"{path}.0"))


def _paths(model: type[BaseModel], prefix: str = "") -> Iterator[str]:
    """The dotted path of each field, down through objects but not into lists."""
    for name in model.model_fields:
        yield prefix + name
        if (inner := model_at(model, [name])) and prefix.count(".") < _MOST_DEPTH:
            yield from _paths(inner, f"{prefix}{name}.")


def _stem(path: str) -> str:
    return path.removesuffix(f"_{ending_of(path)}")


def _key(name: str, *, ordered: bool = False) -> tuple[str, ...]:
    """A name's words, by default in no order, so that "Min. friction" is `friction_min`."""
    parts = [_SYNONYMS.get(word, word) for word in words(name) if word not in ("of", "the")]
    if parts[:1] == ["number"] and len(parts) == 2 and parts[1].endswith("s"):
        parts = [parts[1][:-1], "count"]
    return tuple(parts if ordered else sorted(parts))


def _splits(heading: str) -> Iterator[tuple[str, str]]:
    """Each way to read a heading as a name and a unit, the longest name first."""
    heading = heading.replace("±", "").strip(" *")
    if not _NAME_AND_UNIT.fullmatch(heading) or re.search(r"\[\d+\]", heading):
        yield heading, ""
    if match := _NAME_AND_UNIT.fullmatch(heading):
        yield match[1], (match[2] or match[3] or "").strip()
        return
    for gap in reversed(list(_WORD_BREAK.finditer(heading))):
        unit = heading[gap.end() :].replace("Mm", "mm")  # As in "Ball Diameter Mm", where each word has a capital.
        yield heading[: gap.start()], unit
        if unit.startswith("in "):
            yield heading[: gap.start()], unit[3:]


def _likeness(name: tuple[str, ...], field: tuple[str, ...]) -> float:
    """From 0 to 1. Words that are cut short, or that are only some of the field's, count as alike."""
    if not name:
        return 0.0
    shortened = len(name) == len(field) > 1 and all(b.startswith(a) for a, b in zip(name, field, strict=True))
    partial = (set(name) < set(field) and len(name) > 1) or (set(field) < set(name) and len(field) > 1)
    ratio = SequenceMatcher(None, "".join(name), "".join(field)).ratio()
    return max(ratio, _LIKENESS if shortened or partial else 0.0)
