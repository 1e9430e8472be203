"""The folded sections of an assessment, each loaded when it is opened."""

from django.http import Http404, HttpResponse
from django.shortcuts import render

from apps.accounts.current import SignedInRequest
from apps.assessments.access import for_parties
from apps.assessments.draft import Draft
from apps.assessments.models import Version
from apps.assessments.sections import stream_sections
from apps.core.documents import Documents
from apps.installations.access import for_operators
from apps.installations.models import Installation


@for_parties
def version_fold(request: SignedInRequest, version: Version) -> HttpResponse:
    return _fold(request, version.documents)


@for_operators
def draft_fold(request: SignedInRequest, installation: Installation) -> HttpResponse:
    """`?calculation=` is the job whose result the page shows. No other's figures may appear in it."""
    draft = Draft(installation)
    if draft.job is None or str(draft.job.pk) != request.GET.get("calculation") or draft.documents is None:
        return render(request, "assessments/folds/superseded.html", {"draft": draft})
    return _fold(request, draft.documents)


def _fold(request: SignedInRequest, documents: Documents) -> HttpResponse:
    """`?section=` is the section's anchor on the page."""
    kind, _dash, key = request.GET.get("section", "evidence").partition("-")
    context: dict[str, object] = {"documents": documents, "key": key}
    if kind == "stream" and key in documents.streams:
        context["section"] = next(section for section in stream_sections(documents) if section.key == key)
        return render(request, "assessments/frozen/stream.html", context)
    if kind == "instrument" and key in documents.instruments:
        return render(request, "assessments/folds/instrument.html", context)
    if kind == "evidence":
        return render(request, "assessments/frozen/evidence.html", context)
    raise Http404
