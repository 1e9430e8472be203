"""A review's stored codes in the reader's words. None may be renamed or dropped."""

from collections.abc import Mapping

from django.utils.translation import gettext_lazy as _

from apps.core.canonical import Document
from apps.core.errors import Text
from apps.core.formatting import format_number, format_percent
from apps.core.vocabulary import Status

# By the field of `Review` that counts each, the weightiest first.
FLAGS: Mapping[str, Status] = {
    "missed_tiers": Status(_("Tier missed"), "bad", _("The tier achieved is below the one required.")),
    "fall_backs": Status(
        _("Fall-back"), "bad", _("No tier applies. The whole installation’s uncertainty decides instead.")
    ),
    "near_thresholds": Status(
        _("Near a threshold"), "warning", _("A small change in the figures would change the tier or verdict.")
    ),
    "own_figures": Status(
        _("Own factors"), "warning", _("The operator’s own drift or adjustment factor replaces the default.")
    ),
    "missing_evidence": Status(
        _("Evidence missing"),
        "warning",
        _("An instrument, a justification or a source’s quality assurance lacks a file."),
    ),
    "warnings": Status(
        _("Warning"), "info", _("The calculation or one of the operator’s statements raises a doubt.")
    ),
}

CLAIMS: Mapping[str, Text] = {
    "tier": _("Tier %(achieved)s is justified in place of tier %(required)s."),
    "fall-back": _("The fall-back method is justified."),
    "route": _("The tolerated route is justified."),
    "default-factors": _("Default values are justified in place of analyses."),
    "analyses": _("The one-third rule allows fewer analyses, or a correlation in their place."),
    "statement": _("A statement needs the authority’s consent."),
    "drift": _("The operator’s own drift of %(value)s %% applies."),
    "adjustment-factor": _("The operator’s own adjustment factor of %(value)s applies."),
    "mpe-factor": _("The operator’s own factor of %(value)s applies to the limit when new."),
    "calibration-interval": _("The operator’s own calibration interval applies (months: %(months)s)."),
    "expert-judgement": _("An expert’s judgement stands in for specified operating conditions."),
    "independence": _("The tier rests on readings that do not share their errors in full."),
    "independence-fall-back": _("The fall-back limit is kept only because some readings are independent."),
    "threshold": _("An uncertainty of exactly %(threshold_pct)s meets tier %(tier)s."),
}

LETTER_TITLES: Mapping[str, Text] = {
    "approved": _("Approval of the uncertainty assessment"),
    "acknowledged": _("Acknowledgement of the uncertainty assessment"),
    "returned": _("Return of the uncertainty assessment for amendment"),
    "rejected": _("Rejection of the uncertainty assessment"),
}


def claim_text(code: str, values: Document) -> str:
    figures = {
        name: format_percent(value) if name.endswith("_pct") else format_number(value)
        for name, value in values.items()
        if type(value) in (int, float)
    }
    return str(CLAIMS[code]) % figures
