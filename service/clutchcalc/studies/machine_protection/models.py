"""The request and the result of a protection study."""

from typing import Annotated, Literal

from pydantic import Field

from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyRequest
from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.models import Check, Record, Request, Result, ResultWarning
from clutchcalc.calculations.machine_simulation.request import MachineSimulationRequest
from clutchcalc.calculations.parts.clutch import Clutch
from clutchcalc.calculations.simulation.events import MachineEvent, SwitchOff
from clutchcalc.calculations.simulation.machine import Machine

MAX_EVENTS = 20

CaseKind = Literal["running", "start", "slow_overload", "event", "clutch"]


class MachineProtectionRequest(Request):
    """A machine, and the room that there is for its clutch. With a `clutch`, that one is verified."""

    machine: Machine = Field(description="The motor, the drive line with its limits, and the load.")
    bore_diameter_mm: Annotated[float, Number("Diameter of the shaft that carries the clutch.", 6, 125, example=40)]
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
    clutch: Clutch | None = Field(default=None, description="A clutch to verify. Default: design one.")
    max_outer_diameter_mm: (
        Annotated[float, Number("Largest diameter of the whole clutch. Default: any.", 10, 5000, example=200)] | None
    ) = None
    max_length_mm: (
        Annotated[float, Number("Greatest length of the whole clutch. Default: any.", 10, 5000, example=160)] | None
    ) = None
    re_engagement: Literal["every_seat", "one_position"] | None = Field(
        default=None,
        description="`every_seat` ratchets, and `one_position` engages once in a turn. Default: `every_seat`.",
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
    max_designs: Annotated[int, Number("Most designs to return.", 1, 6, example=3)] = 3
    seed: Annotated[int, Number("Seed of the perturbed runs.", 0, 2**31 - 1, example=0)] = 0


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
    friction: float | None = Field(default=None, description="The friction at which the case is worst.")
    event: MachineEvent | None = Field(default=None, description="The event, if the case was simulated.")
    runs: int | None = Field(default=None, description="How many simulations it is the worst of.")


class ProtectedElement(Record):
    """The worst that one element feels in any case, on its own shaft."""

    name: str = Field(description="Its name in the request.")
    running_torque_nm: float = Field(description="Its torque in steady running.")
    peak_torque_nm: float = Field(description="Its greatest torque in any case.")
    case: str = Field(description="The name of that case.")
    needed_torque_nm: float = Field(description="That peak with the reserve that a design must keep within the limit.")
    unavoidable_torque_nm: float = Field(description="The part that no clutch at this place can prevent.")
    allowed_torque_nm: float | None = Field(default=None, description="Its limit in the request.")
    utilization: float | None = Field(default=None, description="The peak over the limit: above 1 fails.")


class ProtectionDesign(Record):
    """One clutch, and how it fares in this machine."""

    passed: bool = Field(description="Whether it meets every case. Only a clutch given to be verified can fail.")
    best_for: list[Literal["size", "margin"]] = Field(description="The merits in which no other design is better.")
    clutch: Clutch = Field(description="The clutch with its masses, ready for `machine-simulation`.")
    assembly: ClutchAssemblyRequest | None = Field(
        default=None, description="The request for `clutch-assembly`. Absent if a given clutch is not of its kind."
    )
    outer_diameter_mm: float | None = Field(default=None, description="Diameter of the whole clutch.")
    length_mm: float | None = Field(default=None, description="Length of the whole clutch.")
    mass_kg: float | None = Field(default=None, description="Mass of the whole clutch.")
    trip_torque_nm: float = Field(description="Trip torque at the clutch's own `friction`.")
    min_trip_torque_nm: float = Field(description="Trip torque at the lowest friction.")
    max_trip_torque_nm: float = Field(description="Trip torque at the highest friction.")
    max_peak_torque_nm: float = Field(description="Peak torque of a slow overload, at the highest friction.")
    margin_percent: float | None = Field(
        default=None, description="The least margin that any element has in any case. Absent if none has a limit."
    )
    cases: list[ProtectionCase] = Field(description="Running, start, slow overload, each event, and the clutch itself.")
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
        description="`limit`: a figure must move. `limit_switch`, `one_position`: that would do it. `unavoidable`: no "
        "clutch at this place can keep the element within its limit, so the limit must move. `no_clutch`: no change "
        "that was tried gives a design."
    )
    field: str = Field(description="Dotted path to the request's field, such as `machine.driven.0.allowed_torque_nm`.")
    element: str | None = Field(default=None, description="The element whose limit it is.")
    value: float | None = Field(default=None, description="What the field is, if it is a number that was given.")
    needed: float | None = Field(default=None, description="What it must be, if it is a number.")
    change_percent: float | None = Field(default=None, description="How far that is from its value.")
    enough_alone: bool = Field(description="Whether this one change will do. If not, make all that are so marked.")
    message: str = Field(description="The same, in words.")
    request: MachineProtectionRequest | None = Field(
        default=None, description="The request with the change made, or with all those that go together."
    )


class MachineProtectionResult(Result):
    """Clutches that protect the machine, or else what stands in the way."""

    inputs: MachineProtectionRequest
    running_speed_rpm: float = Field(description="Speed of the clutch in steady running.")
    running_torque_nm: float = Field(description="Torque through the clutch in steady running.")
    required_trip_torque_nm: float = Field(description="The service factor times the running torque.")
    allowed_clutch_torque_nm: float | None = Field(
        default=None, description="The steady torque at the clutch that brings the weakest element to its limit."
    )
    designs: list[ProtectionDesign] = Field(description="The recommended design first, or the clutch that was given.")
    binding_constraints: list[ProtectionConstraint] = Field(description="If there is no design, what must change.")
    natural_frequencies_hz: list[float] = Field(description="The machine's lowest torsional modes, clutch engaged.")
