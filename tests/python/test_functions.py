"""The Python API: one function for each operation."""

import inspect
import json
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pint
import pytest

import clutchcalc
from clutchcalc.operations import OPERATIONS
from clutchcalc.python.signatures import request_models
from clutchcalc.python.stub import stub
from tests.support import calculate, example

units = pint.UnitRegistry()
DETENT = {
    "ball_circle_diameter_mm": 90,
    "ball_diameter_mm": 12.7,
    "ball_count": 6,
    "flank_angle_deg": 45,
    "friction": 0,
    "spring_force_n": 400,
    "spring_rate_n_per_mm": 20,
}


@pytest.mark.parametrize("name", [name for name in OPERATIONS if "protection" not in name])
def test_each_function_gives_what_the_service_gives(name):
    operation = OPERATIONS[name]
    function = getattr(clutchcalc, operation.key)
    result = function(**operation.example)
    assert json.loads(result.to_json()) == json.loads(calculate(name).to_json())
    assert type(result) is getattr(clutchcalc, operation.result_model.__name__)
    assert result.verdict.summary in repr(result)
    assert result.verdict.status in result._repr_html_()
    assert set(operation.request_model.model_fields) <= set(inspect.signature(function).parameters)


def test_the_import_loads_nothing_and_a_rating_starts_no_server_queue_or_compiler():
    script = f"""
import sys, threading
import clutchcalc
assert not {{"numpy", "pydantic"}} & set(sys.modules)
clutchcalc.ball_detent(**{DETENT})
print(sorted({{"fastapi", "uvicorn", "dbos", "matplotlib"}} & set(sys.modules)), threading.active_count())
"""
    source = Path(clutchcalc.__file__).parents[1]
    done = subprocess.run([sys.executable, "-c", script], cwd=source, capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "[] 1"


def test_the_stub_is_current():
    assert Path(clutchcalc.__file__).with_suffix(".pyi").read_text(encoding="utf-8") == stub(), "Run make stub."


def test_no_two_exported_models_share_a_name():
    names = [model.__name__ for model in (*request_models(), *(item.result_model for item in OPERATIONS.values()))]
    assert len(set(names)) == len(names)
    assert set(names) <= set(clutchcalc.__all__) <= set(dir(clutchcalc))


@pytest.mark.parametrize("angle", [60, "60°", np.float32(60), 60 * units.degree, np.pi / 3 * units.radian])
def test_a_number_may_be_text_or_a_quantity(angle):
    result = clutchcalc.ball_detent(DETENT, flank_angle_deg=angle)
    assert result.trip_torque_nm == pytest.approx(0.045 * 400 * np.sqrt(3))


def test_models_and_earlier_results_are_taken_as_they_are():
    curve = clutchcalc.torque_curve(clutchcalc.TorqueCurveRequest(**example("torque-curve")))
    assert curve.assumptions == calculate("torque-curve").assumptions
    assert clutchcalc.torque_curve(clutch=curve.inputs.clutch).trip_torque_nm == curve.trip_torque_nm
    assert clutchcalc.torque_curve(curve.inputs).trip_torque_nm == curve.trip_torque_nm


def test_none_leaves_a_field_out():
    result = clutchcalc.ball_detent(DETENT | {"contact_pressure_limit_mpa": 1000}, contact_pressure_limit_mpa=None)
    assert result.inputs.contact_pressure_limit_mpa == 4200


def test_a_list_field_takes_an_array_with_or_without_units():
    result = clutchcalc.drive_modes(
        inertias_kg_m2=np.array([2e4, 2e4]) * units("kg cm**2"), stiffnesses_nm_per_rad=np.array([100])
    )
    assert result.natural_frequencies_hz == pytest.approx([10 / (2 * np.pi)])


@pytest.mark.parametrize(
    ("changes", "code", "field"),
    [
        ({"ball_count": 60}, "balls_overlap", "ball_count"),
        ({"ball_count": None}, "invalid_request", "ball_count"),
        ({"ball_diamter_mm": 12}, "invalid_request", "ball_diamter_mm"),
        ({"ball_diameter_mm": 3 * units.kg}, "invalid_request", "ball_diameter_mm"),
        ({"ball_diameter_mm": np.array([3, 4]) * units.kg}, "invalid_request", "ball_diameter_mm"),
        ({"friction": np.array([True, False])}, "invalid_request", "friction"),
        ({"friction": np.array([1j])}, "invalid_request", "friction"),
        ({"friction": [0.1, None]}, "invalid_request", "friction"),
        ({"friction": [0.1, [0.1, 0.2]]}, "invalid_request", "friction"),
        ({"friction": []}, "invalid_request", "friction"),
        ({"friction": [0.1, 0.2], "spring_force_n": [1, 2, 3]}, "invalid_request", "spring_force_n"),
        ({"friction": [0.1, 0.2], "spring_force_n": None}, "invalid_request", "spring_force_n"),
    ],
)
def test_every_fault_is_a_refusal_that_names_its_field(changes, code, field):
    with pytest.raises(clutchcalc.Refusal) as caught:
        clutchcalc.ball_detent(DETENT, **changes)
    refusal = caught.value
    assert (refusal.code, refusal.faults[0].pointer) == (code, f"/{field}")
    assert field in " ".join([str(refusal), *getattr(refusal, "__notes__", [])])


def test_results_and_refusals_cross_between_processes():
    result = clutchcalc.ball_detent(DETENT)
    assert pickle.loads(pickle.dumps(result)) == result
    assert pickle.loads(pickle.dumps(clutchcalc.ball_detent)) is clutchcalc.ball_detent
    refusal = pickle.loads(pickle.dumps(clutchcalc.Refusal.at("friction", "self_locking", "Use less.")))
    assert (refusal.code, refusal.faults[0].pointer) == ("self_locking", "/friction")


def test_a_long_run_just_runs_and_tells_its_progress():
    shares = []
    result = clutchcalc.jam_simulation(example("jam-simulation"), duration_s=11, progress=shares.append)
    assert result.simulated_time_s == pytest.approx(11)
    assert shares == sorted(shares)
    assert shares[-1] == pytest.approx(1)


def test_arrays_broadcast_against_the_closed_form():
    angles, forces = np.array([30, 45, 60]), np.array([[100], [400]])
    result = clutchcalc.ball_detent(DETENT, flank_angle_deg=angles * units.degree, spring_force_n=forces)
    assert result.shape == (2, 3)
    assert result.trip_torque_nm == pytest.approx(0.045 * forces * np.tan(np.radians(angles)))
    assert result[1, 1] == clutchcalc.ball_detent(DETENT)


def test_an_impossible_point_is_nan_and_says_why():
    result = clutchcalc.ball_detent(DETENT, ball_count=np.ma.array([6, 21, 60, 6.5, -1, 6], mask=[0, 0, 0, 0, 0, 1]))
    assert result.feasible.tolist() == [True, True, False, False, False, False]
    assert result.passed.tolist() == [True, False, False, False, False, False]
    assert np.isnan(result.trip_torque_nm).tolist() == (~result.feasible).tolist()
    assert result.figure("checks.ball_spacing_mm.utilization")[1] > 1
    overlap = next(finding for finding in result.findings if finding.code == "balls_overlap")
    assert overlap.where.nonzero()[0].tolist() == [2]
    assert "1 pass, 1 fail a check, 4 are refused" in repr(result)
    with pytest.raises(clutchcalc.Refusal, match="balls overlap"):
        result[2]
    with pytest.raises(AttributeError, match="trip_torque_nm"):
        _ = result.trip_torque


def test_a_list_of_quantities_is_an_array_and_is_copied():
    forces = np.array([100.0, 200.0])
    result = clutchcalc.ball_detent(DETENT, ball_diameter_mm=["3/8 in", 0.5 * units.inch], spring_force_n=forces)
    forces[:] = 1
    assert result.figure("inputs.ball_diameter_mm") == pytest.approx([9.525, 12.7])
    assert result.trip_torque_nm == pytest.approx([4.5, 9])


def test_a_simulation_refuses_an_array_and_points_to_a_sweep():
    with pytest.raises(clutchcalc.Refusal, match="sweep"):
        clutchcalc.jam_simulation(example("jam-simulation"), duration_s=np.array([0.1, 0.2]))


def test_a_result_plots_reports_and_tabulates_itself(tmp_path):
    curve = clutchcalc.torque_curve(example("torque-curve"))
    for name in curve.plots():
        assert curve.plot(name)._repr_svg_().startswith("<svg")
    curve.plot().savefig(tmp_path / "curve.png")
    assert (tmp_path / "curve.png").read_bytes().startswith(b"\x89PNG")
    assert curve.report(tmp_path / "curve.pdf").read_bytes().startswith(b"%PDF")
    assert "Müller" in curve.report(tmp_path / "curve.html", author="Müller").read_text(encoding="utf-8")
    assert max(curve.table()["torque_nm"]) == pytest.approx(curve.peak_torque_nm)
    for wrong in (lambda: curve.plot("nothing"), lambda: curve.report(tmp_path / "curve.docx")):
        with pytest.raises(clutchcalc.Refusal):
            wrong()


def test_a_file_gives_a_result_that_says_how_it_was_read(tmp_path):
    file = tmp_path / "trips.csv"
    file.write_text("Torque (kgf·m)\n1.0\n1.1\n1.2\n", encoding="utf-8")
    result = clutchcalc.read("bench_statistics", file)
    assert result.grand_mean_nm == pytest.approx(1.1 * 9.80665)
    assert result.file.summary in repr(result)
    assert clutchcalc.read("bench-statistics", file.read_bytes(), confidence=0.9).inputs.confidence == 0.9
    with pytest.raises(clutchcalc.Refusal, match="trip_trace"):
        clutchcalc.read("ball_detent", file)


def test_a_track_goes_out_as_dxf_and_comes_back(tmp_path):
    clutch = clutchcalc.ball_detent(DETENT).clutch
    curve = clutchcalc.torque_curve(clutch=clutch)
    track = clutchcalc.read_track(curve.export(tmp_path / "track.dxf"))
    again = clutchcalc.torque_curve(clutch=dict(clutch) | {"track": {"polyline": track}})
    assert again.trip_torque_nm == pytest.approx(0.045 * 400)


def test_users_text_stays_text_in_a_notebook():
    request = example("machine-simulation", duration_s=0.02)
    request["machine"]["drive"][-1] |= {"name": "<b>shaft</b>", "allowed_torque_nm": 1}
    page = clutchcalc.machine_simulation(request)._repr_html_()
    assert "&lt;b&gt;shaft" in page
    assert "<b>shaft" not in page
