"""One form for each row of a measurement. The row's kind decides which fields it has."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.calculation import units
from apps.core.canonical import Document
from apps.core.fields import NumberListField, UnitField
from apps.core.formatting import format_number
from apps.core.forms import LONGEST_TEXT
from apps.core.vocabulary import unit_sign
from apps.measurements.choices import AMOUNT_UNITS, LONGEST_SYMBOL, check_symbol, other_sources
from apps.measurements.forms.measured import (
    MeasuredForm,
    Setting,
    as_typed,
    number,
    unit_choices,
)
from apps.measurements.patterns import ROW_KINDS

_INDEPENDENCE = ("independent", "independence_reason")
_FACTOR = (*MeasuredForm.STATED_FIELDS, "limited", "applies_to")
# For each kind: the fields of the row's first line, and those below it.
LAYOUTS: dict[str, tuple[tuple[str, ...], ...]] = {
    "meter": (("name", "instrument", "amount", "unit"), ()),
    "deliveries": (("name", "instrument", "amount", "unit", "count"), _INDEPENDENCE),
    "export": (("name", "instrument", "amount", "unit", "count"), _INDEPENDENCE),
    "batches": (("name", "instrument", "unit"), ("amounts", "subtracted", *_INDEPENDENCE)),
    "log": (("name",), ()),
    "stock": (("name", "instrument", "capacity", "unit"), ("opening", "closing"), _INDEPENDENCE),
    "density": (("name", "instrument", "value", "unit"), _FACTOR),
    "converter": (("name", "instrument", "value"), _FACTOR),
    "pressure": (("name", "instrument", "value", "unit"), ("reference", "ambient", *_FACTOR)),
    "temperature": (("name", "instrument", "value", "unit"), ("reference", *_FACTOR)),
    "moisture": (("name", "instrument", "value", "unit"), _FACTOR),
    "other": (("name", "instrument", "value", "unit_label"), _FACTOR),
    "input": (
        ("symbol", "name", "instrument", "value", "unit_label"),
        (*MeasuredForm.STATED_FIELDS, *_INDEPENDENCE),
    ),
    "correlation": (("first", "second", "r"), ("reason",)),
}
_LABELS: dict[str, dict[str, Any]] = {
    "deliveries": {"amount": _("Each delivery"), "count": _("Deliveries a year")},
    "export": {"amount": _("Amount subtracted")},
    "stock": {"independent": _("The two readings are independent")},
    "converter": {"value": _("Average Nm³ per m³")},
    "input": {"independent": _("Independent of this instrument’s other readings")},
}
_AS_STORED = ("name", "amount", "count", "amounts", "capacity", "value", "unit", "r")
_IF_GIVEN = ("opening", "closing", "reference", "ambient", "power", "independence_reason", "reason")
_ENGINE_NAMES = {"id": "symbol", "correlated": "independent", "between": "first"}


def _layout(kind: str, power: object) -> tuple[tuple[str, ...], ...]:
    """Only a factor of the user's own asks for a power, but an imported one of any kind may have one."""
    first, *rest = LAYOUTS[kind]
    has_power = kind == "other" or (ROW_KINDS[kind].section == "factors" and power not in (None, "", 1))
    return ((*first, "power") if has_power else first, *rest)


def whole(value: float) -> None:
    if not value.is_integer():
        raise ValidationError(gettext("This must be a whole number."))


def _symbol(label: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=LONGEST_SYMBOL, validators=[check_symbol])


def _reason(label: Any) -> forms.CharField:
    return forms.CharField(
        label=label, required=False, max_length=LONGEST_TEXT, widget=forms.Textarea({"rows": "1"})
    )


