"""What each statement comes to. Frozen documents store these codes, so none may be renamed or dropped."""

from django.utils.translation import gettext_lazy as _

from apps.core.errors import Text
from apps.core.vocabulary import VERDICTS, Status


def _settled(advice: Text) -> Status:
    return Status(_("In order"), "good", advice)


def _needed(advice: Text) -> Status:
    return Status(_("Needed"), "warning", advice)


def _failed(advice: Text) -> Status:
    return Status(_("Not met"), "bad", advice)


def _noted(advice: Text) -> Status:
    return Status(_("Note"), "info", advice)


OUTCOMES: dict[str, Status] = {
    # Justifications
    "no-tier": VERDICTS["no-tier"],
    "not-allowed": VERDICTS["not-allowed"],
    "tier-unjustified": _needed(_("The required tier is missed, and that needs a justification.")),
    "fall-back-unjustified": _needed(_("The fall-back method needs a justification.")),
    "route-unjustified": _noted(
        _("The tolerated route has no justification. The authority may ask for one.")
    ),
    "default-factors-unjustified": _needed(_("Default values in place of analyses need a justification.")),
    "infeasible": Status(
        _("Justified"), "good", _("Technical infeasibility is claimed, subject to the authority’s consent.")
    ),
    "cost-unreasonable": Status(
        _("Justified"),
        "good",
        _("The cost exceeds the benefit, so it is unreasonable, subject to the authority’s consent."),
    ),
    "cost-reasonable": _failed(_("The cost does not exceed the benefit, so it is no justification.")),
    "cost-below-floor": _failed(_("A cost this small is never unreasonable, so it is no justification.")),
    "cost-outdated": _needed(_("The cost is for a tier that is no longer missed. Bring it up to date.")),
    "plan-missing": _needed(_("A tier this low also needs an improvement plan with a date.")),
    "plan-expired": _needed(_("The improvement plan ended before the reporting year. Bring it up to date.")),
    "not-assessed-yearly": _failed(_("Fall-back is allowed only if the uncertainty is assessed every year.")),
    "whole-within-limit": _settled(_("The whole installation’s uncertainty is within the fall-back limit.")),
    "whole-above-limit": _failed(_("The whole installation’s uncertainty is above the fall-back limit.")),
    "whole-unknown": _needed(
        _(
            "Fall-back needs the whole installation’s uncertainty. Every stream must be complete, with its "
            "emissions and its uncertainty."
        )
    ),
    # Trade partners
    "partner-unanswered": _needed(_("The use of a trade partner’s instrument needs a few answers.")),
    "partner-only": _settled(_("There is no own instrument, so the partner’s may be used.")),
    "partner-better": _settled(_("The partner’s instrument serves better, so it may be used.")),
    "own-instrument-better": _failed(_("The partner’s instrument does not serve better. Use your own.")),
    "partner-not-independent": _failed(
        _("Invoices count only between independent partners. Use the instrument’s readings instead.")
    ),
    "worst-case-meets": _settled(
        _("Even the worst case meets the required tier. No more evidence is needed.")
    ),
    "worst-case-lower": _noted(
        _(
            "The worst case misses the required tier. The justification must show that a meter of your own "
            "is not feasible or unreasonably costly."
        )
    ),
    "worst-case-has-tier": _noted(
        _("The worst case reaches a tier, so the quantity is no reason for fall-back.")
    ),
    "worst-case-unused": _failed(
        _("The assessment shows a higher tier than the worst case. Enter the worst case for the instrument.")
    ),
    "fall-back-needed": _failed(
        _("No tier can be shown from the supplier’s data. Measure or analyse yourself, or use fall-back.")
    ),
    "fall-back-applied": _noted(_("No tier can be shown from the supplier’s data, so fall-back applies.")),
    "supplier-analyses": _settled(_("The supplier’s analyses count as tier 3.")),
    "own-analyses": _settled(_("The supplier’s values do not count as tier 3. Own analyses replace them.")),
    "defaults-suffice": _settled(_("This stream does not need tier 3, so default values are enough.")),
    "estimate-suffices": _settled(VERDICTS["not-required"].advice),
    "defaults-need-justification": _noted(
        _("This stream needs tier 3, so default values are allowed only with a justification.")
    ),
    # Measured sources
    "equipment-missing": _needed(_("The list of measuring equipment is empty.")),
    "equipment-listed": _settled(_("The equipment is listed.")),
    "quality-incomplete": Status(
        _("Incomplete"), "warning", _("Not every check has a recent, satisfactory record with evidence.")
    ),
    "quality-complete": _settled(_("Every check has a recent, satisfactory record with evidence.")),
    "check-missing": Status(_("No record"), "warning"),
    "check-failed": Status(_("Not satisfactory"), "bad"),
    "check-old": Status(_("Out of date"), "warning"),
    "check-without-evidence": Status(_("No evidence"), "warning"),
    "check-not-required": Status(_("Not required"), "neutral"),
    "check-passed": Status(_("In order"), "good"),
    # The one-third rule
    "no-threshold": _noted(_("The quantity has no threshold to meet, so the one-third rule gives no limit.")),
    "fewer-analyses": _settled(_("The one-third rule allows fewer analyses than the minimum frequency.")),
    "minimum-stands": _noted(_("The one-third rule brings no relief here. Keep to the minimum frequency.")),
    "minimum-unknown": _noted(_("The minimum frequency depends on a tonnage that is not given.")),
    "too-few-analyses": _failed(
        _("The analyses planned meet neither the one-third rule nor the minimum frequency.")
    ),
    "correlation-within": _settled(_("The correlation meets the one-third rule, so it may count as tier 3.")),
    "correlation-above": _failed(_("The correlation misses the one-third rule, so it is not tier 3.")),
    "analyses-checked": _noted(_("The one-third rule is applied to these calculation factors.")),
}

JUSTIFIED = frozenset({"infeasible", "cost-unreasonable"})
UNJUSTIFIABLE = frozenset({"no-tier", "not-allowed"})
