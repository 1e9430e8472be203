import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.db import connections
from django.utils import timezone

from apps.api import throttling
from apps.api.models import Reply
from apps.api.tasks import forget_replies
from apps.installations.models import Installation
from tests.api.builders import ROOT, api_client, body_of, url_of
from tests.assessments.builders import ready_draft
from tests.world import World, pdf_upload

KEY = {"Idempotency-Key": "attempt-1"}


def delivery(world, **values):
    usual = {"stream": world.stream.pk, "date": "2026-01-14", "amount": 25_000, "unit": "l"}
    return {**usual, "supplier": "Example Oil", "meter_number": "FM-1", **values}


def test_a_retry_gets_the_first_answer(world):
    client, url = api_client(world.editor), url_of(world.installation, "deliveries/")
    first, again = (client.post(url, delivery(world), headers=KEY) for _ in range(2))
    assert body_of(first, 201) == body_of(again, 201)
    assert again["Idempotent-Replayed"] == "true" and "Idempotent-Replayed" not in first
    assert body_of(client.post(url, delivery(world, amount=1), headers=KEY), 422)["code"] == "key-reused"
    assert world.installation.deliveries.count() == 1

    body_of(api_client(world.admin).post(url, delivery(world), headers=KEY), 201)
    assert world.installation.deliveries.count() == 2
    world.editor.memberships.update(is_active=False)
    assert client.post(url, delivery(world), headers=KEY).status_code == 404


def test_a_refused_request_leaves_its_key_unused(world):
    client, url = api_client(world.editor), url_of(world.installation, "deliveries/")
    body_of(client.post(url, delivery(world, amount=-1), headers=KEY), 400)
    body_of(client.post(url, delivery(world), headers=KEY), 201)
    body_of(client.post(url, delivery(world), headers={"Idempotency-Key": "x" * 201}), 400)


def test_an_upload_is_known_by_its_content(world):
    client = api_client(world.editor)

    def upload(name):
        values = {"subject": world.stream.pk, "file": pdf_upload(name)}
        return client.post(url_of(world.installation, "evidence/"), values, format="multipart", headers=KEY)

    stored = body_of(upload("a.pdf"), 201)
    assert stored == body_of(upload("a.pdf"), 201)
    assert upload("b.pdf").status_code == 422
    assert world.installation.attachments.get().file.read() == pdf_upload("a.pdf").read()


def test_a_submission_and_a_removal_can_be_retried(world):
    client, job = api_client(world.editor), ready_draft(world).job
    url = url_of(world.installation, "draft/submit/")
    assert [client.post(url, {"job": job.pk}, headers=KEY).status_code for _ in range(2)] == [201, 201]
    assert world.installation.versions.count() == 1
    url = url_of(world.installation, "deliveries/")
    url += body_of(client.post(url, delivery(world)), 201)["id"] + "/"
    assert [client.delete(url, headers={"Idempotency-Key": "2"}).status_code for _ in range(2)] == [204, 204]


def test_old_replies_are_forgotten(world):
    for days in (6, 8):
        Reply.objects.create(user=world.editor, key=str(days), created_at=timezone.now() - timedelta(days))
    forget_replies()
    assert Reply.objects.get().key == "6"


def at_once(user, request, count=6):
    """Each thread has a database connection of its own, as each process has."""
    clients, start = [api_client(user) for _ in range(count)], threading.Barrier(count)

    def run(client):
        start.wait()
        try:
            return request(client)
        finally:
            connections.close_all()

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(run, clients))


@pytest.fixture
def committed(transactional_db):
    return World()


def test_retries_at_the_same_moment_create_one(committed):
    values = {"operator": committed.operator.pk, "name": "Example mill", "average_emissions_t": 1}
    responses = at_once(committed.editor, lambda c: c.post(ROOT + "installations/", values, headers=KEY))
    stored = Installation.objects.get(name="Example mill")
    assert {body_of(response, 201)["id"] for response in responses} == {str(stored.pk)}


def test_of_edits_at_the_same_moment_one_wins(committed):
    url = url_of(committed.installation)
    responses = at_once(committed.editor, lambda client: client.patch(url, {"revision": 0, "name": "New"}))
    assert sorted(response.status_code for response in responses) == [200] + [409] * 5


def test_requests_at_the_same_moment_do_not_pass_the_limit(committed, settings, monkeypatch):
    settings.API_REQUESTS_PER_MINUTE = 4
    monkeypatch.setattr(throttling, "time", SimpleNamespace(time=lambda: 6_000_000))
    responses = at_once(committed.editor, lambda client: client.get(ROOT + "me/"))
    assert sorted(response.status_code for response in responses) == [200] * 4 + [429] * 2
