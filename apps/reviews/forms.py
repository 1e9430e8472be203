from typing import Any, cast

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.fields import DateField
from apps.core.forms import LONGEST_TEXT, Form
from apps.reviews.actions.access import officers_for
from apps.reviews.actions.deciding import outcomes_for
from apps.reviews.models import ItemState, Outcome, Review
from apps.reviews.models.decision import FAVOURABLE


def _text(**options: Any) -> forms.CharField:
    return forms.CharField(max_length=LONGEST_TEXT, widget=forms.Textarea, **options)


class TextForm(Form):
    text = _text(label=_("Your text"))


class MarkForm(Form):
    state = forms.TypedChoiceField(choices=ItemState, coerce=ItemState, widget=forms.HiddenInput)
    seen = forms.ChoiceField(choices=ItemState, required=False, widget=forms.HiddenInput)
    text = _text(label=_("What must change"))

    show_when = {"text": {"state": [ItemState.CHANGE]}}

    def value_when_hidden(self, name: str) -> Any:
        return ""


class AssignForm(Form):
    assignee: forms.Field = forms.ModelChoiceField(
        None, label=_("Assigned to"), required=False, empty_label=_("Nobody")
    )
    if_free = forms.BooleanField(required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, review: Review, **kwargs: Any) -> None:
        super().__init__(*args, initial={"assignee": review.assignee_id}, **kwargs)
        cast(forms.ModelChoiceField, self.fields["assignee"]).queryset = officers_for(review)


class DecisionForm(Form):
    revision = forms.IntegerField(widget=forms.HiddenInput)
    outcome = forms.TypedChoiceField(label=_("What do you decide?"), coerce=Outcome, widget=forms.RadioSelect)
    effective_date = DateField(
        label=_("Date of effect"), help_text=_("This version is in force from that day.")
    )
    conditions = _text(label=_("Conditions"), required=False)
    reason = _text(label=_("Reason"), help_text=_("The letter also lists each change that was asked for."))

    show_when = {
        "effective_date": {"outcome": FAVOURABLE},
        "conditions": {"outcome": [Outcome.APPROVED]},
        "reason": {"outcome": [Outcome.RETURNED, Outcome.REJECTED]},
    }

    def __init__(self, *args: Any, review: Review, suggested: Outcome | None = None, **kwargs: Any) -> None:
        initial = {"revision": review.revision, "effective_date": timezone.localdate(), "outcome": suggested}
        super().__init__(*args, initial=initial, **kwargs)
        # A version decided meanwhile offers nothing; the action then says what has become of it.
        outcomes = outcomes_for(review) or list(Outcome)
        cast(forms.ChoiceField, self.fields["outcome"]).choices = [(x.value, x.label) for x in outcomes]

    def value_when_hidden(self, name: str) -> Any:
        return None if name == "effective_date" else ""


class ProposalForm(Form):
    proposal_id = forms.UUIDField(widget=forms.HiddenInput)
    text = _text(label=_("Why you disagree"), required=False, help_text=_("It is kept as an internal note."))
