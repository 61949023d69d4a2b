"""Which runs a limiter gets. They depend on which elements have a limit, but never on how high a limit is."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import exp

import numpy as np

from clutchcalc.calculations.core.findings import Findings, Tick
from clutchcalc.calculations.core.models import Record
from clutchcalc.calculations.core.paths import with_values
from clutchcalc.calculations.machine_simulation.request import MachineSimulationRequest
from clutchcalc.calculations.simulation.events import STOP_TIME_S, MachineEvent, duration_for, event_of
from clutchcalc.calculations.simulation.judging import reading_of
from clutchcalc.calculations.simulation.limiters.protocol import Limiter
from clutchcalc.calculations.simulation.readings import Condition, Reading
from clutchcalc.calculations.simulation.runs import outcome_of
from clutchcalc.calculations.simulation.scenarios import machine_alone
from clutchcalc.studies.machine_protection._duty import DIRECT_START, SLOWEST_STOP_S, START, Duty, nearest_jam_mm

PERTURBED_RUNS = 6
"""Around each element's worst run, in each round."""
_ROUNDS = 2
_IN_A_STRETCH = 3
_SLOWER_STOPS = 20
_NEARBY = 0.25
"""A run near another has its place and its stop time within about this share of the other's."""
_MOST_NEARBY = 18
_STUBS = (1, 2.5, 6)
"""The lengths that are left behind a jam near a shaft's far end, as multiples of the shortest."""


class Trial(Record):
    """One run to make. `case` is an index into the duty's cases."""

    case: int
    event: MachineEvent
    condition: Condition

    @property
    def stop_time(self) -> float | None:
        return self.event.jam.stop_time_s or STOP_TIME_S if self.event.jam else None


class Run(Reading):
    """What a trial found."""

    trial: Trial


class Sampler:
    """Seeded trials of one limiter, spread over its range and its shapes."""

    def __init__(self, duty: Duty, levels: Sequence[float], shapes: int, stream: int = 0) -> None:
        self.duty, self._levels, self._shapes, self._count = duty, levels, shapes, 0
        self._rng = np.random.default_rng([duty.request.seed, stream])

    def plain(self, case: int, level: float, stop_time: float | None = None, shape: int = 0) -> Trial:
        event = _with_jam(self.duty.cases[case].event, stop_time_s=stop_time)
        if event.start is not None and self.duty.request.machine.motor.induction is not None:
            event = DIRECT_START
        return Trial(case=case, event=event, condition=Condition(level=level, shape=shape))

    def spread(
        self, case: int, share: float | None = None, stop_time: float | None = None, *, grips: bool = False
    ) -> Trial:
        """At this share of the case's stretch, or at a random one."""
        planned, place = self.duty.cases[case], None
        if planned.stretch is not None:
            near, far = planned.stretch
            place = min(float(f"{near + (share or self._rng.random()) * (far - near):.4g}"), far)
        event = _with_jam(planned.event, position_mm=place, stop_time_s=stop_time, grips=grips)
        return Trial(case=case, event=event, condition=self._condition())

    def far_ends(self, stop_time: float | None = None) -> Iterator[Trial]:
        """Near the end of each shaft that drives a further part, where a short, stiff stub must stop that part."""
        shafts = {item.name: item.shaft for item in self.duty.request.machine.elements[:-1]}
        for index, case in enumerate(self.duty.cases):
            if case.stretch is None or case.event.jam is None or (shaft := shafts.get(case.event.jam.element)) is None:
                continue
            for place in (round(shaft.length_mm - stub * nearest_jam_mm(shaft), 1) for stub in _STUBS):
                if case.stretch[0] < place <= case.stretch[1]:
                    event = _with_jam(case.event, position_mm=place, stop_time_s=stop_time)
                    yield Trial(case=index, event=event, condition=Condition(level=self._levels[-1]))

    def near(self, trial: Trial, stops: tuple[float, float] | None = None) -> Trial:
        """Close to another trial. Its stop time stays within `stops`, which by default is all that its case covers."""
        planned, jam, event = self.duty.cases[trial.case], trial.event.jam, trial.event
        if jam is not None:
            fastest, slowest = stops or (self.duty.jams[trial.case], max(SLOWEST_STOP_S, self.duty.jams[trial.case]))
            place = planned.stretch and jam.position_mm and self._moved(jam.position_mm, *planned.stretch)
            event = _with_jam(event, position_mm=place, stop_time_s=self._moved(trial.stop_time or 0, fastest, slowest))
        condition = self._condition()
        if self._count % 2:  # Every other one keeps the level and the shape that made the other trial the worst.
            condition = trial.condition.model_copy(update={"seed": condition.seed})
        return Trial(case=trial.case, event=event, condition=condition)

    def stops_between(self, fastest: float, slowest: float, count: int) -> list[float]:
        """One in each of this many equal parts of a logarithmic scale."""
        shares = (np.arange(count) + self._rng.random(count)) / count
        return [min(max(float(f"{stop:.3g}"), fastest), slowest) for stop in fastest * (slowest / fastest) ** shares]

    def _moved(self, value: float, least: float, most: float) -> float:
        return min(max(float(f"{value * exp(self._rng.uniform(-_NEARBY, _NEARBY)):.4g}"), least), most)

    def _condition(self) -> Condition:
        (low, *_, high), self._count = self._levels, self._count + 1
        between = min(max(round(self._rng.uniform(low, high), 4), low), high)
        return Condition(
            level=(high, between, high, high, low, between, high)[self._count % 7],
            shape=self._count % self._shapes,
            seed=int(self._rng.integers(2**31)),
        )


