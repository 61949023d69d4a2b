import json
import math
import re
import subprocess
import sys

import pytest

from clutchcalc.calculations.clutch_assembly import CALCULATION, assemble, fit
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.operations import find
from clutchcalc.physics.assembly import strength
from clutchcalc.physics.assembly.standards import BOLTS, SLEEVES, key_for, usual_key_standard
from tests.cad.clutches import COUNT, built, request_of, torque_of
from tests.support import calculate, check, example, refusal, run, warned

NAME = "clutch-assembly"
COILS = {"wire_diameter_mm": 2, "outer_diameter_mm": 12, "active_coils": 6, "free_length_mm": 30, "count": 12}


def with_coils(**changes):
    return {"clutch__spring": {"helical": COILS | changes, "preload_deflection_mm": 5}}


def number_after(words, message):
    return float(re.search(rf"{words} ([\d.]+)", message)[1])


def part(result, name):
    return next(item for item in result.parts if item.name == name)


def test_the_example_is_sound_and_made_of_standard_parts():
    result = calculate(NAME)
    assert result.verdict.status == "pass"
    assert part(result, "Key").specification.startswith("DIN 6885-1 form B, 8 × 7 × ")
    assert part(result, "Adjusting nut").specification == "KM 9, DIN 981, M45×1.5"
    assert part(result, "Needle thrust bearing").specification.startswith("AXK 4565")
    assert part(result, "Disc spring").specification.startswith("EN 16983 C 90")
    assert part(result, "Ball").mass_kg == pytest.approx(7850 * math.pi / 6 * 0.016**3)
    assert result.mass_kg == pytest.approx(sum(item.count * item.mass_kg for item in result.parts))


def test_the_clutch_comes_back_with_its_masses_and_rates_the_same():
    result = calculate(NAME)
    clutch = result.clutch
    lifted = {"Thrust ring": 1, "Ball": 1, "Disc spring": 1 / 3}
    moving = sum(share * part(result, name).count * part(result, name).mass_kg for name, share in lifted.items())
    assert clutch.moving_mass_kg == pytest.approx(moving)
    whole = sum(item.count * item.inertia_kg_m2 for item in result.parts)
    assert clutch.drive_half_inertia_kg_m2 + clutch.driven_half_inertia_kg_m2 == pytest.approx(whole)
    assert calculate(NAME, driven_by="flange").clutch.drive_half_inertia_kg_m2 == clutch.driven_half_inertia_kg_m2
    rating = run("torque-curve", {"clutch": clutch.model_dump(exclude_none=True)})
    assert rating.trip_torque_nm == pytest.approx(result.trip_torque_nm)


def test_a_machine_takes_the_clutch_as_it_is():
    clutch = json.loads(calculate(NAME).to_json())["clutch"]
    machine = find("machine-simulation").parse(example("machine-simulation", clutch=clutch))
    assert machine.clutch.model_dump(exclude_none=True) == clutch
    assert None not in (machine.clutch.moving_mass_kg, machine.clutch.drive_half_inertia_kg_m2)


def test_the_parts_are_checked_at_the_peak_torque_of_the_highest_friction():
    result = calculate(NAME)
    worst = run("torque-curve", {"clutch": example(NAME)["clutch"] | {"friction": 0.14}})
    assert result.max_peak_torque_nm == pytest.approx(worst.peak_torque_nm)
    bearing_area = (7 - 4) * result.mounting.key_length_mm
    force = worst.peak_torque_nm / 0.015
    assert check(result, "key_pressure_mpa").value == pytest.approx(force / bearing_area)
    assert check(result, "thrust_bearing_load_n").value == pytest.approx(result.spring.released_force_n)


def test_shocks_size_and_check_the_key_and_the_bolts():
    slow, shocked = calculate(NAME), calculate(NAME, hub_shock_torque_nm=700, flange_shock_torque_nm=3000)
    assert {"hub_shock_torque_nm", "flange_shock_torque_nm"} <= {item.field for item in slow.assumptions}
    assert (shocked.mounting.key_count, shocked.mounting.key_torque_nm) == (2, 700)
    assert shocked.mounting.bolt_grip_torque_nm >= 3000 > slow.mounting.bolt_grip_torque_nm
    assert check(shocked, "flange_bolt_torque_nm").value == 3000
    assert check(shocked, "hub_stress_mpa").value > 2 * check(slow, "hub_stress_mpa").value
    assert not check(calculate(NAME, hub_shock_torque_nm=1000), "key_pressure_mpa").passed
    assert calculate(NAME, hub_shock_torque_nm=1).mounting == slow.mounting


