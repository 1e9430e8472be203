"""Assigning a review, marking its sections and claims, and writing in its threads."""

from django.core.exceptions import PermissionDenied
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.core.canonical import digest
from apps.core.errors import Refused
from apps.core.forms import LONGEST_TEXT
from apps.installations.access import editing
from apps.reviews import events, notices
from apps.reviews.actions.access import holding, is_officer, officers_for, reviewing, too_late
from apps.reviews.models import SECTION, Comment, Item, ItemState, Proposal, Review


def assign(*, review: Review, to: User | None, by: User, if_free: bool = False) -> None:
    with reviewing(review, by):
        if to and not officers_for(review).filter(pk=to.pk).exists():
            raise Refused(_("That person cannot review this version."), field="assignee")
        if to == review.assignee:
            return
        if if_free and review.assignee:
            raise Refused(_("%(person)s has taken this version meanwhile.") % {"person": review.assignee})
        before = {"assignee": str(review.assignee or "")}
        review.assignee = to
        review.save(update_fields=["assignee"])
        events.record_internal(review, events.ASSIGNED, by, before, assignee=str(to or ""))
        notices.tell_officers(review, notices.ASSIGNED, by, only=[to])


def mark(*, item: Item, state: ItemState, by: User, text: str = "", seen: str = "") -> None:
    """`text` says what must change. `seen` is the state as read, so no colleague's is undone unawares."""
    review = item.review
    with reviewing(review, by):
        item.refresh_from_db(fields=["state", "marked_by_name"])
        if seen and item.state not in (seen, state):
            message = _("%(person)s has marked this “%(state)s” meanwhile. Read the review again first.")
            raise Refused(message % {"person": item.marked_by_name, "state": item.get_state_display()})
        if state == ItemState.CHANGE:
            request = _add_comment(item, text, by, by_authority=True, asks_for_change=True)
            _set_state(item, state, by, text=request.text)
            notices.tell_operator(review, notices.CHANGE_REQUESTED, by, url=item.get_absolute_url())
        elif state == item.state:
            return
        else:
            _set_state(item, state, by)
        _note_change(review, by)


def accept_unflagged(*, review: Review, by: User) -> int:
    """Accept the open sections that nothing marks out for judgement. Claims are never accepted in bulk."""
    with reviewing(review, by):
        sections = [
            item for item in review.items.filter(code=SECTION, state=ItemState.OPEN) if not item.flags
        ]
        for item in sections:
            _set_state(item, ItemState.ACCEPTED, by)
        if sections:
            _note_change(review, by)
        return len(sections)


def comment(*, item: Item, text: str, by: User) -> Comment:
    """By an officer or one of the operator's editors. Every party to the version reads it."""
    review, url = item.review, item.get_absolute_url()
    with holding(review):
        if is_officer(by, review):
            written = _add_comment(item, text, by, by_authority=True)
            notices.tell_operator(review, notices.COMMENTED, by, url=url)
        else:
            with editing(review.installation, by):
                written = _add_comment(item, text, by, by_authority=False)
            notices.tell_reviewer(review, notices.COMMENTED, by, url=url)
        events.record_public(review, events.COMMENTED, by, part=_part(item), text=written.text)
        _note_change(review, by)
    return written


def add_note(*, item: Item, text: str, by: User) -> Comment:
    """For the authority's eyes only."""
    review = item.review
    with holding(review):
        if not is_officer(by, review):
            raise PermissionDenied
        note = _add_comment(item, text, by, by_authority=True, is_internal=True)
        # Only a hash: the authority's history is also read by members who belong to this operator.
        events.record_internal(review, events.NOTED, by, part=_part(item), hash=digest([note.pk, note.text]))
    return note


def void_proposal(review: Review, by: User | None) -> None:
    """A second officer must agree to the same review that the first one saw."""
    if proposal := Proposal.objects.filter(review=review).first():
        proposal.delete()
        events.record_internal(review, events.LAPSED, None)
        notices.tell_officers(review, notices.LAPSED, by, only=[proposal.officer])


def _note_change(review: Review, by: User) -> None:
    review.revision += 1
    review.save(update_fields=["revision"])
    void_proposal(review, by)


def _set_state(item: Item, state: ItemState, by: User, **said: str) -> None:
    before = {"state": item.state}
    item.state, item.marked_by_name, item.marked_at = state, str(by), timezone.now()
    item.save(update_fields=item.changeable_fields)
    events.record_public(item.review, events.MARKED[state], by, before, part=_part(item), state=state, **said)


def _add_comment(item: Item, text: str, by: User, **marks: bool) -> Comment:
    if not item.review.takes_comments():
        raise too_late(item.review)
    if not text.strip():
        raise Refused(_("Write something first."), field="text")
    if len(text) > LONGEST_TEXT:
        raise Refused(_("This text is too long."), field="text")
    return Comment.objects.create(item=item, by=by, by_name=str(by), text=text.strip(), **marks)


def _part(item: Item) -> str:
    return str(item) if item.is_section else f"{item.name}: {item}"
