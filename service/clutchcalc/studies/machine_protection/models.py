"""The request and the result of a protection study."""

from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyRequest
from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.models import Check, Record, Request, Result, ResultWarning, Verdict
from clutchcalc.calculations.machine_simulation.request import MachineSimulationRequest
from clutchcalc.calculations.parts.clutch import Clutch
from clutchcalc.calculations.simulation._carried import Carried
from clutchcalc.calculations.simulation.events import MachineEvent, SwitchOff
from clutchcalc.calculations.simulation.limiters.choice import TorqueLimiter
from clutchcalc.calculations.simulation.limiters.safety_overrunning import OverrunningClutch
from clutchcalc.calculations.simulation.machine import Machine

MAX_EVENTS = 20
BORES_MM = 6, 125
"""The shafts that a designed clutch can sit on."""

CaseKind = Literal["running", "start", "slow_overload", "event", "clutch"]


class ProtectionDuty(Request):
    """A machine, what it must survive, and the room that there is for its limiter."""

    machine: Machine = Field(description="The motor, the drive line with its limits, and the load.")
    bore_diameter_mm: Annotated[float, Number("Diameter of the shaft that carries the clutch.", *BORES_MM, example=40)]
    friction_min: (
        Annotated[
            float, Number("Lowest friction in service, as when freshly greased. Default: 0.05.", 0, 1, example=0.06)
        ]
        | None
    ) = None
    friction_max: (
        Annotated[float, Number("Highest friction in service, as when dry or worn. Default: 0.15.", 0, 1, example=0.14)]
        | None
    ) = None
    max_outer_diameter_mm: (
        Annotated[float, Number("Largest diameter of the whole clutch. Default: any.", 10, 5000, example=200)] | None
    ) = None
    max_length_mm: (
        Annotated[float, Number("Greatest length of the whole clutch. Default: any.", 10, 5000, example=160)] | None
    ) = None
    re_engagement: Literal["every_seat", "one_position", "manual", "any"] | None = Field(
        default=None,
        description="`every_seat` ratchets, `one_position` engages once in a turn, `manual` stays out until it is "
        "reset, and `any` lets the study choose. Default: `every_seat`, or `any` in a comparison.",
    )
    switch_off: SwitchOff | None = Field(default=None, description="A limit switch. Default: the motor runs on.")
    service_factor: (
        Annotated[float, Number("Least trip torque over the running torque. Default: 1.25.", 1, 10, example=1.25)]
        | None
    ) = None
    events: list[MachineEvent] | None = Field(
        default=None,
        min_length=1,
        max_length=MAX_EVENTS,
        description="What the machine must survive. Default: jams all along the driven side.",
    )
    stop_time_s: (
        Annotated[
            float, Number("The fastest stop of any jam that gives none. Default: 0.005 s.", 1e-6, 600, example=0.005)
        ]
        | None
    ) = None
    overload_count: (
        Annotated[
            int,
            Number("Worst jams that a ball clutch must bear and keep its setting. Default: 10.", 1, 10_000, example=10),
        ]
        | None
    ) = None
    seed: Annotated[int, Number("Seed of the perturbed runs.", 0, 2**31 - 1, example=0)] = 0


class MachineProtectionRequest(ProtectionDuty):
    """A machine to design a clutch for. A `clutch`, `safety_overrunning` or `limiter` is verified instead."""

    clutch: Clutch | None = Field(default=None, description="A clutch to verify. Default: design one.")
    safety_overrunning: OverrunningClutch | None = Field(
        default=None, description="A safety-overrunning clutch to verify."
    )
    limiter: TorqueLimiter | None = Field(
        default=None, description="A bought limiter, a shear pin, a friction clutch or none, to verify."
    )
    hub_shock_torque_nm: (
        Annotated[
            float,
            Number("Torque that the `clutch`'s key is made for. Default: what the runs ask.", 0, 1e8, example=1500),
        ]
        | None
    ) = None
    flange_shock_torque_nm: (
        Annotated[float, Number("The same for its bolts. Give both or neither.", 0, 1e8, example=1500)] | None
    ) = None
    max_designs: Annotated[int, Number("Most designs to return.", 1, 6, example=3)] = 3
    why_chosen: Annotated[str, StringConstraints(max_length=2000, pattern=r"^[^\x00-\x1f\x7f]*$")] | None = Field(
        default=None, description="Why this limiter was chosen, for the dossier. A comparison fills it in."
    )


