"""Figures and dates as pages, PDFs and e-mails show them."""

import datetime
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cache

from babel import Locale, dates, numbers
from django.utils import timezone, translation

NOTHING = "–"
NO_BREAK_SPACE = "\u00a0"
PERCENT_DECIMALS = 3
# The engine judges equality with a threshold to this many digits.
JUDGED_DIGITS = 9
_EXACT = Context(prec=999, rounding=ROUND_HALF_UP)


def current_locale() -> str:
    language = (translation.get_language() or "en").split("-")[0]
    return "en_GB" if language == "en" else language


def decimal_sign() -> str:
    return _decimal_sign(current_locale())


@cache
def _decimal_sign(locale: str) -> str:
    return numbers.get_decimal_symbol(locale)


@cache
def _date_pattern(locale: str) -> tuple[dates.DateTimePattern, Locale]:
    return dates.get_date_format("medium", locale), Locale.parse(locale)


def format_number(value: float | None, digits: int = 6) -> str:
    """`digits` significant digits, but never fewer than the whole part has."""
    if value is None:
        return NOTHING
    whole_digits = Decimal(str(value)).adjusted() + 1
    return _spell(_significant(value, max(digits, whole_digits)))


def percent_decimals(value: float, limits: Iterable[float | None] = ()) -> int:
    """The decimals that keep a percentage on its own side of every limit.

    Tier thresholds have one decimal at most, so the nearest such figure always counts as a limit:
    1.4996 is never shown as 1.5, even by a caller that names no threshold.
    """
    judged = _significant(value, JUDGED_DIGITS)
    guarded = [_rounded(judged, 1), *(_significant(x, JUDGED_DIGITS) for x in limits if x is not None)]
    decimals = PERCENT_DECIMALS
    while any(_rounded(judged, decimals).compare(limit) != judged.compare(limit) for limit in guarded):
        decimals += 1
    return decimals


def format_percent(value: float | None, limits: Iterable[float | None] = ()) -> str:
    if value is None:
        return NOTHING
    shown = _rounded(_significant(value, JUDGED_DIGITS), percent_decimals(value, limits))
    return f"{_spell(shown)}{NO_BREAK_SPACE}%"


def format_date(value: datetime.date | str | None) -> str:
    """A date, an instant's local date, or either in the ISO form of a frozen document."""
    if not value:
        return NOTHING
    pattern, locale = _date_pattern(current_locale())
    return pattern.apply(_local(value), locale).replace(" ", NO_BREAK_SPACE)


def format_instant(value: datetime.datetime | str | None) -> str:
    if not value:
        return NOTHING
    return f"{format_date(value)}, {_local(value):%H:%M %Z}"


def _local(value: datetime.date | str) -> datetime.date:
    moment = datetime.datetime.fromisoformat(value) if isinstance(value, str) else value
    if isinstance(moment, datetime.datetime) and timezone.is_aware(moment):
        return timezone.localtime(moment)
    return moment


def _significant(value: float, digits: int) -> Decimal:
    # Half up on the decimal spelling, as spreadsheets round.
    return Context(prec=digits, rounding=ROUND_HALF_UP).create_decimal(str(value))


def _rounded(value: Decimal, decimals: int) -> Decimal:
    return value.quantize(Decimal(1).scaleb(-decimals), context=_EXACT)


def _spell(value: Decimal) -> str:
    # Spaces between thousands in every language: "25,000" is 25 to half of the readers.
    text = format(value.copy_abs(), ",f")
    whole, _, decimals = text.replace(",", NO_BREAK_SPACE).partition(".")
    sign, decimals = "−" if value < 0 else "", decimals.rstrip("0")
    return f"{sign}{whole}{decimal_sign()}{decimals}" if decimals else sign + whole
