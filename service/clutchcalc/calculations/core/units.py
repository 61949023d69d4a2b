"""The unit that a field's name ends in, its factor to SI, and the other units that the field accepts."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from math import pi

from scipy.constants import foot, hp, inch, kgf, lbf, pound, psi

MM = 1e-3
DEG = pi / 180
RPM = pi / 30
KW = 1e3
MPA = 1e6
N_PER_MM = 1e3


@dataclass(frozen=True)
class Unit:
    """`spellings` maps each accepted way to write a unit of this dimension to its factor to SI."""

    symbol: str
    dimension: str
    to_si: float
    spellings: Mapping[str, float]


def _spelt(factors: Mapping[str, float]) -> dict[str, float]:
    return {spelling: factor for spellings, factor in factors.items() for spelling in spellings.split()}


def _products(left: Mapping[str, float], right: Mapping[str, float]) -> dict[str, float]:
    return {a + b: x * y for a, x in left.items() for b, y in right.items()}


def _ratios(top: Mapping[str, float], bottom: Mapping[str, float]) -> dict[str, float]:
    return {f"{a}/{b}": x / y for a, x in top.items() for b, y in bottom.items()}


# Spellings are written without multiplication signs, spaces or carets: "N·m", "N m" and "N*m" are all "Nm".
_LENGTH = _spelt({"mm мм": MM, "cm см": 1e-2, "m м": 1, "μm um мкм": 1e-6, 'in inch inches " ′′': inch, "ft": foot})
_ANGLE = _spelt({"deg ° degree degrees град": DEG, "rad": 1})
_POUND_FORCE = _spelt({"lbf lb lbs": lbf, "ozf oz": lbf / 16})
_FORCE = _POUND_FORCE | _spelt(
    {"N Н": 1, "kN кН": 1e3, "daN даН": 10, "dN": 0.1, "cN": 0.01, "mN мН": 1e-3, "kgf kp кгс": kgf, "gf": kgf / 1000}
)
_TIME = _spelt({"s sec с": 1, "ms": 1e-3, "μs us": 1e-6, "min": 60, "h": 3600})
_MASS = _spelt({"kg кг": 1, "g г": 1e-3, "t": 1e3, "lb lbm lbs": pound, "oz": pound / 16})
_AREA = _spelt({"m2 м2": 1, "cm2": 1e-4, "mm2 мм2": 1e-6, "in2": inch**2, "ft2": foot**2})
_VOLUME = {"m3": 1, "dm3": 1e-3, "cm3": 1e-6, "in3": inch**3}
_TORQUE = _products(_FORCE, _LENGTH) | _products({"in": inch, "ft": foot}, _POUND_FORCE)
_TURNS_A_SECOND = _spelt(
    {"Hz 1/s s-1 rps rev/s Гц": 1, "kHz": 1e3, "rpm RPM 1/min /min min-1 r/min rev/min U/min об/хв об/мин": 1 / 60}
) | {"rad/s": 1 / (2 * pi)}
_PRESSURE = _spelt(
    {"MPa МПа": MPA, "Pa": 1, "kPa": 1e3, "GPa": 1e9, "psi": psi, "ksi kpsi": 1e3 * psi, "Mpsi": 1e6 * psi}
)

UNITS = {
    "mm": Unit("mm", "length", MM, _LENGTH),
    "deg": Unit("°", "angle", DEG, _ANGLE),
    "n": Unit("N", "force", 1, _FORCE),
    "nm": Unit("N·m", "torque", 1, _TORQUE),
    "n_per_mm": Unit("N/mm", "spring rate", N_PER_MM, _ratios(_FORCE, _LENGTH)),
    "nm_per_rad": Unit("N·m/rad", "torsional stiffness", 1, _ratios(_TORQUE, _ANGLE)),
    "nm_s_per_rad": Unit("N·m·s/rad", "torsional damping", 1, _ratios(_products(_TORQUE, {"s": 1}), _ANGLE)),
    "rpm": Unit("rpm", "speed of rotation", RPM, {name: 2 * pi * rate for name, rate in _TURNS_A_SECOND.items()}),
    "hz": Unit("Hz", "frequency", 1, _TURNS_A_SECOND),
    "kw": Unit("kW", "power", KW, _spelt({"kW кВт": KW, "W Вт": 1, "MW": 1e6, "hp HP": hp, "PS": 75 * kgf})),
    "kg": Unit("kg", "mass", 1, _MASS),
    "kg_m2": Unit("kg·m²", "moment of inertia", 1, _products(_MASS, _AREA)),
    "kg_per_m3": Unit("kg/m³", "density", 1, _ratios(_MASS, _VOLUME)),
    "cm3": Unit("cm³", "volume", 1e-6, _VOLUME),
    "mpa": Unit("MPa", "stress", MPA, _PRESSURE | _ratios(_FORCE, _AREA)),
    "s": Unit("s", "time", 1, _TIME),
    "m_per_s": Unit("m/s", "speed", 1, _ratios(_LENGTH, _TIME)),
    "s_per_m": Unit("s/m", "time per length", 1, _ratios(_TIME, _LENGTH)),
    "j": Unit("J", "energy", 1, {"J": 1, "kJ": 1e3, "mJ": 1e-3}),
    "percent": Unit("%", "percentage", 0.01, {"%": 0.01}),
}
"""Units by the ending of a field's name."""

_LONGEST_FIRST = sorted(UNITS, key=len, reverse=True)


@lru_cache(maxsize=4096)
def unit_of(field: str) -> Unit | None:
    """The unit that a field's name ends in, or None for a pure number.

    >>> unit_of("spring_rate_n_per_mm").symbol, unit_of("friction")
    ('N/mm', None)
    """
    return next((UNITS[ending] for ending in _LONGEST_FIRST if field.endswith("_" + ending)), None)
