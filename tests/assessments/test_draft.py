from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.assessments.draft import Draft
from apps.installations import actions as installations
from apps.instruments.actions import save_instrument
from apps.measurements.models import Measurement
from tests.assessments.builders import calculated, ready_draft
from tests.instruments.builders import add_instrument
from tests.measurements.builders import example_7, example_8, line, measure, one_meter
from tests.world import client_of


def draft_page(world):
    return client_of(world.editor).get(reverse("assessments:draft", args=[world.installation.pk])).text


def test_the_guidances_examples_7_and_8(world, run_jobs):
    example_7(world)
    example_8(world)
    with run_jobs():
        client_of(world.editor).post(reverse("assessments:calculate", args=[world.installation.pk]))
    figures = Draft(world.installation).documents.stream_figures
    assert round(figures["gasoil"]["uncertainty_pct"], 3) == 3.007
    assert round(figures["site-gas"]["uncertainty_pct"], 1) == 2.8
    assert "3.007\u00a0%" in draft_page(world)


def test_progress_is_shown_while_the_job_waits(world):
    one_meter(world)
    client_of(world.editor).post(reverse("assessments:calculate", args=[world.installation.pk]))
    assert "<progress" in draft_page(world)


def test_a_failure_names_its_place_and_can_be_retried(world):
    stream = one_meter(world)
    lines = Measurement.objects.get().lines
    Measurement.objects.update(lines=[{**lines[0], "direction": "out"}])
    assert calculated(world).job.has_failed
    page = draft_page(world)
    assert f"{stream.name}: The balance comes to" in page and "Try again" in page

    Measurement.objects.update(lines=lines)
    assert calculated(world).is_current


def change_amount(world, stream):
    measure(world, stream, lines=[line("meter", world.installation.instruments.get(), 5, "Nm3")])


def change_instrument(world, stream):
    instrument = world.installation.instruments.get()
    instrument.legal_mpes_pct = 2
    save_instrument(instrument=instrument, by=world.editor)


def change_installation(world, stream):
    world.installation.average_emissions_t = 60_000
    installations.change_installation(installation=world.installation, by=world.editor)


def add_evidence(world, stream):
    world.attach(stream)


def add_stream(world, stream):
    world.add_stream("Not measured yet")


@pytest.mark.parametrize(
    "change", [change_amount, change_instrument, change_installation, add_evidence, add_stream]
)
def test_a_result_goes_stale_when_anything_under_it_changes(world, change):
    stream = one_meter(world)
    assert calculated(world).is_current
    change(world, stream)
    assert Draft(world.installation).is_stale
    assert "This result is out of date" in draft_page(world)


def test_a_result_goes_stale_when_a_verification_lapses(world, monkeypatch):
    ready_draft(world)
    later = timezone.now() + timedelta(days=900)
    monkeypatch.setattr(timezone, "now", lambda: later)
    assert Draft(world.installation).is_stale


def test_an_unused_instrument_leaves_the_result_current(world):
    ready_draft(world)
    add_instrument(world, "Spare")
    assert Draft(world.installation).is_current


def test_each_blocker_links_to_a_page_that_opens(world):
    installation = world.add_installation("Unfinished", permit_number="", average_emissions_t=200_000)
    lapsed = add_instrument(world, "Lapsed", installation=installation, evidence=False)
    lapsed.verified_until_date = timezone.localdate() - timedelta(1)
    save_instrument(instrument=lapsed, by=world.editor)
    one_meter(world, installation, name="Lapsed gas", instrument=lapsed)
    one_meter(world, installation, name="Coarse gas", pct=3)
    world.add_stream("Unmeasured", installation)

    blockers = calculated(world, installation).blockers
    text = " ".join(blocker.message for blocker in blockers)
    assert [
        word for word in ("permit number", "lapsed", "Coarse gas", "Unmeasured") if word not in text
    ] == []
    client = client_of(world.editor)
    assert {client.get(blocker.url, follow=True).status_code for blocker in blockers} == {200}


@pytest.mark.parametrize(("tonnes", "is_blocked"), [(25, False), (2, True)])
def test_a_weighbridges_usual_load_must_not_be_above_the_streams(world, tonnes, is_blocked):
    scale = {"accuracy_class": "scale-III", "scale_interval": 20, "national_factor": 2}
    bridge = add_instrument(world, kind="weighbridge", gross_load=40_000, tare_load=15_000, **scale)
    measure(world, world.stream, "stockpile", unit="t", lines=[line("loads", bridge, tonnes, "t", count=100)])
    messages = [blocker.message for blocker in calculated(world).blockers]
    assert ["usual net load" in message for message in messages] == [True] * is_blocked
