"""Filters that open an assessment's `Documents` for the templates under assessments/frozen/."""

from django import template

from apps.assessments.sections import instrument_sections, stream_sections
from apps.calculation.rulebooks import rulebook
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.evidence.references import references_in
from apps.installations.models import StreamClass

register = template.Library()

register.filter(stream_sections)
register.filter(instrument_sections)
register.filter("rulebook", rulebook)


@register.filter
def installation_findings(documents: Documents) -> list[Document]:
    return documents.findings_of("installation")


@register.filter
def evidence(documents: Documents) -> list[Document]:
    return sorted(references_in(documents.dossier), key=lambda reference: reference["name"].casefold())


@register.filter
def class_name(code: str) -> str:
    return str(StreamClass(code).label)
