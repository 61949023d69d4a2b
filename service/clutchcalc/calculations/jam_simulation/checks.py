"""The checks of a jam. Each is made on the worst of its runs, which cover the clutch's range of friction."""

from collections.abc import Sequence
from dataclasses import replace
from math import sqrt

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.jam_simulation.request import JamSimulationRequest
from clutchcalc.calculations.jam_simulation.warnings import Peaks
from clutchcalc.physics.driveline.elements import Coupling
from clutchcalc.physics.dynamics.four_inertias import DRIVE_SHAFT, LOAD_SHAFT
from clutchcalc.physics.dynamics.machine_run import MachineRun
from clutchcalc.physics.dynamics.outcome import Outcome
from clutchcalc.physics.dynamics.scenario import Scenario

USUAL_DAMPING_RATIO = 0.02
_DAMPED_WORK = 1_000_000
"""The most steps spent on each damped run that shows whether the lack of damping decides the load's check."""
_SHAFTS = {"drive": DRIVE_SHAFT, "load": LOAD_SHAFT}


def greatest_torque(side: str, outcomes: Sequence[Outcome], swings: Sequence[Peaks]) -> float:
    """In the drive's or the load's shaft, at any time in any of the runs or in a swing that follows a release."""
    peaks = (outcome.elements[_SHAFTS[side]].peak_torque for outcome in outcomes)
    return max(*peaks, *(swing.get(side, 0.0) for swing in swings))


def check_load(
    request: JamSimulationRequest,
    runs: Sequence[MachineRun],
    outcomes: Sequence[Outcome],
    swings: Sequence[Peaks],
    findings: Findings,
) -> None:
    allowed = request.load.allowed_torque_nm
    if allowed is None:
        return
    peak = greatest_torque("load", outcomes, swings)
    description = "Torque in the load's shaft in the whole run and in its swing, against what it may carry."
    findings.at_most("peak_load_torque_nm", peak, allowed, description)
    undamped = [side for side in _SHAFTS if getattr(request, side).damping_nm_s_per_rad == 0]
    in_time = max(outcome.elements[LOAD_SHAFT].first_release_torque for outcome in outcomes) <= allowed
    if peak <= allowed or not undamped or not in_time or max(swing.get("load", 0.0) for swing in swings) > allowed:
        return
    damped = [MachineRun(_with_usual_damping(run.scenario, request)) for run in runs]
    for run in damped:
        run.advance(_DAMPED_WORK)
    calmer = max(run.outcome().elements[LOAD_SHAFT].peak_torque for run in damped)
    findings.warn(
        calmer <= allowed,
        "zero_damping",
        "The load shaft fails its check only because there is no damping: it reaches {peak:.4g} N·m while the clutch "
        "slips, and about {calmer:.3g} N·m with {share:g} % of critical damping. Give {fields}.",
        peak=peak,
        calmer=calmer,
        share=100 * USUAL_DAMPING_RATIO,
        fields=" and ".join(f"{side}.damping_nm_s_per_rad" for side in undamped),
    )


def _with_usual_damping(scenario: Scenario, request: JamSimulationRequest) -> Scenario:
    """A shaft with no damper gets d = 2·ζ·√(c·J), for the swing of its half of the clutch."""
    drive, load = (
        Coupling(
            side.stiffness_nm_per_rad,
            side.damping_nm_s_per_rad
            or 2 * USUAL_DAMPING_RATIO * sqrt(side.stiffness_nm_per_rad * side.half_inertia_kg_m2),
        )
        for side in (request.drive, request.load)
    )
    machine = replace(scenario.machine, drive=(drive,), driven=(load, *scenario.machine.driven[1:]))
    return replace(scenario, machine=machine, samples=0)
