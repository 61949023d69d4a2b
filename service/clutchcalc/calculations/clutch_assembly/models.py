"""The request and the result."""

from typing import Annotated, Literal

from pydantic import Field

from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.models import Record, Request, Result
from clutchcalc.calculations.parts import concepts
from clutchcalc.calculations.parts.clutch import Clutch

LayoutName = Literal["classic", "compact", "disengaging"]


class MountedRequest(Request):
    """The shaft that a clutch is built on, and what its flange carries."""

    bore_diameter_mm: Annotated[float, Number("Diameter of the shaft that carries the hub.", 6, 125, example=30)]
    hub: Literal["keyed", "clamping"] = Field(
        default="keyed", description="Whether keys or a shrink disc hold the hub on its shaft."
    )
    shaft_end_length_mm: (
        Annotated[float, Number("Length of the shaft's end, which the hub must not overhang.", 1, 5000, example=80)]
        | None
    ) = None
    attachment: Literal["sprocket", "toothed_pulley", "v_pulley", "coupling"] | None = Field(
        default=None,
        description="What the flange carries. A sprocket or a pulley needs `pitch_diameter_mm`, which gives its pull. "
        "For a `coupling`, an adaptor is drawn.",
    )
    pitch_diameter_mm: Annotated[float, Number("Of the sprocket or the pulley.", 5, 10_000, example=220)] | None = None
    pull_offset_mm: (
        Annotated[float, Number("From the flange's face to the chain or the belt. Default: 5 mm.", 0, 1000, example=8)]
        | None
    ) = None
    spring_tolerance_percent: (
        Annotated[
            float,
            Number(
                "How far the springs' force may be off, either way. Default: 5, or 0 if `classic`.", 0, 50, example=5
            ),
        ]
        | None
    ) = None
    driven_by: Literal["hub", "flange"] = Field(
        default="hub", description="The half on the motor's side: the hub on its shaft, or the flange."
    )
    key_standard: Literal["metric", "inch"] | None = Field(
        default=None,
        description="`metric` is DIN 6885-1 and `inch` is ANSI B17.1. Default: `inch` for a bore in whole 1/16 in.",
    )
    shaft_yield_mpa: Annotated[
        float, Number("Yield strength of the shaft, which limits the pressure on the key.", 100, 2000, example=340)
    ] = 340.0
    radial_load_n: Annotated[
        float, Number("Pull of a belt or a chain on the flange, at the peak torque.", 0, 1e7, example=1500)
    ] = 0.0
    hub_shock_torque_nm: (
        Annotated[float, Number("Greatest torque on the key in a jam. Default: the slow peak.", 0, 1e8, example=400)]
        | None
    ) = None
    flange_shock_torque_nm: (
        Annotated[float, Number("Greatest torque on the bolts in a jam. Default: the slow peak.", 0, 1e8, example=400)]
        | None
    ) = None


class _OfClutch(Request):
    """As a base of its own, it puts the clutch before the shaft in a form."""

    clutch: Clutch = Field(description="The balls, their seats and a real `spring`, with the construction `cage`.")


class ClutchAssemblyRequest(MountedRequest, _OfClutch):
    """A clutch to build on a shaft."""

    layout: LayoutName | None = Field(
        default=None,
        description="`classic` has standard lock nuts. `compact` has flat nuts, and may have grooved seats. "
        "`disengaging` has a latch. Default: `disengaging` for a `manual` clutch, `compact` for a grooved one, and "
        "else `classic`.",
    )
    speed_rpm: concepts.Speed | None = None
    min_setting_ratio: (
        Annotated[
            float,
            Number(
                "Least ratio of the highest safe setting to the lowest. Default: 2, or none if `classic`.",
                1,
                20,
                example=2,
            ),
        ]
        | None
    ) = None
    slip_turns: Annotated[
        float, Number("Turns that the clutch slips in one overload, until the drive stops.", 0.01, 1e6, example=3)
    ] = 1.0
    trip_torque_loss_percent: Annotated[
        float, Number("Share of the trip torque that wear may take before the nut is reset.", 0.1, 50, example=10)
    ] = 10.0
    wear_coefficient: (
        Annotated[
            float,
            Number(
                "Archard's k for the seats, from your own tests. Without it, no life is given.",
                1e-12,
                0.1,
                example=1e-5,
            ),
        ]
        | None
    ) = None


