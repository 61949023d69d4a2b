"""A search's request with its defaults filled in."""

import math

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.paths import with_values
from clutchcalc.calculations.core.units import MM, MPA
from clutchcalc.calculations.parts.friction import friction_range
from clutchcalc.studies.design_search.models import DesignSearchRequest

SHAFT_SHEAR_MPA = 20.0
"""Low enough to allow for bending, a keyway and the torque at release."""


def duty_of(request: DesignSearchRequest, findings: Findings) -> DesignSearchRequest:
    """The request with its defaults filled in. It is refused if it contradicts itself."""
    findings.refuse(
        request.min_trip_torque_nm >= request.max_trip_torque_nm,
        "inconsistent_inputs",
        "min_trip_torque_nm",
        "The window has no width. Use less than {most:g} N·m, or raise max_trip_torque_nm.",
        most=request.max_trip_torque_nm,
    )
    friction_range(findings, request.friction_max, request.friction_min, request.friction_max)
    shaft = math.ceil((16 * request.min_trip_torque_nm / (math.pi * SHAFT_SHEAR_MPA * MPA)) ** (1 / 3) / MM)
    findings.default("min_inner_diameter_mm", request.min_inner_diameter_mm, float(shaft))
    findings.default("max_length_mm", request.max_length_mm, request.max_ball_circle_diameter_mm)
    return with_values(request, findings.defaults)
