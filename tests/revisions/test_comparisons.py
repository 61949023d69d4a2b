"""Comparing two revisions, through the API, the command and Python."""

import gzip
import io
import json

import pytest
from pypdf import PdfReader
from typer.testing import CliRunner

import clutchcalc
from clutchcalc.calculations.catalogue import CALCULATIONS
from clutchcalc.calculations.core.paths import value_at
from clutchcalc.cli import build
from clutchcalc.operations import find
from clutchcalc.settings import Settings
from tests.api.support import problem
from tests.jobs.in_process import in_process
from tests.jobs.make_stored import STORED
from tests.support import example

ROUTE = "/v1/comparisons"
SOUND = example("ball-detent", ball_count=12, spring_force_n=100, spring_rate_n_per_mm=5, edge_radius_mm=5)
CRUSHED = SOUND | {"spring_force_n": 20_000}


def body(before, after, kind="ball-detent"):
    return {"kind": kind, "before": {"request": before}, "after": {"request": after}}


def by_path(changes):
    return {item["path"]: item for item in changes}


def test_the_changes_are_those_between_the_two_direct_results(client):
    found = client.post(ROUTE, json=body(SOUND, CRUSHED)).json()
    before, after = (client.post(find("ball-detent").route, json=request).json() for request in (SOUND, CRUSHED))

    (force,) = found["inputs"]
    assert (force["path"], force["before"], force["after"], force["unit"]) == ("spring_force_n", 100, 20_000, "N")
    assert force["change_percent"] == pytest.approx(19_900)
    numbers = {
        name for name, value in before.items() if isinstance(value, float) and value != pytest.approx(after[name])
    }
    assert numbers == {path for path in by_path(found["figures"]) if "." not in path}
    for item in found["figures"]:
        assert (item["before"], item["after"]) == (value_at(before, item["path"]), value_at(after, item["path"]))
    assert found["figures"][0]["path"] in {item["path"] for item in after["headline"]}
    failing = {check["name"] for check in after["checks"] if not check["passed"]}
    assert {item["after"]["name"] for item in found["checks"] if item["change"] == "now_fails"} == failing != set()
    assert (found["after"]["verdict"], found["identical"]) == (after["verdict"], False)
    assert "to fail. Now failing: contact pressure" in found["summary"]

    back = client.post(ROUTE, json=body(CRUSHED, SOUND)).json()
    assert back["checks"][0]["change"] == "now_passes"


def test_another_spelling_of_the_same_request_changes_nothing(client):
    inches = SOUND | {"ball_diameter_mm": "0.5 in", "spring_force_n": "0.1 kN"}
    found = client.post(ROUTE, json=body(SOUND | {"ball_diameter_mm": 12.7}, inches)).json()
    assert found["identical"] and "Nothing changed" in found["summary"]


def test_a_default_that_follows_an_input_is_marked_as_assumed(client):
    inputs = by_path(client.post(ROUTE, json=body(SOUND, SOUND | {"hardness_hrc": 50})).json()["inputs"])
    found = {path: (item["change"], item.get("assumed")) for path, item in inputs.items()}
    assert found == {"hardness_hrc": ("added", None), "contact_pressure_limit_mpa": ("changed", True)}


@pytest.mark.parametrize("name", [name for name, item in CALCULATIONS.items() if item.job is None])
def test_a_kept_result_is_identical_to_its_request(client, name):
    kept = client.post(find(name).route, json=example(name)).json()
    asked = {"kind": name, "before": {"result": kept}, "after": {"request": example(name)}}
    assert client.post(ROUTE, json=asked).json()["identical"]


def test_an_element_put_into_a_machine_shifts_no_other():
    before = example("machine-simulation", samples=50)
    after = example("machine-simulation", samples=50)
    after["machine"]["drive"].insert(0, {"name": "fan", "inertia": {"inertia_kg_m2": 0.002}})
    found = clutchcalc.compare(before, after, kind="machine-simulation")

    given = [item for item in found.inputs if not item.assumed]
    assert [item.path for item in given] == ["machine.drive", "machine.drive.fan.inertia.inertia_kg_m2"]
    assert given[0].after_text == f"fan, {given[0].before_text}"
    assert {item.change for item in found.checks} <= {"changed"}
    assert all(item.before.limit == item.after.limit for item in found.checks if "Torque in" in item.label)
    assert " values from " in next(
        item.after_text
        for item in found.figures
        if item.path.endswith("clutch_torque_nm") and item.path.startswith("series")
    )