def test_a_weak_shaft_gets_two_keys_and_then_fails():
    assert calculate(NAME).mounting.key_count == 1
    two = calculate(NAME, shaft_yield_mpa=130)
    assert (two.mounting.key_count, check(two, "key_pressure_mpa").passed) == (2, True)
    thin = calculate(NAME, bore_diameter_mm=14)
    assert not check(thin, "key_pressure_mpa").passed
    assert thin.verdict.status == "fail"


@pytest.mark.parametrize(
    ("bore", "standard", "sizes"),
    [(30, "metric", (8, 7, 18.3)), (30.1, "metric", (10, 8, 18.35)), (34.925, "inch", (7.9375, 7.9375, 21.10))],
)
def test_keys_are_those_of_the_standards(bore, standard, sizes):
    """ANSI B17.1 gives 1.518 in from the bore's far side to the keyway's floor, for a shaft of 1-3/8 in."""
    assert usual_key_standard(bore / 1e3) == standard
    key = key_for(bore / 1e3, standard)
    assert (1e3 * key.width, 1e3 * key.height, 1e3 * key.keyway_floor) == pytest.approx(sizes, abs=0.01)


def test_bolts_have_the_stress_areas_of_iso_898():
    areas = {bolt.thread: bolt.proof_load / 830 for bolt in BOLTS}
    assert [areas[size] for size in ("M12", "M16", "M20")] == pytest.approx([84.3, 156.7, 244.8], rel=1e-3)


def test_a_ring_twists_as_a_beam_does_when_it_is_narrow():
    """Half of the ring bears the moment F·e/(2π) about a diameter, on a section b·t²/6."""
    narrow = strength.Annulus(0.998, 1.002, lever=0.001)
    assert narrow.stress(1e4, 0.005) == pytest.approx(1e4 * 0.001 / (2 * math.pi) / (0.002 * 0.005**2 / 6), rel=0.005)


def test_the_setting_chart_is_what_the_rating_gives_at_each_turn():
    result = calculate(NAME)
    setting = result.setting
    assert setting.set_turns * setting.thread_pitch_mm == pytest.approx(2.4)
    for index in (1, 7, -1):
        preload = setting.nut_turns[index] * setting.thread_pitch_mm
        for friction, curve in ((0.06, setting.min_trip_torque_nm), (0.14, setting.max_trip_torque_nm)):
            clutch = example(NAME, clutch__spring__preload_deflection_mm=preload, clutch__friction=friction)["clutch"]
            assert curve[index] == pytest.approx(run("torque-curve", {"clutch": clutch}).trip_torque_nm)
    assert setting.min_safe_turns * setting.thread_pitch_mm == pytest.approx(0.15 * 4 * 3.2)
    assert setting.min_safe_turns < setting.set_turns < setting.max_safe_turns


def test_the_safe_range_ends_where_a_check_begins_to_fail():
    limit = {"clutch__contact_pressure_limit_mpa": 1.01 * check(calculate(NAME), "contact_pressure_mpa").value}
    setting = calculate(NAME, **limit).setting
    assert setting.limited_by == "contact_pressure_mpa"
    for factor, passed in ((1, True), (1.01, False)):
        preload = factor * setting.max_safe_turns * setting.thread_pitch_mm
        result = calculate(NAME, clutch__spring__preload_deflection_mm=preload, **limit)
        assert check(result, "contact_pressure_mpa").passed == passed
    assert calculate(NAME, clutch__contact_pressure_limit_mpa=100).setting.max_safe_turns is None


def test_the_safe_range_starts_where_uneven_load_allows():
    changes = with_coils(free_length_mm=26) | {"clutch__pitch_error_mm": 0.02}
    changes["clutch__contact_pressure_limit_mpa"] = (
        1.001 * check(calculate(NAME, **changes), "contact_pressure_mpa").value
    )
    setting = calculate(NAME, **changes).setting
    assert setting.min_safe_turns * setting.thread_pitch_mm > 1.1, "A tenth of the springs' travel is 1 mm."
    for turns in (setting.min_safe_turns, setting.max_safe_turns):
        preload = {"clutch__spring__preload_deflection_mm": turns * setting.thread_pitch_mm}
        assert check(calculate(NAME, **changes, **preload), "contact_pressure_mpa").passed


