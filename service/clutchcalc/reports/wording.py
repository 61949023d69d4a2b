"""How numbers and fields' names are written for people."""

import re

from clutchcalc.calculations.core.units import UNITS, Unit, unit_of

DIGITS = 4
"""Significant digits of a calculated figure."""

_ENDINGS = {id(unit): ending for ending, unit in UNITS.items()}
_SPELLINGS = {"sd": "SD"} | {
    name.lower(): name for name in ("Grubbs", "Cochran", "Hertz", "Kloss", "Poisson", "Hevko", "Borys", "Sobol")
}
_COMPOUNDS = ("self-locking", "re-engagement", "start-up", "lift-off", "no-load", "semi-m", "safety-overrunning")


def number(value: float, digits: int = DIGITS) -> str:
    """Rounded to significant digits, but never within the whole part.

    >>> number(1.255737), number(81013.2), number(0.00012345678), number(2.5e-7), number(-0.0)
    ('1.256', '81013', '0.0001235', '2.5e-7', '0')
    """
    if isinstance(value, int):
        return str(value)
    if 10**digits - 1 <= abs(value) < 1e9:
        return f"{value:.0f}"
    mantissa, _, exponent = f"{value + 0.0:.{digits}g}".partition("e")
    return f"{mantissa}e{int(exponent)}" if exponent else mantissa


def given(value: float) -> str:
    """An input with every digit that was typed. One that was worked out, and so never ends, gets six.

    >>> given(29.7400125), given(0.375 * 25.4), given(2**0.5)
    ('29.7400125', '9.525', '1.41421')
    """
    return number(value, 11 if number(value, 11) == number(value, 14) else 6)


def _last_name(path: str) -> str:
    """The last key of a dotted path that is not an index."""
    return next((key for key in reversed(path.split(".")) if not key.isdecimal()), "")


def unit_at(path: str) -> Unit | None:
    return unit_of(_last_name(path))


def unit_symbol(path: str) -> str:
    unit = unit_at(path)
    return unit.symbol if unit else ""


def with_unit(text: str, unit: str) -> str:
    return f"{text}{'' if unit in ('', '°') else ' '}{unit}"


def quantity(value: float, path: str, digits: int = DIGITS) -> str:
    """A value with the unit of its field.

    >>> quantity(30.0, "inputs.groove_angle_deg"), quantity(81.214, "natural_frequencies_hz.0")
    ('30°', '81.21 Hz')
    """
    return with_unit(number(value, digits), unit_symbol(path))


def label(path: str) -> str:
    """A field's name in words, without its unit. Indices count from one.

    >>> label("spring_rate_n_per_mm"), label("first_release.time_s"), label("inertias_kg_m2.0")
    ('Spring rate', 'First release: time', 'Inertias 1')
    """
    text = ""
    for key in path.split("."):
        if key.isdecimal():
            text += f" {int(key) + 1}"
            continue
        unit = unit_of(key)
        words = (key.removesuffix("_" + _ENDINGS[id(unit)]) if unit else key).split("_")
        text += (": " if text else "") + " ".join(_SPELLINGS.get(word, word) for word in words)
    for compound in _COMPOUNDS:
        text = text.replace(compound.replace("-", " "), compound)
    text = re.sub(r"(Grubbs|Cochran) g\b", r"\1 G", text)
    return text[:1].upper() + text[1:]


def heading(path: str) -> str:
    """The label of an axis or a column.

    >>> heading("trip_torque_nm"), heading("friction")
    ('Trip torque (N·m)', 'Friction')
    """
    unit = unit_symbol(path)
    return f"{label(path)} ({unit})" if unit else label(path)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def warnings(count: int) -> str:
    return counted(count, "warning") if count else "no warnings"
