import json
import logging
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.jobs.models import Job
from config.logs import JsonFormatter
from tests.world import client_of


@pytest.fixture
def log_lines(caplog):
    caplog.set_level(logging.INFO, "apps")
    caplog.handler.setFormatter(JsonFormatter())
    return lambda: [json.loads(line) for line in caplog.text.splitlines()]


def test_health_needs_no_database_host_name_or_tls(client, settings):
    settings.SECURE_SSL_REDIRECT = True
    assert client.get("/health/", headers={"Host": "192.0.2.7:8000"}).json() == {"status": "ok"}


def test_readiness_tells_of_jobs_that_no_worker_takes(client, world):
    assert client.get("/ready/").json() == {"status": "ok", "database": "ok", "jobs": "ok"}
    Job.objects.create(subject_id=world.installation.pk, created_at=timezone.now() - timedelta(hours=1))
    response = client.get("/ready/")
    assert (response.status_code, response.json()["status"], response.json()["jobs"]) == (
        200,
        "degraded",
        "late",
    )


def test_a_requests_id_follows_into_its_job(world, run_jobs, log_lines):
    with run_jobs():
        response = client_of(world.editor).post(
            reverse("assessments:calculate", args=[world.installation.pk]),
            headers={"X-Request-ID": "from-the-proxy"},
        )
    assert response["X-Request-ID"] == "from-the-proxy"
    assert [(line["logger"], line["request_id"]) for line in log_lines()] == [
        ("apps.requests", "from-the-proxy"),
        ("apps.jobs.running", "from-the-proxy"),
    ]


@pytest.mark.parametrize("offered", ["", "two words here", "x" * 65])
def test_an_unfit_id_is_replaced(client, db, offered):
    assert len(client.get("/", headers={"X-Request-ID": offered})["X-Request-ID"]) == 32


def test_a_secret_link_stays_out_of_the_log(client, db, log_lines):
    client.get(reverse("account_reset_password_from_key", args=["1", "the-secret"]))
    [line] = log_lines()
    assert line["route"] == "account_reset_password_from_key" and "the-secret" not in str(line)
