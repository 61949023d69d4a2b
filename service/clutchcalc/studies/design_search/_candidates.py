"""The optimiser's candidates: points of a unit cube, read as sizes and screened in closed form, many at once."""

from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import Any, Literal

import numpy as np

from clutchcalc.calculations.clutch_assembly._mounting import USUAL_SPRING_TOLERANCE_PERCENT
from clutchcalc.calculations.clutch_assembly.build import LAYOUTS, assemble, springs_of
from clutchcalc.calculations.clutch_assembly.checks import check_mounting, check_parts
from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyRequest, LayoutName
from clutchcalc.calculations.clutch_assembly.setting import failed_check
from clutchcalc.calculations.core.findings import ArrayFindings, Findings
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import DEG, MM, MPA
from clutchcalc.calculations.parts import balls
from clutchcalc.calculations.parts.clutch_checks import check_detent
from clutchcalc.calculations.parts.discs import DiscStack, stack_of
from clutchcalc.calculations.parts.springs import HelicalSprings, Spring, SprungBalls, pressing_of
from clutchcalc.physics.arrays import Array, Vector, asin
from clutchcalc.physics.assembly import fit, strength
from clutchcalc.physics.assembly.layout import Brief, Layout
from clutchcalc.physics.assembly.seats import Seats
from clutchcalc.physics.assembly.springs import LEAST_DISC_PRELOAD, MOST_DISC_DEFLECTION
from clutchcalc.physics.assembly.standards import Key, Sleeve, key_for, usual_key_standard
from clutchcalc.physics.assembly.strength import Loads
from clutchcalc.physics.clutches._v_detent import VDetent
from clutchcalc.physics.clutches.ball_detent import Seat, least_depth
from clutchcalc.physics.clutches.detent_clutch import ReEngagement
from clutchcalc.physics.elements.constructions import Frictions
from clutchcalc.physics.elements.helical_spring import CLASH_ALLOWANCE, WIRES
from clutchcalc.physics.elements.spacing import most_seats_share
from clutchcalc.physics.elements.spring_law import SpringLaw
from clutchcalc.physics.elements.standard_sizes import METRIC_BALLS_MM

SpringKind = Literal["disc", "nested", "helical"]

DIMENSIONS = 10
CONFORMITY = 0.53
"""The groove's radius over the ball's diameter."""
_SLACK = 1.005
"""Covers the difference between the closed forms and the traced path that confirms a design."""
_THREADS_MM = np.array([12, 15, 17, 20, 22, 25, 27, 30, 33, 35, 38, 40, 42, 45, 48, 50, 52, 55, 58, *range(60, 176, 5)])
"""Diameters of ISO 261."""
_DISC_BORES_MM = np.round([fit.bore_over(size * MM) / MM for size in _THREADS_MM], 1)
_BALLS_MM = np.array(METRIC_BALLS_MM[1:])
COUNTS = np.array([6, 8, 10, 12, 14, 16, 18, 20, 24, 28, 32, 36, 40, 48])
_MOST_DISCS = 16
_THICKEST_DISC_MM, _MOST_NESTED = 6, 3
"""A thicker disc has flats, which its equations leave out."""


@dataclass(frozen=True, kw_only=True)
class ClutchBrief:
    """What a clutch must do. Its fields have the meanings and the units of `clutch-assembly`'s."""

    bore_diameter_mm: float
    min_trip_torque_nm: float
    """Held at the lowest friction with the weakest springs. A design is set just above it."""
    friction_min: float
    friction_max: float
    max_trip_torque_nm: float | None = None
    max_peak_torque_nm: float | None = None
    """Both are at the highest friction, with the strongest springs."""
    re_engagement: ReEngagement | Literal["any"] = "every_seat"
    speed_rpm: float | None = None
    contact_pressure_limit_mpa: float | None = None
    hardness_hrc: float | None = None
    force_reserve: float = 1.0
    """The balls' contacts bear this many times their force in a slow overload, for impacts."""
    max_outer_diameter_mm: float | None = None
    max_length_mm: float | None = None
    hub_shock_torque_nm: float | None = None
    flange_shock_torque_nm: float | None = None
    hub: Literal["keyed", "clamping"] = "keyed"
    shaft_yield_mpa: float = 340.0
    pitch_error_mm: float = 0.01
    """What a machining centre holds on hardened seats. It is our assumption."""
    spring_tolerance_percent: float = USUAL_SPRING_TOLERANCE_PERCENT
    min_setting_ratio: float = 2.0
    min_adjustment_percent: float = 10.0
    """Every check still passes with the springs set this much harder."""
    max_peak_to_trip_ratio: float = 1.05
    max_ball_circle_diameter_mm: float | None = None
    seed: int = 0

    @cached_property
    def key(self) -> Key:
        return key_for(self.bore_diameter_mm * MM, usual_key_standard(self.bore_diameter_mm * MM))

    @cached_property
    def sleeves(self) -> list[Sleeve]:
        return fit.sleeves_around(self.key)

    @property
    def layout(self) -> LayoutName:
        return "disengaging" if self.re_engagement == "manual" else "compact"

    @property
    def friction(self) -> float:
        return min(max(round((self.friction_min + self.friction_max) / 2, 12), self.friction_min), self.friction_max)


