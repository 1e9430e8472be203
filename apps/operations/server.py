"""The whole product in one command: gunicorn, with a Celery worker beside it or its tasks inside it."""

import os
import socket
import subprocess
import sys
from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.core.wsgi import get_wsgi_application
from django.db import connections
from gunicorn.app.base import BaseApplication

from apps.jobs import in_process
from config.environment import BASE_DIR, DATA_DIR, PORT

LOOPBACK = "127.0.0.1"


class WebServer(BaseApplication):
    def load_config(self) -> None:
        options = {
            "bind": f"{LOOPBACK}:{PORT}",
            "threads": 8,
            "loglevel": "warning",
            "graceful_timeout": 3,
            "control_socket_disable": True,
        }
        for name, value in options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        application = get_wsgi_application()
        if not settings.REDIS_URL:
            in_process.start()
        return application


def check_port_is_free() -> None:
    try:
        socket.create_server((LOOPBACK, PORT)).close()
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
    schedule = f"--schedule={DATA_DIR / 'beat-schedule'}"
    arguments = ["--app=config", "--quiet", "worker", "--queues=quick,long", "--beat", schedule]
    return subprocess.Popen([sys.executable, "-m", "celery", *arguments], cwd=BASE_DIR)
