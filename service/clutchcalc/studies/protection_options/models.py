"""The request and the result of a comparison."""

from typing import Annotated, Any, Literal

from pydantic import Field, StrictBool, model_validator

from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.models import Record, Request, Result, ResultWarning
from clutchcalc.calculations.overrunning_assembly import OverrunningAssemblyRequest
from clutchcalc.calculations.simulation.events import SwitchOff
from clutchcalc.calculations.simulation.limiters.choice import TorqueLimiter
from clutchcalc.calculations.simulation.machine import ElementName
from clutchcalc.studies.machine_protection.models import (
    BORES_MM,
    DecidingAssumption,
    MachineProtectionRequest,
    ProtectionDuty,
)

OptionKind = Literal["none", "switch_off", "shear_pin", "friction", "given", "ball_clutch", "safety_overrunning"]
"""From the simplest on."""


class NamedLimiter(Request):
    """One of your own candidates. With a range of settings it is set as well as it can be; without, it is kept."""

    name: ElementName = Field(description="Your name for it, such as its order code.", examples=["Maker A, size 50"])
    limiter: TorqueLimiter = Field(description="The limiter.")
    min_setting_nm: (
        Annotated[float, Number("The lowest torque that it can be set to.", 1e-3, 1e8, example=300)] | None
    ) = None
    max_setting_nm: (
        Annotated[float, Number("The highest torque that it can be set to.", 1e-3, 1e8, example=700)] | None
    ) = None


class LimiterPlace(Request):
    """A place on the main line. A bare name stands for `after`."""

    after: ElementName | None = Field(
        default=None, description="The element just before the limiter. Default: the motor.", examples=["gearbox"]
    )
    bore_diameter_mm: (
        Annotated[
            float, Number("Diameter of the shaft there. Default: that of the shaft beside it.", *BORES_MM, example=40)
        ]
        | None
    ) = None

    @model_validator(mode="before")
    @classmethod
    def _take_a_name(cls, given: Any) -> Any:
        return {"after": given} if isinstance(given, str) else given


class ProtectionOptionsRequest(ProtectionDuty):
    """A machine to protect, with any candidates of your own and the places to try."""

    limiters: list[NamedLimiter] | None = Field(
        default=None, max_length=50, description="Your own candidates, such as bought limiters."
    )
    places: list[LimiterPlace] | None = Field(
        default=None,
        min_length=1,
        max_length=10,
        description="Default: the present place, and each other one on the main line whose shaft size is known.",
    )
    must_overrun: StrictBool = Field(
        default=False, description="Whether the load must be able to run ahead of the motor, as a heavy rotor does."
    )


class ProtectionOption(Record):
    """One way to protect the machine, at one place."""

    kind: OptionKind = Field(
        description="`none` is a rigid joint, `switch_off` a relay on the motor, `given` your own."
    )
    name: str = Field(description="The option in a few words, or your name for it.")
    place: str = Field(description="Where it sits, such as `after ‘gearbox’`.")
    after: str | None = Field(default=None, description="The element just before it. Absent on the motor's shaft.")
    passed: bool = Field(description="Whether it meets every case, with the reserve that a design must keep.")
    summary: str = Field(description="Why it passes or fails, in a sentence or two.")
    margin_percent: float | None = Field(default=None, description="The least margin of any element in any case.")
    fastest_safe_stop_s: float | None = Field(
        default=None, description="It passes this stop and every slower one. Absent if it passes none."
    )
    fastest_safe_stop_deg: float | None = Field(default=None, description="The turn of the jammed part in that stop.")
    fastest_safe_stop_mm: float | None = Field(default=None, description="In its place, if that part moves in a line.")
    setting: str = Field(description="What to fit and how to set it, in words.")
    trip_torque_nm: float | None = Field(default=None, description="Nominal trip torque.")
    min_trip_torque_nm: float | None = Field(default=None, description="The lowest in service.")
    max_trip_torque_nm: float | None = Field(default=None, description="The highest in service.")
    outer_diameter_mm: float | None = Field(default=None, description="Its diameter, if that is known.")
    length_mm: float | None = Field(default=None, description="Its length, if that is known.")
    mass_kg: float | None = Field(default=None, description="Its mass, if that is known.")
    switch_off: SwitchOff | None = Field(default=None, description="The switch that it needs, or that you gave.")
    adds_switch: bool = Field(description="Whether that switch is more than the request has.")
    after_trip: str | None = Field(default=None, description="What must be done before the machine can work again.")
    not_covered: list[str] = Field(description="Driven elements that lie before this place. Their jams are not tried.")
    warnings: list[ResultWarning] = Field(description="Cautions about this option.")
    request: MachineProtectionRequest = Field(description="The `machine-protection` request that verifies it.")
    overrunning_assembly: OverrunningAssemblyRequest | None = Field(
        default=None, description="For a safety-overrunning clutch: the request that gives its parts and drawings."
    )


class LimiterSpecification(Record):
    """What to look for in a maker's catalogue, for the present place. Verify the one that you find."""

    min_trip_torque_nm: float = Field(description="It must never trip below this, its accuracy included.")
    max_trip_torque_nm: float | None = Field(
        default=None, description="It must always trip below this. Absent if no limiter of a usual size passes."
    )
    speed_rpm: float = Field(description="The speed that it must bear.")
    bore_diameter_mm: float = Field(description="Its bore.")
    max_inertia_kg_m2: float | None = Field(default=None, description="The greatest inertia that was shown to pass.")
    re_engagement: Literal["every_seat", "one_position", "manual"] | None = Field(
        default=None, description="The simplest re-engagement that passes."
    )
    switch_off: SwitchOff | None = Field(default=None, description="The switch that it needs, or that you gave.")
    message: str = Field(description="The same, in words.")
    request: MachineProtectionRequest | None = Field(
        default=None, description="The request that verifies a limiter which fills this specification."
    )


class ProtectionOptionsResult(Result):
    """The ways to protect a machine, the best first."""

    inputs: ProtectionOptionsRequest
    running_speed_rpm: float = Field(description="Speed at the present place, in steady running.")
    running_torque_nm: float = Field(description="Torque at the present place, in steady running.")
    options: list[ProtectionOption] = Field(
        description="Those that pass, the simplest first, and then the others by their fastest safe stop."
    )
    specification: LimiterSpecification = Field(description="For buying a ball limiter.")
    deciding_assumptions: list[DecidingAssumption] = Field(
        description="The guesses on which an option's verdict turns."
    )
