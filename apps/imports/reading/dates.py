"""Dates as people spell them. One order of day, month and year has to fit the whole column."""

import datetime
import re
import unicodedata
from collections.abc import Mapping
from decimal import Decimal
from functools import cache

from babel.dates import get_month_names
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core.formatting import format_date

from .cells import BadCell, Cell, fold
from .report import Report, shorten

ORDERS = {
    "day-first": gettext_lazy("Day, month, year: this date is %(date)s"),
    "month-first": gettext_lazy("Month, day, year: this date is %(date)s"),
    "year-first": gettext_lazy("Year, month, day: this date is %(date)s"),
}
Readings = dict[str, datetime.date]  # What a cell means under each order that it can be read in.

YEARS = range(1950, 2101)
SERIAL_ZERO = datetime.date(1899, 12, 30)
TIME = re.compile(
    r"(?:T|,? (?:klo )?)\d{1,2}[:.]\d\d(?:[:.]\d\d(?:\.\d+)?)? ?(?:[AaPp][Mm]|Z|[+-]\d\d:?\d\d)?$"
)
NUMERIC = re.compile(r"(\d{1,4})([./-]) ?(\d{1,2})\2 ?(\d{4}|\d{1,2})\.?")


def parse_date(cell: Cell) -> Readings:
    readings = _readings(cell)
    if not readings:
        raise BadCell(_("“%(value)s” is not a date. Write it like 2026-01-31.") % {"value": shorten(cell)})
    return readings


def is_date(cell: Cell) -> bool:
    """True for what can only be a date, which a spreadsheet's day number is not."""
    return not re.fullmatch(r"\d+([.,]\d+)?", str(cell)) and bool(_readings(cell))


def _readings(cell: Cell) -> Readings:
    if isinstance(cell, datetime.date):
        return _certain(cell.year, cell.month, cell.day)
    text = f"{cell:f}" if isinstance(cell, Decimal) else unicodedata.normalize("NFKC", str(cell)[:60])
    text = re.sub(r"(?<=\d) ?(r|р|року)\.?$", "", TIME.sub("", text))
    if match := re.fullmatch(r"(\d{5})(?:[.,]\d+)?", text):
        day = SERIAL_ZERO + datetime.timedelta(days=int(match[1]))
        return _certain(day.year, day.month, day.day)
    if match := re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text):
        return _certain(*map(int, match.groups()))
    if match := NUMERIC.fullmatch(text):
        return _numeric(*match.groups())
    return _with_month_name(text)


def _numeric(first: str, separator: str, second: str, third: str) -> Readings:
    a, b, c = int(first), int(second), int(third)
    if len(first) == 4:
        return _certain(a, b, c)
    if len(first) == 3 or len(third) == 1:
        return {}
    if separator == ".":  # No country writes the month first with points.
        return _certain(_year(c), b, a)
    orders = {"day-first": (_year(c), b, a), "month-first": (_year(c), a, b)}
    if len(first) == len(second) == len(third) == 2:
        orders["year-first"] = (_year(a), b, c)
    return {order: date for order, parts in orders.items() if (date := _date(*parts))}


def _with_month_name(text: str) -> Readings:
    words = fold(re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text)).split()
    months = [_months()[word] for word in words if word in _months()]
    numbers = [word for word in words if word.isdecimal()]
    if len(words) != 3 or len(months) != 1 or len(numbers) != 2:
        return {}
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return _certain(_year(int(year)), months[0], int(day))


@cache
def _months() -> dict[str, int]:
    return {"sept": 9} | {
        fold(name): number
        for language in ("uk", "pl", "et", "fi", "en")
        for context in ("format", "stand-alone")
        for width in ("wide", "abbreviated")
        for number, name in get_month_names(width, context, language).items()
    }


def _year(year: int) -> int:
    return year if year > 99 else year + (2000 if year < 70 else 1900)


def _date(year: int, month: int, day: int) -> datetime.date | None:
    try:
        return datetime.date(year, month, day) if year in YEARS else None
    except (ValueError, OverflowError):
        return None


def _certain(year: int, month: int, day: int) -> Readings:
    date = _date(year, month, day)
    return dict.fromkeys(ORDERS, date) if date else {}


def settle_order(*, name: str, heading: str, cells: Mapping[Cell, Readings], report: Report) -> str | None:
    """The order that fits every date of a column. None while that is an open question."""
    fitting = [order for order in ORDERS if all(order in readings for readings in cells.values())]
    answer = report.answer(f"dates.{name}")
    for cell, readings in cells.items():
        if len({readings[order] for order in fitting}) > 1:
            return report.ask(
                f"dates.{name}",
                _("The date “%(value)s” in column “%(column)s” is ambiguous. In which order is it written?")
                % {"value": cell, "column": heading},
                [
                    (order, ORDERS[order] % {"date": format_date(readings[order])})
                    for order in ORDERS
                    if order in fitting or (order == answer and order in readings)
                ],
            )
    if answer in ORDERS:
        return answer
    # Where no order fits them all, the commonest one shows which cells are the odd ones.
    return max(ORDERS, key=lambda order: sum(order in readings for readings in cells.values()))
