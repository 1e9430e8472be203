from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from apps.audit.models import Event
from apps.core.errors import Refused
from apps.deliveries.actions import save_delivery
from apps.deliveries.models import Delivery, Supplier
from apps.imports import actions, tasks
from apps.imports.models import Upload
from apps.imports.targets import deliveries
from tests.deliveries.builders import add_delivery
from tests.imports.builders import checked, confirm, imported, problems, sample
from tests.world import client_of

HEADER = "date,supplier,meter,quantity,unit\n"
LOAD = "2026-01-14,Example Oil,FM-1,25000,l\n"


@pytest.fixture(autouse=True)
def _one_stream(world):
    return world.stream


def counts(upload):
    return upload.added, upload.skipped


def test_nothing_is_saved_before_confirmation_and_nothing_twice_after(world):
    upload = checked(world, "deliveries", sample("deliveries"))
    assert (upload.preview["added"], Delivery.objects.count(), Supplier.objects.count()) == (6, 0, 0)
    confirm(world, upload)
    assert sum(Delivery.objects.values_list("amount", flat=True)) == 119_234
    assert Event.objects.get(verb="import.confirmed").after["added"] == 6
    assert counts(imported(world, "deliveries", sample("deliveries").replace(b",", b";"))) == (0, 6)


def test_two_equal_loads_stay_two_and_a_longer_file_adds_only_the_third(world):
    assert counts(imported(world, "deliveries", HEADER + LOAD * 2)) == (2, 0)
    assert counts(imported(world, "deliveries", HEADER + LOAD * 2)) == (0, 2)
    assert counts(imported(world, "deliveries", HEADER + LOAD * 3)) == (1, 2)


def test_two_previews_of_one_file_import_it_once(world):
    first, second = (checked(world, "deliveries", HEADER + LOAD) for _ in range(2))
    assert [counts(confirm(world, upload)) for upload in (first, second)] == [(1, 0), (0, 1)]
    with pytest.raises(Refused):
        confirm(world, first)


def test_a_correction_by_hand_survives_the_same_file(world):
    imported(world, "deliveries", HEADER + LOAD)
    delivery = Delivery.objects.get()
    delivery.amount, delivery.date = 24_000, delivery.date + timedelta(1)
    save_delivery(delivery=delivery, supplier="Example Oil", meter_number="FM-1", by=world.editor)
    assert counts(imported(world, "deliveries", HEADER + LOAD)) == (0, 1)


def test_a_known_ticket_with_another_amount_is_a_problem(world):
    imported(world, "deliveries", sample("deliveries"))
    changed = checked(world, "deliveries", sample("deliveries").replace(b"25110", b"25010"))
    assert problems(changed) == [(3, "ticket")]


def test_one_bad_row_stops_them_all(world):
    upload = checked(world, "deliveries", HEADER + LOAD + LOAD.replace(",l", ",gal"))
    assert problems(upload) == [(3, "unit")]
    with pytest.raises(Refused):
        confirm(world, upload)


def test_a_failure_while_saving_leaves_nothing(world, monkeypatch):
    def fail_afterwards(**arguments):
        add_deliveries(**arguments)
        raise OSError

    add_deliveries = deliveries.add_deliveries
    monkeypatch.setattr(deliveries, "add_deliveries", fail_afterwards)
    upload = confirm(world, checked(world, "deliveries", HEADER + LOAD))
    assert upload.job.has_failed
    assert (upload.imported_at, Delivery.objects.count(), Supplier.objects.count()) == (None, 0, 0)


def test_the_stream_and_a_missing_unit_are_asked_for_and_a_foreign_stream_is_no_answer(world):
    coal = world.add_stream("Coal")
    foreign = world.add_stream(installation=world.foreign_installation, by=world.foreign_admin)
    text = HEADER + LOAD.replace(",l", ",")
    upload = checked(world, "deliveries", text, {"stream": str(foreign.pk)})
    assert [question["key"] for question in upload.preview["questions"]] == ["stream", "unit"]
    imported(world, "deliveries", text, {"stream": str(coal.pk), "unit": "kg"})
    assert list(Delivery.objects.values_list("stream", "unit")) == [(coal.pk, "kg")]


def test_undo_removes_only_what_the_import_added(world):
    by_hand = add_delivery(world, amount=7)
    upload = imported(world, "deliveries", sample("deliveries"))
    assert actions.undo_import(upload=upload, by=world.editor) == 6
    assert list(Delivery.objects.all()) == [by_hand]


def test_an_answer_changed_on_the_page_is_previewed_before_it_is_imported(world, run_jobs):
    client = client_of(world.editor)
    file = SimpleUploadedFile("log.csv", (HEADER + LOAD.replace("25000", "25.000")).encode())
    with run_jobs():
        page = client.post(
            reverse("imports:start", args=[world.installation.pk, "deliveries"]), {"file": file}
        ).url

    def post(**data):
        with run_jobs():
            client.post(page, data)

    post(revision=1, answer_0="point")
    post(revision=2, answer_0="comma", confirm="")
    post(revision=2, confirm="")  # From a page that showed the earlier answer.
    assert not Delivery.objects.exists()
    post(revision=3, answer_0="comma", confirm="")
    assert Delivery.objects.get().amount == 25_000


def test_abandoned_uploads_are_forgotten(world):
    done = imported(world, "deliveries", HEADER + LOAD)
    checked(world, "deliveries", HEADER)
    Upload.objects.update(created_at=timezone.now() - timedelta(8))
    recent = checked(world, "deliveries", HEADER)
    tasks.forget_abandoned()
    assert set(Upload.objects.all()) == {done, recent}
