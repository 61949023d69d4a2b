"""The `machine` object: a motor, the elements on each side of the clutch, and a load."""

from typing import Annotated

from pydantic import Field, StringConstraints

from clutchcalc.calculations.core.fields import Number, Text
from clutchcalc.calculations.core.models import Choice, Request

MAX_ELEMENTS = 20
"""On each side of the clutch."""

ElementName = Annotated[Text, StringConstraints(min_length=1, max_length=60)]
MotorSpeed = Annotated[float, Number("Running speed of the motor's own shaft.", 0.01, 100_000, example=1500)]
MotorInertia = Annotated[
    float, Number("Moment of inertia of the rotor and all that is fixed to it.", 1e-8, 1e6, example=0.011)
]
Backlash = Annotated[float, Number("Whole free play, from one flank to the other.", 0, 90, example=0.5)]


class NameplateMotor(Request):
    """An induction motor that is switched straight on to the mains, as its nameplate and catalogue give it."""

    power_kw: Annotated[float, Number("Rated power at the shaft.", 0.001, 20_000, example=4)]
    rated_speed_rpm: Annotated[float, Number("Speed at the rated power.", 50, 60_000, example=1440)]
    supply_hz: Annotated[float, Number("Frequency of the supply. Default: 50 Hz.", 5, 1000, example=50)] | None = None
    breakdown_ratio: (
        Annotated[float, Number("Breakdown (pull-out) torque over rated torque. Default: 3.", 1.05, 6, example=2.8)]
        | None
    ) = None
    starting_ratio: (
        Annotated[float, Number("Starting (locked-rotor) torque over rated torque. Default: 2.5.", 0.1, 6, example=2.2)]
        | None
    ) = None
    inertia_kg_m2: (
        Annotated[
            float,
            Number(
                "Moment of inertia of the rotor. Default: estimated from the rated torque.", 1e-8, 1e6, example=0.011
            ),
        ]
        | None
    ) = None


class SpeedControlledMotor(Request):
    """A servo, a motor on an inverter or a governed engine. It holds its speed as far as its torque allows."""

    speed_rpm: MotorSpeed
    max_torque_nm: Annotated[float, Number("The most torque that it gives.", 1e-4, 1e7, example=45)]
    inertia_kg_m2: MotorInertia
    start_time_s: (
        Annotated[float, Number("Time of its ramp from rest to the running speed. Default: 1 s.", 1e-3, 600, example=2)]
        | None
    ) = None


class ConstantTorqueMotor(Request):
    """A motor that gives the running torque at any speed, as in the papers. It cannot start the machine."""

    speed_rpm: MotorSpeed
    inertia_kg_m2: MotorInertia


class MachineMotor(Choice):
    """What drives the machine. It holds exactly one of `induction`, `speed_controlled` and `constant`."""

    induction: NameplateMotor | None = Field(default=None, description="An induction motor on the mains.")
    speed_controlled: SpeedControlledMotor | None = Field(
        default=None, description="A servo, an inverter drive or an engine."
    )
    constant: ConstantTorqueMotor | None = Field(default=None, description="The running torque at any speed.")


class InertiaElement(Request):
    """A rigid part, such as a pulley, a flywheel or a drum."""

    inertia_kg_m2: Annotated[float, Number("Its moment of inertia.", 1e-9, 1e6, example=0.02)]


class CouplingElement(Request):
    """A torsional spring with no mass, such as a flexible coupling or a belt's stretch."""

    stiffness_nm_per_rad: Annotated[float, Number("Its torsional stiffness.", 1e-2, 1e10, example=8000)]
    damping_nm_s_per_rad: (
        Annotated[float, Number("Viscous damping, on top of the machine's damping ratio.", 0, 1e7, example=0.5)] | None
    ) = None
    backlash_deg: Backlash | None = None


class ScrewFlight(Request):
    """The helical blade of a screw, of the shaft's material. It adds inertia and no stiffness."""

    outer_diameter_mm: Annotated[float, Number("Diameter over the flight.", 2, 10_000, example=200)]
    pitch_mm: Annotated[float, Number("Advance of the flight in one turn.", 1, 10_000, example=200)]
    thickness_mm: Annotated[float, Number("Thickness of the blade.", 0.05, 200, example=3)]


