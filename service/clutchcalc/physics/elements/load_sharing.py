"""How unevenly the balls under one rigid, guided ring carry the load when their seats are slightly out of place.

Each seat's error e is uniform within ± the pitch error. Hertz's contact then gives a ball the load
max(x + e·tan θ, 0)^1.5, where the ring's approach x makes the loads add up to the spring force. Derived for clutchcalc.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from clutchcalc.physics.arrays import Array, Vector, cos, larger, sin, smaller, where
from clutchcalc.physics.elements.constructions import CAGES, DetentLaw
from clutchcalc.physics.elements.contact import groove_stiffness, hertz_stiffness
from clutchcalc.physics.elements.spring_law import SpringLaw

PERCENTILE = 95
_LOG_ERRORS = np.linspace(np.log(1e-3), np.log(1e5), 97)
_LOG_APPROACHES = np.linspace(np.log(2e3), np.log(1e-6), 64)


class Ring(NamedTuple):
    """The balls that share a load."""

    law: DetentLaw
    ball_count: Array
    ball_radius: Array
    spring_for_each_ball: Array = False
    groove_radius: Array = np.inf

    def sharing_factor(self, spring: SpringLaw, angle: Array, pitch_error: Array) -> Array:
        """The greatest load over the even share that 95 of 100 such clutches stay within. From 1 to the ball count.

        With a spring behind each ball, a misplaced seat only compresses its own spring further, by e·tan θ.
        """
        error = pitch_error * sin(angle) / self.approach(spring.seated_force, angle)
        shared = sharing_factor(self.ball_count, error, self.law.scale)
        alone = 1 + abs(spring.rate) * pitch_error * sin(angle) / cos(angle) / spring.seated_force
        return where(self.spring_for_each_ball, smaller(alone, shared), shared)

    def approach(self, spring_force: Array, angle: Array) -> Array:
        """How far one ball's contacts close together along the flank's normal, m, as the clutch trips.

        Each closes by δ = (N/K)^(2/3), the bore as a plane. In a cage the flank, the bore and the ring add up to
        δ₁ + δ₂·sin θ + δ₃·cos θ, and a ball ramp has two flanks. The loads are those of an even share.
        """
        tangential, normal = self.law.climbing(angle)
        race = groove_stiffness(self.ball_radius, self.groove_radius)
        closing = self.law.scale * np.cbrt(normal / race) ** 2
        if self.law.construction in CAGES:
            bore = hertz_stiffness(self.ball_radius)
            closing = closing + np.cbrt(tangential / bore) ** 2 * sin(angle) + cos(angle) / np.cbrt(race) ** 2
        return closing * np.cbrt(spring_force / self.ball_count) ** 2


def sharing_factor(ball_count: Array, error: Array, seats_per_ball: int) -> Array:
    """The factor for an error that is given as a multiple of the even share's approach."""
    log_error = np.log(larger(error, 1e-300))
    if not np.ndim(ball_count):
        return np.interp(log_error, _LOG_ERRORS, _factors(int(ball_count), seats_per_ball), left=1.0)
    counts, log_error = np.broadcast_arrays(ball_count, log_error)
    factors = np.empty(counts.shape)
    for count in np.unique(counts):
        table, these = _factors(int(count), seats_per_ball), counts == count
        factors[these] = np.interp(log_error[these], _LOG_ERRORS, table, left=1.0)
    return factors


@lru_cache(maxsize=1024)
def _factors(ball_count: int, seats_per_ball: int) -> Vector:
    """The factor at each of `_LOG_ERRORS`, over a seeded sample of clutches.

    No equation is solved: for each approach of the first ball to touch, the mean load tells what the error must be.
    """
    samples = int(np.clip(24_000 // ball_count, 100, 4000))
    errors = np.random.default_rng(0).uniform(-1, 1, (seats_per_ball, samples, ball_count)).sum(axis=0)
    behind = errors.max(axis=1, keepdims=True) - errors
    means = []
    for approach in np.exp(_LOG_APPROACHES):
        closed = np.maximum(1 - behind / approach, 0.0)
        means.append((closed * np.sqrt(closed)).mean(axis=1))
    factors = 1 / np.array(means).T
    log_errors = 2 / 3 * np.log(factors) - _LOG_APPROACHES
    at_each = [np.interp(_LOG_ERRORS, *sample) for sample in zip(log_errors, factors, strict=True)]
    return np.asarray(np.clip(np.percentile(at_each, PERCENTILE, axis=0), 1, ball_count))
