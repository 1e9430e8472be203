from django.http import HttpResponse
from django.shortcuts import render
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from apps.accounts.current import SignedInRequest
from apps.audit.models import Event
from apps.audit.timeline import sentence
from apps.core.exports import table_response
from apps.core.formatting import format_instant
from apps.core.pages import paginate
from apps.installations.access import for_readers
from apps.installations.models import Installation


@for_readers
def history(request: SignedInRequest, installation: Installation) -> HttpResponse:
    events = Event.objects.filter(chain=installation.pk).order_by("-position")
    if "format" in request.GET:
        rows = (
            [format_instant(event.created_at), event.actor_name, sentence(event), event.hash]
            for event in events.defer("before", "after").iterator()
        )
        header = [_("Date"), capfirst(_("person")), _("History"), "SHA-256"]
        return table_response("history", header, rows, request.GET["format"])
    context = {"installation": installation, "page": paginate(request, events)}
    return render(request, "installations/history.html", context)
