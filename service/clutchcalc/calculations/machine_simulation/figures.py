"""From the finished runs to the result's figures and checks."""

from collections.abc import Sequence
from math import inf

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Provenance
from clutchcalc.calculations.core.operation import Figures
from clutchcalc.calculations.core.units import DEG, MM, RPM
from clutchcalc.calculations.core.wording import quantity
from clutchcalc.calculations.machine_simulation._plan import Plan
from clutchcalc.calculations.machine_simulation.request import MachineSimulationRequest
from clutchcalc.calculations.parts import sources
from clutchcalc.calculations.simulation import judging
from clutchcalc.calculations.simulation._carried import named_for
from clutchcalc.calculations.simulation.machine import MachineElement
from clutchcalc.calculations.simulation.machine_setup import rated_torque, warn_of_overloaded_motor
from clutchcalc.physics.driveline.elements import Shaft
from clutchcalc.physics.driveline.frequencies import natural_frequencies
from clutchcalc.physics.dynamics.outcome import ClutchPeaks, Outcome, Series
from clutchcalc.physics.dynamics.scenario import JamAt, Start

PROVENANCE = Provenance(
    method="A drive line with distributed shafts, and a clutch whose balls are in elastic, frictional contact",
    status="ours",
    sources=[sources.BULGAKOV, sources.HEVKO, sources.MALASHCHENKO, sources.ISO_76],
    validation="Agrees with closed forms, with an independent integrator and with a multibody program, and conserves "
    "energy. The drive line matches one test bench under a slow load. No trip is checked against measurements.",
)
_UP_TO_SPEED = 0.95
"""Of the motor's running speed."""


def figures_of_plan(
    request: MachineSimulationRequest, plan: Plan, outcomes: Sequence[Outcome], findings: Findings
) -> Figures:
    """`outcomes` are those of the plan's scenarios."""
    machine, limiter, count = plan.rig.machine, plan.rig.limiter, len(plan.conditions)
    runs, alone, nominal = outcomes[:count], next(iter(outcomes[count:]), None), outcomes[0]
    findings.refuse(
        any(
            run.crushed and not run.tripped and limiter.torques(condition.level)[1] < inf
            for run, condition in zip(runs, plan.conditions, strict=True)
        ),
        "contact_overload",
        limiter.field,
        "The jam drives the balls into their seats before the clutch can release. Put the clutch on a slower shaft, or "
        "use a lighter moving half, or more or larger balls.",
    )
    readings = [
        judging.reading_of(scenario, run, limiter, condition)
        for scenario, run, condition in zip(plan.scenarios, runs, plan.conditions, strict=False)
    ]
    judging.check_holding(limiter, machine.running_torque, findings, plan.rig.running_peaks[0])
    judging.check_weights(plan.rig, readings, findings)
    elements = [_element(request, plan, index, runs, alone) for index in range(len(machine.elements))]
    owners = request.machine.owners
    for index, (element, found) in enumerate(zip(request.machine.elements, elements, strict=True)):
        judging.check_element(index, element, max(run.peaks[index] for run in readings), findings)
        found["branch"] = owners[index]
        if element.allowed is not None:
            found["utilization"] = findings.limits[-1].utilization
    _judge_the_event(plan, runs, findings)
    judging.judge(limiter, readings, findings)
    judging.warn_of_one_event(limiter, readings, findings)
    judging.warn_of_rigid_neighbours(request.machine, machine, limiter, readings, findings)
    judging.warn_of_no_limits(request.machine, findings)
    warn_of_overloaded_motor(request.machine, machine, findings)
    warn_of_elements(elements, findings)
    own = limiter.figures(readings)
    return own | {
        "tripped": nominal.tripped,
        "running_speed_rpm": machine.running_speed / RPM,
        "running_torque_nm": machine.running_torque,
        "peak_running_torque_nm": _if_above(plan.rig.running_peaks[0], machine.running_torque),
        "motor_speed_rpm": machine.running_speed * machine.motor_referral.speed / RPM,
        "motor_torque_nm": machine.motor_torque,
        "motor_rated_torque_nm": rated_torque(request.machine.motor),
        "static_trip_torque_nm": _if_finite(limiter.trip_torque),
        "min_trip_torque_nm": _if_finite(limiter.min_trip_torque) if count > 1 else None,
        "max_trip_torque_nm": _if_finite(limiter.max_trip_torque) if count > 1 else None,
        "elements": elements,
        "obstacle": _obstacle(request, runs),
        "falls": _falls(request, nominal) or None,
        "first_release" if nominal.tripped else "while_holding": _peaks(nominal.first),
        "after_release": nominal.later and _peaks(nominal.later),
        "switch_off_time_s": nominal.switch_off_time,
        "standstill_time_s": nominal.standstill_time,
        "simulated_time_s": nominal.time,
        "clutch_heat_j": nominal.clutch_heat,
        "natural_frequencies_hz": list(natural_frequencies(machine, sum(limiter.half_inertias))),
        "steps": nominal.steps,
        "events": [
            {"kind": item.kind, "time_s": item.time, "slip_angle_deg": item.slip_angle / DEG, "lift_mm": item.lift / MM}
            for item in nominal.events
        ],
        "energy": _energy(nominal),
        "series": nominal.series and _series(nominal.series, request),
        "track": None if findings.brief else own.get("track"),
        "provenance": PROVENANCE,
    }


