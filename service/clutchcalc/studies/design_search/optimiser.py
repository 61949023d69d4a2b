"""The smallest whole clutches for a brief, by a seeded evolutionary search over a vector of sizes.

Each round draws candidates near the best so far, screens them in closed form, and lays out the most promising. A design
is returned only after `clutch-assembly` has built it and passed it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from math import inf
from typing import Any, Literal

import numpy as np

from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyRequest
from clutchcalc.calculations.core.findings import Tick, no_tick
from clutchcalc.calculations.core.units import MM, MPA
from clutchcalc.calculations.overrunning_assembly import OverrunningAssemblyRequest
from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.assembly import strength
from clutchcalc.physics.assembly.layout import Layout
from clutchcalc.physics.assembly.parts import masses_of
from clutchcalc.physics.assembly.standards import key_for, shrink_disc, usual_key_standard
from clutchcalc.studies.design_search._candidates import DIMENSIONS, Candidates, ClutchBrief, SpringKind
from clutchcalc.studies.design_search._overrunning_candidates import OverrunningCandidates

__all__ = ["ClutchBrief", "most_hub_torque_nm", "smallest", "smallest_overrunning"]

_STEPS = (0.25, 0.2, 0.15, 0.1, 0.07, 0.05)
"""How far each round's candidates stray from their parents, in the unit cube."""
_FIRST_DRAW, _DRAW, _LAID_OUT, _PARENTS = 3000, 600, 30, 6
_MOST_CONFIRMED = 8
_MOST_LARGER = 2.0
"""An alternative's size over the smallest design's."""


@dataclass(frozen=True)
class _Trial:
    candidates: Candidates
    index: int
    layout: Layout
    utilization: float

    @cached_property
    def size(self) -> float:
        return round(self.layout.outer_diameter**2 * self.layout.length / MM**3)

    @property
    def band(self) -> float:
        return float(self.candidates.band[self.index])

    @property
    def pressure(self) -> float:
        return float(self.candidates.pressure[self.index])

    @property
    def lifted(self) -> float:
        """About the volume of the ring and the balls."""
        ring, brief = self.layout.side.ring, self.layout.brief
        area = ring.annulus.outer_diameter**2 - ring.annulus.inner_diameter**2
        return area * (ring.web + self.layout.side.latch_length) + len(brief.ball_angles) * brief.ball_diameter**3 / 1.5


_Merit = Callable[[_Trial], float]
_MERITS: tuple[tuple[_Merit, float], ...] = (
    (lambda trial: trial.band, 8),
    (lambda trial: trial.lifted, 2),
    (lambda trial: trial.pressure, 3),
)
"""What the alternatives have less of, each with the power by which it is weighed against their size."""


def smallest(brief: ClutchBrief, count: int = 4, tick: Tick = no_tick) -> list[ClutchAssemblyRequest]:
    """At most `count` clutches that pass every check, the smallest first.

    The others have a narrower trip band, lighter moving parts or a lower contact pressure. With the re-engagement
    `any`, they are ratcheting clutches and a disengaging one, or all disengaging if no ratcheting one passes.
    """
    if brief.re_engagement == "any":
        found = _designs(replace(brief, re_engagement="every_seat"), max(count - 1, 1), tick)
        found += _designs(replace(brief, re_engagement="manual"), count - len(found), tick)
    else:
        found = _designs(brief, count, tick)
    return [request for _, request in sorted(found, key=lambda pair: pair[0])]


def smallest_overrunning(brief: ClutchBrief, tick: Tick = no_tick) -> OverrunningAssemblyRequest | None:
    """The smallest safety-overrunning clutch that passes every check.

    Its springs stiffen over a long way, so give the brief a `max_peak_to_trip_ratio` of 1.4 or more.
    """
    found = _Search(brief, "helical", tick, OverrunningCandidates).designs(1) if brief.sleeves else []
    return found[0][1] if found else None


def most_hub_torque_nm(
    bore_diameter_mm: float, hub: Literal["keyed", "clamping"] = "keyed", shaft_yield_mpa: float = 340.0
) -> float:
    """The most that two keys, or a shrink disc, bear on this shaft."""
    bore = bore_diameter_mm * MM
    if hub == "clamping":
        return shrink_disc(bore).torque
    pressure = strength.key_pressure(1.0, key_for(bore, usual_key_standard(bore)), inf, 2)
    return strength.key_pressure_limit(shaft_yield_mpa * MPA) / pressure