class RowForm(MeasuredForm):
    """`token` tells the row's fields from the others', and is its id unless it has a symbol."""

    name = forms.CharField(label=_("Name"), required=False, max_length=200)
    symbol = _symbol(_("Symbol"))
    amount = number(_("Amount a year"))
    count = number(_("Times a year"), validators=[whole])
    amounts = NumberListField(
        fault=_("Amount %(number)s: %(problem)s"),
        widget=forms.Textarea({"rows": "3"}),
        label=_("The amounts, one on each line"),
        required=False,
        max_length=1_000_000,
    )
    subtracted = forms.BooleanField(label=_("These amounts leave the installation"), required=False)
    capacity = number(_("Capacity"))
    opening = number(_("Opening level"))
    closing = number(_("Closing level"))
    value = number(_("Typical value"))
    power = number(_("Power (−1 divides)"))
    reference = number(_("Reference value"))
    ambient = number(_("Air pressure"))
    unit = forms.ChoiceField(label=_("Unit"))
    unit_label = UnitField(
        label=_("Unit"), required=False, max_length=30, widget=forms.TextInput({"list": "input-units"})
    )
    independent = forms.BooleanField(label=_("The readings are independent"), required=False)
    independence_reason = _reason(_("Why they are independent"))
    limited = forms.BooleanField(label=_("Applies to some amounts only"), required=False)
    applies_to = forms.MultipleChoiceField(
        label=_("Applies to"),
        widget=forms.CheckboxSelectMultiple({"class": "inline"}),
        error_messages=dict.fromkeys(
            ("required", "invalid_choice"), _("Tick the amounts that it applies to.")
        ),
    )
    first = _symbol(_("Symbol"))
    second = _symbol(_("Other symbol"))
    r = number(_("Coefficient r, from −1 to 1"))
    reason = _reason(_("Where the figure comes from"))

    def __init__(self, data: Any, *, token: str, kind: str, setting: Setting) -> None:
        self.token, self.kind, self.section = token, kind, ROW_KINDS[kind].section
        self.layout = _layout(kind, data.get(f"{self.section}-{token}-power"))
        # Django copies every one of `base_fields`, and this form is built at each keystroke.
        self.base_fields = {name: type(self).base_fields[name] for part in self.layout for name in part}  # type: ignore[misc]
        super().__init__(data, prefix=f"{self.section}-{token}", setting=setting)
        self.show_when = {
            **self.show_when,
            "independence_reason": {"independent": [True]},
            "applies_to": {"limited": [True]},
            "ambient": {"unit": list(filter(units.is_gauge, units.PRESSURE_UNITS))},
        }
        for name, label in _LABELS.get(kind, {}).items():
            self.fields[name].label = label
        if "instrument" in self.fields:
            self.offer(other_sources(self.section, kind, setting.stream))
        if "unit" in self.fields:
            self.set_choices(
                "unit", unit_choices(units.FACTOR_UNITS.get(kind, AMOUNT_UNITS), self["unit"].value())
            )
        if "reference" in self.fields:
            self._explain_reference()

    def _explain_reference(self) -> None:
        book = self.setting.stream.installation.book
        if self.kind == "pressure":
            self.fields["reference"].label = gettext("Absolute reference pressure")
            kilopascal = unit_sign("kPa")
            usual = {
                "reference": f"{format_number(book.value('reference_pressure_kpa').value)} {kilopascal}",
                "ambient": f"{format_number(units.STANDARD_ATMOSPHERE_KPA)} {kilopascal}",
            }
        else:
            self.fields["reference"].label = gettext("Reference temperature")
            celsius = book.value("reference_temperature_k").value - units.ZERO_CELSIUS_K
            usual = {"reference": f"{format_number(celsius)} °C"}
        for name, value in usual.items():
            self.fields[name].help_text = gettext("In the row’s unit. Empty: %(value)s.") % {"value": value}

    @property
    def title(self) -> str:
        return str(
            self.data.get(self.add_prefix("name"))
            or self.data.get(self.add_prefix("symbol"))
            or ROW_KINDS[self.kind].label
        )

    @property
    def parts(self) -> list[list[forms.BoundField]]:
        return [[self[name] for name in part] for part in self.layout]

    @classmethod
    def values_of(cls, row: Document, kind: str) -> Document:
        first, second = row.get("between") or ("", "")
        values = {
            **({"count": 1} if "amount" in row else {}),
            **row,
            **cls.source_values(row),
            "symbol": row.get("id"),
            "amounts": "\n".join(map(as_typed, row.get("amounts") or ())),
            "subtracted": row.get("direction") == "out",
            "unit_label": row.get("unit"),
            "independent": not row.get("correlated", kind != "stock"),
            "limited": bool(row.get("applies_to")),
            "applies_to": row.get("applies_to") or [],
            "first": first,
            "second": second,
        }
        return {name: as_typed(values.get(name)) for part in _layout(kind, row.get("power")) for name in part}

    def document(self) -> Document:
        values = self.cleaned_data
        row = {"id": values.get("symbol") or self.token, **ROW_KINDS[self.kind].start, **self.source()}
        row |= {name: values[name] for name in _AS_STORED if name in values}
        row |= {name: values[name] for name in _IF_GIVEN if values.get(name) not in (None, "")}
        if self.kind == "correlation":
            del row["id"]
            return row | {"between": [values["first"], values["second"]]}
        row["name"] = row["name"] or self.title
        if row.get("count") is not None:
            row["count"] = int(row["count"])
        if "independent" in values:
            row["correlated"] = not values["independent"]
        if values.get("subtracted"):
            row["direction"] = "out"
        if values.get("unit_label"):
            row["unit"] = values["unit_label"]
        if values.get("applies_to"):
            row["applies_to"] = values["applies_to"]
        return row

    def add_problem(self, name: object, message: str) -> None:
        super().add_problem(_ENGINE_NAMES.get(str(name), name), message)
