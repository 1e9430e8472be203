from django.http import HttpResponse
from django.shortcuts import render

from apps.accounts.current import SignedInRequest
from apps.audit.models import Event
from apps.core.pages import paginate
from apps.installations.access import for_readers
from apps.installations.models import Installation


@for_readers
def history(request: SignedInRequest, installation: Installation) -> HttpResponse:
    events = Event.objects.filter(chain=installation.pk).order_by("-position")
    context = {"installation": installation, "page": paginate(request, events)}
    return render(request, "installations/history.html", context)
