import csv
import io
from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone
from python_calamine import CalamineWorkbook

from apps.assessments.actions import recall
from apps.core.errors import Refused
from apps.reviews.actions import reviewing
from apps.reviews.models import Review
from tests.instruments.builders import add_instrument
from tests.measurements.builders import one_meter
from tests.monitoring.builders import sent_notification
from tests.reviews.builders import approve, change, officer_who_also_operates, send_back, submitted
from tests.statements.builders import justify
from tests.world import client_of


def plant(world, name, pct=1.0, **instrument):
    """Category A gas needs tier 2, which is below 5 %."""
    installation = world.add_installation(name)
    meter = add_instrument(world, pct=pct, installation=installation, **instrument)
    stream = one_meter(world, installation, instrument=meter)
    if pct > 5:
        justify(stream, world.editor)
    return submitted(world, installation)


def listed(user, route="reviews:queue", **query):
    return [
        row.version.installation_name for row in client_of(user).get(reverse(route), query).context["page"]
    ]


def flags(review):
    return [str(flag.label) for flag in review.flags]


def test_what_needs_judgement_comes_first_and_then_the_oldest(world):
    plant(world, "Clean, old")
    own = plant(world, "Own factor", basis="calibration", adjustment_factor=3, adjustment_reason="History.")
    near = plant(world, "Near", 4.9)
    missed = plant(world, "Missed", 6)
    clean = plant(world, "Clean, new")

    assert listed(world.officer) == ["Missed", "Near", "Own factor", "Clean, old", "Clean, new"]
    assert listed(world.officer, order="age")[:2] == ["Clean, old", "Own factor"]
    assert listed(world.officer, flag="near_thresholds") == ["Near"]
    assert listed(world.officer, flag="none") == ["Clean, old", "Clean, new"]
    assert flags(missed) == ["Tier missed", "Evidence missing"]
    assert (flags(near), flags(clean)) == (["Near a threshold"], [])
    assert "Own factors" in flags(own)


@pytest.mark.parametrize(("pct", "is_near"), [(1.42, False), (1.43, True), (4.74, False), (4.76, True)])
def test_near_is_within_a_twentieth_of_the_threshold(world, pct, is_near):
    assert bool(plant(world, "Plant", pct).near_thresholds) is is_near


def test_search_ignores_case_beyond_ascii_and_reads_no_draft(world):
    review = plant(world, "Ääne Котельня")
    plant(world, "Other")
    change(review.installation, world.editor, name="Secret new name")

    for route in ("reviews:queue", "reviews:overview"):
        assert listed(world.officer, route, q="ÄÄNE котельня") == ["Ääne Котельня"]
        assert listed(world.officer, route, q="secret") == []
        assert listed(world.officer, route, q="%") == []
        assert len(listed(world.officer, route, q="\0", category="X", show="?")) == 2
        assert listed(world.foreign_officer, route) == []


def test_taking_assigning_and_filtering(world):
    mine, free = plant(world, "Mine"), plant(world, "Free")
    url = reverse("reviews:assign", args=[mine.version_id])
    client_of(world.officer).post(url, {"assignee": world.officer.pk, "if_free": "on"})
    late = client_of(world.authority_admin).post(url, {"assignee": world.authority_admin.pk, "if_free": "on"})

    assert late.status_code == 409
    assert listed(world.officer, show="mine") == ["Mine"]
    assert listed(world.officer, show="unassigned") == ["Free"]
    for stranger in (world.foreign_officer, world.editor, officer_who_also_operates(world)):
        with pytest.raises(Refused):
            reviewing.assign(review=free, to=stranger, by=world.officer)


def test_a_recalled_or_decided_version_leaves_the_queue(world):
    recall(version=plant(world, "Recalled").version, by=world.editor)
    send_back(plant(world, "Returned"), world.officer)

    assert listed(world.officer) == []
    assert listed(world.officer, show="closed") == ["Returned", "Recalled"]


@pytest.mark.parametrize("route", ["reviews:queue", "reviews:overview", "reviews:export"])
def test_lists_take_a_constant_number_of_queries_and_open_no_document(world, route):
    def queries():
        client = client_of(world.officer)
        with CaptureQueriesContext(connection) as captured:
            assert client.get(reverse(route)).status_code == 200
        return [query["sql"] for query in captured]

    plant(world, "First")
    few = queries()
    approve(plant(world, "Second", 6), world.officer)
    reviewing.assign(review=plant(world, "Third"), to=world.officer, by=world.officer)

    assert len(queries()) == len(few)
    assert not any("dossier" in query for query in few)


def test_the_overview_follows_the_version_in_force_on_each_day(world):
    today, day = timezone.localdate(), timedelta(1)
    approve(submitted(world), world.officer, today + day)
    approve(submitted(world), world.officer, today + 10 * day)
    send_back(submitted(world), world.officer)

    def number_on(days):
        return Review.objects.listed_on(today + days * day).get().version.number

    assert [number_on(days) for days in (0, 1, 9, 10, 9999)] == [1, 1, 1, 2, 2]
    assert not Review.objects.listed_on(today).get().is_in_force


def test_overview_and_export(world):
    world.add_installation("Only a draft")
    approve(plant(world, "=Derogated", 6), world.officer, date(2024, 1, 1))
    plant(world, "Undecided", 6)
    client, url = client_of(world.officer), reverse("reviews:export")
    # Category A reports every five years.
    due = f"{world.installation.year + 5}-06-30"

    assert listed(world.officer, "reviews:overview") == ["=Derogated", "Undecided"]
    assert listed(world.officer, "reviews:overview", show="derogations") == ["=Derogated"]
    assert listed(world.officer, "reviews:overview", show="none") == ["Undecided"]
    assert list(csv.reader(io.StringIO(client.get(url).content.decode())))[1:] == [
        ["'=Derogated", "Example Heat", "EX-1", "A", "1", "2024-01-01", "1", "1", due, "0", "no"],
        ["Undecided", "Example Heat", "EX-1", "A", "", "", "", "", "", "0", "yes"],
    ]
    workbook = CalamineWorkbook.from_filelike(
        io.BytesIO(client.get(url, {"format": "xlsx", "q": "dero"}).content)
    )
    assert [row[0] for row in workbook.get_sheet_by_index(0).to_python()] == ["Installation", "=Derogated"]


def test_the_overview_counts_open_notifications_and_leads_to_yearly_checks(world):
    notification = sent_notification(world)
    undecided = plant(world, "Quiet")
    client, url = client_of(world.officer), reverse("reviews:overview")
    ask_url = reverse("monitoring:request_check", args=[world.installation.pk])

    assert listed(world.officer, "reviews:overview", show="notifications") == ["Example boiler house"]
    assert "1 open notification" in client.get(url).text
    assert ask_url in client.get(url).text
    assert reverse("monitoring:request_check", args=[undecided.installation_id]) not in client.get(url).text

    change(notification.nonconformity, world.editor, closed_at=timezone.now())
    change(world.installation, world.editor, authority=world.foreign_authority)
    assert listed(world.officer, "reviews:overview", show="notifications") == []
    assert ask_url not in client.get(url).text


def test_next_in_the_queue_passes_every_version_before_it_starts_again(world):
    plain, later, missed = plant(world, "Plain"), plant(world, "Later"), plant(world, "Missed", pct=6)
    client = client_of(world.officer)
    following = [client.get(x.get_absolute_url()).context["next_review"] for x in (missed, plain, later)]
    assert following == [plain, later, missed]
