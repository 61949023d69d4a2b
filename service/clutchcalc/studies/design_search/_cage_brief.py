"""The cage clutches that meet a protection study's brief."""

from dataclasses import dataclass
from functools import lru_cache

from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyRequest
from clutchcalc.calculations.core.findings import Tick
from clutchcalc.calculations.simulation.limiters.ball_detent import MASSES
from clutchcalc.studies.design_search.cages import cage_clutches


@dataclass(frozen=True, kw_only=True)
class ClutchBrief:
    bore_diameter_mm: float
    min_trip_torque_nm: float
    friction_min: float
    friction_max: float
    re_engagement: str
    speed_rpm: float | None
    force_reserve: float
    max_outer_diameter_mm: float | None
    max_length_mm: float | None
    hub_shock_torque_nm: float | None
    flange_shock_torque_nm: float | None


def most_hub_torque_nm(bore_diameter_mm: float) -> float:
    return 1e6


def smallest(brief: ClutchBrief, count: int, tick: Tick) -> list[ClutchAssemblyRequest]:
    return [] if brief.re_engagement == "manual" else _smallest(brief, count)


@lru_cache(maxsize=64)
def _smallest(brief: ClutchBrief, count: int) -> list[ClutchAssemblyRequest]:
    clutches = cage_clutches(
        brief.min_trip_torque_nm,
        brief.friction_min,
        brief.friction_max,
        brief.bore_diameter_mm,
        re_engagement="one_position" if brief.re_engagement == "one_position" else "every_seat",
        pressure_share=brief.force_reserve ** (-1 / 3),
        max_outer_diameter_mm=brief.max_outer_diameter_mm,
        max_length_mm=brief.max_length_mm,
        count=count,
    )
    return [
        ClutchAssemblyRequest(
            clutch=clutch.model_copy(update=dict.fromkeys(MASSES)),
            bore_diameter_mm=brief.bore_diameter_mm,
            hub_shock_torque_nm=brief.hub_shock_torque_nm,
            flange_shock_torque_nm=brief.flange_shock_torque_nm,
        )
        for clutch in clutches
    ]