def test_too_little_or_too_much_preload_is_told():
    assert not check(calculate(NAME, clutch__spring__preload_deflection_mm=1), "disc_preload_mm").passed
    assert calculate(NAME, clutch__spring__preload_deflection_mm=7.5).verdict.status != "pass"


def test_without_friction_the_heat_is_the_work_of_lifting_the_balls():
    smooth = {"clutch__friction": 0, "clutch__friction_min": None, "clutch__friction_max": None}
    result = calculate(NAME, slip_turns=5, **with_coils(), **smooth)
    spring = result.spring
    lifting = (
        12
        * (spring.seated_force_n + spring.released_force_n)
        / 2
        * (spring.seated_length_mm - spring.released_length_mm)
    )
    assert result.wear.heat_j == pytest.approx(5 * 16 * lifting / 1000, rel=1e-3)
    assert result.wear.sliding_work_j == pytest.approx(0, abs=1e-3 * result.wear.heat_j)
    assert "overheating" in warned(calculate(NAME, slip_turns=500))


def test_the_wear_allowance_costs_the_stated_share_of_the_trip_torque():
    result = calculate(NAME, trip_torque_loss_percent=5)
    worn = calculate(NAME, clutch__spring__preload_deflection_mm=2.4 - result.wear.allowed_sink_mm)
    assert worn.trip_torque_nm == pytest.approx(0.95 * result.trip_torque_nm, rel=1e-3)
    assert result.wear.overloads_to_wear_limit is None
    lives = [
        calculate(NAME, wear_coefficient=k, slip_turns=n).wear.overloads_to_wear_limit
        for k, n in ((1e-5, 1), (2e-5, 3))
    ]
    assert lives[0] == pytest.approx(6 * lives[1])


def test_a_belts_pull_is_checked_and_its_drag_is_told():
    result = calculate(NAME, radial_load_n=8000)
    assert check(result, "bush_pressure_mpa").value > check(calculate(NAME), "bush_pressure_mpa").value
    assert result.drag_torque_nm > 0.1 * 8000 * 0.045 / 2
    assert "bearing_drag" in warned(result)


def test_a_bore_that_leaves_no_hub_is_refused_with_fixes_that_work():
    refused = refusal(NAME, bore_diameter_mm=62, **with_coils())
    assert (refused.code, refused.faults[0].pointer) == ("bore_too_large", "/bore_diameter_mm")
    bore, circle = number_after("bore of at most", refused.detail), number_after("at least", refused.detail)
    calculate(NAME, bore_diameter_mm=bore, **with_coils())
    calculate(NAME, bore_diameter_mm=62, clutch__ball_circle_diameter_mm=circle, **with_coils())
    assert refusal(NAME, bore_diameter_mm=bore + 1, **with_coils()).code == "bore_too_large"


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"bore_diameter_mm": 38}, "disc.inner_diameter_mm", "inner diameter of at least"),
        ({"clutch__spring__disc__inner_diameter_mm": 85}, "disc.inner_diameter_mm", "inner diameter of at most"),
        (with_coils(count=1), "helical.outer_diameter_mm", "outer diameter of at least"),
        (with_coils(outer_diameter_mm=36), "helical.outer_diameter_mm", "outer diameter of at most"),
    ],
)
def test_springs_that_do_not_fit_are_refused_with_a_fix_that_works(changes, field, words):
    refused = refusal(NAME, **changes)
    assert (refused.code, refused.faults[0].pointer) == (
        "spring_does_not_fit",
        f"/clutch/spring/{field.replace('.', '/')}",
    )
    calculate(NAME, **changes | {f"clutch__spring__{field.replace('.', '__')}": number_after(words, refused.detail)})


@pytest.mark.parametrize(
    ("changes", "pointer"),
    [
        ({"clutch__construction": None}, "/clutch/construction"),
        ({"clutch__re_engagement": "manual", "layout": "classic"}, "/layout"),
        ({"clutch__groove_radius_mm": 8.5, "layout": "classic"}, "/layout"),
        ({"clutch__groove_radius_mm": 8.5, "clutch__edge_radius_mm": None}, "/clutch/edge_radius_mm"),
        ({"attachment": "sprocket"}, "/pitch_diameter_mm"),
        ({"pitch_diameter_mm": 200}, "/pitch_diameter_mm"),
        ({"clutch__spring": None, "clutch__spring_force_n": 400, "clutch__spring_rate_n_per_mm": 9}, "/clutch/spring"),
        ({"clutch__ball_count": 2}, "/clutch/ball_count"),
        ({"clutch__track__seat_count": 17}, "/clutch/track/seat_count"),
        ({"clutch__friction_max": 0.6}, "/clutch/friction_max"),
        ({"clutch__track__cone__depth_mm": 12, "clutch__ball_count": 6}, "/clutch/track"),
    ],
)
def test_a_clutch_that_cannot_be_built_this_way_is_refused(changes, pointer):
    assert refusal(NAME, **changes).faults[0].pointer == pointer


