"""An event in the reader's words.

A model whose field holds a code without `choices` names it in `history_values = {"field": function}`.
"""

import contextlib
import re
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.audit.models import Event
from apps.audit.verbs import SENTENCES
from apps.core.formatting import NO_BREAK_SPACE, NOTHING, format_date, format_instant, format_number

# As many as a float holds, so that no change reads the same before and after.
DIGITS = 15
INTERNAL_FIELDS = {"key", "position"}
EMPTY: tuple[Any, ...] = (None, "", [], {})
RAW_ID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
PART_LABELS = {
    "coverage_factor": gettext_lazy("Coverage factor k"),
    "expanded_uncertainty_pct": gettext_lazy("Expanded uncertainty"),
    "independence_reason": gettext_lazy("Why they are independent"),
    "specified_min": gettext_lazy("specified range, from"),
    "specified_max": gettext_lazy("specified range, to"),
    "used_min": gettext_lazy("used range, from"),
    "used_max": gettext_lazy("used range, to"),
}


@dataclass(frozen=True)
class Change:
    label: str
    before: str
    after: str


def sentence(event: Event) -> str:
    model = _model(event)
    values = {"kind": model._meta.verbose_name if model else _("record"), "subject": event.subject_name}
    # A kind of event that this release does not know still has to be listed.
    return capfirst(str(SENTENCES.get(event.verb, "%(kind)s “%(subject)s”")) % values)


def changes(event: Event) -> list[Change]:
    """In the order of the record's fields, leaving out what is empty or means nothing to a reader."""
    model = _model(event)
    fields = {field.name: field for field in model._meta.fields} if model else {}
    namers = getattr(model, "history_values", {})
    listed = []
    for name in {**fields, **event.before, **event.after}:
        values = event.before.get(name), event.after.get(name)
        if name in INTERNAL_FIELDS or all(value in EMPTY or _is_raw_id(value) for value in values):
            continue
        field = fields.get(name)
        shown = [
            str(namers[name](x)) if name in namers and x not in EMPTY else _shown(x, field) for x in values
        ]
        listed.append(Change(capfirst(str(field.verbose_name)) if field else _label(name), *shown))
    return listed


def _model(event: Event) -> type[models.Model] | None:
    try:
        return apps.get_model(event.subject_type)
    except LookupError:
        return None


def _is_raw_id(value: Any) -> bool:
    return isinstance(value, str) and bool(RAW_ID.fullmatch(value))


def _label(name: str) -> str:
    """For what is no field of a model, such as the parts of a row. Most have a label of the same words."""
    if name in PART_LABELS:
        return capfirst(str(PART_LABELS[name]))
    words = name.replace("_", " ")
    return capfirst(_(words)) if _(words) != words else _(capfirst(words))


def _shown(value: Any, field: Any = None) -> str:
    if value in EMPTY or _is_raw_id(value):
        return NOTHING
    if isinstance(value, list):
        separator = "\n" if isinstance(value[0], dict | list) else "; "
        return separator.join(_shown(item) for item in value)
    if isinstance(value, dict):
        told = {name: item for name, item in value.items() if item not in EMPTY and not _is_raw_id(item)}
        if "name" in told:
            told.pop("id", None)
        return "; ".join(f"{_label(name)}: {_shown(item)}" for name, item in told.items())
    if field and value in (choices := dict(field.flatchoices)):
        return str(choices[value])
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, float) or isinstance(field, models.FloatField):
        unit = getattr(field, "unit", "")
        return format_number(value, DIGITS) + (f"{NO_BREAK_SPACE}{unit}" if unit else "")
    if isinstance(field, models.DateField):
        with contextlib.suppress(ValueError):
            return format_instant(value) if isinstance(field, models.DateTimeField) else format_date(value)
    return str(value)
