"""Calculation factors: the tier they need, and the one-third rule for analyses and empirical correlations."""

import math
from collections.abc import Sequence
from typing import Any, get_args

from . import limits
from .arguments import book_of, choice, figure
from .case import FactorId
from .faults import refusal
from .figures import judged
from .gum.statistics import describe, student_t
from .rulebooks import Rulebook
from .text import gettext_noop

# The law gives no formula, so wherever a figure is shown its method is shown with it.
METHODS = {
    "analyses": gettext_noop(
        "The uncertainty of one analysis is Student's t (95 per cent, two-sided) times the standard "
        "deviation of past analyses, over their mean. The analyses needed a year are the square of that "
        "uncertainty over the limit, rounded up. The limit is a third of the threshold that the quantity "
        "must meet."
    ),
    "correlation": gettext_noop(
        "The uncertainty of the correlation is Student's t (95 per cent, two-sided) times the root mean "
        "square of its differences from the analyses, over the mean of the analyses, so a bias counts in "
        "full. The limit is a third of the threshold that the quantity must meet."
    ),
}
FACTOR_TIER_REASONS = {
    "fall-back": gettext_noop("No tier applies under the fall-back method."),
    "de-minimis": gettext_noop("A de-minimis stream needs no tier. A conservative estimate is enough."),
    "lowest": gettext_noop("Oxidation and conversion factors need only the lowest tier."),
    "low-emitter": gettext_noop("An installation with low emissions needs only the lowest tier."),
    "default-values": gettext_noop(
        "Category A installations and commercial standard fuels never need more than default or established "
        "values."
    ),
    "highest": gettext_noop("The highest tier is needed, which means analyses."),
}


def factor_tier_required(
    rulebook_id: str,
    factor_id: str,
    *,
    stream_type: str,
    stream_class: str,
    category: str,
    low_emitter: bool,
    fall_back: bool = False,
) -> dict[str, Any]:
    """For the reason "default-values" the tier is a ceiling: Annex V may ask for less."""
    book = book_of(rulebook_id)
    rule = book.value("factor_tiers")
    choice(factor_id, get_args(FactorId), "factor_id")
    tier: int | None
    if fall_back or stream_class == "de-minimis":
        tier, reason = None, "fall-back" if fall_back else "de-minimis"
    elif factor_id in ("oxidation_factor", "conversion_factor"):
        tier, reason = rule.value["lowest"], "lowest"
    elif low_emitter:
        tier, reason = book.value("low_emitter_tier").value, "low-emitter"
    elif category == "A" or stream_type == "commercial-standard-fuel":
        tier, reason = rule.value["default_values"], "default-values"
    else:
        tier, reason = rule.value["highest"], "highest"
    return {
        "tier": tier,
        "needs_analyses": tier == rule.value["highest"],
        "reason": reason,
        "reference": book.reference("low-emitters") if reason == "low-emitter" else rule.source,
        "assumed": rule.assumed,
    }


def minimum_analyses(
    rulebook_id: str, material: str, *, quantity_t: float | None = None, emissions_t: float | None = None
) -> dict[str, Any]:
    """Annex VII's analyses a year. `complete` is false while the tonnage that it counts by is not given."""
    book = book_of(rulebook_id)
    row = book.analysis_frequencies[choice(material, book.analysis_frequencies, "material")]
    name, amount = ("emissions_t", emissions_t) if row.every_unit == "t CO2" else ("quantity_t", quantity_t)
    by_amount = None
    if row.every and amount is not None:
        by_amount = math.ceil(judged(figure(amount, name) / row.every))
    table = book.value("analysis_frequency_table")
    return {
        "material": material,
        "per_year": max(row.minimum_per_year, by_amount or 0),
        "at_least": row.minimum_per_year,
        "every": row.every,
        "every_unit": row.every_unit,
        "by_amount": by_amount,
        "complete": row.every is None or by_amount is not None,
        "reference": table.source,
        "assumed": table.assumed,
    }


