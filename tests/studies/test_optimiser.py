"""The optimiser of whole clutches, and the design search that uses it."""

from dataclasses import replace
from statistics import median

import numpy as np
import pytest

from clutchcalc.calculations.clutch_assembly import CALCULATION, assemble
from clutchcalc.operations import find
from clutchcalc.studies.design_search.optimiser import ClutchBrief, most_hub_torque_nm, smallest
from tests.support import calculate, check, refusal

FRICTION = {"friction_min": 0.06, "friction_max": 0.14}
AUGER = ClutchBrief(bore_diameter_mm=40, min_trip_torque_nm=490, hub_shock_torque_nm=1300, force_reserve=2, **FRICTION)
SERVO = ClutchBrief(
    bore_diameter_mm=19, min_trip_torque_nm=20, re_engagement="one_position", speed_rpm=1500, **FRICTION
)


def size_ratio(result):
    """Over that of a bought limiter, by a fit to the catalogues of KTR's SYNTEX and Tsubaki's TGB."""
    torque = result.trip_torque_nm
    return result.outer_diameter_mm**2 * result.length_mm / ((27.5 * torque**0.283) ** 2 * 21.7 * torque**0.203)


def built(brief, count=1):
    results = [CALCULATION.run(request) for request in smallest(brief, count)]
    for result in results:
        assert result.verdict.status == "pass"
        assert brief.min_trip_torque_nm <= result.min_trip_torque_nm < 1.02 * brief.min_trip_torque_nm
        assert check(result, "setting_ratio").value >= 2
        assert result.setting.max_safe_trip_torque_nm > 1.09 * result.trip_torque_nm
    return results


def test_an_augers_clutch_is_smaller_than_a_bought_one_and_the_others_differ_usefully():
    first, *others = built(AUGER, 4)
    assert size_ratio(first) < 0.7
    assert first.mounting.key_torque_nm == 1300
    assert all(size_ratio(other) >= size_ratio(first) for other in others)
    assert min(other.clutch.moving_mass_kg for other in others) < first.clutch.moving_mass_kg
    assert 2 ** (1 / 3) * assemble(first.inputs).strongest.greatest_pressure < 4200e6


def test_a_servos_clutch_re_engages_in_one_position_and_is_the_same_for_the_same_seed():
    assert size_ratio(*built(SERVO)) < 1.25
    assert smallest(SERVO, 1) == smallest(replace(SERVO), 1)


@pytest.mark.slow
def test_seeded_duties_are_as_small_as_bought_limiters():
    torques = np.geomspace(10, 5000, 11) / 1.2
    briefs = (
        ClutchBrief(bore_diameter_mm=round(5.5 * t ** (1 / 3)), min_trip_torque_nm=t, **FRICTION) for t in torques
    )
    assert median(size_ratio(*built(brief)) for brief in briefs) < 0.7


def test_any_re_engagement_gives_a_fast_shaft_a_disengaging_clutch():
    slow, fast = (smallest(replace(AUGER, re_engagement="any", speed_rpm=speed), 2) for speed in (90, 3000))
    assert [request.layout for request in slow] == ["compact", "disengaging"]
    assert {request.layout for request in fast} == {"disengaging"}


def test_limits_are_kept_or_nothing_is_returned():
    (free,) = built(AUGER)
    (short,) = built(replace(AUGER, max_length_mm=free.length_mm - 3))
    assert short.length_mm <= free.length_mm - 3
    assert smallest(replace(AUGER, max_outer_diameter_mm=80)) == []
    assert smallest(replace(AUGER, max_trip_torque_nm=550)) == []
    assert most_hub_torque_nm(40) == pytest.approx(306 * 3 * 52 * 1.5 * 0.02)
    assert smallest(replace(AUGER, hub_shock_torque_nm=1440)) == []


def test_a_torque_too_small_for_any_disc_gets_helical_springs():
    (result,) = built(ClutchBrief(bore_diameter_mm=60, min_trip_torque_nm=3, **FRICTION))
    assert result.spring.kind == "helical"


@pytest.mark.parametrize("changes", [{}, {"bore_diameter_mm": 22, "re_engagement": "any", "max_designs": 2}])
def test_each_searched_design_leads_to_an_assembly_that_holds_the_window(changes):
    result = calculate("design-search", **changes)
    steps = find("design-search").next_steps(result)
    assert result.designs
    for index, design in enumerate(result.designs):
        whole = CALCULATION.run(design.assembly)
        assert all(item.passed for item in whole.checks)
        assert 40 <= whole.min_trip_torque_nm < whole.max_trip_torque_nm <= 60
        if changes:
            assert (design.outer_diameter_mm, design.min_trip_torque_nm) == (
                whole.outer_diameter_mm,
                whole.min_trip_torque_nm,
            )
        assert any(step.operation == "clutch-assembly" and step.design == index for step in steps)


@pytest.mark.parametrize("limit", [{"max_outer_diameter_mm": 50}, {"bore_diameter_mm": 8}])
def test_with_no_whole_clutch_the_search_names_changes_that_work(limit):
    request = {"bore_diameter_mm": 22, "max_designs": 1} | limit
    changes = {item.field: item.needed for item in calculate("design-search", **request).binding_constraints}
    assert set(changes) == set(limit)
    assert calculate("design-search", **request | changes).designs


def test_fields_that_the_optimiser_would_ignore_are_refused():
    assert refusal("design-search", bore_diameter_mm=22, spring_types=["helical"]).faults[0].pointer == "/spring_types"
    assert refusal("design-search", re_engagement="any").faults[0].pointer == "/re_engagement"
