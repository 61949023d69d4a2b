"""The unit that a field's name ends in, its factor to SI, and the other units that the field accepts."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from math import pi

from clutchcalc.calculations.core.unit_grammar import Form, form, readings
from clutchcalc.calculations.core.unit_names import TURN

MM = 1e-3
DEG = pi / 180
RPM = pi / 30
KW = 1e3
MPA = 1e6
N_PER_MM = 1e3


class Spellings(Mapping[str, float]):
    """The size in SI of any unit of one dimension, by its spelling. Iteration gives only the usual spellings.

    `forms` are the products of factors that have this dimension, each with a factor of its own: 1/min has the form
    time⁻¹, and as a speed of rotation it counts turns of 2π.
    """

    def __init__(self, usual: str, forms: Mapping[Form, float]) -> None:
        self.usual = usual.split()
        self.forms = forms

    def sizes(self, spelling: str) -> list[float]:
        """The sizes that a spelling can have in this dimension. Letter case decides only where it has to."""
        for found in readings(spelling):
            sizes = {f"{(x := size * self.forms[shape]):.12g}": x for shape, size in found if shape in self.forms}
            if sizes:
                return sorted(sizes.values())
        return []

    def __getitem__(self, spelling: str) -> float:
        if len(sizes := self.sizes(spelling)) != 1:
            raise KeyError(spelling)
        return sizes[0]

    def __iter__(self) -> Iterator[str]:
        return iter(self.usual)

    def __len__(self) -> int:
        return len(self.usual)


@dataclass(frozen=True)
class Unit:
    """`spellings` maps each accepted way to write a unit of this dimension to its factor to SI."""

    symbol: str
    dimension: str
    to_si: float
    spellings: Mapping[str, float] = field(hash=False)

    def sizes(self, spelling: str) -> list[float]:
        """What a spelling can mean, in SI: nothing if it has another dimension, and several if it is ambiguous."""
        if isinstance(self.spellings, Spellings):
            return self.spellings.sizes(spelling)
        return [self.spellings[spelling]] if spelling in self.spellings else []


def _dimension(name: str, usual: str, forms: list[Form] | dict[Form, float], **endings: tuple[str, float]) -> None:
    """Add the units of one dimension to `UNITS`, each as its symbol and its size in SI."""
    spellings = Spellings(usual, forms if isinstance(forms, dict) else dict.fromkeys(forms, 1.0))
    UNITS.update({ending: Unit(symbol, name, to_si, spellings) for ending, (symbol, to_si) in endings.items()})


UNITS: dict[str, Unit] = {}
"""Units by the ending of a field's name. `_k` is a difference of temperature, and `_celsius` a temperature."""

_TORQUE = {"force": 1, "length": 1}
_ROTATION: dict[Form, float] = {
    form(rotation=1): 1,
    form(angle=1, time=-1): 1,
    form(frequency=1): TURN,
    form(time=-1): TURN,
}

