from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.current import SignedInRequest
from apps.core.errors import Refused
from apps.core.pages import form_page
from apps.reviews.actions import deciding
from apps.reviews.forms import DecisionForm, ProposalForm
from apps.reviews.models import Decision, Review
from apps.reviews.views.gates import for_officers


@require_POST
@for_officers
def decide(request: SignedInRequest, review: Review) -> HttpResponse:
    def save(form: DecisionForm) -> str:
        made = deciding.decide(review=review, by=request.user, **form.cleaned_data)
        is_final = isinstance(made, Decision)
        messages.success(request, _decided() if is_final else _("Your decision now awaits a second officer."))
        return review.get_absolute_url()

    return form_page(
        request,
        DecisionForm(request.POST, review=review),
        save,
        title=_("Decision"),
        intro=f"{review.version.installation_name}: {review.version.title}",
        submit=_("Decide"),
        cancel_url=review.get_absolute_url(),
    )


@require_POST
@for_officers
def agree(request: SignedInRequest, review: Review) -> HttpResponse:
    form = ProposalForm(request.POST)
    if not form.is_valid():
        raise Refused(_("That proposal no longer stands. Read the review again first."))
    deciding.agree(review=review, proposal_id=form.cleaned_data["proposal_id"], by=request.user)
    messages.success(request, _decided())
    return redirect(review)


@require_POST
@for_officers
def disagree(request: SignedInRequest, review: Review) -> HttpResponse:
    def save(form: ProposalForm) -> str:
        deciding.disagree(review=review, by=request.user, **form.cleaned_data)
        messages.success(request, _("The proposal is set aside."))
        return review.get_absolute_url()

    form = ProposalForm(request.POST)
    return form_page(request, form, save, title=_("Disagree"), cancel_url=review.get_absolute_url())


def _decided() -> str:
    return _("The decision is made, and the operator is told.")
