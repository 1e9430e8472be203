"""Technical infeasibility and unreasonable cost, for each thing that they can excuse."""

from apps.calculation import unreasonable_cost
from apps.core.canonical import Document
from apps.statements.evaluation.partners import supplier_factors
from apps.statements.evaluation.situation import Situation
from apps.statements.outcomes import JUSTIFIED, UNJUSTIFIABLE


def lower_tier(situation: Situation) -> Document | None:
    verdict, missed = situation.figures["verdict"], situation.missed_tiers
    if verdict in UNJUSTIFIABLE:
        return {"outcome": verdict, "blocks": True}
    if verdict not in ("needs-justification", "needs-improvement-plan"):
        return None
    answers = situation.answers("tier") or {}
    target = answers.get("target_tier")
    needs_plan = verdict == "needs-improvement-plan"
    found: Document
    if target is not None and target not in missed:
        found = {"outcome": "cost-outdated"}
    else:
        found = _judge(situation, "tier", target)
    if needs_plan and found["outcome"] in JUSTIFIED:
        if not (answers["plan"] and answers["plan_date"]):
            found["outcome"] = "plan-missing"
        elif int(answers["plan_date"][:4]) < situation.year:
            found["outcome"] = "plan-expired"
    uncosted = [tier for tier in missed if tier != target] if "cost" in found else []
    return _blocking(found) | {"needs_plan": needs_plan, "uncosted_tiers": uncosted}


def fall_back(situation: Situation) -> Document | None:
    if not situation.is_fall_back:
        return None
    # Where the quantity already meets tier 1, something else is lacking, and the benefit is that of any
    # other measure. The difference to the threshold would be nil and make every cost unreasonable.
    uncertainty, threshold = situation.figures["uncertainty_pct"], situation.thresholds[1]
    misses_tier_1 = uncertainty is not None and threshold is not None and uncertainty > threshold
    found = _judge(situation, "fall-back", 1 if misses_tier_1 else None)
    if found["outcome"] in JUSTIFIED and not situation.answers("fall-back")["assessed_yearly"]:
        found["outcome"] = "not-assessed-yearly"
    return _blocking(found)


def tolerated_route(situation: Situation) -> Document | None:
    tolerated = situation.book.value("tolerated_routes").value
    routes = sorted({row["route"] for row in situation.instruments if row["route"] in tolerated})
    return _judge(situation, "route") | {"blocks": False, "routes": routes} if routes else None


def default_factors(situation: Situation) -> Document | None:
    supplier = supplier_factors(situation)
    if not supplier or supplier["outcome"] != "defaults-need-justification":
        return None
    return _blocking(_judge(situation, "default-factors"))


def _blocking(found: Document) -> Document:
    return found | {"blocks": found["outcome"] not in JUSTIFIED}


def _judge(situation: Situation, topic: str, target_tier: int | None = None) -> Document:
    answers = situation.answers(topic)
    if not answers:
        return {"outcome": f"{topic}-unjustified"}
    if answers["ground"] == "infeasible":
        return {"outcome": "infeasible"}
    gap: Document = {
        "uncertainty_pct": situation.figures["uncertainty_pct"] if target_tier else None,
        "threshold_pct": situation.thresholds[target_tier] if target_tier else None,
    }
    if None in gap.values():
        gap = dict.fromkeys(gap)
    cost = unreasonable_cost(
        situation.book.id,
        situation.year,
        emissions_t=answers["emissions_t"],
        investment_eur=answers["investment_eur"],
        life_years=answers["life_years"],
        running_cost_eur=answers["running_cost_eur"] or 0,
        low_emitter=situation.low_emitter,
        **gap,
    )
    if cost["unreasonable"]:
        outcome = "cost-unreasonable"
    else:
        outcome = "cost-below-floor" if cost["below_floor"] else "cost-reasonable"
    # The result's own emissions stand beside the declared average, since a low average flatters.
    compared = {"target_tier": target_tier, "assessed_emissions_t": situation.emissions_t}
    return {"outcome": outcome, "cost": cost | gap | compared | {"outcome": outcome}}
