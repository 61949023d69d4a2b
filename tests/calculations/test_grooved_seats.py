import math

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import ellipe, ellipk

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.parts.clutch import Clutch, clutch_of
from clutchcalc.physics.dynamics.detent import contact_stiffness
from clutchcalc.physics.elements.contact import STEEL_ON_STEEL
from tests.support import check, refusal, run

CLUTCH = {
    "ball_circle_diameter_mm": 105,
    "ball_diameter_mm": 12,
    "ball_count": 14,
    "construction": "cage",
    "friction": 0,
    "edge_radius_mm": 8,
    "track": {"v_groove": {"flank_angle_deg": 45}},
    "spring_force_n": 10000,
    "spring_rate_n_per_mm": 300,
}


def curve(**changes):
    return run("torque-curve", {"clutch": CLUTCH | changes})


def hertz(force, along, across):
    """The ellipse's long semi-axis in mm and its pressure in MPa, by Johnson's Contact Mechanics, eq. 4.26 to 4.28."""
    m = brentq(lambda m: (ellipe(m) / (1 - m) - ellipk(m)) / (ellipk(m) - ellipe(m)) - along / across, 1e-6, 1 - 1e-12)
    a = (3 * force * (ellipk(m) - ellipe(m)) / (math.pi * STEEL_ON_STEEL / 1e6 * m * across)) ** (1 / 3)
    return a, 1.5 * force / (math.pi * a * a * math.sqrt(1 - m))


def test_a_groove_lowers_the_pressure_to_that_of_hertzs_ellipse_and_leaves_the_torque():
    plain, grooved = curve(), curve(groove_radius_mm=6.36)
    reach, pressure = hertz(10000 / 14 * math.sqrt(2), 1 / 6 + 1 / 8, 1 / 6 - 1 / 6.36)
    assert grooved.max_contact_pressure_mpa == pytest.approx(pressure, rel=1e-4)
    assert check(grooved, "contact_width_mm").value == pytest.approx(2 * reach, rel=1e-4)
    assert plain.max_contact_pressure_mpa == pytest.approx(5063.5, rel=0.01)
    assert grooved.series.torque_nm == plain.series.torque_nm


def test_an_ellipse_that_runs_over_its_groove_fails():
    tight = curve(groove_radius_mm=6.06, spring_force_n=30000)
    assert check(tight, "contact_pressure_mpa").passed and not check(tight, "contact_width_mm").passed
    refused = refusal("torque-curve", clutch__groove_radius_mm=12)
    assert (refused.code, refused.faults[0].pointer) == ("impossible_geometry", "/clutch/groove_radius_mm")


def test_the_ring_is_checked_where_a_falling_spring_presses_it_harder_than_the_cone():
    disc = {"outer_diameter_mm": 100, "inner_diameter_mm": 50, "thickness_mm": 2, "cone_height_mm": 5.2}
    spring = {
        "spring": {"disc": disc, "preload_deflection_mm": 3},
        "spring_force_n": None,
        "spring_rate_n_per_mm": None,
    }
    result = curve(track={"cone": {"flank_angle_deg": 45}}, edge_radius_mm=None, **spring)
    on_ring = (6 * result.spring_force_n / 14 * (STEEL_ON_STEEL / 1e6) ** 2 / (math.pi**3 * 6**2)) ** (1 / 3)
    assert result.contact_pressure_mpa < 0.98 * on_ring
    assert result.max_contact_pressure_mpa == pytest.approx(on_ring, rel=1e-3)


def test_stiffer_contacts_reach_the_kernel_and_share_the_load_less_evenly():
    plain, grooved = (
        clutch_of(Clutch(**CLUTCH, pitch_error_mm=0.01, groove_radius_mm=radius), Findings()) for radius in (None, 6.36)
    )
    assert (contact_stiffness(grooved) / contact_stiffness(plain)) ** (2 / 3) == pytest.approx(1.8, rel=0.01)
    assert grooved.load_sharing_factor > plain.load_sharing_factor + 0.05


@pytest.mark.parametrize("seed", range(8))
def test_the_closed_form_and_the_traced_path_agree(seed):
    rng = np.random.default_rng(seed)
    request = {name: value for name, value in CLUTCH.items() if name != "track"} | {
        "construction": ("cage", "fixed_balls", "ball_ramp", "cage_on_bearing")[seed % 4],
        "seat": ("v_groove", "cone")[seed % 3 == 0],
        "flank_angle_deg": rng.uniform(25, 50),
        "groove_radius_mm": rng.uniform(6.1, 8),
        "spring_rate_n_per_mm": rng.uniform(0, 8000),
        "friction": 0.1,
        "friction_min": 0.05,
        "pitch_error_mm": 0.01,
    }
    closed = run("ball-detent", request)
    traced = run("torque-curve", {"clutch": closed.clutch.model_dump(exclude_none=True)})
    for name in ("contact_pressure_mpa", "contact_width_mm"):
        assert check(closed, name).value == pytest.approx(check(traced, name).value, rel=2e-3)
