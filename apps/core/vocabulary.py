"""The engine's codes in the reader's words."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from apps.calculation.units import symbol
from apps.core.errors import Text
from apps.core.formatting import NOTHING
from apps.core.unit_letters import in_readers_letters


@dataclass(frozen=True)
class Status:
    """Words for a state, and the tone (good, warning, bad, info or neutral) that colours them."""

    label: Text
    tone: str
    advice: Text = ""


VERDICTS: Mapping[str, Status] = {
    "met": Status(_("Tier met"), "good", _("The quantity is measured accurately enough.")),
    "not-required": Status(
        _("No tier required"), "good", _("A conservative estimate is enough for a de-minimis stream.")
    ),
    "fall-back": Status(
        _("Fall-back"), "info", _("No tier applies. The whole installation’s uncertainty decides instead.")
    ),
    "needs-justification": Status(
        _("Needs justification"),
        "warning",
        _("Measure more accurately, or show that doing so is technically infeasible or unreasonably costly."),
    ),
    "needs-improvement-plan": Status(
        _("Needs improvement plan"),
        "warning",
        _("This tier is allowed only for an agreed time, with a justification and an improvement plan."),
    ),
    "no-tier": Status(
        _("No tier reached"), "bad", _("Even tier 1 is missed. Better metering or fall-back is needed.")
    ),
    "not-allowed": Status(
        _("Not allowed"),
        "bad",
        _("The tier is lower than any justification can excuse for a measured source."),
    ),
    "incomplete": Status(_("Incomplete"), "bad", _("There is no verdict until the errors are put right.")),
}

SEVERITIES: Mapping[str, Status] = {
    "error": Status(_("Error"), "bad"),
    "warning": Status(_("Warning"), "warning"),
    "note": Status(_("Note"), "info"),
}

# Ukraine's categories А, Б, В are A, B, C: the Cyrillic В is not the Latin B.
_CYRILLIC_CATEGORIES = str.maketrans("ABC", "АБВ")
_CYRILLIC_ROUTES = str.maketrans("ROTab", "РОТаб")


def category_name(category: str) -> str:
    return category.translate(_CYRILLIC_CATEGORIES) if get_language() == "uk" else category


def route_name(route: str) -> str:
    """Only Ukraine's routes, which begin with R, have a Cyrillic spelling."""
    return route.translate(_CYRILLIC_ROUTES) if get_language() == "uk" and route.startswith("R") else route


def tier_name(tier: Any) -> str:
    return gettext("Tier %(tier)s") % {"tier": tier} if tier else NOTHING


def unit_sign(unit: str | None) -> str:
    return in_readers_letters(symbol(unit)).replace("thousand ", "10³ ").replace("CO2", "CO₂")
