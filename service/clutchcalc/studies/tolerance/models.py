"""The request and the result of a tolerance study."""

from typing import Annotated, Any, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.models import Choice, Record, Request, Result
from clutchcalc.studies.core.base import LARGEST, Confidence, FieldPath, OutputPath, StudyBase, in_unit_of, marks_in

MAX_SAMPLES = 2**24
MAX_SENSITIVITY_SAMPLES = 2**14

Low = Annotated[float, Number("Lowest value, in the field's unit.", -LARGEST, LARGEST, example=0.05)]
High = Annotated[float, Number("Highest value, in the field's unit.", -LARGEST, LARGEST, example=0.15)]


class UniformScatter(Request):
    """Every value between two ends is as likely as any other."""

    low: Low
    high: High


class NormalScatter(Request):
    """A normal distribution, cut off at `low` and `high`, or else at the field's own bounds."""

    mean: Annotated[float, Number("Mean before the cut, in the field's unit.", -LARGEST, LARGEST, example=0.1)]
    sd: Annotated[float, Number("Standard deviation before the cut, in the field's unit.", 0, LARGEST, example=0.02)]
    low: Low | None = None
    high: High | None = None


class ToleranceInput(Choice):
    """One field and its scatter. It holds exactly one of `uniform` and `normal`."""

    field: FieldPath
    uniform: UniformScatter | None = Field(default=None, description="A uniform distribution.")
    normal: NormalScatter | None = Field(default=None, description="A truncated normal distribution.")

    @field_validator("uniform", "normal", mode="before")
    @classmethod
    def _in_the_fields_unit(cls, value: Any, info: ValidationInfo) -> Any:
        return in_unit_of(info.data.get("field"), value)


class ToleranceLimit(Request):
    """The window that one output should stay in. For a trip torque, below is a nuisance trip and above is harm."""

    output: OutputPath
    low: Annotated[float, Number("Least allowed, in the output's unit.", -LARGEST, LARGEST, example=40)] | None = None
    high: Annotated[float, Number("Most allowed, in the output's unit.", -LARGEST, LARGEST, example=60)] | None = None

    @field_validator("low", "high", mode="before")
    @classmethod
    def _in_the_outputs_unit(cls, value: Any, info: ValidationInfo) -> Any:
        return in_unit_of(info.data.get("output"), value)

    @model_validator(mode="after")
    def _is_a_window(self) -> Self:
        if self.low is None and self.high is None:
            raise ValueError("Give low, high or both.")
        if self.low is not None and self.high is not None and self.low > self.high:
            raise ValueError("The low limit is above the high one. Swap them.")
        return self


class ToleranceRequest(Request):
    """A calculation, the scatter of its inputs, and the figures to watch."""

    base: StudyBase = Field(description="The request that every sample starts from.")
    vary: list[ToleranceInput] = Field(min_length=1, max_length=20, description="Fields that scatter independently.")
    outputs: list[OutputPath] = Field(min_length=1, max_length=10, description="The figures to describe.")
    limits: list[ToleranceLimit] = Field(default=[], max_length=10, description="Windows for any of the figures.")
    samples: Annotated[int, Number("Number of samples. A power of two is best.", 2, MAX_SAMPLES, example=65_536)] = 4096
    seed: Annotated[int, Number("The same seed gives the same samples.", 0, 2**31 - 1, example=1)] = 0
    confidence: Confidence = 0.95
    histogram_bins: Annotated[int, Number("Number of bins in each histogram.", 1, 200, example=40)] = 40
    sensitivity_samples: (
        Annotated[
            int,
            Number(
                "Samples behind the Sobol indices; 0 leaves them out. Each costs a run for every varied field, and one "
                "more. Default: up to 8192 for a closed form, and for a simulation as many as double the work.",
                0,
                MAX_SENSITIVITY_SAMPLES,
                example=8192,
            ),
        ]
        | None
    ) = None

    @property
    def marks(self) -> dict[str, str]:
        """The base's values that the study replaces."""
        return marks_in(self.base, (item.field for item in self.vary), "varied")


