"""Which streams rest on an instrument, and what another route for it would give them."""

import datetime
from collections.abc import Mapping
from typing import Any

from django.db.models import QuerySet

from apps.core.canonical import Document
from apps.installations.models import Installation, Stream
from apps.instruments.models import Instrument
from apps.measurements.checks import Invalid, calculate
from apps.measurements.entries import Entry, Instruments, entries_of, instruments_for


def streams_using(instrument: Instrument) -> QuerySet[Stream]:
    installation = instrument.installation
    entries = entries_of(installation, archived_at=None)
    return installation.streams.filter(
        pk__in=[e.stream.pk for e in entries if instrument.key in e.instrument_keys]
    )


def tiers_with(
    installation: Installation, key: str, candidates: Mapping[str, Document], on_date: datetime.date
) -> dict[str, list[dict[str, Any]]]:
    """For each candidate, the figures of the streams whose quantity the instrument `key` measures."""
    entries = entries_of(installation, archived_at=None)
    entries = [entry for entry in entries if key in entry.quantity_keys]
    instruments = instruments_for(installation, entries, on_date)
    return {
        name: [_tier(entry, {**instruments, key: {**candidate, "id": key}}) for entry in entries]
        for name, candidate in candidates.items()
    }


def _tier(entry: Entry, instruments: Instruments) -> dict[str, Any]:
    try:
        documents = calculate(entry, instruments)
    except Invalid:
        documents = None
    figures = documents.stream_figures[entry.stream.key] if documents else {}
    return {
        "stream": entry.stream,
        "uncertainty_pct": figures.get("uncertainty_pct"),
        "tier_achieved": figures.get("tier_achieved"),
        "tier_required": entry.stream.requirement.tier,
        "verdict": figures.get("verdict", "incomplete"),
    }
