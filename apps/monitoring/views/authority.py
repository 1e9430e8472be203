"""The pages on which an authority reads notifications and asks for yearly checks."""

import uuid

from django.contrib import messages
from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from apps.accounts.current import SignedInRequest
from apps.accounts.models import Kind, Organisation
from apps.core.exports import table_response
from apps.core.pages import form_page, paginate, posted
from apps.evidence.models import StoredFile
from apps.evidence.references import references_in
from apps.evidence.serving import serve_file
from apps.monitoring import actions
from apps.monitoring.access import frame_for, notification_for, supervised_by
from apps.monitoring.baseline import years_to_check
from apps.monitoring.forms import RequestForm
from apps.monitoring.models import Notification


def notification_list(request: SignedInRequest) -> HttpResponse:
    if not (authorities := list(Organisation.objects.of(request.user, Kind.AUTHORITY))):
        raise Http404
    # By value, so that the index gives the newest without a sort of them all.
    rows = Notification.objects.filter(authority__in=authorities).select_related("nonconformity")
    if installation_id := request.GET.get("installation"):
        try:
            rows = rows.filter(installation=uuid.UUID(installation_id))
        except ValueError:
            raise Http404 from None
    if request.GET.get("open"):
        rows = rows.open()
    if "format" in request.GET:
        header = [_("Notification"), _("Installation"), _("Operator"), _("Status"), _("Sent on")]
        return table_response("notifications", header, map(_exported, rows), request.GET["format"])
    return render(request, "monitoring/notifications.html", {"page": paginate(request, rows)})


def _exported(row: Notification) -> list[object]:
    about = row.document["installation"]
    return [row.title, about["name"], about["operator"], row.standing.label, row.sent_date]


def notification_page(request: SignedInRequest, notification_id: uuid.UUID) -> HttpResponse:
    notification = notification_for(request.user, notification_id)
    context = {
        **frame_for(request.user, notification.installation),
        "notification": notification,
        "document": notification.document,
        "references": references_in(notification.document),
        "files_url": f"{notification.get_absolute_url()}files/",
        "may_ask": supervised_by(request.user).filter(pk=notification.installation_id).exists(),
    }
    return render(request, "monitoring/notification.html", context)


def notification_file(
    request: SignedInRequest, notification_id: uuid.UUID, file_id: uuid.UUID
) -> HttpResponse:
    named = references_in(notification_for(request.user, notification_id).document)
    files = StoredFile.objects.filter(pk__in=[reference["file"] for reference in named])
    return serve_file(get_object_or_404(files, pk=file_id))


def request_check(request: SignedInRequest, installation_id: uuid.UUID) -> HttpResponse:
    installation = get_object_or_404(supervised_by(request.user), pk=installation_id)
    requests = list(installation.check_requests.made_by(request.user))
    asked = {row.year for row in requests}
    years = [year for year in years_to_check(installation) if year not in asked]
    checks = list(installation.yearly_checks.brief().filter(year__in=asked))

    def save(form: RequestForm) -> str:
        actions.request_check(installation=installation, by=request.user, **form.cleaned_data)
        messages.success(request, _("The operator is told of your request."))
        return request.path

    return form_page(
        request,
        RequestForm(**posted(request), years=years),
        save,
        template="monitoring/request.html",
        # Names come from a frozen version: the live ones are a draft.
        version=installation.versions.brief().filter(Q(authority=installation.authority) | Q(authority=None))[
            0
        ],
        rows=[(row, [check for check in checks if check.year == row.year]) for row in requests],
        years=years,
        submit=_("Ask for the check"),
    )
