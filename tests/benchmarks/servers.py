"""Gunicorn, Redis and workers on loopback, each stopped when its block ends."""

import os
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager

from celery import Celery
from django.conf import settings

from config.environment import BASE_DIR, DATA_DIR
from tests.benchmarks import databases

LOOPBACK = "127.0.0.1"
PATIENCE_SECONDS = 120


def _free_port():
    with socket.create_server((LOOPBACK, 0)) as listener:
        return listener.getsockname()[1]


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex((LOOPBACK, port)) == 0


@contextmanager
def _running(command, is_ready, cwd=BASE_DIR, **environment):
    process = subprocess.Popen(command, cwd=cwd, env=os.environ | environment, stdout=subprocess.DEVNULL)
    try:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not is_ready():
            if process.poll() is not None or time.monotonic() > deadline:
                raise SystemExit(f"It did not start: {' '.join(command)}")
            time.sleep(0.2)
        yield
    finally:
        process.terminate()
        try:
            process.wait(PATIENCE_SECONDS)
        except subprocess.TimeoutExpired:
            process.kill()


@contextmanager
def services(database):
    """Starts a Redis, and yields the environment of a site on it and on that database."""
    port = _free_port()
    command = ["redis-server", "--bind", LOOPBACK, "--port", str(port), "--save", ""]
    with _running(command, lambda: _listens(port), cwd=DATA_DIR):
        yield {"DATABASE_URL": databases.url_of(database), "REDIS_URL": f"redis://{LOOPBACK}:{port}/0"}


@contextmanager
def web(site):
    """With the settings of docker-compose.yml. Yields the port."""
    port = _free_port()
    command = [sys.executable, "-m", "gunicorn", "--config", "python:config.gunicorn"]
    with _running(command, lambda: _listens(port), PORT=str(port), BIND_ADDRESS=LOOPBACK, **site):
        yield port


@contextmanager
def workers(site, count, code=BASE_DIR):
    """Each is one Celery worker with one process, running the code in the folder `code`."""
    with Celery(broker=site["REDIS_URL"], set_as_current=False) as celery, ExitStack() as stack:
        celery.conf.broker_transport_options = settings.CELERY_BROKER_TRANSPORT_OPTIONS
        for number in range(count):
            name = f"bench-{number}@localhost"
            command = [sys.executable, "-m", "celery", "--app=config", "--quiet", "worker"]
            command += ["--queues=quick,long", "--concurrency=1", f"--hostname={name}"]
            answers = lambda name=name: celery.control.ping([name], timeout=0.5)  # noqa: E731
            stack.enter_context(_running(command, answers, cwd=code, **site))
        yield
