"""Studies through the real queue."""

import httpx

from tests.processes import serve, wait_for
from tests.studies.test_examples import load
from tests.support import run


def test_two_workers_give_the_direct_calls_result_and_a_study_can_be_cancelled(tmp_path):
    request = load("tolerance-ratcheting") | {"samples": 320}
    direct = run("tolerance", request)
    with serve(tmp_path, workers=2) as server, httpx.Client(base_url=server.url, trust_env=False, timeout=60) as http:

        def job_once(location, condition):
            return wait_for(lambda: condition(job := http.get(location).json()) and job, interval=0.1)

        endless = http.post("/v1/studies/tolerance/jobs", json=request | {"samples": 8192}).headers["location"]
        job_once(endless, lambda job: job["progress"] > 0)
        http.post(f"{endless}/cancel")
        location = http.post("/v1/studies/tolerance/jobs", json=request).headers["location"]
        job = job_once(location, lambda job: job["status"] not in ("queued", "running"))
        assert http.get(job["result_url"]).content == direct.to_json()
        assert http.get(endless).json()["status"] == "cancelled"
