"""Quantities as CAD systems and people write them: "3/8 in", "9,5 mm", "37°30'", "⌀12". Nothing is ever evaluated."""

import re
import unicodedata
from typing import Any

import numpy as np
from scipy.constants import g, zero_Celsius

from clutchcalc.calculations.core import pint_quantities
from clutchcalc.calculations.core.unit_grammar import form, readings
from clutchcalc.calculations.core.units import UNITS, Unit, unit_of

MAX_LENGTH = 64

_QUANTITY = re.compile(
    r"""(?P<sign>[+-]?)
        (?: (?:(?P<whole>\d+)[ -])? (?P<top>\d+)/(?P<bottom>\d+)
          | (?P<decimal>[1-9]\d{0,2}(?:[ ']\d{3})+(?:[.,]\d+)?(?=[ ]?[^\d .,']) | [\d.,]*\d[.]?)
            (?:[eE](?P<exponent>[+-]?\d+))? )
        (?![\d.,]) [ ]* (?P<unit>.*)""",
    re.VERBOSE | re.ASCII,
)
_VULGAR_FRACTION = re.compile("[¼-¾⅐-⅞]")
_POWER_OF_TEN = re.compile(r"(?<=\d) ?[xх×*·⋅] ?10(?:(?:\^|\*\*)\(?([-+−]?\d+)\)?|([⁻⁺]?[⁰¹²³⁴-⁹]+)|([-−]\d+))")
_RAISED_DIGIT_IN_NUMBER = re.compile(r"^[^A-Za-zА-я]*[⁰¹²³⁴-⁹₀-₉]")
_LABEL = re.compile(
    r"(?:(?P<diameter>[⌀∅øφф]|dia\.?)|(?P<radius>r)|(?P<weight>w[kr]\^?[2²](?=[ =:]))|(?P<flywheel>gd\^?[2²](?=[ =:])))"
    r"[ =:]*(?=[\d.¼-¾⅐-⅞])",
    re.IGNORECASE,
)
_TRAILING_DIAMETER = re.compile(r"(\d.*) dia\.?", re.IGNORECASE)
_PART = r"(\d+(?:[.,]\d+)?) ?"
_SEXAGESIMAL = re.compile(rf"([+-]?)(\d+) ?(?:°|deg) ?{_PART}(?:['′’]|min)(?: ?{_PART}(?:\"|”|''|′′|sec))?")
_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?P<group>[.,])\d{3}(?:(?P=group)\d{3})*(?:(?!(?P=group))[.,]\d+)?")
# A spreadsheet takes a typed 20:1 for a time of day, and saves it as 20:01:00.
_RATIO = re.compile(r"(?:i ?= ?)?([\d.,]+)(?: ?(?::|∶|to) ?([\d.,]+)(?::00)?)?", re.IGNORECASE)
_RECIPROCAL_SECOND = re.compile(r"1?/ ?(с|сек)\.?|(с|сек)\^?-1")


def as_number(value: Any, field: str) -> Any:
    """What a caller gave for a field, in the unit that the field's name ends in. Raises ValueError.

    It takes text, pint quantities and NumPy scalars. An array, with or without a unit, comes back as an array, and
    anything else comes back as it is.

    >>> as_number("1/2 in", "ball_diameter_mm"), as_number(np.int64(6), "ball_count")
    (12.7, 6)
    """
    if isinstance(value, str):
        return parse_quantity(str(value), unit_of(field), field)
    if pint_quantities.is_quantity(value):
        value = pint_quantities.magnitude(value, unit_of(field))
        return _rounded(float(value)) if np.ndim(value) == 0 else value
    if hasattr(type(value), "unit") or getattr(value, "units", None) is not None:
        raise ValueError("Only pint's quantities are converted. Give a number, or text such as '12 mm'.")
    if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
        value = float(str(value)) if value.dtype.kind == "f" else value.item()
    if isinstance(value, bool):
        raise ValueError("Give a number, not true or false.")
    return value


