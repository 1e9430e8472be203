"""Spreading the recalculation of a whole site over the workers."""

import time
import uuid
from collections.abc import Iterator

from django.utils import timezone

from apps.assessments.models import TAKES_EFFECT, Version
from apps.core.canonical import Document
from apps.jobs.models import PENDING, Job
from apps.jobs.running import enqueue
from apps.operations.tasks import recalculate_versions

VERSIONS_PER_JOB = 50
# Few enough that a user's calculation or PDF waits behind seconds of this work, not all of it.
JOBS_AT_ONCE = 8
POLL_SECONDS = 0.1


class Stalled(Exception):
    pass


def current_versions() -> list[uuid.UUID]:
    """Each installation's version in force, any that is still to take effect, and its latest."""
    today = timezone.localdate()
    rows = Version.objects.order_by("installation_id", "-number").values_list(
        "pk", "installation_id", "status", "effective_date"
    )
    chosen, seen, settled = [], set(), set()
    for version, installation, status, effective_date in rows.iterator():
        takes_effect = status in TAKES_EFFECT and installation not in settled
        if takes_effect or installation not in seen:
            chosen.append(version)
        if takes_effect and effective_date and effective_date <= today:
            settled.add(installation)
        seen.add(installation)
    return chosen


def recalculate_on_workers(versions: list[uuid.UUID], *, patience_seconds: float) -> Iterator[Document]:
    """Yields each job's result as it comes, and leaves no job behind."""
    run = uuid.uuid4()
    jobs = Job.objects.filter(task=recalculate_versions.name, subject_id=run)
    batches = [versions[at : at + VERSIONS_PER_JOB] for at in range(0, len(versions), VERSIONS_PER_JOB)]
    outstanding, deadline = 0, time.monotonic() + patience_seconds
    try:
        while batches or outstanding:
            while batches and outstanding < JOBS_AT_ONCE:
                enqueue(recalculate_versions, subject_id=run, by=None, arguments={"versions": batches.pop()})
                outstanding += 1
            finished = list(jobs.exclude(status__in=PENDING))
            for job in finished:
                if job.has_failed:
                    raise Stalled(f"A job failed, and the worker's log says why: {job.pk}")
                yield job.result or {}
                job.delete()
                outstanding, deadline = outstanding - 1, time.monotonic() + patience_seconds
            if not finished:
                if time.monotonic() > deadline:
                    raise Stalled("No worker answered. Check Redis and the worker of the queue `long`.")
                time.sleep(POLL_SECONDS)
    finally:
        jobs.delete()
