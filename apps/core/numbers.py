"""Numbers as people type them: either decimal sign, and spaces or marks between thousands."""

import math
import re
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.core.formatting import decimal_sign

LONGEST_SPELLING = 60
_SPELLING = re.compile(r"(?P<sign>[+-]?)(?P<digits>[0-9., ]+)(?P<exponent>[eE][+-]?[0-9]{1,3})?")
_AMBIGUOUS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_PLAIN = re.compile(r"(?P<whole>[0-9]*)(?:[.,](?P<fraction>[0-9]*))?")
_GROUPED = re.compile(
    r"(?P<whole>[1-9][0-9]{0,2}(?P<mark>[., ])[0-9]{3}(?:(?P=mark)[0-9]{3})*)"
    r"(?:(?!(?P=mark))[.,](?P<fraction>[0-9]*))?"
)


def parse_number(text: str) -> float:
    spelling = re.sub(r"[\s'’]+", " ", text.strip()).replace("−", "-")
    parts = _SPELLING.fullmatch(spelling) if len(spelling) <= LONGEST_SPELLING else None
    if parts is None:
        raise _not_a_number()
    digits, exponent = parts["digits"].strip(), parts["exponent"] or ""
    if not exponent and _AMBIGUOUS.fullmatch(digits):
        raise ValidationError(
            _("“%(text)s” can be read in two ways. Write %(whole)s if you mean thousands, or %(fraction)s."),
            code="ambiguous",
            params={"text": spelling, "whole": re.sub("[.,]", "", spelling), "fraction": spelling + "0"},
        )
    body = _PLAIN.fullmatch(digits) or _GROUPED.fullmatch(digits)
    if body is None or not (body["whole"] or body["fraction"]):
        raise _not_a_number()
    whole = re.sub("[^0-9]", "", body["whole"])
    number = float(f"{parts['sign']}{whole or 0}.{body['fraction'] or 0}{exponent}")
    if not math.isfinite(number):
        raise _not_a_number()
    return number + 0.0


def spell_for_input(number: float) -> str:
    """Every digit of `number`, in a spelling that `parse_number` reads back without asking."""
    text = format(Decimal(repr(number)).normalize(), "f")
    if len(text) > LONGEST_SPELLING:
        text = repr(number)
    elif _AMBIGUOUS.fullmatch(text.lstrip("-")):
        text += "0"
    return text.replace(".", decimal_sign())


def _not_a_number() -> ValidationError:
    return ValidationError(_("Enter a number, such as 1.5, 1,5 or 25 000."), code="invalid")
