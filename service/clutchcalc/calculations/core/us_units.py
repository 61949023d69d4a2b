"""US customary units, for reports, pictures, drawings and the workbench. JSON stays in the units of its names."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import Literal, NamedTuple

from scipy.constants import Btu, foot, hp, inch, lbf, pound, psi

from clutchcalc.calculations.core.units import DEG, UNITS
from clutchcalc.calculations.core.wording import DIGITS, number, unit_symbol

UnitSystem = Literal["si", "us"]


class UsUnit(NamedTuple):
    """A number in the metric unit, times `factor` and plus `offset`, is one in this unit."""

    symbol: str
    factor: float
    offset: float = 0.0


_SIZES_IN_SI = {
    "mm": ("in", inch),
    "m": ("ft", foot),
    "um": ("mil", inch / 1000),
    "kn": ("kip", 1e3 * lbf),
    "n": ("lbf", lbf),
    "nm": ("lbf·ft", lbf * foot),
    "n_per_mm": ("lbf/in", lbf / inch),
    "n_s_per_mm": ("lbf·s/in", lbf / inch),
    "nm_per_rad": ("lbf·ft/rad", lbf * foot),
    "nm_s_per_rad": ("lbf·ft·s/rad", lbf * foot),
    "nm_per_deg": ("lbf·ft/°", lbf * foot / DEG),
    "nm_per_s": ("lbf·ft/s", lbf * foot),
    "w": ("Btu/h", Btu / 3600),
    "kw": ("hp", hp),
    "kg": ("lb", pound),
    "kg_m2": ("lb·ft²", pound * foot**2),
    "kg_per_m3": ("lb/in³", pound / inch**3),
    "mm2": ("in²", inch**2),
    "mm3": ("in³", inch**3),
    "cm3": ("in³", inch**3),
    "mpa": ("ksi", 1e3 * psi),
    "gpa": ("Mpsi", 1e6 * psi),
    "mm_per_s": ("in/s", inch),
    "m_per_s": ("ft/s", foot),
    "s_per_m": ("s/ft", 1 / foot),
    "j": ("ft·lbf", lbf * foot),
    "kj": ("Btu", Btu),
    "mm3_per_nm": ("in³/(lbf·ft)", inch**3 / (lbf * foot)),
    "j_per_k": ("Btu/°F", 1.8 * Btu),
    "j_per_kg_k": ("Btu/(lb·°F)", 1.8 * Btu / pound),
    "w_per_mm2": ("hp/in²", hp / inch**2),
    "w_per_k": ("Btu/(h·°F)", 1.8 * Btu / 3600),
    "k": ("°F", 1 / 1.8),
}

US_UNITS = {ending: UsUnit(symbol, UNITS[ending].to_si / size) for ending, (symbol, size) in _SIZES_IN_SI.items()}
"""By the ending of a field's name. Angles, speeds of rotation, frequencies, times and percentages stay as they are."""
US_UNITS["celsius"] = UsUnit("°F", 1.8, 32.0)

US_BY_SYMBOL = {UNITS[ending].symbol: unit for ending, unit in US_UNITS.items()}

_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_NUMBER = r"(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?(?:e[+-]?\d+| × 10⁻?[⁰¹²³⁴-⁹]+)?"
_SYMBOL = "|".join(map(re.escape, sorted(US_BY_SYMBOL, key=len, reverse=True)))
_NUMBERS = re.compile(_NUMBER)
_QUANTITIES = re.compile(
    rf"(?:(?<=Ø)|(?<![\w.]))(?<!\d × )"
    rf"(?P<numbers>(?:(?<=[Bb]etween ){_NUMBER} and |(?:{_NUMBER}(?: to [-−]?|–| × Ø?| ± ))*){_NUMBER})"
    rf"(?P<space>[ \N{{NO-BREAK SPACE}}])(?P<symbol>{_SYMBOL})(?![\w·/])"
)

BOUNDS = {"at least ": 1, "more than ": 1, "above ": 1, "at most ": -1, "less than ": -1, "below ": -1, "under ": -1}
"""The words before a bound, and the way in which it is safe to round it: 1 is up, and -1 is down."""


