"""The kinds of `limiter`, in a simulation and in a protection study."""

from dataclasses import dataclass
from math import exp, pi

import pytest

from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.working import Formula, Working
from clutchcalc.calculations.machine_simulation.operation import AUGER
from clutchcalc.calculations.simulation.limiters.choice import TorqueLimiter
from clutchcalc.calculations.simulation.limiters.rated import LimiterKind, RatedLimiter, completed
from clutchcalc.operations import find
from clutchcalc.physics.dynamics.scenario import SlipClutch
from tests.machines import seeded
from tests.reports.support import html_report, pdf_report
from tests.support import check, run, warned

SIMULATION, PROTECTION = "machine-simulation", "machine-protection"
JAM = {"jam": {"element": "screw", "position_mm": 3000}}
SHEET = {"trip_torque_nm": 600, "accuracy_percent": 10, "stroke_mm": 3, "outer_diameter_mm": 160, "mass_kg": 5.5}
PINS = {"pin_diameter_mm": 6, "pin_circle_diameter_mm": 120}
KINDS = {
    "rigid": {},
    "shear_pin": {"break_torque_nm": 900},
    "friction": {"slip_torque_nm": 560},
    "data_sheet": SHEET | {"re_engagement": "manual"},
}
ABOVE_THE_START = {
    "shear_pin": {"break_torque_nm": 900, "scatter_percent": 5},
    "friction": {"slip_torque_nm": 660},
    "data_sheet": {"trip_torque_nm": 690},
}
"""Settings that hold through a direct start with its transients."""


def simulate(limiter, **changes):
    return run(SIMULATION, {"machine": AUGER, "limiter": limiter, "event": JAM, "samples": 50} | changes)


def verify(limiter, **changes):
    return run(PROTECTION, {"machine": AUGER, "bore_diameter_mm": 40, "limiter": limiter, "events": [JAM]} | changes)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(3))
def test_energy_is_conserved_with_each_kind(kind, seed):
    request = seeded.simulation(seed)
    torque = 1.6 * run(SIMULATION, request | {"duration_s": 1e-4}).running_torque_nm
    sizes = {"outer_diameter_mm": 27.5 * torque**0.283, "mass_kg": 0.04 * torque**0.77, "stroke_mm": 0.5 * torque**0.28}
    own = {name: torque if name.endswith("_nm") else sizes.get(name, value) for name, value in KINDS[kind].items()}
    result = run(SIMULATION, seeded.changed(request, {"clutch": None, "limiter": {kind: own}, "duration_s": 0.3}))
    assert result.tripped == (kind != "rigid")
    assert result.energy.residual_percent < 0.5


def test_the_scatter_leaves_the_nominal_peak_and_sets_the_checked_one():
    pin = {"break_torque_nm": 900, "break_angle_deg": 3}
    halves = {"drive_half_inertia_kg_m2": 0.005, "driven_half_inertia_kg_m2": 0.005, "stiffness_nm_per_rad": 2e5}
    scattered, nominal, strongest = (
        simulate(halves | {"shear_pin": pin | changes})
        for changes in (
            {"scatter_percent": 20},
            {"scatter_percent": 0},
            {"break_torque_nm": 1080, "scatter_percent": 0},
        )
    )
    assert scattered.elements[2].peak_torque_nm == pytest.approx(nominal.elements[2].peak_torque_nm, rel=1e-6)
    assert check(scattered, "element_3_torque_nm").value == pytest.approx(
        strongest.elements[2].peak_torque_nm, rel=1e-6
    )


@pytest.mark.parametrize(("grade", "strength"), [("8.8", 520), ("10.9", 620), ("12.9", 720), ("structural", 288)])
def test_pins_break_at_their_shear_strength(grade, strength):
    result = simulate({"shear_pin": PINS | {"pin_count": 2, "shear_planes": 2, "grade": grade}}, duration_s=1e-3)
    assert result.static_trip_torque_nm == pytest.approx(4 * strength * pi * 9 * 0.06)
    assert any(item.field.endswith("shear_strength_mpa") and item.value == strength for item in result.assumptions)


def test_a_pin_needs_more_room_above_the_start_than_a_detent():
    start = check(verify({"shear_pin": {"break_torque_nm": 600, "scatter_percent": 0}}), "start_torque_nm")
    assert (start.limit, start.passed) == (pytest.approx(400), False)


