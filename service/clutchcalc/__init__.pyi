# Written by `make stub` from the request models. Change those, and not this file.
# mypy: disable-error-code="overload-overlap, overload-cannot-match"
# fmt: off
# ruff: noqa: E501, I001

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, Protocol, TypeAlias, overload

import numpy as np

from clutchcalc.calculations.core.refusal import Refusal as Refusal
from clutchcalc.python._compare import Comparison as Comparison, compare as compare
from clutchcalc.python.array_results import ArrayResult as ArrayResult
from clutchcalc.python.files import read as read, read_limiters as read_limiters, read_track as read_track
from clutchcalc.python.results import Presented
from clutchcalc.calculations.axial_freewheel import AxialFreewheelRequest as AxialFreewheelRequest
from clutchcalc.calculations.axial_freewheel import AxialFreewheelResult as _AxialFreewheelResult
from clutchcalc.calculations.ball_detent import BallDetentRequest as BallDetentRequest
from clutchcalc.calculations.ball_detent import BallDetentResult as _BallDetentResult
from clutchcalc.calculations.ball_detent_design import BallDetentDesignRequest as BallDetentDesignRequest
from clutchcalc.calculations.ball_detent_design import BallDetentDesignResult as _BallDetentDesignResult
from clutchcalc.calculations.brake_rig import BrakeRigRequest as BrakeRigRequest
from clutchcalc.calculations.brake_rig import BrakeRigResult as _BrakeRigResult
from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyRequest as ClutchAssemblyRequest
from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyResult as _ClutchAssemblyResult
from clutchcalc.calculations.clutch_setting.models import ClutchSettingRequest as ClutchSettingRequest
from clutchcalc.calculations.clutch_setting.models import ClutchSettingResult as _ClutchSettingResult
from clutchcalc.calculations.disc_spring import DiscSpringRequest as DiscSpringRequest
from clutchcalc.calculations.disc_spring import DiscSpringResult as _DiscSpringResult
from clutchcalc.calculations.drive_duty import DriveDutyRequest as DriveDutyRequest
from clutchcalc.calculations.drive_duty import DriveDutyResult as _DriveDutyResult
from clutchcalc.calculations.drive_duty import StartUp as StartUp
from clutchcalc.calculations.drive_modes import DriveModesRequest as DriveModesRequest
from clutchcalc.calculations.drive_modes import DriveModesResult as _DriveModesResult
from clutchcalc.calculations.helical_spring import HelicalSpringRequest as HelicalSpringRequest
from clutchcalc.calculations.helical_spring import HelicalSpringResult as _HelicalSpringResult
from clutchcalc.calculations.hertz_contact import HertzContactRequest as HertzContactRequest
from clutchcalc.calculations.hertz_contact import HertzContactResult as _HertzContactResult
from clutchcalc.calculations.jam_simulation.request import ConstantMotor as ConstantMotor
from clutchcalc.calculations.jam_simulation.request import HardJam as HardJam
from clutchcalc.calculations.jam_simulation.request import InductionMotor as InductionMotor
from clutchcalc.calculations.jam_simulation.request import JamClutch as JamClutch
from clutchcalc.calculations.jam_simulation.request import JamDrive as JamDrive
from clutchcalc.calculations.jam_simulation.request import JamLoad as JamLoad
from clutchcalc.calculations.jam_simulation.request import JamSimulationRequest as JamSimulationRequest
from clutchcalc.calculations.jam_simulation.request import LinearMotor as LinearMotor
from clutchcalc.calculations.jam_simulation.request import Motor as Motor
from clutchcalc.calculations.jam_simulation.request import Overload as Overload
from clutchcalc.calculations.jam_simulation.request import Ramp as Ramp
from clutchcalc.calculations.jam_simulation.result import JamSimulationResult as _JamSimulationResult
from clutchcalc.calculations.machine_simulation.request import MachineSimulationRequest as MachineSimulationRequest
from clutchcalc.calculations.machine_simulation.result import MachineSimulationResult as _MachineSimulationResult
from clutchcalc.calculations.overrunning_assembly import OverrunningAssemblyRequest as OverrunningAssemblyRequest
from clutchcalc.calculations.overrunning_assembly import OverrunningAssemblyResult as _OverrunningAssemblyResult
from clutchcalc.calculations.parts.bolt_springs import BoltSpring as BoltSpring
from clutchcalc.calculations.parts.clutch import Clutch as Clutch
from clutchcalc.calculations.parts.coils import Winding as Winding
from clutchcalc.calculations.parts.discs import DiscStack as DiscStack
from clutchcalc.calculations.parts.factorial_tests import Factor as Factor
from clutchcalc.calculations.parts.factorial_tests import FactorPoint as FactorPoint
from clutchcalc.calculations.parts.factorial_tests import FactorialRun as FactorialRun
from clutchcalc.calculations.parts.factorial_tests import ResponseSurfaceRequest as ResponseSurfaceRequest
from clutchcalc.calculations.parts.factorial_tests import ResponseSurfaceResult as _ResponseSurfaceResult
from clutchcalc.calculations.parts.grooves import GroovedBalls as GroovedBalls
from clutchcalc.calculations.parts.springs import HelicalSprings as HelicalSprings
from clutchcalc.calculations.parts.springs import Spring as Spring
from clutchcalc.calculations.parts.traces import TripTraceRequest as TripTraceRequest
from clutchcalc.calculations.parts.traces import TripTraceResult as _TripTraceResult
from clutchcalc.calculations.parts.tracks import Cone as Cone
from clutchcalc.calculations.parts.tracks import Hollow as Hollow
from clutchcalc.calculations.parts.tracks import Key as Key
from clutchcalc.calculations.parts.tracks import Polyline as Polyline
from clutchcalc.calculations.parts.tracks import Track as Track
from clutchcalc.calculations.parts.tracks import TrackPoint as TrackPoint
from clutchcalc.calculations.parts.tracks import VGroove as VGroove
from clutchcalc.calculations.parts.trip_tests import BenchStatisticsRequest as BenchStatisticsRequest
from clutchcalc.calculations.parts.trip_tests import BenchStatisticsResult as _BenchStatisticsResult
from clutchcalc.calculations.parts.trip_tests import TripSeries as TripSeries
from clutchcalc.calculations.published_regression import ConveyorTorqueFactors as ConveyorTorqueFactors
from clutchcalc.calculations.published_regression import FlightDistanceFactors as FlightDistanceFactors
from clutchcalc.calculations.published_regression import PublishedRegressionRequest as PublishedRegressionRequest
from clutchcalc.calculations.published_regression import PublishedRegressionResult as _PublishedRegressionResult
from clutchcalc.calculations.radial_detent import RadialDetentRequest as RadialDetentRequest
from clutchcalc.calculations.radial_detent import RadialDetentResult as _RadialDetentResult
from clutchcalc.calculations.radial_freewheel import Bicycle as Bicycle
from clutchcalc.calculations.radial_freewheel import RadialFreewheelRequest as RadialFreewheelRequest
from clutchcalc.calculations.radial_freewheel import RadialFreewheelResult as _RadialFreewheelResult
from clutchcalc.calculations.ramp_key_flight import RampKeyFlightRequest as RampKeyFlightRequest
from clutchcalc.calculations.ramp_key_flight import RampKeyFlightResult as _RampKeyFlightResult
from clutchcalc.calculations.roller_freewheel import RollerFreewheelRequest as RollerFreewheelRequest
from clutchcalc.calculations.roller_freewheel import RollerFreewheelResult as _RollerFreewheelResult
from clutchcalc.calculations.safety_overrunning import SafetyOverrunningRequest as SafetyOverrunningRequest
from clutchcalc.calculations.safety_overrunning import SafetyOverrunningResult as _SafetyOverrunningResult
from clutchcalc.calculations.simulation.events import CrashOfElement as CrashOfElement
from clutchcalc.calculations.simulation.events import JamAtElement as JamAtElement
from clutchcalc.calculations.simulation.events import LoadPoint as LoadPoint
from clutchcalc.calculations.simulation.events import LoadRise as LoadRise
from clutchcalc.calculations.simulation.events import LoadTable as LoadTable
from clutchcalc.calculations.simulation.events import MachineEvent as MachineEvent
from clutchcalc.calculations.simulation.events import StartFromRest as StartFromRest
from clutchcalc.calculations.simulation.events import SwitchOff as SwitchOff
from clutchcalc.calculations.simulation.limiters.choice import TorqueLimiter as TorqueLimiter
from clutchcalc.calculations.simulation.limiters.data_sheet import LimiterDataSheet as LimiterDataSheet
from clutchcalc.calculations.simulation.limiters.friction import FrictionClutch as FrictionClutch
from clutchcalc.calculations.simulation.limiters.rigid import RigidJoint as RigidJoint
from clutchcalc.calculations.simulation.limiters.safety_overrunning import OverrunningClutch as OverrunningClutch
from clutchcalc.calculations.simulation.limiters.shear_pin import ShearPin as ShearPin
from clutchcalc.calculations.simulation.machine import BranchElement as BranchElement
from clutchcalc.calculations.simulation.machine import ConstantTorqueMotor as ConstantTorqueMotor
from clutchcalc.calculations.simulation.machine import CouplingElement as CouplingElement
from clutchcalc.calculations.simulation.machine import InertiaElement as InertiaElement
from clutchcalc.calculations.simulation.machine import LinearDriveElement as LinearDriveElement
from clutchcalc.calculations.simulation.machine import LoadRipple as LoadRipple
from clutchcalc.calculations.simulation.machine import Machine as Machine
from clutchcalc.calculations.simulation.machine import MachineElement as MachineElement
from clutchcalc.calculations.simulation.machine import MachineLoad as MachineLoad
from clutchcalc.calculations.simulation.machine import MachineMotor as MachineMotor
from clutchcalc.calculations.simulation.machine import MassElement as MassElement
from clutchcalc.calculations.simulation.machine import MotorCircuit as MotorCircuit
from clutchcalc.calculations.simulation.machine import NameplateMotor as NameplateMotor
from clutchcalc.calculations.simulation.machine import ScrewFlight as ScrewFlight
from clutchcalc.calculations.simulation.machine import ShaftElement as ShaftElement
from clutchcalc.calculations.simulation.machine import SpeedControlledMotor as SpeedControlledMotor
from clutchcalc.calculations.simulation.machine import SpringElement as SpringElement
from clutchcalc.calculations.simulation.machine import StageElement as StageElement
from clutchcalc.calculations.spring_bolt import SpringBoltRequest as SpringBoltRequest
from clutchcalc.calculations.spring_bolt import SpringBoltResult as _SpringBoltResult
from clutchcalc.calculations.torque_curve import TorqueCurveRequest as TorqueCurveRequest
from clutchcalc.calculations.torque_curve import TorqueCurveResult as _TorqueCurveResult
from clutchcalc.studies.calibration.models import CalibrationRequest as CalibrationRequest
from clutchcalc.studies.calibration.models import CalibrationResult as _CalibrationResult
from clutchcalc.studies.calibration.models import FieldSetting as FieldSetting
from clutchcalc.studies.calibration.models import FittedField as FittedField
from clutchcalc.studies.calibration.models import Measurement as Measurement
from clutchcalc.studies.core.base import StudyBase as StudyBase
from clutchcalc.studies.design_search.models import DesignSearchRequest as DesignSearchRequest
from clutchcalc.studies.design_search.models import DesignSearchResult as _DesignSearchResult
from clutchcalc.studies.design_search.models import DriveTrain as DriveTrain
from clutchcalc.studies.design_search.sizes import DiscSize as DiscSize
from clutchcalc.studies.design_search.sizes import SearchSizes as SearchSizes
from clutchcalc.studies.machine_protection.models import MachineProtectionRequest as MachineProtectionRequest
from clutchcalc.studies.machine_protection.models import MachineProtectionResult as _MachineProtectionResult
from clutchcalc.studies.protection_options.models import LimiterPlace as LimiterPlace
from clutchcalc.studies.protection_options.models import NamedLimiter as NamedLimiter
from clutchcalc.studies.protection_options.models import ProtectionOptionsRequest as ProtectionOptionsRequest
from clutchcalc.studies.protection_options.models import ProtectionOptionsResult as _ProtectionOptionsResult
from clutchcalc.studies.sweep import SweepAxis as SweepAxis
from clutchcalc.studies.sweep import SweepRequest as SweepRequest
from clutchcalc.studies.sweep import SweepResult as _SweepResult
from clutchcalc.studies.tolerance.models import NormalScatter as NormalScatter
from clutchcalc.studies.tolerance.models import ToleranceInput as ToleranceInput
from clutchcalc.studies.tolerance.models import ToleranceLimit as ToleranceLimit
from clutchcalc.studies.tolerance.models import ToleranceRequest as ToleranceRequest
from clutchcalc.studies.tolerance.models import ToleranceResult as _ToleranceResult
from clutchcalc.studies.tolerance.models import UniformScatter as UniformScatter

