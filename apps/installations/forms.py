from datetime import timedelta
from typing import Any, cast

from django import forms
from django.utils import timezone
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Kind, Organisation, OrganisationQuerySet
from apps.calculation.rulebooks import RULEBOOK_IDS, Rulebook, rulebook
from apps.core.forms import Form, RecordForm
from apps.evidence.allowed import EvidenceField
from apps.installations.fuels import USUAL_FUELS
from apps.installations.models import Engagement, Gas, Installation, Stream, StreamClass
from apps.installations.models.stream import is_mass_balance

_NEEDED_LATER = _("It can wait, but is needed before submission.")


def _rulebooks_where(switch: str, value: bool) -> list[str]:
    return [book for book in RULEBOOK_IDS if rulebook(book).value(switch).value == value]


class InstallationForm(RecordForm):
    authority = forms.ModelChoiceField(
        Organisation.objects.filter(kind=Kind.AUTHORITY),
        label=_("Competent authority"),
        required=False,
        empty_label=_("Not on this server"),
        help_text=_("If yours is not listed, you finalise the assessment here and send it the PDF."),
    )
    sections = [
        (_("The installation"), ["operator", "name", "address"]),
        (_("Its permit"), ["permit_number", "registry_number", "monitoring_plan", "authority"]),
        (_("Its size"), ["average_emissions_t", "emissions_basis", "n2o_activity"]),
        (_("Rules"), ["rulebook", "year", "simple", "accept_on_threshold"]),
    ]
    show_when = {
        "simple": {"rulebook": _rulebooks_where("simple_installations", True)},
        "accept_on_threshold": {"rulebook": _rulebooks_where("equality_meets_tier", False)},
    }

    class Meta(RecordForm.Meta):
        model = Installation
        fields = [
            *("name", "address", "permit_number", "registry_number", "monitoring_plan", "authority"),
            *("average_emissions_t", "emissions_basis", "n2o_activity"),
            *("rulebook", "year", "simple", "accept_on_threshold"),
        ]
        help_texts = {
            "permit_number": _NEEDED_LATER,
            "monitoring_plan": format_lazy(
                "{} {}", _("The plan that this assessment supports, with its version."), _NEEDED_LATER
            ),
            "average_emissions_t": _(
                "Fossil emissions, before transferred CO₂ is subtracted. They decide the category, "
                "and so the tiers that you need."
            ),
            "year": _("The year that the quantities are estimated for."),
            "accept_on_threshold": _(
                "The guidance asks for less than the threshold. Tick this only if your authority has "
                "agreed to equality; the report will say so."
            ),
        }


class NewInstallationForm(InstallationForm):
    operator = forms.ModelChoiceField(Organisation.objects.none(), label=_("Operator"), empty_label=None)
    folded = ["address", "registry_number"]

    class Meta(InstallationForm.Meta):
        fields = ["operator", *InstallationForm.Meta.fields]

    def __init__(self, *args: Any, operators: OrganisationQuerySet, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        operator = cast("forms.ModelChoiceField[Organisation]", self.fields["operator"])
        operator.queryset = operators
        del self.fields["accept_on_threshold"]
        if not Organisation.objects.filter(kind=Kind.AUTHORITY).exists():
            del self.fields["authority"]
        if len(operators) == 1:
            operator.widget = forms.HiddenInput()
            self.initial["operator"] = operators[0].pk


def type_choices(book: Rulebook) -> list[tuple[str, Any]]:
    by_activity: dict[str, list[tuple[str, str]]] = {}
    for kind in book.stream_types.values():
        by_activity.setdefault(gettext(kind.activity), []).append((kind.id, gettext(kind.name)))
    return [("", gettext("Choose a type")), *by_activity.items()]


class StreamForm(RecordForm):
    type = forms.ChoiceField(
        label=_("Type"), help_text=_("Natural gas and heavy fuel oil are “other gaseous and liquid fuels”.")
    )
    folded = ["fall_back", "description"]

    class Meta(RecordForm.Meta):
        model = Stream
        fields = ["name", "type", "stream_class", "output", "fall_back", "description"]
        widgets = {"stream_class": forms.RadioSelect(attrs={"class": "inline"})}
        help_texts = {
            "name": _("As in your monitoring plan, such as “Natural gas”."),
            "stream_class": _(
                "Streams that together give a small part of the emissions may be minor or de-minimis, "
                "with lighter rules. If in doubt, choose major."
            ),
            "fall_back": _("Only where not even tier 1 is feasible at reasonable cost."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        book = self.instance.installation.book
        cast(forms.ChoiceField, self.fields["type"]).choices = type_choices(book)
        self.show_when = {"output": {"type": list(filter(is_mass_balance, book.stream_types))}}
        self.usual_fuels = USUAL_FUELS if self.instance._state.adding else ()
        if self.usual_fuels:
            self.fields["name"].widget.attrs |= {"list": "usual-fuels", "data-suggests": "type"}


class SourceForm(RecordForm):
    gas = forms.ChoiceField(label=_("What is measured"), choices=Gas, widget=forms.RadioSelect)
    stream_class = forms.ChoiceField(
        label=_("Class"),
        choices=[(size.value, size.label) for size in (StreamClass.MAJOR, StreamClass.MINOR)],
        widget=forms.RadioSelect(attrs={"class": "inline"}),
    )
    folded = StreamForm.folded

    class Meta(RecordForm.Meta):
        model = Stream
        fields = ["name", "gas", "stream_class", "fall_back", "description"]
        help_texts = {
            "name": _("As in your monitoring plan, such as “Main stack”."),
            "fall_back": StreamForm.Meta.help_texts["fall_back"],
        }


class EngagementForm(RecordForm):
    verifier = forms.ModelChoiceField(
        Organisation.objects.filter(kind=Kind.VERIFIER),
        label=_("Verifying body"),
        empty_label=_("Choose a verifying body"),
        help_text=_("If yours is missing, ask the site’s administrator to add it."),
    )

    class Meta(RecordForm.Meta):
        model = Engagement
        fields = ["verifier", "start_date", "end_date"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        today = timezone.localdate()
        super().__init__(*args, initial={"start_date": today, "end_date": today + timedelta(365)}, **kwargs)


class AttachmentForm(Form):
    subject = forms.UUIDField(widget=forms.HiddenInput)
    purpose = forms.SlugField(widget=forms.HiddenInput, required=False, max_length=50)
    file = EvidenceField(label=_("File"))
    title = forms.CharField(label=_("Title"), required=False, max_length=200)
