import uuid
from datetime import timedelta

import pytest
from django.utils import timezone

from apps.core.errors import Refused
from apps.jobs.models import Job
from apps.jobs.running import enqueue, job_task
from apps.jobs.tasks import recover_jobs

pytestmark = pytest.mark.django_db


@job_task("tests.divide")
def divide(job):
    if job.arguments["by"] < 0:
        raise Refused("Negative.")
    return {"quotient": 6 / job.arguments["by"]}


def queue(by):
    return enqueue(divide, subject_id=uuid.uuid4(), by=None, arguments={"by": by})


@pytest.mark.parametrize(
    ("by", "status", "result", "error"),
    [
        (3, "done", {"quotient": 2}, ""),
        (-1, "failed", None, "Negative."),
        (0, "failed", None, "Something went"),
    ],
)
def test_outcomes(run_jobs, by, status, result, error):
    with run_jobs():
        job = queue(by)
    job.refresh_from_db()
    assert (job.status, job.result) == (status, result)
    assert job.error.startswith(error)


def test_a_job_delivered_twice_runs_once():
    job = queue(3)
    divide(str(job.pk))
    divide(str(job.pk))
    job.refresh_from_db()
    assert (job.status, job.attempts) == ("done", 1)


@pytest.mark.parametrize(
    ("status", "attempts", "idle_minutes", "outcome"),
    [
        ("queued", 0, 60, "done"),
        ("running", 1, 60, "done"),
        ("running", 3, 60, "failed"),
        ("running", 1, 0, "running"),
    ],
)
def test_recovery(status, attempts, idle_minutes, outcome):
    job = queue(3)
    Job.objects.update(
        status=status, attempts=attempts, touched_at=timezone.now() - timedelta(minutes=idle_minutes)
    )
    recover_jobs()
    job.refresh_from_db()
    assert job.status == outcome