__version__: str

class _Quantity(Protocol):
    def to_root_units(self) -> Any: ...

class _Array(Protocol):
    def __array__(self) -> Any: ...

Number: TypeAlias = float | str | np.number[Any] | _Quantity
Numbers: TypeAlias = Number | _Array | Sequence[Number]
Fields: TypeAlias = Mapping[str, Any]
Progress: TypeAlias = Callable[[float], object]

class SafetyOverrunningResult(_SafetyOverrunningResult, Presented): ...
class BallDetentResult(_BallDetentResult, Presented): ...
class BallDetentDesignResult(_BallDetentDesignResult, Presented): ...
class TorqueCurveResult(_TorqueCurveResult, Presented): ...
class ClutchAssemblyResult(_ClutchAssemblyResult, Presented): ...
class OverrunningAssemblyResult(_OverrunningAssemblyResult, Presented): ...
class MachineSimulationResult(_MachineSimulationResult, Presented): ...
class JamSimulationResult(_JamSimulationResult, Presented): ...
class RampKeyFlightResult(_RampKeyFlightResult, Presented): ...
class SpringBoltResult(_SpringBoltResult, Presented): ...
class RadialDetentResult(_RadialDetentResult, Presented): ...
class RadialFreewheelResult(_RadialFreewheelResult, Presented): ...
class AxialFreewheelResult(_AxialFreewheelResult, Presented): ...
class RollerFreewheelResult(_RollerFreewheelResult, Presented): ...
class DriveDutyResult(_DriveDutyResult, Presented): ...
class DriveModesResult(_DriveModesResult, Presented): ...
class HelicalSpringResult(_HelicalSpringResult, Presented): ...
class DiscSpringResult(_DiscSpringResult, Presented): ...
class HertzContactResult(_HertzContactResult, Presented): ...
class BenchStatisticsResult(_BenchStatisticsResult, Presented): ...
class TripTraceResult(_TripTraceResult, Presented): ...
class ClutchSettingResult(_ClutchSettingResult, Presented): ...
class BrakeRigResult(_BrakeRigResult, Presented): ...
class ResponseSurfaceResult(_ResponseSurfaceResult, Presented): ...
class PublishedRegressionResult(_PublishedRegressionResult, Presented): ...
class ProtectionOptionsResult(_ProtectionOptionsResult, Presented): ...
class MachineProtectionResult(_MachineProtectionResult, Presented): ...
class SweepResult(_SweepResult, Presented): ...
class ToleranceResult(_ToleranceResult, Presented): ...
class DesignSearchResult(_DesignSearchResult, Presented): ...
class CalibrationResult(_CalibrationResult, Presented): ...

@overload
def safety_overrunning(*, ball_circle_diameter_mm: Number, ball_diameter_mm: Number, ball_count: Number, spring_force_n: Number | None = None, spring_rate_n_per_mm: Number | None = None, spring: Spring | Fields | None = None, groove_angle_deg: Number, speed_rpm: Number, friction: Number, friction_min: Number | None = None, friction_max: Number | None = None, method: Literal['published', 'equilibrium'] = 'published', groove_radius_mm: Number | None = None, contact_pressure_limit_mpa: Number = 4200.0) -> SafetyOverrunningResult:
    """Rated, trip and peak torque of a ball clutch that freewheels one way and trips the other.

    Args:
        ball_circle_diameter_mm (mm): Diameter of the circle through the balls' centres.
        ball_diameter_mm (mm): Diameter of one ball.
        ball_count: Number of balls.
        spring_force_n (N): Force of all springs together, balls seated.
        spring_rate_n_per_mm (N/mm): Rate of all springs together.
        spring: A real spring, in place of the force and the rate.
        groove_angle_deg (°): Angle between each groove and the shaft's axis.
        speed_rpm (rpm): Speed of the shaft.
        friction: Coefficient of sliding friction at the balls.
        friction_min: Lowest friction in service, as when freshly greased.
        friction_max: Highest friction in service, as when dry or worn.
        method: How friction is counted. `published` is Malashchenko's formula, which holds for low friction.
            `equilibrium` balances all the forces on a ball, and finds when the clutch self-locks.
        groove_radius_mm (mm): Radius of the groove's cross-section. Default: flat sides.
        contact_pressure_limit_mpa (MPa): Hertz pressure allowed. 4200 MPa is ISO 76's for hardened bearing steel.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def safety_overrunning(*, ball_circle_diameter_mm: Numbers, ball_diameter_mm: Numbers, ball_count: Numbers, spring_force_n: Numbers | None = None, spring_rate_n_per_mm: Numbers | None = None, spring: Spring | Fields | None = None, groove_angle_deg: Numbers, speed_rpm: Numbers, friction: Numbers, friction_min: Numbers | None = None, friction_max: Numbers | None = None, method: Literal['published', 'equilibrium'] = 'published', groove_radius_mm: Numbers | None = None, contact_pressure_limit_mpa: Numbers = 4200.0) -> ArrayResult: ...
@overload
def safety_overrunning(request: SafetyOverrunningRequest | Fields, /) -> SafetyOverrunningResult: ...
@overload
def safety_overrunning(request: SafetyOverrunningRequest | Fields, /, **changes: Any) -> Any: ...

@overload
def ball_detent(*, ball_circle_diameter_mm: Number, ball_diameter_mm: Number, ball_count: Number, spring_force_n: Number | None = None, spring_rate_n_per_mm: Number | None = None, spring: Spring | Fields | None = None, construction: Literal['fixed_balls', 'cage', 'cage_on_bearing', 'ball_ramp'] = 'fixed_balls', friction: Number, friction_min: Number | None = None, friction_max: Number | None = None, guide_friction: Number | None = None, guide_diameter_mm: Number | None = None, ring_friction: Number | None = None, edge_radius_mm: Number | None = None, groove_radius_mm: Number | None = None, pitch_error_mm: Number | None = None, hardness_hrc: Number | None = None, contact_pressure_limit_mpa: Number | None = None, re_engagement: Literal['every_seat', 'one_position', 'manual'] = 'every_seat', seat: Literal['v_groove', 'cone'] = 'v_groove', flank_angle_deg: Number, groove_depth_mm: Number | None = None) -> BallDetentResult:
    """Trip and peak torque of a torque limiter whose spring-loaded balls sit in V-grooves or cones.

    Args:
        ball_circle_diameter_mm (mm): Diameter of the circle through the balls' centres.
        ball_diameter_mm (mm): Diameter of one ball.
        ball_count: Number of balls.
        spring_force_n (N): Force of all springs together, balls seated.
        spring_rate_n_per_mm (N/mm): Rate of all springs together.
        spring: A real spring, in place of the force and the rate.
        construction: How the balls are held. `fixed_balls`: they cannot spin. `cage`: they are free in bores of
            the hub, under a flat thrust ring that turns with it. `cage_on_bearing`: that ring is on a thrust
            bearing. `ball_ramp`: they roll between two equal facing seats.
        friction: Coefficient of sliding friction at the balls.
        friction_min: Lowest friction in service, as when freshly greased.
        friction_max: Highest friction in service, as when dry or worn.
        guide_friction: Friction in the spline or bores that guide the moving part. Default: `friction`.
        guide_diameter_mm (mm): Diameter at which the guide carries the torque. Default: the ball circle's.
        ring_friction: Friction between a ball and the thrust ring of a `cage`. Default: `friction`.
        edge_radius_mm (mm): Radius to which the seat's edge is rounded.
        groove_radius_mm (mm): Radius of the groove in the track and the ring, across the balls' path: about 0.53
            ball diameters. Default: no groove.
        pitch_error_mm (mm): How far a seat may be out of place, either way. Default: the balls share evenly.
        hardness_hrc (HRC): Rockwell C hardness of the softer of ball and seat. Default: 60 or more.
        contact_pressure_limit_mpa (MPa): Hertz pressure allowed. Default: ISO 76's 4200 MPa, lowered in
            proportion to a hardness below 60 HRC.
        re_engagement: What follows a release. `every_seat` (ratcheting): the balls drop into the next seat.
            `one_position` (synchronous): they are unequally spaced, and meet their seats once in a turn. `manual`
            (disengaging): the moving half is held out, and passes no torque.
        seat: Radial V-grooves, or countersunk cones of the same section, which lower the contact pressure.
        flank_angle_deg (°): Angle between the groove's flank and the face.
        groove_depth_mm (mm): Depth from the face to the groove's root. Default: the least that seats the ball on
            the flank.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def ball_detent(*, ball_circle_diameter_mm: Numbers, ball_diameter_mm: Numbers, ball_count: Numbers, spring_force_n: Numbers | None = None, spring_rate_n_per_mm: Numbers | None = None, spring: Spring | Fields | None = None, construction: Literal['fixed_balls', 'cage', 'cage_on_bearing', 'ball_ramp'] = 'fixed_balls', friction: Numbers, friction_min: Numbers | None = None, friction_max: Numbers | None = None, guide_friction: Numbers | None = None, guide_diameter_mm: Numbers | None = None, ring_friction: Numbers | None = None, edge_radius_mm: Numbers | None = None, groove_radius_mm: Numbers | None = None, pitch_error_mm: Numbers | None = None, hardness_hrc: Numbers | None = None, contact_pressure_limit_mpa: Numbers | None = None, re_engagement: Literal['every_seat', 'one_position', 'manual'] = 'every_seat', seat: Literal['v_groove', 'cone'] = 'v_groove', flank_angle_deg: Numbers, groove_depth_mm: Numbers | None = None) -> ArrayResult: ...
