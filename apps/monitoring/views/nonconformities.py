import uuid

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.current import SignedInRequest
from apps.core.canonical import digest
from apps.core.exports import table_response
from apps.core.pages import form_page, paginate, posted
from apps.evidence.references import references_in
from apps.installations.access import for_editors, for_readers
from apps.installations.models import Installation
from apps.monitoring import actions
from apps.monitoring.forms import CloseForm, CorrectiveActionForm, FailureForm, SendForm, SentElsewhereForm
from apps.monitoring.letters import draft_notification, is_unfounded, paragraphs
from apps.monitoring.models import Cause, NonConformity

LAYOUT = "installations/base.html"


@for_readers
def nonconformity_list(request: SignedInRequest, installation: Installation) -> HttpResponse:
    listed = installation.nonconformities.for_lists()
    if "format" in request.GET:
        header = [
            _("Non-conformity"),
            _("Status"),
            _("Date"),
            _("To be put right by"),
            _("Corrective action"),
        ]
        rows = (
            [row.title, row.standing.label, row.date, row.due_date, row.corrective_action] for row in listed
        )
        return table_response("non-conformities", header, rows, request.GET["format"])
    page = paginate(request, listed)
    return render(request, "monitoring/nonconformities.html", {"installation": installation, "page": page})


@for_readers
def nonconformity_page(
    request: SignedInRequest, installation: Installation, nonconformity_id: uuid.UUID
) -> HttpResponse:
    """It shows the notification, and sends it on POST."""
    nonconformity = get_object_or_404(installation.nonconformities, pk=nonconformity_id)
    document = nonconformity.sent.document if nonconformity.sent else draft_notification(nonconformity)

    def send(form: SendForm) -> str:
        try:
            actions.send_notification(nonconformity=nonconformity, by=request.user, **form.cleaned_data)
        finally:
            # If it is refused, the page shows the text as it is now.
            form.data = {**form.data.dict(), "reviewed": digest(document)}  # type: ignore[attr-defined]
        is_here = installation.authority_id
        messages.success(
            request, _("The notification is sent.") if is_here else _("The sending is recorded.")
        )
        return nonconformity.get_absolute_url()

    form_class = SendForm if installation.authority_id else SentElsewhereForm
    return form_page(
        request,
        form_class(**posted(request), initial={"reviewed": digest(document)}),
        send,
        template="monitoring/nonconformity.html",
        installation=installation,
        nonconformity=nonconformity,
        document=document,
        text="\n\n".join(paragraphs(document)),
        references=references_in(document),
        is_unfounded=is_unfounded(document),
        can_act=installation.can_edit and not nonconformity.closed_at,
    )


@for_editors
def edit(request: SignedInRequest, installation: Installation, nonconformity_id: uuid.UUID) -> HttpResponse:
    nonconformity = get_object_or_404(installation.nonconformities, pk=nonconformity_id)

    def save(form: FailureForm | CorrectiveActionForm) -> str:
        actions.save_nonconformity(nonconformity=form.instance, by=request.user)
        return nonconformity.get_absolute_url()

    form: FailureForm | CorrectiveActionForm
    form_class = FailureForm if nonconformity.cause == Cause.FAILURE else CorrectiveActionForm
    form = form_class(**posted(request), instance=nonconformity)
    return form_page(
        request,
        form,
        save,
        layout=LAYOUT,
        installation=installation,
        title=nonconformity.title,
        intro=_("The notification that was sent stays as it is.")
        if nonconformity.sent
        else _("This goes into the notification, which you read before it is sent."),
        cancel_url=nonconformity.get_absolute_url(),
    )


@for_editors
def close(request: SignedInRequest, installation: Installation, nonconformity_id: uuid.UUID) -> HttpResponse:
    nonconformity = get_object_or_404(installation.nonconformities, pk=nonconformity_id)

    def save(form: CloseForm) -> str:
        actions.close_nonconformity(nonconformity=nonconformity, by=request.user, **form.cleaned_data)
        messages.success(request, _("The non-conformity is closed."))
        return nonconformity.get_absolute_url()

    if sent := nonconformity.sent:
        intro = _("The authority is told, and reads your note.") if sent.authority_id else ""
    else:
        intro = _("The authority has not been notified. Close it only if there is nothing to notify.")
    return form_page(
        request,
        CloseForm(**posted(request), is_sent=bool(sent)),
        save,
        layout=LAYOUT,
        installation=installation,
        title=nonconformity.title,
        intro=intro,
        submit=_("Close the non-conformity"),
        cancel_url=nonconformity.get_absolute_url(),
    )


@for_editors
def report_failure(
    request: SignedInRequest, installation: Installation, instrument_id: uuid.UUID
) -> HttpResponse:
    instrument = get_object_or_404(installation.instruments, pk=instrument_id)

    def save(form: FailureForm) -> str:
        return actions.report_failure(nonconformity=form.instance, by=request.user).get_absolute_url()

    blank = NonConformity(installation=installation, instrument=instrument, date=timezone.localdate())
    intro = _(
        "While the approved tier cannot be met, the authority must be told of the temporary deviation "
        "(%(reference)s). You read the notification before it is sent."
    )
    return form_page(
        request,
        FailureForm(**posted(request), instance=blank),
        save,
        layout=LAYOUT,
        installation=installation,
        title=_("Report a failure of %(instrument)s") % {"instrument": instrument},
        intro=intro % {"reference": _(installation.book.reference("temporary-deviation"))},
        submit=_("Continue to the notification"),
        cancel_url=instrument.get_absolute_url(),
    )
