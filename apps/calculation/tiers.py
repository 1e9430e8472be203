"""From an uncertainty to a tier, and from a tier to a verdict."""

from .figures import judged
from .rulebooks import Requirement, Thresholds


def tier_achieved(
    uncertainty_pct: float | None, thresholds: Thresholds, equality_meets: bool = False
) -> int | None:
    """The highest tier whose threshold the uncertainty is below. A tier with none is met by an estimate."""
    pct = None if uncertainty_pct is None else judged(uncertainty_pct)
    met = [
        tier
        for tier, limit in thresholds.items()
        if limit is None or (pct is not None and (pct < limit or (equality_meets and pct == limit)))
    ]
    return max(met, default=None)


def tier_on_threshold(uncertainty_pct: float, thresholds: Thresholds) -> int | None:
    pct = judged(uncertainty_pct)
    return next((tier for tier, limit in thresholds.items() if limit == pct), None)


def verdict(
    achieved: int | None, requirement: Requirement, *, incomplete: bool, measured_source: bool
) -> str:
    if incomplete:
        return "incomplete"
    if requirement.tier is None:
        return "fall-back" if requirement.reason == "fall-back" else "not-required"
    if achieved is None:
        return "no-tier"
    if achieved >= requirement.tier:
        return "met"
    if achieved >= (requirement.lowest_excusable_tier or requirement.tier):
        return "needs-justification"
    return "not-allowed" if measured_source else "needs-improvement-plan"
