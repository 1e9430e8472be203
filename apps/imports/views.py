import uuid

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST, require_safe

from apps.accounts.current import SignedInRequest
from apps.core.errors import Refused
from apps.core.exports import table_response
from apps.core.pages import form_page, posted
from apps.imports import actions
from apps.imports.forms import PreviewForm, StartForm
from apps.imports.models import Kind, Upload
from apps.imports.reading import SCHEMAS
from apps.imports.reading.schemas import Schema
from apps.imports.targets import TARGETS
from apps.installations.access import for_editors, for_readers
from apps.installations.models import Installation

RECENT = 10


@for_editors
def start(request: SignedInRequest, installation: Installation, kind: str) -> HttpResponse:
    columns = _schema(kind).columns

    def save(form: StartForm) -> str:
        name, content = form.name_and_content()
        answers = {"stream": request.GET["stream"][:36]} if "stream" in request.GET else {}
        upload = actions.start_import(
            installation=installation, kind=kind, name=name, content=content, answers=answers, by=request.user
        )
        return upload.get_absolute_url()

    titles: dict[str, str] = {
        Kind.INSTRUMENTS: _("Import instruments"),
        Kind.CALIBRATIONS: _("Import calibrations"),
        Kind.DELIVERIES: _("Import deliveries"),
    }
    return form_page(
        request,
        StartForm(**posted(request)),
        save,
        template="imports/start.html",
        installation=installation,
        kind=kind,
        title=titles[kind],
        required=[column.label for column in columns if column.required],
        optional=[column.label for column in columns if not column.required],
        recent=installation.uploads.filter(kind=kind).defer("content")[:RECENT],
    )


@for_editors
def preview(request: SignedInRequest, installation: Installation, upload_id: uuid.UUID) -> HttpResponse:
    upload = _upload(installation, upload_id)
    form = PreviewForm(upload, upload.preview, **posted(request)) if upload.preview else None
    if request.method != "POST":
        context = {"installation": installation, "upload": upload, "preview": upload.preview, "form": form}
        return render(request, "imports/preview.html", context)
    try:
        if form and form.is_valid():
            upload.revision = form.cleaned_data["revision"]
            # Changed answers are always previewed before anything is imported.
            if "confirm" in request.POST and not form.new_answers():
                actions.confirm_import(upload=upload, by=request.user)
            else:
                actions.answer(upload=upload, answers=form.new_answers(), by=request.user)
        elif not form and not upload.imported_at and not (upload.job and upload.job.is_pending):
            actions.answer(upload=upload, answers={}, by=request.user)
    except Refused as refusal:
        messages.warning(request, refusal.message)
    return redirect(upload)


@require_POST
@for_editors
def discard(request: SignedInRequest, installation: Installation, upload_id: uuid.UUID) -> HttpResponse:
    upload = _upload(installation, upload_id)
    actions.discard(upload=upload, by=request.user)
    return redirect("imports:start", installation.pk, upload.kind)


@require_POST
@for_editors
def undo(request: SignedInRequest, installation: Installation, upload_id: uuid.UUID) -> HttpResponse:
    upload = _upload(installation, upload_id)
    count = actions.undo_import(upload=upload, by=request.user)
    message = ngettext("%(count)s delivery is removed.", "%(count)s deliveries are removed.", count)
    messages.success(request, message % {"count": count})
    return redirect(upload.list_url)


@require_safe
@for_readers
def export(request: SignedInRequest, installation: Installation, kind: str) -> HttpResponse:
    names = [column.name for column in _schema(kind).columns]
    rows = ([row.get(name) for name in names] for row in TARGETS[kind].export(installation))
    return table_response(kind, names, rows, request.GET.get("format"))


@require_safe
@for_readers
def template(request: SignedInRequest, installation: Installation, kind: str) -> HttpResponse:
    names = [column.name for column in _schema(kind).columns]
    return table_response(f"{kind}-template", names, [], request.GET.get("format"))


def _schema(kind: str) -> Schema:
    if kind not in SCHEMAS:
        raise Http404
    return SCHEMAS[kind]


def _upload(installation: Installation, upload_id: uuid.UUID) -> Upload:
    return get_object_or_404(installation.uploads.select_related("job").defer("content"), pk=upload_id)
