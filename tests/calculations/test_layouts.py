"""The compact and the disengaging layout, and what it takes to mount a clutch."""

import math

import pytest

from clutchcalc.calculations.clutch_assembly import assemble
from clutchcalc.physics.assembly.shapes import Turned
from clutchcalc.physics.assembly.standards import key_for
from tests.cad.clutches import DESIGNED, SOME, built
from tests.support import calculate, check

NAME = "clutch-assembly"


def extent(part):
    """The least and the greatest radius, and the least and the greatest z, of a turned part in its place."""
    radii, places = zip(*part.body.outline, strict=True)
    places = [place.shift + (-z if place.flipped else z) for place in part.places for z in places]
    return min(radii), max(radii), min(places), max(places)


def test_a_request_with_no_layout_is_built_as_the_first_assemblies_were():
    result = calculate(NAME)
    assert (result.inputs.layout, result.inputs.spring_tolerance_percent) == ("classic", 0)
    assert result.length_mm > calculate(NAME, layout="compact").length_mm + 10
    assert "setting_ratio" not in {item.name for item in result.checks}


def test_the_springs_tolerance_widens_the_band_and_loads_the_parts():
    exact, loose = (calculate(NAME, spring_tolerance_percent=percent) for percent in (0, 10))
    assert loose.trip_torque_nm == exact.trip_torque_nm
    assert loose.min_trip_torque_nm == pytest.approx(0.9 * exact.min_trip_torque_nm)
    assert loose.setting.max_trip_torque_nm[3] == pytest.approx(1.1 * exact.setting.max_trip_torque_nm[3])
    assert loose.mounting.key_torque_nm == pytest.approx(1.1 * exact.max_peak_torque_nm)
    assert check(loose, "contact_pressure_mpa").value > check(exact, "contact_pressure_mpa").value


def test_a_narrow_setting_range_fails_unless_it_is_asked_for():
    setting = (narrow := calculate(NAME, layout="compact")).setting
    assert check(narrow, "setting_ratio").value == setting.max_safe_trip_torque_nm / setting.min_safe_trip_torque_nm
    assert not check(narrow, "setting_ratio").passed
    assert check(calculate(NAME, layout="compact", min_setting_ratio=1), "setting_ratio").passed


def test_a_sprockets_pull_is_found_and_must_not_tilt_the_flange():
    mounted = {"layout": "compact", "attachment": "sprocket", "pitch_diameter_mm": 200}
    result = calculate(NAME, **mounted)
    assert result.mounting.radial_load_n == pytest.approx(1.15 * result.max_peak_torque_nm / 0.1)
    assert check(result, "flange_tilting_moment_nm").passed
    assert not check(calculate(NAME, pull_offset_mm=60, **mounted), "flange_tilting_moment_nm").passed


def test_an_adaptor_turns_with_the_flange():
    bare, adapted = calculate(NAME), calculate(NAME, attachment="coupling")
    gain = adapted.clutch.driven_half_inertia_kg_m2 - bare.clutch.driven_half_inertia_kg_m2
    assert (adapted.parts[-1].name, gain) == ("Coupling adaptor", pytest.approx(adapted.parts[-1].inertia_kg_m2))


def test_a_clamp_takes_the_place_of_the_key():
    result = calculate(NAME, hub="clamping", hub_shock_torque_nm=400)
    assert result.mounting.key_count == 0 and "key_pressure_mpa" not in {item.name for item in result.checks}
    assert (check(result, "clamp_torque_nm").value, check(result, "clamp_torque_nm").passed) == (400, True)
    assert not check(calculate(NAME, hub="clamping", hub_shock_torque_nm=800), "clamp_torque_nm").passed


def test_the_shafts_end_and_speed_are_checked():
    result = calculate(NAME, shaft_end_length_mm=60, speed_rpm=3000)
    assert not check(result, "hub_length_mm").passed and not check(result, "speed_rpm").passed
    assert check(calculate(NAME, speed_rpm=3000, clutch__re_engagement="manual"), "speed_rpm").passed


def test_keyways_have_the_depth_tolerances_of_din_6885():
    tolerances = [key_for(bore / 1e3, "metric").depth_tolerance for bore in (12, 22, 23, 125)]
    assert tolerances == pytest.approx([1e-4, 1e-4, 2e-4, 2e-4])


def test_the_latch_holds_the_springs_and_leaves_the_balls_free():
    layout = assemble(calculate(NAME, clutch__re_engagement="manual").inputs).layout
    seated, out = ({part.name: part for part in layout.parts(lift)} for lift in (0, layout.brief.lift))
    guide, stroke = layout.side.guide_diameter / 2, layout.switch.stroke
    assert 0.7 * layout.brief.lift < stroke < layout.brief.lift - 1e-4
    assert extent(out["Latch plate"])[2] - extent(seated["Latch plate"])[2] == pytest.approx(stroke)
    bore, _, start, end = extent(out["Split ring"])
    wall, far = (z for radius, z in out["Hub"].body.outline if layout.brief.key.bore / 2 < radius < guide - 1e-9)
    assert extent(seated["Split ring"])[0] > guide > bore + 2e-4
    assert start == pytest.approx(wall) and end < far
    assert extent(out["Latch plate"])[2] == pytest.approx(end)
    # The thrust ring's cone has come just up to that of the closed ring, at the balls' full lift.
    (r0, z0), (r1, z1) = out["Split ring"].body.outline[1:3]
    (r2, z2), (r3, z3) = out["Thrust ring"].body.outline[3:]
    assert (z1 - z0) / (r1 - r0) == pytest.approx((z2 - z3) / (r2 - r3)) == pytest.approx(math.tan(math.radians(25)))
    assert z0 == pytest.approx(z3 + (r0 - r3) * (z2 - z3) / (r2 - r3), abs=1e-8)


@pytest.mark.parametrize("seed", SOME[DESIGNED.start :])
def test_the_parts_go_on_from_the_ends_of_the_hub_in_their_order(seed):
    assembly = assemble(built(seed).inputs)
    hub, *others = assembly.parts
    layout, outside = assembly.layout, hub.body.outline[1:-1]
    for part in (part for part in others if isinstance(part.body, Turned) and extent(part)[0] > 0):
        bore, _, start, end = extent(part)
        passed = [radius for radius, z in outside if (z < end - 1e-6 if end < 1e-3 else z > start + 1e-6)]
        assert bore >= max(passed) - 1e-9 or part.name == "Flange", part.name
    assert layout.flange.bore / 2 >= max(radius for radius, z in outside if z < layout.cage.start - 1e-6)
    assert layout.brief.ball_circle - layout.cage.hole_diameter > layout.side.guide_diameter
    assert layout.flange.spigot_diameter > layout.journal.nut_diameter, "A sprocket goes on over the nut."
    assert layout.cage.start < 0 and layout.brief.lift < layout.cage.end, "The ball's equator stays in its hole."
    named = " ".join(layout.steps())
    assert all(f"{{{part.name}}}" in named for part in others if part.making and part.name != "Coupling adaptor")
