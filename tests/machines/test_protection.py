"""`machine-protection` on small machines, with one event so that each study is quick."""

import json
from functools import cache
from pathlib import Path

import pytest

from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.operations import find
from clutchcalc.studies.machine_protection.study import STUDY
from tests.machines.seeded import changed
from tests.studies.support import as_job
from tests.support import check, run, warned

NAME = "machine-protection"
SERVO, SPREADER = (
    json.loads((Path(__file__).with_name("requests") / f"{name}.json").read_bytes())
    for name in ("servo-axis", "pto-spreader")
)
BELT_LIMIT = "machine.driven.0.allowed_torque_nm"


def as_json(model):
    return model.model_dump(exclude_none=True)


@cache
def servo():
    return run(NAME, SERVO)


def verify(changes=None):
    return run(NAME, changed(SERVO | {"clutch": as_json(servo().designs[0].clutch)}, changes or {}))


def assert_each_change_gives_a_design(result):
    assert result.binding_constraints
    for request in {item.request.model_dump_json(exclude_none=True) for item in result.binding_constraints}:
        again = run(NAME, json.loads(request))
        assert again.designs and again.verdict.status != "fail", request


def test_the_servo_axis_gets_a_design_that_passes_every_kind_of_case():
    result = servo()
    assert result.verdict.status != "fail"
    for design in result.designs:
        assert [case.kind for case in design.cases] == ["running", "start", "slow_overload", "event", "clutch"]
        assert all(item.passed for item in (*design.cases, *design.checks))
        assert design.clutch.re_engagement == "one_position"
        assert design.min_trip_torque_nm >= 1.25 * 12
        assert design.elements[1].peak_torque_nm < design.elements[1].needed_torque_nm <= 40
    assert result.designs[0].mass_kg == min(design.mass_kg for design in result.designs)


def test_a_design_has_the_masses_of_its_assembly_and_the_torques_of_its_rating():
    design = servo().designs[0]
    assembly = run("clutch-assembly", as_json(design.assembly))
    assert all(item.passed for item in assembly.checks)
    assert assembly.mass_kg == pytest.approx(design.mass_kg)
    for name in ("moving_mass_kg", "drive_half_inertia_kg_m2", "driven_half_inertia_kg_m2"):
        assert getattr(design.clutch, name) == pytest.approx(getattr(assembly.clutch, name), rel=1e-3)
    rating = run("torque-curve", {"clutch": as_json(design.clutch)})
    assert (design.min_trip_torque_nm, design.max_peak_torque_nm) == pytest.approx(
        (0.95 * rating.min_trip_torque_nm, 1.05 * rating.max_peak_torque_nm)
    )
    assert check(design, "key_pressure_mpa").value == assembly.mounting.key_pressure_mpa


def test_the_worst_event_repeats_the_worst_run():
    design = servo().designs[0]
    again = run("machine-simulation", as_json(design.worst_event))
    assert again.elements[1].peak_torque_nm == pytest.approx(design.cases[3].torque_nm, rel=1e-9)


def test_chunks_in_any_order_give_the_direct_calls_result():
    count, result = as_job(NAME, SERVO)
    assert count == 4
    assert result.to_json() == servo().to_json()


def test_a_design_passes_when_it_is_verified():
    (verified,) = verify().designs
    assert verified.passed
    assert verified.cases[:4] == servo().designs[0].cases[:4]


def test_a_given_clutch_fails_the_case_that_it_cannot_meet():
    for changes, kinds in (
        ({"service_factor": 2}, {"running"}),
        ({"machine.motor.speed_controlled.start_time_s": 0.05}, {"start"}),
        ({"max_outer_diameter_mm": 50}, {"clutch"}),
        ({"machine.load.torque_nm": 30}, {"running"}),
    ):
        result = verify(changes)
        assert {case.kind for case in result.designs[0].cases if not case.passed} >= kinds
        assert result.verdict.status == "fail"


