from typing import Any, cast

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.assessments.draft import Draft
from apps.assessments.models import VersionStatus
from apps.core.fields import DateField
from apps.core.forms import LONGEST_TEXT, Form
from apps.evidence.allowed import EvidenceField

_WAYS = {
    VersionStatus.SUBMITTED: _("Submit it to the authority for approval"),
    VersionStatus.NOTIFIED: _("Only notify the authority: nothing significant has changed"),
    VersionStatus.FINALISED: _("Finalise it for our own records and the verifier"),
}


class FreezeForm(Form):
    calculation = forms.UUIDField(widget=forms.HiddenInput)
    way = forms.TypedChoiceField(label=_("What is to happen"), coerce=VersionStatus, widget=forms.RadioSelect)
    note = forms.CharField(
        label=_("Cover note"),
        required=False,
        max_length=LONGEST_TEXT,
        widget=forms.Textarea,
        help_text=_("What is new in this version. It goes in the report."),
    )

    def __init__(self, *args: Any, draft: Draft, **kwargs: Any) -> None:
        initial = {"calculation": draft.job and draft.job.pk, "way": draft.ways[0]}
        super().__init__(*args, initial=initial, **kwargs)
        way = cast(forms.ChoiceField, self.fields["way"])
        way.choices = [(choice.value, _WAYS[choice]) for choice in draft.ways]
        if len(draft.ways) == 1:
            way.widget = forms.HiddenInput()


class OutsideApprovalForm(Form):
    decision_date = DateField(label=_("Date of the decision"))
    effective_date = DateField(
        label=_("Date of effect"), help_text=_("This version is in force from that day.")
    )
    letter = EvidenceField(label=_("The authority’s letter"))
    note = forms.CharField(
        label=_("Reference and conditions"), required=False, max_length=LONGEST_TEXT, widget=forms.Textarea
    )


class InForceForm(Form):
    on = DateField(label=_("Which version was in force on"), required=True)
