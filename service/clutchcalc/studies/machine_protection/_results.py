"""From the appraised clutches to the result's designs, checks and cautions."""

from collections.abc import Sequence
from math import inf

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Check, ResultWarning
from clutchcalc.calculations.core.operation import Figures
from clutchcalc.calculations.core.units import RPM
from clutchcalc.calculations.simulation._carried import named_for
from clutchcalc.calculations.simulation.judging import warn_of_no_limits
from clutchcalc.calculations.simulation.machine_setup import greatest_motor_torque, warn_of_overloaded_motor
from clutchcalc.studies.machine_protection._appraisal import Appraisal
from clutchcalc.studies.machine_protection._cases import case_of_peak, cases_of
from clutchcalc.studies.machine_protection._duty import START, Duty
from clutchcalc.studies.machine_protection._trials import as_request

RESONANCE_BAND = 0.1
"""A natural frequency within this share of an order is near it."""
_ORDERS = {1: "once", 2: "twice"}


def chosen(protecting: Sequence[Appraisal], most: int) -> list[Appraisal]:
    """The lightest, then the one with the widest margin, then others that nothing beats in both, and then the rest."""
    distinct = list({repr(appraisal.limiter.fields()): appraisal for appraisal in protecting}.values())
    distinct.sort(key=lambda appraisal: (_bulk(appraisal), appraisal.shortfall))
    safest = min(distinct, key=lambda appraisal: appraisal.utilization, default=None)

    def place(index: int) -> tuple[bool, bool, bool]:
        beaten = any(lighter.utilization <= distinct[index].utilization for lighter in distinct[:index])
        return index > 0, distinct[index] is not safest, beaten

    return [distinct[index] for index in sorted(range(len(distinct)), key=place)[:most]]


def merits_of(appraisals: Sequence[Appraisal]) -> list[list[str]]:
    """For each design, the merits in which no other is better."""
    merits = {"size": [_bulk(item) for item in appraisals], "margin": [item.utilization for item in appraisals]}
    return [
        [name for name, values in merits.items() if len(values) > 1 and values[index] == min(values)]
        for index in range(len(appraisals))
    ]


def _bulk(appraisal: Appraisal) -> float:
    return appraisal.limiter.size.mass_kg or 0.0


def design_of(appraisal: Appraisal, unavoidable: Sequence[float], *, with_reserve: bool = False) -> Figures:
    """`with_reserve` holds each element's demand to its limit, as for a new design, and not just its peak."""
    duty, limiter, findings, worst = appraisal.duty, appraisal.limiter, appraisal.findings, appraisal.worst_run
    limits = findings.limits
    if with_reserve:
        limits = [*appraisal.reserve_checks, *limits[len(duty.limits) :]]
    trips = {"": limiter.trip_torque, "min_": limiter.min_trip_torque, "max_": limiter.max_trip_torque}
    return {
        **limiter.fields(),
        **limiter.figures(appraisal.runs),
        **limiter.size._asdict(),
        **{f"{name}trip_torque_nm": torque for name, torque in trips.items() if torque < inf},
        "passed": all(limit.passed for limit in limits),
        "best_for": [],
        "after_trip": limiter.after_trip,
        "max_peak_torque_nm": duty.rig(limiter).slow_torque,
        "margin_percent": 100 * (1 - appraisal.utilization) if duty.limits else None,
        "cases": cases_of(appraisal),
        "elements": [_element(appraisal, index, least) for index, least in enumerate(unavoidable)],
        "checks": [Check(**vars(limit), utilization=limit.utilization, passed=limit.passed) for limit in limits],
        "warnings": [ResultWarning(code=note.code, message=note.message()) for note in findings.warnings],
        "worst_event": worst and as_request(duty, limiter, worst),
    }


def _element(appraisal: Appraisal, index: int, unavoidable: float) -> Figures:
    duty, peak = appraisal.duty, appraisal.peaks[index]
    element, limit = duty.request.machine.elements[index], duty.limits.get(index)
    figures = named_for(
        element,
        running=duty.machine.running_torques[index],
        peak=peak,
        needed=appraisal.demands[index],
        unavoidable=min(unavoidable, peak),
        allowed=limit,
    )
    return figures | {
        "name": element.name,
        "case": case_of_peak(appraisal, index),
        "utilization": limit and peak / limit,
    }


def warn_of_the_machine(duty: Duty, frequencies: Sequence[float], lead: Appraisal | None, findings: Findings) -> None:
    """`lead` is the clutch that the result puts first."""
    machine = duty.machine
    warn_of_no_limits(duty.request.machine, findings)
    warn_of_overloaded_motor(duty.request.machine, machine, findings)
    _warn_of_resonance(duty, frequencies, findings)
    findings.warn(
        START not in duty.cases,
        "start_not_checked",
        "A constant motor cannot start the machine, so nothing shows that the clutch holds in a start. Give an "
        "induction or a speed_controlled motor.",
    )
    if lead is not None and duty.request.machine.motor.constant is None:
        most = (
            machine.running_torque
            + (greatest_motor_torque(machine) - machine.motor_torque) * machine.motor_referral.torque
        )
        findings.warn(
            most < lead.limiter.peak_torque < inf,
            "motor_stalls_first",
            "The motor gives at most {most:.4g} N·m at the {noun}, which needs up to {peak:.4g} N·m to let go. So a "
            "slow overload may stall the motor, which needs its own protection.",
            most=most,
            noun=lead.limiter.noun,
            peak=lead.limiter.peak_torque,
        )


def _warn_of_resonance(duty: Duty, frequencies: Sequence[float], findings: Findings) -> None:
    """Unbalance and misalignment excite a shaft once and twice in each of its turns."""
    machine = duty.machine
    turning = (
        own for own, item in zip(machine.referrals, duty.request.machine.elements, strict=True) if not item.is_linear
    )
    speeds = {round(machine.running_speed * own.speed / RPM, 6) for own in (machine.motor_referral, *turning)}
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
