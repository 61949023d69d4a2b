"""The machine editor, and what is made of a machine."""

import re

import pytest
from playwright.sync_api import expect

from clutchcalc.calculations.simulation.limiters.choice import TorqueLimiter
from clutchcalc.operations import find
from tests.support import calculate, example

MACHINE = {
    "motor": {"speed_controlled": {"speed_rpm": 600, "max_torque_nm": 40, "inertia_kg_m2": 0.01}},
    "drive": [{"name": "belt", "stage": {"ratio": 2, "efficiency": 0.96, "stiffness_nm_per_rad": 400}}],
    "driven": [
        {"name": "40 mm bar_2", "shaft": {"outer_diameter_mm": 40, "length_mm": 900}, "allowed_torque_nm": 5000},
        {"name": "drum", "inertia": {"inertia_kg_m2": 0.02}},
    ],
    "load": {"torque_nm": 5},
}


def jam():
    return example("machine-simulation", machine=MACHINE, event={"jam": {"element": "drum"}}, duration_s=0.02)


def names(tab):
    return [[item["name"] for item in tab.request()["machine"][side]] for side in ("drive", "driven")]


def test_elements_are_added_moved_renamed_and_removed(tab):
    tab.tolerate(422)
    tab.open("machine-simulation", jam(), placeholders=["/machine/driven/1/inertia"])
    tab.button("Move belt towards the load").click()
    assert names(tab) == [[], ["belt", "40 mm bar_2", "drum"]]
    tab.page.keyboard.press("Enter")
    assert names(tab) == [[], ["40 mm bar_2", "belt", "drum"]]
    tab.button("Move 40 mm bar_2 towards the motor").click()
    tab.button("Add coupling before the clutch").click()
    tab.button("Remove belt").click()
    assert names(tab) == [["40 mm bar_2", "coupling"], ["drum"]]
    assert tab.placeholders() == ["/machine/driven/0/inertia/inertia_kg_m2"]
    tab.settle()
    expect(tab.status).to_contain_text("coupling: stiffness")

    tab.field("/machine/drive/1/coupling/stiffness_nm_per_rad").fill("900")
    tab.fill("/machine/driven/0/name", "<b>wheel</b>")
    expect(tab.field("/event/jam/element")).to_have_value("<b>wheel</b>")
    parts = ["Motor", "40 mm bar_2", "coupling", "Clutch", "<b>wheel</b>", "Load"]
    expect(tab.page.locator(".outputs > .drive-line b")).to_have_text(parts)
    assert [item["name"] for item in tab.result()["elements"]] == ["40 mm bar_2", "coupling", "<b>wheel</b>"]


@pytest.mark.slow
def test_each_element_is_shown_against_its_limit_under_its_own_name(tab):
    tab.open("machine-simulation", jam())
    tab.fill("/machine/driven/0/allowed_torque_nm", 200)
    bar = tab.result()["elements"][1]
    row = tab.page.get_by_role("region", name="Torque in each element").get_by_role("row").nth(2)
    expect(row).to_have_class("fail")
    expect(row).to_contain_text(f"{round(100 * bar['utilization'])}")
    expect(tab.page.locator(".outputs > .drive-line .fail")).to_have_count(1)
    assert tab.charts().count() >= 2
    tab.switch_units("US")
    expect(tab.status).to_contain_text("40 mm bar_2")


@pytest.mark.slow
def test_a_sweep_reaches_into_an_element_by_its_name(tab):
    tab.open("machine-simulation", jam())
    tab.follow("Sweep", "Sweep")
    tab.fill("/vary/0/steps", 3)
    tab.pick("/vary/0/field", "40 mm bar_2: length, mm")
    tab.pick("/outputs/0", "40 mm bar_2: peak torque, N·m")
    varied, peaks = tab.result()["columns"]
    assert (varied["name"], varied["values"][0]) == ("machine.driven.40 mm bar_2.shaft.length_mm", 675)
    assert peaks["name"] == "elements.40 mm bar_2.peak_torque_nm"
    assert all(peak > 5 for peak in peaks["values"])


def test_a_part_that_is_removed_comes_back_with_undo_and_with_back(tab):
    tab.open("machine-simulation", jam(), placeholders=["/machine/drive/0/stage"])
    marked = tab.placeholders()
    for undo in (tab.button("Undo").click, tab.page.go_back):
        tab.button("Remove belt").click()
        assert names(tab)[0] == []
        undo()
        expect(tab.field("/machine/drive/0/stage/ratio")).to_have_value("2")
        assert (tab.request(), tab.placeholders()) == (jam(), marked)


