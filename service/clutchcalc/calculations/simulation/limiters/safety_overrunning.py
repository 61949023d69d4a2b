"""Malashchenko's safety-overrunning clutch, by the friction of its `equilibrium` rating."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import pi
from typing import Annotated, Any

from clutchcalc.calculations import safety_overrunning
from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import DEG, MM, MPA, RPM
from clutchcalc.calculations.core.working import Relation, Working
from clutchcalc.calculations.parts import balls, concepts
from clutchcalc.calculations.parts.friction import friction_range
from clutchcalc.calculations.parts.grooves import GrooveRadius, groove_pressure
from clutchcalc.calculations.parts.springs import SprungBalls, pressing_of
from clutchcalc.calculations.simulation.limiters._frictions import in_service
from clutchcalc.calculations.simulation.limiters.ball_detent import MASSES
from clutchcalc.calculations.simulation.limiters.protocol import Levels, Limiter, Site
from clutchcalc.calculations.simulation.readings import Condition, Reading
from clutchcalc.physics.clutches import safety_overrunning as grooved
from clutchcalc.physics.dynamics import scenario
from clutchcalc.physics.dynamics.outcome import Outcome


class OverrunningClutch(SprungBalls):
    """A safety-overrunning clutch, as `safety-overrunning` rates it, with its masses."""

    groove_angle_deg: concepts.GrooveAngle
    friction: concepts.Friction
    friction_min: concepts.FrictionMin | None = None
    friction_max: concepts.FrictionMax | None = None
    groove_radius_mm: GrooveRadius | None = None
    contact_pressure_limit_mpa: concepts.PressureLimit = balls.PRESSURE_LIMIT_MPA
    moving_mass_kg: Annotated[
        float, Number("Mass that moves axially: the balls and their ring.", 0.001, 100_000, example=0.2)
    ]
    drive_half_inertia_kg_m2: Annotated[
        float, Number("Moment of inertia of the driving half.", 1e-9, 1e6, example=0.001)
    ]
    driven_half_inertia_kg_m2: Annotated[
        float, Number("Moment of inertia of the driven half.", 1e-9, 1e6, example=0.001)
    ]


@dataclass(frozen=True)
class _Overrunning(Limiter):
    request: OverrunningClutch
    model: scenario.OverrunningClutch
    speed: float
    frictions: Levels
    rating: Findings

    field = "safety_overrunning"
    scatter = "friction"
    working = Working(
        steps=[
            Relation(
                "Torque that moves the balls",
                r"T = \frac{D}{4} \left((F + f z m_b \omega^2 D/2) \cot(\alpha - \arctan f) + f F\right)",
                "Equilibrium of the ball, in the clutch of Malashchenko 2021",
                where="D: ball circle; F: spring force; f: friction; z, mb: count and mass of the balls; ω: speed; "
                "α: groove angle",
            )
        ]
    )

    @property
    def levels(self) -> Levels:
        return self.frictions

    @property
    def half_inertias(self) -> tuple[float, float]:
        return self.model.drive_half_inertia, self.model.driven_half_inertia

    @property
    def after_trip(self) -> str:
        return "Stop the motor, clear the jam, and turn the load forwards until the balls drop back into their grooves."

    @property
    def seat_angle(self) -> float:
        return 2 * pi / self.model.ball_count

    def torques(self, level: float) -> tuple[float, float]:
        model, spring = self.model, self.model.spring
        clutch = grooved.Clutch(2 * model.arm, 2 * model.ball_radius, model.ball_count, model.groove_angle, self.speed)
        forces = spring.seated_force, spring.force(spring.strongest_lift(clutch.ball_travel))
        trip, peak = (float(grooved.equilibrium_torque(clutch, force, level)) for force in forces)
        return trip, peak

    def at(self, condition: Condition) -> scenario.OverrunningClutch:
        return replace(self.model, friction=condition.level)

    def fields(self, condition: Condition | None = None) -> dict[str, Any]:
        held = {} if condition is None else {"friction": condition.level, "friction_min": None, "friction_max": None}
        return {self.field: self.request.model_copy(update=held)}

    def read(self, outcome: Outcome) -> dict[str, float]:
        force, request = outcome.first.normal_force, self.request
        pressure = groove_pressure(Findings(), force, request.ball_diameter_mm, request.groove_radius_mm)
        return {"pressure": float(pressure), "ball_force": force}

    def figures(self, readings: Sequence[Reading]) -> dict[str, Any]:
        return {"contact_pressure_mpa": max((run.pressure for run in readings), default=0.0) / MPA}

    def check(self, readings: Sequence[Reading], findings: Findings) -> None:
        pressure = self.figures(readings)["contact_pressure_mpa"]
        findings.limits += [
            replace(limit, value=max(limit.value, pressure)) if limit.name == "contact_pressure_mpa" else limit
            for limit in self.rating.limits
        ]
        findings.warnings += [note for note in self.rating.warnings if note.code != "methods_disagree"]

    def setting_for(self, trip_torque: float) -> dict[str, float]:
        if (force := self.request.spring_force_n) is None:
            return {}
        return {f"{self.field}.spring_force_n": force * trip_torque / self.min_trip_torque}


def fitted(clutch: OverrunningClutch, site: Site, findings: Findings) -> Limiter:
    """Raises `Refusal`."""
    clutch, rating = in_service(clutch, site, findings), Findings()
    rated = safety_overrunning.SafetyOverrunningRequest(
        **clutch.model_dump(exclude=set(MASSES)), speed_rpm=site.speed / RPM, method="equilibrium"
    )
    try:
        travel = safety_overrunning.evaluate(rated, rating)["ball_travel_mm"] * MM
    except Refusal as refusal:
        raise refusal.within(_Overrunning.field) from None
    model = scenario.OverrunningClutch(
        arm=clutch.ball_circle_diameter_mm * MM / 2,
        ball_radius=clutch.ball_diameter_mm * MM / 2,
        ball_count=clutch.ball_count,
        groove_angle=clutch.groove_angle_deg * DEG,
        spring=pressing_of(clutch, Findings(), travel).law,
        friction=clutch.friction,
        moving_mass=clutch.moving_mass_kg,
        drive_half_inertia=clutch.drive_half_inertia_kg_m2,
        driven_half_inertia=clutch.driven_half_inertia_kg_m2,
    )
    span = friction_range(Findings(), clutch.friction, clutch.friction_min, clutch.friction_max)
    levels = Levels(min(span.low, clutch.friction), clutch.friction, float(span.worst))
    return _Overrunning(clutch, model, site.speed, levels, rating)
