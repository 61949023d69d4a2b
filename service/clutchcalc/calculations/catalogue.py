"""Every calculation, by name, in the order in which they are listed to users."""

from typing import Any

from clutchcalc.calculations import (
    axial_freewheel,
    ball_detent,
    ball_detent_design,
    bench_statistics,
    brake_rig,
    clutch_assembly,
    clutch_setting,
    disc_spring,
    drive_duty,
    drive_modes,
    helical_spring,
    hertz_contact,
    jam_simulation,
    machine_simulation,
    published_regression,
    radial_detent,
    radial_freewheel,
    ramp_key_flight,
    response_surface,
    roller_freewheel,
    safety_overrunning,
    spring_bolt,
    torque_curve,
    trip_trace,
)
from clutchcalc.calculations.core.operation import Operation

_ALL: list[Operation[Any, Any]] = [
    safety_overrunning.CALCULATION,
    ball_detent.CALCULATION,
    ball_detent_design.CALCULATION,
    torque_curve.CALCULATION,
    clutch_assembly.CALCULATION,
    machine_simulation.CALCULATION,
    jam_simulation.CALCULATION,
    ramp_key_flight.CALCULATION,
    spring_bolt.CALCULATION,
    radial_detent.CALCULATION,
    radial_freewheel.CALCULATION,
    axial_freewheel.CALCULATION,
    roller_freewheel.CALCULATION,
    drive_duty.CALCULATION,
    drive_modes.CALCULATION,
    helical_spring.CALCULATION,
    disc_spring.CALCULATION,
    hertz_contact.CALCULATION,
    bench_statistics.CALCULATION,
    trip_trace.CALCULATION,
    clutch_setting.CALCULATION,
    brake_rig.CALCULATION,
    response_surface.CALCULATION,
    published_regression.CALCULATION,
]
CALCULATIONS = {calculation.name: calculation for calculation in _ALL}
