"""The direct call and the job."""

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.long_runs import Json
from clutchcalc.calculations.core.operation import Figures
from clutchcalc.calculations.jam_simulation.figures import figures_of_runs
from clutchcalc.calculations.jam_simulation.request import JamSimulationRequest
from clutchcalc.calculations.jam_simulation.result import JamSimulationResult
from clutchcalc.calculations.jam_simulation.setup import scenarios_of
from clutchcalc.calculations.simulation.runs import Runs, sliced

JOB_ROUTE = "/v1/calculations/jam-simulation/jobs"


def evaluate(request: JamSimulationRequest, findings: Findings, checkpoint: Json | None = None) -> Figures:
    runs = Runs(scenarios_of(request, findings), checkpoint, JOB_ROUTE).finished(findings)
    return figures_of_runs(request, runs, findings)


def seconds(request: JamSimulationRequest) -> float:
    short = request.model == "rigid" or (request.stop_at_release and request.load.overload.hard_jam is not None)
    runs = 1 + (request.clutch.friction_min is not None) + (request.clutch.friction_max is not None)
    return runs * (5e-3 if short else 8e-3 + 6e-3 * request.duration_s)


JOB = sliced(JamSimulationResult, scenarios_of, evaluate)
