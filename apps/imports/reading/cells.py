"""Cells as the file formats give them, before any column's meaning is known."""

import datetime
import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True)
class Percent:
    """A cell that shows 1.5 % and stores 0.015. The value is what it shows."""

    value: Decimal

    def __str__(self) -> str:
        return f"{self.value:f} %"


class PercentText(str):
    """Text in a cell formatted as per cent, where 0.015 may stand for 1.5 %."""


@dataclass(frozen=True)
class Padded:
    """A whole number that its format shows with leading zeros, as serial numbers often are."""

    value: Decimal
    digits: int

    def __str__(self) -> str:
        return f"{self.value:f}".zfill(self.digits)


Cell = str | bool | Decimal | datetime.date | Percent | Padded
Row = tuple[int, list[Cell]]  # The row's number as a spreadsheet shows it, and its cells.


@dataclass
class Sheet:
    name: str
    rows: list[Row]  # Without the empty ones.
    delimiter: str = ""


class BadCell(ValueError):
    """The message says why the cell cannot be read."""


def exact(number: float) -> Decimal:
    """Spreadsheets show 15 digits; what lies beyond them is binary noise."""
    return Decimal(f"{Decimal(f'{number:.15g}'):f}")


def fold(text: object) -> str:
    """Reduce a name to its words, so that case, accents and punctuation make no difference."""
    letters = unicodedata.normalize("NFKD", str(text).casefold().replace("%", " pct ").replace("ł", "l"))
    return " ".join(re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c))))


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
