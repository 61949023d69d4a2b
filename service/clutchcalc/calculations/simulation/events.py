"""What can happen to a machine: each event's request, its SI model, and the time that it takes to play out."""

from difflib import get_close_matches
from math import inf, pi, sqrt
from typing import Annotated

import numpy as np
from pydantic import Field

from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Choice, Request
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import N_PER_MM
from clutchcalc.calculations.simulation.machine import ElementName, Machine, MachineLoad
from clutchcalc.calculations.simulation.machine_setup import greatest_motor_torque
from clutchcalc.physics.driveline import motors
from clutchcalc.physics.driveline.elements import Branch, Coupling, Inertia, Stage
from clutchcalc.physics.driveline.machine import Machine as MachineModel
from clutchcalc.physics.driveline.mesh import side_inertias
from clutchcalc.physics.dynamics import scenario

MAX_DURATION_S = 3600
STOP_TIME_S = 0.005
SLIPPING_TIME_S = 0.5
"""How long a clutch is left to slip, if the motor runs on."""
COASTING_TIME_S = 5.0
"""The longest wait for a motor that has been switched off to come to rest."""


class LoadPoint(Request):
    """The load's torque at one moment."""

    time_s: Annotated[float, Number("Time from the start.", 0, MAX_DURATION_S, example=0.5)]
    torque_nm: Annotated[float, Number("The load's whole resisting torque, not an addition.", 0, 1e8, example=30)]


class LoadTable(Request):
    """The load's torque: straight lines from the running load through the points, and level after the last."""

    points: list[LoadPoint] = Field(min_length=1, max_length=10_000, description="In order of time.")


class JamAtElement(Request):
    """From steady running, one place in the machine slows evenly to rest and stays there."""

    element: ElementName = Field(description="Name of the element that jams.", examples=["screw"])
    position_mm: (
        Annotated[
            float,
            Number("Where a shaft jams, from its end nearer the motor. Default: its far end.", 0, 1e5, example=3000),
        ]
        | None
    ) = None
    stop_time_s: (
        Annotated[float, Number("Time in which that place comes to rest. Default: 0.005 s.", 1e-6, 600, example=0.005)]
        | None
    ) = None
    grips: bool | None = Field(
        default=None,
        description="Whether the place keeps to that slowing for as long as the motor is on, as when the goods on a "
        "conveyor carry it along. Default: the jam only resists, and the place may stop sooner.",
    )


class LoadRise(Request):
    """From steady running, the main line's load gains `added_torque_nm` over `rise_time_s`, or follows a `table`."""

    added_torque_nm: (
        Annotated[float, Number("Torque added to the running load, on the load's own shaft.", 0, 1e8, example=600)]
        | None
    ) = None
    added_force_n: (
        Annotated[float, Number("The same for a load that moves in a line.", 0, 1e9, example=20_000)] | None
    ) = None
    rise_time_s: Annotated[float, Number("Time that the rise takes.", 1e-6, MAX_DURATION_S, example=0.5)] | None = None
    table: LoadTable | None = Field(default=None, description="The load over time, in place of an even rise.")


class StartFromRest(Request):
    """The motor is switched on with the machine at rest and unwound, against the running load."""

    transients: bool | None = Field(
        default=None,
        description="Whether an induction motor's torque swings as its flux builds up. It then follows its `circuit`, "
        "or one fitted to its nameplate. Default: only if it has a `circuit`.",
    )


class CrashOfElement(Choice):
    """From steady running, an element meets a fixed spring that can only push. It holds exactly one stiffness."""

    element: ElementName = Field(description="Name of the element that meets the obstacle.", examples=["table"])
    position_mm: (
        Annotated[
            float,
            Number(
                "Where a shaft meets it, from its end nearer the motor. Default: its far end.", 0, 1e5, example=3000
            ),
        ]
        | None
    ) = None
    stiffness_nm_per_rad: (
        Annotated[float, Number("Stiffness of the obstacle, for a part that turns.", 1e-2, 1e10, example=40_000)] | None
    ) = None
    stiffness_n_per_mm: (
        Annotated[float, Number("Stiffness of the obstacle, for a part that moves in a line.", 1e-3, 1e9, example=1e5)]
        | None
    ) = None

    @classmethod
    def options(cls) -> list[str]:
        return ["stiffness_nm_per_rad", "stiffness_n_per_mm"]


class MachineEvent(Choice):
    """What happens to the machine. It holds exactly one of `jam`, `overload`, `start` and `crash`."""

    jam: JamAtElement | None = Field(default=None, description="An element is brought to rest.")
    overload: LoadRise | None = Field(default=None, description="The load's torque rises.")
    start: StartFromRest | None = Field(default=None, description="The machine starts from rest.")
    crash: CrashOfElement | None = Field(default=None, description="An element runs into a springy obstacle.")


