"""Log lines that name the request which caused them, also when a worker writes them."""

import json
import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

from config.environment import env

request_id: ContextVar[str] = ContextVar("request_id", default="")


@contextmanager
def logging_for(identifier: str) -> Iterator[None]:
    token = request_id.set(identifier)
    try:
        yield
    finally:
        request_id.reset(token)


class JsonFormatter(logging.Formatter):
    """One object on each line. `extra={"fields": {...}}` adds to it."""

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "message": record.getMessage(),
            "request_id": request_id.get() or None,
            **getattr(record, "fields", {}),
        }
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        return json.dumps(line, default=str)


class TextFormatter(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:
        cause = f" [{request_id.get()}]" if request_id.get() else ""
        return f"{self.formatTime(record)} {record.levelname} {record.name}{cause} {record.message}"


def logging_settings() -> dict[str, Any]:
    chosen = env.str("LOG_FORMAT", "") or ("text" if sys.stderr.isatty() else "json")
    level = env.str("LOG_LEVEL", "WARNING").upper()
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"json": {"()": JsonFormatter}, "text": {"()": TextFormatter}},
        "handlers": {"console": {"class": "logging.StreamHandler", "formatter": chosen}},
        "root": {"handlers": ["console"], "level": level},
        "loggers": {
            "django": {"handlers": [], "level": "ERROR"},
            "gunicorn.error": {"handlers": [], "level": level, "propagate": True},
            # Its lines would hold the secret links in full.
            "gunicorn.access": {"handlers": [], "level": "ERROR", "propagate": False},
            **{name: {"level": "WARNING"} for name in ("celery", "botocore", "weasyprint.progress")},
            **{name: {"level": "ERROR"} for name in ("fontTools", "weasyprint")},
        },
    }
