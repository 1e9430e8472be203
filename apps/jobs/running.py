"""Declaring, queueing and running jobs."""

import logging
import time
import uuid
from collections.abc import Callable
from typing import Any

from celery import Task, current_app, shared_task
from django.conf import settings
from django.db import InterfaceError, OperationalError, transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.core.canonical import Document
from apps.core.errors import Refused
from apps.jobs import broker, in_process, lease
from apps.jobs.models import Job, JobStatus, Superseded
from config.logs import logging_for, request_id

logger = logging.getLogger(__name__)

Work = Callable[[Job], Document | None]
# Long work has a queue of its own, so that it never holds up a quick check or an e-mail.
_long_tasks: set[str] = set()


def job_task(name: str, *, long: bool = False) -> Callable[[Work], Task]:
    """Make a Celery task of `work(job)`, whose return value becomes `job.result`.

    Work that a dead worker left is run again, so it must be safe to repeat.
    It raises Refused to fail with a message for the user.
    """

    def declare(work: Work) -> Task:
        if long:
            _long_tasks.add(name)

        @shared_task(name=name)
        def run(job_id: str) -> None:
            _run(work, job_id)

        return run

    return declare


def periodic_task(
    name: str, *, every_seconds: float, long: bool = False
) -> Callable[[Callable[[], None]], Task]:
    """A task for Celery beat. It may run late or twice, so it must keep its own record of what is done."""

    def declare(work: Callable[[], None]) -> Task:
        if long:
            _long_tasks.add(name)
        # Runs that piled up while no worker was there expire; the newest does their work.
        options = {"queue": _queue_of(name), "expires": max(2 * every_seconds, 60)}
        current_app.conf.beat_schedule[name] = {"task": name, "schedule": every_seconds, "options": options}
        return shared_task(name=name)(work)

    return declare


def enqueue(task: Task, *, subject_id: uuid.UUID, by: User | None, arguments: Document | None = None) -> Job:
    job = Job.objects.create(
        task=task.name,
        subject_id=subject_id,
        requested_by=by,
        request_id=request_id.get(),
        arguments=arguments or {},
    )
    transaction.on_commit(lambda: dispatch(task, str(job.id)), robust=True)
    return job


def latest_job(task: Task, subject_id: uuid.UUID) -> Job | None:
    return Job.objects.filter(task=task.name, subject_id=subject_id).order_by("-created_at").first()


def dispatch(task: Task, *args: Any) -> bool:
    """Says whether the task left. One that did not is no error: the database knows that it is owed."""
    if current_app.conf.task_always_eager:
        in_process.run(_queue_of(task.name), task, *args)
        return True
    return broker.send(_queue_of(task.name), task, *args)


def _queue_of(name: str) -> str:
    return "long" if name in _long_tasks else "quick"


def _run(work: Work, job_id: str) -> None:
    if (job := _claim(job_id)) is None:
        return
    language = job.requested_by.mail_language if job.requested_by else settings.LANGUAGE_CODE
    started = time.monotonic()
    with logging_for(job.request_id), translation.override(language), lease.held(job):
        outcome = _attempt(work, job)
        fields = {
            "job": job_id,
            "task": job.task,
            "attempt": job.attempts,
            "outcome": outcome,
            "duration_ms": round(1000 * (time.monotonic() - started)),
        }
        logger.info("Job %s: %s", job.task, outcome, extra={"fields": fields})


def _claim(job_id: str) -> Job | None:
    """Of several deliveries of one job, only one gets it."""
    queued = Job.objects.filter(pk=job_id, status=JobStatus.QUEUED)
    if (job := queued.select_related("requested_by").first()) is None:
        return None
    unclaimed = queued.filter(attempts=job.attempts)
    job.status, job.attempts = JobStatus.RUNNING, job.attempts + 1
    is_ours = unclaimed.update(status=job.status, attempts=job.attempts, touched_at=timezone.now())
    return job if is_ours else None


def _attempt(work: Work, job: Job) -> str:
    try:
        is_kept = job.update_attempt(status=JobStatus.DONE, result=work(job), progress_pct=100)
        return "done" if is_kept else "superseded"
    except Superseded:
        return "superseded"
    except (OperationalError, InterfaceError):
        # The database went away, which is not the job's fault. It is run again when its lease ends.
        logger.exception("Job %s (%s) lost the database", job.pk, job.task)
        return "interrupted"
    except Refused as refusal:
        error = refusal.message
    except Exception:
        logger.exception("Job %s (%s) failed", job.pk, job.task)
        error = _("Something went wrong on the server. Your data is unchanged.")
    job.update_attempt(status=JobStatus.FAILED, error=error)
    return "failed"
