"""What a request asks of a limiter: its machine in SI, its site, and the events to survive."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import inf

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.paths import with_values
from clutchcalc.calculations.core.wording import counted, quantity
from clutchcalc.calculations.simulation.events import STOP_TIME_S, JamAtElement, MachineEvent, StartFromRest, event_of
from clutchcalc.calculations.simulation.limiters._frictions import usual_range
from clutchcalc.calculations.simulation.limiters.choice import FIELDS, has_limiter, limiter_of
from clutchcalc.calculations.simulation.limiters.protocol import Limiter, Site
from clutchcalc.calculations.simulation.machine import Machine, MachineElement, ShaftElement
from clutchcalc.calculations.simulation.machine_setup import machine_of
from clutchcalc.calculations.simulation.scenarios import Rig, switch_for
from clutchcalc.physics.driveline.machine import Machine as MachineModel
from clutchcalc.physics.driveline.ripple import running_peaks
from clutchcalc.physics.dynamics.scenario import SwitchOff
from clutchcalc.studies.machine_protection.models import MachineProtectionRequest

SERVICE_FACTOR = 1.25
OVERLOAD_COUNT = 10
SLOWEST_STOP_S = 3.0
"""A jam that takes longer is a slow overload."""

_ALONG_THE_LONGEST = (0.1, 0.25, 0.5, 0.75, 1.0)
_ALONG_ANOTHER = (0.5, 1.0)
"""Where a shaft is jammed by default, as shares of its length, beside the place nearest to its start."""


@dataclass(frozen=True)
class EventCase:
    """An event to survive. A default jam stands for a `stretch` of its shaft, in mm, over which its runs are spread."""

    name: str
    event: MachineEvent
    stretch: tuple[float, float] | None = None

    @property
    def stop_time(self) -> float | None:
        """Of a jam, which stands for this stop and for every slower one."""
        return self.event.jam.stop_time_s or STOP_TIME_S if self.event.jam else None


START = EventCase("Start", MachineEvent(start=StartFromRest()))
DIRECT_START = MachineEvent(start=StartFromRest(transients=True))
"""What that is for an induction motor."""


@dataclass(frozen=True)
class Duty:
    request: MachineProtectionRequest
    machine: MachineModel
    switch_off: SwitchOff | None
    site: Site
    service_factor: float
    cases: list[EventCase]
    """The start, unless the motor cannot make one, and then the events."""

    @property
    def running_crest(self) -> float:
        """The running torque at the crest of any ripple. A limiter's own inertia may change that a little."""
        return running_peaks(self.machine, (0.0, 0.0))[0]

    @property
    def required_trip_torque(self) -> float:
        """For steady running alone."""
        return self.service_factor * self.running_crest

    @cached_property
    def limits(self) -> dict[int, float]:
        """The allowed torque or force of each element that has one, by its index."""
        elements = self.request.machine.elements
        return {index: item.allowed for index, item in enumerate(elements) if item.allowed}

    @property
    def allowed_clutch_torque(self) -> float | None:
        machine = self.machine
        spare = (
            (limit - machine.running_torques[index]) * machine.referrals[index].torque
            for index, limit in self.limits.items()
            if machine.feels_limiter(index)
        )
        return min((machine.running_torque + torque for torque in spare), default=None)

    @cached_property
    def jams(self) -> dict[int, float]:
        """The stop time of each case that is a jam, by its index."""
        return {index: case.stop_time for index, case in enumerate(self.cases) if case.stop_time}

    @property
    def frictions(self) -> tuple[float, float]:
        """The range that a new design is made for."""
        return usual_range(self.request.friction_min, self.request.friction_max, Findings())

    @property
    def room(self) -> tuple[float | None, float | None]:
        return self.request.max_outer_diameter_mm, self.request.max_length_mm

    def rig(self, limiter: Limiter) -> Rig:
        return Rig(self.machine, limiter, self.switch_off)

    def limit_path(self, index: int) -> str:
        machine = self.request.machine
        return f"machine.{machine.path_of(index)}.{machine.elements[index].allowed_field}"

    def verifying(self, limiter: Limiter) -> MachineProtectionRequest:
        """The request that verifies this limiter in this duty."""
        return with_values(self.request, dict.fromkeys(FIELDS) | limiter.fields())


