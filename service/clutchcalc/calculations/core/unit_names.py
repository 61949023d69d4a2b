"""The names of the factors that units are made of, each with its kind and its size in SI."""

from collections import defaultdict
from collections.abc import Iterator
from math import pi
from typing import NamedTuple

from scipy.constants import Btu, atm, dyne, foot, g, hp, inch, kgf, lbf, long_ton, pound, psi, short_ton, slug

TURN = 2 * pi


class Factor(NamedTuple):
    """One meaning of a name. A name may have several: `lb` is a mass and a force."""

    kind: str
    size: float


_MASSES = {
    "kg kgs кг kilo kilos 公斤 千克": 1.0,
    "g gm gms г гр": 1e-3,
    "t т tonne tonnes": 1e3,
    "lb lbs # pound pounds": pound,
    "oz ozs ounce ounces": pound / 16,
}
"""Each also stands for its weight, as in kg·cm and lb·ft."""

_SYMBOLS: dict[str, dict[str, float]] = {
    "length": {
        "m м 米": 1,
        "mm мм 毫米": 1e-3,
        "cm см 厘米": 1e-2,
        "dm дм": 0.1,
        "km км": 1e3,
        "μm um мкм micron microns": 1e-6,
        'in ins inch inches " zoll pouce pouces дюйм дюйма дюймов дюйми дюймів': inch,
        "ft foot feet '": foot,
        "mil mils thou": inch / 1000,
    },
    "angle": {
        "° deg degs degree degrees degré degrés Grad grad grado grados gradi 度": pi / 180,
        "град градус градуса градусов градусів": pi / 180,
        "rad рад": 1,
        "mrad мрад": 1e-3,
        "arcmin arcminute arcminutes '": pi / 10_800,
        'arcsec arcsecond arcseconds "': pi / 648_000,
        "gon": pi / 200,
        "rev revs revolution revolutions turn turns r U Umdr Umdrehungen tr tour tours giri obr ot об оборот 转": TURN,
        "оборотов обертів": TURN,
    },
    "mass": _MASSES | {"lbm": pound, "mg мг": 1e-6, "slug slugs": slug},
    "force": {names: mass * g for names, mass in _MASSES.items()}
    | {
        "N Nt Н 牛": 1,
        "kN кН": 1e3,
        "MN МН": 1e6,
        "daN даН": 10,
        "dN": 0.1,
        "cN сН": 0.01,
        "mN мН": 1e-3,
        "μN uN мкН": 1e-6,
        "kgf kp кгс кГ kilopond": kgf,
        "gf гс": kgf / 1000,
        "tf тс": kgf * 1000,
        "lbf": lbf,
        "ozf": lbf / 16,
        "kip kips klbf": 1000 * lbf,
        "dyn dyne": dyne,
    },
    "time": {
        "s sec secs sek с сек 秒": 1,
        "ms msec мс": 1e-3,
        "μs us usec мкс": 1e-6,
        "ns nsec нс": 1e-9,
        "min mins mn minute minutes minuten мин хв минуту хвилину 分": 60,
        "h hr hrs hour hours ч год": 3600,
    },
    "rotation": {"rpm rpms Upm": TURN / 60, "krpm": 1000 * TURN / 60, "rps": TURN},
    "frequency": {"Hz Гц cps": 1, "kHz кГц": 1e3, "cpm": 1 / 60},
    "power": {
        "W Вт": 1,
        "kW кВт": 1e3,
        "MW МВт": 1e6,
        "mW мВт": 1e-3,
        "hp bhp horsepower": hp,
        "PS CV ch pk лс кс": 75 * kgf,
    },
    "pressure": {
        "Pa Па": 1,
        "kPa кПа": 1e3,
        "MPa МПа": 1e6,
        "GPa ГПа": 1e9,
        "bar бар": 1e5,
        "atm": atm,
        "psi": psi,
        "ksi kpsi": 1e3 * psi,
        "Mpsi Msi": 1e6 * psi,
    },
    "energy": {"J Дж": 1, "kJ кДж": 1e3, "MJ МДж": 1e6, "mJ мДж": 1e-3, "Wh": 3600, "kWh": 3.6e6, "Btu": Btu},
    "volume": {"l L л litre litres liter liters": 1e-3, "ml mL мл cc": 1e-6},
    "temperature": {"K К kelvin °C °С C celsius": 1, "°F F fahrenheit": 5 / 9},
    "share": {"% percent pct Prozent": 0.01, "‰ permille permil promille": 1e-3},
    "rockwell": {"HRC Rc": 1},
    "vickers": {"HV": 1},
}

