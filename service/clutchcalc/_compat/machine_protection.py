"""The steps of `machine-protection` as version 0.2 gave them, when it knew only ball clutches."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf
from typing import Any

from pydantic import model_validator

from clutchcalc.calculations.clutch_assembly.build import Assembly
from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyRequest
from clutchcalc.calculations.core.findings import Findings, Tick
from clutchcalc.calculations.core.operation import Figures
from clutchcalc.calculations.machine_simulation.request import MachineSimulationRequest
from clutchcalc.calculations.parts.clutch import Clutch
from clutchcalc.calculations.simulation.limiters import ball_detent
from clutchcalc.calculations.simulation.limiters.ball_detent import BallDetent, Build
from clutchcalc.calculations.simulation.limiters.protocol import Limiter
from clutchcalc.physics.clutches.detent_clutch import DetentClutch, ReEngagement
from clutchcalc.physics.driveline.machine import Machine
from clutchcalc.physics.dynamics.scenario import SwitchOff
from clutchcalc.studies.design_search._for_machines import CANDIDATES, candidate_for
from clutchcalc.studies.machine_protection import (
    _appraisal,
    _cases,
    _constraints,
    _duty,
    _remedies,
    _results,
    _search,
    _trials,
)
from clutchcalc.studies.machine_protection._trials import Run
from clutchcalc.studies.machine_protection.models import MachineProtectionRequest, ProtectionConstraint

Shocks = tuple[float, float]
START_MARGIN = Limiter.start_margin
MOST_TORQUE_NM = 100_000
MOST_ROUNDS = 8
MASS_SCATTER = 0.005


class Duty(_duty.Duty):
    def __init__(
        self,
        request: MachineProtectionRequest,
        machine: Machine,
        switch_off: SwitchOff | None,
        frictions: tuple[float, float],
        service_factor: float,
        re_engagement: ReEngagement,
        cases: list[_duty.EventCase],
    ) -> None:
        request = request.model_copy(update={"friction_min": frictions[0], "friction_max": frictions[1]})
        super().__init__(request, machine, switch_off, _duty.duty_of(request, Findings()).site, service_factor, cases)
        self.re_engagement = re_engagement


def duty_of(request: MachineProtectionRequest, findings: Findings) -> Duty:
    duty = _duty.duty_of(request, findings)
    kind: Any = request.re_engagement or (request.clutch.re_engagement if request.clutch else "every_seat")
    return Duty(request, duty.machine, duty.switch_off, duty.frictions, duty.service_factor, kind, duty.cases)


@dataclass(frozen=True)
class Built:
    clutch: Clutch
    model: DetentClutch
    request: ClutchAssemblyRequest | None
    assembly: Assembly | None
    findings: Findings

    @cached_property
    def _limiter(self) -> BallDetent:
        build = Build(self.request, self.assembly, self.findings) if self.request and self.assembly else None
        return BallDetent(self.clutch, self.model, _duty.OVERLOAD_COUNT, build)

    @property
    def shocks(self) -> Shocks | None:
        return self._limiter.build.shocks if self._limiter.build else None

    @property
    def min_trip_torque(self) -> float:
        return self._limiter.min_trip_torque

    @property
    def roughest(self) -> DetentClutch:
        return self.model.roughest


def _built(limiter: Limiter) -> Built:
    assert isinstance(limiter, BallDetent)
    if (build := limiter.build) is None:
        return Built(limiter.clutch, limiter.model, None, None, Findings())
    return Built(limiter.clutch, limiter.model, build.request, build.assembly, build.findings)


def candidates_for(duty: Duty, trip_torque: float, pressure_share: float) -> list[Clutch]:
    if trip_torque > MOST_TORQUE_NM or pressure_share <= 0:
        return []
    found = (candidate_for(duty.site, trip_torque, duty.frictions, duty.room, rank) for rank in range(CANDIDATES))
    limiters = [item.limiter for item in found if item]
    return [item.clutch for item in limiters if item.model.worst_pressure <= pressure_share * item.model.pressure_limit]


def build(duty: Duty, clutch: Clutch, shocks: Shocks | None = None) -> Built:
    limiter = ball_detent.fitted(clutch, duty.site, Findings())
    if shocks and limiter.build:
        limiter = replace(limiter, build=ball_detent.build_of(ball_detent.with_shocks(limiter.build.request, shocks)))
    return _built(limiter)


def build_candidate(duty: Duty, clutch: Clutch, shocks: Shocks | None) -> Built:
    return build(duty, clutch.model_copy(update=dict.fromkeys(ball_detent.MASSES)), shocks)


def build_given(duty: Duty, findings: Findings) -> Built:
    return _built(_duty.given_limiter(duty, findings))


class Trial(_trials.Trial):
    friction: float
    mass_factor: float = 1.0

    @model_validator(mode="before")
    @classmethod
    def _at_its_friction(cls, given: Any) -> Any:
        return {"condition": {"level": given.get("friction")}} | given


def _old(trial: _trials.Trial) -> Trial:
    return Trial.model_validate({"friction": trial.condition.level} | vars(trial))


def first_trials(duty: Duty) -> list[Trial]:
    return [
        Trial.model_validate({"case": index, "event": case.event, "friction": duty.frictions[case is not _duty.START]})
        for index, case in enumerate(duty.cases)
    ]


def further_trials(duty: Duty, first: Run) -> Iterator[Trial]:
    for other in set(duty.frictions) - {first.condition.level}:
        yield Trial.model_validate({"case": first.trial.case, "event": first.trial.event, "friction": other})
    yield from perturbed_trials(duty, first)


def perturbed_trials(duty: Duty, first: Run, round_: int = 0) -> Iterator[Trial]:
    sampler = _trials.Sampler(duty, (duty.frictions[0], duty.frictions[1]), 1, 1000 * round_ + first.trial.case)
    yield from (
        _old(sampler.spread(first.trial.case)) for _ in range(_trials.PERTURBED_RUNS * (not first.trial.event.start))
    )


def simulate(duty: Duty, clutch: DetentClutch, trials: Sequence[Trial], tick: Tick) -> Iterator[Run]:
    for trial in trials:
        model = replace(clutch, moving_mass=(clutch.moving_mass or 0.0) * trial.mass_factor)
        yield _trials.run_of(duty, BallDetent(Clutch.model_construct(), model), trial, tick)  # type: ignore[call-arg]


def unavoidable_torques(duty: Duty, clutch: DetentClutch, halves: tuple[float, float], tick: Tick) -> list[float]:
    return _trials.unavoidable_torques(duty, tick)


def as_request(duty: Duty, clutch: Clutch, run: Run) -> MachineSimulationRequest:
    mass = (clutch.moving_mass_kg or 0.0) * getattr(run.trial, "mass_factor", 1.0)
    clutch = clutch.model_copy(update={"moving_mass_kg": mass})
    return _trials.as_request(duty, BallDetent(clutch, ball_detent.detent_with_masses(clutch, Findings())), run)


def _of_the_new(name: str) -> Any:
    return property(lambda self: getattr(self._new, name))


@dataclass(frozen=True)
class Appraisal:
    duty: Duty
    built: Built
    runs: Sequence[Run]
    complete: bool = False

    slow_peaks = _of_the_new("slow_peaks")
    peaks = _of_the_new("peaks")
    demands = _of_the_new("demands")
    shortfall = _of_the_new("shortfall")
    utilization = _of_the_new("utilization")
    utilization_to_release = _of_the_new("utilization_to_release")
    start_torque = _of_the_new("start_torque")
    worst_run = _of_the_new("worst_run")
    is_sound = _of_the_new("is_sound")
    protects = _of_the_new("protects")
    findings = _of_the_new("findings")
    reserve_checks = _of_the_new("reserve_checks")
    pressure = property(lambda self: max((run.pressure for run in self.runs), default=0.0))
    shocks = property(lambda self: self.built._limiter.shocks_in(self.runs))
    is_undecided = property(
        lambda self: self.is_sound and (1 + _appraisal.RESERVE) * self.utilization <= 1 < self.shortfall
    )
    cases = property(lambda self: _cases.cases_of(self._new))

    @cached_property
    def _new(self) -> _appraisal.Appraisal:
        return _appraisal.Appraisal(self.duty, self.built._limiter, self.runs, self.complete)

    def case_of_peak(self, index: int) -> str:
        return _cases.case_of_peak(self._new, index)


def _appraised(duty: Duty, new: _appraisal.Appraisal) -> Appraisal:
    runs = [run.model_copy(update={"trial": _old(run.trial)}) for run in new.runs]
    return Appraisal(duty, _built(new.limiter), runs, new.complete)


def tried(duty: Duty, rank: int, tick: Tick) -> Appraisal | None:
    if duty.request.clutch is not None:
        return _appraised(duty, next(_search.attempts(duty, tick)))
    candidate = _search.first_candidate(duty, rank, tick)
    return _appraised(duty, _search.sized(duty, candidate, tick)[1]) if candidate else None


def screened(duty: Duty, rank: int, tick: Tick) -> Appraisal | None:
    found = tried(duty, rank, tick)
    return replace(found, runs=found.runs[: len(duty.cases)], complete=False) if found else None


def sized_for_its_shocks(appraisal: Appraisal) -> Appraisal:
    return replace(appraisal, built=_built(appraisal.built._limiter.sized_for(appraisal.runs)))


def completed(appraisal: Appraisal, tick: Tick) -> Appraisal:
    return _appraised(appraisal.duty, _search.appraised(appraisal.duty, appraisal.built._limiter, tick))


def decided(appraisals: Iterable[Appraisal], tick: Tick) -> list[Appraisal]:
    return [whole for item in appraisals if item.is_undecided and (whole := completed(item, tick)).protects][:1]


def runs_of_case(duty: Duty, built: Built, case: int, tick: Tick) -> list[Run]:
    (first,) = simulate(duty, built.model, [first_trials(duty)[case]], tick)
    return [first, *simulate(duty, built.model, list(further_trials(duty, first)), tick)]


@dataclass(frozen=True)
class Remedies:
    duty: Duty
    tried: dict[int, Appraisal]
    tick: Tick

    def find(self) -> tuple[Appraisal | None, list[ProtectionConstraint]]:
        best = min(self.tried.values(), key=lambda item: item.shortfall if item.is_sound else inf, default=None)
        nearest, tried = best and completed(best, self.tick), [item._new for item in self.tried.values()]
        unavoidable = _trials.unavoidable_torques(self.duty, self.tick)
        remedies = _remedies.Remedies(self.duty, nearest._new if nearest else None, tried, unavoidable, None, self.tick)
        return nearest, _constraints.all_constraints(remedies)


def limit_path(duty: Duty, index: int) -> str:
    return duty.limit_path(index)


def constraints_of(
    duty: Duty, changes: Mapping[str, Any], unavoidable: Mapping[int, float] | None = None
) -> list[ProtectionConstraint]:
    least = [(unavoidable or {}).get(index, 0.0) for index in range(len(duty.machine.elements))]
    return _constraints.constraints_of(duty, changes, least)


def chosen(protecting: Sequence[Appraisal], most: int) -> list[Appraisal]:
    olds = {id(item._new): item for item in protecting}
    return [olds[id(new)] for new in _results.chosen([item._new for item in protecting], most)]


def designs_of(appraisals: Sequence[Appraisal], tick: Tick) -> list[Figures]:
    news = [item._new for item in appraisals]
    return [
        _results.design_of(new, _trials.unavoidable_torques(new.duty, tick)) | {"best_for": merits}
        for new, merits in zip(news, _results.merits_of(news), strict=True)
    ]


def warn_of_the_machine(duty: Duty, frequencies: Sequence[float], lead: Appraisal | None, findings: Findings) -> None:
    _results.warn_of_the_machine(duty, frequencies, lead._new if lead else None, findings)