def one_third_rule(
    rulebook_id: str,
    analyses: Sequence[float],
    threshold_pct: float,
    *,
    material: str | None = None,
    quantity_t: float | None = None,
    emissions_t: float | None = None,
    analyses_per_year: int | None = None,
) -> dict[str, Any]:
    """`met` is for a single analysis; `plan_met` for the mean of the planned `analyses_per_year`."""
    book = book_of(rulebook_id)
    series = describe(_series(analyses, "analyses"))
    if series.mean < 1 / limits.MAGNITUDE:
        raise refusal(("analyses",), "readings-mean-zero")
    limit = _limit(book, threshold_pct)
    single = series.student_t * series.standard_deviation / series.mean * 100
    needed = max(1, math.ceil(judged((single / limit) ** 2)))
    planned = (
        None if analyses_per_year is None else figure(analyses_per_year, "analyses_per_year", positive=True)
    )
    minimum = material and minimum_analyses(
        rulebook_id, material, quantity_t=quantity_t, emissions_t=emissions_t
    )
    return {
        "method": "analyses",
        "count": series.count,
        "mean": series.mean,
        "standard_deviation": series.standard_deviation,
        "student_t": series.student_t,
        "uncertainty_pct": single,
        "threshold_pct": float(threshold_pct),
        "limit_pct": limit,
        "met": needed == 1,
        "analyses_needed": needed,
        "plan_uncertainty_pct": single / math.sqrt(planned) if planned else None,
        "plan_met": planned >= needed if planned else None,
        "minimum": minimum or None,
        "fewer_than_minimum": needed < minimum["per_year"] if minimum else None,
        "reference": book.reference("analyses"),
    }


def correlation_rule(
    rulebook_id: str,
    threshold_pct: float,
    *,
    uncertainty_pct: float | None = None,
    predicted: Sequence[float] | None = None,
    analysed: Sequence[float] | None = None,
) -> dict[str, Any]:
    """Whether an empirical correlation counts as tier 3, from its uncertainty or from paired values."""
    book = book_of(rulebook_id)
    if (uncertainty_pct is None) == (predicted is None and analysed is None):
        raise refusal(("uncertainty_pct",), "exactly-one", choices="uncertainty_pct, predicted + analysed")
    result: dict[str, Any]
    if uncertainty_pct is None:
        result = _compare(_series(predicted or (), "predicted"), _series(analysed or (), "analysed"))
    else:
        result = {
            "method": None,
            "uncertainty_pct": figure(uncertainty_pct, "uncertainty_pct", positive=True),
        }
    rule, limit = book.value("one_third_rule_for_correlations"), _limit(book, threshold_pct)
    within = judged(result["uncertainty_pct"]) <= judged(limit)
    return result | {
        "threshold_pct": float(threshold_pct),
        "limit_pct": limit,
        "available": rule.value,
        "within_limit": within,
        "met": rule.value and within,
        "reference": rule.source,
    }


def _compare(predicted: list[float], analysed: list[float]) -> dict[str, Any]:
    if len(predicted) != len(analysed):
        raise refusal(("predicted",), "unequal-lists", first=len(predicted), second=len(analysed))
    count, mean = len(analysed), math.fsum(analysed) / len(analysed)
    if mean < 1 / limits.MAGNITUDE:
        raise refusal(("analysed",), "readings-mean-zero")
    spread, t = math.dist(predicted, analysed) / math.sqrt(count - 1), student_t(count - 1)
    return {
        "method": "correlation",
        "count": count,
        "mean": mean,
        "bias": math.fsum(predicted) / count - mean,
        "standard_deviation": spread,
        "student_t": t,
        "uncertainty_pct": t * spread / mean * 100,
    }


def _series(values: Sequence[float], name: str) -> list[float]:
    if len(values) < 2:
        raise refusal((name,), "too-few", limit=2)
    if len(values) > limits.READINGS:
        raise refusal((name,), "too-many", limit=limits.READINGS)
    return [figure(value, name, index) for index, value in enumerate(values)]


def _limit(book: Rulebook, threshold_pct: float) -> float:
    return figure(threshold_pct, "threshold_pct", positive=True) / book.value("analysis_limit_divisor").value