_TWO_MEANINGS = [
    ("grad", Factor("angle", pi / 200)),
    *(
        (name, Factor(kind, mass * weight))
        for name in ("ton", "tons")
        for mass in (1e3, short_ton, long_ton)
        for kind, weight in (("mass", 1), ("force", g))
    ),
    # By the letter of SI these are a megametre and a millipascal, but they are far more often slips of the shift key.
    *((name, Factor("length", size)) for name in ("Mm", "Мм") for size in (1e6, 1e-3)),
    *((name, Factor("pressure", size)) for name in ("mPa", "мПа") for size in (1e-3, 1e6)),
]
"""Names that, in exactly this letter case, have a further meaning of the same kind."""

_WORDS = {
    "metre meter mètre metro метр": Factor("length", 1),
    "newton ньютон": Factor("force", 1),
    "gram gramme gramm грамм грам": Factor("mass", 1e-3),
    "second sekunde секунд": Factor("time", 1),
    "radian радиан радіан": Factor("angle", 1),
    "hertz герц": Factor("frequency", 1),
    "watt ватт ват": Factor("power", 1),
    "pascal паскал": Factor("pressure", 1),
    "joule джоул": Factor("energy", 1),
}
_PREFIXES = {
    "giga": 1e9,
    "mega мега": 1e6,
    "kilo кило кіло": 1e3,
    "deca deka": 10,
    "deci": 0.1,
    "centi zenti санти": 1e-2,
    "milli милли мілі": 1e-3,
    "micro mikro микро мікро": 1e-6,
    "nano нано": 1e-9,
}
_CYRILLIC_ENDINGS = ("", "а", "и", "ы", "ов", "ів", "ь", "у")


def _names() -> Iterator[tuple[str, Factor]]:
    for kind, sizes in _SYMBOLS.items():
        yield from ((name, Factor(kind, size)) for names, size in sizes.items() for name in names.split())
    for words, (kind, size) in _WORDS.items():
        for word in words.split():
            cyrillic = word[0] > "z"
            scales = {p: x for names, x in _PREFIXES.items() for p in names.split() if (p[0] > "z") == cyrillic}
            for prefix, scale in (scales | {"": 1}).items():
                for ending in _CYRILLIC_ENDINGS if cyrillic else ("", "s"):
                    yield prefix + word + ending, Factor(kind, size * scale)
                    if kind == "mass":
                        yield prefix + word + ending, Factor("force", size * scale * g)


def _index(names: list[tuple[str, Factor]]) -> dict[str, tuple[Factor, ...]]:
    meanings = defaultdict(list)
    for name, factor in names:
        meanings[name].append(factor)
    return {name: tuple(dict.fromkeys(factors)) for name, factors in meanings.items()}


AS_WRITTEN = _index([*_names(), *_TWO_MEANINGS])
"""The meanings of each name in its proper letter case."""

IN_ANY_CASE = _index(
    [(name.lower(), factor) for name, factor in _names()]
    + [(name, factor) for name, factor in _TWO_MEANINGS if name.startswith("ton")]
)
"""The meanings of each name in lower case. `mn` is a millinewton, a meganewton and a minute."""
