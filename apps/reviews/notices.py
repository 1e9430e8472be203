"""Who is told of what. Nothing internal goes to anyone but the officers who may review the version."""

from collections.abc import Iterable

from django.utils.translation import gettext_lazy as _

from apps.accounts.models import EDITING_ROLES, User
from apps.assessments.models import VersionStatus as S
from apps.notices.actions import notify
from apps.notices.kinds import kind
from apps.reviews.actions.access import officers_for
from apps.reviews.models import Review

_FOR_THE_AUTHORITY: dict[str, str] = {
    S.SUBMITTED: kind("reviews.submitted", _("%(installation)s: version %(number)s awaits review.")),
    S.NOTIFIED: kind("reviews.notified", _("%(installation)s: version %(number)s awaits acknowledgement.")),
    S.RECALLED: kind("reviews.recalled", _("%(installation)s: version %(number)s is recalled.")),
}
_FOR_THE_OPERATOR: dict[str, str] = {
    S.APPROVED: kind("reviews.approved", _("%(installation)s: version %(number)s is approved.")),
    S.ACKNOWLEDGED: kind("reviews.acknowledged", _("%(installation)s: version %(number)s is acknowledged.")),
    S.RETURNED: kind(
        "reviews.returned", _("%(installation)s: version %(number)s is returned for amendment.")
    ),
    S.REJECTED: kind("reviews.rejected", _("%(installation)s: version %(number)s is rejected.")),
}
CHANGE_REQUESTED = kind(
    "reviews.change_requested", _("%(installation)s: %(person)s asks for a change to version %(number)s.")
)
COMMENTED = kind("reviews.commented", _("%(installation)s: %(person)s commented on version %(number)s."))
ASSIGNED = kind("reviews.assigned", _("%(installation)s: %(person)s assigned version %(number)s to you."))
PROPOSED = kind("reviews.proposed", _("%(installation)s: a decision by %(person)s needs a second officer."))
AGREED = kind("reviews.agreed", _("%(installation)s: %(person)s agreed to your decision."))
DISAGREED = kind("reviews.disagreed", _("%(installation)s: %(person)s disagrees with your decision."))
LAPSED = kind("reviews.lapsed", _("%(installation)s: the review changed, so your proposed decision lapsed."))


def announce_status(review: Review) -> None:
    status = review.version.status
    if status in _FOR_THE_AUTHORITY:
        tell_reviewer(review, _FOR_THE_AUTHORITY[status], None)
    else:
        tell_operator(review, _FOR_THE_OPERATOR[status], None)


def tell_operator(review: Review, code: str, by: User | None, url: str = "") -> None:
    notify(
        kind=code,
        url=url or review.get_absolute_url(),
        values=_values(review, by),
        organisation=review.operator,
        roles=EDITING_ROLES,
        by=by,
    )


def tell_reviewer(review: Review, code: str, by: User | None, url: str = "") -> None:
    """The assigned officer, or all of them while nobody is assigned."""
    is_assigned = review.assignee in officers_for(review)
    tell_officers(review, code, by, only=[review.assignee] if is_assigned else None, url=url)


def tell_officers(
    review: Review, code: str, by: User | None, only: Iterable[User | None] | None = None, url: str = ""
) -> None:
    officers = officers_for(review)
    if only is not None:
        officers = officers.filter(pk__in=[user.pk for user in only if user])
    notify(kind=code, url=url or review.get_absolute_url(), values=_values(review, by), users=officers, by=by)


def _values(review: Review, by: User | None) -> dict[str, object]:
    version = review.version
    return {"installation": version.installation_name, "number": version.number, "person": str(by or "")}
