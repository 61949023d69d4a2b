"""A face detent whose every size is known: the request's `clutch`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import cos
from typing import Any

import numpy as np
from scipy.optimize import brentq

from clutchcalc.calculations.clutch_assembly.build import Assembly, assemble
from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyRequest
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import MM, MPA, RPM
from clutchcalc.calculations.core.wording import counted, fill
from clutchcalc.calculations.core.working import Relation, Working
from clutchcalc.calculations.parts.clutch import Clutch, clutch_of
from clutchcalc.calculations.parts.clutch_checks import check_clutch
from clutchcalc.calculations.parts.outlines import outline_of
from clutchcalc.calculations.simulation._rounding import rounded_up
from clutchcalc.calculations.simulation.limiters._frictions import in_service
from clutchcalc.calculations.simulation.limiters.protocol import Levels, Limiter, Site, Size
from clutchcalc.calculations.simulation.readings import Condition, Reading
from clutchcalc.physics.clutches.detent_clutch import DetentClutch
from clutchcalc.physics.dynamics.detent import contact_stiffness
from clutchcalc.physics.dynamics.outcome import Outcome
from clutchcalc.physics.elements._dents import YIELD_SHARE, dent_depth

MASSES = ("moving_mass_kg", "drive_half_inertia_kg_m2", "driven_half_inertia_kg_m2")
SHOCKS = ("hub_shock_torque_nm", "flange_shock_torque_nm")
MAX_STATIC_PENETRATION = 0.02
"""Of the ball's radius. Hertz's theory, and the geometry of the seat, assume far less."""
PITCH_ERROR_MM = 0.01
PITCH_ERROR_REASON = "as for well-machined seats; it sets how unevenly the balls share the load"
AFTER_TRIP = {
    "every_seat": "Stop the motor and clear the jam. It engages again by itself, at the next seat.",
    "one_position": "Stop the motor and clear the jam. It engages again by itself, within one turn and in phase.",
    "manual": "Stop the motor, clear the jam and reset the clutch by hand.",
}
QUIETER = {"every_seat": ["one_position", "manual"], "one_position": ["manual"], "manual": []}
"""For each re-engagement, those that strike the machine less after a trip."""
_HAIR = 1e-9
_LEAST_BAND = 0.1
"""The share by which the trip torque may drift, however narrow its friction range is."""


@dataclass(frozen=True)
class Build:
    """A clutch as `clutch-assembly` builds it, with the checks and warnings of its parts."""

    request: ClutchAssemblyRequest
    assembly: Assembly
    findings: Findings

    @property
    def shocks(self) -> tuple[float, float] | None:
        """The torques that its key and its bolts are sized for, if those are more than a slow overload's."""
        hub, flange = self.request.hub_shock_torque_nm, self.request.flange_shock_torque_nm
        return None if hub is None or flange is None else (hub, flange)


