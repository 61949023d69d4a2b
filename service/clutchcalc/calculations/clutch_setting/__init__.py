"""`clutch-setting`: from the peaks at which a clutch has tripped to the turns of its nut."""

from operator import attrgetter

import numpy as np

from clutchcalc.calculations import clutch_assembly
from clutchcalc.calculations.clutch_assembly.build import Assembly, assemble
from clutchcalc.calculations.clutch_assembly.setting import check_setting, set_to, setting_chart, tightest_preload
from clutchcalc.calculations.clutch_setting import _fitting
from clutchcalc.calculations.clutch_setting.models import ClutchSettingRequest, ClutchSettingResult
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Provenance, Verdict
from clutchcalc.calculations.core.operation import Figures, Headline, NextStep, Operation
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import MM
from clutchcalc.calculations.core.verdicts import verdict_of_checks
from clutchcalc.calculations.core.wording import fill
from clutchcalc.calculations.core.working import Relation, Working
from clutchcalc.calculations.parts import sources

_USUAL_FRICTION = (0.05, 0.15)
_MOST_SCATTER = 0.1
_LEAST_TURN = 0.005

_LABELS = {
    **clutch_assembly.CALCULATION.labels,
    "peak_torques_nm": "Measured peaks",
    "trip_torque_nm": "New trip torque",
    "peak_torque_nm": "New peak torque",
    "min_trip_torque_nm": "Trip torque, lowest friction",
    "max_trip_torque_nm": "Trip torque, highest friction",
    "torque_gain_a_turn_nm": "Gain in one turn",
    "friction_above_lowest": "Fitted friction",
    "friction_below_highest": "Fitted friction",
    "explained_peak_nm": "Mean of the measured peaks",
    "falling_branch": "A disc on its falling branch",
}

_PROVENANCE = Provenance(
    method="The friction is fitted to the mean peak, and the preload solved for the target, by the detent's statics",
    status="ours",
    sources=[sources.DIN_2092],
    validation="Checked on simulated trips, on rising and falling springs. Not checked on a real clutch.",
)


def evaluate(request: ClutchSettingRequest, findings: Findings) -> Figures:
    made = _as_made(request, findings)
    assert made.clutch.spring is not None
    as_made_mm = made.clutch.spring.preload_deflection_mm
    present = findings.default("present_preload_mm", request.present_preload_mm, as_made_mm, "as it was made") * MM
    findings.refuse(
        present > _fitting.solid_preload(made) / _fitting.NEARLY,
        "spring_goes_solid",
        "present_preload_mm",
        "At this preload the balls could not lift. Give at most {most:.4g} mm.",
        most=_fitting.solid_preload(made) / MM,
    )
    peaks = np.array(request.peak_torques_nm)
    friction, present, apparent = _diagnosis(made, present, float(peaks.mean()), findings)
    fitted = _fitting.with_friction(made, friction)
    preload = _preload_for(fitted, request.target_trip_torque_nm, present, findings)
    _check(fitted, preload, findings)
    (clutch, model), chart = set_to(fitted, preload), setting_chart(fitted)
    pitch = chart["thread_pitch_mm"] * MM
    gain = _fitting.gain(fitted, preload) * pitch
    findings.warn(
        min(gain, _fitting.gain(fitted, present)) < 0,
        "falling_branch",
        "Past the discs' greatest force, tightening the nut lowers the trip torque and loosening raises it. They are "
        "past it {when}.",
        when="at the new setting" if gain < 0 else "now, and the turns take them back over it",
    )
    findings.warn(
        np.ptp(peaks) > 2 * _MOST_SCATTER * peaks.mean(),
        "unlike_peaks",
        "The peaks run from {low:.3g} to {high:.3g} N·m, so single trips will miss the target as widely. Give only "
        "slow overloads at one setting, since a sudden jam overshoots.",
        low=peaks.min(),
        high=peaks.max(),
    )
    lowest, highest = (model.at_friction(end).trip_torque for end in model.friction_range)
    return {
        "nut_turns": (preload - present) / pitch,
        "friction": friction,
        "mean_peak_torque_nm": peaks.mean(),
        "present_trip_torque_nm": set_to(fitted, present)[1].trip_torque,
        "trip_torque_nm": model.trip_torque,
        "peak_torque_nm": model.peak_torque,
        "min_trip_torque_nm": lowest,
        "max_trip_torque_nm": highest,
        "torque_gain_a_turn_nm": gain,
        "preload_deflection_mm": preload / MM,
        "apparent_preload_mm": apparent and apparent / MM,
        "clutch": clutch,
        "setting": chart,
        "provenance": _PROVENANCE,
    }


def _as_made(request: ClutchSettingRequest, findings: Findings) -> Assembly:
    """Its checks are made again at the new setting. A friction that was left out moves with the fitted one."""
    own = Findings()
    try:
        assembly = assemble(request.assembly, own)
    except Refusal as refusal:
        raise refusal.within("assembly") from None
    for path, (value, reason) in own.assumed.items():
        moves = path.endswith("_friction")
        findings.assume(
            f"assembly.{path}", "the same as at the balls" if moves else value, "as fitted" if moves else reason
        )
    return assembly


