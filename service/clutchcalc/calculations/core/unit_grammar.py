"""A written unit as a product of factors: "ft.lbs.", "кгс·см", "Nm/(rad/s)", "pounds per square inch".

Every way to read the text is kept. The dimension that the caller expects then picks among them.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import lru_cache

from clutchcalc.calculations.core.unit_names import AS_WRITTEN, IN_ANY_CASE, Factor

Form = frozenset[tuple[str, int]]
"""The kinds of factor in a unit, each with its power. A torque has the form force¹ length¹."""

Reading = tuple[Form, float]
"""A form, and the unit's size in SI."""

_MAX_LENGTH = 48
_MAX_FACTORS = 6
_ONE: Reading = (frozenset(), 1.0)
_SIGNS = str.maketrans("º˚⁰−–‑‐⁄∕÷′’‘´″”“[]", "°°0----///''''\"\"\"()")
_TO_CYRILLIC = str.maketrans("HKkMmcCBTaope", "НКкМмсСВТаоре")
_PHRASES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"''", '"'),
        (r"\b(h\. ?p|b\.h\.p|r\. ?p\. ?m|p\.s\.i|[лк]\. ?с|c\.v|p\.s)\b", lambda m: re.sub("[. ]", "", m[0])),
        (r"\b(horse|arc|kilo|milli)[ -](?=\w)", r"\1"),
        (r"(?:°|\bdeg(?:rees?)?) ?(c|с|f|celsius|fahrenheit)\b", lambda m: "°" + m[1][0].upper()),
        (r"\b(lb|oz|kg)s?[ .-]f\b", r"\1f"),
        (r"\(f\)", "f"),
        (r"\bmetric (?:hp|horsepower)\b|\bhp \(metric\)", "PS"),
        (r"^t ?/ ?(?=mi?n\b)", "tr/"),
        (r"^(ft|in|foot|inch)\.? ?/ ?(?=lb|oz|pound|ounce)", r"\1 "),  # Torques are often mistyped so.
        (r"(?<=\w)[ -](?:force|сил[аи])\b", ""),
        (r"(?<![^ -])(?:per|pro|par|в|на|за)[ -]", "/"),
        (r"\b(?:sq|square|кв)\b[. ]*([^\W\d]+)", r"\g<1>2"),
        (r"\b(?:cu|cubic|куб)\b[. ]*([^\W\d]+)", r"\g<1>3"),
        (r"[ .-]+(?:squared|sq)\b", "2"),
        (r"(?<=\w) x (?=\w)", " "),
        (r"^1 ?/", "/"),
    )
]
_TOKEN = re.compile(
    r"""(?P<name>°[CСF]|[^\W\d_]+|[°%‰#'"]) (?:(?:\^|\*\*)? (?:(?P<power>-?[1-4])|[({](?P<held>-?[1-4])[)}]) (?!\d))?
      | (?P<sign>[/()]) | [ .*·⋅∙•・×-]+""",
    re.VERBOSE,
)


def form(**powers: int) -> Form:
    return frozenset(powers.items())


@lru_cache(maxsize=4096)
def readings(text: str) -> tuple[frozenset[Reading], frozenset[Reading]]:
    """The readings of a unit with its letters as written, and in any letter case. Both are empty for other text.

    >>> [size for shape, size in readings("kN·m")[0]]
    [1000.0]
    """
    if len(text) > _MAX_LENGTH:
        return frozenset(), frozenset()
    text = unicodedata.normalize("NFKC", text.translate(_SIGNS)).translate(_SIGNS)
    text = " ".join(text.replace("_", " ").split())
    for pattern, replacement in _PHRASES:
        text = pattern.sub(replacement, text)
    found = _read(text, AS_WRITTEN), _read(text.lower().replace("°c", "°C").replace("°f", "°F"), IN_ANY_CASE)
    if not found[0] and re.search("[А-я]", text) and (cyrillic := text.translate(_TO_CYRILLIC)) != text:
        retyped = _read(cyrillic, AS_WRITTEN), _read(cyrillic.lower(), IN_ANY_CASE)
        return retyped if retyped[1] else found
    return found


def _read(text: str, names: Mapping[str, tuple[Factor, ...]]) -> frozenset[Reading]:
    tokens, position = [], 0
    while position < len(text):
        if (token := _TOKEN.match(text, position)) is None:
            return frozenset()
        if token["name"] or token["sign"]:
            tokens.append(token)
        position = token.end()
    named = sum(bool(token["name"]) for token in tokens)
    if not 0 < named <= _MAX_FACTORS or text.count("(") != text.count(")") or tokens[-1]["sign"] == "/":
        return frozenset()
    rest = iter(tokens)
    found = _quotient(rest, names)
    return frozenset(found if next(rest, None) is None else ())


def _quotient(tokens: Iterator[re.Match[str]], names: Mapping[str, tuple[Factor, ...]]) -> set[Reading]:
    """All that follows a slash is below the line. A second slash reads both ways, since Nm/rad/s means Nm/(rad/s)."""
    parts = [{_ONE}]
    for token in tokens:
        if token["sign"] == ")":
            break
        if token["sign"] == "/":
            parts.append({_ONE})
        elif token["sign"] == "(":
            parts[-1] = _times(parts[-1], _quotient(tokens, names), 1)
        else:
            power = int(token["power"] or token["held"] or 1)
            parts[-1] = _times(parts[-1], set(_run(token["name"], power, names)), 1)
    found, *below = parts
    if _ONE in set().union(*below):
        return set()
    for index, part in enumerate(below):
        found = _times(found, part, -1) | (_times(found, part, 1) if index else set())
    return found


def _run(letters: str, power: int, names: Mapping[str, tuple[Factor, ...]]) -> Iterator[Reading]:
    """The readings of letters with nothing between them, whose last factor has the power.

    A known name with no power is never taken apart, so `mN` is no metre-newton, and `lbs` no pound-second.
    """
    key = letters if names is AS_WRITTEN else letters.lower()
    whole = [(factor,) for factor in names.get(key, ())]
    for *first, last in (
        whole if power == 1 and letters.lower() in IN_ANY_CASE else [*whole, *_splits(key, names, frozenset())]
    ):
        size = last.size**power
        for factor in first:
            size *= factor.size
        yield form(**{factor.kind: 1 for factor in first}, **{last.kind: power}), size


def _splits(
    letters: str, names: Mapping[str, tuple[Factor, ...]], kinds: frozenset[str]
) -> Iterator[tuple[Factor, ...]]:
    """Each way to cut letters into factors of different kinds."""
    if not letters:
        yield ()
    elif len(kinds) < 3:
        for end in range(1, len(letters) + 1):
            for factor in names.get(letters[:end], ()):
                if factor.kind not in kinds and _may_be_run_together(letters[:end], factor, letters[end:]):
                    yield from ((factor, *rest) for rest in _splits(letters[end:], names, kinds | {factor.kind}))


def _may_be_run_together(name: str, factor: Factor, rest: str) -> bool:
    """Mt is the symbol of a torque, and no metre-tonne. In gmm the gram is g, not gm."""
    return not (name in ("t", "т") and factor.kind == "force") and not (name == "gm" and rest.startswith("m"))


def _times(left: set[Reading], right: set[Reading], power: int) -> set[Reading]:
    products = set()
    for left_form, left_size in left:
        for right_form, right_size in right:
            powers = Counter(dict(left_form))
            powers.update({kind: exponent * power for kind, exponent in right_form})
            size = left_size * right_size if power == 1 else left_size / right_size
            products.add((frozenset(item for item in powers.items() if item[1]), size))
    return products
