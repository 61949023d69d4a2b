"""The words and the unit in a column's heading: "Torque (N·m)", "M, кН·м", "torque_lbf_in", "height in mm"."""

import re
import unicodedata
from functools import lru_cache
from math import isclose
from typing import NamedTuple

from clutchcalc.calculations.core.units import UNITS, Unit
from clutchcalc.tables.vocabulary import SHORT_WORDS, SIGNAL

_SEGMENT_BREAK = re.compile(r"[()\[\]{},;:=]")
_TOKEN = re.compile(r"[^\W\d_]+|\d+|[%‰°\"]")
_CAMEL_HUMP = re.compile(r"(?<=[A-Za-z][a-z]{2})(?=[A-Z][^\W\d_]|[A-Z]$)(?!F(?:in|ft|cm|m)\b)")
_SCALE = re.compile(r"[x×*·/]\s*10+\b|\b10\s*\^|\b10[⁰¹²³⁴-⁹⁻]|\b1[eE][+-]?\d|\b0[.,]0*1\b|_10+$|\b10{2,}\s*[x×*·]")
_SCALE_WORD = re.compile(
    r"(kilo|milli|centi|deci|micro|mega|кіло|кило|мілі|милли|tenth|hundre|thousan|scaled|normali|relativ|utili[sz]|auslast|percent|prozent|процент|відсот|mille$).*"
)
_SCALE_OR_SHARE = re.compile(
    r"(?<![\d\w])[x×*] ?(10+|0[.,]0*1)\b|(?<![\d ]) *(%|‰|\bper[ -]?(cent|mil+e?|unit)\b|\bprozent|\bpromille|\bp\.u\.)"
    r"(?![^\W\d]{2}|\W*\d)|\b(of|relative to) (the )?(rated|nominal|full)",
    re.IGNORECASE,
)
_LONE_LETTERS = frozenset('NНmмsсV%‰°"')
_NOT_UNITS = re.compile(r"(?:ch|pk|[a-zа-я]) ?\d|ch|pk|cv|no|mt|mw|rc|u|r", re.IGNORECASE)
_LONE_WORDS = ("in", "m", "м", '"', "s", "с", "h", "min", "t")
_PREFIXES = ("k", "K", "m", "c", "d", "da", "μ", "к", "м")
_SENSORS = ("sensor", "transducer")
_MOMENT = ("M", "М")
_SHORTEST_WORD = 5
_MOST_FACTORS = 3


class Stated(NamedTuple):
    """A unit as a file writes it, and the factor from it to the unit that is wanted."""

    spelling: str
    factor: float


def words(heading: str) -> list[str]:
    """A heading without its case and punctuation.

    >>> words("TripTorque (N·m)")
    ['trip', 'torque', 'n', 'm']
    """
    return [token.casefold() for token in _tokens(heading)]


def factor(spelling: str, unit: Unit) -> float | None:
    """From a unit in any letter case to `unit`. None unless the spelling is plainly a unit of that dimension."""
    sizes = unit.sizes(spelling.strip())
    return sizes[0] / unit.to_si if len(sizes) == 1 else None


@lru_cache(maxsize=1024)
def is_unit(text: str) -> bool:
    """Whether a text is a unit of any dimension, or of a raw signal. Most single letters are symbols, not units."""
    text = text.strip("()[] ")
    if len(text) == 1:
        return text in _LONE_LETTERS
    if len(text) > 24 or _NOT_UNITS.fullmatch(text):
        return False
    return bool(SIGNAL.fullmatch(text)) or any(unit.sizes(text) for unit in UNITS.values())


def without_unit(heading: str) -> list[str]:
    """The words of a heading, up to a bracket, a comma or a unit at its end."""
    tokens = _tokens(next((part for part in _SEGMENT_BREAK.split(heading) if part.strip()), ""))
    while len(tokens) > 1 and (is_unit(tokens[-1]) or tokens[-1] == "n"):
        tokens.pop()
    return [token.casefold() for token in tokens]


def has_unit(heading: str) -> bool:
    """Whether a heading gives a unit of any kind after its name."""
    name, *notes = _SEGMENT_BREAK.split(heading)
    tokens = _tokens(name)
    return any(is_unit(note.strip()) or note.strip() in ("C", "K", "A", "g") for note in notes if note.strip()) or (
        len(tokens) > 1 and (is_unit(tokens[-1]) or tokens[-1] == "n")
    )


