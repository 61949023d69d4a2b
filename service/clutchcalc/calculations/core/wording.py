"""How numbers and the names of fields are written for people. Messages, verdicts and reports all use this."""

import math
from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache
from numbers import Real
from string import Formatter
from typing import Any

from clutchcalc.calculations.core.units import UNITS, Unit, unit_of

DIGITS = 4
"""Significant digits of a calculated figure."""

_PLAIN_EXPONENTS = range(-6, 12)
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_NAMES = ("Borys", "Cochran", "Grubbs", "Hertz", "Hevko", "Kloss", "Poisson", "Sobol", "Wahl")

WORDS = {name.lower(): name for name in _NAMES} | {
    "min": "min.",
    "max": "max.",
    "sd": "standard deviation",
    "rms": "RMS",
    "pto": "PTO",
    "cad": "CAD",
    "p01": "1st percentile",
    "p05": "5th percentile",
    "p25": "25th percentile",
    "p50": "median",
    "p75": "75th percentile",
    "p95": "95th percentile",
    "p99": "99th percentile",
    "cochran g": "Cochran G",
    "cochran c": "Cochran C",
    "grubbs g": "Grubbs G",
    "lack of fit": "lack-of-fit",
    "lift off": "lift-off",
    "no load": "no-load",
    "p value": "p-value",
    "t value": "t-value",
    "f value": "F-value",
    "r squared": "R²",
    "re engagement": "re-engagement",
    "safety overrunning": "safety-overrunning",
    "self locking": "self-locking",
    "semi major": "semi-major",
    "semi minor": "semi-minor",
    "start up": "start-up",
    "v groove": "V-groove",
}
"""Words and phrases of a name that are spelt otherwise in its label."""

LABELS = {
    "friction_min": "Lowest friction",
    "friction_max": "Highest friction",
    "half_inertia": "Inertia of clutch half",
    "switch_off": "Limit switch",
    "student_t": "Student’s t",
    "chrome_silicon": "Chrome-silicon",
    "chrome_vanadium": "Chrome-vanadium",
    "hard_drawn": "Hard-drawn",
    "oil_tempered": "Oil-tempered",
    "stainless_302": "Stainless 302",
    "plain_ground": "Plain and ground",
    "squared_ground": "Squared and ground",
    "fixed_fixed": "Both ends fixed",
    "fixed_free": "One end fixed, one free",
    "fixed_pivoted": "One end fixed, one pivoted",
    "pivoted_pivoted": "Both ends pivoted",
}
"""Labels that do not follow from a name's words, by the name without its unit."""


def significant(value: float, digits: int = DIGITS) -> str:
    """Rounded to significant digits. Only a number below a millionth or from 10¹² up gets a power of ten.

    >>> significant(1513.2, 3), significant(0.00001234, 2), significant(2.5e-7), significant(-0.0)
    ('1510', '0.000012', '2.5 × 10⁻⁷', '0')
    """
    text = f"{value + 0.0:.{digits}g}"
    mantissa, _, exponent = text.partition("e")
    if not exponent:
        return text
    if int(exponent) in _PLAIN_EXPONENTS:
        return f"{Decimal(text):f}"
    return f"{mantissa} × 10{str(int(exponent)).translate(_RAISED)}"


def number(value: float, digits: int = DIGITS) -> str:
    """Rounded to significant digits, but never within the whole part.

    >>> number(1.255737), number(81013.2), number(0.00012345678), number(2e8)
    ('1.256', '81013', '0.0001235', '200000000')
    """
    if isinstance(value, int):
        return str(value)
    return f"{value:.0f}" if 10**digits - 1 <= abs(value) < 1e12 else significant(value, digits)


def digits_apart(value: float, limit: float) -> int:
    """The digits that tell two numbers apart, so that a failed check never reads "4200 against 4200".

    >>> digits_apart(4200.04, 4200.0)
    6
    """
    return next((n for n in range(DIGITS, 18) if number(value, n) != number(limit, n)), DIGITS)


