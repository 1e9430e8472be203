"""What the example authority does with a submission."""

from apps.accounts.models import User
from apps.assessments.models import Version
from apps.demo.site import in_days
from apps.reviews.actions.deciding import decide
from apps.reviews.actions.reviewing import mark
from apps.reviews.models import ItemState, Outcome, Review


def approve(version: Version, officer: User, days_ago: int, conditions: str = "") -> None:
    review = Review.objects.get(version=version)
    for item in review.items.exclude(state=ItemState.ACCEPTED):
        mark(item=item, state=ItemState.ACCEPTED, by=officer)
    decide(
        review=review,
        outcome=Outcome.APPROVED,
        by=officer,
        effective_date=in_days(-days_ago),
        conditions=conditions,
    )


def send_back(version: Version, officer: User, subject: str, request: str) -> None:
    """Accept everything but one stream's section."""
    review = Review.objects.get(version=version)
    disputed = review.items.get(subject=subject, code="section")
    for item in review.items.exclude(pk=disputed.pk):
        mark(item=item, state=ItemState.ACCEPTED, by=officer)
    mark(item=disputed, state=ItemState.CHANGE, by=officer, text=request)
    decide(review=review, outcome=Outcome.RETURNED, by=officer, reason="One stream needs more evidence.")
