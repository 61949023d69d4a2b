"""A machine, a limiter and an event become one run."""

from dataclasses import dataclass
from math import inf

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.simulation.events import SwitchOff, duration_for, switch_off_of
from clutchcalc.calculations.simulation.limiters.protocol import Limiter
from clutchcalc.calculations.simulation.machine_setup import greatest_motor_torque
from clutchcalc.calculations.simulation.readings import Condition
from clutchcalc.physics.driveline.machine import Machine
from clutchcalc.physics.driveline.ripple import running_peaks
from clutchcalc.physics.dynamics import scenario
from clutchcalc.physics.dynamics.scenario import Event, IdealClutch, Scenario


@dataclass(frozen=True)
class Rig:
    """A machine with its limiter and its switch, ready for any event."""

    machine: Machine
    limiter: Limiter
    switch_off: scenario.SwitchOff | None

    @property
    def slow_torque(self) -> float:
        """The most that passes the limiter in a slow overload, N·m. If it never lets go, the motor sets that."""
        if self.limiter.peak_torque < inf:
            return self.limiter.peak_torque
        machine, switch = self.machine, self.switch_off
        most = min(greatest_motor_torque(machine), (switch and switch.above_torque) or inf)
        return machine.running_torque + (most - machine.motor_torque) * machine.motor_referral.torque

    @property
    def running_peaks(self) -> tuple[float, tuple[float, ...]]:
        """The greatest torque through the limiter in steady running, with any ripple, and that in each element."""
        if not any(placed.load.ripple for placed in self.machine.loads):
            return self.machine.running_torque, self.machine.running_torques
        model = self.limiter.at(Condition(level=self.limiter.levels.nominal))
        stiffness = model.stiffness if isinstance(model, scenario.SlipClutch) else 0.0
        return running_peaks(self.machine, self.limiter.half_inertias, stiffness)

    @property
    def slow_peaks(self) -> list[float]:
        """Each element's torque in a slow overload of any one load behind the limiter."""
        machine, (running, peaks) = self.machine, self.running_peaks
        added = max(self.slow_torque - running, 0.0)
        shares = (machine.feels_limiter(index) / own.torque for index, own in enumerate(machine.referrals))
        return [peak + added * share for peak, share in zip(peaks, shares, strict=True)]

    def duration_of(self, event: Event) -> float:
        """A time, in s, that is long enough for the event and for the worst of what follows it."""
        limiter = self.limiter
        usable = (peak for level in limiter.levels if (peak := limiter.torques(level)[1]) < inf)
        peak = max(usable, default=inf)
        return duration_for(self.machine, event, self.switch_off, peak_torque=peak, seat_angle=limiter.seat_angle)

    def scenario_of(self, event: Event, condition: Condition, duration: float | None = None) -> Scenario:
        """One run, which keeps its peaks and no series."""
        return Scenario(
            machine=self.machine,
            clutch=self.limiter.at(condition),
            event=event,
            duration=duration or self.duration_of(event),
            switch_off=self.switch_off,
            seed=condition.seed,
            samples=0,
        )


def machine_alone(machine: Machine, event: Event, duration: float) -> Scenario:
    """The event with a clutch that has no mass and never passes more than the running torque."""
    return Scenario(machine=machine, clutch=IdealClutch(), event=event, duration=duration, samples=0)


def switch_for(
    switch: SwitchOff | None, machine: Machine, limiter: Limiter | None, findings: Findings
) -> scenario.SwitchOff | None:
    """The switch in SI, refused if it would act in plain running, or never."""
    if switch is None:
        return None
    field, above, most = "switch_off.above_torque_nm", switch.above_torque_nm, greatest_motor_torque(machine)
    findings.refuse(
        above is None and limiter is not None and limiter.trip_torque == inf,
        "inconsistent_inputs",
        field,
        "This limiter never lets go, so a switch on it never acts. Give the motor's torque at which to switch off, or "
        "leave out switch_off.",
    )
    findings.refuse(
        above is not None and not machine.motor_torque < above < most,
        "inconsistent_inputs",
        field,
        "The motor gives {running:.4g} N·m in running and at most {most:.4g} N·m, on its own shaft. Use a torque "
        "between them, or the switch acts at once or never.",
        running=machine.motor_torque,
        most=most,
    )
    return switch_off_of(switch, findings)


def conditions_of(limiter: Limiter, running_torque: float) -> list[Condition]:
    """The nominal condition, each end of the range, and each other shape at the high end.

    An end at which the limiter slips in plain running fails a check and has nothing to simulate.
    """
    low, nominal, high = limiter.levels
    ends = [end for end in (low, high) if limiter.torques(end)[0] > running_torque]
    levels = [Condition(level=level) for level in dict.fromkeys([nominal, *ends])]
    return levels + [Condition(level=high, shape=shape) for shape in range(1, limiter.shapes)]