@overload
def ball_detent(request: BallDetentRequest | Fields, /) -> BallDetentResult: ...
@overload
def ball_detent(request: BallDetentRequest | Fields, /, **changes: Any) -> Any: ...

@overload
def ball_detent_design(*, power_kw: Number, speed_rpm: Number, service_factor: Number = 1.25, ball_circle_diameter_mm: Number, ball_diameter_mm: Number, ball_count: Number, construction: Literal['fixed_balls', 'cage', 'cage_on_bearing', 'ball_ramp'] = 'fixed_balls', seat: Literal['v_groove', 'cone'] = 'v_groove', flank_angle_deg: Number, friction: Number, friction_min: Number | None = None, friction_max: Number | None = None, guide_friction: Number | None = None, guide_diameter_mm: Number | None = None, ring_friction: Number | None = None, spring: Winding | Fields, springs_guided: bool = False, coil_gap_mm: Number = 1.0, edge_radius_mm: Number | None = None, groove_radius_mm: Number | None = None, pitch_error_mm: Number | None = None, hardness_hrc: Number | None = None, contact_pressure_limit_mpa: Number | None = None, re_engagement: Literal['every_seat', 'one_position', 'manual'] = 'every_seat') -> BallDetentDesignResult:
    """The spring force, preload and free length that make a V-groove detent trip at a drive's design torque.

    Args:
        power_kw (kW): Power that the drive transmits.
        speed_rpm (rpm): Speed of the shaft.
        service_factor: Design torque over nominal: 1.25, or 1.5 with shocks or reversing.
        ball_circle_diameter_mm (mm): Diameter of the circle through the balls' centres.
        ball_diameter_mm (mm): Diameter of one ball.
        ball_count: Number of balls.
        construction: How the balls are held. `fixed_balls`: they cannot spin. `cage`: they are free in bores of
            the hub, under a flat thrust ring that turns with it. `cage_on_bearing`: that ring is on a thrust
            bearing. `ball_ramp`: they roll between two equal facing seats.
        seat: Radial V-grooves, or countersunk cones of the same section, which lower the contact pressure.
        flank_angle_deg (°): Angle between the groove's flank and the face.
        friction: Coefficient of sliding friction at the balls.
        friction_min: Lowest friction in service, as when freshly greased.
        friction_max: Highest friction in service, as when dry or worn.
        guide_friction: Friction in the spline or bores that guide the moving part. Default: `friction`.
        guide_diameter_mm (mm): Diameter at which the guide carries the torque. Default: the ball circle's.
        ring_friction: Friction between a ball and the thrust ring of a `cage`. Default: `friction`.
        spring: The spring for each ball. Its free length and preload are the answer.
        springs_guided: Whether a bore keeps each spring from buckling.
        coil_gap_mm (mm): Gap left between coils at the greatest deflection.
        edge_radius_mm (mm): Radius to which the seat's edge is rounded.
        groove_radius_mm (mm): Radius of the groove in the track and the ring, across the balls' path: about 0.53
            ball diameters. Default: no groove.
        pitch_error_mm (mm): How far a seat may be out of place, either way. Default: the balls share evenly.
        hardness_hrc (HRC): Rockwell C hardness of the softer of ball and seat. Default: 60 or more.
        contact_pressure_limit_mpa (MPa): Hertz pressure allowed. Default: ISO 76's 4200 MPa, lowered in
            proportion to a hardness below 60 HRC.
        re_engagement: What follows a release. `every_seat` (ratcheting): the balls drop into the next seat.
            `one_position` (synchronous): they are unequally spaced, and meet their seats once in a turn. `manual`
            (disengaging): the moving half is held out, and passes no torque.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def ball_detent_design(*, power_kw: Numbers, speed_rpm: Numbers, service_factor: Numbers = 1.25, ball_circle_diameter_mm: Numbers, ball_diameter_mm: Numbers, ball_count: Numbers, construction: Literal['fixed_balls', 'cage', 'cage_on_bearing', 'ball_ramp'] = 'fixed_balls', seat: Literal['v_groove', 'cone'] = 'v_groove', flank_angle_deg: Numbers, friction: Numbers, friction_min: Numbers | None = None, friction_max: Numbers | None = None, guide_friction: Numbers | None = None, guide_diameter_mm: Numbers | None = None, ring_friction: Numbers | None = None, spring: Winding | Fields, springs_guided: bool = False, coil_gap_mm: Numbers = 1.0, edge_radius_mm: Numbers | None = None, groove_radius_mm: Numbers | None = None, pitch_error_mm: Numbers | None = None, hardness_hrc: Numbers | None = None, contact_pressure_limit_mpa: Numbers | None = None, re_engagement: Literal['every_seat', 'one_position', 'manual'] = 'every_seat') -> ArrayResult: ...
@overload
def ball_detent_design(request: BallDetentDesignRequest | Fields, /) -> BallDetentDesignResult: ...
@overload
def ball_detent_design(request: BallDetentDesignRequest | Fields, /, **changes: Any) -> Any: ...

@overload
def torque_curve(*, clutch: Clutch | Fields, progress: Progress = ...) -> TorqueCurveResult:
    """Torque and lift through one slow period of slip, on hollows, grooves, cones, keys or your own track.

    Args:
        clutch: The balls, their spring and their track.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def torque_curve(request: TorqueCurveRequest | Fields, /, **changes: Any) -> TorqueCurveResult: ...