def duty_of(request: MachineProtectionRequest, findings: Findings) -> Duty:
    """Raises every refusal that does not depend on the limiter."""
    starts = request.machine.motor.constant is None or any(event.start for event in request.events or [])
    machine = machine_of(request.machine, findings, starts=starts, transients=True)
    findings.refuse(
        not has_limiter(request) and machine.running_torque <= 0,
        "inconsistent_inputs",
        f"machine.load.{request.machine.load.size_field}",
        "A clutch is sized from the running torque. Give a load above zero.",
    )
    low, high = usual_range(
        request.friction_min, request.friction_max, Findings() if has_limiter(request) else findings
    )
    findings.refuse(
        low > high,
        "inconsistent_inputs",
        "friction_min",
        "The lowest friction is above the highest. Use at most {high:g}, or raise friction_max.",
        high=high,
    )
    cases = _cases(request, findings)
    if request.switch_off is None:
        findings.assume("switch_off", "none", "so the motor runs on after a trip")
    elif request.switch_off.above_torque_nm is not None and starts:
        findings.assume("switch_in_start", "held off", "as a relay's start delay does, so a start never trips it")
    hub, flange = request.hub_shock_torque_nm, request.flange_shock_torque_nm
    findings.refuse(
        (hub, flange) != (None, None) and (hub is None or flange is None or request.clutch is None),
        "inconsistent_inputs",
        "hub_shock_torque_nm",
        "This and flange_shock_torque_nm describe a given clutch. Give all three, or leave both torques out.",
    )
    overloads = OVERLOAD_COUNT
    if request.limiter is None:
        reason = "of the worst kind, which the seats must bear before the trip torque leaves its band"
        overloads = findings.default("overload_count", request.overload_count, overloads, reason)
    return Duty(
        request=request,
        machine=machine,
        switch_off=switch_for(request.switch_off, machine, None, findings),
        site=Site(
            speed=machine.running_speed,
            running_torque=machine.running_torque,
            bore_mm=request.bore_diameter_mm,
            frictions=(request.friction_min, request.friction_max),
            re_engagement=request.re_engagement,
            overloads=overloads,
            shocks=None if hub is None or flange is None else (hub, flange),
        ),
        service_factor=findings.default(
            "service_factor", request.service_factor, SERVICE_FACTOR, "for an even load; use 1.5 with shocks"
        ),
        cases=[START] * starts + cases,
    )


def given_limiter(duty: Duty, findings: Findings) -> Limiter:
    """The request's own limiter. Raises `Refusal`."""
    request = duty.request
    limiter = limiter_of(request, duty.site, findings)
    switch_for(request.switch_off, duty.machine, limiter, Findings())
    findings.refuse(
        limiter.trip_torque < limiter.peak_torque == inf,
        "self_locking",
        "friction_max",
        "At a friction of {high:g} this clutch self-locks and protects nothing. Use a flatter seat, or less friction.",
        high=limiter.levels.high,
    )
    if limiter.friction_at(limiter.levels.nominal) is None and duty.site.frictions != (None, None):
        reason = f"since it is that of a clutch's balls, and this {limiter.noun} has a scatter of its own"
        findings.assume("friction_range", "not used", reason)
    return limiter