def margin(percent: float) -> str:
    """Rounded down, so that a margin never reads as more than it is.

    >>> margin(24.9), margin(7.36), margin(-0.01), margin(100 * (1 - 0.8))
    ('24 %', '7.3 %', '-0.1 %', '20 %')
    """
    decimals = int(abs(percent) < 10)
    return f"{math.floor(round(percent * 10**decimals, 9)) / 10**decimals:.{decimals}f} %"


class _ForPeople(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        value = value.item() if getattr(value, "ndim", None) == 0 else value
        if isinstance(value, Real) and math.isfinite(value):
            if format_spec.endswith("g"):
                return significant(float(value), int(format_spec.partition(".")[2][:-1] or 6))
            if not format_spec and isinstance(value, float):
                return number(value)
        return format(value, format_spec)


_FOR_PEOPLE = _ForPeople()


def fill(template: str, /, **values: Any) -> str:
    """As `str.format`, but a float with a `g` format, or with none, is written as people read it.

    >>> fill("{torque:.3g} N·m after {time} s", torque=1513.2, time=0.0123456)
    '1510 N·m after 0.01235 s'
    """
    return _FOR_PEOPLE.vformat(template, (), values)


@lru_cache(maxsize=4096)
def unit_at(path: str) -> Unit | None:
    """The unit of the number at a dotted path, whose last keys may be indices."""
    return unit_of(next((key for key in reversed(path.split(".")) if not key.isdecimal()), ""))


def unit_symbol(path: str) -> str:
    unit = unit_at(path)
    return unit.symbol if unit else ""


def with_unit(text: str, unit: str) -> str:
    unit = "turn" if (text, unit) == ("1", "turns") else unit
    return f"{text}{'' if unit in ('', '°') else ' '}{unit}"


def quantity(value: float, path: str, digits: int = DIGITS) -> str:
    """A value with the unit of its field.

    >>> quantity(30.0, "inputs.groove_angle_deg"), quantity(81.214, "natural_frequencies_hz.0")
    ('30°', '81.21 Hz')
    """
    return with_unit(number(value, digits), unit_symbol(path))


@lru_cache(maxsize=4096)
def _label_of(name: str) -> str:
    unit = unit_of(name)
    endings = (ending for ending, known in UNITS.items() if known is unit and name.endswith(f"_{ending}"))
    stem = name.removesuffix(f"_{next(endings)}") if unit else name
    if stem in LABELS:
        return LABELS[stem]
    text = f" {stem.replace('_', ' ')} "
    for plain, spelt in sorted(WORDS.items(), key=lambda item: -len(item[0])):
        text = text.replace(f" {plain} ", f" {spelt} ")
    text = text.strip()
    return text if text[1:2] == "-" else text[:1].upper() + text[1:]


def label(path: str, own: Mapping[str, str] | None = None) -> str:
    """A field's name, a choice or a code in words, without its unit. Indices count from one.

    `own` holds an operation's own labels, by name or by whole path.

    >>> label("spring_rate_n_per_mm"), label("first_release.time_s"), label("inertias_kg_m2.0"), label("music_wire")
    ('Spring rate', 'First release: time', 'Inertias 1', 'Music wire')
    """
    own = own or {}
    if path in own:
        return own[path]
    if path.replace(".", "").isdecimal() and "." in path:  # A grade of steel, such as 8.8, and no path.
        return path
    if path.isidentifier():
        return _label_of(path)
    text = ""
    for key in path.split("."):
        if key.isdecimal():
            text += f" {int(key) + 1}"
        else:
            words = own.get(key) or _label_of(key)
            text += f": {in_sentence(words)}" if text else words
    return text


@lru_cache(maxsize=1024)
def in_sentence(text: str) -> str:
    """A label as it stands inside a sentence.

    >>> in_sentence("Trip torque"), in_sentence("Hertz pressure"), in_sentence("V-groove")
    ('trip torque', 'Hertz pressure', 'V-groove')
    """
    return text if text.startswith(_NAMES) or not text[1:2].islower() else text[:1].lower() + text[1:]


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "check"), counted(3, "check")
    ('1 check', '3 checks')
    """
    return f"{count} {noun}{'' if count == 1 else 's'}"


def listed(items: list[str]) -> str:
    """
    >>> listed(["a"]), listed(["a", "b", "c"])
    ('a', 'a, b and c')
    """
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))
