"""Declaring, queueing and running jobs."""

import logging
import uuid
from collections.abc import Callable
from typing import Any

from celery import Task, current_app, shared_task
from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.core.canonical import Document
from apps.core.errors import Refused
from apps.jobs import in_process
from apps.jobs.models import Job, JobStatus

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


def periodic_task(name: str, *, every_seconds: int) -> Callable[[Callable[[], None]], Task]:
    """A task for Celery beat. It may run late or twice, so it must keep its own record of what is done."""

    def declare(work: Callable[[], None]) -> Task:
        current_app.conf.beat_schedule[name] = {"task": name, "schedule": every_seconds}
        return shared_task(name=name)(work)

    return declare


def enqueue(task: Task, *, subject_id: uuid.UUID, by: User | None, arguments: Document | None = None) -> Job:
    job = Job.objects.create(
        task=task.name, subject_id=subject_id, requested_by=by, arguments=arguments or {}
    )
    transaction.on_commit(lambda: dispatch(task, str(job.id)))
    return job


def latest_job(task: Task, subject_id: uuid.UUID) -> Job | None:
    return Job.objects.filter(task=task.name, subject_id=subject_id).order_by("-created_at").first()


def dispatch(task: Task, *args: Any) -> None:
    queue = "long" if task.name in _long_tasks else "quick"
    if current_app.conf.task_always_eager:
        in_process.run(queue, task, *args)
        return
    try:
        task.apply_async(args, queue=queue, retry=False)
    except Exception:
        # The write is committed and must be acknowledged; the recovery task sends the job again.
        logger.exception("Could not queue %s", task.name)


def _run(work: Work, job_id: str) -> None:
    claimed = Job.objects.filter(pk=job_id, status=JobStatus.QUEUED).update(
        status=JobStatus.RUNNING, attempts=F("attempts") + 1, touched_at=timezone.now()
    )
    if not claimed:
        return
    job = Job.objects.get(pk=job_id)
    this_attempt = Job.objects.filter(pk=job_id, attempts=job.attempts)
    try:
        result = work(job)
        this_attempt.update(status=JobStatus.DONE, result=result, progress_pct=100, touched_at=timezone.now())
    except Refused as refusal:
        this_attempt.update(status=JobStatus.FAILED, error=refusal.message)
    except Exception:
        logger.exception("Job %s (%s) failed", job_id, job.task)
        this_attempt.update(
            status=JobStatus.FAILED, error=_("Something went wrong on the server. Your data is unchanged.")
        )