def test_the_masses_of_ones_own_clutch_are_asked_for_and_can_be_worked_out(tab):
    tab.tolerate(422)
    built = example("clutch-assembly")
    tab.open("machine-simulation", jam() | {"clutch": built["clutch"]})
    expect(tab.field("/clutch/driven_half_inertia_kg_m2")).to_be_visible()
    expect(tab.field("/clutch/driven_half_inertia_kg_m2")).to_have_attribute("aria-required", "true")

    tab.button("Work out the masses").click()
    tab.dialog.get_by_label("Bore diameter, mm").fill(str(built["bore_diameter_mm"]))
    tab.button("Fill them in").click()
    expect(tab.button("Report")).to_be_enabled()
    mass = calculate("clutch-assembly").clutch.moving_mass_kg
    assert tab.request()["clutch"]["moving_mass_kg"] == pytest.approx(mass, rel=1e-3)


@pytest.mark.slow
def test_every_kind_of_limiter_in_the_schema_has_a_form_that_runs_and_can_be_played_back(tab):
    tab.tolerate(422)
    request = {name: value for name, value in jam().items() if name != "switch_off"}
    tab.open("machine-simulation", request)
    for kind in TorqueLimiter.options():
        tab.pick("/limiter/-", find("machine-simulation").label(kind))
        assert tab.status.get_attribute("data-tone") != "refused", tab.status.inner_text()
        assert kind in tab.result()["inputs"]["limiter"]
        expect(tab.page.locator(".scrubber .loading")).to_have_count(3)
    tab.pick("/limiter/-", "Shear pin")
    tab.fill("/limiter/shear_pin/break_torque_nm", 30)
    assert tab.result()["static_trip_torque_nm"] == 30
    assert "8.8" in tab.field("/limiter/shear_pin/grade").locator("option").all_text_contents()

    tab.pick("/limiter/-", find("machine-simulation").label("safety_overrunning"))
    assert tab.status.get_attribute("data-tone") != "refused", tab.status.inner_text()
    assert "safety_overrunning" in tab.result()["inputs"]
    tab.pick("/limiter/-", "Ball clutch")
    assert tab.request() == request


@pytest.mark.slow
def test_a_branch_with_a_linear_axis_is_built_crashed_and_played_back(tab):
    tab.tolerate(422)
    tab.open("machine-simulation", jam() | {"machine": MACHINE | {"damping_ratio": 0}})
    for part in ("branch after the clutch", "ball screw, rack or hoist to branch", "spring or rope to branch"):
        tab.button(f"Add {part}").click()
    expect(tab.button("Add shaft to branch")).to_have_count(0)
    tab.button("Add mass to branch").click()
    tab.button("Move branch towards the motor").click()
    values = {
        "elements/0/linear_drive/lead_mm": 10,
        "elements/1/spring/stiffness_n_per_mm": 50_000,
        "elements/1/allowed_force_n": 9000,
        "elements/2/mass/mass_kg": 80,
        "load/force_n": 1000,
    }
    for pointer, value in values.items():
        tab.field(f"/machine/driven/1/branch/{pointer}").fill(str(value))
    tab.pick("/event", "Crash")
    tab.pick("/event/crash/element", "mass")
    tab.fill("/event/crash/stiffness_n_per_mm", 80_000)
    tab.fill("/machine/driven/1/branch/elements/2/name", "table")

    row = tab.page.locator(".scrubber").get_by_role("list", name="Branch branch")
    expect(row.locator("b")).to_have_text(["branch", "linear drive", "spring", "table", "Load"])
    spring = row.get_by_role("listitem").nth(2).locator(".loading")
    expect(spring).to_contain_text(re.compile(r"^1000(\.0)?\sN"))
    tab.page.get_by_role("slider").press("End")
    result = tab.result()
    [forces] = [item["force_n"] for item in result["series"]["elements"] if item["name"] == "spring"]
    shown = re.sub(r"\s", "", spring.inner_text()).replace("−", "-").partition("N")[0]
    assert float(shown) == pytest.approx(forces[-1], rel=1e-3)
    expect(tab.page.get_by_role("region", name="Force in each element")).to_contain_text("9000")
    assert result["obstacle"]["peak_force_n"] > 0


def test_a_ripple_and_a_motors_circuit_can_be_added(tab):
    tab.visit("#/")
    for part, added in (("Motor", "circuit"), ("Load", "ripple")):
        tab.page.get_by_role("group", name=part, exact=True).get_by_text("More").click()
        tab.button(f"Add {added}").click()
    tab.fill("/machine/motor/induction/circuit/rotor_resistance_ohm", 1.2)
    tab.fill("/machine/load/ripple/0/order", 2)
    machine = tab.request()["machine"]
    assert machine["motor"]["induction"]["circuit"] == {"rotor_resistance_ohm": 1.2}
    assert machine["load"] == {"ripple": [{"order": 2}]}
