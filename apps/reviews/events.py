"""The audit events of a review. What is internal goes on the authority's chain, which no operator reads."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.audit.actions import record_event
from apps.audit.verbs import verb
from apps.core.canonical import Document
from apps.reviews.models import ItemState, Review

MARKED: dict[str, str] = {
    ItemState.ACCEPTED: verb("review.accepted", _("Accepted a part of %(subject)s")),
    ItemState.CHANGE: verb("review.change_requested", _("Asked for a change to %(subject)s")),
    ItemState.OPEN: verb("review.reopened", _("Reopened a part of %(subject)s")),
}
COMMENTED = verb("review.commented", _("Commented on %(subject)s"))

ASSIGNED = verb("review.assigned", _("Changed who reviews %(subject)s"))
NOTED = verb("review.noted", _("Wrote an internal note on %(subject)s"))
PROPOSED = verb("review.proposed", _("Proposed a decision on %(subject)s"))
AGREED = verb("review.agreed", _("Agreed to the decision on %(subject)s"))
DISAGREED = verb("review.disagreed", _("Disagreed with the decision proposed on %(subject)s"))
WITHDRAWN = verb("review.withdrawn", _("Withdrew the decision proposed on %(subject)s"))
LAPSED = verb("review.lapsed", _("The decision proposed on %(subject)s lapsed"))


def record_public(review: Review, code: str, by: User, before: Document | None = None, **after: Any) -> None:
    record_event(chain=review.installation_id, verb=code, subject=review, by=by, before=before, after=after)


def record_internal(
    review: Review, code: str, by: User | None, before: Document | None = None, **after: Any
) -> None:
    record_event(chain=review.authority_id, verb=code, subject=review, by=by, before=before, after=after)
