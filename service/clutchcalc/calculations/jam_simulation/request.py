"""The request: a drive, a clutch, a load, and what happens to that load."""

from typing import Annotated, Any, Literal

from pydantic import Field, StrictBool, model_validator

from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.models import Choice, Request
from clutchcalc.calculations.parts import concepts
from clutchcalc.calculations.parts.clutch import Clutch
from clutchcalc.calculations.simulation.events import MAX_DURATION_S, LoadTable

HalfInertia = Annotated[
    float, Number("Moment of inertia of this side's half of the clutch.", 1e-9, 1e6, example=0.0157)
]
Stiffness = Annotated[
    float, Number("Torsional stiffness between this side's mass and its half of the clutch.", 1e-3, 1e10, example=1600)
]
Damping = Annotated[float, Number("Viscous damping in that shaft, on its rate of twist.", 0, 1e7, example=0.5)]


class JamClutch(Clutch):
    """Spring-loaded balls on a track, with the mass that they lift. An operation ignores what it does not need."""

    moving_mass_kg: concepts.MovingMass

    @model_validator(mode="before")
    @classmethod
    def _take_any_clutch(cls, given: Any) -> Any:
        return given.model_dump(exclude_unset=True) if isinstance(given, Clutch) else given


class ConstantMotor(Request):
    """A torque that does not depend on speed. Bulgakov 2024, eq. 2."""

    torque_nm: Annotated[float, Number("The motor's torque. Default: the running load.", 0, 1e8, example=10)] | None = (
        None
    )


class LinearMotor(Request):
    """A straight line from the running point to no torque at the no-load speed. Bulgakov 2024, eq. 3."""

    no_load_speed_rpm: Annotated[float, Number("Speed at which the motor gives no torque.", 0.001, 2e5, example=105)]


class InductionMotor(Request):
    """Kloss's formula, with torques and speeds taken at the clutch's shaft."""

    synchronous_speed_rpm: Annotated[float, Number("Speed of the rotating field.", 0.001, 2e5, example=104)]
    breakdown_torque_nm: Annotated[float, Number("The most torque that the motor gives.", 1e-6, 1e8, example=40)]
    breakdown_slip: (
        Annotated[
            float,
            Number("Slip at that torque. Default: the curve passes through the running point.", 1e-9, 1e9, example=0.3),
        ]
        | None
    ) = None


class Motor(Choice):
    """The motor's law. It holds exactly one of `constant`, `linear` and `induction`."""

    constant: ConstantMotor | None = Field(default=None, description="Constant torque. It runs away after release.")
    linear: LinearMotor | None = Field(default=None, description="Torque falling in a straight line with speed.")
    induction: InductionMotor | None = Field(default=None, description="An induction motor.")


class JamDrive(Request):
    """Everything from the motor to the clutch, referred to the clutch's shaft."""

    speed_rpm: concepts.RunningSpeed
    inertia_kg_m2: Annotated[float, Number("Moment of inertia of the motor and its gearing.", 1e-9, 1e8, example=40)]
    half_inertia_kg_m2: HalfInertia
    stiffness_nm_per_rad: Stiffness
    damping_nm_s_per_rad: Damping = 0.0
    motor: Motor = Field(default=Motor(constant=ConstantMotor()), description="Default: constant torque.")


class HardJam(Request):
    """The load stops dead: the worst case."""

    time_s: Annotated[float, Number("When it stops.", 0, MAX_DURATION_S, example=0)] = 0.0


class Ramp(Request):
    """The load's torque rises steadily, and then stays. Bulgakov 2024, eq. 5."""

    added_torque_nm: Annotated[float, Number("Torque added to the running load by the end.", 0, 1e8, example=15)]
    rise_time_s: Annotated[float, Number("Time that the rise takes.", 1e-6, MAX_DURATION_S, example=0.5)]
    ends_in_jam: StrictBool = Field(default=False, description="Whether the load stops dead at the end of the rise.")


class Overload(Choice):
    """What happens to the load. It holds exactly one of `hard_jam`, `ramp` and `table`."""

    hard_jam: HardJam | None = Field(default=None, description="The load stops dead.")
    ramp: Ramp | None = Field(default=None, description="The load's torque rises steadily.")
    table: LoadTable | None = Field(default=None, description="The load's torque follows a table.")


class JamLoad(Request):
    """Everything from the clutch to the working part, referred to the clutch's shaft."""

    torque_nm: Annotated[float, Number("Torque of the load in normal running.", 0, 1e8, example=10)]
    inertia_kg_m2: (
        Annotated[
            float, Number("Moment of inertia of the working part. A hard jam needs none.", 1e-9, 1e8, example=0.05)
        ]
        | None
    ) = None
    half_inertia_kg_m2: HalfInertia
    stiffness_nm_per_rad: Stiffness
    damping_nm_s_per_rad: Damping = 0.0
    overload: Overload = Field(default=Overload(hard_jam=HardJam()), description="Default: a hard jam at the start.")
    allowed_torque_nm: (
        Annotated[float, Number("The most that the load's shaft may carry, to check against.", 1e-6, 1e9, example=100)]
        | None
    ) = None


class JamSimulationRequest(Request):
    """A drive train in steady running that meets an overload."""

    model: Literal["elastic", "rigid"] = Field(
        default="elastic",
        description="`elastic` follows any track through the whole event. `rigid` is the papers' model: a frictionless "
        "hollow, up to the first release.",
    )
    duration_s: Annotated[
        float,
        Number("Time to simulate: up to 10 s in a direct call, and an hour as a job.", 1e-5, MAX_DURATION_S, example=1),
    ] = 1.0
    clutch: JamClutch = Field(description="The clutch.")
    drive: JamDrive = Field(description="The driving side.")
    load: JamLoad = Field(description="The driven side.")
    stop_at_release: StrictBool = Field(default=False, description="End at the first release, with the design figures.")
    samples: Annotated[int, Number("The most points in each array of `series`.", 10, 20_000, example=2000)] = 2000
    tolerance: Annotated[
        float, Number("Relative error allowed in each step of the solver.", 1e-8, 1e-3, example=1e-5)
    ] = 1e-5