class AssemblyPart(Record):
    """A line of the parts list."""

    item: int = Field(description="Its number on the drawings.")
    name: str = Field(description="Its name on the drawings and in the STEP file.")
    count: int = Field(description="How many the clutch has.")
    source: Literal["make", "buy"] = Field(description="Whether it is made from its own sheet or bought.")
    material: str = Field(description="What it is made of.")
    specification: str = Field(description="The standard and the sizes to order by, or a made part's overall sizes.")
    mass_kg: float = Field(description="Mass of one.")
    inertia_kg_m2: float = Field(description="Moment of inertia of one, about the clutch's axis.")


class SpringDataSheet(Record):
    """What a spring maker needs. Lengths and forces are those of one helical spring, or of the whole stack of discs."""

    kind: Literal["disc", "helical"] = Field(description="The kind of spring.")
    count: int = Field(description="Springs or discs to order.")
    material: str = Field(description="The steel or the wire.")
    arrangement: str = Field(description="How the discs are stacked, or how the springs are wound and placed.")
    outer_diameter_mm: float = Field(description="Outside diameter.")
    inner_diameter_mm: float = Field(description="Inside diameter.")
    thickness_mm: float | None = Field(default=None, description="Thickness of one disc.")
    disc_height_mm: float | None = Field(default=None, description="Overall height of one unloaded disc.")
    wire_diameter_mm: float | None = Field(default=None, description="Diameter of the wire.")
    active_coils: float | None = Field(default=None, description="Coils that deflect.")
    total_coils: float | None = Field(default=None, description="Coils with the ends.")
    rate_n_per_mm: float | None = Field(default=None, description="Rate of one helical spring.")
    free_length_mm: float = Field(description="Length with no load.")
    seated_length_mm: float = Field(description="Length at this setting, with the balls seated.")
    seated_force_n: float = Field(description="Force at that length.")
    released_length_mm: float = Field(description="Length at this setting, with the balls at full lift.")
    released_force_n: float = Field(description="Force at that length.")
    solid_length_mm: float = Field(description="Length with the coils closed or the discs flat.")
    force_tolerance_percent: float | None = Field(default=None, description="To order the seated force by, either way.")


class ClutchMounting(Record):
    """Where the clutch meets the machine. The flange's bolts are not in the parts list: their length is yours."""

    key_count: int = Field(description="Keys in the bore. Two stand 120° apart, and a clamping hub has none.")
    key_width_mm: float = Field(description="Width of a key.")
    key_height_mm: float = Field(description="Height of a key.")
    key_length_mm: float = Field(description="Length of a key.")
    key_torque_nm: float = Field(
        description="Greatest torque on the keys: the peak torque, or a shock if that is more."
    )
    key_bearing_area_mm2: float = Field(
        description="Area on which the keys bear in the hub, over 1.3 bores at most. Two keys count as 1.5."
    )
    key_pressure_mpa: float = Field(description="Pressure on that area at that torque.")
    spigot_diameter_mm: float = Field(description="Diameter that centres a sprocket, a pulley or a coupling.")
    bolt_circle_diameter_mm: float = Field(description="Diameter of the circle of tapped holes in the flange.")
    bolt_count: int = Field(description="Bolts of class 10.9.")
    bolt_diameter_mm: float = Field(description="Their nominal size, with a coarse ISO thread.")
    bolt_tightening_torque_nm: float = Field(description="Torque to tighten them to.")
    bolt_clamping_force_n: float = Field(
        description="The least with which one bolt then clamps: 60 % of its proof load."
    )
    bolt_grip_torque_nm: float = Field(description="Torque that the bolts hold by friction.")
    radial_load_n: float | None = Field(default=None, description="Pull of the chain or the belt at the peak torque.")
    axial_retention: str | None = Field(default=None, description="What holds the hub along its shaft.")
    switch_rim_diameter_mm: float | None = Field(default=None, description="Of the ring that a limit switch senses.")
    switch_position_mm: float | None = Field(
        default=None, description="From the hub's left end to that rim's left edge, with the balls seated."
    )
    switch_stroke_mm: float | None = Field(default=None, description="How far the rim moves to the right in a trip.")
    max_speed_rpm: float | None = Field(default=None, description="The fastest that the flange's bearing may slip.")
    grease: str | None = Field(default=None, description="The kind of grease, and how much.")


