"""The design figures, against SciPy's integrator, the rigid model and limit cases."""

from math import pi, sqrt

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from tests import scripted_jam
from tests.support import calculate, example, refusal, run, warned

NAME = "jam-simulation"
TRACKS = {
    "hollow": {"clutch__friction": 0},
    "v-groove": {"clutch__friction": 0.08, "clutch__track": {"v_groove": {"flank_angle_deg": 45, "depth_mm": 11}}},
    "grooved": {
        "clutch__friction": 0.1,
        "clutch__track": {"hollow": {"depth_mm": 4.6, "working_angle_deg": 5, "return_angle_deg": 20}},
    },
}
DAMPED = {"drive__damping_nm_s_per_rad": 0.5, "load__damping_nm_s_per_rad": 0.5, "load__inertia_kg_m2": 0.05}


def figures(result):
    first = result.first_release
    return first.time_s, first.peak_drive_torque_nm, first.peak_clutch_torque_nm, first.peak_load_torque_nm


@pytest.mark.parametrize("speed", [50, 100, 200])
@pytest.mark.parametrize("track", TRACKS)
def test_elastic_agrees_with_scipy_within_one_percent(track, speed):
    request = example(NAME, drive__speed_rpm=speed, stop_at_release=True, **TRACKS[track])
    assert figures(run(NAME, request)) == pytest.approx(scripted_jam.first_release(request), rel=0.01)


@pytest.mark.parametrize("speed", [10, 30, 100, 1000])
@pytest.mark.parametrize("track", TRACKS)
def test_halving_the_tolerance_moves_the_peaks_by_under_two_per_mille(track, speed):
    coarse, fine = (
        calculate(NAME, drive__speed_rpm=speed, stop_at_release=True, tolerance=tolerance, **TRACKS[track])
        for tolerance in (1e-5, 5e-6)
    )
    assert figures(coarse) == pytest.approx(figures(fine), rel=0.002)


@pytest.mark.parametrize("factor", [0.1, 10])
def test_the_shafts_peaks_hardly_depend_on_the_contact_stiffness(factor):
    rigid, elastic = calculate(NAME, model="rigid"), calculate(NAME, clutch__contact_stiffness_factor=factor)
    assert figures(elastic)[1::2] == pytest.approx(figures(rigid)[1::2], rel=0.012)


@pytest.mark.parametrize(
    ("speed_rpm", "mass", "circle_mm", "spring"),
    [(50, 10, 120, 200), (100, 10, 120, 200), (200, 10, 120, 200), (100, 20, 120, 200), (180, 8, 115, 150)],
)
def test_rigid_agrees_with_lagranges_equations_under_scipy(speed_rpm, mass, circle_mm, spring):
    """At the speeds and masses at which the manual compares it with Bulgakov et al. and Hevko et al."""
    r, arm, edge = 0.012, circle_mm / 2000, sqrt(0.012**2 - 0.0074**2)

    def rates(t, y):
        """With the lift as a constraint, λ(ψ), and the mass matrix solved numerically."""
        p1, p2, p3, w1, w2, w3 = y
        q = sqrt(r**2 - (edge - arm * (p2 - p3)) ** 2)
        slope, bend = arm * (edge - arm * (p2 - p3)) / q, -((arm * r) ** 2) / q**3
        pull = slope * (spring + 1e4 * (q - 0.0074) + mass * bend * (w2 - w3) ** 2)
        matrix = np.diag([0.0157, 0.00925]) + mass * slope**2 * np.array([[1, -1], [-1, 1]])
        halves = np.linalg.solve(matrix, [1600 * (p1 - p2) - pull, pull - 1600 * p3])
        return [w1, w2, w3, (0 - 1600 * (p1 - p2) + running) / 40, *halves]

    def released(t, y):
        return arm * (y[1] - y[2]) - edge

    released.terminal = True
    running = arm * spring * edge / 0.0074 * (1 - 1e-9)  # At the trip torque it lifts at once.
    speed = speed_rpm * pi / 30
    start = [running / 800, running / 1600, running / 1600, speed, speed, speed]
    solved = solve_ivp(rates, (0, 1), start, "DOP853", rtol=1e-10, atol=1e-12, events=released, max_step=2e-5)
    expected = solved.t[-1], 1600 * (solved.y[0] - solved.y[1]).max(), 1600 * solved.y[2].max()
    clutch = {"clutch__moving_mass_kg": mass, "clutch__ball_circle_diameter_mm": circle_mm}
    changes = {"drive__speed_rpm": speed_rpm, "clutch__spring_force_n": spring, "load__torque_nm": running}
    time, drive, _, load = figures(calculate(NAME, model="rigid", **clutch, **changes))
    assert (time, drive, load) == pytest.approx(expected, rel=1e-4)


def test_rigid_ends_at_release_and_says_when_the_ball_has_left():
    result = calculate(NAME, model="rigid")
    assert result.simulated_time_s == result.first_release.time_s
    assert result.after_release is None
    assert "contact_lost" in warned(result)
    assert result.energy.residual_percent < 1e-3


