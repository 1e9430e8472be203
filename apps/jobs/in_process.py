"""The stand-in for Celery's worker and beat when there is no Redis."""

import contextvars
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from celery import Task, current_app
from django.db import connections

_queues: dict[str, ThreadPoolExecutor] = {}
_postponed: set[str] = set()


def start(*, first: Callable[[], None]) -> None:
    """For the web server, so that pages can show progress. Without it tasks run where they are queued."""
    current_app.loader.import_default_modules()
    _queues.update(quick=ThreadPoolExecutor(1), long=ThreadPoolExecutor(1))
    first()
    connections.close_all()
    for entry in current_app.conf.beat_schedule.values():
        task = current_app.tasks[entry["task"]]
        threading.Thread(target=_repeat, args=(task, entry["schedule"]), daemon=True).start()


@contextmanager
def postponing(queue: str) -> Iterator[None]:
    """Its jobs stay queued, for the server that is about to start."""
    _postponed.add(queue)
    try:
        yield
    finally:
        _postponed.discard(queue)


def run(queue: str, task: Task, *args: Any) -> None:
    if _queues:
        _queues[queue].submit(contextvars.copy_context().run, _run_in_thread, task, *args)
    elif queue not in _postponed:
        task.apply(args)


def _repeat(task: Task, seconds: float) -> None:
    while True:
        _run_in_thread(task)
        time.sleep(seconds)


def _run_in_thread(task: Task, *args: Any) -> None:
    try:
        task.apply(args)
    finally:
        connections.close_all()
