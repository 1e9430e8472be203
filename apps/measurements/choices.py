"""What a person may enter, in the editors and through the API. An imported case can hold more."""

import re
from collections.abc import Collection

from django.core.validators import RegexValidator
from django.utils.translation import gettext_lazy as _
from django.utils.translation import override

from apps.calculation import units
from apps.calculation.case import FRACTIONS
from apps.installations.models import Stream
from apps.measurements.wording import CALCULATION_FACTORS

AMOUNT_UNITS = (*units.QUANTITY_UNITS, "t CO2")
RATE_UNITS = ("kg/h", "t/h")
# What stands in for an instrument. No instrument's key holds a colon.
STATED, EXACT = ":stated", ":exact"
LONGEST_SYMBOL = 60
check_symbol = RegexValidator(
    r"^[A-Za-z_]\w*$", _("Use Latin letters, digits and _, beginning with a letter."), flags=re.ASCII
)

METHODS = {
    "energy": (_("Calorific value × emission factor"), ("ncv", "emission_factor", *FRACTIONS)),
    "quantity": (_("Emission factor per unit of quantity"), ("emission_factor", *FRACTIONS)),
    "carbon": (_("Carbon content, as in a mass balance"), ("carbon_content", *FRACTIONS)),
    "energy-carbon": (_("Calorific value × carbon content"), ("ncv", "carbon_content", *FRACTIONS)),
    "stated": (_("No factors: I state the emissions"), ()),
}


def quantity_units(stream: Stream) -> tuple[str, ...]:
    return AMOUNT_UNITS + RATE_UNITS if stream.is_source else AMOUNT_UNITS


def other_sources(section: str, kind: str, stream: Stream) -> tuple[str, ...]:
    """Those of STATED and EXACT that such a row may have."""
    if kind == "input" and stream.is_source and not stream.fall_back:
        return (EXACT,)
    if kind in ("input", "other"):
        return STATED, EXACT
    return (STATED,) if section == "factors" else ()


def method_of(factors: Collection[str]) -> str:
    if "carbon_content" in factors:
        return "energy-carbon" if "ncv" in factors else "carbon"
    return "energy" if "ncv" in factors else "quantity"


def missing_factors(method: str, given: Collection[str]) -> list[str]:
    """All of them or none: without its calorific value, a factor per TJ would pass for one per tonne."""
    needed = [code for code in METHODS[method][1] if code not in FRACTIONS]
    return [code for code in needed if code not in given] if given else []


def factor_name(code: str) -> str:
    """In English, since the case must not depend on the language of whoever saved it."""
    with override(None):
        return str(CALCULATION_FACTORS[code])
