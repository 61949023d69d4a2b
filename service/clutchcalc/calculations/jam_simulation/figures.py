"""From a finished simulation to the result's figures, warnings and checks."""

from dataclasses import replace
from typing import Any

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Provenance
from clutchcalc.calculations.core.operation import Figures
from clutchcalc.calculations.core.units import DEG, MM, MPA, RPM
from clutchcalc.calculations.jam_simulation.doubts import warn_of_doubts
from clutchcalc.calculations.jam_simulation.request import JamSimulationRequest
from clutchcalc.calculations.parts import balls, sources
from clutchcalc.calculations.parts.tracked_clutch import Detent
from clutchcalc.physics.dynamics import state
from clutchcalc.physics.dynamics.simulation import Simulation
from clutchcalc.physics.elements.contact import pressure_on_plane

MAX_RESIDUAL_PERCENT = 0.5
_COMPARISON_WORK = 1_000_000
"""The most steps spent on an elastic run to compare a rigid one with. A hard jam takes a few thousand at most."""

PROVENANCE = {
    "elastic": Provenance(
        method="Four-mass drive train with elastic, frictional contact between ball and track",
        status="ours",
        sources=[sources.BULGAKOV, sources.HEVKO, sources.ISO_76],
        validation="Agrees with the rigid model and an independent integrator up to the first release, and conserves "
        "energy. Not checked against measurements.",
    ),
    "rigid": Provenance(
        method="Four-mass drive train with a rigid ball on a frictionless edge, from Bulgakov's eq. 13 and 14",
        status="corrected",
        sources=[sources.BULGAKOV, sources.HEVKO, sources.ISO_76],
        validation="Follows the papers' calculated trends, but not all of their percentages. Not checked against "
        "measurements.",
    ),
}


def figures_of(request: JamSimulationRequest, detent: Detent, simulation: Simulation, findings: Findings) -> Figures:
    run = simulation.run
    tripped, counts = bool(run["phase"]), dict(zip(state.EVENTS, run["event_counts"].tolist(), strict=True))
    findings.refuse(
        run["status"] == state.CRUSHED and not tripped,
        "contact_overload",
        "drive.speed_rpm",
        "The jam drives the balls into the track before the clutch can release. Use a lower speed, a lighter moving "
        "half, or more or larger balls.",
    )
    first = _peaks(run, 0, run["release_row"][0])
    later = _peaks(run, 1, run["time"]) if run["time"] > first["time_s"] else None
    energy = _energy(simulation)
    swinging = _elastic_twin(simulation) if run["contact_lost"] else simulation
    released = swinging.run["phase"]
    elastic = _peaks(swinging.run, 0, swinging.run["time"]) if run["contact_lost"] and released else None
    swings = swinging.swings_after_release() if tripped and released else {}
    warn_of_doubts(simulation, first, elastic, swings, later, findings)
    _check_load(request, first, swings, findings)
    findings.warn(
        energy["residual_percent"] > MAX_RESIDUAL_PERCENT,
        "energy_residual",
        "The energy balance is out by {share:.2g} %. Use a finer tolerance before relying on this run.",
        share=energy["residual_percent"],
    )
    return {
        "tripped": tripped,
        "static_trip_torque_nm": detent.trip_torque,
        "first_release" if tripped else "while_holding": first,
        "after_release": later,
        "drive_swing_torque_nm": swings.get("drive"),
        "load_swing_torque_nm": swings.get("load"),
        "contact_angle_deg": detent.path.angle[detent.trip] / DEG,
        "effective_guide_friction": detent.guide_friction,
        "trip_spring_force_n": detent.spring.law.force(detent.path.lift[detent.trip]),
        "dynamic_factor": first["peak_load_torque_nm"] / detent.trip_torque if tripped else None,
        "contact_pressure_mpa": _check(request, detent, first, later, findings) / MPA,
        "simulated_time_s": run["time"],
        "engaged_at_end": bool(run["engaged"]),
        "max_motor_speed_rpm": run["motor_speeds"][1] / RPM,
        "steps": int(run["steps"]),
        "events": _events(run),
        "event_counts": counts,
        "energy": energy,
        "series": _series(simulation),
        "track": detent.outline(),
        "provenance": PROVENANCE[request.model],
    }


