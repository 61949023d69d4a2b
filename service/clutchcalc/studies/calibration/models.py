"""The request and the result of a calibration."""

from typing import Annotated, Any, Literal

from pydantic import Field, ValidationInfo, field_validator, model_validator

from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.models import Record, Request, Result
from clutchcalc.studies.core.base import LARGEST, Confidence, FieldPath, OutputPath, StudyBase, in_unit_of, marks_in

OUTPUTS = {"trip": "trip_torque_nm", "peak": "peak_torque_nm"}
"""The figure of a rating that each kind of reading is compared with."""


class FittedField(Request):
    """A field to fit. The fit starts from the base's value, and stays within `low` and `high` or the field's bounds."""

    field: FieldPath
    low: Annotated[float, Number("Least value, in the field's unit.", -LARGEST, LARGEST, example=0.02)] | None = None
    high: Annotated[float, Number("Greatest value, in the field's unit.", -LARGEST, LARGEST, example=0.3)] | None = None

    @field_validator("low", "high", mode="before")
    @classmethod
    def _in_the_fields_unit(cls, value: Any, info: ValidationInfo) -> Any:
        return in_unit_of(info.data.get("field"), value)


class FieldSetting(Request):
    """The value that one field had during a measurement."""

    field: FieldPath
    value: Annotated[float, Number("The value, in the field's unit.", -LARGEST, LARGEST, example=200)]

    @field_validator("value", mode="before")
    @classmethod
    def _in_the_fields_unit(cls, value: Any, info: ValidationInfo) -> Any:
        return in_unit_of(info.data.get("field"), value)


class Measurement(Request):
    """Repeated readings under one set of conditions."""

    settings: list[FieldSetting] = Field(default=[], max_length=8, description="What differed from the base.")
    torques_nm: list[Annotated[float, Number("One measured torque.", 1e-6, 1e7, example=12.1)]] = Field(
        min_length=1, max_length=1000, description="The measured torques."
    )


class CalibrationRequest(Request):
    """A calculation, the fields to fit, and what was measured."""

    base: StudyBase = Field(description="The clutch that was tested, with a first guess at each fitted field.")
    fit: list[FittedField] = Field(
        default=[FittedField(field="friction")], min_length=1, max_length=6, description="The fields to fit."
    )
    measurements: list[Measurement] = Field(min_length=1, max_length=500, description="The readings, by setting.")
    measured: Literal["trip", "peak"] | None = Field(
        default=None,
        description="Which torque the readings are. `peak` is the highest in each overload, as a peak-hold wrench or a "
        "transducer's log gives it. `trip` is the torque at which the balls first move. Left out, `trip` is assumed.",
    )
    output: OutputPath = OUTPUTS["trip"]
    scatter: Literal["constant", "proportional"] = Field(
        default="constant",
        description="Whether readings scatter by the same torque at every setting, or by the same percentage.",
    )
    confidence: Confidence = 0.95

    @model_validator(mode="before")
    @classmethod
    def _output_follows_measured(cls, data: Any) -> Any:
        """Forms and generated clients send the default `output` unasked, so `measured` overrules that one."""
        if (
            isinstance(data, dict)
            and data.get("measured") == "peak"
            and data.get("output", OUTPUTS["trip"]) == OUTPUTS["trip"]
        ):
            return data | {"output": OUTPUTS["peak"]}
        return data

    @property
    def marks(self) -> dict[str, str]:
        """The base's values that the study replaces."""
        settings = (setting.field for item in self.measurements for setting in item.settings)
        return marks_in(self.base, settings, "varied") | marks_in(
            self.base, (item.field for item in self.fit), "fitted"
        )

    @property
    def kind_is_guessed(self) -> bool:
        """Whether nothing says which torque was measured."""
        return self.measured is None and "output" not in self.model_fields_set


class FittedParameter(Record):
    """One fitted field. Its error and interval are absent if the readings do not determine it."""

    field: str = Field(description="Its dotted path.")
    unit: str | None = Field(default=None, description="Symbol of its unit. Absent for a pure number.")
    value: float = Field(description="The least-squares estimate.")
    start: float = Field(description="The value that the fit started from.")
    standard_error: float | None = Field(default=None, description="Standard error of the estimate.")
    low: float | None = Field(default=None, description="Lower end of the confidence interval.")
    high: float | None = Field(default=None, description="Upper end of the confidence interval.")


class ParameterCorrelation(Record):
    """How far the errors of two estimates move together."""

    field: str = Field(description="One fitted field.")
    other_field: str = Field(description="The other fitted field.")
    correlation: float = Field(description="From -1 to 1. Near either end, the readings cannot tell the two apart.")


class FittedMeasurement(Record):
    """One measurement beside the calibrated model."""

    mean_nm: float = Field(description="Mean of the readings.")
    fitted_nm: float = Field(description="What the calibrated model gives.")
    residuals_nm: list[float] = Field(description="Each reading less the fitted torque.")


class CalibrationResult(Result):
    """The fitted values, how sure they are, and what the model leaves unexplained."""

    inputs: CalibrationRequest
    parameters: list[FittedParameter] = Field(description="One for each fitted field.")
    correlations: list[ParameterCorrelation] = Field(description="One for each pair of fields that affect the torque.")
    measurements: list[FittedMeasurement] = Field(description="One for each measurement given.")
    reading_count: int = Field(description="Number of readings.")
    degrees_of_freedom: int = Field(description="Readings, less the number of values that they determine.")
    residual_sd_nm: float = Field(description="Standard deviation of the readings about the model.")
    residual_sd_percent: float = Field(
        description="Standard deviation of the readings, as a share of the fitted torque."
    )
    lack_of_fit_p_value: float | None = Field(
        default=None,
        description="Chance of so poor a fit from scatter alone. It needs repeats, and more settings than fields.",
    )
    base: StudyBase = Field(description="The base with the fitted values, ready to rate or study.")
