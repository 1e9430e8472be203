import uuid

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.current import SignedInRequest
from apps.assessments import actions
from apps.assessments.access import for_parties, page_context
from apps.assessments.forms import InForceForm, OutsideApprovalForm
from apps.assessments.models import Version, periods_in_force
from apps.assessments.recalculation import recalculate
from apps.core.exports import table_response
from apps.core.pages import form_page, posted
from apps.evidence.serving import serve_file
from apps.installations.access import for_readers
from apps.installations.models import Installation


@for_readers
def version_list(request: SignedInRequest, installation: Installation) -> HttpResponse:
    context = {"installation": installation, "frame": "installations/base.html"}
    return _list_versions(request, installation.pk, context)


@for_parties
def other_versions(request: SignedInRequest, version: Version) -> HttpResponse:
    """The list for an authority, which has no page of the installation itself."""
    return _list_versions(request, version.installation_id, page_context(version))


def _list_versions(request: SignedInRequest, installation_id: uuid.UUID, context: dict) -> HttpResponse:
    visible = Version.objects.visible_to(request.user).filter(installation=installation_id).brief()
    if "format" in request.GET:
        header = [
            _("Version"),
            _("Reporting year"),
            _("Frozen"),
            _("Status"),
            _("Date of effect"),
            _("Fingerprint"),
        ]
        exported = (
            [
                row.number,
                row.year,
                timezone.localdate(row.created_at),
                row.get_status_display(),
                row.effective_date,
                row.fingerprint,
            ]
            for row in visible
        )
        return table_response("versions", header, exported, request.GET["format"])
    periods = periods_in_force(visible)
    form = InForceForm(request.GET if "on" in request.GET else {"on": timezone.localdate()})
    if form.is_valid():
        context.update(on=form.cleaned_data["on"], in_force=visible.in_force_on(form.cleaned_data["on"]))
    rows = [(version, periods.get(version.number)) for version in visible]
    return render(request, "assessments/versions.html", {**context, "rows": rows, "form": form})


@for_parties
def version_page(request: SignedInRequest, version: Version) -> HttpResponse:
    siblings = Version.objects.visible_to(request.user).filter(installation=version.installation_id).brief()
    context = {
        **page_context(version),
        "steps": version.transitions.select_related("letter"),
        "period": periods_in_force(siblings).get(version.number),
        "is_latest": siblings[0] == version,
    }
    return render(request, "assessments/version.html", context)


@for_parties
def version_file(request: SignedInRequest, version: Version, file_id: uuid.UUID) -> HttpResponse:
    if pinned := version.files.filter(file=file_id).first():
        return serve_file(pinned.file)
    step = version.transitions.filter(letter=file_id).first()
    if step and step.letter:
        return serve_file(step.letter)
    raise Http404


@for_parties
def recalculation(request: SignedInRequest, version: Version) -> HttpResponse:
    context = {
        **page_context(version),
        "recalculation": recalculate(version.case, version.result),
        "is_intact": version.is_intact,
    }
    return render(request, "assessments/recalculation.html", context)


@require_POST
@for_parties
def recall(request: SignedInRequest, version: Version) -> HttpResponse:
    actions.recall(version=version, by=request.user)
    messages.success(request, _("Version %(number)s is recalled.") % {"number": version.number})
    return redirect(version)


@for_parties
def record_approval(request: SignedInRequest, version: Version) -> HttpResponse:
    def save(form: OutsideApprovalForm) -> str:
        actions.record_approval(version=version, by=request.user, **form.cleaned_data)
        messages.success(request, _("The approval is recorded."))
        return version.get_absolute_url()

    if not version.installation.can_edit:
        raise PermissionDenied
    return form_page(
        request,
        OutsideApprovalForm(**posted(request)),
        save,
        layout="installations/base.html",
        installation=version.installation,
        title=_("Record an approval given elsewhere"),
        intro=_("It is shown as your own record, with the letter as evidence, and cannot be changed later."),
        submit=_("Record approval"),
        cancel_url=version.get_absolute_url(),
    )
