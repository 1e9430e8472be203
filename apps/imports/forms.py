from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.canonical import Document
from apps.core.forms import Form
from apps.imports.models import Upload
from apps.imports.reading import SCHEMAS, limits
from apps.imports.reading.layout import UNUSED

MOST_RADIOS = 6


class StartForm(Form):
    file = forms.FileField(
        label=_("File"),
        required=False,
        widget=forms.FileInput(attrs={"accept": ".csv,.txt,.tsv,.xlsx,.xlsm,.xls,.ods,.xml"}),
    )
    pasted = forms.CharField(
        label=_("Or paste cells from a spreadsheet"),
        help_text=_("Include the row of column names if there is one."),
        required=False,
        strip=False,
        widget=forms.Textarea(attrs={"rows": 6, "wrap": "off", "spellcheck": "false"}),
    )

    def clean(self) -> None:
        if not self.errors and bool(self.cleaned_data["file"]) == bool(self.cleaned_data["pasted"].strip()):
            raise forms.ValidationError(gettext("Either choose a file or paste cells."))

    def name_and_content(self) -> tuple[str, bytes]:
        if file := self.cleaned_data["file"]:
            return file.name, file.read(limits.FILE_BYTES + 1)
        return gettext("Pasted cells"), self.cleaned_data["pasted"].encode()


class PreviewForm(Form):
    """The reader's questions and the matching of columns, as the latest check left them."""

    revision = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=2**31 - 1)

    def __init__(self, upload: Upload, preview: Document, **kwargs: Any) -> None:
        super().__init__(initial={"revision": upload.revision}, **kwargs)
        self.keys: dict[str, str] = {}
        self.open = [self._question(question, None) for question in preview["questions"]]
        self.answered = [
            self._question(question, upload.answers.get(question["key"])) for question in preview["answered"]
        ]
        self.columns = []
        self.columns_missing = False
        for column in SCHEMAS[upload.kind].columns if preview["file_columns"] else ():
            if f"column.{column.name}" not in self.keys.values():
                matched = preview["matched"].get(column.name, UNUSED)
                self.columns_missing |= column.required_among(preview["matched"]) and matched == UNUSED
                absent = gettext("Choose a column") if column.required else gettext("Not in the file")
                choices = [(UNUSED, absent), *preview["file_columns"]]
                field = forms.ChoiceField(
                    label=column.label, choices=choices, initial=matched, required=False
                )
                self.columns.append(self._add(f"column.{column.name}", field))

    def _question(self, question: Document, answer: str | None) -> forms.BoundField:
        few = len(question["options"]) <= MOST_RADIOS
        field = forms.ChoiceField(
            label=question["text"],
            choices=question["options"] if few else [("", "–"), *question["options"]],
            widget=forms.RadioSelect if few else forms.Select,
            initial=answer,
            required=False,
        )
        return self._add(question["key"], field)

    def _add(self, key: str, field: forms.Field) -> forms.BoundField:
        name = f"answer_{len(self.keys)}"
        self.keys[name], self.fields[name] = key, field
        return self[name]

    def new_answers(self) -> dict[str, str]:
        changed = [name for name in self.changed_data if name in self.keys and self.cleaned_data[name]]
        return {self.keys[name]: self.cleaned_data[name] for name in changed}
