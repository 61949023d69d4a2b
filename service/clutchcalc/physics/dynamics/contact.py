"""What every kind of clutch is made of: its spring, elastic contacts, and friction that holds.

A contact pushes with Hunt and Crossley's N = K·δ^1.5·(1 + 1.5·a·δ′) and rubs with f·N·μ. The grip μ, between −1 and 1,
is an elasto-plastic bristle: it follows the sliding distance until it saturates, so friction holds a load for ever
without creep. Within a step μ is a function of position; it is carried forward only when a step is accepted.
"""

from math import inf, sqrt

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics.clutch_state import (
    Clutch,
)

PRESLIDING = 0.2
"""The bristle's reach, as a share of the static penetration. Mindlin's theory gives about 1.2·f."""
SKIN = 0.05
"""A gap this small, as a share of the static penetration, counts as closed."""
_NEAR, _FIRST_BITE, _LAST_BITE = 0.04, 0.07, 0.15
"""As shares of an impact's depth: the gap from which a step may enter it, how deep that step goes, and the depth from
which a step may leave it. The force is not smooth at either end, so those steps must be short."""
_CLOSING_IN, _PAST_THE_END = 0.7, 1.3
"""How far a step may open a contact, as a share of its present depth: before the last bite, and in it."""


@inner
def spring_force(clutch: Clutch, lift: float) -> float:
    return clutch.spring.seated_force + lift * (
        clutch.spring.rate + lift * (clutch.spring.quadratic + lift * clutch.spring.cubic)
    )


@inner
def gripped(clutch: Clutch, grip: float, slide: float) -> float:
    return min(max(grip + slide * (1 / (PRESLIDING * clutch.penetration)), -1.0), 1.0)


@inner
def push(clutch: Clutch, depth: float, closing: float) -> tuple[float, float]:
    """Normal force of one contact, and the power that it turns into heat."""
    root, damped = sqrt(depth), max(1 + 1.5 * clutch.balls.impact_damping * closing, 0.0)
    stiffness = clutch.balls.hertz_stiffness * depth
    return stiffness * damped * root, stiffness * (damped - 1) * closing * root


@inner
def stored(clutch: Clutch, depth: float) -> float:
    """Elastic energy of one such contact at each ball, J: z·(2/5)·K·δ^2.5."""
    return 0.4 * clutch.balls.number * clutch.balls.hertz_stiffness * depth**2 * sqrt(depth) if depth > 0 else 0.0


@inner
def time_to_close(gap: float, rate: float, acceleration: float) -> float:
    """The first time at which gap + rate·t + acceleration·t²/2 is zero, for a positive gap."""
    discriminant = rate**2 - 2 * acceleration * gap
    if discriminant < 0 or (rate >= 0 and acceleration >= 0):
        return inf
    root = sqrt(discriminant)
    return 2 * gap / (root - rate) if rate < 0 else -(rate + root) / acceleration


@inner
def _impact_depth(clutch: Clutch, rate: float) -> float:
    """How deep an impact at this speed goes: the static penetration, and Hertz's (5·m·v² / 4K)^0.4."""
    return float(clutch.penetration + _impact_energy(clutch, rate) ** 0.4)


@inner
def _impact_energy(clutch: Clutch, rate: float) -> float:
    """In units of the contacts' stiffness, so that it is the depth to the power of 2.5."""
    return 1.25 * clutch.moving_mass / (clutch.balls.number * clutch.balls.hertz_stiffness) * rate**2


@inner
def is_near(clutch: Clutch, gap: float, rate: float) -> bool:
    """Whether a gap is so small, for the speed at which it closes, that the next step may cross it."""
    return gap <= SKIN * clutch.penetration or gap**5 < _NEAR**5 * _impact_energy(clutch, min(rate, 0.0)) ** 2


@inner
def time_to_bite(clutch: Clutch, gap: float, rate: float, acceleration: float) -> float:
    """The longest step towards a contact: up to it, and from near it to the first bite."""
    skin = SKIN * clutch.penetration
    if gap <= -skin:
        return inf
    beyond = skin + _FIRST_BITE * _impact_depth(clutch, min(rate, 0.0)) if is_near(clutch, gap, rate) else skin / 2
    return time_to_close(gap + beyond, rate, acceleration)


@inner
def time_to_part(clutch: Clutch, depth: float, rate: float, h: float) -> float:
    """Shorten a step in a contact that opens at this rate, so that the steps close in on its end."""
    if rate * h <= _CLOSING_IN * depth:
        return h
    if depth < _LAST_BITE * _impact_depth(clutch, rate):
        return min(h, (_PAST_THE_END * depth + SKIN * clutch.penetration) / rate)
    return _CLOSING_IN * depth / rate
