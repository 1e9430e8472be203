"""The editor of a stream's calculation factors and stated emissions."""

import json
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.calculation import units
from apps.core.canonical import Document
from apps.core.errors import Refused
from apps.core.vocabulary import unit_sign
from apps.installations.models.stream import is_mass_balance
from apps.measurements.checks import Problem
from apps.measurements.choices import METHODS, STATED, factor_name, method_of, missing_factors
from apps.measurements.entries import Entry
from apps.measurements.forms.editor import Editor, HeadForm, put
from apps.measurements.forms.measured import MeasuredForm, Setting, number
from apps.measurements.models import EmissionData
from apps.measurements.wording import CALCULATION_FACTORS

# People know calorific values in GJ, and the case holds TJ.
GJ_PER_TJ = Decimal(1000)


def _scaled(value: float | None, by: Decimal) -> float | None:
    return None if value is None else float(Decimal(repr(value)) * by)


class EmissionsForm(HeadForm):
    per_unit = forms.CharField(widget=forms.HiddenInput, required=False)
    method = forms.ChoiceField(
        label=_("How do the emissions follow from the quantity?"),
        choices=[(code, label) for code, (label, _factors) in METHODS.items()],
        widget=forms.RadioSelect,
    )
    fuel = forms.ChoiceField(label=_("Fuel"), required=False)
    emissions_t = number(_("Stated emissions a year"), unit=_("t CO₂(e)"), min_value=0, max_value=1e9)


class FactorForm(MeasuredForm):
    value = number(_("Value"), min_value=0)

    def __init__(self, data: QueryDict, *, code: str, setting: Setting, unit: str) -> None:
        super().__init__(data, prefix=code, setting=setting)
        self.code, self.title = code, str(CALCULATION_FACTORS[code])
        methods = [method for method, (_label, codes) in METHODS.items() if code in codes]
        self.is_shown = data.get("method") in methods
        self.shown_when = json.dumps({"method": methods})
        self.per = unit_sign(unit)
        self.fields["instrument"].label = gettext("Its uncertainty comes from")
        self.offer([STATED], blank=gettext("Not stated"))

    @property
    def parts(self) -> list[list[forms.BoundField]]:
        return [[self["value"], self["instrument"]], [self[name] for name in self.STATED_FIELDS]]

    def document(self) -> Document:
        row = {"id": self.code, "name": factor_name(self.code), "value": self.cleaned_data["value"]}
        row |= self.source()
        return _in_other_scale(row, 1 / GJ_PER_TJ)


class EmissionsEditor(Editor):
    def __init__(self, setting: Setting, stored: Entry, data: QueryDict) -> None:
        super().__init__(setting, stored, data)
        self.head = EmissionsForm(data)
        fuels = setting.stream.installation.book.fuels
        named = sorted(((code, gettext(fuel.name)) for code, fuel in fuels.items()), key=lambda pair: pair[1])
        self.head.fields["fuel"].choices = [("", gettext("None of these")), *named]  # type: ignore[attr-defined]
        self.has_factors = not setting.stream.is_source and stored.measurement is not None
        unit = stored.measurement.unit if stored.measurement else ""
        codes = CALCULATION_FACTORS if self.has_factors else ()
        self.factors = [FactorForm(data, code=code, setting=setting, unit=unit) for code in codes]
        self.given: list[FactorForm] = []

    @property
    def row_forms(self) -> Sequence[FactorForm]:
        return [factor for factor in self.factors if factor.is_shown]

    def evaluate(self) -> None:
        values, stream = self.head.cleaned_data, self.setting.stream
        self.given = [factor for factor in self.row_forms if factor.cleaned_data["value"] is not None]
        if missing := missing_factors(values["method"], [factor.code for factor in self.given]):
            for factor in self.row_forms:
                if factor.code in missing:
                    factor.add_error("value", gettext("This field is required."))
            return
        emissions = EmissionData(
            stream=stream,
            installation=stream.installation,
            fuel=values["fuel"],
            emissions_t=values["emissions_t"],
            factors=[factor.document() for factor in self.given],
            per_unit=values["per_unit"],
            **self.identity(self.stored.emissions),
        )
        emissions._state.adding = not (self.stored.emissions and self.stored.emissions.pk == emissions.pk)
        self.entry = replace(self.stored, emissions=emissions)
        self.documents = self.setting.calculate(self.entry)

    def form_at(self, problem: Problem) -> tuple[Any, object]:
        match problem.place:
            case ("calculation_factors", int(index), *rest):
                return self.given[index], rest[0] if rest else None
        return None, problem.place[0] if problem.place else None


def data_of(entry: Entry) -> QueryDict:
    data, record = QueryDict(mutable=True), entry.emissions or EmissionData()
    put(data, {"record": str(record.pk), "revision": str(record.revision), "method": _method(entry)})
    put(data, {"fuel": record.fuel, "emissions_t": record.emissions_t})
    put(data, {"per_unit": entry.measurement.unit if entry.measurement else ""})
    for stored in record.factors:
        row = _in_other_scale(stored, GJ_PER_TJ)
        put(data, {"value": row["value"], **MeasuredForm.source_values(row)}, f"{row['id']}-")
    return data


def fill_defaults(data: QueryDict, entry: Entry) -> bool:
    """Put in the chosen fuel's values of Annex VI. False where the calorific value is still needed."""
    fuel = entry.stream.installation.book.fuels.get(data.get("fuel") or "")
    if fuel is None:
        raise Refused(gettext("Choose a fuel first."))
    unit, ncv = units.UNITS.get(entry.measurement.unit if entry.measurement else ""), None
    if unit and unit.kind == "mass":
        ncv = _scaled(fuel.ncv_gj_per_t, Decimal(repr(unit.size)))
    elif unit and unit.kind == "energy":
        ncv = _scaled(unit.size, GJ_PER_TJ)
    put(data, {"method": "energy", "emission_factor-value": fuel.emission_factor_t_co2_per_tj})
    if ncv is not None:
        put(data, {"ncv-value": ncv})
    return ncv is not None


def _method(entry: Entry) -> str:
    stream, emissions = entry.stream, entry.emissions
    codes = {row["id"] for row in emissions.factors} if emissions else set()
    if codes:
        return method_of(codes)
    if (
        stream.is_source
        or stream.fall_back
        or not entry.measurement
        or (emissions and emissions.emissions_t is not None)
    ):
        return "stated"
    return "carbon" if is_mass_balance(stream.type) else "energy" if "fuel" in stream.type else "quantity"


def _in_other_scale(row: Document, by: Decimal) -> Document:
    if row["id"] != "ncv":
        return row
    scaled = {**row, "value": _scaled(row["value"], by)}
    if row.get("uncertainty"):
        scaled["uncertainty"] = [
            {**item, "absolute": _scaled(item["absolute"], by)} if "absolute" in item else item
            for item in row["uncertainty"]
        ]
    return scaled
