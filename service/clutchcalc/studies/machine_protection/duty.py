"""What a request asks of a clutch: its machine in SI, its friction range and the events to survive."""

from dataclasses import dataclass
from itertools import pairwise

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.wording import counted, quantity
from clutchcalc.calculations.simulation.events import (
    STOP_TIME_S,
    JamAtElement,
    MachineEvent,
    StartFromRest,
    event_of,
    switch_off_of,
)
from clutchcalc.calculations.simulation.machine import Machine, ShaftElement
from clutchcalc.calculations.simulation.machine_setup import machine_of
from clutchcalc.physics.clutches.detent_clutch import ReEngagement
from clutchcalc.physics.driveline.machine import Machine as MachineModel
from clutchcalc.physics.dynamics.scenario import SwitchOff
from clutchcalc.studies.machine_protection.models import MachineProtectionRequest

FRICTION_MIN, FRICTION_MAX = 0.05, 0.15
SERVICE_FACTOR = 1.25
START_MARGIN = 1.1
"""The lowest trip torque over the greatest torque that the clutch passes in a start."""

_ALONG_THE_LONGEST = (0.1, 0.25, 0.5, 0.75, 1.0)
_ALONG_ANOTHER = (0.5, 1.0)
"""Where a shaft is jammed by default, as shares of its length, beside the place nearest to its start."""


@dataclass(frozen=True)
class EventCase:
    """An event to survive. A default jam stands for a `stretch` of its shaft, in mm, over which its runs are spread."""

    name: str
    event: MachineEvent
    stretch: tuple[float, float] | None = None


START = EventCase("Start", MachineEvent(start=StartFromRest()))


@dataclass(frozen=True)
class Duty:
    request: MachineProtectionRequest
    machine: MachineModel
    switch_off: SwitchOff | None
    frictions: tuple[float, float]
    service_factor: float
    re_engagement: ReEngagement
    cases: list[EventCase]
    """The start, unless the motor cannot make one, and then the events."""

    @property
    def required_trip_torque(self) -> float:
        """For steady running alone."""
        return self.service_factor * self.machine.running_torque

    @property
    def limits(self) -> dict[int, float]:
        """The allowed torque of each element that has one, by its index."""
        elements = self.request.machine.elements
        return {index: item.allowed_torque_nm for index, item in enumerate(elements) if item.allowed_torque_nm}

    @property
    def allowed_clutch_torque(self) -> float | None:
        return min((limit * self.machine.referrals[index].torque for index, limit in self.limits.items()), default=None)


def duty_of(request: MachineProtectionRequest, findings: Findings) -> Duty:
    """Raises every refusal that does not depend on the clutch."""
    events = request.events or []
    starts = request.machine.motor.constant is None or any(event.start for event in events)
    machine = machine_of(request.machine, findings, starts=starts)
    findings.refuse(
        request.clutch is None and machine.running_torque <= 0,
        "inconsistent_inputs",
        "machine.load.torque_nm",
        "A clutch is sized from the running torque. Give a load above zero.",
    )
    for index, event in enumerate(events):
        event_of(event, request.machine, findings, f"events.{index}.")
    cases = [EventCase(_name_of(event), event) for event in events if event.start is None]
    if request.events is None:
        cases = _jams_along(request.machine)
        jams = f"jams at {counted(len(cases), 'place')} along the driven side"
        findings.assume("events", jams, f"each of which stops that place in {quantity(STOP_TIME_S, 'time_s')}")
        if first := next((element for element in request.machine.driven if element.shaft), None):
            assert first.shaft is not None
            reason = f"along ‘{first.name}’; a nearer one takes the balls' impacts directly, and is not covered"
            findings.assume("nearest_jam_mm", nearest_jam_mm(first.shaft), reason)
    if request.switch_off is None:
        findings.assume("switch_off", "none", "so the motor runs on after a trip, and the clutch goes on slipping")
    return Duty(
        request=request,
        machine=machine,
        switch_off=switch_off_of(request.switch_off, findings),
        frictions=_frictions(request, findings),
        service_factor=findings.default(
            "service_factor", request.service_factor, SERVICE_FACTOR, "for an even load; use 1.5 with shocks"
        ),
        re_engagement=_re_engagement(request, findings),
        cases=[START] * starts + cases,
    )