@overload
def clutch_assembly(*, clutch: Clutch | Fields, bore_diameter_mm: Number, hub: Literal['keyed', 'clamping'] = 'keyed', shaft_end_length_mm: Number | None = None, attachment: Literal['sprocket', 'toothed_pulley', 'v_pulley', 'coupling'] | None = None, pitch_diameter_mm: Number | None = None, pull_offset_mm: Number | None = None, spring_tolerance_percent: Number | None = None, driven_by: Literal['hub', 'flange'] = 'hub', key_standard: Literal['metric', 'inch'] | None = None, shaft_yield_mpa: Number = 340.0, radial_load_n: Number = 0.0, hub_shock_torque_nm: Number | None = None, flange_shock_torque_nm: Number | None = None, layout: Literal['classic', 'compact', 'disengaging'] | None = None, speed_rpm: Number | None = None, min_setting_ratio: Number | None = None, slip_turns: Number = 1.0, trip_torque_loss_percent: Number = 10.0, wear_coefficient: Number | None = None, progress: Progress = ...) -> ClutchAssemblyResult:
    """A whole torque limiter for your shaft: parts, masses, strength, a setting chart, drawings and CAD files.

    Args:
        clutch: The balls, their seats and a real `spring`, with the construction `cage`.
        bore_diameter_mm (mm): Diameter of the shaft that carries the hub.
        hub: Whether keys or a shrink disc hold the hub on its shaft.
        shaft_end_length_mm (mm): Length of the shaft's end, which the hub must not overhang.
        attachment: What the flange carries. A sprocket or a pulley needs `pitch_diameter_mm`, which gives its
            pull. For a `coupling`, an adaptor is drawn.
        pitch_diameter_mm (mm): Of the sprocket or the pulley.
        pull_offset_mm (mm): From the flange's face to the chain or the belt. Default: 5 mm.
        spring_tolerance_percent (%): How far the springs' force may be off, either way. Default: 5, or 0 if
            `classic`.
        driven_by: The half on the motor's side: the hub on its shaft, or the flange.
        key_standard: `metric` is DIN 6885-1 and `inch` is ANSI B17.1. Default: `inch` for a bore in whole 1/16
            in.
        shaft_yield_mpa (MPa): Yield strength of the shaft, which limits the pressure on the key.
        radial_load_n (N): Pull of a belt or a chain on the flange, at the peak torque.
        hub_shock_torque_nm (N·m): Greatest torque on the key in a jam. Default: the slow peak.
        flange_shock_torque_nm (N·m): Greatest torque on the bolts in a jam. Default: the slow peak.
        layout: `classic` has standard lock nuts. `compact` has flat nuts, and may have grooved seats.
            `disengaging` has a latch. Default: `disengaging` for a `manual` clutch, `compact` for a grooved one,
            and else `classic`.
        speed_rpm (rpm): Speed of the shaft.
        min_setting_ratio: Least ratio of the highest safe setting to the lowest. Default: 2, or none if
            `classic`.
        slip_turns (turns): Turns that the clutch slips in one overload, until the drive stops.
        trip_torque_loss_percent (%): Share of the trip torque that wear may take before the nut is reset.
        wear_coefficient: Archard's k for the seats, from your own tests. Without it, no life is given.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def clutch_assembly(request: ClutchAssemblyRequest | Fields, /, **changes: Any) -> ClutchAssemblyResult: ...

@overload
def overrunning_assembly(*, safety_overrunning: SafetyOverrunningRequest | Fields, bore_diameter_mm: Number, hub: Literal['keyed', 'clamping'] = 'keyed', shaft_end_length_mm: Number | None = None, attachment: Literal['sprocket', 'toothed_pulley', 'v_pulley', 'coupling'] | None = None, pitch_diameter_mm: Number | None = None, pull_offset_mm: Number | None = None, spring_tolerance_percent: Number | None = None, driven_by: Literal['hub', 'flange'] = 'hub', key_standard: Literal['metric', 'inch'] | None = None, shaft_yield_mpa: Number = 340.0, radial_load_n: Number = 0.0, hub_shock_torque_nm: Number | None = None, flange_shock_torque_nm: Number | None = None, rotation: Literal['clockwise', 'anticlockwise'] = 'clockwise', pitch_error_mm: Number = 0.01, progress: Progress = ...) -> OverrunningAssemblyResult:
    """A whole clutch that freewheels one way and trips the other: parts, strength, drawings and CAD files.

    Args:
        safety_overrunning: The balls, their grooves and a real `spring`. The torques are those of the ball's
            equilibrium.
        bore_diameter_mm (mm): Diameter of the shaft that carries the hub.
        hub: Whether keys or a shrink disc hold the hub on its shaft.
        shaft_end_length_mm (mm): Length of the shaft's end, which the hub must not overhang.
        attachment: What the flange carries. A sprocket or a pulley needs `pitch_diameter_mm`, which gives its
            pull. For a `coupling`, an adaptor is drawn.
        pitch_diameter_mm (mm): Of the sprocket or the pulley.
        pull_offset_mm (mm): From the flange's face to the chain or the belt. Default: 5 mm.
        spring_tolerance_percent (%): How far the springs' force may be off, either way. Default: 5, or 0 if
            `classic`.
        driven_by: The half on the motor's side: the hub on its shaft, or the flange.
        key_standard: `metric` is DIN 6885-1 and `inch` is ANSI B17.1. Default: `inch` for a bore in whole 1/16
            in.
        shaft_yield_mpa (MPa): Yield strength of the shaft, which limits the pressure on the key.
        radial_load_n (N): Pull of a belt or a chain on the flange, at the peak torque.
        hub_shock_torque_nm (N·m): Greatest torque on the key in a jam. Default: the slow peak.
        flange_shock_torque_nm (N·m): Greatest torque on the bolts in a jam. Default: the slow peak.
        rotation: The way that the clutch drives, seen from the adjusting nut's end.
        pitch_error_mm (mm): How far a seat may be out of place, either way. Default: the balls share evenly.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def overrunning_assembly(request: OverrunningAssemblyRequest | Fields, /, **changes: Any) -> OverrunningAssemblyResult: ...

@overload
def machine_simulation(*, machine: Machine | Fields, clutch: Clutch | Fields | None = None, safety_overrunning: OverrunningClutch | Fields | None = None, limiter: TorqueLimiter | Fields | None = None, event: MachineEvent | Fields, switch_off: SwitchOff | Fields | None = None, duration_s: Number | None = None, samples: Number = 2000, tolerance: Number = 1e-05, seed: Number | None = None, spring_force_factor: Number | None = None, progress: Progress = ...) -> MachineSimulationResult:
    """The torque in every part of your machine as it starts, is overloaded or jams, against each part's limit.

    Args:
        machine: The motor, the drive line and the load.
        clutch: A face detent, with its moving mass and inertias.
        safety_overrunning: A safety-overrunning clutch, in place of `clutch`.
        limiter: A bought limiter, a shear pin, a friction clutch or none, in place of `clutch`.
        event: What happens.
        switch_off: A limit switch. Default: the motor runs on.
        duration_s (s): Time to simulate: up to 10 s in a direct call, and an hour as a job. Default: long enough
            for the event.
        samples: The most points in each array of `series`.
        tolerance: Relative error allowed in each step of the solver.
        seed: Perturbs the run slightly, for another sample of a chaotic motion.
        spring_force_factor: Multiplies the force of the `clutch`'s springs, as their tolerance may.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def machine_simulation(request: MachineSimulationRequest | Fields, /, **changes: Any) -> MachineSimulationResult: ...

@overload
def jam_simulation(*, model: Literal['elastic', 'rigid'] = 'elastic', duration_s: Number = 1.0, clutch: JamClutch | Fields, drive: JamDrive | Fields, load: JamLoad | Fields, stop_at_release: bool = False, samples: Number = 2000, tolerance: Number = 1e-05, progress: Progress = ...) -> JamSimulationResult:
    """The peak torques that a drive train really feels when its load jams, and how the clutch then slips.

    Args:
        model: `elastic` follows any track through the whole event. `rigid` is the papers' model: a frictionless
            hollow, up to the first release.
        duration_s (s): Time to simulate: up to 10 s in a direct call, and an hour as a job.
        clutch: The clutch.
        drive: The driving side.
        load: The driven side.
        stop_at_release: End at the first release, with the design figures.
        samples: The most points in each array of `series`.
        tolerance: Relative error allowed in each step of the solver.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def jam_simulation(request: JamSimulationRequest | Fields, /, **changes: Any) -> JamSimulationResult: ...

@overload
def ramp_key_flight(*, ball_circle_diameter_mm: Number, ball_diameter_mm: Number, ball_count: Number | None = None, key_height_mm: Number, key_angle_deg: Number, hollow_depth_mm: Number | None = None, key_gap_mm: Number | None = None, seat_count: Number | None = None, moving_mass_kg: Number, spring_force_n: Number, spring_rate_n_per_mm: Number, friction_force_n: Number = 0, speed_rpm: Number, contact_pressure_limit_mpa: Number = 4200.0) -> RampKeyFlightResult:
    """How far a ramp key throws a slipping clutch, and the speeds at which it clears its hollows.

    Args:
        ball_circle_diameter_mm (mm): Diameter of the circle through the balls' centres.
        ball_diameter_mm (mm): Diameter of one ball.
        ball_count: Number of balls.
        key_height_mm (mm): Height of the key's crest above the face.
        key_angle_deg (°): Angle between the ramp and the face.
        hollow_depth_mm (mm): How far the ball sinks into the hollow.
        key_gap_mm (mm): From the crest to the hollow's near edge. Default: just clear of a seated ball.
        seat_count: Seats around the circle. Default: one for each ball.
        moving_mass_kg (kg): Mass that moves axially: the spring-loaded half and all it carries.
        spring_force_n (N): Force of all springs together, balls seated.
        spring_rate_n_per_mm (N/mm): Rate of all springs together.
        friction_force_n (N): Friction that resists the half's axial motion.
        speed_rpm (rpm): Speed of the shaft.
        contact_pressure_limit_mpa (MPa): Hertz pressure allowed. 4200 MPa is ISO 76's for hardened bearing steel.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def ramp_key_flight(*, ball_circle_diameter_mm: Numbers, ball_diameter_mm: Numbers, ball_count: Numbers | None = None, key_height_mm: Numbers, key_angle_deg: Numbers, hollow_depth_mm: Numbers | None = None, key_gap_mm: Numbers | None = None, seat_count: Numbers | None = None, moving_mass_kg: Numbers, spring_force_n: Numbers, spring_rate_n_per_mm: Numbers, friction_force_n: Numbers = 0, speed_rpm: Numbers, contact_pressure_limit_mpa: Numbers = 4200.0) -> ArrayResult: ...
@overload
def ramp_key_flight(request: RampKeyFlightRequest | Fields, /) -> RampKeyFlightResult: ...
@overload
def ramp_key_flight(request: RampKeyFlightRequest | Fields, /, **changes: Any) -> Any: ...

@overload
def spring_bolt(*, ball_circle_diameter_mm: Number, ball_diameter_mm: Number, ball_count: Number | None = None, groove_angle_deg: Number, groove_radius_mm: Number | None = None, load_sharing_factor: Number = 1, friction: Number, spring_count: Number | None = None, spring: BoltSpring | Fields, preload_deflection_mm: Number = 0, target_peak_torque_nm: Number | None = None, contact_pressure_limit_mpa: Number = 4200.0) -> SpringBoltResult:
    """Release torque of an overrunning-safety clutch with spring bolts, or the springs for a given torque.

    Args:
        ball_circle_diameter_mm (mm): Diameter of the circle through the balls' centres.
        ball_diameter_mm (mm): Diameter of one ball.
        ball_count: Number of balls.
        groove_angle_deg (°): Angle between each groove and the shaft's axis.
        groove_radius_mm (mm): Radius of the groove's cross-section. Default: flat sides.
        load_sharing_factor: Load on the most loaded ball over the mean load.
        friction: Coefficient of sliding friction at the balls.
        spring_count: Number of springs, one on each bolt.
        spring: One of the springs.
        preload_deflection_mm (mm): How far each spring is compressed with the clutch closed.
        target_peak_torque_nm (N·m): Most torque that the clutch may pass. To have the springs sized for it, leave
            out one of `spring_count`, `spring.wire_diameter_mm` and `spring.active_coils`.
        contact_pressure_limit_mpa (MPa): Hertz pressure allowed. 4200 MPa is ISO 76's for hardened bearing steel.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def spring_bolt(*, ball_circle_diameter_mm: Numbers, ball_diameter_mm: Numbers, ball_count: Numbers | None = None, groove_angle_deg: Numbers, groove_radius_mm: Numbers | None = None, load_sharing_factor: Numbers = 1, friction: Numbers, spring_count: Numbers | None = None, spring: BoltSpring | Fields, preload_deflection_mm: Numbers = 0, target_peak_torque_nm: Numbers | None = None, contact_pressure_limit_mpa: Numbers = 4200.0) -> ArrayResult: ...
