import uuid

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.current import SignedInRequest
from apps.assessments import actions
from apps.assessments.draft import Draft, ShownDraft
from apps.assessments.forms import FreezeForm
from apps.core.pages import form_page, posted
from apps.evidence.models import StoredFile
from apps.evidence.references import references_in
from apps.evidence.serving import serve_file
from apps.installations.access import for_editors, for_operators
from apps.installations.models import Installation


@for_operators
def draft_page(request: SignedInRequest, installation: Installation) -> HttpResponse:
    def save(form: FreezeForm) -> str:
        version = actions.freeze(
            installation=installation,
            by=request.user,
            way=form.cleaned_data["way"],
            note=form.cleaned_data["note"],
            calculation_id=form.cleaned_data["calculation"],
        )
        messages.success(request, _("Version %(number)s is frozen.") % {"number": version.number})
        return version.get_absolute_url()

    draft = (Draft if request.method == "POST" else ShownDraft)(installation)
    return form_page(
        request,
        FreezeForm(**posted(request), draft=draft),
        save,
        template="assessments/draft.html",
        installation=installation,
        draft=draft,
        documents=draft.documents,
        has_streams=installation.streams.active().exists(),
    )


@require_POST
@for_editors
def calculate(request: SignedInRequest, installation: Installation) -> HttpResponse:
    actions.calculate(installation=installation, by=request.user, monte_carlo="monte_carlo" in request.POST)
    return redirect("assessments:draft", installation.pk)


@for_operators
def draft_file(request: SignedInRequest, installation: Installation, file_id: uuid.UUID) -> HttpResponse:
    documents = Draft(installation).documents
    if documents is None or all(named["file"] != str(file_id) for named in references_in(documents.dossier)):
        raise Http404
    return serve_file(StoredFile.objects.get(pk=file_id))
