import csv
import dataclasses
import io
import itertools
import json
import tracemalloc

import numpy as np
import pytest

from clutchcalc.calculations.catalogue import CALCULATIONS
from clutchcalc.calculations.core.paths import value_at
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.operations import find
from clutchcalc.studies import sweep
from clutchcalc.studies.core import chunks
from tests.calculations.test_catalogue import numbers
from tests.studies.support import as_job, base, columns, pointer
from tests.support import calculate, example, refusal, run, warned

ROUGH = {
    "base": base("safety-overrunning", method="equilibrium"),
    "vary": [
        {"field": "ball_count", "values": [0, 4.5, 8, 18, 30]},
        {"field": "groove_angle_deg", "values": [4, 7, 10, 30, 95]},
    ],
    "outputs": ["trip_torque_nm", "max_trip_torque_nm"],
}


def codes_at(findings, row):
    return {finding.code for finding in findings if row in finding.rows}


def assert_rows_are_single_requests(name, request):
    result = run("sweep", request)
    table = columns(result)
    for row in range(result.point_count):
        changes = {axis["field"].replace(".", "__"): table[axis["field"]][row] for axis in request["vary"]}
        single = find(name).parse(request["base"][find(name).key]).model_dump(exclude_none=True)
        for path, value in changes.items():
            *parents, last = path.split("__")
            (value_at(single, ".".join(parents)) if parents else single)[last] = value
        got = [column.values[row] for column in result.columns if column.role == "output"]
        try:
            expected = find(name).run(find(name).parse(single))
        except Refusal as refused:
            [finding] = [finding for finding in result.infeasible if row in finding.rows]
            assert finding.code == refused.code
            assert refused.detail.startswith(finding.message)
            assert set(got) == {None}
            assert not codes_at(result.warned + result.failed_checks, row)
            continue
        wanted = np.array([value_at(expected, output) for output in request["outputs"]], dtype=float)
        assert np.array(got, dtype=float) == pytest.approx(wanted, rel=1e-7, nan_ok=True)
        assert not codes_at(result.infeasible, row)
        assert codes_at(result.warned, row) == warned(expected)
        assert codes_at(result.failed_checks, row) == {check.name for check in expected.checks if not check.passed}
    return result


def test_the_last_field_varies_fastest():
    vary = [{"field": "ball_count", "values": [4, 8]}, {"field": "friction", "start": 0.05, "stop": 0.07, "steps": 3}]
    result = calculate("sweep", vary=vary, outputs=["rated_torque_nm"])
    assert columns(result)["ball_count"] == [4, 4, 4, 8, 8, 8]
    assert columns(result)["friction"] == [0.05, 0.06, 0.07] * 2
    assert columns(result)["rated_torque_nm"] == pytest.approx([1.255737] * 6)
    assert result.shape == [2, 3]


def test_every_row_has_the_outcome_of_a_single_request():
    result = assert_rows_are_single_requests("safety-overrunning", ROUGH)
    assert {finding.code for finding in result.infeasible} == {"invalid_request", "self_locking", "balls_overlap"}
    assert {"infeasible_points", "failed_checks", "self_locking"} <= warned(result)


def test_a_calculation_that_takes_no_arrays_gives_the_same_rows(monkeypatch):
    at_once = run("sweep", ROUGH)
    one_by_one = dataclasses.replace(CALCULATIONS["safety-overrunning"], broadcasts=False)
    monkeypatch.setitem(CALCULATIONS, "safety-overrunning", one_by_one)
    assert assert_rows_are_single_requests("safety-overrunning", ROUGH).infeasible == at_once.infeasible


@pytest.mark.parametrize("name", CALCULATIONS)
def test_every_calculation_can_be_swept(name):
    figures = json.loads(calculate(name).to_json())
    path, value = next(numbers(figures.pop("inputs")))
    outputs = [output for output, _ in numbers(figures) if output != path][:50] or [f"inputs.{path}"]
    vary = [{"field": path, "values": [value, -1e9, value * 1.01]}]
    assert_rows_are_single_requests(name, {"base": base(name), "vary": vary, "outputs": outputs})


def test_values_may_be_quantities_and_steps_logarithmic():
    vary = [
        {"field": "ball_diameter_mm", "values": ["3/8 in"]},
        {"field": "speed_rpm", "start": "1 Hz", "stop": "100 Hz", "steps": 3, "spacing": "logarithmic"},
    ]
    table = columns(calculate("sweep", vary=vary))
    assert table["ball_diameter_mm"] == pytest.approx([9.525] * 3)
    assert table["speed_rpm"] == pytest.approx([60, 600, 6000])
    assert pointer(refusal("sweep", vary=[{"field": "speed_rpm", "values": ["3 mm"]}])) == "/vary/0/values"


def test_a_check_or_a_resolved_input_can_be_an_output():
    outputs = ["checks.self_locking_margin_deg.value", "checks.self_locking_margin_deg.passed", "inputs.friction_min"]
    result = calculate("sweep", base__safety_overrunning__friction_max=0.1, outputs=outputs)
    margin, passed, default = (column.values for column in result.columns[1:])
    assert (margin[0], passed[:2], default[0]) == (pytest.approx(10 - 5.710593), [0, 1], 0.1)


