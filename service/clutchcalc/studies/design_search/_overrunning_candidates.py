"""The optimiser's candidates for a safety-overrunning clutch. Its `flank` is the grooves' angle from the axis."""

from math import inf

import numpy as np

from clutchcalc.calculations.core.findings import ArrayFindings, Findings
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import DEG, MM, MPA, RPM
from clutchcalc.calculations.overrunning_assembly import OverrunningAssemblyRequest, assemble
from clutchcalc.calculations.parts import balls
from clutchcalc.calculations.parts.coils import coil_of
from clutchcalc.calculations.parts.springs import check_spring
from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.assembly import fit, overrunning
from clutchcalc.physics.assembly.layout import Layout
from clutchcalc.physics.assembly.strength import Loads
from clutchcalc.physics.clutches import safety_overrunning as paper
from clutchcalc.physics.elements.standard_sizes import METRIC_BALLS_MM
from clutchcalc.studies.design_search._candidates import CONFORMITY, COUNTS, Candidates, between, nearest, up_to


class OverrunningCandidates(Candidates):
    def _size(self, points: Vector) -> None:
        brief, self.points = self.brief, points
        (_, ball, circle, fill, angle, _), journal = points.T[:6], brief.sleeves[0]
        self.guide = np.full(len(points), journal.diameter / MM)
        self.lift = self.ball = nearest(np.array(METRIC_BALLS_MM[2:]), between(ball, 3.6, 0.5 * self.guide + 4))
        innermost = fit.least_ball_circle(journal, 0, 0) / MM + self.ball
        self.circle, self.flank = up_to(between(circle**2, innermost, 3 * innermost), 1), np.round(12 + 38 * angle)
        most = np.pi * (self.circle / self.ball - 0.3) * np.cos(self.flank * DEG) / (2 * CONFORMITY + 0.1)
        self.count = nearest(COUNTS, between(np.sqrt(fill), 6, np.clip(most, 6, COUNTS[-1]))).astype(int)
        self.edge, self.groove = self.ball, np.round(CONFORMITY * self.ball, 2)
        self.sound = (self.count <= most) & (self.circle <= (brief.max_ball_circle_diameter_mm or inf))
        self.sound &= self.flank * DEG >= np.arctan(brief.friction_max / np.cos(overrunning.LEAN)) + 5 * DEG

        # The torque is a straight line in the springs' force.
        idle, unit = (overrunning.slip_torque(self._clutch(), force, brief.friction_min) for force in (0.0, 1.0))
        weakest = (1.001 * brief.min_trip_torque_nm - idle) / (unit - idle)
        self.sound &= weakest > 0
        self._size_coils(weakest / (1 - brief.spring_tolerance_percent / 100), *points.T[6:])

    def _clutch(self) -> paper.Clutch:
        speed = (self.brief.speed_rpm or 0.0) * RPM
        return paper.Clutch(self.circle * MM, self.ball * MM, self.count, self.flank * DEG, speed)

    def _screen(self) -> None:
        brief, clutch, findings, spring = self.brief, self._clutch(), ArrayFindings(), self._spring(self.tightest)
        assert spring.helical is not None
        check_spring(spring, findings, clutch.ball_diameter)
        rate = (
            (1 + brief.spring_tolerance_percent / 100) * self.springs["count"] * coil_of(spring.helical, findings).rate
        )
        seated, at_end, out = (
            rate * (self.preload * MM + way) for way in (0, clutch.ball_travel, clutch.ball_diameter)
        )
        trip, peak = (overrunning.slip_torque(clutch, force, brief.friction_max) for force in (seated, at_end))
        sharing = overrunning.load_sharing(clutch, self.groove * MM, at_end, brief.pitch_error_mm * MM)
        reserve = max(brief.force_reserve, self.room)
        self.pressure, _ = overrunning.contacts(clutch, self.groove * MM, Loads(peak, out, reserve * sharing, 0, 0))
        self.band = trip / brief.min_trip_torque_nm
        self.sound &= self.pressure <= self._pressure_limit * MPA
        self.sound &= trip <= (brief.max_trip_torque_nm or inf)
        self.sound &= peak <= np.minimum(brief.max_peak_to_trip_ratio * trip, brief.max_peak_torque_nm or inf)
        self._drop_what_is_noted(findings)

    @property
    def _pressure_limit(self) -> float:
        return float(balls.pressure_limit(Findings(), self.brief.contact_pressure_limit_mpa, self.brief.hardness_hrc))

    def laid_out(self, index: int) -> tuple[Layout, float] | None:
        try:
            layout = assemble(self.request(index), findings := Findings()).layout
        except Refusal:
            return None
        width = layout.outer_diameter / MM / (self.brief.max_outer_diameter_mm or inf)
        length = layout.length / MM / (self.brief.max_length_mm or inf)
        return layout, max(width, length, *(float(limit.utilization) for limit in findings.limits))

    def request(self, index: int) -> OverrunningAssemblyRequest:
        brief, spring = self.brief, self._spring(self.preload[index].item(), index)
        clutch = {name: getattr(brief, name) for name in ("friction", "friction_min", "friction_max")} | {
            "ball_circle_diameter_mm": self.circle[index].item(),
            "ball_diameter_mm": self.ball[index].item(),
            "ball_count": self.count[index].item(),
            "groove_angle_deg": self.flank[index].item(),
            "groove_radius_mm": self.groove[index].item(),
            "speed_rpm": brief.speed_rpm or 0.0,
            "contact_pressure_limit_mpa": self._pressure_limit,
            "spring": spring.model_dump(exclude_unset=True),
        }
        fields = OverrunningAssemblyRequest.model_fields
        mounting = {name: getattr(brief, name) for name in fields if hasattr(brief, name)}
        return OverrunningAssemblyRequest.model_validate(mounting | {"safety_overrunning": clutch})

    def confirmed_size(self, index: int) -> float | None:
        """Laying it out was the assembly's own work."""
        laid_out = self.laid_out(index)
        return laid_out and laid_out[0].outer_diameter ** 2 * laid_out[0].length / MM**3