@pytest.mark.parametrize("seconds", [0.5, 10, 40, 600])
def test_a_linings_temperature_is_that_of_a_heated_plate(seconds):
    """Against the Fourier series for a plate with a steady flux on one face and none on the other."""
    area, mass = 0.02, 5.0
    own = {"slip_torque_nm": 560, "scatter_percent": 0, "lining_area_mm2": 1e6 * area, "mass_kg": mass}
    result = simulate({"friction": own | {"slip_time_s": seconds}}, duration_s=0.1)
    flux, thickness = 560 * result.running_speed_rpm * pi / 30 / area, mass / 7850 / area
    fourier = 45 / (7850 * 460) * seconds / thickness**2
    series = sum(exp(-((n * pi) ** 2) * fourier) / n**2 for n in range(1, 400))
    rise = flux * thickness / 45 * (fourier + 1 / 3 - 2 / pi**2 * series)
    assert check(result, "lining_temperature_celsius").value - 40 == pytest.approx(rise, rel=0.025)


def test_a_switch_saves_a_friction_clutch_that_would_overheat():
    small = {"friction": {"slip_torque_nm": 560, "lining_area_mm2": 5000, "mass_kg": 0.5}}
    assert not check(simulate(small), "lining_temperature_celsius").passed
    assert check(simulate(small, switch_off={"delay_s": 0.05}), "lining_temperature_celsius").passed


def test_a_relay_cuts_the_motor_its_delay_after_the_torque_passes():
    event = {"overload": {"added_torque_nm": 2000, "rise_time_s": 2}}
    quick, slow = (
        simulate({"rigid": {}}, event=event, switch_off={"delay_s": delay, "above_torque_nm": 40})
        for delay in (0.02, 0.3)
    )
    assert slow.switch_off_time_s - quick.switch_off_time_s == pytest.approx(0.28, abs=1e-3)
    assert quick.elements[3].peak_torque_nm < slow.elements[3].peak_torque_nm
    assert quick.static_trip_torque_nm is None


def test_with_no_limiter_the_run_lasts_until_the_motor_has_stalled():
    result = simulate({"rigid": {}})
    assert "motor_stalled" in warned(result)
    assert result.elements[3].peak_torque_nm == pytest.approx(
        simulate({"rigid": {}}, duration_s=3).elements[3].peak_torque_nm
    )


def test_a_bought_limiter_is_held_to_its_speed():
    assert not check(simulate({"data_sheet": SHEET | {"max_speed_rpm": 60}}, duration_s=0.02), "speed_rpm").passed


@pytest.mark.parametrize(
    ("limiter", "changes", "field"),
    [
        ({"shear_pin": {}}, {}, "limiter/shear_pin/pin_diameter_mm"),
        ({"shear_pin": PINS | {"break_torque_nm": 900}}, {}, "limiter/shear_pin/break_torque_nm"),
        ({"shear_pin": PINS | {"grade": "8.8", "shear_strength_mpa": 500}}, {}, "limiter/shear_pin/shear_strength_mpa"),
        ({"shear_pin": PINS | {"pin_count": 80}}, {}, "limiter/shear_pin/pin_diameter_mm"),
        ({"shear_pin": {"break_torque_nm": 200}}, {}, "machine/load/torque_nm"),
        ({"rigid": {}, "friction": {"slip_torque_nm": 500}}, {}, "limiter"),
        ({"rigid": {}}, {"switch_off": {"delay_s": 0.1}}, "switch_off/above_torque_nm"),
        ({"rigid": {}}, {"switch_off": {"delay_s": 0.1, "above_torque_nm": 15}}, "switch_off/above_torque_nm"),
        ({"rigid": {}}, {"switch_off": {"delay_s": 0.1, "above_torque_nm": 600}}, "switch_off/above_torque_nm"),
        ({"rigid": {}}, {"clutch": find(SIMULATION).example["clutch"]}, "clutch"),
        ({"data_sheet": SHEET | {"stroke_mm": 40}}, {}, "limiter/data_sheet/stroke_mm"),
        ({"data_sheet": SHEET | {"seat_count": 150}}, {}, "limiter/data_sheet/seat_count"),
        (
            {"data_sheet": SHEET | {"seat_count": 6, "re_engagement": "one_position"}},
            {},
            "limiter/data_sheet/seat_count",
        ),
    ],
)
def test_what_cannot_be_is_refused_at_its_field(limiter, changes, field):
    with pytest.raises(Refusal) as caught:
        simulate(limiter, **changes)
    assert caught.value.faults[0].pointer == f"/{field}"


