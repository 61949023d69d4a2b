"""Where the balls go on their circle, and the unequal spacing of a clutch that re-engages in one position only.

Such a clutch has its seats at the same angles as its balls. At every other position the thrust ring must rest on balls
that stand on the land, and those must surround the axis, or the ring would tip. The search is seeded, so one clutch
always gets the same angles. They are whole tenths of a degree, which makes the test of every position exact.
"""

from functools import lru_cache
from math import pi
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from clutchcalc.physics.arrays import Array, Vector
from clutchcalc.physics.elements.balls import MIN_PITCH_RATIO

MAX_SUPPORT_GAP = np.radians(179)
"""The balls that carry the ring surround the axis if no two neighbours among them are half a turn apart."""

MAX_UNBALANCE = 0.005
"""How far the balls' common centre may be from the axis, as a share of the ball circle's radius."""

_TURN = 3600
_GOOD_GAP = 1700
_FAIR_GAP = 1790
_HOPELESS_SCORE = 2600
_ROUNDS = 24
_WORK_A_ROUND = 400_000
_SIZE_STEP = 1.02

Steps = NDArray[np.int64]


class Spacing(NamedTuple):
    """The balls' places, in rad from the first."""

    angles: tuple[float, ...]
    least_gap: Array
    """The angle between the two closest balls."""
    support_gap: Array = 0.0
    """The widest angle between neighbouring balls that stand on the land, at the worst position out of engagement."""
    unbalance: Array = 0.0
    """From the axis to the balls' common centre, over the ball circle's radius."""


def even_spacing(count: int) -> Spacing:
    return Spacing(tuple(2 * pi * index / count for index in range(count)), 2 * pi / count)


def one_position_spacing(count: int, ball_ratio: float, seat_reach: float, faces: int = 1) -> Spacing:
    """The best spacing found, which may still let the ring tip: compare its `support_gap` with `MAX_SUPPORT_GAP`.

    `ball_ratio` is the ball's diameter over the ball circle's. A ball starts to sink when it is within the angle
    `seat_reach` of a seat's middle. In a ball ramp both `faces` have seats, and they pass the balls opposite ways.
    """
    least_gap, reach = search_key(ball_ratio, seat_reach)
    return _search(count, int(least_gap), int(reach), faces)


def most_seats_share(count: Array, faces: int = 1) -> Array:
    """The share of the circle that the seats may take, up to which trials have found a spacing."""
    fewest, each, most = (6, 0.04, 0.55) if faces == 1 else (8, 0.022, 0.3)
    return (count >= fewest) * np.minimum(each * count, most)


