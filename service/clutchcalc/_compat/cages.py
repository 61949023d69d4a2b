"""`cage_clutches`, which gave a protection study its candidates before the optimiser did."""

from clutchcalc.calculations.clutch_assembly.build import assemble
from clutchcalc.calculations.parts.clutch import Clutch
from clutchcalc.physics.clutches.detent_clutch import ReEngagement
from clutchcalc.studies.design_search.optimiser import ClutchBrief, smallest

PITCH_ERROR_MM = 0.01


def cage_clutches(
    min_trip_torque_nm: float,
    friction_min: float,
    friction_max: float,
    bore_diameter_mm: float,
    *,
    re_engagement: ReEngagement = "every_seat",
    pressure_share: float = 1.0,
    pitch_error_mm: float = PITCH_ERROR_MM,
    hardness_hrc: float | None = None,
    max_outer_diameter_mm: float | None = None,
    max_length_mm: float | None = None,
    count: int = 6,
) -> list[Clutch]:
    """At most `count` clutches, with their masses, that trip just above `min_trip_torque_nm` at the lowest friction."""
    brief = ClutchBrief(
        bore_diameter_mm=bore_diameter_mm,
        min_trip_torque_nm=min_trip_torque_nm * (1 - ClutchBrief.spring_tolerance_percent / 100),
        friction_min=friction_min,
        friction_max=friction_max,
        re_engagement=re_engagement,
        force_reserve=max(pressure_share, 1e-6) ** -3,
        pitch_error_mm=pitch_error_mm,
        hardness_hrc=hardness_hrc,
        max_outer_diameter_mm=max_outer_diameter_mm,
        max_length_mm=max_length_mm,
    )
    return [assemble(request).clutch for request in smallest(brief, count)]