@dataclass(frozen=True)
class BallDetent(Limiter):
    """`build` is its assembly, if it has one. With `is_made`, the key and the bolts are no longer free to choose."""

    clutch: Clutch
    model: DetentClutch
    overloads: int = 1
    build: Build | None = None
    is_made: bool = False

    field = "clutch"
    scatter = "friction"
    working = Working(
        steps=[
            Relation(
                "Force of each contact in the clutch",
                r"N = K \delta^{1.5} (1 + 1.5\,a\,\dot\delta) \geq 0",
                "Hertz contact with impact damping",
                where="δ: penetration; a: impact damping; K: Hertz's stiffness of a ball in its seat",
            ),
            Relation(
                "Dent from an impact",
                r"s + \frac{3}{4} s^2 = \frac{2}{5} \left(\frac{p^5}{p_y^5} - 1\right), \quad "
                r"\delta_p = \delta_y \left(1 + s - \frac{1 + 1.5 s}{\sqrt{1 + s}}\right)",
                "Elastic, perfectly plastic contact (Thornton and Ning 1998), for the first blow",
                where="p: Hertz pressure of the impact; py, δy: pressure and penetration at first yield; δp: the dent",
            ),
        ]
    )

    @property
    def levels(self) -> Levels:
        """Frictions, at whose ends the springs are at the ends of their tolerance too."""
        (low, high), nominal = self.model.friction_range, self.model.friction
        if self._spring_tolerance:  # Its ends need levels of their own, even if the friction has no range.
            return Levels(min(low, nominal - _HAIR), nominal, max(high, nominal + _HAIR))
        return Levels(low, nominal, high)

    @property
    def _spring_tolerance(self) -> float:
        return self.build.assembly.spring_tolerance if self.build else 0.0

    def _spring_factor(self, level: float) -> float:
        return 1 + self._spring_tolerance * float(np.interp(level, self.levels, (-1, 0, 1)))

    def friction_at(self, level: float) -> float:
        return max(level, 0.0)

    @property
    def half_inertias(self) -> tuple[float, float]:
        return half_inertias(self.model)

    @property
    def after_trip(self) -> str:
        return AFTER_TRIP[self.model.re_engagement]

    @property
    def seat_angle(self) -> float:
        return seat_angle(self.model)

    @property
    def size(self) -> Size:
        if self.build is None:
            return Size()
        return Size(self.build.assembly.outer_diameter_mm, self.build.assembly.length_mm, self.build.assembly.mass_kg)

    @property
    def least_diameter_mm(self) -> float:
        return self.clutch.ball_circle_diameter_mm + self.clutch.ball_diameter_mm

    def other_re_engagements(self) -> list[dict[str, Any]]:
        return [{"clutch.re_engagement": kind} for kind in QUIETER[self.model.re_engagement]]

    def torques(self, level: float) -> tuple[float, float]:
        if level not in self._torques:
            model = self.at(Condition(level=level))
            self._torques[level] = model.trip_torque, model.peak_torque
        return self._torques[level]

    @cached_property
    def _torques(self) -> dict[float, tuple[float, float]]:
        return {}

    def at(self, condition: Condition) -> DetentClutch:
        model = self.model.at_friction(self.friction_at(condition.level))
        return model.with_spring_times(self._spring_factor(condition.level)) if self._spring_tolerance else model

    def fields(self, condition: Condition | None = None) -> dict[str, Any]:
        if condition is None:
            shocks = self.build.shocks if self.build and self.is_made else None
            return {"clutch": self.clutch, **dict(zip(SHOCKS, shocks or (), strict=False))}
        held = {"friction": self.friction_at(condition.level), "friction_min": None, "friction_max": None}
        springs = {"spring_force_factor": self._spring_factor(condition.level)} if self._spring_tolerance else {}
        return {"clutch": self.clutch.model_copy(update=held), **springs}

    def read(self, outcome: Outcome) -> dict[str, float]:
        pressure, impact_pressure = contact_pressures(outcome, self.model)
        force = max(outcome.first.normal_force, outcome.later.normal_force if outcome.later else 0.0)
        return {
            "pressure": pressure,
            "impact_pressure": impact_pressure,
            "ball_force": self.model.load_sharing_factor * force,
        }

    def check(self, readings: Sequence[Reading], findings: Findings) -> None:
        pressure, lift = (max((getattr(run, name) for run in readings), default=0.0) for name in ("pressure", "lift"))
        strongest = self.model.with_spring_times(1 + self._spring_tolerance) if self._spring_tolerance else self.model
        check_clutch(self.clutch, strongest, findings, pressure=pressure, lift=lift)
        self._check_dents(readings, findings)
        if self.build is None:
            return
        rated, warned = {limit.name for limit in findings.limits}, {note.code for note in findings.warnings}
        findings.limits += [limit for limit in self.build.findings.limits if limit.name not in rated]
        findings.warnings += [note for note in self.build.findings.warnings if note.code not in warned]
        for side, (part, sized) in enumerate(zip(("hub", "flange"), self.build.shocks or (0.0, 0.0), strict=True)):
            if (felt := max((run.shocks[side] for run in readings), default=0.0)) > max(sized, self.peak_torque):
                description = f"Greatest torque on the {part}, against the one that its joint is sized for."
                findings.at_most(f"{part}_shock_torque_nm", felt, max(sized, self.peak_torque), description)

    def _check_dents(self, readings: Sequence[Reading], findings: Findings) -> None:
        """A dent lowers the flank's top, which flattens it, and lets the ball sink, which relaxes the spring."""
        model = self.model
        worst = max(readings, key=lambda run: run.impact_pressure, default=None)
        if worst is None or worst.impact_pressure <= model.pressure_limit:
            return
        stiffness, yields_at = contact_stiffness(model), YIELD_SHARE * model.pressure_limit
        blows = (((run.ball_force / stiffness) ** (2 / 3), run.impact_pressure / yields_at) for run in readings)
        dent = max(dent_depth(*blow, self.overloads) for blow in blows)
        flank = max(1 - dent / model.max_lift, 0.0)
        sunk = model.spring.force(-min(dent / cos(model.steepest_angle), model.max_lift)) / model.spring.seated_force
        findings.at_most(
            "trip_torque_drift_percent",
            100 * (1 - flank * min(max(sunk, 0.0), 1.0)),
            100 * max(1 - self.min_trip_torque / self.trip_torque, _LEAST_BAND),
            fill(
                "Trip torque lost to a dent of {dent:.2g} mm after {overloads}, against its fall to the lowest "
                "friction, or 10 % if that is more.",
                dent=dent / MM,
                overloads=counted(self.overloads, "such overload"),
            ),
        )
        warn_of_impacts(worst.impact_pressure, model, findings)

    def figures(self, readings: Sequence[Reading]) -> dict[str, Any]:
        found = {"contact_pressure_mpa": max((run.pressure for run in readings), default=0.0) / MPA}
        if self.build is None:
            return found | {"track": outline_of(self.model)}
        # The wear is that of the most turns that it slips, if the machine comes to rest after every trip.
        turns = [run.slip_turns for run in readings if run.tripped]
        slip = {"slip_turns": rounded_up(max([0.01, *filter(None, turns)]), 2)} if turns and None not in turns else {}
        return found | {"assembly": self.build.request.model_copy(update=slip | {"clutch": self.clutch})}

    def sized_for(self, readings: Sequence[Reading]) -> "BallDetent":
        if self.build is None or self.is_made:
            return self
        return replace(self, build=build_of(with_shocks(self.build.request, self.shocks_in(readings))))

    def shocks_in(self, readings: Sequence[Reading]) -> tuple[float, float]:
        """The greatest torques on its key and on its bolts, in any of these runs or in a slow overload."""
        hub, flange = (max([self.peak_torque, *(run.shocks[side] for run in readings)]) for side in (0, 1))
        return hub, flange

    def setting_for(self, trip_torque: float) -> dict[str, float]:
        spring, law = self.clutch.spring, self.model.spring
        force = law.seated_force * trip_torque / self.min_trip_torque
        if spring is None:
            return {"clutch.spring_force_n": force}
        loosest, tightest = -0.99 * spring.preload_deflection_mm * MM, min(law.crest, law.travel - self.model.max_lift)
        if not (loosest < tightest and law.force(loosest) < force < law.force(tightest)):
            return {}
        lift = brentq(lambda lift: law.force(lift) - force, loosest, tightest)
        return {"clutch.spring.preload_deflection_mm": spring.preload_deflection_mm + lift / MM}


