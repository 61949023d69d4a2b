import dataclasses
import math
import sys
import tracemalloc

import numpy as np
import pytest
from scipy import stats

from clutchcalc.calculations.catalogue import CALCULATIONS
from clutchcalc.operations import find
from clutchcalc.studies.core import chunks
from clutchcalc.studies.tolerance import statistics
from clutchcalc.studies.tolerance.models import MAX_SAMPLES
from tests.studies.support import as_job, base, pointer
from tests.support import calculate, example, refusal, run, warned

PER_NEWTON = 0.058 / (4 * math.tan(math.radians(30)))
"""The example's rated torque is this times the spring force."""


def uniform(field, low, high):
    return {"field": field, "uniform": {"low": low, "high": high}}


def rated(*vary, **changes):
    return calculate("tolerance", vary=list(vary), **{"outputs": ["rated_torque_nm"], "limits": []} | changes)


def test_a_uniform_input_gives_the_uniform_statistics():
    [output] = rated(uniform("spring_force_n", 100, 200), histogram_bins=8).outputs
    figures = [output.min, output.p01, output.p25, output.p50, output.p99, output.max, output.mean, output.sd]
    assert np.array(figures) / PER_NEWTON == pytest.approx([100, 101, 125, 150, 199, 200, 150, 100 / 12**0.5], rel=1e-4)
    assert output.histogram.counts == pytest.approx([8192] * 8, abs=8)
    assert sum(output.histogram.counts) == output.count == 65_536
    assert [(index.field, index.total) for index in output.sensitivity] == [("spring_force_n", 1)]


@pytest.mark.parametrize(("cuts", "ends"), [({}, (0.001, 1e7)), ({"low": 15, "high": "0.05 kN"}, (15, 50))])
def test_a_normal_input_is_cut_at_its_ends_or_the_fields_bounds(cuts, ends):
    [output] = rated({"field": "spring_force_n", "normal": {"mean": 20, "sd": 15, **cuts}}).outputs
    exact = stats.truncnorm((ends[0] - 20) / 15, (ends[1] - 20) / 15, 20, 15)
    got = np.array([output.mean, output.sd, output.p05, output.p99]) / PER_NEWTON
    assert got == pytest.approx([exact.mean(), exact.std(), exact.ppf(0.05), exact.ppf(0.99)], rel=1e-3)


def test_a_count_takes_each_whole_value_equally_often():
    result = rated(uniform("ball_count", 5, 8), outputs=["inputs.ball_count"], histogram_bins=4, samples=4096)
    assert result.outputs[0].histogram.counts == [1024] * 4


def test_the_seed_alone_decides_the_samples():
    first, again, other = (calculate("tolerance", samples=256, seed=seed).outputs for seed in (1, 1, 2))
    assert first == again != other


def test_the_chance_of_leaving_a_limit_has_the_exact_binomial_interval():
    limits = [{"output": "rated_torque_nm", "low": 110 * PER_NEWTON, "high": 195 * PER_NEWTON}]
    [risk] = rated(uniform("spring_force_n", 100, 200), limits=limits, samples=1000, confidence=0.9).limits
    assert [risk.below.probability, risk.above.probability] == pytest.approx([0.1, 0.05], abs=0.003)
    exact = stats.binomtest(risk.outside.count, 1000).proportion_ci(0.9)
    assert (risk.outside.low, risk.outside.high) == pytest.approx(exact)
    assert risk.outside.count == risk.below.count + risk.above.count


@pytest.mark.parametrize("method", ["published", "equilibrium"])
def test_self_locking_counts_as_a_failure_to_protect(method):
    clutch = base("safety-overrunning", groove_angle_deg=10, method=method, friction_min=None, friction_max=None)
    limits = [{"output": "trip_torque_nm", "high": 1e9}, {"output": "sensitivity_coefficient", "low": 0}]
    result = calculate("tolerance", base=clutch, vary=[uniform("friction", 0.1, 0.2)], limits=limits, samples=4096)
    assert result.self_locking.probability == pytest.approx((0.2 - math.tan(math.radians(10))) / 0.1, abs=1e-3)
    assert result.limits[0].above == result.limits[1].unknown == result.limits[1].outside == result.self_locking
    assert "self_locking" in warned(result)
    assert ("partial_statistics" in warned(result)) == (method == "equilibrium")


