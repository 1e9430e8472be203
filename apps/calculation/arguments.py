"""Checks the arguments of the calculations that stand beside a case, with the same faults."""

import math
from typing import Any

from . import limits
from .faults import refusal
from .rulebooks import RULEBOOK_IDS, Rulebook, rulebook


def figure(value: Any, *at: str | int, positive: bool = False) -> float:
    try:
        number = math.nan if isinstance(value, bool | str) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise refusal(at, "not-number")
    if number < 0 or (positive and number < 1 / limits.MAGNITUDE):
        raise refusal(at, "above" if positive else "at-least", limit=0)
    if number > limits.MAGNITUDE:
        raise refusal(at, "at-most", limit=limits.MAGNITUDE)
    return number


def choice(value: Any, choices: Any, name: str) -> Any:
    if value not in tuple(choices):
        raise refusal((name,), "not-a-choice", choices=", ".join(choices))
    return value


def book_of(rulebook_id: str) -> Rulebook:
    return rulebook(choice(rulebook_id, RULEBOOK_IDS, "rulebook"))
