from contextlib import ExitStack

import pytest
from fastapi.testclient import TestClient

from clutchcalc.api.app import create_app
from clutchcalc.settings import Settings


@pytest.fixture(scope="module")
def start(tmp_path_factory):
    """Starts a service with settings of its own in this process, and gives its client."""
    with ExitStack() as stack:

        def start(**settings):
            app = create_app(Settings(data_dir=tmp_path_factory.mktemp("data"), workers=0, **settings))
            return stack.enter_context(TestClient(app, base_url="http://127.0.0.1"))

        yield start
