"""The search and filters above the authority's two lists."""

from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core.forms import Form
from apps.core.vocabulary import category_name
from apps.reviews.models.review import ReviewQuerySet
from apps.reviews.wording import FLAGS


def _category_choices() -> list[tuple[str, Any]]:
    return [("", _("All")), *((code, category_name(code)) for code in "ABC")]


class ListFilter(Form):
    q = forms.CharField(
        label=_("Name, operator or permit number"), required=False, max_length=200, widget=forms.SearchInput
    )
    category = forms.ChoiceField(label=_("Category"), required=False, choices=_category_choices)

    @property
    def chosen(self) -> dict[str, str]:
        """What is set. A value that no list offers counts as not set."""
        self.is_valid()
        return {name: value for name, value in self.cleaned_data.items() if value}

    def search(self, reviews: ReviewQuerySet) -> ReviewQuerySet:
        if "category" in self.chosen:
            reviews = reviews.filter(category=self.chosen["category"])
        return reviews.matching(self.chosen.get("q", ""))


class QueueFilter(ListFilter):
    show = forms.ChoiceField(
        label=_("Show"),
        required=False,
        choices=[
            ("", _("All undecided")),
            ("mine", _("Assigned to me")),
            ("unassigned", _("Not assigned")),
            ("proposed", _("Awaiting a second officer")),
            ("notified", _("Only notified")),
            ("closed", _("Decided or recalled")),
        ],
    )
    flag = forms.ChoiceField(
        label=_("Needs judgement"),
        required=False,
        choices=[
            ("", _("All")),
            *((name, flag.label) for name, flag in FLAGS.items()),
            ("none", _("Nothing")),
        ],
    )
    order = forms.ChoiceField(
        label=_("First"), required=False, choices=[("", _("What needs judgement")), ("age", _("The oldest"))]
    )

    def narrow(self, reviews: ReviewQuerySet, officer: User) -> ReviewQuerySet:
        show, flag = self.chosen.get("show", ""), self.chosen.get("flag")
        conditions = {
            "mine": Q(assignee=officer),
            "unassigned": Q(assignee=None),
            "proposed": Q(proposal__isnull=False),
            "notified": Q(version__status="notified"),
        }
        reviews = self.search(reviews).filter(conditions.get(show, Q()), is_open=show != "closed")
        if flag:
            reviews = reviews.filter(Q(priority=0) if flag == "none" else Q((f"{flag}__gt", 0)))
        if "order" in self.chosen:
            return reviews.order_by("created_at")
        return (
            reviews.order_by("-created_at")
            if show == "closed"
            else reviews.order_by("-priority", "created_at")
        )


class OverviewFilter(ListFilter):
    show = forms.ChoiceField(
        label=_("Show"),
        required=False,
        choices=[
            ("", _("All")),
            ("missed", _("Tiers missed")),
            ("derogations", _("Derogations")),
            ("report", _("Improvement report due by the end of next year")),
            ("notifications", _("Open notifications")),
            ("none", _("No version in force")),
        ],
    )

    def narrow(self, reviews: ReviewQuerySet, notified: QuerySet[Any, Any]) -> ReviewQuerySet:
        """`notified` selects the installations that have an open notification."""
        today = timezone.localdate()
        in_force = Q(version__effective_date__lte=today)
        conditions = {
            "missed": in_force & Q(missed_tiers__gt=0),
            "derogations": in_force & Q(derogations__gt=0),
            "report": in_force & Q(improvement_report_date__year__lte=today.year + 1),
            "notifications": Q(installation__in=notified),
            "none": ~in_force,
        }
        return self.search(reviews).filter(conditions.get(self.chosen.get("show", ""), Q()))
