import pytest
from fastapi.testclient import TestClient
from hypothesis import HealthCheck, settings

from clutchcalc.api.app import create_app
from clutchcalc.settings import Settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=50,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def client(tmp_path_factory):
    """The whole service in this process, with no workers."""
    app = create_app(Settings(data_dir=tmp_path_factory.mktemp("data"), workers=0))
    with TestClient(app, base_url="http://127.0.0.1") as client:
        yield client
