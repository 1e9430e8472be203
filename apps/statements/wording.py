"""Frozen statements in the reader's words."""

from dataclasses import dataclass
from typing import Any

from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.calculation.analyses import METHODS
from apps.calculation.rulebooks import rulebook
from apps.core.canonical import Document
from apps.core.formatting import format_percent
from apps.core.vocabulary import Status
from apps.statements.models import AnalysisSeries, Procedure, QualityRecord, Statement
from apps.statements.outcomes import OUTCOMES
from apps.statements.topics import TOPICS, Topic

# For each procedure: the rulebook's topic, and what its summary should cover.
PROCEDURES = {
    "control": (
        "control-procedures",
        _(
            "How you keep the data right: who reviews it, how duties are divided, how errors are corrected "
            "and how outsourced work is checked."
        ),
    ),
    "calibration": (
        "calibration",
        _(
            "How and how often instruments are calibrated, adjusted and checked, how the results are "
            "compared with the tiers each year, and what happens when one fails."
        ),
    ),
    "suppliers": (
        "",
        _(
            "What is noted for each delivery, who registers a new meter, and who asks for missing "
            "certificates. With this procedure, a new supplier needs no new monitoring plan."
        ),
    ),
}


def _reference(rulebook_id: str, rule: str, question: str) -> str:
    if rule:
        return gettext(rulebook(rulebook_id).reference(rule))
    return gettext("Guidance Document 4, section %(section)s") % {"section": question}


def topic_reference(rulebook_id: str, topic: Topic, is_source: bool) -> str:
    rule = "measurement" if is_source and topic.rule == "tiers" else topic.rule
    return _reference(rulebook_id, rule, "9.2")


def in_words(model: type[Statement], name: str, value: Any) -> str:
    field: Any = model._meta.get_field(name)
    if isinstance(value, bool):
        return gettext("Yes") if value else gettext("No")
    if isinstance(field, models.FloatField):
        return format_percent(value)
    return str(dict(field.flatchoices).get(value, value))


def questions_and_answers(model: type[Statement], answers: Document) -> list[tuple[str, str]]:
    fields: dict[str, Any] = {field.name: field for field in model._meta.fields}
    return [
        (capfirst(str(fields[name].verbose_name)), in_words(model, name, answers[name]))
        for name in model.questions
        if answers.get(name) not in (None, "")
    ]


@dataclass(frozen=True)
class Section:
    """One topic of one stream: what was answered, and what that comes to."""

    topic: Topic
    reference: str
    answers: Any
    found: Document

    @property
    def status(self) -> Status:
        return OUTCOMES[self.found["outcome"]]

    @property
    def template(self) -> str:
        if self.topic.is_justification:
            return "statements/frozen/justification.html"
        return f"statements/frozen/{self.topic.code if self.topic.is_list else 'questions'}.html"

    @property
    def rows(self) -> list[tuple[str, str]]:
        return questions_and_answers(self.topic.model, self.answers)

    @property
    def ground(self) -> str:
        return in_words(self.topic.model, "ground", self.answers["ground"])

    @property
    def checks(self) -> list[Document]:
        records = sorted(self.answers or [], key=lambda record: record["done_date"], reverse=True)
        return [
            {
                "kind": kind,
                "name": name,
                "status": OUTCOMES[self.found["checks"][kind]],
                "records": [record for record in records if record["kind"] == kind],
            }
            for kind, name in QualityRecord.Kind.choices
        ]

    @property
    def series(self) -> list[Document]:
        return [
            {
                "answers": answers,
                "found": found,
                "factor": in_words(AnalysisSeries, "factor", answers["factor"]),
                "material": in_words(AnalysisSeries, "material", answers.get("material", "")),
                "method": METHODS.get(found.get("method"), ""),
            }
            for answers in self.answers or []
            if (found := self.found["series"].get(answers["id"]))
        ]


def stream_sections(
    rulebook_id: str, is_source: bool, declared: Document, evaluated: Document
) -> list[Section]:
    return [
        Section(topic, topic_reference(rulebook_id, topic, is_source), declared.get(code), evaluated[code])
        for code, topic in TOPICS.items()
        if code in evaluated
    ]


def procedure_sections(rulebook_id: str, declared: Document) -> list[Document]:
    return [
        {
            "kind": kind,
            "title": title,
            "reference": _reference(rulebook_id, PROCEDURES[kind][0], "9.3"),
            "prompt": PROCEDURES[kind][1],
            "answers": declared.get(kind),
            "rows": questions_and_answers(Procedure, declared.get(kind, {})),
        }
        for kind, title in Procedure.Kind.choices
    ]
