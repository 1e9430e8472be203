"""Which statements a result calls for, and what each comes to. Pure: it reads only the documents.

Each topic that applies gives {"outcome": a code of `outcomes`, "blocks": whether it prevents a freeze}
and its own figures.
"""

from apps.calculation import next_improvement_report
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.statements.evaluation import analyses, justifications, partners, sources
from apps.statements.evaluation.situation import Situation

_EVALUATORS = {
    "tier": justifications.lower_tier,
    "fall-back": justifications.fall_back,
    "route": justifications.tolerated_route,
    "partner": partners.comparison,
    "equipment": sources.equipment,
    "quality": sources.quality,
    "supplier-quantity": partners.supplier_quantity,
    "supplier-factors": partners.supplier_factors,
    "default-factors": justifications.default_factors,
    "analyses": analyses.one_third,
}
_DEROGATIONS = {"tier", "fall-back", "default-factors"}


def evaluate(documents: Documents) -> Document:
    streams = {key: evaluate_stream(Situation(documents, key)) for key in documents.stream_figures}
    has_derogation = any(_DEROGATIONS & topics.keys() for topics in streams.values())
    last_year = documents.dossier.get("statements", {}).get("last_report_year")
    case, whole = documents.case, documents.result["installation"]
    return {
        "streams": streams,
        "fall_back": whole_installation(documents),
        "improvement_report": (
            improvement_report(case["rulebook"], whole["category"], case["year"], last_year)
            if has_derogation
            else None
        ),
    }


def evaluate_stream(situation: Situation) -> Document:
    found = {topic: evaluator(situation) for topic, evaluator in _EVALUATORS.items()}
    return {topic: evaluation for topic, evaluation in found.items() if evaluation}


def whole_installation(documents: Documents) -> Document | None:
    whole = documents.result["installation"]
    if not (limit := whole["fall_back"]):
        return None
    outcome = {True: "whole-within-limit", False: "whole-above-limit", None: "whole-unknown"}[limit["met"]]
    return {
        "outcome": outcome,
        "blocks": not limit["met"],
        "uncertainty_pct": whole["uncertainty_pct"],
        "limit_pct": limit["limit_pct"],
    }


def improvement_report(rulebook_id: str, category: str, year: int, last_year: int | None) -> Document:
    """Before the first report, the interval runs from the reporting year."""
    due = next_improvement_report(rulebook_id, category, last_year or year)
    return {**due, "from_year": last_year or year, "is_first": last_year is None}
