from typing import Any

from django import template

from apps.core.documents import Documents
from apps.core.formatting import decimal_sign, format_number
from apps.core.vocabulary import Status
from apps.statements.outcomes import JUSTIFIED, OUTCOMES
from apps.statements.wording import procedure_sections, stream_sections

register = template.Library()
FIGURES_LISTED = 400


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
def is_justified(documents: Documents, key: str) -> bool:
    """Whether the stream's lower tier has a justification that holds."""
    found = documents.dossier.get("evaluations", {}).get("streams", {}).get(key, {}).get("tier")
    return bool(found) and found["outcome"] in JUSTIFIED


@register.filter
def figure_list(values: list[float]) -> str:
    """A year of daily analyses fits. The dossier holds a longer series whole."""
    listed = [format_number(value, 12) for value in values[:FIGURES_LISTED]]
    return "; ".join([*listed, "…"] if len(values) > FIGURES_LISTED else listed)


@register.filter
def euros(amount: float | None) -> str:
    cents = round((amount or 0) * 100)
    fraction = f"{decimal_sign()}{cents % 100:02}" if cents % 100 else ""
    return f"{format_number(cents // 100)}{fraction}\u00a0€"


@register.filter
def fine_percent(value: float) -> str:
    """With the digits that a reader needs to repeat the sum in which it stands."""
    return f"{format_number(value)}\u00a0%"
