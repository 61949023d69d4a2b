"""Branches, linear axes, crashes, weights, ripple and a motor's circuit, through `machine-simulation`."""

import json
from math import pi, sqrt
from pathlib import Path

import numpy as np
import pytest

from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.simulation.machine import MAX_BRANCH_DEPTH, MAX_BRANCHES, MAX_ELEMENTS
from clutchcalc.operations import find
from tests import scripted_tree
from tests.machines import seeded
from tests.machines.seeded import between, changed
from tests.machines.test_against_scipy import seeds
from tests.support import check, example, run, warned

NAME = "machine-simulation"
EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
BEATERS, AXIS = (json.loads((EXAMPLES / f"machine-{name}.json").read_text()) for name in ("two-beaters", "servo-axis"))
HALVES = {"drive_half_inertia_kg_m2": 1e-4, "driven_half_inertia_kg_m2": 1e-4, "stiffness_nm_per_rad": 1e6}
RIGID = HALVES | {"rigid": {}}
SERVO = {"speed_controlled": {"speed_rpm": 300, "max_torque_nm": 200, "inertia_kg_m2": 0.5}}


def coupling(name, stiffness):
    return {"name": name, "coupling": {"stiffness_nm_per_rad": stiffness}}


def inertia(name, size):
    return {"name": name, "inertia": {"inertia_kg_m2": size}}


def stage(name, ratio, efficiency=1):
    return {"name": name, "stage": {"ratio": ratio, "efficiency": efficiency}}


def branch(name, elements, torque=0, **load):
    return {"name": name, "branch": {"elements": elements, "load": {"torque_nm": torque} | load}}


def request_of(driven, event, load=None, drive=(), motor=SERVO, limiter=RIGID, damping=0, **rest):
    machine = {"motor": motor, "drive": list(drive), "driven": driven, "load": load or {"torque_nm": 20}}
    return {"machine": machine | {"damping_ratio": damping}, "limiter": limiter, "event": event, **rest}


def peaks(result):
    return {element.name: element.peak_torque_nm or element.peak_force_n for element in result.elements}


def seeded_tree(seed):
    """Branches on either side and in one another, each ending in a roll or in a slide, with any event."""
    rng, names = np.random.default_rng(seed), iter(range(100))

    def line(depth, torque):
        """Its elements and its load."""
        ratio = between(rng, 0.7, 2.5)
        parts = [stage(f"gear {next(names)}", ratio, between(rng, 0.9, 1))]
        parts += [coupling(f"joint {next(names)}", torque * between(rng, 50, 300))]
        parts += [inertia(f"hub {next(names)}", torque * between(rng, 1e-4, 5e-4))]
        for _ in range(rng.integers(1 if depth == 0 else 0, 3 - depth)):
            elements, load = line(depth + 1, torque / 2)
            parts.insert(
                rng.choice([0, len(parts)]),
                {"name": f"fork {next(names)}", "branch": {"elements": elements, "load": load}},
            )
        if rng.random() < 0.3:
            parts += [{"name": f"rack {next(names)}", "linear_drive": {"pitch_diameter_mm": 100, "efficiency": 0.9}}]
            parts += [{"name": f"rod {next(names)}", "spring": {"stiffness_n_per_mm": torque * between(rng, 20, 100)}}]
            return [*parts, {"name": f"slide {next(names)}", "mass": {"mass_kg": torque / 5}}], {"force_n": 10 * torque}
        parts += [coupling(f"neck {next(names)}", torque * between(rng, 50, 300))]
        return [*parts, inertia(f"roll {next(names)}", torque * between(rng, 3e-4, 2e-3))], {"torque_nm": torque / 2}

    (driven, load), (elements, take_off) = line(0, 40), line(2, 20)
    drive = [
        coupling("input", 8000),
        inertia("pulley", 0.02),
        {"name": "pump", "branch": {"elements": elements, "load": take_off}},
    ]
    ends = [part for fork in driven if "branch" in fork for part in fork["branch"]["elements"][-1:]] + driven[-1:]
    end = ends[rng.integers(len(ends))]
    obstacle = {"stiffness_n_per_mm": 3000} if "mass" in end else {"stiffness_nm_per_rad": 6000}
    event = (
        {"crash": {"element": end["name"]} | obstacle}
        if seed % 2
        else {"jam": {"element": end["name"], "stop_time_s": 0.01}}
    )
    request = request_of(
        driven,
        event,
        load,
        drive,
        motor={"speed_controlled": SERVO["speed_controlled"] | {"max_torque_nm": 600}},
        limiter=None,
        duration_s=0.05,
    )
    return changed(
        request, {"limiter": None, "clutch": seeded.detent(rng, 450) | {"re_engagement": "manual", "friction": 0}}
    )


