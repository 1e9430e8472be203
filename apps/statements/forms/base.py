from typing import Any

from django import forms
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.fields import YesNoField
from apps.core.forms import RecordForm
from apps.evidence.allowed import EvidenceField
from apps.statements.live import LiveStream


class StatementForm(RecordForm):
    """Asks the model's questions along the model's path."""

    upload = EvidenceField(label=_("Evidence"), required=False)

    class Meta(RecordForm.Meta):
        model: Any

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        statement = self.instance
        for name in statement.questions:
            field = self.fields[name]
            if isinstance(statement._meta.get_field(name), models.BooleanField):
                field = self.fields[name] = YesNoField(label=field.label, help_text=field.help_text)
            elif isinstance(field, forms.ChoiceField) and isinstance(field.widget, forms.RadioSelect):
                field.choices = [choice for choice in field.widget.choices if choice[0]]
            field.required = name not in statement.optional
        if not (statement._state.adding or self.files):
            del self.fields["upload"]  # a saved statement's files are listed and added below its form
        self.adapt()
        self._follow_path()

    def adapt(self) -> None:
        """Drop or fill in the fields that depend on the stream."""

    def _follow_path(self) -> None:
        """A condition on something that the form does not ask is settled by the record."""
        statement, show_when = self.instance, dict(self.show_when)
        for name, conditions in statement.asked_when.items():
            asked = {other: values for other, values in conditions.items() if other in self.fields}
            if all(getattr(statement, other) in conditions[other] for other in conditions.keys() - asked):
                show_when[name] = {**show_when.get(name, {}), **asked}
            else:
                self.fields.pop(name, None)
        self.show_when = show_when


class StreamForm(StatementForm):
    # Whether the answers come to a conclusion that is worth showing as they are typed.
    has_preview = True

    def __init__(self, *args: Any, live: LiveStream, **kwargs: Any) -> None:
        self.live = live
        super().__init__(*args, **kwargs)

    def bears_on_preview(self, name: str) -> bool:
        return name != "upload" and not isinstance(self.fields[name].widget, forms.Textarea)

    def suggest(self, **values: Any) -> None:
        for name, value in values.items():
            if self.initial.get(name) in (None, ""):
                self.initial[name] = value
