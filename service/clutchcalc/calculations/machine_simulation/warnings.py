"""The warnings of a finished simulation: where its peaks are not all that the machine will feel."""

from collections.abc import Sequence

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.operation import Figures
from clutchcalc.calculations.core.wording import listed
from clutchcalc.calculations.machine_simulation.plan import Plan
from clutchcalc.calculations.simulation.machine import Machine
from clutchcalc.physics.dynamics.outcome import Outcome
from clutchcalc.physics.dynamics.scenario import JamAt, Overload, Start

RUNAWAY_RATIO = 1.2
MAX_RESIDUAL_SHARE = 0.005
_STALLED, _UP_TO_SPEED = 0.02, 0.95
"""Shares of the motor's running speed."""


def warn_of_no_limits(machine: Machine, findings: Findings) -> None:
    findings.warn(
        all(element.allowed_torque_nm is None for element in machine.elements),
        "no_limits",
        "No element has an allowed_torque_nm, so nothing here says that the machine is protected. Give the limit of "
        "each part that matters.",
    )


def warn_of_elements(elements: Sequence[Figures], findings: Findings) -> None:
    for element in (element for element in elements if element["allowed_torque_nm"] is not None):
        findings.warn(
            (element["unavoidable_torque_nm"] or 0.0) > element["allowed_torque_nm"],
            "unavoidable_overload",
            "No clutch at this place can protect ‘{name}’. Even if the clutch never passed more than the running "
            "torque, it would feel {unavoidable:.4g} N·m, against the {allowed:.4g} N·m that it may carry. Make it "
            "stronger, or put less inertia or more flexibility between the clutch and the jam.",
            name=element["name"],
            unavoidable=element["unavoidable_torque_nm"],
            allowed=element["allowed_torque_nm"],
        )


def warn_of_runs(plan: Plan, runs: Sequence[Outcome], findings: Findings) -> None:
    """`runs` are those at each of the clutch's frictions."""
    _of_the_event(plan, runs, findings)
    _of_the_slipping(plan, runs, findings)
    residual = max(run.residual_share for run in runs)
    findings.warn(
        residual > MAX_RESIDUAL_SHARE,
        "energy_residual",
        "The energy balance is out by {share:.2g} %. Use a finer tolerance before relying on this run.",
        share=100 * residual,
    )


def _of_the_event(plan: Plan, runs: Sequence[Outcome], findings: Findings) -> None:
    machine, event = plan.machine, plan.scenarios[0].event
    speed = machine.running_speed * machine.motor_referral.speed
    holding = [run for run in runs if not run.tripped]
    if isinstance(event, Start):
        findings.warn(
            any(run.motor_speeds[1] < _UP_TO_SPEED * speed for run in holding),
            "not_up_to_speed",
            "The motor had not reached its running speed when the run ended at {time:g} s. Simulate for longer.",
            time=plan.duration,
        )
        return
    stalled = [run.motor_speeds[0] < _STALLED * speed for run in holding]
    findings.warn(
        any(stalled),
        "motor_stalled",
        "The motor stalls and the clutch does not release, so it protects nothing here. Lower the trip torque, or rely "
        "on the motor's own protection.",
    )
    must_trip = isinstance(event, JamAt) or (
        max(torque for _, torque in event.points) * machine.load_referral.torque > plan.clutch.peak_torque
    )
    unfinished = isinstance(event, Overload) and event.points[-1][0] > plan.duration
    findings.warn(
        (must_trip or unfinished) and not all(stalled),
        "no_release",
        "The clutch had not released when the run ended at {time:g} s, so these may not be the event's peaks. Simulate "
        "for longer.",
        time=plan.duration,
    )
    if isinstance(event, JamAt) and (followed := runs[0].stop_time) is not None:
        findings.warn(
            followed > 1.01 * event.stop_time,
            "stop_time_raised",
            "So sudden a stop is finer than the shaft's model can follow, so the jam was made to take {time:.3g} s.",
            time=followed,
        )
    fastest = max(run.motor_speeds[1] for run in runs) / speed
    findings.warn(
        fastest > RUNAWAY_RATIO,
        "motor_runaway",
        "The motor reaches {ratio:.3g} times its running speed. A real one would not keep its torque that far: give an "
        "induction or a speed-controlled motor, or a limit switch.",
        ratio=fastest,
    )


def _of_the_slipping(plan: Plan, runs: Sequence[Outcome], findings: Findings) -> None:
    findings.warn(
        any(run.chaotic for run in runs),
        "chaotic_ratcheting",
        "Once the balls have landed, the motion is chaotic, and the peaks that follow are one sample of many. "
        "The machine-protection study takes the worst of many runs.",
    )
    split = [f"{friction:g}" for friction, run in zip(plan.clutch.frictions, runs, strict=True) if run.tripped]
    findings.warn(
        0 < len(split) < len(runs),
        "trips_within_friction_range",
        "The clutch releases at a friction of {tripping}, and holds elsewhere in its friction range.",
        tripping=listed(split),
    )
    findings.warn(
        any(run.event_counts["axial_stop"] for run in runs),
        "axial_stop_struck",
        "The moving half strikes its stop, or the spring goes solid. Allow more travel.",
    )
    for run in [run for run in runs if run.crushed][:1]:
        findings.at_least(
            "simulated_time_s",
            run.time,
            plan.duration,
            "An impact drives the balls so deep into the track or the stop that the run ends early.",
        )
