"""The case of an installation's live records, and what keeps it from being frozen."""

import datetime
from collections.abc import Iterator, Mapping

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.calculation.figures import judged
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.core.errors import Blocker
from apps.installations.models import Installation, Stream
from apps.instruments.kinds import WEIGHERS
from apps.instruments.models import Instrument
from apps.measurements.checks import lacks_reason
from apps.measurements.entries import Entry, case_of, entries_of, instruments_for


def active_entries(installation: Installation) -> list[Entry]:
    return entries_of(installation, archived_at=None)


def build_case(installation: Installation, on_date: datetime.date) -> Document:
    """Streams that have no quantity yet are left out; `blockers` names them."""
    ready = [entry for entry in active_entries(installation) if entry.is_ready]
    return case_of(installation, ready, instruments_for(installation, ready, on_date))


def stream_case(stream: Stream, on_date: datetime.date) -> Document | None:
    """A case of this stream alone. A source whose emissions are not stated yet counts as emitting none."""
    entry = Entry.of(stream)
    if entry.gaps:
        return None
    return case_of(stream.installation, [entry], instruments_for(stream.installation, [entry], on_date))


def describe_measurements(
    installation: Installation, entries: list[Entry] | None = None
) -> dict[str, Document]:
    entries = active_entries(installation) if entries is None else entries
    return {entry.stream.key: describe(entry) for entry in entries if entry.measurement}


def describe(entry: Entry) -> Document:
    assert entry.measurement is not None
    return {
        "pattern": str(entry.measurement.pattern),
        "instruments": sorted(entry.instrument_keys),
        "deliveries": entry.log.description if entry.log else None,
    }


def blockers(
    installation: Installation, documents: Documents, entries: list[Entry] | None = None
) -> list[Blocker]:
    register = {item.key: item for item in installation.instruments.all()}
    return [
        blocker
        for entry in (active_entries(installation) if entries is None else entries)
        for blocker in stream_blockers(entry, documents, register)
    ]


def stream_blockers(
    entry: Entry, documents: Documents, register: Mapping[str, Instrument]
) -> Iterator[Blocker]:
    stream = entry.stream
    url, names = stream.get_absolute_url(), {"stream": stream.name}
    emissions_url = reverse("measurements:emissions", args=[stream.installation_id, stream.pk])
    if entry.measurement is None:
        yield Blocker(_("Describe how “%(stream)s” is measured.") % names, url)
    elif entry.measurement.uses_log and not entry.log:
        yield Blocker(_("The delivery log has nothing for “%(stream)s” in the reporting year.") % names, url)
    elif entry.gaps:
        yield Blocker(_("The measurement of “%(stream)s” is unfinished.") % names, url)
    if entry.lacks_emissions:
        yield Blocker(_("State the yearly emissions of “%(stream)s”.") % names, emissions_url)
    if entry.factors_are_for_another_unit:
        message = _("The unit of “%(stream)s” has changed. Check its calculation factors.")
        yield Blocker(message % names, emissions_url)
    figures = documents.stream_figures.get(stream.key)
    if figures is None:
        return

    counted = entry.quantity_keys if entry.factors_are_for_another_unit else entry.instrument_keys
    for key in sorted((counted & register.keys()) - documents.instruments.keys()):
        message = _("“%(instrument)s” has no route yet, so its uncertainty is unknown.")
        yield Blocker(message % {"instrument": register[key]}, register[key].get_absolute_url())
    if _lacks_instrument(figures):
        yield Blocker(_("“%(stream)s” needs a tier, so it must be measured with an instrument.") % names, url)
    for term in figures["terms"]:
        if term["instrument"] in register and _sums_readings(term, register[term["instrument"]]):
            message = _(
                "“%(row)s” of “%(stream)s” counts too much as one reading, though its instrument’s error "
                "comes with each. Enter the single loads and their number, or correct the instrument’s range."
            )
            yield Blocker(message % {**names, "row": term["name"]}, f"{url}#lines-{term['id']}")
    unexplained = set(figures["independence_reasons_missing"])
    for section in ("lines", "factors", "inputs"):
        unexplained |= {
            row["id"] for row in getattr(entry.measurement, section, ()) if lacks_reason(section, row)
        }
    for term in figures["terms"]:
        if term["id"] in unexplained:
            message = _("Give the reason why “%(row)s” of “%(stream)s” does not count as fully correlated.")
            anchor = "correlations" if term["kind"] == "input" else f"{term['kind']}s-{term['id']}"
            yield Blocker(message % {**names, "row": term["name"]}, f"{url}#{anchor}")


def _lacks_instrument(figures: Document) -> bool:
    """Figures entered as estimates must not earn a tier after the stream's class or method has changed."""
    if not figures["threshold_required_pct"] or figures["uncertainty_pct"] is None:
        return False
    terms = [term for term in figures["terms"] if not term["exact"]]
    if "gas" in figures:
        return not all(term["instrument"] for term in terms)
    return not any(term["instrument"] and term["sensitivity"] for term in terms)


def _sums_readings(term: Document, instrument: Instrument) -> bool:
    """An error that is an amount all but vanishes where a year's loads are entered as one."""
    if term["kind"] != "line" or not term["absolute"]:
        return False
    if top := instrument.range_max or instrument.used_max:
        return judged(term["value"] / term["readings"]) > judged(top * term["instrument_unit_factor"])
    return instrument.kind in WEIGHERS and term["readings"] == 1 and not term["id"].startswith("log:")