_dimension("length", "mm cm m μm in ft", [form(length=1)], mm=("mm", MM), m=("m", 1), um=("µm", 1e-6))
_dimension("angle", "deg rad arcmin", [form(angle=1)], deg=("°", DEG), rad=("rad", 1))
_dimension("force", "N kN kgf lbf", [form(force=1), form(mass=1, length=1, time=-2)], n=("N", 1), kn=("kN", 1e3))
_dimension(
    "torque", "N·m N·mm kN·m kgf·cm lbf·ft lbf·in", [form(**_TORQUE), form(mass=1, length=2, time=-2)], nm=("N·m", 1)
)
_dimension("spring rate", "N/mm N/m kgf/mm lbf/in", [form(force=1, length=-1)], n_per_mm=("N/mm", N_PER_MM))
_dimension(
    "torsional stiffness",
    "N·m/rad N·m/deg N·m/arcmin lbf·in/rad",
    [form(**_TORQUE, angle=-1)],
    nm_per_rad=("N·m/rad", 1),
    nm_per_deg=("N·m/°", 1 / DEG),
)
_dimension(
    "torsional damping",
    "N·m·s/rad N·m/rpm lbf·in·s/rad",
    [form(**_TORQUE, time=1, angle=-1), form(**_TORQUE, rotation=-1), form(**_TORQUE, time=1)],
    nm_s_per_rad=("N·m·s/rad", 1),
)
_dimension(
    "speed of rotation",
    "rpm rad/s rev/s Hz",
    _ROTATION,
    rpm=("rpm", RPM),
    rad_per_s=("rad/s", 1),
    deg_per_s=("°/s", DEG),
)
_dimension("frequency", "Hz kHz rad/s", {shape: size / TURN for shape, size in _ROTATION.items()}, hz=("Hz", 1))
_dimension(
    "power", "kW W hp PS", [form(power=1), form(energy=1, time=-1), form(**_TORQUE, time=-1)], kw=("kW", KW), w=("W", 1)
)
_dimension("mass", "kg g lb", [form(mass=1)], kg=("kg", 1))
_dimension(
    "moment of inertia",
    "kg·m² kg·cm² lb·ft² lbf·in·s²",
    [form(mass=1, length=2), form(**_TORQUE, time=2), form(**_TORQUE, time=2, angle=-1)],
    kg_m2=("kg·m²", 1),
)
_dimension("density", "kg/m³ g/cm³ lb/in³", [form(mass=1, length=-3), form(mass=1, volume=-1)], kg_per_m3=("kg/m³", 1))
_dimension("volume", "cm³ mm³ in³", [form(length=3), form(volume=1)], cm3=("cm³", 1e-6), mm3=("mm³", 1e-9))
_dimension("area", "mm² cm² in²", [form(length=2)], mm2=("mm²", 1e-6))
_dimension(
    "stress", "MPa GPa N/mm² psi ksi", [form(pressure=1), form(force=1, length=-2)], mpa=("MPa", MPA), gpa=("GPa", 1e9)
)
_dimension("time", "s ms min h", [form(time=1)], s=("s", 1), ms=("ms", 1e-3), h=("h", 3600))
_dimension("speed", "m/s mm/s ft/min", [form(length=1, time=-1)], m_per_s=("m/s", 1), mm_per_s=("mm/s", MM))
_dimension("time per length", "s/m s/mm", [form(time=1, length=-1)], s_per_m=("s/m", 1))
_dimension(
    "energy", "J kJ N·m ft·lbf", [form(energy=1), form(**_TORQUE), form(power=1, time=1)], j=("J", 1), kj=("kJ", 1e3)
)
_dimension("percentage", "%", [form(share=1)], percent=("%", 0.01))
_dimension("temperature difference", "K °C °F", [form(temperature=1)], k=("K", 1))
_dimension("temperature", "°C", [form(temperature=1)], celsius=("°C", 1))
_dimension("Rockwell C hardness", "HRC", [form(rockwell=1)], hrc=("HRC", 1))
_dimension("Vickers hardness", "HV", [form(vickers=1)], hv=("HV", 1))
_dimension("rotation", "turns deg", {form(angle=1): 1 / TURN}, turns=("turns", 1))
_dimension(
    "wear per load and distance",
    "mm³/(N·m) m²/N 1/MPa",
    [form(length=2, force=-1), form(pressure=-1), form(length=3, energy=-1)],
    mm3_per_nm=("mm³/(N·m)", 1e-9),
)
_dimension("heat flux", "W/mm² W/cm² kW/m²", [form(power=1, length=-2)], w_per_mm2=("W/mm²", 1e6))
_dimension("rate of torque", "N·m/s lbf·ft/s", [form(**_TORQUE, time=-1)], nm_per_s=("N·m/s", 1))
_dimension("linear damping", "N·s/mm N·s/m lbf·s/in", [form(force=1, time=1, length=-1)], n_s_per_mm=("N·s/mm", 1e3))
UNITS["v"] = Unit("V", "voltage", 1, {"V": 1, "kV": 1e3})
UNITS["ohm"] = Unit("Ω", "impedance", 1, {"Ω": 1, "ohm": 1, "ohms": 1, "mΩ": 1e-3, "mohm": 1e-3})
_dimension("heat capacity", "J/K kJ/K", [form(energy=1, temperature=-1)], j_per_k=("J/K", 1))
_dimension("specific heat", "J/(kg·K)", [form(energy=1, mass=-1, temperature=-1)], j_per_kg_k=("J/(kg·K)", 1))
_dimension("thermal conductance", "W/K", [form(power=1, temperature=-1)], w_per_k=("W/K", 1))

_LONGEST_FIRST = sorted(UNITS, key=len, reverse=True)


def ending_of(field: str) -> str | None:
    """The longest key of `UNITS` that a field's name ends in.

    A name such as `heat_w_per_mm` or `impulse_nm_s` ends in a compound unit that is not listed. It has no ending,
    since its last word alone would be the wrong unit.
    """
    ending = next((ending for ending in _LONGEST_FIRST if field.endswith("_" + ending)), None)
    before = field.removesuffix(f"_{ending}").split("_")
    return None if before[-1] == "per" or (len(before) > 1 and before[-1] in ("n", "nm", "kg", "mm", "mpa")) else ending


@lru_cache(maxsize=4096)
def unit_of(field: str) -> Unit | None:
    """The unit that a field's name ends in, or None for a pure number.

    >>> unit_of("spring_rate_n_per_mm").symbol, unit_of("friction")
    ('N/mm', None)
    """
    return UNITS.get(ending_of(field) or "")