def between(share: Vector, low: Array, high: Array) -> Vector:
    """Evenly in the logarithm."""
    return np.asarray(low * (high / low) ** share)


def nearest(sizes: Array, wanted: Vector) -> Vector:
    return np.asarray(sizes[np.searchsorted((sizes[1:] + sizes[:-1]) / 2, wanted)], dtype=float)


def up_to(value: Array, step: float) -> Vector:
    return np.asarray(np.round(np.ceil(value / step - 1e-9) * step, 6))


class Candidates:
    """Sizes are in millimetres. `sound` marks those that pass the checks of the balls, the springs and the cage."""

    def __init__(self, brief: ClutchBrief, kind: SpringKind, points: Vector) -> None:
        self.brief, self.kind = brief, kind
        self.room = 1 + brief.min_adjustment_percent / 100
        with np.errstate(all="ignore"):
            self._size(points)
            if self.sound.any():  # Most cannot be built at all, and are dropped before the costly checks.
                self._size(points[self.sound])
                self._screen()

    def _size(self, points: Vector) -> None:
        brief, self.points = self.brief, points
        self._size_balls(*points.T[:6])
        unit = self._detent(SpringLaw(1.0, 0.0))
        self.band = unit.roughest.trip_torque / unit.smoothest.trip_torque
        weakest = (1 - brief.spring_tolerance_percent / 100) * unit.smoothest.trip_torque
        size_springs = self._size_discs if self.kind != "helical" else self._size_coils
        size_springs(1.001 * brief.min_trip_torque_nm / weakest, *points.T[6:])
        self.sound &= (self.lift <= 0.3 * self.ball) & (self.spring_diameter <= (brief.max_outer_diameter_mm or inf))
        highest = brief.min_trip_torque_nm * self.band * (100 + brief.spring_tolerance_percent)
        self.sound &= highest / (100 - brief.spring_tolerance_percent) <= (brief.max_trip_torque_nm or inf)

    def _size_balls(
        self, guide: Vector, ball: Vector, circle: Vector, fill: Vector, flank: Vector, edge: Vector
    ) -> None:
        brief, journal = self.brief, self.brief.sleeves[0]
        least = round(journal.diameter / MM)
        self.guide = nearest(_THREADS_MM[least <= _THREADS_MM], between(guide**2, least, 2.5 * least + 20))
        self.ball = nearest(_BALLS_MM, between(ball, 2.6, 0.5 * self.guide + 4))
        innermost = (
            np.maximum(self.guide + 2 * fit.WALL / MM + 1, fit.least_ball_circle(journal, 0, 0) / MM) + self.ball
        )
        self.circle = up_to(between(circle**2, innermost, 2.5 * innermost), 1)
        self.flank = np.round(15 + 50 * flank)
        self.edge = up_to(between(edge, 0.15, 1.5) * self.ball, 0.5)
        seat = np.maximum(
            (self.ball + 2 * self.edge) * np.sin(self.flank * DEG) + 0.3, balls.MIN_PITCH_RATIO * self.ball
        )
        self.least_gap = 2.06 * asin(seat / self.circle)
        most = np.clip(2 * np.pi / self.least_gap, 6, 16 if brief.re_engagement == "one_position" else COUNTS[-1])
        self.count = nearest(COUNTS, between(np.sqrt(fill), 6, most)).astype(int)
        self.sound = self.count * self.least_gap <= 2 * np.pi
        self.sound &= self.circle <= (brief.max_ball_circle_diameter_mm or inf)
        if brief.re_engagement == "one_position":
            self.sound &= self.count * (seat - 0.3) <= np.pi * self.circle * most_seats_share(self.count)
        else:
            self.least_gap = 2 * np.pi / self.count
        self.groove = np.round(CONFORMITY * self.ball, 2)
        self.depth = up_to(least_depth(self.ball / 2, self.flank * DEG, self.edge) + 0.01, 0.02)
        seat_mm = Seat.in_v_groove(self.ball / 2, self.flank * DEG, self.depth, self.edge)
        self.seat = Seat(self.ball / 2 * MM, seat_mm.angle, seat_mm.climb * MM, self.edge * MM, 1, self.groove * MM)
        self.lift = self.seat.lift / MM

    def _size_discs(self, force: Vector, width: Vector, height: Vector, setting: Vector, spare: Vector) -> None:
        """Discs made to order, without a falling branch, and within the proportions for which their equations hold."""
        ratio = _SLACK * self.brief.min_setting_ratio
        inner = _DISC_BORES_MM[np.searchsorted(_THREADS_MM, self.guide)]
        outer, cone = np.floor(inner * (1.75 + 0.75 * width**2)) + 1, 0.4 + 1.01 * np.sqrt(height)
        sizes: dict[str, Any] = {"outer_diameter_mm": outer, "inner_diameter_mm": inner}

        def stack() -> Any:
            return stack_of(DiscStack.model_construct(**sizes), ArrayFindings())

        # The force grows with the fourth power of the thickness.
        loosest = force / between(setting, max(ratio / 1.25, 1.1), 1.3 * ratio)
        sizes |= {"thickness_mm": np.ones_like(cone), "cone_height_mm": cone}
        most = _MOST_NESTED if self.kind == "nested" else 1
        needed = loosest / stack().force(LEAST_DISC_PRELOAD * cone * MM)
        nested = np.clip(np.ceil(np.nan_to_num(needed) / _THICKEST_DISC_MM**4), 1, most).astype(int)
        thickness = up_to((needed / nested) ** 0.25, 0.05)
        cone = np.round(np.floor(20 * cone * thickness) / 20, 2)
        sizes |= {"thickness_mm": thickness, "cone_height_mm": cone, "parallel_count": nested}
        one = stack()
        hardest = np.maximum(self.room * force, ratio * one.force(LEAST_DISC_PRELOAD * cone * MM))
        tightest, preload = one.deflection(hardest) / MM, one.deflection(force) / MM
        travel = MOST_DISC_DEFLECTION * cone - _SLACK * tightest
        series = np.ceil(_SLACK * self.lift / travel) + (spare > 0.5)
        self.sound &= (outer <= 50 * thickness) & (outer >= 16 * thickness) & (thickness <= _THICKEST_DISC_MM)
        self.sound &= (travel > 0) & (series <= _MOST_DISCS) & (preload > _SLACK * LEAST_DISC_PRELOAD * cone)
        series = np.where(self.sound, series, 1).astype(int)
        self.springs = sizes | {"series_count": series}
        self.preload, self.tightest = up_to(series * preload, 0.001), series * tightest
        self.spring_diameter, self.spring_length = outer, series * (nested * thickness + cone) - self.preload

    def _size_coils(self, force: Vector, number: Vector, index: Vector, softness: Vector, stress: Vector) -> None:
        """Springs of music wire in pockets, for torques too small for any disc that goes over the hub."""
        count, index = np.round(between(number, 3, 16)).astype(int), 4.2 + 7.5 * index
        preload = between(softness, np.maximum(self.lift, 1.5), 6 * self.lift + 6)
        hardest = force / count * (self.room + self.lift / preload)
        wire = np.clip(up_to(np.sqrt(8 * hardest * (index + 1.5) / (np.pi * between(stress, 200, 900))), 0.1), 0.3, 6)
        outer, modulus = np.round(wire * (index + 1), 1), WIRES["music_wire"].shear_modulus / MPA
        one_coil = count * modulus * wire**4 / (8 * (outer - wire) ** 3)
        turns = np.clip(up_to(one_coil * preload / force, 0.5), 2, 40)
        self.preload = up_to(force * turns / one_coil, 0.001)
        self.tightest = self.room * self.preload
        free = up_to((turns + 2) * wire + _SLACK * (1 + CLASH_ALLOWANCE) * (self.tightest + self.lift), 0.5)
        self.springs = {"wire_diameter_mm": wire, "outer_diameter_mm": outer, "active_coils": turns}
        self.springs |= {"free_length_mm": free, "count": count}
        self.sound &= free - (turns + 2) * wire <= 10 * self.tightest / (_SLACK * self.brief.min_setting_ratio)
        self.spring_diameter, self.spring_length = self.circle + outer, free - self.preload

    def _spring(self, preload: Array, index: int | None = None) -> Spring:
        """Of all candidates, or of one."""
        sizes = self.springs if index is None else {name: size[index].item() for name, size in self.springs.items()}
        if self.kind != "helical":
            return Spring.model_construct(disc=DiscStack.model_construct(**sizes), preload_deflection_mm=preload)
        coils = HelicalSprings.model_construct(**sizes, guided=True)
        return Spring.model_construct(helical=coils, preload_deflection_mm=preload)

    def _detent(self, spring: SpringLaw) -> VDetent:
        brief, seat = self.brief, self.seat
        sizes: dict[str, Any] = {"arm": self.circle * MM / 2, "ball_count": self.count}
        return VDetent(
            **sizes,
            ball_radius=seat.ball_radius,
            edge_radius=seat.edge_radius,
            groove_radius=seat.groove_radius,
            spring=spring,
            spring_for_each_ball=False,
            frictions=Frictions("cage"),
            friction=brief.friction,
            friction_range=(brief.friction_min, brief.friction_max),
            pitch_error=brief.pitch_error_mm * MM,
            seat=seat,
        )

    def _strongest(self, preload: Vector, findings: Findings) -> VDetent:
        pressed: dict[str, Any] = {"spring": self._spring(preload)}
        spring = pressing_of(SprungBalls.model_construct(**pressed), findings, self.seat.lift)
        spring.check(_SLACK * self.seat.lift)
        return self._detent(spring.law.times(1 + self.brief.spring_tolerance_percent / 100))

    def _screen(self) -> None:
        brief, findings = self.brief, ArrayFindings()
        self.as_set, self.tightened = (self._strongest(preload, findings) for preload in (self.preload, self.tightest))
        limit = balls.pressure_limit(findings, brief.contact_pressure_limit_mpa, brief.hardness_hrc) / _SLACK
        self.pressure = self.as_set.worst_pressure
        impact = np.cbrt(brief.force_reserve) * self.pressure
        check_detent(self.tightened, findings, self.seat.angle, limit, impact)
        rough = self.as_set.roughest
        self.sound &= rough.peak_torque <= np.minimum(
            brief.max_peak_to_trip_ratio * rough.trip_torque, (brief.max_peak_torque_nm or inf) / _SLACK
        )
        self.sound &= 1.0005 * rough.trip_torque <= (brief.max_trip_torque_nm or inf)
        self._drop_what_is_noted(findings)

        # The layout makes this check too. Here it spares most layouts that would fail, so the cage is a little thick.
        loads, chord = self._loads(self.tightened), 2 * np.sin(self.least_gap / 2)
        force = loads.load_sharing * loads.torque / (self.circle * MM / 2) / self.count
        web, thickness = self.circle / 2 * chord - 1.005 * self.ball, 0.76 * self.ball - self.lift
        stress = strength.web_stress(force, web * MM, self.ball * MM, thickness * MM, chord)
        self.sound &= stress <= strength.STRESS_LIMIT

    def _drop_what_is_noted(self, findings: ArrayFindings) -> None:
        """Those that fail a check, are refused, or draw a warning about their sizes."""
        for check in findings.limits:
            self.sound &= check.passed
        for note in (*findings.refusals, *findings.warnings):
            self.sound &= (note.code in ("limit_above_hardness", "stack_friction")) | ~np.asarray(note.where)

    def _loads(self, detent: VDetent) -> Loads:
        return Loads(
            _SLACK * detent.roughest.peak_torque,
            _SLACK * detent.greatest_spring_force,
            np.maximum(detent.smoothest.load_sharing_factor, detent.roughest.load_sharing_factor),
            self.brief.friction_max,
            0.0,
            self.brief.hub_shock_torque_nm or 0.0,
            self.brief.flange_shock_torque_nm or 0.0,
        )

    @cached_property
    def _all_loads(self) -> list[Loads]:
        with np.errstate(all="ignore"):
            return [self._loads(detent) for detent in (self.as_set, self.tightened)]

    @property
    def rough_size(self) -> Vector:
        """A guess at D²·L, which only decides which candidates are laid out first."""
        diameter = np.maximum(
            np.maximum(self.spring_diameter, self.circle + self.ball + 0.45 * self.guide), 2.1 * self.guide
        )
        return np.asarray(diameter**2 * (self.spring_length + 1.6 * self.ball + 0.6 * self.guide))

    def laid_out(self, index: int) -> tuple[Layout, float] | None:
        """One candidate's layout, and the greatest utilization of its checks. None if its parts do not fit."""
        brief, count, gap = self.brief, int(self.count[index]), float(self.least_gap[index])
        as_set, tightened = (
            Loads(*(float(value[index]) if np.ndim(value) else value for value in vars(loads).values()))
            for loads in self._all_loads
        )
        # The balls of a clutch with one position get their angles later. Until then, every other gap is the least.
        angles = tuple(2 * np.pi / count * (ball - ball % 2) + gap * (ball % 2) for ball in range(count))
        circle, ball, edge, groove = (
            float(size[index]) * MM for size in (self.circle, self.ball, self.edge, self.groove)
        )
        reach = float(self._reaches[index])
        sizes = Brief(
            ball_diameter=ball,
            ball_angles=angles,
            seats=Seats.grooved(circle / 2, angles, ball / 2, float(self.flank[index]) * DEG, reach, edge, groove),
            lift=float(self.lift[index]) * MM,
            springs=springs_of(self._spring(0.0, index)),
            preload=float(self.preload[index]) * MM,
            key=brief.key,
            shaft_yield=brief.shaft_yield_mpa * MPA,
            loads=as_set,
            hub=brief.hub,
        )
        if not sizes.sleeves():
            return None
        layout, findings = LAYOUTS[brief.layout](sizes), Findings()
        check_parts(findings, layout, tightened)
        check_mounting(findings, layout, brief.speed_rpm, brief.max_length_mm)
        width = round(layout.outer_diameter / MM, 6) / (brief.max_outer_diameter_mm or inf)
        return layout, max(width, *(float(limit.value / limit.limit) for limit in findings.limits))

    @cached_property
    def _reaches(self) -> Vector:
        return np.asarray(self.seat.half_width)

    def request(self, index: int) -> Any:
        """One candidate as a request to its assembly."""
        brief, spring = self.brief, self._spring(self.preload[index].item(), index)
        shared = ("friction_min", "friction_max", "re_engagement", "pitch_error_mm", "hardness_hrc")
        clutch = {name: getattr(brief, name) for name in (*shared, "friction", "contact_pressure_limit_mpa")} | {
            "construction": "cage",
            "ball_circle_diameter_mm": self.circle[index].item(),
            "ball_diameter_mm": self.ball[index].item(),
            "ball_count": self.count[index].item(),
            "track": {"v_groove": {"flank_angle_deg": self.flank[index].item(), "depth_mm": self.depth[index].item()}},
            "edge_radius_mm": self.edge[index].item(),
            "groove_radius_mm": self.groove[index].item(),
            "spring": spring.model_dump(exclude_unset=True),
        }
        mounting = {name: getattr(brief, name) for name in ClutchAssemblyRequest.model_fields if hasattr(brief, name)}
        return ClutchAssemblyRequest.model_validate(mounting | {"clutch": clutch})

    def confirmed_size(self, index: int) -> float | None:
        """D²·L, if the assembly meets the brief and passes its checks at both ends of its setting range."""
        brief, tightest = self.brief, float(self.tightest[index]) * MM
        try:
            assembly = assemble(self.request(index), findings := Findings())
        except Refusal:
            return None
        sound = (
            all(limit.passed for limit in findings.limits)
            and brief.min_trip_torque_nm <= assembly.weakest.trip_torque
            and assembly.strongest.trip_torque <= (brief.max_trip_torque_nm or inf)
            and assembly.strongest.peak_torque <= (brief.max_peak_torque_nm or inf)
            and assembly.outer_diameter_mm <= (brief.max_outer_diameter_mm or inf)
            and assembly.length_mm <= (brief.max_length_mm or inf)
            and not any(failed_check(assembly, end) for end in (assembly.layout.brief.springs.least_preload, tightest))
        )
        return assembly.outer_diameter_mm**2 * assembly.length_mm if sound else None