@overload
def spring_bolt(request: SpringBoltRequest | Fields, /) -> SpringBoltResult: ...
@overload
def spring_bolt(request: SpringBoltRequest | Fields, /, **changes: Any) -> Any: ...

@overload
def radial_detent(*, hub_diameter_mm: Number, ball_diameter_mm: Number, hollow_depth_mm: Number, ball_count: Number, bore_diameter_mm: Number | None = None, edge_radius_mm: Number | None = None, freewheel: GroovedBalls | Fields | None = None, crushing_stress_limit_mpa: Number = 150, contact_pressure_limit_mpa: Number = 4200.0, spring_force_per_ball_n: Number | None = None, spring_rate_per_ball_n_per_mm: Number | None = None, target_trip_torque_nm: Number | None = None, speed_rpm: Number, friction: Number, friction_min: Number | None = None, friction_max: Number | None = None) -> RadialDetentResult:
    """Trip torque, lift-off speed and strength of a clutch whose balls press radially into a hub.

    Args:
        hub_diameter_mm (mm): Diameter of the hub that holds the hollows.
        ball_diameter_mm (mm): Diameter of one ball.
        hollow_depth_mm (mm): How far a seated ball sinks into the hub.
        ball_count: Number of balls.
        bore_diameter_mm (mm): Bore that guides a ball. Default: 1.02 ball diameters.
        edge_radius_mm (mm): Radius to which the seat's edge is rounded.
        freewheel: The axial freewheel in series, whose balls are checked at the detent's peak torque.
        crushing_stress_limit_mpa (MPa): Crushing stress allowed. The default suits unhardened steel.
        contact_pressure_limit_mpa (MPa): Hertz pressure allowed. 4200 MPa is ISO 76's for hardened bearing steel.
        spring_force_per_ball_n (N): Force of one spring, ball seated.
        spring_rate_per_ball_n_per_mm (N/mm): Rate of one spring.
        target_trip_torque_nm (N·m): Trip torque wanted, in place of the spring force.
        speed_rpm (rpm): Speed of the shaft.
        friction: Coefficient of sliding friction at the balls.
        friction_min: Lowest friction in service, as when freshly greased.
        friction_max: Highest friction in service, as when dry or worn.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def radial_detent(*, hub_diameter_mm: Numbers, ball_diameter_mm: Numbers, hollow_depth_mm: Numbers, ball_count: Numbers, bore_diameter_mm: Numbers | None = None, edge_radius_mm: Numbers | None = None, freewheel: GroovedBalls | Fields | None = None, crushing_stress_limit_mpa: Numbers = 150, contact_pressure_limit_mpa: Numbers = 4200.0, spring_force_per_ball_n: Numbers | None = None, spring_rate_per_ball_n_per_mm: Numbers | None = None, target_trip_torque_nm: Numbers | None = None, speed_rpm: Numbers, friction: Numbers, friction_min: Numbers | None = None, friction_max: Numbers | None = None) -> ArrayResult: ...
@overload
def radial_detent(request: RadialDetentRequest | Fields, /) -> RadialDetentResult: ...
@overload
def radial_detent(request: RadialDetentRequest | Fields, /, **changes: Any) -> Any: ...

@overload
def radial_freewheel(*, ball_diameter_mm: Number, groove_radius_mm: Number, groove_count: Number, speed_rpm: Number, ball_circle_diameter_mm: Number | None = None, torque_nm: Number | None = None, bicycle: Bicycle | Fields | None = None, loaded_ball_count: Number = 1, groove_section_radius_mm: Number | None = None, drive_inertia_kg_m2: Number | None = None, contact_pressure_limit_mpa: Number = 4200.0) -> RadialFreewheelResult:
    """Engagement angle and time, and ball load, of a freewheel with curved grooves, alone or in a bicycle.

    Args:
        ball_diameter_mm (mm): Diameter of one ball.
        groove_radius_mm (mm): Radius of the groove's curve, in the face.
        groove_count: Number of grooves in the driven half.
        speed_rpm (rpm): Speed of the shaft.
        ball_circle_diameter_mm (mm): Diameter of the circle through the balls' centres.
        torque_nm (N·m): Greatest torque that the clutch transmits.
        bicycle: A pedal drive, in place of the torque.
        loaded_ball_count: Balls that share the torque. Often one carries it all.
        groove_section_radius_mm (mm): Radius of the groove's cross-section. Default: flat sides.
        drive_inertia_kg_m2 (kg·m²): Inertia of the driving side, for a start from rest under the torque.
        contact_pressure_limit_mpa (MPa): Hertz pressure allowed. 4200 MPa is ISO 76's for hardened bearing steel.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def radial_freewheel(*, ball_diameter_mm: Numbers, groove_radius_mm: Numbers, groove_count: Numbers, speed_rpm: Numbers, ball_circle_diameter_mm: Numbers | None = None, torque_nm: Numbers | None = None, bicycle: Bicycle | Fields | None = None, loaded_ball_count: Numbers = 1, groove_section_radius_mm: Numbers | None = None, drive_inertia_kg_m2: Numbers | None = None, contact_pressure_limit_mpa: Numbers = 4200.0) -> ArrayResult: ...
@overload
def radial_freewheel(request: RadialFreewheelRequest | Fields, /) -> RadialFreewheelResult: ...
@overload
def radial_freewheel(request: RadialFreewheelRequest | Fields, /, **changes: Any) -> Any: ...

@overload
def axial_freewheel(*, ball_circle_diameter_mm: Number, ball_diameter_mm: Number, ball_count: Number, groove_angle_deg: Number, groove_radius_mm: Number | None = None, load_sharing_factor: Number = 1, speed_rpm: Number, run_in_mm: Number | None = None, torque_nm: Number | None = None, drive_inertia_kg_m2: Number | None = None, contact_pressure_limit_mpa: Number = 4200.0) -> AxialFreewheelResult:
    """Engagement angle and time, ball load and thrust of a freewheel with inclined grooves.

    Args:
        ball_circle_diameter_mm (mm): Diameter of the circle through the balls' centres.
        ball_diameter_mm (mm): Diameter of one ball.
        ball_count: Number of balls.
        groove_angle_deg (°): Angle between each groove and the shaft's axis.
        groove_radius_mm (mm): Radius of the groove's cross-section. Default: flat sides.
        load_sharing_factor: Load on the most loaded ball over the mean load.
        speed_rpm (rpm): Speed of the shaft.
        run_in_mm (mm): Axial travel of a ball to engage. Default: its diameter.
        torque_nm (N·m): Greatest torque that the clutch transmits.
        drive_inertia_kg_m2 (kg·m²): Inertia of the driving side, for a start from rest under the torque.
        contact_pressure_limit_mpa (MPa): Hertz pressure allowed. 4200 MPa is ISO 76's for hardened bearing steel.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def axial_freewheel(*, ball_circle_diameter_mm: Numbers, ball_diameter_mm: Numbers, ball_count: Numbers, groove_angle_deg: Numbers, groove_radius_mm: Numbers | None = None, load_sharing_factor: Numbers = 1, speed_rpm: Numbers, run_in_mm: Numbers | None = None, torque_nm: Numbers | None = None, drive_inertia_kg_m2: Numbers | None = None, contact_pressure_limit_mpa: Numbers = 4200.0) -> ArrayResult: ...
@overload
def axial_freewheel(request: AxialFreewheelRequest | Fields, /) -> AxialFreewheelResult: ...
@overload
def axial_freewheel(request: AxialFreewheelRequest | Fields, /, **changes: Any) -> Any: ...

@overload
def roller_freewheel(*, race_diameter_mm: Number, roller_diameter_mm: Number, roller_length_mm: Number, roller_count: Number, flat_distance_mm: Number, torque_nm: Number, friction: Number, contact_pressure_limit_mpa: Number = 4000.0) -> RollerFreewheelResult:
    """Wedge angle, grip and contact pressure of the roller freewheel that ball freewheels compete with.

    Args:
        race_diameter_mm (mm): Bore of the outer race.
        roller_diameter_mm (mm): Diameter of one roller.
        roller_length_mm (mm): Length over which a roller bears.
        roller_count: Number of rollers.
        flat_distance_mm (mm): From the axis to each flat of the star.
        torque_nm (N·m): Greatest torque that the clutch transmits.
        friction: Lowest coefficient of friction at the rollers.
        contact_pressure_limit_mpa (MPa): Hertz pressure allowed. 4000 MPa is ISO 76's static limit for rollers.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def roller_freewheel(*, race_diameter_mm: Numbers, roller_diameter_mm: Numbers, roller_length_mm: Numbers, roller_count: Numbers, flat_distance_mm: Numbers, torque_nm: Numbers, friction: Numbers, contact_pressure_limit_mpa: Numbers = 4000.0) -> ArrayResult: ...
