"""A stream's working, from an assessment's documents alone."""

from typing import Any

from django import template

from apps.calculation.rulebooks import rulebook
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.measurements.working.budget import budget_of
from apps.measurements.working.inputs import factor_rows, input_rows
from apps.measurements.working.quantity import emission_steps, quantity_steps
from apps.measurements.working.uncertainty import uncertainty_steps

register = template.Library()
register.filter("budget", budget_of)


@register.inclusion_tag("measurements/frozen/section.html")
def measurement_section(documents: Documents, key: str, live: bool = False) -> dict[str, Any]:
    """`live` is for the editor, which shows the chart elsewhere and has no instruments' sections."""
    figures = documents.stream_figures.get(key)
    if figures is None:
        return {}
    terms = figures["terms"]
    claims = [term for term in terms if _claims_independence(term, terms)]
    return {
        **emissions_section(documents, key, live),
        "inputs": list(input_rows(documents, figures)),
        "quantity_steps": list(quantity_steps(figures)),
        "uncertainty_steps": list(uncertainty_steps(figures)),
        "claims": claims,
        "worst_case_steps": list(uncertainty_steps(figures, worst_case=True))
        if has_worse_case(figures)
        else [],
        "deliveries": documents.dossier.get("measurements", {}).get(key, {}).get("deliveries"),
        "files_url": documents.files_url,
    }


@register.inclusion_tag("measurements/frozen/emissions.html")
def emissions_section(documents: Documents, key: str, live: bool = False) -> dict[str, Any]:
    figures, stream = documents.stream_figures[key], documents.streams[key]
    return {
        "live": live,
        "figures": figures,
        "rulebook": documents.case["rulebook"],
        "fuel": rulebook(documents.case["rulebook"]).fuels.get(stream.get("fuel") or ""),
        "factors": list(factor_rows(documents, figures)),
        "emission_steps": list(emission_steps(figures, stream)),
    }


@register.filter
def has_worse_case(figures: Document) -> bool:
    pct = figures["uncertainty_pct"]
    return pct is not None and figures["worst_case_pct"] > pct * (1 + 1e-9)


def _claims_independence(term: Document, terms: list[Document]) -> bool:
    if term["correlated"] or term["expanded_uncertainty"] is None:
        return False
    uses = sum(1 for other in terms if other["instrument"] and other["instrument"] == term["instrument"])
    return bool(term["independence_reason"]) or term["readings"] > 1 or uses > 1