class ProtectionCase(Record):
    """One thing that the clutch must do, and how well it does it."""

    kind: CaseKind = Field(description="Which of the five kinds of case this is.")
    name: str = Field(description="The case in a few words, such as `Jam of screw at 3000 mm`.")
    passed: bool = Field(description="Whether the clutch meets it.")
    utilization: float = Field(description="Share of the governing limit in use: above 1 fails.")
    margin_percent: float = Field(description="Share of that limit left unused. It is negative if the case fails.")
    description: str = Field(description="What was compared, in a sentence.")
    element: str | None = Field(default=None, description="The element that comes nearest to its limit.")
    torque_nm: float | None = Field(default=None, description="The torque that the case asks of it, or of the clutch.")
    limit_nm: float | None = Field(default=None, description="The torque that it, or the clutch, can take.")
    force_n: float | None = Field(default=None, description="In place of `torque_nm`, for one that moves in a line.")
    limit_n: float | None = Field(default=None, description="The force that it can take.")
    friction: float | None = Field(default=None, description="The friction at which the case is worst.")
    event: MachineEvent | None = Field(default=None, description="The event, if the case was simulated.")
    runs: int | None = Field(default=None, description="How many simulations it is the worst of.")


class ProtectedElement(Carried):
    """The worst that one element feels in any case, on its own shaft. One that moves in a line has forces."""

    name: str = Field(description="Its name in the request.")
    running_torque_nm: float | None = Field(default=None, description="Its torque in steady running.")
    peak_torque_nm: float | None = Field(default=None, description="Its greatest torque in any case.")
    case: str = Field(description="The name of that case.")
    needed_torque_nm: float | None = Field(
        default=None, description="That peak with the reserve that a design must keep within the limit."
    )
    unavoidable_torque_nm: float | None = Field(
        default=None, description="The part that no clutch at this place can prevent."
    )
    allowed_torque_nm: float | None = Field(default=None, description="Its limit in the request.")
    running_force_n: float | None = Field(default=None, description="As `running_torque_nm`, if it moves in a line.")
    peak_force_n: float | None = Field(default=None, description="As `peak_torque_nm`, if it moves in a line.")
    needed_force_n: float | None = Field(default=None, description="As `needed_torque_nm`, if it moves in a line.")
    unavoidable_force_n: float | None = Field(
        default=None, description="As `unavoidable_torque_nm`, if it moves in a line."
    )
    allowed_force_n: float | None = Field(default=None, description="As `allowed_torque_nm`, if it moves in a line.")
    utilization: float | None = Field(default=None, description="The peak over the limit: above 1 fails.")


class ElementStopPeaks(Carried):
    """One element's peaks against the stop time."""

    name: str = Field(description="Its name in the request.")
    peak_torque_nm: list[float] | None = Field(
        default=None, description="Its greatest torque in any run with that stop or a slower one."
    )
    allowed_torque_nm: float | None = Field(default=None, description="Its limit in the request.")
    peak_force_n: list[float] | None = Field(default=None, description="As `peak_torque_nm`, if it moves in a line.")
    allowed_force_n: float | None = Field(default=None, description="As `allowed_torque_nm`, if it moves in a line.")


class StopPeaks(Record):
    """How the peaks fall as a jam gets slower. Stops under the safe one have few runs, so theirs may be higher."""

    stop_time_s: list[float] = Field(description="Stop times, the fastest first.")
    elements: list[ElementStopPeaks] = Field(description="In the order of the design's `elements`.")


class DecidingAssumption(Record):
    """A guess on which the verdict turns, for one limiter as it is."""

    field: str = Field(description="Dotted path of the value in the request.")
    value: float | None = Field(default=None, description="What was assumed, if it is a number.")
    turns_at: float = Field(description="A value at which the verdict is the other one, in the unit of `field`.")
    message: str = Field(description="The same, in words.")


