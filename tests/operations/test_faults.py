"""Nothing acknowledged is lost, no job runs for ever and nothing is doubled, whatever process fails."""

import json
import signal
import time
import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.urls import reverse

from tests.operations.deployment import LEASE_SECONDS
from tests.operations.processes import wait_for
from tests.world import PDF

pytestmark = pytest.mark.processes

# The calculation reads it; starting one does not.
READ_IN_MID_TASK = "instruments_instrument"


def submitted(deployment):
    installation = deployment.drafts.pop()
    deployment.operator.calculate(installation)
    return deployment.operator.submit(installation)


def assert_approved_once(deployment, version):
    deployment.wait_until_idle()
    steps = "SELECT status FROM assessments_transition WHERE version_id = %s ORDER BY created_at"
    assert deployment.query(steps, version) == [("submitted",), ("approved",)]
    assert [to for to, _subject in deployment.emails_about(version)] == [
        f"{name}@example.org" for name in ("admin", "authority_admin", "editor", "officer")
    ]
    made = "SELECT kind, state FROM reports_report WHERE subject_id = %s AND size > 0 ORDER BY 1, 2"
    assert deployment.query(made, version) == [
        ("assessment", "approved"),
        ("assessment", "submitted"),
        ("letter", "approved"),
    ]
    kept = {path for (path,) in deployment.query("SELECT content FROM reports_report WHERE size > 0")}
    assert {f"reports/{path.name}" for path in deployment.data_dir.glob("files/reports/*")} == kept


def test_silent_work_is_left_alone_and_a_killed_workers_is_done_again(deployment):
    installation = deployment.drafts.pop()
    with deployment.stalling(READ_IN_MID_TASK) as is_stalled:
        deployment.operator.calculate(installation)
        wait_for(is_stalled, "the worker to begin")
        time.sleep(2 * LEASE_SECONDS)
        assert deployment.calculation_of(installation) == ("running", 1)
        deployment.processes["worker-long"].kill()
    deployment.processes["worker-long"].start()
    deployment.operator.submit(installation)
    attempts = [line for line in deployment.log_of("worker-long") if line.get("attempt") == 2]
    assert (attempts[-1]["task"], attempts[-1]["outcome"]) == ("assessments.calculate", "done")


def test_a_decision_made_while_redis_is_down(deployment):
    version = submitted(deployment)
    deployment.wait_until_idle()
    with deployment.redis.down():
        officer = deployment.visitor().sign_in("officer@example.org")
        officer.post(**officer.accept_everything(version))
        readiness = officer.get("/ready/")
        assert (readiness.status_code, readiness.json()["redis"]) == (200, "down")
    assert_approved_once(deployment, version)


def test_a_page_does_not_wait_for_a_redis_that_hangs(deployment):
    installation = deployment.drafts.pop()
    deployment.redis.signal(signal.SIGSTOP)
    try:
        deployment.operator.calculate(installation)
        assert deployment.calculation_of(installation) == ("queued", 0)
    finally:
        deployment.redis.signal(signal.SIGCONT)
    wait_for(lambda: deployment.calculation_of(installation) == ("done", 1), "the result")


def test_redis_restarted_empty(deployment):
    installation = deployment.drafts.pop()
    with deployment.processes["worker-long"].down():
        deployment.operator.calculate(installation)
        wait_for(lambda: deployment.redis.client.llen("tierproof:long"), "the message")
        with deployment.redis.down():
            assert deployment.calculation_of(installation) == ("queued", 0)
    wait_for(lambda: deployment.calculation_of(installation) == ("done", 1), "the result")


def test_a_decision_sent_twice_and_its_tasks_delivered_twice(deployment):
    version, broker = submitted(deployment), deployment.redis.client
    decision = deployment.officer.accept_everything(version)
    deployment.wait_until_idle()
    with deployment.processes["worker-long"].down(), deployment.processes["worker-quick"].down():
        with ThreadPoolExecutor() as pool:
            answers = list(pool.map(lambda _: deployment.officer.post(expect=None, **decision), range(2)))
        assert [answer.status_code for answer in answers].count(302) == 1
        doubled = set()
        for queue in ("tierproof:long", "tierproof:quick"):
            for message in map(json.loads, broker.lrange(queue, 0, -1)):
                message["properties"]["delivery_tag"] = str(uuid.uuid4())
                broker.lpush(queue, json.dumps(message))
                doubled.add(message["headers"]["task"])
        assert doubled >= {"reports.make", "notices.send_due_emails"}
    assert_approved_once(deployment, version)
    attempts = (
        "SELECT attempts FROM jobs_job j JOIN reports_report r ON r.id = j.subject_id WHERE r.subject_id = %s"
    )
    assert deployment.query(attempts, version) == [(1,)] * 3


def test_the_database_crashes_in_mid_task(deployment):
    version, installation = submitted(deployment), deployment.drafts.pop()
    deployment.officer.post(**deployment.officer.accept_everything(version))
    deployment.wait_until_idle()
    with deployment.stalling(READ_IN_MID_TASK) as is_stalled:
        deployment.operator.calculate(installation)
        wait_for(is_stalled, "the worker to begin")
        with deployment.postgres.down():
            assert deployment.operator.get("/ready/").status_code == 503
            assert deployment.operator.get("/health/").status_code == 200
    # Each of the server's threads may hold a dead connection.
    page = reverse("assessments:version", args=[version])
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(lambda _: deployment.operator.get(page).status_code, range(8))) == {200}
    wait_for(lambda: deployment.calculation_of(installation) == ("done", 2), "the second attempt")
    assert_approved_once(deployment, version)


def test_an_upload_that_the_disk_cannot_hold_leaves_nothing(deployment):
    installation, web, content = deployment.drafts.pop(), deployment.processes["web"], PDF + b" " * 2_000_000

    def stored():
        files = set(deployment.data_dir.glob("files/??/*"))
        return files, deployment.query("SELECT count(*) FROM evidence_storedfile")

    before = stored()
    with web.down():
        web.start(largest_file=1_000_000)
        try:
            deployment.wait_until_ready()
            refusal = deployment.operator.attach(installation, content, expect=None)
        finally:
            web.kill()
    assert "could not be stored" in refusal.text
    assert stored() == before
    deployment.wait_until_ready()
    deployment.operator.attach(installation, content)
    assert [path.read_bytes() for path in stored()[0] - before[0]] == [content]


def test_a_report_that_cannot_be_written_fails_and_can_be_asked_for_again(deployment):
    deployment.wait_until_idle()
    reports = deployment.data_dir / "files/reports"
    reports.mkdir(exist_ok=True)
    aside = reports.rename(reports.with_name("aside"))
    reports.touch()
    try:
        version = submitted(deployment)
        deployment.wait_until_idle()
    finally:
        reports.unlink(missing_ok=True)
        aside.rename(reports)
    card = reverse("reports:downloads", args=[version])
    assert "could not be stored" in deployment.operator.get(card).text
    deployment.operator.post(card, file="report")
    assert deployment.operator.download(version).startswith(b"%PDF")


def test_the_records_are_intact_after_it_all(deployment):
    assert "DAMAGED" not in deployment.tierproof("check_records").stdout
