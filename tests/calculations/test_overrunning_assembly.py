import math

import pytest

from clutchcalc.calculations.overrunning_assembly import CALCULATION
from clutchcalc.studies.design_search.optimiser import ClutchBrief, smallest_overrunning
from tests.support import calculate, check, example, refusal, run

NAME = "overrunning-assembly"


def rated(**changes):
    return run("safety-overrunning", example(NAME)["safety_overrunning"] | {"method": "equilibrium"} | changes)


def test_without_friction_it_trips_at_the_papers_rated_torque():
    smooth = {f"safety_overrunning__{name}": 0 for name in ("friction", "friction_min", "friction_max")}
    result = calculate(NAME, spring_tolerance_percent=0, **smooth)
    rating = rated(friction=0, friction_min=0, friction_max=0)
    assert result.trip_torque_nm == pytest.approx(rating.rated_torque_nm)
    assert result.max_peak_torque_nm == pytest.approx(rating.peak_torque_nm)


def test_the_trip_torque_balances_a_ball_whose_contacts_lean():
    """Each groove's normal force N has cos 45° of itself in the plane of the ball circle, and all of its friction."""
    result = calculate(NAME, safety_overrunning__speed_rpm=0)
    force, angle, friction = 8 * result.spring.seated_force_n, math.radians(30), 0.08
    normal = force / (2 * (math.sqrt(0.5) * math.sin(angle) - friction * math.cos(angle)))
    along = normal * (math.sqrt(0.5) * math.cos(angle) + friction * math.sin(angle)) + friction * force / 2
    assert result.trip_torque_nm == pytest.approx(0.031 * along)
    equivalent = rated(friction=result.equivalent_friction, friction_max=0.2, speed_rpm=0)
    assert equivalent.trip_torque_nm == pytest.approx(result.trip_torque_nm, rel=0.02)


def test_the_example_is_sound_and_its_chart_passes_through_its_setting():
    result = calculate(NAME)
    setting = result.setting
    assert result.verdict.status == "pass"
    assert setting.trip_torque_nm[setting.nut_turns.index(setting.set_turns)] == pytest.approx(result.trip_torque_nm)
    assert setting.min_safe_turns < setting.set_turns < setting.max_safe_turns
    assert not check(calculate(NAME, safety_overrunning__speed_rpm=3000), "speed_rpm").passed


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"groove_angle_deg": 8}, "groove_angle_deg"),
        ({"ball_diameter_mm": 3}, "ball_diameter_mm"),
        ({"groove_radius_mm": 7}, "groove_radius_mm"),
        ({"spring": None, "spring_force_n": 500, "spring_rate_n_per_mm": 9}, "spring"),
        ({"spring__helical__count": 30}, "spring/helical/outer_diameter_mm"),
    ],
)
def test_a_clutch_that_cannot_be_built_is_refused(changes, field):
    refused = refusal(NAME, **{f"safety_overrunning__{name}": value for name, value in changes.items()})
    assert refused.faults[0].pointer == f"/safety_overrunning/{field}"


def test_the_optimiser_designs_one_for_a_window():
    duty = {"min_trip_torque_nm": 40, "max_trip_torque_nm": 60, "friction_min": 0.06, "friction_max": 0.1}
    brief = ClutchBrief(bore_diameter_mm=22, speed_rpm=300, max_peak_to_trip_ratio=1.6, **duty)
    result = CALCULATION.run(smallest_overrunning(brief))
    assert result.verdict.status == "pass"
    assert 40 <= result.min_trip_torque_nm < result.max_trip_torque_nm <= 60
    assert result.max_peak_torque_nm <= 1.6 * result.max_trip_torque_nm