def stated_unit(heading: str, unit: Unit, *, chosen: bool = False) -> Stated | None:
    """The unit that a heading states, or None if every part of it is known to be no unit.

    Raises ValueError if any part may be a unit or a scale, and is not plainly one unit of this dimension. For a column
    that the user has `chosen`, short words that are unknown pass.
    """
    heading = unicodedata.normalize("NFKC", _SCALE.sub(" scaled ", heading))
    name, *notes = (part.strip() for part in _SEGMENT_BREAK.split(heading))
    notes = [note for note in notes if note.strip("-–— ")]
    found = [Stated(note, value) for note in notes if (value := factor(note, unit)) is not None]
    if found:
        found += _scan(_tokens(name), unit)[0]
        doubtful = any(_SCALE_WORD.fullmatch(token.casefold()) for token in _scan(_tokens(heading), unit)[1])
    else:
        found, others = _scan(_tokens(heading), unit)
        unexplained = [token for token in others if token.casefold() not in SHORT_WORDS and not token.isdecimal()]
        doubtful = any(
            _is_unit_like(token) for token in unexplained if not (found and token.casefold() in _SENSORS)
        ) or (
            not found
            and (
                any(not _tokens(note) or "/" in note for note in notes)
                or any(token in unexplained for note in notes for token in _tokens(note))
                or any(is_unit(note) for note in notes if note.casefold() not in ("min", "max"))
                or "/" in name
                or "\ufffd" in heading
                or (not chosen and any(len(token) < _SHORTEST_WORD and token.isalpha() for token in unexplained))
            )
        )
    if doubtful or any(not isclose(item.factor, found[0].factor) for item in found):
        raise ValueError(heading)
    return found[0] if found else None


def stated_factor(heading: str, unit: Unit) -> float | None:
    """The factor of `stated_unit`.

    >>> [stated_factor(text, UNITS["nm"]) for text in ("M, кН·м", "TORQUE_N_MM", "M Nm", "Torque")]
    [1000.0, 0.001, 1.0, None]
    """
    stated = stated_unit(heading, unit)
    return stated.factor if stated else None


def mentioned_factors(remark: str, unit: Unit) -> list[float]:
    """The factors of the units of this dimension in free text, where a lone "in" or "m" is only a word."""
    parts = [part for part in _SEGMENT_BREAK.split(remark) if is_unit(part.strip())]
    alone = [size / unit.to_si for part in parts for size in unit.sizes(part.strip())]
    lone_words = () if unit is UNITS["nm"] else _LONE_WORDS
    tokens = [token for token in _tokens(remark) if token.casefold() not in lone_words]
    found, others = _scan(tokens, unit)
    unsure = [size / unit.to_si for token in others for size in unit.sizes(token) if is_unit(token)]
    return alone + [item.factor for item in found] + unsure


def mentions_a_signal(remark: str) -> bool:
    """Whether free text speaks of a raw signal or of a scale, as in "Output 0-10 V", "values x10" or "in %"."""
    tokens = _tokens(re.sub("bit ?mask", "", remark, flags=re.IGNORECASE))
    tokens = [token for token in tokens if token not in ("a", "A", "в", "v") and token.casefold() != "count"]
    return any(map(SIGNAL.fullmatch, tokens)) or _SCALE_OR_SHARE.search(remark) is not None


def _tokens(text: str) -> list[str]:
    return _TOKEN.findall(_CAMEL_HUMP.sub(" ", unicodedata.normalize("NFKC", text)))


def _scan(tokens: list[str], unit: Unit) -> tuple[list[Stated], list[str]]:
    """The units of this dimension among some words, from the right, and the words left over.

    A first word of one letter is a symbol, as is M for a moment. An "in" before a unit is a preposition.
    """
    found: list[Stated] = []
    others, rest = [], list(tokens)
    while rest:
        run = next((rest[-size:] for size in range(2, _MOST_FACTORS + 1) if _is_product(rest[-size:], unit)), rest[-1:])
        del rest[-len(run) :]
        text = " ".join(run)
        if (found and text.casefold() == "in") or (not rest and len(text) == 1 and text.isalpha()):
            continue
        if text in _MOMENT and unit is UNITS["nm"]:
            continue
        if not _NOT_UNITS.fullmatch(text) and (value := factor(text, unit)) is not None:
            found.append(Stated(text, value))
            if len(rest) > 1 and rest[-1] in _PREFIXES:
                others.append("scaled")
        else:
            others.append(text)
    return found, others


def _is_product(run: list[str], unit: Unit) -> bool:
    """Whether some words are the factors of one torque. "in lb" is, but "in kg" and "T in" are not."""
    if unit is not UNITS["nm"] or len(run) < 2 or any(token in ("t", "T", "т", "Т") for token in run):
        return False
    if run[0].casefold() == "in" and not re.match("lb|oz|pound|ounce|kip", run[1].casefold()):
        return False
    return run[0] not in _MOMENT and factor(" ".join(run), unit) is not None


def _is_unit_like(token: str) -> bool:
    lower = token.casefold()
    return is_unit(token) or lower in ("n", "v", "g", "н", *_SENSORS) or _SCALE_WORD.fullmatch(lower) is not None
