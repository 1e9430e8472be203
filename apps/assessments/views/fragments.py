"""Parts of the pages of `installations`, which cannot import this app."""

import uuid
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from apps.accounts.current import SignedInRequest
from apps.assessments.draft import ShownDraft
from apps.assessments.models import Version
from apps.core.pages import PAGE_SIZE
from apps.installations.access import for_readers
from apps.installations.models import Installation


@for_readers
def summary(request: SignedInRequest, installation: Installation) -> HttpResponse:
    draft = ShownDraft(installation)
    context: dict[str, Any] = {
        "installation": installation,
        "latest": draft.latest_version,
        "in_force": installation.versions.brief().in_force_on(timezone.localdate()),
    }
    if installation.is_own:
        context.update(
            draft=draft,
            has_streams=installation.streams.active().exists(),
            has_instruments=installation.instruments.exists(),
        )
    return render(request, "assessments/summary.html", context)


def standings(request: SignedInRequest) -> HttpResponse:
    try:
        ids = [uuid.UUID(text) for text in request.GET.getlist("id")[:PAGE_SIZE]]
    except ValueError:
        raise Http404 from None
    visible = list(
        Installation.objects.visible_to(request.user).filter(pk__in=ids).values_list("pk", flat=True)
    )
    versions = Version.objects.filter(installation__in=visible).brief().order_by("number")
    latest = {version.installation_id: version for version in versions}
    return render(request, "assessments/standings.html", {"rows": [(pk, latest.get(pk)) for pk in visible]})
