"""The `machine` object: a motor, the elements on each side of the clutch, and a load."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, NamedTuple, Self

from pydantic import Field, StringConstraints, model_validator

from clutchcalc.calculations.core.fields import Number, Text
from clutchcalc.calculations.core.models import Choice, Request

MAX_ELEMENTS = 60
"""In one line: `drive`, `driven` or a branch. A whole machine may have twice as many."""
MAX_BRANCHES, MAX_BRANCH_DEPTH = 16, 4

ElementName = Annotated[Text, StringConstraints(min_length=1, max_length=60)]
MotorSpeed = Annotated[float, Number("Running speed of the motor's own shaft.", 0.01, 100_000, example=1500)]
MotorInertia = Annotated[
    float, Number("Moment of inertia of the rotor and all that is fixed to it.", 1e-8, 1e6, example=0.011)
]
Backlash = Annotated[float, Number("Whole free play, from one flank to the other.", 0, 90, example=0.5)]


class MotorCircuit(Request):
    """One phase of the equivalent star, at the supply's frequency. Of a delta winding's ohms, give a third."""

    voltage_v: Annotated[float, Number("Voltage of the supply, line to line.", 1, 50_000, example=400)]
    stator_resistance_ohm: Annotated[float, Number("Resistance of the stator.", 1e-5, 1e4, example=1.45)]
    stator_reactance_ohm: Annotated[float, Number("Leakage reactance of the stator.", 1e-4, 1e4, example=2.25)]
    magnetizing_reactance_ohm: Annotated[float, Number("Magnetising reactance.", 1e-3, 1e5, example=49.65)]
    rotor_reactance_ohm: Annotated[
        float, Number("Leakage reactance of the rotor, referred to the stator.", 1e-4, 1e4, example=2.75)
    ]
    rotor_resistance_ohm: Annotated[
        float, Number("Resistance of the rotor, referred to the stator.", 1e-5, 1e4, example=1.05)
    ]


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
    circuit: MotorCircuit | None = Field(
        default=None, description="Its equivalent circuit. A start then follows it, with its electrical transients."
    )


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


class LinearDriveElement(Choice):
    """A screw, a rack, a belt or a drum. What follows it moves in a line, and its own forces are those at its output.

    It holds exactly one of `lead_mm` and `pitch_diameter_mm`.
    """

    lead_mm: Annotated[float, Number("A screw's travel in one turn.", 0.01, 10_000, example=10)] | None = None
    pitch_diameter_mm: (
        Annotated[float, Number("Diameter of a pinion, a pulley or a drum.", 0.1, 20_000, example=120)] | None
    ) = None
    efficiency: (
        Annotated[float, Number("Output power over input power. Default: 0.9.", 0.05, 1, example=0.92)] | None
    ) = None

    @classmethod
    def options(cls) -> list[str]:
        return ["lead_mm", "pitch_diameter_mm"]


class SpringElement(Request):
    """A linear spring with no mass, such as a nut with its bearings, a rope or a belt's stretch."""

    stiffness_n_per_mm: Annotated[float, Number("Its stiffness.", 1e-3, 1e9, example=250_000)]
    damping_n_s_per_mm: (
        Annotated[float, Number("Viscous damping, on top of the machine's damping ratio.", 0, 1e6, example=5)] | None
    ) = None
    backlash_mm: (
        Annotated[float, Number("Whole free play, from one flank to the other.", 0, 1000, example=0.05)] | None
    ) = None


class MassElement(Request):
    """A rigid part that moves in a line, such as a table or a carriage."""

    mass_kg: Annotated[float, Number("Its mass.", 1e-4, 1e7, example=350)]


class LoadRipple(Request):
    """A torque that varies as a sine of its shaft's angle, as a piston or a paddle makes it."""

    order: Annotated[float, Number("Cycles in one turn of the load's shaft.", 0.1, 200, example=2)]
    amplitude_nm: Annotated[float, Number("Its swing to each side of the running torque.", 0, 1e8, example=40)]


