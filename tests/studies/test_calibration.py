import dataclasses
import math

import numpy as np
import pytest
from scipy import optimize, stats

from clutchcalc.calculations.catalogue import CALCULATIONS
from clutchcalc.calculations.trip_trace import CALCULATION as TRIP_TRACE
from tests.simulated_logs import simulate
from tests.studies.support import as_job, base, pointer
from tests.support import calculate, example, refusal, run, warned


def detent_torque(force, friction, guide=None, angle=45):
    """The example's clutch, by hand."""
    guide = friction if guide is None else guide
    return 0.045 * force / (1 / np.tan(np.radians(angle) + np.arctan(friction)) - guide)


def measured(torques, **settings):
    return {"settings": [{"field": k, "value": v} for k, v in settings.items()], "torques_nm": list(torques)}


def noisy(rng, friction, sd=0.0, share=0.0, forces=(100, 200, 400), repeats=3):
    exact = [detent_torque(force, friction) for force in forces]
    noise = rng.normal(size=(len(forces), repeats))
    return [measured(t + (sd + share * t) * e, spring_force_n=f) for f, t, e in zip(forces, exact, noise, strict=True)]


def fit(*fields):
    return [{"field": field} for field in fields]


@pytest.mark.parametrize("start", [0, 0.08, 0.4])
def test_a_known_friction_is_recovered_from_noisy_trips(start):
    measurements = noisy(np.random.default_rng(1), 0.13, sd=0.3, repeats=20)
    result = calculate("calibration", measurements=measurements, base__ball_detent__friction=start)
    [friction] = result.parameters
    assert friction.low < 0.13 < friction.high < friction.low + 0.005
    assert result.residual_sd_nm == pytest.approx(0.3, rel=0.2)
    assert not warned(result)
    rated = run("ball-detent", result.base.ball_detent.model_dump(exclude_none=True))
    assert rated.trip_torque_nm == pytest.approx(result.measurements[1].fitted_nm)


@pytest.mark.parametrize(("scatter", "noise"), [("constant", {"sd": 0.5}), ("proportional", {"share": 0.04})])
def test_the_interval_covers_the_truth_at_the_stated_rate(scatter, noise):
    rng, trials, covered = np.random.default_rng(2), 300, 0
    for _ in range(trials):
        result = calculate("calibration", measurements=noisy(rng, 0.12, **noise), scatter=scatter, confidence=0.9)
        covered += result.parameters[0].low <= 0.12 <= result.parameters[0].high
    assert stats.binomtest(covered, trials, 0.9).pvalue > 0.01


def test_two_fields_have_the_estimates_and_errors_of_scipys_curve_fit():
    angles = np.repeat([20.0, 35, 50, 65], 4)
    torques = detent_torque(200, 0.1, 0.15, angles) + np.random.default_rng(3).normal(0, 0.02, 16)
    measurements = [measured([torque], flank_angle_deg=angle) for torque, angle in zip(torques, angles, strict=True)]
    result = calculate("calibration", measurements=measurements, fit=fit("friction", "guide_friction"))
    best, covariance = optimize.curve_fit(lambda a, f, g: detent_torque(200, f, g, a), angles, torques, [0.1, 0.1])
    errors = np.sqrt(np.diag(covariance))
    assert [item.value for item in result.parameters] == pytest.approx(best, rel=1e-5)
    assert [item.standard_error for item in result.parameters] == pytest.approx(errors, rel=1e-3)
    assert result.correlations[0].correlation == pytest.approx(covariance[0, 1] / errors.prod(), abs=1e-5)
    assert result.parameters[0].high - best[0] == pytest.approx(stats.t.ppf(0.975, 14) * errors[0], rel=1e-3)


@pytest.mark.parametrize("other", ["guide_friction", "ball_circle_diameter_mm", "flank_angle_deg"])
def test_fields_that_the_readings_cannot_tell_apart_get_a_warning_and_no_interval(other):
    result = calculate("calibration", fit=fit("friction", other))
    [warning] = [item for item in result.warnings if item.code == "not_identifiable"]
    assert f"friction and {other}" in warning.message
    assert [item.low for item in result.parameters] == [None, None]
    assert abs(result.correlations[0].correlation) == pytest.approx(1)
    assert result.residual_sd_nm == pytest.approx(calculate("calibration").residual_sd_nm)