@pytest.mark.parametrize("seed", seeds(4, 30))
def test_seeded_trees_agree_with_scipy(seed):
    request = seeded_tree(seed)
    result, expected = run(NAME, request), scripted_tree.solve(request, rtol=1e-7)
    obstacle = result.obstacle and (result.obstacle.peak_torque_nm or result.obstacle.peak_force_n)
    found = peaks(result) | {"obstacle": obstacle, "release": result.first_release and result.first_release.time_s}
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=0.01)
    assert result.energy.residual_percent < 0.05


@pytest.mark.parametrize("event", [{"jam": {"element": "hub"}}, {"start": {}}], ids=["jam", "start"])
@pytest.mark.parametrize("rigid", [False, True], ids=["elastic", "rigid"])
def test_two_equal_branches_equal_one_of_twice_the_size(event, rigid):
    def arm(name, size):
        spring = (
            []
            if rigid
            else [{"name": f"{name} neck", "coupling": {"stiffness_nm_per_rad": 3000 * size, "backlash_deg": 0.5}}]
        )
        return [stage(f"{name} gear", 2, 0.9), *spring, inertia(f"{name} roll", 0.2 * size)]

    def simulated(forks, size):
        driven = [coupling("joint", 5000), inertia("hub", 0.01), *forks, *arm("main", size)]
        return peaks(run(NAME, request_of(driven, event, {"torque_nm": 30 * size}, damping=0.02, duration_s=0.1)))

    two, one = simulated([branch("fork", arm("side", 1), 30)], 1), simulated([], 2)
    assert two["joint"] == pytest.approx(one["joint"], rel=2e-3)
    for part in ("gear", "roll"):
        assert [2 * two[f"main {part}"], 2 * two[f"side {part}"]] == pytest.approx([one[f"main {part}"]] * 2, rel=2e-3)
    assert two["fork"] == pytest.approx(two["side gear"] / (2 * 0.9))


def test_rigid_branches_on_one_node_each_carry_their_own_share():
    """The jam in one arm slows the motor and the other arm, whose torques then reach it."""
    drive = [branch("jammed", [stage("gear", 2), inertia("roll", 0.4)], 10), branch("idle", [inertia("fan", 0.1)], 3)]
    jam, motor = (
        {"jam": {"element": "roll", "stop_time_s": 0.04}},
        {"constant": {"speed_rpm": 300, "inertia_kg_m2": 0.5}},
    )
    result = run(
        NAME,
        request_of([coupling("soft", 0.01), inertia("end", 1)], jam, {"torque_nm": 0}, drive, motor, duration_s=0.03),
    )
    slowing, found = 10 * pi / 0.04, peaks(result)
    assert found["idle"] == pytest.approx(0.1 * slowing - 3, rel=1e-3)
    assert found["jammed"] == pytest.approx(5 + 0.6002 * slowing, rel=1e-3)
    assert [element.running_torque_nm for element in result.elements[:5]] == pytest.approx([5, 10, 10, 3, 3])
    assert (result.motor_torque_nm, result.running_torque_nm) == pytest.approx((8, 0))
    assert "jam_before_clutch" in warned(result)


def test_a_load_on_the_motors_own_node_and_the_brake_stop_it_together():
    pin = HALVES | {"shear_pin": {"break_torque_nm": 60, "break_angle_deg": 1, "scatter_percent": 0}}
    switch, jam = {"delay_s": 0.1, "brake_torque_nm": 30}, {"jam": {"element": "roll"}}
    request = request_of(
        [coupling("joint", 5000), inertia("roll", 0.1)],
        jam,
        None,
        [branch("pump", [inertia("rotor", 0.1)], 20)],
        limiter=pin,
        switch_off=switch,
    )
    result = run(NAME, request)
    assert result.standstill_time_s - result.switch_off_time_s == pytest.approx(0.6001 * 10 * pi * 1.001 / 50, rel=2e-3)
    assert result.energy.residual_percent < 0.05


