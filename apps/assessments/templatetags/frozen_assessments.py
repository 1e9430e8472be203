"""Filters that open an assessment's `Documents` for the templates under assessments/frozen/."""

from django import template

from apps.assessments.sections import instrument_sections, stream_sections
from apps.calculation.rulebooks import rulebook
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.evidence.references import references_in
from apps.installations.models import StreamClass
from apps.measurements.wording import CALCULATION_FACTORS

register = template.Library()

register.filter(stream_sections)
register.filter(instrument_sections)
register.filter("rulebook", rulebook)


@register.filter
def installation_findings(documents: Documents) -> list[Document]:
    return documents.findings_of("installation")


@register.filter
def evidence(documents: Documents) -> list[Document]:
    """Every file once, with the name of the instrument, stream or installation that it belongs to."""
    dossier = documents.dossier
    by_stream = (dossier["streams"], dossier["measurements"], dossier["statements"].get("streams", {}))
    parts: list[tuple[Document, object]] = [
        *((row.figures, dossier["instruments"].get(row.key)) for row in instrument_sections(documents)),
        *((named, [part.get(key) for part in by_stream]) for key, named in documents.stream_figures.items()),
        (dossier["installation"], dossier),
    ]
    files: dict[str, Document] = {}
    for named, part in parts:
        for reference in references_in(part):
            files.setdefault(reference["file"], {**reference, "subject": named["name"]})
    return list(files.values())


@register.filter
def class_limits(documents: Documents) -> list[Document]:
    return [limit for limit in documents.result["installation"]["class_limits"] if limit["members"]]


@register.filter
def contributor_name(row: Document) -> str:
    """The engine names a calculation factor by its stream and its code."""
    stream, _colon, code = row["name"].rpartition(": ")
    if row["kind"] == "calculation-factor" and code in CALCULATION_FACTORS:
        return f"{stream}: {CALCULATION_FACTORS[code]}"
    return str(row["name"])


@register.filter
def class_name(code: str) -> str:
    return str(StreamClass(code).label)
