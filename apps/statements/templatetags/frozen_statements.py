from typing import Any

from django import template

from apps.core.documents import Documents
from apps.core.formatting import format_number, format_percent
from apps.core.vocabulary import Status
from apps.statements.outcomes import OUTCOMES
from apps.statements.wording import procedure_sections, stream_sections

register = template.Library()


@register.inclusion_tag("statements/frozen/section.html")
def statements_section(documents: Documents, key: str = "") -> dict[str, Any]:
    """What a stream declares or, with no key, the installation. Empty where there is nothing."""
    declared, evaluated = documents.dossier.get("statements", {}), documents.dossier.get("evaluations", {})
    book = documents.case["rulebook"]
    context = {"files_url": documents.files_url, "rulebook": book, "year": documents.case["year"]}
    if not key:
        procedures = procedure_sections(book, declared.get("procedures", {}))
        return context | {
            "procedures": [procedure for procedure in procedures if procedure["answers"]],
            "report": evaluated.get("improvement_report"),
        }
    sections = stream_sections(
        book,
        "gas" in documents.streams[key],
        declared.get("streams", {}).get(key, {}),
        evaluated.get("streams", {}).get(key, {}),
    )
    return context | {"sections": sections, "whole": evaluated.get("fall_back")}


@register.filter
def outcome(code: str) -> Status:
    return OUTCOMES[code]


@register.filter
def euros(amount: float | None) -> str:
    return f"{format_number(round(amount or 0, 2), 15)}\u00a0€"


@register.filter
def fine_percent(value: float) -> str:
    """With the digits that a reader needs to repeat the sum in which it stands."""
    return f"{format_number(value)}\u00a0%" if value else format_percent(value)
