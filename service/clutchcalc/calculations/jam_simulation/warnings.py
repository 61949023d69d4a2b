"""The warnings that only this four-inertia machine has: of its two shafts' swings, and of the papers' rigid model."""

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.physics.dynamics.machine_run import MachineRun
from clutchcalc.physics.dynamics.outcome import Outcome

PEAKS_AGREE_WITHIN = 0.05
SHAFT_PEAKS = {"drive": "peak_drive_torque_nm", "load": "peak_load_torque_nm"}

Peaks = dict[str, float]


def warn(
    run: MachineRun,
    outcome: Outcome,
    first: Peaks,
    elastic: Peaks | None,
    swings: Peaks,
    later: Peaks | None,
    findings: Findings,
) -> None:
    """`elastic` is the elastic model's first release, where it was run to compare a rigid one with."""
    _of_the_release(outcome, first, findings)
    _of_the_rigid_model(run, first, elastic, findings)
    _of_overshoot(first, swings, findings)
    if later is not None:
        _of_the_slipping(first, swings, later, findings)


def _of_the_release(outcome: Outcome, first: Peaks, findings: Findings) -> None:
    findings.warn(
        outcome.tripped
        and first["peak_clutch_torque_nm"] > 1.1 * max(first["peak_drive_torque_nm"], first["peak_load_torque_nm"])
        and any(event.kind == "landing" and event.time < outcome.first.time for event in outcome.events),
        "impact_before_release",
        "The balls bounce before the clutch releases, and the peak clutch torque is the spike of one such impact. It "
        "depends on the stiffness of the contact; the peaks in the shafts hardly do.",
    )


def _of_the_rigid_model(run: MachineRun, first: Peaks, elastic: Peaks | None, findings: Findings) -> None:
    """Most rigid runs lose contact, and often that changes little. Only the elastic model can tell."""
    findings.warn(
        run.contact_lost,
        "contact_lost",
        "Near the top of the edge the rigid model pulls on the ball, which a contact cannot do: the real ball has left "
        "the edge. The elastic model follows it.",
    )
    if elastic is None:
        return
    gaps = {side: abs(first[name] / elastic[name] - 1) for side, name in SHAFT_PEAKS.items()}
    side = max(gaps, key=lambda side: gaps[side])
    findings.warn(
        gaps[side] > PEAKS_AGREE_WITHIN,
        "models_disagree",
        "The {side} shaft's peak is {rigid:.4g} N·m by the rigid model and {elastic:.4g} N·m by the elastic one, in "
        "which the ball may leave the edge. Use the elastic model.",
        side=side,
        rigid=first[SHAFT_PEAKS[side]],
        elastic=elastic[SHAFT_PEAKS[side]],
    )


def _of_overshoot(first: Peaks, swings: Peaks, findings: Findings) -> None:
    for side, crest in swings.items():
        peak = first[SHAFT_PEAKS[side]]
        findings.warn(
            crest > (1 + PEAKS_AGREE_WITHIN) * peak,
            f"{side}_overshoot",
            "The {side} shaft is still swinging when the clutch releases, and goes on to about {crest:.3g} N·m, "
            "against {peak:.4g} N·m up to then. Stopping the motor does not prevent it. Size the shaft for the higher.",
            side=side,
            peak=peak,
            crest=crest,
        )


def _of_the_slipping(first: Peaks, swings: Peaks, later: Peaks, findings: Findings) -> None:
    for side, name in SHAFT_PEAKS.items():
        findings.warn(
            later[name] > max(1.1 * first[name], (1 + PEAKS_AGREE_WITHIN) * swings.get(side, 0.0)),
            f"{side}_peak_after_release",
            "While the clutch slips, the {side} shaft reaches about {later:.3g} N·m, against {first:.4g} N·m up to "
            "the first release. Stop the drive when the clutch trips, or allow for this.",
            side=side,
            later=later[name],
            first=first[name],
        )
