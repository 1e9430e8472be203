from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.calculation.gum.variables import COVERAGE_FACTOR
from apps.calibrations.actions import MOST_POINTS
from apps.calibrations.models import Calibration, Competence
from apps.calibrations.points import Point, check_point
from apps.core.errors import Refused
from apps.core.fields import NumberField, UnitField
from apps.core.forms import Form, RecordForm
from apps.evidence.allowed import EvidenceField
from apps.installations.models import Installation
from apps.instruments.purposes import Purpose

COLUMNS = {
    "reference": _("Reference value"),
    "reading": _("Reading as found"),
    "reading_as_left": _("Reading as left"),
    "expanded_uncertainty": _("Expanded uncertainty"),
    "stated_in": _("Stated in"),
    "coverage_factor": _("Coverage factor k"),
}
_PRESET = ("stated_in", "coverage_factor")
EMPTY_ROWS = 5


class CalibrationForm(RecordForm):
    certificate_file = EvidenceField(label=Purpose.CERTIFICATE.label, required=False)
    laboratory_file = EvidenceField(label=Purpose.LABORATORY.label, required=False)

    show_when = {**Calibration.asked_when, "laboratory_file": Calibration.asked_when["suitability"]}

    class Meta(RecordForm.Meta):
        model = Calibration
        fields = [
            *("date", "is_check", "due_date", "certificate", "laboratory"),
            *("competence", "accreditation", "suitability", "unit"),
        ]
        field_classes = {"unit": UnitField}
        widgets = {"competence": forms.RadioSelect}
        help_texts = {
            "is_check": _("It is recorded, but never counts as a calibration."),
            "suitability": _("For example: the maker, following its own procedure with traceable standards."),
        }

    def __init__(self, *args: Any, empty_rows: int = EMPTY_ROWS, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["competence"].choices = [*Competence.choices, ("", gettext("Not known"))]  # type: ignore[attr-defined]
        self.fields["suitability"].required = True
        self.initial["unit"] = self.instance.shown_unit
        stored = self.instance.point_rows
        posted = sum(name.endswith("-reference") for name in self.data)
        self.row_count = min(posted or len(stored) + empty_rows, MOST_POINTS)
        self.points: list[Point] = []
        for index in range(self.row_count):
            self._add_row(index, stored[index] if index < len(stored) else None)

    def _add_row(self, index: int, point: Point | None) -> None:
        initial: dict[str, Any] = vars(point).copy() if point else {"coverage_factor": float(COVERAGE_FACTOR)}
        initial["stated_in"] = "unit" if point and point.expanded_uncertainty else "pct"
        initial["expanded_uncertainty"] = point and (
            point.expanded_uncertainty or point.expanded_uncertainty_pct
        )
        for name, column in COLUMNS.items():
            label = gettext("Point %(number)s: %(column)s") % {"number": index + 1, "column": column}
            options: dict[str, Any] = {"label": label, "required": False, "initial": initial.get(name)}
            choices = [("pct", "%"), ("unit", gettext("the unit"))]
            self.fields[f"{index}-{name}"] = (
                forms.ChoiceField(choices=choices, **options)
                if name == "stated_in"
                else NumberField(**options)
            )

    def rows(self) -> Iterator[list[forms.BoundField]]:
        return ([self[f"{index}-{name}"] for name in COLUMNS] for index in range(self.row_count))

    def clean(self) -> None:
        for index in range(self.row_count):
            if any(f"{index}-{name}" in self.errors for name in COLUMNS):
                continue
            typed = {name: self.cleaned_data[f"{index}-{name}"] for name in COLUMNS}
            if any(value is not None for name, value in typed.items() if name not in _PRESET):
                try:
                    self.points.append(_point(typed))
                except Refused as refusal:
                    self.add_error(f"{index}-{(refusal.field or '').removesuffix('_pct')}", refusal.message)


def _point(typed: dict[str, Any]) -> Point:
    for name in ("reference", "coverage_factor"):
        if typed[name] is None:
            raise Refused(gettext("Enter a number."), field=name)
    if typed.pop("stated_in") != "unit":
        typed["expanded_uncertainty_pct"] = typed.pop("expanded_uncertainty")
    check_point(point := Point(**typed))
    return point


class WithdrawalForm(Form):
    reason = forms.CharField(label=_("Why is it withdrawn?"), max_length=300)


class InstrumentChoiceForm(Form):
    def __init__(self, *, installation: Installation, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["instrument"] = forms.ModelChoiceField(
            installation.instruments.active(), label=_("Instrument"), empty_label=_("Choose…")
        )
