"""A running job's sign of life. A job that gives none for JOB_LEASE_SECONDS is taken for lost."""

import contextvars
import logging
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import Error, connection
from django.utils.translation import gettext as _

from apps.jobs.models import Job, JobStatus

logger = logging.getLogger(__name__)

RENEWALS_PER_LEASE = 6
# On SQLite a job's own long transaction keeps its lease from being renewed.
running_here: set[uuid.UUID] = set()


@contextmanager
def held(job: Job) -> Iterator[None]:
    """A thread renews the lease however silent the work is, and fails the job at the time limit."""
    finished = threading.Event()
    too_long = _("The work took too long and was given up. Your data is unchanged.")
    # Inside a caller's transaction no other connection can see that the job is running.
    if not connection.in_atomic_block:
        run = contextvars.copy_context().run
        threading.Thread(target=run, args=(_renew, job, finished, too_long), daemon=True).start()
    running_here.add(job.pk)
    try:
        yield
    finally:
        running_here.discard(job.pk)
        finished.set()


def _renew(job: Job, finished: threading.Event, too_long: str) -> None:
    deadline = time.monotonic() + settings.JOB_TIME_LIMIT_SECONDS
    while not finished.wait(settings.JOB_LEASE_SECONDS / RENEWALS_PER_LEASE):
        try:
            if time.monotonic() > deadline:
                logger.error("Job %s (%s) passed the time limit", job.pk, job.task)
                job.update_attempt(status=JobStatus.FAILED, error=too_long)
                return
            if not job.update_attempt():
                return
        except Error as error:
            logger.warning("Job %s could not renew its lease: %r", job.pk, error)
        finally:
            connection.close()
