"""The direct call and the job."""

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.long_runs import Json
from clutchcalc.calculations.core.operation import Figures
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.machine_simulation._plan import plan_of
from clutchcalc.calculations.machine_simulation.figures import figures_of_plan
from clutchcalc.calculations.machine_simulation.request import MachineSimulationRequest
from clutchcalc.calculations.machine_simulation.result import MachineSimulationResult
from clutchcalc.calculations.simulation.runs import Runs, sliced

JOB_ROUTE = "/v1/calculations/machine-simulation/jobs"


def evaluate(request: MachineSimulationRequest, findings: Findings, checkpoint: Json | None = None) -> Figures:
    plan = plan_of(request, findings)
    runs = Runs(plan.scenarios, checkpoint, JOB_ROUTE).finished(findings)
    return figures_of_plan(request, plan, [run.outcome() for run in runs], findings)


def seconds(request: MachineSimulationRequest) -> float:
    try:
        scenarios = plan_of(request, Findings()).scenarios
    except Refusal:
        return 1e-3
    shafts = sum(element.shaft is not None for element in request.machine.elements)
    return len(scenarios) * (1 + shafts) * (2e-3 + 2e-2 * scenarios[0].duration)


JOB = sliced(MachineSimulationResult, lambda request, findings: plan_of(request, findings).scenarios, evaluate)
