"""A candidate as a request to its rating. The search has no clutch formula of its own: it asks the ratings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from clutchcalc.calculations.catalogue import CALCULATIONS
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.long_runs import Json
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.parts.balls import pressure_limit
from clutchcalc.calculations.parts.detents import lifts_each_ball_alone
from clutchcalc.physics.arrays import Array
from clutchcalc.physics.clutches.ball_detent import least_depth
from clutchcalc.studies.core.base import Subject
from clutchcalc.studies.core.points import Mask, evaluate_points
from clutchcalc.studies.design_search import sizes
from clutchcalc.studies.design_search.models import ClutchType, DesignSearchRequest

Rows = dict[str, Array]
"""Candidates as equally long columns, in the requests' units. One candidate is the same keys with plain numbers.

A candidate with a spring has the columns of both kinds of spring. Its `discs` is 0 if the springs are helical.
"""

EDGE_RADIUS_RATIO = sizes.EDGE_RADIUS_RATIO

MIN_PRELOAD_MM = 2.0
"""The least force over rate. With less, 0.1 mm of wear would take more than 5 % off the trip torque."""

SLACK = 1e-3
"""Kept from every limit that the preload bears on, so that it can be rounded to four digits."""

_DETENT_FIELDS = {
    *("construction", "re_engagement", "pitch_error_mm", "hardness_hrc"),
    *("guide_friction", "guide_diameter_mm", "ring_friction"),
}
_COIL_FIELDS = {
    "wire": "spring.helical.wire_diameter_mm",
    "coil": "spring.helical.outer_diameter_mm",
    "turns": "spring.helical.active_coils",
    "free_length": "spring.helical.free_length_mm",
    "springs": "spring.helical.count",
    "preload": "spring.preload_deflection_mm",
}
_DISC_FIELDS = {
    "wire": "spring.disc.thickness_mm",
    "coil": "spring.disc.outer_diameter_mm",
    "bore": "spring.disc.inner_diameter_mm",
    "cone": "spring.disc.cone_height_mm",
    "discs": "spring.disc.series_count",
    "preload": "spring.preload_deflection_mm",
}


def take(rows: Rows, which: Array) -> Rows:
    return {name: column[which] for name, column in rows.items()}


def row_of(rows: Rows, index: int) -> Rows:
    """One candidate, as plain numbers."""
    return {name: column[index].item() for name, column in rows.items()}


def join(parts: Sequence[Rows]) -> Rows:
    """The candidates of all parts. With none, there are no columns."""
    parts = [part for part in parts if size(part)]
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]} if parts else {}


def size(rows: Rows) -> int:
    return len(next(iter(rows.values()), ()))


def volume_cm3(diameter_mm: Array, length_mm: Array) -> Array:
    return np.pi / 4 * diameter_mm**2 * length_mm / 1000


def has_discs(rows: Mapping[str, Array]) -> bool:
    return bool(np.any(rows.get("discs", 0)))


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

    @property
    def nominal_friction(self) -> float:
        """The middle of the duty's range."""
        low, high = self.duty.friction_min, self.duty.friction_max
        return min(max(round((low + high) / 2, 12), low), high)

    def request(self, row: Mapping[str, float], friction: float) -> Json:
        """The request that rates one candidate."""
        request = self._fixed(friction)
        for path, value in self._values(row).items():
            *parents, name = path.split(".")
            target = request
            for key in parents:
                target = target.setdefault(key, {})
            target[name] = float(value)
        if "helical" in request.get("spring", ()):
            request["spring"]["helical"]["material"] = self.duty.spring_material
        return request

    def tracked(self, row: Mapping[str, float], friction: float) -> Json:
        """A ball detent as the `clutch` of a torque curve or a jam simulation."""
        clutch = self.request(row, friction)
        groove = {"flank_angle_deg": clutch.pop("flank_angle_deg"), "depth_mm": clutch.pop("groove_depth_mm")}
        return clutch | {"track": {"v_groove": groove}}

    def rate(self, rows: Rows, outputs: Sequence[str], *, ignoring: str = "") -> tuple[Mask, list[Array]]:
        """Which candidates pass every check at the highest friction, and these figures. All have one kind of spring."""
        request = self.request(dict.fromkeys(rows, 20.0) | {"discs": float(has_discs(rows))}, self.duty.friction_max)
        if request.get("re_engagement") == "one_position":
            request["re_engagement"] = "manual"  # It has the same ring and torques, and needs no search for angles.
        ratchets = self.duty.re_engagement == "every_seat"
        if "wire" not in rows and ratchets and lifts_each_ball_alone(self.duty.construction, "every_seat"):
            request.pop("pitch_error_mm", None)  # A spring behind each ball may yet even out the load.
        points = evaluate_points(Subject(self.operation, self.operation.parse(request)), self._values(rows), outputs)
        passed = points.feasible
        for mark in points.marks:
            if mark.kind == "failed_check" and mark.code != ignoring:
                passed = passed & ~mark.where
        return passed, list(points.outputs.values())

    def _fixed(self, friction: float) -> Json:
        duty = self.duty
        shared = duty.model_dump(include={"friction_min", "friction_max", "contact_pressure_limit_mpa"})
        if self.kind != "ball_detent":
            # The published method cannot self-lock.
            return shared | {"friction": friction, "speed_rpm": duty.speed_rpm, "method": "equilibrium"}
        hardness = duty.hardness_hrc
        if hardness is not None and duty.contact_pressure_limit_mpa == pressure_limit(Findings(), None, hardness):
            del shared["contact_pressure_limit_mpa"]  # So that it goes on following the hardness.
        return shared | duty.model_dump(include=_DETENT_FIELDS, exclude_none=True) | {"friction": friction}

    def _values(self, rows: Mapping[str, Array]) -> Rows:
        """The fields that differ between candidates. Until one has a spring, its force is taken to be constant."""
        ball, angle = rows["ball"], rows["angle"]
        values = {"ball_circle_diameter_mm": rows["circle"], "ball_diameter_mm": ball, "ball_count": rows["count"]}
        if self.kind == "ball_detent":
            # The groove is just so deep that the ball sits on the flank, where the rounding of the edge begins.
            edge, flank = np.round(self.duty.sizes.edge_radius_ratio * ball, 2), np.radians(angle)
            depth = np.ceil(100 * least_depth(ball / 2, flank, edge)) / 100
            values |= {"flank_angle_deg": angle, "groove_depth_mm": depth, "edge_radius_mm": edge}
        else:
            values["groove_angle_deg"] = angle
        if "wire" in rows:
            return values | {
                path: rows[name] for name, path in (_DISC_FIELDS if has_discs(rows) else _COIL_FIELDS).items()
            }
        return values | {"spring_force_n": rows["force"], "spring_rate_n_per_mm": 0 * rows["force"]}
