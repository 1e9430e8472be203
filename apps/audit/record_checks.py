import json
from collections.abc import Iterator
from typing import Any

from django.db.models import F, TextField
from django.db.models.functions import Cast

from apps.audit.actions import SITE_CHAIN
from apps.audit.checking import record_check
from apps.audit.models import Chain, Event
from apps.core.canonical import canonical_json


@record_check("Histories")
def check_chains() -> Iterator[str]:
    for chain in Chain.objects.order_by("pk"):
        for fault in _faults_in(chain):
            yield f"{_place(chain.pk)}: {fault}"
    # In one query, so that an event written meanwhile is seen together with its head.
    stray = Event.objects.filter(position__gt=F("chain__length")) | Event.objects.filter(position=0)
    for chain_id, position in stray.values_list("chain", "position"):
        yield f"{_place(chain_id)}: entry {position} lies outside the recorded length"
    headless = Event.objects.exclude(chain__in=Chain.objects.all())
    for chain_id in headless.values_list("chain", flat=True).distinct():
        yield f"{_place(chain_id)}: the head is missing"


def _faults_in(chain: Chain) -> Iterator[str]:
    position, last_hash = 0, ""
    # The documents are read as text, so that one that is no longer JSON is named like any other fault.
    events = (
        chain.events.filter(position__range=(1, chain.length))
        .defer("before", "after")
        .annotate(before_text=Cast("before", TextField()), after_text=Cast("after", TextField()))
    )
    try:
        for event in events.order_by("position").iterator():
            if event.position != position + 1:
                yield _missing(position + 1, event.position - 1)
            elif event.previous_hash != last_hash:
                yield f"entry {event.position} does not follow from the one before"
            if not _is_intact(event):
                yield f"entry {event.position} has been changed"
            position, last_hash = event.position, event.hash
    except (ValueError, TypeError):
        yield f"an entry from {position + 1} on cannot be read"
        return
    if position < chain.length:
        yield f"the end is cut off: {_missing(position + 1, chain.length)}"
    elif last_hash != chain.last_hash:
        yield f"entry {position} is not the one that the head records"


def _is_intact(event: Any) -> bool:
    texts = [event.before_text, event.after_text]
    try:
        event.before, event.after = map(json.loads, texts)
        is_as_written = [canonical_json(event.before), canonical_json(event.after)] == texts
        return is_as_written and event.created_at is not None and event.expected_hash() == event.hash
    except ValueError:
        return False


def _missing(first: int, last: int) -> str:
    return f"entry {first} is missing" if first == last else f"entries {first} to {last} are missing"


def _place(chain_id: Any) -> str:
    if chain_id == SITE_CHAIN:
        return "History of the site"
    about_itself = Event.objects.filter(chain=chain_id, subject_id=str(chain_id)).order_by("position")
    name = about_itself.values_list("subject_name", flat=True).last()
    return f"History of {name!r} ({chain_id})" if name else f"History {chain_id}"