def test_a_spring_that_goes_solid_counts_as_a_failure_to_protect():
    coil = {"wire_diameter_mm": 2, "outer_diameter_mm": 16, "active_coils": 8, "free_length_mm": 40}
    spring = {"helical": coil, "preload_deflection_mm": 5}
    clutch = base("safety-overrunning", spring=spring, spring_force_n=None, spring_rate_n_per_mm=None)
    vary, limits = [uniform("spring.preload_deflection_mm", 5, 15)], [{"output": "trip_torque_nm", "high": 1e9}]
    result = calculate("tolerance", base=clutch, vary=vary, limits=limits, samples=1024)
    assert result.limits[0].above.probability == pytest.approx((15 - (20 - 6.846)) / 10, abs=2e-3)
    assert result.any_failure.count > result.limits[0].above.count
    assert result.infeasible[0].code == "spring_goes_solid"


def test_a_study_in_which_every_sample_is_refused_still_answers():
    result = rated(uniform("ball_count", 40, 50), uniform("friction", 0, 0.1), samples=64)
    assert (result.outputs[0].count, result.outputs[0].mean, result.any_failure.probability) == (0, None, 1)


def test_sobol_indices_match_those_of_a_product():
    """For y = x1·x2 with squared coefficients of variation a and b, S1 = a / (a + b + ab), and its total adds ab."""
    vary = [uniform("friction", 0, 0.2), uniform("ball_circle_diameter_mm", 50, 150), uniform("spring_force_n", 1, 199)]
    a, b = 198**2 / 12 / 100**2, 100**2 / 12 / 100**2
    indices = rated(*vary).outputs[0].sensitivity
    assert [index.field for index in indices] == ["spring_force_n", "ball_circle_diameter_mm", "friction"]
    shares = np.array([[index.first_order, index.total] for index in indices])
    assert shares == pytest.approx(np.array([[a, a + a * b], [b, b + a * b], [0, 0]]) / (a + b + a * b), abs=2e-3)


def test_sobol_indices_are_scipys_on_the_same_runs():
    a, b = np.random.default_rng(4).uniform(-np.pi, np.pi, (2, 3, 1024))
    sets = [a, b, *(np.where(np.arange(3)[:, None] == index, b, a) for index in range(3))]
    runs = np.array([np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x) for x, y, z in sets])
    ours = sorted(statistics.sobol_indices(runs, "xyz", 0.95), key=lambda index: index["field"])
    theirs = stats.sobol_indices(func={"f_A": runs[:1], "f_B": runs[1:2], "f_AB": runs[2:, None]}, n=1024)
    assert [index["first_order"] for index in ours] == pytest.approx(np.clip(theirs.first_order, 0, 1))
    assert [index["total"] for index in ours] == pytest.approx(theirs.total_order)


def test_an_output_that_does_not_scatter_has_no_indices():
    [output] = rated(uniform("friction", 0, 0.2), uniform("speed_rpm", 0, 100), samples=100).outputs
    assert (output.sd, output.sensitivity, output.histogram.counts) == (0, [], [100])
    assert output.min == output.p50 == output.mean == output.max


def test_merged_digests_keep_percentiles_within_a_ten_thousandth_in_rank():
    values = np.random.default_rng(0).lognormal(size=600_000)
    figures = statistics.describe([statistics.digest(part) for part in np.split(values, [100, 100, 250_000])], 20)
    assert (figures["mean"], figures["sd"]) == pytest.approx((values.mean(), values.std(ddof=1)), rel=1e-12)
    for rank in statistics.PERCENTILES:
        assert np.mean(values < figures[f"p{rank:02}"]) == pytest.approx(rank / 100, abs=1e-4)
    assert figures["histogram"]["counts"] == pytest.approx(np.histogram(values, 20)[0], abs=60)