@pytest.mark.parametrize("kind", KINDS)
def test_a_verification_repeats_its_worst_run_and_reports_its_kinds_formulas(kind):
    result = verify({kind: KINDS[kind] | ABOVE_THE_START.get(kind, {})})
    design = result.designs[0]
    again = run(SIMULATION, design.worst_event.model_dump(exclude_none=True))
    worst = max(case.utilization for case in design.cases if case.element and case.event)
    assert max(element.utilization or 0 for element in again.elements) >= worst * (1 - 1e-6)
    assert design.passed == (kind != "rigid")
    titles = [step.title for step in find(PROTECTION).working.of(result).steps]
    assert len(titles) > len(find(PROTECTION).working.steps)


def test_a_safety_overrunning_clutch_is_verified_over_the_studys_friction_range():
    sizes = {"ball_circle_diameter_mm": 140, "ball_diameter_mm": 22, "ball_count": 12, "groove_angle_deg": 35}
    masses = {"moving_mass_kg": 1.2, "drive_half_inertia_kg_m2": 0.012, "driven_half_inertia_kg_m2": 0.012}
    own = sizes | {"spring_force_n": 9500, "spring_rate_n_per_mm": 30, "friction": 0.1, "groove_radius_mm": 11.7}
    result = verify(None, safety_overrunning=own | masses)
    ends = {"friction_min": 0.05, "friction_max": 0.15, "method": "equilibrium"}
    rated = run("safety-overrunning", own | ends | {"speed_rpm": result.running_speed_rpm})
    design = result.designs[0]
    assert (design.min_trip_torque_nm, design.max_peak_torque_nm) == pytest.approx(
        (rated.min_trip_torque_nm, rated.max_peak_torque_nm)
    )
    assert design.elements[3].peak_torque_nm > design.max_trip_torque_nm


class Magnets(LimiterKind):
    """A made-up kind: it pulls out at one torque, and then drags with a tenth of that."""

    pull_out_torque_nm: float

    def fitted(self, whole, site, findings):
        whole = completed(whole, self.pull_out_torque_nm, findings)
        return FittedMagnets(whole=whole, torque=self.pull_out_torque_nm, scatter_percent=5)


@dataclass(frozen=True, kw_only=True)
class FittedMagnets(RatedLimiter):
    noun = "magnetic coupling"
    after_trip = "Stop the motor, and let the magnets find their poles."
    working = Working(steps=[Formula("Strongest magnets", "T_max = 1.05 * T_b", "Their tolerance")])

    def at(self, condition):
        torque = condition.level * self.torque
        return SlipClutch(breakaway_torque=torque, slip_torque=torque / 10, **self.halves)

    def fields(self, condition=None):
        own = Magnets(pull_out_torque_nm=self.torque * (condition.level if condition else 1))
        return {"limiter": self.whole.model_copy(update={"magnets": own})}

    def check(self, readings, findings):
        findings.at_most("eddy_heat_j", max((item.heat for item in readings), default=0), 1e6, "Heat in the can.")


class WithMagnets(TorqueLimiter):
    magnets: Magnets | None = None


def test_a_made_up_kind_passes_through_protection_and_the_dossier():
    study = find(PROTECTION)
    limiter = WithMagnets(magnets=Magnets(pull_out_torque_nm=700))
    result = study.run(study.request_model(machine=AUGER, bore_diameter_mm=40, limiter=limiter, events=[JAM]))
    design = result.designs[0]
    assert (design.min_trip_torque_nm, design.max_trip_torque_nm) == pytest.approx((665, 735))
    assert design.passed and design.fastest_safe_stop_s <= 0.005
    assert check(result, "eddy_heat_j").value > 0
    text = pdf_report(PROTECTION, result).text
    for words in (
        "The magnetic coupling itself",
        "find their poles",
        "Strongest magnets",
        "Eddy heat",
        "Pull out torque",
    ):
        assert words in text
    assert "could not be drawn" not in text


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_has_a_dossier_in_us_units(kind):
    page = html_report(PROTECTION, verify({kind: KINDS[kind]}), units="us")
    assert "could not be drawn" not in page.text
    assert "N·m" not in page.text.partition("Source 1")[0]
