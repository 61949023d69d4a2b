"""The steps of `machine-simulation` as version 0.2 gave them, on top of the simulation layer."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.long_runs import Json
from clutchcalc.calculations.core.operation import Figures
from clutchcalc.calculations.machine_simulation import _plan, _running, figures
from clutchcalc.calculations.machine_simulation.request import MachineSimulationRequest
from clutchcalc.calculations.parts.clutch import Clutch
from clutchcalc.calculations.parts.outlines import TrackOutline
from clutchcalc.calculations.simulation import judging, runs
from clutchcalc.calculations.simulation.limiters.ball_detent import BallDetent, detent_with_masses
from clutchcalc.calculations.simulation.limiters.choice import limiter_of
from clutchcalc.calculations.simulation.limiters.protocol import Limiter, Site
from clutchcalc.calculations.simulation.readings import Condition
from clutchcalc.calculations.simulation.scenarios import conditions_of
from clutchcalc.physics.clutches.detent_clutch import DetentClutch
from clutchcalc.physics.driveline.machine import Machine
from clutchcalc.physics.dynamics import scenario
from clutchcalc.physics.dynamics.outcome import Outcome


class ClutchKind(Protocol):
    def at(self, friction: float) -> scenario.Clutch: ...
    def torques(self, friction: float) -> tuple[float, float]: ...
    def check(self, runs: Sequence[Outcome], findings: Findings) -> float: ...
    def outline(self) -> TrackOutline | None: ...


class _ByFriction:
    def __init__(self, limiter: Limiter) -> None:
        self._limiter = limiter

    def at(self, friction: float) -> scenario.Clutch:
        return self._limiter.at(Condition(level=friction))

    def torques(self, friction: float) -> tuple[float, float]:
        return self._limiter.torques(friction)

    def check(self, runs: Sequence[Outcome], findings: Findings) -> float:
        readings = [judging.clutch_reading(run, self._limiter) for run in runs]
        self._limiter.check(readings, findings)
        return max(reading.pressure for reading in readings)

    def outline(self) -> TrackOutline | None:
        return self._limiter.figures([]).get("track")


class Detent(_ByFriction):
    def __init__(self, request: Clutch, model: DetentClutch) -> None:
        super().__init__(BallDetent(request, model))
        self.request = request
        self.model = model


@dataclass(frozen=True)
class FittedClutch:
    field: str
    kind: ClutchKind
    frictions: list[float]
    half_inertias: tuple[float, float]
    seat_angle: float

    @property
    def trip_torque(self) -> float:
        return self.kind.torques(self.frictions[0])[0]

    @property
    def peak_torque(self) -> float:
        return self.kind.torques(max(self.frictions))[1]


def _fitted(limiter: Limiter, machine: Machine, findings: Findings) -> FittedClutch:
    judging.check_holding(limiter, machine.running_torque, findings)
    levels = [condition.level for condition in conditions_of(limiter, machine.running_torque)]
    return FittedClutch(limiter.field, _ByFriction(limiter), levels, limiter.half_inertias, limiter.seat_angle)


def fitted_clutch(request: MachineSimulationRequest, machine: Machine, findings: Findings) -> FittedClutch:
    site = Site(speed=machine.running_speed, running_torque=machine.running_torque)
    return _fitted(limiter_of(request, site, findings), machine, findings)


def fitted_detent(clutch: Clutch, machine: Machine, findings: Findings) -> FittedClutch:
    return _fitted(BallDetent(clutch, detent_with_masses(clutch, findings)), machine, findings)


@dataclass(frozen=True)
class Plan:
    machine: Machine
    clutch: FittedClutch
    duration: float
    scenarios: list[scenario.Scenario]


def plan_of(request: MachineSimulationRequest, findings: Findings) -> Plan:
    plan = _plan.plan_of(request, findings)
    machine, scenarios = plan.rig.machine, plan.scenarios
    return Plan(machine, _fitted(plan.rig.limiter, machine, Findings()), scenarios[0].duration, scenarios)


class Runs(runs.Runs):
    def __init__(self, plan: Plan, checkpoint: Json | None = None) -> None:
        super().__init__(plan.scenarios, checkpoint, _running.JOB_ROUTE)


def figures_of(
    request: MachineSimulationRequest, plan: Plan, outcomes: Sequence[Outcome], findings: Findings
) -> Figures:
    return figures.figures_of_plan(request, _plan.plan_of(request, Findings()), outcomes, findings)


def warn_of_runs(plan: Plan, runs: Sequence[Outcome], findings: Findings) -> None:
    assert isinstance(plan.clutch.kind, _ByFriction)
    limiter, judged = plan.clutch.kind._limiter, Findings()
    readings = [
        judging.reading_of(run, outcome, limiter, Condition(level=level))
        for run, outcome, level in zip(plan.scenarios, runs, plan.clutch.frictions, strict=False)
    ]
    judging.judge(limiter, readings, judged)
    findings.warnings += judged.warnings
    judging.warn_of_one_event(limiter, readings, findings)