def test_a_job_equals_the_direct_call_and_the_cut_changes_no_sample(monkeypatch):
    request = example("tolerance", samples=3000)
    whole = run("tolerance", request)
    monkeypatch.setattr(chunks, "CHUNK_SECONDS", 1e-3)
    count, result = as_job("tolerance", request)
    assert count == 11
    assert result.to_json() == run("tolerance", request).to_json()
    assert (result.limits, result.warned) == (whole.limits, whole.warned)
    for cut, uncut in zip(result.outputs, whole.outputs, strict=True):
        assert (cut.p01, cut.histogram, cut.sensitivity) == (uncut.p01, uncut.histogram, uncut.sensitivity)
        assert (cut.mean, cut.sd) == pytest.approx((uncut.mean, uncut.sd), rel=1e-12)


def test_point_by_point_gives_the_same_chances(monkeypatch):
    changes = {"samples": 128, "sensitivity_samples": 32, "base__safety_overrunning__ball_count": 18}
    at_once = calculate("tolerance", **changes)
    slow = dataclasses.replace(CALCULATIONS["safety-overrunning"], broadcasts=False)
    monkeypatch.setitem(CALCULATIONS, "safety-overrunning", slow)
    result = calculate("tolerance", **changes)
    assert (result.limits, result.failed_checks) == (at_once.limits, at_once.failed_checks)
    assert result.outputs[0].sensitivity[0].total == pytest.approx(at_once.outputs[0].sensitivity[0].total)


def test_progress_rises_to_one_and_a_tick_can_stop_the_work():
    operation, seen = find("tolerance"), []
    request = operation.parse(operation.example)
    operation.run(request, tick=seen.append)
    assert seen == sorted(seen)
    assert 0 < seen[0] < 0.2 and seen[-1] == 1
    with pytest.raises(SystemExit):
        operation.run(request, tick=sys.exit)


def test_too_many_samples_are_refused_before_anything_is_allocated():
    tracemalloc.start()
    refusals = [refusal("tolerance", samples=samples) for samples in (MAX_SAMPLES + 1, MAX_SAMPLES)]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert [(item.code, pointer(item)) for item in refusals] == [("invalid_request", "/samples"), ("use_job", "")]
    assert peak < 1e6


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"vary": [uniform("friction", -0.1, 0.1)]}, "/vary/0/uniform/low"),
        ({"vary": [uniform("friction", 0.2, 0.1)]}, "/vary/0/uniform/low"),
        ({"vary": [uniform("ball_count", 4, 6.5)]}, "/vary/0/uniform/high"),
        ({"vary": [{"field": "friction"}]}, "/vary/0"),
        ({"vary": [{"field": "friction", "normal": {"mean": 0.1, "sd": 1, "low": 0.2}}]}, "/vary/0/normal/mean"),
        ({"limits": [{"output": "trip_torque_nm"}]}, "/limits/0"),
        ({"limits": [{"output": "trip", "low": 1}]}, "/limits/0/output"),
        ({"samples": 64, "sensitivity_samples": 128}, "/sensitivity_samples"),
    ],
)
def test_a_bad_request_names_the_field(changes, place):
    assert pointer(refusal("tolerance", **changes)) == place


def with_spring_force(force):
    return calculate("tolerance", samples=256, limits=[], base__safety_overrunning__spring_force_n=force)


def test_a_base_value_that_no_sample_has_fails_the_study():
    """The example's spring force scatters about 130 N, with a deviation of 5 N."""
    same, near, far = map(with_spring_force, (130, 133, 260))
    assert not same.checks and "base_off_centre" not in warned(same)
    assert not near.checks and "base_off_centre" in warned(near)
    assert far.verdict.status == "fail"
    assert "spring force 260 N, but its samples lie from 114.5 to 145.5 N" in far.verdict.summary
    alone = run("safety-overrunning", far.inputs.base.safety_overrunning.model_dump(exclude_none=True))
    assert far.outputs[0].nominal == pytest.approx(alone.trip_torque_nm)


def test_a_default_of_the_base_is_no_conflict_with_its_scatter():
    vary = [uniform("edge_radius_mm", 1, 2), uniform("guide_friction", 0.2, 0.3)]
    request = {"base": base("ball-detent", edge_radius_mm=None), "vary": vary, "outputs": ["trip_torque_nm"]}
    assert not run("tolerance", request | {"samples": 64}).checks


def test_the_report_marks_the_base_values_that_are_varied(client):
    page = client.post("/v1/studies/tolerance/report", json=example("tolerance", samples=64)).text
    assert page.count(">varied<") == 3