class ShaftElement(Request):
    """A round shaft or tube whose inertia is spread along it, so that a jam sends a wave through it."""

    outer_diameter_mm: Annotated[float, Number("Outer diameter of the shaft or tube.", 1, 3000, example=60)]
    length_mm: Annotated[float, Number("Length that twists.", 1, 100_000, example=6000)]
    inner_diameter_mm: (
        Annotated[float, Number("Inner diameter of a tube. Default: a solid shaft.", 0, 3000, example=50)] | None
    ) = None
    shear_modulus_mpa: (
        Annotated[float, Number("Shear modulus of its material. Default: steel's.", 100, 500_000, example=80_000)]
        | None
    ) = None
    density_kg_per_m3: (
        Annotated[float, Number("Density of its material. Default: steel's.", 100, 25_000, example=7850)] | None
    ) = None
    added_inertia_kg_m2: (
        Annotated[float, Number("Inertia of what it carries, spread evenly along it.", 0, 1e6, example=0.11)] | None
    ) = None
    flight: ScrewFlight | None = Field(default=None, description="A screw's flight, whose inertia is then added.")


class StageElement(Request):
    """A belt, a chain or a gearbox. Its torques are those at its output."""

    ratio: Annotated[float, Number("Input speed over output speed.", 1e-3, 10_000, example=8)]
    efficiency: (
        Annotated[float, Number("Output power over input power. Default: 0.95.", 0.05, 1, example=0.96)] | None
    ) = None
    inertia_kg_m2: (
        Annotated[float, Number("Its moment of inertia, at its input. Default: none.", 0, 1e6, example=0.02)] | None
    ) = None
    stiffness_nm_per_rad: (
        Annotated[float, Number("Its torsional stiffness, at its output. Default: rigid.", 1e-2, 1e10, example=400)]
        | None
    ) = None
    backlash_deg: (
        Annotated[float, Number("Whole free play at its output. It needs a stiffness.", 0, 90, example=0.5)] | None
    ) = None


class MachineElement(Choice):
    """One part of the drive line. It holds exactly one of `inertia`, `coupling`, `shaft` and `stage`.

    Every figure is on the element's own shaft, with nothing referred.
    """

    name: ElementName = Field(description="Your name for it. No two elements share one.", examples=["screw"])
    inertia: InertiaElement | None = Field(default=None, description="A rigid part: a pulley, a flywheel or a drum.")
    coupling: CouplingElement | None = Field(default=None, description="A flexible coupling, or any other spring.")
    shaft: ShaftElement | None = Field(default=None, description="A shaft, a tube or a screw.")
    stage: StageElement | None = Field(default=None, description="A belt, a chain or a gearbox.")
    allowed_torque_nm: (
        Annotated[float, Number("The most that it may carry; a stage, at its output.", 1e-4, 1e9, example=1400)] | None
    ) = None

    @classmethod
    def options(cls) -> list[str]:
        return ["inertia", "coupling", "shaft", "stage"]

    @property
    def kind(self) -> str:
        return next(name for name in self.options() if getattr(self, name) is not None)


class MachineLoad(Request):
    """The work that the machine does. It resists and never drives."""

    torque_nm: Annotated[
        float, Number("Running torque at the last element, on that element's own shaft.", 0, 1e8, example=300)
    ]


class Machine(Request):
    """The drive line around the clutch, in the order in which power flows."""

    motor: MachineMotor = Field(description="What drives it.")
    drive: list[MachineElement] = Field(max_length=MAX_ELEMENTS, description="Elements from the motor to the clutch.")
    driven: list[MachineElement] = Field(
        min_length=1, max_length=MAX_ELEMENTS, description="Elements from the clutch to the load."
    )
    load: MachineLoad = Field(description="The running load.")
    damping_ratio: (
        Annotated[float, Number("Share of critical damping in each elastic mode. Default: 0.02.", 0, 0.5, example=0.02)]
        | None
    ) = None

    @property
    def elements(self) -> list[MachineElement]:
        """`drive` and then `driven`, as a result lists them."""
        return [*self.drive, *self.driven]

    def path_of(self, index: int) -> str:
        """Where the element at this index of `elements` stands in the machine, such as `driven.0`."""
        return f"drive.{index}" if index < len(self.drive) else f"driven.{index - len(self.drive)}"
