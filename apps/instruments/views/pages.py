"""What the pages of one instrument share."""

import uuid
from typing import Any

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse

from apps.core.pages import next_url, with_next
from apps.installations.models import Installation
from apps.instruments.models import Instrument


def instrument_of(installation: Installation, instrument_id: uuid.UUID) -> Instrument:
    return get_object_or_404(installation.instruments, pk=instrument_id)


def frame(installation: Installation, instrument_id: uuid.UUID) -> dict[str, Any]:
    """The context of `instruments/base.html`. Its instrument is the stored one, whatever a form holds."""
    return {
        "layout": "instruments/base.html",
        "installation": installation,
        "instrument": instrument_of(installation, instrument_id),
    }


def onward(request: HttpRequest, page: str, instrument: Instrument) -> str:
    """Another of the instrument's pages, remembering where the user wants to end up."""
    return with_next(reverse(page, args=[instrument.installation_id, instrument.pk]), next_url(request, ""))
