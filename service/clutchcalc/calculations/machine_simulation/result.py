"""The result: what each element felt, and what the clutch and the motor did."""

from typing import Literal

from pydantic import Field

from clutchcalc.calculations.core.models import Record, Result
from clutchcalc.calculations.jam_simulation.result import JamEvent
from clutchcalc.calculations.machine_simulation.request import MachineSimulationRequest
from clutchcalc.calculations.parts.outlines import TrackOutline
from clutchcalc.calculations.simulation._carried import Carried


class ShaftProfile(Record):
    """The greatest torque that each place along a shaft felt. The arrays are equally long."""

    position_mm: list[float] = Field(description="Distance from the shaft's end nearer the motor.")
    peak_torque_nm: list[float] = Field(description="Greatest torque there in the whole run.")


class ElementTorques(Carried):
    """What one element felt. Torques are sizes, anywhere along it, on its own shaft; a stage's are at its output.

    One that moves in a line has forces and `speed_m_per_s` in place of torques and `speed_rpm`.
    """

    name: str = Field(description="Its name in the request.")
    side: Literal["drive", "driven"] = Field(description="The side of the clutch that it is on.")
    kind: Literal["inertia", "coupling", "shaft", "stage", "branch", "linear_drive", "spring", "mass"] = Field(
        description="What it is."
    )
    branch: str | None = Field(default=None, description="The name of the branch that it is in, if any.")
    speed_rpm: float | None = Field(default=None, description="Its speed in steady running.")
    speed_m_per_s: float | None = Field(default=None, description="The same, if it moves in a line.")
    inertia_kg_m2: float | None = Field(default=None, description="A shaft's whole inertia, with all that it carries.")
    stiffness_nm_per_rad: float | None = Field(default=None, description="A shaft's stiffness from end to end.")
    running_torque_nm: float | None = Field(default=None, description="Its torque in steady running.")
    peak_running_torque_nm: float | None = Field(default=None, description="The same at the crest of a load's ripple.")
    first_release_torque_nm: float | None = Field(
        default=None, description="Its greatest torque up to the release. Absent if the clutch does not trip."
    )
    max_first_release_torque_nm: float | None = Field(
        default=None, description="With a friction range or a scatter: the greatest such torque, anywhere in it."
    )
    peak_torque_nm: float | None = Field(default=None, description="Its greatest torque in the whole run.")
    max_peak_torque_nm: float | None = Field(
        default=None, description="With a friction range or a scatter: the greatest such peak, anywhere in it."
    )
    unavoidable_torque_nm: float | None = Field(
        default=None,
        description="Its peak if the clutch had no mass and never passed more than the running torque. No clutch at "
        "this place can prevent it. Absent in a start.",
    )
    allowed_torque_nm: float | None = Field(default=None, description="Its limit in the request.")
    running_force_n: float | None = Field(default=None, description="As `running_torque_nm`, if it moves in a line.")
    peak_running_force_n: float | None = Field(
        default=None, description="As `peak_running_torque_nm`, if it moves in a line."
    )
    first_release_force_n: float | None = Field(
        default=None, description="As `first_release_torque_nm`, if it moves in a line."
    )
    max_first_release_force_n: float | None = Field(
        default=None, description="As `max_first_release_torque_nm`, if it moves in a line."
    )
    peak_force_n: float | None = Field(default=None, description="As `peak_torque_nm`, if it moves in a line.")
    max_peak_force_n: float | None = Field(default=None, description="As `max_peak_torque_nm`, if it moves in a line.")
    unavoidable_force_n: float | None = Field(
        default=None, description="As `unavoidable_torque_nm`, if it moves in a line."
    )
    allowed_force_n: float | None = Field(default=None, description="As `allowed_torque_nm`, if it moves in a line.")
    utilization: float | None = Field(default=None, description="The greatest peak over the limit: above 1 fails.")
    along: ShaftProfile | None = Field(default=None, description="For a shaft: the peak at each place along it.")


class ClutchPeaks(Record):
    """The clutch's greatest figures in a stretch of the run, taken from every step of the solver."""

    time_s: float = Field(description="When the stretch ends.")
    peak_clutch_torque_nm: float = Field(description="Torque through the limiter, in either direction.")
    peak_normal_force_n: float = Field(description="Force between one ball and its seat, at an even share.")
    max_lift_mm: float = Field(description="Axial travel of the moving part.")


class ObstaclePeak(Record):
    """The most that the obstacle of a crash took."""

    peak_torque_nm: float | None = Field(default=None, description="On the shaft that meets it.")
    peak_force_n: float | None = Field(default=None, description="In its place, if what meets it moves in a line.")
    max_peak_torque_nm: float | None = Field(default=None, description="With a range or a scatter: the greatest in it.")
    max_peak_force_n: float | None = Field(default=None, description="The same, in a line.")


class LoadFall(Record):
    """How far an overhauling load has run back by `simulated_time_s`. One that nothing holds is still falling then."""

    load: str = Field(description="Dotted path to the load in the request.")
    distance_mm: float | None = Field(default=None, description="From its highest point, if it moves in a line.")
    angle_deg: float | None = Field(default=None, description="The same on its own shaft, if it turns.")


