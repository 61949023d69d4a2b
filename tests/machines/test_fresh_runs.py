"""What the protection studies promise, on seeded machines: it holds in runs that they never made."""

import numpy as np
import pytest

from clutchcalc.operations import find
from clutchcalc.studies.machine_protection._duty import nearest_jam_mm
from tests.machines import seeded
from tests.support import AT_LENGTH

FRESH_RUNS = 12


def run(name, request):
    operation = find(name)
    return operation.run(operation.parse(request), direct=False)


def as_json(model, *names):
    return model.model_dump(include=set(names) or None, exclude_none=True)


def assert_holds_afresh(rng, request, limiter, fastest):
    """At places, stops, spring forces and seeds of its own. Half of the stops are the fastest."""
    machine = request.machine
    places = [item for at, item in enumerate(machine.elements) if machine.behind_limiter(at) and not item.branch]
    for count in range(FRESH_RUNS):
        element = places[rng.integers(len(places))]
        stop = fastest * (3 / fastest) ** (rng.random() * (count % 2))
        jam = {"element": element.name, "stop_time_s": stop, "grips": bool(rng.integers(2))}
        if element.shaft is not None:
            nearest = nearest_jam_mm(element.shaft)
            jam["position_mm"] = nearest + (element.shaft.length_mm - nearest) * rng.random() ** 2
        springs = {"spring_force_factor": 1.05 - 0.1 * rng.random() ** 2} if "clutch" in limiter else {}
        fresh = {"event": {"jam": jam}, "seed": int(rng.integers(2**31)), "samples": 10, **limiter, **springs}
        result = run("machine-simulation", as_json(request, "machine", "switch_off") | fresh)
        assert [(item.name, item.utilization) for item in result.elements if (item.utilization or 0) > 1] == [], jam


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20) if AT_LENGTH else (3,))
def test_each_safe_stop_holds_afresh_and_the_first_remedy_gives_a_design(seed):
    result, rng = run("machine-protection", seeded.any_protection(seed)), np.random.default_rng(seed)
    for design in result.designs or [result.nearest]:
        assert not design.passed or design.fastest_safe_stop_s <= 0.005
        if design.fastest_safe_stop_s is not None:
            assert_holds_afresh(rng, result.inputs, as_json(design, "clutch"), design.fastest_safe_stop_s)
    for first in result.binding_constraints[:1]:
        assert run("machine-protection", as_json(first.request)).designs


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20) if AT_LENGTH else (6,))
def test_each_options_safe_stop_holds_afresh(seed):
    result, rng = run("protection-options", seeded.any_protection(seed)), np.random.default_rng(seed)
    safe = [option for option in result.options if option.fastest_safe_stop_s is not None]
    assert safe
    for option in safe:
        limiter = as_json(option.request, "clutch", "limiter", "safety_overrunning")
        assert_holds_afresh(rng, option.request, limiter, option.fastest_safe_stop_s)


@pytest.mark.slow
def test_a_safe_stop_holds_where_a_short_stub_of_shaft_must_stop_a_drum():
    result = run("machine-protection", seeded.any_protection(10) | {"max_designs": 1})
    [design] = result.designs
    for place in (1945, 2020, 2060, 2075):
        jam = {"element": "line shaft", "position_mm": place, "stop_time_s": design.fastest_safe_stop_s}
        fresh = as_json(result.inputs, "machine") | as_json(design, "clutch") | {"event": {"jam": jam}}
        assert max(item.utilization or 0 for item in run("machine-simulation", fresh).elements) <= 1, place
