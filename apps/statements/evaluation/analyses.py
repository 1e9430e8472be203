"""The one-third rule, for past analyses and for empirical correlations."""

from apps.calculation import correlation_rule, minimum_analyses, one_third_rule
from apps.core.canonical import Document
from apps.statements.evaluation.situation import Situation


def one_third(situation: Situation) -> Document | None:
    has_correlations = situation.book.value("one_third_rule_for_correlations").value
    series = {
        answers["id"]: _series(situation, answers)
        for answers in situation.answers("analyses") or []
        if has_correlations or answers["method"] == "analyses"
    }
    if not series:
        return None
    blocks = any(found["outcome"] == "too-few-analyses" for found in series.values())
    return {
        "outcome": "too-few-analyses" if blocks else "analyses-checked",
        "blocks": blocks,
        "series": series,
    }


def _series(situation: Situation, answers: Document) -> Document:
    threshold = situation.figures["threshold_required_pct"]
    if threshold is None:
        return {"outcome": "no-threshold"}
    if answers["method"] == "analyses":
        return _frequency(situation, answers, threshold)
    given = {name: answers.get(name) for name in ("uncertainty_pct", "predicted", "analysed")}
    found = correlation_rule(situation.book.id, threshold, **given)
    return found | {"outcome": "correlation-within" if found["met"] else "correlation-above"}


def _frequency(situation: Situation, answers: Document, threshold: float) -> Document:
    figures, planned = situation.figures, answers["per_year"]
    tonnes = abs(figures["quantity"]) if figures["unit"] == "t" else answers["quantity_t"]
    minimum = minimum_analyses(
        situation.book.id, answers["material"], quantity_t=tonnes, emissions_t=situation.emissions_t
    )
    found = one_third_rule(situation.book.id, answers["analysed"], threshold, analyses_per_year=planned)
    is_fewer = found["analyses_needed"] < minimum["per_year"]
    if planned and not found["plan_met"] and planned < minimum["per_year"]:
        outcome = "too-few-analyses"
    elif is_fewer:
        outcome = "fewer-analyses"
    else:
        outcome = "minimum-stands" if minimum["complete"] else "minimum-unknown"
    return found | {"outcome": outcome, "minimum": minimum, "fewer_than_minimum": is_fewer}
