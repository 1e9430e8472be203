"""A stream's statements against its result as the records stand now."""

from dataclasses import replace
from functools import cached_property

from django.utils import timezone

from apps.calculation import CaseError, assess
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.installations.models import Stream
from apps.measurements.snapshot import build_case, stream_case
from apps.statements import evaluation
from apps.statements.evaluation.partners import may_lack_supplier_data
from apps.statements.evaluation.situation import Situation
from apps.statements.models import StreamStatement
from apps.statements.outcomes import UNJUSTIFIABLE
from apps.statements.snapshot import describe_statement, describe_statements
from apps.statements.topics import TOPICS, Topic
from apps.statements.wording import Section, stream_sections


class LiveStream:
    def __init__(self, stream: Stream, documents: Documents) -> None:
        self.stream, self.documents = stream, documents
        self.situation = Situation(documents, stream.key)

    @classmethod
    def of(cls, stream: Stream) -> "LiveStream | None":
        """None until the stream's quantity can be calculated."""
        case = stream_case(stream, timezone.localdate())
        if case is None or (result := _result_of(case)) is None:
            return None
        return cls(stream, Documents(case, result, {"statements": describe_statements(stream.installation)}))

    @property
    def declared(self) -> Document:
        return self.documents.dossier["statements"]["streams"].get(self.stream.key, {})

    @cached_property
    def evaluated(self) -> Document:
        return evaluation.evaluate_stream(self.situation)

    @property
    def sections(self) -> list[Section]:
        return stream_sections(self.situation.book.id, self.stream.is_source, self.declared, self.evaluated)

    @property
    def offered(self) -> list[Topic]:
        """What the operator may declare, though nothing asks for it."""
        fits = {
            "supplier-quantity": may_lack_supplier_data(self.situation),
            "supplier-factors": not self.stream.is_source,
            "analyses": not self.stream.is_source and self.situation.figures["threshold_required_pct"],
        }
        return [TOPICS[code] for code in fits if fits[code] and code not in self.evaluated]

    def is_open(self, topic: Topic) -> bool:
        if found := self.evaluated.get(topic.code):
            return found["outcome"] not in UNJUSTIFIABLE
        return topic in self.offered

    @property
    def unused(self) -> list[tuple[Topic, Document]]:
        """Earlier answers that the present result does not call for."""
        return [
            (topic, answers)
            for code, topic in TOPICS.items()
            if code in self.declared and not self.is_open(topic)
            for answers in (self.declared[code] if topic.is_list else [self.declared[code]])
        ]

    @cached_property
    def whole(self) -> Document | None:
        """The whole installation against the fall-back limit. Unknown while any stream is unfinished."""
        if not self.situation.is_fall_back:
            return None
        installation = self.stream.installation
        case = build_case(installation, timezone.localdate())
        if result := _result_of(case):
            documents = Documents(case, result)
            if len(documents.streams) == installation.streams.active().count():
                return evaluation.whole_installation(documents)
        limit = self.documents.result["installation"]["fall_back"]["limit_pct"]
        return {"outcome": "whole-unknown", "blocks": True, "uncertainty_pct": None, "limit_pct": limit}

    @property
    def report(self) -> Document | None:
        return evaluation.evaluate(self.documents)["improvement_report"]

    def trying(self, statement: StreamStatement) -> Section | None:
        """What the topic would come to with `statement`, which need not be saved, as its only entry."""
        answers = describe_statement(statement)
        declared = {
            **self.declared,
            statement.topic: [answers] if TOPICS[statement.topic].is_list else answers,
        }
        dossier = {"statements": {"streams": {self.stream.key: declared}}}
        trial = LiveStream(self.stream, replace(self.documents, dossier=dossier))
        return next((section for section in trial.sections if section.topic.code == statement.topic), None)


def _result_of(case: Document) -> Document | None:
    try:
        return assess(case)
    except CaseError:
        return None