@pytest.mark.parametrize("bore", [6, 9.525, 19, 34.925, 40, 75, 114.3, 125])
def test_the_rules_for_a_design_search_are_those_of_the_refusals(bore):
    ball = 16
    circle = fit.least_ball_circle_mm(bore, ball)
    outer = min(fit.most_coil_diameter_mm(bore, circle, 3), 14)
    changes = {
        "bore_diameter_mm": bore,
        "clutch__ball_count": 3,
        "clutch__edge_radius_mm": 1,
        **with_coils(count=3, outer_diameter_mm=outer),
    }
    result = calculate(NAME, clutch__ball_circle_diameter_mm=circle, **changes)
    assert assemble(result.inputs).layout.side.spring_circle == pytest.approx(circle / 1e3)
    with pytest.raises(Refusal, match="leaves no hub"):
        calculate(NAME, clutch__ball_circle_diameter_mm=circle - 0.01, **changes)


@pytest.mark.parametrize("seed", range(COUNT))
def test_seeded_clutches_can_be_assembled_and_set(seed):
    layout = assemble(CALCULATION.parse(request_of(seed))).layout
    brief, hub, side, cage = layout.brief, layout.hub, layout.side, layout.cage
    nut_face = {
        preload: layout.plate_start(preload) + side.plate.thickness + side.thread.washer_thickness
        for preload in (0, brief.preload, brief.most_preload)
    }
    assert nut_face[0] + 2 * side.thread.pitch < hub.end, "The nut starts on its thread before the springs push."
    assert nut_face[brief.preload] + side.thread.nut_width < hub.end
    assert hub.thread_start < nut_face[brief.most_preload]
    assert hub.guide_end <= hub.thread_start
    assert side.thread.diameter <= side.guide_diameter + 1e-9 < brief.ball_circle - cage.hole_diameter
    assert cage.start < 0 and brief.lift < cage.end, "The ball's equator stays in its hole."
    assert layout.flange.spigot_diameter > layout.journal.nut_diameter, "A sprocket goes on over the nut."


@pytest.mark.parametrize("seed", [0, 24, COUNT - 1])
def test_the_seeded_clutches_span_5_to_2000_nm(seed):
    assert built(seed).trip_torque_nm == pytest.approx(torque_of(seed), rel=0.05)


def test_every_size_of_nut_clears_its_own_groove():
    assert all(sleeve.groove_floor < sleeve.root_diameter / 2 for sleeve in SLEEVES)
    assert [sleeve.number for sleeve in SLEEVES[:5]] == [1, 2, 3, 4, 5]


@pytest.mark.slow
def test_the_masses_need_no_cad_library():
    code = (
        "import sys; from clutchcalc.calculations.clutch_assembly import CALCULATION as c; c.run(c.parse(c.example));"
        "assert not {'OCP', 'ezdxf'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_needle_bearings_have_the_heights_of_the_catalogues():
    heights = {sleeve.bearing_code: 1e3 * sleeve.needle_diameter for sleeve in SLEEVES}
    codes = ("3552", "4060", "4565", "5070", "6590", "7095", "130170")
    assert [heights[code] for code in codes] == pytest.approx([2, 3, 3, 3, 3, 4, 5])


def test_a_sprocket_goes_on_over_the_tab_washer_at_every_bore():
    over_tabs, met = {7: 57, 17: 119, 28: 192}, set()
    for bore in range(6, 126):
        changes = {"bore_diameter_mm": bore, "clutch__ball_circle_diameter_mm": 220, **with_coils()}
        layout = assemble(CALCULATION.parse(example(NAME, **changes))).layout
        tabs = over_tabs.get(layout.journal.number, 1e3 * layout.journal.washer_diameter)
        assert 1e3 * layout.flange.spigot_diameter > tabs + 0.99 > 1e3 * layout.journal.nut_diameter + 3
        met.add(layout.journal.number)
    assert met >= set(over_tabs)