def test_an_output_that_no_point_has_is_warned_of():
    assert "output_absent" in warned(calculate("sweep", outputs=["accuracy_coefficient"]))


@pytest.mark.parametrize(
    ("changes", "code", "place", "mend"),
    [
        ({"vary": [{"field": "frction", "values": [0]}]}, "unknown_field", "/vary/0/field", "is friction."),
        ({"vary": [{"field": "method", "values": [0]}]}, "unknown_field", "/vary/0/field", "no numeric field"),
        ({"vary": [{"field": "spring.helical.count", "values": [1]}]}, "unknown_field", "/vary/0/field", "Add it"),
        ({"vary": [{"field": "friction", "values": [0]}] * 2}, "invalid_request", "/vary/1/field", "twice"),
        ({"vary": [{"field": "friction", "start": 0, "stop": 1}]}, "invalid_request", "/vary/0", "steps"),
        ({"outputs": ["trip_torque"]}, "unknown_output", "/outputs/0", "is trip_torque_nm."),
        ({"outputs": ["__class__"]}, "unknown_output", "/outputs/0", "no number"),
        ({"base": {}}, "invalid_request", "/base", "exactly one"),
        (
            {"base": base("safety-overrunning", spring_force_n=None)},
            "invalid_request",
            "/base/safety_overrunning/spring_force_n",
            "real spring",
        ),
    ],
)
def test_a_bad_request_names_the_field_and_the_mend(changes, code, place, mend):
    refused = refusal("sweep", **changes)
    assert (refused.code, pointer(refused)) == (code, place)
    assert mend in refused.detail


def test_a_grid_past_the_limit_is_refused_before_anything_is_allocated():
    vary = [{"field": name, "start": 1, "stop": 2, "steps": sweep.MAX_POINTS} for name in ("speed_rpm", "friction")]
    tracemalloc.start()
    refused = refusal("sweep", vary=vary)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert refused.code == "too_many_points"
    assert peak < 8 * sweep.MAX_POINTS / 10


def test_the_result_does_not_depend_on_the_chunks(monkeypatch):
    whole = run("sweep", ROUGH)
    monkeypatch.setattr(chunks, "CHUNK_SECONDS", 3e-6)
    count, result = as_job("sweep", ROUGH)
    assert count == 8
    assert result.to_json() == whole.to_json()


def test_rows_of_a_large_sweep_share_their_reason():
    vary = [{"field": "ball_diameter_mm", "start": 10, "stop": 50, "steps": 40_001}]
    result = calculate("sweep", vary=vary)
    [finding] = result.infeasible
    assert finding.rows == [row for row, value in enumerate(result.columns[1].values) if value is None]
    assert finding.message.startswith(f"At row {finding.rows[0]}: The balls overlap.")


def test_long_work_is_sent_to_the_job_route_and_endless_work_refused(monkeypatch):
    def costing(seconds):
        slow = dataclasses.replace(CALCULATIONS["safety-overrunning"], broadcasts=False, seconds=lambda _: seconds)
        monkeypatch.setitem(CALCULATIONS, "safety-overrunning", slow)
        return refusal("sweep")

    assert (costing(1).code, costing(10_000).code) == ("use_job", "too_much_work")
    assert "/v1/studies/sweep/jobs" in costing(1).detail


def test_csv_keeps_each_row_with_its_reason(client):
    response = client.post("/v1/studies/sweep", json=ROUGH, headers={"Accept": "text/csv"})
    rows = list(csv.DictReader(io.StringIO(response.text)))
    assert len(rows) == 25
    assert (rows[10]["infeasible"], rows[10]["trip_torque_nm"]) == ("self_locking", "")
    assert "groove angle above" in rows[10]["reason"]
    assert float(rows[13]["trip_torque_nm"]) == pytest.approx(1.736484)
    assert rows[18]["failed_checks"] == "ball_spacing_mm"


def test_json_has_null_for_an_infeasible_point(client):
    body = client.post("/v1/studies/sweep", json=example("sweep", **ROUGH)).json()
    assert body["columns"][2]["values"][0] is None


@pytest.mark.parametrize(("steps", "refused"), [(8, False), (2000, True)])
def test_a_direct_call_is_sent_to_a_job_at_its_start_or_not_at_all(monkeypatch, steps, refused):
    """Each tick seems to take a second, so either sweep is far more work than its plan says."""
    clock = itertools.count()
    monkeypatch.setattr(chunks.time, "thread_time", clock.__next__)
    request = {"base": base("jam-simulation", stop_at_release=True), "outputs": ["tripped"]}
    request["vary"] = [{"field": "drive.speed_rpm", "start": 50, "stop": 90, "steps": steps}]
    if refused:
        assert "more work than it looked" in refusal("sweep", **request).detail
    else:
        assert calculate("sweep", **request).point_count == steps
    assert next(clock) < 8


def test_a_stop_that_one_step_never_reaches_is_not_dropped_in_silence():
    axis = {"field": "groove_angle_deg", "start": 25, "stop": 30}
    assert "stop_not_reached" in warned(calculate("sweep", vary=[axis | {"steps": 1}]))
    assert "stop_not_reached" not in warned(calculate("sweep", vary=[axis | {"steps": 2}]))
