"""Running a simulation: at once, or slice by slice as a job. Both give the same result, to the last bit."""

from collections.abc import Sequence

from clutchcalc.calculations.core.findings import Findings, Tick
from clutchcalc.calculations.core.long_runs import Json, Slice, Sliced
from clutchcalc.calculations.core.operation import Figures, conclude
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.jam_simulation.figures import figures_of_runs
from clutchcalc.calculations.jam_simulation.request import JamSimulationRequest
from clutchcalc.calculations.jam_simulation.result import JamSimulationResult
from clutchcalc.calculations.jam_simulation.setup import scenarios_of
from clutchcalc.physics.dynamics.machine_run import MachineRun

MAX_DIRECT_DURATION_S = 10.0
JOB_ROUTE = "/v1/calculations/jam-simulation/jobs"

# Work is counted in steps of the solver, of which one core takes a few million a second.
TICK_WORK = 200_000
TICKS_PER_SLICE = 25
DIRECT_BUDGET = 10_000_000
JOB_BUDGET = 5_000_000_000
_FAIR_SAMPLE = 1_000_000
"""After this much work, the pace so far is taken as a guide to the rest."""


def evaluate(request: JamSimulationRequest, findings: Findings) -> Figures:
    runs = _restored(request, None, findings)
    findings.refuse(
        findings.direct and request.duration_s > MAX_DIRECT_DURATION_S,
        "use_job",
        "duration_s",
        "A direct call simulates up to {most:g} s. Send this request to {route}.",
        most=MAX_DIRECT_DURATION_S,
        route=JOB_ROUTE,
    )
    while _advance_next(runs, findings.tick, direct=findings.direct):
        pass
    return figures_of_runs(request, runs, findings)


def seconds(request: JamSimulationRequest) -> float:
    short = request.model == "rigid" or (request.stop_at_release and request.load.overload.hard_jam is not None)
    runs = 1 + (request.clutch.friction_min is not None) + (request.clutch.friction_max is not None)
    return runs * (5e-3 if short else 8e-3 + 6e-3 * request.duration_s)


def advance(run: MachineRun, tick: Tick, *, direct: bool, route: str = JOB_ROUTE) -> None:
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


def _advance_next(runs: Sequence[MachineRun], tick: Tick, *, direct: bool) -> bool:
    """Advance the first run that is not done, and say whether there was one."""
    for index, run in enumerate(runs):
        if not run.done:
            advance(run, lambda share: tick((index + share) / len(runs)), direct=direct)  # noqa: B023
            return True
    return False


def _restored(request: JamSimulationRequest, checkpoint: Json | None, findings: Findings) -> list[MachineRun]:
    """The runs where the checkpoint left them; at their start if there is none, or if it is of another layout."""
    runs = [MachineRun(scenario) for scenario in scenarios_of(request, findings)]
    for run, stored in zip(runs, (checkpoint or {}).get("runs", []), strict=False):
        run.restore(stored)
    return runs


def _check(request: JamSimulationRequest) -> None:
    scenarios_of(request, Findings())


def _slice(request: JamSimulationRequest, checkpoint: Json | None, tick: Tick) -> Slice:
    runs = _restored(request, checkpoint, Findings())
    for _ in range(TICKS_PER_SLICE):
        _advance_next(runs, tick, direct=False)
    progress = sum(run.progress for run in runs) / len(runs)
    return Slice({"runs": [run.checkpoint() for run in runs]}, progress, all(run.done for run in runs))


def _finish(request: JamSimulationRequest, checkpoint: Json) -> JamSimulationResult:
    def restored(request: JamSimulationRequest, findings: Findings) -> Figures:
        runs = _restored(request, checkpoint, findings)
        while _advance_next(runs, findings.tick, direct=False):  # Only after a checkpoint of another layout.
            pass
        return figures_of_runs(request, runs, findings)

    return conclude(JamSimulationResult, request, restored, Findings(direct=False))


JOB = Sliced(check=_check, advance=_slice, finish=_finish)