def test_a_branched_marine_drive_has_its_published_frequencies():
    """Chen and Gunter 2001, example 8.1, as openTorsion's examples give it: two turbines geared to one propeller.

    The units are lbf·in·s² and lbf·in/rad, scaled alike, and the frequencies are cycles a minute.
    """

    def turbine(name, ratio, first, gear, second, rotor):
        parts = [stage(f"{name} pinion", 1 / 9.4094), coupling(f"{name} quill", first), inertia(f"{name} gear", gear)]
        return [*parts, stage(f"{name} mesh", 9.4094 / ratio), coupling(f"{name} shaft", second), inertia(name, rotor)]

    low = turbine("low", 40.0424, 203.94e3, 12.83, 30.51e3, 15.09)
    high = turbine("high", 78.2365, 24.17e3, 27.23, 14.26e3, 0.2612)
    propeller = {"constant": {"speed_rpm": 85, "inertia_kg_m2": 2454}}
    driven = [inertia("bull gear", 826), branch("low pressure", low), *high]
    request = request_of(
        driven, {"jam": {"element": "high"}}, None, [coupling("shaft", 826e3)], propeller, duration_s=1e-3
    )
    frequencies = 60 * np.array(run(NAME, request).natural_frequencies_hz[:3])
    assert frequencies == pytest.approx([177.7, 220.2, 1282.6], abs=0.06)


def test_a_free_mass_meets_its_obstacle_with_its_whole_energy():
    slide = [{"name": "screw", "linear_drive": {"lead_mm": 20, "efficiency": 1}}]
    slide += [{"name": "rope", "spring": {"stiffness_n_per_mm": 0.001}}, {"name": "table", "mass": {"mass_kg": 200}}]
    crash = {"crash": {"element": "table", "stiffness_n_per_mm": 5e4}}
    result = run(NAME, request_of(slide, crash, {"force_n": 0}, duration_s=0.02))
    assert result.elements[-1].speed_m_per_s == pytest.approx(0.1)
    assert result.obstacle.peak_force_n == pytest.approx(0.1 * sqrt(5e7 * 200), rel=2e-3)
    assert result.elements[-1].peak_force_n == pytest.approx(result.obstacle.peak_force_n)
    assert min(result.series.obstacle_force_n) == result.series.obstacle_force_n[-1] == 0
    assert result.series.load_speed_m_per_s[-1] == pytest.approx(-0.1, rel=1e-3)


def test_a_force_is_checked_against_its_limit():
    result = run(NAME, AXIS)
    nut = result.elements[3]
    assert (nut.running_force_n, nut.peak_torque_nm) == (pytest.approx(3000), None)
    assert result.running_torque_nm == pytest.approx(3000 * 0.01 / (2 * pi * 0.92))
    assert check(result, "element_4_force_n").value == nut.peak_force_n
    assert not check(
        run(NAME, changed(AXIS, {"machine.driven.2.allowed_force_n": "20 kN"})), "element_4_force_n"
    ).passed


def hoist(limiter, event=None, **rest):
    driven = [inertia("drum", 0.05), {"name": "winding", "linear_drive": {"pitch_diameter_mm": 200, "efficiency": 1}}]
    driven += [{"name": "rope", "spring": {"stiffness_n_per_mm": 500}}, {"name": "hook", "mass": {"mass_kg": 50}}]
    load = {"force_n": 490, "overhauling": True}
    return request_of(
        driven,
        event or {"jam": {"element": "drum"}},
        load,
        [coupling("input", 5000)],
        limiter=HALVES | limiter,
        damping=0.02,
        **rest,
    )


PIN = {"shear_pin": {"break_torque_nm": 120, "break_angle_deg": 1, "scatter_percent": 0}}


def test_a_weight_falls_once_a_pin_has_parted():
    results = [run(NAME, hoist(PIN, duration_s=time)) for time in (1, 2, 3)]
    assert not check(results[0], "loads_dropped").passed
    assert "The load falls" in results[0].verdict.summary
    # The drum's inertia counts as 5 kg on the rope.
    assert np.diff([result.falls[0].distance_mm for result in results], 2) == pytest.approx(490e3 / 55.01, rel=0.005)
    assert results[-1].energy.residual_percent < 0.05


def test_a_friction_clutch_holds_a_weight_up_and_a_motor_with_no_brake_does_not():
    friction = {"friction": {"slip_torque_nm": 120, "breakaway_ratio": 1, "scatter_percent": 0}}
    held, braked, loose = (
        run(NAME, hoist(friction, duration_s=1, switch_off=switch))
        for switch in (None, {"delay_s": 0.1, "brake_torque_nm": 80}, {"delay_s": 0.1})
    )
    assert held.tripped
    assert [check(result, "loads_dropped").passed for result in (held, braked, loose)] == [True, True, False]


