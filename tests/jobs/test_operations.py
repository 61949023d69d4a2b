"""The real simulation and studies give the same result as jobs as they do when run at once."""

import json
from functools import cache

import pytest

from clutchcalc.calculations.core.csv_export import to_csv
from clutchcalc.jobs import tables
from clutchcalc.operations import OPERATIONS, find
from tests.jobs.conftest import on_sqlite
from tests.jobs.deployment import count_rows
from tests.processes import wait_for
from tests.support import example, with_heavy_ones_slow

JAM = find("jam-simulation")
AN_HOUR = example("jam-simulation", duration_s=3600, tolerance=1e-8, samples=200)
"""It takes several slices, so that there is time to kill its worker after the first."""


@cache
def undisturbed():
    return json.loads(JAM.run(JAM.parse(AN_HOUR), direct=False).to_json())


@on_sqlite
@pytest.mark.parametrize("name", with_heavy_ones_slow(name for name, item in OPERATIONS.items() if item.job))
def test_each_example_gives_the_direct_calls_bytes(start, name):
    service, operation = start(), find(name)
    job_id = service.submit(operation, **operation.example)
    service.work()

    url, direct = service.job(job_id)["result_url"], operation.run(operation.parse(operation.example))
    assert service.http.get(url).content == direct.to_json()
    assert service.http.get(url, headers={"Accept": "text/csv"}).text == to_csv(operation.table(direct))


@pytest.mark.slow
def test_an_hour_of_a_jam_that_is_killed_in_mid_run_ends_as_an_undisturbed_one_does(deployment):
    server = deployment.serve(workers=1)
    job_id = deployment.submit(JAM, **AN_HOUR)
    wait_for(lambda: count_rows(deployment.settings, tables.parts))
    server.kill()
    assert count_rows(deployment.settings, tables.parts) == 1

    deployment.serve(workers=1)
    assert deployment.result(job_id) == undisturbed()
