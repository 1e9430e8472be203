"""How to reach a tier: what each contributor would have to become, the others staying as they are."""

from typing import Any

from .assessment import calculate, require_finite, within_range
from .faults import refusal
from .gum.propagation import Budget, Row, scale_to_reach
from .gum.variables import COVERAGE_FACTOR
from .subjects import budget_row, members_of
from .validation import read_case


def next_tier(document: Any, stream_id: str, tier: int | None = None) -> dict[str, Any]:
    """For a stream or source, and the tier above its own unless one is named."""
    _, subjects = calculate(read_case(document))
    subject = next((subject for subject in subjects if subject.part.id == stream_id), None)
    if subject is None:
        raise refusal(("stream_id",), "not-a-choice", choices=", ".join(s.part.id for s in subjects))
    thresholds, achieved = subject.requirement.thresholds, subject.tier or 0
    if tier is None:
        tier = achieved + 1 if achieved + 1 in thresholds else None
    elif tier not in thresholds:
        raise refusal(("tier",), "not-a-choice", choices=", ".join(map(str, thresholds)))

    threshold = None if tier is None else thresholds[tier]
    reached = tier is None or achieved >= tier
    result: dict[str, Any] = {
        "id": stream_id,
        "uncertainty_pct": subject.uncertainty_pct,
        "tier_achieved": subject.tier,
        "tier": tier,
        "threshold_pct": threshold,
        "reached": reached,
        "scale_all": None,
        "contributors": [],
    }
    budget = subject.budget
    with within_range(subject.at):
        if budget and threshold and not reached:
            target = threshold / 100 / COVERAGE_FACTOR * abs(subject.quantity)
            result["scale_all"] = target / budget.standard_uncertainty
            result["contributors"] = [_contributor(budget, row, target) for row in budget.rows]
        return require_finite(result)


def _contributor(budget: Budget, row: Row, target: float) -> dict[str, Any]:
    scale = scale_to_reach(budget, row, target)
    term = members_of(row)[0]
    pct = term.reading_pct()
    absolute = None if term.variable.relative else COVERAGE_FACTOR * term.variable.absolute
    return budget_row(row) | {
        "instrument": term.part.instrument,
        "reachable": scale is not None,
        "scale": scale,
        "current_pct": pct,
        "needed_pct": pct * scale if pct and scale else None,
        "unit": term.part.unit,
        "current_absolute": absolute,
        "needed_absolute": absolute * scale if absolute and scale else None,
    }