def test_a_weight_already_hangs_on_its_rope_at_a_start():
    result = run(NAME, hoist(PIN, {"start": {}}))
    assert result.series.elements[3].force_n[0] == pytest.approx(490)
    assert result.falls[0].distance_mm < 0.1


def piston(order, stiffness=2000, **rest):
    load = {"torque_nm": 20, "ripple": [{"order": order, "amplitude_nm": 5}]}
    flywheel = {"constant": {"speed_rpm": 600, "inertia_kg_m2": 1e4}}
    steady = {"overload": {"added_torque_nm": 0, "rise_time_s": 0.01}}
    return request_of([coupling("joint", stiffness), inertia("crank", 0.1)], steady, load, motor=flywheel, **rest)


@pytest.mark.parametrize("order", [1, 2, 2.25, 5])
def test_a_ripple_is_magnified_as_in_a_damped_oscillator_from_the_first_turn(order):
    result = run(NAME, piston(order, damping=0.05, duration_s=0.3))
    ratio = order * 20 * pi / sqrt(2000 / 1.002 / 0.1)
    swing = 5 * sqrt((1 + (0.1 * ratio) ** 2) / ((1 - ratio**2) ** 2 + (0.1 * ratio) ** 2))
    joint = result.elements[0]
    assert [joint.peak_torque_nm - 20, joint.peak_running_torque_nm - 20] == pytest.approx([swing] * 2, rel=0.02)
    assert result.peak_running_torque_nm - 20 == pytest.approx(swing, rel=0.02)


def test_a_ripple_in_resonance_fails_a_limiter_that_carries_the_mean():
    friction = HALVES | {"friction": {"slip_torque_nm": 40, "breakaway_ratio": 1, "scatter_percent": 0}}
    calm, resonant = (run(NAME, piston(order, limiter=friction, damping=0.02, duration_s=0.5)) for order in (1, 2.25))
    assert [check(result, "min_trip_torque_nm").passed for result in (calm, resonant)] == [True, False]
    assert [calm.tripped, resonant.tripped] == [False, True]


def test_a_start_by_the_motors_circuit_agrees_with_scipy():
    (case,) = (
        case
        for case in json.loads((Path(__file__).parents[1] / "cases" / "drives.json").read_text())
        if "start" in case["request"]["event"]
    )
    motor, load = case["request"]["machine"]["motor"], {"torque_nm": 0, "ripple": [{"order": 2, "amplitude_nm": 4}]}
    limiter = RIGID | {"stiffness_nm_per_rad": 2e4, "drive_half_inertia_kg_m2": 1e-3, "driven_half_inertia_kg_m2": 1e-3}
    request = request_of(
        [coupling("joint", 1500), inertia("fan", 0.03)],
        {"start": {}},
        load,
        motor=motor,
        limiter=limiter,
        duration_s=0.2,
    )
    assert peaks(run(NAME, request))["joint"] == pytest.approx(
        scripted_tree.solve(request, method="DOP853")["joint"], rel=0.005
    )


def test_a_mode_at_the_supplys_frequency_multiplies_the_torque_of_a_start():
    motor, tuned = example(NAME)["machine"]["motor"], (100 * pi) ** 2 * 0.011 * 0.1 / 0.111
    starts = [
        request_of([coupling("joint", tuned), inertia("fan", 0.1)], {"start": start}, motor=motor, damping=0.02)
        for start in ({}, {"transients": True})
    ]
    steady, swinging = (run(NAME, start) for start in starts)
    assert peaks(swinging)["joint"] > 3 * peaks(steady)["joint"]
    assert "motor_circuit" in {item.field for item in swinging.assumptions}


def nested(depth):
    part = inertia("core", 1)
    for level in range(depth):
        part = branch(f"level {level}", [part])
    return part


FORK = "machine.driven.2.branch"


