"""Deciding on a version, alone or with a second officer."""

import datetime
import uuid
from collections import defaultdict

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.accounts.models import Organisation, User
from apps.assessments.models import VersionStatus
from apps.assessments.transitions import NEXT, move
from apps.core.canonical import Document
from apps.core.errors import EditConflict, Refused
from apps.reviews import events, notices
from apps.reviews.actions.access import is_officer, reviewing
from apps.reviews.actions.reviewing import add_note
from apps.reviews.models import SECTION, Comment, Decision, ItemState, Outcome, Proposal, Review
from apps.reviews.models.decision import FAVOURABLE

# Emissions trading began in 2005. Anything outside these years is a slip of the finger.
PLAUSIBLE_YEARS = range(2005, 2101)


def outcomes_for(review: Review) -> list[Outcome]:
    """The favourable one first."""
    return [outcome for outcome in Outcome if outcome.value in NEXT.get(review.version.status, ())]


def unsettled(review: Review) -> int:
    """How many items stand in the way of a favourable decision. A notification needs only its claims."""
    items = review.items.exclude(state=ItemState.ACCEPTED)
    if review.version.status == VersionStatus.NOTIFIED:
        items = items.exclude(code=SECTION, state=ItemState.OPEN)
    return items.count()


def decide(
    *,
    review: Review,
    outcome: Outcome,
    by: User,
    effective_date: datetime.date | None = None,
    conditions: str = "",
    reason: str = "",
    revision: int | None = None,
) -> Decision | Proposal:
    """Only a proposal, where a second officer is required. `revision` is the review's, as it was read."""
    with reviewing(review, by):
        _require_independence(review, by)
        if pending := Proposal.objects.filter(review=review).first():
            message = _("%(person)s has already proposed a decision. Agree or disagree with it first.")
            raise Refused(message % {"person": pending.officer})
        if revision not in (None, review.revision):
            message = _("The review has changed since you opened this page. Read it again first.")
            raise EditConflict(message, revision=review.revision)
        if conditions.strip() and outcome != Outcome.APPROVED:
            raise Refused(_("Only an approval can have conditions."), field="conditions")
        proposal = Proposal(review=review, outcome=outcome, officer=by)
        if outcome in FAVOURABLE:
            proposal.effective_date, proposal.conditions = effective_date, conditions.strip()
        else:
            proposal.reason = reason.strip()
        _check(proposal)
        if not Organisation.objects.get(pk=review.authority_id).requires_second_officer:
            return _conclude(proposal, second_officer=None)
        proposal.save()
        events.record_internal(review, events.PROPOSED, by)
        notices.tell_officers(review, notices.PROPOSED, by)
        return proposal


def agree(*, review: Review, proposal_id: uuid.UUID, by: User) -> Decision:
    with reviewing(review, by):
        _require_independence(review, by)
        proposal = _pending(review, proposal_id)
        if proposal.officer == by:
            raise Refused(_("A second officer must agree. You proposed this decision yourself."))
        if not is_officer(proposal.officer, review):
            raise Refused(
                _("The officer who proposed this may no longer decide it. Disagree, and propose anew.")
            )
        proposal.delete()
        events.record_internal(review, events.AGREED, by)
        notices.tell_officers(review, notices.AGREED, by, only=[proposal.officer])
        return _conclude(proposal, second_officer=by)


def disagree(*, review: Review, proposal_id: uuid.UUID, by: User, text: str = "") -> None:
    """Another officer says why, in an internal note. Whoever proposed it may simply withdraw it."""
    with reviewing(review, by):
        proposal = _pending(review, proposal_id)
        is_own = proposal.officer == by
        if text.strip():
            add_note(item=review.items.get(code=SECTION, subject=""), text=text, by=by)
        elif not is_own:
            raise Refused(_("Say why you disagree."), field="text")
        proposal.delete()
        events.record_internal(review, events.WITHDRAWN if is_own else events.DISAGREED, by)
        notices.tell_officers(review, notices.DISAGREED, by, only=[proposal.officer])


def _require_independence(review: Review, by: User) -> None:
    if review.version.frozen_by_id == by.pk:
        raise Refused(_("You sent this version yourself, so another officer must decide."))


def _pending(review: Review, proposal_id: uuid.UUID) -> Proposal:
    if proposal := Proposal.objects.filter(review=review, pk=proposal_id).first():
        proposal.review = review
        return proposal
    raise Refused(_("That proposal no longer stands. Read the review again first."))


def _check(proposal: Proposal) -> None:
    if proposal.outcome not in outcomes_for(proposal.review):
        raise Refused(_("That decision is not possible for this version."), field="outcome")
    if proposal.outcome not in FAVOURABLE:
        if not proposal.reason:
            raise Refused(_("Give the reason."), field="reason")
        return
    if count := unsettled(proposal.review):
        message = ngettext(
            "%(count)s section or claim is not accepted yet.",
            "%(count)s sections or claims are not accepted yet.",
            count,
        )
        raise Refused(message % {"count": count}, field="outcome")
    if proposal.effective_date is None or proposal.effective_date.year not in PLAUSIBLE_YEARS:
        raise Refused(_("Give the date of effect."), field="effective_date")


def _conclude(proposal: Proposal, second_officer: User | None) -> Decision:
    review = proposal.review
    decision = Decision.objects.create(
        version=review.version,
        outcome=proposal.outcome,
        effective_date=proposal.effective_date,
        conditions=proposal.conditions,
        reason=proposal.reason,
        authority_name=review.authority.name,
        officer=proposal.officer,
        officer_name=str(proposal.officer),
        second_officer=second_officer,
        second_officer_name=str(second_officer or ""),
        items=_items_as_they_stand(review),
    )
    move(
        version=review.version,
        to=VersionStatus(decision.outcome),
        by=second_officer or proposal.officer,
        note=decision.reason or decision.conditions,
        effective_date=decision.effective_date,
    )
    return decision


def _items_as_they_stand(review: Review) -> list[Document]:
    requests = defaultdict(list)
    for request in Comment.objects.filter(item__review=review, asks_for_change=True):
        requests[request.item_id].append(request.text)
    return [
        {"code": item.code, "values": item.values, "state": item.state, "requests": requests[item.pk]}
        for item in review.items.all()
    ]
