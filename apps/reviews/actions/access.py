"""Who may write in a review."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.audit.actions import locked
from apps.core.errors import Refused
from apps.notices.actions import people_of
from apps.reviews.models import Review


def officers_for(review: Review) -> QuerySet[User]:
    """Nobody reviews the work of an operator that they belong to."""
    return people_of(review.authority).exclude(pk__in=people_of(review.operator)).order_by("name")


def is_officer(user: User, review: Review) -> bool:
    return Review.objects.reviewable_by(user).filter(pk=review.pk).exists()


@contextmanager
def holding(review: Review) -> Iterator[None]:
    """The installation's lock, with the review as it is now.

    Internal events also take the authority's lock, always after this one, so the two cannot deadlock.
    """
    with locked(review.installation_id):
        review.refresh_from_db(fields=["revision", "assignee", "is_open"])
        review.version.refresh_from_db(fields=["status", "effective_date"])
        yield


@contextmanager
def reviewing(review: Review, by: User) -> Iterator[None]:
    """The transaction of an officer's write to an undecided version."""
    with holding(review):
        if not is_officer(by, review):
            raise PermissionDenied
        if not review.version.is_undecided:
            raise too_late(review)
        yield


def too_late(review: Review) -> Refused:
    message = _("Nothing was changed: this version’s status is now “%(status)s”.")
    return Refused(message % {"status": review.version.get_status_display()})
