"""The optimiser's smallest clutch against a bought limiter, and against a long random search over the same checks.

`python benchmarks/optimiser.py [SECONDS]` gives the random search that much CPU time for each duty.
"""

import sys
import time
from statistics import median

import numpy as np

from clutchcalc.calculations.clutch_assembly import assemble
from clutchcalc.calculations.core.units import MM
from clutchcalc.studies.design_search._candidates import DIMENSIONS, Candidates
from clutchcalc.studies.design_search.optimiser import ClutchBrief, smallest

FRICTION = {"friction_min": 0.06, "friction_max": 0.14}
NAMED = {
    "auger": ClutchBrief(
        bore_diameter_mm=40, min_trip_torque_nm=490, hub_shock_torque_nm=1300, force_reserve=2, **FRICTION
    ),
    "servo": ClutchBrief(
        bore_diameter_mm=19, min_trip_torque_nm=20, re_engagement="one_position", force_reserve=2, **FRICTION
    ),
}


def seeded(count):
    """Nominal trip torques from 10 to 5000 N·m, on shafts that they stress to 25 to 45 MPa."""
    random = np.random.default_rng(0)
    for torque in np.geomspace(10, 5000, count):
        bore = round((16e3 * torque / (np.pi * random.uniform(25, 45))) ** (1 / 3))
        reserve = random.uniform(1, 3)
        yield (
            f"{torque:.0f} N·m",
            ClutchBrief(bore_diameter_mm=bore, min_trip_torque_nm=torque / 1.19, force_reserve=reserve, **FRICTION),
        )


def bought(torque):
    """D²·L in mm³, by a fit to the catalogues of KTR's SYNTEX and Tsubaki's TGB."""
    return (27.5 * torque**0.283) ** 2 * 21.7 * torque**0.203


def at_random(brief, seconds):
    """The least D²·L among evenly drawn candidates."""
    random, best, end = np.random.default_rng(1), np.inf, time.process_time() + seconds
    while time.process_time() < end:
        found = Candidates(brief, "disc", random.random((5000, DIMENSIONS)))
        # Its balls and its springs alone may show that a candidate is larger.
        least = np.maximum(found.spring_diameter, found.circle + found.ball) ** 2 * (
            found.spring_length + found.ball + 20
        )
        for index in np.flatnonzero(found.sound):
            if least[index] < best and (laid_out := found.laid_out(index)) and laid_out[1] <= 1:
                best = min(best, laid_out[0].outer_diameter ** 2 * laid_out[0].length / MM**3)
    return best


def main(seconds):
    smallest(NAMED["auger"], 1)
    ratios = {}
    print(f"{'duty':10} {'diameter':>8} {'length':>7} {'mass':>6} {'of bought':>10} {'random/ours':>12} {'seconds':>8}")
    for name, brief in [*NAMED.items(), *seeded(9)]:
        start = time.process_time()
        (request,) = smallest(brief, 1)
        spent, clutch = time.process_time() - start, assemble(request)
        size = clutch.outer_diameter_mm**2 * clutch.length_mm
        ratios[name] = size / bought(clutch.model.trip_torque)
        sizes = f"{clutch.outer_diameter_mm:8.0f} {clutch.length_mm:7.1f} {clutch.mass_kg:6.2f}"
        print(f"{name:10} {sizes} {ratios[name]:10.2f} {at_random(brief, seconds) / size:12.3f} {spent:8.2f}")
    print(f"Median of the seeded duties: {median(ratio for name, ratio in ratios.items() if name not in NAMED):.2f}")


if __name__ == "__main__":
    main(float(sys.argv[1]) if len(sys.argv) > 1 else 30.0)