def fitted(clutch: Clutch, site: Site, findings: Findings) -> BallDetent:
    """On a bore it is assembled if it can be, which gives any masses that it lacks. Raises `Refusal`."""
    if site.bore_mm is None:
        model = detent_with_masses(clutch, findings)
        return BallDetent(clutch, model if site.spring_factor is None else model.with_spring_times(site.spring_factor))
    clutch = _engaging_as_asked(in_service(clutch, site, findings), site, findings)
    error = findings.default("clutch.pitch_error_mm", clutch.pitch_error_mm, PITCH_ERROR_MM, PITCH_ERROR_REASON)
    clutch = clutch.model_copy(update={"pitch_error_mm": error})
    try:
        request = ClutchAssemblyRequest(clutch=clutch, bore_diameter_mm=site.bore_mm, speed_rpm=site.speed / RPM)
        made = dict(zip(SHOCKS, site.shocks or (), strict=False))
        detent = built(request.model_copy(update=made), site, is_made=bool(made))
    except Refusal as refusal:
        if any(getattr(clutch, name) is None for name in MASSES) and refusal.code != "unsupported_clutch":
            raise
        findings.warn(
            True,
            "assembly_not_checked",
            "This clutch is not one that clutch-assembly builds, so its hub, key and bearings are not checked. {why}",
            why=refusal.detail,
        )
        detent = BallDetent(clutch, detent_with_masses(clutch, Findings()), site.overloads)
    return detent