def _designs(brief: ClutchBrief, count: int, tick: Tick) -> list[tuple[float, ClutchAssemblyRequest]]:
    """Each with its size. Nested discs and helical springs are tried only where no single discs will do."""
    torque = max(brief.min_trip_torque_nm, brief.hub_shock_torque_nm or 0.0)
    if count < 1 or not brief.sleeves:
        return []
    if torque > most_hub_torque_nm(brief.bore_diameter_mm, brief.hub, brief.shaft_yield_mpa):
        return []
    kinds: tuple[SpringKind, ...] = ("disc", "nested", "helical")
    return next(filter(None, (_Search(brief, kind, tick).designs(count) for kind in kinds)), [])


class _Search:
    def __init__(self, brief: ClutchBrief, kind: SpringKind, tick: Tick, family: type[Candidates] = Candidates) -> None:
        self.brief, self.kind, self.tick, self.family = brief, kind, tick, family
        self.random = np.random.default_rng(brief.seed)
        self.trials: list[_Trial] = []
        self.seen: set[tuple[float, ...]] = set()

    def designs(self, count: int) -> list[tuple[float, Any]]:
        for _ in range(3):
            if len(self.trials) < _PARENTS:
                self._try(self.random.random((_FIRST_DRAW, DIMENSIONS)))
        self._evolve(lambda trial: trial.size, _STEPS)
        ranked = self._passing(lambda trial: trial.size)
        ties = [trial for trial in ranked[:_MOST_CONFIRMED] if trial.size == ranked[0].size]
        ranked[: len(ties)] = sorted(ties, key=lambda trial: masses_of(trial.layout.parts()).total)
        chosen = list(islice(self._confirmed(ranked), 1))
        for merit, power in _MERITS:
            if 0 < len(chosen) < count:
                chosen += islice(self._alternatives([trial for trial, *_ in chosen], merit, power), 1)
        return [(size, request) for _, size, request in chosen]

    def _alternatives(self, chosen: list[_Trial], merit: _Merit, power: float) -> Iterator[tuple[_Trial, float, Any]]:
        """Those that are clearly better in a merit than all that are chosen."""

        def score(trial: _Trial) -> float:
            return float(trial.size * merit(trial) ** power)

        self._evolve(score, _STEPS[1:2])
        most, largest = min(map(merit, chosen)) / 1.1 ** (1 / power), _MOST_LARGER * chosen[0].size
        return self._confirmed(
            [trial for trial in self._passing(score) if merit(trial) < most and trial.size < largest]
        )

    def _passing(self, score: _Merit) -> list[_Trial]:
        return sorted((trial for trial in self.trials if trial.utilization <= 1), key=score)

    def _evolve(self, score: _Merit, steps: tuple[float, ...]) -> None:
        """A candidate that fails a check may still be a parent, but counts as much larger."""

        def handicapped(trial: _Trial) -> float:
            return score(trial) * (1 if trial.utilization <= 1 else 1.3 * trial.utilization**6)

        for step in steps if self.trials else ():
            best = sorted(self.trials, key=handicapped)[:_PARENTS]
            parents = np.array([trial.candidates.points[trial.index] for trial in best])
            points = parents[self.random.integers(len(parents), size=_DRAW)]
            strays = self.random.normal(0, step, points.shape) * (self.random.random(points.shape) < 0.5)
            self._try(np.clip(points + strays, 0, 1))

    def _try(self, points: Vector) -> None:
        """Half of those that are laid out look smallest. The rest are as drawn, since that look is only a guess."""
        self.tick(0.0)
        found, new = self.family(self.brief, self.kind, points), list[int]()
        sizes = found.circle, found.ball, found.count, found.flank, found.edge, *found.springs.values()
        sound = np.flatnonzero(found.sound)
        by_size = sound[np.argsort(found.rough_size[sound], kind="stable")]
        for index in np.column_stack([by_size, sound]).ravel().tolist():
            if len(new) < _LAID_OUT and (key := tuple(float(size[index]) for size in sizes)) not in self.seen:
                self.seen.add(key)
                new.append(index)
        self.trials += [_Trial(found, index, *laid_out) for index in new if (laid_out := found.laid_out(index))]

    def _confirmed(self, trials: list[_Trial]) -> Iterator[tuple[_Trial, float, Any]]:
        """Those that `clutch-assembly` passes, with their true sizes. Each set of balls gets two chances."""
        failures: list[tuple[float, ...]] = []
        for trial in trials:
            found, index = trial.candidates, trial.index
            balls = found.circle[index], found.ball[index], found.count[index]
            if failures.count(balls) < 2 and len(failures) < _MOST_CONFIRMED:
                self.tick(0.0)
                if size := found.confirmed_size(index):
                    yield trial, size, found.request(index)
                else:
                    failures.append(balls)
