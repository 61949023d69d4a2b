"""The request and the result."""

from typing import Annotated

from pydantic import Field

from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyRequest, SettingChart
from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.models import Request, Result
from clutchcalc.calculations.parts.clutch import Clutch

MAX_PEAKS = 1000

MeasuredPeak = Annotated[float, Number("The peak torque of one trip.", 1e-6, 1e8, example=240)]


class ClutchSettingRequest(Request):
    """A clutch in service, the peaks at which it has tripped, and the torque at which it should."""

    assembly: ClutchAssemblyRequest = Field(description="The request of `clutch-assembly` from which it was made.")
    peak_torques_nm: list[MeasuredPeak] = Field(
        min_length=1, max_length=MAX_PEAKS, description="As measured at the present setting, in slow overloads."
    )
    target_trip_torque_nm: Annotated[float, Number("The torque at which it should trip.", 1e-6, 1e8, example=280)]
    present_preload_mm: (
        Annotated[
            float,
            Number(
                "The springs' deflection, if the nut has been turned since. Default: as made.", 0.001, 2000, example=2.4
            ),
        ]
        | None
    ) = None


class ClutchSettingResult(Result):
    """How far to turn the nut. The checks are those of the parts as they were made, at the new setting."""

    inputs: ClutchSettingRequest
    nut_turns: float = Field(description="Turns of the nut to make. Positive tightens, and negative loosens.")
    friction: float = Field(description="The friction that gives the mean of the measured peaks.")
    mean_peak_torque_nm: float = Field(description="Mean of the measured peaks.")
    present_trip_torque_nm: float = Field(description="Trip torque before the nut is turned, at that friction.")
    trip_torque_nm: float = Field(description="Trip torque after it is turned, at that friction.")
    peak_torque_nm: float = Field(description="The peak that a slow overload should then show.")
    min_trip_torque_nm: float = Field(
        description="Trip torque at the new setting, if the friction falls to its lowest."
    )
    max_trip_torque_nm: float = Field(description="The same, if it rises to its highest.")
    torque_gain_a_turn_nm: float = Field(
        description="What tightening adds to the trip torque at the new setting. Negative on a disc's falling branch."
    )
    preload_deflection_mm: float = Field(description="The springs' deflection at the new setting.")
    apparent_preload_mm: float | None = Field(
        default=None,
        description="If the friction is outside its range: the present preload that would explain the peaks within it.",
    )
    clutch: Clutch = Field(description="The clutch with that friction and preload, for `machine-protection`.")
    setting: SettingChart = Field(description="The setting chart of the clutch as made, at the fitted friction.")