class SwitchOff(Request):
    """A switch on the limiter or on the motor's torque. After its delay the motor is off, and its brake acts."""

    delay_s: Annotated[float, Number("Time from the switch's signal until the motor is off.", 0, 600, example=0.05)]
    brake_torque_nm: (
        Annotated[float, Number("Torque of the brake, on the motor's shaft. Default: no brake.", 0, 1e7, example=40)]
        | None
    ) = None
    above_torque_nm: (
        Annotated[
            float,
            Number(
                "The motor's own torque at which the delay starts, as with a current relay or a drive's torque "
                "monitor. Default: it starts when the limiter lets go.",
                1e-4,
                1e7,
                example=35,
            ),
        ]
        | None
    ) = None


def event_of(event: MachineEvent, machine: Machine, findings: Findings, at: str = "event.") -> scenario.Event:
    """The event in SI. `at` prefixes its fields' paths."""
    if event.jam is not None:
        return _jam(event.jam, machine, findings, f"{at}jam.")
    if event.overload is not None:
        return _overload(event.overload, machine.load, findings, f"{at}overload.")
    if event.crash is not None:
        return _crash(event.crash, machine, findings, f"{at}crash.")
    assert event.start is not None
    findings.refuse(
        bool(event.start.transients) and machine.motor.induction is None,
        "inconsistent_inputs",
        f"{at}start.transients",
        "Only an induction motor on the mains has these transients. Leave them out.",
    )
    return scenario.Start(event.start.transients)


def switch_off_of(switch: SwitchOff | None, findings: Findings) -> scenario.SwitchOff | None:
    if switch is None:
        return None
    brake = findings.default("switch_off.brake_torque_nm", switch.brake_torque_nm, 0.0, "so the motor coasts")
    return scenario.SwitchOff(switch.delay_s, brake, switch.above_torque_nm)


def _jam(jam: JamAtElement, machine: Machine, findings: Findings, at: str) -> scenario.JamAt:
    reason = "as when something hard is caught; a slower stop gives lower peaks"
    stop_time = findings.default(f"{at}stop_time_s", jam.stop_time_s, STOP_TIME_S, reason)
    index, position = _place(jam, machine, findings, at)
    return scenario.JamAt(element=index, position=position, stop_time=stop_time, grips=bool(jam.grips))


def _crash(crash: CrashOfElement, machine: Machine, findings: Findings, at: str) -> scenario.Crash:
    index, position = _place(crash, machine, findings, at)
    linear = machine.elements[index].is_linear
    wrong, right = crash.options()[:: 1 if linear else -1]
    hint = f"‘{{name}}’ {'moves in a line' if linear else 'turns'}. Give {right} instead."
    findings.refuse(getattr(crash, right) is None, "inconsistent_inputs", at + wrong, hint, name=crash.element)
    return scenario.Crash(
        element=index, position=position, stiffness=getattr(crash, right) * (N_PER_MM if linear else 1)
    )


def _place(stop: JamAtElement | CrashOfElement, machine: Machine, findings: Findings, at: str) -> tuple[int, float]:
    """The index of the element that is stopped, and the share of its length."""
    names = [element.name for element in machine.elements]
    if stop.element not in names:
        nearest = get_close_matches(stop.element, names, n=1, cutoff=0)[0]
        detail = f"No element is named ‘{stop.element}’. The nearest name is ‘{nearest}’."
        raise Refusal.at(f"{at}element", "unknown_element", detail)
    index = names.index(stop.element)
    findings.warn(
        not machine.behind_limiter(index),
        "jam_before_clutch",
        "‘{name}’ is on the motor's side of the clutch, so the clutch cannot keep the motor's torque from it.",
        name=stop.element,
    )
    shaft = machine.elements[index].shaft
    if shaft is None:
        findings.refuse(
            stop.position_mm is not None,
            "invalid_request",
            f"{at}position_mm",
            "Only a shaft has positions, and ‘{name}’ is not one. Leave the position out.",
            name=stop.element,
        )
        return index, 1.0
    position = findings.default(f"{at}position_mm", stop.position_mm, shaft.length_mm, "the shaft's far end")
    findings.refuse(
        position > shaft.length_mm * (1 + 1e-9),
        "impossible_geometry",
        f"{at}position_mm",
        "This place lies beyond the end of ‘{name}’. Use a position of at most {length:g} mm.",
        name=stop.element,
        length=shaft.length_mm,
    )
    return index, min(position / shaft.length_mm, 1.0)