def _if_finite(torque: float) -> float | None:
    return torque if torque < inf else None


def _if_above(peak: float, mean: float) -> float | None:
    return peak if peak > mean else None


def _crashing(request: MachineSimulationRequest) -> MachineElement | None:
    crash = request.event.crash
    return next(element for element in request.machine.elements if element.name == crash.element) if crash else None


def _obstacle(request: MachineSimulationRequest, runs: Sequence[Outcome]) -> Figures | None:
    element, peaks = _crashing(request), [run.obstacle_peak or 0.0 for run in runs]
    return named_for(element, peak=peaks[0], max_peak=max(peaks) if len(runs) > 1 else None) if element else None


def _falls(request: MachineSimulationRequest, run: Outcome) -> list[Figures]:
    return [
        {"load": f"machine.{path}"}
        | ({"angle_deg": fall / DEG} if load.force_n is None else {"distance_mm": fall / MM})
        for (path, load), fall in zip(request.machine.loads.items(), run.falls, strict=True)
        if load.overhauling
    ]


def _judge_the_event(plan: Plan, runs: Sequence[Outcome], findings: Findings) -> None:
    machine, event, duration = plan.rig.machine, plan.scenarios[0].event, plan.scenarios[0].duration
    for run in [run for run in runs if run.crushed][:1]:
        description = "An impact drives the balls so deep into the track or the stop that the run ends early."
        findings.at_least("simulated_time_s", run.time, duration, description)
    if isinstance(event, Start):
        stopped = [run for run in runs if run.tripped or run.switch_off_time is not None]
        description = "Runs in which the limiter lets go, or the switch acts, while the machine starts."
        findings.at_most("releases_in_start", len(stopped), 0, description)
        least = _UP_TO_SPEED * machine.running_speed * machine.motor_referral.speed
        findings.warn(
            any(run.motor_speeds[1] < least and not run.tripped and run.switch_off_time is None for run in runs),
            "not_up_to_speed",
            "The motor had not reached its running speed when the run ended at {time:g} s. Simulate for longer.",
            time=duration,
        )
    if isinstance(event, JamAt) and (followed := runs[0].stop_time) is not None:
        findings.warn(
            followed > 1.01 * event.stop_time,
            "stop_time_raised",
            "So sudden a stop is finer than the shaft's model can follow, so the jam was made to take {time:.3g} s.",
            time=followed,
        )