def test_fields_that_are_barely_told_apart_are_warned_of_too():
    measurements = [
        measured(detent_torque(200, 0.1, 0.1, a) + np.array([-0.1, 0.1]), flank_angle_deg=a) for a in (44, 46)
    ]
    result = calculate("calibration", measurements=measurements, fit=fit("friction", "guide_friction"))
    assert "not_identifiable" in warned(result)
    assert result.parameters[0].standard_error > 0.02


def test_a_field_with_no_effect_spoils_no_other():
    result, alone = calculate("calibration", fit=fit("friction", "ball_diameter_mm")), calculate("calibration")
    assert warned(result) == {"no_effect"}
    assert result.parameters[0].low == pytest.approx(alone.parameters[0].low)
    assert result.parameters[1].standard_error is None
    assert warned(calculate("calibration", fit=fit("edge_radius_mm"))) >= {"no_effect"}


def test_readings_below_the_frictionless_torque_stop_at_the_bound():
    result = calculate("calibration", measurements=[measured([8.0, 8.1, 7.9])])
    assert result.parameters[0].value == pytest.approx(0, abs=1e-6)
    assert "at_bound" in warned(result)


def test_readings_that_only_an_impossible_clutch_would_give_stop_at_its_edge():
    result = calculate("calibration", fit=fit("ball_circle_diameter_mm"), measurements=[measured([1.0, 1.1])])
    assert result.parameters[0].value == pytest.approx(28, rel=1e-4)  # Six balls of 14 mm then touch.
    assert "at_bound" in warned(result)


def test_the_fit_does_not_stray_to_where_the_balls_lift_off():
    changes = {"base": base("radial-detent"), "fit": fit("speed_rpm"), "measurements": [measured([0.02, 0.03])]}
    assert calculate("calibration", **changes).measurements[0].fitted_nm == pytest.approx(0.025)


def test_a_jams_peak_can_be_fitted_too():
    jam = base("jam-simulation", stop_at_release=True, clutch__friction=0.12)
    peak = run("jam-simulation", jam["jam_simulation"]).first_release.peak_drive_torque_nm
    jam["jam_simulation"]["clutch"]["friction"] = 0.05
    changes = {"fit": fit("clutch.friction"), "output": "first_release.peak_drive_torque_nm", "measured": "peak"}
    result = calculate("calibration", base=jam, measurements=[measured([peak - 1, peak + 1])], **changes)
    assert result.parameters[0].value == pytest.approx(0.12, abs=1e-3)


def test_the_fit_steps_back_from_self_locking():
    result = calculate("calibration", measurements=[measured([detent_torque(200, 0.41)] * 2)])
    assert result.parameters[0].value == pytest.approx(0.41)


def test_a_model_that_misses_the_readings_is_warned_of():
    measurements = [measured([2 * math.sqrt(f) + e for e in (-0.1, 0, 0.1)], spring_force_n=f) for f in (200, 400, 600)]
    result = calculate("calibration", measurements=measurements)
    assert "lack_of_fit" in warned(result)
    assert result.measurements[0].residuals_nm[1] > 0 > result.measurements[2].residuals_nm[1]


def test_a_job_and_a_fit_point_by_point_agree_with_the_direct_call(monkeypatch):
    direct = calculate("calibration")
    assert as_job("calibration", example("calibration"))[1].to_json() == direct.to_json()
    monkeypatch.setitem(CALCULATIONS, "ball-detent", dataclasses.replace(CALCULATIONS["ball-detent"], broadcasts=False))
    assert calculate("calibration").parameters[0].high == pytest.approx(direct.parameters[0].high, rel=1e-5)


def test_csv_has_a_row_for_each_reading(client):
    response = client.post("/v1/studies/calibration", json=example("calibration"), headers={"Accept": "text/csv"})
    header, *rows = response.text.splitlines()
    assert (header, len(rows)) == ("spring_force_n,measured_nm,fitted_nm,residual_nm", 12)


