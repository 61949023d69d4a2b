"""Calling back when a job ends, signed by the Standard Webhooks specification.

The API does it and not the workers, so a slow receiver delays no job, and only the API holds the secret.
"""

import asyncio
import hmac
import logging
import ssl
import time
from base64 import b64encode
from collections import Counter
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
from functools import cache
from typing import TYPE_CHECKING, Any

import httpx

from clutchcalc.api.job_desk import JobDesk
from clutchcalc.api.problems import Problem
from clutchcalc.api.schemas import SCHEMAS, ref
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.jobs.models import JobEvent
from clutchcalc.settings import PREFIX, Settings
from clutchcalc.version import __version__

if TYPE_CHECKING:
    from clutchcalc.jobs._outbox import Claim

log = logging.getLogger(__name__)

ANSWER_S = 10.0
"""For the whole of a try, so that a receiver that answers a byte at a time is given up too."""
_POLL_S = 0.25
_AT_ONCE = 16
"""For each origin, so that one that hangs holds up no other."""
_HEADERS = {
    "webhook-id": "The same in every try at this callback. Use it to ignore a repeat.",
    "webhook-timestamp": "When this try was made, in seconds since 1970.",
    "webhook-signature": "`v1,` and the base64 of the HMAC-SHA256 of `id.timestamp.body`, once for each secret.",
}


def allowed_origin(url: str, settings: Settings) -> str:
    """The origin of a callback's address. Raises `Refusal` unless the operator has listed it."""
    try:
        parsed = httpx.URL(str(httpx.URL(url)))  # A default port is dropped only once the scheme is in lower case.
        origin = f"{parsed.scheme}://{parsed.netloc.decode()}"
    except (httpx.InvalidURL, ValueError):
        parsed = None
    if parsed is None or parsed.scheme not in ("http", "https") or not parsed.raw_host or parsed.userinfo:
        detail = "Give a whole address with no user name or password, such as https://plm.example.com/hooks/clutch."
        raise Refusal.at("callback_url", "invalid_request", detail)
    if origin not in settings.webhook_origins:
        detail = f"This service may not call {origin}. Ask its operator to add that to {PREFIX}WEBHOOK_ORIGINS."
        raise Refusal.at("callback_url", "callback_not_allowed", detail)
    return origin


@cache
def described() -> dict[str, Any]:
    """The `openapi_extra` of a route that takes `callback_url`."""
    schema = JobEvent.model_json_schema(ref_template=SCHEMAS + "{model}")
    body = ref("JobEvent") | {"$defs": schema.pop("$defs") | {"JobEvent": schema}}
    call = {
        "summary": "The job has ended",
        "parameters": [
            {"name": name, "in": "header", "required": True, "description": text, "schema": {"type": "string"}}
            for name, text in _HEADERS.items()
        ],
        "requestBody": {"required": True, "content": {"application/json": {"schema": body}}},
        "responses": {"200": {"description": "Any 2xx ends the tries, and so does 410. All else is tried again."}},
    }
    return {"callbacks": {"jobEnded": {"{$request.query.callback_url}": {"post": call}}}}


@asynccontextmanager
async def calling_back(desk: JobDesk, settings: Settings) -> AsyncIterator[None]:
    """Deliver callbacks as they fall due. One that is under way when the service stops is tried again later."""
    if not settings.webhook_origins:
        yield
        return
    async with httpx.AsyncClient(
        headers={"User-Agent": f"clutchcalc/{__version__}", "Content-Type": "application/json"},
        verify=ssl.create_default_context(),
        trust_env=False,
        follow_redirects=False,
        timeout=None,
        limits=httpx.Limits(max_connections=None, max_keepalive_connections=0),
    ) as client:
        task = asyncio.create_task(_Sender(desk, settings, client).run())
        try:
            yield
        finally:
            task.cancel()
            await asyncio.wait([task])


class _Sender:
    def __init__(self, desk: JobDesk, settings: Settings, client: httpx.AsyncClient) -> None:
        self._desk = desk
        self._settings = settings
        self._client = client
        self._under_way: Counter[str] = Counter()

    async def run(self) -> None:
        async with asyncio.TaskGroup() as tries:
            while True:
                for claim in await self._claim():
                    self._under_way[claim.origin] += 1
                    tries.create_task(self._try(claim))
                await asyncio.sleep(_POLL_S)

    async def _claim(self) -> "list[Claim]":
        room = {origin: _AT_ONCE - self._under_way[origin] for origin in self._settings.webhook_origins}
        try:
            with suppress(Problem):  # The database is down.
                return await self._desk.call(lambda store: store.outbox.claim(room))
        except Exception:
            log.exception("The callbacks cannot be read.")
        return []

    async def _try(self, claim: "Claim") -> None:
        try:
            with suppress(Refusal):  # The job was deleted, or the database is down and the claim will run out.
                job = await self._desk.call(lambda store: store.get(claim.owner, claim.job_id))
                status, error = await self._post(claim, JobEvent.of(job).to_json())
                await self._desk.call(lambda store: store.outbox.settle(claim, error, final=status == 410))
                fields = {"job_id": claim.job_id, "origin": claim.origin, "attempt": claim.number}
                log.log(
                    logging.WARNING if error else logging.INFO,
                    f"A callback failed. {error}" if error else "A callback was delivered.",
                    extra={"fields": fields},
                )
        except Exception:
            log.exception("A callback met a fault in clutchcalc.", extra={"fields": {"job_id": claim.job_id}})
        finally:
            self._under_way[claim.origin] -= 1

    async def _post(self, claim: "Claim", body: bytes) -> tuple[int | None, str | None]:
        """The receiver's status if it gave one, and what went wrong if anything did. Its body is never read."""
        headers = _signed(f"msg_{claim.job_id}", body, self._settings.webhook_keys)
        try:
            async with (
                asyncio.timeout(ANSWER_S),
                self._client.stream("POST", claim.url, content=body, headers=headers) as response,
            ):
                status = response.status_code
        except TimeoutError:
            return None, f"The receiver did not answer within {ANSWER_S:g} s."
        except httpx.HTTPError as error:
            return None, f"The receiver could not be reached ({type(error).__name__})."
        redirect = " No redirect is followed." if 300 <= status < 400 else ""
        return status, None if 200 <= status < 300 else f"The receiver answered {status}.{redirect}"


def _signed(message_id: str, body: bytes, keys: Sequence[bytes]) -> dict[str, str]:
    timestamp = str(int(time.time()))
    content = f"{message_id}.{timestamp}.".encode() + body
    signatures = " ".join(f"v1,{b64encode(hmac.digest(key, content, 'sha256')).decode()}" for key in keys)
    return dict(zip(_HEADERS, (message_id, timestamp, signatures), strict=True))
