from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.template.loader import render_to_string
from django.urls import reverse

from apps.accounts.models import Membership
from apps.assessments.actions import recall
from apps.assessments.models import VersionStatus
from apps.core.errors import Refused
from apps.notices.models import Notice
from apps.reviews.actions import deciding, reviewing
from apps.reviews.models import SECTION, Decision, ItemState, Outcome, Proposal
from tests.measurements.builders import one_meter
from tests.reviews.builders import (
    accept_everything,
    approve,
    change,
    officer_who_also_operates,
    require_second_officer,
    section,
    send_back,
    submitted,
)
from tests.statements.builders import justify
from tests.world import client_of

NEW_YEAR = date(2027, 1, 1)


def status(review):
    review.version.refresh_from_db()
    return review.version.status


def told(kind):
    return {notice.recipient for notice in Notice.objects.filter(kind=f"reviews.{kind}")}


def letter(decision):
    return " ".join(
        render_to_string("reviews/letter.html", {"decision": Decision.objects.get(pk=decision.pk)}).split()
    )


def test_approval_needs_every_claim_and_its_letter_outlives_renaming(world):
    justify(one_meter(world, pct=6), world.editor)
    review = submitted(world)
    for item in review.items.filter(code=SECTION):
        reviewing.mark(item=item, state=ItemState.ACCEPTED, by=world.officer)
    with pytest.raises(Refused, match="1 section or claim is not accepted"):
        deciding.decide(review=review, outcome=Outcome.APPROVED, effective_date=NEW_YEAR, by=world.officer)

    decision = approve(review, world.officer, NEW_YEAR, conditions="Replace the meter <soon>.")
    change(world.authority, world.site_admin, name="Renamed")

    assert (status(review), review.version.effective_date) == ("approved", NEW_YEAR)
    assert told("submitted") == {world.officer, world.authority_admin}
    assert told("approved") == {world.admin, world.editor}
    for words in (
        "Example Authority",
        "approved, with effect from 1 Jan 2027",
        "Replace the meter &lt;soon&gt;.",
    ):
        assert words in letter(decision)
    assert "Tier 1 is justified in place of tier 2." in letter(decision)
    with pytest.raises(IntegrityError), transaction.atomic():
        Decision.objects.update(conditions="")


@pytest.mark.parametrize("outcome", [Outcome.RETURNED, Outcome.REJECTED])
def test_return_and_rejection_need_a_reason_and_list_the_requests(world, outcome):
    review = submitted(world)
    reviewing.mark(item=section(review), state=ItemState.CHANGE, text="Name the plan.", by=world.officer)
    reviewing.add_note(item=section(review), text="Confidential", by=world.officer)
    with pytest.raises(Refused, match="Give the reason"):
        deciding.decide(review=review, outcome=outcome, reason=" ", by=world.officer)

    decision = deciding.decide(review=review, outcome=outcome, reason="Unclear.", by=world.officer)

    assert status(review) == outcome
    assert "Unclear." in letter(decision)
    assert "Name the plan." in letter(decision)
    assert "Confidential" not in letter(decision)


def test_a_notified_version_is_acknowledged_without_a_review(world):
    approve(submitted(world), world.officer)
    change(world.installation, world.editor, address="1 Example Road")
    review = submitted(world, way=VersionStatus.NOTIFIED)
    assert section(review).state == "open"
    with pytest.raises(Refused, match="not possible"):
        deciding.decide(review=review, outcome=Outcome.APPROVED, effective_date=NEW_YEAR, by=world.officer)

    deciding.decide(review=review, outcome=Outcome.ACKNOWLEDGED, effective_date=NEW_YEAR, by=world.officer)

    assert status(review) == "acknowledged"


def test_a_decision_on_a_review_that_has_changed_is_refused_with_its_text_kept(world):
    review = submitted(world)
    form = {"revision": review.revision, "outcome": "rejected", "reason": "No answer came."}
    reviewing.comment(item=section(review), text="Here is the answer.", by=world.editor)

    page = client_of(world.officer).post(reverse("reviews:decide", args=[review.version_id]), form).text

    assert "The review has changed" in page
    assert "No answer came." in page
    assert status(review) == "submitted"


def test_nobody_decides_for_their_own_operator(world):
    review = submitted(world)
    with pytest.raises(PermissionDenied):
        send_back(review, officer_who_also_operates(world))

    world.editor.memberships.update(is_active=False)
    Membership.objects.create(user=world.editor, organisation=world.authority, role="officer")
    with pytest.raises(Refused, match="You sent this version yourself"):
        send_back(review, world.editor)


@pytest.fixture
def proposal(world):
    require_second_officer(world)
    return approve(submitted(world), world.officer, NEW_YEAR)


def test_a_second_officer_must_be_another_person(world, proposal):
    review = proposal.review
    assert (status(review), told("proposed"), told("approved")) == (
        "submitted",
        {world.authority_admin},
        set(),
    )
    with pytest.raises(Refused, match="yourself"):
        deciding.agree(review=review, proposal_id=proposal.pk, by=world.officer)
    with pytest.raises(PermissionDenied):
        deciding.agree(review=review, proposal_id=proposal.pk, by=officer_who_also_operates(world))
    with pytest.raises(Refused, match="already proposed"):
        send_back(review, world.authority_admin)

    decision = deciding.agree(review=review, proposal_id=proposal.pk, by=world.authority_admin)

    assert status(review) == "approved"
    assert (decision.officer, decision.second_officer) == (world.officer, world.authority_admin)


def test_a_second_officer_may_disagree(world, proposal):
    arguments = {"review": proposal.review, "proposal_id": proposal.pk, "by": world.authority_admin}
    with pytest.raises(Refused, match="Say why"):
        deciding.disagree(**arguments)

    deciding.disagree(**arguments, text="The date is wrong.")

    assert (status(proposal.review), told("disagreed")) == ("submitted", {world.officer})
    assert section(proposal.review).comments.get().is_internal
    deciding.decide(review=proposal.review, outcome=Outcome.REJECTED, reason="No.", by=world.officer)
    with pytest.raises(Refused, match="no longer stands"):
        deciding.agree(**arguments)


CHANGES = {
    "reopening": lambda w, review: reviewing.mark(item=section(review), state="open", by=w.authority_admin),
    "an answer": lambda w, review: reviewing.comment(
        item=section(review), text="One more thing.", by=w.editor
    ),
    "a recall": lambda w, review: recall(version=review.version, by=w.editor),
}


@pytest.mark.parametrize("name", CHANGES)
def test_a_change_to_the_review_voids_the_proposal(world, proposal, name):
    CHANGES[name](world, proposal.review)

    assert not Proposal.objects.exists()
    assert told("lapsed") == {world.officer}
    with pytest.raises(Refused):
        deciding.agree(review=proposal.review, proposal_id=proposal.pk, by=world.authority_admin)


def test_a_proposal_does_not_outlast_its_officer(world, proposal):
    world.officer.memberships.update(is_active=False)

    with pytest.raises(Refused, match="no longer decide"):
        deciding.agree(review=proposal.review, proposal_id=proposal.pk, by=world.authority_admin)


def test_a_slip_in_the_year_is_caught(world):
    review = submitted(world)
    accept_everything(review, world.officer)

    with pytest.raises(Refused, match="date of effect"):
        deciding.decide(
            review=review, outcome=Outcome.APPROVED, effective_date=date(27, 1, 1), by=world.officer
        )