def _cases(request: MachineProtectionRequest, findings: Findings) -> list[EventCase]:
    stop, events = request.stop_time_s, request.events
    if events is None:
        reason = "as when something hard is caught"
        cases = _jams_along(request.machine, findings.default("stop_time_s", stop, STOP_TIME_S, reason))
        findings.assume("events", f"jams at {counted(len(cases), 'place')}", "all along the driven side")
        if first := next((element for element in _jam_places(request.machine) if element.shaft), None):
            assert first.shaft is not None
            reason = f"along ‘{first.name}’; a nearer one takes the balls' impacts directly, and is not covered"
            findings.assume("nearest_jam_mm", nearest_jam_mm(first.shaft), reason)
    else:
        timed = {"jam.stop_time_s": stop}
        events = [with_values(item, timed) if item.jam and not item.jam.stop_time_s else item for item in events]
        for index, event in enumerate(events):
            event_of(event, request.machine, findings, f"events.{index}.")
            findings.refuse(
                event.start is not None
                and event.start.transients is False
                and request.machine.motor.induction is not None,
                "inconsistent_inputs",
                f"events.{index}.start.transients",
                "This study always takes in a direct start's transients. Leave this out, or use machine-simulation.",
            )
        cases = [EventCase(_name_of(event), event) for event in events if event.start is None]
    if any(case.stop_time for case in cases):
        findings.assume("slowest_stop_s", SLOWEST_STOP_S, "so each jam is also run at every slower stop, up to this")
    return cases


def _name_of(event: MachineEvent) -> str:
    if (jam := event.jam) is not None:
        place = "" if jam.position_mm is None else f" at {quantity(jam.position_mm, 'position_mm')}"
        time = "" if jam.stop_time_s is None else f" in {quantity(jam.stop_time_s, 'time_s')}"
        return f"Jam of ‘{jam.element}’{place}{time}"
    if (crash := event.crash) is not None:
        place = "" if crash.position_mm is None else f" at {quantity(crash.position_mm, 'position_mm')}"
        field = next(name for name in crash.options() if getattr(crash, name))
        return f"Crash of ‘{crash.element}’{place} into {quantity(getattr(crash, field), field)}"
    rise = event.overload
    assert rise is not None
    if rise.table is not None:
        return f"Overload up to {quantity(max(point.torque_nm for point in rise.table.points), 'torque_nm')}"
    field = "added_torque_nm" if rise.added_force_n is None else "added_force_n"
    return f"Overload of {quantity(getattr(rise, field), field)} in {quantity(rise.rise_time_s or 0.0, 'time_s')}"


def _jam_places(machine: Machine) -> list[MachineElement]:
    """The elements behind the limiter. A branch is jammed through its own."""
    return [item for index, item in enumerate(machine.elements) if machine.behind_limiter(index) and not item.branch]


def _jams_along(machine: Machine, stop_time: float) -> list[EventCase]:
    """A jam of each driven element, and of each shaft all along its length."""
    longest = max(_jam_places(machine), key=lambda element: element.shaft.length_mm if element.shaft else 0.0)
    cases = []
    for element in _jam_places(machine):
        name, shaft = element.name, element.shaft
        if shaft is None:
            cases.append(
                EventCase(f"Jam of ‘{name}’", MachineEvent(jam=JamAtElement(element=name, stop_time_s=stop_time)))
            )
            continue
        nearest = nearest_jam_mm(shaft)
        further = [share * shaft.length_mm for share in (_ALONG_THE_LONGEST if element is longest else _ALONG_ANOTHER)]
        places = [nearest, *(place for place in further if place > 1.2 * nearest)]
        borders = [nearest, *((near + far) / 2 for near, far in pairwise(places)), shaft.length_mm]
        for place, stretch in zip(places, pairwise(borders), strict=True):
            event = MachineEvent(jam=JamAtElement(element=name, position_mm=place, stop_time_s=stop_time))
            cases.append(EventCase(f"Jam of ‘{name}’ near {quantity(place, 'position_mm')}", event, stretch))
    return cases


def nearest_jam_mm(shaft: ShaftElement) -> float:
    """How near to its start a shaft is jammed: 2 % of its length, but one to two diameters, and at most half way.

    A shorter piece does not twist as a rod does. Its stiffness is that of its flange or key, which the model lacks.
    """
    diameter = shaft.outer_diameter_mm
    return min(max(0.02 * shaft.length_mm, diameter), 2 * diameter, shaft.length_mm / 2)
