"""A candidate as a request to its rating. The search has no clutch formula of its own: it asks the ratings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from clutchcalc.calculations.catalogue import CALCULATIONS
from clutchcalc.calculations.core.long_runs import Json
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.physics.arrays import Array
from clutchcalc.physics.clutches.ball_detent import least_depth
from clutchcalc.studies.core.base import Subject
from clutchcalc.studies.core.points import Mask, evaluate_points
from clutchcalc.studies.design_search.models import ClutchType, DesignSearchRequest

Rows = dict[str, Array]
"""Candidates as equally long columns, in the requests' units. One candidate is the same keys with plain numbers."""

EDGE_RADIUS_RATIO = 0.25
"""A detent's edge radius over its ball's diameter. A sharp edge could pass no honest check of contact pressure."""

_SPRING_FIELDS = {
    "wire": "spring.helical.wire_diameter_mm",
    "coil": "spring.helical.outer_diameter_mm",
    "turns": "spring.helical.active_coils",
    "free_length": "spring.helical.free_length_mm",
    "springs": "spring.helical.count",
    "preload": "spring.preload_deflection_mm",
}


def take(rows: Rows, which: Array) -> Rows:
    return {name: column[which] for name, column in rows.items()}


def join(parts: Sequence[Rows]) -> Rows:
    """The candidates of all parts. With none, there are no columns."""
    parts = [part for part in parts if size(part)]
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]} if parts else {}


def size(rows: Rows) -> int:
    return len(next(iter(rows.values()), ()))


@dataclass(frozen=True)
class Family:
    """One type of clutch, under one duty."""

    kind: ClutchType
    duty: DesignSearchRequest

    @property
    def operation(self) -> Operation[Any, Any]:
        return CALCULATIONS[self.kind.replace("_", "-")]

    @property
    def angles(self) -> list[float]:
        return self.duty.sizes.flank_angles_deg if self.kind == "ball_detent" else self.duty.sizes.groove_angles_deg

    @property
    def lift(self) -> str:
        """The rating's output for the spring's travel to release."""
        return "ball_lift_mm" if self.kind == "ball_detent" else "ball_travel_mm"

    def request(self, row: Mapping[str, float], friction: float) -> Json:
        """The request that rates one candidate."""
        request = self._fixed(friction)
        for path, value in self._values(row).items():
            *parents, name = path.split(".")
            target = request
            for key in parents:
                target = target.setdefault(key, {})
            target[name] = float(value)
        if "spring" in request:
            request["spring"]["helical"]["material"] = self.duty.spring_material
        return request

    def tracked(self, row: Mapping[str, float], friction: float) -> Json:
        """A ball detent as the `clutch` of a torque curve or a jam simulation."""
        clutch = self.request(row, friction)
        groove = {"flank_angle_deg": clutch.pop("flank_angle_deg"), "depth_mm": clutch.pop("groove_depth_mm")}
        del clutch["friction_min"], clutch["friction_max"]
        return clutch | {"track": {"v_groove": groove}}

    def rate(self, rows: Rows, outputs: Sequence[str], *, ignoring: str = "") -> tuple[Mask, list[Array]]:
        """Which candidates pass every check at the highest friction, where each is worst, and these figures."""
        stand_in = dict.fromkeys(rows, 20.0)
        subject = Subject(self.operation, self.operation.parse(self.request(stand_in, self.duty.friction_max)))
        points = evaluate_points(subject, self._values(rows), outputs)
        passed = points.feasible
        for mark in points.marks:
            if mark.kind == "failed_check" and mark.code != ignoring:
                passed = passed & ~mark.where
        return passed, list(points.outputs.values())

    def _fixed(self, friction: float) -> Json:
        duty = self.duty
        shared = duty.model_dump(include={"friction_min", "friction_max", "contact_pressure_limit_mpa"})
        if self.kind == "ball_detent":
            own = duty.model_dump(include={"guide_friction", "guide_diameter_mm"}, exclude_none=True)
        else:
            own = {"speed_rpm": duty.speed_rpm, "method": "equilibrium"}  # The published one cannot self-lock.
        return shared | own | {"friction": friction}

    def _values(self, rows: Mapping[str, Array]) -> Rows:
        """The fields that differ between candidates. Until one has a spring, its force is taken to be constant."""
        ball, angle = rows["ball"], rows["angle"]
        values = {"ball_circle_diameter_mm": rows["circle"], "ball_diameter_mm": ball, "ball_count": rows["count"]}
        if self.kind == "ball_detent":
            # The groove is just so deep that the ball sits on the flank, where the rounding of the edge begins.
            edge, flank = EDGE_RADIUS_RATIO * ball, np.radians(angle)
            depth = np.ceil(100 * least_depth(ball / 2, flank, edge)) / 100
            values |= {"flank_angle_deg": angle, "groove_depth_mm": depth, "edge_radius_mm": edge}
        else:
            values["groove_angle_deg"] = angle
        if "wire" in rows:
            return values | {path: rows[name] for name, path in _SPRING_FIELDS.items()}
        return values | {"spring_force_n": rows["force"], "spring_rate_n_per_mm": 0 * rows["force"]}
