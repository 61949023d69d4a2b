"""From the appraised clutches to the result's designs, checks and cautions."""

from collections.abc import Sequence

from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyRequest
from clutchcalc.calculations.core.findings import Findings, Tick
from clutchcalc.calculations.core.models import Check, ResultWarning
from clutchcalc.calculations.core.operation import Figures
from clutchcalc.calculations.core.units import RPM
from clutchcalc.calculations.machine_simulation.clutches import half_inertias
from clutchcalc.calculations.machine_simulation.warnings import warn_of_no_limits
from clutchcalc.calculations.simulation.machine_setup import warn_of_overloaded_motor
from clutchcalc.physics.driveline.motors import InductionMotor, SpeedControlledMotor
from clutchcalc.studies.machine_protection.appraisal import Appraisal
from clutchcalc.studies.machine_protection.duty import START, Duty
from clutchcalc.studies.machine_protection.runs import as_request, unavoidable_torques
from clutchcalc.studies.machine_protection.search import rounded_up

RESONANCE_BAND = 0.1
"""A natural frequency within this share of an order is near it."""
_ORDERS = {1: "once", 2: "twice"}


def chosen(protecting: Sequence[Appraisal], most: int) -> list[Appraisal]:
    """The lightest, then the one with the widest margin, then others that nothing beats in both, and then the rest."""
    distinct = list({appraisal.built.clutch.model_dump_json(): appraisal for appraisal in protecting}.values())
    distinct.sort(key=lambda appraisal: (_mass(appraisal), appraisal.shortfall))
    safest = min(distinct, key=lambda appraisal: appraisal.utilization, default=None)

    def place(index: int) -> tuple[bool, bool, bool]:
        beaten = any(lighter.utilization <= distinct[index].utilization for lighter in distinct[:index])
        return index > 0, distinct[index] is not safest, beaten

    return [distinct[index] for index in sorted(range(len(distinct)), key=place)[:most]]


def designs_of(appraisals: Sequence[Appraisal], tick: Tick) -> list[Figures]:
    merits = {"size": [_mass(item) for item in appraisals], "margin": [item.utilization for item in appraisals]}
    return [
        _design(appraisal, tick)
        | {"best_for": [name for name, values in merits.items() if len(values) > 1 and values[index] == min(values)]}
        for index, appraisal in enumerate(appraisals)
    ]


def _mass(appraisal: Appraisal) -> float:
    return appraisal.built.assembly.mass_kg if appraisal.built.assembly else 0.0


def _design(appraisal: Appraisal, tick: Tick) -> Figures:
    duty, built, findings, worst = appraisal.duty, appraisal.built, appraisal.findings, appraisal.worst_run
    unavoidable = unavoidable_torques(duty, built.model, half_inertias(built.model), tick)
    sizes = ("outer_diameter_mm", "length_mm", "mass_kg") if built.assembly else ()
    return {name: getattr(built.assembly, name) for name in sizes} | {
        "passed": all(limit.passed for limit in findings.limits),
        "clutch": built.clutch,
        "assembly": _assembly(appraisal),
        "trip_torque_nm": built.model.trip_torque,
        "min_trip_torque_nm": built.min_trip_torque,
        "max_trip_torque_nm": built.roughest.trip_torque,
        "max_peak_torque_nm": built.roughest.peak_torque,
        "margin_percent": 100 * (1 - appraisal.utilization) if duty.limits else None,
        "cases": appraisal.cases,
        "elements": [_element(appraisal, index, least) for index, least in enumerate(unavoidable)],
        "checks": [
            Check(**vars(limit), utilization=limit.utilization, passed=limit.passed) for limit in findings.limits
        ],
        "warnings": [ResultWarning(code=note.code, message=note.message()) for note in findings.warnings],
        "worst_event": worst and as_request(duty, built.clutch, worst),
    }


def _assembly(appraisal: Appraisal) -> ClutchAssemblyRequest | None:
    """With the most turns that it slips, if the machine comes to rest after every trip."""
    request, turns = appraisal.built.request, [run.slip_turns for run in appraisal.runs if run.tripped]
    if request is None or not turns or None in turns:
        return request
    return request.model_copy(update={"slip_turns": rounded_up(max([0.01, *filter(None, turns)]), 2)})


def _element(appraisal: Appraisal, index: int, unavoidable: float) -> Figures:
    duty, peak = appraisal.duty, appraisal.peaks[index]
    limit = duty.limits.get(index)
    return {
        "name": duty.request.machine.elements[index].name,
        "running_torque_nm": duty.machine.running_torque / duty.machine.referrals[index].torque,
        "peak_torque_nm": peak,
        "case": appraisal.case_of_peak(index),
        "needed_torque_nm": appraisal.demands[index],
        "unavoidable_torque_nm": min(unavoidable, peak),
        "allowed_torque_nm": limit,
        "utilization": limit and peak / limit,
    }


def warn_of_the_machine(duty: Duty, frequencies: Sequence[float], lead: Appraisal | None, findings: Findings) -> None:
    """`lead` is the clutch that the result puts first."""
    machine, motor = duty.machine, duty.machine.motor
    warn_of_no_limits(duty.request.machine, findings)
    warn_of_overloaded_motor(duty.request.machine, machine, findings)
    _warn_of_resonance(duty, frequencies, findings)
    findings.warn(
        START not in duty.cases,
        "start_not_checked",
        "A constant motor cannot start the machine, so nothing shows that the clutch holds in a start. Give an "
        "induction or a speed_controlled motor.",
    )
    if lead is not None and isinstance(motor, InductionMotor | SpeedControlledMotor):
        most = motor.breakdown_torque if isinstance(motor, InductionMotor) else motor.max_torque
        findings.warn(
            most * machine.motor_referral.torque < lead.built.roughest.peak_torque,
            "motor_stalls_first",
            "The motor gives at most {most:.4g} N·m at the clutch, which needs up to {peak:.4g} N·m to release. So a "
            "slow overload may stall the motor, which needs its own protection.",
            most=most * machine.motor_referral.torque,
            peak=lead.built.roughest.peak_torque,
        )


def _warn_of_resonance(duty: Duty, frequencies: Sequence[float], findings: Findings) -> None:
    """Unbalance and misalignment excite a shaft once and twice in each of its turns."""
    machine = duty.machine
    speeds = {round(machine.running_speed * own.speed / RPM, 6) for own in (machine.motor_referral, *machine.referrals)}
    near = [
        (abs(ratio - 1), frequency, order, speed)
        for frequency in frequencies
        for speed in speeds
        for order in _ORDERS
        if abs((ratio := 60 * frequency / (order * speed)) - 1) <= RESONANCE_BAND
    ]
    for _, frequency, order, speed in sorted(near)[:1]:
        findings.warn(
            True,
            "near_resonance",
            "The drive line has a natural frequency of {frequency:.3g} Hz, near the {exciting:.3g} Hz of anything that "
            "repeats {often} in each turn of the shaft at {speed:.4g} rpm. The vibration could trip the clutch in "
            "normal running. Check the stiffnesses and inertias, or move the frequency by {band:g} % or more.",
            frequency=frequency,
            exciting=order * speed / 60,
            often=_ORDERS[order],
            speed=speed,
            band=200 * RESONANCE_BAND,
        )
