"""Our own designs, each reduced to what a maker would publish, against the same clutch in full."""

import numpy as np
import pytest

from clutchcalc.studies.design_search.optimiser import ClutchBrief, smallest
from tests.machines import seeded
from tests.support import AT_LENGTH, run


def peaks(request):
    elements = run("machine-simulation", request).elements
    return np.array([(item.max_first_release_torque_nm, item.max_peak_torque_nm) for item in elements]).T


@pytest.mark.parametrize("seed", range(100, 120 if AT_LENGTH else 104))
def test_a_sheet_gives_the_true_peaks_or_a_little_more(seed):
    rng = np.random.default_rng(seed)
    machine, torque, _ = seeded.machine(rng)
    kind = ("every_seat", "one_position", "every_seat", "manual")[seed % 4]
    duty = {"min_trip_torque_nm": 1.6 * torque, "friction_min": 0.06, "friction_max": 0.14, "re_engagement": kind}
    (request,) = smallest(ClutchBrief(bore_diameter_mm=seeded.shaft_for(torque, 20), force_reserve=2, **duty), 1)
    built = run("clutch-assembly", request.model_dump(exclude_none=True))
    clutch = built.clutch.model_dump(exclude_none=True)
    rating = run("torque-curve", {"clutch": clutch})
    sheet = {
        "trip_torque_nm": rating.trip_torque_nm,
        "accuracy_percent": 100 * (rating.max_trip_torque_nm / rating.trip_torque_nm - 1),
        "stroke_mm": built.spring.seated_length_mm - built.spring.released_length_mm,
        "outer_diameter_mm": built.outer_diameter_mm,
        "mass_kg": built.mass_kg,
        "re_engagement": kind,
    }
    jam = {"machine": machine, "event": seeded.jam(rng, machine), "duration_s": 0.3, "samples": 10}
    to_release, whole = peaks(jam | {"limiter": {"data_sheet": sheet}}) / peaks(jam | {"clutch": clutch})
    assert 0.97 <= to_release.min() <= to_release.max() <= 1.4
    assert whole.min() >= 0.97
