"""`overrunning-assembly`: a whole safety-overrunning clutch on a shaft."""

from dataclasses import dataclass
from math import cos
from typing import Any, Literal

import numpy as np
from pydantic import Field

from clutchcalc.calculations import clutch_assembly
from clutchcalc.calculations.clutch_assembly._mounting import assume_shocks, on_shaft, pull_of, spring_tolerance
from clutchcalc.calculations.clutch_assembly.build import MOST_SEATS, springs_of
from clutchcalc.calculations.clutch_assembly.checks import check_disc_preload, check_mounting, check_parts
from clutchcalc.calculations.clutch_assembly.fit import refuse_misfit
from clutchcalc.calculations.clutch_assembly.models import MountedRequest, WholeClutchResult
from clutchcalc.calculations.clutch_assembly.parts_list import mounting, parts_list, spring_data_sheet
from clutchcalc.calculations.clutch_assembly.setting import SPRING_TRAVEL, charted_preloads
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Provenance, Request
from clutchcalc.calculations.core.operation import Figures, Operation
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import DEG, MM, RPM
from clutchcalc.calculations.core.working import Relation, Working
from clutchcalc.calculations.parts import balls, concepts, sources
from clutchcalc.calculations.parts.friction import friction_range
from clutchcalc.calculations.parts.grooves import hollow_curvature
from clutchcalc.calculations.parts.springs import check_spring, pressing_of
from clutchcalc.calculations.safety_overrunning import SafetyOverrunningRequest
from clutchcalc.physics.assembly import overrunning
from clutchcalc.physics.assembly.layout import Brief, Layout
from clutchcalc.physics.assembly.parts import Masses, Part, around, masses_of
from clutchcalc.physics.assembly.springs import Discs, Springs
from clutchcalc.physics.assembly.strength import Loads
from clutchcalc.physics.clutches import safety_overrunning as paper

_AT = "safety_overrunning."


class _OfClutch(Request):
    safety_overrunning: SafetyOverrunningRequest = Field(
        description="The balls, their grooves and a real `spring`. The torques are those of the ball's equilibrium."
    )


class OverrunningAssemblyRequest(MountedRequest, _OfClutch):
    """A safety-overrunning clutch to build on a shaft."""

    rotation: Literal["clockwise", "anticlockwise"] = Field(
        default="clockwise", description="The way that the clutch drives, seen from the adjusting nut's end."
    )
    pitch_error_mm: concepts.PitchError = 0.01


class OverrunningAssemblyResult(WholeClutchResult):
    """A whole safety-overrunning clutch. The export route gives its drawings and CAD files."""

    inputs: OverrunningAssemblyRequest
    equivalent_friction: float = Field(
        description="The nominal friction as the leaning contacts raise it. A rating or a simulation needs this one."
    )
    moving_mass_kg: float = Field(description="The thrust ring, the balls and a third of the springs.")
    drive_half_inertia_kg_m2: float = Field(description="Moment of inertia of the half on the motor's side.")
    driven_half_inertia_kg_m2: float = Field(description="Moment of inertia of the half on the load's side.")


@dataclass(frozen=True)
class _Rating:
    """The balls and the springs in SI, at any setting of the nut."""

    request: OverrunningAssemblyRequest
    clutch: paper.Clutch
    groove_radius: float
    springs: Springs
    frictions: tuple[float, float, float]
    """The lowest, the nominal and the highest."""
    tolerance: float

    def trip_torques(self, preload: float) -> list[float]:
        """The lowest, the nominal and the highest."""
        forces = (self.springs.force(preload) * (1 + side * self.tolerance) for side in (-1, 0, 1))
        return [float(overrunning.slip_torque(self.clutch, *pair)) for pair in zip(forces, self.frictions, strict=True)]

    def loads(self, preload: float, pull: float) -> Loads:
        """The torque is greatest as the balls reach the band's end, and the springs' force when they have left it."""
        clutch, request, friction = self.clutch, self.request, self.frictions[2]
        at_end, out = (
            (1 + self.tolerance) * max(self.springs.force(preload + step) for step in np.linspace(0, travel, 9))
            for travel in (clutch.ball_travel, clutch.ball_diameter)
        )
        sharing = overrunning.load_sharing(clutch, self.groove_radius, at_end, request.pitch_error_mm * MM)
        shocks = request.hub_shock_torque_nm or 0.0, request.flange_shock_torque_nm or 0.0
        return Loads(
            float(overrunning.slip_torque(clutch, at_end, friction)), out, float(sharing), friction, pull, *shocks
        )

    def check(self, layout: Layout, preload: float, findings: Findings) -> None:
        """The checks that depend on the setting."""
        given, ball = self.request.safety_overrunning, self.clutch.ball_diameter
        loads = self.loads(preload, layout.brief.loads.radial_force)
        pressure, width = overrunning.contacts(self.clutch, self.groove_radius, loads)
        balls.check_pressure(findings, float(pressure), given.contact_pressure_limit_mpa)
        description = "Width of the contact ellipse, against that at which it reaches the groove's edge."
        findings.at_most("contact_width_mm", width / MM, overrunning.CONTACT_ROOM * ball / MM, description)
        assert given.spring is not None
        check_spring(given.spring, findings, ball + preload - given.spring.preload_deflection_mm * MM)
        check_parts(findings, layout, loads)
        if isinstance(self.springs, Discs):
            check_disc_preload(findings, preload, self.springs.least_preload)


