"""A safety-overrunning clutch for a protection study."""

from math import sqrt

from clutchcalc.calculations import overrunning_assembly
from clutchcalc.calculations.core.units import RPM
from clutchcalc.calculations.overrunning_assembly import OverrunningAssemblyRequest
from clutchcalc.calculations.simulation.limiters.ball_detent import MASSES
from clutchcalc.calculations.simulation.limiters.protocol import Site
from clutchcalc.calculations.simulation.limiters.safety_overrunning import OverrunningClutch
from clutchcalc.studies.design_search.optimiser import ClutchBrief, smallest_overrunning

_LEANING = sqrt(2)
"""Real grooves make the contacts lean by 45°, which raises their friction by this much over the flat model's."""


def overrunning_for(
    site: Site, trip_torque: float, frictions: tuple[float, float]
) -> tuple[OverrunningClutch, OverrunningAssemblyRequest, dict[str, float]] | None:
    """The smallest that holds this torque: as it is simulated, as it is built, and its size. None if there is none."""
    assert site.bore_mm is not None
    low, high = frictions
    brief = ClutchBrief(
        bore_diameter_mm=site.bore_mm,
        min_trip_torque_nm=1.02 * trip_torque,
        friction_min=low / _LEANING,
        friction_max=high,
        speed_rpm=site.speed / RPM,
        max_peak_to_trip_ratio=1.5,
        force_reserve=2,
    )
    if (request := smallest_overrunning(brief)) is None:
        return None
    built = overrunning_assembly.CALCULATION.run(request)
    sizes = request.safety_overrunning.model_dump(exclude={"speed_rpm", "method"}, exclude_none=True)
    ends = {"friction": built.equivalent_friction, "friction_min": low, "friction_max": _LEANING * high}
    clutch = OverrunningClutch.model_validate(sizes | ends | {name: getattr(built, name) for name in MASSES})
    return clutch, request, {name: getattr(built, name) for name in ("outer_diameter_mm", "length_mm", "mass_kg")}
