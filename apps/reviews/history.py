"""A review's events in the reader's words."""

from django.utils.translation import gettext_lazy as _

from apps.audit.terms import Retranslation, Terms, describe
from apps.reviews.models import ItemState, Review
from apps.reviews.wording import CLAIMS

_claim = Retranslation(list(CLAIMS.values()))
_section = Retranslation([_("The installation")])


def _part(stored: str) -> str:
    name, colon, rest = _claim(stored).partition(": ")
    return _section(name) + colon + rest


describe(
    Review,
    Terms(
        labels={"assignee": _("Assigned to"), "state": _("Status"), "part": _("Part"), "text": _("Text")},
        codes={"state": dict(ItemState.choices)},
        wordings={"part": _part},
    ),
)