class MachineLoad(Choice):
    """The work at the end of a line. It holds `torque_nm`, or `force_n` after a linear drive."""

    torque_nm: (
        Annotated[
            float, Number("Running torque at the last element, on that element's own shaft.", 0, 1e8, example=300)
        ]
        | None
    ) = None
    force_n: Annotated[float, Number("Running force at the last element.", 0, 1e9, example=3000)] | None = None
    overhauling: bool | None = Field(
        default=None,
        description="Whether it is a weight that is being lifted, which keeps its direction at any speed. Its mass is "
        "an element. Default: it resists like friction, and never drives.",
    )
    ripple: list[LoadRipple] | None = Field(
        default=None, max_length=12, description="Harmonics on top of a running torque."
    )

    @classmethod
    def options(cls) -> list[str]:
        return ["torque_nm", "force_n"]

    @model_validator(mode="after")
    def _holds_exactly_one(self) -> Self:
        if (self.torque_nm is None) == (self.force_n is None):
            raise ValueError("Give the load either torque_nm or, after a linear drive, force_n. If it idles, give 0.")
        return self

    @property
    def size_field(self) -> str:
        return "torque_nm" if self.force_n is None else "force_n"

    @property
    def size(self) -> float:
        """In N·m, or in N."""
        return self.torque_nm or self.force_n or 0.0


class BranchElement(Request):
    """A line that takes power off at its place. Its torque is the one that it takes there."""

    elements: list["MachineElement"] = Field(
        min_length=1, max_length=MAX_ELEMENTS, description="Elements from the take-off to its load."
    )
    load: MachineLoad = Field(description="The running load at its end. For a branch that idles, give a load of 0.")

    @model_validator(mode="before")
    @classmethod
    def _ask_for_load(cls, given: Any) -> Any:
        """An empty load is told what to give, which a missing one is not."""
        return {"load": {}} | given if isinstance(given, dict) else given


class MachineElement(Choice):
    """One part of the drive line. It holds exactly one kind of part, such as `shaft` or `stage`.

    Every figure is on the element's own shaft or slide, with nothing referred.
    """

    name: ElementName = Field(description="Your name for it. No two elements share one.", examples=["screw"])
    inertia: InertiaElement | None = Field(default=None, description="A rigid part: a pulley, a flywheel or a drum.")
    coupling: CouplingElement | None = Field(default=None, description="A flexible coupling, or any other spring.")
    shaft: ShaftElement | None = Field(default=None, description="A shaft, a tube or a screw.")
    stage: StageElement | None = Field(default=None, description="A belt, a chain or a gearbox.")
    branch: BranchElement | None = Field(default=None, description="Another line that is driven from here.")
    linear_drive: LinearDriveElement | None = Field(
        default=None, description="A screw, a rack, a belt or a drum, after which parts move in a line."
    )
    spring: SpringElement | None = Field(default=None, description="A linear spring, after a linear drive.")
    mass: MassElement | None = Field(default=None, description="A mass that moves in a line, after a linear drive.")
    allowed_torque_nm: (
        Annotated[float, Number("The most that it may carry; a stage, at its output.", 1e-4, 1e9, example=1400)] | None
    ) = None
    allowed_force_n: (
        Annotated[float, Number("The most that a linear drive, a spring or a mass may carry.", 1e-3, 1e10, example=5e4)]
        | None
    ) = None

    @classmethod
    def options(cls) -> list[str]:
        return ["inertia", "coupling", "shaft", "stage", "branch", "linear_drive", "spring", "mass"]

    @property
    def kind(self) -> str:
        return next(name for name in self.options() if getattr(self, name) is not None)

    @property
    def is_driven_in_a_line(self) -> bool:
        if self.branch is not None:
            return self.branch.elements[0].is_driven_in_a_line
        return self.spring is not None or self.mass is not None

    @property
    def is_linear(self) -> bool:
        """Whether it carries a force, and not a torque."""
        return self.linear_drive is not None or self.is_driven_in_a_line

    @property
    def carries(self) -> str:
        """The ending of the names of its figures."""
        return "force_n" if self.is_linear else "torque_nm"

    @property
    def quantity(self) -> str:
        return "force" if self.is_linear else "torque"

    @property
    def allowed_field(self) -> str:
        return f"allowed_{self.carries}"

    @property
    def allowed(self) -> float | None:
        """Its limit, in N·m or in N."""
        return self.allowed_force_n if self.is_linear else self.allowed_torque_nm


