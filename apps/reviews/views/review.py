import uuid
from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from apps.accounts.current import SignedInRequest
from apps.assessments.access import page_context
from apps.core.errors import Refused
from apps.core.pages import form_page, next_url
from apps.reviews.actions import reviewing
from apps.reviews.actions.deciding import outcomes_for, unsettled
from apps.reviews.forms import AssignForm, DecisionForm, MarkForm, TextForm
from apps.reviews.models import Decision, Item, ItemState, Outcome, Proposal, Review
from apps.reviews.threads import Part, parts_of
from apps.reviews.views.gates import for_officers, with_review
from apps.reviews.views.queue import next_in_queue


@with_review
def review_page(request: SignedInRequest, review: Review) -> HttpResponse:
    version = review.version
    parts = parts_of(review, request.user)
    context = {
        **page_context(version),
        "review": review,
        "parts": parts,
        "decision": Decision.objects.filter(version=version).first(),
        "newer": review.series().filter(version__number__gt=version.number).brief().first(),
        "can_mark": version.is_reviewer and version.is_undecided,
        "can_comment": (version.is_reviewer or version.installation.can_edit) and review.takes_comments(),
    }
    if context["can_mark"]:
        context.update(_officers_context(review, parts))
    if version.is_reviewer:
        context["next_review"] = next_in_queue(request.user, review)
    return render(request, "reviews/review.html", context)


def _officers_context(review: Review, parts: list[Part]) -> dict[str, Any]:
    remaining = unsettled(review)
    suggested = None if remaining else outcomes_for(review)[0]
    if any(item.state == ItemState.CHANGE for part in parts for item in (part.item, *part.claims)):
        suggested = Outcome.RETURNED
    return {
        "unsettled": remaining,
        "unflagged": sum(part.item.state == ItemState.OPEN and not part.item.flags for part in parts),
        "proposal": Proposal.objects.filter(review=review).select_related("officer").first(),
        "assign_form": AssignForm(review=review),
        "form": DecisionForm(review=review, suggested=suggested),
    }


@require_POST
@for_officers
def assign(request: SignedInRequest, review: Review) -> HttpResponse:
    form = AssignForm(request.POST, review=review)
    if not form.is_valid():
        raise Refused(_("That person cannot review this version."))
    to, if_free = form.cleaned_data["assignee"], form.cleaned_data["if_free"]
    reviewing.assign(review=review, to=to, by=request.user, if_free=if_free)
    messages.success(request, _("The assignment is saved."))
    return redirect(next_url(request, review.get_absolute_url()))


@require_POST
@for_officers
def accept_unflagged(request: SignedInRequest, review: Review) -> HttpResponse:
    count = reviewing.accept_unflagged(review=review, by=request.user)
    message = ngettext("%(count)s section is accepted.", "%(count)s sections are accepted.", count)
    messages.success(request, message % {"count": count})
    return redirect(review)


@require_POST
@for_officers
def mark(request: SignedInRequest, review: Review, item_id: uuid.UUID) -> HttpResponse:
    item = get_object_or_404(review.items, pk=item_id)

    def save(form: MarkForm) -> str:
        reviewing.mark(item=item, by=request.user, **form.cleaned_data)
        return _what_comes_next(item)

    return _item_form(request, item, MarkForm(request.POST), save, _("Review"))


@require_POST
@with_review
def comment(request: SignedInRequest, review: Review, item_id: uuid.UUID) -> HttpResponse:
    if not (review.version.is_reviewer or review.version.installation.can_edit):
        raise PermissionDenied
    item = get_object_or_404(review.items, pk=item_id)

    def save(form: TextForm) -> str:
        return _place_of(
            reviewing.comment(item=item, text=form.cleaned_data["text"], by=request.user).pk, review
        )

    return _item_form(request, item, TextForm(request.POST), save, _("Comment"))


@require_POST
@for_officers
def note(request: SignedInRequest, review: Review, item_id: uuid.UUID) -> HttpResponse:
    item = get_object_or_404(review.items, pk=item_id)

    def save(form: TextForm) -> str:
        return _place_of(
            reviewing.add_note(item=item, text=form.cleaned_data["text"], by=request.user).pk, review
        )

    return _item_form(request, item, TextForm(request.POST), save, _("Internal note"))


def _item_form(request: SignedInRequest, item: Item, form: Any, save: Callable, title: str) -> HttpResponse:
    """The forms stand in the review's page. This one appears only to keep a text that was refused."""
    return form_page(request, form, save, title=title, intro=item.name, cancel_url=item.get_absolute_url())


def _place_of(comment_id: uuid.UUID, review: Review) -> str:
    return f"{review.get_absolute_url()}#comment-{comment_id}"


def _what_comes_next(item: Item) -> str:
    """The first section that still has something open, from this one on; else the top, with the decision."""
    still_open = list(item.review.items.filter(state=ItemState.OPEN))
    ahead = [other for other in still_open if other.section == item.section or other.position > item.position]
    return ahead[0].get_absolute_url() if ahead else item.review.get_absolute_url()