def test_a_given_clutch_with_little_to_spare_is_a_caution():
    belt = servo().designs[0].elements[1]
    result = verify({BELT_LIMIT: (belt.peak_torque_nm + belt.needed_torque_nm) / 2})
    assert result.verdict.status == "caution"
    assert "thin_margin" in warned(result)


def test_a_bought_clutch_is_verified_without_an_assembly():
    result = verify({"clutch.construction": "cage_on_bearing"})
    assert result.designs[0].assembly is None
    assert "assembly_not_checked" in warned(result)


def test_a_length_that_cannot_be_checked_is_said_to_be_unchecked():
    assert "room_not_checked" in warned(verify({"clutch.construction": "cage_on_bearing", "max_length_mm": 20}))


@pytest.mark.parametrize(
    ("changes", "ends"),
    [
        ({"clutch.friction": 0.204, "clutch.friction_max": None}, (0.06, 0.204)),
        ({"clutch.friction_min": 0.03}, (0.03, 0.14)),
        ({"clutch.friction": 0.04, "clutch.friction_min": None}, (0.04, 0.14)),
    ],
)
def test_a_given_clutchs_own_friction_is_covered_as_well_as_the_requests(changes, ends):
    result = verify(changes)
    clutch = result.designs[0].clutch
    assert (clutch.friction_min, clutch.friction_max) == ends
    assert clutch.friction == changes.get("clutch.friction", 0.1)
    assert "friction_range_widened" in warned(result)


def test_a_clutch_that_is_set_too_low_is_told_its_setting_first():
    result = verify({"service_factor": 1.8, BELT_LIMIT: 60})
    first = result.binding_constraints[0]
    assert (first.field, first.remedy) == ("clutch.spring.preload_deflection_mm", 1)
    assert run(NAME, as_json(first.request)).designs[0].min_trip_torque_nm == pytest.approx(1.8 * 12, rel=0.02)


@pytest.mark.slow
def test_a_limit_that_is_too_low_is_named_with_the_value_that_gives_a_design():
    result = run(NAME, changed(SERVO, {BELT_LIMIT: 23}))
    assert (result.designs, result.verdict.status) == ([], "fail")
    limit = next(item for item in result.binding_constraints if item.field == BELT_LIMIT)
    assert (limit.kind, limit.element, limit.value) == ("limit", "toothed belt", 23)
    assert 23 < limit.needed <= 1.01 * servo().designs[0].elements[1].needed_torque_nm
    assert_each_change_gives_a_design(result)


def test_no_clutch_helps_an_element_whose_unavoidable_torque_is_too_great():
    result = run(NAME, changed(SERVO, {"machine.driven.1.allowed_torque_nm": 30}))
    assert [(item.kind, item.element) for item in result.binding_constraints] == [("unavoidable", "star wheel")]
    assert not result.nearest.passed
    assert "No clutch at this place can help" in result.verdict.summary


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"friction_min": 0.2}, "/friction_min"),
        ({"events": [{"jam": {"element": "wheel"}}]}, "/events/0/jam/element"),
        ({"machine.load.torque_nm": 0}, "/machine/load/torque_nm"),
        ({"machine.load.torque_nm": 50}, "/machine/load/torque_nm"),
    ],
)
def test_what_cannot_be_studied_is_refused_before_the_work_starts(changes, field):
    with pytest.raises(Refusal) as caught:
        STUDY.job.plan(STUDY.parse(changed(SERVO, changes)))
    assert caught.value.faults[0].pointer == field


@pytest.mark.slow
@pytest.mark.parametrize("changes", [{"max_outer_diameter_mm": 45}, {"bore_diameter_mm": 6}])
def test_too_little_room_or_too_small_a_bore_is_named(changes):
    result = run(NAME, changed(SERVO, changes))
    assert {item.field for item in result.binding_constraints} == set(changes)
    assert all(item.reason for item in result.binding_constraints)
    assert result.nearest.assembly.bore_diameter_mm == result.inputs.bore_diameter_mm
    assert_each_change_gives_a_design(result)


