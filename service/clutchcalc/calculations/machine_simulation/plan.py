"""From a request to the runs that answer it, with every refusal that can be known beforehand."""

from dataclasses import dataclass, replace

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.machine_simulation.clutches import FittedClutch, fitted_clutch
from clutchcalc.calculations.machine_simulation.request import MachineSimulationRequest
from clutchcalc.calculations.simulation.events import duration_for, event_of, switch_off_of
from clutchcalc.calculations.simulation.machine_setup import machine_of
from clutchcalc.physics.driveline.machine import Machine
from clutchcalc.physics.dynamics.scenario import IdealClutch, Scenario, Start


@dataclass(frozen=True)
class Plan:
    """`scenarios` has a run at each of the clutch's `frictions` and then, unless it is a start, an ideal clutch's."""

    machine: Machine
    clutch: FittedClutch
    duration: float
    scenarios: list[Scenario]


def plan_of(request: MachineSimulationRequest, findings: Findings) -> Plan:
    machine = machine_of(request.machine, findings, starts=request.event.start is not None)
    event = event_of(request.event, request.machine, findings)
    clutch = fitted_clutch(request, machine, findings)
    switch_off = switch_off_of(request.switch_off, findings)
    enough = duration_for(machine, event, switch_off, peak_torque=clutch.peak_torque, seat_angle=clutch.seat_angle)
    duration = findings.default("duration_s", request.duration_s, enough, "long enough for this event to play out")
    nominal = Scenario(
        machine=machine,
        clutch=clutch.kind.at(clutch.frictions[0]),
        event=event,
        duration=duration,
        switch_off=switch_off,
        tolerance=request.tolerance,
        samples=0 if findings.brief else request.samples,
    )
    others = [clutch.kind.at(friction) for friction in clutch.frictions[1:]]
    if not isinstance(event, Start):
        drive_half, driven_half = clutch.half_inertias
        others.append(IdealClutch(drive_half_inertia=drive_half, driven_half_inertia=driven_half))
    return Plan(machine, clutch, duration, [nominal, *(replace(nominal, clutch=other, samples=0) for other in others)])
