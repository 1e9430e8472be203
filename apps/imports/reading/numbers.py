"""Numbers as people spell them. A column's plain cases settle its doubtful ones, or else the user does."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from .cells import BadCell, Cell, Padded, Percent
from .report import Report, shorten

LONGEST = 60
LARGEST = Decimal(10) ** 15
SMALLEST = Decimal(10) ** -15
PLAIN = re.compile(r"[0-9]{1,15}(?:([.,])[0-9]{1,2})?")
SHAPE = re.compile(r"([+-]?) ?([0-9.,][0-9.,' ’]*?)([eE][+-]?[0-9]{1,3})? ?((?:[^\W\d_]|[%°]).*)?")
SPELLINGS = {
    "point": re.compile(r"([0-9]*|[1-9][0-9]{0,2}([, '’])[0-9]{3}(?:\2[0-9]{3})*)(?:\.([0-9]+))?"),
    "comma": re.compile(r"([0-9]*|[1-9][0-9]{0,2}([. '’])[0-9]{3}(?:\2[0-9]{3})*)(?:,([0-9]+))?"),
}


@dataclass(frozen=True, slots=True)
class Number:
    """A cell's value with a decimal point and with a decimal comma; None where it cannot be read so."""

    point: Decimal | None
    comma: Decimal | None
    unit: str = ""

    @property
    def doubtful(self) -> bool:
        return self.point is not None and self.comma is not None and self.point != self.comma

    def value(self, sign: str | None) -> Decimal | None:
        if self.doubtful:
            return {"point": self.point, "comma": self.comma}.get(sign or "")
        return self.comma if self.point is None else self.point


def parse_number(cell: Cell) -> Number:
    if isinstance(cell, Decimal):
        return Number(cell, cell)
    if isinstance(cell, Percent | Padded):
        return Number(cell.value, cell.value, "%" if isinstance(cell, Percent) else "")
    if isinstance(cell, str) and (plain := PLAIN.fullmatch(cell)):  # The common case, in one step.
        value = Decimal(cell.replace(",", "."))
        return Number(None if plain[1] == "," else value, None if plain[1] == "." else value)
    if isinstance(cell, str) and len(cell) <= LONGEST:
        # Only full-width forms are unified: the usual normalisation would turn 10³ into 103.
        text = re.sub("[！-～]", lambda match: unicodedata.normalize("NFKC", match[0]), cell)
        if shape := SHAPE.fullmatch(text.replace("−", "-").removeprefix("±").strip()):
            sign, digits, exponent, unit = shape.groups("")
            point, comma = (_spelled(sign, digits, exponent, spelling) for spelling in SPELLINGS.values())
            if point is not None or comma is not None:
                return Number(point, comma, unit)
    raise BadCell(_("“%(value)s” is not a number.") % {"value": shorten(cell)})


def _spelled(sign: str, digits: str, exponent: str, spelling: re.Pattern[str]) -> Decimal | None:
    match = spelling.fullmatch(digits)
    if not match or (exponent and match[2]):
        return None
    whole = match[1].replace(match[2], "") if match[2] else match[1]
    return Decimal(f"{sign}{whole or 0}.{match[3] or ''}{exponent}")


def is_number(cell: Cell) -> bool:
    try:
        parse_number(cell)
    except BadCell:
        return False
    return True


def check_size(value: Decimal) -> None:
    if value and not SMALLEST <= abs(value) < LARGEST:
        raise BadCell(
            _("%(value)s is too large or too small to be a measurement.") % {"value": shorten(value)}
        )


def signs_shown(numbers: Iterable[Number]) -> set[str]:
    """The decimal signs that these numbers prove to be in use."""
    return {"comma" if n.point is None else "point" for n in numbers if n.point is None or n.comma is None}


def settle_sign(
    *, name: str, heading: str, example: tuple[int, Cell, Number], shown: set[str], report: Report
) -> str | None:
    """The decimal sign of a column that has a doubtful number, such as 1,600."""
    row, cell, number = example
    values = {"value": cell, "row": row, "column": heading}
    if len(shown) == 1 and not report.answer(f"decimal.{name}"):
        [sign] = shown
        note = _("“%(value)s” in column “%(column)s” was read as %(number)s, like the other numbers.")
        report.note(note % {**values, "number": _plain(number.value(sign))})
        return sign
    return report.ask(
        f"decimal.{name}",
        _("“%(value)s” in row %(row)s, column “%(column)s”, is ambiguous. Which is the decimal sign?")
        % values,
        [
            ("point", _("The point: this number is %(number)s") % {"number": _plain(number.point)}),
            ("comma", _("The comma: this number is %(number)s") % {"number": _plain(number.comma)}),
        ],
    )


def _plain(value: Decimal | None) -> str:
    """Spelled so that it cannot raise the same doubt: 1600, or 1.6000."""
    assert value is not None
    return f"{value:f}" if value.as_tuple().exponent == 0 else f"{value:.4f}"
