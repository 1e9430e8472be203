"""Each view serves a card of downloads or, given a file's name, that file."""

import io
import uuid
from collections.abc import Callable
from functools import partial
from typing import IO, cast

from django.conf import settings
from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext as _

from apps.accounts.current import SignedInRequest
from apps.assessments.access import for_parties
from apps.assessments.draft import ShownDraft
from apps.assessments.models import Version
from apps.core.exports import XLSX_TYPE
from apps.installations.access import installation_for
from apps.monitoring.access import check_for
from apps.reports.actions import request_report
from apps.reports.keeping import open_intact
from apps.reports.languages import LanguageForm
from apps.reports.offers import Offer, check_offers, draft_offers, version_offers

CONTENT_TYPES = {
    "PDF": "application/pdf",
    "ZIP": "application/zip",
    "JSON": "application/json",
    "XLSX": XLSX_TYPE,
}


@for_parties
def version_downloads(request: SignedInRequest, version: Version, name: str = "") -> HttpResponse:
    return _downloads(request, partial(version_offers, version), version.get_absolute_url(), name)


def draft_downloads(request: SignedInRequest, installation_id: uuid.UUID, name: str = "") -> HttpResponse:
    # Not `for_operators`, which would keep a viewer from asking for the PDF.
    installation = installation_for(request.user, installation_id)
    if not installation.is_own:
        raise Http404
    draft = ShownDraft(installation)
    return _downloads(request, partial(draft_offers, draft), draft.url, name)


def check_downloads(request: SignedInRequest, check_id: uuid.UUID, name: str = "") -> HttpResponse:
    check = check_for(request.user, check_id)
    return _downloads(request, partial(check_offers, check), check.get_absolute_url(), name)


def _downloads(
    request: SignedInRequest, offers_in: Callable[[str], list[Offer]], page_url: str, name: str
) -> HttpResponse:
    language = LanguageForm(request.GET).chosen
    offers = {offer.name: offer for offer in offers_in(language)}
    if name:
        if offers and name not in offers:
            raise Http404
        return _send(request, offers.get(name), language, page_url)
    here = f"{request.path}?language={language}"
    if request.method == "POST":
        wanted = offers.get(request.POST.get("file", ""))
        if wanted and wanted.edition:
            request_report(edition=wanted.edition, by=request.user)
        return redirect(here if request.headers.get("HX-Request") else page_url)
    context = {
        "offers": offers.values(),
        "is_pending": any(offer.job and offer.job.is_pending for offer in offers.values()),
        "here": here,
        "language": language,
        "form": LanguageForm(initial={"language": language}) if len(settings.LANGUAGES) > 1 else None,
    }
    return render(request, "reports/downloads.html", context)


def _send(request: SignedInRequest, offer: Offer | None, language: str, page_url: str) -> HttpResponse:
    content: IO[bytes] | None = None
    if offer and offer.write:
        with translation.override(language):
            content = io.BytesIO(offer.write())
    elif offer and offer.report:
        content = open_intact(offer.report)
    if offer is None or content is None:
        messages.warning(request, _("That file is not ready. Prepare it under Downloads."))
        return redirect(page_url)
    response = FileResponse(
        content, as_attachment=True, filename=offer.filename, content_type=CONTENT_TYPES[offer.file_type]
    )
    response["Cache-Control"] = "private, no-store"
    return cast(HttpResponse, response)
