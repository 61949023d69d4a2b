"""The sizes that a search chooses from."""

from typing import Annotated

from pydantic import Field

from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.models import Request
from clutchcalc.calculations.parts import concepts
from clutchcalc.calculations.parts.coils import ActiveCoils, WireDiameter

R20 = (10, 11, 12.5, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 71, 80, 90)
"""One decade of the R20 preferred numbers, in their rounded form."""

BALL_CIRCLES_MM = [float(size * decade) for decade in (1, 10, 100) for size in R20 if size * decade <= 5000]
WIRES_MM = [size / decade for decade in (100, 10, 1) for size in R20 if 0.2 <= size / decade <= 12.5]
BALLS_MM = [2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 10.0, 12.0, 14.0, 16.0, 18.0, 20.0, 25.0, 30.0, 35.0, 40.0, 50.0]

SpringIndex = Annotated[float, Number("Mean coil diameter over wire diameter.", 4, 12, example=7)]


class SearchSizes(Request):
    """The sizes to choose from. Every combination is a candidate, so a list of one fixes that size."""

    ball_circle_diameters_mm: list[concepts.BallCircleDiameter] | None = Field(
        default=None,
        min_length=1,
        max_length=60,
        description="Ball circles. Default: the R20 series, and the largest circle allowed.",
    )
    ball_diameters_mm: list[concepts.BallDiameter] = Field(
        default=BALLS_MM, min_length=1, max_length=40, description="Balls. Default: common metric sizes."
    )
    min_ball_to_circle_ratio: Annotated[
        float,
        Number("Least ball diameter over ball circle. Smaller balls share the load poorly.", 0, 0.9, example=0.1),
    ] = 0.06
    ball_counts: list[concepts.BallCount] = Field(
        default=[3, 4, 6, 8, 10, 12, 16, 20, 24], min_length=1, max_length=20, description="Numbers of balls."
    )
    flank_angles_deg: list[concepts.FlankAngle] = Field(
        default=[20, 30, 35, 40, 45, 50, 55, 60], min_length=1, max_length=20, description="For ball detents."
    )
    groove_angles_deg: list[concepts.GrooveAngle] = Field(
        default=[20, 25, 30, 35, 40, 45, 50],
        min_length=1,
        max_length=20,
        description="For safety-overrunning clutches.",
    )
    wire_diameters_mm: list[WireDiameter] = Field(
        default=WIRES_MM,
        min_length=1,
        max_length=50,
        description="Spring wires. Default: the R20 series. Sizes that the material is not made in are skipped.",
    )
    spring_indices: list[SpringIndex] = Field(
        default=[4.5, 5.5, 7, 9, 11], min_length=1, max_length=10, description="Spring indices."
    )
    active_coils: list[ActiveCoils] = Field(
        default=[3.5, 4.5, 5.5, 7.5, 9.5, 12.5], min_length=1, max_length=12, description="Numbers of active coils."
    )
