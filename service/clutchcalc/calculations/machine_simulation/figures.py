"""From the finished runs to the result's figures and checks."""

from collections.abc import Sequence

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Provenance
from clutchcalc.calculations.core.operation import Figures
from clutchcalc.calculations.core.units import DEG, MM, MPA, RPM
from clutchcalc.calculations.machine_simulation.plan import Plan
from clutchcalc.calculations.machine_simulation.request import MachineSimulationRequest
from clutchcalc.calculations.machine_simulation.warnings import warn_of_elements, warn_of_no_limits, warn_of_runs
from clutchcalc.calculations.parts import sources
from clutchcalc.calculations.simulation.machine import MachineElement
from clutchcalc.calculations.simulation.machine_setup import rated_torque, warn_of_overloaded_motor
from clutchcalc.physics.driveline.elements import Shaft
from clutchcalc.physics.driveline.frequencies import natural_frequencies
from clutchcalc.physics.dynamics.outcome import ClutchPeaks, Outcome, Series

PROVENANCE = Provenance(
    method="A drive line with distributed shafts, and a clutch whose balls are in elastic, frictional contact",
    status="ours",
    sources=[sources.BULGAKOV, sources.HEVKO, sources.MALASHCHENKO, sources.ISO_76],
    validation="Agrees with closed forms, with an independent integrator and with a multibody program, and conserves "
    "energy. Not checked against measurements.",
)


def figures_of(
    request: MachineSimulationRequest, plan: Plan, outcomes: Sequence[Outcome], findings: Findings
) -> Figures:
    """`outcomes` are those of the plan's scenarios."""
    machine, clutch = plan.machine, plan.clutch
    runs, ideal = outcomes[: len(clutch.frictions)], next(iter(outcomes[len(clutch.frictions) :]), None)
    nominal = runs[0]
    findings.refuse(
        any(run.crushed and not run.tripped for run in runs),
        "contact_overload",
        clutch.field,
        "The jam drives the balls into their seats before the clutch can release. Put the clutch on a slower shaft, or "
        "use a lighter moving half, or more or larger balls.",
    )
    elements = [_element(request, plan, index, runs, ideal) for index in range(len(machine.elements))]
    for index, (element, found) in enumerate(zip(request.machine.elements, elements, strict=True)):
        check_element(index, element, max(run.elements[index].peak_torque for run in runs), findings)
        if element.allowed_torque_nm is not None:
            found["utilization"] = findings.limits[-1].utilization
    if request.event.start is not None:
        findings.at_most(
            "releases_in_start",
            sum(run.tripped for run in runs),
            0,
            "Runs, over the friction range, in which the clutch releases while the machine starts.",
        )
    pressure = clutch.kind.check(runs, findings)
    warn_of_overloaded_motor(request.machine, machine, findings)
    warn_of_no_limits(request.machine, findings)
    warn_of_elements(elements, findings)
    warn_of_runs(plan, runs, findings)
    return {
        "tripped": nominal.tripped,
        "running_speed_rpm": machine.running_speed / RPM,
        "running_torque_nm": machine.running_torque,
        "motor_speed_rpm": machine.running_speed * machine.motor_referral.speed / RPM,
        "motor_torque_nm": machine.motor_torque,
        "motor_rated_torque_nm": rated_torque(request.machine.motor),
        "static_trip_torque_nm": clutch.trip_torque,
        "elements": elements,
        "first_release" if nominal.tripped else "while_holding": _peaks(nominal.first),
        "after_release": nominal.later and _peaks(nominal.later),
        "standstill_time_s": nominal.standstill_time,
        "simulated_time_s": nominal.time,
        "clutch_heat_j": nominal.clutch_heat,
        "contact_pressure_mpa": pressure / MPA,
        "natural_frequencies_hz": list(natural_frequencies(machine, sum(clutch.half_inertias))),
        "steps": nominal.steps,
        "events": [
            {"kind": item.kind, "time_s": item.time, "slip_angle_deg": item.slip_angle / DEG, "lift_mm": item.lift / MM}
            for item in nominal.events
        ],
        "energy": _energy(nominal),
        "series": nominal.series and _series(nominal.series, request.machine.elements),
        "track": None if findings.brief else clutch.kind.outline(),
        "provenance": PROVENANCE,
    }


def check_name(index: int) -> str:
    """Of the check on the element at this index of a result's `elements`. It counts from one, as a reader does."""
    return f"element_{index + 1}_torque_nm"


def check_element(index: int, element: MachineElement, peak: float, findings: Findings) -> None:
    if element.allowed_torque_nm is not None:
        description = f"Greatest torque in ‘{element.name}’, at the worst friction, against what it may carry."
        findings.at_most(check_name(index), peak, element.allowed_torque_nm, description)


def _element(
    request: MachineSimulationRequest, plan: Plan, index: int, runs: Sequence[Outcome], ideal: Outcome | None
) -> Figures:
    machine, element, felt = plan.machine, request.machine.elements[index], runs[0].elements[index]
    peaks = [run.elements[index].peak_torque for run in runs]
    figures: Figures = {
        "name": element.name,
        "side": "drive" if index < len(machine.drive) else "driven",
        "kind": element.kind,
        "speed_rpm": machine.running_speed * machine.referrals[index].speed / RPM,
        "running_torque_nm": felt.running_torque,
        "first_release_torque_nm": felt.first_release_torque if runs[0].tripped else None,
        "peak_torque_nm": felt.peak_torque,
        "max_peak_torque_nm": max(peaks) if len(runs) > 1 else None,
        # What this very clutch kept from the element is not unavoidable, whatever the ideal one does.
        "unavoidable_torque_nm": ideal and min(ideal.elements[index].peak_torque, *peaks),
        "allowed_torque_nm": element.allowed_torque_nm,
    }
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


def _series(series: Series, elements: Sequence[MachineElement]) -> Figures:
    speeds = ("motor_speed", "drive_half_speed", "driven_half_speed", "load_speed")
    return {f"{name}_rpm": (getattr(series, name) / RPM).tolist() for name in speeds} | {
        "time_s": series.time.tolist(),
        "clutch_torque_nm": series.clutch_torque.tolist(),
        "lift_mm": (series.lift / MM).tolist(),
        "slip_angle_deg": (series.slip_angle / DEG).tolist(),
        "elements": [
            {"name": element.name, "torque_nm": torques}
            for element, torques in zip(elements, series.element_torques.tolist(), strict=True)
        ],
    }