class ProtectionDesign(Record):
    """One limiter, and how it fares in this machine. It has one of `clutch`, `safety_overrunning` and `limiter`."""

    passed: bool = Field(description="Whether it meets every case. Only one that was given, or the nearest, can fail.")
    verdict: Verdict | None = Field(default=None, description="The answer for this design, in one line.")
    best_for: list[Literal["size", "margin"]] = Field(description="The merits in which no other design is better.")
    clutch: Clutch | None = Field(
        default=None, description="The clutch with its masses, ready for `machine-simulation`. Absent for another kind."
    )
    safety_overrunning: OverrunningClutch | None = Field(default=None, description="The one that was verified.")
    limiter: TorqueLimiter | None = Field(default=None, description="The one that was verified, with its inertias.")
    after_trip: str | None = Field(default=None, description="What must be done before the machine can work again.")
    assembly: ClutchAssemblyRequest | None = Field(
        default=None, description="The request for `clutch-assembly`. Absent if a given clutch is not of its kind."
    )
    outer_diameter_mm: float | None = Field(default=None, description="Diameter of the whole clutch.")
    length_mm: float | None = Field(default=None, description="Length of the whole clutch.")
    mass_kg: float | None = Field(default=None, description="Mass of the whole clutch.")
    trip_torque_nm: float | None = Field(default=None, description="Nominal trip torque. Absent for a rigid joint.")
    min_trip_torque_nm: float | None = Field(
        default=None, description="The lowest in its range of friction or scatter."
    )
    max_trip_torque_nm: float | None = Field(default=None, description="The highest in that range.")
    max_peak_torque_nm: float = Field(description="The most that it passes in a slow overload.")
    fastest_safe_stop_s: float | None = Field(
        default=None,
        description="It passes a jam that stops the machine in this time, and every slower one, at every jam place and "
        "with the reserve. Stops from 0.001 s are tried. Absent if it passes none, or if no event is a jam.",
    )
    fastest_safe_stop_deg: float | None = Field(default=None, description="The turn of the jammed part in that stop.")
    fastest_safe_stop_mm: float | None = Field(default=None, description="In its place, if that part moves in a line.")
    jammed_element: str | None = Field(default=None, description="That part: the one whose jam is the worst.")
    deciding_assumptions: list[DecidingAssumption] | None = Field(
        default=None, description="The guesses on which its verdict turns."
    )
    stops: StopPeaks | None = Field(default=None, description="Each element's peak against the stop time.")
    margin_percent: float | None = Field(
        default=None, description="The least margin that any element has in any case. Absent if none has a limit."
    )
    cases: list[ProtectionCase] = Field(
        description="Running, start, slow overload, the events, and the limiter itself."
    )
    elements: list[ProtectedElement] = Field(description="The elements of `drive`, and then those of `driven`.")
    checks: list[Check] = Field(description="The checks of the cases, of its rating and of its assembly.")
    warnings: list[ResultWarning] = Field(description="Cautions about this design.")
    worst_event: MachineSimulationRequest | None = Field(
        default=None,
        description="The `machine-simulation` request of its worst run. Absent if it slips under the running load.",
    )


class ProtectionConstraint(Record):
    """What stands in the way of a design, and a change that was tried and gives one."""

    kind: Literal["limit", "limit_switch", "one_position", "unavoidable", "no_clutch"] = Field(
        description="`limit`: `field` must change. For another place, that is `machine`. `limit_switch`, "
        "`one_position`: that would do it. `unavoidable`: no clutch at this place can keep the element within its "
        "limit, so the limit must move. `no_clutch`: no change that was tried gives a design."
    )
    remedy: int | None = Field(default=None, description="The remedy that it is part of, counting from the cheapest.")
    field: str = Field(description="Dotted path to the request's field, such as `machine.driven.0.allowed_torque_nm`.")
    element: str | None = Field(default=None, description="The element whose limit it is.")
    value: float | None = Field(default=None, description="What the field is, if it is a number that was given.")
    needed: float | None = Field(default=None, description="What it must be, if it is a number.")
    change_percent: float | None = Field(default=None, description="How far that is from its value.")
    enough_alone: bool = Field(description="Whether this one change will do. If not, make all those of its `remedy`.")
    message: str = Field(description="The same, in words.")
    reason: str | None = Field(default=None, description="What is wrong without it, and why it helps.")
    request: MachineProtectionRequest | None = Field(
        default=None, description="The request with the change made, or with all those that go together."
    )


class MachineProtectionResult(Result):
    """Clutches that protect the machine, or else what stands in the way."""

    inputs: MachineProtectionRequest
    running_speed_rpm: float = Field(description="Speed of the clutch in steady running.")
    running_torque_nm: float = Field(description="Torque through the clutch in steady running.")
    peak_running_torque_nm: float | None = Field(default=None, description="The same at the crest of a load's ripple.")
    required_trip_torque_nm: float = Field(description="The service factor times the running torque, or its crest.")
    allowed_clutch_torque_nm: float | None = Field(
        default=None, description="The steady torque at the clutch that brings the weakest element to its limit."
    )
    designs: list[ProtectionDesign] = Field(description="The recommended design first, or the clutch that was given.")
    nearest: ProtectionDesign | None = Field(
        default=None, description="If there is no design: the clutch on this bore that comes nearest. It fails."
    )
    binding_constraints: list[ProtectionConstraint] = Field(
        description="If the machine is not protected, what must change, the cheapest remedy first."
    )
    deciding_assumptions: list[DecidingAssumption] | None = Field(
        default=None, description="Those of the first design, or of the nearest. They come first in `assumptions`."
    )
    natural_frequencies_hz: list[float] = Field(description="The machine's lowest torsional modes, clutch engaged.")
