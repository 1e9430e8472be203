from dataclasses import asdict, fields
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.core.fields import NumberField, NumberListField, above_zero
from apps.core.forms import LONGEST_TEXT, Form, RecordForm
from apps.instruments.components import DISTRIBUTIONS, SIZES, Component
from apps.instruments.models import FACTOR, POSITIVE, Basis, Instrument

_STATED = {"size": ["pct", "full-scale", "absolute"]}


class ComponentForm(Form):
    revision = forms.IntegerField(widget=forms.HiddenInput, min_value=0)
    name = forms.CharField(
        label=_("Influence"),
        max_length=200,
        widget=forms.TextInput(attrs={"list": "influences"}),
        help_text=_("Pick one of the suggestions, or name your own."),
    )
    size = forms.ChoiceField(label=_("How is it stated?"), choices=SIZES, widget=forms.RadioSelect)
    value = NumberField(label=_("Figure, plus or minus"), validators=POSITIVE)
    full_scale = NumberField(label=_("Full scale"), validators=POSITIVE)
    readings = NumberListField(
        fault=_("Reading %(number)s: %(problem)s"),
        label=_("Readings"),
        max_length=LONGEST_TEXT,
        help_text=_("Of one and the same quantity, one on each line."),
    )
    readings_of = forms.ChoiceField(
        label=_("What do you use in practice?"),
        choices=[("single", _("A single reading")), ("mean", _("The mean of this many readings"))],
        widget=forms.RadioSelect,
    )
    distribution = forms.ChoiceField(
        label=_("Distribution"),
        choices=DISTRIBUTIONS,
        help_text=_("Normal for a certificate’s uncertainty. Rectangular for a limit that is never passed."),
    )
    k = NumberField(
        label=_("Coverage factor"),
        validators=[above_zero],
        help_text=_("2 for an expanded uncertainty (95 %), 1 for a standard uncertainty."),
    )
    in_service_factor = NumberField(
        label=_("Factor for use in service"),
        validators=FACTOR,
        help_text=_("1 if the figure already holds in daily use. Usually 2 if it is for a new instrument."),
    )
    source = forms.CharField(label=_("Where the figure comes from"), max_length=500, required=False)

    show_when = {
        "value": _STATED,
        "full_scale": {"size": ["full-scale"]},
        "readings": {"size": ["readings"]},
        "readings_of": {"size": ["readings"]},
        "distribution": _STATED,
        "k": {"distribution": ["normal", "unknown"]},
    }

    def __init__(self, *, instrument: Instrument, component: Component | None, **kwargs: Any) -> None:
        shown = component or Component("", full_scale=instrument.range_max, readings_of="single")
        super().__init__(initial={**asdict(shown), "revision": instrument.revision}, **kwargs)
        self.fields["full_scale"].unit = instrument.unit  # type: ignore[attr-defined]

    @property
    def component(self) -> Component:
        typed = {field.name: self.cleaned_data[field.name] for field in fields(Component)}
        return Component(**{name: value for name, value in typed.items() if value is not None})


class StartForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Instrument
        fields = ["starting_basis"]
        labels = {"starting_basis": _("Start from a simplified route’s value")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, auto_id="start_%s", **kwargs)
        simplified = [choice for choice in Basis.choices if choice[0] != Basis.COMPONENTS]
        self.fields["starting_basis"].choices = [("", _("None")), *simplified]  # type: ignore[attr-defined]
