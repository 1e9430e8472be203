"""The operator's statements as a frozen version holds them, and what they leave in the way of a freeze."""

import datetime
from collections.abc import Iterable
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.core.errors import Blocker
from apps.installations.models import Attachment, Installation, Stream
from apps.statements.evaluation import evaluate
from apps.statements.models import ImprovementReporting, Justification, Procedure, Statement
from apps.statements.outcomes import JUSTIFIED, OUTCOMES, UNJUSTIFIABLE
from apps.statements.topics import TOPICS

__all__ = ["applicable", "blockers", "claims", "describe_statement", "describe_statements", "evaluate"]


def describe_statements(installation: Installation) -> Document:
    """Every statement, needed or not: {"streams": {key: {topic: answers}}, "procedures": {kind: answers}}.

    A topic that holds a list has a list of answers.
    """
    keys = dict(installation.streams.active().values_list("pk", "key"))
    of_streams = [
        statement
        for model in dict.fromkeys(topic.model for topic in TOPICS.values())
        for statement in model.objects.filter(installation=installation).order_by("created_at", "pk")
        if statement.stream_id in keys
    ]
    procedures = list(Procedure.objects.filter(installation=installation))
    reporting = ImprovementReporting.objects.filter(installation=installation).first()
    attachments = installation.attachments.by_subject(row.pk for row in (*of_streams, *procedures))
    streams: dict[str, Document] = {}
    for statement in of_streams:
        topics = streams.setdefault(keys[statement.stream_id], {})
        described = describe_statement(statement, attachments[statement.pk])
        if TOPICS[statement.topic].is_list:
            topics.setdefault(statement.topic, []).append(described)
        else:
            topics[statement.topic] = described
    return {
        "streams": streams,
        "procedures": {row.kind: describe_statement(row, attachments[row.pk]) for row in procedures},
        "last_report_year": reporting.last_year if reporting else None,
    }


def describe_statement(statement: Statement, attachments: Iterable[Attachment] = ()) -> Document:
    answers = {
        name: value.isoformat() if isinstance(value, datetime.date) else value
        for name, value in statement.answers().items()
    }
    return {"id": str(statement.pk), **answers, "evidence": [row.reference for row in attachments]}


def applicable(documents: Documents) -> Document:
    """The dossier's statements without those, and their files, that the result does not call for."""
    declared, evaluations = documents.dossier["statements"], evaluate(documents)
    streams = {
        key: {
            topic: _in_use(declared["streams"][key][topic], found)
            for topic, found in topics.items()
            if topic in declared["streams"].get(key, {}) and found["outcome"] not in UNJUSTIFIABLE
        }
        for key, topics in evaluations["streams"].items()
    }
    return {**declared, "streams": {key: topics for key, topics in streams.items() if topics}}


def _in_use(answers: Any, found: Document) -> Any:
    if "series" in found:
        return [series for series in answers if series["id"] in found["series"]]
    if found.get("needs_plan") is False:
        return {name: value for name, value in answers.items() if name not in Justification.PLAN}
    return answers


def claims(documents: Documents, key: str) -> dict[str, str]:
    """A stream's statements that hold only with the authority's consent: their titles by topic."""
    topics = documents.dossier.get("evaluations", {}).get("streams", {}).get(key, {})
    return {code: str(topic.title) for code, topic in TOPICS.items() if _needs_consent(topics.get(code, {}))}


def _needs_consent(found: Document) -> bool:
    reliefs = {series["outcome"] for series in found.get("series", {}).values()}
    return found.get("outcome") in JUSTIFIED or bool(reliefs & {"fewer-analyses", "correlation-within"})


def blockers(installation: Installation, documents: Documents) -> list[Blocker]:
    evaluations = evaluate(documents)
    streams = [stream for stream in installation.streams.active() if stream.key in evaluations["streams"]]
    found = [
        Blocker(
            _("%(name)s: %(problem)s") % {"name": stream.name, "problem": OUTCOMES[state["outcome"]].advice},
            _page_that_mends(stream, topic, state["outcome"]),
        )
        for stream in streams
        for topic, state in evaluations["streams"][stream.key].items()
        if state["blocks"]
    ]
    if (whole := evaluations["fall_back"]) and whole["blocks"]:
        url = reverse("installations:streams", args=[installation.pk])
        found.append(Blocker(str(OUTCOMES[whole["outcome"]].advice), url))
    return found


def _page_that_mends(stream: Stream, topic: str, outcome: str) -> str:
    arguments = [stream.installation_id, stream.pk]
    if outcome in UNJUSTIFIABLE or topic == "analyses":
        return f"{reverse('statements:stream', args=arguments)}#{topic}"
    return reverse("statements:edit", args=[*arguments, topic])
