"""Talking to Redis from a web request, which must not wait for it."""

import logging
import time
from typing import Any

from celery import Task, current_app
from kombu import Connection

logger = logging.getLogger(__name__)

TIMEOUT_SECONDS = 1
PAUSE_SECONDS = 5
_paused_until = 0.0


def send(queue: str, task: Task, *args: Any) -> bool:
    """After a failure nothing is tried for a while, so a request with many tasks waits for one timeout."""
    global _paused_until
    if time.monotonic() < _paused_until:
        return False
    try:
        with _connection() as connection:
            task.apply_async(args, queue=queue, retry=False, connection=connection)
    except Exception as error:
        logger.warning("Redis did not take %s, which will be sent again: %r", task.name, error)
        _paused_until = time.monotonic() + PAUSE_SECONDS
        return False
    return True


def is_reachable() -> bool:
    try:
        with _connection() as connection:
            connection.ensure_connection(max_retries=0)
    except Exception:
        return False
    return True


def _connection() -> Connection:
    """A new one each time: a pooled one would be dead after a restart of Redis, and would retry at length."""
    impatient = {
        "max_retries": 0,
        "socket_connect_timeout": TIMEOUT_SECONDS,
        "socket_timeout": TIMEOUT_SECONDS,
    }
    return current_app.connection_for_write(transport_options=impatient)
