"""Simulating one clutch in the cases of a duty. No run depends on the elements' limits."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import tau

import numpy as np

from clutchcalc.calculations.core.findings import Findings, Tick
from clutchcalc.calculations.core.models import Record
from clutchcalc.calculations.core.paths import with_values
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.jam_simulation.running import advance
from clutchcalc.calculations.machine_simulation.clutches import contact_pressures, seat_angle
from clutchcalc.calculations.machine_simulation.request import MachineSimulationRequest
from clutchcalc.calculations.parts.clutch import Clutch
from clutchcalc.calculations.simulation.events import MachineEvent, duration_for, event_of
from clutchcalc.physics.clutches.detent_clutch import DetentClutch
from clutchcalc.physics.dynamics.machine_run import MachineRun
from clutchcalc.physics.dynamics.outcome import Outcome
from clutchcalc.physics.dynamics.scenario import IdealClutch, Scenario
from clutchcalc.studies.core.points import part_of
from clutchcalc.studies.machine_protection.duty import START, Duty, EventCase

PERTURBED_RUNS = 6
"""Of each case whose motion is chaotic or whose jam may be anywhere in a stretch."""
MASS_SCATTER = 0.005
"""The share by which a perturbed run's moving mass may differ, which is enough to give another sample of the chaos."""


class Trial(Record):
    """One run to make. `case` is an index into the duty's cases."""

    case: int
    event: MachineEvent
    friction: float
    mass_factor: float = 1.0


class Run(Record):
    """What a trial found, in SI. The lists have a torque for each element."""

    trial: Trial
    duration: float
    peaks: list[float]
    peaks_to_release: list[float]
    clutch_torque: float
    pressure: float
    lift: float
    """This and the two before it are the greatest up to the release."""
    impact_pressure: float
    shocks: list[float]
    """The greatest torques at the clutch's two connections: the hub on the driving side, and the flange."""
    slip_turns: float | None = None
    """Until standstill, if the motor came to rest."""
    tripped: bool
    chaotic: bool
    crushed: bool
    struck_stop: bool


def first_trials(duty: Duty) -> list[Trial]:
    """One run of each case, at the friction that is likely its worst."""
    low, high = duty.frictions
    return [
        Trial(case=index, event=case.event, friction=low if case is START else high)
        for index, case in enumerate(duty.cases)
    ]


def further_trials(duty: Duty, first: Run) -> Iterator[Trial]:
    """The rest of a case: the other end of the friction range, and a seeded set of perturbed runs."""
    trial, (low, high) = first.trial, duty.frictions
    case = duty.cases[trial.case]
    if low < high:
        yield trial.model_copy(update={"friction": high if case is START else low})
    yield from perturbed_trials(duty, first)


def perturbed_trials(duty: Duty, first: Run, round_: int = 0) -> Iterator[Trial]:
    """One round of a case's seeded runs, each at a place, a friction and a moving mass of its own."""
    trial, (low, high) = first.trial, duty.frictions
    case = duty.cases[trial.case]
    if case is START:
        return
    count = PERTURBED_RUNS if first.chaotic or case.stretch else 1
    rng = np.random.default_rng([duty.request.seed, trial.case, round_])
    for order, slot in enumerate(rng.permutation(count).tolist()):
        yield Trial(
            case=trial.case,
            event=_moved(case, (slot + rng.random()) / count),
            friction=(round(rng.uniform(low, high), 4) if high - low > 1e-3 else high, high, low)[order % 3],
            mass_factor=round(1 + MASS_SCATTER * rng.uniform(-1, 1), 5),
        )


def _moved(case: EventCase, share: float) -> MachineEvent:
    if case.stretch is None:
        return case.event
    near, far = case.stretch
    return with_values(case.event, {"jam.position_mm": min(float(f"{near + share * (far - near):.4g}"), far)})


