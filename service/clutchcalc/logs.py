"""Logs on standard error: one JSON object a line, or plain text for a person at a terminal."""

import json
import logging
import sys
import time
from contextvars import ContextVar
from functools import lru_cache
from typing import Any

from clutchcalc.settings import Settings

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)
"""The request being served. Every line that is logged on its behalf carries it."""


def configure_logging(settings: Settings) -> None:
    """Send every logger of this process to standard error. Log with `extra={"fields": {...}}` to add members."""
    as_text = settings.log_format == "text" or (settings.log_format == "auto" and sys.stderr.isatty())
    handler = logging.StreamHandler()
    handler.setFormatter(TextFormatter() if as_text else JsonFormatter())
    level = logging.getLevelNamesMapping()[settings.log_level.upper()]
    # Other libraries speak up from warnings on. Their debug lines may hold requests and credentials.
    logging.basicConfig(handlers=[handler], level=max(level, logging.WARNING), force=True)
    for name in ("clutchcalc", "uvicorn.error"):
        logging.getLogger(name).setLevel(level)
    logging.captureWarnings(True)


class JsonFormatter(logging.Formatter):
    _encode = json.JSONEncoder(default=str, separators=(",", ":")).encode

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": f"{_utc(int(record.created))}.{int(record.msecs):03}Z",
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
            **_fields(record),
        }
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        return self._encode(line)


class TextFormatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)-7s %(message)s", "%H:%M:%S")

    def formatMessage(self, record: logging.LogRecord) -> str:
        pairs = (f"{name}={value}" for name, value in _fields(record).items())
        return " ".join([super().formatMessage(record), *pairs])


def _fields(record: logging.LogRecord) -> dict[str, Any]:
    fields: dict[str, Any] = getattr(record, "fields", {})
    current = request_id.get()
    return {**fields, "request_id": current} if current else fields


@lru_cache(maxsize=1)
def _utc(second: int) -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(second))
