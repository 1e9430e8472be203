import uuid

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.current import SignedInRequest
from apps.core.pages import form_page, next_url, posted
from apps.evidence.serving import serve_file
from apps.installations import actions
from apps.installations.access import for_editors, for_readers
from apps.installations.forms import AttachmentForm
from apps.installations.models import Installation


@require_POST
@for_editors
def attach(request: SignedInRequest, installation: Installation) -> HttpResponse:
    back = next_url(request, installation.get_absolute_url())

    def save(form: AttachmentForm) -> str:
        if not actions.can_have_evidence(installation, form.cleaned_data["subject"]):
            raise Http404
        attachment = actions.attach(
            installation=installation,
            subject_id=form.cleaned_data["subject"],
            purpose=form.cleaned_data["purpose"],
            title=form.cleaned_data["title"],
            upload=form.cleaned_data["file"],
            by=request.user,
        )
        messages.success(request, _("“%(name)s” is attached.") % {"name": attachment})
        return back

    return form_page(
        request,
        AttachmentForm(**posted(request)),
        save,
        layout="installations/base.html",
        installation=installation,
        title=_("Attach evidence"),
        submit=_("Attach"),
        cancel_url=back,
    )


@for_readers
def download(request: SignedInRequest, installation: Installation, attachment_id: uuid.UUID) -> HttpResponse:
    return serve_file(get_object_or_404(installation.attachments, pk=attachment_id).file)


@require_POST
@for_editors
def withdraw(request: SignedInRequest, installation: Installation, attachment_id: uuid.UUID) -> HttpResponse:
    attachment = get_object_or_404(installation.attachments.current(), pk=attachment_id)
    actions.withdraw_attachment(attachment=attachment, by=request.user)
    messages.success(
        request, _("“%(name)s” is withdrawn. Frozen versions that use it keep it.") % {"name": attachment}
    )
    return redirect(next_url(request, installation.get_absolute_url()))
