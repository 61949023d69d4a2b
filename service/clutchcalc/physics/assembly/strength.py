"""The stresses in an assembly's parts, and what each may be. All are static and in SI. The limits are our rules."""

from dataclasses import dataclass, replace
from math import log, pi, sqrt

import numpy as np

from clutchcalc.physics.arrays import Array
from clutchcalc.physics.assembly.standards import TONGUE_CLEARANCE, Bolt, Key, Sleeve
from clutchcalc.physics.materials import STEEL_MODULUS

CORE_YIELD = 440e6
"""Taken for the core of case-hardened 16MnCr5, Pa. The hardened ring and plate are held to it too."""
KEY_YIELD = 430e6
"""Taken for a key of cold-drawn C45, Pa."""
STRESS_LIMIT = CORE_YIELD / 1.5
FLANK_PRESSURE_SHARE = 0.9
"""The pressure that the side of a key or a tongue may bear, over the yield strength of the softest part."""
KEY_BEARING_LENGTH = 1.3
"""The most of a key's length that bears, in shaft diameters. Beyond it the shaft twists away from the load."""
TONGUE_PRESSURE_LIMIT = FLANK_PRESSURE_SHARE * CORE_YIELD
THREAD_SHEAR_LIMIT = 80e6
BEARING_SAFETY = 2.0
BUSH_PRESSURE_LIMIT = 20e6
JOINT_FRICTION = 0.12
CLAMP_SHARE = 0.6
"""A bolt's least clamping force, over its proof load."""
NEEDLE_FRICTION = 0.005
BUSH_FRICTION = 0.1
_ALONG_WEB = np.linspace(0, 1, 13)


@dataclass(frozen=True)
class Loads:
    """The most that the parts bear in one slow release."""

    torque: float
    spring_force: float
    load_sharing: float
    """The load on the most loaded ball, over the even share."""
    ring_friction: float
    radial_force: float
    """From a belt or a chain on the flange."""
    hub_torque: float = 0.0
    flange_torque: float = 0.0
    """Shocks between the machine and each half, which its inertia keeps from the balls."""

    @property
    def on_key(self) -> float:
        return max(self.torque, self.hub_torque)

    @property
    def on_bolts(self) -> float:
        return max(self.torque, self.flange_torque)

    def scaled(self, factor: float) -> "Loads":
        """The loads with the spring set to `factor` times its force. The shocks stay as they are."""
        return replace(self, torque=factor * self.torque, spring_force=factor * self.spring_force)


def key_area(key: Key, length: float, count: int) -> float:
    """A = h′·l·n′, m², for the height h′ that bears on the hub. Two keys count as n′ = 1.5."""
    return key.bearing_height * min(length, KEY_BEARING_LENGTH * key.bore) * (1 if count == 1 else 1.5)


def key_pressure(torque: float, key: Key, length: float, count: int) -> float:
    """p = 2·T/(d·A), Pa, in a bore of diameter d."""
    return 2 * torque / (key.bore * key_area(key, length, count))


def key_pressure_limit(shaft_yield: float) -> float:
    return FLANK_PRESSURE_SHARE * min(shaft_yield, KEY_YIELD, CORE_YIELD)


def sleeve_stress(loads: Loads, key: Key, sleeve: Sleeve) -> float:
    """σ = √((F/A)² + 3·(T/W)²), Pa, in a tube from the thread's root to half the keyway's depth."""
    outer, inner = sleeve.root_diameter, key.bore / 2 + key.keyway_floor
    tension = loads.spring_force / (pi / 4 * (outer**2 - inner**2))
    shear = 16 * loads.on_key * outer / (pi * (outer**4 - inner**4))
    return sqrt(tension**2 + 3 * shear**2)


def thread_shear(force: float, sleeve: Sleeve) -> float:
    """τ = F/(0.5·(π·d₃ − b)·B), Pa: half of the nut's width B is taken to shear, all round but for the groove b."""
    return force / (0.5 * (pi * sleeve.root_diameter - sleeve.groove_width) * sleeve.nut_width)


def web_stress(force: Array, web: Array, hole: Array, thickness: Array, taper: Array) -> Array:
    """The greatest stress, Pa, in the web between two of the cage's holes, with one ball's force at its waist.

    The web is a cantilever from the hub, and the cage's rim is given no credit. At x from the waist it is
    w = w₀ + 2·(r − √(r² − x²)) − taper·x wide, and σ = √((6·F·x/(t·w²))² + 3·(F/(t·w))²).
    """
    x = np.multiply.outer(_ALONG_WEB, hole / 2)
    width = np.maximum(web + hole - 2 * np.sqrt(np.abs(hole**2 / 4 - x**2)) - taper * x, web / 2)
    return (force / (thickness * width) * np.sqrt((6 * x / width) ** 2 + 3)).max(axis=0)


@dataclass(frozen=True)
class Annulus:
    """A flat ring that is pressed on one circle and held on another, `lever` away, by supports `span` apart."""

    inner_diameter: float
    outer_diameter: float
    lever: float
    span: float = 0.0

    def stress(self, force: float, thickness: float) -> float:
        """σ = 3·F·e/(π·t²·a·ln(b/a)) + 6·M/((b − a)·t²), Pa, for the radii a and b.

        The first term is that of a ring that twists without changing its section. The second is that of a beam between
        two supports, with M = q·span²/8 for the force q on each unit of the mean circle's length.
        """
        inner, outer = self.inner_diameter / 2, self.outer_diameter / 2
        twisting = 3 * self.lever / (pi * inner * log(outer / inner))
        bending = 6 * self.span**2 / (8 * pi * (inner + outer) * (outer - inner))
        return force * (twisting + bending) / thickness**2

    def thickness_for(self, force: float, dishing: float) -> float:
        """The least thickness within the stress limit at which the two circles part by at most `dishing`.

        δ = 6·F·e²/(π·E·t³·ln(b/a)).
        """
        stiffness = pi * STEEL_MODULUS * log(self.outer_diameter / self.inner_diameter)
        stiff_enough = float((6 * force * self.lever**2 / (stiffness * dishing)) ** (1 / 3))
        return max(sqrt(self.stress(force, 1.0) / STRESS_LIMIT), stiff_enough)


def tongue_force(loads: Loads, ball_circle_radius: float, guide_diameter: float, sleeve: Sleeve) -> float:
    """Q = f₃·F·R/r, N: the balls' friction on the thrust ring, at the radius r of the tongue that turns it."""
    radius = (guide_diameter / 2 + sleeve.groove_floor) / 2
    return loads.ring_friction * loads.spring_force * ball_circle_radius / radius


def tongue_pressure(loads: Loads, ball_circle_radius: float, guide: float, sleeve: Sleeve, length: float) -> float:
    """p = Q/(h·l), Pa, on the height h of the tongue that lies in the hub's groove."""
    height = guide / 2 - sleeve.groove_floor - TONGUE_CLEARANCE
    return tongue_force(loads, ball_circle_radius, guide, sleeve) / (height * length)


def bolt_grip(bolt: Bolt, count: int, circle_diameter: float) -> float:
    """T = μ·n·F·D/2, N·m: the torque that the bolts' least clamping force F holds by friction."""
    return JOINT_FRICTION * count * CLAMP_SHARE * bolt.proof_load * circle_diameter / 2
