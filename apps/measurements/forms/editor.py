"""Several forms that edit one record together. They are always bound, so that one path serves every page."""

import uuid
from collections.abc import Iterator, Sequence
from typing import Any, Self

from django import forms
from django.http import QueryDict

from apps.core.documents import Documents
from apps.core.errors import EditConflict, Refused
from apps.core.forms import Form
from apps.core.models import Record
from apps.measurements.checks import Invalid, Problem
from apps.measurements.entries import Entry
from apps.measurements.forms.measured import Setting, as_typed


class HeadForm(Form):
    """Carries which record, in which revision, the user was looking at."""

    record = forms.UUIDField(widget=forms.HiddenInput)
    revision = forms.IntegerField(widget=forms.HiddenInput, min_value=0)


def put(data: QueryDict, values: dict[str, Any], prefix: str = "") -> None:
    for name, value in values.items():
        data.setlist(prefix + name, value if isinstance(value, list) else [str(as_typed(value))])


class Editor:
    head: HeadForm

    def __init__(self, setting: Setting, stored: Entry, data: QueryDict) -> None:
        self.setting, self.stored, self.data = setting, stored, data
        # What the entries amount to; None while a field is wrong.
        self.entry: Entry | None = None
        self.documents: Documents | None = None

    @classmethod
    def checked(cls, setting: Setting, stored: Entry, data: QueryDict) -> Self:
        editor = cls(setting, stored, data)
        editor.check()
        return editor

    @property
    def row_forms(self) -> Sequence[Any]:
        raise NotImplementedError

    def evaluate(self) -> None:
        """Set `entry` and `documents`. May raise Invalid."""
        raise NotImplementedError

    def form_at(self, problem: Problem) -> tuple[Any, object]:
        """The row's form and the field that a problem concerns; no form for the head."""
        raise NotImplementedError

    def check(self) -> bool:
        if all([form.is_valid() for form in (self.head, *self.row_forms)]):  # noqa: C419
            try:
                self.evaluate()
            except Invalid as invalid:
                self.entry = self.documents = None
                self.show(invalid)
        return self.entry is not None

    def show(self, refusal: Refused) -> None:
        for problem in refusal.problems if isinstance(refusal, Invalid) else [Problem((), refusal.message)]:
            form, name = self.form_at(problem)
            if form is None:
                self.head.add_error(str(name) if name in self.head.fields else None, problem.message)
            else:
                form.add_problem(name, problem.message)

    def take_turn(self, conflict: EditConflict, record: Record | None) -> None:
        """The user has now been told of the other's save, so saving again is a decision."""
        if record:
            put(self.data, {"record": str(record.pk), "revision": str(conflict.revision)})

    def identity(self, stored: Record | None) -> dict[str, Any]:
        """A record that the form names is only ever this stream's own."""
        values = self.head.cleaned_data
        if stored and values["record"] == stored.pk:
            return {"id": stored.pk, "revision": values["revision"], "created_at": stored.created_at}
        return {"id": uuid.uuid4()}

    @property
    def errors(self) -> Iterator[dict[str, str]]:
        for form in (self.head, *self.row_forms):
            for name, messages in form.errors.items():
                field = form[name] if name in form.fields and not form[name].is_hidden else None
                place = filter(None, [getattr(form, "title", ""), str(field.label) if field else ""])
                yield {
                    "target": field.auto_id if field else form.prefix or "editor",
                    "place": " › ".join(place),
                    "message": " ".join(map(str, messages)),
                }
