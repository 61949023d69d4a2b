"""Where a ball comes to rest on an outline. These loops are compiled."""

from math import asin, atan2, hypot, inf, sqrt

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.compiled import compiled, inner, unfused


@compiled
def rest_along(xs: Vector, ys: Vector, radius: float, places: Vector, rows: Vector) -> int:
    """Fill `rows` for each place, adding both sides of a kink wherever the angle rises. Gives the number of rows."""
    count = 0
    for place in places:
        height, angle = _rest(xs, ys, radius, place)
        if count and angle > rows[count - 1, 2] + 1e-9:
            before, after, parting = rows[count - 1, 0], place, (rows[count - 1, 2] + angle) / 2
            for _ in range(48):
                middle = (before + after) / 2
                if _rest(xs, ys, radius, middle)[1] > parting:
                    after = middle
                else:
                    before = middle
            for side in (before, after):
                rows[count, 0] = after
                rows[count, 1], rows[count, 2] = _rest(xs, ys, radius, side)
                count += 1
        rows[count, 0], rows[count, 1], rows[count, 2] = place, height, angle
        count += 1
    return count


@inner
def first_within(xs: Vector, place: float) -> int:
    """Index of the first segment of the outline that reaches `place` or beyond."""
    low, high = 0, len(xs) - 2
    while low < high:
        middle = (low + high) // 2
        if xs[middle + 1] < place:
            low = middle + 1
        else:
            high = middle
    return low


@unfused
def _rest(xs: Vector, ys: Vector, radius: float, place: float) -> tuple[float, float]:
    """Height and contact angle of a ball that is lowered onto the outline at `place`."""
    height, angle = -inf, 0.0
    for i in range(first_within(xs, place - radius), len(xs) - 1):
        ahead = xs[i] - place
        if ahead > radius:
            break
        if abs(ahead) < radius and ys[i] + sqrt(radius**2 - ahead**2) > height:
            height, angle = ys[i] + sqrt(radius**2 - ahead**2), asin(ahead / radius)
        run, rise = xs[i + 1] - xs[i], ys[i + 1] - ys[i]
        length = hypot(run, rise)
        touch = radius * rise / length - ahead
        if run > 0 and 0 <= touch <= run and ys[i] + rise * touch / run + radius * run / length >= height:
            height, angle = ys[i] + rise * touch / run + radius * run / length, atan2(rise, run)
    return height, angle
