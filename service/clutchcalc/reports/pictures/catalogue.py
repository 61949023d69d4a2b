"""Which pictures each calculation and study has."""

from collections.abc import Callable, Iterable
from typing import Any

from clutchcalc.calculations.core.models import Result
from clutchcalc.reports.pictures import (
    assemblies,
    bench,
    calibrations,
    designs,
    detents,
    elements,
    flights,
    freewheels,
    grooves,
    jams,
    machines,
    radial_detents,
    springs,
    sweeps,
    tolerances,
    traces,
    tracks,
)
from clutchcalc.reports.pictures.sheet import Picture

_PICTURES: dict[str, Callable[[Any], Iterable[Picture]]] = {
    "safety-overrunning": grooves.safety_overrunning,
    "ball-detent": detents.ball_detent,
    "ball-detent-design": detents.ball_detent_design,
    "torque-curve": tracks.torque_curve,
    "clutch-assembly": assemblies.clutch_assembly,
    "overrunning-assembly": assemblies.clutch_assembly,
    "jam-simulation": jams.jam_simulation,
    "machine-simulation": machines.machine_simulation,
    "machine-protection": machines.machine_protection,
    "protection-options": machines.protection_options,
    "ramp-key-flight": flights.ramp_key_flight,
    "spring-bolt": grooves.spring_bolt,
    "radial-detent": radial_detents.radial_detent,
    "radial-freewheel": freewheels.radial_freewheel,
    "axial-freewheel": freewheels.axial_freewheel,
    "roller-freewheel": freewheels.roller_freewheel,
    "drive-duty": elements.drive_duty,
    "drive-modes": elements.drive_modes,
    "helical-spring": springs.helical_spring,
    "disc-spring": springs.disc_spring,
    "hertz-contact": elements.hertz_contact,
    "bench-statistics": bench.bench_statistics,
    "trip-trace": traces.trip_trace,
    "clutch-setting": traces.clutch_setting,
    "brake-rig": bench.brake_rig,
    "response-surface": bench.response_surface,
    "sweep": sweeps.sweep,
    "tolerance": tolerances.tolerance,
    "design-search": designs.design_search,
    "calibration": calibrations.calibration,
}


def pictures_of(name: str, result: Result) -> list[Picture]:
    """The pictures of an operation's result, not yet drawn. Some operations have none."""
    return list(_PICTURES[name](result)) if name in _PICTURES else []
