"""What an operator can set. Each field is also the environment variable CLUTCHCALC_<NAME>."""

from pathlib import Path

from platformdirs import user_data_path
from pydantic import Field, SecretStr
from pydantic_settings import BaseSettings, SettingsConfigDict


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="CLUTCHCALC_", env_ignore_empty=True, frozen=True)

    host: str = "127.0.0.1"
    port: int = Field(default=8000, ge=0, le=65535)
    data_dir: Path = Field(default_factory=lambda: user_data_path("clutchcalc", appauthor=False))

    database_url: SecretStr | None = None
    workers: int | None = Field(default=None, ge=0)
    result_ttl_days: float = Field(default=30, gt=0, le=36_500)
    max_queue_depth: int = Field(default=1000, ge=1)
    max_result_bytes: int = Field(default=64 * 2**20, ge=1)
