"""Whole clutches for a search: its designs when it has a bore, and else the assembly that each design leads to."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf

from clutchcalc.calculations import ball_detent, clutch_assembly
from clutchcalc.calculations.clutch_assembly.build import assemble
from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyRequest
from clutchcalc.calculations.core.findings import Tick
from clutchcalc.calculations.core.operation import Figures
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import N_PER_MM
from clutchcalc.calculations.parts.clutch import Clutch
from clutchcalc.physics.elements.standard_sizes import ball_size
from clutchcalc.studies.design_search.binding import constraint
from clutchcalc.studies.design_search.clutches import volume_cm3
from clutchcalc.studies.design_search.duty import shaft_for
from clutchcalc.studies.design_search.models import DesignSearchRequest
from clutchcalc.studies.design_search.optimiser import ClutchBrief, most_hub_torque_nm, smallest, smallest_overrunning

_ASSEMBLY = clutch_assembly.CALCULATION
_MARGIN = 1.03
"""Kept from both ends of the window, where that has the room."""
_SMALLEST_BORE_MM, _LARGEST_BORE_MM = 6, 125


def _brief(duty: DesignSearchRequest, bore_mm: float) -> ClutchBrief:
    shared = duty.model_dump(include=set(ClutchBrief.__dataclass_fields__), exclude_none=True)
    shared["max_peak_to_trip_ratio"] = min(duty.max_peak_to_trip_ratio, ClutchBrief.max_peak_to_trip_ratio)
    shared["bore_diameter_mm"] = bore_mm
    return ClutchBrief(**shared)


def _within_window(brief: ClutchBrief, count: int, tick: Tick) -> list[ClutchAssemblyRequest]:
    low, high = brief.min_trip_torque_nm, brief.max_trip_torque_nm or inf
    clear = replace(brief, min_trip_torque_nm=low * _MARGIN, max_trip_torque_nm=high / _MARGIN)
    return smallest(clear, count, tick) or smallest(brief, count, tick)


def requests_for(duty: DesignSearchRequest, tick: Tick) -> list[ClutchAssemblyRequest]:
    assert duty.bore_diameter_mm is not None
    return _within_window(_brief(duty, duty.bore_diameter_mm), duty.max_designs, tick)


def designs_of(duty: DesignSearchRequest, requests: Sequence[ClutchAssemblyRequest]) -> list[Figures]:
    designs = [_design(duty, request) for request in requests]
    merits = {"size": "volume_cm3", "accuracy": "accuracy_coefficient", "peak_to_trip_ratio": "peak_to_trip_ratio"}
    for design in designs:
        best = (merit for merit, name in merits.items() if design[name] <= min(other[name] for other in designs))
        design["best_for"] = list(best)
    return designs


def _design(duty: DesignSearchRequest, request: ClutchAssemblyRequest) -> Figures:
    built, model = _ASSEMBLY.run(request), assemble(request).model
    rating = built.clutch.model_dump(include=set(ball_detent.BallDetentRequest.model_fields), exclude_none=True)
    seat = built.clutch.track.v_groove
    assert seat is not None and built.setting.max_safe_trip_torque_nm is not None
    lowest, highest = built.min_trip_torque_nm, built.max_trip_torque_nm
    return {name: rating[name] for name in ("ball_circle_diameter_mm", "ball_diameter_mm", "ball_count", "spring")} | {
        "clutch_type": "ball_detent",
        "ball_size": ball_size(rating["ball_diameter_mm"]),
        "flank_angle_deg": seat.flank_angle_deg,
        "adjustment_percent": 100 * (built.setting.max_safe_trip_torque_nm / built.trip_torque_nm - 1),
        "spring_force_n": model.spring.seated_force,
        "spring_rate_n_per_mm": model.spring.rate / N_PER_MM,
        "outer_diameter_mm": built.outer_diameter_mm,
        "length_mm": built.length_mm,
        "volume_cm3": volume_cm3(built.outer_diameter_mm, built.length_mm),
        "min_trip_torque_nm": lowest,
        "max_trip_torque_nm": highest,
        "max_peak_torque_nm": built.max_peak_torque_nm,
        "accuracy_coefficient": highest / lowest,
        "peak_to_trip_ratio": built.max_peak_torque_nm / highest,
        "window_margin_percent": 100 * min(1 - duty.min_trip_torque_nm / lowest, duty.max_trip_torque_nm / highest - 1),
        "checks": built.checks,
        "warnings": built.warnings,
        "base": {"ball_detent": rating | {"flank_angle_deg": seat.flank_angle_deg, "groove_depth_mm": seat.depth_mm}},
        "clutch": built.clutch,
        "assembly": request,
    }


def binding_constraints(duty: DesignSearchRequest, tick: Tick) -> list[Figures]:
    """The limits that the smallest clutch for the lowest trip torque breaks, or else a bore that has one."""
    assert duty.bore_diameter_mm is not None
    limits = ("max_trip_torque_nm", "max_peak_torque_nm", "max_outer_diameter_mm", "max_length_mm")
    free = dict.fromkeys((*limits, "max_ball_circle_diameter_mm"))
    brief = _brief(duty.model_copy(update=free), duty.bore_diameter_mm)
    bores = range(int(duty.bore_diameter_mm) + 1, _LARGEST_BORE_MM + 1)
    stronger = next((bore for bore in bores if most_hub_torque_nm(bore) > 1.8 * duty.min_trip_torque_nm), None)
    for bore in dict.fromkeys((duty.bore_diameter_mm, stronger or duty.bore_diameter_mm)):
        for request in smallest(replace(brief, bore_diameter_mm=bore), 1, tick):
            design = _design(duty, request) | {"bore_diameter_mm": bore}
            needed = {
                name: design.get(name) or design[name.removeprefix("max_")] for name in (*free, "bore_diameter_mm")
            }
            needed |= {name: float(f"{1.015 * needed[name]:.3g}") for name in limits[:2]}
            broken = {name: value for name, value in needed.items() if value > (getattr(duty, name) or inf)}
            return [
                constraint(name, getattr(duty, name), value, enough_alone=len(broken) == 1)
                for name, value in broken.items()
            ]
    return []


def with_assemblies(duty: DesignSearchRequest, designs: Sequence[Figures], tick: Tick) -> list[Figures]:
    """Each design with its own assembly, or else with that of the smallest whole clutch for the window."""
    bore = max(shaft_for(duty), _SMALLEST_BORE_MM)
    if not designs or bore > _LARGEST_BORE_MM:
        return list(designs)
    own = [_own_assembly(design, bore, duty.speed_rpm) for design in designs]
    unlimited = dict.fromkeys(("max_length_mm", "max_outer_diameter_mm", "max_ball_circle_diameter_mm"))
    brief = _brief(duty.model_copy(update=unlimited), bore)
    if brief.re_engagement == "every_seat":
        brief = replace(brief, re_engagement="any")
    whole = None if all(own) else next(iter(_within_window(brief, 1, tick)), None)
    built = [design | {"assembly": request or whole} for design, request in zip(designs, own, strict=True)]
    if overrunning := [design for design in built if design["clutch_type"] == "safety_overrunning"]:
        one_way = smallest_overrunning(replace(brief, max_peak_to_trip_ratio=duty.max_peak_to_trip_ratio), tick)
        for design in overrunning:
            design["overrunning_assembly"] = one_way
    return built


def _own_assembly(design: Figures, bore_mm: float, speed_rpm: float) -> ClutchAssemblyRequest | None:
    if design["clutch"] is None:
        return None
    clutch = Clutch.model_validate(design["clutch"])
    request = ClutchAssemblyRequest(clutch=clutch, bore_diameter_mm=bore_mm, speed_rpm=speed_rpm)
    try:
        return request if all(check.passed for check in _ASSEMBLY.run(request).checks) else None
    except Refusal:
        return None
