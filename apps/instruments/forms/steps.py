from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.errors import Refused
from apps.core.fields import NumberField, UnitField
from apps.core.forms import RecordForm
from apps.evidence.allowed import EvidenceField
from apps.instruments import checklist
from apps.instruments.checklist import MET, NOT_MET, WAIVED, Answer
from apps.instruments.forms.register import RANGE_FIELDS, interval_advice
from apps.instruments.influences import LOWER_LIMIT_ONLY, Prompt, can_be_waived, label_of
from apps.instruments.models import ANY_SIZE, Basis, ConditionsSource, Instrument

LIMITS = {
    "specified_min": _("Specified from"),
    "specified_max": _("Specified to"),
    "used_min": _("Used from"),
    "used_max": _("Used to"),
}
# The measuring range is the instrument's own, so its row shows the record's fields.
_OWN_RANGE = dict(zip(("unit", *LIMITS), RANGE_FIELDS, strict=True))


class StepsForm(RecordForm):
    """The four steps on one page. The check-list ends with an empty row for an influence of one's own."""

    evidence = EvidenceField(
        label=_("Evidence for the check-list"),
        required=False,
        help_text=_(
            "Such as an installation drawing or operating data. Not needed if every row names its evidence."
        ),
    )

    show_when = {"expert_reason": {"conditions_source": [ConditionsSource.EXPERT]}}

    class Meta(RecordForm.Meta):
        model = Instrument
        fields = [
            *("conditions_source", "expert_reason", *RANGE_FIELDS),
            *("interval_months", "interval_source", "quality_procedure"),
        ]
        field_classes = {"unit": UnitField}
        widgets = {"conditions_source": forms.RadioSelect, "interval_source": forms.RadioSelect}
        labels = {"conditions_source": _("Where are the conditions for its use laid down?")}
        help_texts = {
            "expert_reason": _("Enough only in simple cases, such as minor streams and low emitters."),
            "quality_procedure": _(
                "Title or number of the procedure that covers its checks and maintenance."
            ),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        instrument = self.instance
        allows_expert = instrument.book.value("expert_judgement").value
        self.fields["conditions_source"].choices = [  # type: ignore[attr-defined]
            *(row for row in ConditionsSource.choices if allows_expert or row[0] != ConditionsSource.EXPERT),
            ("", gettext("Not known")),
        ]
        self.fields["expert_reason"].required = True
        self.fields["interval_months"].help_text = interval_advice(instrument)
        compared = checklist.compare(instrument, for_default_value=instrument.basis == Basis.DEFAULT)
        self.statuses = [checklist.STATUSES[row["status"]] for row in compared]
        self.stored = [*checklist.answers_of(instrument), (Prompt(""), Answer())]
        self.answers: list[Answer] = []
        for index, (_prompt, row) in enumerate(self.stored):
            self._add_row(index, row)

    def _name(self, index: int, part: str) -> str:
        code = self.stored[index][1].code
        return _OWN_RANGE[part] if code == "range" and part in _OWN_RANGE else f"{code or index}-{part}"

    def _add_row(self, index: int, row: Answer) -> None:
        parts: dict[str, forms.Field] = {
            "note": forms.CharField(label=_("Evidence or reason"), max_length=500)
        }
        if not row.code:
            parts["name"] = forms.CharField(label=_("Name"), max_length=200)
            parts["unit"] = UnitField(label=_("Unit"), max_length=20)
        if not row.is_range:
            choices = [(MET, _("Yes")), (NOT_MET, _("No")), (WAIVED, _("Not relevant"))]
            parts["answer"] = forms.ChoiceField(
                label=_("Answer"),
                choices=choices if can_be_waived(row.code) else choices[:2],
                widget=forms.RadioSelect(attrs={"class": "inline"}),
            )
        elif row.code != "range":
            limits = [part for part in LIMITS if row.code not in LOWER_LIMIT_ONLY or part.endswith("min")]
            parts |= {part: NumberField(label=LIMITS[part], validators=ANY_SIZE) for part in limits}
            if row.code:
                parts["answer"] = forms.BooleanField(label=_("Not relevant"))
        title = self._title(row) or gettext("Another influence")
        for part, field in parts.items():
            field.required, field.initial = False, getattr(row, part)
            field.label = f"{title.rstrip('.')}: {field.label}"
            self.fields[self._name(index, part)] = field

    def _title(self, row: Answer) -> str:
        return label_of(row.code, self.instance.book) if row.code else row.name

    def rows(self) -> Iterator[dict[str, Any]]:
        for index, (prompt, row) in enumerate(self.stored):
            names = {part: self._name(index, part) for part in ("name", "unit", "answer", "note", *LIMITS)}
            bound = {part: self[name] for part, name in names.items() if name in self.fields}
            yield {
                "title": self._title(row),
                "answer": row,
                "binding": prompt.binding,
                "fields": bound,
                "limits": [bound.get(part) for part in LIMITS],
                "status": self.statuses[index] if index < len(self.statuses) else None,
            }

    def clean(self) -> None:
        for index, (_prompt, row) in enumerate(self.stored):
            prefix = f"{row.code or index}-"
            typed = {n.removeprefix(prefix): v for n, v in self.cleaned_data.items() if n.startswith(prefix)}
            # "medium-" also begins the names of the row "medium-temperature".
            typed = {part: value for part, value in typed.items() if "-" not in part}
            if row.is_range:
                typed["answer"] = WAIVED if typed.get("answer") else ""
            answer = replace(Answer(row.code), **typed)
            if answer == Answer():
                continue
            try:
                checklist.check_answer(answer)
            except Refused as refusal:
                name = self._name(index, refusal.field or "note")
                self.add_error(name if name in self.fields else None, refusal.message)
            self.answers.append(answer)