class SettingChart(Record):
    """Trip torque against turns of the adjusting nut, counted from where the springs are just free of play."""

    nut_turns: list[float] = Field(description="Turns of the nut.")
    preload_deflection_mm: list[float] = Field(description="How far they compress the springs.")
    trip_torque_nm: list[float] = Field(description="Trip torque at the nominal friction.")
    min_trip_torque_nm: list[float] = Field(description="Trip torque at the lowest friction, with the weakest springs.")
    max_trip_torque_nm: list[float] = Field(description="Trip torque at the highest, with the strongest springs.")
    thread_pitch_mm: float = Field(description="The nut's travel in one turn.")
    set_turns: float = Field(description="The turns that give the request's preload.")
    min_safe_turns: float | None = Field(
        default=None, description="The loosest safe setting. It is left out if no setting passes every check."
    )
    max_safe_turns: float | None = Field(default=None, description="The tightest setting that passes every check.")
    min_safe_trip_torque_nm: float | None = Field(default=None, description="Nominal trip torque at the loosest.")
    max_safe_trip_torque_nm: float | None = Field(default=None, description="Nominal trip torque at the tightest.")
    limited_by: str = Field(description="The check that ends the safe range, or `spring_travel_mm`.")


class WearAndHeat(Record):
    """One overload of `slip_turns` at the highest friction, and how much wear the setting bears."""

    seat_passes: float = Field(description="Times that a ball leaves each seat in one overload.")
    sliding_work_j: float = Field(description="Work lost to friction when the clutch slips slowly.")
    heat_j: float = Field(description="Heat at speed, when all the work of lifting the balls is lost as well.")
    temperature_rise_k: float = Field(description="Mean rise of the flange and the balls, if they keep all that heat.")
    allowed_sink_mm: float = Field(description="How far wear may let the balls sink before the trip torque is too low.")
    allowed_wear_depth_mm: float = Field(description="The same, as a depth worn evenly from the seats' flanks.")
    overloads_to_wear_limit: float | None = Field(
        default=None, description="Overloads until that depth is worn, by Archard's law with your `wear_coefficient`."
    )


class WholeClutchResult(Result):
    """What every assembly gives."""

    inputs: MountedRequest
    trip_torque_nm: float = Field(description="Torque at which the balls start to leave their seats.")
    min_trip_torque_nm: float = Field(description="The same at the lowest friction, with the weakest springs.")
    max_trip_torque_nm: float = Field(description="The same at the highest friction, with the strongest springs.")
    max_peak_torque_nm: float = Field(description="Greatest torque in a slow release. The parts are checked at it.")
    max_spring_force_n: float = Field(description="Greatest force of all springs together.")
    drag_torque_nm: float = Field(
        description="The most that the bearings, the ring's tongue and any latch add to the trip torque."
    )
    outer_diameter_mm: float = Field(description="Greatest diameter.")
    length_mm: float = Field(description="Length of the hub, which is that of the clutch without an adaptor.")
    mass_kg: float = Field(description="Mass of all parts.")
    parts: list[AssemblyPart] = Field(description="The parts list.")
    spring: SpringDataSheet = Field(description="The springs' data sheet.")
    mounting: ClutchMounting = Field(description="What it takes to mount and run the clutch.")
    setting: SettingChart = Field(description="The setting chart.")


class ClutchAssemblyResult(WholeClutchResult):
    """A whole torque limiter. The export route gives its drawings and CAD files."""

    inputs: ClutchAssemblyRequest
    clutch: Clutch = Field(description="The request's clutch with its moving mass and both inertias, for a simulation.")
    ball_angles_deg: list[float] = Field(description="Where the balls stand, from the first key.")
    wear: WearAndHeat = Field(description="The heat of an overload, and the wear allowance.")
