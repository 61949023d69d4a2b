"""What `machine-protection` promises, on seeded machines: its designs hold in runs that it never made."""

import numpy as np
import pytest

from clutchcalc.studies.machine_protection._duty import nearest_jam_mm
from clutchcalc.studies.machine_protection.study import STUDY
from tests.machines import seeded
from tests.support import AT_LENGTH, run

FRESH_RUNS = 8


def fresh_run(rng, request, clutch):
    """A jam at a place, a friction and a moving mass of its own."""
    element = request.machine.driven[rng.integers(len(request.machine.driven))]
    jam = {"element": element.name}
    if element.shaft is not None:
        nearest = nearest_jam_mm(element.shaft)
        jam["position_mm"] = nearest + (element.shaft.length_mm - nearest) * rng.random() ** 2
    changes = {
        "friction": request.friction_max - (request.friction_max - request.friction_min) * rng.random() ** 2,
        "moving_mass_kg": clutch.moving_mass_kg * rng.uniform(0.995, 1.005),
    }
    return request.model_dump(include={"machine", "switch_off"}, exclude_none=True) | {
        "clutch": clutch.model_dump(exclude={"friction_min", "friction_max"}, exclude_none=True) | changes,
        "event": {"jam": jam},
        "samples": 10,
    }


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20) if AT_LENGTH else (3, 4, 6))
def test_each_design_holds_afresh_and_each_suggested_change_gives_one(seed):
    results = [STUDY.run(STUDY.parse(seeded.protection(seed)), direct=False)]
    if not results[0].designs:
        changed = {item.request.model_dump_json(): item.request for item in results[0].binding_constraints}
        results = [STUDY.run(request, direct=False) for request in changed.values()]
    assert results
    rng = np.random.default_rng(seed)
    for result in results:
        assert result.designs
        for design in result.designs:
            for _ in range(FRESH_RUNS):
                fresh = run("machine-simulation", fresh_run(rng, result.inputs, design.clutch))
                assert [check.name for check in fresh.checks if not check.passed] == []
