from datetime import timedelta

from celery import current_app
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.jobs.models import Job, JobStatus
from apps.jobs.running import dispatch, periodic_task

UNSENT_AFTER = timedelta(minutes=1)
LOST_AFTER = timedelta(minutes=5)
MOST_ATTEMPTS = 3


@periodic_task("jobs.recover", every_seconds=30)
def recover_jobs() -> None:
    """Send again what the broker lost or a dead worker left. Only one delivery can claim a job."""
    now = timezone.now()
    lost = Job.objects.filter(status=JobStatus.RUNNING, touched_at__lt=now - LOST_AFTER)
    lost.filter(attempts__gte=MOST_ATTEMPTS).update(
        status=JobStatus.FAILED, error=_("The work was interrupted several times. Your data is unchanged.")
    )
    lost.update(status=JobStatus.QUEUED, progress_pct=0)
    waiting = Job.objects.filter(status=JobStatus.QUEUED, touched_at__lt=now - UNSENT_AFTER)
    for job_id, task in list(waiting.values_list("id", "task")):
        Job.objects.filter(pk=job_id).update(touched_at=now)
        dispatch(current_app.tasks[task], str(job_id))
