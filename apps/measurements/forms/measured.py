"""What the rows of both editors share: a value, and where its uncertainty comes from."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.calculation import units
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.core.fields import NumberField, above_zero
from apps.core.forms import Form
from apps.core.numbers import spell_for_input
from apps.core.vocabulary import unit_sign
from apps.installations.models import Stream
from apps.instruments.models import Instrument
from apps.measurements.checks import calculate
from apps.measurements.choices import EXACT, STATED
from apps.measurements.entries import Entry, instruments_for

_LISTED = (
    *("installation", "key", "tag", "name", "basis", "archived_at", "created_at"),
    *("kind", "unit", "range_max", "used_max"),
)


@dataclass(frozen=True)
class Setting:
    """A stream, and the instruments that its rows can choose from."""

    stream: Stream
    register: Mapping[str, Instrument]
    on_date: datetime.date

    @classmethod
    def of(cls, stream: Stream, on_date: datetime.date) -> "Setting":
        register = {item.key: item for item in stream.installation.instruments.only(*_LISTED)}
        return cls(stream, register, on_date)

    def calculate(self, entry: Entry) -> Documents | None:
        return calculate(entry, instruments_for(self.stream.installation, [entry], self.on_date))

    def instrument_choices(self, chosen: str | None) -> list[tuple[str, str]]:
        unrouted = gettext("%(name)s (no route yet)")
        return [
            (key, str(item) if item.basis else unrouted % {"name": item})
            for key, item in self.register.items()
            if not item.archived_at or key == chosen
        ]


def unit_choices(codes: Sequence[str], chosen: str | None) -> list[tuple[str, str]]:
    """An imported row may have no unit, and a browser would then pick the first for the user."""

    def label(code: str) -> str:
        if code in units.PRESSURE_UNITS:
            words = gettext("%(unit)s gauge") if units.is_gauge(code) else gettext("%(unit)s absolute")
            return words % {"unit": unit_sign(units.absolute_unit(code))}
        return gettext("fraction") if code == "fraction" else unit_sign(code)

    blank = [] if chosen in codes else [("", gettext("Choose…"))]
    return blank + [(code, label(code)) for code in codes]


def as_typed(value: Any) -> Any:
    """A stored value as its form field would send it."""
    if isinstance(value, bool):
        return "on" if value else ""
    if isinstance(value, int | float):
        return spell_for_input(float(value))
    return "" if value is None else value


def number(label: Any, **options: Any) -> NumberField:
    """Never required: an unfinished measurement can be saved."""
    return NumberField(label=label, required=False, **options)


class MeasuredForm(Form):
    instrument = forms.ChoiceField(
        label=_("Measured with"),
        required=False,
        error_messages={"invalid_choice": _("Choose an instrument of this installation.")},
    )
    uncertainty = number(_("Expanded uncertainty"), validators=[above_zero])
    uncertainty_in = forms.ChoiceField(
        label=_("Stated as"),
        required=False,
        choices=[("pct", _("per cent of the value")), ("absolute", _("in the value’s unit"))],
    )
    uncertainty_source = forms.CharField(
        label=_("Where the figure comes from"), required=False, max_length=500
    )

    STATED_FIELDS = ("uncertainty", "uncertainty_in", "uncertainty_source")

    def __init__(self, data: Any, *, prefix: str, setting: Setting) -> None:
        super().__init__(data, prefix=prefix)
        self.setting = setting
        self.show_when = {name: {"instrument": [STATED]} for name in self.STATED_FIELDS}

    def offer(self, others: Sequence[str] = (), blank: str = "") -> None:
        """The installation's instruments, and those of STATED and EXACT that are in `others`."""
        labels = {
            STATED: gettext("No instrument: I state the uncertainty"),
            EXACT: gettext("An exact constant"),
        }
        instruments = self.setting.instrument_choices(self.data.get(self.add_prefix("instrument")))
        self.set_choices(
            "instrument",
            [("", blank or gettext("Choose…")), *instruments, *((code, labels[code]) for code in others)],
        )

    def set_choices(self, name: str, choices: Sequence[tuple[str, Any]]) -> None:
        self.fields[name].choices = choices  # type: ignore[attr-defined]

    @staticmethod
    def source_values(row: Document) -> Document:
        if row.get("uncertainty"):
            component = row["uncertainty"][0]
            size = "pct" if "pct" in component else "absolute"
            return {
                "instrument": STATED,
                "uncertainty": component.get(size),
                "uncertainty_in": size,
                "uncertainty_source": component.get("name"),
            }
        return {"instrument": EXACT if row.get("exact") else row.get("instrument")}

    def source(self) -> Document:
        values = self.cleaned_data
        chosen = values.get("instrument")
        if chosen == EXACT:
            return {"exact": True}
        if chosen != STATED:
            return {"instrument": chosen} if chosen else {}
        if values["uncertainty"] is None:
            return {}
        name = {"name": values["uncertainty_source"]} if values["uncertainty_source"] else {}
        return {"uncertainty": [{values["uncertainty_in"] or "pct": values["uncertainty"], **name}]}

    def add_problem(self, name: object, message: str) -> None:
        """On the field that the engine names, or else on the row."""
        self.add_error(str(name) if name in self.fields and self.applies(str(name)) else None, message)
