"""What an operator can set. Each field is also the environment variable CLUTCHCALC_<NAME>."""

import ipaddress
import re
from base64 import b64decode
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from platformdirs import user_data_path
from pydantic import BeforeValidator, Field, SecretStr, ValidationError, field_validator, model_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from clutchcalc.calculations.core.refusal import Fault, Refusal

PREFIX = "CLUTCHCALC_"
_API_KEY = re.compile(r"(?:[\w.-]{1,40}:)?[^\s:\"\[\]]+", re.ASCII)
_ORIGIN = re.compile(r"\*|https?://(?:[\w.-]+|\[[\da-f:]+\])(?::\d+)?", re.ASCII)
_SERVICE_LINK = re.compile(r"(?:tcp|udp|sctp)://")
_DEFAULT_PORT = re.compile(r"^(http://.*):80$|^(https://.*):443$")
_LEAST_KEY_BYTES = 16
_HOST_NAME = re.compile(r"\*|[\w.-]+", re.ASCII)


def _split(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    if not (items := value.replace(",", " ").split()):
        raise ValueError("The list is blank. Give its items with commas between them, or unset it.")
    return items


def _lower(value: Any) -> Any:
    return value.lower() if isinstance(value, str) else value


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix=PREFIX, env_ignore_empty=True, frozen=True, hide_input_in_errors=True)

    host: str = "127.0.0.1"
    port: int = Field(default=8000, ge=0, le=65535)
    data_dir: Path = Field(default_factory=lambda: user_data_path("clutchcalc", appauthor=False))

    api_keys: Annotated[tuple[SecretStr, ...], NoDecode, BeforeValidator(_split)] = ()
    allow_keyless: bool = False
    allowed_hosts: Annotated[tuple[str, ...], NoDecode, BeforeValidator(_split)] = ()
    cors_origins: Annotated[tuple[str, ...], NoDecode, BeforeValidator(_split)] = ()

    max_body_bytes: int = Field(default=16 * 2**20, ge=1024)
    max_log_bytes: int | None = Field(default=None, ge=1024)
    max_batch_items: int = Field(default=1000, ge=1)
    max_heavy_calls: int = Field(default=8, ge=1)
    heavy_wait_s: float = Field(default=20, ge=0, le=3600)

    log_level: Annotated[Literal["debug", "info", "warning", "error"], BeforeValidator(_lower)] = "info"
    log_format: Annotated[Literal["auto", "json", "text"], BeforeValidator(_lower)] = "auto"

    database_url: SecretStr | None = None
    workers: int | None = Field(default=None, ge=0)
    result_ttl_days: float = Field(default=30, gt=0, le=36_500)
    max_queue_depth: int = Field(default=1000, ge=1)
    max_result_bytes: int = Field(default=64 * 2**20, ge=1)
    max_wait_s: int = Field(default=60, ge=0, le=3600)

    webhook_origins: Annotated[tuple[str, ...], NoDecode, BeforeValidator(_split)] = ()
    webhook_secret: Annotated[tuple[SecretStr, ...], NoDecode, BeforeValidator(_split)] = ()

    @field_validator("port", mode="before")
    @classmethod
    def _port_is_not_a_service_link(cls, port: Any) -> Any:
        """Kubernetes sets CLUTCHCALC_PORT to tcp://ADDRESS:PORT in every pod beside a Service named clutchcalc."""
        return cls.model_fields["port"].default if isinstance(port, str) and _SERVICE_LINK.match(port) else port

    @field_validator("api_keys")
    @classmethod
    def _keys_fit_a_header(cls, entries: tuple[SecretStr, ...]) -> tuple[SecretStr, ...]:
        texts = [entry.get_secret_value() for entry in entries]
        if not all(text.isascii() and _API_KEY.fullmatch(text) for text in texts):
            raise ValueError("Give each as KEY or NAME:KEY, in ASCII, with no quotes, brackets or further colons.")
        if len({text.rpartition(":")[2] for text in texts}) < len(texts):
            raise ValueError("One key is given twice. Give each caller its own.")
        return entries

    @field_validator("allowed_hosts")
    @classmethod
    def _hosts_are_names(cls, hosts: tuple[str, ...]) -> tuple[str, ...]:
        if not all(map(_HOST_NAME.fullmatch, hosts)):
            raise ValueError("Give host names with no scheme or port, such as clutchcalc.example.com.")
        return tuple(host.lower() for host in hosts)

    @field_validator("cors_origins")
    @classmethod
    def _origins_are_as_browsers_send_them(cls, origins: tuple[str, ...]) -> tuple[str, ...]:
        origins = tuple(origin.lower().removesuffix("/") for origin in origins)
        if not all(map(_ORIGIN.fullmatch, origins)):
            raise ValueError("Give each as a scheme and a host with no path, such as https://plm.example.com.")
        return origins

    @field_validator("webhook_origins")
    @classmethod
    def _callbacks_go_to_named_origins(cls, origins: tuple[str, ...]) -> tuple[str, ...]:
        if "*" in origins:
            raise ValueError("Name each origin that may be called, such as https://plm.example.com.")
        return tuple(_DEFAULT_PORT.sub(r"\1\2", origin) for origin in cls._origins_are_as_browsers_send_them(origins))

    @field_validator("webhook_secret")
    @classmethod
    def _secrets_hold_keys(cls, secrets: tuple[SecretStr, ...]) -> tuple[SecretStr, ...]:
        if any(len(_key_in(secret)) < _LEAST_KEY_BYTES for secret in secrets):
            raise ValueError("Give whsec_ and the base64 of 24 to 64 random bytes, as from `openssl rand -base64 32`.")
        return secrets

    @model_validator(mode="after")
    def _callbacks_need_a_secret(self) -> Self:
        if self.webhook_origins and not self.webhook_secret:
            raise ValueError(f"Callbacks are signed. Set {PREFIX}WEBHOOK_SECRET, or unset {PREFIX}WEBHOOK_ORIGINS.")
        return self

    @model_validator(mode="after")
    def _every_origin_needs_keys(self) -> Self:
        if "*" in self.cors_origins and not self.api_keys:
            raise ValueError(
                f"{PREFIX}CORS_ORIGINS=* lets any web page call. Name the origins, or set {PREFIX}API_KEYS."
            )
        return self

    @property
    def webhook_keys(self) -> list[bytes]:
        """The keys that sign callbacks. There are two while a secret is being replaced."""
        return list(map(_key_in, self.webhook_secret))

    @property
    def log_limit_bytes(self) -> int:
        """The largest torque log. An operator who has limited all bodies and said nothing of logs means these too."""
        return self.max_log_bytes or (self.max_body_bytes if "max_body_bytes" in self.model_fields_set else 48 * 2**20)

    @property
    def caller_count(self) -> int:
        """How many callers share the service. Keys with one name are one caller, and so is everyone without keys."""
        entries = [entry.get_secret_value() for entry in self.api_keys]
        return len({entry.partition(":")[:2] for entry in entries}) or 1

    def check_exposure(self) -> None:
        """Call before listening. Raises `Refusal` if other machines could call without a key, and nobody said so."""
        if not (self.api_keys or self.allow_keyless or _is_loopback(self.host)):
            raise Refusal(
                "keys_required",
                f"Other machines can reach {self.host or 'every address'}. Set {PREFIX}API_KEYS, "
                "or pass --allow-keyless to let anyone there call.",
            )


def load_settings(**flags: Any) -> Settings:
    """The environment's settings, under those flags that are not None. Raises `Refusal`, which names the variable."""
    try:
        return Settings(**{name: value for name, value in flags.items() if value is not None})
    except ValidationError as error:
        faults = [
            Fault(
                f"{PREFIX}{item['loc'][0]}".upper() if item["loc"] else "",
                item["msg"].removeprefix("Value error, ").replace("Input should be", "Give", 1).rstrip(".") + ".",
            )
            for item in error.errors()
        ]
        raise Refusal("invalid_setting", faults[0].detail, faults) from None


def _key_in(secret: SecretStr) -> bytes:
    """Empty if the secret is not base64."""
    text = secret.get_secret_value().removeprefix("whsec_").rstrip("=")
    try:
        return b64decode(text + "=" * (-len(text) % 4), validate=True)
    except ValueError:
        return b""


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"
