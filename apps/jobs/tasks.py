"""Looking after jobs that were lost, never sent or are long finished."""

import logging
from datetime import timedelta

from celery import current_app
from django.conf import settings
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.jobs import lease
from apps.jobs.models import PENDING, Job, JobStatus
from apps.jobs.running import dispatch, periodic_task

logger = logging.getLogger(__name__)

MOST_ATTEMPTS = 3
LONGEST_WAIT = timedelta(minutes=10)
KEPT_FINISHED = timedelta(days=30)


@periodic_task("jobs.recover", every_seconds=settings.JOB_LEASE_SECONDS / 4)
def recover_jobs() -> None:
    """Send again what the broker lost or a dead worker left. Only one delivery can claim a job."""
    now = timezone.now()
    silent = Job.objects.filter(touched_at__lt=now - timedelta(seconds=settings.JOB_LEASE_SECONDS))
    released = _release(silent.filter(status=JobStatus.RUNNING).exclude(pk__in=set(lease.running_here)))
    for job in _waiting(silent):
        # It may only be behind others, so the wait doubles each time rather than flood the queue.
        is_due = now - job.touched_at > min(job.touched_at - job.created_at, LONGEST_WAIT)
        if (is_due or job in released) and not _send(job):
            return


def resume_jobs() -> None:
    """For a server that runs its own jobs and has just started: nothing can be running or on its way."""
    _release(Job.objects.filter(status=JobStatus.RUNNING))
    for job in _waiting(Job.objects.all()):
        _send(job)


@periodic_task("jobs.prune", every_seconds=6 * 3600)
def prune_jobs() -> None:
    """A subject's newest result stays however old it is, because pages show it."""
    newer = Job.objects.filter(
        task=OuterRef("task"), subject_id=OuterRef("subject_id"), created_at__gt=OuterRef("created_at")
    )
    old = Job.objects.exclude(status__in=PENDING).filter(touched_at__lt=timezone.now() - KEPT_FINISHED)
    old.filter(Q(result__isnull=True) | Exists(newer)).only("pk").delete()


def _release(lost: QuerySet[Job]) -> set[Job]:
    jobs = set(lost.only("pk"))
    if jobs:
        logger.warning("Interrupted jobs: %s", ", ".join(str(job.pk) for job in jobs))
        error = _("The work was interrupted several times. Your data is unchanged.")
        lost.filter(attempts__gte=MOST_ATTEMPTS).update(status=JobStatus.FAILED, error=error)
        lost.update(status=JobStatus.QUEUED, progress_pct=0)
    return jobs


def _waiting(jobs: QuerySet[Job]) -> QuerySet[Job]:
    return jobs.filter(status=JobStatus.QUEUED).defer("arguments", "result").order_by("created_at")


def _send(job: Job) -> bool:
    """False if the broker is away."""
    if job.task not in current_app.tasks:
        error = _("Something went wrong on the server. Your data is unchanged.")
        logger.error("Job %s names the unknown task %s", job.pk, job.task)
        job.update_attempt(status=JobStatus.FAILED, error=error)
        return True
    is_sent = dispatch(current_app.tasks[job.task], str(job.pk))
    if is_sent:
        job.update_attempt()
    return is_sent