@dataclass(frozen=True)
class OverrunningAssembly:
    rating: _Rating
    layout: Layout
    parts: list[Part]
    masses: Masses
    spring_tolerance: float


def assemble(request: OverrunningAssemblyRequest, findings: Findings | None = None) -> OverrunningAssembly:
    """Size, check and weigh the parts. Raises `Refusal`."""
    findings, given = findings or Findings(), request.safety_overrunning
    rating = _rating_of(request, findings)
    clutch, preload = rating.clutch, given.spring.preload_deflection_mm * MM if given.spring else 0.0
    pull = pull_of(request, rating.loads(preload, 0.0).torque, findings)
    brief = Brief(
        ball_diameter=clutch.ball_diameter,
        ball_angles=around(given.ball_count),
        seats=overrunning.plain_seats(clutch.circle_diameter, clutch.ball_diameter, given.ball_count),
        lift=clutch.ball_diameter,
        springs=rating.springs,
        preload=preload,
        loads=rating.loads(preload, pull),
        pitch_error=request.pitch_error_mm * MM,
        **on_shaft(request, findings, overhung=pull > 0),
    )
    refuse_misfit(brief, _AT)
    hand = 1 if (request.rotation == "clockwise") == (request.driven_by == "hub") else -1
    grooves = overrunning.Grooves(hand * clutch.groove_angle, rating.groove_radius, rating.frictions[2])
    layout = overrunning.lay_out(brief, grooves)
    rating.check(layout, preload, findings)
    check_mounting(findings, layout, given.speed_rpm, request.shaft_end_length_mm)
    parts = layout.parts()
    return OverrunningAssembly(rating, layout, parts, masses_of(parts), rating.tolerance)


def _rating_of(request: OverrunningAssemblyRequest, findings: Findings) -> _Rating:
    given = request.safety_overrunning
    ball_mm, count = given.ball_diameter_mm, given.ball_count

    def refuse(where: bool, field: str, message: str, code: str = "unsupported_clutch") -> None:
        findings.refuse(where, code, _AT + field, message)

    if given.spring is None:
        hint = "An assembly needs a real spring. Give spring, with disc or helical, in place of the force and the rate."
        raise Refusal.at(f"{_AT}spring", "unsupported_clutch", hint)
    refuse(not 3 <= count <= MOST_SEATS, "ball_count", f"Use 3 to {MOST_SEATS} balls in an assembly.")
    refuse(ball_mm < 4, "ball_diameter_mm", "No ring passes between the halves round this ball. Use at least 4 mm.")
    refuse(given.groove_angle_deg > 60, "groove_angle_deg", "Such grooves run into each other. Use at most 60°.")
    balls.check_room(findings, given.ball_circle_diameter_mm, ball_mm, count, _AT)
    groove_mm = findings.default(
        f"{_AT}groove_radius_mm", given.groove_radius_mm, round(0.53 * ball_mm, 2), "as in a bearing"
    )
    hollow_curvature(findings, groove_mm, ball_mm, f"{_AT}groove_radius_mm")
    refuse(groove_mm > 0.6 * ball_mm, "groove_radius_mm", "The balls would rattle. Use at most 0.6 ball diameters.")
    span = friction_range(findings, given.friction, given.friction_min, given.friction_max, _AT)
    angle, locks_at = given.groove_angle_deg * DEG, np.arctan(span.worst / cos(overrunning.LEAN))
    hint = f"At its highest friction the clutch self-locks. Use an angle well above {locks_at / DEG:.3g}°."
    refuse(angle <= locks_at, "groove_angle_deg", hint, "self_locking")
    balls.check_locking_margin(findings, angle - locks_at)
    findings.assume(f"{_AT}method", None, "")
    pressing_of(given, findings, ball_mm * MM, _AT)
    clutch = paper.Clutch(given.ball_circle_diameter_mm * MM, ball_mm * MM, count, angle, given.speed_rpm * RPM)
    frictions = min(span.low, given.friction), given.friction, float(span.worst)
    return _Rating(
        request, clutch, groove_mm * MM, springs_of(given.spring), frictions, spring_tolerance(request, findings)
    )


