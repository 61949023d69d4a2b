"""Making runs: at once, or slice by slice as a job. Both give the same result, to the last bit."""

from collections.abc import Callable, Sequence

from clutchcalc.calculations.core.findings import Findings, Tick
from clutchcalc.calculations.core.long_runs import Json, Req, Res, Slice, Sliced
from clutchcalc.calculations.core.operation import Figures, conclude
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.physics.dynamics.machine_run import MachineRun
from clutchcalc.physics.dynamics.outcome import Outcome
from clutchcalc.physics.dynamics.scenario import Scenario

MAX_DIRECT_DURATION_S = 10.0

# Work is counted in steps of the solver, of which one core takes a few million a second.
TICK_WORK = 200_000
TICKS_PER_SLICE = 25
DIRECT_BUDGET = 10_000_000
JOB_BUDGET = 5_000_000_000
_FAIR_SAMPLE = 1_000_000
"""After this much work, the pace so far is taken as a guide to the rest."""


class Runs:
    """The runs of one request, one after another. A checkpoint of another layout is ignored, so they start again."""

    def __init__(self, scenarios: Sequence[Scenario], checkpoint: Json | None = None, route: str = "") -> None:
        self.runs = [MachineRun(scenario) for scenario in scenarios]
        self.route = route
        for run, saved in zip(self.runs, (checkpoint or {}).get("runs", []), strict=False):
            run.restore(saved)

    @property
    def done(self) -> bool:
        return all(run.done for run in self.runs)

    @property
    def progress(self) -> float:
        return sum(run.progress for run in self.runs) / len(self.runs)

    def advance(self, tick: Tick, *, direct: bool) -> None:
        """Do one tick's work on the first run that is not done."""
        run = next(run for run in self.runs if not run.done)
        advance(run, lambda share: tick(self.progress), direct=direct, route=self.route)

    def finished(self, findings: Findings) -> list[MachineRun]:
        """Run them all to their end, unless that is too long for a caller who waits."""
        duration = self.runs[0].scenario.duration
        findings.refuse(
            findings.direct and duration > MAX_DIRECT_DURATION_S,
            "use_job",
            "duration_s",
            "This run lasts {duration:g} s, and a direct call simulates up to {most:g} s. Send it to {route}.",
            duration=duration,
            most=MAX_DIRECT_DURATION_S,
            route=self.route,
        )
        while not self.done:
            self.advance(findings.tick, direct=findings.direct)
        return self.runs

    def checkpoint(self) -> Json:
        return {"runs": [run.checkpoint() for run in self.runs]}


def advance(run: MachineRun, tick: Tick, *, direct: bool, route: str = "/v1/calculations/jam-simulation/jobs") -> None:
    """Do one tick's work, and refuse the run as soon as its pace shows that it cannot fit. Jobs go to `route`."""
    run.advance(TICK_WORK)
    tick(run.progress)
    if run.done or run.work < _FAIR_SAMPLE:
        return
    # A run that stops at its release or its standstill may end at any moment, so its pace says less about its length.
    benefit = 100 if run.may_end_early else 1
    expected = run.work / max(run.progress, 1e-300) / benefit
    reached = f"After {run.work:,} steps the run has reached {run.time:.3g} s."
    if max(run.work, expected) > JOB_BUDGET:
        raise Refusal.at(
            "duration_s",
            "too_stiff",
            f"{reached} It is too stiff to finish, even as a job. Use a shorter duration, and check for an inertia or "
            "mass that is far too small, or a stiffness or damping that is far too large.",
        )
    if direct and max(run.work, expected / 2) > DIRECT_BUDGET:
        detail = f"{reached} It is too much work for a direct call. Send this request to {route}, or shorten it."
        raise Refusal.at("duration_s", "use_job", detail)


def outcome_of(scenario: Scenario, tick: Tick) -> Outcome:
    """One of a study's runs, whose duration the user did not choose."""
    run = MachineRun(scenario)
    try:
        while not run.done:
            advance(run, tick, direct=False)
    except Refusal as refusal:
        detail = (
            "This machine is too stiff to simulate. Check for an inertia that is far too small, or a stiffness or a "
            "damping that is far too large."
        )
        raise Refusal.at("machine", refusal.code, detail) from None
    return run.outcome()


def sliced(
    result_model: type[Res],
    scenarios_of: Callable[[Req, Findings], Sequence[Scenario]],
    evaluate: Callable[[Req, Findings, Json], Figures],
) -> Sliced[Req, Res]:
    """The job of a calculation that makes these runs, and whose `evaluate` can go on from a checkpoint of them."""

    def check(request: Req) -> None:
        scenarios_of(request, Findings())

    def one_slice(request: Req, checkpoint: Json | None, tick: Tick) -> Slice:
        runs = Runs(scenarios_of(request, Findings()), checkpoint)
        for _ in range(TICKS_PER_SLICE):
            if not runs.done:
                runs.advance(tick, direct=False)
        return Slice(runs.checkpoint(), runs.progress, runs.done)

    def finish(request: Req, checkpoint: Json) -> Res:
        def restored(request: Req, findings: Findings) -> Figures:
            return evaluate(request, findings, checkpoint)

        return conclude(result_model, request, restored, Findings(direct=False))

    return Sliced(check=check, advance=one_slice, finish=finish)
