"""The standard parts of an assembly. Tables are in the units of their standards, and everything returned is in SI.

docs/models/assembly.md says where each table was read, and which sizes were not confirmed.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor, pi, sqrt
from typing import Literal, TypeVar

MM = 1e-3
INCH = 0.0254

KeyStandard = Literal["metric", "inch"]
_Row = TypeVar("_Row")


def round_up(length: float, step: float = MM) -> float:
    """The next multiple of `step`, forgiving the last bit of a float."""
    return step * ceil(length / step - 1e-6)


def round_down(length: float, step: float = MM) -> float:
    return step * floor(length / step + 1e-6)


def _up_to(table: dict[float, _Row], size: float) -> _Row:
    """The row of a table that is keyed by the greatest size for which each row holds. The last row has no limit."""
    return next((row for most, row in table.items() if size <= most + 1e-6), table[max(table)])


def in_mm(*lengths: float) -> str:
    """Sizes as a note or an order gives them.

    >>> in_mm(0.008, 0.0125)
    '8 × 12.5 mm'
    """
    return " × ".join(f"{round(length / MM, 4):g}" for length in lengths) + " mm"


def inch_fraction(length: float) -> str:
    """A length to the nearest 1/64 in.

    >>> inch_fraction(0.034925)
    '1-3/8'
    """
    whole, rest = divmod(Fraction(round(length / INCH * 64), 64), 1)
    return "-".join(str(term) for term in (whole, rest) if term)


@dataclass(frozen=True)
class Key:
    """A parallel key with square ends in a bore. `bottom` and `keyway_floor` are distances from the axis."""

    standard: KeyStandard
    bore: float
    width: float
    height: float
    bottom: float
    keyway_floor: float
    bearing_height: float
    """How much of its side bears on the hub."""

    @property
    def depth_tolerance(self) -> float:
        """How much deeper the hub's keyway may be: by the key's height in DIN 6885-1, and 0.010 in in ANSI B17.1."""
        return 0.01 * INCH if self.standard == "inch" else _up_to({6: 0.1, 18: 0.2, 50: 0.3}, self.height / MM) * MM

    def length_for(self, least: float) -> float:
        """The shortest stock length of at least `least`."""
        if self.standard == "inch":
            return round_up(least, INCH / 8)
        return next(length * MM for length in _KEY_LENGTHS if length * MM >= least - 1e-9)


# DIN 6885-1, by the greatest shaft diameter: width, height, depth in the shaft and depth in the hub.
_METRIC_KEYS: dict[float, tuple[float, float, float, float]] = {
    8: (2, 2, 1.2, 1.0),
    10: (3, 3, 1.8, 1.4),
    12: (4, 4, 2.5, 1.8),
    17: (5, 5, 3, 2.3),
    22: (6, 6, 3.5, 2.8),
    30: (8, 7, 4, 3.3),
    38: (10, 8, 5, 3.3),
    44: (12, 8, 5, 3.3),
    50: (14, 9, 5.5, 3.8),
    58: (16, 10, 6, 4.3),
    65: (18, 11, 7, 4.4),
    75: (20, 12, 7.5, 4.9),
    85: (22, 14, 9, 5.4),
    95: (25, 14, 9, 5.4),
    110: (28, 16, 10, 6.4),
    130: (32, 18, 11, 7.4),
}
_KEY_LENGTHS = (
    6,
    8,
    10,
    12,
    14,
    16,
    18,
    20,
    22,
    25,
    28,
    32,
    36,
    40,
    45,
    50,
    56,
    63,
    70,
    80,
    90,
    100,
    110,
    125,
    140,
    160,
    180,
)

# ANSI B17.1, by the greatest shaft diameter: the side of a square key. Both in inches.
_INCH_KEYS = {
    7 / 16: 3 / 32,
    9 / 16: 1 / 8,
    7 / 8: 3 / 16,
    1.25: 1 / 4,
    1.375: 5 / 16,
    1.75: 3 / 8,
    2.25: 1 / 2,
    2.75: 5 / 8,
    3.25: 3 / 4,
    3.75: 7 / 8,
    4.5: 1.0,
    5.5: 1.25,
}


def usual_key_standard(bore: float) -> KeyStandard:
    """`inch` for a bore that is a whole number of sixteenths of an inch and not a whole number of millimetres."""
    sixteenths, millimetres = 16 * bore / INCH, bore / MM
    in_inches = abs(sixteenths - round(sixteenths)) < 0.004 and abs(millimetres - round(millimetres)) > 0.004
    return "inch" if in_inches else "metric"


def key_for(bore: float, standard: KeyStandard) -> Key:
    """The key of DIN 6885-1 or ANSI B17.1 for a shaft."""
    if standard == "metric":
        width, height, in_shaft, in_hub = (size * MM for size in _up_to(_METRIC_KEYS, bore / MM))
        return Key(standard, bore, width, height, bore / 2 - in_shaft, bore / 2 + in_hub, height - in_shaft)
    side = _up_to(_INCH_KEYS, bore / INCH) * INCH
    chord = sqrt(bore**2 - side**2) / 2
    return Key(standard, bore, side, side, chord - side / 2, chord + side / 2 + 0.005 * INCH, side / 2)


@dataclass(frozen=True)
class Sleeve:
    """A diameter of the hub, with the KM lock nut, the MB tab washer and the AXK needle thrust bearing that fit it."""

    diameter: float
    pitch: float
    nut_diameter: float
    nut_width: float
    bearing_diameter: float
    needle_diameter: float
    backing_thickness: float
    """Of the thick LS washer, which spreads the nut's force over the needles."""
    nut_slot_width: float
    nut_slot_depth: float
    washer_thickness: float
    tab_width: float
    tab_height: float
    washer_diameter: float = 0.0
    """Over the washer's outer tabs."""

    @property
    def number(self) -> int:
        """The size in the designations of the nut and its washer."""
        size = round(self.diameter / MM)
        return {12: 1, 15: 2, 17: 3}.get(size, size // 5)

    @property
    def thread(self) -> str:
        return f"M{self.diameter / MM:g}×{self.pitch / MM:g}"

    @property
    def bearing_code(self) -> str:
        return f"{self.diameter / MM:g}{self.bearing_diameter / MM:g}"

    @property
    def root_diameter(self) -> float:
        """d₃ = d − 1.2269·P, the root of an ISO metric thread."""
        return self.diameter - 1.2269 * self.pitch

    @property
    def groove_width(self) -> float:
        """Of the groove along the thread, which takes the washer's tab."""
        return self.tab_width + MM

    @property
    def groove_floor(self) -> float:
        """Distance of that groove's floor from the axis."""
        return self.diameter / 2 - self.tab_height - 0.5 * MM

    @property
    def bearing_radius(self) -> float:
        """Mean radius of the needles' path."""
        return (self.diameter + self.bearing_diameter) / 4

    @property
    def bearing_rating(self) -> float:
        """A low estimate of the static load rating, N: C₀ = 220 MPa·Z·L·D_w (ISO 76, thrust roller bearings).

        The needles are taken to fill 40 % of their circle and half of the ring's width (our rule).
        """
        return 220e6 * 0.4 * 2 * pi * self.bearing_radius * (self.bearing_diameter - self.diameter) / 4


TONGUE_CLEARANCE = 0.2 * MM
"""Between a tongue and its groove, on the width and over the floor."""
THIN_WASHER = 1 * MM
"""Thickness of an AS bearing washer."""

# By diameter: the thread's pitch, the nut's diameter and width (DIN 981), then the bearing's outer diameter, its
# needles' diameter and the thickness of its LS washer.
_SLEEVES = {
    12: (1, 22, 4, 26, 2, 2.75),
    15: (1, 25, 5, 28, 2, 2.75),
    17: (1, 28, 5, 30, 2, 2.75),
    20: (1, 32, 6, 35, 2, 2.75),
    25: (1.5, 38, 7, 42, 2, 3),
    30: (1.5, 45, 7, 47, 2, 3),
    35: (1.5, 52, 8, 52, 2, 3.5),
    40: (1.5, 58, 9, 60, 3, 3.5),
    45: (1.5, 65, 10, 65, 3, 4),
    50: (1.5, 70, 11, 70, 3, 4),
    55: (2, 75, 11, 78, 3, 5),
    60: (2, 80, 11, 85, 3, 4.75),
    65: (2, 85, 12, 90, 3, 5.25),
    70: (2, 92, 12, 95, 4, 5.25),
    75: (2, 98, 13, 100, 4, 5.75),
    80: (2, 105, 15, 105, 4, 5.75),
    85: (2, 110, 16, 110, 4, 5.75),
    90: (2, 120, 16, 120, 4, 6.5),
    100: (2, 130, 18, 135, 4, 7),
    110: (2, 145, 19, 145, 4, 7),
    120: (2, 155, 20, 155, 4, 7),
    130: (2, 165, 21, 170, 5, 9),
    140: (2, 180, 22, 180, 5, 9.5),
    150: (2, 195, 24, 190, 5, 9.5),
    160: (3, 210, 25, 200, 5, 9.5),
}
# By the greatest diameter: the width and depth of the nut's slots; the washer's thickness, tab width and tab height.
_NUT_SLOTS: dict[float, tuple[float, float]] = {
    12: (3, 2),
    20: (4, 2),
    35: (5, 2),
    50: (6, 2.5),
    65: (7, 3),
    85: (8, 3.5),
    100: (10, 4),
    130: (12, 5),
    150: (14, 6),
    160: (16, 7),
}
_TAB_WASHERS: dict[float, tuple[float, float, float]] = {
    12: (1, 3, 1.5),
    20: (1, 4, 1.5),
    25: (1.25, 5, 2),
    30: (1.25, 5, 2.5),
    50: (1.25, 6, 2.5),
    65: (1.5, 8, 2.5),
    75: (1.5, 8, 3.5),
    90: (1.75, 10, 3.5),
    100: (1.75, 12, 3.5),
    110: (1.75, 12, 4.5),
    130: (2, 14, 5),
    150: (2, 16, 5),
    160: (2.5, 18, 6),
}
# Over the outer tabs of the MB washer of each size above, before one is bent (DIN 5406).
_OVER_TABS = (
    *(25, 28, 32, 36, 42, 49, 57, 62, 69, 74, 81, 86, 92),
    *(98, 104, 112, 119, 126, 142, 154, 164, 175, 192, 205, 217),
)
SLEEVES = tuple(
    Sleeve(*(MM * value for value in (size, *row, *_up_to(_NUT_SLOTS, size), *_up_to(_TAB_WASHERS, size), tabs)))
    for (size, row), tabs in zip(_SLEEVES.items(), _OVER_TABS, strict=True)
)
"""From the smallest to the largest."""


@dataclass(frozen=True)
class Bolt:
    """A bolt of class 10.9 with a coarse ISO thread."""

    diameter: float
    pitch: float

    @property
    def thread(self) -> str:
        return f"M{self.diameter / MM:g}"

    @property
    def tap_drill(self) -> float:
        return self.diameter - self.pitch

    @property
    def proof_load(self) -> float:
        """830 MPa on the stress area π/4·(d − 0.9382·P)², N (ISO 898-1)."""
        return 830e6 * pi / 4 * (self.diameter - 0.9382 * self.pitch) ** 2

    @property
    def tightening_torque(self) -> float:
        """T = 0.2·d·F, N·m, for 75 % of the proof load (our rule)."""
        return 0.2 * self.diameter * 0.75 * self.proof_load


SET_SCREWS = tuple(Bolt(size * MM, pitch * MM) for size, pitch in {3: 0.5, 4: 0.7, 5: 0.8, 6: 1}.items())
BOLTS = tuple(
    Bolt(size * MM, pitch * MM)
    for size, pitch in {4: 0.7, 5: 0.8, 6: 1, 8: 1.25, 10: 1.5, 12: 1.75, 16: 2, 20: 2.5, 24: 3}.items()
)

_CENTRE_THREADS: dict[float, int] = {10: 3, 13: 4, 16: 5, 21: 6, 24: 8, 30: 10, 38: 12, 50: 16, 85: 20, 130: 24}


def centre_thread(shaft: float) -> str:
    """The thread in the centre hole of a shaft's end, by DIN 332-2."""
    return f"M{_up_to(_CENTRE_THREADS, shaft / MM)}"


@dataclass(frozen=True)
class BallBearing:
    """A sealed deep-groove ball bearing of the series 60."""

    code: str
    diameter: float
    width: float
    rating: float
    """Static, N."""


# By bore: the outer diameter and the width (ISO 15), and a usual static rating in kN.
_BALL_BEARINGS = {
    **{12: (28, 8, 2.3), 15: (32, 9, 2.8), 17: (35, 10, 3.2), 20: (42, 12, 5), 25: (47, 12, 5.8), 30: (55, 13, 8)},
    **{35: (62, 14, 10), 40: (68, 15, 11), 45: (75, 16, 14), 50: (80, 16, 15), 55: (90, 18, 21), 60: (95, 18, 23)},
    **{65: (100, 18, 25), 70: (110, 20, 31), 75: (115, 20, 33), 80: (125, 22, 40), 85: (130, 22, 43)},
    **{90: (140, 24, 49), 100: (150, 24, 54), 110: (170, 28, 71), 120: (180, 28, 78), 130: (200, 33, 100)},
    **{140: (210, 33, 108), 150: (225, 35, 122), 160: (240, 38, 135)},
}


def ball_bearing(sleeve: Sleeve) -> BallBearing:
    diameter, width, rating = _BALL_BEARINGS[round(sleeve.diameter / MM)]
    return BallBearing(f"60{sleeve.number:02d}-2RS", diameter * MM, width * MM, 1e3 * rating)


@dataclass(frozen=True)
class ShrinkDisc:
    """A bought ring that clamps a thin end of the hub to the shaft. Makers differ, so its sizes are room to leave."""

    bore: float
    diameter: float
    width: float
    torque: float
    """A low estimate of what it holds, N·m: a friction of 0.12 at 150 MPa, over three quarters of its width."""


_SHRINK_BORES = (14, 16, 18, 20, 24, 30, 36, 44, 50, 55, 62, 68, 75, 80, 90, 100, 110, 125, 140, 155)


def shrink_disc(shaft: float) -> ShrinkDisc:
    bore = next(size * MM for size in _SHRINK_BORES if size * MM >= 1.18 * shaft)
    width = round_up(0.3 * bore + 12 * MM)
    torque = 0.12 * 150e6 * pi * shaft**2 * min(0.75 * width, shaft) / 2
    return ShrinkDisc(bore, round_up(1.6 * bore + 14 * MM), width, torque)


_DISC_CLEARANCES: dict[float, float] = {16: 0.2, 20: 0.3, 26: 0.4, 31.5: 0.5, 50: 0.6, 80: 0.8, 140: 1, 250: 1.6}


def disc_clearance(inner_diameter: float) -> float:
    """How much smaller than a disc spring's bore its guide is, since the bore shrinks as the disc flattens."""
    return _up_to(_DISC_CLEARANCES, inner_diameter / MM) * MM