@overload
def roller_freewheel(request: RollerFreewheelRequest | Fields, /) -> RollerFreewheelResult: ...
@overload
def roller_freewheel(request: RollerFreewheelRequest | Fields, /, **changes: Any) -> Any: ...

@overload
def drive_duty(*, power_kw: Number, speed_rpm: Number, service_factor: Number = 1.25, start_up: StartUp | Fields | None = None, trip_torque_nm: Number | None = None, max_peak_torque_nm: Number | None = None, permissible_torque_nm: Number | None = None) -> DriveDutyResult:
    """The torque that a clutch must hold without tripping, in running and at start-up.

    Args:
        power_kw (kW): Power that the drive transmits.
        speed_rpm (rpm): Speed of the shaft.
        service_factor: Design torque over nominal: 1.25, or 1.5 with shocks or reversing.
        start_up: The start, which may load the clutch most.
        trip_torque_nm (N·m): Lowest trip torque of the chosen clutch, to check it.
        max_peak_torque_nm (N·m): Most torque that this clutch passes, at its highest friction.
        permissible_torque_nm (N·m): Most torque that the protected machine survives.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def drive_duty(*, power_kw: Numbers, speed_rpm: Numbers, service_factor: Numbers = 1.25, start_up: StartUp | Fields | None = None, trip_torque_nm: Numbers | None = None, max_peak_torque_nm: Numbers | None = None, permissible_torque_nm: Numbers | None = None) -> ArrayResult: ...
@overload
def drive_duty(request: DriveDutyRequest | Fields, /) -> DriveDutyResult: ...
@overload
def drive_duty(request: DriveDutyRequest | Fields, /, **changes: Any) -> Any: ...

@overload
def drive_modes(*, inertias_kg_m2: Numbers, stiffnesses_nm_per_rad: Numbers, excitation_hz: Number | None = None, harmonic_count: Number = 1, min_margin_percent: Number = 10) -> DriveModesResult:
    """Torsional natural frequencies and mode shapes of a drive, and its margin to resonance.

    Args:
        inertias_kg_m2 (kg·m²): The inertias, in order from the motor to the load.
        stiffnesses_nm_per_rad (N·m/rad): The shafts between them: one fewer.
        excitation_hz (Hz): Frequency at which the load repeats, such as the shaft's speed.
        harmonic_count: Multiples of the excitation to keep clear of, counting itself.
        min_margin_percent (%): Least distance from resonance, as a share of the exciting frequency.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def drive_modes(*, inertias_kg_m2: Numbers, stiffnesses_nm_per_rad: Numbers, excitation_hz: Numbers | None = None, harmonic_count: Numbers = 1, min_margin_percent: Numbers = 10) -> ArrayResult: ...
@overload
def drive_modes(request: DriveModesRequest | Fields, /) -> DriveModesResult: ...
@overload
def drive_modes(request: DriveModesRequest | Fields, /, **changes: Any) -> Any: ...

@overload
def helical_spring(*, wire_diameter_mm: Number, outer_diameter_mm: Number, active_coils: Number | None = None, total_coils: Number | None = None, material: Literal['music_wire', 'oil_tempered', 'hard_drawn', 'chrome_vanadium', 'chrome_silicon', 'stainless_302'] = 'music_wire', ends: Literal['plain', 'plain_ground', 'squared', 'squared_ground'] = 'squared_ground', shear_modulus_mpa: Number | None = None, free_length_mm: Number | None = None, max_force_n: Number | None = None, min_force_n: Number | None = None, peened: bool = False, guided: bool = False, end_support: Literal['fixed_fixed', 'fixed_pivoted', 'pivoted_pivoted', 'fixed_free'] = 'fixed_fixed', excitation_hz: Number | None = None) -> HelicalSpringResult:
    """Rate, stress, solid length, buckling, surge and fatigue of a compression spring.

    Args:
        wire_diameter_mm (mm): Diameter of the wire.
        outer_diameter_mm (mm): Outside diameter of the coils.
        active_coils: Coils that deflect, without the closed ends.
        total_coils: All coils, as a catalogue counts them, in place of the active coils.
        material: The wire, which sets strength and moduli.
        ends: How the ends are finished, which sets the solid length.
        shear_modulus_mpa (MPa): Shear modulus of the wire. Default: the material's.
        free_length_mm (mm): Length of the unloaded spring.
        max_force_n (N): Greatest working force.
        min_force_n (N): Least force of a load that repeats. Leave out for a static load.
        peened: Whether the spring is shot-peened.
        guided: Whether a bore or a rod keeps the spring from buckling.
        end_support: How the ends are held against buckling. An end on a flat plate is fixed.
        excitation_hz (Hz): Frequency at which the load repeats, such as the shaft's speed.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def helical_spring(*, wire_diameter_mm: Numbers, outer_diameter_mm: Numbers, active_coils: Numbers | None = None, total_coils: Numbers | None = None, material: Literal['music_wire', 'oil_tempered', 'hard_drawn', 'chrome_vanadium', 'chrome_silicon', 'stainless_302'] = 'music_wire', ends: Literal['plain', 'plain_ground', 'squared', 'squared_ground'] = 'squared_ground', shear_modulus_mpa: Numbers | None = None, free_length_mm: Numbers | None = None, max_force_n: Numbers | None = None, min_force_n: Numbers | None = None, peened: bool = False, guided: bool = False, end_support: Literal['fixed_fixed', 'fixed_pivoted', 'pivoted_pivoted', 'fixed_free'] = 'fixed_fixed', excitation_hz: Numbers | None = None) -> ArrayResult: ...
@overload
def helical_spring(request: HelicalSpringRequest | Fields, /) -> HelicalSpringResult: ...
@overload
def helical_spring(request: HelicalSpringRequest | Fields, /, **changes: Any) -> Any: ...

@overload
def disc_spring(*, outer_diameter_mm: Number, inner_diameter_mm: Number, thickness_mm: Number, cone_height_mm: Number, series_count: Number = 1, parallel_count: Number = 1, elastic_modulus_mpa: Number = 206000.0, poisson_ratio: Number = 0.3, deflection_mm: Number | None = None, force_n: Number | None = None, stress_limit_mpa: Number = 1600.0) -> DiscSpringResult:
    """Force, stresses and the whole curve of a disc spring or a stack, with its falling branch.

    Args:
        outer_diameter_mm (mm): Outside diameter of a disc.
        inner_diameter_mm (mm): Inside diameter of a disc.
        thickness_mm (mm): Thickness of a disc.
        cone_height_mm (mm): A disc's free height less its thickness.
        series_count: Packs set face to face. They add travel.
        parallel_count: Discs nested in each pack. They add force.
        elastic_modulus_mpa (MPa): Young's modulus.
        poisson_ratio: Poisson's ratio.
        deflection_mm (mm): Deflection of the whole stack. Default: 75 % of its travel.
        force_n (N): Force on the stack, in place of the deflection.
        stress_limit_mpa (MPa): Reference stress allowed. 1600 MPa is for standard disc spring steel.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def disc_spring(*, outer_diameter_mm: Numbers, inner_diameter_mm: Numbers, thickness_mm: Numbers, cone_height_mm: Numbers, series_count: Numbers = 1, parallel_count: Numbers = 1, elastic_modulus_mpa: Numbers = 206000.0, poisson_ratio: Numbers = 0.3, deflection_mm: Numbers | None = None, force_n: Numbers | None = None, stress_limit_mpa: Numbers = 1600.0) -> ArrayResult: ...
@overload
def disc_spring(request: DiscSpringRequest | Fields, /) -> DiscSpringResult: ...
@overload
def disc_spring(request: DiscSpringRequest | Fields, /, **changes: Any) -> Any: ...

@overload
def hertz_contact(*, ball_diameter_mm: Number, force_n: Number, race_radius_mm: Number | None = None, race: Literal['concave', 'convex'] = 'concave', groove_radius_mm: Number | None = None, edge_radius_mm: Number | None = None, elastic_modulus_mpa: Number = 210000.0, poisson_ratio: Number = 0.3, race_elastic_modulus_mpa: Number | None = None, race_poisson_ratio: Number | None = None, contact_pressure_limit_mpa: Number = 4200.0) -> HertzContactResult:
    """Size, pressure and stiffness of a ball's contact with a plane, a race, a groove or a rounded edge.

    Args:
        ball_diameter_mm (mm): Diameter of one ball.
        force_n (N): Force that presses the ball on the race.
        race_radius_mm (mm): Radius of the race along its length, at the contact.
        race: Along its length: `concave` as in an outer ring, `convex` as on an inner ring.
        groove_radius_mm (mm): Radius of the groove's cross-section. Default: flat sides.
        edge_radius_mm (mm): Radius of a rounded edge or a crown, in place of a groove.
        elastic_modulus_mpa (MPa): Young's modulus of the ball.
        poisson_ratio: Poisson's ratio of the ball.
        race_elastic_modulus_mpa (MPa): Young's modulus of the race. Default: the ball's.
        race_poisson_ratio: Poisson's ratio of the race. Default: the ball's.
        contact_pressure_limit_mpa (MPa): Hertz pressure allowed. 4200 MPa is ISO 76's for hardened bearing steel.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def hertz_contact(*, ball_diameter_mm: Numbers, force_n: Numbers, race_radius_mm: Numbers | None = None, race: Literal['concave', 'convex'] = 'concave', groove_radius_mm: Numbers | None = None, edge_radius_mm: Numbers | None = None, elastic_modulus_mpa: Numbers = 210000.0, poisson_ratio: Numbers = 0.3, race_elastic_modulus_mpa: Numbers | None = None, race_poisson_ratio: Numbers | None = None, contact_pressure_limit_mpa: Numbers = 4200.0) -> ArrayResult: ...
@overload
def hertz_contact(request: HertzContactRequest | Fields, /) -> HertzContactResult: ...
@overload
def hertz_contact(request: HertzContactRequest | Fields, /, **changes: Any) -> Any: ...

@overload
def bench_statistics(*, series: Sequence[TripSeries | Fields], setting_name: str | None = None, confidence: Number = 0.95, significance: Number = 0.05, progress: Progress = ...) -> BenchStatisticsResult:
    """Scatter, outliers and straightness of measured trip torques.

    Args:
        series: One series for each setting. They may differ in length.
        setting_name: What the settings are, and their unit, for labels.
        confidence: The confidence level of each interval.
        significance: The significance level of each test: its risk of a false alarm.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def bench_statistics(request: BenchStatisticsRequest | Fields, /, **changes: Any) -> BenchStatisticsResult: ...

