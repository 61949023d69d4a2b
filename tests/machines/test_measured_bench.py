"""A drive line against a measurement: Aalto University's thruster bench, under a slow pulse of load.

Manngård et al. (2022), Mechanical Systems and Signal Processing 172, 108969, with the logs that are published at
github.com/urho-h/cvx_torque. The model is condensed from theirs. Its clutch never trips.
"""

import numpy as np
import pytest

from tests.machines.test_any_drive import coupling, inertia, stage
from tests.support import run

RIPPLE_NM = 0.79
"""The root mean square of the bench's own ripple in steady running, which the model does not have."""
MEASURED = {(0.0175, 0.0675): 2.02, (0.0675, 0.1175): 6.89, (0.1175, 0.1675): 8.28, (0.1675, 0.2175): 3.45}
"""The propeller shaft's mean torque above its running one, N·m, in four stretches of the pulse."""
PULSE = [(0.019, 6), (0.1225, 15.57), (0.2245, 6)]
BENCH = {
    "machine": {
        "motor": {"speed_controlled": {"speed_rpm": 2000, "max_torque_nm": 8, "inertia_kg_m2": 8e-4}},
        "drive": [
            *(coupling("first coupling", 44.7), inertia("flywheel", 7.81e-3), coupling("second coupling", 30.4)),
            *(inertia("sensor hub", 1.2e-4), coupling("upper sensor", 950)),
        ],
        "driven": [
            *(stage("upper gear", 3), coupling("gear shaft", 43_300), inertia("gear hub", 1.3e-4)),
            *(coupling("middle shaft", 1062), inertia("middle hub", 1.36e-4), coupling("third coupling", 12_200)),
            *(inertia("pinion", 2.69e-4), stage("lower gear", 4), coupling("wheel shaft", 44_300)),
            *(inertia("wheel hub", 2e-4), coupling("propeller shaft", 15_500), inertia("shaft hub", 2e-4)),
            *(coupling("propeller coupling", 12_200), inertia("propeller", 0.0495)),
        ],
        "load": {"torque_nm": 6},
    },
    "limiter": {
        "rigid": {},
        "drive_half_inertia_kg_m2": 1.25e-4,
        "driven_half_inertia_kg_m2": 2e-4,
        "stiffness_nm_per_rad": 1e6,
    },
    "event": {"overload": {"table": {"points": [{"time_s": time, "torque_nm": torque} for time, torque in PULSE]}}},
    "duration_s": 0.25,
}


def test_the_propeller_shafts_torque_is_within_the_benchs_own_ripple():
    series = run("machine-simulation", BENCH).series
    (shaft,) = (element.torque_nm for element in series.elements if element.name == "propeller shaft")
    found = [np.interp(np.linspace(*stretch, 200), series.time_s, shaft).mean() - 6 for stretch in MEASURED]
    assert found == pytest.approx(list(MEASURED.values()), abs=RIPPLE_NM)
