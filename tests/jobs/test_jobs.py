import time
import uuid
from datetime import timedelta

import pytest
from django.utils import timezone

from apps.core.errors import Refused
from apps.jobs.models import Job
from apps.jobs.running import enqueue, job_task
from apps.jobs.tasks import prune_jobs, recover_jobs, resume_jobs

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


def test_a_job_that_only_waits_is_sent_again_ever_more_rarely():
    job, now = queue(3), timezone.now()
    Job.objects.update(created_at=now - timedelta(minutes=6), touched_at=now - timedelta(minutes=2))
    recover_jobs()
    assert Job.objects.get().status == "queued"
    Job.objects.update(touched_at=job.touched_at - timedelta(minutes=4))
    recover_jobs()
    assert Job.objects.get().status == "done"


def test_a_job_of_an_unknown_task_fails_and_holds_up_no_other():
    Job.objects.create(task="removed.task", subject_id=uuid.uuid4())
    queue(3)
    resume_jobs()
    assert list(Job.objects.order_by("created_at").values_list("status", flat=True)) == ["failed", "done"]


@job_task("tests.overtaken")
def overtaken(job):
    Job.objects.update(**job.arguments["meanwhile"])
    if job.arguments["then"] == "report":
        job.report_progress(0.5)
        Job.objects.update(error="went on")
    if job.arguments["then"] == "refuse":
        raise Refused("Late.")
    return {"late": True}


@pytest.mark.parametrize("then", ["finish", "refuse", "report"])
@pytest.mark.parametrize("meanwhile", [{"status": "running", "attempts": 2}, {"status": "failed"}])
def test_a_superseded_attempt_writes_nothing(run_jobs, meanwhile, then):
    with run_jobs():
        enqueue(overtaken, subject_id=uuid.uuid4(), by=None, arguments={"meanwhile": meanwhile, "then": then})
    stored = Job.objects.values_list("status", "result", "error", "progress_pct").get()
    assert stored == (meanwhile["status"], None, "", 0)


@job_task("tests.hang")
def hang(job):
    for _ in range(600):
        if Job.objects.get().has_failed:
            break
        time.sleep(0.05)
    return {"late": True}


@pytest.mark.django_db(transaction=True)
def test_work_that_hangs_is_given_up_at_the_time_limit(settings):
    settings.JOB_LEASE_SECONDS, settings.JOB_TIME_LIMIT_SECONDS = 0.3, 0.2
    enqueue(hang, subject_id=uuid.uuid4(), by=None)
    job = Job.objects.get()
    assert (job.status, job.result) == ("failed", None) and "too long" in job.error


def test_pruning_keeps_what_is_recent_owed_or_a_subjects_newest_result():
    def add(days, status, result=None, subject=None):
        then = timezone.now() - timedelta(days)
        fields = {"status": status, "result": result, "created_at": then, "touched_at": then}
        return Job.objects.create(task="tests.divide", subject_id=subject or uuid.uuid4(), **fields)

    newest = add(400, "done", {"quotient": 2})
    kept = {newest, add(1, "done"), add(400, "queued"), add(400, "running")}
    add(401, "done", {"quotient": 3}, newest.subject_id), add(31, "done"), add(31, "failed")
    prune_jobs()
    assert set(Job.objects.all()) == kept
