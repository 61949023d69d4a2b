"""The request and the result of a design search."""

from typing import Annotated, Literal

from pydantic import Field

from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyRequest
from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.models import Check, Record, Request, Result, ResultWarning
from clutchcalc.calculations.jam_simulation.request import JamDrive, JamLoad, JamSimulationRequest
from clutchcalc.calculations.jam_simulation.result import JamPeaks
from clutchcalc.calculations.overrunning_assembly import OverrunningAssemblyRequest
from clutchcalc.calculations.parts import concepts
from clutchcalc.calculations.parts.clutch import Clutch
from clutchcalc.calculations.parts.coils import WireMaterial
from clutchcalc.calculations.parts.springs import Spring
from clutchcalc.calculations.simulation.events import MAX_DURATION_S
from clutchcalc.studies.core.base import StudyBase
from clutchcalc.studies.design_search.sizes import SearchSizes

ClutchType = Literal["ball_detent", "safety_overrunning"]
SpringType = Literal["helical", "disc"]
Merit = Literal["size", "accuracy", "peak_to_trip_ratio"]


class DriveTrain(Request):
    """The machine around the clutch, as a jam simulation takes it."""

    drive: JamDrive = Field(description="The driving side.")
    load: JamLoad = Field(description="The driven side. Its `allowed_torque_nm` is the limit on the jam's peak.")
    moving_mass_kg: concepts.MovingMass
    duration_s: Annotated[
        float,
        Number(
            "Time from the overload until the drive is stopped. The clutch must release within it.",
            1e-5,
            MAX_DURATION_S,
            example=1,
        ),
    ] = 1.0


class DesignSearchRequest(Request):
    """A duty, and the room that there is for the clutch."""

    min_trip_torque_nm: Annotated[float, Number("The clutch must hold this at any friction.", 0.001, 1e6, example=40)]
    max_trip_torque_nm: Annotated[
        float, Number("Its balls must start to move by this at any friction.", 0.001, 1e6, example=60)
    ]
    max_peak_torque_nm: (
        Annotated[
            float,
            Number(
                "It must release, and never pass more than this in a slow overload. Default: any.",
                0.001,
                1e7,
                example=70,
            ),
        ]
        | None
    ) = None
    speed_rpm: concepts.Speed
    friction_min: concepts.FrictionMin
    friction_max: concepts.FrictionMax
    max_ball_circle_diameter_mm: Annotated[float, Number("Largest ball circle allowed.", 2, 5000, example=140)]
    max_outer_diameter_mm: (
        Annotated[float, Number("Largest diameter over the balls and springs. Default: any.", 2, 10_000, example=160)]
        | None
    ) = None
    min_inner_diameter_mm: (
        Annotated[
            float,
            Number(
                "Diameter that the balls and springs leave free for the shaft and hub. Default: that of a solid shaft "
                "which carries the lowest trip torque at a shear stress of 20 MPa.",
                0,
                5000,
                example=30,
            ),
        ]
        | None
    ) = None
    max_length_mm: (
        Annotated[
            float,
            Number("Most for a ball and its fitted spring. Default: the largest ball circle.", 1, 5000, example=60),
        ]
        | None
    ) = None
    max_peak_to_trip_ratio: Annotated[
        float, Number("Most that the peak torque of a slow overload may be, over the trip torque.", 1, 20, example=1.5)
    ] = 2.0
    min_adjustment_percent: Annotated[
        float, Number("How much higher the spring's force can still be set, within its travel.", 0, 200, example=20)
    ] = 20.0
    bore_diameter_mm: (
        Annotated[
            float,
            Number(
                "Diameter of the shaft. With it, each design is a whole compact clutch from the optimiser, and the "
                "limits on size hold for that. Default: balls and springs alone, from `sizes`.",
                6,
                125,
                example=25,
            ),
        ]
        | None
    ) = None
    seed: Annotated[
        int, Number("Seed of the optimiser. The same seed gives the same designs.", 0, 2**31, example=1)
    ] = 0
    construction: concepts.Construction = "fixed_balls"
    re_engagement: Literal["every_seat", "one_position", "manual", "any"] = Field(
        default="every_seat",
        description="What follows a release: ratcheting, re-engaging in one position, or disengaging. With a bore, "
        "`any` lets the search choose.",
    )
    pitch_error_mm: concepts.PitchError | None = None
    hardness_hrc: concepts.Hardness | None = None
    contact_pressure_limit_mpa: concepts.SeatPressureLimit | None = None
    ring_friction: concepts.RingFriction | None = None
    guide_friction: concepts.GuideFriction | None = None
    guide_diameter_mm: concepts.GuideDiameter | None = None
    clutch_types: list[ClutchType] = Field(
        default=["ball_detent", "safety_overrunning"],
        min_length=1,
        max_length=2,
        description="The types to search. A safety-overrunning clutch drives one way only, and freewheels the other.",
    )
    spring_material: WireMaterial = Field(default="music_wire", description="The helical springs' wire.")
    spring_types: list[SpringType] | None = Field(
        default=None,
        min_length=1,
        max_length=2,
        description="The springs to search. Default: both, or the one kind for which you give sizes or a material.",
    )
    drive_train: DriveTrain | None = Field(
        default=None, description="Also hold a whole simulated jam under a limit. Only ball detents are then searched."
    )
    sizes: SearchSizes = Field(default=SearchSizes(), description="The sizes to choose from.")
    max_designs: Annotated[int, Number("Most designs to return.", 1, 100, example=8)] = 8