def parse_quantity(text: str, unit: Unit | None, field: str = "") -> float:
    """The value of `text` in `unit`, which a bare number is taken to be in. Raises ValueError, saying what to write.

    With the `field`'s name, a radius such as "R6" is refused where a diameter is wanted, and the reverse.

    >>> parse_quantity("3/8 in", UNITS["mm"]), parse_quantity("25 Hz", UNITS["rpm"])
    (9.525, 1500.0)
    """
    if len(text) > MAX_LENGTH:
        raise ValueError(f"The text is too long for a quantity. Use at most {MAX_LENGTH} characters.")
    label, rest = _without_label(text.strip(), unit, field)
    rest = _POWER_OF_TEN.sub(lambda power: "e" + _tidy(power[1] or power[2] or power[3]), rest)
    if unit and unit.dimension == "angle" and (angle := _SEXAGESIMAL.fullmatch(_tidy(rest))):
        return _rounded(_degrees(angle) * conversion("deg", unit))
    is_ratio = field == "scale" or "ratio" in field.split("_")
    if is_ratio and (ratio := _RATIO.fullmatch(_tidy(rest))) and ratio[0] != ratio[1]:
        return _ratio(ratio, either_way=field != "scale")
    match = None if _RAISED_DIGIT_IN_NUMBER.match(rest) else _QUANTITY.fullmatch(_tidy(rest))
    if match is None:
        raise ValueError(f"{text!r} is not a quantity. {_advice(unit)}")
    value = _fraction(match) if match["top"] else _decimal(match, unit)
    if match["sign"] == "-":
        value = -value
    if label in ("weight", "flywheel"):
        return _rounded(value * _inertia_of_weight(match["unit"]) / (4 if label == "flywheel" else 1))
    if not match["unit"]:
        return value
    factor = conversion(match["unit"], unit)
    if unit is UNITS["celsius"]:
        return _rounded(_celsius(value, match["unit"], factor))
    return value if factor == 1 else _rounded(value * factor)


def conversion(spelling: str, unit: Unit | None) -> float:
    """The factor from the unit written as `spelling` to `unit`. Raises ValueError, saying what to write."""
    sizes = (unit or UNITS["percent"]).sizes(spelling)
    if unit and unit.dimension == "speed of rotation" and _RECIPROCAL_SECOND.fullmatch(_tidy(spelling)):
        raise ValueError(f"{spelling!r} is ambiguous: it may count radians or turns. Write рад/с or об/с.")
    factors = [size / (unit.to_si if unit else 1) for size in sizes]
    if len(factors) == 1:
        return factors[0]
    if factors and unit:
        meanings = " or ".join(f"{factor:.6g} {unit.symbol}" for factor in factors)
        raise ValueError(
            f"{spelling!r} is ambiguous: it may be {meanings}. Put a dot between its factors, and note that "
            f"case matters in m (milli) and M (mega). {_advice(unit)}"
        )
    if unit is UNITS["kg_m2"] and _weight_times_area(spelling):
        raise ValueError(
            f"{spelling!r} may be a GD² or a WK², which differ by a factor of 4. Write 'GD² 2 {spelling}'."
        )
    other = next((other for other in (UNITS["kg"], *UNITS.values()) if other.sizes(spelling)), None)
    if other is None:
        raise ValueError(f"{spelling!r} is not a known unit. {_advice(unit)}")
    raise ValueError(f"{spelling!r} is a unit of {other.dimension}. {_advice(unit)}")


def _rounded(value: float) -> float:
    """Drops a conversion's rounding error, which could cross a bound."""
    return float(f"{value:.15g}")


def _tidy(text: str) -> str:
    spaced = _VULGAR_FRACTION.sub(r" \g<0>", text.replace("º", "°").replace("˚", "°"))
    return " ".join(unicodedata.normalize("NFKC", spaced).replace("⁄", "/").replace("−", "-").split())


def _without_label(text: str, unit: Unit | None, field: str) -> tuple[str | None, str]:
    """The meaning of a drawing's or a catalogue's sign before the number, and the text after that sign."""
    if trailing := _TRAILING_DIAMETER.fullmatch(text):
        text = f"⌀{trailing[1]}"
    label = _LABEL.match(text)
    meaning = label.lastgroup if label else None
    dimension = "length" if meaning in ("diameter", "radius") else "moment of inertia"
    if label is None or unit is None or unit.dimension != dimension:
        return None, text
    radius = any(word in field for word in ("radius", "radii", "fillet"))
    if field and dimension == "length" and radius != (meaning == "radius"):
        raise ValueError(f"{text!r} is a {meaning}, and this field is not. {_advice(unit)}")
    return meaning, text[label.end() :]


