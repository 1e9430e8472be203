"""Keeping a review in step with its version, inside the transaction that froze or moved the version."""

import datetime
from collections import Counter
from typing import Any

from apps.assessments.models import Version, periods_in_force
from apps.reviews import attention, notices
from apps.reviews.actions.access import officers_for
from apps.reviews.actions.reviewing import void_proposal
from apps.reviews.checklist import items_of
from apps.reviews.models import Item, ItemState, Review


def follow_version(version: Version, **_signal: Any) -> None:
    if version.authority_id is None:
        return
    if version.is_undecided:
        review = _open(version)
    else:
        review = Review.objects.get(version=version)
        review.version, review.is_open = version, False
        review.save(update_fields=["is_open"])
        void_proposal(review, None)
    _relist(review)
    notices.announce_status(review)


def _open(version: Version) -> Review:
    documents = version.documents
    items = items_of(documents)
    flags = Counter(flag for item in items for flag in item.values.get("flags", ()))
    review = Review(
        version=version,
        created_at=version.created_at,
        installation=version.installation,
        operator_id=version.installation.operator_id,
        authority_id=version.authority_id,
        search_text=attention.search_text(documents),
        category=documents.result["installation"]["category"],
        priority=attention.priority(flags),
        derogations=sum(item.values.get("is_derogation", False) for item in items),
        improvement_report_date=attention.improvement_report_date(documents),
        **flags,
    )
    if earlier := review.series().brief().first():
        review.assignee = earlier.assignee if earlier.assignee in officers_for(review) else None
        _carry_over(earlier, items)
    review.save()
    for position, item in enumerate(items):
        item.review, item.position = review, position
    Item.objects.bulk_create(items)
    return review


def _carry_over(earlier: Review, items: list[Item]) -> None:
    accepted = {
        (old.code, old.subject, old.digest): old for old in earlier.items.filter(state=ItemState.ACCEPTED)
    }
    for item in items:
        if old := accepted.get((item.code, item.subject, item.digest)):
            item.state, item.marked_by_name, item.marked_at = old.state, old.marked_by_name, old.marked_at
            item.carried_from = old.carried_from if old.is_carried else earlier.version.number


def _relist(review: Review) -> None:
    """Share out all of time among the installation's reviews, so that exactly one is listed on any day."""
    reviews = list(review.series().brief())
    periods = periods_in_force(row.version for row in reviews)
    first = min(periods, default=reviews[0].version.number)
    periods[first] = (datetime.date.min, periods[first][1] if periods else None)
    for row in reviews:
        start, end = periods.get(row.version.number, (None, None))
        row.listed_from, row.listed_until = start, start and (end or datetime.date.max)
    Review.objects.bulk_update(reviews, ["listed_from", "listed_until"])