def convert(value: float, symbol: str, units: UnitSystem = "us") -> tuple[float, str]:
    """A number in the metric unit with this symbol, as a number and a symbol of a system.

    >>> convert(50.8, "mm"), convert(30.0, "°"), convert(50.8, "mm", "si")
    ((2.0, 'in'), (30.0, '°'), (50.8, 'mm'))
    """
    unit = US_BY_SYMBOL.get(symbol) if units == "us" else None
    return (value, symbol) if unit is None else (float(f"{value * unit.factor + unit.offset:.14g}"), unit.symbol)


def convert_field(value: float, path: str, units: UnitSystem = "us") -> tuple[float, str]:
    """The same for the number of a field, whose name tells its unit."""
    return convert(value, unit_symbol(path), units)


@dataclass(frozen=True)
class UsProse:
    """Rewrites the quantities inside sentences.

    A sentence holds rounded numbers. `figures` are the unrounded ones that it may quote, by symbol, so that it comes
    out with the digits of the tables beside it. `verbatim` are the user's own words, such as the name "40 mm tube".
    `remedies` has the way in which it is safe to round each value that a remedy asks for, by that value and its symbol.

    >>> UsProse()("Use more than 142 mm, or less than 143 mm.")
    'Use more than 5.591 in, or less than 5.629 in.'
    >>> UsProse()("Use 3 to 5 mm, or between 100 and 200 N·m at 30°.")
    'Use 0.1181 to 0.1969 in, or between 73.76 and 147.5 lbf·ft at 30°.'
    """

    figures: Mapping[str, Collection[float]] = field(default_factory=dict)
    verbatim: Iterable[str] = ()
    remedies: Mapping[tuple[float, str], int] = field(default_factory=dict)

    def __call__(self, text: str) -> str:
        if not _QUANTITIES.search(text):
            return text
        kept = [match.span() for words in self.verbatim for match in re.finditer(re.escape(words), text)]

        def rewritten(match: re.Match[str]) -> str:
            if any(start <= match.start("symbol") and match.end() <= end for start, end in kept):
                return match[0]
            if US_BY_SYMBOL[match["symbol"]].offset and re.search(
                "[-−]", text[max(match.start() - 1, 0) : match.end()]
            ):
                return match[0]  # The numbers here are read without their signs, which a temperature needs.
            way = next((way for words, way in BOUNDS.items() if text.endswith(words, 0, match.start())), 0)
            numbers = _NUMBERS.sub(lambda item: self._number(item[0], match["symbol"], way), match["numbers"])
            return numbers + match["space"] + US_BY_SYMBOL[match["symbol"]].symbol

        return _QUANTITIES.sub(rewritten, text)

    def _number(self, text: str, symbol: str, way: int) -> str:
        plain = text.replace(",", "").replace(" × 10", "e").translate(_RAISED)
        value, digits = float(plain), len(plain.partition("e")[0].replace(".", "").strip("0"))
        shown = max(digits, DIGITS) if "." in plain else DIGITS
        figures = set(map(abs, self.figures.get(symbol, ())))
        quoted = [] if value in figures else [item for item in figures if float(f"{item:.{max(digits, 3)}g}") == value]
        if way := self.remedies.get((value, symbol), 0 if quoted or value in figures else way):
            return _rounded_towards(convert(value, symbol)[0], shown, way)
        readings = {number(convert(figure, symbol)[0], shown) for figure in quoted or [value]}
        # A number that could stand for either of two figures gets no more digits than it came with.
        return readings.pop() if len(readings) == 1 else number(convert(value, symbol)[0], max(digits, 3))


def _rounded_towards(value: float, digits: int, way: int) -> str:
    """Up or down, and, as `number` has it, never within the whole part."""
    context = Context(max(digits, len(f"{abs(value):.0f}")), ROUND_CEILING if way > 0 else ROUND_FLOOR)
    return number(float(context.create_decimal(repr(value))), digits)


def has_quantity(text: str) -> bool:
    """Whether a text holds a quantity that `UsProse` would rewrite."""
    return bool(_QUANTITIES.search(text))
