import uuid

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.files.storage import default_storage
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.accounts.current import SignedInRequest, current_membership
from apps.accounts.models import EDITING_ROLES, Kind, Organisation
from apps.core.errors import Refused
from apps.core.pages import form_page, posted
from apps.evidence.actions import save_bytes
from apps.portability import actions
from apps.portability.forms import ConfirmationForm, UploadForm
from apps.portability.sources import read_source

PENDING = "pending_import"


def import_case(request: SignedInRequest) -> HttpResponse:
    operator = _operator(request)

    def look(form: UploadForm) -> str:
        upload = form.cleaned_data["file"]
        summary = actions.try_import(source=read_source(upload), operator=operator, by=request.user)
        upload.seek(0)
        upload_id = uuid.uuid4()
        _forget_uploads(request)
        save_bytes(f"{_folder(request)}/{upload_id}", upload)
        request.session[PENDING] = {"upload": str(upload_id), "summary": summary}
        return reverse("portability:confirm")

    return form_page(
        request,
        UploadForm(**posted(request)),
        look,
        title=_("Import a case or package"),
        intro=_(
            "It becomes the draft of a new installation. You see what it holds before anything is saved."
        ),
        submit=_("Continue"),
        cancel_url=reverse("installations:list"),
    )


def confirm(request: SignedInRequest) -> HttpResponse:
    operator, pending = _operator(request), request.session.get(PENDING)
    if not pending:
        return redirect("portability:import_case")

    def create(form: ConfirmationForm) -> str:
        values = form.cleaned_data
        try:
            file = default_storage.open(f"{_folder(request)}/{values['upload']}")
        except OSError as error:
            raise Refused(_("The uploaded file is no longer here. Upload it again.")) from error
        with file:
            installation = actions.import_source(
                source=read_source(file),
                operator=operator,
                by=request.user,
                name=values["name"],
                authority=values["authority"],
                installation_id=values["upload"],
            )
        del request.session[PENDING]
        _forget_uploads(request)
        messages.success(request, _("The draft is imported. Calculate it to see what is still needed."))
        return reverse("assessments:draft", args=[installation.pk])

    initial = {"upload": pending["upload"], "name": pending["summary"]["name"]}
    return form_page(
        request,
        ConfirmationForm(**posted(request), initial=initial),
        create,
        template="portability/confirm.html",
        summary=pending["summary"],
        operator=operator,
        submit=_("Create installation"),
        cancel_url=reverse("installations:list"),
    )


def _operator(request: SignedInRequest) -> Organisation:
    membership = current_membership(request)
    if (
        not membership
        or membership.organisation.kind != Kind.OPERATOR
        or membership.role not in EDITING_ROLES
    ):
        raise PermissionDenied
    return membership.organisation


def _folder(request: SignedInRequest) -> str:
    return f"pending-imports/{request.user.pk}"


def _forget_uploads(request: SignedInRequest) -> None:
    """A person has one upload waiting at most, so abandoned ones do not pile up."""
    folder = _folder(request)
    try:
        names = default_storage.listdir(folder)[1]
    except FileNotFoundError:
        return
    for name in names:
        default_storage.delete(f"{folder}/{name}")
