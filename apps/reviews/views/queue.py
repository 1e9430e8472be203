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
from apps.reviews.views.gates import for_authorities
from apps.reviews.wording import FLAGS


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
    context = {"authority": authority, "form": form, "page": paginate(request, rows), "flags": FLAGS.values()}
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


def next_in_queue(officer: User, review: Review) -> Review | None:
    """What the officer can take up after `review`. What was passed over comes again at the end."""
    to_review = Q(proposal=None) & (Q(assignee=None) | Q(assignee=officer))
    to_second = Q(proposal__isnull=False) & ~Q(proposal__officer=officer)
    reviews = Review.objects.reviewable_by(officer).filter(authority=review.authority_id, is_open=True)
    waiting = reviews.filter(to_review | to_second).exclude(pk=review.pk).order_by("-priority", "created_at")
    return (
        waiting.filter(priority=review.priority, created_at__gt=review.created_at).first()
        or waiting.filter(priority__lt=review.priority).first()
        or waiting.first()
    )