@pytest.mark.slow
@pytest.mark.parametrize("machine", [STUDY.example, SPREADER], ids=["auger", "spreader"])
def test_the_other_ordinary_machines_get_a_design(machine):
    result = STUDY.run(STUDY.parse(machine), direct=False)
    assert result.designs
    assert result.verdict.status != "fail"


INDEXER = {
    "machine": {
        "motor": {
            "speed_controlled": {"speed_rpm": 3000, "max_torque_nm": 28.65, "inertia_kg_m2": 75e-5, "start_time_s": 0.3}
        },
        "drive": [
            {
                "name": "gearbox",
                "stage": {"ratio": 50, "efficiency": 0.85, "stiffness_nm_per_rad": 98_000, "backlash_deg": 0.2},
                "allowed_torque_nm": 880,
            }
        ],
        "driven": [
            {"name": "coupling", "coupling": {"stiffness_nm_per_rad": 57_000}, "allowed_torque_nm": 1070},
            {"name": "table", "inertia": {"inertia_kg_m2": 0.98}},
        ],
        "load": {"torque_nm": 297},
    },
    "bore_diameter_mm": 38,
    "clutch": {
        "construction": "cage",
        "ball_circle_diameter_mm": 140,
        "ball_diameter_mm": 30,
        "ball_count": 12,
        "track": {"v_groove": {"flank_angle_deg": 30, "depth_mm": 5.74}},
        "edge_radius_mm": 10.5,
        "spring": {
            "disc": {
                "outer_diameter_mm": 125,
                "inner_diameter_mm": 64,
                "thickness_mm": 3.5,
                "cone_height_mm": 4.5,
                "series_count": 2,
            },
            "preload_deflection_mm": 3.1,
        },
        "friction": 0.1,
    },
}


@cache
def indexer():
    return run(NAME, INDEXER)


def test_a_clutch_that_survives_a_sudden_jam_fails_in_a_slow_one_that_rings_the_gearbox():
    design = indexer().designs[0]
    assert [case.name for case in design.cases if not case.passed] == ["Slower jams, up to 3 s"]
    assert design.fastest_safe_stop_s is None
    again = run("machine-simulation", as_json(design.worst_event))
    assert again.inputs.event.jam.stop_time_s > 0.2
    assert again.elements[0].peak_torque_nm == pytest.approx(design.elements[0].peak_torque_nm, rel=1e-6)


def test_the_cheapest_remedies_come_before_a_stronger_machine():
    kinds = [item.kind for item in indexer().binding_constraints]
    assert "limit_switch" in kinds[:-1]
    assert indexer().binding_constraints[-1].element == "gearbox"


def test_the_unavoidable_torque_is_the_machines_whatever_the_clutch_weighs():
    def unavoidable(inertia):
        heavy = {"clutch.driven_half_inertia_kg_m2": inertia, "duration_s": 0.03}
        request = changed(find("machine-simulation").example, heavy | {"event.jam.position_mm": 200})
        return run("machine-simulation", request).elements[3].unavoidable_torque_nm

    assert unavoidable(0.3) == pytest.approx(unavoidable(0.003))


def test_a_rigid_pulley_on_the_clutch_is_told_which_stiffness_it_lacks():
    pulley = {"name": "pulley", "inertia": {"inertia_kg_m2": 0.5}}
    request = changed(find("machine-simulation").example, {"switch_off": None, "clutch.spring_force_n": 12_000})
    request["machine"]["drive"].append(pulley)
    (message,) = (
        item.message for item in run("machine-simulation", request).warnings if item.code == "stiffness_missing"
    )
    assert "‘pulley’" in message and "stiffness_nm_per_rad" in message


def test_a_clutch_whose_dents_would_take_it_out_of_its_band_fails():
    """It ratchets at 1500 rpm with nothing to stop the motor. More overloads never make the dent less."""
    ratcheting = {"re_engagement": None, "switch_off": None, "clutch.re_engagement": "every_seat"}
    heavy = ratcheting | {"clutch.moving_mass_kg": 3}
    once, often = (check(verify(heavy | {"overload_count": count}), "trip_torque_drift_percent") for count in (1, 100))
    assert once.value < often.value
    assert not often.passed