def _diagnosis(made: Assembly, present: float, peak: float, findings: Findings) -> tuple[float, float, float | None]:
    """The friction and the preload that explain the peak, and any preload that would within the friction range."""
    low, high = made.model.friction_range
    if made.clutch.friction_min is None and made.clutch.friction_max is None:
        low, high = min(low, _USUAL_FRICTION[0]), max(high, _USUAL_FRICTION[1])
        findings.assume("friction_range", f"{low:g} to {high:g}", "against which the fitted friction is judged")
    model = set_to(made, present)[1]
    friction = _fitting.fitted_friction(model, peak)
    too_low = peak < model.at_friction(low).peak_torque
    if friction is None:
        least = model.at_friction(low).peak_torque
        findings.at_least("explained_peak_nm", peak, least, "Against the peak at this preload and the lowest friction.")
    else:
        friction = round(friction, 10)
        findings.at_least("friction_above_lowest", friction, low, "Less means worn seats or lost preload.")
        findings.at_most("friction_below_highest", friction, high, "More means dry or rough seats, or a wrong preload.")
        if low <= friction <= high:
            return friction, present, None
    end = low if too_low else high
    others = _fitting.preloads_for(_fitting.with_friction(made, end), attrgetter("peak_torque"), peak, present)
    apparent = others[0] if others else None
    findings.refuse(
        friction is None and apparent is None,
        "inconsistent_inputs",
        "peak_torques_nm",
        "No friction and no preload gives this clutch a peak of {peak:.4g} N·m, where {expected:.4g} N·m is due. "
        "Check the unit, and that the torque was measured on the clutch's own shaft.",
        peak=peak,
        expected=model.peak_torque,
    )
    findings.warn(
        True,
        "wear_or_wrong_preload",
        "The peaks are too {side} for a friction of {low:g} to {high:g}, which means wear or a wrong preload"
        + (", such as {apparent:.3g} mm in place of {present:.3g} mm" if apparent else "")
        + ". Inspect the seats, the grease and the springs before you turn the nut. The turns take the {cause} to be "
        "the cause.",
        side="low" if too_low else "high",
        low=low,
        high=high,
        apparent=(apparent or 0) / MM,
        present=present / MM,
        cause="preload" if friction is None else "friction",
    )
    return (end, apparent or present, apparent) if friction is None else (friction, present, apparent)


def _preload_for(fitted: Assembly, target: float, present: float, findings: Findings) -> float:
    """The nearest preload that gives the target and that the parts bear, or else the nearest that gives it."""
    preloads = _fitting.preloads_for(fitted, attrgetter("trip_torque"), target, present)
    if not preloads:
        torques = [set_to(fitted, preload)[1].trip_torque for preload in _fitting.preloads_tried(fitted)]
        detail = fill(
            "At the fitted friction of {friction:.3g}, no setting of these springs gives that. They reach from "
            "{least:.3g} to {most:.4g} N·m. Choose a target within that, or fit other springs.",
            friction=fitted.model.friction,
            least=min(torques),
            most=max(torques),
        )
        raise Refusal.at("target_trip_torque_nm", "target_out_of_reach", detail)

    def passes(preload: float) -> bool:
        _check(fitted, preload, trial := Findings())
        return all(limit.passed for limit in trial.limits)

    return next(filter(passes, preloads), preloads[0])


def _check(fitted: Assembly, preload: float, findings: Findings) -> None:
    check_setting(fitted, preload, findings)
    assert fitted.clutch.spring is not None
    findings.at_most(
        "preload_deflection_mm",
        round(preload / MM, 6),
        round(max(tightest_preload(fitted) / MM, fitted.clutch.spring.preload_deflection_mm), 6),
        "Against the tightest setting for which the hub is threaded and the springs have travel to spare.",
    )


def instruction(turns: float) -> str:
    """What to do with the nut, as a fitter is told it.

    >>> instruction(-1.25)
    'Loosen the nut by 1.25 turns (1 whole turn and 90°)'
    """
    if abs(turns) < _LEAST_TURN:
        return "Leave the nut as it is"
    whole, degrees = divmod(round(360 * abs(turns)), 360)
    angle = f"{whole} whole turn{'s' * (whole > 1)} and {degrees}°" if whole else f"{degrees}°"
    return f"{'Tighten' if turns > 0 else 'Loosen'} the nut by {abs(turns):.2f} turns ({angle})"


def _verdict(result: ClutchSettingResult) -> Verdict:
    step = instruction(result.nut_turns)
    if all(check.passed for check in result.checks):
        return verdict_of_checks(result, f"{step}.", _LABELS)
    return verdict_of_checks(result, "Do not set the clutch until what fails is put right.", _LABELS)


def _next_steps(result: ClutchSettingResult) -> list[NextStep]:
    request = {
        "bore_diameter_mm": result.inputs.assembly.bore_diameter_mm,
        "clutch": result.clutch.model_dump(mode="json", exclude_none=True, exclude_defaults=True),
    }
    return [NextStep("Verify the machine with this setting", "machine-protection", request)]


CALCULATION = Operation(
    name="clutch-setting",
    title="Setting a clutch in service",
    summary="How far to turn the nut, from the peaks at which the clutch has tripped and the torque that you want.",
    group="bench",
    request_model=ClutchSettingRequest,
    result_model=ClutchSettingResult,
    example={
        "assembly": clutch_assembly.CALCULATION.example,
        "peak_torques_nm": [198, 204, 201],
        "target_trip_torque_nm": 240,
    },
    evaluate=evaluate,
    working=Working(
        steps=[
            Relation(
                "Turns of the nut",
                r"n = (s - s_0) / P",
                "The thread's pitch",
                where="s: the preload that gives the target at the fitted friction; s with 0: the present preload",
            )
        ]
    ),
    broadcasts=False,
    seconds=lambda request: 0.06,
    verdict=_verdict,
    headline=[
        Headline("nut_turns", "Turns to make", note="positive tightens"),
        Headline("present_trip_torque_nm", "Trips now at"),
        Headline("trip_torque_nm", "Will trip at"),
        Headline("friction", "Fitted friction"),
    ],
    labels=_LABELS,
    next_steps=_next_steps,
)
