from dataclasses import replace

from django import template

from apps.assessments.models import VersionStatus
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.evidence.references import references_in
from apps.monitoring import letters
from apps.monitoring.outcomes import OUTCOMES

register = template.Library()

register.filter("outcome", lambda code: OUTCOMES[code])
register.filter("stage", lambda code: letters.STAGES[code])
register.filter("version_status", lambda code: VersionStatus(code).label)
register.filter("working", letters.working)
register.filter("lapse_text", letters.lapse_text)
register.filter("paragraphs", letters.paragraphs)


@register.filter
def check_evidence(documents: Documents) -> list[Document]:
    """A yearly check's files, each with the name of the instrument or stream that it belongs to."""
    dossier = documents.dossier
    parts = [(device["name"], device) for place in dossier["places"] for device in place["devices"]]
    parts += [(documents.streams[key]["name"], part) for key, part in dossier["measurements"].items()]
    return [reference | {"subject": name} for name, part in parts for reference in references_in(part)]


@register.filter
def with_approved_routes(documents: Documents) -> Documents:
    """For display. A check's case holds a calibrated figure as a component, which is no change of route."""
    routes = {place["id"]: place["route"] for place in documents.dossier["places"] if place["route"]}
    rows = [row | {"route": routes.get(row["id"], row["route"])} for row in documents.result["instruments"]]
    return replace(documents, result=documents.result | {"instruments": rows})
