"""A difference in the reader's words."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import FieldDoesNotExist
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.assessments.comparison import labels
from apps.assessments.comparison.content import LOGGED_LINE
from apps.assessments.comparison.differences import Difference, Step
from apps.calculation.rulebooks import rulebook
from apps.calibrations.models import Calibration
from apps.calibrations.obstacles import OBSTACLES
from apps.core import vocabulary
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.core.findings import finding_text
from apps.core.formatting import NOTHING, format_date, format_number, format_percent
from apps.deliveries.models import MeterEvidence
from apps.installations.models import Installation, Stream, StreamClass
from apps.installations.models.stream import type_name
from apps.instruments.checklist import STATUSES
from apps.instruments.influences import CONDITIONS, RANGES, label_without_figures
from apps.instruments.models import Instrument
from apps.instruments.purposes import Purpose
from apps.measurements.models import EmissionData, Measurement
from apps.measurements.wording import CALCULATION_FACTORS
from apps.statements.models import Procedure
from apps.statements.outcomes import OUTCOMES
from apps.statements.topics import TOPICS

VALUES_SPELLED_OUT = 6
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_NOT_SHOWN = {"id", "name", "correlated", "counts", "points", "is_range", "is_own", "code", "number"}
_ROW_NAMES = {
    **CALCULATION_FACTORS,
    **{code: row[0] for code, row in RANGES.items()},
    "drift": labels.FIELDS["drift_pct"],
    "adjustment-factor": labels.FIELDS["adjustment_factor"],
    "mpe-factor": labels.FIELDS["mpe_factor"],
}
# The records whose fields the dossier copies, and whose labels and choices therefore name them.
_RECORDS: dict[str, Sequence[type[models.Model]]] = {
    "installation": (Installation, Procedure),
    "stream": (Stream, Measurement, EmissionData, MeterEvidence),
    "instrument": (Instrument, Calibration),
}


@dataclass(frozen=True)
class Words:
    """For one subject of one of the two assessments."""

    documents: Documents
    kind: str
    key: str

    def place(self, difference: Difference) -> str:
        steps = difference.steps
        if not steps:
            return str(labels.SUBJECTS[self.kind])
        # A row that comes or goes is named by its value.
        shown = steps[:-1] if isinstance(steps[-1], dict) else steps
        names = [self._step(shown[: index + 1]) for index in range(len(shown))]
        return " › ".join(name for name in names if name)

    def value(self, difference: Difference, value: Any) -> str:
        if not difference.steps and value:
            return self._subject(value)
        return self._value(difference.steps, value)

    def _subject(self, content: Document) -> str:
        figures = content["figures"]
        grade = figures.get("route") or vocabulary.tier_name(figures.get("tier_achieved"))
        parts = (content.get("name") or self.key, format_percent(figures["uncertainty_pct"]), grade)
        return ", ".join(part for part in parts if part != NOTHING)

    def _step(self, steps: Sequence[Step]) -> str:
        step = steps[-1]
        if isinstance(step, dict):
            return self._row_name(step)
        parent = steps[-2] if len(steps) > 1 else ""
        if parent in ("statements", "outcomes") and step in TOPICS:
            return str(TOPICS[step].title)
        if parent == "procedures" and step in Procedure.Kind:
            return str(Procedure.Kind(step).label)
        if step in labels.UNNAMED:
            return ""
        field = self._field(steps)
        is_statement = steps[0] in ("statements", "procedures")
        # Outside a factor, a reference is the number of a document.
        is_document = step == "reference" and "factors" not in steps
        if step in labels.FIELDS and not (field and (is_statement or is_document)):
            return str(labels.FIELDS[step])
        return capfirst(str(field.verbose_name) if field else step.replace("_", " "))

    def _row_name(self, row: Document) -> str:
        name = row.get("name") or _ROW_NAMES.get(row.get("id", ""))
        if row.get("code") in CONDITIONS:
            name = label_without_figures(row["code"])
        dates = (format_date(value) for field, value in row.items() if field.endswith("date") and value)
        return str(name or next(dates, "") or (row.get("id") if "value" in row else ""))

    def _field(self, steps: Sequence[Step]) -> Any:
        names = [step for step in steps if isinstance(step, str)]
        topic = TOPICS.get(names[1]) if names[0] == "statements" and len(names) > 1 else None
        for model in (topic.model,) if topic else _RECORDS[self.kind]:
            try:
                field = model._meta.get_field(names[-1])
            except FieldDoesNotExist:
                continue
            if field.concrete:
                return field
        return None

    def _value(self, steps: Sequence[Step], value: Any) -> str:
        name = next((step for step in reversed(steps) if isinstance(step, str)), "")
        if value in (None, "", [], {}):
            return NOTHING
        if isinstance(value, bool):
            return _("Yes") if value else _("No")
        if isinstance(value, dict):
            return self._warning(value["id"]) if name == "warnings" else self._record(steps, value)
        if isinstance(value, list):
            return self._list(steps, name, value)
        if isinstance(value, str):
            return self._code(steps, name, value)
        return self._number(steps, name, value)

    def _record(self, steps: Sequence[Step], record: Document) -> str:
        if "sha256" in record:
            return f"{record['name']} ({record['sha256'][:12]})"
        if "covers_used_range" in record:
            return format_percent(record["pct"])
        shown = {
            name: self._value((*steps, name), part) for name, part in record.items() if name not in _NOT_SHOWN
        }
        facts = [f"{self._step((*steps, name))}: {text}" for name, text in shown.items() if text != NOTHING]
        title = record.get("name") or _ROW_NAMES.get(record.get("id", ""))
        return "\n".join([str(title), *facts] if title else facts)

    def _list(self, steps: Sequence[Step], name: str, values: list) -> str:
        if len(values) > VALUES_SPELLED_OUT and all(isinstance(value, int | float) for value in values):
            text = ngettext(
                "%(count)s value, %(sum)s in all", "%(count)s values, %(sum)s in all", len(values)
            )
            return text % {"count": format_number(len(values)), "sum": format_number(math.fsum(values), 9)}
        return "; ".join(self._value(steps, value) for value in values)

    def _number(self, steps: Sequence[Step], name: str, value: float) -> str:
        if name.startswith("tier_") or name == "target_tier":
            return vocabulary.tier_name(value)
        if name.endswith("year"):
            return str(value)
        if name == "uncertainty_pct":
            return format_percent(value)
        unit = vocabulary.unit_sign(getattr(self._field(steps), "unit", ""))
        if name.endswith("pct"):
            unit = "%"
        elif name == "quantity":
            unit = vocabulary.unit_sign(self.documents.stream_figures[self.key]["unit"])
        # Calculated figures are rounded. What was typed is shown in full, or two values might look alike.
        return f"{format_number(value, 6 if steps[0] == 'figures' else 12)} {unit}".strip()

    def _code(self, steps: Sequence[Step], name: str, code: str) -> str:
        book = rulebook(self.documents.case["rulebook"])
        if steps[0] == "outcomes":
            return str(OUTCOMES[code].advice or OUTCOMES[code].label)
        if name == "instrument":
            return self.documents.instruments.get(code, {}).get("name") or code
        if name in ("applies_to", "between"):
            return self._term(code)
        if name == "type" and self.kind == "stream":
            return type_name(book, code, "")
        if name in ("answer", "status") and code in STATUSES:
            return str(STATUSES[code].label)
        if name == "obstacles" and code in OBSTACLES:
            return str(OBSTACLES[code].text)
        if name == "missing_evidence":
            return str(Purpose(code).label)
        if name == "verdict":
            return str(vocabulary.VERDICTS[code].label)
        if name == "class" and self.kind == "stream":
            return str(StreamClass(code).label)
        if name in _SIGNS:
            return _SIGNS[name](code)
        if name.endswith("date") and _ISO_DATE.fullmatch(code):
            return format_date(code)
        catalogue: Any = {"fuel": book.fuels, "type": book.default_instruments}.get(name, {})
        if code in catalogue:
            return _(catalogue[code].name)
        choices = dict(getattr(self._field(steps), "flatchoices", ()))
        return str(choices.get(code) or labels.CODES.get(name, {}).get(code) or code)

    def _term(self, term_id: str) -> str:
        if term_id == LOGGED_LINE:
            return _("Delivery log")
        terms = self.documents.stream_figures[self.key]["terms"]
        return next((term["name"] for term in terms if term["id"] == term_id), None) or term_id

    def _warning(self, code: str) -> str:
        findings = self.documents.findings_of(self.kind, self.key)
        return "\n".join(finding_text(finding) for finding in findings if finding["code"] == code)


_SIGNS = {"unit": vocabulary.unit_sign, "route": vocabulary.route_name, "category": vocabulary.category_name}
