"""The checks of an assembly's parts, at the peak torque and the worst friction."""

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.units import MM, MPA, RPM
from clutchcalc.physics.assembly import strength
from clutchcalc.physics.assembly.layout import Layout
from clutchcalc.physics.assembly.strength import Loads

_YIELD = "against the steel's yield strength over 1.5 (our rule)."


def check_parts(findings: Findings, layout: Layout, loads: Loads) -> None:
    """Check the path of the torque, and then that of the springs' force."""
    brief, hub, flange, side = layout.brief, layout.hub, layout.flange, layout.side
    force, sleeves = loads.spring_force, (layout.journal, side.thread)

    def stress(name: str, value: float, limit: float, description: str) -> None:
        findings.at_most(f"{name}_mpa", value / MPA, limit / MPA, description)

    if hub.clamp:
        description = "Greatest torque, against a low estimate of what a shrink disc of this size holds (our rule)."
        findings.at_most("clamp_torque_nm", loads.on_key, hub.clamp.torque, description)
    else:
        stress(
            "key_pressure",
            strength.key_pressure(loads.on_key, brief.key, hub.key_length, hub.key_count),
            strength.key_pressure_limit(brief.shaft_yield),
            "Pressure on the key's side, against 90 % of the yield strength of the key or the shaft (our rule).",
        )
    stress(
        "hub_stress",
        max(strength.sleeve_stress(loads, brief.key, sleeve) for sleeve in sleeves),
        strength.STRESS_LIMIT,
        f"Torsion and tension in the hub's wall under a thread, {_YIELD}",
    )
    findings.at_most(
        "flange_bolt_torque_nm",
        loads.on_bolts,
        strength.bolt_grip(flange.bolt, flange.bolt_count, flange.bolt_circle),
        "Greatest torque, against what the bolts hold by a friction of 0.12 at 60 % of their proof load (our rule).",
    )
    stress(
        "thread_shear",
        max(strength.thread_shear(force, sleeve) for sleeve in sleeves),
        strength.THREAD_SHEAR_LIMIT,
        "Shear in the thread of a nut under the springs' greatest force, against 80 MPa (our rule).",
    )
    for name, value, limit, description in layout.demands(loads):
        unit = {"mpa": MPA, "mm": MM}.get(name.rpartition("_")[2], 1.0)
        findings.at_most(name, value / unit, limit / unit, description)
    stress(
        "plate_bending_stress",
        max(annulus.stress(force, thickness) for annulus, thickness in layout.plates),
        strength.STRESS_LIMIT,
        f"Bending of the flange, a ring, a plate or a flat nut by the springs' greatest force, {_YIELD}",
    )
    stress(
        "tongue_pressure",
        strength.tongue_pressure(loads, brief.seats.radius, side.guide_diameter, side.thread, layout.tongue_length),
        strength.TONGUE_PRESSURE_LIMIT,
        "Pressure on the tongue that turns the thrust ring, against 90 % of the hub's yield strength (our rule).",
    )


def check_mounting(findings: Findings, layout: Layout, speed_rpm: float | None, shaft_end_mm: float | None) -> None:
    if speed_rpm is not None:
        description = "Speed of the shaft, against the fastest that the flange's bearing may slip (our rule)."
        findings.at_most("speed_rpm", speed_rpm, layout.max_speed / RPM, description)
    if shaft_end_mm is not None:
        description = "Length of the hub, against that of the shaft's end."
        findings.at_most("hub_length_mm", round(layout.length / MM, 6), shaft_end_mm, description)


def check_disc_preload(findings: Findings, preload: float, least: float) -> None:
    findings.at_least(
        "disc_preload_mm",
        preload / MM,
        least / MM * (1 - 1e-9),
        "The stack's deflection with the balls seated, against 15 % of its cone height. With less, discs crack.",
    )
