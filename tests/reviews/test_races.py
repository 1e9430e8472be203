"""Real threads, each with a connection of its own. Exactly one wins and the other is told."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.utils import timezone

from apps.assessments.actions import freeze, recall
from apps.assessments.models import Version
from apps.core.errors import Refused
from apps.installations.actions import save_stream
from apps.installations.models import Installation, Stream
from apps.notices.models import Notice
from apps.reviews.actions import deciding, reviewing
from apps.reviews.models import Decision, Outcome, Proposal, Review
from tests.assessments.builders import calculated
from tests.measurements.builders import one_meter
from tests.reviews.builders import (
    accept_everything,
    approve,
    require_second_officer,
    section,
    send_back,
    submitted,
)
from tests.world import World


@pytest.fixture
def world(transactional_db):
    return World()


def race(load, *steps):
    """Each step gets its own copy of the record, read before any begins. Returns the refusals."""
    start = threading.Barrier(len(steps))

    def run(step):
        try:
            record = load()
            start.wait(timeout=60)
            step(record)
        except Refused as refusal:
            return refusal.message
        finally:
            connection.close()

    with ThreadPoolExecutor(len(steps)) as pool:
        return [message for message in pool.map(run, steps) if message]


def the_review():
    return Review.objects.select_related("version__installation").get()


def approval_by(officer):
    return lambda review: deciding.decide(
        review=review, outcome=Outcome.APPROVED, effective_date=timezone.localdate(), by=officer
    )


def test_double_submission(world):
    one_meter(world)
    calculated(world, world.installation)

    (refusal,) = race(
        lambda: Installation.objects.get(pk=world.installation.pk),
        lambda installation: freeze(installation=installation, by=world.editor),
        lambda installation: freeze(installation=installation, by=world.admin),
    )

    assert "Version 1 awaits the authority’s decision" in refusal
    assert (Version.objects.count(), Review.objects.count()) == (1, 1)
    assert Notice.objects.filter(recipient=world.officer).count() == 1


def test_approval_against_recall(world):
    accept_everything(submitted(world), world.officer)

    (refusal,) = race(
        the_review, approval_by(world.officer), lambda review: recall(version=review.version, by=world.editor)
    )

    version = Version.objects.get()
    assert f"status is now “{version.get_status_display()}”" in refusal
    assert version.transitions.count() == 2
    assert (version.status, Decision.objects.count()) in {("approved", 1), ("recalled", 0)}


def test_two_officers_deciding(world):
    accept_everything(submitted(world), world.officer)

    (refusal,) = race(
        the_review, approval_by(world.officer), lambda review: send_back(review, world.authority_admin)
    )

    assert "Nothing was changed" in refusal
    assert Version.objects.get().status == Decision.objects.get().outcome
    assert Notice.objects.filter(recipient=world.editor).count() == 1


def test_two_officers_proposing(world):
    require_second_officer(world)
    accept_everything(submitted(world), world.officer)

    (refusal,) = race(the_review, approval_by(world.officer), approval_by(world.authority_admin))

    assert refusal.startswith(f"{Proposal.objects.get().officer} has already proposed")
    assert not Decision.objects.exists()


def test_agreement_against_reopening(world):
    require_second_officer(world)
    proposal = approve(submitted(world), world.officer)

    refusals = race(
        the_review,
        lambda review: deciding.agree(review=review, proposal_id=proposal.pk, by=world.authority_admin),
        lambda review: reviewing.mark(item=section(review), state="open", by=world.officer),
    )

    assert len(refusals) == 1
    outcome = (Version.objects.get().status, section(the_review()).state)
    assert outcome in {("approved", "accepted"), ("submitted", "open")}


def test_two_editors_saving(world):
    key = world.stream.pk

    def described_by(editor):
        def describe(stream):
            stream.description = editor.name
            save_stream(stream=stream, by=editor)

        return describe

    (refusal,) = race(
        lambda: Stream.objects.get(pk=key), described_by(world.editor), described_by(world.admin)
    )

    stored = Stream.objects.get(pk=key)
    assert f"{stored.description} saved this while you were editing it" in refusal
    assert stored.revision == world.stream.revision + 1