@pytest.mark.parametrize(
    ("base", "changes", "field", "advice"),
    [
        (BEATERS, {f"{FORK}.load": None}, f"{FORK}.load", "give 0"),
        (BEATERS, {f"{FORK}.load": {"force_n": 5}}, f"{FORK}.load.force_n", "Give torque_nm"),
        (BEATERS, {f"{FORK}.load.torque_nm": 5000}, f"{FORK}.load.torque_nm", "Use a load below"),
        (BEATERS, {f"{FORK}.elements.0.name": "chain"}, f"{FORK}.elements.0.name", "name of its own"),
        (BEATERS, {"machine.driven.0.allowed_force_n": 5}, "machine.driven.0.allowed_force_n", "allowed_torque_nm"),
        (BEATERS, {"machine.driven": [nested(MAX_BRANCH_DEPTH + 1)]}, "machine", "deep at most"),
        (BEATERS, {"machine.driven": [nested(1)] * (MAX_BRANCHES + 1)}, "machine", "branches at most"),
        (BEATERS, {"machine.driven": [branch("b", [nested(0)] * MAX_ELEMENTS)] * 2}, "machine", "elements at most"),
        (
            AXIS,
            {"machine.driven.3.mass": None, "machine.driven.3.inertia": {"inertia_kg_m2": 1}},
            "machine.driven.3.inertia",
            "Put it before",
        ),
        (AXIS, {"machine.driven": AXIS["machine"]["driven"][2:]}, "machine.driven.0.spring", "Put a linear_drive"),
        (
            AXIS,
            {"machine.drive": [AXIS["machine"]["driven"][1] | {"name": "rack"}]},
            "machine.drive.0.linear_drive",
            "Move it",
        ),
        (AXIS, {"machine.load": {"torque_nm": 5}}, "machine.load.torque_nm", "Give force_n"),
        (AXIS, {"machine.load.ripple": [{"order": 1, "amplitude_nm": 1}]}, "machine.load.ripple", "Leave it out"),
        (AXIS, {"machine.load.force_n": 15_000}, "machine.load.force_n", " N"),
        (AXIS, {"event.crash.element": "bellows"}, "event.crash.stiffness_n_per_mm", "stiffness_nm_per_rad"),
        (
            AXIS,
            {"event": {"overload": {"added_torque_nm": 5, "rise_time_s": 1}}},
            "event.overload.added_torque_nm",
            "added_force_n",
        ),
        (AXIS, {"event": {"start": {"transients": True}}}, "event.start.transients", "induction"),
    ],
)
def test_an_impossible_drive_is_refused_with_its_field_and_its_fix(base, changes, field, advice):
    with pytest.raises(Refusal) as caught:
        run(NAME, changed(base, changes))
    (fault,) = caught.value.faults
    assert fault.pointer == "/" + field.replace(".", "/")
    assert advice in fault.detail


def test_the_deepest_branch_runs_and_can_be_swept_by_name():
    request = request_of(
        [coupling("joint", 5000), nested(MAX_BRANCH_DEPTH)], {"jam": {"element": "joint"}}, duration_s=0.01
    )
    path = "machine.driven." + "".join(f"level {level}.branch.elements." for level in range(MAX_BRANCH_DEPTH)[::-1])
    vary = [{"field": f"{path}core.inertia.inertia_kg_m2", "values": [1, 2]}]
    sweep = run(
        "sweep", {"base": {"machine_simulation": request}, "vary": vary, "outputs": ["elements.core.peak_torque_nm"]}
    )
    heavier = changed(
        request, {"machine.driven.1" + ".branch.elements.0" * MAX_BRANCH_DEPTH + ".inertia.inertia_kg_m2": 2}
    )
    expected = [run(NAME, each).elements[-1].peak_torque_nm for each in (request, heavier)]
    assert find("sweep").table(sweep)["elements.core.peak_torque_nm"] == pytest.approx(expected)


AUGER = example(NAME, duration_s=0.002)


@pytest.mark.parametrize(
    ("base", "field", "value"),
    [
        (AUGER, "machine.driven.0.shaft.length_mm", 4),
        (AUGER, "machine.drive.2.shaft.length_mm", 12),
        (AUGER, "machine.drive.2.shaft.outer_diameter_mm", 4),
        (AUGER, "machine.driven.0.shaft.flight.pitch_mm", 8),
        (AUGER, "machine.drive.1.stage.inertia_kg_m2", 200),
        (AUGER, "machine.drive.0.stage.stiffness_nm_per_rad", 7),
        (AUGER, "machine.drive.0.stage.backlash_deg", 30),
        (AUGER, "machine.motor.induction.inertia_kg_m2", 110),
        (AUGER, "machine.motor.induction.power_kw", 4000),
        (AXIS, "machine.motor.speed_controlled.inertia_kg_m2", 30),
        (AXIS, "machine.driven.1.linear_drive.lead_mm", 0.4),
        (AXIS, "machine.driven.2.spring.stiffness_n_per_mm", 2.5e8),
    ],
)
def test_a_size_that_is_probably_in_another_unit_is_named(base, field, value):
    base = changed(
        base,
        {"event": {"jam": {"element": base["machine"]["driven"][0]["name"], "position_mm": 0}}, "duration_s": 0.002},
    )
    doubts = [
        item.message for item in run(NAME, changed(base, {field: value})).warnings if item.code == "probable_unit"
    ]
    assert any(field in doubt for doubt in doubts)
    assert "probable_unit" not in warned(run(NAME, base))


