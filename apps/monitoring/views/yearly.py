import uuid

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.current import SignedInRequest
from apps.assessments.recalculation import recalculate
from apps.core.errors import Refused
from apps.core.exports import table_response
from apps.core.pages import posted, show_refusal
from apps.evidence.serving import serve_file
from apps.installations.access import for_editors, for_readers
from apps.installations.models import Installation
from apps.monitoring import actions
from apps.monitoring.access import check_for, frame_for
from apps.monitoring.baseline import years_to_check
from apps.monitoring.forms import QuantitiesForm, SignForm
from apps.monitoring.yearly.draft import CheckDraft


@for_readers
def check_list(request: SignedInRequest, installation: Installation) -> HttpResponse:
    checks = list(installation.yearly_checks.brief().select_related("signed_by"))
    if "format" in request.GET:
        header = [_("Yearly checks"), _("Outcome"), _("Date"), _("Fingerprint")]
        exported = (
            [row.title, row.standing.label, timezone.localdate(row.created_at), row.fingerprint]
            for row in checks
        )
        return table_response("yearly-checks", header, exported, request.GET["format"])
    requests = list(installation.check_requests.select_related("authority"))
    open_years = years_to_check(installation)
    rows = [
        {
            "year": year,
            "checks": [check for check in checks if check.year == year],
            "requests": [row for row in requests if row.year == year],
            "can_sign": installation.can_edit and year in open_years,
        }
        for year in sorted({*open_years, *(check.year for check in checks)}, reverse=True)
    ]
    return render(request, "monitoring/checks.html", {"installation": installation, "rows": rows})


@for_editors
def new_check(request: SignedInRequest, installation: Installation, year: int) -> HttpResponse:
    """One form in two steps: calculate, then sign the result that is shown."""
    draft = CheckDraft(installation, year)
    form = QuantitiesForm(**posted(request), draft=draft)
    is_signing, is_correction = "sign" in request.POST, bool(draft.previous)
    sign_form = SignForm(request.POST if is_signing else None, is_correction=is_correction)
    documents = None
    if form.is_bound and form.is_valid():
        try:
            documents = draft.calculate(form.quantities)
        except Refused as refusal:
            show_refusal(form, refusal)
    if documents and is_signing and sign_form.is_valid():
        try:
            check = actions.sign_check(
                installation=installation,
                year=year,
                quantities=form.quantities,
                by=request.user,
                **sign_form.cleaned_data,
            )
        except Refused as refusal:
            show_refusal(sign_form, refusal)
        else:
            messages.success(request, _("The yearly check is signed off."))
            return redirect(check)
    shown = {"note": request.POST.get("note", ""), "reviewed": documents.fingerprint if documents else ""}
    sign_form.initial = sign_form.data = shown
    context = {
        "installation": installation,
        "draft": draft,
        "form": form,
        "sign_form": sign_form,
        "documents": documents,
    }
    return render(request, "monitoring/new_check.html", context)


def check_page(request: SignedInRequest, check_id: uuid.UUID) -> HttpResponse:
    check = check_for(request.user, check_id)
    context = frame_for(request.user, check.installation)
    if "installation" in context:
        context["nonconformities"] = check.nonconformities.for_lists()
    if "recalculate" in request.GET:
        context["recalculation"] = recalculate(check.case, check.result)
        context["is_intact"] = check.is_intact
    later = check.installation.yearly_checks.brief().filter(year=check.year, number__gt=check.number)
    context.update(check=check, documents=check.documents, correction=later.first())
    return render(request, "monitoring/check.html", context)


def check_file(request: SignedInRequest, check_id: uuid.UUID, file_id: uuid.UUID) -> HttpResponse:
    return serve_file(get_object_or_404(check_for(request.user, check_id).files, file=file_id).file)
