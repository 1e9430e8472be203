import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

app = Celery("tierproof")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# Background threads must find this app too, not Celery's unconfigured one.
app.set_default()