def search_key(ball_ratio: Array, seat_reach: Array) -> tuple[Array, Array]:
    """The least gap between balls and the seat's reach, in tenths of a degree.

    Both are rounded up by as much as 2 %, so that clutches of nearly the same size share one search.
    """
    least_gap = np.maximum(2 * np.arcsin(np.minimum(MIN_PITCH_RATIO * ball_ratio, 1.0)), 2 * seat_reach)
    steps = np.fmax(np.array([least_gap, seat_reach]) * _TURN / (2 * pi), 1.0)
    gap, reach = np.ceil(_SIZE_STEP ** np.ceil(np.log(steps) / np.log(_SIZE_STEP)))
    return np.minimum(gap, _TURN), np.minimum(reach, _TURN // 2 - 1)


@lru_cache(maxsize=4096)
def _search(count: int, least_gap: int, reach: int, faces: int) -> Spacing:
    """Draw ways to share out the spare angle among the gaps, then vary the best of them for some rounds."""
    spare = _TURN - count * (least_gap + 1)
    if count < 2 or spare <= 0:
        return even_spacing(count)._replace(support_gap=2 * pi)
    random = np.random.default_rng(count)
    size = int(np.clip(_WORK_A_ROUND // (faces * count * min(count**2, _TURN)), 4, 128))

    def drawn(number: int) -> Vector:
        return random.gamma(np.exp(random.uniform(-1.5, 1.5, (number, 1))), size=(number, count)) + 1e-9

    shares, elite, elite_scores = drawn(size), drawn(0), np.empty(0)
    for turn in range(_ROUNDS):
        shares = _balanced(shares, least_gap + 1, spare)
        scores = np.append(elite_scores, _scores(_places(shares, least_gap + 1, spare), reach, faces))
        best = np.argsort(scores, kind="stable")[: max(size // 8, 1)]
        elite, elite_scores = np.concatenate([elite, shares])[best], scores[best]
        if elite_scores[0] < _GOOD_GAP or (turn >= 5 and not _FAIR_GAP <= elite_scores[0] < _HOPELESS_SCORE):
            break
        # Half are new draws, since the best so far may all be variants of one pattern that can never work.
        parents, spread = elite[random.integers(len(elite), size=size // 2)], random.uniform(-3, 0.5, (size // 2, 1))
        shares = np.concatenate(
            [parents * np.exp(np.exp(spread) * random.normal(size=parents.shape)), drawn(size // 2)]
        )
    places = np.rint(_places(elite[:1], least_gap + 1, spare)).astype(np.int64)
    angles = places[0] * (2 * pi / _TURN)
    return Spacing(
        tuple(angles.tolist()),
        float(np.diff(angles, append=2 * pi).min()),
        float(_support_gaps(places, reach, faces).max() * (2 * pi / _TURN)),
        float(abs(_centres(places)[0])),
    )


def _places(shares: Vector, least_gap: int, spare: int) -> Vector:
    gaps = least_gap + spare * shares / shares.sum(axis=1, keepdims=True)
    return np.asarray(np.cumsum(gaps, axis=1) - gaps)


def _centres(places: Vector | Steps) -> NDArray[np.complex128]:
    return np.asarray(np.exp(2j * pi / _TURN * places).mean(axis=1))


def _balanced(shares: Vector, least_gap: int, spare: int) -> Vector:
    """Widen the gaps on the heavy side of each ring of balls, until it balances."""
    for _ in range(12):
        places = _places(shares, least_gap, spare)
        middles = np.exp(2j * pi / _TURN * (places + np.diff(places, append=_TURN) / 2))
        heaviness = (middles * _centres(places).conj()[:, None]).real
        shares = shares * np.exp(np.clip(1.5 * _TURN / spare * heaviness, -1, 1))
    return np.asarray(shares / shares.sum(axis=1, keepdims=True))


def _scores(places: Vector, reach: int, faces: int) -> Vector:
    """Less is better: the worst support gap, then the share of positions that tip, and much more if out of balance."""
    whole = np.rint(places).astype(np.int64)
    gaps, unbalance = _support_gaps(whole, reach, faces), np.abs(_centres(whole)) / MAX_UNBALANCE
    tipping = (gaps >= _TURN // 2).mean(axis=1)
    return np.asarray(gaps.max(axis=1) + _TURN * tipping + np.where(unbalance > 1, _TURN + 100 * unbalance, 0))


def _support_gaps(places: Steps, reach: int, faces: int) -> Steps:
    """For each ring of balls, the support gap at each position where a ball has just come over a seat."""
    rings, count = places.shape
    ring = np.arange(rings)[:, None, None]
    over_seat = np.zeros((rings, _TURN), dtype=bool)
    over_seat[ring, (places[:, :, None] + np.arange(-reach, reach + 1)) % _TURN] = True
    if count**2 < _TURN:
        arrivals = (places[:, :, None] - places[:, None, :] - reach).reshape(rings, -1) % _TURN
    else:
        arrivals = np.tile(np.arange(_TURN), (rings, 1))
    # Engagement itself, within `reach` of no shift at all, gives way to the first position after it.
    shifts = np.where((arrivals <= reach) | (arrivals >= _TURN - reach), reach + 1, arrivals)[:, :, None]
    balls = places[:, None, :]
    sunk = over_seat[ring, (balls + shifts) % _TURN]
    if faces == 2:
        sunk |= over_seat[ring, (balls - shifts) % _TURN]
    latest = np.maximum.accumulate(np.where(sunk, -2 * _TURN, balls), axis=2)
    round_the_back = latest[:, :, -1:] - _TURN
    before = np.maximum(np.concatenate([round_the_back, latest[:, :, :-1]], axis=2), round_the_back)
    return np.asarray(np.minimum((balls - before).max(axis=2), _TURN))