def test_a_studys_values_have_the_units_of_their_fields():
    before, after = example("tolerance", samples=64), example("tolerance", samples=64)
    after["vary"][1]["normal"]["sd"] = 9
    found = clutchcalc.compare(before, after, kind="tolerance")
    assert [(item.path, item.unit) for item in found.inputs] == [("vary.spring_force_n.normal.sd", "N")]
    units = {item.path: item.unit for item in found.figures}
    assert (units["outputs.trip_torque_nm.p95"], units["limits.trip_torque_nm.outside.high"]) == ("N·m", "")


def test_results_of_the_first_release_are_compared_with_a_word_on_the_versions():
    for stored in json.loads(gzip.decompress((STORED / "format-1" / "results.json.gz").read_bytes())):
        kept = json.loads(stored["result"])
        assert clutchcalc.compare(kept, kept, kind=stored["kind"]).identical
        if stored["kind"] == "sweep":
            assert "Versions 0.1.0 and" in clutchcalc.compare(kept, kept["inputs"], kind="sweep").summary


def test_jobs_tell_their_kind_and_their_names(tmp_path):
    with in_process(Settings(data_dir=tmp_path, workers=0)) as service:

        def job(kind, name="", **changes):
            answer = service.http.post(f"{find(kind).route}/jobs", params={"name": name}, json=example(kind, **changes))
            return {"job_id": answer.json()["id"]}

        asked = {"before": job("sweep", "Rev A"), "after": job("sweep", base__safety_overrunning__ball_count=6)}
        problem(service.http.post(ROUTE, json=asked), 409, "job_not_finished")
        service.work()
        found = service.http.post(ROUTE, json=asked).json()
        assert (found["kind"], found["before"]["label"], found["after"]["label"]) == ("sweep", "Rev A", "After")
        assert list(by_path(found["inputs"])) == ["base.safety_overrunning.ball_count"]
        mixed = problem(service.http.post(ROUTE, json=asked | {"after": job("calibration")}), 422, "invalid_request")
        assert mixed["errors"][0]["pointer"] == "/after/job_id"
        problem(service.http.post(ROUTE, json=asked | {"after": {"job_id": "0" * 32}}), 404, "not_found")


@pytest.mark.parametrize(
    ("changes", "pointer"),
    [
        ({"kind": None}, "/kind"),
        ({"kind": "ball-detnet"}, "/kind"),
        ({"after": {}}, "/after"),
        ({"after": {"request": SOUND | {"ball_count": 100}}}, "/after/request/ball_count"),
        ({"before": {"result": SOUND}}, "/before/result/inputs"),
    ],
)
def test_a_fault_is_named_in_its_revision(client, changes, pointer):
    answer = client.post(ROUTE, json=body(SOUND, SOUND) | changes)
    assert (answer.status_code, answer.json()["errors"][0]["pointer"]) == (422, pointer)


def test_the_report_has_both_values_in_the_readers_units_and_keeps_text_as_text(client):
    asked = body(SOUND, SOUND | {"ball_circle_diameter_mm": "4 in"})
    asked["after"]["label"] = "<b>Rev B</b>"
    page = client.post(f"{ROUTE}/report", params={"units": "us"}, json=asked).text
    assert ">4 in<" in page and ">3.5433 in<" in page
    assert "&lt;b&gt;Rev B" in page and "<b>Rev B" not in page
    file = client.post(f"{ROUTE}/report", params={"format": "pdf"}, json=asked).content
    text = "".join(page.extract_text() for page in PdfReader(io.BytesIO(file)).pages)
    assert all(words in text for words in ("<b>Rev B</b>", "90 mm", "101.6 mm", "+12.9 %", "Signatures"))


def test_the_command_and_python_agree_with_the_service(client, tmp_path):
    rating = clutchcalc.ball_detent(SOUND)
    files = [tmp_path / "a.json", tmp_path / "b.json"]
    files[0].write_bytes(rating.to_json())
    files[1].write_text(json.dumps(CRUSHED))
    served = client.post(ROUTE, json=body(SOUND, CRUSHED)).json()
    found = clutchcalc.compare(rating, CRUSHED)
    assert json.loads(found.to_json()) == served
    assert "spring_force_n: 100 N -> " in str(found)
    assert b"Comparison of revisions" in found.report(tmp_path / "python.html").read_bytes()

    command = ["compare", "ball-detent", *map(str, files)]
    assert json.loads(CliRunner().invoke(build(), command).stdout)["figures"] == served["figures"]
    assert CliRunner().invoke(build(), [*command, "-o", str(tmp_path / "command.html")]).exit_code == 0
    assert "From a to b." in (tmp_path / "command.html").read_text(encoding="utf-8")
