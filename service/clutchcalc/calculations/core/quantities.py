"""Quantities as CAD systems and people write them: "3/8 in", "9,5 mm", "30°". Nothing is ever evaluated."""

import re
import unicodedata

from clutchcalc.calculations.core.units import UNITS, Unit

MAX_LENGTH = 64

_QUANTITY = re.compile(
    r"""(?P<sign>[+-]?)
        (?: (?:(?P<whole>\d+)[ -])? (?P<top>\d+)/(?P<bottom>\d+)
          | (?P<decimal>[\d.,]*\d[.]?) (?P<exponent>[eE][+-]?\d+)? )
        (?![\d.,]) [ ]* (?P<unit>.*)""",
    re.VERBOSE | re.ASCII,
)
_VULGAR_FRACTION = re.compile("[¼-¾⅐-⅞]")
_RAISED_DIGIT_IN_NUMBER = re.compile(r"^[^A-Za-zА-я]*[⁰¹²³⁴-⁹₀-₉]")
_MULTIPLICATION = re.compile(r"(?<=[^\W\d])[ .*·⋅∙×-]+(?=[^\W\d])|(?<=[^\W\d])(?:\^|\*\*)(?=-?\d)| (?=/)|(?<=/) ")


def parse_quantity(text: str, unit: Unit | None) -> float:
    """The value of `text` in `unit`, which a bare number is taken to be in. Raises ValueError, with the mend.

    >>> parse_quantity("3/8 in", UNITS["mm"]), parse_quantity("25 Hz", UNITS["rpm"])
    (9.525, 1500.0)
    """
    if len(text) > MAX_LENGTH:
        raise ValueError(f"The text is too long for a quantity. Use at most {MAX_LENGTH} characters.")
    match = None if _RAISED_DIGIT_IN_NUMBER.match(text) else _QUANTITY.fullmatch(_tidy(text))
    if match is None:
        raise ValueError(f"{text!r} is not a quantity. {_advice(unit)}")
    value = _fraction(match) if match["top"] else _decimal(match["decimal"], match["exponent"] or "")
    if match["sign"] == "-":
        value = -value
    if not match["unit"] or (factor := conversion(match["unit"], unit)) == 1:
        return value
    return float(f"{value * factor:.15g}")  # Drops the conversion's rounding error, which could cross a bound.


def conversion(spelling: str, unit: Unit | None) -> float:
    """The factor from the unit written as `spelling` to `unit`. Raises ValueError, with the mend."""
    key = _MULTIPLICATION.sub("", _tidy(spelling))
    if unit is not None and key in unit.spellings:
        return unit.spellings[key] / unit.to_si
    other = next((other for other in UNITS.values() if key in other.spellings), None)
    if other is None:
        raise ValueError(f"{spelling!r} is not a known unit; case matters. {_advice(unit)}")
    raise ValueError(f"{spelling!r} is a unit of {other.dimension}. {_advice(unit)}")


def _tidy(text: str) -> str:
    spaced = _VULGAR_FRACTION.sub(r" \g<0>", text.replace("º", "°"))
    return " ".join(unicodedata.normalize("NFKC", spaced).replace("⁄", "/").replace("−", "-").split())


def _fraction(match: re.Match[str]) -> float:
    top, bottom = int(match["top"]), int(match["bottom"])
    if bottom == 0:
        raise ValueError("The fraction divides by zero. Write a decimal number.")
    if match["whole"] and top >= bottom:
        raise ValueError("In a mixed number such as '1 3/8' the fraction is below one. Write a decimal number.")
    return int(match["whole"] or 0) + top / bottom


def _decimal(digits: str, exponent: str) -> float:
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        plain, pointed = digits.replace(",", ""), digits.replace(",", ".")
        raise ValueError(f"{digits!r} is ambiguous: the comma may group thousands. Write {plain} or {pointed}.")
    if digits.count(",") + digits.count(".") > 1:
        raise ValueError(f"{digits!r} has more than one separator. Leave out the thousands separators.")
    return float(digits.replace(",", ".") + exponent)


def _advice(unit: Unit | None) -> str:
    if unit is None:
        return "Give one plain number, with no unit."
    return f"Give one number in {unit.symbol}, or a number and a unit of {unit.dimension}."
