"""Away from Bulgakov's conveyor, where the first release is not the whole story."""

from math import pi, sqrt

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from clutchcalc.physics.dynamics.state import Shaft
from clutchcalc.physics.dynamics.swing import free_swing
from tests import scripted_jam
from tests.support import calculate, check, example, run, warned

NAME = "jam-simulation"


def machine(seed, speeds=(30, 300), **changes):
    draw = np.random.default_rng(seed).uniform
    circle, ball, force, sunk = draw(90, 160), draw(14, 28), draw(120, 400), draw(0.2, 0.5)
    frictionless_trip = force * circle / 2000 * sqrt(1 - (1 - sunk) ** 2) / (1 - sunk)
    drawn = {
        "clutch__ball_circle_diameter_mm": circle,
        "clutch__ball_diameter_mm": ball,
        "clutch__track": {"hollow": {"depth_mm": sunk * ball / 2}},
        "clutch__spring_force_n": force,
        "clutch__spring_rate_n_per_mm": draw(4, 25),
        "clutch__moving_mass_kg": draw(1, 20),
        "drive__speed_rpm": draw(*speeds),
        "drive__inertia_kg_m2": draw(5, 60),
        "drive__half_inertia_kg_m2": draw(0.008, 0.04),
        "drive__stiffness_nm_per_rad": draw(800, 4000),
        "load__torque_nm": draw(0.1, 0.85) * frictionless_trip,
        "load__half_inertia_kg_m2": draw(0.005, 0.02),
        "load__stiffness_nm_per_rad": draw(800, 4000),
    }
    return example(NAME, **drawn | changes)


def shaft_peaks(result):
    return np.array([result.first_release.peak_drive_torque_nm, result.first_release.peak_load_torque_nm])


@pytest.mark.parametrize("seed", range(16))
def test_the_shafts_peaks_agree_with_scipy(seed):
    request = machine(seed, stop_at_release=True, clutch__friction=0.08 * (seed % 2))
    _, drive, _, load = scripted_jam.first_release(request)
    assert shaft_peaks(run(NAME, request)) == pytest.approx([drive, load], rel=0.01)


def test_the_rigid_model_warns_whenever_it_is_far_from_the_elastic_one():
    gaps = []
    for seed in range(100):
        rigid, elastic = (
            run(NAME, machine(seed, (15, 100), model=model, stop_at_release=True)) for model in ("rigid", "elastic")
        )
        gaps.append(abs(shaft_peaks(rigid) / shaft_peaks(elastic) - 1).max())
        assert ("models_disagree" in warned(rigid)) == (gaps[-1] > 0.05), seed
    assert np.median(gaps) < 0.05 < max(gaps)


@pytest.mark.parametrize("damping", [0, 1])
@pytest.mark.parametrize("seed", range(5))
def test_a_fast_jam_warns_of_the_crest_that_the_drive_shaft_swings_on_to(seed, damping):
    request = machine(seed, (1000, 1500), drive__damping_nm_s_per_rad=damping, clutch__moving_mass_kg=1)
    stopped = run(NAME, request | {"stop_at_release": True})
    drive = request["drive"]
    half_cycle = pi * sqrt(drive["half_inertia_kg_m2"] / drive["stiffness_nm_per_rad"])
    whole = run(NAME, request | {"duration_s": stopped.first_release.time_s + half_cycle})
    assert "drive_overshoot" in warned(stopped) & warned(whole)
    assert "drive_peak_after_release" not in warned(whole)
    assert stopped.drive_swing_torque_nm == pytest.approx(whole.after_release.peak_drive_torque_nm, rel=0.01)


def test_a_load_shaft_that_holds_only_until_the_release_fails_its_check():
    fast = {"drive__speed_rpm": 8000, "duration_s": 0.01}
    whole = calculate(NAME, **fast)
    peak, crest = whole.first_release.peak_load_torque_nm, whole.after_release.peak_load_torque_nm
    stopped = calculate(NAME, **fast, stop_at_release=True, load__allowed_torque_nm=1.01 * peak)
    assert check(stopped, "peak_load_torque_nm").value == pytest.approx(crest, rel=0.01)
    assert not check(stopped, "peak_load_torque_nm").passed


@pytest.mark.parametrize("model", ["rigid", "elastic"])
def test_the_papers_conveyor_gives_no_such_warning(model):
    assert not warned(calculate(NAME, model=model)) & {"models_disagree", "drive_overshoot", "load_overshoot"}


@pytest.mark.parametrize("damping", [0, 2, 8, 50], ids=["none", "light", "critical", "heavy"])
@pytest.mark.parametrize(("twist", "winding"), [(0.02, 30), (0.02, -30), (-0.05, 0)])
def test_a_free_swing_agrees_with_scipy(damping, twist, winding):
    def torque(state):
        return 1600 * state[0] + damping * state[1]

    def rates(time, state):
        return [state[1], -torque(state) * (1 / 0.05 + 1 / 0.0125)]

    states = solve_ivp(rates, (0, 0.05), [twist, winding], max_step=2e-5).y
    swing = free_swing(Shaft(0.05, 0.0125, 1600, damping), torque([twist, winding]), winding)
    assert swing == pytest.approx(abs(torque(states)).max(), rel=1e-3)