class Chance(Record):
    """How often something happened among all the samples."""

    count: int = Field(description="Samples in which it happened.")
    probability: float = Field(description="Their share of all samples, from 0 to 1.")
    low: float = Field(description="Lower end of the Clopper-Pearson confidence interval.")
    high: float = Field(description="Upper end of that interval. It is above 0 even if nothing happened.")


class Histogram(Record):
    """Counts in bins of equal width."""

    edges: list[float] = Field(description="The bins' edges, in the output's unit. One more than the counts.")
    counts: list[int] = Field(description="Samples in each bin.")


class SobolIndex(Record):
    """The share of an output's variance that one field causes."""

    field: str = Field(description="The varied field.")
    first_order: float = Field(description="Share that it causes alone, from 0 to 1.")
    total: float = Field(description="Share that it has a part in, alone or with others, from 0 to 1.")
    first_order_margin: float = Field(description="Half the width of a cautious confidence interval on `first_order`.")
    total_margin: float = Field(description="Half the width of a cautious confidence interval on `total`.")


class ToleranceOutput(Record):
    """The scatter of one figure, over the samples that have it. The statistics are absent if none has."""

    name: str = Field(description="Its dotted path.")
    unit: str | None = Field(default=None, description="Symbol of its unit. Absent for a pure number.")
    count: int = Field(description="Samples that have this figure.")
    nominal: float | None = Field(default=None, description="The figure of the base itself, with no scatter.")
    mean: float | None = Field(default=None, description="Mean.")
    sd: float | None = Field(default=None, description="Standard deviation.")
    min: float | None = Field(default=None, description="Lowest sample.")
    max: float | None = Field(default=None, description="Highest sample.")
    p01: float | None = Field(default=None, description="1st percentile.")
    p05: float | None = Field(default=None, description="5th percentile.")
    p25: float | None = Field(default=None, description="25th percentile.")
    p50: float | None = Field(default=None, description="Median.")
    p75: float | None = Field(default=None, description="75th percentile.")
    p95: float | None = Field(default=None, description="95th percentile.")
    p99: float | None = Field(default=None, description="99th percentile.")
    histogram: Histogram | None = Field(default=None, description="The samples, from the lowest to the highest.")
    sensitivity: list[SobolIndex] = Field(
        description="What drives the scatter, the largest total first. Empty if nothing scatters or none was asked."
    )


class ToleranceRisk(Record):
    """The chance that an output leaves its window."""

    output: str = Field(description="Its dotted path.")
    low: float | None = Field(default=None, description="Least allowed.")
    high: float | None = Field(default=None, description="Most allowed.")
    below: Chance = Field(description="Under `low`. For a trip torque, a nuisance trip.")
    above: Chance = Field(
        description="Over `high`. For a torque, a failure to protect, which includes every clutch that cannot release."
    )
    unknown: Chance = Field(description="Neither, but the sample is infeasible, cannot release or lacks the figure.")
    outside: Chance = Field(description="Any of the three: the sample is not shown to be within the window.")


class ToleranceFinding(Record):
    """A refusal, a failed check or a warning, and how often it arose."""

    code: str = Field(description="The code of the refusal or warning, or the name of the check.")
    message: str = Field(description="What is wrong, with the figures of the first sample that has it.")
    chance: Chance = Field(description="How often it arose.")


class ToleranceResult(Result):
    """The scatter of each output, and the chance of each way to fail."""

    inputs: ToleranceRequest
    outputs: list[ToleranceOutput] = Field(description="One for each output asked for.")
    limits: list[ToleranceRisk] = Field(description="One for each limit given.")
    self_locking: Chance = Field(description="The clutch self-locks, and so protects nothing.")
    any_failure: Chance = Field(description="A sample is infeasible, self-locks, fails a check or leaves a limit.")
    infeasible: list[ToleranceFinding] = Field(description="Why samples would have been refused as single requests.")
    failed_checks: list[ToleranceFinding] = Field(description="The checks that samples fail.")
    warned: list[ToleranceFinding] = Field(description="The warnings that samples raise.")
