import uuid

from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.current import SignedInRequest
from apps.accounts.models import Organisation, User
from apps.core.exports import table_response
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
    if "format" in request.GET:
        header = [
            _("Installation"),
            _("Operator"),
            _("Version"),
            _("Status"),
            _("Needs judgement"),
            _("Received"),
            _("Assigned to"),
        ]
        return table_response("queue", header, map(_exported, rows.iterator(2000)), request.GET["format"])
    context = {"authority": authority, "form": form, "page": paginate(request, rows)}
    return render(request, "reviews/queue.html", context)


def _exported(review: Review) -> list[object]:
    version, flags = review.version, ", ".join(str(flag.label) for flag in review.flags)
    received = timezone.localdate(review.created_at)
    return [
        version.installation_name,
        version.operator_name,
        version.number,
        version.get_status_display(),
        flags,
        received,
        review.assignee,
    ]


def waiting_for(officer: User, authority_id: uuid.UUID) -> ReviewQuerySet:
    """What the officer can take up next, in the order of the queue."""
    to_review = Q(proposal=None) & (Q(assignee=None) | Q(assignee=officer))
    to_second = Q(proposal__isnull=False) & ~Q(proposal__officer=officer)
    reviews = Review.objects.reviewable_by(officer).filter(authority=authority_id, is_open=True)
    return reviews.filter(to_review | to_second).order_by("-priority", "created_at")
