from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from apps.core.fields import YesNoField
from apps.core.forms import Form, RecordForm
from apps.deliveries.models import Delivery, EvidenceKind, MeterEvidence, Supplier, SupplierMeter
from apps.evidence.allowed import EvidenceField
from apps.installations.models import Installation, Stream


def source_streams(installation: Installation) -> QuerySet[Stream]:
    return installation.streams.active().filter(gas="")


class DeliveryForm(RecordForm):
    supplier = forms.CharField(
        label=_("Supplier"), max_length=200, widget=forms.TextInput(attrs={"list": "suppliers"})
    )
    meter_number = forms.CharField(
        label=_("Meter"),
        help_text=_("Its number on the delivery note, or the tag of your own weighbridge or meter."),
        max_length=100,
        widget=forms.TextInput(attrs={"list": "meters"}),
    )
    field_order = ["stream", "date", "supplier", "meter_number", "amount", "unit", "vehicle", "ticket"]

    class Meta(RecordForm.Meta):
        model = Delivery
        fields = ["stream", "date", "amount", "unit", "vehicle", "ticket"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        delivery = self.instance
        streams = delivery.installation.streams.filter(Q(archived_at=None) | Q(pk=delivery.stream_id), gas="")
        _offer(self.fields["stream"], streams)
        if delivery.meter_id:
            self.initial.update(supplier=delivery.meter.supplier.name, meter_number=delivery.meter.number)


class LogFilter(Form):
    q = forms.CharField(label=_("Supplier, meter, vehicle or ticket"), required=False, max_length=200)
    stream: forms.Field = forms.ModelChoiceField(
        None, label=_("Source stream"), required=False, empty_label=_("All")
    )
    year = forms.TypedChoiceField(label=_("Year"), required=False, coerce=int)
    uncovered = forms.BooleanField(label=_("Only without evidence"), required=False)

    def __init__(self, data: Any, installation: Installation) -> None:
        super().__init__(data)
        self.deliveries = installation.deliveries.all()
        _offer(self.fields["stream"], installation.streams.filter(gas=""))
        dates = self.deliveries.order_by("date").values_list("date", flat=True)
        first, last = dates.first(), dates.last()
        years = range(last.year, first.year - 1, -1) if first and last else []
        self.fields["year"].choices = [("", _("All")), *((year, year) for year in years)]  # type: ignore[attr-defined]

    def matching(self) -> Any:
        self.is_valid()
        deliveries, wanted = self.deliveries, self.cleaned_data
        if text := wanted.get("q"):
            names = ("meter__supplier__name", "meter__number", "vehicle", "ticket")
            deliveries = deliveries.filter(Q(*((f"{n}__icontains", text) for n in names), _connector=Q.OR))
        if wanted.get("stream"):
            deliveries = deliveries.filter(stream=wanted["stream"])
        if wanted.get("year"):
            deliveries = deliveries.filter(date__year=wanted["year"])
        return deliveries.uncovered() if wanted.get("uncovered") else deliveries


class SupplierForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Supplier
        fields = ["name"]


class MeterForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = SupplierMeter
        fields = ["number", "instrument"]
        help_texts = {
            "instrument": _(
                "If this is your own weighbridge or meter, choose it. Its uncertainty then comes from the "
                "register."
            )
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _offer(self.fields["instrument"], self.instance.installation.instruments.all())


class EvidenceForm(RecordForm):
    kind = forms.ChoiceField(
        label=_("What has the supplier given you?"), choices=EvidenceKind.choices, widget=forms.RadioSelect
    )
    legal_control = YesNoField(
        label=_("Does the document show that the meter, or every meter, is officially verified for trade?")
    )
    file = EvidenceField(
        label=_("Copy of the document"),
        required=False,
        help_text=_("The evidence counts only with its file."),
    )
    show_when = {**MeterEvidence.asked_when, "legal_control": {"kind": ["calibration", "contract"]}}

    class Meta(RecordForm.Meta):
        model = MeterEvidence
        fields = [
            *("kind", "meter", "reference", "start_date", "end_date"),
            *("accuracy_class", "mpes_pct", "calibration_pct", "legal_control"),
        ]
        help_texts = {
            "mpes_pct": _(
                "The largest error allowed in use. National law or the contract sets it; "
                "it is often twice the class’s error when new."
            ),
            "calibration_pct": _(
                "The largest uncorrected error plus its expanded uncertainty (k = 2). "
                "The calculation multiplies it by the adjustment factor for use in service."
            ),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _offer(self.fields["meter"], self.instance.supplier.meters.all())
        for name in ("meter", "mpes_pct", "calibration_pct"):
            self.fields[name].required = True
        if self.instance._state.adding:
            self.initial["legal_control"] = None


def _offer(field: forms.Field, choices: QuerySet[Any]) -> None:
    assert isinstance(field, forms.ModelChoiceField)
    field.queryset = choices