def _elastic_twin(rigid: Simulation) -> Simulation:
    """The same jam in the elastic model, up to its release. Its series is never read, so it keeps next to none."""
    elastic = Simulation(replace(rigid.jam, rigid=False, stop_at_release=True, samples=2))
    elastic.advance(_COMPARISON_WORK)
    return elastic


def _peaks(run: state.Run, phase: int, time: float) -> dict[str, float]:
    peaks = dict(zip(state.PEAKS, run["peaks"][phase].tolist(), strict=True))
    return {
        "time_s": time,
        "peak_drive_torque_nm": peaks["drive_torque"],
        "peak_clutch_torque_nm": peaks["clutch_torque"],
        "peak_load_torque_nm": peaks["load_torque"],
        "peak_normal_force_n": peaks["normal_force"],
        "max_lift_mm": peaks["lift"] / MM,
    }


def _events(run: state.Run) -> list[dict[str, Any]]:
    events = [
        {"kind": kind, "time_s": time, "slip_angle_deg": angle / DEG, "lift_mm": lift / MM}
        for kind, count, log in zip(state.EVENTS, run["event_counts"], run["events"], strict=True)
        for time, angle, lift in log[:count].tolist()
    ]
    return sorted(events, key=lambda event: event["time_s"])


def _energy(simulation: Simulation) -> dict[str, float]:
    balance = simulation.energy()
    # In steady running with no load nothing is exchanged, and rounding alone would be a large share of it.
    least = 1e-6 * simulation.jam.spring.seated_force * simulation.world.machine.clutch.seat_depth
    return {f"{name}_j": value for name, value in vars(balance).items()} | {
        "residual_j": balance.residual,
        "exchanged_j": balance.exchanged,
        "residual_percent": 100 * abs(balance.residual) / max(balance.exchanged, least),
    }


def _series(simulation: Simulation) -> dict[str, list[float]]:
    units = {
        "time": ("s", 1.0),
        "torque": ("nm", 1.0),
        "lift": ("mm", MM),
        "speed": ("rpm", RPM),
        "angle": ("deg", DEG),
    }
    series = {}
    for name, values in simulation.series().items():
        ending, factor = units[name.rpartition("_")[2]]
        series[f"{name}_{ending}"] = (values / factor).tolist()
    return series


def _check(
    request: JamSimulationRequest, detent: Detent, first: Figures, later: Figures | None, findings: Findings
) -> float:
    """Check the clutch, on the figures up to the first release, and give the contact pressure in Pa."""
    clutch, path = request.clutch, detent.path
    on_edge = path.on_corner(path.leaving.stop - 2) or path.on_corner(path.steepest)
    force = first["peak_normal_force_n"]
    pressure = balls.seat_pressure(findings, force, path.ball_radius, on_edge, clutch.edge_radius_mm)
    balls.check_pressure(findings, pressure, clutch.contact_pressure_limit_mpa)
    if later is not None:
        impact = pressure_on_plane(later["peak_normal_force_n"], path.ball_radius) / MPA
        findings.warn(
            impact > clutch.contact_pressure_limit_mpa,
            "impact_pressure",
            "While the clutch slips, impacts press the balls with {impact:.0f} MPa or more, which would dent them or "
            "the track. The check covers the first release only.",
            impact=round(impact, -2),
        )
    detent.spring.check(max(first["max_lift_mm"] * MM, path.lift.max()))
    return float(pressure)


def _check_load(request: JamSimulationRequest, first: Figures, swings: Figures, findings: Findings) -> None:
    if request.load.allowed_torque_nm is not None:
        findings.at_most(
            "peak_load_torque_nm",
            max(first["peak_load_torque_nm"], swings.get("load", 0.0)),
            request.load.allowed_torque_nm,
            "Torque in the load's shaft up to the first release and in its swing, against what it may carry.",
        )
