import uuid

from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import render

from apps.accounts.current import SignedInRequest
from apps.accounts.models import Organisation, User
from apps.core.pages import paginate
from apps.reviews.filters import QueueFilter
from apps.reviews.models import Review
from apps.reviews.models.review import ReviewQuerySet
from apps.reviews.views.gates import for_authorities


@for_authorities
def queue(request: SignedInRequest, authority: Organisation) -> HttpResponse:
    form = QueueFilter(request.GET)
    reviews = Review.objects.reviewable_by(request.user).filter(authority=authority)
    rows = form.narrow(reviews, request.user).brief().select_related("assignee", "proposal")
    context = {"authority": authority, "form": form, "page": paginate(request, rows)}
    return render(request, "reviews/queue.html", context)


def waiting_for(officer: User, authority_id: uuid.UUID) -> ReviewQuerySet:
    """What the officer can take up next, in the order of the queue."""
    to_review = Q(proposal=None) & (Q(assignee=None) | Q(assignee=officer))
    to_second = Q(proposal__isnull=False) & ~Q(proposal__officer=officer)
    reviews = Review.objects.reviewable_by(officer).filter(authority=authority_id, is_open=True)
    return reviews.filter(to_review | to_second).order_by("-priority", "created_at")
