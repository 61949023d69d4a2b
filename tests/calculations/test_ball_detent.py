import re
from math import radians, tan

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import calculate, check, refusal, run, warned

NAME = "ball-detent"
angles, frictions, forces, depths = st.floats(15, 60), st.floats(0, 0.15), st.floats(5, 2000), st.floats(0.5, 9)


@given(angles, frictions, forces, depths)
def test_trip_rises_with_force_and_friction_and_never_exceeds_the_peak(angle, friction, force, depth):
    def rate(force, friction):
        return calculate(NAME, flank_angle_deg=angle, friction=friction, spring_force_n=force, groove_depth_mm=depth)

    result = rate(force, friction)
    assert result.rated_torque_nm * (1 - 1e-12) <= result.trip_torque_nm <= result.peak_torque_nm * (1 + 1e-12)
    assert rate(force * 1.1, friction).trip_torque_nm > result.trip_torque_nm
    assert rate(force, friction + 0.01).trip_torque_nm > result.trip_torque_nm


@given(angles, forces)
def test_without_friction_it_is_a_plain_wedge(angle, force):
    result = calculate(NAME, flank_angle_deg=angle, friction=0, spring_force_n=force)
    assert result.trip_torque_nm == pytest.approx(0.045 * force * tan(radians(angle)), rel=1e-7)


@given(angles, frictions, st.floats(0, 300), depths)
def test_it_agrees_with_a_ball_traced_over_the_same_groove(angle, friction, rate, depth):
    result = calculate(NAME, flank_angle_deg=angle, friction=friction, spring_rate_n_per_mm=rate, groove_depth_mm=depth)
    clutch = {
        name: getattr(result.inputs, name) for name in ("ball_circle_diameter_mm", "ball_diameter_mm", "ball_count")
    }
    clutch |= {"friction": friction, "spring_force_n": 12.727, "spring_rate_n_per_mm": rate}
    curve = run(
        "torque-curve", {"clutch": clutch | {"track": {"v_groove": {"flank_angle_deg": angle, "depth_mm": depth}}}}
    )
    leaving = curve.stages[0]
    assert curve.trip_torque_nm == pytest.approx(result.trip_torque_nm, rel=1e-6)
    assert leaving.max_torque_nm == pytest.approx(result.peak_torque_nm, rel=1e-4)
    assert curve.max_lift_mm == pytest.approx(result.ball_lift_mm, rel=1e-6)


def test_a_stiff_spring_peaks_on_the_edge():
    result = calculate(NAME, spring_rate_n_per_mm=100)
    assert 0 < result.peak_contact_angle_deg < 45
    assert result.peak_torque_nm > 3 * result.trip_torque_nm


def test_the_guide_follows_the_friction_range_unless_it_is_given():
    assert calculate(NAME).max_trip_torque_nm == calculate(NAME, friction=0.12).trip_torque_nm
    assert calculate(NAME, guide_friction=0.08).max_trip_torque_nm < calculate(NAME).max_trip_torque_nm


def test_a_self_locking_detent_is_refused_with_an_angle_that_trips():
    refused = refusal(NAME, flank_angle_deg=82, ball_count=1, ball_circle_diameter_mm=200)
    assert (refused.code, refused.faults[0].pointer) == ("self_locking", "/flank_angle_deg")
    assert "below 80.9°" in refused.detail
    locked_when_dry = calculate(NAME, flank_angle_deg=80)
    assert "self_locking" in warned(locked_when_dry)
    assert locked_when_dry.max_trip_torque_nm is None


def test_a_sharp_edge_warns_and_a_radius_is_checked():
    sharp, broken = calculate(NAME, edge_radius_mm=None), calculate(NAME, edge_radius_mm=0.2)
    assert ("sharp_edge" in warned(sharp), "sharp_edge" in warned(broken)) == (True, False)
    assert broken.contact_pressure_mpa > calculate(NAME).contact_pressure_mpa > sharp.contact_pressure_mpa


def test_a_rounding_that_reaches_the_seated_ball_warns_of_the_torque_that_it_costs():
    assert "rounded_edge" not in warned(calculate(NAME, edge_radius_mm=3))
    shallow = calculate(NAME, edge_radius_mm=3, groove_depth_mm=4.95, friction=0, friction_min=0)
    (message,) = (warning.message for warning in shallow.warnings if warning.code == "rounded_edge")
    # The same groove with its rounding drawn: an arc of 3 mm about a centre below the face.
    turn = np.radians(np.linspace(45, 0, 200))
    x, y = 4.95 + 3 * tan(radians(22.5)) - 3 * np.sin(turn), 3 * np.cos(turn) - 3
    points = [*zip(-x[::-1], y[::-1], strict=True), (0, -4.95), *zip(x, y, strict=True)]
    track = {"polyline": {"points": [{"position_mm": a, "height_mm": b} for a, b in points]}}
    clutch = shallow.inputs.model_dump(
        include={"ball_circle_diameter_mm", "ball_diameter_mm", "ball_count", "friction"}
    )
    drawn = run(
        "torque-curve", {"clutch": clutch | {"spring_force_n": 12.727, "spring_rate_n_per_mm": 0, "track": track}}
    )
    said = int(re.search(r"(\d+)%", message)[1])
    assert said == pytest.approx(100 * (1 - drawn.trip_torque_nm / shallow.trip_torque_nm), abs=4)


def test_a_weak_design_is_a_result_with_a_failed_check():
    pressure = check(calculate(NAME, spring_force_n=5000), "contact_pressure_mpa")
    assert not pressure.passed
    assert pressure.utilization == pytest.approx(pressure.value / 4200)


@given(st.floats(0.02, 0.3), angles, frictions)
def test_the_designed_springs_trip_at_the_design_torque(power, angle, friction):
    design = calculate("ball-detent-design", edge_radius_mm=1, power_kw=power, flank_angle_deg=angle, friction=friction)
    springs = design.inputs.spring.model_dump() | {"free_length_mm": design.free_length_mm, "count": 3}
    spring = {"helical": springs, "preload_deflection_mm": design.preload_deflection_mm}
    rating = calculate(
        NAME, flank_angle_deg=angle, friction=friction, spring=spring, spring_force_n=None, spring_rate_n_per_mm=None
    )
    assert rating.trip_torque_nm == pytest.approx(design.design_torque_nm, rel=1e-7)
    assert rating.peak_torque_nm == pytest.approx(design.peak_torque_nm, rel=1e-7)
    assert check(rating, "spring_stress_mpa").value == pytest.approx(check(design, "spring_stress_mpa").value)
