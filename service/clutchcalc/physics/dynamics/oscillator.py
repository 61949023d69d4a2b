"""The exact motion of one mode, q″ + c·q′ + k·q = g, under a force that is a parabola in time.

With the impulse response G and its repeated integrals G₁, G₂ and G₃, and with g = g₀ + g₁·t + g₂·t²/2 and
f = g₀ − k·q(0),

    q(t) − q(0) = q′(0)·G  + f·G₁ + g₁·G₂ + g₂·G₃
    q′(t)       = q′(0)·G′ + f·G  + g₁·G₁ + g₂·G₂

So no mode limits the step, however stiff it is. Steps are taken from a ladder, and each rung's responses are tabulated
when it is first used.
"""

from math import cos, exp, factorial, sin, sqrt
from typing import Any

import numpy as np

from clutchcalc.physics.compiled import inner, unfused
from clutchcalc.physics.dynamics.lanes import Pack

_BITS = 4
RUNGS_PER_OCTAVE = 1 << _BITS
_UNUSED_BITS, _SECOND = 52 - _BITS, int(np.float64(1).view(np.int64))
LADDER = (_SECOND - (np.arange(50 * RUNGS_PER_OCTAVE) << _UNUSED_BITS)).view(np.float64)
"""The steps, from a second down. They are the floats with `_BITS` binary places, so a step's own bits give its rung."""
RESPONSES = 5

_TERMS = 16
_INVERSE_FACTORIALS = np.array([1 / factorial(n) for n in range(_TERMS + 4)])


@inner
def rung_below(h: float) -> int:
    """The longest step on the ladder that is no longer than `h`, or else the shortest."""
    lowest = len(LADDER) - 1
    rung = (_SECOND >> _UNUSED_BITS) - int(np.float64(h).view(np.int64) >> _UNUSED_BITS)
    return max(rung, 0) if h > LADDER[lowest] else lowest


@unfused
def responses(k: float, c: float, t: float) -> tuple[float, float, float, float, float]:
    """G′, G, G₁, G₂ and G₃ at the time `t`. The damping must be below critical."""
    if k * t * t < 1:  # The closed form would lose its digits.
        term, next_term, g2, g3 = 1.0, -c * t, 0.0, 0.0
        for n in range(1, _TERMS + 1):
            g2, g3 = g2 + term * _INVERSE_FACTORIALS[n + 2], g3 + term * _INVERSE_FACTORIALS[n + 3]
            term, next_term = next_term, -c * t * next_term - k * t * t * term
        g2, g3 = g2 * t**3, g3 * t**4
        g1 = t * t / 2 - c * g2 - k * g3
        g = t - c * g1 - k * g2
        slope = 1 - c * g - k * g1
    else:
        frequency, decay = sqrt(k - c * c / 4), exp(-c * t / 2)
        g = decay * sin(frequency * t) / frequency
        slope = decay * cos(frequency * t) - c * g / 2
        g1 = (1 - slope - c * g) / k
        g2 = (t - g - c * g1) / k
        g3 = (t * t / 2 - g1 - c * g2) / k
    return slope, g, g1, g2, g3


@inner
def moved(table: Any, speed: Pack, force: Pack, slope: Pack, bend: Pack) -> tuple[Pack, Pack]:
    """The change of position and the new speed, from the `responses` of one mode or of a pack."""
    return (
        speed * table[1] + force * table[2] + slope * table[3] + bend * table[4],
        speed * table[0] + force * table[1] + slope * table[2] + bend * table[3],
    )