class MachineEnergy(Record):
    """Where the energy went, referred to the clutch. The motor's work equals the next four terms and the residual."""

    motor_work_j: float = Field(description="Work done by the motor.")
    load_work_j: float = Field(description="Work done on the load and on the jam.")
    kinetic_change_j: float = Field(description="Gain in kinetic energy.")
    elastic_change_j: float = Field(description="Gain in the energy of shafts, springs and contacts.")
    dissipated_j: float = Field(description="Heat from friction, impacts, damping and the brake.")
    residual_j: float = Field(description="What the solver failed to account for.")
    exchanged_j: float = Field(description="The largest of the five terms.")
    residual_percent: float = Field(description="The residual's size, as a share of the energy exchanged.")


class ElementSeries(Record):
    """One element's torque at each of the series' times."""

    name: str = Field(description="Its name in the request.")
    torque_nm: list[float] | None = Field(
        default=None, description="On its own shaft. In a shaft, wherever it is then greatest in size."
    )
    force_n: list[float] | None = Field(default=None, description="In its place, if the element moves in a line.")


class MachineSeries(Record):
    """Arrays of equal length, thinned so that the peaks survive. They are unevenly spaced in time."""

    time_s: list[float] = Field(description="Time from the start of the event.")
    clutch_torque_nm: list[float] = Field(description="Torque through the limiter.")
    lift_mm: list[float] = Field(description="Axial travel of the moving part.")
    slip_angle_deg: list[float] = Field(description="Turn of the driving half against the driven one.")
    motor_speed_rpm: list[float] = Field(description="Speed of the motor's own shaft.")
    drive_half_speed_rpm: list[float] = Field(description="Speed of the clutch's driving half.")
    driven_half_speed_rpm: list[float] = Field(description="Speed of the clutch's driven half.")
    load_speed_rpm: list[float] | None = Field(default=None, description="Speed of the load, on its own shaft.")
    load_speed_m_per_s: list[float] | None = Field(default=None, description="In its place, if it moves in a line.")
    obstacle_torque_nm: list[float] | None = Field(default=None, description="In a crash: the torque on the obstacle.")
    obstacle_force_n: list[float] | None = Field(default=None, description="The same, in a line.")
    elements: list[ElementSeries] = Field(description="In the order of the result's `elements`.")


class MachineSimulationResult(Result):
    """What each part of a machine feels in one event."""

    inputs: MachineSimulationRequest
    tripped: bool = Field(description="Whether the clutch released.")
    running_speed_rpm: float = Field(description="Speed of the clutch in steady running.")
    running_torque_nm: float = Field(description="Torque through the clutch in steady running.")
    peak_running_torque_nm: float | None = Field(default=None, description="The same at the crest of a load's ripple.")
    motor_speed_rpm: float = Field(description="Speed of the motor in steady running.")
    motor_torque_nm: float = Field(description="Torque of the motor in steady running.")
    motor_rated_torque_nm: float | None = Field(default=None, description="An induction motor's rated torque.")
    static_trip_torque_nm: float | None = Field(
        default=None, description="Torque at which a slow overload trips the limiter. Absent only for a rigid one."
    )
    min_trip_torque_nm: float | None = Field(default=None, description="The same at the low end of its range.")
    max_trip_torque_nm: float | None = Field(default=None, description="The same at the high end of its range.")
    elements: list[ElementTorques] = Field(
        description="The elements of `drive`, and then those of `driven`. Each branch is followed by its own."
    )
    obstacle: ObstaclePeak | None = Field(default=None, description="What the obstacle took, in a crash.")
    falls: list[LoadFall] | None = Field(default=None, description="One for each overhauling load.")
    first_release: ClutchPeaks | None = Field(
        default=None, description="From the start until the clutch releases. Absent if it does not."
    )
    after_release: ClutchPeaks | None = Field(default=None, description="The rest of the run.")
    while_holding: ClutchPeaks | None = Field(default=None, description="The whole run, if the clutch does not trip.")
    switch_off_time_s: float | None = Field(default=None, description="When the motor was switched off, if it was.")
    standstill_time_s: float | None = Field(
        default=None, description="When the motor came to rest after being switched off. Absent if it did not."
    )
    simulated_time_s: float = Field(description="When the run ended.")
    clutch_heat_j: float = Field(description="Heat from friction and impacts in the clutch, in the whole run.")
    slip_energy_j: float | None = Field(default=None, description="For a friction clutch: the work of its slipping.")
    contact_pressure_mpa: float | None = Field(
        default=None, description="Hertz pressure at the greatest force up to the release. Absent only for a `limiter`."
    )
    natural_frequencies_hz: list[float] = Field(
        description="The lowest torsional modes of the whole machine with the clutch engaged, lowest first."
    )
    steps: int = Field(description="Steps that the solver took.")
    events: list[JamEvent] = Field(description="The first 100 of each kind, in order of time.")
    energy: MachineEnergy = Field(description="The energy balance.")
    series: MachineSeries = Field(description="The run over time.")
    track: TrackOutline | None = Field(default=None, description="A face detent's track, for drawing.")