@pytest.mark.parametrize(
    ("changes", "code", "place"),
    [
        ({"measurements": [measured([12])]}, "too_few_readings", "/measurements"),
        ({"fit": fit("ball_count")}, "invalid_request", "/fit/0/field"),
        ({"fit": fit("spring_force_n")}, "invalid_request", "/measurements/0/settings/0/field"),
        ({"fit": [{"field": "friction", "low": 2}]}, "invalid_request", "/fit/0"),
        ({"fit": [{"field": "friction", "high": 1e-300}]}, "invalid_request", "/fit/0"),
        ({"output": "ball_lift_mm"}, "invalid_request", "/output"),
        ({"output": "max_trip_torque_nm"}, "output_absent", "/measurements/0"),
        ({"base": base("bench-statistics")}, "unknown_field", "/fit/0/field"),
        ({"measurements": [measured([9]), measured([9], ball_count=90)]}, "balls_overlap", "/measurements/1"),
        ({"measurements": [measured([9]), measured([9], spring_force_n=-1)]}, "invalid_request", "/measurements/1"),
        (
            {"measurements": [measured([9], groove_depth_mm=5), measured([9])]},
            "invalid_request",
            "/measurements/1/settings",
        ),
    ],
)
def test_a_bad_request_names_the_field(changes, code, place):
    refused = refusal("calibration", **changes)
    assert (refused.code, pointer(refused)) == (code, place)


CLUTCH = example("calibration")["base"]["ball_detent"] | {"spring_rate_n_per_mm": 80, "groove_depth_mm": 6}
PEAKS = [measured(run("ball-detent", CLUTCH).peak_torque_nm + np.array([-0.05, 0, 0.05]))]


@pytest.mark.parametrize("more", [{}, {"output": "trip_torque_nm"}])
def test_peaks_that_are_called_peaks_give_the_true_friction(more):
    result = calculate("calibration", base={"ball_detent": CLUTCH}, measurements=PEAKS, measured="peak", **more)
    assert (result.parameters[0].value, result.verdict.status) == (pytest.approx(0.08, abs=1e-5), "pass")
    assert result.inputs.output == "peak_torque_nm"


def test_a_request_that_does_not_say_what_was_measured_shows_the_guess_and_its_cost():
    request = {"base": {"ball_detent": CLUTCH}, "measurements": PEAKS}
    result = run("calibration", request)
    assert result.parameters == run("calibration", request | {"measured": "trip"}).parameters
    assert result.parameters[0].low > 0.09
    assert "measured" in {item.field for item in result.assumptions}
    assert (result.verdict.status, warned(result)) == ("caution", {"trip_torque_assumed"})
    assert "friction is 0.08, not" in result.warnings[0].message


def test_trips_are_not_fitted_to_a_peak():
    assert pointer(refusal("calibration", measured="trip", output="peak_torque_nm")) == "/measured"


@pytest.mark.slow
def test_the_friction_is_recovered_from_simulated_logs_at_the_stated_rate():
    """Each log has ten trips that scatter by 1 %, under noise, drift, ringing and ratcheting."""
    peak, trials, covered = run("ball-detent", CLUTCH).peak_torque_nm, 60, 0
    for seed in range(trials):
        peaks = peak * np.random.default_rng(1000 + seed).normal(1, 0.01, 10)
        log = simulate(seed, tuple(peaks), rate=250, noise=0.015, drift=0.1, ringing=0.4, ratchets=4)
        trace = TRIP_TRACE.run(TRIP_TRACE.parse({"sample_rate_hz": 250, "torque_nm": log.torque.tolist()}))
        step = TRIP_TRACE.next_steps(trace)[1]
        [friction] = run(
            step.operation, step.request | {"base": {"ball_detent": CLUTCH | {"friction": 0.2}}}
        ).parameters
        assert (trace.trip_count, friction.value) == (10, pytest.approx(0.08, abs=0.005))
        covered += friction.low <= 0.08 <= friction.high
    assert stats.binomtest(covered, trials, 0.95).pvalue > 0.01


def test_the_base_comes_back_with_the_pressure_limit_that_it_took():
    result = calculate("calibration")
    assert result.base.ball_detent.contact_pressure_limit_mpa == 4200
    assert result.inputs.base.ball_detent.contact_pressure_limit_mpa == 4200
    softer = calculate("calibration", base__ball_detent__hardness_hrc=50)
    assert softer.base.ball_detent.contact_pressure_limit_mpa < 4200


def test_a_base_value_that_the_bounds_rule_out_is_not_dropped_in_silence():
    assert "base_outside_bounds" in warned(calculate("calibration", fit=[{"field": "friction", "low": 0.1}]))
    assert "base_outside_bounds" not in warned(calculate("calibration"))
