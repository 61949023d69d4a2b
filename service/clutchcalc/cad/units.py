"""Figures as a drawing writes them, in SI or in US customary units."""

import re
from dataclasses import dataclass

from scipy.constants import inch

from clutchcalc.calculations.core.units import MM
from clutchcalc.calculations.core.us_units import UnitSystem, convert
from clutchcalc.calculations.core.wording import number

_MICROINCHES = {0.4: 16, 0.8: 32, 3.2: 125}


@dataclass(frozen=True)
class Units:
    """Lengths are given to it in m."""

    system: UnitSystem = "si"

    @property
    def symbol(self) -> str:
        return "in" if self.system == "us" else "mm"

    @property
    def metres(self) -> float:
        """The size of its unit of length."""
        return float(inch) if self.system == "us" else MM

    def size(self, length: float) -> str:
        """A length without its unit: to 0.001 mm, or to 0.0001 in with three decimals at least.

        >>> Units().size(0.0125), Units("us").size(0.0125), Units("us").size(0.0254)
        ('12.5', '0.4921', '1.000')
        """
        if self.system == "us":
            return f"{length / inch:z.4f}".removesuffix("0")
        return f"{length / MM:z.3f}".rstrip("0").rstrip(".")

    def diameter(self, length: float, fit: str = "") -> str:
        return f"Ø{self.size(length)} {fit}".rstrip()

    def length(self, length: float) -> str:
        return f"{self.size(length)} {self.symbol}"

    def roughness(self, height: float) -> str:
        """One of the usual finishes, from its height in µm."""
        return f"Ra {_MICROINCHES[height]} µin" if self.system == "us" else f"Ra {height:g} µm"

    def prose(self, text: str) -> str:
        """A note that is written in metric units."""
        if self.system != "us":
            return text
        text = re.sub(r"Ra ([\d.]+) µm", lambda finish: self.roughness(float(finish[1])), text)
        return re.sub(r"(\d[\d.]*) mm\b", lambda size: self.length(float(size[1]) * MM), text)

    def figure(self, value: float, symbol: str, digits: int = 3) -> str:
        """Any other figure, given in the metric unit with this symbol."""
        value, symbol = convert(value, symbol, self.system)
        return f"{number(value, digits)} {symbol}"

    def torque(self, torque: float, digits: int = 3) -> str:
        return self.figure(torque, "N·m", digits)
