from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.errors import Text
from apps.core.fields import DateField, NumberField
from apps.core.formatting import format_number
from apps.core.forms import LONGEST_TEXT, Form, RecordForm
from apps.core.vocabulary import unit_sign
from apps.monitoring.models import NonConformity
from apps.monitoring.yearly.draft import CheckDraft
from apps.monitoring.yearly.quantities import Question, unused_key, uses_log


def text_field(label: Text, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, widget=forms.Textarea, max_length=LONGEST_TEXT, **options)


class CorrectiveActionForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = NonConformity
        fields = ["description", "corrective_action", "due_date"]
        help_texts = {
            "corrective_action": _("For example: adjust, repair or replace the meter, and correct the data.")
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["corrective_action"].required = True


class FailureForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = NonConformity
        fields = ["date", "description", "interim_method", "corrective_action", "due_date"]
        labels = {"date": _("Failed on")}
        help_texts = {
            "interim_method": _("Use the best tier that you can reach, and say which that is."),
            "corrective_action": _("What you are doing to return to the approved tier."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in self.Meta.fields:
            self.fields[name].required = True


class SendForm(Form):
    reviewed = forms.CharField(widget=forms.HiddenInput)


class SentElsewhereForm(SendForm):
    sent_date = DateField(label=_("Sent on"), initial=timezone.localdate)
    reference = forms.CharField(
        label=_("How it was sent"),
        help_text=_("For example the portal’s case number."),
        max_length=200,
        required=False,
    )


class CloseForm(Form):
    note = text_field(_("How it was put right"))

    def __init__(self, *args: Any, is_sent: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not is_sent:
            self.fields["note"].label = _("Why no notification is needed")


class RequestForm(Form):
    year = forms.TypedChoiceField(label=_("Year"), coerce=int)
    note = text_field(_("Note to the operator"), required=False)

    def __init__(self, *args: Any, years: list[int], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["year"].choices = [(year, str(year)) for year in years]  # type: ignore[attr-defined]


class SignForm(Form):
    reviewed = forms.CharField(widget=forms.HiddenInput, required=False)
    note = text_field(_("Remarks"), required=False)

    def __init__(self, *args: Any, is_correction: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if is_correction:
            self.fields["note"] = text_field(_("What this correction changes"))


class QuantitiesForm(Form):
    """One section for each stream. A correction starts from the answers of the check before it."""

    def __init__(self, *args: Any, draft: CheckDraft, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        earlier = draft.previous.dossier["quantities"] if draft.previous else {}
        sections, show_when = [], {}
        for key, stream in draft.approved.streams.items():
            unused, questions = unused_key(stream), draft.questions[key]
            for question in questions:
                self.fields[question.key] = _number_field(
                    question, earlier.get(question.key, question.default)
                )
                show_when[question.key] = {unused: [False]}
            self.fields[unused] = forms.BooleanField(
                label=_("Not used this year"), required=False, initial=earlier.get(unused, False)
            )
            name = stream["name"]
            if uses_log(stream):
                name = gettext("%(stream)s, with the deliveries in the log") % {"stream": name}
            sections.append((name, [*(question.key for question in questions), unused]))
        self.sections, self.show_when = sections, show_when

    @property
    def quantities(self) -> dict[str, float]:
        return {name: value for name, value in self.cleaned_data.items() if value is not None}


def _number_field(question: Question, initial: float) -> NumberField:
    figures = {"approved": format_number(question.approved, 10), "logged": format_number(question.logged, 10)}
    if question.logged is None:
        help_text = gettext("Approved: %(approved)s") % figures
    else:
        help_text = gettext("Approved: %(approved)s. In the delivery log: %(logged)s") % figures
    return NumberField(
        label=question.label, unit=unit_sign(question.unit), initial=initial, help_text=help_text
    )
