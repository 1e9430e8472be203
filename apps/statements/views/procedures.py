"""What the installation as a whole declares."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from apps.accounts.current import SignedInRequest
from apps.core.forms import RecordForm
from apps.core.pages import form_page, next_url, posted
from apps.installations.access import for_editors, for_operators
from apps.installations.models import Installation
from apps.statements import actions
from apps.statements.forms import ProcedureForm, ReportingForm
from apps.statements.models import ImprovementReporting, Procedure
from apps.statements.snapshot import describe_statements
from apps.statements.wording import procedure_sections


@require_safe
@for_operators
def overview(request: SignedInRequest, installation: Installation) -> HttpResponse:
    declared = describe_statements(installation)
    procedures = procedure_sections(installation.rulebook, declared["procedures"])
    context = {"installation": installation, "procedures": procedures}
    return render(request, "statements/installation.html", context)


@for_operators
def edit(request: SignedInRequest, installation: Installation, kind: str) -> HttpResponse:
    about = next((row for row in procedure_sections(installation.rulebook, {}) if row["kind"] == kind), None)
    if about is None:
        raise Http404
    stored = Procedure.objects.filter(installation=installation, kind=kind).first()
    form = ProcedureForm(
        instance=stored or Procedure(installation=installation, kind=kind), **posted(request)
    )
    back = _overview_url(installation)
    return form_page(
        request,
        form,
        lambda form: _save(request, form, back),
        template="statements/procedure.html",
        installation=installation,
        procedure=about,
        stored=stored,
        cancel_url=back,
    )


@require_POST
@for_editors
def remove(request: SignedInRequest, installation: Installation, kind: str) -> HttpResponse:
    procedure = get_object_or_404(Procedure, installation=installation, kind=kind)
    actions.remove_statement(statement=procedure, by=request.user)
    messages.success(request, _("Removed. Frozen versions keep it."))
    return redirect(_overview_url(installation))


@for_editors
def last_report(request: SignedInRequest, installation: Installation) -> HttpResponse:
    stored = ImprovementReporting.objects.filter(installation=installation).first()
    back = next_url(request, _overview_url(installation))
    return form_page(
        request,
        ReportingForm(instance=stored or ImprovementReporting(installation=installation), **posted(request)),
        lambda form: _save(request, form, back),
        layout="installations/base.html",
        installation=installation,
        title=_("Improvement report"),
        cancel_url=back,
    )


def _save(request: SignedInRequest, form: RecordForm, back: str) -> str:
    actions.save_statement(statement=form.instance, by=request.user, upload=form.cleaned_data.get("upload"))
    messages.success(request, _("Saved."))
    return back


def _overview_url(installation: Installation) -> str:
    return reverse("statements:installation", args=[installation.pk])
