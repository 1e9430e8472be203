"""A trade partner's instrument, and the two paths for a supplier who gives too little."""

from apps.core.canonical import Document
from apps.statements.evaluation.situation import Situation
from apps.statements.models import PartnerComparison

_BLOCKING = {
    "partner-unanswered",
    "own-instrument-better",
    "partner-not-independent",
    "worst-case-unused",
    "fall-back-needed",
}


def comparison(situation: Situation) -> Document | None:
    is_relieved = situation.low_emitter or situation.figures["tier_required"] is None
    if situation.is_source or is_relieved or not situation.uses_partner:
        return None
    answers = situation.answers("partner")
    if not answers:
        return _outcome("partner-unanswered")
    if answers["has_own"] and not all(answers[name] for name in PartnerComparison.CONDITIONS):
        return _outcome("own-instrument-better")
    if answers["from_invoices"] and not answers["independent"]:
        return _outcome("partner-not-independent")
    return _outcome("partner-better" if answers["has_own"] else "partner-only")


def may_lack_supplier_data(situation: Situation) -> bool:
    if situation.is_source:
        return False
    return situation.is_fall_back or (situation.uses_partner and bool(situation.figures["tier_required"]))


def supplier_quantity(situation: Situation) -> Document | None:
    answers = situation.answers("supplier-quantity")
    if not answers or not may_lack_supplier_data(situation):
        return None
    tier = situation.tier_for(answers["worst_case_pct"]) if answers["worst_case_known"] else None
    if tier is None:
        return _without_tier(situation)
    if not answers["beats_own"]:
        code = "own-instrument-better"
    elif situation.is_fall_back:
        code = "worst-case-has-tier"
    elif tier < (situation.figures["tier_achieved"] or 0):
        code = "worst-case-unused"
    else:
        code = "worst-case-meets" if tier >= situation.figures["tier_required"] else "worst-case-lower"
    return _outcome(code) | {"worst_case_tier": tier}


def supplier_factors(situation: Situation) -> Document | None:
    answers = situation.answers("supplier-factors")
    if not answers or situation.is_source:
        return None
    if answers["proven"]:
        return _outcome("supplier-analyses")
    if answers["instead"] == "own-analyses":
        return _outcome("own-analyses")
    if answers["instead"] == "defaults":
        return _outcome(
            "defaults-need-justification" if situation.factors_need_analyses else "defaults-suffice"
        )
    return (
        _outcome("estimate-suffices")
        if situation.figures["class"] == "de-minimis"
        else _without_tier(situation)
    )


def _without_tier(situation: Situation) -> Document:
    return _outcome("fall-back-applied" if situation.is_fall_back else "fall-back-needed")


def _outcome(code: str) -> Document:
    return {"outcome": code, "blocks": code in _BLOCKING}
