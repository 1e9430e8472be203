"""What a record holds, and how two states of it differ."""

import json

from django.db import models

from apps.core.canonical import Document, canonical_json

_BOOKKEEPING = {"id", "revision", "created_at", "installation", "password", "last_login"}


def state_of(record: models.Model) -> Document:
    """The record's fields as JSON. A related record appears by its name at the time."""
    state: Document = {}
    for field in record._meta.fields:
        if field.name not in _BOOKKEEPING:
            value = getattr(record, field.name)
            state[field.name] = str(value) if isinstance(value, models.Model) else value
    return json.loads(canonical_json(state))


def differences(before: Document, after: Document) -> tuple[Document, Document]:
    names = [name for name in {**before, **after} if before.get(name) != after.get(name)]
    return {name: before.get(name) for name in names}, {name: after.get(name) for name in names}
