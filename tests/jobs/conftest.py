import os

import pytest

from tests.jobs import postgres as servers
from tests.jobs.deployment import Deployment, Diary


@pytest.fixture(scope="session")
def postgres():
    if not servers.programs():
        excuse = pytest.fail if os.environ.get("CLUTCHCALC_TEST_POSTGRES") == "required" else pytest.skip
        excuse("Jobs on PostgreSQL are not tested: its server programs (initdb) are not installed.")
    server = servers.Postgres()
    yield server
    server.remove()


@pytest.fixture(params=["sqlite", "postgres"])
def database_url(request):
    return request.getfixturevalue("postgres").new_database() if request.param == "postgres" else None


@pytest.fixture
def deployment(tmp_path, database_url):
    deployment = Deployment(tmp_path, database_url)
    yield deployment
    deployment.close()
    print(deployment.output())


@pytest.fixture
def diary(tmp_path):
    return Diary(tmp_path / "diary")
