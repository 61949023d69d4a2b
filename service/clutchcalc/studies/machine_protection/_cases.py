"""An appraisal, case by case: what was compared in each, and its margin."""

from collections.abc import Sequence

from clutchcalc.calculations.core.findings import MAX_UTILIZATION, Limit
from clutchcalc.calculations.core.wording import fill, in_sentence, label, quantity
from clutchcalc.studies.machine_protection._appraisal import Appraisal
from clutchcalc.studies.machine_protection._duty import SLOWEST_STOP_S, START, Duty
from clutchcalc.studies.machine_protection._trials import Run
from clutchcalc.studies.machine_protection.models import CaseKind, ProtectionCase

SLOW_OVERLOAD = "Slow overload"
SLOWER_JAMS = f"Slower jams, up to {quantity(SLOWEST_STOP_S, 'time_s')}"


def cases_of(appraisal: Appraisal) -> list[ProtectionCase]:
    duty, groups = appraisal.duty, dict[int, list[Run]]()
    for run in appraisal.runs:
        groups.setdefault(len(duty.cases) if _is_slower(duty, run) else run.trial.case, []).append(run)
    simulated = [_simulated_case(appraisal, groups[index]) for index in sorted(groups)]
    starts = sum(case.kind == "start" for case in simulated)
    running = [_running_case(appraisal, check) for check in appraisal.holding_checks[:1]]
    return [*running, *simulated[:starts], _slow_case(appraisal), *simulated[starts:], *_own_case(appraisal)]


def case_of_peak(appraisal: Appraisal, index: int) -> str:
    """The name of the case in which an element has its greatest torque."""
    found = (_name_of(appraisal.duty, run) for run in appraisal.runs if run.peaks[index] == appraisal.peaks[index])
    return next(found, SLOW_OVERLOAD)


def in_words(check: Limit) -> str:
    """A check as a clause: "key pressure is 320 MPa against 306 MPa"."""
    value, limit = (quantity(float(figure), check.name) for figure in (check.value, check.limit))
    return f"{in_sentence(label(check.name))} is {value} against {limit}"


def _is_slower(duty: Duty, run: Run) -> bool:
    return run.trial.stop_time != duty.cases[run.trial.case].stop_time


def _name_of(duty: Duty, run: Run) -> str:
    return SLOWER_JAMS if _is_slower(duty, run) else duty.cases[run.trial.case].name


def _running_case(appraisal: Appraisal, check: Limit) -> ProtectionCase:
    duty, limiter = appraisal.duty, appraisal.limiter
    running = duty.rig(limiter).running_peaks[0]
    description = fill(
        "The {noun} holds at least {trip:.4g} N·m, and must hold {factor:g} times the running {running:.4g} N·m"
        "{ripple}.",
        noun=limiter.noun,
        trip=check.value,
        factor=duty.service_factor,
        running=running,
        ripple=", which is the crest of its ripple" * (running > duty.machine.running_torque),
    )
    figures = {"torque_nm": check.limit, "limit_nm": check.value, "friction": limiter.friction_at(limiter.levels.low)}
    return _case("running", "Running", check.utilization, description).model_copy(update=figures)


def _slow_case(appraisal: Appraisal) -> ProtectionCase:
    limiter, case = (
        appraisal.limiter,
        _element_case(appraisal.duty, "slow_overload", SLOW_OVERLOAD, appraisal.slow_peaks),
    )
    lead = f"The {limiter.noun} passes up to {quantity(appraisal.duty.rig(limiter).slow_torque, 'torque_nm')}."
    friction = limiter.friction_at(limiter.levels.high)
    return case.model_copy(update={"friction": friction, "description": f"{lead} {case.description}"})


def _simulated_case(appraisal: Appraisal, runs: Sequence[Run]) -> ProtectionCase:
    duty, limiter, worst = appraisal.duty, appraisal.limiter, max(runs, key=appraisal.severity)
    starts, name = duty.cases[worst.trial.case] is START, _name_of(duty, worst)
    case = _element_case(duty, "start" if starts else "event", name, worst.peaks)
    if name == SLOWER_JAMS and (jam := worst.trial.event.jam) is not None:
        stop = fill("The worst stops ‘{name}’ in {time:.2g} s.", name=jam.element, time=jam.stop_time_s)
        case = case.model_copy(update={"description": f"{stop} {case.description}"})
    for check in appraisal.holding_checks[1:] if starts else ():
        if check.utilization >= case.utilization:
            worst = max(runs, key=lambda run: (run.tripped, run.clutch_torque))
            description = fill(
                "The {noun} {does} {torque:.4g} N·m. With a margin of {margin:g}, it may pass {limit:.4g} N·m.",
                noun=limiter.noun,
                does="lets go at" if worst.tripped else "passes",
                torque=check.value,
                margin=limiter.start_margin,
                limit=check.limit,
            )
            torques = {"torque_nm": check.value, "limit_nm": check.limit}
            case = _case("start", name, check.utilization, description).model_copy(update=torques)
    found = {"friction": limiter.friction_at(worst.condition.level), "event": worst.trial.event, "runs": len(runs)}
    return case.model_copy(update=found)


def _element_case(duty: Duty, kind: CaseKind, name: str, torques: Sequence[float]) -> ProtectionCase:
    if not (limits := duty.limits):
        return _case(kind, name, 0.0, "No element has a limit to compare with.")
    index = max(limits, key=lambda index: torques[index] / limits[index])
    element, torque, limit = duty.request.machine.elements[index], torques[index], limits[index]
    felt, allowed = quantity(torque, element.carries), quantity(limit, element.carries)
    description = f"‘{element.name}’ feels {felt}, and may carry {allowed}."
    figures = {"element": element.name, element.carries: torque, "limit_n" if element.is_linear else "limit_nm": limit}
    return _case(kind, name, torque / limit, description).model_copy(update=figures)


def _own_case(appraisal: Appraisal) -> list[ProtectionCase]:
    """There is none for a limiter with no checks of its own."""
    if not (limits := appraisal.own_findings.limits):
        return []
    nearest = max(limits, key=lambda limit: (not limit.passed, limit.utilization))
    description = f"Of its own checks, the nearest to its limit is this: {in_words(nearest)}."
    if not nearest.passed:
        description = f"It fails a check of its own: {in_words(nearest)}. {nearest.description}"
    case = _case("clutch", f"The {appraisal.limiter.noun} itself", nearest.utilization, description)
    return [case.model_copy(update={"passed": bool(nearest.passed)})]


def _case(kind: CaseKind, name: str, utilization: float, description: str) -> ProtectionCase:
    share = min(float(utilization), MAX_UTILIZATION)
    return ProtectionCase(
        kind=kind,
        name=name,
        passed=share <= 1,
        utilization=share,
        margin_percent=100 * (1 - share),
        description=description,
    )
