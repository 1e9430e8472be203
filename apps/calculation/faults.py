"""Why a case cannot be calculated, and where."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from . import limits
from .text import gettext_noop

Location = tuple[str | int, ...]

TEMPLATES = {
    # The document
    "unreadable": gettext_noop("The file cannot be read: %(reason)s."),
    "too-big": gettext_noop("The document is larger than the limit of %(limit)s MB."),
    "not-text": gettext_noop("The document is not text in UTF-8 or UTF-16."),
    "not-json": gettext_noop("The document is not valid JSON at line %(line)s, column %(column)s."),
    "duplicate-key": gettext_noop("This field is given twice."),
    "too-deep": gettext_noop("This is nested too deeply. The limit is %(limit)s levels."),
    # Single fields
    "required": gettext_noop("This field is required."),
    "unknown-field": gettext_noop("There is no such field. Check its spelling."),
    "not-object": gettext_noop("This must be an object with named fields."),
    "not-list": gettext_noop("This must be a list."),
    "not-string": gettext_noop("This must be text."),
    "not-boolean": gettext_noop("This must be true or false."),
    "not-number": gettext_noop("This must be a finite number."),
    "not-integer": gettext_noop("This must be a whole number."),
    "not-a-choice": gettext_noop("This must be one of: %(choices)s."),
    "invalid": gettext_noop("This value is not valid."),
    "at-least": gettext_noop("This must be at least %(limit)s."),
    "above": gettext_noop("This must be above %(limit)s."),
    "at-most": gettext_noop("This must be at most %(limit)s."),
    "below": gettext_noop("This must be below %(limit)s."),
    "empty": gettext_noop("This must not be empty."),
    "too-few": gettext_noop("There are too few entries. The minimum is %(limit)s."),
    "too-many": gettext_noop("There are too many entries. The limit is %(limit)s."),
    "too-long": gettext_noop("This is too long. The limit is %(limit)s characters."),
    # Fields together
    "exactly-one": gettext_noop("Give exactly one of: %(choices)s."),
    "not-both": gettext_noop("Give either %(first)s or %(second)s, not both."),
    "only-with": gettext_noop("This applies only together with %(other)s."),
    "duplicate-id": gettext_noop("The id “%(id)s” is used twice."),
    "unknown-instrument": gettext_noop("There is no instrument “%(id)s”."),
    "unknown-term": gettext_noop("There is no line or stock “%(id)s” in this balance."),
    "unknown-input": gettext_noop("There is no input “%(id)s” in this formula."),
    "unknown-type": gettext_noop("The rulebook has no entry “%(id)s”."),
    "type-too-early": gettext_noop(
        "This type of stream exists only from %(since)s, and the year is %(year)s."
    ),
    "load-order": gettext_noop("Give the lowest load first and the highest second."),
    "above-capacity": gettext_noop("A stock level cannot be above the capacity of %(capacity)s."),
    "zero-uncertainty": gettext_noop("The uncertainty of a measured amount must be above zero."),
    "readings-mean-zero": gettext_noop("These readings average zero, so their spread is no percentage."),
    "unequal-lists": gettext_noop(
        "The values must come in pairs, but the lists hold %(first)s and %(second)s."
    ),
    "too-many-terms": gettext_noop(
        "The case has too many lines, stocks, factors and inputs. The limit is %(limit)s."
    ),
    "too-many-readings": gettext_noop("The case lists too many readings. The limit is %(limit)s."),
    "too-many-draws": gettext_noop(
        "This case is too large for so many trials. The limit for it is %(limit)s."
    ),
    # Correlations
    "self-correlation": gettext_noop("A correlation is between two different inputs."),
    "duplicate-correlation": gettext_noop("The correlation between these two inputs is given twice."),
    "correlated-twice": gettext_noop(
        "An input that has an instrument and a stated correlation must be marked as not correlated by its "
        "instrument."
    ),
    "impossible-correlations": gettext_noop(
        "These correlation coefficients cannot all hold at once: their matrix is not positive semi-definite."
    ),
    # Formulas and balances
    "formula-syntax": gettext_noop(
        "“%(text)s” at character %(position)s does not belong there. "
        "Use numbers with a decimal point, inputs, + - * / ** and brackets."
    ),
    "formula-unfinished": gettext_noop(
        "The formula ends too early. A value or a closing bracket is missing."
    ),
    "formula-function": gettext_noop("There is no function “%(text)s”. Use one of: %(choices)s."),
    "formula-unknown-input": gettext_noop("The formula uses “%(text)s”, which is not one of its inputs."),
    "formula-exponent": gettext_noop("An exponent must lie between -%(limit)s and %(limit)s."),
    "formula-undefined": gettext_noop("“%(text)s” at character %(position)s has no value for these inputs."),
    "formula-no-slope": gettext_noop(
        "The formula has no finite sensitivity to “%(id)s” at these values, so no uncertainty follows from "
        "it."
    ),
    "formula-zero": gettext_noop("The formula gives zero, so its uncertainty is no percentage."),
    "division-by-zero": gettext_noop("The formula divides by zero at character %(position)s."),
    "balance-not-positive": gettext_noop(
        "The balance comes to %(quantity)s and must be above zero. Check the amounts, directions and stock "
        "levels."
    ),
    "out-of-range": gettext_noop("The figures here give a result too large or too small to calculate."),
    "emissions-contradict": gettext_noop(
        "This factor makes the emissions zero, but the stated emissions are not."
    ),
    # Units
    "unit-missing": gettext_noop("Other amounts of this balance have a unit, so this one needs one too."),
    "unlike-units": gettext_noop(
        "An amount in %(unit)s does not give %(target)s with the factors that apply to it. "
        "Add a density, or a pressure and a temperature, or change the unit."
    ),
    "unlike-sum": gettext_noop(
        "The formula adds or subtracts %(first)s and %(second)s at character %(position)s."
    ),
    "already-absolute": gettext_noop(
        "“%(id)s” is made absolute before the formula is used. Remove %(constant)s from the formula."
    ),
    "factor-unit": gettext_noop(
        "Give calorific values in TJ per unit of quantity, and fractions from 0 to 1."
    ),
}


def path_of(location: Location) -> str:
    path = "".join(f"[{part}]" if isinstance(part, int) else f".{_printable(part)}" for part in location)
    return path.removeprefix(".") or "(document)"


def _printable(text: str) -> str:
    """A fault quotes what it was given, which must not be endless or steer a terminal."""
    return "".join(character if character.isprintable() else "?" for character in text[: limits.ID_LENGTH])


@dataclass(frozen=True)
class Fault:
    location: Location
    code: str
    values: dict[str, Any] = field(default_factory=dict)

    @property
    def path(self) -> str:
        return path_of(self.location)

    @property
    def template(self) -> str:
        return TEMPLATES[self.code]

    @property
    def message(self) -> str:
        return self.template % self.values

    def __str__(self) -> str:
        return f"{self.path}: {self.message}"


def fault(location: Location, code: str, /, **values: Any) -> Fault:
    return Fault(location, code, {k: _printable(v) if isinstance(v, str) else v for k, v in values.items()})


class CaseError(ValueError):
    """The case cannot be calculated. `faults` says where and why."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(islice(faults, limits.FAULTS_REPORTED))
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


def refusal(location: Location, code: str, /, **values: Any) -> CaseError:
    return CaseError([fault(location, code, **values)])
