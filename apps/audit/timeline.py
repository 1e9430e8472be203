"""An event in the reader's words. What is stored, and hashed, stays as it is."""

import contextlib
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.audit.models import Event
from apps.audit.terms import terms_of
from apps.audit.verbs import SENTENCES
from apps.core.canonical import Document
from apps.core.formatting import NO_BREAK_SPACE, NOTHING, format_date, format_instant, format_number
from apps.core.vocabulary import unit_sign

# As many as a float holds, so that no change reads the same before and after.
DIGITS = 15
INTERNAL_FIELDS = {"key", "position"}
EMPTY: tuple[Any, ...] = (None, "", [], {})
RAW_ID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
# For what events tell beside the fields of their record.
LABELS = {
    "added": gettext_lazy("Rows added"),
    "case_sha256": gettext_lazy("SHA-256 of the case"),
    "days": gettext_lazy("Days of validity"),
    "deliveries": gettext_lazy("Deliveries"),
    "fingerprint": gettext_lazy("Fingerprint"),
    "hash": gettext_lazy("Fingerprint"),
    "note": gettext_lazy("Note"),
    "notes": gettext_lazy("Note"),
    "read-only": gettext_lazy("Read-only"),
    "seed": gettext_lazy("Seed"),
    "sha256": gettext_lazy("SHA-256 of the file"),
    "skipped": gettext_lazy("Rows left as they were"),
    "token": gettext_lazy("Token"),
    "trials": gettext_lazy("Trials"),
    "updated": gettext_lazy("Rows updated"),
}


@dataclass(frozen=True)
class Change:
    label: str
    before: str
    after: str


def sentence(event: Event) -> str:
    model = _model(event)
    values = {
        "kind": model._meta.verbose_name if model else _("record"),
        "subject": terms_of(event.subject_type).subject(event.subject_name),
    }
    # A kind of event that this release does not know still has to be listed.
    return capfirst(str(SENTENCES.get(event.verb, "%(kind)s “%(subject)s”")) % values)


def changes(event: Event) -> list[Change]:
    return _Details(event, {}).changes()


def with_changes(events: Iterable[Event]) -> Iterator[tuple[Event, list[Change]]]:
    """Looks up each directory of names once for all the events."""
    looked_up: dict[Any, Mapping[Any, str]] = {}
    return ((event, _Details(event, looked_up).changes()) for event in events)


def _model(event: Event) -> type[models.Model] | None:
    try:
        return apps.get_model(event.subject_type)
    except LookupError:
        return None


def _says_nothing(value: Any) -> bool:
    return value in EMPTY or (isinstance(value, str) and bool(RAW_ID.fullmatch(value)))


class _Details:
    def __init__(self, event: Event, looked_up: dict[Any, Mapping[Any, str]]) -> None:
        self.event, self.looked_up, self.terms = event, looked_up, terms_of(event.subject_type)

    def changes(self) -> list[Change]:
        """In the order of the record's fields, leaving out what is empty or means nothing to a reader."""
        model, before, after = _model(self.event), self.event.before, self.event.after
        fields = {field.name: field for field in model._meta.fields} if model else {}
        listed = []
        for name in {**fields, **before, **after}:
            values, field = (before.get(name), after.get(name)), fields.get(name)
            if name not in INTERNAL_FIELDS and not all(map(_says_nothing, values)):
                label = self._label(name, field)
                listed.append(Change(label, *(self._shown(name, value, field) for value in values)))
        return listed

    def _label(self, name: str, field: Any = None) -> str:
        # The name that Django makes up for a field is a plain string, and English.
        if field and not isinstance(field.verbose_name, str):
            return capfirst(str(field.verbose_name))
        return capfirst(str(self.terms.labels.get(name) or LABELS.get(name) or name.replace("_", " ")))

    def _shown(self, name: str, value: Any, field: Any = None) -> str:
        if _says_nothing(value):
            return NOTHING
        if isinstance(value, list):
            separator = "\n" if field and isinstance(value[0], dict) else "; "
            return separator.join(self._shown(name, item) for item in value)
        if name in self.terms.wordings:
            value = self.terms.wordings[name](value)
        if isinstance(value, dict):
            return self._row(value)
        if isinstance(value, bool):
            return _("Yes") if value else _("No")
        if isinstance(value, int | float) and not getattr(field, "choices", None):
            return _figure(name, value, field)
        return self._text(name, value, field)

    def _row(self, row: Document) -> str:
        # Stored rows are in alphabetical order, which puts "to" before "from".
        parts = {name: row[name] for name in (*self.terms.labels, *row) if name in row}
        facts = "; ".join(
            f"{self._label(name)}: {f'({shown})' if _holds_rows(item) else shown}"
            for name, item in parts.items()
            if name not in ("id", "name") and (shown := self._shown(name, item)) != NOTHING
        )
        return " — ".join(filter(None, (str(row.get("name") or row.get("id") or ""), facts)))

    def _text(self, name: str, value: Any, field: Any) -> str:
        if directory := self.terms.directories.get(name):
            key = (directory, self.event.chain_id)
            if key not in self.looked_up:
                self.looked_up[key] = directory(self.event.chain_id)
            names = self.looked_up[key]
            return names.get((self.event.subject_id, value)) or names.get(value) or str(value)
        if name in ("unit", "per_unit"):
            return _("fraction") if value == "fraction" else unit_sign(value)
        if isinstance(field, models.DateField):
            with contextlib.suppress(ValueError):
                return (format_instant if isinstance(field, models.DateTimeField) else format_date)(value)
        # A part of a row may have the name of a field, and other codes.
        codes = dict(field.flatchoices) if field and field.choices else self.terms.codes.get(name, {})
        return str(codes.get(value, value))


def _holds_rows(value: Any) -> bool:
    return isinstance(value, list) and isinstance(value[0], dict)


def _figure(name: str, value: float, field: Any) -> str:
    if name == "seed" or name.endswith("year"):
        return str(value)
    unit = "%" if name.endswith("pct") else unit_sign(getattr(field, "unit", ""))
    return format_number(value, DIGITS) + (f"{NO_BREAK_SPACE}{unit}" if unit else "")
