"""Form fields that every page shares."""

import datetime
import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.errors import Text
from apps.core.numbers import parse_number, spell_for_input
from apps.core.unit_letters import in_latin_letters, in_readers_letters

FIRST_YEAR, LAST_YEAR = 1900, 2200


def above_zero(value: float) -> None:
    if value <= 0:
        raise ValidationError(gettext("Enter a number above zero."), code="not_above_zero")


def plausible_year(day: datetime.date) -> None:
    """A browser's date box takes 26 for the year 26."""
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise ValidationError(gettext("Check the year of this date."))


class NumberField(forms.FloatField):
    # A text box, because the browser's number box refuses or silently drops the other decimal sign.
    widget = forms.TextInput(attrs={"inputmode": "decimal", "autocomplete": "off", "class": "number"})

    def __init__(self, *, unit: Text = "", **kwargs: Any) -> None:
        self.unit = unit
        super().__init__(**kwargs)

    def to_python(self, value: Any) -> Any:
        if isinstance(value, int | float):
            return float(value)
        text = (value or "").strip()
        if self.unit == "%":
            text = text.removesuffix("%")
        return parse_number(text) if text else None

    def prepare_value(self, value: Any) -> Any:
        return spell_for_input(value) if isinstance(value, int | float) else value


class NumberListField(forms.CharField):
    """Numbers apart by line breaks, tabs or semicolons. Commas and spaces belong to the numbers."""

    widget = forms.Textarea

    def __init__(self, *, fault: Text, **kwargs: Any) -> None:
        """`fault` names an entry that cannot be read, by its `number` and `problem`."""
        self.fault = fault
        super().__init__(**kwargs)

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(map(spell_for_input, value)) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[float] | None:
        numbers: list[float] = []
        for text in filter(None, map(str.strip, re.split(r"[\r\n\t;]", super().clean(value)))):
            try:
                numbers.append(parse_number(text))
            except ValidationError as error:
                values = {"number": len(numbers) + 1, "problem": error.messages[0]}
                raise ValidationError(str(self.fault) % values) from error
        return numbers or None


class UnitField(forms.CharField):
    """A unit that is typed, not chosen."""

    def to_python(self, value: Any) -> Any:
        return in_latin_letters(super().to_python(value) or "")

    def prepare_value(self, value: Any) -> Any:
        return value and in_readers_letters(value)


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__({"max": "9999-12-31", **(attrs or {})}, format="%Y-%m-%d")


class DateField(forms.DateField):
    widget = DateInput
    default_validators = [plausible_year]
    # No slashes: 01/02/2026 is a different day on either side of the Atlantic.
    input_formats = ["%Y-%m-%d", "%d.%m.%Y"]


class YesNoField(forms.TypedChoiceField):
    """A question with two answers. Unlike a tick box, it can be left unanswered."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(
            choices=[(True, _("Yes")), (False, _("No"))],
            coerce=lambda answer: answer == "True",
            empty_value=None,
            widget=forms.RadioSelect(attrs={"class": "inline"}),
            **kwargs,
        )
