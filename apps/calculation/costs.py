"""A missed tier: whether reaching it would cost unreasonably much, and when the next report on it is due."""

from datetime import date
from typing import Any

from .arguments import book_of, choice, figure
from .faults import refusal
from .figures import judged


def unreasonable_cost(
    rulebook_id: str,
    year: int,
    *,
    emissions_t: float,
    investment_eur: float = 0,
    life_years: float = 1,
    running_cost_eur: float = 0,
    uncertainty_pct: float | None = None,
    threshold_pct: float | None = None,
    low_emitter: bool = False,
) -> dict[str, Any]:
    """Compares a year's cost with a year's benefit. `emissions_t` is the stream's three-year average.

    For a higher tier of activity data give the uncertainty now and that tier's threshold; for any other
    measure give neither.
    """
    book = book_of(rulebook_id)
    if (uncertainty_pct is None) != (threshold_pct is None):
        raise refusal(("uncertainty_pct" if uncertainty_pct is None else "threshold_pct",), "required")
    if uncertainty_pct is None:
        improvement = float(book.value("other_improvement_factor_pct", year).value)
    else:
        improvement = max(
            0.0, figure(uncertainty_pct, "uncertainty_pct") - figure(threshold_pct, "threshold_pct")
        )
    price = book.value("reference_price_eur", year)
    floor = book.value("low_emitter_cost_floor_eur" if low_emitter else "cost_floor_eur", year)
    depreciation = figure(investment_eur, "investment_eur") / figure(life_years, "life_years", positive=True)
    cost = depreciation + figure(running_cost_eur, "running_cost_eur")
    benefit = improvement / 100 * figure(emissions_t, "emissions_t") * price.value
    below_floor = judged(cost) <= floor.value
    return {
        "unreasonable": not below_floor and judged(cost) > judged(benefit),
        "annual_cost_eur": cost,
        "depreciation_eur": depreciation,
        "benefit_eur": benefit,
        "improvement_factor_pct": improvement,
        "reference_price_eur": price.value,
        "floor_eur": floor.value,
        "below_floor": below_floor,
        "reference": price.source,
        "assumed": price.assumed or floor.assumed,
    }


def next_improvement_report(rulebook_id: str, category: str, last_year: int) -> dict[str, Any]:
    """`last_year` is that of the last report or, before the first, of the plan's approval.

    The interval is the one in force in that year. `due_date` is in ISO form.
    """
    book = book_of(rulebook_id)
    rule = book.value("improvement_report_years", last_year)
    years = rule.value[choice(category, rule.value, "category")]
    due = date(last_year + years, **book.value("improvement_report_due").value)
    return {
        "due_date": due.isoformat(),
        "interval_years": years,
        "reference": rule.source,
        "assumed": rule.assumed,
    }