def _setting_chart(assembly: OverrunningAssembly) -> dict[str, Any]:
    """The safe range is that of the chart's own steps."""
    rating, layout = assembly.rating, assembly.layout
    brief, pitch, preloads = layout.brief, layout.side.thread.pitch, charted_preloads(layout)
    lowest, nominal, highest = np.transpose([rating.trip_torques(preload) for preload in preloads]).tolist()
    safe, limited_by = [], SPRING_TRAVEL
    for index in np.flatnonzero(preloads >= min(brief.springs.least_preload, brief.preload)).tolist():
        rating.check(layout, preloads[index] * (1 - 1e-9), findings := Findings())
        if not (failed := [limit.name for limit in findings.limits if not limit.passed]):
            safe.append(index)
        elif safe:
            limited_by = failed[0]
            break
    chart = {"nut_turns": (preloads / pitch).tolist(), "preload_deflection_mm": (preloads / MM).tolist()}
    chart |= {"trip_torque_nm": nominal, "min_trip_torque_nm": lowest, "max_trip_torque_nm": highest}
    chart |= {"thread_pitch_mm": pitch / MM, "set_turns": brief.preload / pitch, "limited_by": limited_by}
    for name, index in zip(("min", "max"), safe[:1] + safe[-1:], strict=False):
        chart |= {f"{name}_safe_turns": preloads[index] / pitch, f"{name}_safe_trip_torque_nm": nominal[index]}
    return chart


def evaluate(request: OverrunningAssemblyRequest, findings: Findings) -> Figures:
    assembly = assemble(request, findings)
    layout, masses, brief = assembly.layout, assembly.masses, assembly.layout.brief
    lowest, nominal, highest = assembly.rating.trip_torques(brief.preload)
    assume_shocks(request, brief.loads.torque, findings)
    halves = masses.hub_inertia, masses.flange_inertia
    drive, driven = halves if request.driven_by == "hub" else halves[::-1]
    return {
        "trip_torque_nm": nominal,
        "min_trip_torque_nm": lowest,
        "max_trip_torque_nm": highest,
        "max_peak_torque_nm": brief.loads.torque,
        "max_spring_force_n": brief.loads.spring_force,
        "drag_torque_nm": layout.drag(brief.springs.force(brief.preload), highest, brief.loads.ring_friction),
        "outer_diameter_mm": round(layout.outer_diameter / MM, 6),
        "length_mm": round(layout.length / MM, 6),
        "mass_kg": masses.total,
        "parts": parts_list(assembly),
        "spring": spring_data_sheet(assembly),
        "mounting": mounting(layout),
        "setting": _setting_chart(assembly),
        "equivalent_friction": request.safety_overrunning.friction / cos(overrunning.LEAN),
        "moving_mass_kg": masses.moving,
        "drive_half_inertia_kg_m2": drive,
        "driven_half_inertia_kg_m2": driven,
        "provenance": _PROVENANCE,
    }


_PROVENANCE = Provenance(
    method="Malashchenko's clutch with contacts that lean out of the ball circle, sized by static strength",
    status="ours",
    sources=[sources.MALASHCHENKO, sources.ISO_76, sources.SHIGLEY],
    validation=clutch_assembly.PROVENANCE.validation,
)

CALCULATION = Operation(
    name="overrunning-assembly",
    title="Safety-overrunning assembly",
    summary="A whole clutch that freewheels one way and trips the other: parts, strength, drawings and CAD files.",
    group="clutch",
    request_model=OverrunningAssemblyRequest,
    result_model=OverrunningAssemblyResult,
    example={
        "safety_overrunning": {
            "ball_circle_diameter_mm": 62,
            "ball_diameter_mm": 10,
            "ball_count": 12,
            "groove_angle_deg": 30,
            "speed_rpm": 300,
            "friction": 0.08,
            "friction_min": 0.05,
            "friction_max": 0.11,
            "spring": {
                "helical": {
                    "wire_diameter_mm": 2.2,
                    "outer_diameter_mm": 14,
                    "active_coils": 14,
                    "free_length_mm": 68,
                    "count": 8,
                    "guided": True,
                },
                "preload_deflection_mm": 12,
            },
        },
        "bore_diameter_mm": 22,
    },
    evaluate=evaluate,
    working=Working(
        symbols={name: path for name, path in clutch_assembly.WORKING.symbols.items() if name not in "nsP"},
        steps=[
            Relation(
                "Trip torque",
                r"T = \frac{D}{4}\left[(F + f'\,F_c)\cot(\alpha - \arctan f') + f\,F\right]",
                "The ball's equilibrium, with contacts that lean by 45°",
                where="F: the springs' force; F_c: the balls' centrifugal force; f: friction; f′ = √2·f",
            ),
            *clutch_assembly.WORKING.steps[:2],
        ],
    ),
    table=clutch_assembly.parts_table,
    broadcasts=False,
    seconds=lambda request: 0.05,
    headline=["trip_torque_nm", "max_peak_torque_nm", "outer_diameter_mm", "mass_kg"],
    labels=clutch_assembly.CALCULATION.labels,
)