class _Placed(NamedTuple):
    element: MachineElement
    path: str
    branch: str | None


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

    @model_validator(mode="before")
    @classmethod
    def _is_small_enough(cls, given: Any) -> Any:
        """Counted before any element is read, so that a huge tree is refused at once."""
        lines = [given.get("drive"), given.get("driven")] if isinstance(given, dict) else []
        elements = branches = 0
        for depth in range(MAX_BRANCH_DEPTH + 1):
            level = [item for line in lines if isinstance(line, list) for item in line[: MAX_ELEMENTS + 1]]
            forks = [item.get("branch") for item in level if isinstance(item, dict)]
            lines = [fork.get("elements") for fork in forks if isinstance(fork, dict)]
            _refuse_size(elements := elements + len(level), branches := branches + len(lines), depth + bool(lines))
            if not lines:
                break
        return given

    @model_validator(mode="after")
    def _is_still_small_enough(self) -> Self:
        """In Python its parts may have come as models."""
        if any(element.branch is not None for element in (*self.drive, *self.driven)):
            paths = [placed.path for placed in self._placed() if placed.element.branch is not None]
            _refuse_size(len(self.elements), len(paths), max(path.count("branch") + 1 for path in paths))
        return self

    @property
    def elements(self) -> list[MachineElement]:
        """`drive` and then `driven`, as a result lists them. Each branch is followed by its own elements."""
        return _flat([*self.drive, *self.driven])

    def path_of(self, index: int) -> str:
        """Where the element at this index of `elements` stands, such as `driven.0` or `driven.2.branch.elements.0`."""
        return self._placed()[index].path

    def behind_limiter(self, index: int) -> bool:
        return index >= len(_flat(self.drive))

    @property
    def owners(self) -> list[str | None]:
        """For each of `elements`, the name of the branch that it is in, or None on the main line."""
        return [placed.branch for placed in self._placed()]

    @property
    def loads(self) -> dict[str, MachineLoad]:
        """By their paths: the main line's, and then each branch's in the order of `elements`."""
        forks = ((placed.path, placed.element.branch) for placed in self._placed())
        return {"load": self.load} | {f"{path}.branch.load": fork.load for path, fork in forks if fork is not None}

    def _placed(self) -> list[_Placed]:
        return [*_walk(self.drive, "drive", None), *_walk(self.driven, "driven", None)]


def _flat(line: Sequence[MachineElement]) -> list[MachineElement]:
    elements = []
    for element in line:
        elements.append(element)
        if element.branch is not None:
            elements += _flat(element.branch.elements)
    return elements


def _walk(line: Sequence[MachineElement], at: str, branch: str | None) -> Iterator[_Placed]:
    for index, element in enumerate(line):
        yield _Placed(element, f"{at}.{index}", branch)
        if element.branch is not None:
            yield from _walk(element.branch.elements, f"{at}.{index}.branch.elements", element.name)


def _refuse_size(elements: int, branches: int, depth: int) -> None:
    if depth > MAX_BRANCH_DEPTH:
        raise ValueError(f"Branches may lie {MAX_BRANCH_DEPTH} deep at most. Make the longest path the main line.")
    if branches > MAX_BRANCHES:
        raise ValueError(f"A machine may have {MAX_BRANCHES} branches at most. Merge equal branches into one.")
    if elements > 2 * MAX_ELEMENTS:
        raise ValueError(
            f"A machine may have {2 * MAX_ELEMENTS} elements at most. Merge those that are joined rigidly."
        )


BranchElement.model_rebuild()
