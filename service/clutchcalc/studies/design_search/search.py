"""The search itself. It gives what rating every combination of sizes would, but skips those that cannot win."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from clutchcalc.calculations.core.findings import Tick, no_tick
from clutchcalc.physics.arrays import Array
from clutchcalc.physics.elements.spacing import most_seats_share
from clutchcalc.studies.design_search import pareto
from clutchcalc.studies.design_search.clutches import Family, Rows, join, row_of, size, take
from clutchcalc.studies.design_search.duty import clutch_types
from clutchcalc.studies.design_search.models import DesignSearchRequest
from clutchcalc.studies.design_search.sizes import BALL_CIRCLES_MM
from clutchcalc.studies.design_search.springs import SLACK, SpringTable, length_mm, volume_cm3

SETTINGS = (0.5, 0.02, 0.98)
"""Where in its allowed range the spring force is set, in the order tried: the middle, then near either end."""

MOST_SEATS_SHARE = 0.98
"""Of the ball circle. The roundings of neighbouring grooves must not meet."""

_PROBE_N = 1000.0
_CLUTCHES_AT_ONCE = 2**13
_PAIRS_AT_ONCE = 2**17


def ball_circles(duty: DesignSearchRequest) -> list[float]:
    most = duty.max_ball_circle_diameter_mm
    return sorted(
        {circle for circle in duty.sizes.ball_circle_diameters_mm or [*BALL_CIRCLES_MM, most] if circle <= most}
    )


def _leaves_enough_land(rows: Rows, duty: DesignSearchRequest) -> Array:
    """Whether a land is left between the rounded grooves.

    With `one_position` the seats may take only the share of the circle up to which trials found the balls' angles.
    """
    balls_share = rows["count"] * rows["ball"] / (np.pi * rows["circle"])
    seats_share = balls_share * (1 + 2 * duty.sizes.edge_radius_ratio) * np.sin(np.radians(rows["angle"]))
    if duty.re_engagement != "one_position":
        return seats_share <= MOST_SEATS_SHARE
    faces = 2 if duty.construction == "ball_ramp" else 1
    return np.maximum(seats_share, balls_share) <= most_seats_share(rows["count"], faces)


class Search:
    """The search for one duty, whose defaults are filled in. A candidate's `family` is its index in `families`."""

    def __init__(self, duty: DesignSearchRequest, tick: Tick = no_tick, disc_bore_mm: float | None = None) -> None:
        self.duty = duty
        self.families = [Family(kind, duty) for kind in clutch_types(duty)]
        self.springs = SpringTable.of(duty, disc_bore_mm)
        self._tick, self._progress = tick, 0.0

    def tick(self, share: float) -> None:
        """The search starts afresh at each setting, but its progress never falls."""
        self._progress = max(self._progress, share)
        self._tick(self._progress)

    def best(self) -> Rows:
        """The Pareto set of each kind of spring, at the first of the settings that has any."""
        for setting in SETTINGS:
            clutches = self.clutches(setting)
            if size(rows := join([self.front(clutches, springs) for springs in self.springs.by_kind()])):
                return rows
        return {}

    def finds_any(self) -> bool:
        blocks = (block for setting in SETTINGS for block in self._blocks(self.clutches(setting)))
        found = (self.rated(family, self.springs.fitted(block)) for family, block in blocks)
        return any(size(self._pareto(rows)) for rows in found)

    def front(self, clutches: Sequence[Rows], springs: SpringTable | None = None) -> Rows:
        """The Pareto set of these clutches. Without its spring, a clutch has the best merits that it could have."""
        best: Rows = {}
        springs = self.springs if springs is None else springs
        for family, block in self._blocks(clutches):
            hopeful = take(block, ~pareto.beaten(block, best))
            if size(hopeful):
                best = self._pareto(join([best, self.rated(family, springs.fitted(hopeful))]))
        return best

    def clutches(self, setting: float) -> list[Rows]:
        """For each family, the geometries that pass every check with a spring of constant force at this setting."""
        found = []
        for family, blocks in zip(self.families, self._geometries, strict=True):
            parts = []
            for rows in blocks:
                self.tick(0.0)
                rows = rows | {"force": rows["least_force"] ** (1 - setting) * rows["most_force"] ** setting}
                parts.append(self.rated(family, rows))
            found.append(join(parts))
        return found

    def rated(self, family: Family, rows: Rows, slack: float = SLACK) -> Rows:
        """The candidates that pass every check and the limit on the peak, with their ratios."""
        if not size(rows):
            return {}
        if "discs" in rows and 0 < np.count_nonzero(rows["discs"]) < size(rows):
            return join([self.rated(family, take(rows, (rows["discs"] > 0) == kind), slack) for kind in (False, True)])
        outputs = ["accuracy_coefficient", "sensitivity_coefficient", "max_contact_pressure_mpa", "peak_torque_nm"]
        passed, (accuracy, sensitivity, pressure, peak) = family.rate(rows, outputs)
        ratio = 1 / sensitivity
        passed = passed & (1 + (ratio - 1) * (1 + slack) <= self.duty.max_peak_to_trip_ratio + 1e-12)
        passed = passed & (peak * (1 + slack / 2) <= (self.duty.max_peak_torque_nm or np.inf))
        return take(rows | {"accuracy": accuracy, "peak_ratio": ratio, "pressure": pressure}, passed)

    def as_drawn(self, rows: Rows) -> Rows:
        """The candidates with their preloads rounded to four digits, and rated again."""
        if not size(rows):
            return rows
        rows = rows | {"preload": np.array([float(f"{preload:.4g}") for preload in rows["preload"]])}
        rows["volume"] = volume_cm3(rows["outer"], length_mm(rows))
        families = enumerate(self.families)
        return join([self.rated(family, take(rows, rows["family"] == index), slack=0) for index, family in families])

    def _pareto(self, rows: Rows) -> Rows:
        """The Pareto set. For `one_position`, only a candidate that gets into it has its angles searched for."""
        front = pareto.front(rows)
        if self.duty.re_engagement != "one_position":
            return front
        for row in (row_of(front, index) for index in range(size(front))):
            if not self._finds_angles(row):
                alike = np.all([rows[name] == row[name] for name in ("circle", "ball", "count", "angle")], axis=0)
                return self._pareto(join([take(rows, ~alike)]))
        return front

    def _finds_angles(self, row: Rows) -> bool:
        """Whether the rating finds angles at which this candidate's balls re-engage in one position."""
        self.tick(0.0)
        [family] = self.families
        rating = family.operation.run(family.operation.parse(family.request(row, self.duty.friction_max)))
        return all(check.passed for check in rating.checks)

    @cached_property
    def _geometries(self) -> list[list[Rows]]:
        return [list(self._settable(index, family)) for index, family in enumerate(self.families)]

    def _settable(self, index: int, family: Family) -> Iterator[Rows]:
        """The geometries that fit the room, with the range of spring force that keeps each in the window."""
        duty, sizes = self.duty, self.duty.sizes
        axes: list[Array] = [ball_circles(duty), sizes.ball_diameters_mm, sizes.ball_counts, family.angles]
        grids = np.meshgrid(*(np.unique(axis).astype(float) for axis in axes), indexing="ij")
        circle, ball, count, angle = (grid.ravel() for grid in grids)
        every = {"circle": circle, "ball": ball, "count": count, "angle": angle, "family": np.full(len(ball), index)}
        every["volume"] = volume_cm3(circle + ball, ball)
        outer = duty.max_outer_diameter_mm or np.inf
        fit = (circle - ball >= duty.min_inner_diameter_mm) & (circle + ball <= outer) & (ball < duty.max_length_mm)
        every = take(every, fit & (count * ball < np.pi * circle) & (ball >= sizes.min_ball_to_circle_ratio * circle))
        if family.kind == "ball_detent":
            every = take(every, _leaves_enough_land(every, duty))
        highest_trip = min(duty.max_trip_torque_nm, duty.max_peak_torque_nm or np.inf)
        ends = ["min_trip_torque_nm", "max_trip_torque_nm"]
        for start in range(0, size(every), _CLUTCHES_AT_ONCE):
            self.tick(0.0)
            rows = take(every, slice(start, start + _CLUTCHES_AT_ONCE))
            probe = np.full(size(rows), _PROBE_N)
            # Trip torque is a straight line in the spring force, so two ratings give the force for any torque.
            sound, (*first, lift) = family.rate(
                rows | {"force": probe}, [*ends, family.lift], ignoring="contact_pressure_mpa"
            )
            _, second = family.rate(rows | {"force": 2 * probe}, ends)
            window = np.array([[duty.min_trip_torque_nm * (1 + SLACK)], [highest_trip * (1 - SLACK)]])
            least, most = _PROBE_N * (1 + (window - first) / (np.array(second) - first))
            # At speed centrifugal force alone may hold the lower torque. The spring must still do some work.
            least = np.maximum(least, window[0] / window[1] * most / 10)
            yield take(
                rows | {"lift": lift, "least_force": least, "most_force": most}, sound & (least > 0) & (least <= most)
            )

    def _blocks(self, clutches: Sequence[Rows]) -> Iterator[tuple[Family, Rows]]:
        """Each family's clutches in blocks, smallest first, so that early designs rule out most of the rest."""
        step, total, done = max(_PAIRS_AT_ONCE // max(len(self.springs) // 2, 1), 1), sum(map(size, clutches)), 0
        for family, rows in zip(self.families, clutches, strict=True):
            order = np.argsort(rows.get("volume", []), kind="stable")
            for start in range(0, len(order), step):
                self.tick((done + start) / total)
                yield family, take(rows, order[start : start + step])
            done += len(order)
