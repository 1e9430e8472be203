"""What would reach each stream's next tier, frozen with the result."""

from apps.calculation import next_tier
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.measurements.entries import rows_of

CONTRIBUTORS_SHOWN = 8


def evaluate(documents: Documents) -> dict[str, Document]:
    return {key: reach(_alone(documents, key), key) for key in documents.streams}


def reach(case: Document, key: str, tier: int | None = None) -> Document:
    outlook = next_tier(case, key, tier)
    return {**outlook, "contributors": outlook["contributors"][:CONTRIBUTORS_SHOWN]}


def _alone(documents: Documents, key: str) -> Document:
    """A tier depends on its own stream only, so the others need not be calculated each time."""
    case, used = documents.case, {row.get("instrument") for row in rows_of(documents.streams[key])}
    listings = ("source_streams", "emission_sources")
    return {
        **case,
        **{listing: [row for row in case.get(listing, []) if row["id"] == key] for listing in listings},
        "instruments": [row for row in case.get("instruments", []) if row["id"] in used],
    }
