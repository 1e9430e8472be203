"""From a saved quantity to whatever its stream still needs, so that the assessment finds little missing."""

import uuid

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from apps.accounts.current import SignedInRequest
from apps.core.pages import next_url, with_next
from apps.deliveries.coverage import gaps
from apps.installations.access import for_editors
from apps.installations.models import Installation, Stream
from apps.measurements.models import Measurement
from apps.statements.live import LiveStream


@require_safe
@for_editors
def onward(request: SignedInRequest, installation: Installation, stream_id: uuid.UUID) -> HttpResponse:
    """Each form that it leads to comes back here, until nothing is left."""
    stream = get_object_or_404(installation.streams.active(), pk=stream_id)
    here = request.get_full_path()
    if evidence_form := _missing_evidence(stream, here):
        return redirect(evidence_form)
    live = LiveStream.of(stream)
    if live is None or live.situation.figures["verdict"] == "incomplete":
        messages.warning(request, _("This stream has no verdict yet. Its result says what is missing."))
        return redirect(stream)
    return redirect(
        _open_question(live, here)
        or next_url(request, _undescribed_stream(installation))
        or reverse("assessments:draft", args=[installation.pk])
    )


def _missing_evidence(stream: Stream, back: str) -> str:
    measurement, installation = Measurement.objects.filter(stream=stream).first(), stream.installation
    found = gaps([installation.pk], installation.year, stream) if measurement and measurement.uses_log else []
    if not found:
        return ""
    url = reverse("deliveries:evidence_add", args=[installation.pk, found[0].meter.supplier_id])
    return with_next(f"{url}?meter={found[0].meter.pk}", back)


def _open_question(live: LiveStream, back: str) -> str:
    arguments = [live.stream.installation_id, live.stream.pk]
    blocking = [found["outcome"] for found in live.evaluated.values() if found["blocks"]]
    if "partner-unanswered" in blocking:
        return with_next(reverse("statements:edit", args=[*arguments, "partner"]), back)
    # Anything else is a decision, such as whether to justify a tier or improve it, and that page explains it.
    return reverse("statements:stream", args=arguments) if blocking else ""


def _undescribed_stream(installation: Installation) -> str:
    stream = installation.streams.active().filter(measurement=None).first()
    return stream.get_absolute_url() if stream else ""