def test_ordinary_machines_raise_no_doubt_of_their_units():
    for seed in range(20):
        assert "probable_unit" not in warned(run(NAME, seeded.simulation(seed) | {"duration_s": 0.001})), seed


def protection(request, **fields):
    given = {name: request[name] for name in ("machine", "clutch", "limiter") if request.get(name)}
    return run("machine-protection", given | {"bore_diameter_mm": 30} | fields)


def test_a_study_jams_every_element_behind_the_limiter_and_holds_each_to_its_limit():
    driven = [branch("fork", [coupling("neck", 3000) | {"allowed_torque_nm": 50}, inertia("roll", 0.01)], 10)]
    driven += [{"name": "rack", "linear_drive": {"pitch_diameter_mm": 100, "efficiency": 1}, "allowed_force_n": 900}]
    drive = [branch("pump", [coupling("pump shaft", 3000) | {"allowed_torque_nm": 500}, inertia("rotor", 0.001)], 5)]
    friction = HALVES | {"friction": {"slip_torque_nm": 60, "breakaway_ratio": 1, "scatter_percent": 0}}
    result = protection(request_of(driven, None, {"force_n": 200}, drive, limiter=friction, damping=0.02))
    design = result.designs[0] if result.designs else result.nearest
    assert {case.event.jam.element for case in design.cases if case.event and case.event.jam} == {
        "neck",
        "roll",
        "rack",
    }
    slow = next(case for case in design.cases if case.kind == "slow_overload")
    assert (slow.element, slow.force_n, slow.limit_n) == ("rack", pytest.approx(200 + 40 / 0.05), 900)
    assert [element.figure("running") for element in design.elements] == pytest.approx([5, 5, 5, 10, 10, 10, 200])
    assert result.verdict.status == "fail"
    assert result.allowed_clutch_torque_nm == pytest.approx(20 + 700 * 0.05)


def test_a_study_starts_an_induction_motor_with_its_transients():
    machine, crash = example(NAME)["machine"], {"crash": {"element": "screw", "stiffness_nm_per_rad": 5000}}
    pin = HALVES | {"shear_pin": {"break_torque_nm": 900, "scatter_percent": 0}}
    cases = protection({"machine": machine, "limiter": pin}, events=[crash]).designs[0].cases
    start, plain = (
        run(NAME, {"machine": machine, "limiter": pin, "event": {"start": given}})
        for given in ({"transients": True}, {})
    )
    found = next(case for case in cases if case.kind == "start")
    assert found.torque_nm == pytest.approx(start.while_holding.peak_clutch_torque_nm)
    assert found.torque_nm > 1.02 * plain.while_holding.peak_clutch_torque_nm
    assert any(case.name.startswith("Crash of ‘screw’") for case in cases)


def test_a_study_fails_a_limiter_that_can_drop_a_weight_though_no_event_trips_it():
    mild = [{"overload": {"added_force_n": 10, "rise_time_s": 0.1}}]
    assert not check(protection(hoist(PIN), events=mild).designs[0], "loads_dropped").passed


def test_a_studys_running_case_holds_the_crest_of_a_ripple():
    friction = HALVES | {"friction": {"slip_torque_nm": 40, "breakaway_ratio": 1, "scatter_percent": 0}}
    requests = [piston(order, limiter=friction, damping=0.02) for order in (1, 2.25)]
    calm, resonant = (protection(each, events=[each["event"]]).designs[0].cases[0] for each in requests)
    assert (calm.kind, calm.passed, resonant.passed) == ("running", True, False)
    assert calm.torque_nm == pytest.approx(1.25 * (20 + 5 / (1 - (20 * pi) ** 2 / 19_960)), rel=0.005)
