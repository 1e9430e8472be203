from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.fields import UnitField
from apps.core.formatting import format_number, format_percent
from apps.core.forms import Form, RecordForm
from apps.evidence.allowed import EvidenceField
from apps.instruments.kinds import Kind
from apps.instruments.models import Basis, Controller, Instrument, Maintenance

RANGE_FIELDS = ("unit", "range_min", "range_max", "used_min", "used_max")


class NewInstrumentForm(RecordForm):
    show_when = Instrument.asked_when

    class Meta(RecordForm.Meta):
        model = Instrument
        fields = [
            "tag",
            "name",
            "kind",
            "medium",
            "clamp_on",
            "controlled_by",
            "partner_name",
            "serial_number",
        ]
        widgets = {"controlled_by": forms.RadioSelect(attrs={"class": "inline"})}
        labels = {"controlled_by": _("Who controls it?")}
        help_texts = {
            "tag": _("Its short name in your plant, such as FT-101."),
            "controlled_by": _("Whoever answers for its maintenance and calibration."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in ("medium", *Instrument.needed):
            self.fields[name].required = True


class InstrumentForm(NewInstrumentForm):
    sections = [
        (_("The instrument"), [*NewInstrumentForm.Meta.fields, "make", "location", "installed_date"]),
        (_("Range"), RANGE_FIELDS),
    ]

    class Meta(NewInstrumentForm.Meta):
        fields = [*NewInstrumentForm.Meta.fields, "make", "location", "installed_date", *RANGE_FIELDS]
        field_classes = {"unit": UnitField}
        help_texts = {
            **NewInstrumentForm.Meta.help_texts,
            "unit": _("Such as m3/h, kg or l."),
            "range_min": _("As on the nameplate or the data sheet."),
            "used_min": _("Where it really works, standstill aside."),
        }


class SuccessorForm(InstrumentForm):
    move_streams = forms.BooleanField(
        label=_("Use it in every stream that used the old one"), required=False, initial=True
    )


class InServiceForm(RecordForm):
    evidence = EvidenceField(label=_("Data behind your own figures"), required=False)

    sections = [
        (_("Drift"), ["environment", "drift_pct", "drift_reason"]),
        (_("Adjustment factor"), ["adjustment_factor", "adjustment_reason", "evidence"]),
        (_("Intervals"), ["interval_months", "interval_source", "maintenance_months", "life_years"]),
    ]

    class Meta(RecordForm.Meta):
        model = Instrument
        fields = [
            *("environment", "drift_pct", "drift_reason", "adjustment_factor", "adjustment_reason"),
            *("interval_months", "interval_source", "maintenance_months", "life_years"),
        ]
        widgets = {"environment": forms.RadioSelect, "interval_source": forms.RadioSelect}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        book = self.instance.book
        drift = book.value("default_drift_pct").value
        self.fields["drift_pct"].help_text = gettext(
            "How far the error grows from one calibration to the next. Left empty, it is %(clean)s in clean "
            "and %(harsh)s in harsh surroundings (%(reference)s)."
        ) % {
            **{name: format_percent(pct) for name, pct in drift.items()},
            "reference": gettext(book.reference("drift")),
        }
        self.fields["adjustment_factor"].help_text = gettext(
            "It turns a calibration’s result into the uncertainty in service. Left empty, your drift is "
            "used, or else a factor of %(factor)s (%(reference)s)."
        ) % {
            "factor": format_number(book.value("default_adjustment_factor").value),
            "reference": gettext(book.reference("adjustment-factor")),
        }
        if table := self.instance.table:
            self.fields["interval_months"].help_text = interval_advice(self.instance)
            advice = gettext("Left empty, the guidance’s figure applies: %(figure)s.")
            self.fields["life_years"].help_text = advice % {"figure": table.life_years}


def interval_advice(instrument: Instrument) -> str:
    advice = gettext("Left empty, the certificate’s date applies, or else the guidance’s %(months)s months.")
    return advice % {"months": instrument.table.recalibration_years * 12} if instrument.table else ""


class MaintenanceForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Maintenance
        fields = ["date", "work"]


class FilterForm(Form):
    ORDERS = {
        "": ("tag",),
        "kind": ("kind", "tag"),
        "location": ("location", "tag"),
        "newest": ("-created_at",),
    }

    q = forms.CharField(label=_("Tag, name, serial number or location"), required=False, max_length=200)
    kind = forms.ChoiceField(label=_("Type"), choices=[("", _("All")), *Kind.choices], required=False)
    basis = forms.ChoiceField(
        label=_("Route"),
        choices=[("", _("All")), ("none", _("No route yet")), *Basis.choices],
        required=False,
    )
    show = forms.ChoiceField(
        label=_("Show"),
        choices=[
            ("", _("In service")),
            ("operator", _("The operator’s")),
            ("partner", _("Trade partners’")),
            ("archived", _("Archived")),
        ],
        required=False,
    )
    sort = forms.ChoiceField(
        label=_("Sort by"),
        choices=[("", _("Tag")), ("kind", _("Type")), ("location", _("Location")), ("newest", _("Newest"))],
        required=False,
    )

    def narrow(self, instruments: QuerySet[Instrument]) -> QuerySet[Instrument]:
        self.is_valid()
        chosen = self.cleaned_data
        instruments = instruments.filter(archived_at__isnull=chosen.get("show") != "archived")
        if chosen.get("show") in Controller.values:
            instruments = instruments.filter(controlled_by=chosen["show"])
        if text := chosen.get("q"):
            searched = ("tag", "name", "serial_number", "location", "partner_name")
            instruments = instruments.filter(
                Q(*((f"{name}__icontains", text) for name in searched), _connector=Q.OR)
            )
        if kind := chosen.get("kind"):
            instruments = instruments.filter(kind=kind)
        if basis := chosen.get("basis"):
            instruments = instruments.filter(basis="" if basis == "none" else basis)
        return instruments.order_by(*self.ORDERS[chosen.get("sort", "")], "pk")
