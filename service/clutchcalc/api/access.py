"""Who may call: the holder of an API key or, on a service without keys, anyone but a foreign web page."""

import hashlib
import hmac
import ipaddress
import logging
from functools import lru_cache

from starlette.types import ASGIApp, Receive, Scope, Send

from clutchcalc.api.problems import Problem, problem_response
from clutchcalc.settings import PREFIX, Settings

OPEN_PATHS = {"/", "/favicon.ico", "/docs", "/openapi.json", "/openapi-3.0.json", "/healthz", "/readyz"}
OPEN_FOLDERS = ("/static/", "/docs/")
ADVISED_KEY_LENGTH = 20

log = logging.getLogger(__name__)


def is_open(path: str) -> bool:
    """Whether a path needs no key. Any path that is not named here needs one."""
    return path in OPEN_PATHS or path.startswith(OPEN_FOLDERS)


class RequireKey:
    """Lets in the holders of a key, and notes whose it is for `owner_of`."""

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self.app = app
        self.owners: list[tuple[bytes, str]] = []
        for entry in settings.api_keys:
            name, _, key = entry.get_secret_value().rpartition(":")
            if len(key) < ADVISED_KEY_LENGTH:
                log.warning(
                    "An API key is short enough to guess. Use %d random characters or more.", ADVISED_KEY_LENGTH
                )
            self.owners.append((hashlib.sha256(key.encode()).digest(), name or _fingerprint(key)))

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and not is_open(scope["path"]):
            offered = _offered_keys(scope)
            owner = next(filter(None, map(self._owner_of, offered)), None)
            if owner is None:
                detail = "The API key is not known." if offered else "This service needs an API key."
                advice = "Send the header Authorization: Bearer KEY, with a key from the service's operator."
                challenge = {"WWW-Authenticate": 'Bearer realm="clutchcalc"'}
                problem = Problem(401, "unauthorized", f"{detail} {advice}", headers=challenge)
                await problem_response(problem)(scope, receive, send)
                return
            scope.setdefault("state", {})["owner"] = owner
        await self.app(scope, receive, send)

    def _owner_of(self, key: bytes) -> str:
        """Digests are all of one length and all are compared, so the time taken says nothing of any key."""
        digest = hashlib.sha256(key).digest()
        return "".join([owner for known, owner in self.owners if hmac.compare_digest(digest, known)])


def _offered_keys(scope: Scope) -> list[bytes]:
    """Both headers count, since a proxy in front may put a token of its own in `Authorization`."""
    headers = dict(scope["headers"])
    scheme, _, token = headers.get(b"authorization", b"").partition(b" ")
    keys = [token if scheme.lower() == b"bearer" else b"", headers.get(b"x-api-key", b"")]
    return [key.strip() for key in keys if key.strip()]


def _fingerprint(key: str) -> str:
    """The owner of a key that has no name. Jobs are stored under it, so it must never change."""
    return "key-" + hashlib.pbkdf2_hmac("sha256", key.encode(), b"clutchcalc owner", 20_000).hex()[:16]


class RefuseForeignPages:
    """Keeps web pages from driving a keyless service through their visitor's browser.

    A page that calls across origins names itself in `Origin`. A page that has pointed its own domain at this machine
    (DNS rebinding) is of the same origin, but names that domain in `Host`. An IP address cannot be rebound.
    """

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self.app = app
        self.hosts = {"localhost", settings.host.lower(), *settings.allowed_hosts}
        self.origins = set(settings.cors_origins)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and (problem := self._objection(dict(scope["headers"]))):
            await problem_response(problem)(scope, receive, send)
            return
        await self.app(scope, receive, send)

    def _objection(self, headers: dict[bytes, bytes]) -> Problem | None:
        host = headers.get(b"host", b"").decode("latin-1").lower()
        name = _rebindable_name(host)
        if name and name not in self.hosts and "*" not in self.hosts:
            detail = f"A service without keys does not answer to the name {name[:80]!r}."
            return Problem(403, "forbidden_host", f"{detail} Use its IP address, or list it in {PREFIX}ALLOWED_HOSTS.")
        origin = headers.get(b"origin", b"").decode("latin-1").lower()
        if origin and origin not in (f"http://{host}", f"https://{host}") and origin not in self.origins:
            detail = f"A service without keys does not answer pages from {origin[:80]!r}."
            return Problem(403, "forbidden_origin", f"{detail} To trust them, list it in {PREFIX}CORS_ORIGINS.")
        return None


@lru_cache(maxsize=16)
def _rebindable_name(host: str) -> str:
    """The name in a `Host` header. Empty if the header holds an IP address."""
    name, colon, port = host.rpartition(":")
    if not (colon and port.isdecimal()):
        name = host
    try:
        ipaddress.ip_address(name.removeprefix("[").removesuffix("]"))
    except ValueError:
        return name.removesuffix(".")
    return ""
