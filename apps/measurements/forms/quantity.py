"""The editor of a measurement: a head and any number of rows."""

from collections.abc import Sequence
from itertools import count
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from apps.calculation import units
from apps.core.canonical import Document
from apps.measurements.checks import MOST_ROWS, ROW_ID, Invalid, Problem, measurement_problems
from apps.measurements.choices import quantity_units
from apps.measurements.entries import Entry
from apps.measurements.forms.editor import Editor, HeadForm, put
from apps.measurements.forms.measured import Setting, unit_choices
from apps.measurements.forms.rows import RowForm
from apps.measurements.models import Measurement, Pattern
from apps.measurements.patterns import ROW_KINDS, kind_of, new_row

INPUT_UNITS = (*map(units.symbol, units.QUANTITY_UNITS), "°C", "K", *units.PRESSURE_UNITS)


class MeasurementForm(HeadForm):
    pattern = forms.ChoiceField(choices=Pattern.choices, widget=forms.HiddenInput)
    unit = forms.ChoiceField(label=_("Report the quantity in"))
    formula = forms.CharField(
        label=_("Formula"),
        required=False,
        max_length=10_000,
        widget=forms.TextInput({"spellcheck": "false", "autocomplete": "off"}),
        help_text=_(
            "Use the inputs’ symbols, numbers with a decimal point, + - * / ** and brackets, and sqrt, exp, "
            "log, sin, cos, tan or abs. An input in °C or barg is made absolute for you."
        ),
    )


class QuantityEditor(Editor):
    def __init__(self, setting: Setting, stored: Entry, data: QueryDict) -> None:
        super().__init__(setting, stored, data)
        self.head = MeasurementForm(data)
        self.blank = Measurement(pattern=data.get("pattern") or "")
        choices = quantity_units(setting.stream)
        self.head.fields["unit"].choices = unit_choices(choices, data.get("unit"))  # type: ignore[attr-defined]
        self.rows: dict[str, list[RowForm]] = {section: [] for section in self.blank.sections}
        for section, rows in self.rows.items():
            # One over the limit is enough for the refusal.
            for token in list(dict.fromkeys(data.getlist(section)))[: MOST_ROWS + 1]:
                kind = data.get(f"{section}-{token}-kind") or ""
                if ROW_ID.fullmatch(token) and kind in ROW_KINDS and ROW_KINDS[kind].section == section:
                    rows.append(RowForm(data, token=token, kind=kind, setting=setting))
        amounts = [(row.token, row.title) for row in self.row_forms if row.section in ("lines", "stocks")]
        for factor in self.rows.get("factors", ()):
            factor.set_choices("applies_to", amounts)

    @property
    def row_forms(self) -> Sequence[RowForm]:
        return [row for rows in self.rows.values() for row in rows]

    def evaluate(self) -> None:
        values, stream = self.head.cleaned_data, self.setting.stream
        measurement = Measurement(
            stream=stream,
            installation=stream.installation,
            pattern=values["pattern"],
            unit=values["unit"],
            formula=values["formula"],
            **{section: [row.document() for row in rows] for section, rows in self.rows.items()},
            **self.identity(self.stored.measurement),
        )
        measurement._state.adding = not (
            self.stored.measurement and self.stored.measurement.pk == measurement.pk
        )
        if problems := list(measurement_problems(measurement, self.setting.register)):
            raise Invalid(problems)
        self.entry = self.stored.measured_by(measurement)
        self.documents = self.setting.calculate(self.entry)

    def form_at(self, problem: Problem) -> tuple[Any, object]:
        match problem.place:
            case (str(section), int(index), *rest) if section in self.rows:
                return self.rows[section][index], rest[0] if rest else None
        return None, problem.place[0] if problem.place else None

    @property
    def missing(self) -> list[dict[str, str]]:
        """The empty fields that stand between the user and a result."""
        found = []
        for gap in self.entry.gaps if self.entry else ():
            row, name = self.form_at(Problem(gap, ""))
            form = row or self.head
            field = form[str(name)] if name in form.fields else None
            place = " › ".join(filter(None, [row.title if row else "", str(field.label) if field else ""]))
            target = field.auto_id if field else form.prefix or "editor"
            found.append({"target": target, "place": place or str(_("Measured amounts"))})
        return found

    @property
    def sections(self) -> list[dict[str, Any]]:
        uses_log = any(row.kind == "log" for row in self.row_forms)
        kinds = {code: kind for code, kind in ROW_KINDS.items() if not (code == "log" and uses_log)}
        return [
            {
                "name": section,
                "rows": rows,
                "kinds": {code: kind.label for code, kind in kinds.items() if kind.section == section},
            }
            for section, rows in self.rows.items()
        ]


def data_of(measurement: Measurement, stored: Measurement | None) -> QueryDict:
    """What the editor would send for `measurement`, as a change to `stored`."""
    data, record = QueryDict(mutable=True), stored or measurement
    put(data, {"record": str(record.pk), "revision": str(record.revision)})
    put(data, {"pattern": measurement.pattern, "unit": measurement.unit, "formula": measurement.formula})
    for section in measurement.sections:
        for index, row in enumerate(getattr(measurement, section)):
            token = str(index + 1) if measurement.is_formula else row["id"]
            usual = {"unit": measurement.unit} if section in ("lines", "stocks") else {}
            _append(data, token, kind_of(section, row), usual | row)
    return data


def add_row(data: QueryDict, kind: str, stored: Measurement | None) -> str:
    """Returns the new row's prefix. It takes no saved row's id, which would pass it off as that row."""
    section = ROW_KINDS[kind].section
    taken = {row.get("id") for row in stored.rows} if stored else set()
    taken |= {token for name in ("lines", "stocks", "factors", section) for token in data.getlist(name)}
    token = next(token for number in count(1) if (token := f"{kind}-{number}") not in taken)
    row = new_row(kind)
    if section in ("lines", "stocks"):
        used = (data.get(f"lines-{line}-unit") for line in data.getlist("lines"))
        row["unit"] = next(filter(None, used), data.get("unit"))
    if kind == "input":
        symbols = {data.get(f"inputs-{item}-symbol") for item in data.getlist("inputs")}
        row = {"id": next(symbol for number in count(1) if (symbol := f"x{number}") not in symbols)}
    _append(data, token, kind, row)
    return f"{section}-{token}"


def remove_row(data: QueryDict, prefix: str) -> str:
    """Returns the row's section."""
    section, _dash, token = prefix.partition("-")
    data.setlist(section, [item for item in data.getlist(section) if item != token])
    for factor in data.getlist("factors") if section in ("lines", "stocks") else ():
        name = f"factors-{factor}-applies_to"
        data.setlist(name, [item for item in data.getlist(name) if item != token])
    return section


def _append(data: QueryDict, token: str, kind: str, row: Document) -> None:
    section = ROW_KINDS[kind].section
    data.appendlist(section, token)
    put(data, {"kind": kind, **RowForm.values_of(row, kind)}, f"{section}-{token}-")
