"""A safety-overrunning clutch for a protection study."""

from clutchcalc.calculations.simulation.limiters.protocol import Site
from clutchcalc.calculations.simulation.limiters.safety_overrunning import OverrunningClutch


def overrunning_for(site: Site, trip_torque: float, frictions: tuple[float, float]) -> OverrunningClutch | None:
    return None
