"""Which conclusions of a frozen result differ under today's rules."""

from collections.abc import Iterator
from typing import Any

from apps.core.canonical import Document

_OF_INSTALLATION = ("category", "low_emitter", "must_submit")
_OF_STREAM = ("verdict", "tier_required", "tier_achieved")
Place = tuple[str, str, str]


def changed_verdicts(frozen: Document, now: Document) -> Iterator[Document]:
    before, after = _conclusions(frozen), _conclusions(now)
    names = {
        (listing, row["id"]): row.get("name")
        for listing in ("source_streams", "emission_sources", "instruments")
        for row in frozen.get(listing, [])
    }
    for place in before | after:
        if before.get(place) != after.get(place):
            listing, key, field = place
            subject = names.get((listing, key)) or key or listing
            yield {"subject": subject, "field": field, "frozen": before.get(place), "now": after.get(place)}


def _conclusions(result: Document) -> dict[Place, Any]:
    whole = result["installation"]
    found: dict[Place, Any] = {("installation", "", name): whole.get(name) for name in _OF_INSTALLATION}
    found["installation", "", "fall_back_met"] = (whole.get("fall_back") or {}).get("met")
    for limit in whole.get("class_limits", []):
        members = ", ".join(limit["members"])
        found["class_limits", members, f"{limit['class']}_limit_exceeded"] = limit["exceeded"]
    for listing in ("source_streams", "emission_sources"):
        for stream in result.get(listing, []):
            found.update({(listing, stream["id"], name): stream.get(name) for name in _OF_STREAM})
    for instrument in result.get("instruments", []):
        found["instruments", instrument["id"], "admissible"] = instrument["admissible"]
    return found
