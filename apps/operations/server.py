"""The whole product in one command: gunicorn, with a Celery worker beside it or its tasks inside it."""

import os
import socket
import subprocess
import sys
from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.db import connections
from gunicorn.app.base import BaseApplication

from apps.jobs import in_process
from apps.jobs.tasks import resume_jobs
from config import gunicorn
from config.environment import BIND_ADDRESS, PORT, make_data_dir
from config.locations import BASE_DIR


class WebServer(BaseApplication):
    def load_config(self) -> None:
        options = {name: value for name, value in vars(gunicorn).items() if name in self.cfg.settings}
        options["graceful_timeout"] = 3
        if not settings.REDIS_URL:
            # One process, which can then take every job that is marked as running for its own.
            options.update(workers=1, threads=8)
        for name, value in options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        from config.wsgi import application

        if not settings.REDIS_URL:
            in_process.start(first=resume_jobs)
        return application


def check_port_is_free() -> None:
    try:
        socket.create_server((BIND_ADDRESS, PORT)).close()
    except OSError as error:
        raise CommandError(
            f"Port {PORT} cannot be used ({error.strerror}). Choose another with PORT=."
        ) from error


def serve() -> None:
    connections.close_all()
    sys.stdout.flush()
    parent, worker = os.getpid(), _start_worker() if settings.REDIS_URL else None
    try:
        WebServer().run()
    finally:
        # gunicorn's children leave through here too.
        if worker and os.getpid() == parent:
            worker.terminate()


def _start_worker() -> subprocess.Popen[bytes]:
    make_data_dir()
    arguments = ["--app=config", "--quiet", "worker", "--queues=quick,long", "--beat"]
    return subprocess.Popen([sys.executable, "-m", "celery", *arguments], cwd=BASE_DIR)
