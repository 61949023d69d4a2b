"""Databases that earlier releases wrote. When one of these fails, correct the code and leave the stored files alone."""

import gzip
import json
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
import sqlalchemy as sa
from pydantic import create_model

from clutchcalc.jobs import tables
from clutchcalc.jobs.database import SQLITE_FILE
from clutchcalc.jobs.models import Unavailable
from clutchcalc.jobs.store import Store
from clutchcalc.operations import OPERATIONS, find
from clutchcalc.settings import Settings
from tests.api.support import problem
from tests.jobs import postgres
from tests.jobs.conftest import on_sqlite
from tests.jobs.deployment import count_rows
from tests.jobs.make_stored import STORED
from tests.processes import wait_for

earlier = pytest.mark.parametrize("records", sorted(STORED.iterdir())[:-1], ids=lambda path: path.name, indirect=True)


@pytest.fixture(params=sorted(STORED.iterdir()), ids=lambda folder: folder.name)
def records(request, database_url, tmp_path):
    """Puts the stored database in place, and gives what the release that wrote it showed of each job."""

    def read(name):
        return gzip.decompress((request.param / f"{name}.gz").read_bytes())

    if database_url:
        restore = [postgres.programs() / "psql", "--no-psqlrc", "--set", "ON_ERROR_STOP=1", database_url]
        subprocess.run(restore, input=read("postgres.sql"), stdout=subprocess.DEVNULL, check=True)
    else:
        (tmp_path / "data").mkdir()
        (tmp_path / "data" / SQLITE_FILE).write_bytes(read("sqlite.db"))
    return json.loads(read("postgres.json" if database_url else "sqlite.json"))


def test_this_format_is_stored():
    assert (STORED / f"format-{tables.FORMAT}").is_dir()


def test_jobs_keys_and_results_are_served_as_before_though_the_models_have_grown(records, start, monkeypatch):
    for name in {record["job"]["kind"] for record in records}:
        grown = create_model("Grown", __base__=find(name).result_model, new_figure_nm=(float, ...))
        monkeypatch.setitem(OPERATIONS, name, replace(find(name), result_model=grown))
    service = start()
    assert {record["job"]["status"] for record in records} == {"queued", "running", "succeeded", "failed", "cancelled"}

    for record in records:
        job = record["job"]
        assert service.job(job["id"]).items() >= job.items()
        headers = {"Idempotency-Key": record["idempotency_key"]}
        again = service.http.post(f"{find(job['kind']).route}/jobs", json=record["request"], headers=headers)
        assert again.json()["id"] == job["id"]
        for media_type, body in record.get("results", {}).items():
            assert service.http.get(job["result_url"], headers={"Accept": media_type}).text == body


def test_finished_jobs_show_the_verdict_and_headline_of_their_stored_results(records, start):
    service = start()
    for record in (record for record in records if "results" in record):
        job, result = service.job(record["job"]["id"]), json.loads(record["results"]["application/json"])
        assert (job.get("verdict"), job.get("headline")) == (result.get("verdict"), result.get("headline"))


def assert_has_reports(service, job, formats):
    for file_format, start in {"html": b"<!", "pdf": b"%PDF", "zip": b"PK"}.items():
        if file_format in formats:
            report = service.http.get(job["result_url"].replace("/result", "/report"), params={"format": file_format})
            assert report.content.startswith(start), report.text


def test_finished_jobs_have_their_reports(records, start):
    service = start()
    for job in (record["job"] for record in records if "results" in record):
        assert_has_reports(service, job, ["html"])


@pytest.mark.slow
@on_sqlite
def test_every_kind_of_result_of_format_1_has_its_reports_and_figures(start):
    """results.json holds what release 0.1.0 gave for each kind of job, where its databases hold only two kinds."""
    service = start()
    for stored in json.loads(gzip.decompress((STORED / "format-1" / "results.json.gz").read_bytes())):
        operation = find(stored["kind"])
        job_id = service.submit(operation, **operation.example)
        service.ledger.succeed(job_id, {"application/json": stored["result"].encode()})
        assert_has_reports(service, service.job(job_id), ["html", "pdf", "zip"])
        assert service.http.get(f"/workbench/figures/{operation.name}/jobs/{job_id}").is_success
        assert service.http.get(f"/workbench/summary/{operation.name}/jobs/{job_id}").json()["verdict"]["summary"]


@earlier
def test_an_upgrade_drops_all_earlier_work_and_queues_each_job_once(records, database_url, tmp_path, start):
    settings = Settings(data_dir=tmp_path / "data", database_url=database_url)
    assert count_rows(settings, tables.parts) > 0
    with ThreadPoolExecutor(3) as processes:
        for store in processes.map(Store, [settings] * 3):
            store.close()

    service = start()
    unfinished = [record["job"]["id"] for record in records if "finished_at" not in record["job"]]
    tasks = sorted(service.queue.tasks(), key=lambda task: task.priority)
    assert [(task.workflow_id, task.status) for task in tasks] == [(f"{id}.0", "ENQUEUED") for id in unfinished]
    assert count_rows(settings, tables.parts) == 0
    assert {(order.parts_done, order.chunks) for order in map(service.ledger.take_up, unfinished)} == {(0, None)}


@earlier
@pytest.mark.parametrize("counter", ["parts_done", "chunks", "part_count", "chunk_count"])
def test_a_worker_of_an_earlier_format_that_is_still_running_can_store_nothing(records, start, counter):
    database = start().database
    with pytest.raises(Unavailable), database.transaction() as connection:
        connection.execute(sa.text(f"UPDATE {database.qualified(tables.jobs)} SET {counter} = 1"))


@pytest.mark.slow
def test_queued_and_interrupted_jobs_run_to_their_end(records, deployment):
    deployment.serve(workers=1)
    # The jobs take turns, so the first may end only when all the others have.
    wait_for(lambda: all("finished_at" in job for job in deployment.http.get("/v1/jobs").json()["items"]), 900, 1)
    for record in records:
        if "finished_at" in (job := record["job"]):
            continue
        operation, result = find(job["kind"]), deployment.result(job["id"])
        if job["kind"].endswith("-simulation"):
            # Ratcheting is chaotic, so a run begun on another machine can be compared only up to the first release.
            short = record["request"] | {"duration_s": 2 * result["first_release"]["time_s"]}
            fresh = operation.run(operation.parse(short)).first_release
            assert result["first_release"] == pytest.approx(fresh.model_dump(exclude_none=True), rel=1e-3)
            assert result["series"]["time_s"][-1] == pytest.approx(record["request"]["duration_s"])
            assert abs(result["energy"]["residual_percent"]) < 1
        else:
            table = operation.table(operation.result_model.model_validate(result))
            for name, column in operation.table(operation.run(operation.parse(record["request"]))).items():
                close = [
                    pytest.approx(cell, rel=1e-4, abs=1e-9) if isinstance(cell, float) else cell for cell in column
                ]
                assert list(table[name]) == close, (job["kind"], name)


def test_a_database_of_a_later_format_is_left_alone(start):
    with start().database.transaction() as connection:
        connection.execute(tables.job_format.update().values(number=tables.FORMAT + 1))
    problem(start().http.get("/v1/jobs"), 503, "database_unavailable")
