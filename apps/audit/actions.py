"""Writes that leave their audit event in the same transaction."""

import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from django.db import models, transaction
from django.utils.translation import gettext as _

from apps.audit import verbs
from apps.audit.changes import differences, state_of
from apps.audit.models import Chain, Event
from apps.audit.timeline import changes
from apps.core.canonical import Document
from apps.core.errors import EditConflict, Refused
from apps.core.formatting import NOTHING
from apps.core.models import Record

SITE_CHAIN = uuid.UUID(int=0)


@contextmanager
def locked(chain: uuid.UUID) -> Iterator[Chain]:
    """A transaction that no other write to this installation or organisation can overlap."""
    with transaction.atomic():
        yield Chain.objects.select_for_update().get_or_create(id=chain)[0]


def record_event(
    *,
    chain: uuid.UUID,
    verb: str,
    subject: models.Model,
    by: Any,
    before: Document | None = None,
    after: Document | None = None,
) -> Event:
    """`by` is the user, or None for the product's own work."""
    with locked(chain) as head:
        event = Event(
            chain=head,
            position=head.length + 1,
            actor=by,
            actor_name=str(by or ""),
            verb=verb,
            subject_type=subject._meta.label_lower,
            subject_id=str(subject.pk),
            subject_name=str(subject),
            before=before or {},
            after=after or {},
            previous_hash=head.last_hash,
        )
        event.hash = event.expected_hash()
        event.save(force_insert=True)
        head.length, head.last_hash = event.position, event.hash
        head.save()
    return event


def save_record(record: Record, *, chain: uuid.UUID, by: Any, verb: str | None = None) -> None:
    """Add or change `record`. Raises EditConflict if it was changed since it was read."""
    with locked(chain):
        if record._state.adding:
            record.save(force_insert=True)
            record_event(chain=chain, verb=verb or verbs.ADDED, subject=record, by=by, after=state_of(record))
            return
        stored = type(record)._base_manager.filter(pk=record.pk).first()
        if stored is None:
            raise Refused(_("Someone removed this while you were editing it."))
        before, after = differences(state_of(stored), state_of(record))
        if stored.revision != record.revision:
            raise edit_conflict(stored, _labelled(stored, chain, before, after))
        record.revision += 1
        record.save()
        record_event(
            chain=chain, verb=verb or verbs.CHANGED, subject=record, by=by, before=before, after=after
        )


def delete_record(record: Record, *, chain: uuid.UUID, by: Any) -> None:
    with locked(chain):
        record_event(chain=chain, verb=verbs.REMOVED, subject=record, by=by, before=state_of(record))
        record.delete()


def edit_conflict(stored: Record, differing: Iterable[str]) -> EditConflict:
    last = Event.objects.filter(subject_id=str(stored.pk)).order_by("-position").first()
    message = _(
        "%(person)s saved this while you were editing it, so your entries are not saved yet. "
        "The saved version differs from yours in: %(values)s. Take over what you need and save again."
    ) % {"person": (last and last.actor_name) or _("Someone"), "values": "; ".join(differing) or NOTHING}
    return EditConflict(message, revision=stored.revision)


def _labelled(stored: Record, chain: uuid.UUID, saved: Document, typed: Document) -> list[str]:
    """The saved values as the history would word them."""
    subject = {"subject_type": stored._meta.label_lower, "subject_id": str(stored.pk)}
    unsaved = Event(chain_id=chain, before=saved, after=typed, **subject)
    return [f"{change.label}: {change.before}" for change in changes(unsaved)]