def simulate(duty: Duty, clutch: DetentClutch, trials: Sequence[Trial], tick: Tick) -> Iterator[Run]:
    for index, trial in enumerate(trials):
        scenario = _scenario(duty, clutch, trial)
        outcome = _outcome(scenario, part_of(tick, index, 1, len(trials)))
        pressure, impact_pressure = contact_pressures(outcome, clutch)
        yield Run(
            trial=trial,
            duration=scenario.duration,
            peaks=[element.peak_torque for element in outcome.elements],
            peaks_to_release=[element.first_release_torque for element in outcome.elements],
            clutch_torque=outcome.first.torque,
            pressure=pressure,
            lift=outcome.first.lift,
            impact_pressure=impact_pressure,
            shocks=list(_shocks(duty, outcome)),
            slip_turns=next((abs(e.slip_angle) / tau for e in outcome.events if e.kind == "standstill"), None),
            tripped=outcome.tripped,
            chaotic=outcome.chaotic,
            crushed=outcome.crushed,
            struck_stop=bool(outcome.event_counts["axial_stop"]),
        )


def _shocks(duty: Duty, outcome: Outcome) -> tuple[float, float]:
    """Each neighbouring element's peak, in a shaft at the clutch's end. A motor on the hub takes the balls' own."""
    count = len(duty.machine.drive)

    def at_clutch(index: int, end: int) -> float:
        felt = outcome.elements[index]
        peak = felt.peaks_along[end] if len(felt.peaks_along) else felt.peak_torque
        return float(peak * duty.machine.referrals[index].torque)

    through_balls = max(outcome.first.torque, outcome.later.torque if outcome.later else 0.0)
    return at_clutch(count - 1, -1) if count else through_balls, at_clutch(count, 0)


def unavoidable_torques(duty: Duty, clutch: DetentClutch, halves: tuple[float, float], tick: Tick) -> list[float]:
    """Each element's greatest torque in any event, if the clutch never passed more than the running torque."""
    ideal = IdealClutch(drive_half_inertia=halves[0], driven_half_inertia=halves[1])
    peaks = [[duty.machine.running_torque / referral.torque for referral in duty.machine.referrals]]
    for trial in first_trials(duty):
        if trial.event.start is None:
            outcome = _outcome(replace(_scenario(duty, clutch, trial), clutch=ideal), tick)
            peaks.append([element.peak_torque for element in outcome.elements])
    return [max(column) for column in zip(*peaks, strict=True)]


def as_request(duty: Duty, clutch: Clutch, run: Run) -> MachineSimulationRequest:
    """The request that repeats a run. Its friction range is left out, since the run was at one friction."""
    assert clutch.moving_mass_kg is not None
    changes = {"friction": run.trial.friction, "moving_mass_kg": clutch.moving_mass_kg * run.trial.mass_factor}
    return MachineSimulationRequest(
        machine=duty.request.machine,
        clutch=clutch.model_copy(update=changes | {"friction_min": None, "friction_max": None}),
        event=run.trial.event,
        switch_off=duty.request.switch_off,
        duration_s=run.duration,
    )


def _scenario(duty: Duty, clutch: DetentClutch, trial: Trial) -> Scenario:
    assert clutch.moving_mass is not None
    event, peak = event_of(trial.event, duty.request.machine, Findings()), clutch.at_friction(duty.frictions[1])
    return Scenario(
        machine=duty.machine,
        clutch=replace(clutch, friction=trial.friction, moving_mass=clutch.moving_mass * trial.mass_factor),
        event=event,
        duration=duration_for(
            duty.machine, event, duty.switch_off, peak_torque=peak.peak_torque, seat_angle=seat_angle(clutch)
        ),
        switch_off=duty.switch_off,
        stop_at_release=trial.event.start is not None,
        samples=0,
    )


def _outcome(scenario: Scenario, tick: Tick) -> Outcome:
    run = MachineRun(scenario)
    try:
        while not run.done:
            advance(run, tick, direct=False, route="")
    except Refusal as refusal:
        detail = (
            "This machine is too stiff to simulate. Check for an inertia that is far too small, or a stiffness or a "
            "damping that is far too large."
        )
        raise Refusal.at("machine", refusal.code, detail) from None
    return run.outcome()