def _fraction(match: re.Match[str]) -> float:
    top, bottom = int(match["top"]), int(match["bottom"])
    if bottom == 0:
        raise ValueError("The fraction divides by zero. Write a decimal number.")
    if match["whole"] and top >= bottom:
        raise ValueError("In a mixed number such as '1 3/8' the fraction is below one. Write a decimal number.")
    return int(match["whole"] or 0) + top / bottom


def _decimal(match: re.Match[str], unit: Unit | None) -> float:
    digits = match["decimal"].replace(" ", "").replace("'", "")
    if _THOUSANDS_OR_DECIMALS.fullmatch(digits) and not match["exponent"]:
        plain, pointed = re.sub("[.,]", "", digits), digits.replace(",", ".")
        if "," in digits:
            raise ValueError(f"{digits!r} is ambiguous: the comma may group thousands. Write {plain} or {pointed}.")
        if _is_nameplate_speed(digits, match["unit"], unit):
            raise ValueError(f"{digits!r} is ambiguous: the point may group thousands. Write {plain} or {pointed}0.")
    if digits.count(",") + digits.count(".") > 1:
        if (grouped := _GROUPED.fullmatch(digits)) is None:
            raise ValueError(f"{digits!r} has more than one separator. Leave out the thousands separators.")
        digits = digits.replace(grouped["group"], "")
    return float(f"{digits.replace(',', '.')}e{match['exponent'] or 0}")


def _is_nameplate_speed(digits: str, spelling: str, unit: Unit | None) -> bool:
    """Whether this may be a speed such as "1.450 U/min", from a country where a point groups thousands."""
    if (
        unit is not UNITS["rpm"]
        or not spelling
        or [_rounded(size / unit.to_si) for size in unit.sizes(spelling)] != [1]
    ):
        return False
    return digits.endswith("0") or spelling.lower() not in ("rpm", "rev/min")


def _ratio(ratio: re.Match[str], *, either_way: bool) -> float:
    """Catalogues write a reduction `either_way`, as 20:1 or as 1:20, so only the first is plain."""
    first, second = (parse_quantity(part, None) for part in ratio.groups("1"))
    if first == 0 or second == 0:
        raise ValueError("A ratio has no zero in it. Write it as one number, or as 20:1.")
    if either_way and first < second:
        raise ValueError(
            f"{ratio[0]!r} is ambiguous: it is also written for a reduction. Write {second / first:.6g} for a "
            f"reduction, or else {first / second:.6g}."
        )
    return first / second


def _degrees(angle: re.Match[str]) -> float:
    minutes, seconds = (float((part or "0").replace(",", ".")) for part in angle.group(3, 4))
    if max(minutes, seconds) >= 60:
        raise ValueError("Minutes and seconds of arc are below 60. Write the angle in decimal degrees.")
    return (int(angle[2]) + minutes / 60 + seconds / 3600) * (-1 if angle[1] == "-" else 1)


def _celsius(value: float, spelling: str, degree: float) -> float:
    if degree != 1:
        return (value - 32) * degree
    return value - float(zero_Celsius) if spelling.lower()[0] in "kк" else value


def _weight_times_area(spelling: str) -> set[float]:
    return {size for shape, size in readings(spelling)[1] if shape == form(force=1, length=2)}


def _inertia_of_weight(spelling: str) -> float:
    """From the unit of a WK² or a GD², a weight times a length squared, to kg·m²."""
    if len(sizes := _weight_times_area(spelling)) != 1:
        raise ValueError("Give a WK² or a GD² with its unit, such as lb·ft² or kgf·m².")
    return sizes.pop() / float(g)


def _advice(unit: Unit | None) -> str:
    if unit is None:
        return "Give one plain number, with no unit."
    return (
        f"Give one number in {unit.symbol}, or a number and a unit of {unit.dimension} ({', '.join(unit.spellings)})."
    )