def warn_of_elements(elements: Sequence[Figures], findings: Findings) -> None:
    for element in elements:
        carries = "force_n" if "peak_force_n" in element else "torque_nm"
        unavoidable, allowed = element[f"unavoidable_{carries}"] or 0.0, element[f"allowed_{carries}"] or inf
        if unavoidable > allowed:
            findings.warn(
                True,
                "unavoidable_overload",
                "No clutch at this place can protect ‘{name}’. Even if the clutch had no mass and never passed more "
                "than the running torque, it would feel {unavoidable}, against the {allowed} that it may carry. Make "
                "it stronger, or put less inertia or more flexibility between the clutch and the jam.",
                name=element["name"],
                unavoidable=quantity(unavoidable, carries),
                allowed=quantity(allowed, carries),
            )


def _element(
    request: MachineSimulationRequest, plan: Plan, index: int, runs: Sequence[Outcome], alone: Outcome | None
) -> Figures:
    machine, element, felt = plan.rig.machine, request.machine.elements[index], runs[0].elements[index]
    peaks = [run.elements[index].peak_torque for run in runs]
    firsts = [run.elements[index].first_release_torque for run in runs]
    speed = machine.running_speed * machine.referrals[index].speed
    figures: Figures = {
        "name": element.name,
        "side": "driven" if machine.behind_limiter(index) else "drive",
        "kind": element.kind,
        **({"speed_m_per_s": speed} if element.is_linear else {"speed_rpm": speed / RPM}),
    } | named_for(
        element,
        running=felt.running_torque,
        peak_running=_if_above(plan.rig.running_peaks[1][index], felt.running_torque),
        first_release=felt.first_release_torque if runs[0].tripped else None,
        max_first_release=max(firsts) if len(runs) > 1 and runs[0].tripped else None,
        peak=felt.peak_torque,
        max_peak=max(peaks) if len(runs) > 1 else None,
        # What this very limiter kept from the element is not unavoidable, whatever an ideal one does.
        unavoidable=alone and min(alone.elements[index].peak_torque, *peaks),
        allowed=element.allowed,
    )
    if isinstance(shaft := machine.elements[index], Shaft) and element.shaft is not None:
        positions = felt.positions * element.shaft.length_mm
        figures |= {
            "inertia_kg_m2": shaft.inertia,
            "stiffness_nm_per_rad": shaft.stiffness,
            "along": {"position_mm": positions.tolist(), "peak_torque_nm": felt.peaks_along.tolist()},
        }
    return figures


def _peaks(peaks: ClutchPeaks) -> Figures:
    return {
        "time_s": peaks.time,
        "peak_clutch_torque_nm": peaks.torque,
        "peak_normal_force_n": peaks.normal_force,
        "max_lift_mm": peaks.lift / MM,
    }


def _energy(run: Outcome) -> Figures:
    return {f"{name}_j": value for name, value in vars(run.energy).items()} | {
        "residual_j": run.energy.residual,
        "exchanged_j": run.energy.exchanged,
        "residual_percent": 100 * run.residual_share,
    }


def _series(series: Series, request: MachineSimulationRequest) -> Figures:
    speeds, elements = ("motor_speed", "drive_half_speed", "driven_half_speed", "load_speed"), request.machine.elements
    figures: Figures = {f"{name}_rpm": (getattr(series, name) / RPM).tolist() for name in speeds}
    if request.machine.load.force_n is not None:
        figures |= {"load_speed_rpm": None, "load_speed_m_per_s": series.load_speed.tolist()}
    if series.obstacle_torque is not None and (crashing := _crashing(request)):
        figures |= named_for(crashing, obstacle=series.obstacle_torque.tolist())
    return figures | {
        "time_s": series.time.tolist(),
        "clutch_torque_nm": series.clutch_torque.tolist(),
        "lift_mm": (series.lift / MM).tolist(),
        "slip_angle_deg": (series.slip_angle / DEG).tolist(),
        "elements": [
            {"name": element.name, element.carries: torques}
            for element, torques in zip(elements, series.element_torques.tolist(), strict=True)
        ],
    }
