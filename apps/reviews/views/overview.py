"""All the installations that have sent an authority a version. It reads nothing but what was sent."""

import datetime
from collections.abc import Iterator
from typing import Any

from django.db.models import Count, Exists, OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.current import SignedInRequest
from apps.accounts.models import Organisation
from apps.assessments.models import Version
from apps.core.exports import table_response
from apps.core.pages import paginate
from apps.core.vocabulary import category_name
from apps.installations.models import Installation
from apps.monitoring.models import Notification
from apps.reviews.filters import OverviewFilter
from apps.reviews.models import Review
from apps.reviews.models.review import ReviewQuerySet
from apps.reviews.views.gates import for_authorities

_BY_NAME = ("search_text", "pk")


@for_authorities
def overview(request: SignedInRequest, authority: Organisation) -> HttpResponse:
    form = OverviewFilter(request.GET)
    # The ids first: the database would work out the details of every row that it skips on its way to a page.
    page = paginate(request, _listed(authority, form).values_list("pk", flat=True))
    page.object_list = list(_detailed(Review.objects.filter(pk__in=list(page)), authority))
    context = {"authority": authority, "form": form, "page": page, "today": timezone.localdate()}
    return render(request, "reviews/overview.html", context)


@for_authorities
def export(request: SignedInRequest, authority: Organisation) -> HttpResponse:
    header = [
        *(_("Installation"), _("Operator"), _("Permit number"), _("Category")),
        *(_("Version in force"), _("Date of effect"), _("Tiers missed"), _("Derogations")),
        *(_("Improvement report due"), _("Open notifications"), _("Awaits a decision")),
    ]
    rows = _rows(_detailed(_listed(authority, OverviewFilter(request.GET)), authority))
    return table_response(_("Installations"), header, rows, request.GET.get("format"))


def _notified(authority: Organisation) -> QuerySet[Any, Any]:
    return Notification.objects.filter(authority=authority).open().order_by().values("installation")


def _listed(authority: Organisation, form: OverviewFilter) -> ReviewQuerySet:
    reviews = Review.objects.filter(authority=authority).listed_on(timezone.localdate())
    return form.narrow(reviews, _notified(authority)).order_by(*_BY_NAME)


def _detailed(reviews: ReviewQuerySet, authority: Organisation) -> ReviewQuerySet:
    own = {"installation": OuterRef("installation"), "authority": authority}
    return (
        reviews.annotate(
            waiting_id=Subquery(Version.objects.undecided().filter(**own).values("pk")[:1]),
            open_notifications=Coalesce(
                Subquery(_notified(authority).filter(**own).annotate(n=Count("pk")).values("n")), 0
            ),
            # An installation that has moved to another authority can no longer be asked for a check.
            is_supervised=Exists(
                Installation.objects.filter(pk=OuterRef("installation"), authority=authority)
            ),
        )
        .brief()
        .order_by(*_BY_NAME)
    )


def _rows(reviews: Any) -> Iterator[list[Any]]:
    """Plain values, since building a model for each of thousands of rows takes seconds."""
    names = ("version__installation_name", "version__operator_name", "version__permit_number")
    approved = (
        "version__number",
        "version__effective_date",
        "missed_tiers",
        "derogations",
        "improvement_report_date",
    )
    today = timezone.localdate()
    for row in reviews.values(*names, *approved, "category", "open_notifications", "waiting_id"):
        is_in_force = (row["version__effective_date"] or datetime.date.max) <= today
        yield [
            *(row[name] for name in names),
            category_name(row["category"]),
            *(row[name] if is_in_force else None for name in approved),
            *(row["open_notifications"], row["waiting_id"] is not None),
        ]