def _frictions(request: MachineProtectionRequest, findings: Findings) -> tuple[float, float]:
    """An end that the request leaves out is the given clutch's, or else that of greased steel."""
    ends = []
    for name, usual, wider, other in (
        ("friction_min", FRICTION_MIN, min, request.friction_max),
        ("friction_max", FRICTION_MAX, max, request.friction_min),
    ):
        fallback, reason = usual if other is None else wider(usual, other), "for greased, hardened steel"
        if request.clutch is not None:
            fallback = wider(fallback, request.clutch.friction)
            if (own := getattr(request.clutch, name)) is not None:
                fallback, reason = own, "the clutch's own"
        ends.append(findings.default(name, getattr(request, name), fallback, reason))
    low, high = ends
    findings.refuse(
        low > high,
        "inconsistent_inputs",
        "friction_min",
        "The lowest friction is above the highest. Use at most {high:g}, or raise friction_max.",
        high=high,
    )
    return low, high


def _re_engagement(request: MachineProtectionRequest, findings: Findings) -> ReEngagement:
    clutch, asked = request.clutch, request.re_engagement
    if clutch is None:
        findings.default("re_engagement", asked, "every_seat", "which makes the simplest clutch")
        return asked or "every_seat"
    findings.refuse(
        asked not in (None, clutch.re_engagement) and clutch.re_engagement != "every_seat",
        "inconsistent_inputs",
        "re_engagement",
        "The clutch to verify has re_engagement {own}. Leave this out, or give the same.",
        own=clutch.re_engagement,
    )
    return asked or clutch.re_engagement


def _name_of(event: MachineEvent) -> str:
    if (jam := event.jam) is not None:
        place = "" if jam.position_mm is None else f" at {quantity(jam.position_mm, 'position_mm')}"
        time = "" if jam.stop_time_s is None else f" in {quantity(jam.stop_time_s, 'time_s')}"
        return f"Jam of ‘{jam.element}’{place}{time}"
    rise = event.overload
    assert rise is not None
    if rise.table is not None:
        return f"Overload up to {quantity(max(point.torque_nm for point in rise.table.points), 'torque_nm')}"
    assert rise.added_torque_nm is not None and rise.rise_time_s is not None
    return f"Overload of {quantity(rise.added_torque_nm, 'torque_nm')} in {quantity(rise.rise_time_s, 'time_s')}"


def _jams_along(machine: Machine) -> list[EventCase]:
    """A jam of each driven element, and of each shaft all along its length."""
    longest = max(machine.driven, key=lambda element: element.shaft.length_mm if element.shaft else 0.0)
    cases = []
    for element in machine.driven:
        name, shaft = element.name, element.shaft
        if shaft is None:
            cases.append(EventCase(f"Jam of ‘{name}’", MachineEvent(jam=JamAtElement(element=name))))
            continue
        nearest = nearest_jam_mm(shaft)
        further = [share * shaft.length_mm for share in (_ALONG_THE_LONGEST if element is longest else _ALONG_ANOTHER)]
        places = [nearest, *(place for place in further if place > 1.2 * nearest)]
        borders = [nearest, *((near + far) / 2 for near, far in pairwise(places)), shaft.length_mm]
        for place, stretch in zip(places, pairwise(borders), strict=True):
            event = MachineEvent(jam=JamAtElement(element=name, position_mm=place))
            cases.append(EventCase(f"Jam of ‘{name}’ near {quantity(place, 'position_mm')}", event, stretch))
    return cases


def nearest_jam_mm(shaft: ShaftElement) -> float:
    """How near to its start a shaft is jammed: 2 % of its length, but one to two diameters, and at most half way.

    A shorter piece does not twist as a rod does. Its stiffness is that of its flange or key, which the model lacks.
    """
    diameter = shaft.outer_diameter_mm
    return min(max(0.02 * shaft.length_mm, diameter), 2 * diameter, shaft.length_mm / 2)
