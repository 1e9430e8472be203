"""Pieces of written arithmetic."""

from collections.abc import Iterable
from dataclasses import dataclass

from apps.core.formatting import NO_BREAK_SPACE, format_number
from apps.core.vocabulary import unit_sign

# Enough to show an entry as it was typed.
ENTERED_DIGITS = 10


@dataclass(frozen=True)
class Step:
    label: str
    expression: str
    result: str


def entered(value: float, unit: str | None = None) -> str:
    return amount(value, unit, ENTERED_DIGITS)


def amount(value: float, unit: str | None = None, digits: int = 6) -> str:
    number = format_number(value, digits)
    return f"{number}{NO_BREAK_SPACE}{unit_sign(unit)}" if unit and unit != "fraction" else number


def share(pct: float) -> str:
    return amount(pct, "%", 5)


def times(*parts: str) -> str:
    return " × ".join(part for part in parts if part and part != "1") or "1"


def squared(expression: str) -> str:
    return f"({expression})²"


def root(parts: Iterable[str]) -> str:
    return f"√[{signed_sum(parts)}]"


def signed_sum(parts: Iterable[str]) -> str:
    return " + ".join(parts).replace("+ −", "− ")