def built(request: ClutchAssemblyRequest, site: Site, *, is_made: bool = False) -> BallDetent:
    """The clutch of an assembly. It keeps any masses that it was given, and gets the others from its parts."""
    build, clutch = build_of(request), request.clutch
    weighed = {
        name: float(f"{getattr(build.assembly.clutch, name):.4g}") for name in MASSES if getattr(clutch, name) is None
    }
    clutch = clutch.model_copy(update=weighed)
    return BallDetent(clutch, detent_with_masses(clutch, Findings()), site.overloads, build, is_made)


def build_of(request: ClutchAssemblyRequest) -> Build:
    findings = Findings()
    return Build(request, assemble(request, findings), findings)


def with_shocks(request: ClutchAssemblyRequest, shocks: Sequence[float]) -> ClutchAssemblyRequest:
    hub, flange = (min(max(rounded_up(shock), 0.01), 1e6) for shock in shocks)
    return request.model_copy(update={"hub_shock_torque_nm": hub, "flange_shock_torque_nm": flange})


def _engaging_as_asked(clutch: Clutch, site: Site, findings: Findings) -> Clutch:
    """A study's `re_engagement` takes the place of the clutch's default one, and the result says so."""
    asked, own = site.re_engagement, clutch.re_engagement
    if asked in (None, "any", own):
        return clutch
    hint = "The clutch to verify has re_engagement {own}. Leave this out, or give the same."
    findings.refuse(own != "every_seat", "inconsistent_inputs", "re_engagement", hint, own=own)
    findings.warn(
        True,
        "re_engagement_changed",
        "The clutch is verified with the request's re_engagement, {asked}, in place of its own every_seat. Leave the "
        "request's out to verify it as it stands.",
        asked=asked,
    )
    return clutch.model_copy(update={"re_engagement": asked})


def detent_with_masses(clutch: Clutch, findings: Findings) -> DetentClutch:
    for name in MASSES:
        findings.refuse(
            getattr(clutch, name) is None,
            "invalid_request",
            f"clutch.{name}",
            "A machine needs the clutch's moving mass and the inertia of each half. Add this, or send the clutch "
            "through clutch-assembly, which fills in all three.",
        )
    model = clutch_of(clutch, findings)
    admit_elastic(clutch, model, findings)
    return model


def admit_elastic(clutch: Clutch, detent: DetentClutch, findings: Findings) -> None:
    """Refuse a `clutch` whose contacts cannot be simulated. `detent` is the same clutch in SI."""
    path = detent.path
    deepest = min(MAX_STATIC_PENETRATION * detent.law.scale * detent.ball_radius, 0.25 * path.lift[path.leaving].max())
    most = detent.ball_count * contact_stiffness(detent) * deepest**1.5
    findings.refuse(
        detent.spring.seated_force > most,
        "contact_overload",
        "clutch.spring" if clutch.spring else "clutch.spring_force_n",
        "The spring alone presses the balls too far into the track for its shape to mean anything. Use a force below "
        "{most:.3g} N, more or larger balls, or a deeper seat.",
        most=most,
    )


def contact_pressures(run: Outcome, model: DetentClutch) -> tuple[float, float]:
    """The greatest up to the release, and the greatest after it, Pa."""
    later = run.later.pressure(model, slice(None)) if run.later and run.later.normal_force else 0.0
    return run.first.pressure(model, model.path.leaving), later


def warn_of_impacts(pressure: float, model: DetentClutch, findings: Findings) -> None:
    """`pressure` is the greatest after the release, in Pa."""
    findings.warn(
        pressure > model.pressure_limit,
        "impact_pressure",
        "While the clutch slips, impacts press the balls with about {impact:.2g} MPa, against {limit:.4g} MPa for a "
        "static load. The check of the trip torque's drift counts the dents. Stop the drive soon after a trip, and "
        "inspect the seats.",
        impact=pressure / MPA,
        limit=model.pressure_limit / MPA,
    )


def half_inertias(model: DetentClutch) -> tuple[float, float]:
    assert model.drive_half_inertia is not None and model.driven_half_inertia is not None
    return model.drive_half_inertia, model.driven_half_inertia


def seat_angle(model: DetentClutch) -> float:
    return 0.0 if model.re_engagement == "manual" else model.path.track.period / model.arm