class Design(Record):
    """One clutch that meets the duty."""

    clutch_type: ClutchType = Field(description="The type, which is also the key in `base`.")
    best_for: list[Merit] = Field(description="The merits in which no other design found is better.")
    ball_circle_diameter_mm: float = Field(description="Diameter of the circle through the balls' centres.")
    ball_diameter_mm: float = Field(description="Diameter of one ball.")
    ball_size: str | None = Field(default=None, description="That diameter as it is ordered, such as 3/8 in.")
    ball_count: int = Field(description="Number of balls.")
    flank_angle_deg: float | None = Field(default=None, description="A ball detent's flank, from the face.")
    groove_angle_deg: float | None = Field(default=None, description="A safety-overrunning groove, from the axis.")
    spring: Spring = Field(description="The springs, and their preload.")
    disc_name: str | None = Field(default=None, description="The name by which to order a standard disc spring.")
    spring_force_n: float = Field(description="Force of all springs together, balls seated.")
    spring_rate_n_per_mm: float = Field(description="Rate of all springs together, balls seated.")
    adjustment_percent: float | None = Field(
        default=None, description="How much higher the spring's force can be set, within its travel."
    )
    outer_diameter_mm: float = Field(
        description="Diameter over the balls and springs, or with a bore over the whole clutch."
    )
    length_mm: float = Field(description="Length of a ball and its fitted spring, or with a bore of the whole clutch.")
    volume_cm3: float = Field(description="The cylinder of that diameter and length: the size that is minimised.")
    min_trip_torque_nm: float = Field(description="Trip torque at the lowest friction.")
    max_trip_torque_nm: float = Field(description="Trip torque at the highest friction.")
    max_peak_torque_nm: float = Field(description="Peak torque of a slow overload, at the highest friction.")
    accuracy_coefficient: float = Field(description="Trip torque at the highest friction over that at the lowest.")
    peak_to_trip_ratio: float = Field(description="Peak torque over trip torque, at the highest friction.")
    window_margin_percent: float = Field(description="How far the trip torque may drift before it leaves the window.")
    checks: list[Check] = Field(
        description="The rating's checks over the friction range, and those of the duty. All pass."
    )
    warnings: list[ResultWarning] = Field(description="The rating's warnings anywhere in the friction range.")
    base: StudyBase = Field(description="The request that rates this design, and the base for other studies.")
    clutch: Clutch | None = Field(
        default=None, description="A ball detent with its friction range, for any operation that takes a `clutch`."
    )
    first_release: JamPeaks | None = Field(
        default=None,
        description="With a drive train: the peaks up to the release, at the worse end of the friction range.",
    )
    max_load_torque_nm: float | None = Field(
        default=None, description="With a drive train: the most in the load's shaft in the whole jam, at any friction."
    )
    jam_simulation: JamSimulationRequest | None = Field(default=None, description="The request that gives those peaks.")
    assembly: ClutchAssemblyRequest | None = Field(
        default=None,
        description="A `clutch-assembly` request that passes every check. It builds this design if a hub and a "
        "cage fit it, as they always do with a bore. Otherwise it builds the smallest whole clutch for the same "
        "window, which is not simulated and does not overrun.",
    )
    overrunning_assembly: OverrunningAssemblyRequest | None = Field(
        default=None,
        description="For a safety-overrunning design: the `overrunning-assembly` request of the smallest whole clutch "
        "of that type for the same window, if there is one.",
    )


class BindingConstraint(Record):
    """A limit that stands in the way, and a value of it that lets a design through."""

    field: str = Field(description="The request's field.")
    value: float = Field(description="What it is now.")
    needed: float = Field(description="What it must be, to within about 1 %.")
    change_percent: float = Field(description="How far that is from its value now.")
    enough_alone: bool = Field(description="Whether this one change will do. If not, make all that are listed.")
    message: str = Field(description="The same, in words.")


class DesignSearchResult(Result):
    """A short Pareto set of designs, or else what stands in the way."""

    inputs: DesignSearchRequest
    designs: list[Design] = Field(
        description="Ball detents first, then helical springs before discs, then by size. None is beaten in size, "
        "accuracy and peak together by another with its kind of spring."
    )
    pareto_count: int = Field(description="Size of the whole Pareto set, from which `designs` is chosen.")
    binding_constraints: list[BindingConstraint] = Field(description="If nothing fits, why. The least change first.")