@pytest.mark.parametrize("clutch", [{}, {"clutch__ball_circle_diameter_mm": 115, "clutch__spring_force_n": 150}])
@pytest.mark.parametrize(
    ("field", "values"), [("drive__speed_rpm", (50, 100, 200)), ("clutch__moving_mass_kg", (8, 12, 20))]
)
def test_every_peak_rises_with_speed_and_with_moving_mass_as_both_papers_find(clutch, field, values):
    peaks = [figures(calculate(NAME, model="rigid", **clutch, **{field: value}))[1:] for value in values]
    assert (np.diff(peaks, axis=0) > 0).all()


@pytest.mark.parametrize(("model", "track"), [("rigid", "hollow"), ("elastic", "hollow"), ("elastic", "grooved")])
def test_a_slow_overload_trips_at_the_static_trip_torque(model, track):
    ramp = {"ramp": {"added_torque_nm": 20, "rise_time_s": 10}}
    motor = {"linear": {"no_load_speed_rpm": 101}}
    result = calculate(
        NAME,
        model=model,
        duration_s=10,
        stop_at_release=True,
        load__overload=ramp,
        drive__motor=motor,
        **DAMPED,
        **TRACKS[track],
    )
    assert result.first_release.peak_clutch_torque_nm == pytest.approx(result.static_trip_torque_nm, rel=0.005)


@pytest.mark.parametrize("track", ["v-groove", "grooved"])
def test_friction_holds_just_under_the_trip_torque_without_creep(track):
    trip = calculate(NAME, duration_s=1e-4, **TRACKS[track]).static_trip_torque_nm
    ramp = {"ramp": {"added_torque_nm": 0.99 * trip - 10, "rise_time_s": 2}}
    motor = {"linear": {"no_load_speed_rpm": 101}}
    result = calculate(NAME, duration_s=10, load__overload=ramp, drive__motor=motor, **DAMPED, **TRACKS[track])
    assert not result.tripped
    assert result.series.clutch_torque_nm[-1] == pytest.approx(0.99 * trip, rel=1e-4)
    assert np.ptp(np.array(result.series.lift_mm)[np.array(result.series.time_s) > 5]) < 1e-6


@pytest.mark.parametrize("share", [0, 0.3, 0.8, 0.995])
@pytest.mark.parametrize("track", TRACKS)
def test_the_run_starts_in_steady_rotation(track, share):
    running = share * calculate(NAME, duration_s=1e-4, **TRACKS[track]).static_trip_torque_nm
    steady = {"table": {"points": [{"time_s": 0, "torque_nm": running}]}}
    result = calculate(NAME, load__torque_nm=running, load__overload=steady, load__inertia_kg_m2=0.05, **TRACKS[track])
    assert result.series.clutch_torque_nm == pytest.approx([running] * len(result.series.time_s), abs=1e-3)
    assert warned(result) == {"sharp_edge"}


def test_the_models_agree_on_a_load_that_steps_up_at_once():
    step = {"table": {"points": [{"time_s": 0, "torque_nm": 80}]}}
    rigid, elastic = (
        calculate(NAME, model=model, load__overload=step, load__inertia_kg_m2=0.05) for model in ("rigid", "elastic")
    )
    assert figures(elastic)[1::2] == pytest.approx(figures(rigid)[1::2], rel=0.01)


def test_a_run_that_ends_before_the_release_says_so():
    result = calculate(NAME, duration_s=0.005)
    assert (result.tripped, result.first_release) == (False, None)
    assert "no_release" in warned(result)


def test_a_bounce_inside_the_seat_is_flagged():
    assert "impact_before_release" in warned(calculate(NAME, drive__speed_rpm=10, clutch__friction=0.1))
    assert "impact_before_release" not in warned(calculate(NAME))


@pytest.mark.parametrize(
    ("changes", "code", "pointer"),
    [
        ({"load__torque_nm": 16}, "load_above_trip", "/load/torque_nm"),
        ({"model": "rigid", "clutch__friction": 0.1}, "model_not_applicable", "/clutch/friction"),
        ({"model": "rigid", "clutch__track": {"v_groove": {"flank_angle_deg": 45}}}, "model_not_applicable", "/model"),
        ({"clutch__axial_stop_mm": 4}, "impossible_geometry", "/clutch/axial_stop_mm"),
        ({"load__overload": {"hard_jam": {"time_s": 0.1}}}, "invalid_request", "/load/inertia_kg_m2"),
        (
            {"drive__motor": {"linear": {"no_load_speed_rpm": 90}}},
            "inconsistent_inputs",
            "/drive/motor/linear/no_load_speed_rpm",
        ),
        ({"clutch__spring_force_n": 1e6}, "contact_overload", "/clutch/spring_force_n"),
    ],
)
def test_a_jam_that_cannot_be_simulated_is_refused_at_its_field(changes, code, pointer):
    refused = refusal(NAME, **changes)
    assert (refused.code, refused.faults[0].pointer) == (code, pointer)