@overload
def trip_trace(*, torque_nm: Numbers, time_s: Numbers | None = None, sample_rate_hz: Number | None = None, start_time_s: Number | None = None, min_peak_torque_nm: Number | None = None, min_pause_s: Number | None = None, max_release_s: Number | None = None, zero: Literal['rests', 'logged'] = 'rests', source: Literal['bench', 'machine'] | None = None, progress: Progress = ...) -> TripTraceResult:
    """The time and peak torque of each trip in a log, and whether a start, a jam or an overload caused it.

    Args:
        torque_nm (N·m): The samples, in order.
        time_s (s): The time of each sample.
        sample_rate_hz (Hz): Samples a second, if the log has no times.
        start_time_s (s): The time of the first sample, with `sample_rate_hz`.
        min_peak_torque_nm (N·m): The lowest peak that counts as a trip. Default: a fifth of the highest.
        min_pause_s (s): A peak this soon after another is ringing or ratcheting. Default: judged by its shape.
        max_release_s (s): A peak that takes longer than this to fall is an unloading. Default: judged by its
            shape.
        zero: `rests` measures peaks from the level at rest, which removes drift. `logged` does not.
        source:

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def trip_trace(request: TripTraceRequest | Fields, /, **changes: Any) -> TripTraceResult: ...

@overload
def clutch_setting(*, assembly: ClutchAssemblyRequest | Fields, peak_torques_nm: Numbers, target_trip_torque_nm: Number, present_preload_mm: Number | None = None, progress: Progress = ...) -> ClutchSettingResult:
    """How far to turn the nut, from the peaks at which the clutch has tripped and the torque that you want.

    Args:
        assembly: The request of `clutch-assembly` from which it was made.
        peak_torques_nm (N·m): As measured at the present setting, in slow overloads.
        target_trip_torque_nm (N·m): The torque at which it should trip.
        present_preload_mm (mm): The springs' deflection, if the nut has been turned since. Default: as made.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def clutch_setting(request: ClutchSettingRequest | Fields, /, **changes: Any) -> ClutchSettingResult: ...

@overload
def brake_rig(*, wrench_torque_nm: Number, thread_diameter_mm: Number, thread_pitch_mm: Number, thread_friction: Number, nut_friction: Number | None = None, nut_face_diameter_mm: Number | None = None, lever_ratio: Number, shoe_count: Number = 2, shoe_friction: Number, drum_diameter_mm: Number, gear_ratio: Number = 1, gear_efficiency: Number = 1, friction_uncertainty_percent: Number = 20, screw_stress_limit_mpa: Number = 240) -> BrakeRigResult:
    """A clutch's trip torque on a shoe-brake rig, from the torque on the wrench that tightens the brake.

    Args:
        wrench_torque_nm (N·m): Torque on the brake's nut at the trip.
        thread_diameter_mm (mm): Outer diameter of the screw's metric thread.
        thread_pitch_mm (mm): Pitch of the thread.
        thread_friction: Coefficient of friction in the thread.
        nut_friction: Friction under the nut. Default: `thread_friction`.
        nut_face_diameter_mm (mm): Mean diameter of the nut's face. Default: 1.25 × the thread's.
        lever_ratio: Force on one shoe over the screw's force.
        shoe_count: Number of shoes, each pressed with that force.
        shoe_friction: Coefficient of friction between shoe and drum.
        drum_diameter_mm (mm): Diameter of the brake drum.
        gear_ratio: Speed of the clutch over that of the drum.
        gear_efficiency: Efficiency from the clutch to the drum.
        friction_uncertainty_percent (%): How far each friction coefficient may be from its value, either way.
        screw_stress_limit_mpa (MPa): Stress allowed in the screw. 240 MPa is the yield of class 4.6.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def brake_rig(*, wrench_torque_nm: Numbers, thread_diameter_mm: Numbers, thread_pitch_mm: Numbers, thread_friction: Numbers, nut_friction: Numbers | None = None, nut_face_diameter_mm: Numbers | None = None, lever_ratio: Numbers, shoe_count: Numbers = 2, shoe_friction: Numbers, drum_diameter_mm: Numbers, gear_ratio: Numbers = 1, gear_efficiency: Numbers = 1, friction_uncertainty_percent: Numbers = 20, screw_stress_limit_mpa: Numbers = 240) -> ArrayResult: ...
@overload
def brake_rig(request: BrakeRigRequest | Fields, /) -> BrakeRigResult: ...
@overload
def brake_rig(request: BrakeRigRequest | Fields, /, **changes: Any) -> Any: ...

@overload
def response_surface(*, factors: Sequence[Factor | Fields], response_name: str | None = None, runs: Sequence[FactorialRun | Fields], model: Literal['linear', 'interactions', 'quadratic'] = 'quadratic', predict_at: Sequence[FactorPoint | Fields] | None = None, confidence: Number = 0.95, significance: Number = 0.05, progress: Progress = ...) -> ResponseSurfaceResult:
    """A quadratic fitted to a factorial test, in coded and natural units, with each term's significance.

    Args:
        factors: What was varied.
        response_name: What was measured, and its unit, for labels.
        runs: The measurements, in any order.
        model: `linear` fits each factor. `interactions` adds their products, and `quadratic` their squares too.
        predict_at: Points to predict at.
        confidence: The confidence level of each interval.
        significance: The significance level of each test: its risk of a false alarm.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def response_surface(request: ResponseSurfaceRequest | Fields, /, **changes: Any) -> ResponseSurfaceResult: ...

@overload
def published_regression(*, conveyor_torque: ConveyorTorqueFactors | Fields | None = None, flight_distance: FlightDistanceFactors | Fields | None = None) -> PublishedRegressionResult:
    """Hevko's regressions for a conveyor's torque and the balls' flight, as printed. For comparison only.

    Args:
        conveyor_torque:
        flight_distance:

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def published_regression(*, conveyor_torque: ConveyorTorqueFactors | Fields | None = None, flight_distance: FlightDistanceFactors | Fields | None = None) -> ArrayResult: ...
@overload
def published_regression(request: PublishedRegressionRequest | Fields, /) -> PublishedRegressionResult: ...
@overload
def published_regression(request: PublishedRegressionRequest | Fields, /, **changes: Any) -> Any: ...

@overload
def protection_options(*, machine: Machine | Fields, bore_diameter_mm: Number, friction_min: Number | None = None, friction_max: Number | None = None, max_outer_diameter_mm: Number | None = None, max_length_mm: Number | None = None, re_engagement: Literal['every_seat', 'one_position', 'manual', 'any'] | None = None, switch_off: SwitchOff | Fields | None = None, service_factor: Number | None = None, events: Sequence[MachineEvent | Fields] | None = None, stop_time_s: Number | None = None, overload_count: Number | None = None, seed: Number = 0, limiters: Sequence[NamedLimiter | Fields] | None = None, places: Sequence[LimiterPlace | Fields] | None = None, must_overrun: bool = False, progress: Progress = ...) -> ProtectionOptionsResult:
    """No limiter, a switch-off, a shear pin, a friction clutch, your limiters and a ball clutch, side by side.

    Args:
        machine: The motor, the drive line with its limits, and the load.
        bore_diameter_mm (mm): Diameter of the shaft that carries the clutch.
        friction_min: Lowest friction in service, as when freshly greased. Default: 0.05.
        friction_max: Highest friction in service, as when dry or worn. Default: 0.15.
        max_outer_diameter_mm (mm): Largest diameter of the whole clutch. Default: any.
        max_length_mm (mm): Greatest length of the whole clutch. Default: any.
        re_engagement: `every_seat` ratchets, `one_position` engages once in a turn, `manual` stays out until it
            is reset, and `any` lets the study choose. Default: `every_seat`, or `any` in a comparison.
        switch_off: A limit switch. Default: the motor runs on.
        service_factor: Least trip torque over the running torque. Default: 1.25.
        events: What the machine must survive. Default: jams all along the driven side.
        stop_time_s (s): The fastest stop of any jam that gives none. Default: 0.005 s.
        overload_count: Worst jams that a ball clutch must bear and keep its setting. Default: 10.
        seed: Seed of the perturbed runs.
        limiters: Your own candidates, such as bought limiters.
        places: Default: the present place, and each other one on the main line whose shaft size is known.
        must_overrun: Whether the load must be able to run ahead of the motor, as a heavy rotor does.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def protection_options(request: ProtectionOptionsRequest | Fields, /, **changes: Any) -> ProtectionOptionsResult: ...

