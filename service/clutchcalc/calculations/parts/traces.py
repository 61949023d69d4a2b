"""The request and result of `trip-trace`."""

from typing import Annotated, Literal

from pydantic import Field

from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.models import Record, Request, Result
from clutchcalc.calculations.parts.file_readings import FromFile

MAX_SAMPLES = 1_048_576

Sample = Annotated[float, Number("One sample of torque, with its sign.", -1e8, 1e8, example=12.1)]
Instant = Annotated[float, Number("The time of one sample.", -1e12, 1e12, example=0.5)]
SampleRate = Annotated[float, Number("Samples a second, if the log has no times.", 1e-3, 1e8, example=1000)]
MinPeak = Annotated[
    float, Number("The lowest peak that counts as a trip. Default: a fifth of the highest.", 1e-6, 1e8, example=5)
]
MinPause = Annotated[
    float,
    Number(
        "A peak this soon after another is ringing or ratcheting. Default: judged by its shape.",
        0,
        1e5,
        example=1,
    ),
]
MaxRelease = Annotated[
    float,
    Number(
        "A peak that takes longer than this to fall is an unloading. Default: judged by its shape.",
        1e-6,
        1e5,
        example=0.5,
    ),
]
Zero = Annotated[
    Literal["rests", "logged"],
    Field(description="`rests` measures peaks from the level at rest, which removes drift. `logged` does not."),
]
Source = Annotated[
    Literal["bench", "machine"],
    Field(description="`machine` if it carries a running torque, and starts and stops. Default: judged from the log."),
]


class TripTraceRequest(Request):
    """A transducer's log of torque over time. Give either `time_s` or `sample_rate_hz`."""

    torque_nm: list[Sample] = Field(min_length=3, max_length=MAX_SAMPLES, description="The samples, in order.")
    time_s: list[Instant] | None = Field(default=None, max_length=MAX_SAMPLES, description="The time of each sample.")
    sample_rate_hz: SampleRate | None = None
    start_time_s: (
        Annotated[float, Number("The time of the first sample, with `sample_rate_hz`.", -1e12, 1e12, example=0)] | None
    ) = None
    min_peak_torque_nm: MinPeak | None = None
    min_pause_s: MinPause | None = None
    max_release_s: MaxRelease | None = None
    zero: Zero = "rests"
    source: Source | None = None


class Trip(Record):
    """One trip: the first peak of an overload."""

    time_s: float = Field(description="When the torque peaked.")
    peak_torque_nm: float = Field(description="The peak, without its sign, measured from the zero.")
    direction: Literal["positive", "negative"] = Field(description="The sign of the torque.")
    zero_nm: float = Field(description="The transducer's zero at that time.")
    later_peak_count: int = Field(description="Peaks of ringing and ratcheting that followed, and are not counted.")
    kind: Literal["start", "jam", "slow_overload"] | None = Field(
        default=None, description="What tripped the clutch of a working machine. A jam rises within 2 s."
    )
    rise_time_s: float | None = Field(default=None, description="From the running torque, or from rest, to the peak.")
    running_torque_nm: float | None = Field(default=None, description="The steady torque before the rise, if any.")


class RejectedPeak(Record):
    """A peak that is neither a trip nor a trip's ringing or ratcheting."""

    time_s: float = Field(description="When it came.")
    torque_nm: float = Field(description="The logged torque there, with its sign.")
    reason: Literal["too_low", "slow_release", "cut_off"] = Field(
        description="`slow_release`: the load was taken off gradually. `cut_off`: the log ends before it falls."
    )
    ordinary: Literal["start", "stop"] | None = Field(
        default=None, description="In a working machine's log: which of its ordinary events this is."
    )


class TraceOutline(Record):
    """The log reduced to the highest and lowest sample of each short stretch, for charts."""

    time_s: list[float] = Field(description="The time of each point.")
    torque_nm: list[float] = Field(description="The logged torque.")
    zero_nm: list[float] = Field(description="The zero that the peaks are measured from.")


class TripTraceResult(Result):
    """The trips in a log. The figures of the peaks are absent if there are none."""

    inputs: TripTraceRequest
    trip_count: int = Field(description="Number of trips.")
    mean_peak_torque_nm: float | None = Field(default=None, description="Mean of their peaks.")
    min_peak_torque_nm: float | None = Field(default=None, description="Lowest peak.")
    max_peak_torque_nm: float | None = Field(default=None, description="Highest peak.")
    peak_sd_nm: float | None = Field(default=None, description="Sample standard deviation of the peaks.")
    sample_count: int = Field(description="Number of samples.")
    duration_s: float = Field(description="From the first sample to the last.")
    noise_nm: float = Field(description="Standard deviation of the noise from sample to sample.")
    drift_nm: float = Field(description="How far the zero moves in the whole log.")
    trips: list[Trip] = Field(description="In order of time.")
    rejected_peaks: list[RejectedPeak] = Field(
        description="The highest of the other peaks, at most 100, in order of time."
    )
    outline: TraceOutline = Field(description="The log, for charts.")
    file: FromFile = None
