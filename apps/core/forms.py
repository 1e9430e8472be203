"""Base forms: sections, fields that appear only when they apply, and the guard against lost edits."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django import forms
from django.core.exceptions import FieldDoesNotExist
from django.db import models
from django.db.models import BLANK_CHOICE_DASH
from django.forms.renderers import TemplatesSetting
from django.utils.translation import gettext_lazy as _

from apps.core import fields
from apps.core.errors import Text

LONGEST_TEXT = 20_000
_DASHES = BLANK_CHOICE_DASH[0][1]
_CHOOSE = _("Choose…")


class FormRenderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


def _ask_to_choose(field: Any) -> None:
    if isinstance(field, forms.ModelChoiceField):
        field.empty_label = _CHOOSE if field.empty_label == _DASHES else field.empty_label
    elif hasattr(field, "choices"):
        field.choices = [(value, _CHOOSE if label == _DASHES else label) for value, label in field.choices]


class Layout(forms.BaseForm):
    """`sections` groups fields under headings; a section whose fields are all hidden disappears.

    `show_when = {"mpes_pct": {"basis": ["legal"]}}` shows a field only while every named field is shown
    and has one of the listed values (True or False for tick boxes). A hidden field is not validated.

    `folded` names fields that few need. They come last, in a fold that is open if one of them is in use.
    """

    sections: Sequence[tuple[Text, Sequence[str]]] = ()
    show_when: Mapping[str, Mapping[str, Sequence[Any]]] = {}
    folded: Sequence[str] = ()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"label_suffix": "", "use_required_attribute": False, **kwargs})
        for field in self.fields.values():
            if isinstance(field.widget, forms.Textarea) and field.widget.attrs["rows"] == "10":
                field.widget.attrs["rows"] = "3"
            _ask_to_choose(field)

    def applies(self, name: str) -> bool:
        return all(
            self.applies(control) and str(self[control].value()) in map(str, values)
            for control, values in self.show_when.get(name, {}).items()
        )

    def condition_of(self, name: str) -> str:
        """The field's entry in `show_when`, for the page's script."""
        conditions = self.show_when.get(name, {})
        listed = {self.add_prefix(control): list(map(str, values)) for control, values in conditions.items()}
        return json.dumps(listed) if listed else ""

    def laid_out(self) -> Iterator[tuple[Text, list[forms.BoundField]]]:
        unplaced = {field.name: field for field in self.visible_fields() if field.name not in self.folded}
        for heading, names in self.sections:
            if placed := [unplaced.pop(name) for name in names if name in unplaced]:
                yield heading, placed
        if unplaced:
            yield "", list(unplaced.values())

    @property
    def folded_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.folded]

    @property
    def is_unfolded(self) -> bool:
        return any(field.value() or field.errors for field in self.folded_fields)

    def _clean_fields(self) -> None:
        super()._clean_fields()  # type: ignore[misc]
        for name in self.fields:
            if not self.applies(name):
                self.errors.pop(name, None)
                self.cleaned_data[name] = self.value_when_hidden(name)

    def value_when_hidden(self, name: str) -> Any:
        return None


class Form(Layout, forms.Form):
    pass


def _form_field(field: models.Field, **kwargs: Any) -> forms.Field | None:
    if isinstance(field, models.DateField) and not isinstance(field, models.DateTimeField):
        kwargs.setdefault("form_class", fields.DateField)
    if isinstance(field, models.TextField) and field.max_length is None:
        kwargs.setdefault("max_length", LONGEST_TEXT)
    return field.formfield(**kwargs)


class RecordForm(Layout, forms.ModelForm):
    """Edits a `Record`, and hands on the revision that the user was looking at.

    A subclass's Meta derives from `RecordForm.Meta`.
    """

    revision = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=0, max_value=10**9)

    class Meta:
        formfield_callback = _form_field

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["revision"] = self.instance.revision

    def value_when_hidden(self, name: str) -> Any:
        try:
            return self.instance._meta.get_field(name).get_default()
        except FieldDoesNotExist:
            return None

    def _get_validation_exclusions(self) -> set[str]:
        hidden = {name for name in self.fields if not self.applies(name)}
        return super()._get_validation_exclusions() | hidden  # type: ignore[misc]

    def _post_clean(self) -> None:
        super()._post_clean()  # type: ignore[misc]
        for field in self.instance._meta.fields:
            if field.name in self.fields and not self.applies(field.name):
                setattr(self.instance, field.attname, field.get_default())
        if self.cleaned_data.get("revision") is not None:
            self.instance.revision = self.cleaned_data["revision"]
