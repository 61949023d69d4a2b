"""Logs on standard error: one JSON object a line, or plain text for a person at a terminal."""

import json
import logging
import sys
import time
from contextlib import suppress
from contextvars import ContextVar
from functools import lru_cache
from typing import Any, TextIO

from pydantic_core import to_json

from clutchcalc.settings import Settings

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)
"""The request being served. Every line that is logged on its behalf carries it."""


def configure_logging(settings: Settings) -> None:
    """Send every logger of this process to standard error. Log with `extra={"fields": {...}}` to add members."""
    as_text = settings.log_format == "text" or (settings.log_format == "auto" and sys.stderr.isatty())
    handler = logging.StreamHandler() if as_text else _JsonHandler()
    handler.setFormatter(TextFormatter() if as_text else JsonFormatter())
    level = logging.getLevelNamesMapping()[settings.log_level.upper()]
    # Other libraries speak up from warnings on. Their debug lines may hold requests and credentials.
    logging.basicConfig(handlers=[handler], level=max(level, logging.WARNING), force=True)
    for name in ("clutchcalc", "uvicorn.error"):
        logging.getLogger(name).setLevel(level)
    logging.captureWarnings(True)


def log_quickly(logger: logging.Logger, level: int, message: str, fields: dict[str, Any]) -> None:
    """The line that `logger.log` would give. For the line of each request, where a `LogRecord` costs too much."""
    match logging.root.handlers:
        case [_JsonHandler() as handler] if not logger.handlers:
            if logger.isEnabledFor(level):
                with suppress(OSError):
                    handler.stream.write(_json_line(time.time(), level, logger.name, message, fields) + "\n")
        case _:
            logger.log(level, message, extra={"fields": fields})


class _JsonHandler(logging.StreamHandler[TextIO]):
    """The handler that `configure_logging` installs for JSON. Standard error flushes itself at each line's end."""


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        fields = getattr(record, "fields", {})
        if record.exc_info:
            fields = fields | {"exception": self.formatException(record.exc_info)}
        return _json_line(record.created, record.levelno, record.name, record.getMessage(), fields)


class TextFormatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)-7s %(message)s", "%H:%M:%S")

    def formatMessage(self, record: logging.LogRecord) -> str:
        pairs = (f"{name}={value}" for name, value in _with_request_id(getattr(record, "fields", {})).items())
        return " ".join([super().formatMessage(record), *pairs])


def _json_line(created: float, level: int, logger: str, message: str, fields: dict[str, Any]) -> str:
    line = {
        "time": f"{_utc(int(created))}.{int(created % 1 * 1000):03}Z",
        "level": logging.getLevelName(level).lower(),
        "logger": logger,
        "message": message,
        **_with_request_id(fields),
    }
    try:
        return to_json(line, ensure_ascii=True, inf_nan_mode="strings", fallback=str).decode()
    except ValueError:  # Half of a surrogate pair, which only the slower encoder escapes.
        return json.dumps(line, default=str, separators=(",", ":"))


def _with_request_id(fields: dict[str, Any]) -> dict[str, Any]:
    current = request_id.get()
    return fields | {"request_id": current} if current else fields


@lru_cache(maxsize=1)
def _utc(second: int) -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(second))
