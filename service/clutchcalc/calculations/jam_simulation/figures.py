"""From a finished simulation to the result's figures."""

from collections.abc import Sequence
from dataclasses import replace

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Provenance
from clutchcalc.calculations.core.operation import Figures
from clutchcalc.calculations.core.units import DEG, MM, MPA, RPM
from clutchcalc.calculations.jam_simulation import checks
from clutchcalc.calculations.jam_simulation.request import JamSimulationRequest
from clutchcalc.calculations.jam_simulation.result import JamEventCounts, JamSeries
from clutchcalc.calculations.jam_simulation.setup import detent_in
from clutchcalc.calculations.jam_simulation.warnings import Peaks, warn
from clutchcalc.calculations.parts import sources
from clutchcalc.calculations.parts.outlines import TrackOutline, outline_of
from clutchcalc.calculations.simulation import judging
from clutchcalc.calculations.simulation.limiters.ball_detent import BallDetent
from clutchcalc.calculations.simulation.readings import Condition
from clutchcalc.physics.clutches.detent_clutch import DetentClutch
from clutchcalc.physics.dynamics import four_inertias
from clutchcalc.physics.dynamics.four_inertias import DRIVE_SHAFT, LOAD_SHAFT
from clutchcalc.physics.dynamics.machine_run import MachineRun
from clutchcalc.physics.dynamics.outcome import Outcome, Series
from clutchcalc.physics.elements.constructions import CAGES

_COMPARISON_WORK = 1_000_000
"""The most steps spent on an elastic run to compare a rigid one with. A hard jam takes a few thousand at most."""
_UNITS = {"time": ("s", 1.0), "torque": ("nm", 1.0), "lift": ("mm", MM), "speed": ("rpm", RPM), "angle": ("deg", DEG)}
_NO_HISTORY = {
    "events": [],
    "series": JamSeries(**{name: [] for name in JamSeries.model_fields}),
    "track": TrackOutline(position_mm=[], height_mm=[], period_mm=0, rear_edge_mm=0, front_edge_mm=0),
}
"""For a study, which reads none of it."""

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


def figures_of_runs(request: JamSimulationRequest, runs: Sequence[MachineRun], findings: Findings) -> Figures:
    """The figures are those of the first run. The others, at the ends of a friction range, count in the checks."""
    outcomes = [run.outcome() for run in runs]
    run, outcome, detent = runs[0], outcomes[0], detent_in(runs[0].scenario)
    findings.refuse(
        outcome.crushed and not outcome.tripped,
        "contact_overload",
        "drive.speed_rpm",
        "The jam drives the balls into the track before the clutch can release. Use a lower speed, a lighter moving "
        "half, or more or larger balls.",
    )
    first, later = _peaks(outcome)
    swinging = _elastic_twin(run) if run.contact_lost else run
    elastic = _peaks(swinging.outcome())[0] if run.contact_lost and swinging.tripped else None
    swings = [four_inertias.swings_after_release(each) if each.tripped else {} for each in (swinging, *runs[1:])]
    swings[0] = swings[0] if outcome.tripped else {}
    warn(run, outcome, first, elastic, swings[0], later, findings)
    checks.check_load(request, runs, outcomes, swings, findings)
    limiter = BallDetent(request.clutch, detent)
    readings = [
        judging.reading_of(each.scenario, found, limiter, Condition(level=detent_in(each.scenario).friction))
        for each, found in zip(runs, outcomes, strict=True)
    ]
    judging.check_holding(limiter, request.load.torque_nm, findings)
    judging.judge(limiter, readings, findings)
    judging.warn_of_one_event(limiter, readings, findings)
    return {
        "tripped": outcome.tripped,
        "static_trip_torque_nm": detent.trip_torque,
        "first_release" if outcome.tripped else "while_holding": first,
        "after_release": later,
        "drive_swing_torque_nm": swings[0].get("drive"),
        "load_swing_torque_nm": swings[0].get("load"),
        "max_drive_torque_nm": checks.greatest_torque("drive", outcomes, swings),
        "max_load_torque_nm": checks.greatest_torque("load", outcomes, swings),
        "contact_angle_deg": detent.path.angle[detent.trip] / DEG,
        "effective_guide_friction": detent.law.guide,
        "effective_ring_friction": detent.law.ring if detent.construction in CAGES else None,
        "trip_spring_force_n": detent.spring.force(detent.path.lift[detent.trip]),
        "dynamic_factor": first["peak_load_torque_nm"] / detent.trip_torque if outcome.tripped else None,
        "contact_pressure_mpa": readings[0].pressure / MPA,
        "simulated_time_s": outcome.time,
        "engaged_at_end": outcome.engaged,
        "max_motor_speed_rpm": outcome.motor_speeds[1] / RPM,
        "steps": outcome.steps,
        "event_counts": {kind: outcome.event_counts[kind] for kind in JamEventCounts.model_fields},
        "energy": _energy(outcome),
        "provenance": PROVENANCE[request.model],
    } | (_NO_HISTORY if outcome.series is None else _history(outcome, outcome.series, detent))


def _history(outcome: Outcome, series: Series, detent: DetentClutch) -> Figures:
    """The parts of the result that are only drawn or listed."""
    events = [
        {"kind": kind, "time_s": time, "slip_angle_deg": angle / DEG, "lift_mm": lift / MM}
        for kind, time, angle, lift in outcome.events
    ]
    return {"events": events, "series": _series(series), "track": outline_of(detent)}


def _elastic_twin(rigid: MachineRun) -> MachineRun:
    """The same jam in the elastic model, up to its release."""
    elastic = MachineRun(replace(rigid.scenario, clutch=detent_in(rigid.scenario), stop_at_release=True, samples=0))
    elastic.advance(_COMPARISON_WORK)
    return elastic


def _peaks(outcome: Outcome) -> tuple[Peaks, Peaks | None]:
    """Up to the release, and after it."""
    drive, load = outcome.elements[DRIVE_SHAFT], outcome.elements[LOAD_SHAFT]
    first, *later = (
        {
            "time_s": peaks.time,
            "peak_drive_torque_nm": drive_torque,
            "peak_clutch_torque_nm": peaks.torque,
            "peak_load_torque_nm": load_torque,
            "peak_normal_force_n": peaks.normal_force,
            "max_lift_mm": peaks.lift / MM,
        }
        for peaks, drive_torque, load_torque in (
            (outcome.first, drive.first_release_torque, load.first_release_torque),
            (outcome.later, drive.later_torque, load.later_torque),
        )
        if peaks is not None
    )
    return first, later[0] if later else None


def _energy(outcome: Outcome) -> dict[str, float]:
    balance = outcome.energy
    return {f"{name}_j": value for name, value in vars(balance).items()} | {
        "residual_j": balance.residual,
        "exchanged_j": balance.exchanged,
        "residual_percent": 100 * outcome.residual_share,
    }


def _series(series: Series) -> JamSeries:
    """The kernel accepts no step that is not finite, so these many numbers need no validation."""
    columns: Figures = {
        f"{name}_{ending}": (values / factor).tolist()
        for name, values in four_inertias.columns(series).items()
        for ending, factor in [_UNITS[name.rpartition("_")[2]]]
    }
    return JamSeries.model_construct(**columns)
