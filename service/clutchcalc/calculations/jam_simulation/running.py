"""Running a simulation: at once, or slice by slice as a job. Both give the same result, to the last bit."""

from clutchcalc.calculations.core.findings import Findings, Tick
from clutchcalc.calculations.core.long_runs import Json, Slice, Sliced
from clutchcalc.calculations.core.operation import Figures, conclude
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.jam_simulation.figures import figures_of
from clutchcalc.calculations.jam_simulation.request import JamSimulationRequest
from clutchcalc.calculations.jam_simulation.result import JamSimulationResult
from clutchcalc.calculations.jam_simulation.setup import jam_of
from clutchcalc.physics.dynamics.simulation import Simulation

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
    jam, detent = jam_of(request, findings)
    findings.refuse(
        findings.direct and request.duration_s > MAX_DIRECT_DURATION_S,
        "use_job",
        "duration_s",
        "A direct call simulates up to {most:g} s. Send this request to {route}.",
        most=MAX_DIRECT_DURATION_S,
        route=JOB_ROUTE,
    )
    simulation = Simulation(jam)
    while not simulation.done:
        _advance(simulation, findings.tick, direct=findings.direct)
    return figures_of(request, detent, simulation, findings)


def seconds(request: JamSimulationRequest) -> float:
    short = request.model == "rigid" or (request.stop_at_release and request.load.overload.hard_jam is not None)
    return 5e-3 if short else 8e-3 + 6e-3 * request.duration_s


def _advance(simulation: Simulation, tick: Tick, *, direct: bool) -> None:
    simulation.advance(TICK_WORK)
    tick(simulation.progress)
    if simulation.done or simulation.work < _FAIR_SAMPLE:
        return
    # A run that stops at its release may end at any moment, so its pace says less about its length.
    benefit = 100 if simulation.world.stop_at_release else 1
    expected = simulation.work / max(simulation.progress, 1e-300) / benefit
    reached = f"After {simulation.work:,} steps the run has reached {simulation.run['time']:.3g} s."
    if max(simulation.work, expected) > JOB_BUDGET:
        raise Refusal.at(
            "duration_s",
            "too_stiff",
            f"{reached} It is too stiff to finish, even as a job. Use a shorter duration, and check for an inertia or "
            "mass that is far too small, or a stiffness or damping that is far too large.",
        )
    if direct and max(simulation.work, expected / 2) > DIRECT_BUDGET:
        detail = f"{reached} It is too much work for a direct call. Send this request to {JOB_ROUTE}, or shorten it."
        raise Refusal.at("duration_s", "use_job", detail)


def _check(request: JamSimulationRequest) -> None:
    jam_of(request, Findings())


def _slice(request: JamSimulationRequest, checkpoint: Json | None, tick: Tick) -> Slice:
    simulation = Simulation(jam_of(request, Findings())[0])
    simulation.restore(checkpoint or {})
    for _ in range(TICKS_PER_SLICE):
        if not simulation.done:
            _advance(simulation, tick, direct=False)
    return Slice(simulation.checkpoint(), simulation.progress, simulation.done)


def _finish(request: JamSimulationRequest, checkpoint: Json) -> JamSimulationResult:
    def restored(request: JamSimulationRequest, findings: Findings) -> Figures:
        jam, detent = jam_of(request, findings)
        simulation = Simulation(jam)
        simulation.restore(checkpoint)
        return figures_of(request, detent, simulation, findings)

    return conclude(JamSimulationResult, request, restored, Findings(direct=False))


JOB = Sliced(check=_check, advance=_slice, finish=_finish)
