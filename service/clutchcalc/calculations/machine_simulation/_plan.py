"""From a request to the runs that answer it, with every refusal that can be known beforehand."""

from dataclasses import dataclass, replace

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.machine_simulation.request import MachineSimulationRequest
from clutchcalc.calculations.simulation.events import event_of
from clutchcalc.calculations.simulation.limiters.choice import limiter_of
from clutchcalc.calculations.simulation.limiters.protocol import Site
from clutchcalc.calculations.simulation.machine_setup import lighter_load, machine_of
from clutchcalc.calculations.simulation.readings import Condition
from clutchcalc.calculations.simulation.scenarios import Rig, conditions_of, machine_alone, switch_for
from clutchcalc.physics.dynamics.scenario import Scenario, Start


@dataclass(frozen=True)
class Plan:
    """`scenarios` has a run in each of the `conditions` and then, unless it is a start, one of the machine alone."""

    rig: Rig
    conditions: list[Condition]
    scenarios: list[Scenario]


def plan_of(request: MachineSimulationRequest, findings: Findings) -> Plan:
    start = request.event.start
    machine = machine_of(
        request.machine, findings, starts=start is not None, transients=start.transients if start else None
    )
    event, running = event_of(request.event, request.machine, findings), machine.running_torque
    factor, hint = request.spring_force_factor, "Only a `clutch` has springs to scale. Leave this out."
    findings.refuse(factor is not None and request.clutch is None, "inconsistent_inputs", "spring_force_factor", hint)
    site = Site(speed=machine.running_speed, running_torque=running, spring_factor=factor)
    limiter = limiter_of(request, site, findings)
    if running >= limiter.trip_torque:
        field, lighter = lighter_load(request.machine, machine, limiter.trip_torque / max(running, 1e-300), behind=True)
        findings.refuse(
            True,
            "load_above_trip",
            field,
            "This load puts {running:.4g} N·m on a {noun} that trips at {trip:.4g} N·m. {lighter}, or set it higher, "
            "as with a stronger spring.",
            running=running,
            noun=limiter.noun,
            trip=limiter.trip_torque,
            lighter=lighter,
        )
    rig = Rig(machine, limiter, switch_for(request.switch_off, machine, limiter, findings))
    enough = rig.duration_of(event)
    duration = findings.default("duration_s", request.duration_s, enough, "long enough for this event to play out")
    conditions = [item.model_copy(update={"seed": request.seed}) for item in conditions_of(limiter, running)]
    scenarios = [rig.scenario_of(event, condition, duration) for condition in conditions]
    scenarios += [] if isinstance(event, Start) else [machine_alone(machine, event, duration)]
    nominal, *others = (replace(scenario, tolerance=request.tolerance) for scenario in scenarios)
    return Plan(rig, conditions, [replace(nominal, samples=0 if findings.brief else request.samples), *others])
