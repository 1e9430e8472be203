import os
from typing import Any

from celery import Celery, signals

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

app = Celery("tierproof")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# Background threads must find this app too, not Celery's unconfigured one.
app.set_default()


@signals.setup_logging.connect
def keep_django_logging(**_signal: Any) -> None:
    """Celery replaces the log's handlers unless this signal has a receiver."""