@overload
def machine_protection(*, machine: Machine | Fields, bore_diameter_mm: Number, friction_min: Number | None = None, friction_max: Number | None = None, max_outer_diameter_mm: Number | None = None, max_length_mm: Number | None = None, re_engagement: Literal['every_seat', 'one_position', 'manual', 'any'] | None = None, switch_off: SwitchOff | Fields | None = None, service_factor: Number | None = None, events: Sequence[MachineEvent | Fields] | None = None, stop_time_s: Number | None = None, overload_count: Number | None = None, seed: Number = 0, clutch: Clutch | Fields | None = None, safety_overrunning: OverrunningClutch | Fields | None = None, limiter: TorqueLimiter | Fields | None = None, hub_shock_torque_nm: Number | None = None, flange_shock_torque_nm: Number | None = None, max_designs: Number = 3, why_chosen: str | None = None, progress: Progress = ...) -> MachineProtectionResult:
    """Design a clutch for a machine, or verify any limiter in it: in running, at the start and in every jam.

    Args:
        machine: The motor, the drive line with its limits, and the load.
        bore_diameter_mm (mm): Diameter of the shaft that carries the clutch.
        friction_min: Lowest friction in service, as when freshly greased. Default: 0.05.
        friction_max: Highest friction in service, as when dry or worn. Default: 0.15.
        max_outer_diameter_mm (mm): Largest diameter of the whole clutch. Default: any.
        max_length_mm (mm): Greatest length of the whole clutch. Default: any.
        re_engagement: `every_seat` ratchets, `one_position` engages once in a turn, `manual` stays out until it
            is reset, and `any` lets the study choose. Default: `every_seat`, or `any` in a comparison.
        switch_off: A limit switch. Default: the motor runs on.
        service_factor: Least trip torque over the running torque. Default: 1.25.
        events: What the machine must survive. Default: jams all along the driven side.
        stop_time_s (s): The fastest stop of any jam that gives none. Default: 0.005 s.
        overload_count: Worst jams that a ball clutch must bear and keep its setting. Default: 10.
        seed: Seed of the perturbed runs.
        clutch: A clutch to verify. Default: design one.
        safety_overrunning: A safety-overrunning clutch to verify.
        limiter: A bought limiter, a shear pin, a friction clutch or none, to verify.
        hub_shock_torque_nm (N·m): Torque that the `clutch`'s key is made for. Default: what the runs ask.
        flange_shock_torque_nm (N·m): The same for its bolts. Give both or neither.
        max_designs: Most designs to return.
        why_chosen: Why this limiter was chosen, for the dossier. A comparison fills it in.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def machine_protection(request: MachineProtectionRequest | Fields, /, **changes: Any) -> MachineProtectionResult: ...

@overload
def sweep(*, base: StudyBase | Fields, vary: Sequence[SweepAxis | Fields], outputs: Sequence[str], progress: Progress = ...) -> SweepResult:
    """Any calculation over a grid of its numeric fields, as a table.

    Args:
        base: The request that every point starts from.
        vary: The grid. The last field varies fastest.
        outputs: The figures to tabulate.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def sweep(request: SweepRequest | Fields, /, **changes: Any) -> SweepResult: ...

@overload
def tolerance(*, base: StudyBase | Fields, vary: Sequence[ToleranceInput | Fields], outputs: Sequence[str], limits: Sequence[ToleranceLimit | Fields] = ..., samples: Number = 4096, seed: Number = 0, confidence: Number = 0.95, histogram_bins: Number = 40, sensitivity_samples: Number | None = None, progress: Progress = ...) -> ToleranceResult:
    """The scatter of any calculation's figures, the chance of leaving their limits, and what drives it.

    Args:
        base: The request that every sample starts from.
        vary: Fields that scatter independently.
        outputs: The figures to describe.
        limits: Windows for any of the figures.
        samples: Number of samples. A power of two is best.
        seed: The same seed gives the same samples.
        confidence: Confidence level of the intervals.
        histogram_bins: Number of bins in each histogram.
        sensitivity_samples: Samples behind the Sobol indices; 0 leaves them out. Each costs a run for every
            varied field, and one more. Default: up to 8192 for a closed form, and for a simulation as many as
            double the work.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def tolerance(request: ToleranceRequest | Fields, /, **changes: Any) -> ToleranceResult: ...

@overload
def design_search(*, min_trip_torque_nm: Number, max_trip_torque_nm: Number, max_peak_torque_nm: Number | None = None, speed_rpm: Number, friction_min: Number, friction_max: Number, max_ball_circle_diameter_mm: Number, max_outer_diameter_mm: Number | None = None, min_inner_diameter_mm: Number | None = None, max_length_mm: Number | None = None, max_peak_to_trip_ratio: Number = 2.0, min_adjustment_percent: Number = 20.0, bore_diameter_mm: Number | None = None, seed: Number = 0, construction: Literal['fixed_balls', 'cage', 'cage_on_bearing', 'ball_ramp'] = 'fixed_balls', re_engagement: Literal['every_seat', 'one_position', 'manual', 'any'] = 'every_seat', pitch_error_mm: Number | None = None, hardness_hrc: Number | None = None, contact_pressure_limit_mpa: Number | None = None, ring_friction: Number | None = None, guide_friction: Number | None = None, guide_diameter_mm: Number | None = None, clutch_types: Sequence[Literal['ball_detent', 'safety_overrunning']] = ..., spring_material: Literal['music_wire', 'oil_tempered', 'hard_drawn', 'chrome_vanadium', 'chrome_silicon', 'stainless_302'] = 'music_wire', spring_types: Sequence[Literal['helical', 'disc']] | None = None, drive_train: DriveTrain | Fields | None = None, sizes: SearchSizes | Fields = ..., max_designs: Number = 8, progress: Progress = ...) -> DesignSearchResult:
    """Buildable clutches, with their springs, that trip within a window over a whole range of friction.

    Args:
        min_trip_torque_nm (N·m): The clutch must hold this at any friction.
        max_trip_torque_nm (N·m): Its balls must start to move by this at any friction.
        max_peak_torque_nm (N·m): It must release, and never pass more than this in a slow overload. Default: any.
        speed_rpm (rpm): Speed of the shaft.
        friction_min: Lowest friction in service, as when freshly greased.
        friction_max: Highest friction in service, as when dry or worn.
        max_ball_circle_diameter_mm (mm): Largest ball circle allowed.
        max_outer_diameter_mm (mm): Largest diameter over the balls and springs. Default: any.
        min_inner_diameter_mm (mm): Diameter that the balls and springs leave free for the shaft and hub. Default:
            that of a solid shaft which carries the lowest trip torque at a shear stress of 20 MPa.
        max_length_mm (mm): Most for a ball and its fitted spring. Default: the largest ball circle.
        max_peak_to_trip_ratio: Most that the peak torque of a slow overload may be, over the trip torque.
        min_adjustment_percent (%): How much higher the spring's force can still be set, within its travel.
        bore_diameter_mm (mm): Diameter of the shaft. With it, each design is a whole compact clutch from the
            optimiser, and the limits on size hold for that. Default: balls and springs alone, from `sizes`.
        seed: Seed of the optimiser. The same seed gives the same designs.
        construction: How the balls are held. `fixed_balls`: they cannot spin. `cage`: they are free in bores of
            the hub, under a flat thrust ring that turns with it. `cage_on_bearing`: that ring is on a thrust
            bearing. `ball_ramp`: they roll between two equal facing seats.
        re_engagement: What follows a release: ratcheting, re-engaging in one position, or disengaging. With a
            bore, `any` lets the search choose.
        pitch_error_mm (mm): How far a seat may be out of place, either way. Default: the balls share evenly.
        hardness_hrc (HRC): Rockwell C hardness of the softer of ball and seat. Default: 60 or more.
        contact_pressure_limit_mpa (MPa): Hertz pressure allowed. Default: ISO 76's 4200 MPa, lowered in
            proportion to a hardness below 60 HRC.
        ring_friction: Friction between a ball and the thrust ring of a `cage`. Default: `friction`.
        guide_friction: Friction in the spline or bores that guide the moving part. Default: `friction`.
        guide_diameter_mm (mm): Diameter at which the guide carries the torque. Default: the ball circle's.
        clutch_types: The types to search. A safety-overrunning clutch drives one way only, and freewheels the
            other.
        spring_material: The helical springs' wire.
        spring_types: The springs to search. Default: both, or the one kind for which you give sizes or a
            material.
        drive_train: Also hold a whole simulated jam under a limit. Only ball detents are then searched.
        sizes: The sizes to choose from.
        max_designs: Most designs to return.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def design_search(request: DesignSearchRequest | Fields, /, **changes: Any) -> DesignSearchResult: ...

@overload
def calibration(*, base: StudyBase | Fields, fit: Sequence[FittedField | Fields] = ..., measurements: Sequence[Measurement | Fields], measured: Literal['trip', 'peak'] | None = None, output: str = 'trip_torque_nm', scatter: Literal['constant', 'proportional'] = 'constant', confidence: Number = 0.95, progress: Progress = ...) -> CalibrationResult:
    """Friction, or any other fields, fitted to measured trip or peak torques, with confidence intervals.

    Args:
        base: The clutch that was tested, with a first guess at each fitted field.
        fit: The fields to fit.
        measurements: The readings, by setting.
        measured: Which torque the readings are. `peak` is the highest in each overload, as a peak-hold wrench or
            a transducer's log gives it. `trip` is the torque at which the balls first move. Left out, `trip` is
            assumed.
        output: Dotted path to a number in the base's result.
        scatter: Whether readings scatter by the same torque at every setting, or by the same percentage.
        confidence: Confidence level of the intervals.

    Raises:
        Refusal: The request is wrong, or the design is impossible.
    """
@overload
def calibration(request: CalibrationRequest | Fields, /, **changes: Any) -> CalibrationResult: ...