def _overload(rise: LoadRise, load: MachineLoad, findings: Findings, at: str) -> scenario.Overload:
    size = load.size_field
    other, motion = ("force_n", "is on a shaft") if size == "torque_nm" else ("torque_nm", "moves in a line")
    hint = f"The load {motion}. Give added_{size} instead."
    findings.refuse(getattr(rise, f"added_{other}") is not None, "inconsistent_inputs", f"{at}added_{other}", hint)
    for name in (f"added_{size}", "rise_time_s"):
        if (getattr(rise, name) is None) == (rise.table is None):
            hint = f"Give either added_{size} with rise_time_s, or a table in place of both."
            raise Refusal.at(at + name, "invalid_request", hint)
    if rise.table is None:
        assert rise.rise_time_s is not None
        return scenario.Overload(((rise.rise_time_s, load.size + getattr(rise, f"added_{size}")),))
    points = rise.table.points
    hint = "A table holds torques, and this load moves in a line. Give added_force_n and rise_time_s instead."
    findings.refuse(load.force_n is not None, "inconsistent_inputs", f"{at}table", hint)
    for index in range(1, len(points)):
        findings.refuse(
            points[index].time_s < points[index - 1].time_s,
            "inconsistent_inputs",
            f"{at}table.points.{index}.time_s",
            "The points go in order of time. Use at least {least:g} s.",
            least=points[index - 1].time_s,
        )
    return scenario.Overload(tuple((point.time_s, point.torque_nm) for point in points))


def duration_for(
    machine: MachineModel,
    event: scenario.Event,
    switch_off: scenario.SwitchOff | None,
    *,
    peak_torque: float,
    seat_angle: float,
) -> float:
    """A time, in s, that is long enough for the event and for the worst of what follows it.

    `peak_torque` is the most that the clutch passes in a slow overload, and `seat_angle` its slip from seat to seat.
    If it never lets go, the run lasts until the whole machine has stalled.
    """
    speed, (drive, driven) = machine.running_speed, referred_inertias(machine)
    give = (
        1 / (event.stiffness * machine.referrals[event.element].inertia) if isinstance(event, scenario.Crash) else 0.0
    )
    compliance = _compliance(machine) + give
    swing = 2 * pi * sqrt(compliance * drive * driven / (drive + driven))
    if isinstance(event, scenario.Start):
        return _rounded(_run_up_time(machine, drive + driven, event) + 3 * swing + 0.1)
    stalling = 0.0
    if peak_torque == inf:
        peak_torque, driven = greatest_motor_torque(machine) * machine.motor_referral.torque, drive + driven
        stalling = pi * sqrt(compliance * drive)
    if isinstance(event, scenario.JamAt):
        onset = event.stop_time
    elif isinstance(event, scenario.Crash):
        onset = pi * sqrt(driven * give)
    else:
        surplus = greatest_load(machine, event) - peak_torque
        onset = event.points[-1][0] + (min(driven * speed / surplus, COASTING_TIME_S) if surplus > 0 else swing)
    winding = 2 * (peak_torque * compliance + _backlash(machine)) / speed
    after = max(SLIPPING_TIME_S, 2.5 * seat_angle / speed)
    if switch_off is not None:
        after = switch_off.delay + COASTING_TIME_S
    return _rounded(onset + winding + stalling + after)


def referred_inertias(machine: MachineModel) -> tuple[float, float]:
    """Of the driving and of the driven side, at the clutch and without its halves, kg·m²."""
    return side_inertias(machine)


def greatest_load(machine: MachineModel, overload: scenario.Overload) -> float:
    """The most that an overload and the other loads behind the limiter ask of it, N·m."""
    added = max(torque for _, torque in overload.points) - machine.load_torque
    return machine.running_torque + added * machine.load_referral.torque


def _compliance(machine: MachineModel) -> float:
    """Twist of the whole line for each N·m at the clutch, rad."""
    pairs = zip(machine.elements, machine.referrals, strict=True)
    return sum(1 / (part.stiffness * own.inertia) for part, own in pairs if not isinstance(part, Inertia | Branch))


def _backlash(machine: MachineModel) -> float:
    pairs = zip(machine.elements, machine.referrals, strict=True)
    return sum(part.backlash / own.speed for part, own in pairs if isinstance(part, Coupling | Stage))


def _run_up_time(machine: MachineModel, inertia: float, start: scenario.Start) -> float:
    """With a quarter to spare, at the least torque that the motor has on its way up."""
    motor, ramp, torque = machine.motor, 0.0, inf
    if isinstance(motor, motors.SpeedControlledMotor):
        ramp, torque = motor.start_time, motor.max_torque
    elif isinstance(motor, motors.InductionMotor):
        torque = min(motor.starting_torque or inf, motor.breakdown_torque)
        if motor.follows_circuit(start.transients):
            circuit, slips = motor.starting_circuit()[0], np.linspace(min(motor.breakdown_slip, 1.0), 1.0, 20)
            torque = max(min(torque, circuit.torque(slips, motor.synchronous_speed).min()), 1.2 * machine.motor_torque)
    surplus = (torque - machine.motor_torque) * machine.motor_referral.torque
    return max(ramp, 1.25 * inertia * machine.running_speed / surplus)


def _rounded(duration: float) -> float:
    return min(float(f"{1.05 * duration:.2g}"), MAX_DURATION_S)
