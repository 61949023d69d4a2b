"""The dent that a ball leaves, by the elastic, perfectly plastic contact of Thornton and Ning 1998, without adhesion.

The contact follows Hertz up to a yield pressure, which then caps the pressure. From there the force rises in a straight
line, and it falls again along Hertz's curve for the flattened surfaces. With the approach δ = δ_y·(1 + s), and with
F_y and δ_y at first yield:

    force         F_y·(1 + 1.5·s)
    work done     F_y·δ_y·(0.4 + s + 0.75·s²)
    spring-back   δ_y·(1 + 1.5·s)/√(1 + s)
"""

from math import sqrt

YIELD_SHARE = 3200 / 4200
"""The yield pressure over the static limit of ISO 76. It is 1.6 times a yield strength of 2000 MPa, at 60 HRC."""


def dent_depth(approach: float, overload: float, blows: int = 1) -> float:
    """The lasting approach of ball and seat after equal blows on one spot, in the unit of `approach`.

    `approach` is what one blow would give if the contact stayed elastic, and `overload` is its Hertz pressure over the
    yield pressure. Each blow brings that energy. The dent stops growing once it can store all of it elastically.
    """
    if overload <= 1:
        return 0.0
    energy, s = 0.4 * overload**5, 0.0
    for _ in range(blows):
        stored = 0.4 * (1 + 1.5 * s) ** 2 / sqrt(1 + s)
        s = (sqrt(1 + 3 * (s + 0.75 * s**2 + max(energy - stored, 0.0))) - 1) / 1.5
    return approach / overload**2 * (1 + s - (1 + 1.5 * s) / sqrt(1 + s))
