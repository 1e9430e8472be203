"""Settings for `gunicorn --config python:config.gunicorn`."""

from config.environment import BIND_ADDRESS, PORT, env
from config.logs import logging_settings

wsgi_app = "config.wsgi:application"
bind = f"{BIND_ADDRESS}:{PORT}"
# With few processes, requests wait for one interpreter while another core is idle.
workers = env.int("WEB_CONCURRENCY", 4)
# Each thread keeps one connection to the database.
threads = env.int("WEB_THREADS", 2)
timeout = 120
control_socket_disable = True
logconfig_dict = logging_settings()