def _with_jam(event: MachineEvent, **values: float | None) -> MachineEvent:
    return with_values(event, {f"jam.{name}": value for name, value in values.items() if value and event.jam})


def first_trials(duty: Duty, limiter: Limiter) -> list[Trial]:
    """One run of each case, at the level that is likely its worst."""
    sampler, (low, _, high) = Sampler(duty, limiter.levels, limiter.shapes), limiter.levels
    return [sampler.plain(index, low if case is START else high) for index, case in enumerate(duty.cases)]


def all_trials(duty: Duty, limiter: Limiter, runs: Sequence[Run]) -> Iterator[Trial]:
    """The first trials, slower jams, the rest of each case, and then more runs near the worst.

    Each trial's run must be added to `runs` before the next trial is asked for.
    """
    yield from first_trials(duty, limiter)
    sampler, (low, _, high) = Sampler(duty, limiter.levels, limiter.shapes), limiter.levels
    yield from _slower_jams(sampler, runs)
    for index, case in enumerate(duty.cases):
        yield from [sampler.plain(index, high if case is START else low)] * (low < high)
        if case.stretch is not None:
            yield from (sampler.spread(index, (slot + 0.5) / _IN_A_STRETCH) for slot in range(_IN_A_STRETCH))
        elif case is not START:
            yield from (sampler.plain(index, high, shape=shape) for shape in range(1, limiter.shapes))
            yield from (sampler.spread(index) for _ in range(_IN_A_STRETCH * runs[index].chaotic))
    yield from sampler.far_ends()
    for _ in range(_ROUNDS):
        worst = [run for run in worst_runs(duty, runs) if run.chaotic or run.trial.event.jam]
        for run in worst:
            yield from (sampler.near(run.trial) for _ in range(min(PERTURBED_RUNS, -(-_MOST_NEARBY // len(worst)))))


def _slower_jams(sampler: Sampler, runs: Sequence[Run]) -> Iterator[Trial]:
    """Half of them where the jams were worst so far, and the others at each place in turn.

    Half of each grip. A ratcheting clutch's slip then passes slowly through every speed at which it may ring the drive.
    """
    jams = {case: stop for case, stop in sampler.duty.jams.items() if stop < SLOWEST_STOP_S}
    if not jams:
        return
    places = list(jams)
    worst = [run.trial.case for run in worst_runs(sampler.duty, [runs[case] for case in places])]
    stops = sampler.stops_between(min(jams.values()), SLOWEST_STOP_S, max(_SLOWER_STOPS, 2 * len(places)))
    for order, stop in enumerate([*stops, SLOWEST_STOP_S]):
        among = places if order % 2 else worst
        case = among[order // 2 % len(among)]
        yield sampler.spread(case, stop_time=max(stop, jams[case]), grips=order % 4 < 2)


def worst_runs(duty: Duty, runs: Sequence[Run]) -> list[Run]:
    """Each event's run that is the worst for an element with a limit, or for any element if none has one."""
    events = [run for run in runs if run.trial.event.start is None]
    watched = duty.limits or range(len(duty.machine.referrals))
    worst = {max(range(len(events)), key=lambda run: events[run].peaks[index]) for index in watched if events}
    return [events[run] for run in sorted(worst)]


def run_of(duty: Duty, limiter: Limiter, trial: Trial, tick: Tick) -> Run:
    scenario = duty.rig(limiter).scenario_of(event_of(trial.event, duty.request.machine, Findings()), trial.condition)
    if trial.event.start is not None:
        scenario = replace(scenario, stop_at_release=True, switch_off=None)
    reading = reading_of(scenario, outcome_of(scenario, tick), limiter, trial.condition)
    return Run.model_construct(**vars(reading), trial=trial)


def unavoidable_torques(duty: Duty, tick: Tick) -> list[float]:
    """Each element's greatest torque in any event with the machine alone: no limiter at this place gives less."""
    machine = duty.machine
    peaks = [list(machine.running_torques)]
    for case in (case for case in duty.cases if case is not START):
        event = event_of(case.event, duty.request.machine, Findings())
        duration = duration_for(machine, event, None, peak_torque=machine.running_torque, seat_angle=0.0)
        peaks.append([felt.peak_torque for felt in outcome_of(machine_alone(machine, event, duration), tick).elements])
    return [max(column) for column in zip(*peaks, strict=True)]


def as_request(duty: Duty, limiter: Limiter, run: Run) -> MachineSimulationRequest:
    """The request that repeats a run, with the limiter held at that run's level."""
    return MachineSimulationRequest(
        machine=duty.request.machine,
        event=run.trial.event,
        switch_off=None if run.trial.event.start else duty.request.switch_off,
        duration_s=run.duration,
        seed=run.condition.seed,
        **limiter.fields(run.condition),
    )
