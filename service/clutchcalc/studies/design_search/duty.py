"""A search's request with its defaults filled in."""

import math

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.paths import with_values
from clutchcalc.calculations.core.units import MM, MPA
from clutchcalc.calculations.parts import balls
from clutchcalc.calculations.parts.friction import friction_range
from clutchcalc.studies.design_search._candidates import ClutchBrief
from clutchcalc.studies.design_search.models import ClutchType, DesignSearchRequest, SpringType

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
    findings.refuse(
        request.min_trip_torque_nm >= (request.max_peak_torque_nm or math.inf),
        "inconsistent_inputs",
        "max_peak_torque_nm",
        "The peak torque is never below the trip torque. Use more than {least:g} N·m, or lower min_trip_torque_nm.",
        least=request.min_trip_torque_nm,
    )
    for name in detent_fields(request):
        findings.refuse(
            "ball_detent" not in request.clutch_types,
            "model_not_applicable",
            name,
            "This applies to ball detents only. Add ball_detent to clutch_types, or leave this field out.",
        )
    findings.refuse(
        request.re_engagement == "any" and request.bore_diameter_mm is None,
        "inconsistent_inputs",
        "re_engagement",
        "The search chooses a layout for whole clutches only. Add bore_diameter_mm, or name the re-engagement.",
    )
    friction_range(findings, request.friction_max, request.friction_min, request.friction_max)
    if request.bore_diameter_mm is not None:
        _settle_whole_clutch(request, findings)
        return with_values(request, findings.defaults)
    findings.default(
        "min_inner_diameter_mm",
        request.min_inner_diameter_mm,
        shaft_for(request),
        "a shaft for the lowest trip torque at 20 MPa",
    )
    findings.default(
        "max_length_mm", request.max_length_mm, request.max_ball_circle_diameter_mm, "the largest ball circle"
    )
    findings.default("spring_types", request.spring_types, _spring_types(request), "since no other was chosen")
    balls.pressure_limit(findings, request.contact_pressure_limit_mpa, request.hardness_hrc)
    if request.pitch_error_mm is None:
        balls.assume_even_share(findings)
    return with_values(request, findings.defaults)


def shaft_for(request: DesignSearchRequest) -> float:
    """The diameter of a shaft for the lowest trip torque, in mm."""
    return float(math.ceil((16 * request.min_trip_torque_nm / (math.pi * SHAFT_SHEAR_MPA * MPA)) ** (1 / 3) / MM))


def _settle_whole_clutch(request: DesignSearchRequest, findings: Findings) -> None:
    """The optimiser chooses the construction and every size, so a field that would choose one is refused."""
    chosen = ["sizes", "spring_types", "spring_material", "min_inner_diameter_mm", "drive_train"]
    chosen += ["guide_friction", "guide_diameter_mm", "ring_friction"]
    given = [name for name in chosen if getattr(request, name) != DesignSearchRequest.model_fields[name].default]
    given += ["construction"] * (request.construction not in ("fixed_balls", "cage"))
    given += ["clutch_types"] * ("ball_detent" not in request.clutch_types)
    for name in given:
        findings.refuse(
            True,
            "inconsistent_inputs",
            name,
            "With a bore, the optimiser designs a whole caged detent with its sizes and springs. Leave out this "
            "field or bore_diameter_mm. To hold a jam under a limit on your own shaft, use machine-protection.",
        )
    if request.construction != "cage":
        findings.default("construction", None, "cage", "which a whole clutch has")
    findings.default("pitch_error_mm", request.pitch_error_mm, ClutchBrief.pitch_error_mm, "as for well-machined seats")
    findings.assume("spring_tolerance_percent", ClutchBrief.spring_tolerance_percent, "which the trip torques include")


def clutch_types(duty: DesignSearchRequest) -> list[ClutchType]:
    """The types to search. A duty that asks for what only a ball detent has is met by ball detents alone."""
    if duty.drive_train or detent_fields(duty):
        return ["ball_detent"]
    return sorted(set(duty.clutch_types))


def detent_fields(duty: DesignSearchRequest) -> list[str]:
    """The fields that the duty sets and that the safety-overrunning rating does not have."""
    fields = DesignSearchRequest.model_fields
    names = ("construction", "re_engagement", "pitch_error_mm")
    return [name for name in names if getattr(duty, name) != fields[name].default]


def _spring_types(request: DesignSearchRequest) -> list[SpringType]:
    own_coils = request.sizes.lists_own_coils or request.spring_material != "music_wire"
    if own_coils == bool(request.sizes.discs):
        return ["helical", "disc"]
    return ["helical"] if own_coils else ["disc"]
