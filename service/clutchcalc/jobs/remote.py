"""A client for the jobs of a running service. It waits through a restart of the service or of its database."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import httpx

from clutchcalc.calculations.core.long_runs import Json
from clutchcalc.calculations.core.refusal import Fault, Refusal

PATIENCE_S = 300
_POLL_S = 0.3
_PASSING = (429, 502, 503, 504)


@contextmanager
def connect(url: str, api_key: str | None) -> Iterator["RemoteService"]:
    try:
        base = httpx.URL(url)
    except httpx.InvalidURL:
        base = None
    if base is None or base.scheme not in ("http", "https") or not base.host or not 0 < (base.port or 80) < 2**16:
        raise Refusal("invalid_setting", "--url: Give the service's address, such as http://127.0.0.1:8000.")
    headers = {"Authorization": f"Bearer {_header(api_key, '--api-key')}"} if api_key else {}
    with httpx.Client(base_url=base, headers=headers, timeout=httpx.Timeout(90, connect=10)) as client:
        yield RemoteService(client)


class RemoteService:
    """Each call raises `Refusal`, in the service's own words where it gave any."""

    def __init__(self, client: httpx.Client) -> None:
        self._client = client
        self._address = client.base_url.copy_with(userinfo=b"")
        self._has_answered = False

    def submit(self, route: str, body: bytes, idempotency_key: str, *, patient: bool, **query: str) -> Json:
        """The new job. A `patient` call waits for room in a full queue."""
        headers = {"Content-Type": "application/json", "Idempotency-Key": _header(idempotency_key, "--idempotency-key")}
        options = {"content": body, "headers": headers, "params": query}
        return self._job(self._send("POST", f"{route}/jobs", patient=patient, **options))

    def follow(self, job: Json) -> Iterator[Json]:
        """The job as it changes, until it has ended."""
        yield job
        while job["status"] in ("queued", "running"):
            time.sleep(_POLL_S)
            yield (job := self._job(self._send("GET", f"/v1/jobs/{job['id']}")))

    def result(self, job: Json, media_type: str) -> str:
        if "error" in job:
            raise _refusal(job["error"])
        if "result_url" not in job:
            raise Refusal("job_cancelled", "The job was cancelled, so it has no result.")
        return self._send("GET", job["result_url"], headers={"Accept": media_type}).text

    def _send(self, method: str, path: str, *, patient: bool = True, **options: Any) -> httpx.Response:
        give_up = time.monotonic() + (PATIENCE_S if patient else 0)
        while True:
            try:
                response = self._client.request(method, path, **options)
            except httpx.RequestError as error:
                if not self._has_answered or time.monotonic() >= give_up:
                    detail = f"No answer from {self._address} ({error}). Start `clutchcalc serve`, or correct --url."
                    raise Refusal("service_unreachable", detail) from error
                time.sleep(1)
                continue
            self._has_answered = True
            if response.is_success:
                return response
            if response.status_code not in _PASSING or time.monotonic() >= give_up:
                try:
                    raise _refusal(response.json())
                except (ValueError, LookupError, TypeError):
                    raise self._not_clutchcalc(response) from None
            pause = response.headers.get("Retry-After", "")
            time.sleep(min(int(pause), 30) if pause.isdecimal() else 1)

    def _job(self, response: httpx.Response) -> Json:
        try:
            job: Json = response.json()
            if {"id", "status", "progress"} <= job.keys():
                return job
        except (ValueError, AttributeError):
            pass
        raise self._not_clutchcalc(response)

    def _not_clutchcalc(self, response: httpx.Response) -> Refusal:
        detail = f"{self._address} answered {response.status_code}, but not as clutchcalc would. Check --url."
        return Refusal("service_unreachable", detail)


def _refusal(problem: Json) -> Refusal:
    faults = [Fault(fault["pointer"], fault["detail"]) for fault in problem["errors"]]
    return Refusal(problem["code"], problem["detail"], faults)


def _header(text: str, option: str) -> str:
    if not (text.isascii() and text.isprintable() and text.strip()):
        raise Refusal("invalid_setting", f"{option}: Use printable ASCII characters only.")
    return text.strip()
